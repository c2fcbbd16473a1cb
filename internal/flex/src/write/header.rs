//! Writes the declaration of the enum with its options, and the notes that are not about one rule's pattern.

use lexgen_compiler::limits::DEFAULT_NESTING;
use lexgen_compiler::syntax::Lint;

use super::names::Names;
use crate::action::{Action, Command, Outcome};
use crate::c;
use crate::macros::Macros;
use crate::note::{Note, NoteKind};
use crate::scanner::{ConditionId, Conditions, Rule, Scanner};
use crate::source::Source;

/// The macros with which C changes what the scanner does.
const HOOKS: [(&str, &str); 4] = [
    ("YY_USER_ACTION", "runs before each action"),
    ("YY_USER_INIT", "runs before the first token"),
    ("YY_INPUT", "reads the input"),
    ("YY_BREAK", "runs after each action"),
];

/// `actions` has the action that runs for each rule. `deepest` is how deep the parentheses of the regexes nest.
pub fn declaration(
    scanner: &Scanner,
    actions: &[Action<'_>],
    names: &Names<'_>,
    deepest: usize,
    mut allowed: Vec<Lint>,
) -> Vec<String> {
    let has_pop = actions.iter().any(|it| it.commands.contains(&Command::Pop));
    let has_hidden_push = actions.iter().any(|it| it.mentions(&["yy_push_state"]));
    let is_unreached = reached(scanner, actions).len() < scanner.conditions.len();
    allowed.extend(is_unreached.then_some(Lint::UnreachableMode));
    allowed.extend((has_pop && has_hidden_push).then_some(Lint::PopWithoutPush));
    let lints = Vec::from_iter(allowed.into_iter().map(Lint::name)).join(", ");
    // For each pair of parentheses, a regex counts a choice, a sequence, a repetition and a group.
    let nesting = 4 * deepest + 16;
    let options = [
        (true, "bytes".to_owned()),
        (scanner.options.ignores_case, "ignore_case".to_owned()),
        (needs_end_per_mode(scanner, actions), "end_per_mode".to_owned()),
        (nesting > DEFAULT_NESTING as usize, format!("max_nesting = {}", nesting.min(2000))),
        (!lints.is_empty(), format!("allow({lints})")),
    ];
    let options = Vec::from_iter(options.into_iter().filter(|it| it.0).map(|it| it.1)).join(", ");
    let mut lines = vec!["#[derive(Clone, Copy, Debug, PartialEq, Eq)]".to_owned()];
    lines.extend(
        names.has_c_style().then(|| "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]".to_owned()),
    );
    lines.extend([format!("#[lexer({options})]"), "pub enum Token;".to_owned()]);
    lines
}

/// Whether the input can end where lexgen's usual rules would give an error, or a token too many.
fn needs_end_per_mode(scanner: &Scanner, actions: &[Action<'_>]) -> bool {
    let leaves_open = |action: &Action<'_>| {
        let pushes = action.commands.iter().any(|it| matches!(it, Command::Push(_)));
        pushes || action.has_more || action.mentions(&["yy_push_state", "yymore"])
    };
    let ends_main =
        |rule: &Rule| rule.expression.is_none() && rule.conditions.contains(&ConditionId::INITIAL);
    let has_modes = scanner.conditions.len() > 1;
    actions.iter().any(leaves_open) || has_modes && scanner.rules.iter().any(ends_main)
}

/// The conditions to which translated commands lead. C may enter the others.
fn reached(scanner: &Scanner, actions: &[Action<'_>]) -> Conditions {
    let (mut reached, mut worklist) = (Conditions::new(), vec![ConditionId::INITIAL]);
    while let Some(condition) = worklist.pop() {
        if reached.insert(condition) {
            let rules = scanner.rules.iter().zip(actions).filter(|it| it.0.conditions.contains(&condition));
            let commands = rules.flat_map(|(rule, action)| action.commands(rule.expression.is_none()));
            worklist.extend(commands.filter_map(|it| it.target()));
        }
    }
    reached
}

pub fn notes(scanner: &Scanner, source: &Source, actions: &[Action<'_>], macros: &Macros<'_>) -> Vec<Note> {
    let instead =
        if scanner.options.has_no_default { "stops the program" } else { "copies a byte to the output" };
    let default = format!(
        "where no rule matches, flex {instead}; this lexer gives an error for that byte, and goes on"
    );
    let mut notes = vec![Note::new(NoteKind::Remark, None, default)];
    if scanner.options.is_7bit {
        let message = "a 7-bit scanner must not be given bytes above 127; here they match as in an 8-bit one";
        notes.push(Note::new(NoteKind::Remark, None, message));
    }
    for (name, role) in HOOKS.into_iter().filter(|it| macros.defines(it.0)) {
        notes.push(Note::new(
            NoteKind::Difference,
            None,
            format!("the macro `{name}`, which {role}, is left out"),
        ));
    }
    let has_third_section =
        !source.bytes[scanner.rules_end..].get(2..).unwrap_or_default().trim_ascii().is_empty();
    if has_third_section || !scanner.code.is_empty() {
        notes.push(Note::new(NoteKind::Remark, None, "the C outside the actions is left out"));
    }
    for code in scanner.code.iter().filter(|it| it.start > scanner.rules_start) {
        let tokens = c::code(&source.bytes, code.clone());
        if ["BEGIN", "yy_push_state", "return"].iter().any(|it| macros.words(&tokens).contains(it)) {
            let message = "code between the rules returns or changes the start condition, and is left out";
            notes.push(Note::new(NoteKind::Difference, Some(source.line(code.start)), message));
        }
    }
    notes.extend(chained_ends(scanner, source, actions));
    notes
}

/// In flex, the end of input comes again until an action stops the scanner. Here it is handed on only to `Main`,
/// and from a `pop`.
fn chained_ends(scanner: &Scanner, source: &Source, actions: &[Action<'_>]) -> Vec<Note> {
    let ends = || scanner.rules.iter().zip(actions).filter(|it| it.0.expression.is_none());
    let acts =
        |condition| ends().any(|it| it.0.conditions.contains(&condition) && it.1.outcome != Outcome::Stop);
    let chained = ends().filter(|(rule, action)| match action.commands(true).last() {
        None => false,
        Some(Command::Pop) => rule.conditions.contains(&ConditionId::INITIAL),
        Some(command) => command.target().is_some_and(|next| next != ConditionId::INITIAL && acts(next)),
    });
    let message =
        "flex would go on to the `<<EOF>>` rule of the next start condition, and this lexer does not";
    chained.map(|it| Note::new(NoteKind::Difference, Some(source.line(it.0.place.start)), message)).collect()
}
