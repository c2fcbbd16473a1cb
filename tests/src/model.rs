//! A grammar as plain data, which the oracle reads and the generator is given as text.

use std::fmt;

/// A grammar. Mode 0 is `Main`.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Whether it has `#[lexer(bytes)]`.
    pub is_bytes: bool,
    /// The parent of each mode.
    pub parents: Vec<Option<usize>>,
    /// The rules of all modes, in order.
    pub rules: Vec<Rule>,
}

/// A rule.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Rule {
    pub mode: usize,
    pub outcome: Outcome,
    pub priority: i32,
    pub ignore_case: bool,
    /// Empty for an `end` rule.
    pub alternatives: Vec<Alternative>,
    pub command: Option<Command>,
}

/// What becomes of a match.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Outcome {
    Token(String),
    Skip,
    More,
}

/// A regex, and perhaps one that must or must not follow.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Alternative {
    pub regex: String,
    pub context: Option<(String, bool)>,
}

/// A change of mode.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Command {
    Push(usize),
    Pop,
    Switch(usize),
}

fn mode_name(mode: usize) -> String {
    if mode == 0 { "Main".to_owned() } else { format!("M{mode}") }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}pub enum Token;", if self.is_bytes { "#[lexer(bytes)] " } else { "" })?;
        for (mode, parent) in self.parents.iter().enumerate() {
            let rules = self.rules.iter().filter(|rule| rule.mode == mode);
            let rules: String = rules.map(|rule| format!("{rule}\n")).collect();
            let parent = parent.map(|parent| format!(": {}", mode_name(parent))).unwrap_or_default();
            match mode {
                0 => f.write_str(&rules)?,
                _ => writeln!(f, "mode {}{parent} {{\n{rules}}}", mode_name(mode))?,
            }
        }
        Ok(())
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "#[priority = {}] {}",
            self.priority,
            if self.ignore_case { "#[ignore_case] " } else { "" }
        )?;
        match &self.outcome {
            Outcome::Token(name) => write!(f, "{name} = ")?,
            Outcome::Skip => f.write_str("skip ")?,
            Outcome::More => f.write_str("more ")?,
        }
        let alternatives = self.alternatives.iter().map(|Alternative { regex, context }| match context {
            None => format!("r\"{regex}\""),
            Some((context, true)) => format!("r\"{regex}\" followed_by r\"{context}\""),
            Some((context, false)) => format!("r\"{regex}\" not_followed_by r\"{context}\""),
        });
        let pattern = alternatives.collect::<Vec<_>>().join(" | ");
        f.write_str(if pattern.is_empty() { "end" } else { &pattern })?;
        match self.command {
            None => f.write_str(";"),
            Some(Command::Pop) => f.write_str(" -> pop;"),
            Some(Command::Push(mode)) => write!(f, " -> push({});", mode_name(mode)),
            Some(Command::Switch(mode)) => write!(f, " -> switch({});", mode_name(mode)),
        }
    }
}
