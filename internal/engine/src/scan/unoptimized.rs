//! The fast scanner's walk as one plain loop, for builds without optimization.
//!
//! There, each small function and each vector operation is a call. So this module reads the stored bytes itself,
//! and uses only what the language has built in.

use lexgen_format::{Code, KeywordKey, Keywords, ModeId, ModeStart, Shape, Step};

use super::count_walk;
use super::fast::Begun;
use crate::input::Match;
use crate::tables::Hot;

/// The next token after any plain skips, if its scan stops right after it and needs no fork and no character map.
pub(crate) fn common_token(
    hot: &Hot<'_>,
    text: &[u8],
    mut start: usize,
    mode: ModeId,
) -> Result<Match, Begun> {
    let (starts, columns, steps) = (hot.steps.starts, hot.steps.columns.of_byte, hot.steps.steps);
    let place = mode.0 as usize * ModeStart::LEN + ModeStart::ROW;
    if place >= starts.len() {
        return Err(Begun::at(start));
    }
    // A stored row counts pairs of steps.
    let first_row = (starts[place] as usize) << 1 | (starts[place + 1] as usize) << 9;
    let (len, mut row, mut at) = (text.len(), first_row, start);
    while at < len {
        let [low, high, shape, detail] = steps[row + columns[text[at] as usize] as usize];
        if shape >= Shape::NEXT.0 {
            row = (low as usize) << 1 | (high as usize) << 9;
            at += 1;
            continue;
        }
        let (mut code, end) =
            (Code(low as u16 | (high as u16) << 8), at + (detail & !Step::LEAVES_MATCH) as usize);
        if shape > Shape::SPECIAL_END.0 || end == start {
            break;
        }
        if code.0 == Code::SKIP.0 {
            (row, start, at) = (first_row, end, end);
            continue;
        }
        if let Some(keywords) = &hot.keywords
            && code.0 == hot.header.name.0
        {
            code = look_up(keywords, text, start, end, mode, code);
        }
        if code.0 == Code::NONE.0 {
            break;
        }
        return Ok(Match { code, start, end });
    }
    count_walk(at - start);
    Err(Begun::at(start))
}

/// The same as [`Keywords::look_up`]. Most names differ from their slot's keyword in length, and are done early.
fn look_up(keywords: &Keywords<'_>, text: &[u8], start: usize, end: usize, mode: ModeId, name: Code) -> Code {
    let (mut bytes, mut at) = (0, if end - start < KeywordKey::LEN { end } else { start + KeywordKey::LEN });
    let len = at - start;
    while at > start {
        at -= 1;
        bytes = bytes << 8 | text[at] as u128;
    }
    let (key, displacements) = (KeywordKey::new(bytes, len), keywords.displacements);
    let hash = if keywords.ignore_case { key.folded() } else { key }.hash(keywords.seed);
    let [low, high] = displacements[hash.bucket(displacements.len())];
    let slot = &keywords.slots[hash.slot(low as u16 | (high as u16) << 8, keywords.slots.len())];
    if slot[1][7] as usize == len { keywords.compare(slot, key, mode, name) } else { name }
}
