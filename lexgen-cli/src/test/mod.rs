//! The command `test`. It runs the real engine on each sample, and compares the tokens with those stored beside it.

mod samples;

use std::path::Path;
use std::{fs, io};

use lexgen_compiler::grammar::Empty;
use lexgen_core::{Grammar, Lexicon};
use lexgen_inspect::{Item, Listing, Selection};
use lexgen_runtime::Source;

use crate::args::Test;
use crate::escape::{self, Units};
use crate::failure::{Failure, Status};
use crate::{load, output, terminal, tokenize};

/// What became of one sample.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Passed,
    Updated,
    Failed,
    /// It or its stored file could not be read or written.
    Broken,
}

enum AnyLexicon {
    Text(Lexicon),
    Bytes(Lexicon<[u8]>),
}

struct Tester<'a> {
    args: &'a Test,
    units: Units,
    lexicon: AnyLexicon,
}

pub fn run(args: &Test) -> Result<Status, Failure> {
    let syntax = load::syntax(&args.grammar, args.lexer.name())?;
    let grammar = Grammar::checked(&syntax, Empty::Refused)?;
    let found = samples::find(&args.paths, &syntax.files)?;
    let tester = Tester::new(&grammar, args)?;
    let mut outcomes = Vec::new();
    for sample in &found.samples {
        outcomes.push(tester.test(sample).unwrap_or_else(|failure| {
            failure.report();
            Outcome::Broken
        }));
    }
    for orphan in &found.orphans {
        outcomes.push(terminal::answer(
            &format!("{} has no sample; remove it\n", escape::path(orphan)),
            Outcome::Failed,
        )?);
    }
    let count = |outcome| outcomes.iter().filter(|&&it| it == outcome).count();
    let (failed, broken) = (count(Outcome::Failed), count(Outcome::Broken));
    let updated = if args.update { format!(", {} updated", count(Outcome::Updated)) } else { String::new() };
    let status = match (broken, failed) {
        (0, 0) => Status::Success,
        (0, _) => Status::Negative,
        _ => Status::Failed,
    };
    let status = terminal::answer(
        &format!("{} passed{updated}, {} failed\n", count(Outcome::Passed), failed + broken),
        status,
    )?;
    if failed > found.orphans.len() {
        terminal::note("if the new tokens are right, store them with `--update`");
    }
    Ok(status)
}

impl<'a> Tester<'a> {
    fn new(grammar: &Grammar, args: &'a Test) -> Result<Self, Failure> {
        let mode = args.mode.as_deref();
        Selection { mode, ..Selection::default() }.check(grammar)?;
        tokenize::check_encoding(grammar, args.encoding)?;
        if grammar.has_actions() {
            terminal::note(tokenize::ACTIONS_NOTE);
        }
        let lexicon = match (grammar.is_bytes(), args.lazy) {
            (false, false) => AnyLexicon::Text(Lexicon::new(grammar)?),
            (false, true) => AnyLexicon::Text(Lexicon::lazy(grammar)?),
            (true, false) => AnyLexicon::Bytes(Lexicon::for_bytes(grammar)?),
            (true, true) => AnyLexicon::Bytes(Lexicon::lazy_for_bytes(grammar)?),
        };
        Ok(Self { args, units: Units::of(grammar), lexicon })
    }

    fn test(&self, sample: &Path) -> Result<Outcome, Failure> {
        let (path, name) = (samples::stored_path(sample), escape::path(sample));
        let (input, stored) =
            (tokenize::read_whole(sample, self.units, self.args.encoding)?, self.read_stored(&path)?);
        // Git may have changed the sample's line ends. The stored file still has them as they were.
        let original = stored.as_ref().filter(|it| it.is_of_checkout(&input)).map(Listing::input);
        if original.as_ref().is_some_and(|original| *original != input) {
            terminal::note(&format!(
                "{name} is tested with the line ends that it had when its tokens were stored"
            ));
        }
        let (text, mode) = (original.as_ref().unwrap_or(&input), self.args.mode.as_deref());
        let new = match &self.lexicon {
            AnyLexicon::Text(lexicon) => {
                listing(lexicon, mode, str::from_utf8(text).expect("it has been decoded"))
            }
            AnyLexicon::Bytes(lexicon) => listing(lexicon, mode, text),
        };
        match stored {
            Some(old) if old == new => Ok(Outcome::Passed),
            _ if self.args.update => {
                output::write(&path, new.to_file().as_bytes(), &[sample.to_owned()], "the samples")?;
                terminal::answer(&format!("wrote {}\n", escape::path(&path)), Outcome::Updated)
            }
            None => terminal::answer(&format!("{name} has no stored tokens\n"), Outcome::Failed),
            Some(old) => {
                let cause =
                    if original.is_some() { "" } else { ", which has changed since its tokens were stored" };
                let diff = old.diff(&new, self.units == Units::Bytes);
                terminal::answer(
                    &format!("--- {}\n+++ {name}{cause}\n{diff}\n", escape::path(&path)),
                    Outcome::Failed,
                )
            }
        }
    }

    /// With `--update`, a damaged file counts as missing. A file of another program or a later format never does.
    fn read_stored(&self, path: &Path) -> Result<Option<Listing>, Failure> {
        let contents = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            result => result.map_err(|error| Failure::io("read", escape::path(path), &error))?,
        };
        match Listing::from_file(path, &contents) {
            Err(_) if contents.is_empty() || self.args.update && lexgen_inspect::is_listing(&contents) => {
                Ok(None)
            }
            result => Ok(Some(result?)),
        }
    }
}

fn listing<S: Source + ?Sized>(lexicon: &Lexicon<S>, mode: Option<&str>, input: &S) -> Listing {
    let mut lexer = lexicon.lexer(input);
    lexer.set_mode(mode.and_then(|name| lexicon.mode(name)).unwrap_or_default());
    let items = lexer.spanned().map(|(item, span)| match item {
        Ok(token) => (Item::Token(lexicon.name(token.kind())), span),
        Err(error) => (Item::Error(error.kind(), error.message()), span),
    });
    Listing::new(input.as_ref(), items)
}
