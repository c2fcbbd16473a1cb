macro_rules! c_tokens {
    ($Mode:ident { $($further:tt)* }) => {
        #[derive(Logos)]
        #[logos(skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+")]
        #[logos(skip(r"//[^\n]*", allow_greedy = true))]
        #[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
        enum $Mode {
            LITERALS c KwAuto HashHash
            #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
            Ident,
            #[regex(r"[0-9][0-9A-Za-z.]*")]
            Number,
            #[regex(r#""([^"\\\n]|\\[^\n]|\\\r?\n)*"|'([^'\\\n]|\\[^\n])+'"#)]
            Text,
            $($further)*
        }
    };
}
c_tokens!(Main {});
c_tokens!(Directive { #[token("define")] Define });

#[inline(never)]
fn steer(text: &str, window: &mut window::Window<u8>, alternates: bool) -> Option<()> {
    let (mut lex, mut in_directive) = (Main::lexer(text), false);
    loop {
        let item = if in_directive {
            let mut other = lex.morph::<Directive>();
            let item = other.next().map(|item| item.map(|token| token as u8));
            lex = other.morph();
            item
        } else {
            lex.next().map(|item| item.map(|token| token as u8))
        };
        let Some(token) = item else { return Some(()) };
        window.keep(token.ok()?, lex.span());
        in_directive ^= alternates;
    }
}

export!(staying, |text, window| steer(text, window, false));
export!(alternating, |text, window| steer(text, window, true));
