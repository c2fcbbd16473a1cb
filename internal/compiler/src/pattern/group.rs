//! Works out from a pattern alone where a named group lies in its matches.
//!
//! If an end of the group is always at the same distance from an end of the match, no automaton is needed to
//! find it.

use std::collections::{BTreeSet, HashMap};
use std::convert::Infallible;

use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::{Body, PatternId, Patterns};

/// The length of a part in bytes and in characters. Each is `None` if it differs between matches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Width {
    pub bytes: Option<u32>,
    pub chars: Option<u32>,
}

/// The lengths of the matched text before and after one end of a group.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    pub before: Width,
    pub after: Width,
}

/// Whether a group takes part in the matches of a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Presence {
    Never,
    Sometimes,
    /// It holds the margins of the group's start and end. In a repetition they are those of the last turn.
    Always([Margins; 2]),
}

/// The length of a part of a pattern, and where the group lies in that part.
#[derive(Clone, Copy)]
struct Layout {
    width: Width,
    group: Presence,
}

impl Patterns {
    /// How the group takes part in a match of any of `choices`.
    pub fn presence(&self, choices: &[PatternId], name: &str) -> Presence {
        let mut layouts = HashMap::new();
        for id in self.used_by(choices) {
            let layout = match &self[id].body {
                Body::Choice(choices) => Layout::either(choices.iter().map(|it| layouts[it])),
                Body::Until { .. } => Layout::plain(Width::default()),
                body @ Body::Regex { hir, .. } => {
                    let Ok(layout) =
                        hir::visit(hir, LayoutVisitor { name, body, layouts: &layouts, stack: vec![] });
                    layout
                }
            };
            layouts.insert(id, layout);
        }
        Layout::either(choices.iter().map(|it| layouts[it])).group
    }

    /// The names of all groups in `choices` and in the named patterns that they use.
    pub fn group_names(&self, choices: &[PatternId]) -> Vec<&str> {
        let groups = self.parts_of(choices).filter_map(|part| match part.kind() {
            HirKind::Capture(group) => group.name.as_deref(),
            _ => None,
        });
        BTreeSet::from_iter(groups).into_iter().collect()
    }

    /// Every expression in `choices` and in the named patterns that they use.
    pub fn parts_of(&self, choices: &[PatternId]) -> impl Iterator<Item = &Hir> + use<'_> {
        let mut open: Vec<_> = (self.used_by(choices).into_iter())
            .filter_map(|id| if let Body::Regex { hir, .. } = &self[id].body { Some(hir) } else { None })
            .collect();
        std::iter::from_fn(move || open.pop().inspect(|part| open.extend(part.kind().subs())))
    }

    /// Only the patterns that `choices` need. Their references keep the old numbers, so they can be examined
    /// but not compiled.
    pub fn excerpt(&self, choices: &[PatternId]) -> Self {
        Self(self.used_by(choices).into_iter().map(|id| self.0[id.0].clone()).collect())
    }

    /// `roots` and all that they refer to. A pattern has a higher number than those it uses, so it comes after
    /// them.
    fn used_by(&self, roots: &[PatternId]) -> BTreeSet<PatternId> {
        let (mut used, mut open) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = open.pop() {
            match &self[id].body {
                _ if !used.insert(id) => {}
                Body::Regex { references, .. } => open.extend(references.iter().map(|it| it.1)),
                Body::Choice(choices) => open.extend(choices),
                Body::Until { .. } => {}
            }
        }
        used
    }
}

impl Width {
    const ZERO: Self = Self { bytes: Some(0), chars: Some(0) };

    fn of_leaf(hir: &Hir) -> Self {
        let (least, most) = (hir.properties().minimum_len(), hir.properties().maximum_len());
        let chars = match hir.kind() {
            HirKind::Literal(literal) => str::from_utf8(&literal.0).ok().map(|text| text.chars().count()),
            HirKind::Class(Class::Bytes(class)) => class.is_ascii().then_some(1),
            HirKind::Class(Class::Unicode(_)) => Some(1),
            _ => Some(0),
        };
        let narrow = |len: Option<usize>| len?.try_into().ok();
        Self { bytes: narrow(least.filter(|_| least == most)), chars: narrow(chars) }
    }

    fn combine(self, other: Self, how: impl Fn(u32, u32) -> Option<u32>) -> Self {
        let each = |first: Option<u32>, second: Option<u32>| how(first?, second?);
        Self { bytes: each(self.bytes, other.bytes), chars: each(self.chars, other.chars) }
    }

    fn plus(self, other: Self) -> Self {
        self.combine(other, u32::checked_add)
    }

    fn or(self, other: Self) -> Self {
        self.combine(other, |first, second| (first == second).then_some(first))
    }

    /// The length of `count` copies, where `None` means that the count varies.
    fn times(self, count: Option<u32>) -> Self {
        match count {
            Some(0) => Self::ZERO,
            _ => self.combine(self, |len, _| if len == 0 { Some(0) } else { len.checked_mul(count?) }),
        }
    }
}

impl Presence {
    fn padded(self, before: Width, after: Width) -> Self {
        let Self::Always(ends) = self else { return self };
        Self::Always(
            ends.map(|end| Margins { before: before.plus(end.before), after: end.after.plus(after) }),
        )
    }
}

impl Layout {
    fn plain(width: Width) -> Self {
        Self { width, group: Presence::Never }
    }

    fn then(self, next: Self) -> Self {
        let group = match (self.group, next.group) {
            (_, Presence::Never) => self.group.padded(Width::ZERO, next.width),
            (Presence::Always(_), Presence::Sometimes) => Presence::Always(Default::default()),
            _ => next.group.padded(self.width, Width::ZERO),
        };
        Self { width: self.width.plus(next.width), group }
    }

    fn either(choices: impl Iterator<Item = Self>) -> Self {
        let or = |first: Self, second: Self| Self {
            width: first.width.or(second.width),
            group: match (first.group, second.group) {
                (Presence::Never, Presence::Never) => Presence::Never,
                (Presence::Always(first), Presence::Always(second)) => {
                    Presence::Always([0, 1].map(|end| Margins {
                        before: first[end].before.or(second[end].before),
                        after: first[end].after.or(second[end].after),
                    }))
                }
                _ => Presence::Sometimes,
            },
        };
        choices.reduce(or).unwrap_or(Self::plain(Width::default()))
    }

    fn repeated(self, &hir::Repetition { min, max, .. }: &hir::Repetition) -> Self {
        let count = max.filter(|&max| max == min);
        let group = match self.group {
            Presence::Always(_) if min == 0 => Presence::Sometimes,
            group => group.padded(self.width.times(count.map(|it| it.saturating_sub(1))), Width::ZERO),
        };
        Self { width: self.width.times(count), group }
    }
}

struct LayoutVisitor<'p> {
    name: &'p str,
    body: &'p Body,
    layouts: &'p HashMap<PatternId, Layout>,
    /// The finished parts whose parent is still open.
    stack: Vec<Layout>,
}

impl hir::Visitor for LayoutVisitor<'_> {
    type Output = Layout;
    type Err = Infallible;

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Infallible> {
        let parts = self.stack.split_off(self.stack.len() - hir.kind().subs().len());
        self.stack.push(match hir.kind() {
            HirKind::Capture(group) if group.name.as_deref() == Some(self.name) => {
                let (width, none) = (parts[0].width, Width::ZERO);
                let ends = [Margins { before: none, after: width }, Margins { before: width, after: none }];
                Layout { width, group: Presence::Always(ends) }
            }
            HirKind::Capture(group) => {
                self.body.reference(group.index).map_or(parts[0], |it| self.layouts[&it])
            }
            HirKind::Concat(_) => parts.into_iter().fold(Layout::plain(Width::ZERO), Layout::then),
            HirKind::Alternation(_) => Layout::either(parts.into_iter()),
            HirKind::Repetition(repetition) => parts[0].repeated(repetition),
            _ => Layout::plain(Width::of_leaf(hir)),
        });
        Ok(())
    }

    fn finish(self) -> Result<Layout, Infallible> {
        Ok(self.stack[0])
    }
}
