//! Finds the keywords among the names on the tape, where the table of the lanes had no room for them.

use lexgen_format::{Code, KeywordKey, Mark, ModeId, Uses};

use super::block::for_each_place;
use crate::tables::{Hot, TablesV2};

/// Changes the marks of those among the first `len` entries that are keywords.
pub(crate) fn find_keywords(
    tables: &TablesV2,
    text: &[u8],
    [marks, starts, ends]: [&mut [u16]; 3],
    len: usize,
) {
    let Hot { keywords: Some(keywords), header, .. } = tables.hot() else { return };
    // Tables that are built at run time come here whatever they need.
    if !header.uses.has(Uses::KEYWORDS_ON_TAPE) {
        return;
    }
    let (name, stride) = (header.name, header.stride);
    let is_name = |mark: u16| (mark & stride.wrapping_sub(1) == name.0) & Mark(mark).is_match();
    for_each_place(marks, len, is_name, |index, mark| {
        let key = KeywordKey::at(text, starts[index].into(), ends[index].into());
        let code = keywords.look_up(key, ModeId(mark.wrapping_shr(stride.trailing_zeros())), name);
        *mark = if code == Code::NONE { Mark::STUCK.0 } else { *mark ^ name.0 ^ code.0 };
    });
}
