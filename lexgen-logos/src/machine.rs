//! The tables of an enum, and what logos does where nothing matches.

use lexgen_engine::format::{Code, ModeId, StateId, Test};
use lexgen_engine::{Context, Features, Input, Match, Matcher, Span, Tables, TablesV2};

/// What a lexer's position holds besides its span.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// Whether the source is the whole input.
    pub is_complete: bool,
}

impl Context for Extent {
    #[inline(always)]
    fn mode(&self) -> ModeId {
        ModeId::MAIN
    }
}

/// What the derive stores for an enum.
#[derive(Clone, Copy)]
pub struct Machine {
    /// They have one mode, and only kinds and plain skips.
    pub tables: &'static TablesV2,
    /// The parts of the engine that they need.
    pub features: &'static Features,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// For each class of characters beyond ASCII: one of them, and a bit for each byte that any of them
    /// starts with, modulo 64. Empty if the tables read bytes.
    pub wide_classes: &'static [(&'static str, u64)],
}

impl Machine {
    /// Moves the span to the next match that is no plain skip, and gives its kind. Where nothing matches, that is a
    /// number which no kind has. At the end, or for want of more input, the span is empty.
    #[inline(always)]
    pub(crate) fn advance(
        machine: impl Fn() -> Self + Copy,
        matcher: &mut Matcher<Extent>,
        bytes: &[u8],
    ) -> Option<u16> {
        let extent = matcher.context;
        let found = matcher.find(
            #[inline(always)]
            move || machine().features,
            #[inline(always)]
            || machine().input(bytes, extent),
        );
        if !found.code.is_rule() {
            return Self::end_or_error(machine, matcher, bytes, found.code, found.start, found.end);
        }
        matcher.take(found.span());
        Some(found.code.0)
    }

    #[inline(never)]
    fn end_or_error(
        machine: impl Fn() -> Self,
        matcher: &mut Matcher<Extent>,
        bytes: &[u8],
        code: Code,
        start: usize,
        end: usize,
    ) -> Option<u16> {
        let (machine, found) = (machine(), Match { code, start, end });
        let input = machine.input(bytes, matcher.context);
        let end = match found.code {
            Code::NONE => found.start,
            // Some lexers take an error for each character of a comment.
            Code::FAIL if found.end == found.start && bytes[found.start].is_ascii() => found.start + 1,
            Code::FAIL => machine.error_end(&input, found.start),
            _ => found.end,
        };
        matcher.take(Span { start: found.start, end });
        (found.code != Code::NONE).then_some(found.code.0)
    }

    #[inline(always)]
    fn input(self, bytes: &[u8], Extent { is_complete }: Extent) -> Input<'_> {
        let tables = Tables::V2(self.tables);
        Input { tables, bytes, base: 0, is_text: self.is_text, is_complete, is_reach_tracked: false }
    }

    /// In logos an error covers the bytes that could have begun a match, in whole characters and at least
    /// one. Scanning them again is linear, since the error consumes them.
    fn error_end(self, input: &Input<'_>, start: usize) -> usize {
        let (dfa, bytes) = (input.tables.packed(), input.bytes);
        let step = |state, text: &[u8]| {
            let (symbol, len) = dfa.symbol(text);
            (dfa.next(state, symbol), len)
        };
        let (mut state, mut at) = (dfa.start_of(ModeId::MAIN), start);
        while let Some(&byte) = bytes.get(at) {
            while dfa.state(state).code == Code::FORK {
                let Test::Look(look) = dfa.test_of(state) else { unreachable!("logos has no contexts") };
                state = dfa.branch_of(state, look.holds(&bytes[..at], &bytes[at..], input.tables.words()));
            }
            let (next, len) = step(state, &bytes[at..]);
            if next == StateId::DEAD {
                // The first byte of this character may be that of one which would have led on.
                let could_lead_on = |&(sample, leads): &(&str, u64)| {
                    leads >> (byte % 64) & 1 == 1 && step(state, sample.as_bytes()).0 != StateId::DEAD
                };
                at += usize::from(!byte.is_ascii() && self.wide_classes.iter().any(could_lead_on));
                break;
            }
            (state, at) = (next, at + len);
        }
        input.boundary(at.max(start + 1))
    }
}
