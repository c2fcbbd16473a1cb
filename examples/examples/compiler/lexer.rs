//! The tokens. Modes follow comments in comments, and code in strings in code.

use crate::error::Error;

lexgen_macro::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind, error = Error)]
    pub enum Token<'s>;

    skip r"\s+" | r"//.*";
    more "/*" -> push(Comment);

    #[lexer(sets(STATEMENT))] Let = "let";
    #[lexer(sets(STATEMENT))] Print = "print";
    #[lexer(sets(STATEMENT))] If = "if";
    Else = "else";
    #[lexer(sets(STATEMENT))] While = "while";
    #[lexer(sets(OPERAND))] Bool(bool) = "true" | "false" => |lex| lex.slice() == "true";
    #[lexer(sets(STATEMENT, OPERAND), label = "a name")] Name(&'s str) = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[lexer(sets(OPERAND))] Int(i64) = r"[0-9]+" => |lex| {
        lex.slice().parse().map_err(|_| Error::new("this number does not fit 64 bits", lex.span()))
    };

    Plus = "+";
    #[lexer(sets(OPERAND))] Minus = "-";
    Star = "*";
    Slash = "/";
    Less = "<";
    Greater = ">";
    Equal = "==";
    Assign = "=";
    Semicolon = ";";
    #[lexer(sets(OPERAND))] OpenParen = "(";
    CloseParen = ")";
    OpenBrace = "{";
    CloseBrace = "}";
    #[lexer(sets(OPERAND))] Quote = "\"" -> push(Text);
    #[lexer(label = "the end of the file")] End = end;

    mode Text {
        Chunk(&'s str) = r#"[^"$\\]+"# | "$";
        Escape(char) = r#"\\[n\\"$]"# => |lex| if lex.slice() == r"\n" { Some('\n') } else { lex.slice().chars().nth(1) };
        error(r#"unknown escape; there are `\n`, `\\`, `\"` and `\$`"#) r"\\(?s:.)";
        Interpolate = "${" -> push(Embedded);
        Quote = "\"" -> pop;
    }

    // An expression has no braces, so the first `}` ends it.
    mode Embedded: Main {
        CloseBrace = "}" -> pop;
    }

    mode Text, Embedded {
        error("the file ends inside a string") end;
    }

    mode InnerComment {
        more "/*" -> push(InnerComment);
        more "*/" -> pop;
        more r"[^*/]+|[*/]";
    }

    mode Comment: InnerComment {
        skip "*/" -> pop;
    }

    mode Comment, InnerComment {
        error("this comment is never closed") end;
    }
}
