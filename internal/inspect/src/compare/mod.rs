//! Decides whether two grammars give the same tokens and errors, with the same spans, on every input.
//!
//! A refactoring usually leaves the minimal DFAs alike, which `alike` sees at once. Otherwise `product` searches
//! the inputs, which also finds that `skip " "` is as good as `skip " +"`.

mod alike;
mod product;
mod rust_code;

use std::collections::HashMap;

use lexgen_compiler::automata::Dfa;
use lexgen_compiler::automata::dfa::Label;
use lexgen_compiler::automata::minimize::minimize;
use lexgen_compiler::syntax::Lint;
use lexgen_compiler::{Error, Grammar};
use lexgen_format::{Command, ModeId};

use self::product::{Finding, Precision, Product};
pub use self::rust_code::changed_code;
use super::listing::Listing;
use super::machine::{Machine, Units};
use super::modes::{Effect, Modes};
use super::run::{Run, dfa_of};
use super::walk::Walker;

/// The most frames of a stack that a search tells apart. Up to this `max_depth`, it tells all of them apart.
const MOST_FRAMES: usize = 16;

/// The result of [`compare`].
#[derive(Debug)]
pub struct Comparison {
    /// Whether the tokens are the same, if no actions run.
    pub verdict: Verdict,
    /// Sentences about what the verdict does not cover.
    pub caveats: Vec<String>,
}

/// Whether two grammars give the same tokens.
#[derive(Debug)]
pub enum Verdict {
    /// They do, on every input.
    Equal,
    /// They do not.
    Different(Difference),
    /// Neither could be shown, for the reason in this sentence.
    Undecided(String),
}

/// A shortest input on which two grammars differ. Its length counts characters, or bytes in grammars for bytes.
#[derive(Debug)]
pub struct Difference {
    /// The mode to push before lexing, if the difference is in a mode that no command enters.
    pub mode: Option<String>,
    /// The input.
    pub input: Vec<u8>,
    /// What each grammar makes of it.
    pub results: [Listing; 2],
}

/// Compares the tokens of two grammars. A search visits as many states as the larger `max_states` allows.
///
/// ```
/// use lexgen_compiler::Grammar;
/// use lexgen_inspect::{Verdict, compare};
///
/// let grammar = |rules| Grammar::from_text(&format!("enum Token; {rules}")).unwrap();
/// let old = grammar(r#"skip " "; Int = r"[0-9]+";"#);
/// let new = grammar(r#"skip r" +"; Int = r"0|[1-9][0-9]*";"#);
/// let Verdict::Different(difference) = compare([&old, &new]).unwrap().verdict else { panic!() };
/// assert_eq!(difference.input, b"00");
/// ```
///
/// # Errors
/// If only one is for bytes, or a DFA exceeds its grammar's limits.
pub fn compare(grammars: [&Grammar; 2]) -> Result<Comparison, Error> {
    if grammars[0].is_bytes != grammars[1].is_bytes {
        let message = "only one of the grammars has `#[lexer(bytes)]`, so they do not read the same inputs";
        return Err(Error::plain(message.to_owned()));
    }
    let dfas = [minimal_by_effect(grammars[0])?, minimal_by_effect(grammars[1])?];
    let walkers = dfas.each_ref().map(Walker::new);
    let units = Units::new(&[0, 1].map(|side| (grammars[side], &walkers[side])));
    let machines = [0, 1].map(|side| Machine::new(grammars[side], &walkers[side], &units));
    let mut comparison = Comparison { verdict: Verdict::Equal, caveats: Vec::new() };
    for start in starts(grammars, &mut comparison.caveats) {
        if alike::are_alike(&machines, &start) {
            continue;
        }
        match search(&machines, &start, &mut comparison.caveats)? {
            Verdict::Equal => {}
            verdict @ Verdict::Undecided(_) => comparison.verdict = verdict,
            verdict @ Verdict::Different(_) => {
                comparison = Comparison { verdict, caveats: Vec::new() };
                break;
            }
        }
    }
    if machines.iter().any(|it| it.has_gaps.get()) && matches!(comparison.verdict, Verdict::Different(_)) {
        comparison
            .caveats
            .push("a shorter input may have bytes beyond ASCII next to a Unicode word assertion".to_owned());
    }
    if grammars.iter().any(|it| it.has_actions()) {
        comparison
            .caveats
            .push("actions are not run: each rule gives its token, and `->` commands apply".to_owned());
    }
    comparison.caveats.dedup();
    Ok(comparison)
}

/// Searches with ever more precision, until the input that is found really tells the two apart.
fn search(
    machines: &[Machine<'_>; 2],
    start: &[Modes; 2],
    caveats: &mut Vec<String>,
) -> Result<Verdict, Error> {
    let [first, second] = machines.each_ref().map(|it| it.grammar);
    let depth = first.limits.max_depth;
    let meets_limit = depth != second.limits.max_depth || depth as usize <= MOST_FRAMES;
    let unit = if first.is_bytes { "bytes" } else { "characters" };
    let undecided = |len: usize, reason: &str| {
        Ok(Verdict::Undecided(format!("they agree on all inputs of fewer than {len} {unit}, but {reason}")))
    };
    let frames: &[usize] = if meets_limit { &[usize::MAX] } else { &[1, 2, 4, MOST_FRAMES] };
    let precisions = [true, false]
        .map(|forgets_duties| frames.iter().map(move |&frames| Precision { frames, forgets_duties }));
    let mut agreed = 0;
    for precision in precisions.into_iter().flatten() {
        let mut product =
            Product::new(machines, precision, first.limits.max_states.max(second.limits.max_states));
        let word = match product.search(start) {
            Finding::Suspect(word) => word,
            _ if machines.iter().any(|it| it.has_gaps.get()) => {
                let reason = "under `bytes`, a Unicode word assertion such as `\\b` cannot be compared next to bytes beyond ASCII; write `(?-u:\\b)` if ASCII words are meant";
                return Ok(Verdict::Undecided(reason.to_owned()));
            }
            Finding::TooLarge { len } => {
                return undecided(len.max(agreed), "the search has reached the limit of `--max-states`");
            }
            Finding::Nothing => {
                let caveat =
                    format!("inputs that push more than `max_depth` ({depth}) modes were not compared");
                caveats.extend(product.has_hidden_frames().then_some(caveat));
                return Ok(Verdict::Equal);
            }
        };
        let input: Vec<u8> = word.iter().flat_map(|&unit| machines[0].units.text(unit)).copied().collect();
        let lex = |side: usize| {
            let run = Run::new(machines[side].grammar, start[side].clone(), &input)?;
            Ok::<_, Error>(Listing::of_pieces(&input, run.pieces(machines[side].walker)))
        };
        let results = [lex(0)?, lex(1)?];
        if results[0] != results[1] {
            let mode = (!start[0].pushed.is_empty()).then(|| first.mode(start[0].current).name.clone());
            return Ok(Verdict::Different(Difference { mode, input, results }));
        }
        agreed = agreed.max(word.len());
    }
    undecided(agreed, "they nest modes without bound, and not in the same way")
}

/// The minimal DFA in which rules that do the same share a tag.
fn minimal_by_effect(grammar: &Grammar) -> Result<Dfa, Error> {
    let (mut dfa, mut firsts) = (dfa_of(grammar)?, HashMap::new());
    for node in &mut dfa.nodes {
        if let Label::Accept(tag) = &mut node.label {
            *tag = *firsts.entry((Effect::of(grammar, *tag), grammar.rule(*tag).command)).or_insert(*tag);
        }
    }
    Ok(minimize(&dfa).dfa)
}

/// Where to start: in `Main`, and in each mode that only Rust code enters, as if that code had pushed it.
fn starts(grammars: [&Grammar; 2], caveats: &mut Vec<String>) -> Vec<[Modes; 2]> {
    let mut starts = vec![[ModeId::MAIN; 2].map(Modes::starting_in)];
    let mut is_reached = grammars.map(|grammar| vec![false; grammar.modes.len()]);
    (0..2).for_each(|side| reach(grammars[side], ModeId::MAIN, &mut is_reached[side]));
    let mut unpaired = Vec::new();
    for (side, grammar) in grammars.into_iter().enumerate() {
        for mode in grammar.mode_ids() {
            if is_reached[side][usize::from(mode.0)] || !is_entered_by_code(grammar, mode) {
                continue;
            }
            let name = &grammar.mode(mode).name;
            match grammars.map(|it| it.mode_ids().find(|&id| it.mode(id).name == *name)) {
                [Some(first), Some(second)] => {
                    starts.push([first, second].map(|current| Modes { current, pushed: vec![ModeId::MAIN] }));
                    reach(grammars[0], first, &mut is_reached[0]);
                    reach(grammars[1], second, &mut is_reached[1]);
                }
                _ => unpaired.push((side, mode)),
            }
        }
    }
    for (side, mode) in unpaired.into_iter().filter(|&(side, mode)| !is_reached[side][usize::from(mode.0)]) {
        let name = &grammars[side].mode(mode).name;
        caveats.push(format!(
            "the mode `{name}` was not compared: no command enters it, and only one grammar has it"
        ));
    }
    starts
}

fn is_entered_by_code(grammar: &Grammar, mode: ModeId) -> bool {
    let is_named = grammar.rules.iter().flat_map(|rule| &rule.action).any(|modes| modes.contains(&mode));
    is_named || grammar.mode(mode).allowed.contains(&Lint::UnreachableMode)
}

/// Marks a mode, and those that commands lead to from there.
fn reach(grammar: &Grammar, mode: ModeId, is_reached: &mut [bool]) {
    let mut open = vec![mode];
    while let Some(mode) = open.pop() {
        if !std::mem::replace(&mut is_reached[usize::from(mode.0)], true) {
            let rules = grammar.lineage(mode).flat_map(|it| &grammar.mode(it).rules);
            open.extend(rules.filter_map(|&tag| match grammar.rule(tag).command {
                Command::Push(mode) | Command::Switch(mode) => Some(mode),
                Command::Stay | Command::Pop => None,
            }));
        }
    }
}
