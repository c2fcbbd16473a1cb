//! The commands `explain` and `graph`. This module decides whether the operand is a grammar, a regex or an
//! automaton, and prints what the library says about it.

use std::fs;
use std::path::Path;

use lexgen_core::Grammar;
use lexgen_inspect::{Notation, RegexSyntax, Selection};

use crate::args::{Explain, Graph, GraphFormat, Subject};
use crate::escape::Units;
use crate::failure::{Failure, Status};
use crate::operands::{Loaded, limits, word};
use crate::{escape, graphviz, load, output, terminal, tokenize};

enum Source {
    Grammar(Grammar),
    Automaton(Loaded),
}

pub fn explain(args: &Explain) -> Result<Status, Failure> {
    let selection = selection(&args.subject);
    let text = match (load(&args.subject)?, &args.input) {
        (Source::Grammar(grammar), _) if args.at.is_some() => explain_place(&grammar, args)?,
        (Source::Automaton(_), _) if args.at.is_some() => {
            return Err(Failure::with_help("`--at` is for a grammar", "run a word with `--input` alone"));
        }
        (Source::Grammar(grammar), None) => lexgen_inspect::explain(&grammar, selection)?,
        (Source::Grammar(grammar), Some(input)) => {
            lexgen_inspect::explain_scan(&grammar, selection, input.as_encoded_bytes())?
        }
        (Source::Automaton(it), None) => {
            lexgen_inspect::explain_automaton(&it.nfa, &it.classes, &limits(&args.subject.state_limit))?
        }
        (Source::Automaton(it), Some(input)) => {
            lexgen_inspect::run_words(&it.nfa, &[word(input)?]).map(|run| run.account).collect()
        }
    };
    terminal::print(escape::lines(&text)).map(|()| Status::Success)
}

fn explain_place(grammar: &Grammar, args: &Explain) -> Result<String, Failure> {
    tokenize::check_encoding(grammar, args.encoding)?;
    let (place, input) = match (args.at, &args.file, &args.input) {
        (Some(place), Some(path), _) => {
            (place, tokenize::read_whole(path, Units::of(grammar), args.encoding)?)
        }
        (Some(place), None, Some(text)) => (place, text.as_encoded_bytes().to_vec()),
        _ => {
            let help = "name a file after the grammar, or give a text with `--input`";
            return Err(Failure::with_help("`--at` has no input to point into", help));
        }
    };
    if grammar.has_actions() {
        terminal::note(tokenize::ACTIONS_NOTE);
    }
    let offset = place.offset_in(&input, grammar.is_bytes())?;
    Ok(lexgen_inspect::explain_at(grammar, selection(&args.subject), &input, offset)?)
}

pub fn graph(args: &Graph) -> Result<Status, Failure> {
    let extension =
        args.output.as_deref().and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase());
    let picture = extension.as_deref().filter(|it| graphviz::FORMATS.contains(it));
    let notation = match (args.format, extension.as_deref()) {
        (Some(GraphFormat::Mermaid), _) if picture.is_some() => {
            return Err(Failure::with_help("Graphviz cannot draw Mermaid", "leave out `--format mermaid`"));
        }
        (Some(GraphFormat::Tikz), _) if picture.is_some() => {
            return Err(Failure::with_help("Graphviz cannot draw TikZ", "write a .tex file"));
        }
        (Some(GraphFormat::Tikz), _) | (None, Some("tex" | "tikz")) => Notation::Tikz,
        (Some(GraphFormat::Mermaid), _) | (None, Some("mmd" | "mermaid")) => Notation::Mermaid,
        (None, Some(other)) if picture.is_none() && !["dot", "gv", "txt"].contains(&other) => {
            return Err(Failure::with_help(
                format!("unknown kind of output `.{other}`"),
                "write a .svg, .png, .pdf, .dot, .mmd or .tex file, or choose a language with `--format`",
            ));
        }
        _ => Notation::Dot,
    };
    let graph = escape::lines(&match load(&args.subject)? {
        Source::Grammar(grammar) => {
            lexgen_inspect::graph(&grammar, selection(&args.subject), args.stage.into(), notation)?
        }
        Source::Automaton(it) => {
            let automaton = it.nfa.convert(args.stage.into(), false, &limits(&args.subject.state_limit))?;
            lexgen_inspect::to_graph(&automaton, &it.classes, notation)
        }
    });
    lexgen_inspect::graph_warnings(&graph, notation).iter().for_each(|it| terminal::warning(it));
    let Some(path) = &args.output else { return terminal::print(graph).map(|()| Status::Success) };
    let contents = match picture {
        Some(format) => graphviz::draw(&graph, format)?,
        None => graph.into_bytes(),
    };
    output::write(path, &contents, args.subject.grammar.as_slice(), "the input").map(|()| Status::Success)
}

fn selection(subject: &Subject) -> Selection<'_> {
    Selection { mode: subject.mode.as_deref(), rule: subject.rule.as_deref(), reads_bytes: subject.bytes }
}

fn load(subject: &Subject) -> Result<Source, Failure> {
    let mut grammar = match (&subject.grammar, &subject.regex) {
        (Some(path), _) if lexgen_inspect::names_automaton(path) || path.as_os_str() == "-" => {
            return automaton(path, subject);
        }
        (Some(path), _) => match load::grammar(path, subject.lexer.name()) {
            Err(_)
                if path.is_file()
                    && fs::read(path).is_ok_and(|it| lexgen_inspect::looks_like_automaton(&it)) =>
            {
                return automaton(path, subject);
            }
            Ok(_) if subject.style.textbook => {
                return Err(Failure::new("`--textbook` is for a regex, and not for a grammar"));
            }
            Ok(_) if subject.style.notation.is_some() => {
                return Err(Failure::new("`--notation` is for a regex, and not for a grammar"));
            }
            grammar => grammar?,
        },
        (None, Some(regex)) if subject.style.syntax() != RegexSyntax::Usual => {
            let loaded = Loaded::regex(regex, &subject.style)?;
            loaded.doubt_language(&subject.style);
            return Ok(Source::Automaton(loaded));
        }
        (None, Some(regex)) => Grammar::for_inspection(regex)?,
        (None, None) => unreachable!("the arguments require a grammar or a regex"),
    };
    if let Some(max_states) = subject.state_limit.max_states {
        grammar.limits_mut().max_states = max_states;
    }
    Ok(Source::Grammar(grammar))
}

fn automaton(path: &Path, subject: &Subject) -> Result<Source, Failure> {
    if subject.mode.is_some() || subject.rule.is_some() || subject.bytes {
        let path = escape::path(path);
        return Err(Failure::new(format!(
            "`--mode`, `--rule` and `--bytes` are for a grammar, and {path} is an automaton"
        )));
    }
    Loaded::file(path).map(Source::Automaton)
}
