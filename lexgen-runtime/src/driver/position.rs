//! Where a lexer stands: one value, which peeks, checkpoints, clones, streams and edits save and restore whole.

use super::modes::{Frame, ModeStack};
use crate::format::ModeId;
use crate::source::Span;

/// All that decides what a lexer says from here on, besides the input, the user's state and any
/// items that are waiting.
///
/// The token's ends lie apart. They are stored one by one, and a compiler that read them as one vector
/// would stall the processor for as long as a token takes.
#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Position {
    /// Where the current token starts.
    pub start: usize,
    /// How far past the token's end the next match is looked for. It wraps, and is 0 unless the token
    /// was emitted by an action, so that the fast paths need to store only the span.
    pub overhang: usize,
    /// Where the current token ends.
    pub end: usize,
    /// Where the match starts, if the current token has kept text before it. Otherwise no later than the token.
    pub match_start: usize,
    /// Where the text kept by `more` starts.
    pub kept: Option<usize>,
    pub phase: Phase,
    pub stall: Option<Stall>,
    pub modes: ModeStack,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    Running,
    /// The end of input has been dealt with at this depth. If a `pop` has followed, the mode that it
    /// returned to gets its turn. If not, only `Main`'s `end` rule is left.
    Ended(u32),
    Done,
}

/// Counts the actions that have left the lexer no further on than it was.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stall {
    /// Those in a row that gave back their whole match, at one offset.
    pub in_place: Repeats,
    /// Those that went back further, since one did so from a new furthest offset.
    pub backwards: Repeats,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Repeats {
    /// In the whole input.
    pub offset: u64,
    /// How many more are allowed, plus one. 0 before the first.
    pub left: u32,
}

/// All there is to most positions.
#[derive(Clone, Copy)]
pub(crate) struct Brief {
    pub span: Span,
    pub match_start: usize,
    pub frame: Frame,
}

impl From<Brief> for Position {
    #[inline(always)]
    fn from(Brief { span, match_start, frame }: Brief) -> Self {
        Self {
            start: span.start,
            end: span.end,
            overhang: 0,
            match_start,
            kept: None,
            phase: Phase::Running,
            stall: None,
            modes: ModeStack::of(frame),
        }
    }
}

impl Position {
    /// The same in a few words, if they can tell it.
    #[inline(always)]
    pub fn brief(&self) -> Option<Brief> {
        let is_brief = self.is_at_token_end()
            && self.phase == Phase::Running
            && self.stall.is_none()
            && self.modes.depth() == 0;
        is_brief.then(|| Brief {
            span: self.span(),
            match_start: self.match_start,
            frame: self.modes.current(),
        })
    }

    /// With no current token, at `offset`.
    #[inline]
    pub fn at(offset: usize, modes: ModeStack) -> Self {
        Self { start: offset, end: offset, modes, ..Self::default() }
    }

    /// The current token.
    #[inline(always)]
    pub fn span(&self) -> Span {
        Span::new(self.start, self.end)
    }

    #[inline(always)]
    pub fn set_span(&mut self, span: Span) {
        (self.start, self.end) = (span.start, span.end);
    }

    /// Where the next match is looked for.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.end.wrapping_add(self.overhang)
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.modes.current().mode()
    }

    /// Whether the next token starts after the current one, as the quickest ways assume.
    #[inline(always)]
    pub fn is_at_token_end(&self) -> bool {
        self.kept.is_none() && self.overhang == 0
    }

    /// Whether the offset and the modes are all that decides the next token.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn is_between_tokens(&self) -> bool {
        self.kept.is_none() && self.phase == Phase::Running
    }

    /// Whether a lexer without actions gives the same items from both.
    #[cfg(feature = "rayon")]
    pub fn has_future_of(&self, other: &Self) -> bool {
        (self.offset(), self.kept, self.phase) == (other.offset(), other.kept, other.phase)
            && self.modes.is_same(&other.modes)
    }

    /// Follows a stream that dropped its first `len` bytes. The current token may be among them.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, len: usize) {
        (self.start, self.end) = (self.start.wrapping_sub(len), self.end.wrapping_sub(len));
        self.match_start = self.match_start.saturating_sub(len);
        self.kept = self.kept.map(|start| start - len);
    }
}
