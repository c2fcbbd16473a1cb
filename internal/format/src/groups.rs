//! The tagged DFA that finds the named groups of a match (Laurikari, 2000).
//!
//! Each of its states is a list of NFA threads in order of preference, and each thread has a row of registers
//! for its tags. A tag is one end of a group. A transition copies rows and sets registers, or most often
//! does neither.

use crate::{Look, char_len};

/// A tagged DFA as it is stored. All numbers have 32 bits, lowest byte first.
#[derive(Clone, Copy, Debug)]
pub struct Tagger<'t> {
    /// The class of each byte. With only 128, the text is read by characters.
    pub classes: &'t [u8],
    /// For characters beyond ASCII, in order: the first of each stretch, and its class.
    pub stretches: &'t [u8],
    /// For each state, a transition for the end of the match and then one for each class. That is an
    /// instruction, and then in 16 bits each two registers to set before it, or else the last one, which is spare.
    pub states: &'t [u8],
    /// Instructions that run in a row, after one from `states` has jumped here.
    pub code: &'t [u8],
    /// The ranges of Unicode word characters, if an assertion needs them.
    pub words: &'t [u8],
}

/// A step of a [`Tagger`], stored as a number whose top three bits tell which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Read on in the state at this offset.
    Enter(u32),
    /// Go on at this offset in the code.
    Jump(u32),
    /// Store the position in this register.
    Set(u16),
    /// Copy a register.
    #[allow(missing_docs)]
    Copy { to: u16, from: u16 },
    /// Leave out the next instruction if the assertion with this number holds.
    SkipIf(u8),
    /// The first registers hold the result.
    Stop,
}

/// Where one end of a group is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// This many bytes after the start of the match.
    AfterBytes(u32),
    /// This many bytes before its end.
    BeforeBytes(u32),
    /// This many characters after its start.
    AfterChars(u32),
    /// This many characters before its end.
    BeforeChars(u32),
    /// In this register.
    Tag(u32),
    /// The group is in another choice of the rule.
    Absent,
}

impl Instruction {
    const SHIFT: u32 = 29;
    /// The offsets of states and of code are below this.
    pub const MAX_OFFSET: usize = 1 << Self::SHIFT;
    /// The numbers of registers are below this.
    pub const MAX_REGISTERS: usize = 1 << 14;

    /// As it is stored.
    pub fn encode(self) -> u32 {
        let (kind, operand) = match self {
            Self::Enter(state) => (0, state),
            Self::Jump(offset) => (1, offset),
            Self::Set(register) => (2, register.into()),
            Self::Copy { to, from } => (3, u32::from(to) << 14 | u32::from(from)),
            Self::SkipIf(look) => (4, look.into()),
            Self::Stop => (5, 0),
        };
        kind << Self::SHIFT | operand
    }

    #[inline(always)]
    fn decode(stored: u32) -> Self {
        let operand = stored % (1 << Self::SHIFT);
        match stored >> Self::SHIFT {
            0 => Self::Enter(operand),
            1 => Self::Jump(operand),
            2 => Self::Set(operand as u16),
            3 => Self::Copy { to: (operand >> 14) as u16, from: (operand % (1 << 14)) as u16 },
            4 => Self::SkipIf(operand as u8),
            _ => Self::Stop,
        }
    }
}

impl Tagger<'_> {
    /// Reads a text that the pattern matches. `holds` answers for an assertion at an offset in it.
    pub fn run(&self, matched: &[u8], registers: &mut [usize], holds: &dyn Fn(Look, usize) -> bool) {
        let (mut state, mut at) = (0, 0);
        loop {
            let mut next;
            (next, at) = self.run_plainly(matched, state, at, registers);
            let mut len = 1;
            if let Instruction::Enter(state) = Instruction::decode(next) {
                let column;
                (column, len) = if at < matched.len() { self.wide_column(&matched[at..]) } else { (0, 0) };
                next = take(self.transition(state, column), at, registers);
            }
            let Some(entered) = self.execute(next, at, registers, holds) else { return };
            (state, at) = (entered, at + len);
        }
    }

    /// Goes on while bytes have a class and transitions just enter states. Returns the last
    /// instruction, and the offset after its byte if that entered a state, or else of its byte.
    ///
    /// It is kept apart and calls nothing, so that all it needs stays in the processor's registers.
    #[inline(never)]
    fn run_plainly(
        &self,
        matched: &[u8],
        mut state: u32,
        mut at: usize,
        registers: &mut [usize],
    ) -> (u32, usize) {
        let sets_nothing = (registers.len() as u64 - 1) * 0x0001_0001_0000_0000;
        while let Some(&class) = matched.get(at).and_then(|&byte| self.classes.get(usize::from(byte))) {
            let transition = self.transition(state, 1 + usize::from(class));
            // As a branch, this lets a run in one state go on without waiting for each load.
            if transition != sets_nothing | u64::from(state) {
                state = take(transition, at, registers);
                if !matches!(Instruction::decode(state), Instruction::Enter(_)) {
                    break;
                }
            }
            at += 1;
        }
        (state, at)
    }

    #[inline(always)]
    fn transition(&self, state: u32, column: usize) -> u64 {
        u64::from_le_bytes(self.states.as_chunks().0[state as usize + column])
    }

    /// Returns the next state.
    #[inline(always)]
    fn execute(
        &self,
        mut stored: u32,
        at: usize,
        registers: &mut [usize],
        holds: &dyn Fn(Look, usize) -> bool,
    ) -> Option<u32> {
        let (code, mut next) = (self.code.as_chunks().0, 0);
        loop {
            match Instruction::decode(stored) {
                Instruction::Enter(state) => return Some(state),
                Instruction::Jump(offset) => next = offset as usize,
                Instruction::Set(register) => registers[usize::from(register)] = at,
                Instruction::Copy { to, from } => registers[usize::from(to)] = registers[usize::from(from)],
                Instruction::SkipIf(look) => next += usize::from(holds(Look::ALL[usize::from(look)], at)),
                Instruction::Stop => return None,
            }
            stored = u32::from_le_bytes(code[next]);
            next += 1;
        }
    }

    /// The column and the length of the first character of `text`, which is beyond ASCII.
    fn wide_column(&self, text: &[u8]) -> (usize, usize) {
        let len = char_len(text[0]).min(text.len());
        let lead = u32::from(text[0] & (0x7F >> len));
        let unit = text[1..len].iter().fold(lead, |unit, &byte| unit << 6 | u32::from(byte & 0x3F));
        let stretches = self.stretches.as_chunks::<4>().0.as_chunks::<2>().0;
        let after = stretches.partition_point(|[first, _]| u32::from_le_bytes(*first) <= unit);
        (1 + u32::from_le_bytes(stretches[after.saturating_sub(1)][1]) as usize, len)
    }
}

/// Sets the registers of a transition, and returns its instruction.
#[inline(always)]
fn take(transition: u64, at: usize, registers: &mut [usize]) -> u32 {
    registers[usize::from((transition >> 32) as u16)] = at;
    registers[(transition >> 48) as usize] = at;
    transition as u32
}
