//! Works out what the C of an action does to the scanner.
//!
//! A statement counts as certain if it is not inside another, if nothing before it can leave the action, and if no
//! statement that was not understood does the same kind of thing.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::c::Token::{Character, Punct, Word};
use crate::c::{self, Token};
use crate::macros::Macros;
use crate::rewrite::End;
use crate::scanner::{ConditionId, Scanner};

const EXITS: &[&str] = &["return", "goto", "yyterminate", "REJECT"];
const BREAKS: &[&str] = &["break", "continue", "YY_BREAK"];
const CONDITION_CHANGES: &[&str] = &["BEGIN", "yy_push_state", "yy_pop_state"];
const LENGTH_CHANGES: &[&str] = &["yyless", "unput", "yyunput", "input", "yyinput"];

/// What is certain about an action.
#[derive(Clone, Default)]
pub struct Action<'c> {
    pub outcome: Outcome<'c>,
    pub commands: Vec<Command>,
    /// Its call of `yyless`.
    pub less: Option<Less>,
    /// Whether it calls `yymore`.
    pub has_more: bool,
    /// Whether the fields above are all that it does.
    is_understood: bool,
    /// The words in the statements that were not understood, with those of their macros.
    pub other_words: BTreeSet<&'c str>,
    /// The tokens that it returns on some path.
    pub candidates: Vec<Returned<'c>>,
    pub comments: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Outcome<'c> {
    /// It does not return, so the scan goes on.
    #[default]
    GoOn,
    Token(Returned<'c>),
    /// `yyterminate()` or `return 0`.
    Stop,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Returned<'c> {
    Name(&'c str),
    Number(usize),
    Character(u8),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
}

/// `yyless(len)` keeps `len` bytes at the front, and `yyless(yyleng - len)` gives back `len` at the back.
#[derive(Clone, Copy, PartialEq)]
pub struct Less {
    pub end: End,
    pub len: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Statement<'c> {
    Command(Command),
    Less(Less),
    More,
    Leave(Outcome<'c>),
    /// The token is certain, and its value is left to do.
    ReturnWithValue(Returned<'c>),
}

impl Command {
    pub fn target(self) -> Option<ConditionId> {
        match self {
            Self::Begin(condition) | Self::Push(condition) => Some(condition),
            Self::Pop => None,
        }
    }
}

impl<'c> Action<'c> {
    pub fn new(
        text: &'c [u8],
        code: Range<usize>,
        scanner: &Scanner,
        macros: &Macros<'c>,
        variables: &BTreeSet<&str>,
    ) -> Self {
        let (comments, tokens): (Vec<_>, Vec<_>) =
            c::tokens(text, code).partition(|it| it.0 == Token::Comment);
        let tokens = macros.expand(&Vec::from_iter(tokens.into_iter().map(|it| it.0)));
        let tokens = match &tokens[..] {
            [Punct(b'%'), Punct(b'{'), inside @ .., Punct(b'%'), Punct(b'}')] => inside,
            all => all,
        };
        let mut action = Self {
            is_understood: true,
            candidates: candidates(tokens, variables),
            comments: comments.into_iter().map(|it| it.1).collect(),
            ..Self::default()
        };
        // The preprocessor can take out any statement.
        let mut is_reached = !tokens.iter().any(|it| matches!(it, Token::Directive(_)));
        for tokens in statements(tokens) {
            match statement(tokens, scanner).filter(|_| is_reached) {
                Some(Statement::Command(command)) => action.commands.push(command),
                Some(Statement::Less(less)) if action.less.is_none() => action.less = Some(less),
                Some(Statement::More) => action.has_more = true,
                Some(Statement::Leave(outcome)) => {
                    action.outcome = outcome;
                    break;
                }
                Some(Statement::ReturnWithValue(token)) => {
                    action.outcome = Outcome::Token(token);
                    action.is_understood = false;
                    action.other_words.extend(macros.words(&tokens[1..]));
                    break;
                }
                _ => {
                    let words = macros.words(tokens);
                    // A `break` inside a loop or a `switch` of the action's own does not leave the action.
                    let is_enclosed = matches!(tokens[0], Word("for" | "while" | "do" | "switch"));
                    let mut exits = EXITS.iter().chain(BREAKS.iter().filter(|_| !is_enclosed));
                    is_reached &= !exits.any(|it| words.contains(it));
                    action.is_understood = false;
                    action.other_words.extend(words);
                }
            }
        }
        action.drop_the_uncertain();
        action
    }

    /// Whether a rule can do all of it. Only at the end of input can a rule stop the lexer.
    pub fn is_translated(&self, is_end: bool) -> bool {
        self.is_understood && (is_end || self.outcome != Outcome::Stop)
    }

    /// The commands that have an effect. After the scanner has stopped, no `<<EOF>>` rule must run.
    pub fn commands(&self, is_end: bool) -> &[Command] {
        if is_end && self.outcome == Outcome::Stop { &[] } else { &self.commands }
    }

    /// Whether a statement that was not understood has one of these words.
    pub fn mentions(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.other_words.contains(word))
    }

    pub fn has_other_commands(&self) -> bool {
        self.mentions(CONDITION_CHANGES)
    }

    fn drop_the_uncertain(&mut self) {
        let is_variable = matches!(self.outcome, Outcome::Token(it) if !self.candidates.contains(&it));
        self.is_understood &= !is_variable;
        if self.has_other_commands() || !self.is_understood && self.commands.len() > 1 {
            self.commands.clear();
            self.other_words.extend(CONDITION_CHANGES);
        }
        self.less = self.less.filter(|_| !self.mentions(LENGTH_CHANGES));
        if is_variable || self.mentions(EXITS) || self.mentions(&["yymore"]) {
            self.outcome = Outcome::Unknown;
        }
    }
}

/// Splits at each `;` and after each block. A block that is a statement by itself is opened.
fn statements<'t, 'c>(mut tokens: &'t [Token<'c>]) -> Vec<&'t [Token<'c>]> {
    let mut statements = Vec::new();
    while let [first, rest @ ..] = tokens {
        if matches!(first, Punct(b'{' | b'}' | b';')) {
            tokens = rest;
            continue;
        }
        let mut depth = 0_isize;
        let last = (0..tokens.len()).find(|&at| {
            depth += match tokens[at] {
                Punct(b'{' | b'(') => 1,
                Punct(b'}' | b')') => -1,
                _ => 0,
            };
            depth <= 0
                && matches!(tokens[at], Punct(b';' | b'}'))
                && tokens.get(at + 1) != Some(&Word("else"))
        });
        let (statement, rest) = tokens.split_at(last.map_or(tokens.len(), |last| last + 1));
        statements.push(statement);
        tokens = rest;
    }
    statements
}

fn statement<'c>(tokens: &[Token<'c>], scanner: &Scanner) -> Option<Statement<'c>> {
    let [Word(keyword), rest @ .., Punct(b';')] = tokens else { return None };
    let condition =
        |name: &str| if name == "0" { Some(ConditionId::INITIAL) } else { scanner.condition(name) };
    let less = |end, len| Some(Statement::Less(Less { end, len: number(len)? }));
    // A reentrant scanner passes itself as the last argument.
    match (*keyword, unparenthesized(rest)) {
        ("BEGIN", [Word(name)]) => Some(Statement::Command(Command::Begin(condition(name)?))),
        ("yy_push_state", [Word(name)] | [Word(name), Punct(b','), Word(_)]) => {
            Some(Statement::Command(Command::Push(condition(name)?)))
        }
        ("yy_pop_state", [] | [Word(_)]) => Some(Statement::Command(Command::Pop)),
        ("yymore", []) => Some(Statement::More),
        ("yyless", [Word(len)]) => less(End::Front, len),
        ("yyless", [Word("yyleng"), Punct(b'-'), Word(len)]) => less(End::Back, len),
        ("break" | "continue", []) => Some(Statement::Leave(Outcome::GoOn)),
        ("yyterminate", []) | ("return", [Word("0" | "YY_NULL")]) => Some(Statement::Leave(Outcome::Stop)),
        ("return", value) if has_value(value) => Some(Statement::ReturnWithValue(returned(value)?)),
        ("return", value) => Some(Statement::Leave(Outcome::Token(returned(value)?))),
        _ => None,
    }
}

fn unparenthesized<'t, 'c>(tokens: &'t [Token<'c>]) -> &'t [Token<'c>] {
    if let [Punct(b'('), inside @ .., Punct(b')')] = tokens { inside } else { tokens }
}

fn returned<'c>(mut value: &[Token<'c>]) -> Option<Returned<'c>> {
    while let [Word(_), Punct(b':'), Punct(b':'), rest @ ..] = value {
        value = rest;
    }
    match *value {
        [Word("YY_NULL" | "NULL")] => None,
        [Word(function), Punct(b'('), .., Punct(b')')] => constructed(function).map(Returned::Name),
        [Word(word)] if word.as_bytes()[0].is_ascii_digit() => {
            number(word).filter(|&it| it > 0).map(Returned::Number)
        }
        [Word(name)] => Some(Returned::Name(name)),
        [Character(&[byte])] => Some(Returned::Character(byte)),
        [Character([b'\\', escape @ ..])] => c::unescape(escape)
            .filter(|it| it.0 != 0 && it.1 == escape.len())
            .map(|it| Returned::Character(it.0)),
        _ => None,
    }
}

/// The token `NAME` of `make_NAME`, which bison defines for a parser in C++. With a small letter in the name, the
/// function is more likely the scanner's own, such as `make_token`.
fn constructed(function: &str) -> Option<&str> {
    function
        .strip_prefix("make_")
        .filter(|name| name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase))
}

/// Whether a call has any argument other than a location, such as `loc` or `driver.location`.
fn has_value(call: &[Token<'_>]) -> bool {
    let Some(opener) = call.iter().position(|&it| it == Punct(b'(')) else { return false };
    match &call[opener + 1..] {
        [Punct(b')')] => false,
        [path @ .., Word(last), Punct(b')')] if last.contains("loc") => {
            path.iter().any(|it| matches!(it, Punct(b',' | b'(')))
        }
        _ => true,
    }
}

/// The constants that are returned anywhere, each once.
fn candidates<'c>(tokens: &[Token<'c>], variables: &BTreeSet<&str>) -> Vec<Returned<'c>> {
    let values = tokens.split(|&it| it == Word("return")).skip(1);
    let values =
        values.filter_map(|rest| returned(unparenthesized(rest.split(|&it| it == Punct(b';')).next()?)));
    let mut seen = BTreeSet::new();
    values
        .filter(|&it| !matches!(it, Returned::Name(name) if variables.contains(name)) && seen.insert(it))
        .collect()
}

fn number(word: &str) -> Option<usize> {
    let value = match word.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => u32::from_str_radix(word, if word.starts_with('0') { 8 } else { 10 }),
    };
    value.ok().map(|it| it as usize)
}
