//! Named groups, against the `regex` crate.

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_core::{Grammar, GroupToken, Lexicon};
use lexgen_macro::lexer;
use lexgen_runtime::{Source, Stream};
use lexgen_tests::engines::Text;
use lexgen_tests::random::{self, Features};
use lexgen_tests::seeds;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

/// A regex as a grammar has it, and with its named patterns written out.
#[derive(Default)]
struct Spelling {
    ours: String,
    theirs: String,
}

/// Makes random regexes with groups.
struct Author {
    rng: Rng,
    features: Features,
    groups: usize,
    lets: Vec<String>,
}

impl Spelling {
    fn between(self, before: &str, after: &str) -> Self {
        Self {
            ours: format!("{before}{}{after}", self.ours),
            theirs: format!("{before}{}{after}", self.theirs),
        }
    }

    fn join(self, gap: &str, next: Self) -> Self {
        Self { ours: self.ours + gap + &next.ours, theirs: self.theirs + gap + &next.theirs }
    }
}

impl Author {
    fn regex(&mut self, depth: u32) -> Spelling {
        match if depth == 0 { 0 } else { self.rng.u8(..12) } {
            0 => {
                let regex = random::regex(&mut self.rng, self.features, 1);
                Spelling { ours: regex.clone(), theirs: regex }
            }
            1..=3 => self.regex(depth - 1).join("", self.regex(depth - 1)),
            4 | 5 => self.regex(depth - 1).join("|", self.regex(depth - 1)).between("(?:", ")"),
            6 | 7 => {
                let count = self.rng.choice(["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"]).unwrap();
                let lazy = if self.features.lazy && self.rng.bool() { "?" } else { "" };
                self.regex(depth - 1).between("(?:", &format!("){count}{lazy}"))
            }
            8 => {
                let body = self.regex(depth - 1);
                let name = format!("p{}", self.lets.len());
                self.lets.push(format!("let {name} = r\"{}\";", body.ours));
                // A plain group there too, or the regex crate would rewrite the choices around it.
                Spelling { ours: format!("(?&{name})"), theirs: format!("({})", body.theirs) }
            }
            _ => self.group(depth - 1),
        }
    }

    fn group(&mut self, depth: u32) -> Spelling {
        self.groups += 1;
        let opener = format!("(?<g{}>", self.groups);
        self.regex(depth).between(&opener, ")")
    }
}

type Found = BTreeSet<(String, Vec<u8>)>;

fn found<S: Source + ?Sized>(token: &GroupToken<'_, S>) -> Found {
    token.groups().map(|(name, text)| (name.to_owned(), text.as_ref().to_vec())).collect()
}

/// The groups when `regex` matches `text[start..end]` as a whole, and assertions see all of `text`.
fn expected(regex: &str, text: &[u8], start: usize, end: usize) -> Found {
    // No assertion says "here", so the rest of the text is matched too, by its length.
    let whole = format!(r"(?:{regex})(?s-u:.{{{}}})\z", text.len() - end);
    let mut builder = PikeVM::builder();
    builder.syntax(syntax::Config::new().utf8(false)).thompson(thompson::Config::new().utf8(false));
    let machine = builder.build(&whole).unwrap();
    let (mut cache, mut captures) = (machine.create_cache(), machine.create_captures());
    machine.search(&mut cache, &Input::new(text).range(start..).anchored(Anchored::Yes), &mut captures);
    let names = captures.group_info().pattern_names(captures.pattern().expect("a match")).flatten();
    names
        .filter_map(|name| Some((name.to_owned(), text[captures.get_group_by_name(name)?.range()].to_vec())))
        .collect()
}

/// Returns how many groups it compared.
fn check<S: Text + ?Sized>(mut author: Author) -> usize {
    let depth = author.rng.u32(1..5);
    let first = author.regex(depth).join("", author.group(depth - 1));
    let pattern = if author.rng.u8(..4) == 0 { first.join("\" | r\"", author.group(depth)) } else { first };
    let Author { mut rng, features, lets, .. } = author;
    let option = if features.bytes { "#[lexer(bytes)]" } else { "" };
    let spec = format!("{option} enum Token; {} A = r\"{}\";", lets.concat(), pattern.ours);
    let regex = format!("({})", pattern.theirs.replace("\" | r\"", ")|("));
    let grammar = match Grammar::from_text(&spec) {
        Err(error) if error.to_string().contains("empty string") => return 0,
        other => other.unwrap(),
    };
    // A lazy search finds its groups in another way.
    let grammar = if spec.len().is_multiple_of(2) { grammar.into_search() } else { grammar };
    let lexicon = S::lexicon(&grammar, rng.bool()).unwrap().with_groups().unwrap();
    let mut compared = 0;
    for _ in 0..6 {
        let input = random::input(&mut rng, 12, features.bytes);
        let origin = if !features.bytes && input.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 };
        let mut all = Vec::new();
        for (token, span) in lexicon.lexer(S::from_bytes(&input)).spanned() {
            let Ok(token) = token else { continue };
            let expected = expected(&regex, &input[origin..], span.start - origin, span.end - origin);
            assert_eq!(found(&token), expected, "{span:?} of \"{}\" in {spec}", input.escape_ascii());
            compared += expected.len();
            all.push(expected);
        }
        let (mut stream, mut streamed) = (lexicon.stream(), Vec::new());
        for chunk in input.chunks(1).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => stream.push(chunk).unwrap(),
                None => stream.finish().unwrap(),
            }
            streamed.extend(stream.tokens().filter_map(|(token, _)| Some(found(&token.ok()?))));
        }
        assert_eq!(streamed, all, "a stream of \"{}\" in {spec}", input.escape_ascii());
    }
    compared
}

#[test]
fn the_parts_are_those_of_the_regex_crate() {
    let compare = |seed| {
        let mut rng = Rng::with_seed(seed);
        let features = Features::random(&mut rng);
        let author = Author { rng, features, groups: 0, lets: Vec::new() };
        if features.bytes { check::<[u8]>(author) } else { check::<str>(author) }
    };
    assert!(seeds(85).map(compare).sum::<usize>() > 350);
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'s>;

    let number = r"(?<number>[0-9]+)";
    skip " ";
    Size((&'s str, Option<&'s str>)) = r"(?<digits>[0-9]+)(_(?<unit>\p{L}+))?" => |_, digits, unit| (digits, unit);
    Date([&'s str; 3]) = r"@(?<y>\d{4})-(?<m>\d\d)-(?<d>[0-9]{2})" => |_, d, m, y| [y, m, d];
    // The last turn of a repetition counts, and so does the last use of a name.
    Last(&'s str) = r"#(?&number)(,(?&number))*" => |_, number| number;
    Last(&'s str) = r"%(?<number>-(?&number))" | r"&(?<number>x)" => move |_, mut number: &'s str| {
        number = number.trim();
        number
    };
    Side((Option<&'s str>, Option<&'s str>)) = r"(?<left>x)" followed_by "<" | r"(?<right>x)" | until r"[^~]"
        => |_, left, right,| (left, right);
    more r"(?<type>[A-Z])'" => |_, r#type| r#type != "N";
    skip r"(?<sign><)" => |_, _sign| ();
    Tail(Option<&'s str>) = r"\.(?<rest>.*)" | end => |_, rest| rest;
}

const SAMPLE: &str = "12_µs 7 @२०२४-01-31 #1,22,333 %-4 &x x< x ~~ K'5_m .z";

#[test]
fn an_action_is_given_the_groups_that_it_names() {
    use Token::*;
    let sizes = [Size(("12", Some("µs"))), Size(("7", None)), Date(["२०२४", "01", "31"])];
    let lasts = [Last("333"), Last("-4"), Last("x")];
    let sides = [Side((Some("x"), None)), Side((None, Some("x"))), Side((None, None))];
    let rest = [Size(("5", Some("m"))), Tail(Some("z")), Tail(None)];
    let tokens: Result<Vec<_>, _> = Token::lexer(SAMPLE).collect();
    assert_eq!(tokens.unwrap(), [sizes, lasts, sides, rest].concat());
    assert!(Token::lexer("N'").next().unwrap().is_err());
}

#[test]
fn a_stream_gives_the_same_groups() {
    let (mut stream, mut items) = (Stream::<Token>::new(), Vec::new());
    for byte in SAMPLE.bytes() {
        stream.push([byte]).unwrap();
        items.extend(stream.tokens().map(|(item, _)| format!("{item:?}")));
    }
    stream.finish().unwrap();
    items.extend(stream.tokens().map(|(item, _)| format!("{item:?}")));
    assert_eq!(items, Vec::from_iter(Token::lexer(SAMPLE).map(|item| format!("{item:?}"))));
}

#[test]
fn the_groups_of_a_long_match_outlast_a_wait_for_input() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;
        Lengths([usize; 3]) = r"(?<a>a+)(?<b>b+)(?<c>c*)\b" => |lex, a, b, c| {
            [a.len(), b.len() + c.len(), lex.consume_while(|unit| unit == '-')]
        };
    }
    let (mut stream, mut tokens) = (Stream::<Token>::new(), Vec::new());
    for byte in format!("{0}bc--{0}ab---", "a".repeat(300)).bytes() {
        stream.push([byte]).unwrap();
        tokens.extend(stream.tokens().map(|it| it.0.unwrap()));
    }
    stream.finish().unwrap();
    tokens.extend(stream.tokens().map(|it| it.0.unwrap()));
    assert_eq!(tokens, [[300, 2, 2], [301, 1, 3]].map(Token::Lengths));
}

#[test]
fn groups_of_bytes_and_of_long_tokens() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(bytes)]
        enum Token;
        Mixed((usize, usize)) = r"(?<word>\w+)(?<tail>(?-u:[\x80-\xFF])+);" => |_, word, tail| (word.len(), tail.len());
        // Backtracking would take exponential time to find that the first choice fails.
        Hard(bool) = br"(?<first>(-*)*>)!|(-|>)*\?" => |_, first| first.is_some();
    }
    assert_eq!(Token::lexer(b"a\xC3\xA9\xC3\xA9;").next(), Some(Ok(Token::Mixed((3, 2)))));
    let long = "-".repeat(300_000) + ">?";
    assert_eq!(Token::lexer(long.as_bytes()).next(), Some(Ok(Token::Hard(false))));
}

#[test]
fn a_lexicon_knows_which_rule_matched() {
    let spec = r#"enum Token;
        more "'";
        A = r"(?<main>a)" -> switch(M);
        B = r"(?<before>b)" followed_by "c" | r"(?<other>b)" | "c";
        mode M { A = r"(?<inner>a)" -> switch(Main); }"#;
    let plain = Lexicon::new(&Grammar::from_text(spec).unwrap()).unwrap();
    let lexicon = plain.with_groups().unwrap();
    let show =
        |token: GroupToken<'_>| format!("{} {:?}", plain.name(token.kind()), Vec::from_iter(token.groups()));
    let shown: Vec<_> = lexicon.lexer("'aabcb").flatten().map(show).collect();
    let expected = r#"A [("main", "a")], A [("inner", "a")], B [("before", "b")], B [], B [("other", "b")]"#;
    assert_eq!(shown.join(", "), expected);
}

#[test]
fn only_a_rule_that_asks_pays_for_its_groups() {
    // The group can be at any `a` until the end of the token tells.
    let spec = r#"#[lexer(max_states = 200)] enum Token; A = r"[ab]*(?<far>a)[ab]{10}|[ab]+";"#;
    let lexicon = Lexicon::lazy(&Grammar::from_text(spec).unwrap()).unwrap();
    assert_eq!(lexicon.lexer("abab").count(), 1);
    let error = lexicon.with_groups().unwrap_err().to_string();
    assert!(error.contains("finding the groups of `A` needs more than 200 DFA states"), "{error}");

    // At a fixed distance they need no automaton, so no limit on one applies.
    let spec = spec.replace("|[ab]+", "");
    let lexicon = Lexicon::lazy(&Grammar::from_text(&spec).unwrap()).unwrap().with_groups().unwrap();
    assert_eq!(lexicon.lexer("bbabbbbbbbbbb").next().unwrap().unwrap().group("far"), Some("a"));
}

#[test]
fn an_unknown_name_is_refused_at_the_parameter() {
    let error = Grammar::from_text(r#"enum T; A = r"(?<a>a)" followed_by r"(?<b>b)" => |_, a, b| f(a, b);"#)
        .unwrap_err();
    let [only] = error.diagnostics() else { panic!("{error}") };
    assert_eq!((only.message(), only.column()), ("`A` has no group named `b`", Some(57)));
}
