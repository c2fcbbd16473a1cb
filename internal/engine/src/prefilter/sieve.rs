//! Tests the first bytes of all patterns at a whole vector of places at once, as Hyperscan's Teddy does.
//!
//! It is several times quicker than the automaton, but knows only eight groups of patterns. So it gives up
//! where it lets too much through, which depends on the text as much as on the patterns.

use lexgen_format::{Prefilter, Sieve};

use super::hits::Hits;
use crate::input::Input;
use crate::vector::{Detected, Job, Vectors, Width};

/// The bytes that one word of hits depends on.
const WINDOW: usize = 64 + Prefilter::SIEVED - 1;

/// Confirming a hit costs about as much as the automaton's lanes take for this many bytes.
const BYTES_PER_HIT: usize = 128;

/// So many hits are allowed besides, since they come in clusters.
const FREE_HITS: usize = 4;

/// How far ahead it asks for the text, which it reads faster than memory sends it unasked.
const AHEAD: usize = 4096;

/// If it gives up sooner, the automaton takes the whole block.
const WORTH_KEEPING: usize = 512;

/// As [`super::block::scan`] for the text from `at`, unless the automaton would do better.
pub(super) fn scan(
    prefilter: &Prefilter<'_>,
    text: &Input<'_>,
    widest: Option<Width>,
    at: usize,
    most: usize,
    hits: &mut Hits,
) -> Option<usize> {
    let detected = Detected::up_to(widest?)?;
    let rest = text.bytes.get(at..)?;
    let len = most.min(rest.len().saturating_sub(if text.is_complete { 0 } else { Prefilter::OVERLAP }));
    let sifted = detected.run(Sift { sieve: prefilter.sieve, text: rest, len, hits });
    if sifted < len.min(WORTH_KEEPING) {
        return None;
    }
    confirm(prefilter, rest, &mut hits.words[..sifted.div_ceil(64)])?;
    Some(sifted)
}

/// Drops the hits that the automaton rejects. The scanner would take several times as long to do so.
fn confirm(prefilter: &Prefilter<'_>, text: &[u8], words: &mut [u64]) -> Option<()> {
    let table = prefilter.transitions()?;
    for (start, word) in (0..).step_by(64).zip(words) {
        let mut open = *word;
        while open != 0 {
            let bit = open.trailing_zeros() as usize;
            open &= open - 1;
            let Some(window) = text.get(start + bit..)?.first_chunk::<{ Prefilter::OVERLAP + 1 }>() else {
                break;
            };
            let state =
                window.iter().try_rfold(prefilter.anywhere, |state, &byte| table.step(state, byte))?;
            *word &= !(u64::from(state < Prefilter::HIT) << bit);
        }
    }
    Some(())
}

/// Gives how many of the first `len` places it has judged.
struct Sift<'a> {
    sieve: &'a Sieve,
    text: &'a [u8],
    len: usize,
    hits: &'a mut Hits,
}

impl Job for Sift<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vectors>(self, vectors: V) -> usize {
        let (sieve, Self { text, len, hits, .. }, mut count) = (*self.sieve, self, 0);
        for (at, word) in (0..len).step_by(64).zip(&mut hits.words) {
            vectors.prefetch(text, at + AHEAD);
            let passed = match text[at..].first_chunk() {
                Some(window) => sift_word(vectors, &sieve, window),
                None => {
                    // What follows a whole match passes every test, so any padding will do.
                    let mut window = [0; WINDOW];
                    window[..text.len() - at].copy_from_slice(&text[at..]);
                    sift_word(vectors, &sieve, &window) & u64::MAX >> 64_usize.saturating_sub(len - at)
                }
            };
            *word = passed;
            count += passed.count_ones() as usize;
            if count * BYTES_PER_HIT > at + FREE_HITS * BYTES_PER_HIT {
                return at;
            }
        }
        len
    }
}

#[inline(always)]
fn sift_word<V: Vectors>(vectors: V, sieve: &Sieve, window: &[u8; WINDOW]) -> u64 {
    let mut word = 0;
    // A closure would not have the processor's features.
    for part in 0..64 / V::WIDTH {
        word |= vectors.sift(sieve, &window[part * V::WIDTH..]) << (part * V::WIDTH);
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_passes_what_the_tables_say() {
        let widths = [Width::Bits128, Width::Bits256, Width::Bits512];
        let (mut seed, mut passed) = (0_u64, 0);
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 56) as u8
        };
        for detected in widths.into_iter().filter_map(Detected::of).cycle().take(300) {
            let (mut sieve, mut text) = (Sieve::default(), [0; 1000]);
            sieve.as_flattened_mut().as_flattened_mut().fill_with(&mut random);
            text.fill_with(&mut random);
            let (len, hits) = (3 * usize::from(random()), &mut Hits::default());
            for at in 0..detected.run(Sift { sieve: &sieve, text: &text, len, hits }) {
                let groups = sieve.iter().zip(&text[at..]).fold(u8::MAX, |groups, ([low, high], &byte)| {
                    groups & low[usize::from(byte & 15)] & high[usize::from(byte >> 4)]
                });
                assert_eq!(hits.next(at, len) == at, groups != 0, "{detected:?} at {at}");
                passed += usize::from(groups != 0);
            }
        }
        assert!(passed > 100 || Detected::of(Width::Bits128).is_none());
    }
}
