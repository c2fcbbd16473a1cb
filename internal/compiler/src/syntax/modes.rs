//! Parses the heading of a block of rules: `mode A`, `mode A: Parent`, `mode A, B` or `mode *`.
//!
//! A mode is declared by the first heading that names it. Two blocks for one mode alone are usually a clash of
//! names, so the second is accepted only where it is needed: after a block that the mode shares with others.

use std::collections::HashMap;

use proc_macro2::Delimiter;

use super::attributes::{self, Written};
use super::{Lint, Mode, Modes, Name, Parsed, Syntax, refuse_with_help};
use crate::tokens::Cursor;

/// What the rules between the braces get from the heading.
#[derive(Clone)]
pub(super) struct Block {
    pub modes: Modes,
    pub allowed: Vec<Lint>,
}

/// The headings that have been read.
#[derive(Default)]
pub(super) struct Headings {
    /// The index in [`Syntax::modes`] of each name.
    indices: HashMap<String, usize>,
    /// The modes whose latest block is for them alone.
    unshared: Vec<usize>,
}

impl Headings {
    /// Reads from after the word `mode` up to the `{`. There is a block as soon as one mode has been named, even
    /// if the rest of the heading has a mistake.
    pub fn parse(
        &mut self,
        cursor: &mut Cursor<'_>,
        written: Vec<Written<'_>>,
        syntax: &mut Syntax,
    ) -> (Option<Block>, Parsed<()>) {
        let first = (!cursor.eat_puncts("*")).then(|| cursor.name("the name of a mode")).transpose();
        let first = match first {
            Ok(first) => first,
            Err(error) => return (None, Err(error)),
        };
        let mut allowed = Vec::new();
        let attributes = attributes::on_mode(written, &mut allowed, &mut syntax.errors);
        let (modes, result) = match first {
            None => {
                self.unshared.clear();
                (Modes::All, refuse_parent(cursor))
            }
            Some(first) if cursor.sees(",") => {
                let mut listed = Vec::new();
                let result = self.list(first, cursor, syntax, &mut listed);
                // A doc comment is about the block, and not about each of the modes.
                for &index in listed.iter().flatten() {
                    let mode = &mut syntax.modes[index];
                    mode.attributes.extend(attributes.iter().filter(|it| it.sets_lint()).cloned());
                    mode.allowed.extend(allowed.iter().filter(|&&it| it == Lint::UnreachableMode));
                }
                self.unshared.retain(|&index| !listed.contains(&Some(index)));
                (Modes::Listed(listed), result.and_then(|()| refuse_parent(cursor)))
            }
            Some(name) => {
                let index = self.open_alone(name, syntax);
                let mode = &mut syntax.modes[index];
                mode.attributes.extend(attributes);
                mode.allowed.extend(&allowed);
                (Modes::Listed(vec![Some(index)]), parent(cursor, mode))
            }
        };
        let has_body = cursor.peek().is_some_and(|it| it.is_group(Delimiter::Brace));
        let result = result.and_then(|()| if has_body { Ok(()) } else { cursor.expected("`{`") });
        (Some(Block { modes, allowed }), result)
    }

    fn list(
        &mut self,
        mut name: Name,
        cursor: &mut Cursor<'_>,
        syntax: &mut Syntax,
        listed: &mut Vec<Option<usize>>,
    ) -> Parsed<()> {
        loop {
            let index = (name.plain() != "Main").then(|| {
                let known = self.indices.get(name.plain()).copied();
                known.unwrap_or_else(|| self.declare(name.clone(), syntax))
            });
            if listed.contains(&index) {
                let message = format!("the mode `{}` is listed twice", name.text);
                return refuse_with_help(&name.place, message, "remove one of the two");
            }
            listed.push(index);
            if !cursor.eat_puncts(",") || cursor.peek().is_some_and(|it| it.is_group(Delimiter::Brace)) {
                return Ok(());
            }
            name = cursor.name("the name of a mode")?;
        }
    }

    /// The mode of a block with one name. A mode that may not be opened again is declared once more, which is
    /// reported when names are resolved.
    fn open_alone(&mut self, name: Name, syntax: &mut Syntax) -> usize {
        let known = self.indices.get(name.plain()).copied();
        let known = known.filter(|index| name.plain() != "Main" && !self.unshared.contains(index));
        let index = known.unwrap_or_else(|| self.declare(name, syntax));
        self.unshared.push(index);
        index
    }

    fn declare(&mut self, name: Name, syntax: &mut Syntax) -> usize {
        let index = syntax.modes.len();
        self.indices.entry(name.plain().to_owned()).or_insert(index);
        syntax.modes.push(Mode { name, parent: None, attributes: Vec::new(), allowed: Vec::new() });
        index
    }
}

fn parent(cursor: &mut Cursor<'_>, mode: &mut Mode) -> Parsed<()> {
    if !cursor.eat_puncts(":") {
        return Ok(());
    }
    let parent = cursor.name("the name of a mode")?;
    match mode.parent.get_or_insert_with(|| parent.clone()) {
        first if first.plain() == parent.plain() => Ok(()),
        first => refuse_with_help(
            &parent.place,
            format!("the mode `{}` already inherits from `{}`", mode.name.text, first.text),
            "a mode has one parent; to give it further rules, write `mode A, B { ... }`",
        ),
    }
}

fn refuse_parent(cursor: &Cursor<'_>) -> Parsed<()> {
    if !cursor.sees(":") {
        return Ok(());
    }
    refuse_with_help(
        cursor.place(),
        "a block for several modes takes no parent",
        "give each mode its parent in a block of its own, as in `mode Child: Parent {}`",
    )
}
