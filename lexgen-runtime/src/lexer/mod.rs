//! The iterator over typed tokens.

mod control;
mod lookahead;
mod peek;
mod waiting;
mod watch;

use core::fmt;
use core::ops::Range;

pub use control::Checkpoint;
pub(crate) use waiting::Waiting;
use watch::Watch;
#[cfg(feature = "alloc")]
pub(crate) use watch::{ANYWHERE, Polling};

use crate::action::Acted;
use crate::driver::{Driver, Halt, Matcher, Position, absolute};
use crate::format::{Code, Command, Effect, RuleRecord, Rules, Tables};
use crate::lanes::{Cursor, Engine};
use crate::scan::{Input, Match};
use crate::source::Span;
use crate::{ErrorKind, Lex, LexError, Source};

/// How many actions may run inside each other's peeks. Each takes room on the stack.
const MAX_PEEKS: u32 = 32;

pub(crate) type Item<'s, T> = Result<T, <T as Lex<'s>>::Error>;

/// An iterator over the tokens of a text. Get one from the generated `Token::lexer`.
///
/// Actions receive it too. For them, the current token is their match with any text kept by `more`.
pub struct Lexer<'s, T: Lex<'s>> {
    /// The value of the type named by `#[lexer(state = ...)]`.
    pub state: T::State,
    pub(crate) source: &'s T::Source,
    pub(crate) input: Input<'s>,
    pub(crate) driver: Driver,
    /// While it has any item, the quick ways are shut.
    pub(crate) waiting: Waiting<T, T::Error>,
    pub(crate) watch: Watch,
    /// Holds an item that was only looked at, for as long as the caller borrows it.
    glance: Option<Item<'s, T>>,
    /// How many actions are running.
    nesting: u32,
    /// How many peeks are under way.
    peeks: u32,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn from_tables(tables: Tables<'s>, source: &'s T::Source, state: T::State) -> Self {
        let input = Input::new(tables, source.as_ref(), T::Source::IS_TEXT);
        Self::from_parts(input, source, Driver::new(Position::default(), Matcher::new(&input, 0)), state)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_matcher(mut self, matcher: Matcher) -> Self {
        self.driver.matcher = matcher;
        self
    }

    #[inline(always)]
    pub(crate) fn from_parts(
        input: Input<'s>,
        source: &'s T::Source,
        driver: Driver,
        state: T::State,
    ) -> Self {
        let (waiting, watch) = (Waiting::new(), Watch::default());
        Self { state, source, input, driver, waiting, watch, glance: None, nesting: 0, peeks: 0 }
    }

    #[doc(hidden)]
    #[must_use]
    #[inline(always)]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.driver.matcher.set_engine(engine);
        self
    }

    /// How many bytes the automata have stepped over, besides those of the direct scanner's own tokens.
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.driver.matcher.steps()
    }

    /// The bytes of the current token: the one that `next` returned last.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let Span { start, end } = self.driver.position().span();
        absolute(&self.input, start) as usize..absolute(&self.input, end) as usize
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Source {
        self.text(self.driver.position().span().range())
    }

    /// The current token's own match, which is [`slice`](Self::slice) without the text kept by `more`.
    #[inline]
    pub fn matched(&self) -> &'s T::Source {
        let Position { start, end, match_start, .. } = *self.driver.position();
        self.text(match_start.max(start).min(end)..end)
    }

    /// Empty if a stream has dropped it.
    #[inline(always)]
    fn text(&self, range: Range<usize>) -> &'s T::Source {
        self.source.part(range).unwrap_or(T::Source::EMPTY)
    }

    /// An error that covers the current token.
    #[inline]
    pub(crate) fn error(&self, kind: ErrorKind) -> LexError {
        self.driver.error(&self.input, kind)
    }

    #[inline(always)]
    fn rules(&self) -> Rules<'s> {
        let mut rules = match T::RULES {
            Some(rules) => rules,
            None => self.input.fast.rules(),
        };
        rules.has_modes = size_of::<T::Mode>() > 0;
        rules
    }

    /// The next token if it takes no more than a command, and otherwise what the quick ways have found.
    #[inline(always)]
    pub(crate) fn next_quickly(&mut self) -> Result<T, Match> {
        let (rules, source) = (&self.rules(), self.source);
        let found = self.driver.find_between_tokens(&mut self.input, rules);
        let (mut kind, kinds) = (found.code, rules.kinds);
        if rules.has_modes && (rules.may_switch || rules.may_push_or_pop) && kind.0 >= kinds.0 {
            let rule = rules.get(kind).ok_or(found)?;
            kind = rule
                .emitted()
                .filter(|_| self.driver.apply_quickly(&self.input, rules, rule, found))
                .map(Code)
                .ok_or(found)?;
        }
        if T::TAKES_ANY_INDEX && kind.0 >= kinds.0 {
            return Err(found);
        }
        let Some(token) = T::plain(kind.0, move || &source[found.start..found.end]) else {
            return Err(found);
        };
        self.driver.take(found);
        Ok(token)
    }

    /// The next item by any other way.
    #[inline(never)]
    fn advance(&mut self, code: Code, start: usize, end: usize) -> Returned<Option<Item<'s, T>>> {
        if self.waiting.is_empty() && self.driver.finish_quickly(&self.input, Match { code, start, end }) {
            return self.returning(None);
        }
        self.advance_slowly(code, start, end)
    }

    #[inline(never)]
    fn advance_slowly(&mut self, code: Code, start: usize, end: usize) -> Returned<Option<Item<'s, T>>> {
        let item = self.advance_with(Match { code, start, end }, |_, _| {});
        self.returning(item)
    }

    /// Goes on after an action that has done more than give an item or skip.
    #[inline(never)]
    fn advance_after(
        &mut self,
        acted: Acted<T, T::Error>,
        start: usize,
        end: usize,
    ) -> Returned<Option<Item<'s, T>>> {
        self.finish_action(acted, Match { code: Code::NONE, start, end })
            .map(|item| self.returning(item))
            .unwrap_or_else(|| {
                let found = self.driver.find_quickly(&self.input);
                self.advance(found.code, found.start, found.end)
            })
    }

    /// Goes on from what the quick ways have found. `before_action` sees the lexer while an action's
    /// match is not yet consumed.
    #[inline(always)]
    pub(crate) fn advance_with(
        &mut self,
        mut found: Match,
        mut before_action: impl FnMut(&mut Self, Match),
    ) -> Option<Item<'s, T>> {
        loop {
            let mut tables = Tables::V2(self.input.fast);
            if found.code >= self.input.fast.fused().codes() {
                if !self.waiting.is_empty() {
                    return self.take_waiting();
                }
                // Only code of format 1 and lexers built at run time have no such constant.
                let old = T::RULES.map_or_else(|| self.driver.find_in_format_1(&self.input), |_| None);
                match old.map_or_else(|| self.driver.find_slowly(&self.input, found), Ok) {
                    Ok(slowly) => (found, tables) = (slowly, self.input.tables),
                    Err(halt) => return self.halt(halt),
                }
            }
            if let Some(outcome) = self.follow(found, tables.rule(found.code), &mut before_action) {
                return outcome;
            }
            found = self.driver.find_quickly(&self.input);
        }
    }

    #[inline(never)]
    fn halt(&mut self, halt: Halt) -> Option<Item<'s, T>> {
        match halt {
            Halt::NoMatch => return self.fail(ErrorKind::NoMatch),
            Halt::UnexpectedEnd => return self.fail(ErrorKind::UnexpectedEnd),
            Halt::Starved if self.nesting > 0 => {
                self.watch.look_until(&self.input, self.input.bytes.len() + 1)
            }
            Halt::Starved | Halt::Done => {}
        }
        // Text may be kept.
        self.driver.matcher.shut();
        None
    }

    #[cold]
    fn fail(&mut self, kind: ErrorKind) -> Option<Item<'s, T>> {
        Some(Err(self.error(kind).into()))
    }

    /// Does what the rule of a match says. Returns what `next` should, or `None` if it must go on.
    #[inline(always)]
    pub(crate) fn follow(
        &mut self,
        found: Match,
        rule: RuleRecord,
        before_action: &mut impl FnMut(&mut Self, Match),
    ) -> Option<Option<Item<'s, T>>> {
        if let Effect::Act(_) = rule.effect {
            before_action(self, found);
        }
        self.driver.consume(found);
        // A constant leaves the code for commands or actions out of a program that has none.
        if T::RULES.is_none_or(|it| it.may_switch || it.may_push_or_pop)
            && rule.command != Command::Stay
            && let Err(kind) = self.driver.apply(&self.input, rule.command)
        {
            return Some(self.fail(kind));
        }
        match rule.effect {
            Effect::Emit(kind) => {
                Some(Some(Ok(plain(Code(kind), self.source, self.driver.position().span()))))
            }
            Effect::Act(action) if T::RULES.is_none_or(|it| it.may_act) => self.run_action(action, found),
            Effect::More => {
                self.driver.keep();
                None
            }
            Effect::Skip | Effect::Act(_) => None,
        }
    }

    #[inline(always)]
    fn run_action(&mut self, action: u16, found: Match) -> Option<Option<Item<'s, T>>> {
        if self.peeks > MAX_PEEKS {
            return Some(self.fail(ErrorKind::PeeksTooDeep));
        }
        let acted = self.act_apart(action);
        match acted {
            Acted::Item(item) if self.is_ordinary(found) => Some(Some(item)),
            acted => self.finish_action(acted, found),
        }
    }

    #[inline(always)]
    fn act(&mut self, action: u16) -> Acted<T, T::Error> {
        self.nesting += 1;
        let acted = T::act(action, self);
        self.nesting -= 1;
        acted
    }

    /// The one copy of the actions for all slow ways.
    #[inline(never)]
    fn act_apart(&mut self, action: u16) -> Acted<T, T::Error> {
        self.act(action)
    }

    /// Whether an action has left nothing to deal with.
    #[inline(always)]
    fn is_ordinary(&self, found: Match) -> bool {
        self.driver.position().offset() > found.start && self.waiting.is_empty() && self.watch.is_quiet()
    }

    #[inline(never)]
    fn finish_action(&mut self, acted: Acted<T, T::Error>, found: Match) -> Option<Option<Item<'s, T>>> {
        let mut item = match acted {
            Acted::Item(item) => Some(item),
            Acted::Rejected => Some(Err(self.error(ErrorKind::Rejected).into())),
            Acted::Skip => None,
            Acted::More => {
                self.drop_peek();
                self.driver.keep();
                None
            }
        };
        self.watch.settle(&self.input, self.nesting == 0);
        if self.watch.take_lost_text() {
            item = Some(Err(self.error(ErrorKind::BadOffset).into()));
        } else if self.watch.is_starved() {
            return Some(None);
        }
        // The match of an `end` rule is empty to begin with.
        let is_no_further = self.driver.position().offset() < found.end.min(found.start + 1);
        if is_no_further && self.driver.is_stalled(&self.input, found) {
            self.drop_peek();
            item = Some(Err(self.error(ErrorKind::Stalled).into()));
        }
        #[cfg(feature = "alloc")]
        if !self.waiting.queue.is_empty() {
            self.driver.matcher.shut();
            let (span, match_start) = (self.driver.position().span(), self.driver.position().match_start);
            self.waiting.queue.extend(item.map(|item| waiting::Queued { item, span, match_start }));
            return None;
        }
        item.map(Some)
    }
}

/// The token for a match without an action.
#[inline(always)]
pub(crate) fn plain<'s, T: Lex<'s>>(kind: Code, source: &'s T::Source, span: Span) -> T {
    let token = |kind| T::plain(kind, move || &source[span.start..span.end]);
    // Right tables never need the second try. It leaves a batch's loop without a branch.
    match token(kind.0).or_else(|| token(0)) {
        Some(token) => token,
        None => panic!("the tables give a variant that only an action can make"),
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let found = match self.next_quickly() {
                Ok(token) => return Some(Ok(token)),
                Err(found) => found,
            };
            let rule =
                self.rules().get(found.code).filter(|_| self.rules().may_act && self.peeks <= MAX_PEEKS);
            let Some(action) = rule.filter(|rule| !rule.has_command()).and_then(|rule| rule.action()) else {
                return self.call(|lexer| lexer.advance(found.code, found.start, found.end));
            };
            self.driver.take(found);
            let acted = match self.act(action) {
                Acted::Item(Ok(token)) if self.is_ordinary(found) => return Some(Ok(token)),
                Acted::Skip if self.is_ordinary(found) => continue,
                // Made anew, so that the arms above need it nowhere in memory.
                Acted::Item(Ok(token)) => Acted::Item(Ok(token)),
                Acted::Item(Err(error)) => Acted::Item(Err(error)),
                Acted::Rejected => Acted::Rejected,
                Acted::Skip => Acted::Skip,
                Acted::More => Acted::More,
            };
            return self.call(|lexer| lexer.advance_after(acted, found.start, found.end));
        }
    }
}

/// The result of a call that is not inlined, and the tape's cursor after it.
///
/// With the cursor beside it, the caller has to copy the item out. So it can keep the items of its quick
/// ways in registers, instead of merging them into this memory.
pub(crate) struct Returned<T> {
    item: T,
    cursor: Cursor,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    #[inline(always)]
    pub(crate) fn returning<I>(&mut self, item: I) -> Returned<I> {
        Returned { item, cursor: self.driver.matcher.lanes().cursor() }
    }

    #[inline(always)]
    fn call<I>(&mut self, slow_way: impl FnOnce(&mut Self) -> Returned<I>) -> I {
        let (base, returned) = (self.input.base, slow_way(self));
        self.input.base = base;
        self.receive(returned)
    }

    #[inline(always)]
    pub(crate) fn receive<I>(&mut self, Returned { item, cursor }: Returned<I>) -> I {
        self.driver.matcher.lanes().restate(cursor);
        item
    }
}

impl<'s, T> Clone for Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    #[inline(always)]
    fn clone(&self) -> Self {
        // Built in place from a few words, where a general copy would be moved several times.
        match self.driver.position().brief() {
            Some(brief)
                if self.waiting.is_empty()
                    && self.nesting == 0
                    && self.driver.matcher.is_plain(&self.input) =>
            {
                let matcher = self.driver.matcher.restarted(&self.input, brief.span.end);
                Self::from_parts(
                    self.input,
                    self.source,
                    Driver::new(brief.into(), matcher),
                    self.state.clone(),
                )
            }
            _ => self.clone_in_full(),
        }
    }
}

impl<'s, T> Lexer<'s, T>
where
    T: Lex<'s, State: Clone, Error: Clone> + Clone,
{
    #[inline(never)]
    fn clone_in_full(&self) -> Self {
        let position = self.driver.position();
        let driver =
            Driver::new(position.clone(), self.driver.matcher.duplicate(&self.input, position.offset()));
        let mut copy = Self::from_parts(self.input, self.source, driver, self.state.clone());
        if !self.waiting.is_empty() || !position.is_at_token_end() {
            copy.waiting = self.waiting.clone();
            copy.driver.matcher.shut();
        }
        if self.nesting > 0 {
            (copy.watch, copy.nesting) = (self.watch.for_clone(&self.input), self.nesting);
        }
        copy
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}
