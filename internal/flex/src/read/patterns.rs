//! Parses patterns by recursive descent.
//!
//! Flex pastes a definition in as text, mostly in parentheses. In those, it is parsed once for each set of flags
//! and keeps its name. Without them it keeps its name only where they would make no difference.

use std::collections::{BTreeSet, HashMap};
use std::mem::take;
use std::ops::Range;

use super::classes;
use super::cursor::Cursor;
use super::operators::{
    Flags, check_size, ends_in_escape, ends_pattern, ends_sequence, group_flags, misplaced, quoted,
    repetition, starts_count,
};
use crate::class::{ByteSet, Class};
use crate::pattern::{Kind, Pattern};
use crate::scanner::{Expression, Options, Scanner};
use crate::source::{Mistake, Parsed};

/// How many groups and definitions may be open at once.
const MAX_NESTING: usize = 100;

/// How many bytes may be pasted into one pattern. Definitions that use each other would go on for ever.
const MAX_PASTED: usize = 20_000;

const LOOSE_CHOICE: &str =
    "flex puts no parentheses around the definition here, so its `|` divides more than itself";

pub struct Patterns<'s> {
    /// What was odd about the patterns since this was last emptied.
    pub surprises: BTreeSet<&'static str>,
    text: &'s [u8],
    options: Options,
    numbers: HashMap<String, usize>,
    definitions: Vec<Range<usize>>,
    parsed: HashMap<(usize, Flags), Parsed<Expansion>>,
    /// The definitions that are being parsed.
    open: Vec<usize>,
    nesting: usize,
    pasted: usize,
    is_in_tail: bool,
}

/// A definition, parsed by itself.
#[derive(Clone)]
struct Expansion {
    pattern: Pattern,
    /// Whether it has a `|` outside all parentheses.
    has_loose_choice: bool,
    surprises: BTreeSet<&'static str>,
}

impl<'s> Patterns<'s> {
    pub fn new(text: &'s [u8], scanner: &Scanner) -> Self {
        Self {
            surprises: BTreeSet::new(),
            text,
            options: scanner.options,
            numbers: scanner
                .definitions
                .iter()
                .enumerate()
                .map(|(number, it)| (it.name.clone(), number))
                .collect(),
            definitions: scanner.definitions.iter().map(|it| it.text.clone()).collect(),
            parsed: HashMap::new(),
            open: Vec::new(),
            nesting: 0,
            pasted: 0,
            is_in_tail: false,
        }
    }

    /// The pattern of a definition, unless it has a mistake or an anchor. Flex finds mistakes only where a
    /// definition is used.
    pub fn by_itself(&mut self, definition: usize) -> Option<Pattern> {
        self.pasted = 0;
        let expansion = self.expansion(definition, self.default_flags()).ok();
        expansion.filter(|_| !self.has_anchor(definition)).map(|it| it.pattern)
    }

    /// The whole pattern of a rule.
    pub fn expression(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Expression> {
        let (start, flags) = (cursor.at(), self.default_flags());
        self.pasted = 0;
        let first = cursor.name_in_braces().and_then(|name| Some((*self.numbers.get(&name)?, name.len())));
        if let Some((definition, len)) = first.filter(|it| self.text[self.definitions[it.0].start] == b'^') {
            cursor.advance(len + 2);
            cursor.paste(self.definitions[definition].clone());
        }
        let is_anchored = cursor.eat("^");
        let head = Pattern::choice(self.choices(cursor, flags)?);
        self.is_in_tail = cursor.eat("/");
        let tail = match self.is_in_tail {
            true => Some(Pattern::choice(self.choices(cursor, flags)?)),
            false => cursor.eat("$").then(|| Pattern::byte(b'\n', false)),
        };
        self.is_in_tail = false;
        if cursor.has_pasted() || !cursor.peek().is_none_or(ends_pattern) {
            return Err(misplaced(cursor));
        }
        [&head].into_iter().chain(&tail).try_for_each(|it| check_size(it, cursor, start))?;
        Ok(Expression { is_anchored, head, tail })
    }

    fn default_flags(&self) -> Flags {
        Flags { ignores_case: self.options.ignores_case, dot_matches_all: false, skips_space: false }
    }

    fn is_posix(&self) -> bool {
        self.options.lex_compat || self.options.posix_compat
    }

    fn choices(&mut self, cursor: &mut Cursor<'_>, flags: Flags) -> Parsed<Vec<Pattern>> {
        let mut choices = vec![self.sequence(cursor, flags)?];
        while cursor.eat("|") {
            choices.push(self.sequence(cursor, flags)?);
        }
        Ok(choices)
    }

    fn sequence(&mut self, cursor: &mut Cursor<'_>, flags: Flags) -> Parsed<Pattern> {
        let (start, mut parts, mut follows_count) = (cursor.at(), Vec::new(), false);
        loop {
            self.skipper(flags)(cursor)?;
            let (at, is_braced) = (cursor.at(), cursor.sees("{"));
            if let Some(count) = repetition(cursor)? {
                // POSIX gives `{n}` a lower precedence than concatenation.
                let body = match is_braced && self.is_posix() && !parts.is_empty() {
                    true => Some(Pattern::sequence(take(&mut parts))),
                    false => parts.pop().filter(|_| !follows_count),
                };
                let body = body.ok_or_else(|| {
                    let mistake = Mistake::new(at..at + 1, "there is nothing to repeat here");
                    mistake.with_help("to match this character, put it in quotes")
                })?;
                check_size(&body, cursor, start)?;
                parts.push(body.repeat(count));
                follows_count = is_braced && self.is_posix();
            } else if !ends_sequence(cursor) {
                let atom = self.atom(cursor, flags, parts.is_empty())?;
                follows_count &= atom.is_none();
                parts.extend(atom);
            } else if parts.is_empty() {
                let help = "to match this character, put it in quotes; for the empty string, write `\"\"`";
                return Err(cursor.mistake("expected a pattern here").with_help(help));
            } else {
                return Ok(Pattern::sequence(parts));
            }
        }
    }

    /// A function that passes comments, and white space if the flag `x` is on.
    fn skipper(&self, flags: Flags) -> impl Fn(&mut Cursor<'_>) -> Parsed<()> + use<> {
        let has_comments = !self.is_posix();
        move |cursor| loop {
            cursor.take_while(|byte| flags.skips_space && ends_pattern(byte));
            let start = cursor.at();
            let closer = if flags.skips_space && cursor.eat("/*") {
                "*/"
            } else if has_comments && cursor.eat("(?#") {
                ")"
            } else {
                return Ok(());
            };
            if !cursor.skip_through(closer) {
                return Err(cursor.mistake_from(start, "this comment is never closed"));
            }
        }
    }

    /// Returns `None` if it has only pasted a definition.
    fn atom(&mut self, cursor: &mut Cursor<'_>, flags: Flags, is_first: bool) -> Parsed<Option<Pattern>> {
        let Flags { ignores_case, dot_matches_all, .. } = flags;
        Ok(Some(match cursor.peek() {
            Some(b'{') => return self.reference(cursor, flags, is_first),
            Some(b'}') => return Err(misplaced(cursor)),
            Some(b'(') => self.group(cursor, flags)?,
            Some(b'"') => quoted(cursor, ignores_case)?,
            Some(b'[') => {
                let skipper = self.skipper(flags);
                let mut reader = classes::Reader { cursor, ignores_case, surprises: &mut self.surprises };
                Pattern::new(Kind::Class(reader.class(skipper)?))
            }
            Some(b'.') => {
                cursor.advance(1);
                let regex = if dot_matches_all { "(?s:.)" } else { "." }.to_owned();
                let set = ByteSet::from_fn(|byte| dot_matches_all || byte != b'\n');
                Pattern::new(Kind::Class(Class { set, regex }))
            }
            _ => Pattern::byte(classes::byte(cursor), ignores_case),
        }))
    }

    fn group(&mut self, cursor: &mut Cursor<'_>, outer: Flags) -> Parsed<Pattern> {
        let start = cursor.at();
        cursor.advance(1);
        let flags = if !self.is_posix() && cursor.eat("?") { group_flags(cursor, outer)? } else { outer };
        let body = Pattern::choice(self.nested(start, |this| this.choices(cursor, flags))?);
        if cursor.peek().is_none_or(ends_pattern) {
            let mistake = cursor.mistake_from(start, "this `(` is never closed");
            return Err(mistake.with_help("add a `)`; a space ends a pattern unless it is in quotes"));
        } else if !cursor.eat(")") {
            return Err(misplaced(cursor));
        }
        Ok(if flags.ignores_case == outer.ignores_case { body } else { body.with_case(flags.ignores_case) })
    }

    fn nested<T>(&mut self, at: usize, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            return Err(Mistake::new(
                at..at + 1,
                format!("groups and definitions nest more than {MAX_NESTING} deep"),
            ));
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    fn has_anchor(&self, definition: usize) -> bool {
        let text = &self.text[self.definitions[definition].clone()];
        text.starts_with(b"^") || text.strip_suffix(b"$").is_some_and(|before| !ends_in_escape(before))
    }

    fn reference(
        &mut self,
        cursor: &mut Cursor<'_>,
        flags: Flags,
        is_first: bool,
    ) -> Parsed<Option<Pattern>> {
        let (start, name) = (cursor.at(), cursor.name_in_braces().ok_or_else(|| misplaced(cursor))?);
        cursor.advance(name.len() + 2);
        let mistake = |problem: &str| cursor.mistake_from(start, format!("`{name}` {problem}"));
        let &definition = self.numbers.get(&name).ok_or_else(|| {
            mistake("is not defined").with_help(format!("put a line `{name} PATTERN` before the first `%%`"))
        })?;
        let (place, is_last) =
            (self.definitions[definition].clone(), cursor.peek().is_some_and(ends_pattern));
        let text = &self.text[place.clone()];
        if self.open.contains(&definition) || self.pasted > MAX_PASTED {
            return Err(mistake("expands without end").with_help("a definition cannot use itself"));
        } else if text.starts_with(b"^") {
            return Err(mistake("starts with `^`, so it can only start a rule"));
        }
        let is_bare = self.options.lex_compat
            || text.ends_with(b"$")
            || is_last && self.is_in_tail && !flags.skips_space;
        let expansion = self.nested(start, |this| this.expansion(definition, flags));
        if is_bare {
            let is_loose = expansion.as_ref().is_ok_and(|it| it.has_loose_choice) && !(is_first && is_last);
            self.surprises.extend(is_loose.then_some(LOOSE_CHOICE));
            if is_loose
                || expansion.is_err()
                || self.has_anchor(definition)
                || self.binds_across(text, cursor)
            {
                self.pasted += text.len();
                cursor.paste(place);
                return Ok(None);
            }
        }
        let Expansion { pattern: body, surprises, .. } = expansion?;
        self.surprises.extend(surprises);
        // The flags around a named pattern do not reach into it, so it is written out if they matter.
        let usual = self.nested(start, |this| this.expansion(definition, this.default_flags()));
        let is_usual = usual.is_ok_and(|it| it.pattern == body);
        Ok(Some(if is_usual { Pattern::new(Kind::Named { definition, body }) } else { body }))
    }

    /// Whether an operator in or after a definition would reach across its ends if it had no parentheses.
    fn binds_across(&self, text: &[u8], after: &Cursor<'_>) -> bool {
        let is_repeated =
            starts_count(after.ahead()) || ["*", "+", "?", "{-}", "{+}"].iter().any(|it| after.sees(it));
        let has_loose_count = self.is_posix() && text.windows(2).any(|it| starts_count(it.iter().copied()));
        // A name at its end would lose its parentheses in turn.
        is_repeated || has_loose_count || self.is_in_tail && text.ends_with(b"}")
    }

    fn expansion(&mut self, definition: usize, flags: Flags) -> Parsed<Expansion> {
        if let Some(known) = self.parsed.get(&(definition, flags)) {
            return known.clone();
        }
        let (place, outer) = (self.definitions[definition].clone(), take(&mut self.surprises));
        let mut cursor = Cursor::new(self.text, place.clone());
        self.open.push(definition);
        let choices = self.choices(&mut cursor, flags);
        self.open.pop();
        let surprises = std::mem::replace(&mut self.surprises, outer);
        let expansion = choices.and_then(|choices| {
            let (has_loose_choice, pattern) = (choices.len() > 1, Pattern::choice(choices));
            cursor.peek().map_or(Ok(()), |_| Err(misplaced(&cursor)))?;
            check_size(&pattern, &cursor, place.start)?;
            if ends_in_escape(&self.text[place.clone()]) {
                let mistake = Mistake::new(place.end - 1..place.end, "this definition ends in a backslash");
                return Err(mistake
                    .with_help("flex drops the spaces after a definition, so write a space as `\" \"`"));
            }
            Ok(Expansion { pattern, has_loose_choice, surprises })
        });
        self.parsed.insert((definition, flags), expansion.clone());
        expansion
    }
}
