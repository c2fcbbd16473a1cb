//! The requests about an automaton: its stages and steps, its regex, and what it gives together with another.

use std::collections::HashSet;
use std::path::Path;

use lexgen_compiler::grammar::{Outcome, RankedRule};
use lexgen_core::{Diagnostic, Error, Grammar, Limits};
use lexgen_inspect::course::{Round, SubsetStep, eliminate_states};
use lexgen_inspect::{
    Automaton, ClassNames, Conversion, Diagram, Ends, Lesson, Notation, Product, RegexSyntax, Selection,
    Stage, Visit, book_differences, language_of, read_automaton, regex_automaton, to_nfa_file,
};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::text::{Utf16, problems, refusal};

/// A diagram with more edges than this is sent as its size alone.
const MOST_EDGES: usize = 6_000;

/// Where an automaton comes from.
struct Source<'r> {
    request: &'r Value,
    text: &'r str,
    classes: ClassNames,
}

impl<'r> Source<'r> {
    fn new(request: &'r Value) -> Self {
        let text = request["text"].as_str().unwrap_or_default();
        Self { request, text, classes: ClassNames::mentioned_in([text]) }
    }

    fn field(&self, name: &str) -> Option<&'r str> {
        self.request[name].as_str().filter(|it| !it.is_empty())
    }

    fn syntax(&self) -> RegexSyntax {
        match self.field("notation") {
            Some("book") => RegexSyntax::Book,
            Some("textbook") => RegexSyntax::Textbook,
            _ => RegexSyntax::Usual,
        }
    }

    fn selection(&self) -> Selection<'r> {
        Selection { mode: self.field("mode"), rule: self.field("rule"), ..Selection::default() }
    }

    /// The automaton, and the warnings about it.
    fn load(&self) -> Result<(Automaton, Vec<Diagnostic>), Error> {
        let limits = Limits::default();
        match self.field("kind") {
            Some("file") => read_automaton(Path::new("the text"), self.text.as_bytes(), &limits),
            Some("grammar") => {
                Ok((language_of(&Grammar::from_text(self.text)?, self.selection())?, Vec::new()))
            }
            _ => Ok((regex_automaton(self.text, self.syntax(), &limits)?, Vec::new())),
        }
    }

    /// What books would read differently, if that changes the language of the regex.
    fn doubt(&self, nfa: &Automaton) -> Option<String> {
        let differences =
            book_differences(self.text, self.syntax()).filter(|_| self.field("kind") == Some("regex"))?;
        let mut limits = Limits::default();
        limits.max_states = 10_000;
        let other = regex_automaton(self.text, RegexSyntax::Book, &limits).ok()?;
        (!matches!(nfa.difference(&other, &limits), Ok(None))).then_some(differences)
    }

    /// Loads the automaton, and answers with what `work` makes of it.
    fn answer(&self, work: impl FnOnce(&Automaton) -> Result<Value, Error>) -> Value {
        let result = self.load().and_then(|(nfa, warnings)| {
            Ok(json!({ "problems": problems(&warnings, self.text), "doubt": self.doubt(&nfa), "value": work(&nfa)? }))
        });
        result.unwrap_or_else(|error| refusal(&error, self.text))
    }
}

fn parse(request: &str) -> Value {
    serde_json::from_str(request).unwrap_or_default()
}

/// The three stages of an automaton, the steps between them, and its run on a word.
#[wasm_bindgen]
pub fn lesson(source: &str, word: &str) -> String {
    let request = parse(source);
    let source = Source::new(&request);
    if source.field("kind") != Some("grammar") {
        let lesson = |nfa: &Automaton| Lesson::of_automaton(nfa, word, &source.classes, &Limits::default());
        return source.answer(|nfa| Ok(describe(&lesson(nfa), word))).to_string();
    }
    let lesson =
        Grammar::from_text(source.text).and_then(|it| Lesson::of_grammar(&it, source.selection(), word));
    let answer = lesson.map(|lesson| json!({ "problems": [], "value": describe(&lesson, word) }));
    answer.unwrap_or_else(|error| refusal(&error, source.text)).to_string()
}

/// The modes of a grammar, each with the names of its rules.
#[wasm_bindgen]
pub fn parts(grammar: &str) -> String {
    let Ok(grammar) = Grammar::from_text(grammar) else { return json!([]).to_string() };
    let modes = grammar.mode_ids().map(|id| {
        let tags = grammar.lineage(id).flat_map(|mode| &grammar.mode(mode).rules);
        let mut rules: Vec<_> =
            tags.map(|&tag| grammar.rule(tag)).filter(|it| !it.alternatives.is_empty()).collect();
        rules.sort_by_key(|rule| rule.written);
        let name = |rule: &RankedRule| match rule.outcome {
            Outcome::Variant(kind) => Some(grammar.variants[usize::from(kind)].name.as_str()),
            Outcome::Skip => Some("skip"),
            Outcome::More => Some("more"),
            Outcome::Error => None,
        };
        let mut seen = HashSet::new();
        let mut names: Vec<_> =
            rules.into_iter().filter_map(name).filter(|&name| seen.insert(name)).collect();
        // Literals come last, since their automata are plain chains.
        names.sort_by_key(|&name| grammar.variants.iter().any(|it| it.name == name && it.literal.is_some()));
        json!({ "mode": grammar.mode(id).name, "rules": names })
    });
    modes.collect::<Value>().to_string()
}

/// The regex of an automaton or of its minimal DFA, and what is left after some steps of the elimination.
#[wasm_bindgen]
pub fn eliminate(source: &str, is_minimized: bool, steps: usize) -> String {
    let request = parse(source);
    let source = Source::new(&request);
    let answer = source.answer(|nfa| {
        let mut automaton =
            nfa.convert(if is_minimized { Stage::Minimal } else { Stage::Nfa }, false, &Limits::default())?;
        if is_minimized {
            automaton.name_by_letters();
        }
        // The usual syntax has no ε, which the labels need.
        let syntax =
            if source.syntax() == RegexSyntax::Book { RegexSyntax::Book } else { RegexSyntax::Textbook };
        let all = eliminate_states(&automaton, &[], syntax, &source.classes)?;
        let steps = steps.min(all.steps.len());
        let (picture, left) = Diagram::of_elimination(&all, steps);
        let shown = |state: usize| left.binary_search(&state).ok();
        let last = steps.checked_sub(1).map(|step| &all.steps[step]);
        let changed =
            last.iter().flat_map(|step| &step.edges).map(|it| json!([shown(it.from), shown(it.to)]));
        Ok(json!({
            "regex": eliminate_states(&automaton, &[], source.syntax(), &source.classes)?.regex,
            "step": steps,
            "stepCount": all.steps.len(),
            "diagram": diagram(&picture),
            "removed": last.map(|step| &all.states[step.state]),
            "next": all.steps.get(steps).and_then(|step| shown(step.state)),
            "changed": changed.collect::<Value>(),
        }))
    });
    answer.to_string()
}

/// A shortest word that only one of two automata accepts. The problems are those of the second.
#[wasm_bindgen]
pub fn compare(first: &str, second: &str) -> String {
    let answer = with_both(first, second, |first, second, _| {
        let difference = first.difference(second, &Limits::default())?;
        Ok(
            json!({ "difference": difference.map(|it| json!({ "word": it.word, "isInFirst": it.is_in_first })) }),
        )
    });
    answer.to_string()
}

/// The result of an operation, as a diagram and as a `.nfa` file.
#[wasm_bindgen]
pub fn apply(operation: &str, first: &str, second: &str, alphabet: &str) -> String {
    let limits = Limits::default();
    let show = |result: Automaton, classes: &ClassNames| json!({ "diagram": diagram(&Diagram::new(&result, classes)), "file": to_nfa_file(&result, classes) });
    let product = |product| {
        with_both(first, second, |first, second, classes| {
            // Letters keep the names of the pairs short.
            let short = |nfa: &Automaton| {
                let mut dfa = nfa.to_dfa(false, &limits)?;
                if !nfa.is_deterministic() {
                    dfa.name_by_letters();
                }
                Ok::<_, Error>(dfa)
            };
            Ok(show(short(first)?.product(&short(second)?, product, &limits)?, classes))
        })
    };
    let alone = |work: &dyn Fn(&Automaton) -> Result<Automaton, Error>| {
        let request = parse(first);
        let source = Source::new(&request);
        source.answer(|nfa| Ok(show(work(nfa)?, &source.classes)))
    };
    let answer = match operation {
        "union" => product(Product::Union),
        "intersection" => product(Product::Intersection),
        "difference" => product(Product::Difference),
        "complement" => alone(&|nfa| nfa.with_alphabet(alphabet, &limits)?.complement(&limits)),
        "reverse" => alone(&|nfa| nfa.reversed(&limits)),
        _ => alone(&Automaton::without_epsilons),
    };
    answer.to_string()
}

fn with_both(
    first: &str,
    second: &str,
    work: impl FnOnce(&Automaton, &Automaton, &ClassNames) -> Result<Value, Error>,
) -> Value {
    let requests = [first, second].map(parse);
    let [first, second] = requests.each_ref().map(Source::new);
    match first.load() {
        Ok((nfa, _)) => second.answer(|other| work(&nfa, other, &first.classes)),
        Err(error) => refusal(&Error::plain(error.diagnostics()[0].message().to_owned()), ""),
    }
}

fn describe(lesson: &Lesson, word: &str) -> Value {
    let mut utf16 = Utf16::new(word);
    let visit = |it: &Visit| json!({ "cause": it.cause, "offset": utf16.of(it.offset), "edges": it.edges, "nfa": it.nfa, "dfa": it.dfa });
    json!({
        "nfa": diagram(&lesson.nfa),
        "run": lesson.run.iter().map(visit).collect::<Value>(),
        "conversion": lesson.conversion.as_ref().ok().map(conversion),
        "overflow": lesson.conversion.as_ref().err().map_or(json!([]), |it| problems(it.diagnostics(), "")),
    })
}

fn conversion(it: &Conversion) -> Value {
    let subset = |(step, edges): &(SubsetStep, Vec<Ends>)| {
        json!({
            "from": step.from, "symbol": step.symbol, "moved": step.moved, "closure": step.closure, "to": step.to,
            "isNew": step.is_new, "worklist": [step.worklist.start, step.worklist.end], "edges": edges,
        })
    };
    let round = |round: &Round| {
        let splits =
            round.splits.iter().map(|it| json!({ "groups": it.groups, "word": it.word, "ends": it.ends }));
        json!({ "groups": round.groups, "splits": splits.collect::<Value>() })
    };
    let steps = it.steps.as_ref();
    json!({
        "dfa": diagram(&it.dfa),
        "minimal": diagram(&it.minimal),
        "mergedInto": it.merged_into,
        "subsets": steps.map(|steps| steps.subsets.iter().map(subset).collect::<Value>()),
        "rounds": steps.and_then(|steps| steps.rounds.as_ref()).map(|all| all.iter().map(round).collect::<Value>()),
    })
}

fn diagram(diagram: &Diagram) -> Value {
    let (size, edges) = (diagram.states().len(), diagram.states().map(|it| it.edges.len()).sum::<usize>());
    let is_sent = edges <= MOST_EDGES;
    let states = diagram.states().take_while(|_| is_sent);
    let states = states
        .map(|it| json!({ "name": it.name, "accepts": it.accepts, "remark": it.remark, "edges": it.edges }));
    // SVG is XML, which cannot hold these.
    let is_unfit = |unit: char| unit.is_control() && unit != '\n' || matches!(unit, '\u{FFFE}' | '\u{FFFF}');
    let graph = |notation| {
        if is_sent { diagram.graph(notation).replace(is_unfit, "\u{FFFD}") } else { String::new() }
    };
    json!({
        "size": size, "edgeCount": edges, "starts": diagram.starts(), "states": states.collect::<Value>(),
        "dot": graph(Notation::Dot), "tikz": graph(Notation::Tikz),
    })
}
