/// The input.
pub type Text = str;

macro_rules! in_scope {
    ($(#[$attribute:meta])* mod $scope:ident { $($item:item)* }) => {
        $(#[$attribute])*
        pub mod $scope {
            /// From `build.rs`.
            pub mod built {
                $($item)*
                include!(concat!(env!("OUT_DIR"), "/tags.rs"));
            }

            /// From the macro.
            pub mod expanded {
                $($item)*
                ::lexgen_macro::lexer!(include "tags.lexgen";);
            }
        }
    };
}

in_scope! {
    /// No prelude.
    #[no_implicit_prelude]
    mod bare {}
}

in_scope! {
    /// The names of primitive types, crates, derives and variables mean something else.
    #[allow(missing_docs, non_camel_case_types)]
    mod shadowed {
        pub enum Words { u8, u16, usize, str, core, lexgen_runtime, Option, Some, None, Default, FnOnce, From }
        pub enum Variables { index, source, state, mode, slice, action, value, lexer }
        pub use self::{Variables::*, Words::*};
        pub use ::lexgen_macro::{lexer as Clone, lexer as Debug, lexer as PartialEq};
    }
}

in_scope! {
    /// What generated code names is in scope already.
    mod imported {
        pub use ::lexgen_runtime::{Lex, LexError, Lexer, Streamable, Vocabulary};
    }
}
