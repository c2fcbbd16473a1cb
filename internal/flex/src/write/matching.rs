//! Finds the patterns with which a rule matches as in flex, and says where that cannot be done.

use crate::action::{Action, Command, Less};
use crate::note::NoteKind::{self, Difference, Remark};
use crate::pattern::Pattern;
use crate::rewrite::{End, TooLarge, divide, without_empty};
use crate::scanner::{Conditions, Expression, Rule, Scanner};
use crate::source::{Mistake, Parsed};

/// What a rule of the scanner becomes.
#[derive(Default)]
pub struct Matching {
    /// Each is a rule of the grammar.
    pub forms: Vec<Form>,
    pub notes: Vec<(NoteKind, &'static str)>,
}

pub struct Form {
    /// `None` for `end`.
    pub expression: Option<Expression>,
    /// What an action has to give back.
    pub less: Option<Less>,
}

/// What the other rules mean for each rule.
pub struct Matcher<'s> {
    scanner: &'s Scanner,
    /// The conditions in which a match may follow a `yymore()`.
    may_have_kept: Conditions,
    has_anchors: bool,
}

impl<'s> Matcher<'s> {
    /// `actions` has the action that runs for each rule.
    pub fn new(scanner: &'s Scanner, actions: &[Action<'_>]) -> Self {
        let mut may_have_kept = Conditions::new();
        for (rule, action) in scanner.rules.iter().zip(actions) {
            match action.commands.last() {
                _ if !action.has_more && !action.mentions(&["yymore"]) => {}
                Some(Command::Begin(next) | Command::Push(next)) => may_have_kept.extend([next]),
                None if !action.has_other_commands() => may_have_kept.extend(&rule.conditions),
                _ => may_have_kept.extend(scanner.all_conditions()),
            }
        }
        let has_anchors = scanner.rules.iter().flat_map(|it| &it.expression).any(|it| it.is_anchored);
        Self { scanner, may_have_kept, has_anchors }
    }

    /// `follows_bar` says whether the rule before it has the action `|`.
    pub fn matching(&self, rule: &Rule, action: &Action<'_>, follows_bar: bool) -> Parsed<Matching> {
        let mut matching = Matching::default();
        matching.notes.extend(rule.surprises.iter().map(|&it| (Remark, it)));
        if action.mentions(&["REJECT"]) {
            let message = "`REJECT` has no equivalent, so no other rule is tried after this one; write its condition \
                into the pattern, or give text back with `lex.give_back`";
            matching.notes.push((Difference, message));
        }
        let Some(expression) = &rule.expression else {
            matching
                .forms
                .extend((!rule.conditions.is_empty()).then_some(Form { expression: None, less: None }));
            return Ok(matching);
        };
        if self.is_dangerous(expression, follows_bar) {
            let message = "flex can end this token too late, because its trailing context may look like more of the \
                token; here the token ends where the context really starts";
            matching.notes.push((Difference, message));
        }
        if follows_bar
            && self.has_anchors
            && expression.tail.as_ref().and_then(Pattern::literal) == Some(vec![b'\n'])
        {
            let message =
                "after a `|`, a `$` makes flex lose track of where lines start; here `^` still matches there";
            matching.notes.push((Difference, message));
        }
        let form = match action.less {
            Some(less) => self.shortened(rule, expression, less, &mut matching),
            None => Form { expression: Some(expression.clone()), less: None },
        };
        matching.add_without_empty(form).map_err(|TooLarge| {
            Mistake::new(
                rule.place.clone(),
                "this pattern can match the empty string, and is too large to rewrite",
            )
            .with_help("make it read at least one character")
        })?;
        Ok(matching)
    }

    /// Where both parts vary in length, flex takes the longest head, and does not check that the tail follows it.
    fn is_dangerous(&self, Expression { head, tail, .. }: &Expression, follows_bar: bool) -> bool {
        tail.as_ref().is_some_and(|tail| {
            let is_variable = tail.has_operator || follows_bar || self.scanner.options.lex_compat;
            is_variable && head.len.fixed().is_none() && head.bytes.overlaps(tail.first)
        })
    }

    /// Turns `yyless` into trailing context if it can, since that needs no action.
    fn shortened(&self, rule: &Rule, whole: &Expression, less: Less, matching: &mut Matching) -> Form {
        let counts_kept = less.end == End::Front && !rule.conditions.is_disjoint(&self.may_have_kept);
        if counts_kept {
            let message = "`yyless` can also give back text that `yymore` has kept; here that is an error";
            matching.notes.push((Difference, message));
        }
        let can_leave_nothing =
            if less.end == End::Front { less.len == 0 } else { less.len >= whole.head.len.min };
        if self.has_anchors && (can_leave_nothing || whole.head.bytes.contains(b'\n')) {
            let message = "after `yyless`, flex decides `^` by the last byte that was given back; here `^` matches \
                where a line starts";
            matching.notes.push((Difference, message));
        }
        let halves = divide(&whole.head, less.end, less.len).filter(|_| !counts_kept && !can_leave_nothing);
        let Some([near, far]) = halves else {
            return Form { expression: Some(whole.clone()), less: Some(less) };
        };
        let (head, rest) = if less.end == End::Front { (near, far) } else { (far, near) };
        let tail = Pattern::sequence([rest].into_iter().chain(whole.tail.clone()));
        Form { expression: Some(Expression { head, tail: Some(tail), ..*whole }), less: None }
    }
}

impl Matching {
    fn add_without_empty(&mut self, Form { expression, less }: Form) -> Result<(), TooLarge> {
        let Some(Expression { is_anchored, head, tail }) = expression else { return Ok(()) };
        let tail = tail.filter(|it| !it.is_empty());
        let mut add = |head: Option<Pattern>, tail, less| {
            let expression = head.map(|head| Expression { is_anchored, head, tail });
            self.forms.extend(expression.map(|it| Form { expression: Some(it), less }));
        };
        add(without_empty(&head)?, tail.clone(), less);
        match tail {
            _ if !head.is_nullable() => {}
            Some(tail) => {
                add(without_empty(&tail)?, None, Some(Less { end: End::Front, len: 0 }));
                let message = "the token before the trailing context can be empty; only an action can give such a \
                    token, and where flex would loop for ever, there is an error instead";
                self.notes.push((Difference, message));
            }
            None => {
                let message = "this pattern can match the empty string, and is rewritten so that it cannot; in flex, \
                    an empty match loses to the default rule";
                self.notes.push((Remark, message));
            }
        }
        Ok(())
    }
}
