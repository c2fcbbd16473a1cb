//! The commands `tokenize` and `search`. They build a lexer at run time, run it on several inputs at once,
//! and print the tokens in the order of the inputs.

mod decode;
mod extras;
mod format;
mod ignores;
mod inputs;
mod job;
mod matchers;
mod ordered;
mod positions;
mod progress;
mod repair;
mod rules;
mod sink;

use std::collections::HashSet;

use lexgen_core::{Error, Grammar, Lexicon, Mode, OverlappingSearch};
use lexgen_inspect::Selection;
use lexgen_runtime::Source;
use lexgen_runtime::internal::Command;

pub use self::decode::{check_encoding, read_whole};
use self::extras::Extras;
use self::format::Layout;
use self::job::Job;
use self::matchers::{Lexer, Matcher};
use self::progress::Progress;
use self::sink::{Message, Tally};
use crate::args::{Search, TokenFormat, Tokenize};
use crate::escape::Units;
use crate::failure::{Failure, Status};
use crate::{load, terminal};

pub const ACTIONS_NOTE: &str =
    "the grammar's actions are not run here: each rule gives its token, and `->` commands apply";

/// The warnings are written for grammars, so their advice may not apply to `-f`.
const LIST_NOTE: &str = "attributes and keywords need a grammar, since a list holds only regexes; with `--overlapping`, no regex hides another";

/// The default of `--max-token-len`.
const MAX_TOKEN_LEN: usize = 256 << 20;

/// Which of the two commands runs.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Tokenize,
    Search,
    OverlappingSearch,
}

pub fn tokenize(args: &Tokenize) -> Result<Status, Failure> {
    run(&grammar_of(args)?, args, Purpose::Tokenize)
}

pub fn search(Search { common: mut args, regexes, rules, overlapping }: Search) -> Result<Status, Failure> {
    let mut grammar = match regexes {
        None => grammar_of(&args)?,
        Some(_) if args.grammar.is_some() && args.input.is_some() => {
            return Err(Failure::with_help("`--input` takes the place of files", "leave out one of the two"));
        }
        Some(list) => {
            // With no grammar to name, the first path is an input too.
            args.paths.splice(..0, args.grammar.take());
            rules::from_list(&list)?
        }
    };
    if !rules.is_empty() {
        rules::pick(&mut grammar, &rules)?;
    }
    run(&grammar.into_search(), &args, if overlapping { Purpose::OverlappingSearch } else { Purpose::Search })
}

fn grammar_of(args: &Tokenize) -> Result<Grammar, Error> {
    load::grammar(args.grammar.as_deref().expect("the argument is required"), args.lexer.name())
}

fn matcher(grammar: &Grammar, args: &Tokenize, purpose: Purpose) -> Result<Box<dyn Matcher>, Error> {
    if purpose == Purpose::OverlappingSearch {
        return Ok(Box::new(OverlappingSearch::new(grammar)?));
    }
    let shown = Extras::grammar(grammar, args);
    match (grammar.is_bytes(), args.lazy) {
        (false, false) => lexer(grammar, Lexicon::new(&shown)?, args, purpose),
        (false, true) => lexer(grammar, Lexicon::lazy(&shown)?, args, purpose),
        (true, false) => lexer(grammar, Lexicon::for_bytes(&shown)?, args, purpose),
        (true, true) => lexer(grammar, Lexicon::lazy_for_bytes(&shown)?, args, purpose),
    }
}

fn lexer<S: Source + ?Sized>(
    grammar: &Grammar,
    lexicon: Lexicon<S>,
    args: &Tokenize,
    purpose: Purpose,
) -> Result<Box<dyn Matcher>, Error> {
    terminal::diagnostics(lexicon.warnings());
    if args.grammar.is_none() && !lexicon.warnings().is_empty() {
        terminal::note(LIST_NOTE);
    }
    let has_groups =
        || grammar.rules.iter().any(|rule| !grammar.patterns.group_names(&rule.choices()).is_empty());
    let prints_groups = purpose == Purpose::Search && args.format == TokenFormat::Json && has_groups();
    Ok(Box::new(Lexer {
        with_groups: prints_groups.then(|| lexicon.with_groups()).transpose()?,
        mode: args.mode.as_deref().and_then(|name| lexicon.mode(name)).unwrap_or_default(),
        extras: Extras::new(grammar, &lexicon, args),
        entered: entered_modes(grammar, &lexicon),
        lexicon,
    }))
}

/// The modes that some rule pushes or switches to.
fn entered_modes<S: Source + ?Sized>(grammar: &Grammar, lexicon: &Lexicon<S>) -> HashSet<Mode> {
    let target = |command| match command {
        Command::Push(mode) | Command::Switch(mode) => lexicon.mode(&grammar.modes[usize::from(mode.0)].name),
        Command::Stay | Command::Pop => None,
    };
    grammar.rules.iter().filter_map(|rule| target(rule.command)).collect()
}

fn run(grammar: &Grammar, args: &Tokenize, purpose: Purpose) -> Result<Status, Failure> {
    Selection { mode: args.mode.as_deref(), ..Selection::default() }.check(grammar)?;
    if grammar.has_actions() {
        terminal::note(ACTIONS_NOTE);
    }
    check_encoding(grammar, args.encoding)?;
    let (matcher, is_search) = (matcher(grammar, args, purpose)?, purpose != Purpose::Tokenize);
    let found = inputs::find(args)?;
    let mut status = found.failures.into_iter().map(Failure::report).max().unwrap_or(Status::Success);
    let progress = Progress::new(&found.inputs, args.format);
    let units = if grammar.is_bytes() { Units::Bytes } else { Units::Chars };
    let job = Job {
        matcher,
        searches_text: is_search && units == Units::Chars,
        layout: Layout {
            format: args.format,
            units,
            has_paths: found.has_paths,
            has_colour: terminal::has_colour(),
        },
        encoding: args.encoding,
        max_token_len: args.max_token_len.unwrap_or(MAX_TOKEN_LEN),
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
        let message = format!("{count} {first}");
        if is_search { terminal::warning(&message) } else { terminal::error(&message, None) }
    }
    let is_success = if is_search { total.tokens > 0 } else { total.errors == 0 };
    Ok(status.max(if is_success { Status::Success } else { Status::Negative }))
}
