//! Runs the automaton of a prefilter over one block of the text.

use lexgen_format::Prefilter;

use super::hits::Hits;
use crate::vector::{Detected, Job, Vectors, Width};

const OVERLAP: usize = Prefilter::OVERLAP;
const LANES: usize = 8;

/// The bytes of a lane, for each size of block. Multiples of 1024 would crowd the cache's sets.
const LONG_LANE: usize = 15 * 64;
const SHORT_LANE: usize = 64;
/// With its overlap it takes three steps a byte, which are still quicker than one that waits for the last.
const TINY_LANE: usize = 16;

const _: () = assert!(LANES * LONG_LANE == Hits::MOST);

/// Finds the hits in a block of up to `most` bytes at the start of `text`, and returns its length.
/// Unless the input ends with `text`, the block leaves the overlap after it.
pub(super) fn scan(
    prefilter: &Prefilter<'_>,
    text: &[u8],
    is_complete: bool,
    most: usize,
    hits: &mut Hits,
) -> Option<usize> {
    hits.words[..most.div_ceil(64)].fill(0);
    let len = most.min(text.len().saturating_sub(OVERLAP));
    if len >= LANES * LONG_LANE {
        return match Detected::of(Width::Bits128) {
            Some(detected) => detected.run(LargeBlock { prefilter, text, hits }),
            None => scan_lanes::<LONG_LANE>(prefilter, text, hits, no_prefetch),
        };
    }
    if len >= LANES * SHORT_LANE {
        return scan_lanes::<SHORT_LANE>(prefilter, text, hits, no_prefetch);
    }
    if len >= LANES * TINY_LANE {
        return scan_lanes::<TINY_LANE>(prefilter, text, hits, no_prefetch);
    }
    let table = prefilter.transitions()?;
    let is_last = is_complete && text.len() <= most;
    let (mut state, len) = if is_last { (prefilter.at_end, text.len()) } else { (prefilter.anywhere, len) };
    for at in (0..text.len().min(len + OVERLAP)).rev() {
        state = table.step(state, text[at])?;
        if state >= Prefilter::HIT && at < len {
            hits.note(at, true);
        }
    }
    Some(len)
}

/// Asks for the next block meanwhile, since a processor does not foresee eight short walks backwards.
struct LargeBlock<'a> {
    prefilter: &'a Prefilter<'a>,
    text: &'a [u8],
    hits: &'a mut Hits,
}

impl Job for LargeBlock<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) -> Option<usize> {
        scan_lanes::<LONG_LANE>(self.prefilter, self.text, self.hits, move |text, at| {
            vectors.prefetch(text, at)
        })
    }
}

fn no_prefetch(_: &[u8], _: usize) {}

/// The lanes overlap, and so need no stitching.
fn scan_lanes<const LEN: usize>(
    prefilter: &Prefilter<'_>,
    text: &[u8],
    hits: &mut Hits,
    prefetch: impl Fn(&[u8], usize) + Copy,
) -> Option<usize> {
    let (mut states, mut at) = ([prefilter.anywhere; LANES], LEN + OVERLAP);
    while at > 0 {
        at = step_to_hit::<LEN>(prefilter, text, &mut states, at, prefetch)?;
        if at < LEN {
            states
                .iter()
                .enumerate()
                .for_each(|(lane, &state)| hits.note(lane * LEN + at, state >= Prefilter::HIT));
        }
    }
    Some(LANES * LEN)
}

/// Steps all lanes back from `at`, until one has a hit or they reach their starts, and says where that is.
/// Their loads do not wait for each other. On its own, the loop just fits the registers of x86.
#[inline(never)]
fn step_to_hit<const LEN: usize>(
    prefilter: &Prefilter<'_>,
    text: &[u8],
    lanes: &mut [u32; LANES],
    at: usize,
    prefetch: impl Fn(&[u8], usize),
) -> Option<usize> {
    let (table, text, mut states) = (prefilter.transitions()?, text.get(..LANES * LEN + OVERLAP)?, *lanes);
    let mut at = at.min(LEN + OVERLAP);
    while at > 0 {
        at -= 1;
        prefetch(text, LANES * (LEN + at));
        let mut any = 0;
        for lane in 0..LANES {
            states[lane] = table.step(states[lane], text[lane * LEN + at])?;
            any |= states[lane];
        }
        if any >= Prefilter::HIT {
            break;
        }
    }
    *lanes = states;
    Some(at)
}
