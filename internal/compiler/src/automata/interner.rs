//! Gives each distinct list of integers a number, counting from 0. The subset construction keeps its states
//! here.
//!
//! A `HashMap<Vec<u32>, _>` would do the same. But macros run unoptimized, where that is several times slower,
//! and the lazy DFA needs to know exactly how much memory it uses.

#[derive(Clone, Debug, Default)]
pub struct Interner {
    /// All lists, end to end.
    words: Vec<u32>,
    ends: Vec<usize>,
    /// Open addressing, at most half full. A slot holds a list's number plus one, or 0.
    slots: Vec<u32>,
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The memory that the lists and the hash table take.
    pub fn bytes(&self) -> usize {
        self.words.len() * 4 + self.ends.len() * 8 + self.slots.len() * 4
    }

    pub fn get(&self, number: u32) -> &[u32] {
        let number = number as usize;
        &self.words[if number == 0 { 0 } else { self.ends[number - 1] }..self.ends[number]]
    }

    pub fn find(&self, list: &[u32]) -> Option<u32> {
        if self.slots.is_empty() { None } else { self.slots[self.slot_of(list)].checked_sub(1) }
    }

    /// The number of `list`, which is the old [`Self::len`] if it is new.
    pub fn intern(&mut self, list: &[u32]) -> u32 {
        if self.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot_of(list);
        if self.slots[slot] == 0 {
            self.words.extend_from_slice(list);
            self.ends.push(self.words.len());
            self.slots[slot] = self.len() as u32;
        }
        self.slots[slot] - 1
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
        self.slots.fill(0);
    }

    fn grow(&mut self) {
        self.slots = vec![0; (self.slots.len() * 2).max(16)];
        for number in 0..self.len() as u32 {
            let slot = self.slot_of(self.get(number));
            self.slots[slot] = number + 1;
        }
    }

    /// The slot that holds `list`, or else the free one where it belongs.
    fn slot_of(&self, mut list: &[u32]) -> usize {
        let (whole, mut hash) = (list, list.len() as u64);
        while let [word, rest @ ..] = list {
            hash = ((hash >> 32) ^ hash ^ *word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            list = rest;
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != 0 && self.get(self.slots[slot] - 1) != whole {
            slot = (slot + 1) & mask;
        }
        slot
    }
}
