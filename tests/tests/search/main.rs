//! `#[lexer(search)]` gives the tokens that a last, weakest `skip` of one character would leave.

mod overlapping;
mod rule_sets;

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::internal::Engine;
use lexgen_runtime::{Batch, TokenList};
use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::growth::{steps_in_chunks, steps_to_end};
use lexgen_tests::model::{Alternative, Model, Outcome, Rule};
use lexgen_tests::random::{self, Features};
use lexgen_tests::{Item, assert_same, named, seeds, show};

/// A search, and the same rules with an explicit `skip` in every mode.
struct Twins<S: ?Sized = str> {
    search: Engines<S>,
    explicit: Engines<S>,
}

impl<S: Text + ?Sized> Twins<S> {
    fn of_model(model: &Model) -> Self {
        let regex = if model.is_bytes { "(?s-u:.)" } else { "(?s:.)" };
        let skip = |mode| Rule {
            mode,
            outcome: Outcome::Skip,
            priority: -2,
            ignore_case: false,
            alternatives: vec![Alternative { regex: regex.to_owned(), context: None }],
            command: None,
        };
        let mut explicit = model.clone();
        explicit.rules.extend((0..model.parents.len()).map(skip));
        Self {
            search: Engines::new(&format!("#[lexer(search)] {model}")),
            explicit: Engines::new(&explicit.to_string()),
        }
    }

    #[track_caller]
    fn check(&self, input: &[u8]) -> Vec<Item> {
        let expected = self.explicit.textbook(S::from_bytes(input));
        self.search.check(S::from_bytes(input), &expected);
        expected
    }
}

impl Twins {
    fn new(rules: &str) -> Self {
        let explicit = Engines::new(&format!(r#"enum T; {rules} #[priority = -1] skip r"(?s).";"#));
        Self { search: Engines::new(&format!("#[lexer(search)] enum T; {rules}")), explicit }
    }
}

/// Random input between stretches that most patterns do not match.
fn sparse_input(rng: &mut Rng, pieces: usize, is_bytes: bool) -> Vec<u8> {
    let piece = |_| {
        let (len, gap) = (rng.usize(..60), rng.usize(..40) * rng.usize(1..10));
        [random::input(rng, len, is_bytes), ["z", "ж", "?!"][rng.usize(..3)].repeat(gap).into_bytes()]
            .concat()
    };
    (0..pieces).flat_map(piece).collect()
}

#[test]
fn random_grammars_give_the_tokens_of_an_explicit_skip() {
    fn check<S: Text + ?Sized>(model: &Model, rng: &mut Rng, longest: usize) {
        let twins = Twins::<S>::of_model(model);
        [1, longest]
            .into_iter()
            .for_each(|pieces| _ = twins.check(&sparse_input(rng, pieces, model.is_bytes)));
    }
    for seed in seeds(10) {
        let rng = &mut Rng::with_seed(seed);
        let features = Features::random(rng);
        let mut model = random::grammar(rng, features);
        // Longer patterns, so that the prefilter has something to cut.
        for alternative in
            model.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).filter(|_| seed % 2 == 0)
        {
            alternative.regex = format!("(?:{}){}", alternative.regex, random::regex(rng, features, 3));
        }
        let longest = if seed % 10 == 0 { 50 } else { 6 };
        if features.bytes { check::<[u8]>(&model, rng, longest) } else { check::<str>(&model, rng, longest) }
    }
}

/// What makes these match comes long after their start, in another lane or block.
#[test]
fn a_match_is_found_wherever_it_lies_and_however_long_it_is() {
    let twins =
        Twins::new(r#"Mail = r"\w+@\w+"; Tag = r"<[^>]*>!"; Hex = r"[0-9a-f]{40}"; Word = r"(?i)straße";"#);
    let rng = &mut Rng::with_seed(0);
    let (mut text, mut count) = (String::new(), 0);
    while text.len() < 25_000 {
        let len = 1 << rng.usize(..10);
        let body = ["x", "ж", "語", "𐐀"][rng.usize(..4)].repeat(rng.usize(1..=len));
        let found = [format!("{body}@é"), format!("<{body} >!"), "f".repeat(40), "ſTRAẞE".to_owned()];
        let missed = [format!("{body}@"), format!("<{body}>"), "f".repeat(39), "strasse".to_owned()];
        text +=
            &format!("{} {}{}", found[rng.usize(..4)], missed[rng.usize(..4)], " ".repeat(rng.usize(1..9)));
        count += 1;
    }
    assert_eq!(twins.check(text.as_bytes()).len(), count);
}

/// Few patterns leave the work to the sieve, until its hits crowd. Each ends the text once, too.
#[test]
fn words_are_found_where_they_are_rare_and_where_they_crowd() {
    for seed in seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        let letters = Vec::from_iter("abkqsAQ19é語".chars());
        let word = |_| String::from_iter((0..rng.usize(1..10)).map(|_| letters[rng.usize(..letters.len())]));
        let words = Vec::from_iter((0..[1, 8, 30][seed as usize % 3]).map(word));
        let flags = ["", "(?i)"][seed as usize % 2];
        let twins = Twins::new(&format!(r#"Word = r"{flags}{}";"#, words.join("|")));
        let mut text = String::new();
        for piece in 0..120 {
            text += &"-".repeat(rng.usize(1..if piece / 20 % 2 == 0 { 300 } else { 4 }));
            text += &words[rng.usize(..words.len())];
            if piece < 2 || piece == 119 {
                assert_eq!(twins.check(text.as_bytes()).len(), piece + 1, "seed {seed}");
            }
        }
    }
}

/// Read backwards, this pattern needs 2^20 states.
#[test]
fn a_pattern_is_cut_short_where_the_prefilter_would_be_too_large() {
    let twins = Twins::new(r#"A = r"[a-z]{20}[a-y][a-z]*!"; B = "needle";"#);
    let rng = &mut Rng::with_seed(1);
    let pieces = ["a", "z", "azazzaazaz", "zzzaaazaza", "!", " ", "needle"];
    let text: String = (0..3000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    assert!(twins.check(text.as_bytes()).len() > 100);
}

/// In memory, lazily and on a stream fed `chunk` bytes at a time.
fn steps(rules: &str, text: &str, chunk: usize) -> [u64; 3] {
    let grammar = Grammar::from_text(&format!("#[lexer(search)] enum T; {rules}")).unwrap();
    let [eager, lazy] = [Lexicon::new(&grammar).unwrap(), Lexicon::lazy(&grammar).unwrap()];
    [
        steps_to_end(eager.lexer(text)),
        steps_to_end(lazy.lexer(text)),
        steps_in_chunks(eager.stream(), text, chunk),
    ]
}

#[test]
fn the_scanner_runs_only_where_a_match_may_start() {
    let rules = r#"Mail = r"[a-z]+@[a-z]+"; Name = "abcdefghijklmnopq";"#;
    let text = "the abcs of internationalization ".repeat(3000);
    // The scanner alone would read each word again from each of its letters.
    for steps in steps(rules, &text, 10_000) {
        assert!(
            (text.len() as u64..3 * text.len() as u64 / 2).contains(&steps),
            "{steps} for {}",
            text.len()
        );
    }
}

#[test]
fn a_search_is_linear() {
    let cases = [
        (r#"A = r"a+b";"#, "a"),
        (r#"A = r"aaaaaaaaaa+b";"#, "a"),
        (r#"A = "a" followed_by r"a*b";"#, "a"),
        (r#"A = r"(?s)/\*.*?\*/";"#, "/* é"),
        (r#"A = "ab" -> switch(M); mode M { B = "cd" -> switch(Main); }"#, "ab cd "),
    ];
    for (rules, unit) in cases {
        for chunk in [1, 50] {
            let [short, long] = [1000, 10_000].map(|count| steps(rules, &unit.repeat(count), chunk));
            assert!(
                short.iter().zip(long).all(|(short, long)| long < 14 * short),
                "{rules} {short:?} {long:?}"
            );
        }
    }
}

#[test]
fn a_stream_gives_a_match_at_once_and_holds_little() {
    let search = Twins::new(r#"Key = r"key-[0-9]+";"#).search;
    for lexicon in [&search.eager, &search.lazy] {
        let mut stream = lexicon.stream().with_max_token_len(100);
        for _ in 0..50 {
            stream.push("é".repeat(1000) + "key-1 ").unwrap();
            assert_eq!(stream.tokens().count(), 1);
            stream.push("x".repeat(3000)).unwrap();
            assert_eq!(stream.tokens().count(), 0);
        }
        assert!(stream.usage().1 < 20_000);
    }
}

#[test]
fn jumps_edits_and_threads_keep_the_tokens() {
    let Twins { search, explicit } =
        Twins::new(r#"Mail = r"[a-z]+@[a-z]+"; Note = r"\([^)]*\)!"; Int = r"[0-9]{2}";"#);
    let (rng, pieces) =
        (&mut Rng::with_seed(2), ["abc", "abc", " ", "    ", "@", "(", ")", "!", "1", "----------------"]);
    let mut text: String = (0..2500).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    let mut list = TokenList::new(search.eager.lexer(&text));
    for _ in seeds(150) {
        let start = rng.usize(..text.len() - 3);
        let replaced = start..start + rng.usize(..3);
        text.replace_range(replaced.clone(), pieces[rng.usize(..pieces.len())]);
        list.edit(replaced, search.eager.lexer(&text)).unwrap();
    }
    assert!(list.iter().map(|it| it.span).eq(explicit.textbook(&text).into_iter().map(|it| it.1)));

    let mut lexers = [search.eager.lexer(&text), explicit.eager.lexer(&text).with_engine(Engine::Textbook)];
    for _ in seeds(200) {
        let (offset, count) = (rng.usize(..=text.len()), rng.usize(1..20));
        let [found, expected] = lexers.each_mut().map(|lexer| {
            lexer.seek(offset).unwrap();
            (lexer.by_ref().take(count).count(), lexer.span(), lexer.clone().spanned().next())
        });
        assert_eq!(found, expected);
    }

    let (long, mut batch) = (text.repeat(20), Batch::new());
    search.eager.lexer(&long).par_batch(&mut batch).unwrap();
    assert_same(&search.unbatch(&batch), &explicit.textbook(&long), String::new);
}

#[test]
fn generated_code_searches_with_actions_and_modes() {
    lexgen_macro::lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(search)]
        enum Token;
        Byte(u8) = r"0x[0-9]+" => |lex| lex.slice()[2..].parse();
        skip "<!--" -> push(Comment);
        mode Comment { skip "-->" -> pop; Todo = "TODO"; }
    }
    let gap = "é".repeat(500);
    let text = format!("{gap}0x12{gap}<!-- 0x1 TODO{gap}--> TODO 0x999 <!--");
    assert_eq!(
        show(&named(Token::lexer(&text))),
        "Byte 1000..1004, Todo 2013..2017, !error 3026..3031, !error 3036..3036"
    );
    assert_eq!(Token::lexer(&text).next(), Some(Ok(Token::Byte(12))));
}
