//! The one vector operation of the engine: keep the rows of a table whose first column is below a limit.

#[cfg(all(target_arch = "x86_64", not(target_os = "none"), not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod x86;

use super::Engine;

/// A kernel may read and write this many places past the rows that count.
pub(super) const SLACK: usize = 32;

/// One column to filter. Both slices have [`SLACK`] places more than there are rows.
pub(super) struct Column<'a> {
    pub from: &'a [u16],
    /// Added to each value that is kept.
    pub add: u16,
    pub to: &'a mut [u16],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(all(target_arch = "x86_64", not(target_os = "none"), not(feature = "forbid-unsafe")))]
    X86(x86::Detected),
}

impl Kernel {
    /// The kernel of an engine, if it has lanes and this processor runs it.
    pub fn of(engine: Engine) -> Option<Self> {
        #[cfg(all(target_arch = "x86_64", not(target_os = "none"), not(feature = "forbid-unsafe")))]
        if let Some(detected) = x86::Detected::of(engine) {
            return Some(Self::X86(detected));
        }
        matches!(engine, Engine::Auto | Engine::Portable).then_some(Self::Portable)
    }

    /// Copies `from`, through `table` if this kernel can do that quickly, and says whether it could.
    #[inline]
    #[allow(unused_variables)]
    pub fn translate(self, table: &[u8; 256], from: &[u8], to: &mut [u16]) -> bool {
        #[cfg(all(target_arch = "x86_64", not(target_os = "none"), not(feature = "forbid-unsafe")))]
        if let Self::X86(detected) = self
            && detected.translate(table, from, to)
        {
            return true;
        }
        to.iter_mut().zip(from).for_each(|(to, &byte)| *to = u16::from(byte));
        false
    }

    /// Copies those of the first `rows` rows whose first value is below `limit`, and counts them.
    /// Meanwhile a kernel may fetch as many bytes of `ahead` into the processor's cache.
    #[inline]
    #[allow(unused_variables)]
    pub fn filter<const N: usize>(
        self,
        limit: u16,
        rows: usize,
        ahead: &[u8],
        columns: [Column<'_>; N],
    ) -> usize {
        match self {
            Self::Portable => portable(limit, rows, columns),
            #[cfg(all(target_arch = "x86_64", not(target_os = "none"), not(feature = "forbid-unsafe")))]
            Self::X86(detected) => detected.filter(limit, rows, ahead, columns),
        }
    }
}

/// Writes every row and moves on only past those to keep, so that no branch depends on the data.
fn portable<const N: usize>(limit: u16, rows: usize, columns: [Column<'_>; N]) -> usize {
    const GROUP: usize = 8;
    let mut kept = 0;
    let mut columns = columns;
    for first in (0..rows).step_by(GROUP) {
        let keys = &columns[0].from[first..first + GROUP];
        let mut places = [0; GROUP];
        let mut count = 0;
        for row in 0..GROUP {
            places[row] = count;
            count += usize::from(keys[row] < limit);
        }
        for column in &mut columns {
            let (from, to) = (&column.from[first..first + GROUP], &mut column.to[kept..kept + GROUP]);
            for row in 0..GROUP {
                to[places[row]] = from[row].wrapping_add(column.add);
            }
        }
        kept += if rows - first < GROUP { places[rows - first] } else { count };
    }
    kept
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use super::*;

    #[test]
    fn every_kernel_keeps_the_rows_that_a_naive_filter_keeps() {
        let mut seed = 0x9E37_79B9_u32;
        let mut random = move || {
            seed ^= seed << 13;
            seed ^= seed >> 17;
            seed ^= seed << 5;
            (seed >> 8) as u16
        };
        let kernels: Vec<_> = Engine::available().filter_map(Kernel::of).collect();
        assert!(kernels.len() >= 2);
        for rows in 0..300 {
            let (limit, add) = ([1, 0x8000, 0xFFFE, 0xFFFF, random()][rows % 5], random());
            let mut key = || [limit, limit.wrapping_sub(1), 0xFFFF, random()][usize::from(random() % 4)];
            let keys: Vec<u16> = (0..rows + SLACK).map(|_| key()).collect();
            let values: Vec<u16> = (0..rows + SLACK).map(|_| random()).collect();
            let expected: Vec<_> = (0..rows)
                .filter(|&row| keys[row] < limit)
                .map(|row| (keys[row], values[row].wrapping_add(add)))
                .collect();
            for kernel in &kernels {
                let (mut a, mut b) = (vec![0; rows + SLACK], vec![0; rows + SLACK]);
                let columns =
                    [Column { from: &keys, add: 0, to: &mut a }, Column { from: &values, add, to: &mut b }];
                let count = kernel.filter(limit, rows, &[], columns);
                let kept: Vec<_> = a.into_iter().zip(b).take(count).collect();
                assert_eq!(kept, expected, "{kernel:?} on {rows} rows");
            }
        }
    }
}
