//! Crates whose lexer comes from a Rust macro.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

use super::{Library, logos, write};
use crate::corpus::Lexer;
use crate::spec::{Spec, in_cache, in_repository};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Generator {
    Ours,
    OursWithoutUnsafe,
    OursWithoutLanes,
    /// `lexgen-logos`.
    DropIn,
    LogosTailCalls,
    LogosStateMachine,
    /// No lexer at all, to subtract from sizes.
    Nothing,
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

/// A crate in cargo's default profiles.
pub struct Project {
    name: String,
    folder: PathBuf,
    /// Shared by the crates of one generator.
    pub target: PathBuf,
}

impl Generator {
    pub const LOGOS: [Self; 2] = [Self::LogosTailCalls, Self::LogosStateMachine];

    pub(super) fn dependencies(self) -> String {
        let ours = |features| {
            let [macros, runtime] = ["lexgen-macro", "lexgen-runtime"].map(in_repository);
            format!(
                "lexgen-macro = {{ path = {macros:?} }}\nlexgen-runtime = {{ path = {runtime:?}, features = [{features}] }}"
            )
        };
        match self {
            Self::Ours => ours(""),
            Self::OursWithoutUnsafe => ours("'forbid-unsafe'"),
            Self::OursWithoutLanes => ours("'no-lanes'"),
            Self::DropIn => {
                format!("logos = {{ package = 'lexgen-logos', path = {:?} }}", in_repository("lexgen-logos"))
            }
            Self::LogosTailCalls => "logos = '=0.16.2'".to_owned(),
            Self::LogosStateMachine => {
                "logos = { version = '=0.16.2', features = ['state_machine_codegen'] }".to_owned()
            }
            Self::Nothing => String::new(),
        }
    }

    pub fn is_logos(self) -> bool {
        Self::LOGOS.contains(&self)
    }

    fn lexer(self, spec: &Spec) -> String {
        if self.is_logos() || self == Self::DropIn {
            format!("use logos::Logos;\n{}", logos::translate(spec))
        } else {
            format!("lexgen_macro::lexer! {{\n{}\n}}", spec.text)
        }
    }

    /// Builds the generator's lexer for a grammar, and loads it.
    pub fn load(self, spec: &Spec, profile: Profile) -> Lexer {
        self.library(&spec.name, &self.exporting_run(spec), profile).lexer("run")
    }

    pub(super) fn exporting_run(self, spec: &Spec) -> String {
        let run = "#[unsafe(no_mangle)] extern \"C\" fn run(job: &consumer::Job) -> u64 { consume!(job, Token::lexer) }";
        format!("{}\n{run}", self.lexer(spec))
    }

    pub(super) fn library_project(self, name: &str, source: &str) -> Project {
        let home = if self.is_logos() { in_cache("peers") } else { in_repository("benches/target/peers") };
        self.project(home, name, "[lib]\ncrate-type = ['cdylib']", source)
    }

    /// Builds and loads code that uses the module `consumer`.
    pub fn library(self, name: &str, source: &str, profile: Profile) -> Library {
        let (name, source) = (format!("{name}_library"), with_consumer(source));
        let build = || {
            let project = self.library_project(&name, &source);
            project.build(profile);
            project.output(profile, &format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"))
        };
        if !self.is_logos() {
            // Only cargo knows whether our own crates have changed.
            return Library::open(&build());
        }
        let flags = std::env::var("RUSTFLAGS").unwrap_or_default();
        let sources = (&source, self.dependencies(), profile, env!("COMPILER"), flags);
        let library = Library::cached(&format!("{self:?}-{name}"), sources, || Some(build()));
        library.expect("it was built")
    }

    /// A program that counts the tokens of its argument.
    pub fn program(self, spec: &Spec) -> Project {
        let (lexer, items) = match self {
            Self::Nothing => (String::new(), "text.bytes()"),
            _ => (self.lexer(spec), "Token::lexer(&text).flatten()"),
        };
        self.printing(&spec.name, &lexer, &format!("{items}.map(|it| it as usize).sum::<usize>()"))
    }

    /// A program that prints `expression`, in which `text` is its argument.
    pub fn printing(self, name: &str, items: &str, expression: &str) -> Project {
        let main = format!("let text: String = std::env::args().collect(); print!(\"{{}}\", {expression});");
        let (name, source) = (format!("{name}_program"), format!("{items}\nfn main() {{ {main} }}"));
        let home = in_repository("benches/target/peers");
        self.project(home, &name, &format!("[[bin]]\nname = '{name}'"), &source)
    }

    fn project(self, home: PathBuf, name: &str, kind: &str, source: &str) -> Project {
        let home = home.join(format!("{self:?}"));
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n{kind}\npath = 'source.rs'\n[dependencies]\n{}\n[workspace]\n",
            self.dependencies()
        );
        let folder = home.join(name);
        write(&folder.join("Cargo.toml"), &manifest);
        write(&folder.join("source.rs"), source);
        Project { name: name.to_owned(), folder, target: home.join("target") }
    }
}

/// The source of a crate that has the module `consumer`, and names no path of this clone.
pub fn with_consumer(source: &str) -> String {
    let consumer = include_str!("../consumer.rs");
    format!("#![allow(unused, nonstandard_style)]\nmod consumer {{\n{consumer}}}\n{source}")
}

impl Project {
    pub fn cargo(&self, arguments: &[&str]) {
        self.cargo_with(arguments, &[]);
    }

    pub(super) fn cargo_with(&self, arguments: &[&str], variables: &[(&str, &str)]) {
        let mut cargo = Command::new("cargo");
        cargo.envs(variables.iter().copied());
        cargo.args(arguments).arg("--quiet").current_dir(&self.folder).env("CARGO_TARGET_DIR", &self.target);
        assert!(
            cargo.status().is_ok_and(|it| it.success()),
            "cargo {arguments:?} failed in {}",
            self.folder.display()
        );
    }

    pub fn build(&self, profile: Profile) {
        self.cargo(if profile == Profile::Release { &["build", "--release"] } else { &["build"] });
    }

    /// Forgets this crate's own builds, incremental ones too, and keeps its dependencies.
    pub fn clean(&self) {
        self.cargo(&["clean", "--package", &self.name]);
        self.cargo(&["clean", "--package", &self.name, "--release"]);
    }

    /// The size of the release program, without its symbols.
    pub fn size(&self) -> u64 {
        let (program, stripped) = (self.output(Profile::Release, &self.name), self.folder.join("stripped"));
        assert!(
            Command::new("strip").arg(program).arg("-o").arg(&stripped).status().is_ok_and(|it| it.success())
        );
        stripped.metadata().expect("`strip` wrote nothing").len()
    }

    fn output(&self, profile: Profile, file: &str) -> PathBuf {
        self.target.join(if profile == Profile::Release { "release" } else { "debug" }).join(file)
    }
}
