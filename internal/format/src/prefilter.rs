//! The stored automaton of a search, which reads the text backwards and tells where a match may start.
//!
//! The section starts with 32 bits for each mode: where its prefilter is, or 0 for none. A prefilter is
//! its two start states, the tests of its sieve, 32 bits for each byte, and the entries. Those bits plus a
//! state, wrapping, are the index of the next state among the entries.

/// A test of one byte: its low four bits are looked up in the first table, and its high four in the second.
pub type Nibbles = [[u8; 16]; 2];

/// A test for each of the first bytes of a match. Each bit of the tables stands for a group of patterns.
pub type Sieve = [Nibbles; Prefilter::SIEVED];

/// The prefilter of one mode. A state has 16 bits.
#[derive(Clone, Copy)]
pub struct Prefilter<'t> {
    /// The state at the end of input.
    pub at_end: u32,
    /// The state to start in anywhere else. It misses no match from [`Self::OVERLAP`] bytes before there on.
    pub anywhere: u32,
    /// A quick test that most places fail.
    pub sieve: &'t Sieve,
    transitions: &'t [u8],
}

/// The transitions of a prefilter. Its two parts are at a fixed distance, so that a loop needs one register for them.
pub struct Transitions<'t> {
    columns: &'t [[u8; 4]; 256],
    entries: &'t [[u8; 2]],
}

impl<'t> Prefilter<'t> {
    /// A state has this bit if a match may start with the byte just read.
    pub const HIT: u32 = 0x8000;

    /// How far past a block its scan begins.
    pub const OVERLAP: usize = 32;

    /// How many bytes of a match the sieve tests.
    pub const SIEVED: usize = 6;

    /// The prefilter of a mode, if it has one.
    #[inline]
    pub fn read(section: &'t [u8], mode: u16) -> Option<Self> {
        let offset = u32::from_le_bytes(*section.as_chunks().0.get(usize::from(mode))?) as usize;
        let (&[a, b, c, d], rest) = section.get(offset..).filter(|_| offset > 0)?.split_first_chunk()?;
        let (at_end, anywhere) = (u16::from_le_bytes([a, b]).into(), u16::from_le_bytes([c, d]).into());
        let sieve = rest.as_chunks().0.as_chunks().0.first_chunk()?;
        Some(Self { at_end, anywhere, sieve, transitions: &rest[size_of::<Sieve>()..] })
    }

    /// The automaton's transitions. Only forged tables have none.
    #[inline(always)]
    pub fn transitions(&self) -> Option<Transitions<'t>> {
        let columns = self.transitions.as_chunks().0.first_chunk()?;
        Some(Transitions { columns, entries: self.transitions[size_of_val(columns)..].as_chunks().0 })
    }
}

impl Transitions<'_> {
    /// The next state. Only forged tables have none.
    #[inline(always)]
    pub fn step(&self, state: u32, byte: u8) -> Option<u32> {
        let index = u32::from_le_bytes(self.columns[byte as usize]).wrapping_add(state);
        Some(u16::from_le_bytes(*self.entries.get(index as usize)?) as u32)
    }
}
