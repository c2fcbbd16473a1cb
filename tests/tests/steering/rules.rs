//! A grammar as the reference sees it.

use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::internal::Engine;
use lexgen_tests::model::{Alternative, Command, Model, Outcome, Rule};

pub struct Rules {
    pub model: Model,
    /// For each rule, whether it has the action.
    pub acts: Vec<bool>,
    /// The variants, in order.
    pub names: Vec<String>,
    /// Each rule gives a token of its own here, and does nothing else.
    matcher: Lexicon,
}

impl Rules {
    pub fn new(model: Model, acts: Vec<bool>, names: Vec<String>) -> Self {
        let mut bare = model.clone();
        for (index, rule) in bare.rules.iter_mut().enumerate() {
            (rule.outcome, rule.command) = (Outcome::Token(format!("R{index}")), None);
        }
        let matcher = Lexicon::new(&Grammar::from_text(&bare.to_string()).unwrap()).unwrap();
        Self { model, acts, names, matcher }
    }

    /// Reads the few forms that `grammars` uses. No regex there has a space, `;`, `=` or a brace.
    pub fn parse(spec: &str, names: &[&str]) -> Self {
        let (mut model, mut acts) = (Model { parents: vec![None], ..Model::default() }, Vec::new());
        let mode = |name: &str| name.trim_matches(['(', 'M', ')']).parse().unwrap_or(0);
        for item in String::from_iter(spec.split_whitespace()).split_terminator([';', '{', '}']) {
            if item.starts_with("mode") {
                model.parents.push(item.split_once(':').map(|(_, parent)| mode(parent)));
                continue;
            }
            let (item, action) = item.split_once("=>").unwrap_or((item, ""));
            let (item, command) = item.split_once("->").unwrap_or((item, ""));
            let (outcome, pattern) = match item.split_once('=') {
                Some((head, pattern)) => (Outcome::Token(head.split('(').next().unwrap().into()), pattern),
                None if item.is_empty() => continue,
                None => (if item.starts_with("skip") { Outcome::Skip } else { Outcome::More }, &item[4..]),
            };
            let regex =
                pattern.split('"').nth(1).map(|regex| Alternative { regex: regex.into(), context: None });
            let command = (command.strip_prefix("push").map(|name| Command::Push(mode(name))))
                .or(command.strip_prefix("switch").map(|name| Command::Switch(mode(name))))
                .or((command == "pop").then_some(Command::Pop));
            let (mode, alternatives) = (model.parents.len() - 1, Vec::from_iter(regex));
            model.rules.push(Rule { mode, outcome, priority: 0, ignore_case: false, alternatives, command });
            acts.push(!action.is_empty());
        }
        Self::new(model, acts, names.iter().map(|&name| name.into()).collect())
    }

    pub fn modes(&self) -> u16 {
        self.model.parents.len() as u16
    }

    /// The rule that wins at an offset, and where its match ends. It asks a new textbook scanner each
    /// time, which `properties` checks against the oracle.
    pub fn longest(&self, text: &str, at: usize, mode: u16) -> Option<(usize, usize)> {
        let mut lexer = self.matcher.lexer(text).with_engine(Engine::Textbook);
        lexer.seek(at).unwrap();
        lexer.set_mode(self.matcher.mode(&format!("M{mode}")).unwrap_or_default());
        let token = lexer.next()?.ok()?;
        Some((self.matcher.name(token.kind())[1..].parse().unwrap(), lexer.span().end))
    }

    pub fn end_rule(&self, mode: u16) -> Option<usize> {
        let rules = self.model.rules.iter().enumerate();
        let ends = rules.filter(|(_, rule)| rule.mode == usize::from(mode) && rule.alternatives.is_empty());
        Some(ends.min_by_key(|(_, rule)| -rule.priority)?.0)
    }
}
