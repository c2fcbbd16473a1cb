//! Builds what the runtime needs to find the named groups of a rule in its match.
//!
//! An end of a group that is at a fixed distance from an end of the match is found by counting. The others are
//! found by a tagged DFA, which runs over the matched text and records positions in registers.

mod determinize;
mod stored;
mod threads;

use std::sync::Arc;

use lexgen_format::Edge;
pub use stored::TaggerData;
use threads::TaggedNfa;

use crate::Error;
use crate::automata::Tag;
use crate::automata::alphabet::Alphabet;
use crate::automata::tagging::GroupTag;
use crate::automata::thompson::{Thompson, TooLarge};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RankedRule};
use crate::limits::Limit;
use crate::pattern::{Margins, Presence};

/// How to find the groups of one rule in its match.
#[derive(Default)]
pub struct Extractor {
    /// The start and the end of each of [`RankedRule::groups`].
    pub edges: Vec<[Edge; 2]>,
    /// The tagged DFA, or `None` if all ends are found by counting.
    pub tagger: Option<TaggerData>,
}

/// Why the tagged DFA of a rule could not be built.
enum Excess {
    Limit(Limit),
    /// It needs more registers or instructions than the stored format can address.
    Format,
}

impl Extractor {
    /// One for each rule, in the order of their tags.
    pub fn of_rules(grammar: &Grammar) -> Result<Vec<Self>, Error> {
        let of_rule = |rule| Self::new(grammar, rule).map_err(|excess| excess.explain(grammar, rule).into());
        grammar.rules.iter().map(of_rule).collect()
    }

    fn new(grammar: &Grammar, rule: &RankedRule) -> Result<Self, Excess> {
        let (choices, mut count) = (rule.choices(), 0);
        let mut next_tag = || {
            count += 1;
            Edge::Tag(count - 1)
        };
        let mut edges = Vec::<[Edge; 2]>::new();
        for (number, group) in rule.groups.iter().enumerate() {
            let twin = rule.groups[..number].iter().position(|earlier| earlier.name == group.name);
            edges.push(match (twin, grammar.patterns.presence(&choices, &group.name)) {
                (Some(twin), _) => edges[twin],
                (_, Presence::Never) => [Edge::Absent; 2],
                (_, Presence::Always(ends)) if !rule.matches_end => {
                    ends.map(|margins| fixed_edge(margins).unwrap_or_else(&mut next_tag))
                }
                _ => [next_tag(), next_tag()],
            });
        }
        let tagger = (count > 0).then(|| tagger(grammar, rule, &edges, count as usize)).transpose()?;
        Ok(Self { edges, tagger })
    }
}

fn fixed_edge(Margins { before, after }: Margins) -> Option<Edge> {
    let in_bytes = before.bytes.map(Edge::AfterBytes).or(after.bytes.map(Edge::BeforeBytes));
    in_bytes.or(before.chars.map(Edge::AfterChars)).or(after.chars.map(Edge::BeforeChars))
}

fn tagger(
    grammar: &Grammar,
    rule: &RankedRule,
    edges: &[[Edge; 2]],
    tags: usize,
) -> Result<TaggerData, Excess> {
    let (patterns, choices) = (&grammar.patterns, rule.choices());
    let mut builder = Thompson::new(patterns, grammar.limits.max_nfa_states);
    let tag = |edge| if let Edge::Tag(number) = edge { Some(GroupTag(number)) } else { None };
    builder.tagging.groups =
        rule.groups.iter().zip(edges).map(|(group, ends)| (group.name.clone(), ends.map(tag))).collect();
    if patterns.parts_of(&choices).all(|part| part.properties().is_utf8()) {
        let alphabet = Alphabet::new(&patterns.excerpt(&choices));
        builder.nfa.alphabet = alphabet.fits().then(|| Arc::new(alphabet));
    }
    let start = builder.nfa.add_state();
    for &choice in &choices {
        let fragment = builder.fragment(choice, true).map_err(|TooLarge| Excess::Limit(Limit::NfaStates))?;
        builder.nfa.add_epsilon(start, fragment.start);
        builder.nfa.set_accept(fragment.end, Tag(0));
    }
    let nfa = TaggedNfa::new(builder.nfa, &builder.tagging);
    TaggerData::new(&determinize::determinize(&nfa, start, tags, &grammar.limits)?, &nfa.nfa)
}

impl Excess {
    fn explain(&self, grammar: &Grammar, rule: &RankedRule) -> Diagnostic {
        let mut help =
            "ask for fewer groups, or make each group end at a character that it cannot contain".to_owned();
        let excess = match *self {
            Self::Limit(limit) => {
                help += &format!(", or raise the limit with `#[lexer({} = N)]`", limit.option());
                limit.excess(&grammar.limits)
            }
            Self::Format => "needs to track too many possible positions at once".to_owned(),
        };
        Diagnostic::error(&rule.place, format!("finding the groups of `{}` {excess}", rule.name))
            .with_help(help)
    }
}
