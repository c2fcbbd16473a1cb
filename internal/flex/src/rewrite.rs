//! Two changes to a pattern: taking out the empty string, and dividing it where `yyless` divides its match.

use crate::pattern::{Count, Kind, MAX_SIZE, Pattern};

/// The pattern would be too large.
pub struct TooLarge;

/// The end of a match from which bytes are counted.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

/// A pattern for the same strings but the empty one, if there are any.
pub fn without_empty(pattern: &Pattern) -> Result<Option<Pattern>, TooLarge> {
    if !pattern.is_nullable() {
        return Ok(Some(pattern.clone()));
    }
    let (mut choices, mut size) = (Vec::new(), 0_usize);
    let mut add = |choice: Option<Pattern>| {
        size = size.saturating_add(choice.as_ref().map_or(0, |it| it.size));
        choices.extend(choice);
        if size > MAX_SIZE { Err(TooLarge) } else { Ok(()) }
    };
    match &pattern.kind {
        Kind::Byte { .. } | Kind::Class(_) => {}
        Kind::Named { body, .. } => add(without_empty(body)?)?,
        Kind::Case { is_ignored, body } => add(without_empty(body)?.map(|it| it.with_case(*is_ignored)))?,
        Kind::Choice(parts) => parts.iter().try_for_each(|part| add(without_empty(part)?))?,
        Kind::Repeat(body, count) => {
            add(without_empty(body)?.map(|it| it.repeat(Count { min: 1, ..*count })))?
        }
        // Some part is the first that reads anything.
        Kind::Sequence(parts) => {
            for (index, part) in parts.iter().enumerate() {
                let rest = parts[index + 1..].iter().cloned();
                add(without_empty(part)?.map(|first| Pattern::sequence([first].into_iter().chain(rest))))?;
            }
        }
    }
    Ok((!choices.is_empty()).then(|| Pattern::choice(choices)))
}

/// Divides a pattern in two, of which the one at `end` always matches `len` bytes. Returns that one first.
pub fn divide(pattern: &Pattern, end: End, len: usize) -> Option<[Pattern; 2]> {
    if len == 0 {
        return Some([Pattern::empty(), pattern.clone()]);
    } else if pattern.len.fixed() == Some(len) {
        return Some([pattern.clone(), Pattern::empty()]);
    } else if pattern.len.min < len {
        return None;
    }
    match &pattern.kind {
        Kind::Byte { .. } | Kind::Class(_) => None,
        Kind::Named { body, .. } => divide(body, end, len),
        Kind::Case { is_ignored, body } => Some(divide(body, end, len)?.map(|it| it.with_case(*is_ignored))),
        Kind::Repeat(body, count) => {
            let turns =
                body.len.fixed().filter(|&width| len.is_multiple_of(width)).map(|width| len / width)?;
            Some([Count::exactly(turns), count.minus(turns)].map(|count| body.clone().repeat(count)))
        }
        Kind::Choice(choices) => {
            let halves: Vec<_> = choices.iter().map(|it| divide(it, end, len)).collect::<Option<_>>()?;
            let is_same = |side: usize| halves.iter().all(|it| it[side] == halves[0][side]);
            let half = |side: usize| match is_same(side) {
                true => halves[0][side].clone(),
                false => Pattern::choice(halves.iter().map(|it| it[side].clone()).collect()),
            };
            (is_same(0) || is_same(1)).then(|| [half(0), half(1)])
        }
        Kind::Sequence(parts) => divide_sequence(parts, end, len),
    }
}

fn divide_sequence(parts: &[Pattern], end: End, mut len: usize) -> Option<[Pattern; 2]> {
    let from_end = |mut parts: Vec<Pattern>| {
        if end == End::Back {
            parts.reverse();
        }
        parts
    };
    let (mut near, mut far) = (Vec::new(), Vec::new());
    for part in from_end(parts.to_vec()) {
        let share = part.len.fixed().map_or(len, |width| width.min(len));
        let [inside, outside] = divide(&part, end, share)?;
        near.push(inside);
        far.push(outside);
        len -= share;
    }
    Some([near, far].map(|parts| Pattern::sequence(from_end(parts))))
}
