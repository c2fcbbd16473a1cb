//! Parses the items of a grammar: rules, named patterns, modes and includes.
//!
//! After a mistake, parsing goes on at the next item, so that one run reports all mistakes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use proc_macro2::Delimiter;

use super::attributes::{self, Written};
use super::expression::starts_item;
use super::modes::{Block, Headings};
use super::rules::{self, alternatives, semicolon};
use super::{Alternative, Head, Let, Lint, Parsed, Rule, Syntax};
use super::{files, header, phrase, splitter};
use crate::diagnostic::{Diagnostic, Place, SourceFile};
use crate::limits::{MAX_BRACKETS, MAX_INCLUDES};
use crate::tokens::{self, Cursor, Token};

#[derive(Default)]
pub(super) struct Parser {
    pub syntax: Syntax,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    /// Whether the limit on includes has been reported. Later includes would exceed it too, so they are
    /// ignored.
    has_too_many: bool,
    headings: Headings,
}

/// What surrounds an item.
#[derive(Clone, Copy)]
struct Scope<'p> {
    block: Option<&'p Block>,
    /// The folder that an `include` is relative to, or `None` if includes are not allowed.
    folder: Option<&'p Path>,
}

impl Parser {
    pub fn grammar(mut self, tokens: Parsed<Vec<Token>>, folder: Option<&Path>, start: &Place) -> Syntax {
        match tokens {
            Ok(tokens) => self.items(Cursor { rest: &tokens, last: start }, Scope { block: None, folder }),
            Err(error) => {
                self.syntax.errors.push(error);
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
            return Err(Diagnostic::error(blame, format!("{} includes itself", path.display()))
                .with_help("remove this `include`, or move the shared rules to a file of their own"));
        }
        if self.syntax.files.len() > MAX_INCLUDES || self.open.len() > MAX_BRACKETS {
            self.has_too_many = true;
            return Err(Diagnostic::error(
                blame,
                format!("a grammar includes at most {MAX_INCLUDES} files, {MAX_BRACKETS} deep"),
            ));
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
            self.syntax.errors.push(error);
            let taken = from.len() - cursor.rest.len();
            let last = if taken == 0 { &cursor.take(1)[0] } else { &from[taken - 1] };
            // Stop at the next item as well as at a `;`, so that a missing `;` does not lose that item's
            // variant.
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
            // Rules inside braces after the enum are an error. They are still read, so that their variants
            // exist.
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
            let allowed = attributes::on_let(written, &mut self.syntax.errors);
            return self.named_pattern(cursor, allowed);
        } else if keyword("include") {
            attributes::on_include(written, &mut self.syntax.errors);
            return self.include(cursor, scope);
        } else if keyword("mode") {
            return self.mode(cursor, written, scope);
        } else if keyword("skip") {
            Head::Skip
        } else if keyword("more") {
            Head::More
        } else if phrase::starts_error(cursor.rest) {
            Head::Error(phrase::error(cursor)?)
        } else {
            Head::Token { name: cursor.name("a rule")?, payload: None }
        };
        let mut rule = Rule::new(head, cursor.last.clone());
        if let Some(block) = scope.block {
            (rule.modes, rule.allowed) = (block.modes.clone(), block.allowed.clone());
        }
        attributes::on_rule(written, &mut rule, &mut self.syntax.errors);
        let has_repr = self.syntax.header.iter().flat_map(|it| &it.attributes).any(|it| it.mentions("repr"));
        let result = rules::body(cursor, &mut rule, has_repr);
        if result.is_err() {
            // Keep the variant, so that code which names it does not get a second error.
            (rule.alternatives, rule.command, rule.action) = (Vec::new(), None, None);
            rule.groups.clear();
        }
        self.syntax.rules.push(rule);
        result
    }

    fn named_pattern(&mut self, cursor: &mut Cursor<'_>, allowed: Vec<Lint>) -> Parsed<()> {
        let name = cursor.word("the name of a pattern").inspect_err(|_| self.syntax.has_gaps = true)?;
        let plain = |alternative| match alternative {
            Alternative::Pattern { literal, context: None } => Ok(literal),
            Alternative::Pattern { context: Some(context), .. } => {
                Err(Diagnostic::error(&context.literal.place, "a named pattern takes no context")
                    .with_help("put it on the rule"))
            }
            Alternative::End(place) => {
                Err(Diagnostic::error(&place, "`end` cannot be part of a named pattern"))
            }
            Alternative::Until(stop) => {
                Err(Diagnostic::error(&stop.place, "`until` cannot be part of a named pattern"))
            }
        };
        let choices =
            cursor.expect("=").and_then(|()| alternatives(cursor)?.into_iter().map(plain).collect());
        let result = choices.as_ref().map_err(Clone::clone).and_then(|_| semicolon(cursor));
        self.syntax.lets.push(Let { name, choices: choices.unwrap_or_default(), allowed });
        result
    }

    fn include(&mut self, cursor: &mut Cursor<'_>, scope: Scope<'_>) -> Parsed<()> {
        let had_gaps = std::mem::replace(&mut self.syntax.has_gaps, true);
        let literal = cursor.string_not_character("a path in quotes")?;
        semicolon(cursor)?;
        if self.has_too_many {
            return Ok(());
        }
        let Some(folder) = scope.folder else {
            return Err(Diagnostic::error(&literal.place, "a grammar given as text cannot include files")
                .with_help("read it with `Grammar::from_file`"));
        };
        let path = folder.join(&*String::from_utf8_lossy(&literal.value));
        let file = self.open(&path, &literal.place)?;
        let result = splitter::split(&file, literal.place.anchor).map(|mut tokens| {
            // A token's span decides its edition. Parsed text has that of our macro, and the path has the user's.
            tokens::set_spans(&mut tokens, self.syntax.span(&literal.place));
            self.syntax.has_gaps = had_gaps;
            self.items(
                Cursor { rest: &tokens, last: &literal.place },
                Scope { folder: path.parent(), ..scope },
            );
        });
        self.open.pop();
        result
    }

    /// Parses a mode. Its rules are read even if the heading has a mistake, so that their variants exist.
    fn mode(&mut self, cursor: &mut Cursor<'_>, written: Vec<Written<'_>>, scope: Scope<'_>) -> Parsed<()> {
        let place = cursor.place().clone();
        let (block, mut heading) = self.headings.parse(cursor, written, &mut self.syntax);
        if block.is_some() && scope.block.is_some() {
            heading = Err(Diagnostic::error(&place, "modes do not nest")
                .with_help("to inherit rules, write `mode Child: Parent`"));
        }
        self.syntax.has_gaps |= block.is_none();
        while cursor.peek().is_some_and(|it| !it.is_punct(';') && !it.is_group(Delimiter::Brace))
            && !starts_item(cursor.rest)
        {
            cursor.take(1);
        }
        let Some(body) = cursor.eat_group(Delimiter::Brace) else { return heading };
        self.syntax.errors.extend(heading.err());
        self.items(Cursor::inside(body), Scope { block: block.as_ref(), ..scope });
        Ok(())
    }
}
