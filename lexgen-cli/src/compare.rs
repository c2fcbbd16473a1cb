//! The command `equal`, if its operands are grammars.

use std::fs;
use std::path::Path;

use lexgen_compiler::grammar::Empty;
use lexgen_compiler::syntax::Syntax;
use lexgen_core::Grammar;
use lexgen_inspect::{Comparison, Difference, Verdict};

use crate::args::Equal;
use crate::escape::{self, Quoting, Units};
use crate::failure::{Failure, Status};
use crate::{load, terminal};

/// Whether an operand is a file with a grammar in it, or `--lexer` says so.
pub fn is_wanted(args: &Equal) -> bool {
    !args.lexer.is_empty() || args.operands.iter().any(|operand| is_grammar(Path::new(operand)))
}

fn is_grammar(path: &Path) -> bool {
    let has_name =
        load::is_rust(path) || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lexgen"));
    path.is_file() && !is_automaton(path) && (has_name || Syntax::from_file(path).header.is_some())
}

/// A pipe is not looked into, since it can be read only once.
fn is_automaton(path: &Path) -> bool {
    let has_contents = || fs::read(path).is_ok_and(|it| lexgen_inspect::looks_like_automaton(&it));
    lexgen_inspect::names_automaton(path)
        || path.is_file() && has_contents() && !load::syntax(path, None).is_ok_and(|it| it.header.is_some())
}

pub fn run(args: &Equal) -> Result<Status, Failure> {
    let paths = operands(args)?;
    let lexers = [args.lexer.first(), args.lexer.last()].map(|it| it.map(String::as_str));
    let syntaxes = [load::syntax(paths[0], lexers[0])?, load::syntax(paths[1], lexers[1])?];
    let check = |syntax| {
        let mut grammar = Grammar::checked(syntax, Empty::Refused)?;
        grammar.limits.max_states = args.state_limit.max_states.unwrap_or(grammar.limits.max_states);
        Ok::<_, Failure>(grammar)
    };
    let grammars = [check(&syntaxes[0])?, check(&syntaxes[1])?];
    let Comparison { verdict, caveats } = lexgen_inspect::compare(grammars.each_ref())?;
    let titles = [0, 1].map(|side| match lexers[side] {
        Some(name) => format!("{name} in {}", escape::path(paths[side])),
        None => escape::path(paths[side]),
    });
    let (both, changed) = (titles.join(" and "), lexgen_inspect::changed_code(syntaxes.each_ref()));
    let (text, status) = match verdict {
        Verdict::Equal if changed.is_empty() => {
            (format!("equal: {both} give the same tokens on every input\n"), Status::Success)
        }
        Verdict::Equal => {
            let names = changed.join("`, `");
            (
                format!(
                    "undecided: without actions, {both} give the same tokens on every input, but the actions or payloads of `{names}` differ\n"
                ),
                Status::Failed,
            )
        }
        Verdict::Undecided(reason) => (format!("undecided: {reason}\n"), Status::Failed),
        Verdict::Different(difference) => {
            (describe(&difference, &titles, Units::of(&grammars[0])), Status::Negative)
        }
    };
    let status = terminal::answer(&text, status)?;
    caveats.iter().for_each(|caveat| terminal::note(caveat));
    Ok(status)
}

fn operands(args: &Equal) -> Result<[&Path; 2], Failure> {
    let paths: Vec<_> = args.operands.iter().map(Path::new).collect();
    if !args.regex.is_empty() || paths.iter().any(|path| is_automaton(path)) {
        return Err(Failure::new(
            "a grammar can be compared only with another grammar, and not with an automaton or a regex",
        ));
    }
    if args.style.textbook || args.style.notation.is_some() {
        return Err(Failure::new("`--textbook` and `--notation` are for a regex, and not for a grammar"));
    }
    if args.lexer.len() > 2 {
        return Err(Failure::new("`--lexer` is given once for both grammars, or once for each"));
    }
    let count = paths.len();
    paths
        .try_into()
        .map_err(|_| Failure::new(format!("`equal` compares two grammars, and was given {count}")))
}

fn describe(difference: &Difference, titles: &[String; 2], units: Units) -> String {
    let input = escape::quoted(&difference.input, units, Quoting::Rust);
    let start =
        difference.mode.as_ref().map(|mode| format!(", after Rust code has pushed the mode `{mode}`"));
    let mut text = format!("different: on the input {input}{}\n", start.unwrap_or_default());
    for (title, result) in titles.iter().zip(&difference.results) {
        let lines: String = result.lines().map(|line| format!("  {line}\n")).collect();
        text += &format!("{title} gives{}\n{lines}", if lines.is_empty() { " nothing" } else { "" });
    }
    text
}
