//! The fast scanner's walk as one plain loop, for builds without optimization.
//!
//! There, each small function and each vector operation is a call. So this loop reads the stored bytes itself,
//! and uses only what the language has built in.

use lexgen_format::{Code, ModeId, ModeStart, Shape, Step};

use crate::input::Match;
use crate::tables::TablesV2;

/// The next token after any plain skips, if its scan stops right after it and needs no fork and no character
/// map. Otherwise the error says where the whole fast scanner should go on.
pub(crate) fn common_token(
    tables: &TablesV2,
    text: &[u8],
    mut start: usize,
    mode: ModeId,
) -> Result<Match, usize> {
    let sections = &tables.sections;
    let (starts, columns, steps): (&[u8], &[u8], &[u8]) =
        (&sections.starts, &sections.step_columns, &sections.steps);
    let place = mode.0 as usize * ModeStart::LEN + ModeStart::ROW;
    if place >= starts.len() {
        return Err(start);
    }
    // Rows count pairs of steps, and these numbers count bytes.
    let first_row = (starts[place] as usize | (starts[place + 1] as usize) << 8) << 3;
    let (len, mut row, mut at) = (text.len(), first_row, start);
    while at < len {
        let step = row + ((columns[text[at] as usize] as usize) << 2);
        let (value, shape) = (steps[step] as usize | (steps[step + 1] as usize) << 8, steps[step + 2]);
        if shape >= Shape::NEXT.0 {
            row = value << 3;
            at += 1;
            continue;
        }
        let (code, end) = (Code(value as u16), at + (steps[step + 3] & !Step::LEAVES_MATCH) as usize);
        if shape > Shape::SPECIAL_END.0 || code.0 == Code::NONE.0 || end == start {
            break;
        }
        if code.0 == Code::SKIP.0 {
            (row, start, at) = (first_row, end, end);
            continue;
        }
        let found = Match { code, start, end };
        return Ok(if code.0 == tables.header.name.0 {
            super::fast::with_keyword(&tables.hot(), text, mode, found)
        } else {
            found
        });
    }
    super::count_walk(at - start);
    Err(start)
}
