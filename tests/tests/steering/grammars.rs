//! Generated lexers with and without modes, actions and tokens that own memory: each takes other fast paths.

use fastrand::Rng;
use lexgen_runtime::{Flow, Lexer, Vocabulary};

use crate::calls::{self, Memory, Verdict};
use crate::rules::Rules;
use crate::subject::Subject;

macro_rules! grammar {
    ($module:ident { $($rules:tt)* }) => {
        pub mod $module {
            use super::*;

            lexgen_macro::lexer! {
                #[derive(Clone, Debug, PartialEq)]
                #[lexer(state = Memory)]
                pub enum Token<'s>;
                Extra;
                $($rules)*
            }

            impl<'s> Subject<'s> for Token<'s> {
                fn payload(&self) -> String {
                    format!("{self:?}").split_once('(').map_or("", |(_, rest)| &rest[..rest.len() - 1]).into()
                }
            }

            pub fn rules() -> Rules {
                Rules::parse(stringify!($($rules)*), Token::NAMES)
            }
        }
    };
}

fn act<'s, T: Subject<'s>, P>(lex: &mut Lexer<'s, T>, payload: fn(u64) -> P) -> Option<Flow<T, P>> {
    Some(match calls::act(lex) {
        Verdict::Value(value) => Flow::Value(payload(value)),
        Verdict::Extra => Flow::Token(T::extra()),
        Verdict::Skip => Flow::Skip,
        Verdict::More => Flow::More,
        Verdict::Reject => return None,
    })
}

fn value<'s, T: Subject<'s>>(lex: &mut Lexer<'s, T>) -> Option<Flow<T, u64>> {
    act(lex, |value| value)
}

fn unit<'s, T: Subject<'s>>(lex: &mut Lexer<'s, T>) -> Option<Flow<T>> {
    act(lex, drop)
}

grammar!(plain {
    skip r"\s+";
    If = r"if";
    Borrowed(&'s str) = r"\pL+";
    Number = r"[0-9]+(\.[0-9]+)?";
    Dash = r"-";
    Arrow = r"-+[>]";
    Hash = r"(?m)^#";
    Sign = r"[().,<>']";
});

grammar!(modal {
    skip r"\s+";
    If = r"if";
    Borrowed(&'s str) = r"\pL+";
    Owned(String) = r"[0-9]+(\.[0-9]+)?";
    Sign = r"[-.,>]";
    more r"#";
    Open = r"\(" -> push(Main);
    Close = r"\)" -> pop;
    Quote = r"'" -> switch(M1);
    more r"<" -> push(M2);
    Eof = end;

    mode M1: Main {
        Owned(String) = r"[a-z]+\x20?";
        Quote = r"'" -> switch(Main);
    }
    mode M2 {
        more r"[a-z]+";
        skip r",";
        Borrowed(&'s str) = r"[^a-z,]" -> pop;
        Cut = end -> pop;
    }
});

grammar!(acting {
    skip r"\x20+";
    skip r"\n" => unit;
    If = r"if";
    Borrowed(&'s str) = r"\pL+";
    Acted(u64) = r"[0-9]+(\.[0-9]+)?" => value;
    Dash = r"-";
    Arrow = r"-+[>]" => unit;
    Sign = r"[().,>']";
    more r"#";
    more r"<" => unit;
});

grammar!(acting_in_modes {
    skip r"\x20+";
    skip r"\n" => unit;
    Borrowed(&'s str) = r"\pL+";
    Acted(u64) = r"[0-9]+" => value;
    Owned(String) = r"[-.,>]";
    more r"#";
    Open = r"\(" -> push(Main);
    Close = r"\)" -> pop => unit;
    Quote = r"'" -> switch(M1) => unit;
    more r"<" -> push(M2);
    Eof = end => unit;

    mode M1: Main {
        Acted(u64) = r"[a-z]+\x20" => value;
        Quote = r"'" -> switch(Main);
    }
    mode M2 {
        more r"[a-z]+";
        Acted(u64) = r"[^a-z]" -> pop => value;
        Cut = end -> pop => unit;
    }
});

/// Words and signs for these grammars. A text has few kinds of the rare ones, so that the lanes pay in most.
pub fn text(rng: &mut Rng, pieces: usize) -> String {
    let dashes = "-".repeat(150);
    let common = ["a ", "if ", "abc ", "ab", " ", ",", "12 ", "3.4", "."];
    let rare = ["\n", "é", "-", "->", "(", ")", "'", "<", "#", "?", "€", "((((((", &dashes];
    let rare = Vec::from_iter(rare.into_iter().filter(|it| rng.usize(..2 + it.len() / 20) == 0));
    let (mark, rarity) = (if rng.u8(..8) == 0 { "\u{FEFF}" } else { "" }, [2, 4, 40][rng.usize(..3)]);
    let piece = |_| match rng.choice(&rare) {
        Some(piece) if rng.usize(..rarity + piece.len() / 20) == 0 => piece,
        _ => common[rng.usize(..common.len())],
    };
    std::iter::once(mark).chain((0..pieces).map(piece)).collect()
}
