//! The exit statuses, and the errors that stop a command. Commands return a [`Failure`] instead of printing
//! it.

use std::fmt::Display;
use std::io;

use lexgen_core::Diagnostic;

/// The exit status. A worse status compares greater, so `max` combines those of several inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// The command did its work, but the result is negative: the input has lexical errors, a generated file
    /// is stale, a search found nothing, a test fails, a word is rejected, or the operands of `equal` differ.
    Negative = 1,
    /// The grammar or the arguments are invalid, or a file cannot be read or written, or `equal` cannot decide.
    Failed = 2,
}

/// Why a command, or its work on one input, stopped early.
#[derive(Debug)]
pub enum Failure {
    Grammar(Vec<Diagnostic>),
    Plain {
        message: String,
        help: Option<&'static str>,
    },
    /// The reader of the output has closed the pipe. This is not reported as an error.
    Closed,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Plain { message: message.to_string(), help: None }
    }

    pub fn with_help(message: impl Display, help: &'static str) -> Self {
        Self::Plain { message: message.to_string(), help: Some(help) }
    }

    /// Builds a message such as "cannot read main.c", followed by the system's reason.
    pub fn io(verb: &str, object: impl Display, error: &io::Error) -> Self {
        Self::new(format!("cannot {verb} {object}: {error}"))
    }
}

impl From<lexgen_core::Error> for Failure {
    fn from(error: lexgen_core::Error) -> Self {
        Self::Grammar(error.diagnostics().to_vec())
    }
}
