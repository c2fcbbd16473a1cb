//! The limits on the size of a grammar and on the work of building it.
//!
//! A stage that could take unbounded time or memory checks one of these, and fails with an error that names it.

/// The bounds on building and running a lexer. A grammar sets them by name, as in
/// `#[lexer(max_states = 1_000_000)]`.
///
/// ```
/// use lexgen_core::Limits;
/// use lexgen_core::automata::Nfa;
///
/// let nfa = Nfa::from_regex("[ab]*a[ab]{8}")?;
/// let mut limits = Limits::default();
/// assert!(nfa.determinize_within(&limits).is_ok());
/// limits.max_states = 100;
/// assert!(nfa.determinize_within(&limits).is_err());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of the NFA, with repetitions and named patterns written out. Default: 1,000,000.
    pub max_nfa_states: usize,
    /// The states of the DFA before minimization. Default: 250,000.
    pub max_states: usize,
    /// The steps of the subset construction. Default: 400 for each of `max_states`, and at least 100,000,000.
    pub max_work: Option<u64>,
    /// How many modes may be pushed at once. Default: 1,048,576.
    pub max_depth: u32,
    /// The cache of each lazy DFA. Default: 8 MiB.
    pub max_cache_bytes: usize,
}

/// How deep a regex may nest unless `max_nesting` says otherwise. It applies while the grammar is parsed,
/// before a caller could change it, so it is not one of the [`Limits`].
pub const DEFAULT_NESTING: u32 = 250;

/// `regex-syntax` compares expressions recursively, so `max_nesting` itself has a limit.
pub const MOST_NESTING: u32 = 2_000;

/// How deep brackets may nest in a grammar, whose Rust tokens other crates walk recursively.
pub const MAX_BRACKETS: usize = 128;

/// How many files a grammar may include in all.
pub const MAX_INCLUDES: usize = 1_000;

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nfa_states: 1_000_000,
            max_states: 250_000,
            max_work: None,
            max_depth: 1 << 20,
            max_cache_bytes: 8 << 20,
        }
    }
}

impl Limits {
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.max_work.unwrap_or((self.max_states as u64).saturating_mul(400).max(100_000_000))
    }
}

/// A limit that building can run into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    NfaStates,
    States,
    Work,
}

impl Limit {
    pub fn option(self) -> &'static str {
        match self {
            Self::NfaStates => "max_nfa_states",
            Self::States => "max_states",
            Self::Work => "max_work",
        }
    }

    /// The end of a sentence about something that is too large, as in "needs more than 10 DFA states".
    pub fn shortage(self, limits: &Limits) -> String {
        let (limit, unit) = match self {
            Self::NfaStates => (limits.max_nfa_states as u64, "NFA states"),
            Self::States => (limits.max_states as u64, "DFA states"),
            Self::Work => (limits.work(), "steps to build"),
        };
        format!("needs more than {limit} {unit}")
    }

    /// The same as [`Self::shortage`], followed by the option that raises the limit.
    pub fn excess(self, limits: &Limits) -> String {
        format!("{}, the limit `{}`", self.shortage(limits), self.option())
    }
}
