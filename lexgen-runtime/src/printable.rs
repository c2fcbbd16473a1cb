//! Decides which characters of the input a message may quote.

/// Whether a character can be seen, and cannot steer a terminal. Rust escapes all others in `Debug` output.
pub(crate) fn is_printable(unit: char) -> bool {
    matches!(unit, '\'' | '"' | '\\') || unit.escape_debug().len() == 1
}
