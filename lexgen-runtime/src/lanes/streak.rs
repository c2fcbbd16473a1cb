//! Hands a run of lost bets on from one lexer to the next of its thread.
//!
//! A compiler lexes many files of one sort. Where the lanes lose on those, each is too short to earn
//! a long pause by itself.

/// The tables and the kernel that bets are placed on. Another grammar may come to have the same
/// address, which changes no token.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Bettor {
    pub tables: usize,
    /// A token or a skip costs the direct scanner about as much time as the lanes take for this many bytes.
    pub gain_of_match: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Streak {
    pub losses: usize,
    /// The bytes of the pause that no input has had room for yet.
    pub pause: usize,
}

#[cfg(feature = "std")]
std::thread_local! {
    static LAST: core::cell::Cell<Option<(Bettor, Streak)>> = const { core::cell::Cell::new(None) };
}

/// Lets the next lexer start as the first of its thread does, so that a test reaches the lanes.
pub fn forget_losses() {
    #[cfg(feature = "std")]
    LAST.set(None);
}

#[cfg(feature = "std")]
impl Bettor {
    pub fn streak(self) -> Streak {
        LAST.get().filter(|&(bettor, _)| bettor == self).map(|(_, streak)| streak).unwrap_or_default()
    }

    pub fn leave(self, streak: Streak) {
        // A grammar that wins has nothing to say, so it does not displace one that loses.
        if streak.losses > 0 || self.streak().losses > 0 {
            LAST.set(Some((self, streak)));
        }
    }
}

#[cfg(not(feature = "std"))]
impl Bettor {
    pub fn streak(self) -> Streak {
        Streak::default()
    }

    pub fn leave(self, _: Streak) {}
}
