//! Chooses the factor of a rule: a short part that every match contains, and that is rare in ordinary text.
//!
//! A factor may lie anywhere in the rule. Besides literals it may hold classes and choices, so a rule such as
//! `[0-9a-f]{40}` has one too. It has no repetitions, which keeps the DFA for all factors small.

use std::slice;

use crate::byte_set::ByteSet;
use crate::shape::{Extent, Shape};

/// A factor ends when its shortest match has this many bytes.
const ENOUGH_LEN: usize = 12;

/// No match of a factor is longer.
const MAX_LEN: usize = 64;

/// A factor ends when it is this rare.
const ENOUGH_ODDS: f64 = 1e-9;

/// A factor ends before a class that is this common, such as `.`, which would add states and rule out nothing.
const COMMON: f64 = 0.75;

/// A factor may hold a repetition with this many optional copies.
const OPTIONAL_COPIES: usize = 2;

/// About how often a block ends, which counts as an occurrence of every factor.
const BLOCK_END_ODDS: f64 = 1e-5;

pub struct Factor {
    pub shape: Shape,
    /// The text from the start of a match to the end of the factor.
    pub lead: Extent,
    cost: f64,
}

impl Factor {
    pub fn of(rule: &Shape) -> Self {
        let chooser = Chooser { start_odds: rule.first_bytes().odds() };
        chooser.best_in(rule, Extent::default()).unwrap_or_else(|| {
            // A shape can match the empty string where its rule cannot, if the rule nests very deep.
            let shape = Shape::Byte(ByteSet::ALL);
            Self { lead: shape.extent(), shape, cost: 1.0 }
        })
    }
}

struct Chooser {
    /// How often a byte is one with which the rule can start.
    start_odds: f64,
}

impl Chooser {
    /// The cheapest factor of a shape that comes after `before` in its rule. It has one unless it can match empty.
    fn best_in(&self, shape: &Shape, mut before: Extent) -> Option<Factor> {
        let parts = if let Shape::Sequence(parts) = shape { parts } else { slice::from_ref(shape) };
        let mut best = None::<Factor>;
        for (at, part) in parts.iter().enumerate() {
            if best.as_ref().is_some_and(|best| best.cost <= self.cost(ENOUGH_ODDS, before)) {
                break;
            }
            let (ending, inside) = match *part {
                Shape::Repeat { ref body, min, max } if min > 0 => {
                    // The last copies of a repetition are next to what follows it, as in `[0-9]+\.`.
                    let last = Shape::Repeat { body: body.clone(), min, max: min };
                    let before_last = before.then(body.extent().times(0, max - min));
                    (self.starting_with(&last, &parts[at + 1..], before_last), self.best_in(body, before))
                }
                Shape::Choice(ref choices) => (None, self.one_in_each(choices, before)),
                _ => (None, None),
            };
            let options = [best, self.starting_with(part, &parts[at + 1..], before), ending, inside];
            best = options.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost));
            before = before.then(part.extent());
        }
        best
    }

    fn one_in_each(&self, choices: &[Shape], before: Extent) -> Option<Factor> {
        let factors: Vec<_> = choices.iter().map(|it| self.best_in(it, before)).collect::<Option<_>>()?;
        Some(Factor {
            lead: factors.iter().fold(Extent::NEVER, |lead, factor| lead.or(factor.lead)),
            cost: factors.iter().map(|factor| factor.cost).sum(),
            shape: Shape::Choice(factors.into_iter().map(|factor| factor.shape).collect()),
        })
    }

    fn starting_with(&self, first: &Shape, rest: &[Shape], before: Extent) -> Option<Factor> {
        let mut prefix = Prefix::after(Extent::default());
        let _ = prefix.push(first) && rest.iter().all(|part| prefix.push(part));
        (prefix.extent.min > 0).then(|| Factor {
            lead: before.then(prefix.extent),
            cost: self.cost(prefix.odds, before),
            shape: Shape::Sequence(prefix.parts),
        })
    }

    /// A guess at the attempts per byte of text that a factor causes.
    fn cost(&self, odds: f64, before: Extent) -> f64 {
        let usual_run = 1.0 / (1.0 - before.bytes.odds()).max(BLOCK_END_ODDS);
        let further_starts = self.start_odds * usual_run.min(before.max.saturating_sub(before.min) as f64);
        // Words are far more common than the product of their letters' odds says.
        odds.max(ENOUGH_ODDS).sqrt() * (1.0 + further_starts) + BLOCK_END_ODDS * further_starts
    }
}

/// The beginning of a sequence of shapes, with its repetitions written out.
struct Prefix {
    parts: Vec<Shape>,
    odds: f64,
    /// That of the whole factor so far, of which this may be the last choice.
    extent: Extent,
}

impl Prefix {
    fn after(extent: Extent) -> Self {
        Self { parts: Vec::new(), odds: 1.0, extent }
    }

    /// Adds as much of a shape as is useful, and says whether that was all of it.
    fn push(&mut self, shape: &Shape) -> bool {
        match *shape {
            Shape::Byte(bytes) => {
                let (odds, Extent { min, max, .. }) = (bytes.odds(), self.extent);
                if min >= ENOUGH_LEN || max >= MAX_LEN || self.odds < ENOUGH_ODDS || min > 0 && odds > COMMON
                {
                    return false;
                }
                self.parts.push(Shape::Byte(bytes));
                (self.odds, self.extent) = (self.odds * odds, self.extent.then(shape.extent()));
                true
            }
            Shape::Sequence(ref parts) => parts.iter().all(|part| self.push(part)),
            Shape::Choice(ref choices) => self.push_choice(choices),
            Shape::Repeat { ref body, min, max } => {
                (0..min).all(|_| self.push(body))
                    && max - min <= OPTIONAL_COPIES
                    && (min..max).all(|_| self.push_choice([body, &Shape::EMPTY]))
            }
        }
    }

    fn push_choice<'s>(&mut self, choices: impl IntoIterator<Item = &'s Shape>) -> bool {
        let (mut shapes, mut odds, mut extent, mut is_whole) = (Vec::new(), 0.0, Extent::NEVER, true);
        for choice in choices {
            let mut prefix = Self::after(self.extent);
            is_whole &= prefix.push(choice);
            (odds, extent) = (odds + prefix.odds, extent.or(prefix.extent));
            shapes.push(Shape::Sequence(prefix.parts));
        }
        if self.odds < ENOUGH_ODDS || !is_whole && odds >= 1.0 {
            return false;
        }
        self.parts.push(Shape::Choice(shapes));
        (self.odds, self.extent) = (self.odds * odds.min(1.0), extent);
        is_whole
    }
}
