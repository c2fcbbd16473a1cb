//! A lexer in a crate without `std`.

#![no_std]

lexgen_macro::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    pub enum Token<'s>;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    Word(&'s str) = r"\p{L}+\b";
    Int(u32) = r"[0-9]+" not_followed_by r"\.[0-9]" => |lex| lex.slice().parse();
    Float = r"[0-9]+\.[0-9]+";
    Dot = ".";
    Pair((&'s str, Option<&'s str>)) = r"<(?<key>\w+)(=(?<value>\w+))?>" => |_, key, value| (key, value);
    Open = "(" -> push(Main);
    Close = ")" -> pop;
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use lexgen_runtime::internal::Engine;

    use super::Token::{self, Close, Dot, Float, Int, Open, Pair, Word};

    #[test]
    fn every_engine_gives_the_right_tokens() {
        let text = "größe (1.5 /* a comment that is longer than a chunk */ 2.x)\n".repeat(400);
        let expected = [Word("größe"), Open, Float, Int(2), Dot, Word("x"), Close].map(Ok).repeat(400);
        for engine in Engine::available() {
            assert_eq!(Vec::from_iter(Token::lexer(&text).with_engine(engine)), expected, "{engine:?}");
        }
    }

    /// Each `/*` is scanned to the end of the text in vain.
    #[test]
    #[cfg(feature = "alloc")]
    fn an_allocator_is_enough_for_linear_time() {
        let [short, long] = [1_000, 10_000].map(|count| {
            let text = "/* ".repeat(count);
            let (mut lexer, before) = (Token::lexer(&text), lexgen_runtime::internal::walked_bytes());
            assert_eq!(lexer.by_ref().filter(Result::is_err).count(), 2 * count);
            lexer.steps() + lexgen_runtime::internal::walked_bytes() - before
        });
        assert!(short >= 3_000 && long < 15 * short, "{short} steps, then {long}");
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn an_allocator_is_enough_for_a_cursor() {
        use super::Kind;
        let mut cursor = Token::lexer("a . 7").cursor(lexgen_runtime::KindSet::<Kind>::EMPTY.with(Kind::Dot));
        assert!(cursor.eat(Kind::Word).is_some() && cursor.eat(Kind::Word).is_none());
        assert!(cursor.expect(Kind::Int).is_ok());
    }

    #[test]
    fn groups_are_found() {
        let expected = [Pair(("größe", Some("12"))), Pair(("a", None))].map(Ok);
        assert_eq!(Vec::from_iter(Token::lexer("<größe=12><a>")), expected);
    }

    #[test]
    #[cfg(feature = "no-alloc")]
    fn modes_nest_64_deep_without_an_allocator() {
        let text = "(".repeat(65);
        let error = Token::lexer(&text).find_map(Result::err).unwrap();
        assert_eq!((error.kind(), error.span()), (lexgen_runtime::ErrorKind::TooDeep, 64..65));
    }
}
