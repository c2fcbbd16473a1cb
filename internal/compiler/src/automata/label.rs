//! What a state of a DFA does besides reading: it accepts, or it tests a condition.

use lexgen_format::Look;

use super::Tag;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// The state does not accept.
    Pass,
    Accept(Tag),
    /// A probe has matched.
    Found,
    /// A fork on an assertion.
    Look(Look),
    /// A fork on whether a run from its `PROBE` edge reaches [`Label::Found`].
    Probe,
}

impl Label {
    pub fn is_fork(self) -> bool {
        matches!(self, Self::Look(_) | Self::Probe)
    }

    pub fn tag(self) -> Option<Tag> {
        if let Self::Accept(tag) = self { Some(tag) } else { None }
    }
}
