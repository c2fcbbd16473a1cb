//! What `#[logos(...)]`, `#[token(...)]` and `#[regex(...)]` say.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use syn::{Error, Lit, LitStr, Result};

use super::cursor::{Cursor, spelling};

/// All `#[logos(...)]` of an enum.
#[derive(Default)]
pub(super) struct Options {
    pub skips: Vec<Definition>,
    pub subpatterns: Vec<(Ident, Text)>,
    pub types: Vec<(Ident, TokenStream)>,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<Callback>,
    pub crate_path: Option<TokenStream>,
    pub is_utf8: Option<bool>,
    pub lifetime: Option<SourceLifetime>,
    pub export_dir: Option<LitStr>,
}

pub(super) enum SourceLifetime {
    /// One of the enum's, without its tick.
    Named(Ident),
    /// `none`: one that the enum does not have.
    Fresh,
}

/// A `#[token]`, a `#[regex]` or a `skip`.
pub(super) struct Definition {
    pub text: Text,
    pub is_regex: bool,
    pub callback: Option<Callback>,
    pub priority: Option<u64>,
    pub folding: Option<Folding>,
    pub allows_greedy: Option<bool>,
}

/// A string or a byte string.
pub(super) struct Text {
    pub value: Vec<u8>,
    pub is_bytes: bool,
    /// As written, quotes and all.
    pub source: String,
    pub span: Span,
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
    pub fn parse(&mut self, list: &Group) -> Result<()> {
        let mut input = Cursor::inside(list);
        while !input.is_empty() {
            self.parse_one(&mut input)?;
            input.expect_comma()?;
        }
        Ok(())
    }

    fn parse_one(&mut self, input: &mut Cursor) -> Result<()> {
        let key = input.word("an option")?;
        match key.to_string().as_str() {
            "skip" => self.skips.push(match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => Definition::parse(&mut Cursor::inside(&list), true)?,
                None => Definition::new(Text::parse(input)?, true),
            }),
            "subpattern" => self.subpatterns.push((input.word("a name")?, Text::parse(value(input)?)?)),
            "type" => self.types.push((input.word("a type parameter")?, value(input)?.expect_type()?)),
            "extras" => set(&mut self.extras, &key, value(input)?.expect_type()?)?,
            "crate" => set(&mut self.crate_path, &key, value(input)?.expect_type()?)?,
            "utf8" => set(&mut self.is_utf8, &key, value(input)?.boolean()?)?,
            "source" => set(&mut self.is_utf8, &key, is_text_source(value(input)?)?)?,
            "lifetime" => set(&mut self.lifetime, &key, SourceLifetime::parse(value(input)?)?)?,
            "export_dir" => {
                let path = |it| if let Lit::Str(path) = it { Some(path) } else { None };
                set(&mut self.export_dir, &key, value(input)?.literal("a path in quotes", path)?)?;
            }
            "error" => match input.eat_group(Delimiter::Parenthesis) {
                Some(list) => self.parse_error(&key, &mut Cursor::inside(&list))?,
                None => set(&mut self.error, &key, value(input)?.expect_type()?)?,
            },
            _ => {
                let known = "`skip`, `subpattern`, `extras`, `error`, `utf8`, `lifetime`, `type`, `crate` \
                    and `export_dir`";
                let message = format!("unknown option `{key}`\nhelp: the options are {known}");
                return Err(Error::new(key.span(), message));
            }
        }
        Ok(())
    }

    /// `Type`, `Type, callback` or `Type, callback = callback`.
    fn parse_error(&mut self, key: &Ident, input: &mut Cursor) -> Result<()> {
        set(&mut self.error, key, input.expect_type()?)?;
        input.expect_comma()?;
        if input.sees_assignment() && !(input.eat_word("callback") && input.eat('=')) {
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
    fn parse(input: &mut Cursor) -> Result<Self> {
        if input.eat('\'') {
            input.word("a lifetime").map(Self::Named)
        } else if input.eat_word("none") {
            Ok(Self::Fresh)
        } else {
            input.expected("a lifetime or `none`")
        }
    }
}

impl Definition {
    fn new(text: Text, is_regex: bool) -> Self {
        Self { text, is_regex, callback: None, priority: None, folding: None, allows_greedy: None }
    }

    pub fn parse(input: &mut Cursor, is_regex: bool) -> Result<Self> {
        let mut this = Self::new(Text::parse(input)?, is_regex);
        input.expect_comma()?;
        while !input.is_empty() {
            this.parse_argument(input)?;
            input.expect_comma()?;
        }
        Ok(this)
    }

    fn parse_argument(&mut self, input: &mut Cursor) -> Result<()> {
        if input.sees_call_of("ignore") {
            let key = input.word("`ignore`")?;
            return set(&mut self.folding, &key, Folding::parse(input)?);
        }
        if !input.sees_assignment() {
            return set(&mut self.callback, &Ident::new("callback", input.span()), Callback::parse(input)?);
        }
        let key = input.word("an argument")?;
        match key.to_string().as_str() {
            "callback" => set(&mut self.callback, &key, Callback::parse(value(input)?)?),
            "allow_greedy" => set(&mut self.allows_greedy, &key, value(input)?.boolean()?),
            "priority" => {
                let number = |it| if let Lit::Int(it) = it { it.base10_parse().ok() } else { None };
                set(&mut self.priority, &key, value(input)?.literal("a number from 0 up", number)?)
            }
            _ => {
                let known = "`callback`, `priority`, `allow_greedy` and `ignore(...)`";
                Err(Error::new(
                    key.span(),
                    format!("unknown argument `{key}`\nhelp: the arguments are {known}"),
                ))
            }
        }
    }
}

impl Text {
    fn parse(input: &mut Cursor) -> Result<Self> {
        let span = input.span();
        let (value, is_bytes, token) =
            input.literal("a string or a byte string", |literal| match literal {
                Lit::Str(text) => Some((text.value().into_bytes(), false, text.token())),
                Lit::ByteStr(bytes) => Some((bytes.value(), true, bytes.token())),
                _ => None,
            })?;
        Ok(Self { value, is_bytes, source: token.to_string(), span })
    }
}

impl Callback {
    fn parse(input: &mut Cursor) -> Result<Self> {
        let (span, is_closure, tokens) = (input.span(), input.sees_closure(), input.take_expression());
        if tokens.is_empty() { input.expected("a callback") } else { Ok(Self { tokens, is_closure, span }) }
    }

    /// Whether it is known to do nothing but skip, so that the engine can pass its matches.
    pub fn only_skips(&self) -> bool {
        matches!(&*spelling(&self.tokens), "logos::skip" | "::logos::skip" | "|_|logos::Skip")
    }
}

impl Folding {
    /// `(case)` or `(ascii_case)`.
    fn parse(input: &mut Cursor) -> Result<Self> {
        let Some(list) = input.eat_group(Delimiter::Parenthesis) else { return input.expected("`(`") };
        let mut flags = Cursor::inside(&list);
        let (word, folding) =
            if flags.eat_word("ascii_case") { ("ascii_case", Self::AsciiCase) } else { ("case", Self::Case) };
        if folding == Self::Case && !flags.eat_word(word) {
            return flags.expected("`case` or `ascii_case`");
        }
        while flags.eat(',') && flags.eat_word(word) {}
        if flags.is_empty() { Ok(folding) } else { flags.expected("`)`") }
    }
}

/// The input after a `=`.
fn value(input: &mut Cursor) -> Result<&mut Cursor> {
    input.expect('=').map(|()| input)
}

fn set<T>(slot: &mut Option<T>, key: &Ident, value: T) -> Result<()> {
    match slot.replace(value) {
        Some(_) => Err(Error::new(key.span(), format!("`{key}` is set twice"))),
        None => Ok(()),
    }
}

/// `source = ...`, from before `utf8`.
fn is_text_source(input: &mut Cursor) -> Result<bool> {
    let span = input.span();
    match spelling(&input.expect_type()?).as_str() {
        "str" => Ok(true),
        "[u8]" => Ok(false),
        _ => Err(Error::new(
            span,
            "lexgen-logos does not support a `Source` of your own\n\
            help: lex a `str`, or a `[u8]` with `#[logos(utf8 = false)]`",
        )),
    }
}
