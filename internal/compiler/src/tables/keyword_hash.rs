//! A perfect hash of the keywords, by hashing and displacing (Belazzougui, Botelho and Dietzfelbinger, ESA 2009).

use std::cmp::Reverse;

use lexgen_runtime::internal::{KeywordHash, KeywordSlot, Sections};

use super::keywords::Keyword;

/// Returns the seed.
pub(super) fn write(keywords: &[Keyword], sections: &mut Sections<Vec<u8>>) -> u32 {
    let slot = |keyword: &Keyword| {
        let (text, tail) = (&keyword.word.text[..], sections.keyword_tails.len() as u32);
        sections.keyword_tails.extend(text.iter().skip(KeywordSlot::HEAD_LEN));
        let (head, len) = (KeywordSlot::head(text, 0, text.len()), text.len() as u16);
        KeywordSlot {
            head,
            tail,
            modes: keyword.modes,
            len,
            code: keyword.code,
            ignores_case: keyword.word.ignores_case,
        }
    };
    let slots: Vec<_> = keywords.iter().map(slot).collect();
    // The words differ in what is hashed, so some seed will do, and more room makes that sooner.
    for seed in 0_u32.. {
        let count = ((slots.len() + slots.len() / 8).next_power_of_two() << (seed / 32).min(4)).min(1 << 16);
        if let Some(Placement { displacements, places }) = place(&slots, count, seed) {
            sections.keyword_displacements.extend(displacements.into_iter().flat_map(u16::to_le_bytes));
            let encode = |place: Option<KeywordSlot>| place.map_or([[0; 16]; 2], KeywordSlot::encode);
            sections.keyword_slots = Vec::from_iter(places.into_iter().map(encode)).as_flattened().concat();
            return seed;
        }
    }
    unreachable!("the loop ends only by returning")
}

struct Placement {
    displacements: Vec<u16>,
    places: Vec<Option<KeywordSlot>>,
}

/// The fullest buckets choose first, while there is most room.
fn place(slots: &[KeywordSlot], count: usize, seed: u32) -> Option<Placement> {
    let mut buckets = vec![Vec::new(); count.div_ceil(2)];
    for &slot in slots {
        let hash = KeywordHash::new(slot.head, slot.len.into(), seed);
        buckets[hash.bucket(count.div_ceil(2))].push((hash, slot));
    }
    let (mut displacements, mut places) = (vec![0; buckets.len()], vec![None; count]);
    let mut order: Vec<_> = (0..buckets.len()).collect();
    order.sort_by_key(|&bucket| Reverse(buckets[bucket].len()));
    for bucket in order {
        let is_free =
            |&by: &u16| buckets[bucket].iter().all(|(hash, _)| places[hash.slot(by, count)].is_none());
        displacements[bucket] = (0..=(count - 1) as u16).find(is_free)?;
        for &(hash, slot) in &buckets[bucket] {
            places[hash.slot(displacements[bucket], count)].replace(slot).is_none().then_some(())?;
        }
    }
    Some(Placement { displacements, places })
}
