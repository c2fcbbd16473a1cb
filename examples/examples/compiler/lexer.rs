//! The tokens. Modes follow comments in comments, and code in strings in code.

use lexgen_runtime::Lexer;

use crate::error::Error;

lexgen_macro::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(error = Error)]
    pub enum Token<'s>;

    skip r"\s+";
    skip r"//.*";
    more "/*" -> push(Comment);

    Let = "let";
    Print = "print";
    If = "if";
    Else = "else";
    While = "while";
    Bool(bool) = "true" | "false" => |lex| lex.slice() == "true";
    Name(&'s str) = r"[_\p{XID_Start}]\p{XID_Continue}*";
    Int(i64) = r"[0-9]+" => integer;

    Plus = "+";
    Minus = "-";
    Star = "*";
    Slash = "/";
    Less = "<";
    Greater = ">";
    Equal = "==";
    Assign = "=";
    Semicolon = ";";
    OpenParen = "(";
    CloseParen = ")";
    OpenBrace = "{";
    CloseBrace = "}";
    Quote = "\"" -> push(Text);
    End = end;

    mode Text {
        Chunk(&'s str) = r#"[^"$\\]+"# | "$";
        Escape(char) = r"\\(?s:.)" => escape;
        Interpolate = "${" -> push(Embedded);
        Quote = "\"" -> pop;
    }

    // An expression has no braces, so the first `}` ends it.
    mode Embedded: Main {
        CloseBrace = "}" -> pop;
    }

    mode InnerComment {
        more "/*" -> push(InnerComment);
        more "*/" -> pop;
        more r"[^*/]+|[*/]";
        skip end => unclosed_comment;
    }

    mode Comment: InnerComment {
        skip "*/" -> pop;
        skip end => unclosed_comment;
    }
}

fn integer<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Result<i64, Error> {
    lex.slice().parse().map_err(|_| Error::new("this number does not fit 64 bits", lex.span()))
}

fn escape<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Result<char, Error> {
    match lex.slice().chars().nth(1) {
        Some('n') => Ok('\n'),
        Some(itself @ ('\\' | '"' | '$')) => Ok(itself),
        _ => Err(Error::new(r#"unknown escape; there are `\n`, `\\`, `\"` and `\$`"#, lex.span())),
    }
}

/// `more` has kept the whole comment, so the span starts at its outermost opener.
fn unclosed_comment<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Result<(), Error> {
    let start = lex.span().start;
    Err(Error::new("this comment is never closed", start..start + "/*".len()))
}
