//! Marks, and what a cursor must remember while any of them is alive.

use alloc::vec::Vec;
use core::fmt;

use super::history::Stop;
use super::syntax_error::Tried;
use crate::driver::Shared;
use crate::{KindSet, TokenKind};

/// A place to which a [`Cursor`](super::Cursor) can go back. The cursor drops no token while a mark is alive.
#[derive(Clone)]
pub struct Mark<K: TokenKind> {
    pub(super) ticket: Ticket,
    /// How many tokens the parser had taken.
    pub(super) taken: usize,
    pub(super) tried: Tried<KindSet<K>>,
    /// Where the lexer stood, if the grammar has modes.
    pub(super) stop: Option<Stop>,
}

impl<K: TokenKind> fmt::Debug for Mark<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mark").field("taken", &self.taken).finish_non_exhaustive()
    }
}

/// Ties a mark to the cursor that made it.
#[derive(Clone)]
pub(super) struct Ticket {
    owner: Shared<()>,
    /// How many rewinds came before it.
    rewinds: usize,
}

/// A time when the cursor forgot the tokens ahead.
struct Rewind {
    number: usize,
    /// How many tokens were left.
    kept: usize,
}

/// A cursor's record of its marks.
#[derive(Default)]
pub(super) struct Marks {
    /// Each mark holds a copy.
    owner: Option<Shared<()>>,
    rewinds: usize,
    /// The rewinds that kept fewer tokens than all later ones.
    deepest: Vec<Rewind>,
}

impl Marks {
    #[inline]
    pub fn ticket(&mut self) -> Ticket {
        Ticket { owner: Shared::clone(self.owner.get_or_insert_default()), rewinds: self.rewinds }
    }

    #[inline]
    pub fn are_alive(&self) -> bool {
        self.owner.as_ref().is_some_and(|owner| Shared::strong_count(owner) > 1)
    }

    pub fn note_rewind(&mut self, kept: usize) {
        let are_alive = self.are_alive();
        while self.deepest.pop_if(|last| last.kept >= kept || !are_alive).is_some() {}
        self.deepest.push(Rewind { number: self.rewinds, kept });
        self.rewinds += 1;
    }

    /// The fewest tokens that any rewind since the ticket has kept, if there was one.
    #[inline]
    #[track_caller]
    pub fn fewest_kept_since(&self, ticket: &Ticket) -> Option<usize> {
        let is_ours = self.owner.as_ref().is_some_and(|owner| Shared::ptr_eq(owner, &ticket.owner));
        assert!(is_ours, "the mark belongs to another cursor");
        Some(self.deepest.get(self.deepest.partition_point(|it| it.number < ticket.rewinds))?.kept)
    }
}
