//! All of a lexer's position but its current token: the modes, kept text, and how far the end of input is dealt with.

use lexgen_engine::Span;
use lexgen_engine::format::ModeId;

use super::modes::ModeStack;

/// All that decides what a lexer says from here on, besides the input, the user's state and the waiting items.
pub(crate) type Position = lexgen_engine::Position<Context>;

#[derive(Clone)]
pub(crate) struct Context {
    pub modes: ModeStack,
    /// Where the match starts, if the current token has kept text before it. Otherwise it is no later than the token.
    pub match_start: usize,
    /// Where the text starts that `more` has kept.
    pub kept: OptionalOffset,
    /// Where the next match is looked for, if the current token was emitted and so may end elsewhere.
    pub resume_at: OptionalOffset,
    pub phase: Phase,
    pub stalls: Stalls,
}

impl Default for Context {
    /// This is a constant. Built in pieces and then moved, it would stall the processor in every new lexer.
    #[inline(always)]
    fn default() -> Self {
        const {
            let (none, repeats) = (OptionalOffset::NONE, Repeats { offset: 0, left: 0 });
            let stalls = Stalls { in_place: repeats, backwards: repeats };
            Self {
                modes: ModeStack::MAIN,
                match_start: 0,
                kept: none,
                resume_at: none,
                phase: Phase::Running,
                stalls,
            }
        }
    }
}

impl lexgen_engine::Context for Context {
    #[inline(always)]
    fn mode(&self) -> ModeId {
        self.modes.current().mode()
    }
}

/// An `Option<usize>` in one word, which keeps a lexer small.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct OptionalOffset(usize);

impl OptionalOffset {
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub fn some(offset: usize) -> Self {
        Self(offset.wrapping_add(1))
    }

    #[inline(always)]
    pub fn get(self) -> Option<usize> {
        self.0.checked_sub(1)
    }

    #[inline(always)]
    pub fn map(self, change: impl FnOnce(usize) -> usize) -> Self {
        self.get().map_or(self, |offset| Self::some(change(offset)))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    Running,
    /// The end of input has been dealt with at this depth. If a `pop` has followed, the mode that it
    /// returned to gets its turn. If not, only `Main`'s `end` rule is left.
    Ended(u32),
    Done,
}

/// Counts the actions that have left the lexer no further on than it was.
#[derive(Clone, Copy)]
pub(crate) struct Stalls {
    /// Those in a row that gave back their whole match, at one offset.
    pub in_place: Repeats,
    /// Those that went back further, since one did so from a new furthest offset.
    pub backwards: Repeats,
}

#[derive(Clone, Copy)]
pub(crate) struct Repeats {
    /// The low bits of an offset in the whole input.
    pub offset: u32,
    /// How many more are allowed, plus one. It is 0 before the first.
    pub left: u32,
}

impl Context {
    /// The position at `offset` in these modes, with no current token.
    #[inline]
    pub fn position(offset: usize, modes: ModeStack) -> Position {
        Position { token: Span { start: offset, end: offset }, context: Self { modes, ..Self::default() } }
    }

    /// Where the next match is looked for after this current token.
    #[inline(always)]
    pub fn offset(&self, token: Span) -> usize {
        self.resume_at.get().unwrap_or(token.end)
    }

    /// Follows a stream that has dropped its first `len` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        self.match_start = self.match_start.saturating_sub(len);
        (self.kept, self.resume_at) = (self.kept.map(|at| at - len), self.resume_at.map(|at| at - len));
    }
}
