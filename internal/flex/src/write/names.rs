//! Gives the names of the scanner's definitions, start conditions and tokens a form that Rust and lexgen accept.

use std::collections::{BTreeMap, HashSet};

use crate::action::{Action, Returned};
use crate::scanner::{ConditionId, Scanner};

/// The keywords of Rust, and the words that start an item of a grammar. They are written with `r#`.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield skip more mode include error";

/// These cannot be written with `r#`, or are functions of the token type.
const UNUSABLE: [&str; 7] = ["_", "self", "Self", "super", "crate", "lexer", "lexer_with_state"];

const PUNCTUATION: &str = "! Bang \" Quote # Hash $ Dollar % Percent & Ampersand ' Apostrophe ( LeftParen \
    ) RightParen * Star + Plus , Comma - Minus . Dot / Slash : Colon ; Semicolon < Less = Equals > Greater \
    ? Question @ At [ LeftBracket \\ Backslash ] RightBracket ^ Caret _ Underscore ` Backtick { LeftBrace | Bar \
    } RightBrace ~ Tilde \n Newline \t Tab";

pub struct Names<'c> {
    pub definitions: Vec<String>,
    modes: Vec<String>,
    tokens: BTreeMap<Returned<'c>, String>,
    /// The variant of the rules whose token is not certain.
    pub undecided: String,
}

/// The names that are taken.
struct Namespace(HashSet<String>);

impl Namespace {
    fn new() -> Self {
        Self(UNUSABLE.map(str::to_owned).into())
    }

    fn plain(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace('-', "_");
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    fn variant(&mut self, wanted: &str) -> String {
        let name = self.plain(wanted);
        if KEYWORDS.split(' ').any(|it| it == name) { format!("r#{name}") } else { name }
    }
}

impl<'c> Names<'c> {
    pub fn new(scanner: &Scanner, actions: &[Action<'c>]) -> Self {
        let [mut definitions, mut modes, mut variants] = [(); 3].map(|()| Namespace::new());
        let returned = actions.iter().flat_map(|it| &it.candidates);
        let mut tokens: BTreeMap<_, _> = returned.map(|&it| (it, String::new())).collect();
        // The scanner's own names come first in this order, so they stay as they are.
        for (token, name) in &mut tokens {
            *name = variants.variant(&match *token {
                Returned::Name(name) => name.to_owned(),
                Returned::Number(number) => format!("Token{number}"),
                Returned::Character(byte) => character_name(byte),
            });
        }
        let conditions =
            ["Main"].into_iter().chain(scanner.conditions[1..].iter().map(|it| it.name.as_str()));
        Self {
            definitions: scanner.definitions.iter().map(|it| definitions.plain(&it.name)).collect(),
            modes: conditions.map(|name| modes.variant(name)).collect(),
            tokens,
            undecided: variants.variant("Todo"),
        }
    }

    pub fn mode(&self, condition: ConditionId) -> &str {
        &self.modes[condition.0]
    }

    pub fn token(&self, token: Returned<'c>) -> &str {
        &self.tokens[&token]
    }

    /// Whether rustc or clippy would object to the case of a variant or a mode.
    pub fn has_c_style(&self) -> bool {
        let is_camel_case = |name: &String| {
            name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase) && !name.contains('_')
        };
        !self.modes.iter().chain(self.tokens.values()).chain([&self.undecided]).all(is_camel_case)
    }
}

fn character_name(byte: u8) -> String {
    let words: Vec<_> = PUNCTUATION.split(' ').collect();
    match words.chunks(2).find(|pair| pair[0].as_bytes() == [byte]) {
        Some(pair) => pair[1].to_owned(),
        None if byte.is_ascii_alphanumeric() => format!("Char{}", char::from(byte)),
        None => format!("Byte{byte}"),
    }
}
