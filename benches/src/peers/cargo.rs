//! Crates whose lexer comes from a Rust macro.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

use super::{Rule, Spec, load, write};
use crate::corpus::Lexer;
use crate::in_repository;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Generator {
    Ours,
    OursWithoutUnsafe,
    LogosTailCalls,
    LogosStateMachine,
    /// No lexer at all, to subtract from sizes.
    Nothing,
}

#[derive(Clone, Copy, PartialEq)]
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

    fn dependencies(self) -> String {
        let ours = |features| {
            let [macros, runtime] = ["lexgen-macro", "lexgen-runtime"].map(in_repository);
            format!(
                "lexgen-macro = {{ path = {macros:?} }}\nlexgen-runtime = {{ path = {runtime:?}, features = [{features}] }}"
            )
        };
        match self {
            Self::Ours => ours(""),
            Self::OursWithoutUnsafe => ours("'forbid-unsafe'"),
            Self::LogosTailCalls => "logos = '=0.16.2'".to_owned(),
            Self::LogosStateMachine => {
                "logos = { version = '=0.16.2', features = ['state_machine_codegen'] }".to_owned()
            }
            Self::Nothing => String::new(),
        }
    }

    fn lexer(self, spec: &Spec) -> String {
        if matches!(self, Self::Ours | Self::OursWithoutUnsafe) {
            return format!("lexgen_macro::lexer! {{\n{}\n}}", spec.text);
        }
        let (mut skips, mut variants, count) = (String::new(), String::new(), spec.rules().count());
        for (number, Rule { name, literal, ignore_case }) in spec.rules().enumerate() {
            // An earlier rule wins a tie, as with us.
            let options =
                format!("priority = {}{}", count - number, if ignore_case { ", ignore(case)" } else { "" });
            match name {
                None => skips += &format!("#[logos(skip({literal}, {options}, allow_greedy = true))]\n"),
                Some(name) if literal.starts_with('r') => {
                    variants += &format!("#[regex({literal}, {options})] {name},\n")
                }
                Some(name) => variants += &format!("#[token({literal}, {options})] {name},\n"),
            }
        }
        format!("use logos::Logos;\n#[derive(Logos, Clone, Copy)]\n{skips}pub enum Token {{\n{variants}}}")
    }

    /// Builds the generator's lexer for a grammar, and loads it.
    pub fn load(self, spec: &Spec, profile: Profile) -> Lexer {
        let source = format!(
            "#[allow(dead_code)] #[path = {:?}] mod consumer;\n{}\n\
             #[unsafe(no_mangle)] extern \"C\" fn run(job: &consumer::Job) -> u64 {{ consume!(job, Token::lexer) }}",
            in_repository("benches/src/consumer.rs"),
            self.lexer(spec),
        );
        let project =
            self.project(format!("{}_library", spec.name), "[lib]\ncrate-type = ['cdylib']", &source);
        project.build(profile);
        load(&project.output(profile, &format!("{DLL_PREFIX}{}{DLL_SUFFIX}", project.name)))
    }

    /// A program that counts the tokens of its argument.
    pub fn program(self, spec: &Spec) -> Project {
        let (lexer, items) = match self {
            Self::Nothing => (String::new(), "text.bytes()"),
            _ => (self.lexer(spec), "Token::lexer(&text).flatten()"),
        };
        let main = format!(
            "let text: String = std::env::args().collect(); print!(\"{{}}\", {items}.map(|it| it as usize).sum::<usize>());"
        );
        let name = format!("{}_program", spec.name);
        self.project(
            name.clone(),
            &format!("[[bin]]\nname = '{name}'"),
            &format!("{lexer}\nfn main() {{ {main} }}"),
        )
    }

    fn project(self, name: String, kind: &str, source: &str) -> Project {
        let home = in_repository(&format!("benches/target/peers/{self:?}"));
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n{kind}\npath = 'source.rs'\n[dependencies]\n{}\n[workspace]\n",
            self.dependencies()
        );
        let folder = home.join(&name);
        write(&folder.join("Cargo.toml"), &manifest);
        write(&folder.join("source.rs"), source);
        Project { name, folder, target: home.join("target") }
    }
}

impl Project {
    pub fn cargo(&self, arguments: &[&str]) {
        let mut cargo = Command::new("cargo");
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
