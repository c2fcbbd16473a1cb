//! Reads the first section: definitions, start conditions and options.

use std::collections::HashSet;
use std::mem::take;

use super::cursor::{Cursor, is_blank};
use super::lines::Lines;
use crate::scanner::{Condition, Definition, Options, Scanner};
use crate::source::Parsed;

/// The options that do not change what matches. Each may have `no` before it.
const OTHER_OPTIONS: &str = "align always-interactive array backup batch bison-bridge bison-locations c++ debug ecs \
    extra-type fast full header header-file input interactive line main meta-ecs never-interactive outfile \
    perf-report pointer prefix read reentrant reject stack stdinit stdout tables-file tables-verify unistd unput \
    verbose warn yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes yy_scan_string yy_top_state yyalloc yyclass \
    yyfree yyget_column yyget_debug yyget_extra yyget_in yyget_leng yyget_lineno yyget_lloc yyget_lval yyget_out \
    yyget_text yylineno yymore yyrealloc yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc \
    yyset_lval yyset_out yywrap";

/// Each rule lists its start conditions, so there must be a limit. That of a grammar's modes is higher.
const MAX_CONDITIONS: usize = 2000;

pub fn read(lines: &mut Lines<'_>, scanner: &mut Scanner) -> Parsed<()> {
    scanner.conditions.push(Condition { name: "INITIAL".to_owned(), is_exclusive: false });
    let mut names = HashSet::new();
    while !lines.cursor.sees("%%") {
        let start = lines.cursor.at();
        if lines.blank_line() {
            continue;
        }
        match lines.cursor.peek() {
            None => {
                let mistake = lines.cursor.mistake("the scanner has no `%%`");
                return Err(mistake.with_help("put a line with `%%` between the definitions and the rules"));
            }
            Some(b' ' | b'\t') => lines.indented_code(),
            Some(b'/') if lines.cursor.sees("/*") => lines.comment().and_then(|()| lines.stray_code())?,
            Some(b'#') if lines.cursor.sees("#line") || lines.cursor.sees("# line") => lines.skip_line(),
            Some(b'%') if lines.cursor.sees("%{") => lines.code_block(false)?,
            Some(b'%') if lines.cursor.sees("%top") => lines.top_block()?,
            Some(b'%') => directive(lines, scanner)?,
            Some(_) => {
                let definition = definition(lines)?;
                if !names.insert(definition.name.clone()) {
                    let message = format!("`{}` is defined twice", definition.name);
                    return Err(lines.cursor.mistake_from(start, message).with_help("remove one definition"));
                }
                scanner.definitions.push(definition);
            }
        }
    }
    (scanner.rules_start, scanner.after_definitions) = (lines.cursor.at(), take(&mut lines.gaps));
    lines.skip_line();
    Ok(())
}

fn definition(lines: &mut Lines<'_>) -> Parsed<Definition> {
    let (start, cursor) = (lines.cursor.at(), &mut lines.cursor);
    let name = cursor.name().ok_or_else(|| {
        let help = "indent C or put it between `%{` and `%}`, and put rules after a line with `%%`";
        cursor.mistake("expected a definition, a `%` directive or `%%`").with_help(help)
    })?;
    cursor.skip_blanks();
    let from = cursor.at();
    let len = cursor.ahead().take_while(|&byte| byte != b'\n').count();
    let len = cursor.text[from..from + len].iter().rposition(|&byte| !is_blank(byte)).ok_or_else(|| {
        let mistake = cursor.mistake_from(start, format!("the definition of `{name}` has no pattern"));
        mistake.with_help("write the pattern after the name, on the same line")
    })?;
    lines.skip_line();
    Ok(Definition { before: take(&mut lines.gaps), name, text: from..from + len + 1, pattern: None })
}

fn directive(lines: &mut Lines<'_>, scanner: &mut Scanner) -> Parsed<()> {
    let (start, cursor) = (lines.cursor.at(), &mut lines.cursor);
    cursor.advance(1);
    match cursor.take_while(|byte| byte.is_ascii_alphabetic()).to_ascii_lowercase().as_str() {
        "option" => options(cursor, &mut scanner.options)?,
        word if word.starts_with(['s', 'x']) => conditions(cursor, word.starts_with('x'), scanner)?,
        // The letters set the sizes of lex's tables.
        "pointer" | "array" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {}
        _ => {
            let mistake = cursor.mistake_from(start, "unknown directive");
            return Err(
                mistake.with_help("flex has `%s`, `%x`, `%option`, `%top`, `%array`, `%pointer` and `%{`")
            );
        }
    }
    lines.skip_line();
    Ok(())
}

fn conditions(cursor: &mut Cursor<'_>, is_exclusive: bool, scanner: &mut Scanner) -> Parsed<()> {
    cursor.skip_blanks();
    loop {
        let name = cursor.name().ok_or_else(|| cursor.mistake("expected the name of a start condition"))?;
        if scanner.conditions.len() > MAX_CONDITIONS {
            return Err(
                cursor.mistake(format!("a scanner may have at most {MAX_CONDITIONS} start conditions"))
            );
        }
        if scanner.condition(&name).is_none() {
            scanner.conditions.push(Condition { name, is_exclusive });
        }
        cursor.skip_blanks();
        if cursor.sees("\n") {
            return Ok(());
        }
    }
}

fn options(cursor: &mut Cursor<'_>, options: &mut Options) -> Parsed<()> {
    loop {
        cursor.skip_blanks();
        if cursor.sees("\n") {
            return Ok(());
        }
        let (start, mut is_on) = (cursor.at(), true);
        while cursor.eat("no") {
            is_on = !is_on;
        }
        let name = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"-_+".contains(&byte));
        match name.to_ascii_lowercase().as_str() {
            "caseless" | "case-insensitive" => options.ignores_case = is_on,
            "caseful" | "case-sensitive" => options.ignores_case = !is_on,
            "lex-compat" => options.lex_compat = is_on,
            "posix-compat" => options.posix_compat = is_on,
            "7bit" => options.is_7bit = is_on,
            "8bit" => options.is_7bit = !is_on,
            "default" => options.has_no_default = !is_on,
            "" => return Err(cursor.mistake("expected the name of an option")),
            other if OTHER_OPTIONS.split(' ').any(|it| it == other) => {}
            _ => return Err(cursor.mistake_from(start, "flex 2.6 has no such option")),
        }
        cursor.skip_blanks();
        if cursor.eat("=") {
            cursor.skip_blanks();
            let value = cursor.ahead().skip(1).position(|byte| byte == b'"' || byte == b'\n');
            let value = value.filter(|&len| cursor.sees("\"") && cursor.ahead().nth(len + 1) == Some(b'"'));
            cursor.advance(2 + value.ok_or_else(|| cursor.mistake("expected a value in double quotes"))?);
        }
    }
}
