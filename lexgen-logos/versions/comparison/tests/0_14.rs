//! What holds on logos 0.14 and on its stand-in.

lexgen_logos_versions_comparison::version!(14, peer_0_14, ours_0_14);

macro_rules! tokens {
    ($($item:tt)*) => { lexgen_logos_versions_comparison::tokens_in!(0.14, $($item)*); };
}

mod programs {
    mod only_0_14_and_0_15;
    mod since_0_13;
    mod until_0_15;
}
