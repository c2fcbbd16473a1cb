use logos::{Filter, Logos};

#[test]
fn source_is_read_and_not_used() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = [u8])]
    enum Token {
        #[token("a")]
        A,
    }
    assert_eq!(Token::lexer("a").next(), Some(Ok(Token::A)));
}

/// From 0.14 on a whole token could stand in these, which makes them ambiguous.
#[test]
fn the_payload_of_a_unit_variant_is_inferred() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = u16)]
    enum Token {
        #[token("a", |_| Err(7_u8))]
        #[token(" ", |_| Filter::Skip)]
        A,
    }
    assert_eq!(Vec::from_iter(Token::lexer(" a?")), [Err(7), Err(0)]);
}
