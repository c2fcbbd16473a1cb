//! Stands in for the watch where there is no allocator, and so no stream and no token list.

pub(crate) struct Watch;

impl Watch {
    pub const NONE: Self = Self;

    pub fn note_reach(&self, _: usize) {}

    pub fn note_look_back(&self) {}

    pub fn note_mode_stack(&self) {}

    pub fn note_error(&self, _: crate::LexError) {}

    pub fn look_until(&self, _: usize) {}

    pub fn look_at_all(&self) {}

    pub fn for_clone(&self) -> Self {
        Self
    }

    pub fn settle(&self, _: bool) {}

    pub fn is_quiet(&self) -> bool {
        true
    }

    pub fn is_starved(&self) -> bool {
        false
    }

    pub fn take_lost_text(&self) -> bool {
        false
    }

    pub fn search(&mut self, search: impl FnOnce(usize) -> usize) -> usize {
        search(0)
    }
}
