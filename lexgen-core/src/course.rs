//! Automata as a course has them: states have names, edges read characters, and each construction can show its
//! steps. This module needs the cargo feature `course`.
//!
//! ```
//! use lexgen_core::course::{Automaton, RegexSyntax};
//!
//! let nfa = Automaton::parse("start: p\naccept: r\np 0,1 p\np 0 q\nq 1 r")?;
//! let answer = Automaton::from_regex("(0 + 1)* 0 1", RegexSyntax::Book)?;
//! assert_eq!(nfa.distinguishing_word(&answer)?, None);
//! assert_eq!(nfa.determinize()?.states(), ["{p}", "{p,q}", "{p,r}"]);
//! assert_eq!(nfa.reverse()?.to_regex(RegexSyntax::Usual)?, "10(0|1)*");
//! # Ok::<(), lexgen_core::Error>(())
//! ```

use std::fmt;
use std::path::Path;

use lexgen_compiler::{Diagnostic, Error, Limits};
#[doc(inline)]
pub use lexgen_inspect::RegexSyntax;
#[doc(inline)]
pub use lexgen_inspect::course::{
    Elimination, EliminationStep, RegexEdge, Round, RunStep, Split, SubsetStep,
};
use lexgen_inspect::{self as inspect, ClassNames, Notation, Product, Stage, course};

/// An NFA or a DFA with named states. Everywhere else, a state is given as its index in [`Self::states`].
///
/// `Display` writes the transition table. A construction fails only if its result exceeds the
/// [limits](Self::with_limits).
///
/// ```
/// use lexgen_core::course::{Automaton, RegexSyntax};
///
/// let regex = |text| Automaton::from_regex(text, RegexSyntax::Usual);
/// let even_not_empty = regex("(aa)*")?.intersection(&regex("a+")?)?.minimize()?;
/// assert!(even_not_empty.accepts("aaaa") && !even_not_empty.accepts(""));
/// assert!(even_not_empty.to_string().starts_with("Minimal DFA: 3 states"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    inner: inspect::Automaton,
    limits: Limits,
    warnings: Vec<Diagnostic>,
}

/// An edge of an [`Automaton`].
///
/// ```
/// let nfa = lexgen_core::course::Automaton::parse("start: p\np a q\nq ε p")?;
/// let edges: Vec<_> = nfa.transitions().into_iter().map(|it| (it.from, it.symbol, it.to)).collect();
/// assert_eq!(edges, [(0, Some("a".to_owned()), 1), (1, None, 0)]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it starts from.
    pub from: usize,
    /// One character, a class such as `[a-z]`, or `None` for an ε move.
    pub symbol: Option<String>,
    /// The state that it leads to.
    pub to: usize,
}

/// A format for [`Automaton::write`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A `.nfa` file.
    Nfa,
    /// A file for JFLAP 7.
    Jflap,
    /// A graph for Graphviz.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A picture for LaTeX.
    Tikz,
}

impl Automaton {
    /// Reads the contents of a `.nfa` file or of a JFLAP file, in UTF-8 or UTF-16.
    pub fn parse(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        let limits = Limits::default();
        let (inner, warnings) = inspect::read_automaton(Path::new("automaton"), contents.as_ref(), &limits)?;
        Ok(Self { inner, limits, warnings })
    }

    /// The NFA for the words that a regex matches from end to end.
    pub fn from_regex(regex: &str, syntax: RegexSyntax) -> Result<Self, Error> {
        let limits = Limits::default();
        Ok(Self { inner: inspect::regex_automaton(regex, syntax, &limits)?, limits, warnings: Vec::new() })
    }

    /// The likely mistakes that [`Self::parse`] has found.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Sets the limits for this automaton's constructions, and for those of their results.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds these characters, or a class such as `[a-z]`, to the alphabet. That matters to the complement.
    pub fn with_alphabet(&self, characters: &str) -> Result<Self, Error> {
        self.derive(self.inner.with_alphabet(characters, &self.limits))
    }

    /// The names of the states.
    pub fn states(&self) -> Vec<&str> {
        self.inner.states.iter().map(|state| state.name.as_str()).collect()
    }

    /// The start states.
    pub fn starts(&self) -> Vec<usize> {
        self.inner.starts.iter().map(|start| start.index()).collect()
    }

    /// The states that accept.
    pub fn accepting(&self) -> Vec<usize> {
        (0..self.inner.states.len()).filter(|&state| self.inner.states[state].accepts).collect()
    }

    /// All transitions, ordered by the states that they start from.
    pub fn transitions(&self) -> Vec<Transition> {
        let classes = ClassNames::default();
        let edges = self.inner.edges().map(|(from, edge)| {
            let set = edge.on.map(|symbol| self.inner.characters(symbol));
            let symbol = set.map(|set| set.only().map_or_else(|| classes.exact(set), String::from));
            Transition { from: from.index(), symbol, to: edge.to.index() }
        });
        edges.collect()
    }

    /// Whether it accepts the word. This builds no DFA.
    pub fn accepts(&self, word: &str) -> bool {
        self.run_steps(word).last().is_some_and(|step| step.accepts)
    }

    /// A shortest word that only one of the two accepts, or `None` if they have the same language.
    pub fn distinguishing_word(&self, other: &Self) -> Result<Option<String>, Error> {
        Ok(self.inner.difference(&other.inner, &self.limits)?.map(|it| it.word))
    }

    /// An NFA with the same states and language, and no ε move.
    pub fn without_epsilons(&self) -> Result<Self, Error> {
        self.derive(self.inner.without_epsilons())
    }

    /// The DFA of the subset construction, without the dead state. Each state is named after its set.
    pub fn determinize(&self) -> Result<Self, Error> {
        self.derive(self.inner.convert(Stage::Dfa, false, &self.limits))
    }

    /// The minimal DFA, without the dead state.
    pub fn minimize(&self) -> Result<Self, Error> {
        self.derive(self.inner.convert(Stage::Minimal, false, &self.limits))
    }

    /// A DFA for the words over its alphabet that it rejects.
    ///
    /// ```
    /// use lexgen_core::course::{Automaton, RegexSyntax};
    ///
    /// let only_a = Automaton::from_regex("a*", RegexSyntax::Usual)?;
    /// assert!(!only_a.complement()?.accepts("ab"));
    /// assert!(only_a.with_alphabet("ab")?.complement()?.accepts("ab"));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn complement(&self) -> Result<Self, Error> {
        self.derive(self.inner.complement(&self.limits))
    }

    /// An NFA for its words read backwards.
    pub fn reverse(&self) -> Result<Self, Error> {
        self.derive(self.inner.reversed(&self.limits))
    }

    /// The product DFA for the words of either.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.derive(self.inner.product(&other.inner, Product::Union, &self.limits))
    }

    /// The product DFA for the words of both.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.derive(self.inner.product(&other.inner, Product::Intersection, &self.limits))
    }

    /// The product DFA for its words that `other` rejects.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.derive(self.inner.product(&other.inner, Product::Difference, &self.limits))
    }

    /// A regex for its language.
    pub fn to_regex(&self, syntax: RegexSyntax) -> Result<String, Error> {
        Ok(self.eliminate_states(&[], syntax)?.regex)
    }

    /// The states that it is in at the start, and after each character of the word.
    ///
    /// ```
    /// let nfa = lexgen_core::course::Automaton::parse("start: p\naccept: r\np a q\nq ε r")?;
    /// let steps = nfa.run_steps("a");
    /// assert_eq!((&steps[1].moved, &steps[1].states, steps[1].accepts), (&vec![1], &vec![1, 2], true));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn run_steps(&self, word: &str) -> Vec<RunStep> {
        course::run_steps(&self.inner, word)
    }

    /// The steps that make [`Self::determinize`]'s DFA. Each but the first fills one cell of its table.
    ///
    /// ```
    /// let nfa = lexgen_core::course::Automaton::parse("start: p\np a p q")?;
    /// let step = &nfa.subset_steps()?[1];
    /// assert_eq!((step.from, step.symbol.as_str(), step.to), (Some(0), "a", 1));
    /// assert_eq!((&step.closure, step.is_new, &step.worklist), (&vec![0, 1], true, &(1..2)));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn subset_steps(&self) -> Result<Vec<SubsetStep>, Error> {
        Ok(course::subset_steps(&self.inner, &self.determinize()?.inner, &ClassNames::default()))
    }

    /// The rounds that minimize [`Self::determinize`]'s DFA, from round 0 to the first that splits nothing. If
    /// that DFA lacks a move, the dead state takes part, with the index after its last state.
    ///
    /// ```
    /// let dfa = lexgen_core::course::Automaton::parse("start: p\naccept: r\np a q\nq a r\nr a r")?;
    /// let rounds = dfa.minimization_rounds()?;
    /// assert_eq!(rounds[0].groups, [vec![0, 1], vec![2]]);
    /// assert_eq!((rounds[1].splits[0].groups, rounds[1].splits[0].word.as_str()), ([0, 1], "a"));
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn minimization_rounds(&self) -> Result<Vec<Round>, Error> {
        course::minimization_rounds(&self.determinize()?.inner)
    }

    /// The steps to a regex. The states that `order` names are removed first, and then each time the one that
    /// adds the least text.
    ///
    /// ```
    /// use lexgen_core::course::{Automaton, RegexSyntax};
    ///
    /// let nfa = Automaton::parse("start: p\naccept: p\np a q\nq b,c p")?;
    /// let elimination = nfa.eliminate_states(&["q"], RegexSyntax::Book)?;
    /// assert_eq!(elimination.steps[0].edges[0].regex, "a(b+c)");
    /// assert_eq!(elimination.regex, "(a(b+c))*");
    /// # Ok::<(), lexgen_core::Error>(())
    /// ```
    pub fn eliminate_states(&self, order: &[&str], syntax: RegexSyntax) -> Result<Elimination, Error> {
        course::eliminate_states(&self.inner, order, syntax, &ClassNames::default())
    }

    /// The automaton as the text of a file. Only JFLAP's format can fail, since it has no large classes.
    pub fn write(&self, format: Format) -> Result<String, Error> {
        let (automaton, classes) = (&self.inner, &ClassNames::default());
        Ok(match format {
            Format::Nfa => inspect::to_nfa_file(automaton, classes),
            Format::Jflap => inspect::to_jflap(automaton, classes)?,
            Format::Dot => inspect::to_graph(automaton, classes, Notation::Dot),
            Format::Mermaid => inspect::to_graph(automaton, classes, Notation::Mermaid),
            Format::Tikz => inspect::to_graph(automaton, classes, Notation::Tikz),
        })
    }

    fn derive(&self, inner: Result<inspect::Automaton, Error>) -> Result<Self, Error> {
        Ok(Self { inner: inner?, limits: self.limits, warnings: Vec::new() })
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&inspect::to_table(&self.inner, &ClassNames::default()))
    }
}
