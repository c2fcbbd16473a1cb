//! What holds on logos 0.16 and on its stand-in.

lexgen_logos_versions_comparison::version!(16, peer_0_16, ours_0_16);

mod programs {
    mod only_0_16;
    mod since_0_13;
}

/// The tests of the interface that `lexgen-logos` has.
macro_rules! shared {
    ($($name:ident),*) => {$(
        mod $name {
            use logos as lexer;
            include!(concat!("../../../comparison/tests/comparison/both/", stringify!($name), ".rs"));
        }
    )*};
}

shared!(callbacks, generics, interface);
