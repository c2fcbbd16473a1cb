//! Builds the sieve, which lets vector instructions test the first bytes of many patterns at once.
//!
//! The prefixes are sorted into eight groups, one for each bit of a byte, as in the Teddy algorithm. The sieve
//! may pass a position where no prefix starts, but it never rejects one where a prefix does.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_format::Prefilter;

use super::odds::Odds;
use super::prefixes::{NodeId, Prefixes};

const LEN: usize = Prefilter::SIEVED;
const GROUPS: usize = u8::BITS as usize;

/// With more distinct prefixes than this, the groups would let nearly everything through.
const MOST_WAYS: usize = 512;

/// For each byte of a match, and each value of its low four bits and then its high four, the groups that allow it.
pub(crate) type Sieve = [[[u8; 16]; 2]; LEN];

/// All bytes whose low four bits are in one set, and whose high four are in another.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    low: u16,
    high: u16,
}

/// A test for each of the first bytes.
type Way = [Test; LEN];

const ANYTHING: Way = [Test { low: u16::MAX, high: u16::MAX }; LEN];

pub(super) fn sieve(prefixes: &Prefixes, odds: &Odds) -> Sieve {
    let odds_of = |way: &Way| way.iter().map(|test| test.odds(odds)).product::<f64>();
    let ways = ways(prefixes).unwrap_or_else(|| BTreeSet::from([ANYTHING]));
    let mut ways = Vec::from_iter(ways.into_iter().map(|way| (odds_of(&way), way)));
    // The likeliest prefixes are placed first, so that they get different groups. Each joins the group whose
    // probability it raises least.
    ways.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut groups = [(0.0, Way::default()); GROUPS];
    for (_, way) in ways {
        let joined = groups.map(|(_, group)| std::array::from_fn(|at| group[at].or(way[at])));
        let joined = joined.map(|group| (odds_of(&group), group));
        let growth = |group: usize| joined[group].0 - groups[group].0;
        let best = (0..GROUPS).min_by(|&a, &b| growth(a).total_cmp(&growth(b))).unwrap_or_default();
        groups[best] = joined[best];
    }
    let table = |sets: [u16; GROUPS]| {
        std::array::from_fn(|nibble| {
            sets.iter().rev().fold(0, |bits, set| bits << 1 | (set >> nibble & 1) as u8)
        })
    };
    let tests = |at: usize| groups.map(|(_, group)| group[at]);
    std::array::from_fn(|at| [table(tests(at).map(|it| it.low)), table(tests(at).map(|it| it.high))])
}

/// The paths through the prefixes, or `None` if there are too many. A path that ends early allows any bytes
/// after its end.
fn ways(prefixes: &Prefixes) -> Option<BTreeSet<Way>> {
    let (mut open, mut ended) = (BTreeSet::from([(ANYTHING, prefixes.start)]), BTreeSet::new());
    for at in 0..LEN {
        for (mut way, from) in std::mem::take(&mut open) {
            let closure = prefixes.reach(vec![from], false);
            if closure.contains(&Prefixes::END) {
                ended.insert(way);
                continue;
            }
            let mut steps = BTreeMap::<NodeId, Test>::new();
            for edge in closure.iter().flat_map(|node| &prefixes.nodes[node.0].edges) {
                let test = steps.entry(edge.to).or_default();
                *test = (edge.first..=edge.last).map(Test::of).fold(*test, Test::or);
            }
            for (to, test) in steps {
                way[at] = test;
                open.insert((way, to));
            }
            if open.len() + ended.len() > MOST_WAYS {
                return None;
            }
        }
    }
    ended.extend(open.into_iter().map(|(way, _)| way));
    Some(ended)
}

impl Test {
    fn of(byte: u8) -> Self {
        Self { low: 1 << (byte & 15), high: 1 << (byte >> 4) }
    }

    fn or(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }

    fn odds(self, odds: &Odds) -> f64 {
        let members = |set: u16| (0..16_u8).filter(move |nibble| set >> nibble & 1 == 1);
        let bytes = members(self.high).flat_map(|high| members(self.low).map(move |low| high << 4 | low));
        odds.of_ranges(bytes.map(|byte| (byte, byte)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::prefilter;
    use crate::automata::Nfa;

    /// No test of tokens would notice a sieve that passed everything, so this one checks that it rejects too.
    #[test]
    fn a_few_patterns_get_a_group_each() {
        let nfa = Nfa::from_regex("needles|ab|key[0-9]{9}|(?i-u:zoo)").unwrap();
        let (_, sieve) = prefilter(&nfa, nfa.starts[0], false, 32).unwrap();
        let passes = |text: &str| {
            let groups = sieve.iter().zip(text.bytes());
            groups.fold(u8::MAX, |all, ([low, high], it)| {
                all & low[usize::from(it & 15)] & high[usize::from(it >> 4)]
            }) != 0
        };
        assert!(["needle", "ab----", "key123", "zOo\0\0\0"].into_iter().all(passes));
        assert!(!["needly", "ae----", "key12x", "keedle", "zoe---"].into_iter().any(passes));
    }
}
