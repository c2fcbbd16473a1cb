use logos::Logos;

/// Exports a function that runs a job.
macro_rules! export {
    ($name:ident, $lex:expr) => {
        #[unsafe(no_mangle)]
        extern "C" fn $name(job: &consumer::Job) -> u64 {
            window::fill(job, $lex)
        }
    };
}

/// Exports two lexers that take turns, each after a given token of the other.
macro_rules! two_modes {
    ($Outer:ident, $enter:pat, $Inner:ident, $leave:pat) => {
        export!(run, |text, window| {
            let mut outer = $Outer::lexer(text);
            while let Some(token) = outer.next() {
                let token = token.ok()?;
                window.keep(token as u8, outer.span());
                if matches!(token, $enter) {
                    let mut inner = outer.morph::<$Inner>();
                    while let Some(token) = inner.next() {
                        let token = token.ok()?;
                        window.keep(token as u8, inner.span());
                        if matches!(token, $leave) {
                            break;
                        }
                    }
                    outer = inner.morph();
                }
            }
            Some(())
        });
    };
}
