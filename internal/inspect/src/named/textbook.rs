//! Thompson's construction as Aho, Sethi and Ullman draw it, with their numbering of the states.
//!
//! The compiler's own construction has fewer states. This one is for comparing with a book or an exercise.

use lexgen_compiler::limits::Limit;
use lexgen_compiler::{Error, Limits};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind, Repetition};

use super::{Builder, CharSet, StateId};

/// What `ε`, `λ` and `∅` are in a regex.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Letters {
    /// Letters like any other.
    Plain,
    /// The empty word, and the empty language.
    Textbook,
}

/// The NFA of a regex that has been checked: it is valid, reads characters and has no assertion.
pub(crate) fn thompson(regex: &str, letters: Letters, limits: &Limits) -> Result<Builder, Error> {
    let invalid = |error: &dyn std::fmt::Display| Error::plain(format!("invalid regex: {error}"));
    let mut tree = ast::parse::Parser::new().parse(regex).map_err(|error| invalid(error.kind()))?;
    group_leaves(&mut tree, letters, &mut 0);
    let hir =
        hir::translate::Translator::new().translate(regex, &tree).map_err(|error| invalid(error.kind()))?;
    let mut construction = Construction { nfa: Builder::default(), limits };
    let start = construction.state()?;
    let end = construction.fragment(&hir, start)?;
    construction.nfa.add_start(start);
    construction.nfa.set_accept(end);
    Ok(construction.nfa)
}

/// Puts each leaf in a group of its own. Otherwise `regex-syntax` would simplify `a|b` to `[ab]`.
fn group_leaves(tree: &mut Ast, letters: Letters, groups: &mut u32) {
    let span = *tree.span();
    match tree {
        Ast::Flags(_) => return,
        Ast::Group(group) => return group_leaves(&mut group.ast, letters, groups),
        Ast::Repetition(repetition) => return group_leaves(&mut repetition.ast, letters, groups),
        Ast::Concat(all) => return all.asts.iter_mut().for_each(|it| group_leaves(it, letters, groups)),
        Ast::Alternation(any) => return any.asts.iter_mut().for_each(|it| group_leaves(it, letters, groups)),
        Ast::Literal(literal)
            if letters == Letters::Textbook && literal.kind == ast::LiteralKind::Verbatim =>
        {
            match literal.c {
                'ε' | 'ϵ' | 'λ' => *tree = Ast::empty(span),
                '∅' => {
                    let kind = ast::ClassSet::Item(ast::ClassSetItem::Empty(span));
                    *tree = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
                }
                _ => {}
            }
        }
        _ => {}
    }
    *groups += 1;
    let leaf = Box::new(std::mem::replace(tree, Ast::empty(span)));
    *tree = Ast::group(ast::Group { span, kind: ast::GroupKind::CaptureIndex(*groups), ast: leaf });
}

struct Construction<'l> {
    nfa: Builder,
    limits: &'l Limits,
}

impl Construction<'_> {
    fn state(&mut self) -> Result<StateId, Error> {
        if self.nfa.len() >= self.limits.max_nfa_states {
            return Err(Error::plain(format!("the regex {}", Limit::NfaStates.excess(self.limits))));
        }
        Ok(self.nfa.new_state(self.nfa.len().to_string()))
    }

    /// Adds an edge to a new state.
    fn step(&mut self, from: StateId, characters: Option<CharSet>) -> Result<StateId, Error> {
        let (label, to) = (characters.map(|it| self.nfa.label(it)), self.state()?);
        self.nfa.add_edge(from, label, to);
        Ok(to)
    }

    /// Builds from `start`, which has no edge out yet, and returns the end. The parser bounds the depth.
    fn fragment(&mut self, hir: &Hir, start: StateId) -> Result<StateId, Error> {
        match hir.kind() {
            HirKind::Empty => self.step(start, None),
            HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => {
                self.step(start, Some(CharSet::from_hir(hir).expect("a leaf reads one character")))
            }
            HirKind::Capture(group) => self.fragment(&group.sub, start),
            HirKind::Concat(parts) => parts.iter().try_fold(start, |at, part| self.fragment(part, at)),
            HirKind::Alternation(choices) => self.alternation(choices, start),
            HirKind::Repetition(repetition) => self.repetition(repetition, start),
        }
    }

    /// `a|b|c` is `(a|b)|c`.
    fn alternation(&mut self, choices: &[Hir], start: StateId) -> Result<StateId, Error> {
        let (mut forks, mut innermost) = (Vec::new(), start);
        for _ in 1..choices.len() {
            forks.push(innermost);
            innermost = self.step(innermost, None)?;
        }
        let mut end = self.fragment(&choices[0], innermost)?;
        for (choice, &fork) in choices[1..].iter().zip(forks.iter().rev()) {
            let other_start = self.step(fork, None)?;
            let other_end = self.fragment(choice, other_start)?;
            end = self.step(end, None)?;
            self.nfa.add_edge(other_end, None, end);
        }
        Ok(end)
    }

    /// `a+` is `a*` without the edge past it, `a?` is `a*` without the edge back, and a count makes copies.
    fn repetition(&mut self, repetition: &Repetition, start: StateId) -> Result<StateId, Error> {
        let (&Repetition { min, max, .. }, mut at) = (repetition, start);
        let copies = max.unwrap_or(min.max(1));
        for copy in 1..=copies {
            let (is_optional, loops) = (copy > min, max.is_none() && copy == copies);
            if !is_optional && !loops {
                at = self.fragment(&repetition.sub, at)?;
                continue;
            }
            let inner_start = self.step(at, None)?;
            let inner_end = self.fragment(&repetition.sub, inner_start)?;
            let end = self.step(inner_end, None)?;
            if loops {
                self.nfa.add_edge(inner_end, None, inner_start);
            }
            if is_optional {
                self.nfa.add_edge(at, None, end);
            }
            at = end;
        }
        Ok(at)
    }
}
