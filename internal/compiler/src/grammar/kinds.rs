//! What the options `kind`, `label` and `sets` say about the variants, and the mistakes in them.

use std::collections::BTreeMap;

use super::Variant;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Alternative, Name, Rule, Syntax};
use crate::tokens::is_keyword;

/// The functions and constants that every enum of kinds has.
const MEMBERS: [&str; 9] =
    ["ALL", "from_index", "from_literal", "index", "label", "literal", "name", "of", "set"];

/// A set that `#[lexer(sets(...))]` names.
pub struct KindSet<'s> {
    /// Its first mention.
    pub name: &'s Name,
    /// The numbers of the variants in it, in order.
    pub members: Vec<usize>,
}

/// The sets, in the order of their names.
pub fn sets<'s>(syntax: &'s Syntax, variants: &[Variant]) -> Vec<KindSet<'s>> {
    let mut sets = BTreeMap::new();
    for (number, variant) in variants.iter().enumerate() {
        for name in rules(syntax, variant).flat_map(|rule| &rule.sets) {
            let KindSet { members, .. } =
                sets.entry(name.plain()).or_insert(KindSet { name, members: Vec::new() });
            members.extend((members.last() != Some(&number)).then_some(number));
        }
    }
    sets.into_values().collect()
}

/// Whether the enum of kinds cannot have a constant of this name.
pub fn is_taken(name: &Name, variants: &[Variant]) -> bool {
    is_keyword(&name.text)
        || MEMBERS.contains(&name.plain())
        || variants.iter().any(|it| it.name == name.plain())
}

/// Whether the grammar generates another type of this name.
pub fn is_other_type(name: &Name, syntax: &Syntax) -> bool {
    let rest = syntax.header.as_ref().and_then(|header| name.plain().strip_prefix(header.name.plain()));
    rest == Some("") || rest == Some("Mode") && !syntax.modes.is_empty()
}

/// What messages call a variant: its label, or else its literal in backticks, or else its name.
pub(super) fn label(syntax: &Syntax, variant: &Variant) -> String {
    if let Some(label) = rules(syntax, variant).find_map(|rule| rule.label.as_ref()) {
        return label.text.clone();
    }
    if let Some(literal) = &variant.literal {
        let show = |unit: char| if unit.is_control() { unit.escape_debug().to_string() } else { unit.into() };
        return format!("`{}`", literal.chars().map(show).collect::<String>());
    }
    let mut alternatives = rules(syntax, variant).flat_map(|rule| &rule.alternatives).peekable();
    let is_end = alternatives.peek().is_some() && alternatives.all(|it| matches!(it, Alternative::End(_)));
    if is_end { "the end of input".to_owned() } else { variant.name.clone() }
}

pub(super) fn check(syntax: &Syntax, variants: &[Variant]) -> Vec<Diagnostic> {
    let mut errors = Vec::from_iter(variants.iter().filter_map(|variant| second_label(syntax, variant)));
    let sets = sets(syntax, variants);
    match &syntax.options.kind {
        Some(kind) if is_other_type(kind, syntax) => errors.push(
            Diagnostic::error(&kind.place, format!("the grammar already has a type `{}`", kind.text))
                .with_help("give the enum of kinds another name, such as `Kind`"),
        ),
        Some(_) => {}
        None => errors.extend(sets.first().filter(|_| !syntax.has_gaps).map(|set| {
            Diagnostic::error(&set.name.place, "a set holds kinds, and the grammar has no enum of kinds")
                .with_help("put `#[lexer(kind = Kind)]` on the enum")
        })),
    }
    errors.extend(sets.iter().filter(|set| is_taken(set.name, variants)).map(|KindSet { name, .. }| {
        Diagnostic::error(&name.place, format!("a set cannot have the name `{}`", name.text))
            .with_help("a set is a constant of the enum of kinds, so its name must be new there")
    }));
    errors
}

fn second_label(syntax: &Syntax, variant: &Variant) -> Option<Diagnostic> {
    let mut labels = rules(syntax, variant).filter_map(|rule| rule.label.as_ref());
    let first = labels.next()?;
    let second = labels.find(|label| label.text != first.text)?;
    let error = Diagnostic::error(&second.place, format!("`{}` has two labels", variant.name));
    Some(error.with_related("the other is here", &first.place).with_help("remove one of them"))
}

fn rules<'s>(syntax: &'s Syntax, variant: &Variant) -> impl Iterator<Item = &'s Rule> {
    variant.mentions.iter().map(|&written| &syntax.rules[written])
}
