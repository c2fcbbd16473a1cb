/// The modes `Main`, `Subst` and `Nested`, which differ only in what a brace does.
#[derive(Logos, Clone, Copy, Hash)]
SUBPATTERNS javascript
#[logos(skip r"[\t\v\f\u{FEFF}\p{Zs}\n\r\u{2028}\u{2029}]+")]
#[logos(skip r"//[^\n\r\u{2028}\u{2029}]*", skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    LITERALS javascript KwAwait KwSet
    #[regex(r"(?&id_start)(?&id_part)*")]
    Name,
    #[regex(r"#(?&id_start)(?&id_part)*")]
    PrivateName,
    #[regex(r"(?&decimal)|(?&radix)|0[0-7]+")]
    Number,
    #[regex(r"((?&int)|(?&radix))n")]
    BigInt,
    #[regex(r#""([^"\\\n\r]|\\(\r\n|(?s:.)))*"|'([^'\\\n\r]|\\(\r\n|(?s:.)))*'"#)]
    Str,
    #[regex(r"`(?&tpl)\$*`")]
    Template,
    #[regex(r"`(?&tpl)\$+\{")]
    TemplateHead,
    QuestionDot,
    LITERALS javascript LBrace Question2
    #[token("?", question)]
    Question,
    LITERALS javascript Colon SlashEq
    TemplateMiddle,
    TemplateTail,
    Regex,
}

fn question(lex: &mut logos::Lexer<Token>) -> Token {
    match lex.remainder().as_bytes() {
        [b'.', b'0'..=b'9', ..] => Token::Question,
        [b'.', ..] => {
            lex.bump(1);
            Token::QuestionDot
        }
        _ => Token::Question,
    }
}

// logos cannot give text back, so these two match what follows the `}` or the `/`.

#[derive(Logos)]
SUBPATTERNS javascript
enum RestOfTemplate {
    #[regex(r"(?&tpl)\$+\{")]
    Middle,
    #[regex(r"(?&tpl)\$*`")]
    Tail,
}

#[derive(Logos)]
SUBPATTERNS javascript
enum RestOfRegex {
    #[regex(r"(?&re_char)*/[\p{ID_Continue}$]*")]
    Regex,
}

#[inline(always)]
fn each_token(text: &str, mut keep: impl FnMut(Token, std::ops::Range<usize>)) -> Option<()> {
    let (mut lex, mut previous) = (Token::lexer(text), Token::Semi);
    if text.starts_with("#!") {
        lex.bump(text.find(['\n', '\r', '\u{2028}', '\u{2029}']).unwrap_or(text.len()));
    }
    // For each open substitution, the braces that are open in it.
    let mut open = Vec::<u32>::new();
    while let Some(token) = lex.next() {
        let (mut token, start) = (token.ok()?, lex.span().start);
        match (token, open.last_mut()) {
            (Token::Slash | Token::SlashEq, _) if !ends_expression!(previous) => {
                let mut rest = lex.morph::<RestOfRegex>();
                rest.next()?.ok()?;
                (token, lex) = (Token::Regex, rest.morph());
            }
            (Token::TemplateHead, _) => open.push(0),
            (Token::LBrace, Some(braces)) => *braces += 1,
            (Token::RBrace, Some(0)) => {
                let mut rest = lex.morph::<RestOfTemplate>();
                token = match rest.next()?.ok()? {
                    RestOfTemplate::Middle => Token::TemplateMiddle,
                    RestOfTemplate::Tail => open.pop().and(Some(Token::TemplateTail))?,
                };
                lex = rest.morph();
            }
            (Token::RBrace, Some(braces)) => *braces -= 1,
            _ => {}
        }
        keep(token, start..lex.span().end);
        previous = token;
    }
    open.is_empty().then_some(())
}

export!(run, |text, window| each_token(text, |token, span| window.keep(token, span)));
