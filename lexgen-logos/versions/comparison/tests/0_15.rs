//! What holds on logos 0.15 and on its stand-in.

lexgen_logos_versions_comparison::version!(15, peer_0_15, ours_0_15);

macro_rules! tokens {
    ($($item:tt)*) => { lexgen_logos_versions_comparison::tokens_in!(0.15, $($item)*); };
}

mod programs {
    mod only_0_14_and_0_15;
    mod only_0_15;
    mod since_0_13;
    mod until_0_15;
}
