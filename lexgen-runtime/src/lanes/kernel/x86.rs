//! The kernels for AVX2 and AVX-512.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Engine, Entries, Marks, Strip, portable};
use crate::format::Mark;

/// Proof that the processor has a kernel's instructions: only [`Detected::of`] makes one.
#[derive(Clone, Copy, Debug)]
pub(in crate::lanes) struct Detected(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Avx2,
    Avx512,
}

/// Without `std` there is no detection, and the compiler's target decides.
macro_rules! has {
    ($($feature:tt),+) => {{
        #[cfg(feature = "std")]
        let found = $(std::arch::is_x86_feature_detected!($feature))&&+;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),+));
        found
    }};
}

impl Detected {
    pub fn of(engine: Engine) -> Option<Self> {
        let level = match engine {
            Engine::Auto | Engine::Avx512 if has!("avx512bw", "avx512vbmi", "avx512vbmi2", "popcnt") => {
                Level::Avx512
            }
            Engine::Auto | Engine::Avx2 if has!("avx2", "popcnt") => Level::Avx2,
            _ => return None,
        };
        Some(Self(level))
    }

    #[inline]
    pub fn translate(self, table: &[u8; 256], from: &[u8], to: &mut [u16]) {
        match self.0 {
            // SAFETY: `of` found the features that `translate_avx2` enables.
            Level::Avx2 => unsafe { translate_avx2(table, from, to) },
            // SAFETY: `of` found the features that `translate_avx512` enables.
            Level::Avx512 => unsafe { translate_avx512(table, from, to) },
        }
    }

    /// Filters twice: the boundaries out of the tape, then all but skips out of those.
    #[inline]
    pub(in crate::lanes) fn extract(self, marks: &Marks<'_>, entries: Entries<'_>) -> usize {
        let Entries { columns: [kinds, starts, ends], boundary, scratch: [Strip(found), Strip(offsets)] } =
            entries;
        offsets[0] = *boundary;
        let numbering = Some(Numbering { first: marks.start, to: &mut offsets[1..] });
        let columns = [Column { from: marks.tape, to: found }];
        let count = self.filter(Mark::NONE, marks.len, marks.ahead, columns, numbering);
        *boundary = offsets[count];
        let columns = [
            Column { from: found, to: kinds },
            Column { from: offsets, to: starts },
            Column { from: &offsets[1..], to: ends },
        ];
        self.filter(Mark::SKIP, count, marks.ahead, columns, None)
    }

    /// Copies those of the first `rows` rows whose first value is below `limit`, and counts them.
    #[inline]
    fn filter<const N: usize>(
        self,
        limit: Mark,
        rows: usize,
        ahead: &[u8],
        columns: [Column<'_>; N],
        numbering: Option<Numbering<'_>>,
    ) -> usize {
        match self.0 {
            // SAFETY: `of` found the features that `filter_avx2` enables.
            Level::Avx2 => unsafe { filter_avx2(limit.0, rows, ahead, columns, numbering) },
            // SAFETY: `of` found the features that `filter_avx512` enables.
            Level::Avx512 => unsafe { filter_avx512(limit.0, rows, ahead, columns, numbering) },
        }
    }
}

/// One column to filter. Both slices have 32 places more than there are rows.
struct Column<'a> {
    from: &'a [u16],
    to: &'a mut [u16],
}

/// Where the numbers of the rows that are kept go.
struct Numbering<'a> {
    first: u16,
    to: &'a mut [u16],
}

/// A vector of `W` integers. Going through arrays leaves the bounds checks to safe code.
trait Vector<T: Copy, const W: usize>: Copy {
    fn from_array(values: [T; W]) -> Self;
    fn to_array(self) -> [T; W];

    #[inline(always)]
    fn load(from: &[T], at: usize) -> Self {
        Self::from_array(*from[at..].first_chunk().expect("buffers have slack"))
    }

    #[inline(always)]
    fn store(self, to: &mut [T], at: usize) {
        *to[at..].first_chunk_mut().expect("buffers have slack") = self.to_array();
    }
}

macro_rules! vector {
    ($($vector:ty: [$element:ty; $width:literal]),+) => {$(
        impl Vector<$element, $width> for $vector {
            #[inline(always)]
            fn from_array(values: [$element; $width]) -> Self {
                // SAFETY: both types are plain bits of the same size.
                unsafe { transmute::<[$element; $width], Self>(values) }
            }

            #[inline(always)]
            fn to_array(self) -> [$element; $width] {
                // SAFETY: both types are plain bits of the same size.
                unsafe { transmute::<Self, [$element; $width]>(self) }
            }
        }
    )+};
}

vector!(__m128i: [u16; 8], __m256i: [u16; 16], __m512i: [u16; 32], __m128i: [u8; 16], __m256i: [u8; 32], __m512i: [u8; 64]);

#[target_feature(enable = "avx512bw,avx512vbmi")]
fn translate_avx512(table: &[u8; 256], from: &[u8], to: &mut [u16]) {
    let [a, b, c, d] = [0, 64, 128, 192].map(|at| __m512i::load(table, at));
    let translate = |bytes: [u8; 64], to: &mut [u16], at: usize| {
        let bytes = __m512i::from_array(bytes);
        let (low, high) = (_mm512_permutex2var_epi8(a, bytes, b), _mm512_permutex2var_epi8(c, bytes, d));
        let values = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high);
        _mm512_cvtepu8_epi16(_mm512_castsi512_si256(values)).store(to, at);
        _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(values)).store(to, at + 32);
    };
    in_chunks(table, from, to, translate);
}

/// A byte shuffle looks up 16 entries, so ASCII takes eight, and other text eight more.
#[target_feature(enable = "avx2")]
fn translate_avx2(table: &[u8; 256], from: &[u8], to: &mut [u16]) {
    // Each part is stored as its difference from the next, and a byte takes all parts from its own on.
    let parts = |half: usize| -> [_; 8] {
        let part =
            |at: usize| if at < 8 { __m128i::load(table, half + at * 16) } else { _mm_setzero_si128() };
        core::array::from_fn(|at| _mm256_broadcastsi128_si256(_mm_xor_si128(part(at), part(at + 1))))
    };
    let look_up = |parts: &[__m256i; 8], mut indices| {
        let mut values = _mm256_setzero_si256();
        for &part in parts.iter().rev() {
            // An index of 128 or more gives zero.
            values = _mm256_xor_si256(values, _mm256_shuffle_epi8(part, indices));
            indices = _mm256_adds_epu8(indices, _mm256_set1_epi8(16));
        }
        values
    };
    let (low, high) = (parts(0), parts(128));
    in_chunks(table, from, to, |chunk: [u8; 32], to, at| {
        let bytes = __m256i::from_array(chunk);
        let mut values = look_up(&low, bytes);
        if _mm256_movemask_epi8(bytes) != 0 {
            values = _mm256_or_si256(values, look_up(&high, _mm256_xor_si256(bytes, _mm256_set1_epi8(-128))));
        }
        _mm256_cvtepu8_epi16(_mm256_castsi256_si128(values)).store(to, at);
        _mm256_cvtepu8_epi16(_mm256_extracti128_si256::<1>(values)).store(to, at + 16);
    });
}

/// Covers `from` with chunks, of which the last two may overlap.
#[inline(always)]
fn in_chunks<const W: usize>(
    table: &[u8; 256],
    from: &[u8],
    to: &mut [u16],
    translate: impl Fn([u8; W], &mut [u16], usize),
) {
    let Some(last) = from.last_chunk() else { return portable::translate(table, from, to) };
    for (number, chunk) in from.as_chunks().0.iter().enumerate() {
        translate(*chunk, to, number * W);
    }
    translate(*last, to, from.len() - W);
}

#[inline(always)]
fn first_numbers<const W: usize>(numbering: &Option<Numbering<'_>>) -> [u16; W] {
    let first = numbering.as_ref().map_or(0, |numbering| numbering.first);
    core::array::from_fn(|row| first.wrapping_add(row as u16))
}

#[inline(always)]
#[allow(unused_unsafe, reason = "older compilers that we support need the block")]
fn prefetch(bytes: &[u8], at: usize) {
    // SAFETY: every x86-64 processor has the instruction, and it ignores a bad address.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(bytes.as_ptr().wrapping_add(at).cast()) }
}

/// A bit for each of the next 32 places that is a row.
#[inline(always)]
fn row_mask(rows_left: usize) -> u32 {
    if rows_left >= 32 { u32::MAX } else { (1 << rows_left) - 1 }
}

#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
fn filter_avx512<const N: usize>(
    limit: u16,
    rows: usize,
    ahead: &[u8],
    mut columns: [Column<'_>; N],
    mut numbering: Option<Numbering<'_>>,
) -> usize {
    let limit = _mm512_set1_epi16(limit as i16);
    let mut numbers = __m512i::from_array(first_numbers(&numbering));
    let (mut first, mut kept) = (0, 0);
    while first < rows {
        prefetch(ahead, first);
        let keys = __m512i::load(columns[0].from, first);
        let mask = _mm512_cmplt_epu16_mask(keys, limit) & row_mask(rows - first);
        for column in &mut columns {
            _mm512_maskz_compress_epi16(mask, __m512i::load(column.from, first)).store(column.to, kept);
        }
        if let Some(numbering) = &mut numbering {
            _mm512_maskz_compress_epi16(mask, numbers).store(numbering.to, kept);
            numbers = _mm512_add_epi16(numbers, _mm512_set1_epi16(32));
        }
        kept += mask.count_ones() as usize;
        first += 32;
    }
    kept
}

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

#[target_feature(enable = "avx2,popcnt")]
fn filter_avx2<const N: usize>(
    limit: u16,
    rows: usize,
    ahead: &[u8],
    mut columns: [Column<'_>; N],
    mut numbering: Option<Numbering<'_>>,
) -> usize {
    let limit = _mm256_set1_epi16(limit as i16);
    let mut numbers = __m128i::from_array(first_numbers(&numbering));
    let (mut first, mut kept) = (0, 0);
    while first < rows {
        prefetch(ahead, first);
        let dropped = |at| {
            let keys = __m256i::load(columns[0].from, at);
            _mm256_cmpeq_epi16(_mm256_max_epu16(keys, limit), keys)
        };
        // Packing works within 128-bit halves; the permutation puts the rows back in order.
        let packed = _mm256_packs_epi16(dropped(first), dropped(first + 16));
        let mask = !_mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed)) as u32;
        let mask = mask & row_mask(rows - first);
        let places = [0, mask & 0xFF, mask & 0xFFFF, mask & 0xFF_FFFF].map(|bits| bits.count_ones() as usize);
        let shuffles = mask.to_le_bytes().map(|bits| __m128i::from_array(SHUFFLES[usize::from(bits)]));
        for column in &mut columns {
            let (from, to) = (&column.from[first..first + 32], &mut column.to[kept..kept + 32]);
            for part in 0..4 {
                _mm_shuffle_epi8(__m128i::load(from, part * 8), shuffles[part]).store(to, places[part]);
            }
        }
        if let Some(numbering) = &mut numbering {
            let to = &mut numbering.to[kept..kept + 32];
            for part in 0..4 {
                _mm_shuffle_epi8(numbers, shuffles[part]).store(to, places[part]);
                numbers = _mm_add_epi16(numbers, _mm_set1_epi16(8));
            }
        }
        kept += mask.count_ones() as usize;
        first += 32;
    }
    kept
}
