//! The commands `convert`, `apply`, `accepts` and `equal`. This module prints their results, and leaves the
//! constructions to the library.

use std::path::Path;

use lexgen_inspect::course::eliminate_states;
use lexgen_inspect::{Automaton, ClassNames, Notation, Product, Stage};

use crate::args::{Accepts, Apply, AutomatonFormat, Convert, Equal, Operation, Presentation, Target};
use crate::escape::{self, Quoting, Units};
use crate::failure::{Failure, Status};
use crate::operands::{Loaded, in_books, limits, note_notation, word};
use crate::terminal;

pub fn convert(args: &Convert) -> Result<Status, Failure> {
    let loaded = match (&args.file, &args.regex) {
        (Some(path), _) => Loaded::file(path)?,
        (None, Some(regex)) => Loaded::regex(regex, &args.result.style)?,
        (None, None) => unreachable!("the arguments require a file or a regex"),
    };
    loaded.doubt_language(&args.result.style);
    present(&loaded.nfa, &loaded.classes, args.to, &args.result)
}

pub fn apply(args: &Apply) -> Result<Status, Failure> {
    let product = match args.operation {
        Operation::Complement | Operation::Reverse => None,
        Operation::Union => Some(Product::Union),
        Operation::Intersection => Some(Product::Intersection),
        Operation::Difference => Some(Product::Difference),
    };
    let count = args.operands.len() + args.regex.len();
    if count != 1 + usize::from(product.is_some()) {
        let wanted = if product.is_some() { "two automata or regexes" } else { "one automaton or regex" };
        return Err(Failure::new(format!("this operation takes {wanted}, and was given {count}")));
    }
    if product == Some(Product::Difference) && args.regex.len() == 1 {
        let help =
            "give both with `--regex`, or neither; put the regex in `(` and `)` if a file has its name";
        return Err(Failure::with_help(
            "with one `--regex`, it is not clear which operand is the first",
            help,
        ));
    }
    let all = Loaded::all(&args.operands, &args.regex, &args.result.style)?;
    for loaded in &all {
        loaded.doubt_file();
        loaded.doubt_language(&args.result.style);
    }
    let limits = limits(&args.result.state_limit);
    let first = match &args.alphabet {
        Some(characters) => &all[0].nfa.with_alphabet(characters, &limits)?,
        None => &all[0].nfa,
    };
    let result = match (product, args.operation) {
        (Some(product), _) => first.product(&all[1].nfa, product, &limits)?,
        (None, Operation::Reverse) => first.reversed(&limits)?,
        (None, _) => first.complement(&limits)?,
    };
    let is_completed = args.result.complete && result.stage == Stage::Dfa;
    let target = args.to.unwrap_or(if is_completed { Target::Dfa } else { Target::Nfa });
    present(&result, &all[0].classes, target, &args.result)
}

/// Converts an automaton and prints the result, after the steps to it if they are wanted.
fn present(
    nfa: &Automaton,
    classes: &ClassNames,
    target: Target,
    how: &Presentation,
) -> Result<Status, Failure> {
    check(target, how)?;
    let limits = limits(&how.state_limit);
    let (steps, result) = if target == Target::Regex {
        let order: Vec<_> = how.eliminate.iter().map(String::as_str).collect();
        let elimination = eliminate_states(nfa, &order, how.style.syntax(), classes)?;
        let steps = how.steps.then(|| lexgen_inspect::explain_elimination(&elimination));
        (steps, elimination.regex + "\n")
    } else {
        let automaton = match target {
            Target::Nfa | Target::Regex => nfa.clone(),
            Target::EpsilonFree => nfa.without_epsilons()?,
            Target::Dfa => nfa.convert(Stage::Dfa, how.complete, &limits)?,
            Target::Minimal => nfa.convert(Stage::Minimal, how.complete, &limits)?,
        };
        let steps = how.steps.then(|| match target {
            Target::EpsilonFree => lexgen_inspect::explain_closures(nfa),
            Target::Minimal => lexgen_inspect::explain_rounds(nfa, classes, &limits),
            _ => Ok(lexgen_inspect::explain_subsets(nfa, &nfa.convert(Stage::Dfa, false, &limits)?, classes)),
        });
        (steps.transpose()?, write(&automaton, nfa, classes, how.format)?)
    };
    let text = steps.map_or(String::new(), |steps| steps + "\n") + &result;
    terminal::print(escape::lines(&text)).map(|()| Status::Success)
}

/// Refuses the options that do not go together.
fn check(target: Target, how: &Presentation) -> Result<(), Failure> {
    let is_table = how.format == AutomatonFormat::Table;
    let conflicts = [
        (
            how.complete && !matches!(target, Target::Dfa | Target::Minimal),
            "`--complete` is for `--to dfa` and `--to minimal`: an NFA has no dead state",
        ),
        (target == Target::Regex && !is_table, "`--format` is for an automaton, and not for `--to regex`"),
        (target != Target::Regex && !how.eliminate.is_empty(), "`--eliminate` is for `--to regex`"),
        (how.steps && !is_table, "`--steps` prints text for people, so leave out `--format`"),
        (
            how.steps && target == Target::Nfa,
            "`--steps` is for `--to epsilon-free`, `--to dfa`, `--to minimal` and `--to regex`",
        ),
    ];
    conflicts.iter().find(|it| it.0).map_or(Ok(()), |it| Err(Failure::new(it.1)))
}

fn write(
    automaton: &Automaton,
    nfa: &Automaton,
    classes: &ClassNames,
    format: AutomatonFormat,
) -> Result<String, Failure> {
    let graph = |notation| {
        let graph = lexgen_inspect::to_graph(automaton, classes, notation);
        lexgen_inspect::graph_warnings(&graph, notation).iter().for_each(|it| terminal::warning(it));
        graph
    };
    Ok(match format {
        AutomatonFormat::Table => lexgen_inspect::to_table(automaton, classes),
        AutomatonFormat::Nfa => lexgen_inspect::to_nfa_file(automaton, classes),
        AutomatonFormat::Jflap => lexgen_inspect::to_jflap(automaton, classes)?,
        AutomatonFormat::Json => json(automaton, nfa, classes),
        AutomatonFormat::Dot => graph(Notation::Dot),
        AutomatonFormat::Mermaid => graph(Notation::Mermaid),
        AutomatonFormat::Tikz => graph(Notation::Tikz),
    })
}

pub fn accepts(args: &Accepts) -> Result<Status, Failure> {
    let words = &args.operands[usize::from(args.regex.is_none())..];
    if words.is_empty() {
        return Err(Failure::with_help(
            "there is no word to run",
            "list the words after the file; write `''` for the empty word",
        ));
    }
    let words: Vec<_> = words.iter().map(|it| word(it)).collect::<Result<_, _>>()?;
    let loaded = match &args.regex {
        Some(regex) => Loaded::regex(regex, &args.style)?,
        None => Loaded::file(Path::new(&args.operands[0]))?,
    };
    let runs: Vec<_> = lexgen_inspect::run_words(&loaded.nfa, &words).collect();
    let loaded = [loaded];
    if let Some(other) = in_books(&loaded) {
        let mut others = lexgen_inspect::run_words(other[0], &words).zip(&runs).zip(&words);
        if let Some(((other, _), word)) =
            others.find(|((other, run), _)| other.is_accepted != run.is_accepted)
        {
            let verdict = if other.is_accepted { "accepted" } else { "rejected" };
            note_notation(&loaded, &format!("{} is {verdict}", quoted(word)));
        }
    }
    let accounts: Vec<_> = runs.iter().map(|run| run.account.as_str()).collect();
    answer(&accounts.join("\n"), runs.iter().all(|run| run.is_accepted))
}

pub fn equal(args: &Equal) -> Result<Status, Failure> {
    let count = args.operands.len() + args.regex.len();
    if count != 2 {
        return Err(Failure::new(format!("`equal` compares two automata or regexes, and was given {count}")));
    }
    let (both, limits) = (Loaded::all(&args.operands, &args.regex, &args.style)?, limits(&args.state_limit));
    let (first, second) = (&both[0].title, &both[1].title);
    let difference = both[0].nfa.difference(&both[1].nfa, &limits)?;
    match in_books(&both).map(|other| other[0].difference(other[1], &limits)) {
        Some(Ok(None)) if difference.is_some() => note_notation(&both, "the two are equal"),
        Some(Ok(Some(other))) if difference.as_ref() != Some(&other) => {
            let owner = if other.is_in_first { first } else { second };
            note_notation(&both, &format!("only {owner} accepts {}", quoted(&other.word)));
        }
        _ => {}
    }
    let Some(difference) = difference else {
        return answer(&format!("equal: {first} and {second} have the same language\n"), true);
    };
    both.iter().for_each(Loaded::doubt_file);
    let (yes, no) = if difference.is_in_first { (first, second) } else { (second, first) };
    let aside = if difference.word.is_empty() { " (the empty word, ε)" } else { "" };
    let word = quoted(&difference.word);
    answer(&format!("different: {word}{aside} is accepted by {yes} and rejected by {no}\n"), false)
}

fn quoted(word: &str) -> String {
    escape::quoted(word.as_bytes(), Units::Chars, Quoting::Rust)
}

/// Prints the answer to a yes-or-no question.
fn answer(text: &str, is_yes: bool) -> Result<Status, Failure> {
    terminal::answer(text, if is_yes { Status::Success } else { Status::Negative })
}

/// The automaton as one JSON object, with a line for each state and each transition.
fn json(automaton: &Automaton, nfa: &Automaton, classes: &ClassNames) -> String {
    let string = |text: &str| escape::quoted(text.as_bytes(), Units::Chars, Quoting::Json);
    let names = |of: &Automaton, states: &[_]| {
        Vec::from_iter(states.iter().map(|&it| string(of.name(it)))).join(", ")
    };
    let (mut states, mut transitions) = (Vec::new(), Vec::new());
    for state in &automaton.states {
        let (name, members) = (string(&state.name), names(nfa, &state.members));
        states.push(format!(
            "\n    {{\"name\": {name}, \"accepts\": {}, \"members\": [{members}]}}",
            state.accepts
        ));
        for edge in &state.moves {
            let set = edge.on.map(|symbol| automaton.characters(symbol));
            let symbol = set.map(|set| string(&set.only().map_or_else(|| classes.exact(set), String::from)));
            let (symbol, to) = (symbol.as_deref().unwrap_or("null"), string(automaton.name(edge.to)));
            transitions.push(format!("\n    {{\"from\": {name}, \"symbol\": {symbol}, \"to\": {to}}}"));
        }
    }
    let start = names(automaton, &automaton.starts);
    let start = if automaton.stage == Stage::Nfa { format!("[{start}]") } else { start };
    let (states, transitions) = (states.join(","), transitions.join(","));
    format!(
        "{{\n  \"states\": [{states}\n  ],\n  \"start\": {start},\n  \"transitions\": [{transitions}\n  ]\n}}\n"
    )
}
