//! The regexes that state elimination builds. The constructors simplify as one does on paper, so that `εa` is
//! `a`, and `ε|aa*` is `a*`.

use std::rc::Rc;

use crate::class_names::{ClassNames, is_visible};
use crate::named::{CharSet, SPECIAL};
use crate::regex::RegexSyntax;

/// A regex. The empty language has none, since it is an edge that is not there.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Expression {
    /// How many symbols it has when it is written out.
    pub size: usize,
    pub depth: usize,
    is_nullable: bool,
    shape: Rc<Shape>,
}

#[derive(PartialEq, Eq)]
enum Shape {
    Symbol(CharSet),
    /// With no parts, this is ε.
    Sequence(Vec<Expression>),
    Union(Vec<Expression>),
    Star(Expression),
}

/// How tightly the place of a regex binds, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Star,
}

impl Expression {
    pub fn epsilon() -> Self {
        Self::new(Shape::Sequence(Vec::new()))
    }

    pub fn symbol(set: CharSet) -> Self {
        Self::new(Shape::Symbol(set))
    }

    pub fn sequence(all: &[&Self]) -> Self {
        let mut parts = Vec::<Self>::new();
        for part in all.iter().flat_map(|it| it.factors()) {
            match parts.last_mut() {
                Some(last) if last.absorbs(part) => {}
                Some(last) if part.absorbs(last) => *last = part.clone(),
                _ => parts.push(part.clone()),
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::new(Shape::Sequence(parts)) }
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut choices = self.choices().to_vec();
        choices.extend(other.choices().iter().filter(|it| !self.choices().contains(it)).cloned());
        if choices.iter().any(Self::is_epsilon) {
            choices.iter_mut().for_each(|choice| *choice = choice.as_star().unwrap_or(choice).clone());
            if choices.iter().any(|it| it.is_nullable && !it.is_epsilon()) {
                choices.retain(|it| !it.is_epsilon());
            }
        }
        Self::any_of(choices)
    }

    pub fn star(&self) -> Self {
        let choices = self.choices().iter().filter(|it| !it.is_epsilon());
        let choices: Vec<_> = choices.flat_map(|it| it.repeated().unwrap_or(it).choices()).cloned().collect();
        if choices.is_empty() { Self::epsilon() } else { Self::new(Shape::Star(Self::any_of(choices))) }
    }

    pub fn is_epsilon(&self) -> bool {
        self.factors().is_empty()
    }

    pub fn write(&self, syntax: RegexSyntax, classes: &ClassNames) -> String {
        let mut writer = Writer { out: String::new(), syntax, classes };
        writer.expression(self, Binding::Union);
        writer.out
    }

    fn new(shape: Shape) -> Self {
        let (parts, is_nullable) = match &shape {
            Shape::Symbol(_) => (&[][..], false),
            Shape::Sequence(parts) => (&parts[..], parts.iter().all(|it| it.is_nullable)),
            Shape::Union(choices) => (&choices[..], choices.iter().any(|it| it.is_nullable)),
            Shape::Star(inner) => (std::slice::from_ref(inner), true),
        };
        let size = parts.iter().map(|it| it.size).sum::<usize>().max(1);
        let depth = parts.iter().map(|it| it.depth + 1).max().unwrap_or(0);
        Self { size, depth, is_nullable, shape: Rc::new(shape) }
    }

    fn any_of(mut choices: Vec<Self>) -> Self {
        if choices.len() == 1 { choices.remove(0) } else { Self::new(Shape::Union(choices)) }
    }

    fn factors(&self) -> &[Self] {
        if let Shape::Sequence(parts) = &*self.shape { parts } else { std::slice::from_ref(self) }
    }

    fn choices(&self) -> &[Self] {
        if let Shape::Union(choices) = &*self.shape { choices } else { std::slice::from_ref(self) }
    }

    /// The `x` of `x*`.
    fn repeated(&self) -> Option<&Self> {
        if let Shape::Star(inner) = &*self.shape { Some(inner) } else { None }
    }

    /// The `x*` of `xx*` or of `x*x`.
    fn as_star(&self) -> Option<&Self> {
        let ends = [self.factors().split_first(), self.factors().split_last()].into_iter().flatten();
        ends.into_iter()
            .find(|(star, rest)| star.repeated().is_some_and(|it| it.factors() == *rest))
            .map(|it| it.0)
    }

    /// Whether this is `x*`, and `other` is `x*` or `ε|x`, so that it adds nothing on either side.
    fn absorbs(&self, other: &Self) -> bool {
        self.repeated().is_some() && other.is_nullable && other.star() == *self
    }
}

/// The regex that matches nothing.
pub(super) fn empty_language(syntax: RegexSyntax) -> &'static str {
    if syntax == RegexSyntax::Usual { r"[^\s\S]" } else { "∅" }
}

struct Writer<'c> {
    out: String,
    syntax: RegexSyntax,
    classes: &'c ClassNames,
}

impl Writer<'_> {
    fn expression(&mut self, expression: &Expression, place: Binding) {
        let is_usual = self.syntax == RegexSyntax::Usual;
        match &*expression.shape {
            Shape::Symbol(set) => self.symbol(set),
            Shape::Sequence(parts) if parts.is_empty() => self.out += if is_usual { "()" } else { "ε" },
            Shape::Sequence(parts) => self.list(parts, "", Binding::Sequence, place),
            Shape::Union(choices) if is_usual && choices.iter().any(Expression::is_epsilon) => {
                let others = choices.iter().filter(|it| !it.is_epsilon()).cloned().collect();
                self.expression(&Expression::any_of(others), Binding::Star);
                self.out.push('?');
            }
            Shape::Union(choices) => {
                self.list(
                    choices,
                    if self.syntax == RegexSyntax::Book { "+" } else { "|" },
                    Binding::Union,
                    place,
                );
            }
            Shape::Star(inner) => {
                self.expression(inner, Binding::Star);
                self.out.push('*');
            }
        }
    }

    fn list(&mut self, parts: &[Expression], operator: &str, binding: Binding, place: Binding) {
        let (open, close) = if place > binding { ("(", ")") } else { ("", "") };
        for (index, part) in parts.iter().enumerate() {
            self.out += if index == 0 { open } else { operator };
            self.expression(part, binding);
        }
        self.out += close;
    }

    fn symbol(&mut self, set: &CharSet) {
        let is_book = self.syntax == RegexSyntax::Book;
        match set.only().filter(|&unit| is_visible(unit)) {
            Some(unit) if is_book && SPECIAL.contains(unit) => self.out.extend(['\\', unit]),
            Some(unit @ ('ε' | 'ϵ' | 'λ' | '∅')) => self.out.extend(['[', unit, ']']),
            Some(unit) if !is_book && r"\.+*?()|[]{}^$".contains(unit) => self.out.extend(['\\', unit]),
            Some(unit) => self.out.push(unit),
            None => {
                for unit in self.classes.exact(set).chars() {
                    match unit {
                        '(' | ')' | '+' | '*' if is_book => self.out.extend(['\\', unit]),
                        '∪' if is_book => self.out += r"\u{222A}",
                        _ => self.out.push(unit),
                    }
                }
            }
        }
    }
}
