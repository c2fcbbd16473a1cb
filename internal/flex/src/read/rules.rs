//! Reads the second section: the rules, their start conditions, and the scopes that give conditions to several.

use std::mem::take;

use super::cursor::{Cursor, is_blank};
use super::lines::Lines;
use super::patterns::Patterns;
use crate::scanner::{Conditions, Rule, Scanner};
use crate::source::{Mistake, Parsed};

const SECOND_EOF: &str =
    "a start condition keeps its first `<<EOF>>` rule, so this one does not apply in all of its own";

const BRACE_BELOW: &str = "flex reads the `{` below this rule as the start of a scope, so the rule has no action and \
    the lines in the braces are rules";

/// An open `<A,B>{`.
struct Scope {
    start: usize,
    /// With those of the scopes around it.
    conditions: Conditions,
    /// Whether it stands alone below a rule without an action, so that it was likely meant as that action.
    looks_like_action: bool,
}

pub fn read(lines: &mut Lines<'_>, patterns: &mut Patterns<'_>, scanner: &mut Scanner) -> Parsed<()> {
    prologue(lines)?;
    let (mut scopes, mut have_eof) = (Vec::<Scope>::new(), Conditions::new());
    while skip_gaps(lines)? {
        let start = lines.cursor.at();
        if lines.cursor.eat("}") {
            scopes.pop().ok_or_else(|| lines.cursor.mistake_from(start, "this `}` closes no scope"))?;
            rest_of_line(lines)?;
            continue;
        }
        let mut conditions = scopes.last().map(|it| it.conditions.clone()).unwrap_or_default();
        if lines.cursor.sees("<") && !lines.cursor.sees("<<EOF>>") {
            conditions.extend(listed_conditions(&mut lines.cursor, scanner)?);
            after_conditions(lines)?;
        }
        if lines.cursor.sees("{") && lines.cursor.name_in_braces().is_none() {
            let is_alone = lines.cursor.at() == start;
            let owner = scanner.rules.last_mut().filter(|it| is_alone && it.action.is_empty());
            let looks_like_action = owner.is_some();
            owner.into_iter().for_each(|rule| rule.surprises.extend([BRACE_BELOW]));
            scopes.push(Scope { start, conditions, looks_like_action });
            lines.cursor.advance(1);
            rest_of_line(lines)?;
            continue;
        }
        let mut rule = rule(lines, patterns, conditions).map_err(|mistake| match scopes.last() {
            Some(scope) if scope.looks_like_action => Mistake::new(
                scope.start..scope.start + 1,
                "flex reads this `{` as the start of a scope, and the C in it as rules",
            )
            .with_help("start the action on the same line as its pattern"),
            _ => mistake,
        })?;
        settle_conditions(&mut rule, &mut have_eof, scanner);
        scanner.rules.push(rule);
    }
    if let Some(Scope { start, .. }) = scopes.pop() {
        return Err(lines
            .cursor
            .mistake_from(start, "this scope is never closed")
            .with_help("end it with `}`"));
    }
    if let Some(last) = scanner.rules.last().filter(|it| it.is_continued) {
        return Err(Mistake::new(last.action.clone(), "the action `|` needs another rule after it"));
    }
    (scanner.rules_end, scanner.after_rules) = (lines.cursor.at(), take(&mut lines.gaps));
    Ok(())
}

/// Before the first rule, an indented line is C. After it, such a line is a rule.
fn prologue(lines: &mut Lines<'_>) -> Parsed<()> {
    loop {
        match lines.cursor.peek() {
            _ if lines.blank_line() => {}
            Some(b' ' | b'\t') => lines.indented_code(),
            _ if lines.cursor.sees("%{") => lines.code_block(false)?,
            _ => return Ok(()),
        }
    }
}

/// Moves to the next rule or brace, and returns whether there is one.
fn skip_gaps(lines: &mut Lines<'_>) -> Parsed<bool> {
    while lines.cursor.peek().is_some() && !lines.cursor.sees("%%") {
        if lines.blank_line() {
            continue;
        }
        let is_indented = lines.cursor.skip_blanks();
        if lines.cursor.sees("%{") {
            lines.code_block(true)?;
        } else if is_indented && lines.cursor.sees("/*") {
            lines.stray_code()?;
        } else if lines.cursor.sees("/*") || lines.cursor.sees("//") {
            let mistake =
                lines.cursor.mistake("flex reads this as a rule, and a pattern cannot start with `/`");
            return Err(mistake.with_help("between rules, write a comment as `/* ... */` and indent it"));
        } else {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What follows the brace of a scope.
fn rest_of_line(lines: &mut Lines<'_>) -> Parsed<()> {
    if lines.cursor.skip_blanks() || lines.cursor.sees("\n") { lines.stray_code() } else { Ok(()) }
}

fn listed_conditions(cursor: &mut Cursor<'_>, scanner: &Scanner) -> Parsed<Conditions> {
    let mut conditions = Conditions::new();
    if cursor.eat("<*>") {
        return Ok(scanner.all_conditions().collect());
    }
    let skip_line_ends = |cursor: &mut Cursor<'_>| cursor.take_while(|byte| is_blank(byte) || byte == b'\n');
    loop {
        cursor.advance(1);
        skip_line_ends(cursor);
        let start = cursor.at();
        let name = cursor.name().ok_or_else(|| {
            cursor
                .mistake("expected the name of a start condition")
                .with_help("to match a `<`, put it in quotes")
        })?;
        conditions.insert(scanner.condition(&name).ok_or_else(|| {
            let mistake = cursor.mistake_from(start, format!("the start condition `{name}` is not declared"));
            mistake.with_help(format!("put `%x {name}` or `%s {name}` before the first `%%`"))
        })?);
        skip_line_ends(cursor);
        if cursor.eat(">") {
            return Ok(conditions);
        } else if !cursor.sees(",") {
            return Err(cursor.mistake_from(start, "expected `,` or `>` after this start condition"));
        }
    }
}

/// The pattern or the `{` follows at once, or on a later line.
fn after_conditions(lines: &mut Lines<'_>) -> Parsed<()> {
    let start = lines.cursor.at();
    if !lines.cursor.skip_blanks() && !lines.cursor.sees("\n") {
        return Ok(());
    }
    let mistake = lines.cursor.mistake_from(start, "the start conditions have no pattern after them");
    let is_line_over = lines.cursor.sees("\n") || lines.cursor.sees("/*");
    if is_line_over && lines.stray_code().and_then(|()| skip_gaps(lines))? {
        return Ok(());
    }
    Err(mistake.with_help("write the pattern, or the `{` of a scope, right after the `>`"))
}

fn rule(lines: &mut Lines<'_>, patterns: &mut Patterns<'_>, conditions: Conditions) -> Parsed<Rule> {
    let start = lines.cursor.at();
    let expression =
        (!lines.cursor.eat("<<EOF>>")).then(|| patterns.expression(&mut lines.cursor)).transpose()?;
    let (place, surprises) = (start..lines.cursor.at(), take(&mut patterns.surprises));
    if !lines.cursor.skip_blanks() && !lines.cursor.sees("\n") {
        return Err(lines.cursor.mistake("`<<EOF>>` cannot be combined with a pattern"));
    }
    let (is_continued, from) = (lines.cursor.sees("|"), lines.cursor.at());
    let action = if is_continued {
        lines.skip_line();
        from..lines.cursor.at() - 1
    } else {
        lines.action()?
    };
    Ok(Rule { before: take(&mut lines.gaps), place, conditions, expression, action, is_continued, surprises })
}

/// Fills in the conditions of a rule that names none. `have_eof` are those with an `<<EOF>>` rule so far.
fn settle_conditions(rule: &mut Rule, have_eof: &mut Conditions, scanner: &Scanner) {
    let (is_eof, is_general) = (rule.expression.is_none(), rule.conditions.is_empty());
    if is_general {
        rule.conditions
            .extend(scanner.all_conditions().filter(|it| is_eof || !scanner.conditions[it.0].is_exclusive));
    }
    if is_eof {
        let count = rule.conditions.len();
        rule.conditions.retain(|&it| have_eof.insert(it));
        if rule.conditions.is_empty() || !is_general && rule.conditions.len() < count {
            rule.surprises.insert(SECOND_EOF);
        }
    }
}
