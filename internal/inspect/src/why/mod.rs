//! Explains one place in an input of any length: the modes there, how its match was found, and why a rule did not win.

mod attempt;
mod rule;

use lexgen_compiler::automata::Tag;
use lexgen_compiler::{Error, Grammar};
use lexgen_format::ModeId;

use self::rule::{Question, rules_named};
use super::labels::{self, aligned};
use super::location::Location;
use super::modes::Modes;
use super::run::{Run, dfa_of};
use super::say;
use super::scan::Scan;
use super::subject::{Parts, Selection};
use super::walk::{Accepted, Walker};

/// How many frames of a deep stack are shown.
const MOST_FRAMES: usize = 12;

/// The match that entered a mode.
#[derive(Clone, Copy)]
struct Entry {
    rule: Tag,
    at: usize,
}

/// Lexes `input` from the selected mode up to the byte at `offset`, and gives an account of the match that holds that
/// byte. If a rule is selected, the account ends with a sentence on why it wins, loses or dies there.
///
/// ```
/// use lexgen_compiler::Grammar;
/// use lexgen_inspect::{Selection, explain_at};
///
/// let grammar = Grammar::from_text(r#"enum Token; skip " "; Name = r"[a-z]+"; If = "if";"#).unwrap();
/// let account = explain_at(&grammar, Selection { rule: Some("If"), ..Selection::default() }, b"x if", 2).unwrap();
/// assert!(account.ends_with("If matches \"if\" at 1:3, but loses to Name: it is written later.\n"));
/// ```
///
/// # Errors
/// If the grammar has no such mode or rule, its automata exceed its limits, the offset is past the end, or the
/// input is not the UTF-8 that the grammar needs.
pub fn explain_at(
    grammar: &Grammar,
    selection: Selection<'_>,
    input: &[u8],
    offset: usize,
) -> Result<String, Error> {
    if offset > input.len() {
        return Err(Error::plain(format!("the input ends before byte {offset}")));
    }
    let asked = selection.rule.map(|name| rules_named(grammar, name)).transpose()?;
    let mut run =
        Run::new(grammar, Modes::starting_in(selection.mode_id(grammar)?.unwrap_or(ModeId::MAIN)), input)?;
    let (text, origin, place) = (run.text, run.origin, offset.saturating_sub(run.origin));
    let (winner, entries) = advance(grammar, &mut run, place)?;
    let locate = |at: usize| Location::of(origin + at, input, grammar.is_bytes);
    let (start, mode) = (run.at, run.modes.current);

    let mut out = String::new();
    if locate(start) != locate(place) {
        say!(out, "{} is inside the match that starts at {}.", locate(place), locate(start));
    }
    say!(out, "The mode stack at {}, from the bottom", locate(start));
    out += &stack(grammar, &run.modes, &entries, &locate);
    if let Some(kept) = run.kept {
        say!(out, "Kept by `more` since {}: {}", locate(kept), labels::excerpt(&text[kept..start]));
    }
    out.push('\n');

    let only_mode = Selection { mode: Some(&grammar.mode(mode).name), rule: None, ..selection };
    let mut parts = Parts::new(grammar, only_mode)?;
    let (dfas, subjects) = (parts.determinize()?, parts.subjects());
    let end_rules = Vec::from_iter(run.modes.clone().finish(grammar, false).iter().filter_map(|it| it.rule));
    let mut scan = Scan { grammar, run, is_brief: true, out };
    if start < text.len() {
        scan.next_match(&subjects[0], &dfas[0])
    } else {
        scan.finish(true)
    }
    if let Some(rules) = asked {
        let question = Question {
            parts: &parts,
            subject: &subjects[0],
            text,
            locate: &locate,
            mode,
            start,
            place,
            winner,
            end_rules,
        };
        scan.out = format!("{}\n{}", scan.out, question.answer(&rules)?);
    }
    Ok(scan.out)
}

/// Moves the run to the start of the piece that holds `place`. Returns the winner there, and how each mode on the
/// stack was entered.
fn advance(
    grammar: &Grammar,
    run: &mut Run<'_>,
    place: usize,
) -> Result<(Option<Accepted>, Vec<Option<Entry>>), Error> {
    let dfa = dfa_of(grammar)?;
    let walker = Walker::new(&dfa);
    let (walk, mut entries) = (walker.on(run.text), vec![None]);
    while run.at < run.text.len() {
        let (at, mode, depth) = (run.at, run.modes.current, run.modes.pushed.len());
        let winner = walk.longest(dfa.starts[usize::from(mode.0)], at);
        if run.end_of(winner) > place {
            return Ok((winner, entries));
        }
        let entry = run.take(winner).rule.map(|rule| Entry { rule, at });
        entries.resize(run.modes.pushed.len() + 1, entry);
        if run.modes.pushed.len() == depth && run.modes.current != mode {
            entries[depth] = entry;
        }
    }
    Ok((None, entries))
}

fn stack(
    grammar: &Grammar,
    modes: &Modes,
    entries: &[Option<Entry>],
    locate: &dyn Fn(usize) -> Location,
) -> String {
    let left_out = entries.len().saturating_sub(MOST_FRAMES);
    let frames = modes.pushed.iter().chain([&modes.current]).zip(entries).skip(left_out);
    let rows = frames.map(|(&mode, entry)| {
        let entered =
            entry.map(|it| format!("entered at {} by {}", locate(it.at), labels::rule(grammar, it.rule)));
        vec![grammar.mode(mode).name.clone(), entered.unwrap_or_default()]
    });
    let gap = (left_out > 0).then(|| vec!["...".to_owned(), format!("{left_out} more")]);
    aligned(&gap.into_iter().chain(rows).collect::<Vec<_>>())
}
