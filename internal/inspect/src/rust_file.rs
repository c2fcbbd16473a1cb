//! Finds the grammars in Rust source, which are the bodies of its `lexer!` macros.
//!
//! Comments and literals are passed over, and nothing else of Rust is understood. So the rest of the file need not
//! compile.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lexgen_compiler::diagnostic::{Place, SourceFile};
use lexgen_compiler::syntax::Syntax;
use lexgen_compiler::syntax::splitter::{char_len, comment_len, string_len};
use lexgen_compiler::{Diagnostic, Error};

/// A word, a bracket or a punctuation mark, outside comments and literals.
struct Word<'t> {
    text: &'t str,
    at: usize,
}

/// One `lexer!` of a file.
struct Invocation {
    syntax: Syntax,
    /// The name of the macro.
    place: Place,
}

/// Parses the `lexer!` of a Rust file. An `include` in it is relative to `folder`.
///
/// `choice` picks one of several, by the name of its enum or by the line on which the macro starts.
///
/// # Errors
/// If that leaves none, or more than one. Mistakes in the grammar are in the result.
pub fn lexer_in_rust(file: &Arc<SourceFile>, folder: &Path, choice: Option<&str>) -> Result<Syntax, Error> {
    let all = invocations(file, folder)?;
    let name = file.path.as_deref().map_or("the text".into(), Path::to_string_lossy);
    if all.is_empty() {
        let error = Diagnostic::error(&Place::default(), format!("{name} has no `lexer!`"));
        return Err(error.with_help("name the Rust file that holds the macro, or a grammar file").into());
    }
    let listing = all.iter().map(Invocation::describe).collect::<Vec<_>>().join(", ");
    let mut chosen = all.into_iter().filter(|it| choice.is_none_or(|choice| it.answers_to(choice)));
    let (place, message) = match (chosen.next(), chosen.next(), choice) {
        (Some(only), None, _) => return Ok(only.syntax),
        (Some(_), Some(second), None) => (second.place, format!("{name} has more than one `lexer!`")),
        (Some(_), Some(second), Some(choice)) => {
            (second.place, format!("{name} has more than one lexer `{choice}`"))
        }
        (None, ..) => (Place::default(), format!("{name} has no lexer `{}`", choice.unwrap_or_default())),
    };
    let help = format!("choose one with `--lexer NAME` or `--lexer LINE`: {listing}");
    Err(Diagnostic::error(&place, message).with_help(help).into())
}

impl Invocation {
    fn line(&self) -> usize {
        self.place.excerpt.as_ref().map_or(1, |excerpt| excerpt.line())
    }

    fn name(&self) -> Option<&str> {
        self.syntax.header.as_ref().map(|header| header.name.text.as_str())
    }

    fn answers_to(&self, choice: &str) -> bool {
        self.name() == Some(choice) || choice.parse() == Ok(self.line())
    }

    fn describe(&self) -> String {
        let name = self.name().map_or("one whose enum cannot be read".to_owned(), |name| format!("`{name}`"));
        format!("{name} on line {}", self.line())
    }
}

fn invocations(file: &Arc<SourceFile>, folder: &Path) -> Result<Vec<Invocation>, Diagnostic> {
    let (words, unclosed) = words(&file.text);
    // `use lexgen_macro::lexer as tokens;` gives the macro a second name.
    let renames = words.windows(3).filter(|it| it[0].text == "lexer" && it[1].text == "as");
    let names: Vec<_> = renames.map(|it| it[2].text).chain(["lexer"]).collect();
    let place = |range| Place::in_file(file, range);
    let never_ends =
        unclosed.map(|at| Diagnostic::error(&place(at..at + 1), "this string or comment never ends"));
    let (mut found, mut rest) = (Vec::new(), &words[..]);
    while let [name, bang, opener, ..] = rest {
        if !(names.contains(&name.text) && bang.text == "!" && nesting(opener) == 1) {
            rest = &rest[1..];
            continue;
        }
        let len = bracketed_len(&rest[2..]);
        // The parser explains a string that never ends better than this module can, so it gets all the rest.
        let body: Range<usize> = match len {
            Some(len) => opener.at + 1..rest[1 + len].at,
            None if unclosed.is_some() => opener.at + 1..file.text.len(),
            None => {
                return Err(Diagnostic::error(
                    &place(opener.at..opener.at + 1),
                    "this bracket is never closed",
                ));
            }
        };
        let mut syntax = Syntax::from_part(file, body, folder);
        rest = &rest[len.map_or(rest.len(), |len| 2 + len)..];
        explain_metavariables(&mut syntax);
        found.push(Invocation { syntax, place: place(name.at..bang.at + 1) });
    }
    never_ends.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// Inside `macro_rules!` a grammar may have holes, which only rustc can fill.
fn explain_metavariables(syntax: &mut Syntax) {
    for error in &mut syntax.errors {
        if error.place.excerpt.as_ref().is_some_and(|it| it.text() == "$") {
            error.help = Some(
                "`macro_rules!` is not expanded here; move the rules to a file and `include` it".to_owned(),
            );
        }
    }
}

/// By how much the word changes the depth of brackets.
fn nesting(word: &Word<'_>) -> isize {
    match word.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// How many words there are from the opening bracket that `words` starts with through the one that closes it.
fn bracketed_len(words: &[Word<'_>]) -> Option<usize> {
    let mut depth = 0;
    let closer = words.iter().position(|word| {
        depth += nesting(word);
        depth == 0
    });
    closer.map(|index| index + 1)
}

/// The words of a text. If a string or a comment never ends, they stop there, and its offset is given too.
fn words(text: &str) -> (Vec<Word<'_>>, Option<usize>) {
    let is_in_name = |unit: char| unit.is_alphanumeric() || unit == '_';
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(unit) = text[at..].chars().next() {
        let rest = &text[at..];
        let name_len = rest.find(|unit| !is_in_name(unit)).unwrap_or(rest.len());
        let (prefix, quoted) = rest.split_at(rest.len() - rest[name_len..].trim_start_matches('#').len());
        let len = if rest.starts_with("//") || rest.starts_with("/*") {
            comment_len(rest)
        } else if quoted.starts_with('"') {
            string_len(prefix, quoted).map(|len| prefix.len() + len)
        } else if unit == '\'' {
            char_len(rest).or(Some(1))
        } else {
            let len = name_len.max(unit.len_utf8());
            words.extend((!unit.is_whitespace()).then(|| Word { text: &rest[..len], at }));
            Some(len)
        };
        let Some(len) = len else { return (words, Some(at)) };
        at += len;
    }
    (words, None)
}
