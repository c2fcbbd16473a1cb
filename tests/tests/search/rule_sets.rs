//! Rules of the kinds that scanners for secrets and parsers of user agents and logs have. Their common DFA is too
//! large, so each gets an automaton of its own.

use fastrand::Rng;
use lexgen_core::{Grammar, Lexicon, Rule};
use lexgen_runtime::TokenList;
use lexgen_tests::engines::Text;
use lexgen_tests::seeds;

const HOST: &str = r"\b[0-9A-Za-z][0-9A-Za-z-]{0,62}(?:\.[0-9A-Za-z][0-9A-Za-z-]{0,62})*\b";

/// A regex around a word, a line that it matches whole, and the text of its group `value` there.
fn rule(number: usize) -> (String, String, &'static str) {
    let word =
        format!("zo{}{}nix", char::from(b'a' + number as u8 / 20), char::from(b'a' + number as u8 % 20));
    let (regex, line, value) = match number % 5 {
        0 => (
            r#"(?i)[\w.-]{0,50}?WORD[ \t\w.-]{0,20}[\s'"]{0,3}(?:=|:=|:)[\s'"=]{0,5}(?<value>[a-z0-9]{8})"#
                .into(),
            "äpp.WORD_token = 0123abcd",
            "0123abcd",
        ),
        1 => (r"\bWORD\.(?<value>[\w-]{3,300})".into(), "WORD.ключ-1", "ключ-1"),
        2 => (
            r"Heron/\d+.{0,200} Mobile.{0,200} WORD/(?<value>\d+)".into(),
            "Heron/6 (arm) Mobile/1A WORD/37",
            "37",
        ),
        3 => (r"(?m)^(?<value>.{0,200})-WORD/\d+".into(), "Pocket Radio-WORD/2", "Pocket Radio"),
        _ => (
            format!(r"\d\d:\d\d (?<host>{HOST}) (?<unit>.*?) WORD (?<note>.*?) from (?<value>{HOST});"),
            "12:00 web.example.org gate[7]: WORD ann was let in from db.example.org;",
            "db.example.org",
        ),
    };
    (str::replace(&regex, "WORD", &word), line.replace("WORD", &word), value)
}

fn check_set<S: Text + ?Sized>(count: usize, grammar: fn(Vec<Rule>) -> Result<Grammar, lexgen_core::Error>) {
    let rules = Vec::from_iter((0..count).map(rule));
    let grammar =
        grammar(rules.iter().enumerate().map(|(n, it)| Rule::regex(n.to_string(), &it.0)).collect());
    let lexicon = S::lexicon(&grammar.unwrap().into_search(), false).unwrap().with_groups().unwrap();
    let (mut text, mut expected, mut rng) = (String::new(), Vec::new(), Rng::with_seed(0));
    for number in (0..count).cycle().take(200) {
        let (_, line, value) = &rules[number];
        text += &"let zoanix = Heron/1 + some.long_name(12:00 a);\n".repeat(rng.usize(..20));
        expected.push((number, text.len()..text.len() + line.len(), value.as_bytes()));
        text += &format!("{line}\n");
    }
    let found = lexicon.lexer(S::from_bytes(text.as_bytes())).spanned().map(|(token, span)| {
        let token = token.unwrap();
        (usize::from(token.kind().index()), span, token.group("value").unwrap().as_ref())
    });
    assert_eq!(Vec::from_iter(found), expected);

    let (mut stream, mut spans) = (lexicon.stream().with_max_token_len(300), Vec::new());
    for chunk in text.as_bytes().chunks(777) {
        stream.push(chunk).unwrap();
        spans.extend(stream.tokens().map(|(_, span)| span.start as usize..span.end as usize));
    }
    assert_eq!(spans, Vec::from_iter(expected.into_iter().map(|it| it.1)));
}

#[test]
fn rules_with_gaps_run_as_written() {
    check_set::<str>(40, Grammar::from_rules);
    check_set::<[u8]>(10, Grammar::from_byte_rules);
}

fn search(rules: &str) -> Grammar {
    Grammar::from_text(&format!("#[lexer(search)] enum T; {rules}")).unwrap()
}

#[test]
fn limits_and_warnings_stay() {
    let explosive = r#"A = r"[ab]*a[ab]{20}";"#;
    assert_eq!(Lexicon::new(&search(explosive)).unwrap().lexer(&"ba".repeat(30)).count(), 1);
    let mut lowered = search(explosive);
    lowered.limits_mut().max_states = 100;
    assert!(Lexicon::new(&lowered).unwrap_err().to_string().contains("max_states"));
    let mut several = search(r#"Easy = "x"; Gap = r"[ab]*a[ab]{12}"; Wide = r"[cd]*c[cd]{12}";"#);
    several.limits_mut().max_states = 1000;
    let error = Lexicon::new(&several).unwrap_err();
    let advice = error.diagnostics()[0].message().to_owned() + error.diagnostics()[0].help().unwrap();
    assert!(["`Gap`", "`Wide`", "`lexgen search`"].iter().all(|it| advice.contains(it)), "{advice}");
    assert!(!advice.contains("`Easy`"), "{advice}");
    let error = Lexicon::new(&search(r#"A = "a"; Huge = r"(?:x{2000}){2000}";"#)).unwrap_err().to_string();
    assert!(error.contains("`Huge`") && error.contains("max_nfa_states"), "{error}");
    let shadowed = Lexicon::new(&search(r#"A = r"a[b-y]{0,20}z"; B = "abz";"#)).unwrap();
    assert!(shadowed.warnings()[0].message().contains("`B` never wins"));
}

#[test]
fn a_trailing_context_still_competes_with_the_other_rules() {
    let grammar = search(r#"Long = "ab"; Short = "a" trailed_by "bc";"#);
    let lexicon = Lexicon::lazy(&grammar).unwrap();
    assert_eq!(Vec::from_iter(lexicon.lexer("-abc ab").spanned().map(|it| it.1)), [1..2, 5..7]);
    assert!(lexgen_core::OverlappingSearch::new(&grammar).unwrap_err().to_string().contains("`followed_by`"));
}

#[test]
fn a_rule_runs_only_near_its_factor() {
    let text = "the quick brown fox, 12:30 and 0123abc\n".repeat(3000);
    for regex in
        [r"[\w.-]{0,50}?secret=\w+", r".{0,200}-iPad/\d", r"\b[0-9a-f]{40}\b", r"\w+ .*? (?:GET|PUT) /"]
    {
        let lexicon = Lexicon::lazy(&search(&format!("A = r\"{regex}\";"))).unwrap();
        let mut lexer = lexicon.lexer(&text);
        assert_eq!(lexer.by_ref().count(), 0);
        assert!(lexer.steps() < text.len() as u64 * 11 / 10, "{regex} takes {} steps", lexer.steps());
    }
}

/// The factor is everywhere, and the rule fails late or loses.
#[test]
fn hostile_text_takes_linear_time() {
    let cases = [
        (r#"A = r"key.*!";"#, "key "),
        (r#"A = r"(?s).*?key\w{0,20}!";"#, "key "),
        (r#"A = "ab"; B = r"b.*a";"#, "ab"),
        (r#"A = r"a|a+b";"#, "a"),
        (r#"A = "ab" not_followed_by r".*!";"#, "ab "),
    ];
    for (rules, unit) in cases {
        let lexicon = Lexicon::lazy(&search(rules)).unwrap();
        let steps = |count: usize| {
            let text = unit.repeat(count / unit.len());
            let (mut lexer, mut stream) = (lexicon.lexer(&text), lexicon.stream());
            while lexer.next().is_some() && lexer.span().start < 9 {
                let mut clone = lexer.clone();
                clone.next();
                assert!(clone.steps() < count as u64 + 1000, "{rules}: a clone repeats a failed scan");
            }
            lexer.by_ref().for_each(drop);
            for chunk in text.as_bytes().chunks(7) {
                stream.push(chunk).unwrap();
                stream.tokens().for_each(drop);
            }
            stream.finish().unwrap();
            stream.tokens().for_each(drop);
            [lexer.steps(), stream.usage().0]
        };
        let [short, long] = [2000, 10_000].map(steps);
        assert!(short.iter().zip(long).all(|(short, long)| long < 7 * short), "{rules} {short:?} {long:?}");
    }
}

#[test]
fn jumps_and_edits_give_the_tokens_of_the_table() {
    let grammar = search(
        r#"Mail = r"[a-z]+@[a-z]+\b"; Note = r"\([^)]*\)!"; Int = r"[0-9]{2}" not_followed_by " +@";"#,
    );
    let (table, lazy) = (Lexicon::new(&grammar).unwrap(), Lexicon::lazy(&grammar).unwrap());
    let (rng, pieces) = (&mut Rng::with_seed(3), ["abc", " ", "@", "(", ")", "!", "1", &"-".repeat(150)]);
    let mut text: String = (0..1000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    let mut list = TokenList::new(lazy.lexer(&text));
    for _ in seeds(60) {
        let start = rng.usize(..text.len() - 3);
        let replaced = start..start + rng.usize(..3);
        text.replace_range(replaced.clone(), pieces[rng.usize(..pieces.len())]);
        list.edit(replaced, lazy.lexer(&text)).unwrap();
        assert!(list.iter().map(|it| it.span).eq(table.lexer(&text).spanned().map(|it| it.1)));
    }
    let mut lexers = [lazy.lexer(&text), table.lexer(&text)];
    for _ in seeds(100) {
        let (offset, count) = (rng.usize(..=text.len()), rng.usize(1..20));
        let [found, expected] = lexers.each_mut().map(|lexer| {
            lexer.seek(offset).unwrap();
            (lexer.by_ref().take(count).count(), lexer.span(), lexer.clone().spanned().next())
        });
        assert_eq!(found, expected);
    }
}

/// So many candidates make the blocks shorter.
#[test]
fn many_rules_may_start_at_every_byte() {
    let rules = (1..=40).map(|len| Rule::regex(len.to_string(), format!("a{{{}}}", len % 4 + 1)));
    let lexicon = Lexicon::lazy(&Grammar::from_rules(rules).unwrap().into_search()).unwrap();
    let text = "a".repeat(4800);
    assert!(lexicon.lexer(&text).spanned().map(|it| it.1).eq((0..1200).map(|it| 4 * it..4 * it + 4)));
}
