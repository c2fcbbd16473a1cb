//! Rules, named patterns, modes and includes. After a mistake, parsing goes on at the next item.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{self, Written};
use super::cursor::Cursor;
use super::tokens::{self, Token};
use super::{Alternative, Command, Context, Head, Let, Literal, Mode, Parsed, Rule, Syntax};
use super::{files, header, refuse, refuse_with_help, splitter};
use crate::diagnostic::{Diagnostic, Place, SourceFile};
use crate::limits::{MAX_BRACKETS, MAX_INCLUDES};

#[derive(Default)]
pub(super) struct Parser {
    pub syntax: Syntax,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    /// Whether the limit on includes has been reported, which every later one would pass too.
    has_too_many: bool,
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
            self.has_too_many = true;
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
            let from = cursor.rest;
            let Err(error) = self.item(&mut cursor, scope) else { continue };
            self.syntax.errors.push(*error);
            let taken = from.len() - cursor.rest.len();
            let last = if taken == 0 { &cursor.take(1)[0] } else { &from[taken - 1] };
            // Stopping at the next item, and not only at a `;`, keeps its variant when the `;` is missing.
            let mut is_over = last.is_punct(';');
            while !is_over && cursor.peek().is_some() && !starts_item(cursor.rest) {
                is_over = cursor.take(1)[0].is_punct(';');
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
            // Rules in a body of the enum are an error, but their variants should exist.
            let has_rules =
                |it: &Token| it.is_group(Delimiter::Brace) && it.inner.iter().any(|it| it.is_punct(';'));
            if let Some(body) = cursor.eat(|token| result.is_err() && has_rules(token)) {
                self.items(Cursor::inside(body), scope);
            }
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
        let name = cursor.word("the name of a pattern").inspect_err(|_| self.syntax.has_gaps = true)?;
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
        let result = choices.as_ref().map_err(Clone::clone).and_then(|_| semicolon(cursor));
        self.syntax.lets.push(Let { name, choices: choices.unwrap_or_default() });
        result
    }

    fn include(&mut self, cursor: &mut Cursor<'_>, scope: Scope<'_>) -> Parsed<()> {
        let had_gaps = std::mem::replace(&mut self.syntax.has_gaps, true);
        let literal = cursor.string("a path in quotes")?;
        semicolon(cursor)?;
        if self.has_too_many {
            return Ok(());
        }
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

    /// The rules are read whatever is wrong with the heading, so that their variants exist.
    fn mode(&mut self, cursor: &mut Cursor<'_>, written: Vec<Written<'_>>, scope: Scope<'_>) -> Parsed<()> {
        let known = self.syntax.modes.len();
        let heading = self.mode_heading(cursor, written, scope);
        let is_declared = self.syntax.modes.len() > known;
        self.syntax.has_gaps |= !is_declared;
        while cursor.peek().is_some_and(|it| !it.is_punct(';') && !it.is_group(Delimiter::Brace))
            && !starts_item(cursor.rest)
        {
            cursor.take(1);
        }
        let Some(body) = cursor.eat_group(Delimiter::Brace) else { return heading };
        self.syntax.errors.extend(heading.err().map(|error| *error));
        self.items(Cursor::inside(body), Scope { mode: is_declared.then_some(known), ..scope });
        Ok(())
    }

    /// Reads up to the `{`.
    fn mode_heading(
        &mut self,
        cursor: &mut Cursor<'_>,
        written: Vec<Written<'_>>,
        scope: Scope<'_>,
    ) -> Parsed<()> {
        let name = cursor.name("the name of a mode")?;
        let (place, mut allowed) = (name.place.clone(), Vec::new());
        let attributes = attributes::on_mode(written, &mut allowed, &mut self.syntax.errors);
        let parent = cursor.eat_puncts(":").then(|| cursor.name("the name of a mode")).transpose();
        self.syntax.modes.push(Mode { name, parent: parent.clone().unwrap_or(None), attributes, allowed });
        if scope.mode.is_some() {
            return refuse_with_help(
                &place,
                "modes do not nest",
                "to inherit rules, write `mode Child: Parent`",
            );
        }
        parent?;
        if cursor.peek().is_some_and(|it| it.is_group(Delimiter::Brace)) {
            Ok(())
        } else {
            cursor.expected("`{`")
        }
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
    semicolon(cursor)
}

pub(super) fn semicolon(cursor: &mut Cursor<'_>) -> Parsed<()> {
    if starts_item(cursor.rest) {
        return refuse(cursor.last, "expected `;` after this");
    }
    cursor.expect(";")
}

fn alternatives(cursor: &mut Cursor<'_>) -> Parsed<Vec<Alternative>> {
    let mut alternatives = Vec::new();
    loop {
        alternatives.push(if cursor.eat_word("end") {
            Alternative::End(cursor.last.clone())
        } else {
            let literal = pattern(cursor)?;
            let must_match = cursor.eat_word("followed_by");
            let has_context = must_match || cursor.eat_word("not_followed_by");
            let context =
                if has_context { Some(Context { literal: pattern(cursor)?, must_match }) } else { None };
            Alternative::Pattern { literal, context }
        });
        if cursor.peek().is_some_and(Token::is_string) {
            let help = "join choices with `|`, and write a sequence as one regex";
            return cursor.expected("`|` or `;`").map_err(|error| error.with_help(help).into());
        }
        if !cursor.eat_puncts("|") {
            return Ok(alternatives);
        }
    }
}

fn pattern(cursor: &mut Cursor<'_>) -> Parsed<Literal> {
    let mut ahead = *cursor;
    cursor.string("a pattern").map_err(|error| {
        let help = match ahead.word("a name") {
            Ok(name) if name.text != "end" => format!("to use a named pattern, write r\"(?&{})\"", name.text),
            _ => "write \"...\" for literal text, or r\"...\" for a regex".to_owned(),
        };
        if error.help.is_some() { error } else { error.with_help(help).into() }
    })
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
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else {
        return cursor.expected("a mode in parentheses");
    };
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
        [word, _, ..] if word.is_word("pub") || word.is_word("enum") => true,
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
