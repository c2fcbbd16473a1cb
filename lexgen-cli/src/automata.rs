//! The commands `convert`, `accepts` and `equal`. This module reads their operands and prints the results,
//! and leaves the constructions to the library.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::Limits;
use lexgen_inspect::{Automaton, ClassNames, Construction, Notation, Stage};

use crate::args::{Accepts, AutomatonFormat, Convert, Equal, NfaStyle, StateLimit};
use crate::escape::{self, Quoting, Units};
use crate::failure::{Failure, Status};
use crate::terminal;

/// An NFA from a file or a regex.
pub struct Loaded {
    pub nfa: Automaton,
    pub classes: ClassNames,
    /// What messages call the automaton.
    title: String,
}

impl Loaded {
    pub fn file(path: &Path) -> Result<Self, Failure> {
        let (title, contents) = if path.as_os_str() == "-" {
            let mut contents = Vec::new();
            ("standard input".to_owned(), io::stdin().read_to_end(&mut contents).map(|_| contents))
        } else {
            (escape::path(path), std::fs::read(path))
        };
        let contents = contents.map_err(|error| Failure::io("read", &title, &error))?;
        let (nfa, warnings) = lexgen_inspect::read_automaton(path, &contents, &Limits::default())?;
        terminal::diagnostics(&warnings);
        Ok(Self { nfa, classes: ClassNames::mentioned_in([&*String::from_utf8_lossy(&contents)]), title })
    }

    pub fn regex(regex: &str, style: &NfaStyle) -> Result<Self, Failure> {
        let construction = if style.textbook { Construction::Textbook } else { Construction::Compact };
        let nfa = lexgen_inspect::regex_automaton(regex, construction, &Limits::default())?;
        Ok(Self { nfa, classes: ClassNames::mentioned_in([regex]), title: format!("the regex `{regex}`") })
    }
}

pub fn limits(state_limit: &StateLimit) -> Limits {
    let mut limits = Limits::default();
    limits.max_states = state_limit.max_states.unwrap_or(limits.max_states);
    limits
}

pub fn word(argument: &OsStr) -> Result<String, Failure> {
    let word =
        argument.to_str().ok_or_else(|| Failure::new(format!("`{}` is not UTF-8", argument.display())));
    word.map(str::to_owned)
}

pub fn convert(args: &Convert) -> Result<Status, Failure> {
    if args.complete && Stage::from(args.to) == Stage::Nfa {
        return Err(Failure::new(
            "`--complete` is for `--to dfa` and `--to minimal`: an NFA has no dead state",
        ));
    }
    let Loaded { nfa, classes, .. } = match (&args.file, &args.regex) {
        (Some(path), _) => Loaded::file(path)?,
        (None, Some(regex)) => Loaded::regex(regex, &args.style)?,
        (None, None) => unreachable!("the arguments require a file or a regex"),
    };
    let automaton = nfa.convert(args.to.into(), args.complete, &limits(&args.state_limit))?;
    let text = match args.format {
        AutomatonFormat::Table => lexgen_inspect::to_table(&automaton, &classes),
        AutomatonFormat::Nfa => lexgen_inspect::to_nfa_file(&automaton, &classes),
        AutomatonFormat::Jflap => lexgen_inspect::to_jflap(&automaton, &classes)?,
        AutomatonFormat::Json => json(&automaton, &nfa, &classes),
        AutomatonFormat::Dot => lexgen_inspect::to_graph(&automaton, &classes, Notation::Dot),
        AutomatonFormat::Mermaid => lexgen_inspect::to_graph(&automaton, &classes, Notation::Mermaid),
    };
    terminal::print(escape::lines(&text)).map(|()| Status::Success)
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
    let accounts: Vec<_> = runs.iter().map(|run| run.account.as_str()).collect();
    answer(&accounts.join("\n"), runs.iter().all(|run| run.is_accepted))
}

pub fn equal(args: &Equal) -> Result<Status, Failure> {
    let count = args.operands.len() + args.regex.len();
    if count != 2 {
        return Err(Failure::new(format!("`equal` compares two automata or regexes, and was given {count}")));
    }
    let operands = args.operands.iter().map(|operand| match Path::new(operand) {
        path if operand == "-"
            || lexgen_inspect::names_automaton(path)
            || (path.exists() && !path.is_dir()) =>
        {
            Loaded::file(path)
        }
        _ => Loaded::regex(&word(operand)?, &args.style),
    });
    let regexes = args.regex.iter().map(|regex| Loaded::regex(regex, &args.style));
    let both: Vec<_> = operands.chain(regexes).collect::<Result<_, _>>()?;
    let (first, second) = (&both[0].title, &both[1].title);
    let Some(difference) = both[0].nfa.difference(&both[1].nfa, &limits(&args.state_limit))? else {
        return answer(&format!("equal: {first} and {second} have the same language\n"), true);
    };
    let (yes, no) = if difference.is_in_first { (first, second) } else { (second, first) };
    let aside = if difference.word.is_empty() { " (the empty word, ε)" } else { "" };
    let word = escape::quoted(difference.word.as_bytes(), Units::Chars, Quoting::Rust);
    answer(&format!("different: {word}{aside} is accepted by {yes} and rejected by {no}\n"), false)
}

/// Prints the answer to a yes-or-no question. The exit status gives the answer even if the output pipe is
/// closed.
fn answer(text: &str, is_yes: bool) -> Result<Status, Failure> {
    match terminal::print(escape::lines(text)) {
        Ok(()) | Err(Failure::Closed) => Ok(if is_yes { Status::Success } else { Status::Negative }),
        Err(failure) => Err(failure),
    }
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
