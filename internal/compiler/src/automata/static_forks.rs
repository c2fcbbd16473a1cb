//! Decides forks while the tables are built, where the characters before and after a position are enough to do
//! so.
//!
//! That covers the usual assertions and contexts (`\b`, `(?m)$`, `not_followed_by r"[a-z]"`), which then cost
//! nothing at run time. Where the answer is not certain, these functions say so and never guess.

use lexgen_format::Look;

use super::dfa::{Label, NO, PROBE, YES};
use super::{Dfa, DfaState, Edge};

/// How many forks in a row to look through.
const MAX_FORKS: usize = 32;

/// The kind of character on one side of a position, as far as an assertion can tell kinds apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The start or the end of input.
    Edge,
    LineFeed,
    Return,
    Word,
    Other,
    /// A word character beyond ASCII.
    WideWord,
    /// A byte or symbol beyond ASCII that may or may not belong to a word character.
    High,
}

impl Side {
    const ALL: [Self; 7] =
        [Self::Edge, Self::LineFeed, Self::Return, Self::Word, Self::Other, Self::WideWord, Self::High];

    pub fn of_byte(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => Self::Word,
            ..0x80 => Self::Other,
            0x80.. => Self::High,
        }
    }

    /// An ASCII text that the assertion treats like this side, or `None` if that depends on the exact
    /// character.
    fn stand_in(self, look: Look) -> Option<&'static [u8]> {
        Some(match self {
            Self::Edge => b"",
            Self::LineFeed => b"\n",
            Self::Return => b"\r",
            Self::High if look.is_unicode() => return None,
            Self::WideWord if look.is_unicode() => b"a",
            Self::Word => b"a",
            Self::Other | Self::WideWord | Self::High => b" ",
        })
    }
}

/// The kinds of character that can come before a position, with one bit for each [`Side`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Behind(pub u8);

impl Behind {
    pub const ANYTHING: Self = Self((1 << Side::ALL.len()) - 1);

    fn only(side: Side) -> Self {
        Self(1 << side as u8)
    }
}

/// For each kind of preceding character, the kinds that the assertions of a DFA treat the same way.
pub struct Sides([Behind; Side::ALL.len()]);

impl Sides {
    pub fn new(dfa: &Dfa) -> Self {
        let looks = Look::ALL
            .into_iter()
            .filter(|&look| dfa.nodes.iter().any(|node| node.label == Label::Look(look)));
        let looks: Vec<_> = looks.collect();
        let answers = |side| {
            Vec::from_iter(
                looks.iter().map(|&look| Side::ALL.map(|next| look_holds(look, Behind::only(side), next))),
            )
        };
        let answers = Side::ALL.map(answers);
        let alike = |side: Side| {
            Side::ALL
                .into_iter()
                .filter(|&it| answers[it as usize] == answers[side as usize])
                .fold(0, |all, it| all | Behind::only(it).0)
        };
        Self(Side::ALL.map(|side| Behind(alike(side))))
    }

    pub fn behind(&self, side: Side) -> Behind {
        self.0[side as usize]
    }

    /// The sets of preceding characters for positions other than the start of input.
    pub fn within_text(&self) -> impl Iterator<Item = Behind> {
        self.0[1..].iter().copied()
    }
}

/// The character after a position.
#[derive(Clone, Copy)]
pub struct Next<'s> {
    pub side: Side,
    /// The symbols that the DFA reads for it.
    pub spelling: &'s [u8],
}

impl Next<'_> {
    pub const END: Self = Self { side: Side::Edge, spelling: &[] };

    /// The state after reading this character.
    pub fn read(self, dfa: &Dfa, state: DfaState) -> Option<DfaState> {
        let (&first, rest) = self.spelling.split_first()?;
        rest.iter().try_fold(dfa.next(state, first)?, |state, &symbol| dfa.next(state, symbol))
    }
}

/// Follows the forks from `state`, taking both branches of those that cannot be decided, and calls `judge` on
/// each state that this ends in. Returns the result if they all agree.
pub fn resolve_forks<T: PartialEq>(
    dfa: &Dfa,
    state: Option<DfaState>,
    (behind, next): (Behind, Next<'_>),
    judge: impl Fn(Option<DfaState>) -> Option<T>,
) -> Option<T> {
    if state.is_none_or(|state| !dfa.label(state).is_fork()) {
        return judge(state);
    }
    let (mut open, mut agreed) = (vec![state], None);
    for _ in 0..MAX_FORKS {
        let Some(state) = open.pop() else { return agreed };
        let Some(fork) = state.filter(|&state| dfa.label(state).is_fork()) else {
            let answer = judge(state)?;
            if agreed.as_ref().is_some_and(|agreed| *agreed != answer) {
                return None;
            }
            agreed = Some(answer);
            continue;
        };
        let holds = match dfa.label(fork) {
            Label::Look(look) => look_holds(look, behind, next.side),
            _ => probe_holds(dfa, fork, behind, next),
        };
        let symbols = [(YES, true), (NO, false)].into_iter().filter(|&(_, way)| holds != Some(!way));
        open.extend(symbols.map(|(symbol, _)| dfa.next(fork, symbol)));
    }
    None
}

/// Which states a token's scan can be in. The DFA also has those behind assertions that cannot
/// hold, such as the end of input in `a$b`.
pub fn possible_states(dfa: &Dfa) -> Vec<bool> {
    if !dfa.nodes.iter().any(|node| matches!(node.label, Label::Look(_))) {
        return vec![true; dfa.nodes.len()];
    }
    // A state, what came before it, and what comes next.
    let sides = || Side::ALL.into_iter().filter(|&side| side != Side::WideWord);
    let arrivals = |state, behind| sides().map(move |next| (state, behind, next));
    let starts = dfa.starts.iter().flatten().flat_map(|&start| sides().map(move |behind| (start, behind)));
    let mut worklist: Vec<_> = starts.flat_map(|(start, behind)| arrivals(start, behind)).collect();
    let mut seen = vec![0_u64; dfa.nodes.len()];
    while let Some((state, behind, next)) = worklist.pop() {
        let situation = 1 << (behind as u8 * 8 + next as u8);
        if seen[state.index()] & situation != 0 {
            continue;
        }
        seen[state.index()] |= situation;
        let node = &dfa.nodes[state.index()];
        let holds = if let Label::Look(look) = node.label {
            look_holds(look, Behind::only(behind), next)
        } else {
            None
        };
        for edge in node.onward() {
            if node.label.is_fork() {
                worklist.extend((holds != Some(edge.first == NO)).then_some((edge.to, behind, next)));
            } else if reads_side(edge, next) {
                worklist.extend(arrivals(edge.to, next));
            }
        }
    }
    seen.into_iter().map(|situations| situations != 0).collect()
}

fn reads_side(edge: &Edge<DfaState>, side: Side) -> bool {
    (edge.first..=edge.last.min(edge.first.max(0x80))).any(|byte| Side::of_byte(byte) == side)
}

fn look_holds(look: Look, behind: Behind, next: Side) -> Option<bool> {
    let befores = Side::ALL.into_iter().filter(|&side| behind.0 & Behind::only(side).0 != 0);
    // For an unknown side, try a word character, a space and an invalid byte. The answer counts if all agree.
    let possible = |side: Side| side.stand_in(look).map_or([&b"a"[..], b" ", b"\xFF"], |known| [known; 3]);
    let (mut agreed, afters) = (None, possible(next));
    for before in befores.map(possible) {
        for index in 0..if before[0] == before[1] && afters[0] == afters[1] { 1 } else { 9 } {
            let holds = look.holds(before[index / 3], afters[index % 3], &[]);
            (*agreed.get_or_insert(holds) == holds).then_some(())?;
        }
    }
    agreed
}

/// Probes do not nest, so this recursion is two deep.
fn probe_holds(dfa: &Dfa, fork: DfaState, behind: Behind, next: Next<'_>) -> Option<bool> {
    let judge: &dyn Fn(Option<DfaState>) -> Option<bool> = &|state| match state {
        Some(state) if dfa.label(state) == Label::Found => Some(true),
        _ => match state.and_then(|state| next.read(dfa, state)) {
            Some(after) => (dfa.label(after) == Label::Found).then_some(true),
            None => Some(false),
        },
    };
    resolve_forks(dfa, dfa.next(fork, PROBE), (behind, next), judge)
}
