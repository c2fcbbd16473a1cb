//! The token of `rust_complete` for each kind of `rustc_lexer`. The benchmark uses this file too.

use lexgen_examples::rust_complete::Token;
use ra_ap_rustc_lexer::{DocStyle, LiteralKind, TokenKind};

/// Our token for a kind that `tokenize` gives under `FrontmatterAllowed::No`.
#[inline]
pub fn token_for(kind: TokenKind) -> Token {
    macro_rules! or_same_name {
        ({ $($arms:tt)* } $($name:ident)*) => {
            match kind { $($arms)* $(TokenKind::$name => Token::$name,)* }
        };
    }
    or_same_name!({
            TokenKind::LineComment { doc_style: None } => Token::LineComment,
            TokenKind::LineComment { doc_style: Some(DocStyle::Outer) } => Token::OuterLineDoc,
            TokenKind::LineComment { doc_style: Some(DocStyle::Inner) } => Token::InnerLineDoc,
            TokenKind::BlockComment { terminated: false, .. } => Token::UnterminatedComment,
            TokenKind::BlockComment { doc_style: None, .. } => Token::BlockComment,
            TokenKind::BlockComment { doc_style: Some(DocStyle::Outer), .. } => Token::OuterBlockDoc,
            TokenKind::BlockComment { doc_style: Some(DocStyle::Inner), .. } => Token::InnerBlockDoc,
            TokenKind::Literal { kind, .. } => literal(kind),
            TokenKind::Lifetime { .. } => Token::Lifetime,
            TokenKind::Frontmatter { .. } | TokenKind::Eof => unreachable!("`tokenize` gave {kind:?}"),
        }
        Whitespace Ident InvalidIdent RawIdent ForcedKeywordIdent UnknownPrefix UnknownPrefixLifetime
        RawLifetime GuardedStrPrefix Semi Comma Dot OpenParen CloseParen OpenBrace CloseBrace OpenBracket
        CloseBracket At Pound Tilde Question Colon Dollar Eq Bang Lt Gt Minus And Or Plus Star Slash Caret
        Percent Unknown
    )
}

#[inline]
fn literal(kind: LiteralKind) -> Token {
    use LiteralKind::{Byte, ByteStr, CStr, Char, Float, Int, RawByteStr, RawCStr, RawStr, Str};
    let (token, is_whole) = match kind {
        Int { .. } => (Token::Int, true),
        Float { .. } => (Token::Float, true),
        Char { terminated } => (Token::Char, terminated),
        Byte { terminated } => (Token::Byte, terminated),
        Str { terminated } | ByteStr { terminated } | CStr { terminated } => (Token::Str, terminated),
        RawStr { n_hashes } | RawByteStr { n_hashes } | RawCStr { n_hashes } => {
            (Token::RawStr, n_hashes.is_some())
        }
    };
    if is_whole { token } else { Token::BadLiteral }
}
