//! A `Locator` that is fed in any chunks, against lines and columns that are counted from the whole text.

use fastrand::Rng;
use lexgen_runtime::{ColumnUnit, Locator};
use lexgen_tests::seeds;

/// The line and the three columns of the character at an offset.
fn counted(text: &str, at: usize) -> [u64; 4] {
    let before = text[..at].strip_prefix('\u{FEFF}').unwrap_or(&text[..at]).replace("\r\n", "\n");
    let is_inside_crlf = before.ends_with('\r') && text[at..].starts_with('\n');
    let before = if is_inside_crlf { format!("{} ", &before[..before.len() - 1]) } else { before };
    let line = before.rsplit(['\r', '\n']).next().unwrap();
    [before.matches(['\r', '\n']).count(), line.len(), line.chars().count(), line.encode_utf16().count()]
        .map(|count| count as u64 + 1)
}

#[test]
fn the_chunks_make_no_difference() {
    // The second and the third start as the byte-order mark does.
    let pieces = ["\u{FEFF}", "\u{FEFE}", "\u{F000}", "\r", "\n", "\r\n", "a", "é", "🦀"];
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let first = pieces[rng.usize(..4)];
        let text =
            String::from_iter([first].into_iter().chain((0..8).map(|_| pieces[rng.usize(..pieces.len())])));
        let (mut locator, mut at, longest) = (Locator::new(), 0, rng.usize(1..6));
        while at < text.len() {
            let end = text.len().min(at + rng.usize(..=longest));
            let position = locator.advance(&text.as_bytes()[at..end]);
            if end > at && text.is_char_boundary(at) {
                let [bytes, chars, utf16] =
                    [ColumnUnit::Bytes, ColumnUnit::Chars, ColumnUnit::Utf16].map(|it| position.column(it));
                assert_eq!([position.line(), bytes, chars, utf16], counted(&text, at), "at {at} in {text:?}");
            }
            at = end;
        }
    }
}
