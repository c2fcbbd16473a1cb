//! Warns about rules that are valid, but are unlikely to be what their author meant.
//!
//! These checks need only the written grammar. Those that need an automaton are in `lints`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::RankedRule;
use crate::diagnostic::Diagnostic;
use crate::pattern::{Compiler, mistakes, regex_meant_by};
use crate::syntax::{self, Head, Lint, Literal, Syntax, leaves};

pub(super) fn in_lets(syntax: &Syntax, compiler: &Compiler<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for definition in &syntax.lets {
        let allowed = [&definition.allowed[..], &syntax.options.allowed].concat();
        warnings.extend(definition.choices.iter().filter_map(|it| missing_r(it, false, compiler, &allowed)));
        warnings.extend(definition.choices.iter().flat_map(|it| mistakes(it, syntax, &allowed)));
    }
    warnings
}

pub(super) fn in_rule(syntax: &Syntax, rule: &RankedRule, compiler: &Compiler<'_>) -> Vec<Diagnostic> {
    let (written, allowed) = (&syntax.rules[rule.written], &rule.allowed);
    let literals = written.alternatives.iter().flat_map(syntax::Alternative::literals);
    let is_skipped = matches!(written.head, Head::Skip);
    let check =
        |it| missing_r(it, is_skipped, compiler, allowed).into_iter().chain(mistakes(it, syntax, allowed));
    let mut warnings: Vec<_> = literals.flat_map(check).collect();
    let patterns = written.alternatives.iter().filter(|it| !matches!(it, syntax::Alternative::End(_)));
    for (choice, resolved) in patterns.zip(&rule.alternatives) {
        if let syntax::Alternative::Pattern { literal, context } = choice
            && compiler.patterns[resolved.pattern].measure.ends_lazily
        {
            warnings.extend(ends_lazily(literal, context.as_ref(), allowed));
        }
    }
    if let Some(command) = command_as_action(syntax, written) {
        let message = format!("`=> {command}` is an action, and changes no mode");
        let warning = Diagnostic::warning(&rule.place, message);
        warnings.extend(Lint::CommandAsAction.report(warning, &format!("write `-> {command}`"), allowed));
    }
    warnings
}

/// Warns about a lazy repetition that has nothing after it to make it go on.
fn ends_lazily(literal: &Literal, context: Option<&syntax::Context>, allowed: &[Lint]) -> Option<Diagnostic> {
    let Some(context) = context.filter(|it| it.must_match) else {
        let message = "this pattern ends in a lazy repetition, which always stops at its minimum";
        let fix = "remove the `?` to make the repetition greedy, or add the text that ends it";
        return Lint::LazyAtEnd.report(Diagnostic::warning(&literal.place, message), fix, allowed);
    };
    let message = "this lazy repetition stops at once, and does not go on until its context matches";
    let fix = format!("for the text up to there, write `until {}`", context.literal.abbreviated());
    Lint::LazyBeforeContext.report(Diagnostic::warning(&literal.place, message), &fix, allowed)
}

/// Whether an action names `push_mode`, or hands the lexer to code that the grammar does not show.
pub(super) fn may_push(action: &TokenStream) -> bool {
    let leaves = leaves(action);
    let is = |at: usize, text: &str| leaves.get(at).is_some_and(|leaf| leaf.to_string() == text);
    let start = usize::from(is(0, "move"));
    let lexer = leaves.get(start + 1).filter(|_| is(start, "|")).map(TokenTree::to_string);
    let shows_all = lexer.is_some_and(|lexer| {
        let escapes = |at| lexer != "_" && is(at, &lexer) && !is(at + 1, ".");
        lexer != "mut" && !(start + 2..leaves.len()).any(|at| escapes(at) || is(at, "push_mode"))
    });
    !shows_all
}

/// Warns about a literal that looks like a regex whose `r` was forgotten.
fn missing_r(
    literal: &Literal,
    is_skipped: bool,
    compiler: &Compiler<'_>,
    allowed: &[Lint],
) -> Option<Diagnostic> {
    let regex = regex_meant_by(literal, is_skipped, |name| compiler.defines(name))?;
    let message = format!("{} looks like a regex, but matches just that text", literal.abbreviated());
    Lint::RegexAsLiteral.report(
        Diagnostic::warning(&literal.place, message),
        &format!("write {regex}"),
        allowed,
    )
}

/// The command that was probably meant, if an action looks like one, as in `=> pop`.
fn command_as_action(syntax: &Syntax, rule: &syntax::Rule) -> Option<String> {
    let trees: Vec<_> = rule.action.clone().filter(|_| rule.command.is_none())?.into_iter().collect();
    let (word, argument) = match &trees[..] {
        [TokenTree::Ident(word)] => (word, String::new()),
        [TokenTree::Ident(word), TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            (word, group.stream().to_string())
        }
        _ => return None,
    };
    if word == "pop" && argument.is_empty() {
        // In a grammar with no modes and no push, `pop` must be the user's function.
        let pushes = |it: &syntax::Rule| matches!(it.command, Some(syntax::Command::Push(_)));
        return (!syntax.modes.is_empty() || syntax.rules.iter().any(pushes)).then(|| word.to_string());
    }
    // `push(TokenMode::M)` may well call a function that makes an action.
    let is_mode = argument == "Main" || syntax.modes.iter().any(|it| it.name.text == argument);
    (is_mode && (word == "push" || word == "switch")).then(|| format!("{word}({argument})"))
}
