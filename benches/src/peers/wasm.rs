//! Contenders in WebAssembly, run by node.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use super::{Generator, cached, with_consumer};
use crate::consumer::Consumer;
use crate::race::Time;
use crate::spec::{Spec, in_repository};

const TARGET: &str = "wasm32-unknown-unknown";

static RUSTC: LazyLock<String> =
    LazyLock::new(|| output(Command::new(in_repository(".ci/toolchain")).arg(TARGET), ""));

/// Builds the generator's lexer for a grammar.
pub fn build(generator: Generator, spec: &Spec, has_simd: bool) -> PathBuf {
    let name = format!("{}_{}", spec.name, if has_simd { "simd" } else { "scalar" });
    let source = with_consumer(&(generator.exporting_run(spec) + include_str!("wasm_exports.rs")));
    let flags = if has_simd { "-Ctarget-feature=+simd128" } else { "" };
    let build = || {
        let mut project = generator.library_project(&name, &source, "");
        // Cargo would build everything again whenever the flags change.
        project.target.push(if has_simd { "simd" } else { "scalar" });
        project.variables = vec![("RUSTC", RUSTC.clone()), ("RUSTFLAGS", flags.to_owned())];
        project.cargo(&["build", "--release", "--target", TARGET]);
        project.target.join(TARGET).join("release").join(format!("{name}.wasm"))
    };
    if !generator.is_logos() {
        return build();
    }
    let sources = (&source, generator.dependencies(), output(Command::new(&*RUSTC).arg("-V"), ""));
    cached(&format!("{generator:?}-{name}"), ".wasm", sources, || Some(build())).expect("it was built")
}

/// Checks that the modules give the same tokens, and then times them.
pub fn race(rounds: u16, consumer: Consumer, modules: &[PathBuf], texts: &[&str]) -> Vec<Time> {
    let mut node = Command::new("node");
    // Without the flag, a loop that is already running stays in the code of the quick first compiler.
    node.arg("--no-liftoff").arg(in_repository("benches/src/peers/race.mjs"));
    node.arg(rounds.to_string()).arg((consumer as u32).to_string()).args(modules);
    output(&mut node, &texts.join("\0")).split(' ').map(|time| time.parse().expect("a time")).collect()
}

fn output(command: &mut Command, input: &str) -> String {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    child.stdin.take().expect("it is piped").write_all(input.as_bytes()).expect("cannot write to a pipe");
    let output = child.wait_with_output().expect("cannot read from a pipe");
    assert!(output.status.success(), "{command:?} failed");
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}
