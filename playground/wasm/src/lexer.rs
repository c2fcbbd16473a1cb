//! The requests about a grammar: its tokens, why one has won, its Rust code, and the import of a flex scanner.

use std::collections::HashMap;

use lexgen_compiler::automata::Tag;
use lexgen_compiler::emit::Generated;
use lexgen_compiler::syntax::Syntax;
use lexgen_core::{Error, Grammar, Lexicon};
use lexgen_flex::{Note, NoteKind};
use lexgen_inspect::{Contest, Entrant, SKIP_NAME, why_token, with_skips_as_tokens};
use lexgen_runtime::{ErrorKind, Source};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::text::{Utf16, locate, problems, refusal, span};

/// A token that `more` rules have made of many pieces shows this many at each end.
const SHOWN_PIECES: usize = 3;

/// How many bytes of a match are quoted.
const LONGEST_QUOTE: usize = 200;

/// A grammar that has been built, or has been refused.
#[wasm_bindgen]
pub struct Lexer {
    text: String,
    built: Result<(Grammar, Tables), Error>,
    /// The descriptions of the lexical errors in the latest input.
    errors: Vec<String>,
}

enum Tables {
    Text(Lexicon<str>),
    Bytes(Lexicon<[u8]>),
}

#[wasm_bindgen]
impl Lexer {
    #[wasm_bindgen(constructor)]
    pub fn new(text: String) -> Self {
        let built = Grammar::from_text(&text).and_then(|grammar| {
            // With skipped text as tokens, each token starts in the mode that the one before it has left.
            let visible = with_skips_as_tokens(grammar.clone());
            let tables = match grammar.is_bytes() {
                true => Tables::Bytes(Lexicon::for_bytes(&visible)?),
                false => Tables::Text(Lexicon::new(&visible)?),
            };
            Ok((grammar, tables))
        });
        Self { text, built, errors: Vec::new() }
    }

    /// Six numbers for each token: its kind, its mode, and its span in bytes and in UTF-16. The kinds after those
    /// of the grammar are the lexical errors.
    pub fn tokens(&mut self, input: &str) -> Vec<u32> {
        match &self.built {
            Ok((grammar, Tables::Text(lexicon))) => scan(grammar, lexicon, input, input, &mut self.errors),
            Ok((grammar, Tables::Bytes(lexicon))) => {
                scan(grammar, lexicon, input.as_bytes(), input, &mut self.errors)
            }
            Err(_) => Vec::new(),
        }
    }

    /// The problems of the grammar, and the names of the kinds and modes in the latest tokens.
    pub fn describe(&self) -> String {
        let (grammar, warnings) = match &self.built {
            Ok((grammar, Tables::Text(lexicon))) => (grammar, lexicon.warnings()),
            Ok((grammar, Tables::Bytes(lexicon))) => (grammar, lexicon.warnings()),
            Err(error) => return refusal(error, &self.text).to_string(),
        };
        let kinds = grammar.variants.iter().map(|it| {
            let class = match &it.literal {
                Some(text) if text.chars().any(char::is_alphabetic) => "keyword",
                Some(_) => "punctuation",
                None => "other",
            };
            json!({ "name": it.name, "class": class })
        });
        let errors = self.errors.iter().map(|text| json!({ "name": text, "class": "error" }));
        let value = json!({
            "kinds": kinds.chain(errors).collect::<Value>(),
            "modes": grammar.modes.iter().map(|mode| mode.name.as_str()).collect::<Value>(),
            "hasActions": grammar.has_actions(),
        });
        json!({ "problems": problems(warnings, &self.text), "value": value }).to_string()
    }

    /// The rules that have competed for the bytes `start..end` of the input.
    pub fn why(&self, input: &str, mode: usize, start: usize, end: usize) -> String {
        let explain = |grammar: &Grammar| {
            let mode = grammar.mode_ids().nth(mode).expect("the mode comes from a token of this grammar");
            let mut contests = why_token(grammar, mode, input.as_bytes(), start..end)?;
            let omitted = contests.len().saturating_sub(2 * SHOWN_PIECES);
            contests.drain(SHOWN_PIECES.min(contests.len())..(SHOWN_PIECES + omitted).min(contests.len()));
            let contests: Value = contests.iter().map(|it| self.contest(grammar, input, it)).collect();
            let at_end = grammar.end_rule(mode).filter(|_| start == end).map(|tag| self.rule(grammar, tag));
            Ok(
                json!({ "problems": [], "value": { "contests": contests, "omitted": omitted, "atEnd": at_end } }),
            )
        };
        let answer = self.built.as_ref().map_err(Error::clone).and_then(|(grammar, _)| explain(grammar));
        answer.unwrap_or_else(|error| refusal(&error, &self.text)).to_string()
    }
}

impl Lexer {
    fn contest(&self, grammar: &Grammar, input: &str, contest: &Contest) -> Value {
        let quote = |end: usize| {
            String::from_utf8_lossy(&input.as_bytes()[contest.start..end.min(contest.start + LONGEST_QUOTE)])
        };
        let entrant = |it: &Entrant| json!({ "rule": self.rule(grammar, it.tag), "text": quote(it.end), "wins": it.wins, "result": it.result });
        let falls_back = contest.entrants.iter().any(|it| it.wins && it.end < contest.reached);
        json!({
            "mode": grammar.mode(contest.mode).name,
            "entrants": contest.entrants.iter().map(entrant).collect::<Value>(),
            "overshoot": falls_back.then(|| quote(contest.reached)),
        })
    }

    /// A rule, with the text from its name to the end of the line of its last pattern.
    fn rule(&self, grammar: &Grammar, tag: Tag) -> Value {
        let rule = grammar.rule(tag);
        let name = locate(&rule.place, &self.text).unwrap_or_default();
        let patterns = rule.alternatives.iter().filter_map(|it| locate(&it.place, &self.text));
        let last = patterns.map(|it| it.end).fold(name.end, usize::max);
        let rest = self.text[last..].split_inclusive([';', '\n']).next().unwrap_or_default();
        json!({
            "name": rule.name,
            "span": span(name.start..last + rest.trim_end().len(), &self.text),
            "hasAction": rule.action.is_some(),
        })
    }
}

fn scan<S: Source + ?Sized>(
    grammar: &Grammar,
    lexicon: &Lexicon<S>,
    source: &S,
    input: &str,
    errors: &mut Vec<String>,
) -> Vec<u32> {
    let modes: HashMap<_, _> =
        grammar.modes.iter().filter_map(|it| lexicon.mode(&it.name)).zip(0..).collect();
    let (mut lexer, mut utf16, mut tokens) = (lexicon.lexer(source), Utf16::new(input), Vec::new());
    let (skip, mut mode) = (lexicon.kind(SKIP_NAME), lexer.mode());
    errors.clear();
    while let Some(item) = lexer.next() {
        let (span, mode) = (lexer.span(), std::mem::replace(&mut mode, lexer.mode()));
        let kind = match item {
            Ok(token) if Some(token.kind()) == skip => continue,
            Ok(token) => usize::from(token.kind().index()),
            Err(error) if grammar.is_search && error.kind() == ErrorKind::NoMatch => continue,
            Err(error) => {
                let text = error.kind().to_string();
                let known = errors.iter().position(|it| *it == text).unwrap_or(errors.len());
                errors.extend((known == errors.len()).then_some(text));
                grammar.variants.len() + known
            }
        };
        let numbers = [kind, modes[&mode], span.start, span.end, utf16.of(span.start), utf16.of(span.end)];
        tokens.extend(numbers.map(|number| number as u32));
    }
    tokens
}

/// The Rust code of a grammar.
#[wasm_bindgen]
pub fn generate(grammar: &str) -> String {
    let generated = Generated::new(Syntax::from_text(grammar));
    if generated.has_errors() {
        return json!({ "problems": problems(&generated.diagnostics, grammar) }).to_string();
    }
    let answer = match syn::parse2(generated.code) {
        Ok(file) => json!({ "problems": [], "value": prettyplease::unparse(&file) }),
        Err(error) => {
            refusal(&Error::plain(format!("an action or a type is not valid Rust: {error}")), grammar)
        }
    };
    answer.to_string()
}

/// The grammar for a flex scanner. The problems are what is left to do, or else why it was refused.
#[wasm_bindgen]
pub fn import_flex(scanner: &str) -> String {
    let note = |note: &Note| {
        let line = note.line.map_or(String::new(), |line| format!(" (line {line} of the scanner)"));
        let severity = if note.kind == NoteKind::Remark { "info" } else { "warning" };
        json!({ "severity": severity, "message": format!("{}{line}", note.message), "help": null, "span": null })
    };
    let answer = lexgen_flex::import(scanner)
        .map(|it| json!({ "problems": it.notes.iter().map(note).collect::<Value>(), "value": it.grammar }));
    answer.unwrap_or_else(|error| refusal(&error, scanner)).to_string()
}
