//! Tells variables from constants, so that `return token;` does not become a variant `token`.
//!
//! The names of tokens come from a header, which is not read. So every name counts as a constant unless the scanner
//! shows that it is a variable.

use std::collections::BTreeSet;

use crate::c::Token::{Punct, Word};
use crate::c::{self, Token};
use crate::macros::Macros;
use crate::scanner::Scanner;

/// The variables of flex and bison that can hold a number.
const BUILT_IN: [&str; 6] = ["yychar", "yyleng", "yylineno", "yylval", "YY_START", "YYSTATE"];

/// The names that the C declares as integers, and those that an action changes.
pub fn variables<'c>(text: &'c [u8], scanner: &Scanner, macros: &Macros<'c>) -> BTreeSet<&'c str> {
    let mut names = BTreeSet::from(BUILT_IN);
    for code in &scanner.code {
        names.extend(declared(&c::code(text, code.clone())));
    }
    for rule in &scanner.rules {
        let tokens = macros.expand(&c::code(text, rule.action.clone()));
        names.extend(declared(&tokens).chain(changed(&tokens)));
    }
    names
}

fn declared<'c>(tokens: &[Token<'c>]) -> impl Iterator<Item = &'c str> {
    let statements = tokens.split_inclusive(|it| matches!(it, Punct(b';' | b'{' | b'}')));
    let statements = statements.filter(|it| !it.contains(&Word("const")) && !it.contains(&Word("constexpr")));
    statements.flat_map(|it| it.windows(3)).filter_map(|three| match *three {
        [Word("int" | "char" | "short" | "long" | "unsigned"), Word(name), Punct(b';' | b'=' | b',')] => {
            Some(name)
        }
        _ => None,
    })
}

/// The names that are assigned to, or whose address is passed on.
fn changed<'c>(tokens: &[Token<'c>]) -> impl Iterator<Item = &'c str> {
    (0..tokens.len()).filter_map(|at| match (&tokens[..at], &tokens[at..]) {
        // Bison can name a member after its token, as in `yylval.NUMBER = 1; return NUMBER;`.
        ([.., Punct(b'.' | b'>')], _) | (_, [_, Punct(b'='), Punct(b'='), ..]) => None,
        (_, [Word(name), Punct(b'='), ..]) | ([.., Punct(b'(' | b','), Punct(b'&')], [Word(name), ..]) => {
            Some(*name)
        }
        _ => None,
    })
}
