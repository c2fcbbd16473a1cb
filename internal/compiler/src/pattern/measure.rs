//! Computes the size and other properties of a pattern without building its automaton.
//!
//! Each named pattern is measured once, so the time is linear in the length of the grammar as written.

use std::convert::Infallible;

use regex_syntax::hir::{self, Hir, HirKind};

use super::{Body, Patterns};

/// Facts about a pattern with its named patterns expanded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    /// An estimate of its NFA states: the number of bytes, classes and operators when repetitions are written
    /// out.
    pub size: u64,
    /// Whether it can match without reading anything, given that its assertions hold.
    pub is_nullable: bool,
    /// Whether it has a lazy repetition.
    pub is_lazy: bool,
    /// Whether it matches the empty string wherever it is tried.
    pub always_matches: bool,
    /// Whether it ends in a lazy repetition. Nothing follows to make that repeat, so it stops as soon as it
    /// can.
    pub ends_lazily: bool,
}

impl Measure {
    pub(super) fn of(body: &Body, patterns: &Patterns) -> Self {
        match body {
            Body::Choice(choices) => Self::join(choices.iter().map(|&it| patterns[it].measure), false),
            Body::Until { .. } => Self { size: 3, ..Self::default() },
            Body::Regex { hir, .. } => Self::of_part(hir, body, patterns),
        }
    }

    /// Measures an expression that is part of `body`.
    pub fn of_part(hir: &Hir, body: &Body, patterns: &Patterns) -> Self {
        let Ok(measure) = hir::visit(hir, Measurer { body, patterns, stack: Vec::new() });
        measure
    }

    fn join(parts: impl Iterator<Item = Self>, in_a_row: bool) -> Self {
        let empty = Self { size: 1, is_nullable: in_a_row, always_matches: in_a_row, ..Self::default() };
        let both = |all: bool, part: bool| if in_a_row { all && part } else { all || part };
        parts.fold(empty, |all, part| Self {
            size: all.size.saturating_add(part.size),
            is_nullable: both(all.is_nullable, part.is_nullable),
            is_lazy: all.is_lazy || part.is_lazy,
            always_matches: both(all.always_matches, part.always_matches),
            ends_lazily: part.ends_lazily || !in_a_row && all.ends_lazily,
        })
    }
}

struct Measurer<'p> {
    body: &'p Body,
    patterns: &'p Patterns,
    /// The measures of the finished parts whose parent is still open.
    stack: Vec<Measure>,
}

impl hir::Visitor for Measurer<'_> {
    type Output = Measure;
    type Err = Infallible;

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Infallible> {
        let parts = self.stack.drain(self.stack.len() - hir.kind().subs().len()..);
        let inner = Measure::join(parts, !matches!(hir.kind(), HirKind::Alternation(_)));
        self.stack.push(match hir.kind() {
            HirKind::Literal(literal) => Measure { size: literal.0.len() as u64, ..Measure::default() },
            HirKind::Class(_) => Measure { size: 1, ..Measure::default() },
            HirKind::Capture(group) => {
                self.body.reference(group.index).map_or(inner, |it| self.patterns[it].measure)
            }
            HirKind::Repetition(repetition) => {
                let copies = u64::from(repetition.max.unwrap_or(repetition.min)).max(1);
                Measure {
                    size: (inner.size - 1).saturating_mul(copies).saturating_add(1),
                    is_nullable: inner.is_nullable || repetition.min == 0,
                    is_lazy: inner.is_lazy || !repetition.greedy,
                    always_matches: inner.always_matches || repetition.min == 0,
                    ends_lazily: !repetition.greedy && repetition.max != Some(repetition.min),
                }
            }
            HirKind::Look(_) => Measure { always_matches: false, ..inner },
            HirKind::Empty | HirKind::Concat(_) | HirKind::Alternation(_) => inner,
        });
        Ok(())
    }

    fn finish(self) -> Result<Measure, Infallible> {
        Ok(self.stack[0])
    }
}
