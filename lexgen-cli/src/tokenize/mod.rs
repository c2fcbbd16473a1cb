//! The commands `tokenize` and `search`. They build a lexer at run time, run it on several inputs at once,
//! and print the tokens in the order of the inputs.

mod decode;
mod extras;
mod format;
mod ignores;
mod inputs;
mod job;
mod ordered;
mod positions;
mod progress;

use lexgen_core::{Grammar, Lexicon};
use lexgen_inspect::Selection;
use lexgen_runtime::Source;

pub use self::decode::{check_encoding, read_whole};
use self::extras::Extras;
use self::format::Layout;
use self::job::{Job, Message, Tally};
use self::progress::Progress;
use crate::args::{TokenFormat, Tokenize};
use crate::escape::Units;
use crate::failure::{Failure, Status};
use crate::{load, terminal};

pub const ACTIONS_NOTE: &str =
    "the grammar's actions are not run here: each rule gives its token, and `->` commands apply";

/// Which of the two commands runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Tokenize,
    Search,
}

pub fn run(args: &Tokenize, purpose: Purpose) -> Result<Status, Failure> {
    let grammar = load::grammar(&args.grammar, args.lexer.name())?;
    let grammar = if purpose == Purpose::Search { grammar.into_search() } else { grammar };
    Selection { mode: args.mode.as_deref(), ..Selection::default() }.check(&grammar)?;
    if grammar.has_actions() {
        terminal::note(ACTIONS_NOTE);
    }
    check_encoding(&grammar, args.encoding)?;
    let shown = Extras::grammar(&grammar, args);
    if !grammar.is_bytes() {
        let lexicon = if args.lazy { Lexicon::lazy(&shown) } else { Lexicon::new(&shown) };
        return tokenize(&grammar, lexicon?, Units::Chars, args, purpose);
    }
    let lexicon = if args.lazy { Lexicon::lazy_for_bytes(&shown) } else { Lexicon::for_bytes(&shown) };
    tokenize(&grammar, lexicon?, Units::Bytes, args, purpose)
}

fn tokenize<S: Source + ?Sized>(
    grammar: &Grammar,
    lexicon: Lexicon<S>,
    units: Units,
    args: &Tokenize,
    purpose: Purpose,
) -> Result<Status, Failure> {
    terminal::diagnostics(lexicon.warnings());
    let found = inputs::find(args)?;
    let mut status = found.failures.into_iter().map(Failure::report).max().unwrap_or(Status::Success);
    let progress = Progress::new(&found.inputs, args.format);
    let layout =
        Layout { format: args.format, units, has_paths: found.has_paths, has_colour: terminal::has_colour() };
    let (encoding, max_token_len) = (args.encoding, args.max_token_len);
    let mode = args.mode.as_deref().and_then(|name| lexicon.mode(name));
    let skips_binaries = purpose == Purpose::Search && units == Units::Chars;
    let extras = Extras::new(grammar, &lexicon, args);
    let job = Job {
        lexicon,
        mode,
        extras,
        skips_binaries,
        layout,
        encoding,
        max_token_len,
        progress: progress.clone(),
    };
    let mut total = Tally::default();
    let printed = ordered::for_each(
        found.inputs,
        move |input, sender| job.run(&input, sender),
        |message| {
            match message {
                Message::Output(bytes) => terminal::print(bytes)?,
                Message::Done(tally, result) => {
                    total.add(tally);
                    if let Err(failure) = result {
                        status = status.max(progress.suspend(|| failure.report()));
                    }
                }
            }
            Ok(())
        },
    );
    progress.clear();
    printed?;
    if args.format == TokenFormat::Count {
        terminal::print(format!("{}\n", total.tokens))?;
    }
    if let Some(first) = total.first_error {
        let count = if total.errors == 1 {
            "1 lexical error,".to_owned()
        } else {
            format!("{} lexical errors, the first", total.errors)
        };
        match purpose {
            Purpose::Tokenize => terminal::error(&format!("{count} {first}"), None),
            Purpose::Search => terminal::warning(&format!("{count} {first}")),
        }
    }
    let is_success = if purpose == Purpose::Search { total.tokens > 0 } else { total.errors == 0 };
    Ok(status.max(if is_success { Status::Success } else { Status::Negative }))
}
