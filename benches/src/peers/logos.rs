//! Source code for logos: translated from plain rules, or put together from a file of `benches/twins`.

use super::{Generator, Library, Profile};
use crate::spec::{Rule, Spec, in_repository};

/// The twin of a lexer of the `workloads` suite: the same lexer, written for logos.
pub struct Twin {
    pub name: String,
    pub source: String,
}

pub fn translate(spec: &Spec) -> String {
    let (mut skips, mut variants, count) = (String::new(), String::new(), spec.rules().count());
    for (number, Rule { name, literal, ignore_case }) in spec.rules().enumerate() {
        // An earlier rule wins a tie, as with us.
        let options =
            format!("priority = {}{}", count - number, if ignore_case { ", ignore(case)" } else { "" });
        match name {
            None => skips += &format!("#[logos(skip({literal}, {options}, allow_greedy = true))]\n"),
            Some(name) if literal.starts_with('r') => {
                variants += &format!("#[regex({literal}, {options})] {name},\n")
            }
            Some(name) => variants += &format!("#[token({literal}, {options})] {name},\n"),
        }
    }
    format!("#[derive(logos::Logos, Clone, Copy, Hash)]\n{skips}pub enum Token {{\n{variants}}}")
}

impl Twin {
    pub fn read(name: &str) -> Self {
        Self::new(name, &String::from_iter(twin_file(name).lines().map(expand)))
    }

    /// For a grammar of plain rules.
    pub fn translated(spec: &Spec) -> Self {
        let run = "export!(run, |text, window| window.keep_all(Token::lexer(text).spanned()));";
        Self::new(&spec.name, &format!("{}\n{run}", translate(spec)))
    }

    fn new(name: &str, lexer: &str) -> Self {
        let (window, prelude) = (include_str!("../window.rs"), twin_file("prelude"));
        Self { name: name.to_owned(), source: format!("mod window {{\n{window}}}\n{prelude}{lexer}") }
    }

    pub fn library(&self, generator: Generator) -> Library {
        generator.library(&format!("{}_twin", self.name), &self.source, "", Profile::Release)
    }
}

fn twin_file(name: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("benches/twins/{name}.rs"))).expect("cannot read a twin")
}

/// `twins/README.md` describes the lines that are replaced.
fn expand(line: &str) -> String {
    match Vec::from_iter(line.split_whitespace())[..] {
        ["LITERALS", grammar, first, last] => {
            let variant = |(name, literal)| format!("#[token({literal})] {name},\n");
            Spec::example(grammar).literals(first, last).into_iter().map(variant).collect()
        }
        ["SUBPATTERNS", grammar] => {
            let text = Spec::example(grammar).text;
            let definitions = text.lines().filter_map(|line| line.strip_prefix("let ")?.strip_suffix(';'));
            definitions.map(|definition| format!("#[logos(subpattern {definition})]\n")).collect()
        }
        _ => format!("{line}\n"),
    }
}
