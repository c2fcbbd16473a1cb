//! How a command ends.

use std::fmt::Display;
use std::io;

use lexgen_core::Diagnostic;

use crate::terminal;

/// The exit status. A worse one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    /// Lexical errors in the input, a stale file, nothing found, or the answer no.
    Flawed = 1,
    /// A bad grammar, file or call.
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
    /// Nobody reads the output any more.
    Closed,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Plain { message: message.to_string(), help: None }
    }

    pub fn with_help(message: impl Display, help: &'static str) -> Self {
        Self::Plain { message: message.to_string(), help: Some(help) }
    }

    /// For an error such as "cannot read main.c".
    pub fn io(verb: &str, object: impl Display, error: &io::Error) -> Self {
        Self::new(format!("cannot {verb} {object}: {error}"))
    }

    /// Tells the user.
    pub fn report(self) -> Status {
        match self {
            Self::Grammar(diagnostics) => terminal::diagnostics(&diagnostics),
            Self::Plain { message, help } => terminal::error(&message, help),
            Self::Closed => return Status::Clean,
        }
        Status::Failed
    }
}

impl From<lexgen_core::Error> for Failure {
    fn from(error: lexgen_core::Error) -> Self {
        Self::Grammar(error.diagnostics().to_vec())
    }
}
