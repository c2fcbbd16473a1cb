//! Compares a real scanner, with each action replaced by one that returns the number of its rule.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_flex::{NoteKind, Outline};

use crate::compare::{Subject, assert_same};
use crate::flex::{self, Program};

/// How many random inputs each start condition gets.
const INPUTS: usize = 1500;

pub fn compare(folder: &Path, path: &Path) {
    let original = fs::read(path).unwrap();
    let imported = lexgen_flex::import(&original).unwrap();
    Lexicon::for_bytes(&Grammar::from_text(&imported.grammar).unwrap()).unwrap();
    let todos = imported.notes.iter().filter(|note| note.kind == NoteKind::Todo).count();

    let outline = lexgen_flex::outline(&original).unwrap();
    let (scanner, tokens) = numbered(&outline);
    let rules = tokens.iter().filter(|name| !name.starts_with("END")).count();
    // The importer has said where the actions are, so flex confirms that it has found each rule.
    let code = flex::generate(folder, &original).unwrap().0;
    assert!(
        code.contains(&format!("#define YY_NUM_RULES {}\n", rules + 1)),
        "flex finds other rules in {path:?}"
    );

    let program = Program::new(folder, &scanner, &tokens).unwrap();
    let subject = Subject::new(&lexgen_flex::import(&scanner).unwrap().grammar, &outline.conditions);
    let inputs = subject.inputs(&mut Rng::with_seed(1), INPUTS);
    let expected = program.run(&inputs);
    assert_same(&inputs, &expected, |input| subject.tokens(input), &path.display().to_string());

    let names = |line: &'_ String| Vec::from_iter(line.split(' ').step_by(2).map(str::to_owned));
    let seen: BTreeSet<_> = expected.iter().flat_map(names).collect();
    let missed: Vec<_> = tokens.iter().filter(|name| !seen.contains(*name)).collect();
    let dead = program.warnings.matches("rule cannot be matched").count();
    assert!(missed.len() <= dead, "in {path:?}, no input reaches {missed:?}");
    let (name, conditions) = (path.file_name().unwrap().display(), outline.conditions.len());
    println!(
        "{name}: {} rules ({dead} dead, {todos} with todo!()) in {conditions} conditions agree on {} inputs",
        tokens.len(),
        inputs.len()
    );
}

/// The scanner without its C and without the options that change how it is called, and the tokens that it returns.
fn numbered(Outline { text, actions, code, ends, .. }: &Outline) -> (Vec<u8>, Vec<String>) {
    let name = |rule| format!("{}{}", if ends.contains(&rule) { "END" } else { "RULE" }, rule + 1);
    let tokens: Vec<_> = (0..actions.len()).map(name).collect();
    let actions = actions.iter().zip(&tokens).map(|(place, name)| (place, format!(" return {name};")));
    let mut edits: Vec<_> = actions.chain(code.iter().map(|place| (place, "\n".to_owned()))).collect();
    edits.sort_by_key(|edit| std::cmp::Reverse(edit.0.start));
    let mut text = text.clone();
    for (place, new) in edits {
        text.splice(place.clone(), new.bytes());
    }
    let matters = |word: &&str| word.starts_with("case") || word.ends_with("-compat");
    let line = |line: &[u8]| match str::from_utf8(line).ok().filter(|it| it.starts_with("%option")) {
        Some(line) => {
            format!("%option 8bit {}\n", Vec::from_iter(line.split_whitespace().filter(matters)).join(" "))
                .into()
        }
        None => line.to_vec(),
    };
    (text.split_inclusive(|&byte| byte == b'\n').flat_map(line).collect(), tokens)
}
