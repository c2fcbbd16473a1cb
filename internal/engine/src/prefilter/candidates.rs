//! Keeps the verdicts of a prefilter ahead of a lexer, wherever the lexer goes.

use alloc::boxed::Box;

use lexgen_format::{ModeId, Prefilter};

use super::hits::Hits;
use super::{block, sieve};
use crate::input::Input;
use crate::vector::Width;

/// After a jump or a change of mode, the first block has this many bytes. Each next one may have twice as
/// many, so that what is scanned in vain is a bounded share.
const FIRST_BLOCK: usize = 128;

/// For fewer bytes of a stream, the overlap would cost more than the scanner does.
const SMALLEST_BLOCK: usize = 8;

/// Where matches may start. It is one word until a search uses it.
#[derive(Default)]
pub(crate) struct Candidates(Option<Box<Verdicts>>);

/// The verdicts on one block of the text. They stay true when a stream gets more input, or drops some.
#[derive(Default)]
struct Verdicts {
    mode: ModeId,
    /// In the whole input.
    start: u64,
    len: usize,
    /// How many bytes the block was allowed.
    allowance: usize,
    hits: Hits,
    steps: u64,
    reach: usize,
}

impl Candidates {
    /// An offset from `offset` on, between characters, before which no match starts. Nothing if the mode
    /// has no prefilter in `section`.
    pub fn next(
        &mut self,
        section: &[u8],
        text: &Input<'_>,
        widest: Option<Width>,
        offset: usize,
        mode: ModeId,
    ) -> Option<usize> {
        let prefilter = Prefilter::read(section, mode.0)?;
        let (verdicts, mut at) = (self.0.get_or_insert_default(), offset);
        while let Some(from) =
            verdicts.place(text, at, mode).or_else(|| verdicts.fill(&prefilter, text, widest, at, mode))
        {
            // An edit up to the byte after the overlap may change a verdict.
            verdicts.reach = verdicts.reach.max(at + (verdicts.len - from) + Prefilter::OVERLAP + 1);
            let hit = verdicts.hits.next(from, verdicts.len);
            at += hit - from;
            if hit < verdicts.len {
                break;
            }
        }
        Some(text.boundary(at))
    }

    /// How many bytes the prefilters have stepped over.
    pub fn steps(&self) -> u64 {
        self.0.as_ref().map_or(0, |verdicts| verdicts.steps)
    }

    /// An offset past all that the answers since the last call depend on.
    pub fn take_reach(&mut self) -> usize {
        self.0.as_mut().map_or(0, |verdicts| core::mem::take(&mut verdicts.reach))
    }
}

impl Verdicts {
    /// How far into the block an offset is.
    #[inline]
    fn place(&self, text: &Input<'_>, at: usize, mode: ModeId) -> Option<usize> {
        let place = (text.base + at as u64).wrapping_sub(self.start);
        (self.mode == mode && place < self.len as u64).then_some(place as usize)
    }

    /// Scans a block from `at`, unless too little of the input is known, and gives the place of `at` in it.
    #[inline(never)]
    fn fill(
        &mut self,
        prefilter: &Prefilter<'_>,
        text: &Input<'_>,
        widest: Option<Width>,
        at: usize,
        mode: ModeId,
    ) -> Option<usize> {
        let least = if text.is_complete { 1 } else { SMALLEST_BLOCK + Prefilter::OVERLAP };
        let (rest, start) = (text.bytes.get(at..).filter(|rest| rest.len() >= least)?, text.base + at as u64);
        let gap = start.wrapping_sub(self.start + self.len as u64);
        let is_onward = self.mode == mode && gap <= self.allowance as u64;
        self.allowance = if is_onward { 2 * self.allowance } else { 0 }.clamp(FIRST_BLOCK, Hits::MOST);
        (self.mode, self.start) = (mode, start);
        self.len = sieve::scan(prefilter, text, widest, at, self.allowance, &mut self.hits)
            .or_else(|| block::scan(prefilter, rest, text.is_complete, self.allowance, &mut self.hits))
            .unwrap_or(0);
        self.steps += (self.len + Prefilter::OVERLAP) as u64;
        (self.len > 0).then_some(0)
    }
}
