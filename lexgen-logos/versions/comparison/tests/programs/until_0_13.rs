use logos::{Lexer, Logos, Source};

#[test]
fn a_class_counts_one() {
    tokens! {
        enum Token {
            #[regex("[0-9]+", priority = 3)]
            Decimal,
            #[regex("[0-9a-f][0-9a-f]")]
            HexByte,
        }
    }
    assert_eq!(Token::all("4f"), [(Some(Token::HexByte), 2)]);
    assert_eq!(Token::all("42"), [(Some(Token::Decimal), 2)]);
}

#[test]
fn a_class_is_what_is_written_as_one() {
    tokens! {
        enum Token {
            #[regex("[xz]?[x]")]
            OneInBrackets,
            #[regex("x|y")]
            Choice,
            #[token("if", ignore(case))]
            Folded,
            #[token("do", ignore(ascii_case))]
            FoldedAscii,
            #[regex("[d-o][d-o]", priority = 3)]
            Pair,
        }
    }
    assert_eq!(
        Token::all("xifdo"),
        [(Some(Token::Choice), 1), (Some(Token::Pair), 2), (Some(Token::FoldedAscii), 2)]
    );
}

#[test]
fn a_lone_dot_does_not_tie_with_letters_beyond_ascii() {
    tokens! {
        enum Token {
            #[regex(".")]
            Other,
            #[regex("[а-я]+")]
            Word,
        }
    }
    assert_eq!(Token::all("я?да"), [(Some(Token::Word), 2), (Some(Token::Other), 1), (Some(Token::Word), 4)]);
    // Logos splits any other character, and the stand-in does not.
    let mut lex = Token::lexer("é");
    lex.next();
    assert_eq!(lex.span(), if cfg!(feature = "peer") { 0..1 } else { 0..2 });
}

#[test]
fn a_lone_class_matches_a_byte_that_is_not_utf8() {
    tokens! {
        enum Token {
            #[token(b"\0")]
            Zero,
            #[regex("'[^']'")]
            Quoted,
        }
    }
    assert_eq!(Token::all(b"'\xE9'"), [(Some(Token::Quoted), 3)]);
}

#[test]
fn a_slice_is_used_behind_a_reference() {
    fn first<'s, T: Logos<'s>>(mut lex: Lexer<'s, T>) -> &'s <T::Source as Source>::Slice {
        lex.next();
        lex.slice()
    }
    tokens! {
        enum Token {
            #[regex("[a-z]+")]
            Word,
        }
    }
    assert_eq!(first(Token::lexer("abc def")), "abc");
    assert_eq!((Source::slice("aé", 1..3), Source::slice("aé", 1..2)), (Some("é"), None));
    // SAFETY: the text has two bytes from there.
    assert_eq!(unsafe { "aé".read_unchecked::<&[u8; 2]>(1) }, b"\xC3\xA9");
}
