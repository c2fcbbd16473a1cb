//! Parses the arguments of `#[logos(...)]`, `#[token(...)]` and `#[regex(...)]`.
//!
//! It knows the spellings of all versions of logos, and refuses those that the chosen one lacks. Patterns
//! are not parsed here.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::tokens::{Cursor, Literal, Name, Parsed, Token, stream};
use proc_macro2::{Delimiter, TokenStream};

use super::callback::{Callback, spelling};
use super::version::{Bytes, SourceOption, Version};

/// All `#[logos(...)]` of an enum.
#[derive(Default)]
pub(super) struct Options {
    pub skips: Vec<Definition>,
    pub subpatterns: Vec<(Name, Literal)>,
    pub types: Vec<(Name, TokenStream)>,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<Callback>,
    pub crate_path: Option<TokenStream>,
    pub is_utf8: Option<bool>,
    /// The type of the input, if the version lets `source` choose it freely.
    pub source: Option<TokenStream>,
    pub lifetime: Option<SourceLifetime>,
    pub export_dir: Option<Literal>,
}

pub(super) enum SourceLifetime {
    /// One of the enum's lifetimes, named without its apostrophe.
    Named(Name),
    /// `lifetime = none`: the input gets a lifetime that the enum does not have.
    Fresh,
}

/// A `#[token]`, a `#[regex]` or a `skip`.
pub(super) struct Definition {
    pub text: Literal,
    pub is_regex: bool,
    pub callback: Option<Callback>,
    pub priority: Option<u64>,
    pub folding: Option<Folding>,
    pub allows_greedy: Option<bool>,
}

/// What `ignore(...)` ignores.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folding {
    Case,
    AsciiCase,
}

impl Options {
    pub fn parse(&mut self, list: &Token, version: Version) -> Parsed<()> {
        each_entry(Cursor::inside(list), &mut |input| self.parse_one(input, version))
    }

    fn parse_one(&mut self, input: &mut Cursor<'_>, version: Version) -> Parsed<()> {
        let key = input.word("an option")?;
        let has_list = input.peek().is_some_and(|it| it.is_group(Delimiter::Parenthesis));
        check_option(&key, has_list, version)?;
        match key.text.as_str() {
            "skip" => self.skips.push(match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => Definition::parse(&mut Cursor::inside(list), true, version)?,
                None => Definition::new(text(input)?, true),
            }),
            "subpattern" => self.subpatterns.push((input.word("a name")?, text(value(input)?)?)),
            "type" => self.types.push((input.word("a type parameter")?, value(input)?.type_tokens()?)),
            "extras" => set(&mut self.extras, &key, value(input)?.type_tokens()?)?,
            "crate" => set(&mut self.crate_path, &key, value(input)?.type_tokens()?)?,
            "utf8" => set(&mut self.is_utf8, &key, value(input)?.boolean()?)?,
            "source" => match version.source_option() {
                SourceOption::TwoTypes => set(&mut self.is_utf8, &key, is_text_source(value(input)?)?)?,
                SourceOption::AnyType => set(&mut self.source, &key, source_type(value(input)?)?)?,
                SourceOption::Ignored | SourceOption::Refused => drop(value(input)?.type_tokens()?),
            },
            "lifetime" => set(&mut self.lifetime, &key, SourceLifetime::parse(value(input)?)?)?,
            "export_dir" => set(&mut self.export_dir, &key, value(input)?.string("a path in quotes")?)?,
            "error" => match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => self.parse_error(&key, &mut Cursor::inside(list), version)?,
                None => set(&mut self.error, &key, value(input)?.type_tokens()?)?,
            },
            _ => {
                let error = Diagnostic::error(&key.place, format!("unknown option `{}`", key.text));
                return Err(error.with_help(format!("the options are {}", known_options(version))));
            }
        }
        Ok(())
    }

    /// Reads the inside of `error(...)`: `Type`, `Type, callback` or `Type, callback = callback`.
    fn parse_error(&mut self, key: &Name, input: &mut Cursor<'_>, version: Version) -> Parsed<()> {
        set(&mut self.error, key, input.type_tokens()?)?;
        input.expect_comma()?;
        if input.sees_assignment() && !(input.eat_word("callback") && input.eat_puncts("=")) {
            return input.expected("`callback`");
        }
        if !input.is_empty() {
            self.error_callback = Some(Callback::parse(input, version)?);
            input.expect_comma()?;
        }
        if input.is_empty() { Ok(()) } else { input.expected("`)`") }
    }
}

impl SourceLifetime {
    fn parse(input: &mut Cursor<'_>) -> Parsed<Self> {
        if input.eat_puncts("'") {
            input.word("a lifetime").map(Self::Named)
        } else if input.eat_word("none") {
            Ok(Self::Fresh)
        } else {
            input.expected("a lifetime or `none`")
        }
    }
}

impl Definition {
    fn new(text: Literal, is_regex: bool) -> Self {
        Self { text, is_regex, callback: None, priority: None, folding: None, allows_greedy: None }
    }

    pub fn parse(input: &mut Cursor<'_>, is_regex: bool, version: Version) -> Parsed<Self> {
        let mut this = Self::new(text(input)?, is_regex);
        input.expect_comma()?;
        each_entry(*input, &mut |input| this.parse_argument(input, version))?;
        Ok(this)
    }

    fn parse_argument(&mut self, input: &mut Cursor<'_>, version: Version) -> Parsed<()> {
        if matches!(input.rest, [word, list, ..] if word.is_word("ignore") && list.is_group(Delimiter::Parenthesis))
        {
            let key = input.word("`ignore`")?;
            let folding = Folding::parse(input)?;
            let is_known = folding == Folding::Case || version.has_ascii_case();
            version.require(is_known, &key.place, "`ignore(ascii_case)`", "write `ignore(case)`")?;
            return set(&mut self.folding, &key, folding);
        }
        if !input.sees_assignment() {
            let key = Name { text: "callback".to_owned(), place: input.place().clone() };
            return set(&mut self.callback, &key, Callback::parse(input, version)?);
        }
        let key = input.word("an argument")?;
        match key.text.as_str() {
            "callback" => set(&mut self.callback, &key, Callback::parse(value(input)?, version)?),
            "allow_greedy" => set(&mut self.allows_greedy, &key, value(input)?.boolean()?),
            "priority" => {
                let before = *value(input)?;
                let priority = input.integer().or_else(|_| before.expected("a number from 0 up"))?;
                set(&mut self.priority, &key, priority)
            }
            _ => Err(Diagnostic::error(&key.place, format!("unknown argument `{}`", key.text))
                .with_help("the arguments are `callback`, `priority`, `allow_greedy` and `ignore(...)`")),
        }
    }
}

impl Folding {
    /// Reads `(case)` or `(ascii_case)`.
    fn parse(input: &mut Cursor<'_>) -> Parsed<Self> {
        let Some(list) = input.eat_group(Delimiter::Parenthesis) else { return input.expected("`(`") };
        let mut flags = Cursor::inside(list);
        let (word, folding) =
            if flags.eat_word("ascii_case") { ("ascii_case", Self::AsciiCase) } else { ("case", Self::Case) };
        if folding == Self::Case && !flags.eat_word(word) {
            return flags.expected("`case` or `ascii_case`");
        }
        while flags.eat_puncts(",") && flags.eat_word(word) {}
        if flags.is_empty() { Ok(folding) } else { flags.expected("`)`") }
    }
}

/// Whether a version has an option. `has_list` says that it is followed by arguments in parentheses.
fn has_option(version: Version, name: &str, has_list: bool) -> bool {
    match name {
        "skip" | "error" if has_list => version.has_option_lists(),
        "skip" => version.has_skip(),
        "error" => !version.has_error_variant(),
        "export_dir" => version.has_option_lists(),
        "lifetime" => version.has_lifetime_option(),
        "source" => version.source_option() != SourceOption::Refused,
        "utf8" => version.bytes() != Bytes::Implied,
        _ => true,
    }
}

fn check_option(Name { text, place }: &Name, has_list: bool, version: Version) -> Parsed<()> {
    let help = match text.as_str() {
        "skip" => "put the pattern on a variant, with a callback such as `logos::skip`",
        "error" if version.has_error_variant() => "mark a variant with `#[error]`",
        "error" => "write `error = Type`",
        "source" | "utf8" if version.bytes() == Bytes::Implied => {
            "remove it: the input is `[u8]` if a pattern is a byte string"
        }
        "source" => "to lex `&[u8]`, write `utf8 = false`",
        _ => "remove it, or use a later version",
    };
    let what = format!("the option `{text}{}`", if has_list { "(...)" } else { "" });
    version.require(has_option(version, text, has_list), place, &what, help)
}

fn known_options(version: Version) -> String {
    let all = ["skip", "subpattern", "extras", "error", "utf8", "lifetime", "type", "crate", "export_dir"];
    let known = all.iter().filter(|name| has_option(version, name, false)).map(|name| format!("`{name}`"));
    let mut known = Vec::from_iter(known);
    let last = known.pop().unwrap_or_default();
    format!("{} and {last}", known.join(", "))
}

/// Calls `read` for each entry of a list. As in logos, one of the form `name(...)` needs no comma after it.
fn each_entry(mut list: Cursor<'_>, read: &mut dyn FnMut(&mut Cursor<'_>) -> Parsed<()>) -> Parsed<()> {
    list.each_entry(&mut |input| loop {
        let is_call = matches!(input.rest, [name, list, ..] if name.is_ident() && list.is_group(Delimiter::Parenthesis));
        read(input)?;
        if !is_call || input.is_empty() || input.sees(",") {
            return Ok(());
        }
    })
}

/// Consumes a `=`, and returns the input after it.
fn value<'c, 't>(input: &'c mut Cursor<'t>) -> Parsed<&'c mut Cursor<'t>> {
    input.expect("=").map(|()| input)
}

fn text(input: &mut Cursor<'_>) -> Parsed<Literal> {
    input.string("a string or a byte string")
}

fn set<T>(slot: &mut Option<T>, key: &Name, value: T) -> Parsed<()> {
    match slot.replace(value) {
        Some(_) => Err(Diagnostic::error(&key.place, format!("`{}` is set twice", key.text))),
        None => Ok(()),
    }
}

/// Reads a type. Logos needs parentheses around one that has a comma, and drops them.
fn source_type(input: &mut Cursor<'_>) -> Parsed<TokenStream> {
    match input.eat_group(Delimiter::Parenthesis) {
        Some(inside) => Ok(stream(&inside.inner)),
        None => input.type_tokens(),
    }
}

/// Reads the value of `source = ...`, which older versions of logos had in place of `utf8`.
fn is_text_source(input: &mut Cursor<'_>) -> Parsed<bool> {
    let place = input.place();
    match spelling(&input.type_tokens()?).as_str() {
        "str" => Ok(true),
        "[u8]" => Ok(false),
        _ => Err(Diagnostic::error(place, "lexgen-logos does not support a `Source` of your own")
            .with_help("lex a `str`, or a `[u8]` with `#[logos(utf8 = false)]`")),
    }
}
