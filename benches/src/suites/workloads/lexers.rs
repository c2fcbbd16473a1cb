//! Our lexers, with their consumers. `benches/twins` has the same ones for logos.

use lexgen_macro::lexer;
use lexgen_runtime::internal::Engine;

use crate::consumer::Job;
use crate::window::{self, Window};

include!(concat!(env!("OUT_DIR"), "/c_literals.rs"));

/// Declares a lexer. The engine is a value, so that each loop is compiled once for all columns.
macro_rules! start {
    ($lex:ident = $new:expr, $engine:expr) => {
        let mut $lex = $new;
        if $engine != Engine::Auto {
            $lex = $lex.with_engine($engine);
        }
    };
}

/// The consumer that keeps every token.
macro_rules! keep_all {
    ($($cast:tt)*) => {
        pub fn run(job: &Job, engine: Engine) -> u64 {
            window::fill(job, |text, window| {
                start!(lex = Token::lexer(text), engine);
                for (item, span) in lex.spanned() {
                    window.keep(item.ok()? $($cast)*, span);
                }
                Some(())
            })
        }
    };
}

macro_rules! from_file {
    ($module:ident, $path:literal $($cast:tt)*) => {
        pub mod $module {
            use super::*;
            lexer! { include $path; }
            keep_all!($($cast)*);
        }
    };
}
from_file!(xml, "../examples/grammars/xml.lexgen" as u8);
from_file!(shell, "../examples/grammars/shell.lexgen" as u8);
from_file!(words, "grammars/words.lexgen");
from_file!(titles, "grammars/titles.lexgen");
from_file!(triples, "grammars/triples.lexgen");

pub mod sql {
    use super::*;
    include!(concat!(env!("OUT_DIR"), "/sql.rs"));
    keep_all!();
}

pub mod javascript {
    use super::*;
    lexer! { include "../examples/grammars/javascript.lexgen"; }

    pub fn run(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| {
            start!(lex = Token::lexer(text), engine);
            let mut previous = Token::Semi;
            while let Some(token) = lex.next() {
                let mut token = token.ok()?;
                if matches!(token, Token::Slash | Token::SlashEq) && !crate::ends_expression!(previous) {
                    lex.give_back(lex.span().len()).ok()?;
                    lex.push_mode(TokenMode::Re).ok()?;
                    token = lex.next()?.ok().filter(|&token| token == Token::Regex)?;
                }
                window.keep(token as u8, lex.span());
                previous = token;
            }
            Some(())
        })
    }
}

/// JSON with strings as a mode.
pub mod strings {
    use super::*;
    lexer! {
        #[derive(Clone, Copy, Hash)]
        enum Token;
        skip r"[ \t\r\n]+";
        Word = r"[a-z]+";
        Number = r"-?[0-9][-+.0-9eE]*";
        Punct = r"[\[\]{}:,]";
        Quote = "\"" -> push(Quoted);
        mode Quoted {
            Text = r#"[^"\\]+"#;
            Escape = r"\\[^u]|\\u[0-9A-Fa-f]{4}";
            Quote = "\"" -> pop;
        }
    }
    keep_all!();
}

pub mod rare {
    use super::*;
    lexer! {
        #[derive(Clone, Copy, Hash)]
        enum Token;
        skip r"[ \t\r\n]+";
        Word = r"[0-9A-Za-z_]+";
        Mark = r"[!-/:-@\[-^{-~]";
        Template = r"`[^`$]*`";
        Head = r"`[^`$]*\$\{" -> push(Hole);
        mode Hole: Main { Tail = r"\}[^`$]*`" -> pop; }
    }
    keep_all!();
}

pub mod until {
    use super::*;
    lexer! {
        #[derive(Clone, Copy)]
        enum Token;
        Text = until "{{";
        Open = "{{" -> push(Hole);
        mode Hole {
            skip " ";
            Name = r"[a-z]+";
            Dot = ".";
            Close = "}}" -> pop;
        }
    }
    keep_all!(as u8);
}

/// A second lexer on the rest of the input reads each string.
pub mod nested {
    use super::*;
    lexer! {
        #[derive(Clone, Copy, Hash)]
        #[lexer(state = Engine)]
        enum Token;
        skip r"[ \t\r\n]+";
        Word = r"[-+.0-9A-Za-z]+";
        Punct = r"[\[\]{}:,]";
        Text = "\"" => |lex| {
            start!(inner = Part::lexer(lex.remainder()), lex.state);
            inner.any(|part| part == Ok(Part::Quote)) && lex.consume(inner.span().end).is_ok()
        };
    }
    lexer! {
        #[derive(PartialEq)]
        enum Part;
        Text = r#"[^"\\]+"#;
        Escape = r"\\.";
        Quote = "\"";
    }

    pub fn run(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| {
            start!(lex = Token::lexer_with_state(text, engine), engine);
            window.keep_all(lex.spanned())
        })
    }
}

pub mod payloads {
    use super::*;
    after_c_literals! {
        #[derive(Clone, Hash, PartialEq)]
        enum Token<'s>;
        Ident(&'s str) = r"[A-Za-z_][A-Za-z0-9_]*";
        Int(u64) = r"[0-9]+[uUlL]*" => |lex| window::decimal(lex.slice());
        Number(&'s str) = r"0[xX][0-9A-Fa-f]+[uUlL]*|[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?[fFlL]?";
        Text(&'s str) = r#""([^"\\\n]|\\[^\n]|\\\r?\n)*""# | r"'([^'\\\n]|\\[^\n])+'"
            => |lex| window::unquote(lex.slice());
        skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+" | r"//[^\n]*" | r"/\*([^*]|\*+[^*/])*\*+/";
    }
    keep_all!();

    pub fn peeking(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| {
            start!(lex = Token::lexer(text), engine);
            let mut checksum = 0;
            while let Some(token) = lex.next() {
                let (token, span) = (token.ok()?, lex.span());
                let opens = matches!(lex.peek(), Some(Ok(Token::LParen)));
                checksum = window::mix(checksum, &span, opens && matches!(token, Token::Ident(_)));
            }
            window.keep(checksum, 0..text.len());
            Some(())
        })
    }

    pub fn cloning(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| {
            start!(lex = Token::lexer(text), engine);
            let mut checksum = 0;
            while let Some(token) = lex.next() {
                let is_name = matches!(token.ok()?, Token::Ident(_));
                let is_call = is_name && lex.clone().next() == Some(Ok(Token::LParen));
                checksum = window::mix(checksum, &lex.span(), is_call);
            }
            window.keep(checksum, 0..text.len());
            Some(())
        })
    }
}

pub mod actions {
    use super::*;
    after_c_literals! {
        #[derive(Hash)]
        #[lexer(state = u64)]
        enum Token;
        Ident(u32) = r"[A-Za-z_][A-Za-z0-9_]*" => |lex| window::intern(lex.slice());
        Number = r"[0-9][0-9A-Za-z.]*";
        Text = r#""([^"\\\n]|\\[^\n]|\\\r?\n)*""# | r"'([^'\\\n]|\\[^\n])+'";
        skip "\n" => |lex| lex.state += 1;
        skip r"([ \t\r\x0B\x0C]|\\\r?\n)+" | r"//[^\n]*" | r"/\*([^*]|\*+[^*/])*\*+/";
    }

    pub fn run(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| {
            start!(lex = Token::lexer(text), engine);
            while let Some(token) = lex.next() {
                window.keep(token.ok()?, lex.span());
            }
            // The count of lines is compared too.
            window.keep(Token::Ident(lex.state as u32), 0..0);
            Some(())
        })
    }
}

pub mod context {
    use super::*;
    after_c_literals! {
        #[derive(Clone, Copy, Hash)]
        enum Token;
        Call = r"[A-Za-z_][A-Za-z0-9_]*" followed_by r"[ \t]*\(";
        Ident = r"[A-Za-z_][A-Za-z0-9_]*";
        Number = r"[0-9][0-9A-Za-z.]*";
        Text = r#""([^"\\\n]|\\[^\n]|\\\r?\n)*""# | r"'([^'\\\n]|\\[^\n])+'";
        skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+" | r"//[^\n]*" | r"/\*([^*]|\*+[^*/])*\*+/";
    }
    keep_all!();
}

/// A parser that names the mode before it asks for each token.
pub mod steered {
    use super::*;
    after_c_literals! {
        #[derive(Clone, Copy)]
        enum Token;
        Ident = r"[A-Za-z_][A-Za-z0-9_]*";
        Number = r"[0-9][0-9A-Za-z.]*";
        Text = r#""([^"\\\n]|\\[^\n]|\\\r?\n)*""# | r"'([^'\\\n]|\\[^\n])+'";
        skip r"([ \t\r\n\x0B\x0C]|\\\r?\n)+" | r"//[^\n]*" | r"/\*([^*]|\*+[^*/])*\*+/";
        #[lexer(allow(unreachable_mode))]
        mode Directive: Main { Define = "define"; }
    }

    #[inline(never)]
    fn steer(text: &str, window: &mut Window<u8>, engine: Engine, alternates: bool) -> Option<()> {
        start!(lex = Token::lexer(text), engine);
        let mut in_directive = false;
        loop {
            lex.set_mode(if in_directive { TokenMode::Directive } else { TokenMode::Main });
            let Some(token) = lex.next() else { return Some(()) };
            window.keep(token.ok()? as u8, lex.span());
            in_directive ^= alternates;
        }
    }

    pub fn staying(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| steer(text, window, engine, false))
    }

    pub fn alternating(job: &Job, engine: Engine) -> u64 {
        window::fill(job, |text, window| steer(text, window, engine, true))
    }
}
