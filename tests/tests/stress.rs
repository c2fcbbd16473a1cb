//! Size, depth and time. Growth is asserted by counting steps, and input cases run on a small stack.

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon, Rule};
use lexgen_runtime::ErrorKind;
use lexgen_runtime::internal::Engine;
use lexgen_tests::engines::Engines;
use lexgen_tests::growth::{steps_in_chunks, steps_to_end};
use lexgen_tests::{ERROR, Item, show};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn engines(rules: &str) -> Engines {
    Engines::new(&format!("enum Token; {rules}"))
}

fn check(rules: &'static str, input: String, expected: &'static str) {
    on_small_stack(move || {
        let engines = engines(rules);
        let items = engines.textbook(&input);
        assert_eq!(show(&items), expected);
        engines.check(&input, &items);
    });
}

fn refusal(spec: &str) -> String {
    Grammar::from_text(spec).and_then(|grammar| Lexicon::new(&grammar)).unwrap_err().to_string()
}

#[test]
fn one_literal_of_six_megabytes() {
    check(r#"Str = r"'([^'^]|\^.)*'";"#, format!("'{}'", "some ^' é".repeat(600_000)), "Str 0..6000002");
}

#[test]
fn a_million_skips_in_a_row() {
    let rules = r#"skip r";[^\n]*"; skip r"\n"; Word = r"[a-z]+";"#;
    check(rules, ";\n".repeat(1_000_000) + "word", "Word 2000000..2000004");
}

#[test]
fn closures_that_meet_a_cycle() {
    let expected = "List 0..7, Hash 7..11, !error 11..12, !error 12..13";
    check(r##"List = r"<([a-z]*,?)*>"; Hash = r"#[0-9]?+";"##, "<ab,,c>#123<a".into(), expected);
    check(
        r#"A = r"(p+[^q])+"; B = r"[^q]+"; C = r"q((r|)+)+";"#,
        "ppxqrrzz".into(),
        "A 0..3, C 3..6, B 6..8",
    );
}

#[test]
fn a_greedy_dot_draws_no_complaint() {
    assert!(engines(r#"Comment = r";.*";"#).eager.warnings().is_empty());
}

#[test]
fn bounded_repetitions() {
    check(r#"Word = r"\p{L}{1,16}";"#, "é".repeat(20), "Word 0..32, Word 32..40");
    check(r#"Word = r"[a-z][^ ]{0,2000}";"#, "a".repeat(2002), "Word 0..2001, Word 2001..2002");
}

#[test]
fn the_work_of_building_is_linear_in_a_bound() {
    for bound in [200, 2000] {
        let mut grammar =
            Grammar::from_rules([Rule::regex("Word", format!("[a-z][^ ]{{0,{bound}}}"))]).unwrap();
        grammar.limits_mut().max_work = Some(40 * bound);
        assert!(Lexicon::new(&grammar).is_ok());
        grammar.limits_mut().max_work = Some(bound);
        assert!(Lexicon::new(&grammar).unwrap_err().to_string().contains("`max_work`"));
    }
}

/// Each of `n` copies of `unit` gives one item named `name`, in steps that grow as the input does.
fn assert_linear(rules: &'static str, unit: &'static str, name: &'static str) {
    on_small_stack(move || {
        let engines = engines(rules);
        let [few, many] = [600, 6_000].map(|n| {
            let (input, len) = (unit.repeat(n), unit.len());
            let expected: Vec<Item> = (0..n).map(|at| (name.to_owned(), at * len..(at + 1) * len)).collect();
            engines.check(&input, &expected);
            let lexers = Engine::available().map(|engine| engines.eager.lexer(&input).with_engine(engine));
            let in_memory = lexers.chain([engines.lazy.lexer(&input)]).map(steps_to_end);
            let streamed =
                [1, 500, usize::MAX].map(|len| steps_in_chunks(engines.eager.stream(), &input, len));
            Vec::from_iter(in_memory.chain(streamed))
        });
        assert!(
            few.iter().zip(&many).all(|(few, many)| *many < 13 * few),
            "{few:?} grew to {many:?} in {rules}"
        );
    });
}

#[test]
fn scans_that_run_far_and_fail_are_linear() {
    assert_linear(r#"Dash = "-"; Arrow = r"-+>";"#, "-", "Dash");
    assert_linear(r#"Group = r"\[[^\]]*\]";"#, "[", ERROR);
    assert_linear(r#"Abc = "abc"; Long = r"(abc)*d";"#, "abc", "Abc");
    assert_linear(r#"Open = "<"; Tag = r"<.*?>";"#, "<", "Open");
}

#[test]
fn unbounded_contexts_are_linear() {
    assert_linear(r#"A = "a" not_followed_by r"a*b";"#, "a", "A");
    assert_linear(r#"A = "a" followed_by r"a*$";"#, "a", "A");
    assert_linear(r#"A = "a"; Run = r"a+" followed_by r"a*b";"#, "a", "A");
    assert_linear(r#"A = r"(a*b)?a+?" not_followed_by "c";"#, "a", "A");
}

#[test]
fn a_large_dfa_with_a_small_minimal_one() {
    let dfa = lexgen_core::automata::Nfa::from_regex("[01]{0,13}1[01]{0,13}").unwrap().determinize().unwrap();
    assert_eq!(dfa.minimize().states().len(), 119);
    check(r#"Bits = r"[01]{0,13}1[01]{0,13}";"#, "0001".repeat(7), "Bits 0..25, Bits 25..28");
}

#[test]
fn an_exponential_dfa_is_refused_and_runs_lazily() {
    let spec = r#"enum Token; Word = r"\w+"; Blowup = r"[01]*1[01]{30}"; Other = r"[01]+x";"#;
    let message = refusal(spec);
    for part in ["`Blowup`", "250000", "`max_states`", "lazy DFA"] {
        assert!(message.contains(part), "{message}");
    }
    let lexicon =
        Lexicon::lazy(&Grammar::from_rules([Rule::regex("Blowup", "[01]*1[01]{30}")]).unwrap()).unwrap();
    let mut rng = Rng::with_seed(7);
    let bits = String::from_iter((0..200_000).map(|_| rng.char('0'..='1'))) + "1" + &"0".repeat(30);
    let items: Vec<_> = lexicon.lexer(&bits).spanned().map(|(item, span)| (item.is_ok(), span)).collect();
    assert_eq!(items, [(true, 0..bits.len())]);
}

#[test]
fn limits_can_be_lowered_and_raised() {
    let spec = |options: &str| format!(r#"#[lexer({options})] enum Token; Bits = r"[01]*1[01]{{7}}";"#);
    assert!(
        refusal(&spec("max_states = 200")).contains("`Bits`, the grammar needs more than 200 DFA states")
    );
    assert!(
        refusal(&spec("max_nfa_states = 5")).contains("`Bits`, the grammar needs more than 5 NFA states")
    );
    assert!(refusal(&spec("max_nesting = 1")).contains("`max_nesting`"));
    assert!(Lexicon::new(&Grammar::from_text(&spec("max_states = 300")).unwrap()).is_ok());
}

#[test]
fn huge_patterns_are_refused_before_they_are_built() {
    let doubling: String = (0..40).map(|n| format!(r#"let p{} = r"(?&p{n})(?&p{n})";"#, n + 1)).collect();
    let patterns = ["((a{1000}){1000}){1000}", "(?&p40)", r"\p{L}{100000}", r"a((\b|c){100000}){100000}"];
    for pattern in patterns {
        let message = refusal(&format!(r#"enum Token; let p0 = "a"; {doubling} Huge = r"{pattern}";"#));
        assert!(message.contains("`Huge`") && message.contains("`max_nfa_states`"), "{message}");
    }
}

#[test]
fn long_and_deep_patterns_need_no_deep_stack() {
    on_small_stack(|| {
        let long = "x".repeat(50_000);
        let nested = |depth| format!(r#"A = r"{}x{}";"#, "(".repeat(depth), ")".repeat(depth));
        let chain: String = (0..5000).map(|n| format!(r#"let p{n} = r"(?&p{})";"#, n + 1)).collect();
        let cases = [
            (format!("A = {long:?};"), &*long),
            (r#"A = r"x{50000}";"#.to_owned(), &long),
            (nested(200), "x"),
            (format!(r#"{chain} let p5000 = "x"; A = r"(?&p0)";"#), "x"),
        ];
        for (rules, input) in cases {
            engines(&rules).check(input, &[("A".to_owned(), 0..input.len())]);
        }
        assert!(refusal(&format!("enum Token; {}", nested(5000))).contains("`max_nesting`"));
    });
}

/// Each word is its own token, in a grammar of nothing else.
fn check_words(words: &[String]) {
    let rules: String = words.iter().enumerate().map(|(n, word)| format!("W{n} = {word:?};")).collect();
    let (mut input, mut expected) = (String::new(), Vec::new());
    for (n, word) in words.iter().enumerate() {
        expected.push((format!("W{n}"), input.len()..input.len() + word.len()));
        input += word;
    }
    engines(&rules).check(&input, &expected);
}

#[test]
fn twelve_thousand_literals() {
    let mut rng = Rng::with_seed(12);
    check_words(&Vec::from_iter((0..12_000).map(|_| String::from_iter((0..12).map(|_| rng.lowercase())))));
}

#[test]
fn no_number_wraps() {
    for count in [255, 256, 257] {
        check_words(&Vec::from_iter((0..count).map(|n| format!("{n:03}"))));
    }
    // A literal of n bytes has n + 1 states, and the dead state takes one more number.
    for len in [253, 254, 255, 256, 65_533, 65_534, 65_535] {
        check_words(&["ab".repeat(len)[..len].to_owned()]);
    }
}

#[test]
fn every_byte_can_be_a_class_of_its_own() {
    for count in [251_usize, 252, 253, 255, 256] {
        let rules: String = (0..count).map(|byte| format!(r#"B{byte} = b"\x{byte:02X}";"#)).collect();
        let input = Vec::from_iter((0..=u8::MAX).cycle().take(1024));
        let name = |at: usize| if at % 256 < count { format!("B{}", at % 256) } else { ERROR.to_owned() };
        let expected = Vec::from_iter((0..input.len()).map(|at| (name(at), at..at + 1)));
        Engines::<[u8]>::new(&format!("#[lexer(bytes)] enum Token; {rules}")).check(&input, &expected);
    }
}

#[test]
fn ten_million_pushes_meet_the_depth_limit() {
    on_small_stack(|| {
        let (engines, input) = (engines(r#"Open = "{" -> push(Main);"#), "{".repeat(10_000_000));
        let (mut lexer, mut tokens, mut too_deep) = (engines.eager.lexer(&input), 0, 0);
        for item in lexer.by_ref().take(input.len()) {
            tokens += usize::from(item.is_ok());
            too_deep += usize::from(item.is_err_and(|error| error.kind() == ErrorKind::TooDeep));
        }
        assert_eq!((tokens, too_deep), (1 << 20, input.len() - (1 << 20)));
        assert_eq!(lexer.next().unwrap().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    });
}
