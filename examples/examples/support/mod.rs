//! What the small programs share: reading their input and reporting a failure.

use std::error::Error;
use std::ffi::OsString;
use std::process::ExitCode;
use std::{fs, io};

/// The text of the file at `path`, of standard input for `-`, or the sample if there is no path.
pub fn input(path: Option<OsString>, sample: &str) -> Result<String, String> {
    let Some(path) = path else { return Ok(sample.to_owned()) };
    let text = if path == "-" { io::read_to_string(io::stdin()) } else { fs::read_to_string(&path) };
    text.map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Runs a program and prints its error. A closed pipe, as after `| head`, is no error.
pub fn run(program: impl FnOnce() -> Result<(), Box<dyn Error>>) -> ExitCode {
    match program() {
        Err(error) if error.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
