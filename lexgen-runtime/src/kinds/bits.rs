//! A set of small numbers whose operations are `const`.

use core::marker::PhantomData;

/// Number `n` is bit `n % 64` of word `n / 64`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    /// No number.
    pub const EMPTY: Self = Self([0; WORDS]);

    /// The set with one more number, which must fit.
    #[inline(always)]
    #[must_use]
    pub const fn with(mut self, number: u16) -> Self {
        self.0[number as usize / 64] |= 1 << (number % 64);
        self
    }

    /// Whether the number is in the set.
    #[inline(always)]
    pub const fn contains(&self, number: u16) -> bool {
        (number as usize / 64) < WORDS && self.0[number as usize / 64] >> (number % 64) & 1 == 1
    }

    /// The numbers that are in either set.
    #[inline(always)]
    #[must_use]
    pub const fn union(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    /// The numbers that are not in the other set.
    #[inline]
    #[must_use]
    pub const fn difference(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] &= !other.0[word];
            word += 1;
        }
        self
    }

    /// How many numbers the set has.
    pub const fn count(&self) -> usize {
        let (mut word, mut count) = (0, 0);
        while word < WORDS {
            count += self.0[word].count_ones() as usize;
            word += 1;
        }
        count
    }

    /// The kinds that have these numbers.
    pub fn members<K>(self) -> Members<K, WORDS> {
        Members { rest: self, word: 0, kind: PhantomData }
    }
}

/// The kinds in a set, in order.
#[derive(Clone)]
pub struct Members<K, const WORDS: usize> {
    rest: Bits<WORDS>,
    /// The words before this one are empty.
    word: usize,
    kind: PhantomData<K>,
}

impl<K: TryFrom<u16>, const WORDS: usize> Iterator for Members<K, WORDS> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        self.word += self.rest.0[self.word..].iter().position(|&word| word != 0)?;
        let word = &mut self.rest.0[self.word];
        let number = self.word as u16 * 64 + word.trailing_zeros() as u16;
        *word &= *word - 1;
        K::try_from(number).ok()
    }
}
