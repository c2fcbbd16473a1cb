//! A grammar as plain data, which the oracle reads and the generator is given as text.

use std::fmt;

/// A grammar. Mode 0 is `Main`.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Whether it has `#[lexer(bytes)]`.
    pub is_bytes: bool,
    /// Whether it has `#[lexer(end_per_mode)]`.
    pub has_end_per_mode: bool,
    /// Whether each context that must match is a `trailed_by`.
    pub contexts_count: bool,
    /// The parent of each mode.
    pub parents: Vec<Option<usize>>,
    /// The rules of all modes, in order. Neighbours that differ only in their modes are written as one rule in a
    /// block for several modes. The oracle sees the copies, which is what such a block means.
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

/// A rule as it is written, and the modes that it is written for.
struct Written {
    text: String,
    modes: Vec<usize>,
}

impl Model {
    fn written(&self) -> Vec<Written> {
        let mut written = Vec::<Written>::new();
        for (text, mode) in self.rules.iter().map(|rule| (rule.to_string(), rule.mode)) {
            let text = if self.contexts_count { text.replace(" followed_by ", " trailed_by ") } else { text };
            match written.last_mut() {
                Some(last) if last.text == text && !last.modes.contains(&mode) => last.modes.push(mode),
                _ => written.push(Written { text, modes: vec![mode] }),
            }
        }
        written
    }
}

/// The rules of a mode, up to the first that it shares with another.
fn own_rules(rules: &[Written], mode: usize) -> String {
    let rules = rules.iter().filter(|rule| rule.modes.contains(&mode));
    rules.take_while(|rule| rule.modes.len() == 1).map(|rule| format!("{}\n", rule.text)).collect()
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.has_end_per_mode { "#[lexer(end_per_mode)] " } else { "" })?;
        writeln!(f, "{}pub enum Token;", if self.is_bytes { "#[lexer(bytes)] " } else { "" })?;
        let rules = self.written();
        let own_block = |f: &mut fmt::Formatter<'_>, mode: usize, rules: &[Written]| {
            let parent = self.parents[mode].map(|it| format!(": {}", mode_name(it))).unwrap_or_default();
            match mode {
                0 => f.write_str(&own_rules(rules, mode)),
                _ => writeln!(f, "mode {}{parent} {{\n{}}}", mode_name(mode), own_rules(rules, mode)),
            }
        };
        (0..self.parents.len()).try_for_each(|mode| own_block(f, mode, &rules))?;
        for (number, Written { text, modes }) in rules.iter().enumerate().filter(|(_, it)| it.modes.len() > 1)
        {
            let names: Vec<_> = modes.iter().map(|&mode| mode_name(mode)).collect();
            let is_all = modes.iter().copied().eq(0..self.parents.len());
            writeln!(f, "mode {} {{ {text} }}", if is_all { "*".to_owned() } else { names.join(", ") })?;
            modes.iter().try_for_each(|&mode| own_block(f, mode, &rules[number + 1..]))?;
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
