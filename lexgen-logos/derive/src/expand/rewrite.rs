//! Rewrites regexes, to get the meaning that logos gives to lazy repetition, `ignore(ascii_case)`, empty
//! matches and bytes that are not UTF-8.
//!
//! These functions recurse, which is safe because the regex parser limits the depth of nesting.

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

use super::version::StrayBytes;

/// The regex with every repetition greedy and without groups. With `folds_ascii`, its ASCII letters match in
/// both cases.
pub(super) fn greedy(hir: &Hir, folds_ascii: bool) -> Hir {
    let mut parts = Vec::from_iter(hir.kind().subs().iter().map(|part| greedy(part, folds_ascii)));
    match hir.kind() {
        HirKind::Literal(literal) if folds_ascii => Hir::concat(literal.0.iter().map(fold_byte).collect()),
        HirKind::Class(class) if folds_ascii => Hir::class(fold_class(class.clone())),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => hir.clone(),
        HirKind::Repetition(repetition) => repeat(parts.remove(0), repetition.min, repetition.max),
        HirKind::Capture(_) | HirKind::Concat(_) => Hir::concat(parts),
        HirKind::Alternation(_) => Hir::alternation(parts),
    }
}

/// The regex in which classes such as `[^"]` also match any one byte beyond ASCII, where `rule` says so. A whole
/// character is longer, so it still wins over its first byte.
pub(super) fn with_stray_bytes(hir: &Hir, rule: StrayBytes, is_in_loop: bool) -> Hir {
    let parts = |is_in_loop| hir.kind().subs().iter().map(move |it| with_stray_bytes(it, rule, is_in_loop));
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) if is_in_loop || rule == StrayBytes::Always => {
            let stray = Hir::class(Class::Bytes(ClassBytes::new([ClassBytesRange::new(0x80, 0xFF)])));
            if is_open(class) { Hir::alternation(vec![hir.clone(), stray]) } else { hir.clone() }
        }
        HirKind::Repetition(Repetition { min, max, sub, .. }) if *min == 0 || rule == StrayBytes::Always => {
            repeat(with_stray_bytes(sub, rule, true), *min, *max)
        }
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let [required, optional] = [false, true].map(|it| with_stray_bytes(sub, rule, it));
            if required == optional {
                return repeat(required, *min, *max);
            }
            Hir::concat(vec![
                repeat(required, *min, Some(*min)),
                repeat(optional, 0, max.map(|max| max - min)),
            ])
        }
        HirKind::Concat(_) => Hir::concat(parts(false).collect()),
        HirKind::Capture(_) | HirKind::Alternation(_) => Hir::alternation(parts(is_in_loop).collect()),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => hir.clone(),
    }
}

/// Whether the class has every character beyond ASCII, and some ASCII, as `.` and `[^"]` do.
pub(super) fn is_open(class: &ClassUnicode) -> bool {
    class.ranges().last().is_some_and(|range| range.start().is_ascii() && range.end() == char::MAX)
}

/// Whether it can match without reading anything, given that its assertions hold.
pub(super) fn is_nullable(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(is_nullable),
        kind => kind.subs().iter().all(is_nullable),
    }
}

/// A regex for the same strings except the empty one. The regex must have no assertions.
pub(super) fn non_empty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !is_nullable(hir) => hir.clone(),
        HirKind::Repetition(Repetition { sub, max, .. }) if *max != Some(0) => {
            Hir::concat(vec![non_empty(sub), repeat(Hir::clone(sub), 0, max.map(|max| max - 1))])
        }
        // Every part is nullable, so any of them can be the first to read something.
        HirKind::Concat(parts) => {
            let from =
                |first: usize| Hir::concat([&[non_empty(&parts[first])], &parts[first + 1..]].concat());
            choice((0..parts.len()).map(from))
        }
        HirKind::Capture(_) | HirKind::Alternation(_) => choice(hir.kind().subs().iter().map(non_empty)),
        _ => Hir::fail(),
    }
}

fn choice(choices: impl Iterator<Item = Hir>) -> Hir {
    Hir::alternation(choices.filter(|choice| *choice != Hir::fail()).collect())
}

fn repeat(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

/// Folds one byte of a literal. `Hir::concat` joins the bytes of a longer character again.
fn fold_byte(&byte: &u8) -> Hir {
    Hir::class(fold_class(Class::Bytes(ClassBytes::new([ClassBytesRange::new(byte, byte)]))))
}

fn fold_class(class: Class) -> Class {
    match class {
        Class::Bytes(mut bytes) => {
            bytes.case_fold_simple();
            Class::Bytes(bytes)
        }
        Class::Unicode(mut class) => {
            let ascii = || ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
            let mut letters = ascii();
            letters.intersect(&class);
            letters.case_fold_simple();
            // Unicode folds `k` to the Kelvin sign and `s` to the long s, which are not ASCII.
            letters.intersect(&ascii());
            class.union(&letters);
            Class::Unicode(class)
        }
    }
}
