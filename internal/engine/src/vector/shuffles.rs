//! Compression for the processors that have no instruction for it, by byte shuffles of 128 bits.

use super::Rows;

/// For each mask of 8 bits, the byte shuffle that moves the chosen 16-bit values to the front.
static SHUFFLES: [[u16; 8]; 256] = {
    let mut shuffles = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (mask, bit) = (index / 8, index % 8);
        if mask >> bit & 1 == 1 {
            let place = (mask & ((1_usize << bit) - 1)).count_ones() as usize;
            shuffles[mask][place] = 0x0100 + 0x0202 * bit as u16;
        }
        index += 1;
    }
    shuffles
};

pub(super) trait Shuffle: Copy {
    /// For each byte of the result, `order` has the index of a byte of `values`.
    fn shuffle(self, values: [u16; 8], order: [u16; 8]) -> [u16; 8];
}

/// For each eight values, their shuffle and where its result goes.
pub(crate) struct Selection([([u16; 8], usize); 4]);

impl Selection {
    #[inline(always)]
    pub(super) fn new(mask: u32) -> Self {
        let part = |first: u32| {
            let before = mask & ((1 << first) - 1);
            (SHUFFLES[usize::from((mask >> first) as u8)], before.count_ones() as usize)
        };
        Self([part(0), part(8), part(16), part(24)])
    }

    #[inline(always)]
    pub(super) fn compress(&self, rows: &Rows, to: &mut Rows, vectors: impl Shuffle) {
        for (values, &(order, place)) in rows.as_chunks().0.iter().zip(&self.0) {
            to[place..][..8].copy_from_slice(&vectors.shuffle(*values, order));
        }
    }
}
