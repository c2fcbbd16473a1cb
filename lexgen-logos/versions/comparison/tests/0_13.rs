//! What holds on logos 0.13 and on its stand-in.

lexgen_logos_versions_comparison::version!(13, peer_0_13, ours_0_13);

macro_rules! tokens {
    ($($item:tt)*) => { lexgen_logos_versions_comparison::tokens_in!(0.13, $($item)*); };
}

mod programs {
    mod only_0_13;
    mod since_0_13;
    mod until_0_13;
    mod until_0_15;
}
