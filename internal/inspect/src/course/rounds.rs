//! Minimizes a DFA in rounds, as it is done on paper. This is Moore's algorithm.
//!
//! After round `k`, two states share a group if no word of up to `k` symbols tells them apart. The generator
//! uses Hopcroft's algorithm, which is faster and ends with the same groups.

use std::collections::HashMap;
use std::hash::Hash;

use lexgen_compiler::Error;

use crate::named::Automaton;

/// How many table cells may be looked at in all, and so how long the account can get.
const MOST_WORK: usize = 10_000_000;

/// The groups of states after one round of minimization.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round {
    /// The groups, in the order of their first states.
    pub groups: Vec<Vec<usize>>,
    /// Each pair of groups that were one before this round. The last round has none.
    pub splits: Vec<Split>,
}

/// Why two groups of states are apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// Two indices into [`Round::groups`].
    pub groups: [usize; 2],
    /// A shortest word that tells each state of one group from each state of the other.
    pub word: String,
    /// The state that the word leads to from the first state of each group.
    pub ends: [usize; 2],
}

/// A DFA that has a move for every state and symbol.
pub(crate) struct Table {
    /// For each state, the target of each symbol.
    pub next: Vec<Vec<usize>>,
    /// How each symbol is written in a word.
    pub letters: Vec<String>,
}

/// The rounds for a DFA, from round 0 to the first that changes nothing. A missing move leads to the dead
/// state, whose index is the number of states.
///
/// # Errors
/// If the DFA is too large to be shown in this way.
pub fn minimization_rounds(dfa: &Automaton) -> Result<Vec<Round>, Error> {
    spend(&mut 0, dfa.states.len() * dfa.alphabet.len())?;
    let mut next = vec![vec![dfa.states.len(); dfa.alphabet.len()]; dfa.states.len()];
    for (from, edge) in dfa.edges() {
        next[from.index()][edge.on.expect("a DFA has no empty moves").index()] = edge.to.index();
    }
    let letters = dfa.alphabet.iter().map(|set| set.sample().to_string()).collect();
    Table { next, letters }.rounds(dfa.states.iter().map(|state| state.accepts), false)
}

impl Table {
    /// `verdicts` says what each state accepts, and `rejection` what the dead state does.
    pub fn rounds<V: Eq + Hash>(
        mut self,
        verdicts: impl Iterator<Item = V>,
        rejection: V,
    ) -> Result<Vec<Round>, Error> {
        let dead = self.next.len();
        if self.next.iter().flatten().any(|&to| to == dead) {
            self.next.push(vec![dead; self.letters.len()]);
        }
        let mut history = vec![numbered(verdicts.chain([rejection]).take(self.next.len()))];
        let (mut rounds, mut work) = (Vec::new(), 0);
        loop {
            spend(&mut work, self.next.len() * self.letters.len())?;
            let round = self.round(&history, &mut work)?;
            let is_last = round.splits.is_empty();
            rounds.push(round);
            if is_last {
                return Ok(rounds);
            }
            let group = &history[history.len() - 1];
            let signature = |(state, row): (usize, &Vec<usize>)| {
                (group[state], row.iter().map(|&to| group[to]).collect::<Vec<_>>())
            };
            history.push(numbered(self.next.iter().enumerate().map(signature)));
        }
    }

    /// The latest round. `history` has the group of each state after each round.
    fn round(&self, history: &[Vec<usize>], work: &mut usize) -> Result<Round, Error> {
        let (latest, earlier) = history.split_last().expect("there is a round 0");
        let mut groups = vec![Vec::new(); latest.iter().max().map_or(0, |last| last + 1)];
        latest.iter().enumerate().for_each(|(state, &group)| groups[group].push(state));
        let (mut siblings, mut splits) = (HashMap::<usize, Vec<usize>>::new(), Vec::new());
        for (second, group) in groups.iter().enumerate() {
            let siblings = siblings.entry(earlier.last().map_or(0, |before| before[group[0]])).or_default();
            spend(work, siblings.len() * history.len() * self.letters.len().max(1))?;
            for &first in siblings.iter() {
                let (word, ends) = self.splitting_word([groups[first][0], group[0]], earlier);
                splits.push(Split { groups: [first, second], word, ends });
            }
            siblings.push(second);
        }
        splits.sort_by_key(|split| split.groups);
        Ok(Round { groups, splits })
    }

    /// Two states part in a round because some symbol leads them to states that parted in the round before.
    fn splitting_word(&self, mut pair: [usize; 2], earlier: &[Vec<usize>]) -> (String, [usize; 2]) {
        let mut word = String::new();
        for group in earlier.iter().rev() {
            let targets = |symbol: usize| pair.map(|state| self.next[state][symbol]);
            let differs = |&symbol: &usize| group[targets(symbol)[0]] != group[targets(symbol)[1]];
            let symbol = (0..self.letters.len()).find(differs).expect("the signatures differ");
            word += &self.letters[symbol];
            pair = targets(symbol);
        }
        (word, pair)
    }
}

/// Gives equal keys equal numbers, in the order of their first appearance.
fn numbered<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}

fn spend(work: &mut usize, more: usize) -> Result<(), Error> {
    *work += more;
    let refusal = || Error::plain("this DFA is too large to show its minimization in rounds".to_owned());
    if *work > MOST_WORK { Err(refusal()) } else { Ok(()) }
}
