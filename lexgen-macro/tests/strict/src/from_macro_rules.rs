//! A grammar put together by `macro_rules!`, which wraps each fragment in an invisible group.

#[doc(hidden)]
pub use lexgen_runtime as runtime;

macro_rules! language {
    (
        $(#[$meta:meta])* $vis:vis enum $name:ident<$lifetime:lifetime>;
        options($($option:meta),*) state($state:ty) runtime($runtime:path)
        keywords { $($(#[$rule_meta:meta])* $keyword:ident = $text:literal $priority:expr;)* }
        number($number:ty, $pattern:expr, $parse:expr)
        word($word:ty, $check:path)
    ) => {
        lexgen_macro::lexer! {
            $(#[$meta])*
            #[lexer($($option,)* state = $state, crate = $runtime)]
            $vis enum $name<$lifetime>;

            skip " ";
            Word($word) = r"[a-z]+" => $check;
            Number($number) = $pattern => $parse;
            Sign(&$lifetime str) = "+" => |lex| lex.slice();
            $($(#[$rule_meta])* #[priority = $priority] $keyword = $text;)*
        }
    };
}

language! {
    /// A language with every kind of fragment.
    #[derive(Debug, PartialEq, Eq)]
    pub enum Public<'a>;
    options(max_states = 1000, allow(shadowed_rule), max_depth = 4) state(Option<(u8, u8)>) runtime(self::runtime)
    keywords {
        /// Wins by priority.
        #[ignore_case]
        If = "if" 1;
        Else = "else" -1;
    }
    number(core::num::NonZeroU8, r"[0-9]+", |lex| lex.slice().parse())
    word(&'a str, action::short)
}

mod action {
    pub fn short<'a>(lex: &mut super::runtime::Lexer<'a, super::Public<'a>>) -> Option<&'a str> {
        Some(lex.slice()).filter(|word| word.len() < 5)
    }
}

/// How many items two lexers find that are local to this function.
#[must_use]
pub fn count_local(text: &str) -> (usize, usize) {
    macro_rules! local {
        ($vis:vis $name:ident, $text:literal) => {
            lexgen_macro::lexer! {
                #[lexer(crate = $crate::from_macro_rules::runtime)]
                $vis enum $name;
                Only = $text;
            }
        };
    }
    local!(Pairs, "aa");
    local!(pub(crate) Singles, r"a");
    (Pairs::lexer(text).count(), Singles::lexer(text).count())
}

macro_rules! operands {
    ($sum:expr, $negative:expr, $cast:expr, $low:literal, $some:path) => {
        operands!($sum, $negative, $cast, $low, $some, -$sum, |_| 2 * $sum);
    };
    ($sum:expr, $negative:expr, $cast:expr, $low:literal, $some:path, $nested:expr, $closure:expr) => {
        lexgen_macro::lexer! {
            /// Its actions use fragments as operands.
            #[derive(Debug, PartialEq, Eq)]
            pub enum Operand;

            Number(i32) = "a" => |_| 2 * $sum;
            Number(i32) = "b" => |_| $sum * 2;
            Number(i32) = "c" => |_| $sum;
            Number(i32) = "d" => |_| $negative.abs();
            Number(i32) = "e" => |_| $cast.pow(2);
            Number(i32) = "f" => |_| $nested;
            Number(i32) = "g" => $closure;
            Number(i32) = "h" => |_| if let $low..=0 = $negative { 1 } else { 7 };
            Number(i32) = "i" => |_| $some(8);
            skip "(" -> switch(Inner);
            mode Inner {
                Number(i32) = "a" => move |_| 10 - $sum;
            }
        }
    };
}

operands!(1 + 2, -4_i32, core::cmp::Ordering::Less as i32, -2, Option::<i32>::Some);
