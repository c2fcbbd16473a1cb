/// The modes `Main` and `Sub`, which differ only in what a parenthesis does.
#[derive(Logos, Clone, Copy)]
SUBPATTERNS shell
#[logos(skip r"[ \t]+", skip r"\\\n")]
enum Command {
    #[token("\n")]
    Newline,
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r##"[^ \t\n"'`$\\|&;<>()#][^ \t\n"'`$\\|&;<>()]*|\$"##)]
    Word,
    #[regex(r"\\[^\n]")]
    Escape,
    #[regex(r"[|&;<>]|\|\||&&|;;|<<|>>|>&|<&")]
    Op,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[regex(r"'[^']*'")]
    Single,
    #[regex(r"(?s)`([^`\\]|\\.)*`")]
    Backquoted,
    #[regex(r"(?&var)")]
    Var,
    #[token("\"")]
    Quote,
    #[token("$(")]
    SubOpen,
    #[token("${")]
    BraceOpen,
}

macro_rules! quoted {
    ($Mode:ident { $($further:tt)* }) => {
        #[derive(Logos, Clone, Copy)]
        SUBPATTERNS shell
        enum $Mode {
            #[regex(r"(?s)\\.")]
            Escape = 3,
            #[regex(r"(?s)`([^`\\]|\\.)*`")]
            Backquoted = 8,
            #[regex(r"(?&var)")]
            Var,
            #[token("\"")]
            Quote,
            #[token("$(")]
            SubOpen,
            #[token("${")]
            BraceOpen,
            $($further)*
        }
    };
}
quoted!(Double { #[regex(r#"[^"`$\\]+|\$"#)] Text });
quoted!(Brace { #[regex(r#"[^}"`$\\]+|\$"#)] Text, #[token("}")] BraceClose });

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Main,
    Sub,
    Double,
    Brace,
}

export!(run, |text, window| {
    let (mut lex, mut mode, mut stack) = (Command::lexer(text), Mode::Main, Vec::new());
    // Runs one mode up to a token that enters another (`Some`) or leaves it (`None`).
    macro_rules! until {
        ($Mode:ident, $($token:ident $(if $test:expr)? => $next:expr),*) => {{
            let mut inner = lex.morph::<$Mode>();
            let next = loop {
                let Some(token) = inner.next() else { return stack.is_empty().then_some(()) };
                let token = token.ok()?;
                window.keep(token as u8, inner.span());
                match token {
                    $($Mode::$token $(if $test)? => break $next,)*
                    $Mode::SubOpen => break Some(Mode::Sub),
                    $Mode::BraceOpen => break Some(Mode::Brace),
                    _ => {}
                }
            };
            lex = inner.morph();
            next
        }};
    }
    loop {
        let next = match mode {
            Mode::Main | Mode::Sub => until!(
                Command,
                Quote => Some(Mode::Double),
                LParen if mode == Mode::Sub => Some(Mode::Sub),
                RParen if mode == Mode::Sub => None
            ),
            Mode::Double => until!(Double, Quote => None),
            Mode::Brace => until!(Brace, Quote => Some(Mode::Double), BraceClose => None),
        };
        match next {
            Some(next) => stack.push(std::mem::replace(&mut mode, next)),
            None => mode = stack.pop()?,
        }
    }
});
