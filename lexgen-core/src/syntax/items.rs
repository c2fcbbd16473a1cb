//! Rules, named patterns, modes and includes. After a mistake, parsing goes on at the next item.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{self, Written};
use super::cursor::Cursor;
use super::tokens::{self, Token};
use super::{Alternative, Command, Context, Head, Let, Mode, Parsed, Rule, Syntax};
use super::{files, header, refuse, refuse_with_help, splitter};
use crate::diagnostic::{Diagnostic, Place, SourceFile};
use crate::limits::{MAX_BRACKETS, MAX_INCLUDES};

const PATTERN: &str = "a pattern: \"text\" or r\"regex\"";

#[derive(Default)]
pub(super) struct Parser {
    pub syntax: Syntax,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
}

/// What surrounds an item.
#[derive(Clone, Copy)]
struct Scope<'p> {
    mode: Option<usize>,
    /// What an `include` is relative to, if one is allowed.
    folder: Option<&'p Path>,
}

impl Parser {
    pub fn grammar(mut self, tokens: Parsed<Vec<Token>>, folder: Option<&Path>, start: &Place) -> Syntax {
        match tokens {
            Ok(tokens) => self.items(Cursor { rest: &tokens, last: start }, Scope { mode: None, folder }),
            Err(error) => {
                self.syntax.errors.push(*error);
                self.syntax.has_gaps = true;
            }
        }
        if self.syntax.header.is_none() && !self.syntax.has_gaps {
            let error = Diagnostic::error(start, "the grammar has no enum");
            self.syntax.errors.insert(0, error.with_help("start it with a line such as `pub enum Token;`"));
        }
        self.syntax
    }

    pub fn open(&mut self, path: &Path, blame: &Place) -> Parsed<Arc<SourceFile>> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.open.contains(&identity) {
            return refuse(blame, format!("{} includes itself", path.display()));
        }
        if self.syntax.files.len() > MAX_INCLUDES || self.open.len() > MAX_BRACKETS {
            return refuse(
                blame,
                format!("a grammar includes at most {MAX_INCLUDES} files, {MAX_BRACKETS} deep"),
            );
        }
        self.syntax.files.push(path.to_owned());
        let file = files::read(path, blame)?;
        self.open.push(identity);
        Ok(file)
    }

    fn items(&mut self, mut cursor: Cursor<'_>, scope: Scope<'_>) {
        while cursor.peek().is_some() {
            let from = cursor;
            let Err(error) = self.item(&mut cursor, scope) else { continue };
            self.syntax.errors.push(*error);
            // Where only the `;` is missing, the next item is intact.
            if cursor.rest.len() == from.rest.len() || !starts_item(cursor.rest) {
                cursor = from;
                let is_mode = |token: &Token| token.is_word("mode");
                let ends_in_braces = from.rest.iter().take_while(|it| !it.is_punct('=')).take(8).any(is_mode);
                cursor.take_until(|it| it.is_punct(';') || ends_in_braces && it.is_group(Delimiter::Brace));
                cursor.eat(|_| true);
                self.syntax.has_gaps |= ends_in_braces;
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor<'_>, scope: Scope<'_>) -> Parsed<()> {
        let written = attributes::read(cursor)?;
        if written.is_empty() && cursor.peek().is_none() {
            return Ok(());
        }
        if header::is_next(cursor) {
            let result = header::parse(cursor, written, &mut self.syntax);
            self.syntax.has_gaps |= self.syntax.header.is_none();
            return result;
        }
        // These words are not reserved: `skip = "..."` is a variant.
        let is_variant = |it: &Token| it.is_punct('=') || it.is_group(Delimiter::Parenthesis);
        let may_be_keyword = !cursor.rest.get(1).is_some_and(is_variant);
        let mut keyword = |word| may_be_keyword && cursor.eat_word(word);
        let head = if keyword("let") {
            attributes::on_other(written, "a named pattern", &mut self.syntax.errors);
            return self.named_pattern(cursor);
        } else if keyword("include") {
            attributes::on_other(written, "an `include`", &mut self.syntax.errors);
            return self.include(cursor, scope);
        } else if keyword("mode") {
            return self.mode(cursor, written, scope);
        } else if keyword("skip") {
            Head::Skip
        } else if keyword("more") {
            Head::More
        } else {
            Head::Token { name: cursor.name("a rule")?, payload: None }
        };
        let mut rule = Rule { mode: scope.mode, ..Rule::new(head, cursor.last.clone()) };
        attributes::on_rule(written, &mut rule, &mut self.syntax.errors);
        let result = rule_body(cursor, &mut rule);
        if result.is_err() {
            // The variant stays, so that its users see no second error.
            (rule.alternatives, rule.command, rule.action) = (Vec::new(), None, None);
        }
        self.syntax.rules.push(rule);
        result
    }

    fn named_pattern(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let name = cursor.word("the name of a pattern")?;
        let plain = |alternative| match alternative {
            Alternative::Pattern { literal, context: None } => Ok(literal),
            Alternative::Pattern { context: Some(context), .. } => refuse_with_help(
                &context.literal.place,
                "a named pattern takes no context",
                "put it on the rule",
            ),
            Alternative::End(place) => refuse(&place, "`end` cannot be part of a named pattern"),
        };
        let choices =
            cursor.expect("=").and_then(|()| alternatives(cursor)?.into_iter().map(plain).collect());
        let result = choices.as_ref().map_err(Clone::clone).and_then(|_| cursor.expect(";"));
        self.syntax.lets.push(Let { name, choices: choices.unwrap_or_default() });
        result
    }

    fn include(&mut self, cursor: &mut Cursor<'_>, scope: Scope<'_>) -> Parsed<()> {
        let had_gaps = std::mem::replace(&mut self.syntax.has_gaps, true);
        let literal = cursor.string("a path in quotes")?;
        cursor.expect(";")?;
        let Some(folder) = scope.folder else {
            return refuse_with_help(
                &literal.place,
                "a grammar given as text cannot include files",
                "read it with `Grammar::from_file`",
            );
        };
        let path = folder.join(&*String::from_utf8_lossy(&literal.value));
        let file = self.open(&path, &literal.place)?;
        let result = splitter::split(&file, literal.place.anchor).map(|tokens| {
            self.syntax.has_gaps = had_gaps;
            self.items(
                Cursor { rest: &tokens, last: &literal.place },
                Scope { folder: path.parent(), ..scope },
            );
        });
        self.open.pop();
        result
    }

    fn mode(&mut self, cursor: &mut Cursor<'_>, written: Vec<Written<'_>>, scope: Scope<'_>) -> Parsed<()> {
        let name = cursor.name("the name of a mode")?;
        if scope.mode.is_some() {
            return refuse_with_help(
                &name.place,
                "modes do not nest",
                "to inherit rules, write `mode Child: Parent`",
            );
        }
        let parent = if cursor.eat_puncts(":") { Some(cursor.name("the name of a mode")?) } else { None };
        let Some(body) = cursor.eat_group(Delimiter::Brace) else { return cursor.expected("`{`") };
        let mut allowed = Vec::new();
        let attributes = attributes::on_mode(written, &mut allowed, &mut self.syntax.errors);
        self.syntax.modes.push(Mode { name, parent, attributes, allowed });
        self.items(Cursor::inside(body), Scope { mode: Some(self.syntax.modes.len() - 1), ..scope });
        Ok(())
    }
}

fn rule_body(cursor: &mut Cursor<'_>, rule: &mut Rule) -> Parsed<()> {
    if let Head::Token { payload, .. } = &mut rule.head {
        if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            let mut inner = Cursor::inside(group);
            *payload = Some(inner.type_tokens()?);
            if inner.eat_puncts(",") && inner.peek().is_some() {
                return refuse_with_help(
                    &group.place,
                    "a variant has one payload",
                    "use a tuple or a struct",
                );
            }
        }
        if cursor.eat_puncts(";") {
            return Ok(());
        }
        if cursor.sees("=>") || !cursor.eat_puncts("=") {
            return cursor.expected("`=` or `;`");
        }
    }
    rule.alternatives = alternatives(cursor)?;
    if cursor.eat_puncts("->") {
        rule.command = Some(command(cursor)?);
    }
    if cursor.eat_puncts("=>") {
        rule.action = Some(tokens::stream(action(cursor)?));
        if cursor.sees("->") {
            return refuse(&cursor.rest[0].place, "the `->` command goes before the `=>` action");
        }
    }
    cursor.expect(";")
}

fn alternatives(cursor: &mut Cursor<'_>) -> Parsed<Vec<Alternative>> {
    let mut alternatives = Vec::new();
    loop {
        alternatives.push(if cursor.eat_word("end") {
            Alternative::End(cursor.last.clone())
        } else {
            let literal = cursor.string(PATTERN)?;
            let must_match = cursor.eat_word("followed_by");
            let has_context = must_match || cursor.eat_word("not_followed_by");
            let context = if has_context {
                Some(Context { literal: cursor.string(PATTERN)?, must_match })
            } else {
                None
            };
            Alternative::Pattern { literal, context }
        });
        if !cursor.eat_puncts("|") {
            return Ok(alternatives);
        }
    }
}

fn command(cursor: &mut Cursor<'_>) -> Parsed<Command> {
    let command: fn(_) -> _ = if cursor.eat_word("pop") {
        return Ok(Command::Pop);
    } else if cursor.eat_word("push") {
        Command::Push
    } else if cursor.eat_word("switch") {
        Command::Switch
    } else {
        return cursor.expected("`push(Mode)`, `pop` or `switch(Mode)`");
    };
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else { return cursor.expected("`(`") };
    let mut inner = Cursor::inside(group);
    let mode = inner.name("the name of a mode")?;
    inner.expect_end().map(|()| command(mode))
}

/// The tokens up to the `;`, or up to what can only be a command or the next item.
fn action<'t>(cursor: &mut Cursor<'t>) -> Parsed<&'t [Token]> {
    let rest = cursor.rest;
    let ends_at = |&at: &usize| {
        let is_command = |it: &Token| ["push", "pop", "switch"].iter().any(|word| it.is_word(word));
        let is_arrow =
            Cursor { rest: &rest[at..], ..*cursor }.sees("->") && rest.get(at + 2).is_some_and(is_command);
        let after_operand = at > 0 && !matches!(rest[at - 1].tree, TokenTree::Punct(_));
        rest[at].is_punct(';') || is_arrow || after_operand && starts_item(&rest[at..])
    };
    match (0..rest.len()).find(ends_at).unwrap_or(rest.len()) {
        0 => cursor.expected("a closure or a path"),
        len => Ok(cursor.take(len)),
    }
}

/// Whether the tokens surely begin an item.
fn starts_item(tokens: &[Token]) -> bool {
    let is_name = |token: &Token| matches!(token.tree, TokenTree::Ident(_));
    match tokens {
        [hash, group, ..] if hash.is_punct('#') => group.is_group(Delimiter::Bracket),
        [word, next, ..] if ["skip", "more", "include"].iter().any(|it| word.is_word(it)) => next.is_string(),
        [word, name, ..] if word.is_word("mode") && is_name(name) => !name.is_word("as"),
        [word, name, equals, value, ..] if word.is_word("let") => {
            is_name(name) && equals.is_punct('=') && value.is_string()
        }
        [name, rest @ ..] if is_name(name) => {
            let has_payload = rest.first().is_some_and(|it| it.is_group(Delimiter::Parenthesis));
            matches!(&rest[usize::from(has_payload)..], [equals, value, ..] if equals.is_punct('=') && value.is_string())
        }
        _ => false,
    }
}
