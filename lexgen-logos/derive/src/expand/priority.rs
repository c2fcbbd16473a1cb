//! The priority of a pattern that has no `priority = ...`.
//!
//! In every version a sequence adds up its parts, a choice takes its lowest, and an optional part counts 0. These
//! functions recurse, which is safe because the regex parser limits the depth of nesting.

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The flags of a regex that change what a literal counts.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub is_unicode: bool,
    pub ignores_case: bool,
}

/// The rule since logos 0.14: 2 for each character or class. With `counts_bytes`, a literal has 2 for each byte.
pub(super) fn of_simplified(hir: &Hir, counts_bytes: bool) -> u64 {
    let parts = hir.kind().subs().iter().map(|part| of_simplified(part, counts_bytes));
    match hir.kind() {
        HirKind::Literal(literal) => match str::from_utf8(&literal.0) {
            Ok(text) if !counts_bytes => 2 * text.chars().count() as u64,
            _ => 2 * literal.0.len() as u64,
        },
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => parts.sum::<u64>().saturating_mul(repetition.min.into()),
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) | HirKind::Concat(_) => {
            parts.fold(0, u64::saturating_add)
        }
    }
}

/// The rule before logos 0.14: 2 for a character, and 1 for a class. It needs the regex as it is written, since
/// `[a]` and `[ab]` count 1, while `a` and `a|b` count 2.
pub(super) fn of_written(ast: &Ast, flags: &mut Flags) -> u64 {
    match ast {
        Ast::Empty(_) | Ast::Assertion(_) => 0,
        Ast::Flags(set) => {
            flags.set(&set.flags);
            0
        }
        Ast::Literal(literal) if !flags.makes_class_of(literal.c) => 2,
        Ast::Literal(_) | Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => {
            1
        }
        Ast::Repetition(repetition) => {
            of_written(&repetition.ast, flags).saturating_mul(least_rounds(&repetition.op.kind).into())
        }
        Ast::Group(group) => {
            let mut inner = *flags;
            group.flags().inspect(|written| inner.set(written));
            of_written(&group.ast, &mut inner)
        }
        Ast::Alternation(choice) => choice.asts.iter().map(|it| of_written(it, flags)).min().unwrap_or(0),
        Ast::Concat(parts) => parts.asts.iter().map(|it| of_written(it, flags)).fold(0, u64::saturating_add),
    }
}

fn least_rounds(kind: &RepetitionKind) -> u32 {
    use RepetitionRange::{AtLeast, Bounded, Exactly};
    match *kind {
        RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
        RepetitionKind::OneOrMore => 1,
        RepetitionKind::Range(Exactly(least) | AtLeast(least) | Bounded(least, _)) => least,
    }
}

impl Flags {
    fn set(&mut self, written: &ast::Flags) {
        self.is_unicode = written.flag_state(Flag::Unicode).unwrap_or(self.is_unicode);
        self.ignores_case = written.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case);
    }

    /// Whether the character stands for a class, because it has another case that matches too.
    fn makes_class_of(self, unit: char) -> bool {
        let has_other_case = || {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(unit, unit)]);
            class.case_fold_simple();
            class.literal().is_none()
        };
        self.ignores_case && (self.is_unicode || unit.is_ascii()) && has_other_case()
    }
}
