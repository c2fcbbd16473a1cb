//! Parses the arguments of `#[logos(...)]`, `#[token(...)]` and `#[regex(...)]`.
//!
//! It accepts the spellings of logos 0.16 and of earlier versions. Patterns are not parsed here.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::tokens::{Cursor, Literal, Name, Parsed, Token, stream};
use proc_macro2::{Delimiter, Span, TokenStream};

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

pub(super) struct Callback {
    pub tokens: TokenStream,
    pub is_closure: bool,
    pub span: Span,
}

/// What `ignore(...)` ignores.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folding {
    Case,
    AsciiCase,
}

impl Options {
    pub fn parse(&mut self, list: &Token) -> Parsed<()> {
        Cursor::inside(list).each_entry(&mut |input| self.parse_one(input))
    }

    fn parse_one(&mut self, input: &mut Cursor<'_>) -> Parsed<()> {
        let key = input.word("an option")?;
        match key.text.as_str() {
            "skip" => self.skips.push(match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => Definition::parse(&mut Cursor::inside(list), true)?,
                None => Definition::new(text(input)?, true),
            }),
            "subpattern" => self.subpatterns.push((input.word("a name")?, text(value(input)?)?)),
            "type" => self.types.push((input.word("a type parameter")?, value(input)?.type_tokens()?)),
            "extras" => set(&mut self.extras, &key, value(input)?.type_tokens()?)?,
            "crate" => set(&mut self.crate_path, &key, value(input)?.type_tokens()?)?,
            "utf8" => set(&mut self.is_utf8, &key, value(input)?.boolean()?)?,
            "source" => set(&mut self.is_utf8, &key, is_text_source(value(input)?)?)?,
            "lifetime" => set(&mut self.lifetime, &key, SourceLifetime::parse(value(input)?)?)?,
            "export_dir" => set(&mut self.export_dir, &key, value(input)?.string("a path in quotes")?)?,
            "error" => match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => self.parse_error(&key, &mut Cursor::inside(list))?,
                None => set(&mut self.error, &key, value(input)?.type_tokens()?)?,
            },
            _ => {
                let known = "`skip`, `subpattern`, `extras`, `error`, `utf8`, `lifetime`, `type`, `crate` \
                    and `export_dir`";
                let error = Diagnostic::error(&key.place, format!("unknown option `{}`", key.text));
                return Err(error.with_help(format!("the options are {known}")));
            }
        }
        Ok(())
    }

    /// Reads the inside of `error(...)`: `Type`, `Type, callback` or `Type, callback = callback`.
    fn parse_error(&mut self, key: &Name, input: &mut Cursor<'_>) -> Parsed<()> {
        set(&mut self.error, key, input.type_tokens()?)?;
        input.expect_comma()?;
        if input.sees_assignment() && !(input.eat_word("callback") && input.eat_puncts("=")) {
            return input.expected("`callback`");
        }
        if !input.is_empty() {
            self.error_callback = Some(Callback::parse(input)?);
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

    pub fn parse(input: &mut Cursor<'_>, is_regex: bool) -> Parsed<Self> {
        let mut this = Self::new(text(input)?, is_regex);
        input.expect_comma()?;
        input.each_entry(&mut |input| this.parse_argument(input))?;
        Ok(this)
    }

    fn parse_argument(&mut self, input: &mut Cursor<'_>) -> Parsed<()> {
        if matches!(input.rest, [word, list, ..] if word.is_word("ignore") && list.is_group(Delimiter::Parenthesis))
        {
            let key = input.word("`ignore`")?;
            return set(&mut self.folding, &key, Folding::parse(input)?);
        }
        if !input.sees_assignment() {
            let key = Name { text: "callback".to_owned(), place: input.place().clone() };
            return set(&mut self.callback, &key, Callback::parse(input)?);
        }
        let key = input.word("an argument")?;
        match key.text.as_str() {
            "callback" => set(&mut self.callback, &key, Callback::parse(value(input)?)?),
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

impl Callback {
    fn parse(input: &mut Cursor<'_>) -> Parsed<Self> {
        let taken = input.take_expression();
        let written = Cursor::over(taken, input.last);
        let Some(first) = written.peek() else { return input.expected("a callback") };
        Ok(Self { tokens: stream(written.rest), is_closure: written.sees_closure(), span: first.tree.span() })
    }

    /// Whether it is known to do nothing but skip, so that the engine can drop its matches without calling it.
    pub fn only_skips(&self) -> bool {
        matches!(&*spelling(&self.tokens), "logos::skip" | "::logos::skip" | "|_|logos::Skip")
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

/// The tokens with no space between them, to compare a path or a type with a known one.
fn spelling(tokens: &TokenStream) -> String {
    tokens.to_string().split_whitespace().collect()
}
