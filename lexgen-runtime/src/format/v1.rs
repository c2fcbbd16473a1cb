//! Format 1. Its DFA, rules and modes are laid out as today's, over bytes.

/// A lexer's tables in format 1.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct TablesV1<'t> {
    pub kinds: u16,
    pub max_depth: u32,
    pub modes: &'t [u8],
    pub rules: &'t [u8],
    pub classes: &'t [u8; 256],
    pub states: &'t [u8],
    pub choices: &'t [u8],
    pub targets: &'t [u8],
    pub target_width: u8,
    /// The column of each byte in `hot`.
    pub hot_classes: &'t [u8; 256],
    pub hot: &'t HotTable<'t>,
    pub words: &'t [u8],
}

impl TablesV1<'_> {
    /// Tables that match nothing.
    pub(crate) const EMPTY: Self = Self {
        kinds: 0,
        max_depth: 0,
        modes: &[],
        rules: &[],
        classes: &[0; 256],
        states: &[],
        choices: &[],
        targets: &[],
        target_width: 1,
        hot_classes: &[0; 256],
        hot: &HotTable(&[]),
        words: &[],
    };
}

/// Dense rows of a code and a next row, 16 bits each. Column 0 is the end of input, and the codes of
/// columns 1 and 2 describe bytes that leave the row as it is.
///
/// It is right from a mode's start row up to the first code, and no further: its later rows may
/// decide an assertion from a character that was not there.
#[derive(Debug)]
pub struct HotTable<'t>(pub(crate) &'t [u8]);

impl<'t> HotTable<'t> {
    /// A table in these bytes.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes)
    }
}
