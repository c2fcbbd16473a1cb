//! A perfect hash of the keywords, by hashing and displacing (Belazzougui, Botelho and Dietzfelbinger, ESA 2009).

use std::cmp::Reverse;

use lexgen_format::{KeywordHash, KeywordSlot, Sections};

/// Stores the keywords, and returns the seed.
pub(super) fn write(slots: &[KeywordSlot], sections: &mut Sections<Vec<u8>>) -> u32 {
    let folds = slots.iter().any(|slot| slot.ignores_case);
    // The words differ in what is hashed, so some seed will do, and more room makes that sooner.
    for attempt in 0_u32.. {
        let count =
            ((slots.len() + slots.len() / 8).next_power_of_two() << (attempt / 32).min(4)).min(1 << 16);
        let seed = attempt.wrapping_mul(0x9E37_79B9);
        let hash = |slot: &KeywordSlot| if folds { slot.key.folded() } else { slot.key }.hash(seed);
        if let Some(Placement { displacements, places }) = place(slots, count, hash) {
            sections.keyword_displacements.extend(displacements.into_iter().flat_map(u16::to_le_bytes));
            let encode = |place: Option<KeywordSlot>| place.unwrap_or_default().encode();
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
fn place(
    slots: &[KeywordSlot],
    count: usize,
    hash: impl Fn(&KeywordSlot) -> KeywordHash,
) -> Option<Placement> {
    let mut buckets = vec![Vec::new(); count.div_ceil(2)];
    for &slot in slots {
        buckets[hash(&slot).bucket(count.div_ceil(2))].push((hash(&slot), slot));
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
