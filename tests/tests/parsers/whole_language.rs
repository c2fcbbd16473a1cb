//! The parts together, as a compiler and its editor use them: more than 64 kinds, strings with code in them, an
//! action, and a parser that recovers.

use lexgen_runtime::ColumnUnit::Utf16;
use lexgen_runtime::{Cursor, EditorPosition, KindSet, LineIndex, SyntaxError, TokenList};

lexgen_macro::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    enum Token<'s>;

    Abort = "abort"; Add = "add"; All = "all"; Alter = "alter"; And = "and";
    Any = "any"; As = "as"; Asc = "asc"; Begin = "begin"; Between = "between";
    By = "by"; Case = "case"; Cast = "cast"; Check = "check"; Column = "column";
    Commit = "commit"; Create = "create"; Cross = "cross"; Default = "default"; Delete = "delete";
    Desc = "desc"; Distinct = "distinct"; Drop = "drop"; Each = "each"; Else = "else";
    Escape = "escape"; Except = "except"; Exists = "exists"; For = "for"; From = "from";
    Full = "full"; Group = "group"; Having = "having"; If = "if"; In = "in";
    Index = "index"; Inner = "inner"; Insert = "insert"; Into = "into"; Is = "is";
    Join = "join"; Key = "key"; Left = "left"; Like = "like"; Limit = "limit";
    Not = "not"; Null = "null"; Of = "of"; Offset = "offset"; On = "on";
    Or = "or"; Order = "order"; Outer = "outer"; Over = "over"; Right = "right";
    Row = "row"; Select = "select"; Set = "set"; Table = "table"; Then = "then";
    Union = "union"; Update = "update"; Using = "using"; Values = "values";

    #[lexer(sets(TRIVIA))] Space = r"\s+";
    #[lexer(sets(TRIVIA))] Comment = r"(?R)--.*";
    #[lexer(sets(STATEMENT))] Let = "let";
    #[lexer(sets(STATEMENT))] Print = "print";
    Equals = "=";
    Plus = "+";
    Semicolon = ";";
    #[lexer(label = "a name")] Name(&'s str) = r"\p{L}+";
    #[lexer(label = "a number")] Byte(u8) = r"[0-9]+" => |lex| lex.slice().parse();
    #[lexer(label = "a number")] Hex = r"#[0-9a-f]+";
    #[lexer(label = "a string")] Open = "\"" -> push(Text);

    mode Text {
        Chunk(&'s str) = r#"[^"{\r\n]+"#;
        Embed = "{" -> push(Code);
        Close = "\"" -> pop;
        error("this string has no closing quote") r"\r\n?|\n" -> pop;
    }
    mode Code: Main { Resume = "}" -> pop; }
    mode Text, Code { error("the file ends in a string") end; }
}

const OPERANDS: KindSet<Kind> = Kind::set(&[Kind::Null, Kind::Name, Kind::Byte, Kind::Hex, Kind::Open]);

type Parser<'s> = Cursor<'s, Token<'s>>;
type Parsed = Result<String, SyntaxError<Kind>>;

fn statement(parser: &mut Parser<'_>) -> Parsed {
    if parser.expect_any(Kind::STATEMENT)? == Token::Let {
        parser.expect(Kind::Name)?;
        parser.expect(Kind::Equals)?;
    }
    let value = sum(parser)?;
    parser.expect(Kind::Semicolon).map(|_| value)
}

fn sum(parser: &mut Parser<'_>) -> Parsed {
    let mut tree = operand(parser)?;
    while parser.eat(Kind::Plus).is_some() {
        tree = format!("(+ {tree} {})", operand(parser)?);
    }
    Ok(tree)
}

fn operand(parser: &mut Parser<'_>) -> Parsed {
    if parser.expect_any(OPERANDS)? != Token::Open {
        return Ok(parser.slice().to_owned());
    }
    let mut parts = Vec::new();
    while parser.eat(Kind::Close).is_none() {
        if let Token::Chunk(text) = parser.expect_any(Kind::Chunk | Kind::Embed)? {
            parts.push(text.to_owned());
        } else {
            parts.push(sum(parser)?);
            parser.expect(Kind::Resume)?;
        }
    }
    Ok(format!("[{}]", parts.join("|")))
}

const TEXT: &str = "let 𝑥 = \"🦀{1 + \"é\"}\"; -- 🦀\r\nprint \"🦀\" + ;\r\nprint \"𝑥\r\nprint 𝑥 + 256 #g 🦀🦀;\r\nprint \"{";

#[test]
fn a_parser_recovers_and_places_its_errors() {
    assert!(Kind::Null.index() < 64 && Kind::Let.index() >= 64);
    let (mut parser, lines) = (Token::lexer(TEXT).cursor(Kind::TRIVIA), LineIndex::new(TEXT));
    let at = |offset| lines.editor_position(offset, Utf16).map(|it| (it.line, it.character)).unwrap();
    let mut results = Vec::new();
    while !parser.at_end() {
        results.push(statement(&mut parser).unwrap_or_else(|error| {
            parser.skip_to(Kind::STATEMENT);
            format!("{:?} {error}", at(error.span().start))
        }));
    }
    let expected = [
        "[🦀|(+ 1 [é])]",
        "(1, 13) expected `null`, a name, a number or a string, found `;`",
        "(3, 0) expected Chunk, `{` or `\"`, found `print`",
        "(+ 𝑥 g)",
        "(4, 8) expected `null`, a name, a number or a string, found the end of input",
    ];
    assert_eq!(results, expected);

    let errors = parser.into_errors().into_iter().map(|it| {
        let message = match Token::lexer(TEXT).explain(&it.error) {
            Some(mismatch) => mismatch.to_string(),
            None => it.error.message().map_or_else(|| it.error.kind().to_string(), str::to_owned),
        };
        format!("{:?} {message}", at(it.span.start)..at(it.span.end))
    });
    let expected = [
        "(2, 9)..(3, 0) this string has no closing quote",
        "(3, 11)..(3, 14) an action rejected the text",
        "(3, 15)..(3, 16) in a number that starts at 4:15: expected `0` to `9` or `a` to `f`, found `g`",
        "(3, 18)..(3, 22) no token starts with `🦀` at 4:18",
        "(4, 8)..(4, 8) the file ends in a string",
    ];
    assert_eq!(Vec::from_iter(errors), expected);
}

#[test]
fn typing_the_text_in_gives_its_tokens_and_errors_at_each_step() {
    let (mut text, mut lines) = (String::new(), LineIndex::new("").into_owned());
    let mut tokens = TokenList::new(Token::lexer(&text));
    // The last line comes first, so that each keystroke moves all that was typed before.
    for line in TEXT.split_inclusive('\n').rev() {
        let mut position = EditorPosition::default();
        for key in line.chars().filter(|&key| key != '\n') {
            let at = lines.offset(position, Utf16);
            // An editor sends CR and LF together.
            let typed = if key == '\r' { "\r\n".to_owned() } else { key.to_string() };
            text.insert_str(at, &typed);
            lines.edit(at..at, &typed).unwrap();
            tokens.edit(at..at, Token::lexer(&text)).unwrap();
            position.character += key.len_utf16() as u32;

            let listed = tokens.iter().enumerate().map(|(index, item)| {
                let error = || format!("{:?}", tokens.error(index, Token::lexer(&text)).unwrap());
                (item.kind_as::<Kind>().ok_or_else(error), item.span)
            });
            let lexed = Token::lexer(&text).spanned();
            let lexed =
                lexed.map(|(item, span)| (item.as_ref().map(Kind::of).map_err(|it| format!("{it:?}")), span));
            assert_eq!(Vec::from_iter(listed), Vec::from_iter(lexed));
        }
    }
    assert_eq!((text.as_str(), lines.line_count()), (TEXT, 5));
}
