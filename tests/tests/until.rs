//! `until Q`, against the `regex` crate.

use fastrand::Rng;
use lexgen_core::Grammar;
use lexgen_tests::engines::{Engines, Text};
use lexgen_tests::growth::assert_linear;
use lexgen_tests::random::{self, Features};
use lexgen_tests::{Item, named, seeds, show};
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

/// The tokens of `Word = r"a+b?"; Text = until stop; Unit = any one unit;`, by brute force.
fn expected(stop: &Regex, input: &[u8], is_bytes: bool) -> Vec<Item> {
    let origin = if !is_bytes && input.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 };
    let (text, mut items, mut at) = (&input[origin..], Vec::new(), 0);
    let starts_unit = |at: &usize| is_bytes || text.get(*at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let stops = |at: &usize| stop.is_match(Input::new(text).range(*at..).anchored(Anchored::Yes));
    while at < text.len() {
        let letters = text[at..].iter().take_while(|&&byte| byte == b'a').count();
        let word = at + letters + usize::from(letters > 0 && text.get(at + letters) == Some(&b'b'));
        let until = (at..text.len()).filter(starts_unit).find(stops).unwrap_or(text.len());
        let unit = (at + 1..).find(starts_unit).unwrap();
        let (name, end) =
            [("Unit", unit), ("Text", until), ("Word", word)].into_iter().max_by_key(|it| it.1).unwrap();
        items.push((name.to_owned(), origin + at..origin + end));
        at = end;
    }
    items
}

fn check<S: Text + ?Sized>(rng: &mut Rng, features: Features) -> bool {
    let depth = rng.u32(..4);
    let stop = random::regex(rng, features, depth);
    let (option, unit) = if features.bytes { ("#[lexer(bytes)]", "br") } else { ("", "r") };
    let spec =
        format!(r#"{option} enum Token; Word = r"a+b?"; Text = until r"{stop}"; Unit = {unit}"(?s).";"#);
    let config = Regex::config().utf8_empty(false);
    let regex =
        Regex::builder().configure(config).syntax(syntax::Config::new().utf8(false)).build(&stop).unwrap();
    if let Err(error) = Grammar::from_text(&spec) {
        assert!(error.to_string().contains("stops at once") && regex.is_match(""), "{error}");
        return false;
    }
    let engines = Engines::<S>::new(&spec);
    for len in [0, 3, 10, 40, 700] {
        let input = random::input(rng, len, features.bytes);
        engines.check(S::from_bytes(&input), &expected(&regex, &input, features.bytes));
    }
    true
}

#[test]
fn it_ends_where_the_regex_crate_first_finds_its_pattern() {
    let passes = |seed| {
        let mut rng = Rng::with_seed(seed);
        let features = Features::random(&mut rng);
        if features.bytes { check::<[u8]>(&mut rng, features) } else { check::<str>(&mut rng, features) }
    };
    assert!(seeds(80).filter(|&seed| passes(seed)).count() > 50);
}

#[test]
fn it_works_in_modes_and_choices_and_stays_a_name() {
    lexgen_macro::lexer! {
        #[allow(non_camel_case_types)]
        enum Token;
        let until = "until";
        until = r"(?&until)";
        more "<![CDATA[" -> push(until);
        #[ignore_case] Text = until r"<|(?&until)" | "<";
        mode until {
            more until "]]>";
            Data = "]]>" -> pop;
        }
    }
    let items = named(Token::lexer("é until<![CDATA[]]]]><aUNTIL"));
    assert_eq!(show(&items[..5]), "Text 0..3, until 3..8, Data 8..22, Text 22..23, Text 23..24");
}

#[test]
fn an_unbounded_pattern_takes_linear_time() {
    let engines = Engines::<str>::new(r#"enum Token; Text = until r"-+>";"#);
    for lexicon in [&engines.eager, &engines.lazy] {
        assert_linear("dashes", |len| {
            let text = "-".repeat(len);
            let mut lex = lexicon.lexer(&text);
            assert_eq!(lex.by_ref().count(), 1);
            lex.steps()
        });
    }
}

#[test]
fn misuse_is_refused() {
    let cases = [
        (r#"A = until r"a*";"#, "stops at once"),
        (r#"A = until "a" followed_by "b";"#, "takes no context"),
        (r#"let a = until "a";"#, "named pattern"),
        ("A = until end;", "expected a pattern"),
        ("A = until;", "(?&until)"),
    ];
    for (rule, words) in cases {
        let error = Grammar::from_text(&format!("enum Token; {rule}")).unwrap_err();
        assert!(error.diagnostics().len() == 1 && error.to_string().contains(words), "{error}");
    }
}
