//! What differs between the versions of logos, in one table.
//!
//! The rest of the derive never asks which version it stands in for, only what a row of this table says. The types
//! that a version exports are in its package, in `lexgen-logos/versions`.

use lexgen_compiler::Diagnostic;
use lexgen_compiler::diagnostic::Place;
use lexgen_compiler::tokens::Parsed;

use self::{Bytes::*, Closure::*, GreedyDot::*, SourceOption::*, StrayBytes::*, Support::*};

/// The columns of the table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Version {
    V0_12,
    V0_13,
    V0_14,
    V0_15,
    V0_16,
    /// The crate `lexgen-logos`: 0.16, and what earlier versions accept where the two do not conflict.
    Lexgen,
}

/// Makes a method of [`Version`] from each row.
macro_rules! table {
    ($($(#[$doc:meta])* $row:ident: $type:ty = $cells:expr;)*) => {
        impl Version {$(
            $(#[$doc])*
            pub(super) fn $row(self) -> $type {
                let cells: [$type; 6] = $cells;
                cells[self as usize]
            }
        )*}
    };
}

table! {
    //                               0.12      0.13      0.14      0.15      0.16     lexgen-logos
    /// The number after `0.`. It also picks the types that callbacks may return, in `lexgen-logos/src/callback.rs`.
    minor: u8 =                     [12,       13,       14,       15,       16,      16];

    // The attributes.
    /// Whether one variant is marked `#[error]`, and items are tokens instead of `Result`s.
    has_error_variant: bool =       [true,     false,    false,    false,    false,   false];
    /// `#[logos(skip "...")]`.
    has_skip: bool =                [false,    true,     true,     true,     true,    true];
    /// `skip(...)` and `error(...)` with arguments, and `export_dir`.
    has_option_lists: bool =        [false,    false,    false,    true,     true,    true];
    /// `lifetime = ...`, and several lifetimes on the enum.
    has_lifetime_option: bool =     [false,    false,    false,    false,    true,    true];
    /// `ignore(ascii_case)`.
    has_ascii_case: bool =          [true,     true,     true,     true,     false,   true];
    /// `ignore(...)` on a `skip`, where it never has an effect.
    ignore_on_skip: Support =       [No,       No,       No,       No,       Yes,     Warn];
    /// What `source = T` does.
    source_option: SourceOption =   [Refused,  Ignored,  AnyType,  AnyType,  Refused, TwoTypes];
    /// When the input is `[u8]`.
    bytes: Bytes =                  [Implied,  Implied,  Implied,  Implied,  Stated,  Either];

    // The patterns.
    /// `{n,m}`.
    has_counts: bool =              [false,    true,     true,     true,     true,    true];
    /// `^`, `$` and `\b`.
    has_assertions: bool =          [false,    false,    false,    false,    true,    true];
    /// `*?` and the like, which take the longest match all the same.
    lazy_repetition: Support =      [No,       No,       No,       No,       Yes,     Warn];
    /// A pattern that can match the empty string. It gives its other matches.
    empty_match: Support =          [Yes,      Yes,      Yes,      Yes,      No,      Warn];
    /// Whether `.*` and `.+` are accepted.
    greedy_dot: GreedyDot =         [Free,     Free,     Partly,   Partly,   OptIn,   Free];
    /// Where a class such as `[^"]` also matches bytes that are not UTF-8.
    stray_bytes: StrayBytes =       [Always,   Always,   InLoops,  InLoops,  Never,   Never];
    /// Whether a subpattern reads characters or bytes as its own literal says, and not as the regex that uses it.
    subpatterns_keep_mode: bool =   [false,    false,    false,    false,    true,    true];
    /// Whether `ignore(ascii_case)` means `(?i)` on a byte string, so that `[^e]` also leaves out `E`.
    folds_bytes_first: bool =       [true,     true,     true,     true,     false,   false];

    // The default priorities.
    /// Whether a class, as it is written, counts 1 instead of 2.
    classes_count_one: bool =       [true,     true,     false,    false,    false,   false];
    /// Whether a lone `.` reads one byte of a character. That fault is not copied, but it hides ties from logos.
    splits_characters: bool =       [true,     true,     false,    false,    false,   false];
    /// Whether a `#[token]` with `ignore(...)` gets the priority of a regex, and not 2 for each byte.
    folded_token_is_regex: bool =   [true,     true,     true,     true,     false,   false];

    // The generated code.
    /// What a callback of the form `|lex| body` becomes.
    closure: Closure =              [Function, Function, Function, Function, Block,   Rust];
    /// Whether the result of the error callback goes through `Into`.
    converts_error: bool =          [false,    false,    false,    false,    true,    true];
    /// Whether `Debug` shows a lexer as a map, and not as a struct.
    debugs_as_map: bool =           [true,     true,     true,     true,     false,   false];
}

/// Whether something is accepted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Support {
    Yes,
    Warn,
    No,
}

/// What `#[logos(source = T)]` does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SourceOption {
    Refused,
    Ignored,
    /// The input has this type.
    AnyType,
    /// `str` and `[u8]` are other spellings of `utf8 = true` and `utf8 = false`.
    TwoTypes,
}

/// When the input is `[u8]`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bytes {
    /// If any pattern is a byte string.
    Implied,
    /// Under `utf8 = false`.
    Stated,
    /// Under `utf8 = false`, or if `utf8` is not set and a byte string can match invalid UTF-8.
    Either,
}

/// Whether `.*` and `.+` are accepted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GreedyDot {
    /// Always.
    Free,
    /// Unless the dot also matches a newline.
    Partly,
    /// With `allow_greedy = true`.
    OptIn,
}

/// Where, in a `[u8]`, a class that has every character beyond ASCII also matches bytes that are not UTF-8.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StrayBytes {
    Always,
    /// In the optional rounds of a repetition.
    InLoops,
    Never,
}

/// What a callback of the form `|lex| body` becomes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closure {
    /// The body is pasted into a function of its own. There the name `Lexer` means this enum's lexer.
    Function,
    /// The body is pasted into a function that returns a `CallbackResult`.
    Block,
    /// It stays a closure of Rust.
    Rust,
}

impl Version {
    /// Fails unless `is_known`. `what` is something that another version of logos has.
    pub(super) fn require(self, is_known: bool, place: &Place, what: &str, help: &str) -> Parsed<()> {
        if is_known { Ok(()) } else { Err(self.refusal(place, what, help)) }
    }

    pub(super) fn refusal(self, place: &Place, what: &str, help: &str) -> Diagnostic {
        Diagnostic::error(place, format!("logos 0.{} does not support {what}", self.minor())).with_help(help)
    }
}
