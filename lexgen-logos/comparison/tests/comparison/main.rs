//! Every lexer here is derived twice, by logos and by lexgen-logos.

#![allow(unexpected_cfgs, reason = "the feature `debug` belongs to the derive")]

/// Compiles a file on both crates. It finds the one meant under the name `lexer`.
macro_rules! on_both {
    ($file:literal) => {
        mod on_logos {
            use peer as lexer;
            include!($file);
        }
        mod on_ours {
            use ours as lexer;
            include!($file);
        }
    };
}

mod items;
mod random;
mod verdicts;

/// The derive as a plain function, which a crate of procedural macros cannot export.
#[allow(dead_code, reason = "the other versions are compared in `lexgen-logos/versions`")]
#[path = "../../../derive/src/expand/mod.rs"]
mod expand;

/// What these tests expect of the interface is thereby true of logos.
mod interface {
    on_both!("both/interface.rs");
}

mod callbacks {
    on_both!("both/callbacks.rs");
}

mod generics {
    on_both!("both/generics.rs");
}
