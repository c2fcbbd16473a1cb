//! Inputs that differ by one byte from what a shortcut or a construction expects. Random grammars seldom meet these.

use fastrand::Rng;
use lexgen_runtime::internal::Uses;
use lexgen_tests::assert_same;
use lexgen_tests::engines::Engines;
use lexgen_tests::model::{Alternative, Model, Outcome, Rule};
use lexgen_tests::oracle::Oracle;

#[test]
fn a_keyword_in_any_case_ignores_only_the_case_of_letters() {
    let pattern = "a1-_z@[`{Z0é?bcdefg";
    let keywords = Vec::from_iter(pattern.char_indices().map(|(at, unit)| &pattern[..at + unit.len_utf8()]));
    let rule = |(number, word)| format!("#[ignore_case] K{number} = {word:?};");
    let rules = String::from_iter(keywords.iter().enumerate().map(rule));
    let engines =
        Engines::<[u8]>::new(&format!(r#"#[lexer(bytes)] enum T; skip " "; {rules} Name = br"[^ ]+";"#));
    assert!(engines.eager.tables().parts().0.uses.has(Uses::KEYWORDS_IN_ANY_CASE));
    let mut text = Vec::new();
    for word in keywords {
        for (at, bit) in (0..word.len()).flat_map(|at| [0, 0x01, 0x20, 0x40, 0x80].map(|bit| (at, bit))) {
            text.extend(
                word.bytes().enumerate().map(|(index, byte)| if index == at { byte ^ bit } else { byte }),
            );
            text.push(b' ');
        }
    }
    engines.check(&text, &engines.textbook(&text));
}

#[test]
fn a_keyword_on_the_tape_counts_only_in_its_mode() {
    let mut rng = Rng::with_seed(1);
    let words = Vec::from_iter((0..500).map(|_| String::from_iter((0..12).map(|_| rng.lowercase()))));
    let keywords = String::from_iter(words.iter().map(|word| format!("#[priority = 1] K{word} = {word:?};")));
    let engines = Engines::<str>::new(&format!(
        r#"enum T; skip " "; Name = r"[a-z]+"; Open = "(" -> switch(M);
        mode M: Main {{ {keywords} Close = ")" -> switch(Main); }}"#
    ));
    assert!(engines.eager.tables().parts().0.uses.has(Uses::KEYWORDS_ON_TAPE));
    let words = words.join(" ");
    let text = format!("{words} ( {words} ) {words}");
    engines.check(&text, &engines.textbook(&text));
}

/// The fast scanner reads only so far for a context, or where scans have failed. That limit may fall inside a character.
#[test]
fn a_limit_inside_a_character_is_no_end_of_a_match() {
    let engines = Engines::<str>::new(
        r#"enum T; Before = "-" followed_by r"[aé€🦀]*!"; Tag = r"<[aé€🦀]*>"; Line = r"=[^;]*;"; Other = r".";"#,
    );
    for (unit, padding) in
        ["é", "€", "🦀"].into_iter().flat_map(|unit| (0..4).map(move |padding| (unit, padding)))
    {
        let run = "a".repeat(padding) + &unit.repeat(40);
        let text = format!("-{run}! = <{run}> -{run}! {run}");
        engines.check(&text, &engines.textbook(&text));
    }
}

/// Each rule is a priority, a regex and what must follow it.
fn assert_agrees_with_oracle_on_all_short_texts(rules: &[(i32, &str, Option<&str>)], longest: u32) {
    let rules = rules.iter().enumerate().map(|(number, &(priority, regex, context))| {
        let alternatives =
            vec![Alternative { regex: regex.into(), context: context.map(|it| (it.into(), true)) }];
        let outcome = Outcome::Token(format!("T{number}"));
        Rule { mode: 0, outcome, priority, ignore_case: false, alternatives, command: None }
    });
    let model = Model { parents: vec![None], rules: rules.collect(), ..Model::default() };
    let (engines, mut oracle) = (Engines::<str>::new(&model.to_string()), Oracle::new(&model));
    for (len, number) in (1..=longest).flat_map(|len| (0..3_usize.pow(len)).map(move |number| (len, number)))
    {
        let text = String::from_iter((0..len).map(|place| ['a', 'b', 'c'][number / 3_usize.pow(place) % 3]));
        let actual = engines.collect(engines.eager.lexer(&text));
        assert_same(&actual, &oracle.lex(text.as_bytes()), || format!("{text:?} in\n{model}"));
    }
}

#[test]
fn the_threads_of_a_lazy_pattern_keep_their_order() {
    assert_agrees_with_oracle_on_all_short_texts(&[(0, "(?:[ab]+[a-c]*?){2}b", None)], 5);
    assert_agrees_with_oracle_on_all_short_texts(&[(0, "(?:[ab]{2,}[a-c]*?){2}", None)], 6);
}

#[test]
fn a_context_does_not_make_a_lazy_pattern_take_its_second_choice() {
    assert_agrees_with_oracle_on_all_short_texts(&[(0, "(?:ab|a)c??", Some("b"))], 4);
}

#[test]
fn of_several_rules_with_a_context_the_best_is_asked_first() {
    let rules = [
        (0, "a", Some("[bc]")),
        (2, "b*a|c", Some("b")),
        (1, "[ac]b*?", Some("[ab]")),
        (3, "(?:a|b)+", Some("bc")),
    ];
    assert_agrees_with_oracle_on_all_short_texts(&rules, 4);
}

/// After a character that starts no token, a lane guesses that it is inside a string. The lexer knows better.
#[test]
fn a_stray_character_does_not_open_a_string() {
    let engines = Engines::<str>::new(r#"enum T; skip " "; Word = r"[a-z]+"; Str = r"'[^'\n]*'";"#);
    let text = "one ?two 'three' ? four 'five' ?'six' ".repeat(100);
    engines.check(&text, &engines.textbook(&text));
}
