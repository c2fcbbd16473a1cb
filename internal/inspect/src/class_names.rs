//! Finds short names for sets of characters, in the syntax of a regex: `\w`, `[^"]`, `[\p{XID_Start}_--i]`.
//!
//! The search is greedy, so a name is not always the shortest, but it always stands for exactly the set.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use lexgen_compiler::Grammar;

use crate::named::{CharSet, sorted};

/// The classes that a name may use, besides those that the grammar mentions. Earlier ones win a tie.
const COMMON: &str = r"\w \d \s \p{L} \p{Lu} \p{Ll} \p{N} \p{XID_Start} \p{XID_Continue}";

/// A set with no more ranges than this is written as it is.
const FEW_RANGES: usize = 6;

/// A label is cut short at about this many characters.
const LONGEST_LABEL: usize = 56;

/// Names sets, and remembers what it has found.
#[derive(Default)]
pub struct ClassNames {
    mentioned: Vec<String>,
    known: OnceCell<Vec<Known>>,
    found: RefCell<HashMap<CharSet, Vec<String>>>,
}

struct Known {
    name: String,
    set: CharSet,
    /// How hard the name is to read, where one range costs 1.
    cost: usize,
}

/// A union of named classes and ranges.
struct Sum<'k> {
    classes: Vec<&'k Known>,
    ranges: CharSet,
}

/// `[plus--minus]`, or `[^plus--minus]`.
struct Formula<'k> {
    is_negated: bool,
    plus: Sum<'k>,
    minus: Sum<'k>,
}

impl ClassNames {
    /// Makes names that may also use every `\p{...}` in these texts.
    pub fn mentioned_in<'t>(texts: impl IntoIterator<Item = &'t str>) -> Self {
        let property = |rest: &'t str| match rest.strip_prefix(['p', 'P'])? {
            braced if braced.starts_with('{') => braced.get(..=braced.find('}')?),
            letter => letter.get(..1),
        };
        let properties = texts.into_iter().flat_map(|text| text.split('\\').skip(1).filter_map(property));
        let names = properties.map(|it| format!(r"\p{}", it.replace(char::is_whitespace, "")));
        Self { mentioned: sorted(names.collect()), ..Self::default() }
    }

    pub(super) fn for_grammar(grammar: &Grammar) -> Self {
        let mut files: Vec<_> = grammar.rules.iter().filter_map(|rule| rule.place.excerpt.as_ref()).collect();
        files.dedup_by(|a, b| std::sync::Arc::ptr_eq(&a.file, &b.file));
        Self::mentioned_in(files.iter().map(|it| it.file.text.as_str()))
    }

    /// The set as a class in brackets, with no white space in it.
    pub fn exact(&self, set: &CharSet) -> String {
        format!("[{}]", self.pieces(set).concat())
    }

    /// A label for the set in a table or a graph. A very long class is cut short.
    pub(super) fn label(&self, set: &CharSet) -> String {
        if let Some(only) = set.only() {
            return lone(only);
        }
        if set.complement().len() == 0 {
            return "any character".to_owned();
        }
        if *set == ascii() {
            return "any ASCII".to_owned();
        }
        let mut inside = String::new();
        for piece in self.pieces(set) {
            if inside.chars().count() > LONGEST_LABEL {
                return format!("[{inside}…] ({} characters)", set.len());
            }
            inside += &piece.replace(r"\x20", "␣");
        }
        let mut known = self.known.get().into_iter().flatten().filter(|_| set.ranges().len() > FEW_RANGES);
        known.find(|it| it.set == *set).map_or(format!("[{inside}]"), |it| it.name.clone())
    }

    /// What stands between the brackets.
    fn pieces(&self, set: &CharSet) -> Vec<String> {
        self.found.borrow_mut().entry(set.clone()).or_insert_with(|| self.shortest(set).pieces()).clone()
    }

    /// Finds a short formula for the set or its complement. It first tries classes that lie within the set, and
    /// then larger classes with the excess subtracted.
    fn shortest(&self, set: &CharSet) -> Formula<'_> {
        let sides = [set.clone(), set.complement()];
        let is_simple = sides.iter().any(|side| (1..=FEW_RANGES).contains(&side.ranges().len()));
        let known = if is_simple { &[][..] } else { self.known.get_or_init(|| self.look_up()) };
        let formula = |side: usize, slack: &CharSet| {
            let (wanted, unwanted) = (&sides[side], &sides[1 - side]);
            let plus = Sum::covering(wanted, &wanted.union(slack), known);
            let excess = CharSet::union_of(plus.classes.iter().map(|it| &it.set)).difference(wanted);
            Formula { is_negated: side == 1, plus, minus: Sum::covering(&excess, unwanted, known) }
        };
        // In a tie, a set that reaches to the end of Unicode is named by what it lacks.
        let mut best =
            formula(usize::from(set.contains(char::MAX) && sides[1].len() > 0), &CharSet::default());
        for slack in [&CharSet::default(), &ascii()].into_iter().chain(known.iter().map(|it| &it.set)) {
            for side in [0, 1].into_iter().filter(|&side| sides[side].len() > 0) {
                best = std::cmp::min_by_key(best, formula(side, slack), Formula::cost);
            }
            if best.cost() <= 2 || best.is_plain() {
                break;
            }
        }
        best
    }

    fn look_up(&self) -> Vec<Known> {
        let names = self.mentioned.iter().map(String::as_str).chain(COMMON.split(' '));
        let class = |name: &str| {
            let set = CharSet::from_hir(&regex_syntax::parse(name).ok()?)?;
            Some(Known { name: name.to_owned(), set, cost: 1 })
        };
        let opposite = |it: &Known| {
            let name = it.name[..2].to_uppercase() + &it.name[2..];
            Known { name, set: it.set.complement(), cost: 2 }
        };
        let mut known: Vec<_> = names.filter_map(class).collect();
        known.extend(known.iter().map(opposite).collect::<Vec<_>>());
        known
    }
}

impl<'k> Sum<'k> {
    /// Greedily finds a short union that has all of `wanted` and nothing outside `allowed`.
    fn covering(wanted: &CharSet, allowed: &CharSet, known: &'k [Known]) -> Self {
        let fitting: Vec<_> = known.iter().filter(|it| it.set.is_subset(allowed)).collect();
        let mut sum = Self { classes: Vec::new(), ranges: wanted.clone() };
        loop {
            let with = |&class: &&'k Known| Self {
                classes: [&sum.classes[..], &[class]].concat(),
                ranges: sum.ranges.difference(&class.set),
            };
            match fitting.iter().map(with).min_by_key(Self::cost) {
                Some(better) if better.cost() < sum.cost() => sum = better,
                _ => return sum,
            }
        }
    }

    fn cost(&self) -> usize {
        self.classes.iter().map(|it| it.cost).sum::<usize>() + self.ranges.ranges().len()
    }

    fn pieces(&self) -> impl Iterator<Item = String> {
        let inside = |unit: char| match unit {
            '\\' | '[' | ']' | '^' | '-' => format!("\\{unit}"),
            ' ' => r"\x20".to_owned(),
            _ => character(unit),
        };
        let range = move |(first, last): (char, char)| match (first..=last).take(3).count() {
            3 => format!("{}-{}", inside(first), inside(last)),
            _ => (first..=last).map(inside).collect(),
        };
        self.classes.iter().map(|it| it.name.clone()).chain(self.ranges.ranges().map(range))
    }
}

impl Formula<'_> {
    fn cost(&self) -> usize {
        self.plus.cost() + self.minus.cost()
    }

    /// Whether its ranges are all ASCII and it uses no negated class. A longer search would then hardly improve
    /// it.
    fn is_plain(&self) -> bool {
        let is_plain =
            |sum: &Sum<'_>| sum.ranges.is_subset(&ascii()) && sum.classes.iter().all(|it| it.cost == 1);
        is_plain(&self.plus) && is_plain(&self.minus)
    }

    fn pieces(&self) -> Vec<String> {
        let sign = |text: &str, is_needed: bool| is_needed.then(|| text.to_owned());
        let plus = sign("^", self.is_negated).into_iter().chain(self.plus.pieces());
        plus.chain(sign("--", self.minus.cost() > 0)).chain(self.minus.pieces()).collect()
    }
}

/// The label of an edge that reads one character.
pub(super) fn lone(unit: char) -> String {
    // A lone dot or comma is easily missed, and the others would be taken for an empty move or a space.
    let is_quoted = unit.is_ascii_punctuation() || matches!(unit, 'ε' | 'ϵ' | 'λ' | '␣');
    if is_quoted { format!("'{unit}'") } else { character(unit) }
}

/// The character itself if it can be seen, or else an escape.
pub(super) fn character(unit: char) -> String {
    match unit {
        ' ' => "␣".to_owned(),
        '!'..='~' => unit.to_string(),
        '\t' | '\n' | '\r' => unit.escape_default().to_string(),
        _ if unit.is_ascii() => format!("\\x{:02X}", unit as u8),
        _ if is_visible(unit) => unit.to_string(),
        _ => format!("\\u{{{:X}}}", u32::from(unit)),
    }
}

pub(super) fn is_visible(unit: char) -> bool {
    unit.is_ascii_graphic() || (!unit.is_whitespace() && unit.escape_debug().len() == 1)
}

fn ascii() -> CharSet {
    CharSet::from_ranges([('\0', '\x7F')])
}
