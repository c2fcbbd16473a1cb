//! The suites, each of which prints its own tables, and what several of them share.

#[cfg(feature = "linked-lexers")]
pub mod against;
pub mod builds;
#[cfg(feature = "all-suites")]
pub mod features;
#[cfg(feature = "all-suites")]
pub mod groups;
#[cfg(feature = "linked-lexers")]
pub mod growth;
#[cfg(feature = "all-suites")]
mod lazy;
pub mod parsers;
mod plain_rows;
pub mod profiles;
pub mod published;
#[cfg(feature = "all-suites")]
#[path = "../../../examples/tests/support/rustc_kinds.rs"]
mod rustc_kinds;
#[cfg(feature = "linked-lexers")]
pub mod speed;
pub mod wasm;
#[cfg(feature = "linked-lexers")]
pub mod workloads;

/// Our lexer for a generated token type, on one engine.
#[macro_export]
macro_rules! ours {
    ($token:ty) => {
        Box::new(|job: &_| $crate::consume!(job, <$token>::lexer)) as $crate::corpus::Lexer
    };
    ($token:ty, $engine:ident) => {
        Box::new(|job: &_| {
            $crate::consume!(job, |text| <$token>::lexer(text)
                .with_engine(lexgen_runtime::internal::Engine::$engine))
        }) as $crate::corpus::Lexer
    };
}
