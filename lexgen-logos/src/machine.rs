//! The tables of an enum, and how far its errors reach.

use lexgen_runtime::internal::{
    Automaton, Code, Input, ModeId, Rules, StateId, Tables, Test, is_continuation,
};

/// What the derive stores for an enum.
#[derive(Clone, Copy)]
pub struct Machine {
    /// They have one mode, and only kinds and plain skips.
    pub tables: Tables<'static>,
    /// A part of them as a constant.
    pub rules: &'static Rules<'static>,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// For each class of characters beyond ASCII: one of them, and a bit for each byte that any of them
    /// starts with, modulo 64. Empty if the tables read bytes.
    pub wide_classes: &'static [(&'static str, u64)],
}

impl Machine {
    #[inline(always)]
    pub(crate) fn input(self, bytes: &[u8], is_complete: bool) -> Input<'_> {
        let mut input = Input::new(self.tables, bytes, self.is_text);
        input.is_complete = is_complete;
        input
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn is(self, other: Self) -> bool {
        matches!((self.tables, other.tables), (Tables::V2(one), Tables::V2(other)) if core::ptr::eq(one, other))
    }

    /// In logos an error covers the bytes that could have begun a match, in whole characters and at least
    /// one. Scanning them again is linear, since the error consumes them.
    pub(crate) fn error_end(self, bytes: &[u8], start: usize) -> usize {
        let mut dfa = self.tables.packed();
        let (mut state, mut at) = (dfa.start(ModeId::MAIN), start);
        while let Some(&byte) = bytes.get(at) {
            while dfa.code(state) == Code::FORK {
                let Test::Look(look) = dfa.test(state) else { unreachable!("logos has no contexts") };
                state = dfa.branch(state, look.holds(&bytes[..at], &bytes[at..], self.tables.words()));
            }
            let (next, len) = dfa.step(state, &bytes[at..]);
            if next == StateId::DEAD {
                // The first byte of this character may be that of one which would have led on.
                let could_lead_on = |&(sample, leads): &(&str, u64)| {
                    leads >> (byte % 64) & 1 == 1 && dfa.step(state, sample.as_bytes()).0 != StateId::DEAD
                };
                at += usize::from(!byte.is_ascii() && self.wide_classes.iter().any(could_lead_on));
                break;
            }
            (state, at) = (next, at + len);
        }
        self.boundary(bytes, at.max(start + 1))
    }

    /// The first boundary from `offset` on.
    #[inline(always)]
    pub(crate) fn boundary(self, bytes: &[u8], mut offset: usize) -> usize {
        while self.is_text && bytes.get(offset).is_some_and(|&byte| is_continuation(byte)) {
            offset += 1;
        }
        offset
    }
}
