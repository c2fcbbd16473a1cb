//! The interfaces of logos 0.12 to 0.16, for the packages next to this one, which export one each.
//!
//! From 0.14 on the types are those of `lexgen-logos`. The two earlier versions need their own, because their
//! `Source` has another shape, and in 0.12 so has an item. Those wrap the lexer of `lexgen-logos`, so every
//! version finds its matches with the same code. In this crate `lexgen-logos` has the name `current`.

#![no_std]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

mod early;
mod lexer_internal;
pub mod v0_12;
pub mod v0_13;

/// The interface of logos 0.14 and 0.15.
pub mod v0_14 {
    pub use current::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter, skip, source};

    /// What generated code names.
    #[doc(hidden)]
    pub mod internal {
        pub use current::internal::*;

        pub use crate::lexer_internal::relative::LexerInternal;
    }
}

/// The interface of logos 0.16.
pub mod v0_16 {
    pub use current::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter, skip, source};

    /// What generated code names.
    #[doc(hidden)]
    pub mod internal {
        pub use current::internal::*;

        pub use crate::lexer_internal::absolute::LexerInternal;
    }
}
