//! What holds on logos 0.12 and on its stand-in.

lexgen_logos_versions_comparison::version!(12, peer_0_12, ours_0_12);

macro_rules! tokens {
    ($($item:tt)*) => { lexgen_logos_versions_comparison::tokens_in!(0.12, $($item)*); };
}

mod programs {
    mod only_0_12;
    mod until_0_13;
    mod until_0_15;
}
