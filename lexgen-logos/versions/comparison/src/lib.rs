//! Compares each version of logos with its stand-in.
//!
//! `tests/0_12.rs` and its siblings run seeded random enums, and the programs in `tests/programs`. `tests/verdicts.rs`
//! only expands enums, so it can afford many more. `../check` runs everything, with and without the feature `peer`.

pub mod items;
pub mod random;

/// Declares what the tests of a version share. `logos` is the crate under test, since 0.12 and 0.13 work under no
/// other name.
#[macro_export]
macro_rules! version {
    ($minor:literal, $peer:ident, $ours:ident) => {
        #[cfg(not(feature = "peer"))]
        extern crate $ours as logos;
        #[cfg(feature = "peer")]
        extern crate $peer as logos;

        #[allow(dead_code, reason = "only some programs depend on the version")]
        const MINOR: u8 = $minor;

        #[cfg(feature = "peer")]
        #[allow(dead_code, clippy::all, reason = "not every enum uses all its variants")]
        mod random_enums {
            use $crate::items::{Step, Subject};
            use $ours as ours;

            include!(concat!(env!("OUT_DIR"), "/enums_", $minor, ".rs"));

            #[test]
            fn give_the_same_items() {
                $crate::items::compare($minor, SUBJECTS);
            }
        }
    };
}

/// Declares an enum for a program that runs on several versions, of which 0.12 needs one more variant. The enum gets a
/// function `all`, which gives each item with its length, and `None` for an error.
#[macro_export]
macro_rules! tokens_in {
    (0.12, $(#[$($option:tt)*])* enum $name:ident { $($variants:tt)* }) => {
        $crate::tokens_in!(@ |it| (it != Self::Error).then_some(it), $(#[$($option)*])* enum $name { $($variants)* #[error] Error });
    };
    (@ $token:expr, $(#[$($option:tt)*])* enum $name:ident $variants:tt) => {
        #[derive(logos::Logos, Clone, Debug, PartialEq)]
        $(#[$($option)*])*
        enum $name $variants

        impl $name {
            #[allow(dead_code, reason = "some programs call the lexer themselves")]
            fn all(input: &<Self as logos::Logos>::Source) -> Vec<(Option<Self>, usize)> {
                let (items, spans): (Vec<_>, Vec<_>) = logos::Lexer::<Self>::new(input).spanned().unzip();
                items.into_iter().map($token).zip(spans.iter().map(|span| span.len())).collect()
            }
        }
    };
    ($version:tt, $($item:tt)*) => {
        $crate::tokens_in!(@ Result::ok, $($item)*);
    };
}
