//! The automata as a library: textbook examples, and properties of random regexes.

use fastrand::Rng;
use lexgen_core::Limits;
use lexgen_core::automata::{Dfa, LazyDfa, Nfa, NfaState, Tag};
use lexgen_tests::random::{self, Features};
use lexgen_tests::seeds;

const EPSILON: u8 = b'e';

fn by_hand(
    count: usize,
    starts: &[usize],
    accept: usize,
    edges: &[(usize, u8, usize)],
) -> (Nfa, Vec<NfaState>) {
    let mut nfa = Nfa::new();
    let states: Vec<_> = (0..count).map(|_| nfa.add_state()).collect();
    starts.iter().for_each(|&start| nfa.add_start(states[start]));
    nfa.set_accept(states[accept], Tag(0));
    for &(from, byte, to) in edges {
        match byte {
            EPSILON => nfa.add_epsilon(states[from], states[to]),
            _ => nfa.add_edge(states[from], byte..=byte, states[to]),
        }
    }
    (nfa, states)
}

fn numbers(states: &[NfaState]) -> Vec<usize> {
    states.iter().map(|state| state.index()).collect()
}

/// A line for each state: its letter, `*` if it accepts, its NFA states, and where each symbol leads.
fn table(dfa: &Dfa, alphabet: &[u8]) -> Vec<String> {
    let letter = |index: usize| char::from(b'A' + index as u8);
    let line = |state| {
        let set = dfa.nfa_states(state).map(|set| format!(" {:?}", numbers(&set))).unwrap_or_default();
        let row: String =
            alphabet.iter().map(|&it| dfa.next(state, it).map_or('-', |to| letter(to.index()))).collect();
        format!("{}{}{set} {row}", letter(state.index()), if dfa.accept(state).is_some() { "*" } else { "" })
    };
    dfa.states().map(line).collect()
}

fn minimal(regex: &str) -> Dfa {
    Nfa::from_regex(regex).unwrap().determinize().unwrap().minimize()
}

/// Aho, Sethi and Ullman, Compilers, example 3.15.
#[test]
fn the_dragon_book_example() {
    let epsilons = [(0, 1), (0, 7), (1, 2), (1, 4), (3, 6), (5, 6), (6, 1), (6, 7)]
        .map(|(from, to)| (from, EPSILON, to));
    let symbols = [(2, b'a', 3), (4, b'b', 5), (7, b'a', 8), (8, b'b', 9), (9, b'b', 10)];
    let (nfa, states) = by_hand(11, &[0], 10, &[&epsilons[..], &symbols].concat());
    let start = nfa.epsilon_closure(&[states[0]]);
    assert_eq!(numbers(&start), [0, 1, 2, 4, 7]);
    assert_eq!(numbers(&nfa.move_on(&start, b'a')), [3, 8]);

    let dfa = nfa.determinize().unwrap();
    let expected = [
        "A [0, 1, 2, 4, 7] BC",
        "B [1, 2, 3, 4, 6, 7, 8] BD",
        "C [1, 2, 4, 5, 6, 7] BC",
        "D [1, 2, 4, 5, 6, 7, 9] BE",
        "E* [1, 2, 4, 5, 6, 7, 10] BC",
    ];
    assert_eq!(table(&dfa, b"ab"), expected);
    assert_eq!(table(&dfa.minimize(), b"ab"), ["A BA", "B BC", "C BD", "D* BA"]);
    assert!(dfa.is_equivalent(&minimal("(a|b)*abb")));
}

#[test]
fn words_that_end_in_01() {
    let (nfa, _) = by_hand(3, &[0], 2, &[(0, b'0', 0), (0, b'0', 1), (0, b'1', 0), (1, b'1', 2)]);
    assert_eq!(table(&nfa.determinize().unwrap(), b"01"), ["A [0] BA", "B [0, 1] BC", "C* [0, 2] BA"]);
}

#[test]
fn the_empty_set_is_no_state() {
    let (nfa, _) = by_hand(3, &[0], 2, &[(0, EPSILON, 1), (1, b'a', 2), (2, b'b', 2)]);
    assert_eq!(table(&nfa.determinize().unwrap(), b"ab"), ["A [0, 1] B-", "B* [2] -B"]);
}

#[test]
fn several_start_states() {
    let (nfa, _) = by_hand(4, &[0, 1], 3, &[(0, b'a', 3), (1, EPSILON, 2), (2, b'b', 3)]);
    assert_eq!(table(&nfa.determinize().unwrap(), b"ab"), ["A [0, 1, 2] BB", "B* [3] --"]);
}

#[test]
fn known_minimal_sizes() {
    assert_eq!(minimal("(0|1)(0|1)").states().len(), 3);
    for n in 1..=10 {
        let regex = format!("(a|b)*a(a|b){{{}}}", n - 1);
        assert!(Nfa::from_regex(&regex).unwrap().states().len() <= n + 4);
        assert_eq!(minimal(&regex).states().len(), 1 << n);
    }
    assert_eq!(minimal("[a&&b]").start(), None);
}

#[test]
fn an_nfa_has_at_most_two_states_for_each_symbol_and_operator() {
    fn textbook_regex(rng: &mut Rng, size: usize) -> String {
        match size {
            1 => rng.char('a'..='c').to_string(),
            _ if size == 2 || rng.u8(..3) == 0 => format!("({})*", textbook_regex(rng, size - 1)),
            _ => {
                let left = rng.usize(1..size - 1);
                let operator = if rng.bool() { "|" } else { "" };
                format!("({}{operator}{})", textbook_regex(rng, left), textbook_regex(rng, size - 1 - left))
            }
        }
    }
    for seed in seeds(300) {
        let size = 1 + seed as usize % 30;
        let regex = textbook_regex(&mut Rng::with_seed(seed), size);
        assert!(Nfa::from_regex(&regex).unwrap().states().len() <= 2 * size, "{regex}");
    }
}

#[test]
fn all_four_automata_accept_what_the_regex_crate_accepts() {
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let regex = random::regex(&mut rng, Features { bytes: true, lazy: true, ..Features::default() }, 4);
        let whole = regex::bytes::Regex::new(&format!("^(?:{regex})$")).unwrap();
        let nfa = Nfa::from_regex(&regex).unwrap();
        let dfa = nfa.determinize().unwrap();
        let (small, mut lazy) = (dfa.minimize(), LazyDfa::new(nfa.clone(), [0, 1 << 20][rng.usize(..2)]));
        assert!(dfa.is_equivalent(&small), "{regex}");
        let accepted = small.distinguishing_word(&Dfa::default());
        for word in (0..40).map(|len| random::input(&mut rng, len / 6, true)).chain(accepted) {
            let expected = whole.is_match(&word).then_some(Tag(0));
            assert_eq!(
                [nfa.run(&word), dfa.run(&word), small.run(&word), lazy.run(&word)],
                [expected; 4],
                "{regex}"
            );
        }
    }
}

/// An NFA over `a`, `b` and `c` with two tags.
fn random_nfa(rng: &mut Rng) -> Nfa {
    let count = rng.usize(1..9);
    let edge = |_| (rng.usize(..count), b"aabbce"[rng.usize(..6)], rng.usize(..count));
    let edges: Vec<_> = (0..count * 3).map(edge).collect();
    let (mut nfa, states) = by_hand(count, &[0], count - 1, &edges);
    nfa.set_accept(states[rng.usize(..count)], Tag(rng.u32(..2)));
    nfa
}

/// The table-filling algorithm: mark pairs of states until nothing changes, and count what is left.
fn classes_by_table_filling(dfa: &Dfa) -> usize {
    let states: Vec<_> = [None].into_iter().chain(dfa.states().map(Some)).collect();
    let next =
        |from: usize, byte| states[from].and_then(|it| dfa.next(it, byte)).map_or(0, |to| to.index() + 1);
    let tags: Vec<_> = states.iter().map(|state| state.and_then(|it| dfa.accept(it))).collect();
    let mut differ: Vec<Vec<_>> = tags.iter().map(|a| tags.iter().map(|b| a != b).collect()).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (p, q) in (0..states.len()).flat_map(|p| (0..states.len()).map(move |q| (p, q))) {
            if !differ[p][q] && b"abc".iter().any(|&byte| differ[next(p, byte)][next(q, byte)]) {
                (differ[p][q], changed) = (true, true);
            }
        }
    }
    // The dead state comes first, and is not counted.
    (1..states.len()).filter(|&p| differ[p][..p].iter().all(|&differs| differs)).count()
}

#[test]
fn hopcroft_is_as_small_as_table_filling() {
    for seed in seeds(1000) {
        let dfa = random_nfa(&mut Rng::with_seed(seed)).determinize().unwrap();
        assert_eq!(dfa.minimize().states().len(), classes_by_table_filling(&dfa), "seed {seed}");
        assert!(dfa.minimize().is_equivalent(&dfa), "seed {seed}");
    }
}

#[test]
fn a_distinguishing_word_is_a_shortest_one() {
    let words_of = |len: u32| {
        (0..3_u32.pow(len))
            .map(move |n| Vec::from_iter((0..len).map(|at| b'a' + (n / 3_u32.pow(at) % 3) as u8)))
    };
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| random_nfa(&mut rng));
        let found = a.determinize().unwrap().distinguishing_word(&b.determinize().unwrap());
        let shortest = (0..6).flat_map(words_of).find(|word| a.run(word) != b.run(word));
        assert_eq!(found.as_ref().map(Vec::len).filter(|&len| len < 6), shortest.map(|word| word.len()));
        assert!(found.is_none_or(|word| a.run(&word) != b.run(&word)));
    }
}

#[test]
fn the_lazy_dfa_stays_within_its_cache_where_the_dfa_is_refused() {
    let nfa = Nfa::from_regex("[01]*1[01]{30}").unwrap();
    let mut limits = Limits::default();
    limits.max_states = 1000;
    assert!(nfa.determinize_within(&limits).unwrap_err().to_string().contains("1000 DFA states"));

    let (mut lazy, mut rng) = (LazyDfa::new(nfa, 10_000), Rng::with_seed(1));
    for _ in 0..20 {
        let word: Vec<_> = (0..2000).map(|_| rng.u8(b'0'..=b'1')).collect();
        assert_eq!(lazy.run(&word).is_some(), word[word.len() - 31] == b'1');
        assert!(lazy.cached_states() < 200);
    }
}

#[test]
fn a_plain_nfa_refuses_assertions() {
    assert!(Nfa::from_regex(r"a\b").unwrap_err().to_string().contains("assertion"));
}
