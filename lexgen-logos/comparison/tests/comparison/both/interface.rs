use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};

use lexer::{Lexer, Logos, Source, Span, SpannedIter};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(crate = lexer, extras = u8)]
#[logos(skip " +")]
enum Outer<'a> {
    #[regex(r"\p{L}+")]
    Word(&'a str),
    #[token("\"", |lex| lex.extras += 1)]
    Quote,
    #[token("...")]
    Dots,
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(crate = lexer, extras = u32)]
enum Inner {
    #[regex("[^\"]+")]
    Text,
    #[token("\"")]
    Quote,
}

fn items<'s, Token: Logos<'s>>(lex: Lexer<'s, Token>) -> Vec<(Option<Token>, Span)> {
    lex.spanned().map(|(item, span)| (item.ok(), span)).collect()
}

#[test]
fn the_lexer_knows_its_place() {
    let mut lex = Outer::lexer("año b ");
    assert_eq!((lex.span(), lex.slice(), lex.remainder()), (0..0, "", "año b "));
    assert_eq!(lex.next(), Some(Ok(Outer::Word("año"))));
    assert_eq!((lex.span(), lex.slice(), lex.remainder(), lex.source()), (0..4, "año", " b ", "año b "));
    lex.bump(2);
    assert_eq!(lex.slice(), "año b");
    assert_eq!((lex.next(), lex.span()), (None, 7..7));
    assert_eq!(format!("{lex:?}"), "Lexer { source: \"año b \", extras: 0, .. }");
}

#[test]
fn a_bad_bump_panics() {
    for n in [1, 3] {
        let panic = catch_unwind(|| Outer::lexer("é").bump(n)).unwrap_err();
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        assert!(message.unwrap().starts_with("Invalid Lexer bump"));
    }
}

#[test]
fn an_error_covers_what_could_have_become_a_token() {
    assert_eq!(items(Outer::lexer(" ..a.")), [(None, 1..3), (Some(Outer::Word("a")), 3..4), (None, 4..5)]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer)]
    enum Token {
        #[token("abé")]
        Only,
    }
    // The first byte of `è` is also that of `é`.
    assert_eq!(items(Token::lexer("abè")), [(None, 0..4)]);
    assert_eq!(items(Token::lexer("abя")), [(None, 0..2), (None, 2..4)]);
}

#[test]
fn a_byte_order_mark_is_ordinary_input() {
    assert_eq!(items(Outer::lexer("\u{FEFF}a")), [(None, 0..3), (Some(Outer::Word("a")), 3..4)]);
}

#[test]
fn morphing_keeps_the_span() {
    let mut outer = Outer::lexer_with_extras("\"a b\" c", 4);
    outer.next();
    assert_eq!(outer.clone().morph_with_extras::<Inner>(9).extras, 9);
    assert_eq!(outer.clone().morph_default_extras::<Inner>().extras, 0);
    let mut inner = outer.morph::<Inner>();
    assert_eq!((inner.span(), inner.extras), (0..1, 5));
    assert_eq!([inner.next(), inner.next()], [Some(Ok(Inner::Text)), Some(Ok(Inner::Quote))]);
    let mut outer = inner.morph_map_extras::<Outer<'_>, _>(|extras| 2 * extras as u8);
    assert_eq!((outer.next(), outer.extras), (Some(Ok(Outer::Word("c"))), 10));
}

/// By then the engine has worked ahead with the other enum's tables.
#[test]
fn morphing_and_cloning_work_deep_in_a_long_input() {
    let text = format!("{}\"a b\" ", "one two ".repeat(3_000)).repeat(4);
    let (mut outer, mut words) = (Outer::lexer(&text), 0);
    while let Some(item) = outer.next() {
        if item == Ok(Outer::Quote) {
            let mut inner: Lexer<'_, Inner> = outer.clone().morph();
            assert_eq!((inner.next(), inner.slice()), (Some(Ok(Inner::Text)), "a b"));
            inner = outer.morph();
            assert_eq!(inner.nth(1), Some(Ok(Inner::Quote)));
            outer = inner.morph_default_extras();
        } else {
            assert_eq!(item, Ok(Outer::Word(["one", "two"][words % 2])));
            words += 1;
        }
    }
    assert_eq!(words, 24_000);
}

#[test]
fn a_partial_lexer_waits_for_what_could_change_its_item() {
    let mut lex = Lexer::<Outer<'_>>::partial_with_extras("a ... bc", 3);
    assert_eq!(lex.by_ref().collect::<Vec<_>>(), [Ok(Outer::Word("a")), Ok(Outer::Dots)]);
    assert_eq!((lex.span(), lex.remainder(), lex.extras), (6..6, "bc", 3));
    assert_eq!(lex.morph::<Inner>().next(), None);
    assert_eq!(items(Lexer::new_partial("...")), [(Some(Outer::Dots), 0..3)]);
}

#[test]
fn the_spanned_iterator_is_still_a_lexer() {
    let mut spanned: SpannedIter<'_, Outer<'_>> = Lexer::with_extras("a b c", 1).spanned();
    spanned.next();
    spanned.bump(2);
    spanned.extras += 1;
    assert_eq!((spanned.slice(), spanned.extras), ("a b", 2));
    assert_eq!(spanned.clone().next(), Some((Ok(Outer::Word("c")), 4..5)));
}

#[test]
fn a_lexer_crosses_threads_and_may_outlive_its_input() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    let text = String::from("a");
    let lex = Outer::lexer(&text);
    check(&lex);
    drop(text);
}

#[test]
fn bytes_need_not_be_text() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexer, utf8 = false)]
    enum Token<'a> {
        #[token(b"\xFF\0")]
        Mark,
        #[regex(b"[\x80-\x8F]+")]
        High(&'a [u8]),
        #[token("é", ignore(case))]
        Letter,
    }
    let expected = [(Some(Token::Mark), 0..2), (Some(Token::High(b"\x80\x81")), 2..4), (Some(Token::Letter), 4..6)];
    assert_eq!(items(Token::lexer(b"\xFF\0\x80\x81\xC3\x89")), expected);
}

#[test]
fn a_source_can_be_read_and_cut() {
    let text = String::from("aé");
    assert_eq!((text.read::<u8>(0), text.read::<&[u8; 2]>(1)), (Some(b'a'), Some(b"\xC3\xA9")));
    assert_eq!(text.read::<&[u8; 3]>(1), None);
    assert_eq!((Source::slice(&text, 1..3), Source::slice(&text, 1..2)), (Some("é"), None));
    assert_eq!((text.find_boundary(2), text.is_boundary(2), text.is_boundary(4)), (3, false, false));
    assert_eq!((text.as_bytes().find_boundary(2), Source::len(text.as_bytes())), (2, 3));
}

#[test]
fn an_enum_may_come_from_a_macro() {
    macro_rules! tokens {
        ($visibility:vis $name:ident, $extras:ty, $(#[$attribute:meta] $plain:ident),*; $text:literal, $callback:path) => {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = lexer, extras = $extras)]
            #[repr(u8)]
            $visibility enum $name {
                $(#[$attribute] $plain = 1 << 2,)*
                #[cfg(any())]
                #[token("a")]
                Absent,
                #[token($text, $callback)]
                r#Last = size_of::<Result<u8, u8>>() as u8,
            }
        };
    }
    fn count(lex: &mut Lexer<'_, Token>) {
        lex.extras.0 += 1;
    }
    tokens!(pub(crate) Token, (u8, u8), #[token("a")] First; "z", count);
    let mut lex = Token::lexer("az");
    assert_eq!((lex.next(), lex.next(), lex.extras), (Some(Ok(Token::First)), Some(Ok(Token::Last)), (1, 0)));
}
