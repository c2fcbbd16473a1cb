//! Sorts the rules into blocks for their modes, so that each mode has its rules in the order of the scanner.

use std::collections::BTreeMap;

use super::names::Names;
use crate::scanner::{ConditionId, Conditions, Scanner};

pub struct Layout<'s> {
    scanner: &'s Scanner,
    /// The conditions that are written as `mode S: Main`.
    heirs: Conditions,
    blocks: Vec<Block>,
    /// The block to which a mode's own rules are added. A block that the mode shares closes it.
    open: BTreeMap<ConditionId, usize>,
    /// The modes that no block names yet.
    unnamed: Conditions,
}

struct Block {
    modes: Conditions,
    has_parent: bool,
    /// The comments that stand before the heading.
    before: Vec<String>,
    lines: Vec<String>,
}

impl<'s> Layout<'s> {
    pub fn new(scanner: &'s Scanner) -> Self {
        let heirs: Conditions =
            scanner.all_conditions().skip(1).filter(|&it| can_inherit(scanner, it)).collect();
        let unnamed = scanner.all_conditions().skip(1).collect();
        let mut layout =
            Self { scanner, heirs: heirs.clone(), blocks: Vec::new(), open: BTreeMap::new(), unnamed };
        for heir in heirs {
            layout.start_block([heir].into()).has_parent = true;
        }
        layout
    }

    /// Adds the lines of a rule, after the comments and blank lines `before` it.
    pub fn add(&mut self, conditions: &Conditions, is_end: bool, before: Vec<String>, lines: Vec<String>) {
        let is_inherited = !is_end && conditions.contains(&ConditionId::INITIAL);
        let modes = if is_inherited { conditions - &self.heirs } else { conditions.clone() };
        let own = modes.first().filter(|_| modes.len() == 1).and_then(|mode| self.open.get(mode)).copied();
        let last = self.blocks.len().checked_sub(1).filter(|&last| self.blocks[last].modes == modes);
        match own.or(last) {
            Some(block) => self.blocks[block].lines.extend(before.into_iter().chain(lines)),
            None => {
                let block = self.start_block(modes);
                (block.before, block.lines) = (before, lines);
            }
        }
    }

    /// Adds comments that belong to no rule.
    pub fn add_comments(&mut self, lines: Vec<String>) {
        match self.blocks.last_mut() {
            Some(block) => block.lines.extend(lines),
            None => self.start_block([ConditionId::INITIAL].into()).lines = lines,
        }
    }

    fn start_block(&mut self, modes: Conditions) -> &mut Block {
        let index = self.blocks.len();
        for &mode in &modes {
            self.open.remove(&mode);
            self.open.extend((modes.len() == 1 && mode != ConditionId::INITIAL).then_some((mode, index)));
        }
        if !self.is_all(&modes) {
            self.unnamed.retain(|it| !modes.contains(it));
        }
        self.blocks.push(Block { modes, has_parent: false, before: Vec::new(), lines: Vec::new() });
        &mut self.blocks[index]
    }

    fn is_all(&self, modes: &Conditions) -> bool {
        modes.len() == self.scanner.conditions.len()
    }

    pub fn lines(self, names: &Names<'_>) -> Vec<String> {
        let mut lines: Vec<_> =
            self.unnamed.iter().map(|&it| format!("mode {} {{}}", names.mode(it))).collect();
        let mut follows_empty = true;
        for Block { modes, has_parent, before, lines: body } in &self.blocks {
            let listed = Vec::from_iter(modes.iter().map(|&it| names.mode(it))).join(", ");
            let heading = if self.is_all(modes) { "*" } else { &listed };
            let heading = format!("mode {heading}{}", if *has_parent { ": Main" } else { "" });
            let first = body.iter().position(|it| !it.is_empty());
            lines.extend((first.is_some() || !follows_empty).then(String::new));
            lines.extend(before.iter().cloned());
            match first {
                _ if listed == "Main" => lines.extend(body.iter().cloned()),
                None => lines.push(heading + " {}"),
                Some(first) => {
                    lines.push(heading + " {");
                    lines
                        .extend(body[first..].iter().map(|line| format!("    {line}").trim_end().to_owned()));
                    lines.push("}".to_owned());
                }
            }
            follows_empty = first.is_none();
        }
        lines
    }
}

/// A mode's own rules win ties against those of its parent. That is right if they come first in the scanner.
fn can_inherit(scanner: &Scanner, condition: ConditionId) -> bool {
    let rules = scanner.rules.iter().filter(|rule| rule.expression.is_some());
    let mut from_initial = rules.skip_while(|rule| !rule.conditions.contains(&ConditionId::INITIAL));
    !scanner.conditions[condition.0].is_exclusive
        && from_initial
            .all(|it| it.conditions.contains(&ConditionId::INITIAL) == it.conditions.contains(&condition))
}
