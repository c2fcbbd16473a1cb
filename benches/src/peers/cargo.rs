//! Crates whose lexer comes from a Rust macro.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Library, logos, succeed, write};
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
    /// What is added to the environment of cargo.
    pub variables: Vec<(&'static str, String)>,
}

impl Generator {
    pub const LOGOS: [Self; 2] = [Self::LogosTailCalls, Self::LogosStateMachine];

    pub fn dependencies(self) -> String {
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
        self.library(&spec.name, &self.exporting_run(spec), "", profile).lexer("run")
    }

    pub(super) fn exporting_run(self, spec: &Spec) -> String {
        let run = "#[unsafe(no_mangle)] extern \"C\" fn run(job: &consumer::Job) -> u64 { consume!(job, Token::lexer) }";
        format!("{}\n{run}", self.lexer(spec))
    }

    pub(super) fn library_project(self, name: &str, source: &str, manifest: &str) -> Project {
        let home = if self.is_logos() { in_cache("peers") } else { in_repository("benches/target/peers") };
        Project::library(
            &home.join(format!("{self:?}")),
            name,
            &format!("{}\n{manifest}", self.dependencies()),
            source,
        )
    }

    /// Builds and loads code that uses the module `consumer`. `manifest` continues the list of its dependencies.
    pub fn library(self, name: &str, source: &str, manifest: &str, profile: Profile) -> Library {
        let (name, source) = (format!("{name}_library"), with_consumer(source));
        let build = || self.library_project(&name, &source, manifest).build_library(profile);
        if !self.is_logos() {
            // Only cargo knows whether our own crates have changed.
            return Library::open(&build());
        }
        let sources = (&source, self.dependencies() + manifest, profile, toolchain());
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
        let home = in_repository("benches/target/peers").join(format!("{self:?}"));
        Project::new(&home, &name, &format!("[[bin]]\nname = '{name}'"), &self.dependencies(), &source)
    }
}

/// The version of the compiler and its flags, on which everything in the cache depends.
pub fn toolchain() -> (&'static str, String) {
    (env!("COMPILER"), std::env::var("RUSTFLAGS").unwrap_or_default())
}

/// Adds the module `consumer` as text and not by its path, so that clones of the repository can share the cache.
pub fn with_consumer(source: &str) -> String {
    let consumer = include_str!("../consumer.rs");
    format!("#![allow(unused, nonstandard_style)]\nmod consumer {{\n{consumer}}}\n{source}")
}

impl Project {
    pub(super) fn library(home: &Path, name: &str, dependencies: &str, source: &str) -> Self {
        Self::new(home, name, "[lib]\ncrate-type = ['cdylib']", dependencies, source)
    }

    /// Writes the crate into a folder of its name under `home`.
    fn new(home: &Path, name: &str, kind: &str, dependencies: &str, source: &str) -> Self {
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n{kind}\npath = 'source.rs'\n[dependencies]\n{dependencies}\n[workspace]\n"
        );
        let folder = home.join(name);
        write(&folder.join("Cargo.toml"), &manifest);
        write(&folder.join("source.rs"), source);
        Self { name: name.to_owned(), folder, target: home.join("target"), variables: Vec::new() }
    }

    pub fn cargo(&self, arguments: &[&str]) {
        let mut cargo = Command::new("cargo");
        cargo.envs(self.variables.iter().cloned()).env("CARGO_TARGET_DIR", &self.target);
        succeed(cargo.args(arguments).arg("--quiet").current_dir(&self.folder));
    }

    pub(super) fn build_library(&self, profile: Profile) -> PathBuf {
        self.build(profile);
        self.output(profile, &format!("{DLL_PREFIX}{}{DLL_SUFFIX}", self.name))
    }

    pub fn build(&self, profile: Profile) {
        self.cargo(if profile == Profile::Release { &["build", "--release"] } else { &["build"] });
    }

    /// Removes this crate's own builds, including incremental ones, and keeps those of its dependencies.
    pub fn clean(&self) {
        self.cargo(&["clean", "--package", &self.name]);
        self.cargo(&["clean", "--package", &self.name, "--release"]);
    }

    /// Builds the release program, and gives a copy of it without symbols.
    pub fn stripped(&self) -> PathBuf {
        self.build(Profile::Release);
        let (program, stripped) = (self.output(Profile::Release, &self.name), self.folder.join("stripped"));
        succeed(Command::new("strip").arg(program).arg("-o").arg(&stripped));
        stripped
    }

    pub fn source(&self) -> String {
        std::fs::read_to_string(self.folder.join("source.rs")).expect("cannot read a crate's source")
    }

    fn output(&self, profile: Profile, file: &str) -> PathBuf {
        self.target.join(if profile == Profile::Release { "release" } else { "debug" }).join(file)
    }
}
