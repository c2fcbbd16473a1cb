//! Edits of single bytes under `bytes`, where a Unicode assertion reads the whole character on either side.

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_macro::lexer;
use lexgen_runtime::TokenList;
use lexgen_tests::seeds;

/// Pairs of a word character and another that differ in their last byte, and then some ASCII.
const PIECES: [&str; 10] = ["é", "×", "ℂ", "℃", "𝛂", "𝛁", "a", "a", "a", "-"];

/// Edits a random text again and again. `lex` makes a list of a text, and `edit` brings one up to date.
fn check_edits(
    seed: u64,
    what: &str,
    lex: impl Fn(&[u8]) -> TokenList,
    edit: impl Fn(&mut TokenList, std::ops::Range<usize>, &[u8]),
) {
    let mut rng = Rng::with_seed(seed);
    let mut text =
        String::from_iter((0..rng.usize(2..7)).map(|_| PIECES[rng.usize(..PIECES.len())])).into_bytes();
    let mut list = lex(&text);
    for _ in 0..12 {
        let (old, at) = (text.clone(), rng.usize(..=text.len()));
        let replaced = at..text.len().min(at + usize::from(rng.u8(..6) > 0));
        let last_byte = PIECES[rng.usize(..6)].bytes().next_back();
        text.splice(replaced.clone(), last_byte.filter(|_| rng.u8(..6) > 0));
        // The way back mends a character as often as the way there breaks one.
        let way_back = at..replaced.end + text.len() - old.len();
        for (range, new) in [(replaced.clone(), &text), (way_back, &old)] {
            edit(&mut list, range.clone(), new);
            let shown = [&old, &text].map(|it| it.escape_ascii().to_string());
            assert!(list.iter().eq(lex(new).iter()), "{what}: {range:?} between {shown:?} gave {list:?}");
        }
        if rng.u8(..4) == 0 {
            edit(&mut list, replaced, &text);
        } else {
            text = old;
        }
    }
}

#[test]
fn assertions_in_rules_and_contexts() {
    for look in [r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}"] {
        let patterns = [
            format!(r#"r"[a-]{look}""#),
            format!(r#"r"{look}[a-]""#),
            format!(r#"r"[a-]{look}(?-u:[^a])""#),
            format!(r#"r"[a-]" followed_by r"[a-]*{look}""#),
        ];
        for pattern in patterns {
            let spec = format!(r#"#[lexer(bytes)] enum Token; Hit = {pattern}; Byte = br"(?s).";"#);
            let grammar = Grammar::from_text(&spec).unwrap();
            for lexicon in
                [Lexicon::for_bytes(&grammar), Lexicon::lazy_for_bytes(&grammar)].map(Result::unwrap)
            {
                for seed in seeds(12) {
                    check_edits(
                        seed,
                        &spec,
                        |text| TokenList::new(lexicon.lexer(text)),
                        |list, range, text| _ = list.edit(range, lexicon.lexer(text)).unwrap(),
                    );
                }
            }
        }
    }
}

/// The rules match whatever the assertion says. Only the groups depend on it, and the actions on them.
#[test]
fn assertions_in_groups() {
    lexer! {
        #[lexer(bytes)]
        enum Token;
        Last = r"(?<last>a\b)|a" => |_, last| last.is_some();
        First = r"(?<first>\b-)|-" => |_, first| first.is_some();
        Byte = br"(?s).";
    }
    for seed in seeds(60) {
        check_edits(
            seed,
            "groups",
            |text| TokenList::new(Token::lexer(text)),
            |list, range, text| _ = list.edit(range, Token::lexer(text)).unwrap(),
        );
    }
}
