//! Generating a lexer from `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use lexgen_compiler::emit::{Generated, lay_out};

use crate::Error;

/// Generates the lexer for a grammar file, from a build script.
///
/// `src/tokens.lexgen` becomes `$OUT_DIR/tokens.rs`. Cargo is told to watch the grammar and all it
/// includes, and is given its warnings.
///
/// ```
/// # let package = std::env::temp_dir().join(format!("lexgen-build-{}", std::process::id()));
/// # std::fs::create_dir_all(package.join("src"))?;
/// # std::env::set_current_dir(&package)?;
/// # std::fs::write("src/tokens.lexgen", r#"enum Token; Plus = "+";"#)?;
/// # // SAFETY: an example has a process of its own, with one thread.
/// # unsafe { std::env::set_var("OUT_DIR", &package) };
/// // build.rs
/// lexgen_core::build("src/tokens.lexgen").unwrap();
/// # assert!(std::fs::read_to_string("tokens.rs")?.contains("enum Token"));
/// # std::env::set_current_dir("..")?;
/// # std::fs::remove_dir_all(package)?;
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// All mistakes in the grammar, or that a file cannot be read or written.
pub fn build(grammar: impl AsRef<Path>) -> Result<(), Error> {
    let grammar = grammar.as_ref();
    let Some(folder) = env::var_os("OUT_DIR").map(PathBuf::from) else {
        return Err(Error::plain(
            "`OUT_DIR` is not set: call `lexgen_core::build` from a build script".to_owned(),
        ));
    };
    let generated = Generated::from_file(grammar);
    // Cargo refuses the newer `cargo::` prefix in a package whose `rust-version` is below 1.77.
    for file in &generated.files {
        println!("cargo:rerun-if-changed={}", file.display());
    }
    if generated.has_errors() {
        return Err(Error(generated.diagnostics));
    }
    for warning in &generated.diagnostics {
        warning.body().lines().for_each(|line| println!("cargo:warning={line}"));
    }
    let output = folder.join(grammar.file_name().unwrap_or_default()).with_extension("rs");
    claim(&output, grammar)?;
    let code = lay_out(generated.code);
    fs::write(&output, code)
        .map_err(|error| Error::plain(format!("cannot write {}: {error}", output.display())))
}

/// Refuses a second grammar with the same output, which would silently replace the first.
fn claim(output: &Path, grammar: &Path) -> Result<(), Error> {
    static CLAIMS: std::sync::Mutex<Vec<(PathBuf, PathBuf)>> = std::sync::Mutex::new(Vec::new());
    let mut claims = CLAIMS.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    if let Some((_, other)) = claims.iter().find(|(claimed, by)| claimed == output && by != grammar) {
        let (first, second, output) = (other.display(), grammar.display(), output.display());
        return Err(Error::plain(format!("{first} and {second} would both become {output}; rename one")));
    }
    claims.push((output.to_owned(), grammar.to_owned()));
    Ok(())
}
