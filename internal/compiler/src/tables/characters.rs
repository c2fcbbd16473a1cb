//! Writes the map from characters to their classes.

use std::collections::HashMap;

use lexgen_format::{CharacterMap, Sections};

use crate::automata::alphabet::{Alphabet, WideClass};

const ASTRAL: usize = 0x1_0000;

/// The number that the map stores. The last one stands for all classes from there on.
pub(super) fn stored(class: WideClass) -> u8 {
    class.0.min(u8::MAX.into()) as u8
}

pub(super) fn write(alphabet: &Alphabet, sections: &mut Sections<Vec<u8>>) {
    let stretches = &alphabet.stretches[..];
    let (basic, astral) = stretches.split_at(stretches.partition_point(|it| it.first as usize <= ASTRAL));
    let mut classes = Vec::with_capacity(ASTRAL);
    let ends = basic[1..].iter().map(|next| next.first as usize).chain([ASTRAL]);
    basic.iter().zip(ends).for_each(|(stretch, end)| classes.resize(end, stored(stretch.class)));
    // What the index does not reach has the first leaf, which is all of the largest class.
    let plain = [0; CharacterMap::LEAF];
    let leaves = classes.as_chunks().0;
    let used = leaves.iter().rposition(|leaf| *leaf != plain).map_or(0, |last| last + 1);
    let mut places = HashMap::new();
    for (number, leaf) in [&plain].into_iter().chain(&leaves[..used]).enumerate().filter(|_| used > 0) {
        let place = *places.entry(leaf).or_insert_with(|| {
            sections.character_leaves.extend_from_slice(leaf);
            (sections.character_leaves.len() - leaf.len()) as u16
        });
        sections.character_index.extend(place.to_le_bytes().into_iter().filter(|_| number > 0));
    }
    let astral = basic.last().filter(|it| it.class.0 > 0).into_iter().chain(astral);
    sections
        .astral_characters
        .extend(astral.flat_map(|it| (it.first << 8 | u32::from(stored(it.class))).to_le_bytes()));
}
