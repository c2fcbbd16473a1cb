//! Compares the generated code of a scanner whose translation needs actions. The importer's own tests keep
//! `actions.lexgen` up to date.

use std::path::Path;

use fastrand::Rng;
use lexgen_runtime::Vocabulary;

use crate::compare::{assert_same, line};
use crate::flex::{Input, Program};

lexgen_macro::lexer! {
    include "../tests/scanners/actions.lexgen";
}

/// Its actions are `todo!()`, so it is only compiled.
#[allow(dead_code)]
mod calculator {
    lexgen_macro::lexer! {
        include "../tests/scanners/calculator.lexgen";
    }
}

pub fn compare(folder: &Path) {
    let tokens = ["WORD", "NUMBER", "PREFIX", "OPEN", "CLOSE", "QUOTED", "GAP", "END_QUOTE", "END_ALL"];
    let scanner = include_bytes!("../../tests/scanners/actions.l");
    let program = Program::new(folder, scanner, &tokens.map(str::to_owned)).unwrap();
    let (mut rng, alphabet) = (Rng::with_seed(1), b"aab12<>()''#! \n");
    let mut text = || (0..rng.usize(..14)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
    let inputs: Vec<_> = (0..5000).map(|_| Input { condition: 0, text: text() }).collect();
    let ours = |input: &Input| {
        let items = Token::lexer(&input.text).spanned().map(|(item, span)| (item.map(|it| it.name()), span));
        line(items, input.text.len())
    };
    assert_same(&inputs, &program.run(&inputs), ours, "actions.l");
    println!("actions.l: generated code agrees on {} inputs", inputs.len());
}
