//! What can be told about a pattern without building it.

use std::convert::Infallible;

use regex_syntax::hir::{self, Hir, HirKind};

use super::{Body, Patterns};

/// Facts about a pattern with its named patterns expanded.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measure {
    /// Its bytes, classes and operators with repetitions written out: about its NFA states.
    pub size: u64,
    /// Whether it can match without reading anything, given that its assertions hold.
    pub is_nullable: bool,
    /// Whether it has a lazy repetition.
    pub is_lazy: bool,
}

impl Measure {
    pub(super) fn of(body: &Body, patterns: &Patterns) -> Self {
        match body {
            Body::Choice(choices) => Self::join(choices.iter().map(|&it| patterns[it].measure), false),
            Body::Regex { hir, .. } => {
                let Ok(measure) = hir::visit(hir, Measurer { body, patterns, stack: Vec::new() });
                measure
            }
        }
    }

    fn join(parts: impl Iterator<Item = Self>, in_a_row: bool) -> Self {
        parts.fold(Self { size: 1, is_nullable: in_a_row, is_lazy: false }, |all, part| Self {
            size: all.size.saturating_add(part.size),
            is_nullable: if in_a_row {
                all.is_nullable && part.is_nullable
            } else {
                all.is_nullable || part.is_nullable
            },
            is_lazy: all.is_lazy || part.is_lazy,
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
                }
            }
            HirKind::Empty | HirKind::Look(_) | HirKind::Concat(_) | HirKind::Alternation(_) => inner,
        });
        Ok(())
    }

    fn finish(self) -> Result<Measure, Infallible> {
        Ok(self.stack[0])
    }
}
