//! Patterns that mean something else in flex, JFlex, ANTLR or PCRE draw one message, and its cure works.

use fastrand::Rng;
use lexgen_core::{Diagnostic, Grammar, Lexicon};
use lexgen_tests::seeds;

fn diagnostics(grammar: &str) -> Vec<Diagnostic> {
    match Grammar::from_text(grammar) {
        Ok(grammar) if grammar.is_bytes() => Lexicon::for_bytes(&grammar).unwrap().warnings().to_vec(),
        Ok(grammar) => Lexicon::new(&grammar).unwrap().warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    }
}

fn with_regex(regex: &str) -> String {
    format!(
        r###"enum T; let eol = "\n"; let DIGIT = "0"; #[lexer(allow(unreachable_mode))] mode S {{}} A = r##"{regex}"##;"###
    )
}

/// The only message, with its help.
#[track_caller]
fn only_message(grammar: &str) -> String {
    let all = diagnostics(grammar);
    let [only] = &all[..] else { panic!("{grammar}\n{all:#?}") };
    format!("{}\n{}", only.message(), only.help().unwrap_or_default())
}

#[track_caller]
fn is_quiet(grammar: &str) {
    assert_eq!(Vec::from_iter(diagnostics(grammar).iter().map(Diagnostic::message)), [""; 0], "{grammar}");
}

/// The grammar compiles, draws one warning that has `part`, and is quiet where that is allowed.
#[track_caller]
fn warns(grammar: &str, lint: &str, part: &str) {
    let message = only_message(grammar);
    assert!(message.contains(part) && message.contains(&format!("allow({lint})")), "{grammar}\n{message}");
    is_quiet(&format!("#[lexer(allow({lint}))] {grammar}"));
}

/// The cured regex draws no message, and takes all of the text as one token.
#[track_caller]
fn cures(regex: &str, text: &str) {
    is_quiet(&with_regex(regex));
    let lexicon = Lexicon::new(&Grammar::from_text(&with_regex(regex)).unwrap()).unwrap();
    let items: Vec<_> = lexicon.lexer(text).spanned().map(|(item, span)| (item.is_ok(), span)).collect();
    assert_eq!(items, [(true, 0..text.len())], "{regex}");
}

#[test]
fn classes() {
    // The mistake, a part of its message, the cure, and a text that was meant to match.
    let cases = [
        ("[:digit:]+", "`[[:digit:]]`", "[[:digit:]]+", "42"),
        ("[[:digits:]]+", "`[:digits:]` is not a POSIX class", "[[:digit:]]+", "42"),
        ("[_[:Alpha:]]", "`[:alpha:]`", "[_[:alpha:]]", "Z"),
        ("[[:alpha]]", "`[:alpha:]`", "[[:alpha:]]", "z"),
        ("[^:space:]", "`[^[:space:]]`", "[^[:space:]]", "s"),
        ("[a-z:digit:_]", "`[:digit:]`", "[a-z[:digit:]_]", "1"),
        ("[[:number:]]", "the POSIX classes are", "[[:digit:]]", "1"),
        ("[:jletter:]", r"[\p{XID_Start}_$]", r"[\p{XID_Start}_$]", "é"),
        ("[[:<:]]a", r"\b{start}", r"\b{start}a", "a"),
        ("#[^{eol}]*", "`(?&eol)`", r"#[^\n]*", "# hello"),
        ("[{letter}_]", "`{letter}`", "[a-z_]", "x"),
        ("[+--]", "difference", r"[+-\-]", ","),
        ("[a&&b]|c", "intersection", r"[a\&\&b]", "&"),
        ("[!~~]", "symmetric", r"[!\~\~]", "~"),
        (r"\[[^[\]]*]", "opens another class", r"\[[^\[\]]*]", "[ab]"),
        ("[a[=e=]]", "opens another class", "[aeé]", "é"),
        ("[[=e=]]", "opens another class", "[eé]", "é"),
        ("1[e|E]", "does not separate", "1[eE]", "1E"),
        (r"[ |\t|\n]", "does not separate", r"[ \t\n]", "\t"),
        ("[A-z]", "A-Za-z", "[A-Za-z]", "q"),
        (r"[a-z\x80-\xff]", r"\u{80}-\u{10FFFF}", r"[a-z\u{80}-\u{10FFFF}]", "€"),
        (r"(?x) [ \t]+", r"\x20", r"(?x) [\x20\t]+", " \t"),
    ];
    for (mistake, part, cure, text) in cases {
        warns(&with_regex(mistake), "suspicious_class", part);
        cures(cure, text);
    }
    warns(r#"#[lexer(bytes)] enum T; A = r"[\x80-\xBF]";"#, "suspicious_class", r#"br"...""#);
    warns(
        r#"enum T; let digit = r"[:digit:]"; A = r"(?&digit)"; B = r"x(?&digit)";"#,
        "suspicious_class",
        "POSIX",
    );
    warns(r#"enum T; A = "a" not_followed_by r"[:alpha:]";"#, "suspicious_class", "POSIX");
}

#[test]
fn notation_outside_classes() {
    let cases = [
        (r"\<[a-z]+\>", "boundary at the start", "<[a-z]+>", "<ab>"),
        (r"a\>", r"`\b{end}`", r"a\b{end}", "a"),
        (r#""//".*"#, "`//` without the quotes", "//.*", "// a"),
        (r#"[0-9]+"."[0-9]+"#, r"`\.`", r"[0-9]+\.[0-9]+", "1.5"),
        (r#"("+"|"-")1"#, r"`\+`", r"(\+|-)1", "+1"),
        (r#""<="|">=""#, "`<=` without the quotes", "<=|>=", ">="),
        ("':='", "`:=` without the quotes", ":=", ":="),
        ("'/*'.*?'*/'", r"`/\*`", r"/\*.*?\*/", "/* */"),
        ("<S>a+", "`mode S { ... }`", "[<]S>a+", "<S>a"),
        ("<INITIAL,S>a", "`mode Main, S { ... }`", "a", "a"),
        ("<<EOF>>", "write `end`", "[<]<EOF>>", "<<EOF>>"),
        ("^#[a-z]+", "`(?m)^`", "(?m)^#[a-z]+", "#if"),
        (r"^[ \t]+", r"`\A`", r"\A[ \t]+", " "),
        ("//.*$", "`(?m:$)`", "//.*(?m:$)", "// a"),
        (r"#[^\n]*$", r"`\z`", r"#[^\n]*\z", "# a"),
        ("(?m)^ab|cd", "anchor for the first choice", "(?m)^(?:ab|cd)", "cd"),
        ("^ab|cd", "(?:^A)|B", "(?:^ab)|cd", "cd"),
        ("a[0-9]?+", "not possessive", "a[0-9]?", "a1"),
        ("c++", r"`\+`", r"c\+\+", "c++"),
        (r"\((?:[^()]|(?R))*\)", "does not recurse", r"\((?R:.)\)", "(a)"),
        ("'a'..'z'", "`[a-z]`", "[a-z]", "q"),
        (r"#~[\r\n]*", "`[^...]`", r"#[^\r\n]*", "# a"),
        ("if | else", "`(?x)`", "(?x)if | else", "else"),
        ("DIGIT+", "`(?&DIGIT)`", "(?&DIGIT)+", "00"),
    ];
    for (mistake, part, cure, text) in cases {
        warns(&with_regex(mistake), "foreign_syntax", part);
        cures(cure, text);
    }
    warns(r#"#[lexer(bytes)] enum T; A = r"\x89PNG";"#, "foreign_syntax", "two bytes");
    let message = only_message(&with_regex(r"\<="));
    assert!(
        message.starts_with("`A` matches nothing") && message.contains("without a backslash"),
        "{message}"
    );
}

#[test]
fn regexes_that_only_look_like_those() {
    let regexes = r##"[[:alpha:]_] [[:^digit:]] [:;] [:a-z:] [:=:] [:abc] [{}] [{a-z}] [{x}] [\p{L}\x{41}] [a-z--aeiou] [\w--_]
        [\p{L}&&[^a]] [[a-z][0-9]] [a[^b]] [a-z&&[abc]] [|&] [&|^] [a|b] [\|\|] [\xC0-\xFF] \bif\b <[a-z]+> <b>a <S>
        "[^"]*" "(\\.|[^"\\])*" '.' b'.' '.'|'\\.' ".*" ".+?" """.*?""" "([^"]|"")*" "true" \"\+\" ["]+["] r#*" ^#!.* ^<\?xml
        ^a$ (?m)^# (?m)#.*$ (?s)/\*.*$ //.*(\n|$) ^a|^b (?m)^#|\n# (a+)+ a+?b (?R). (?m)(?R)a$ (?mR)^a ~[a-z] ~[(\[] DIGITS+ eol+"##;
    regexes
        .split_whitespace()
        .chain([r"(?x)[a-z\ ]", "( |\t)+", "a(, | )b", "(?x)[ a-z 0-9 ]"])
        .for_each(|it| is_quiet(&with_regex(it)));
    is_quiet(r#"#[lexer(bytes)] enum T; A = br"\xFF[\x80-\xFF]" | r"(?-u:\xFE)é\u{E9}" | "\\<";"#);
}

#[test]
fn errors_name_the_construct() {
    let cases = [
        (r"[\200-\377]+", r"write `\x80`"),
        (r"\033c", r"octal escapes such as `\033`"),
        (r"(a)\0", r"write `\x00`"),
        (r"(a)[\1]", r"write `\x01`"),
        (r"(a)\1", "cannot refer back"),
        (r"\xA", r"`\x0A`"),
        (r"\xA ", r"`\x0A`"),
        (r"\U01F980", r"`\u{01F980}`"),
        (r"\uD83E\uDD80", "surrogate"),
        ("[a-z]{-}[aeiou]", "`[[a-z]--[aeiou]]`"),
        ("[a-z]{+}[0-9]", "union"),
        ("a{,3}", "`{0,3}`"),
        (r"\${", r"`\{`"),
        ("a{}", r"`\{`"),
        ("a{2", "unclosed counted repetition"),
        ("(?>[0-9]+)px", "atomic groups"),
        ("(?#why)a", "comments"),
        ("(?|a|b)", "reset"),
        ("(a)?(?(1)b|c)", "conditional"),
        ("(?'n'a)", "(?<name>"),
        ("(?P<n>a)(?P=n)", "references to a group"),
        ("(a)(?1)", "cannot call"),
        ("(a)(?-1)", "cannot call"),
        ("(?&a-b)", "not the name of a pattern"),
        ("(?iJ)a", "`J` is not a flag"),
        ("a(?R)?b", "does not recurse"),
        ("a(*SKIP)b", "verbs"),
        (r"\h+", r"[\t\p{Zs}]"),
        (r"\R", "any line end"),
        (r"\Qa.b\E", "quoted text"),
        (r"a\Z", r#"r"\n?\z""#),
        (r"\e", r"\x1B"),
        (r"\cA", r"\x01"),
        (r"\é", "`é` without a backslash"),
        (r"[\b]", r"\x08"),
        (r"[\<\>]", "`<` without a backslash"),
        (r"[\w-.]", r"`\-`"),
        ("[^]", "(?s:.)"),
    ];
    for (regex, part) in cases {
        let message = only_message(&with_regex(regex));
        assert!(
            Grammar::from_text(&with_regex(regex)).is_err() && message.contains(part),
            "{regex}\n{message}"
        );
    }
    cures("[[a-z]--[aeiou]]", "b");
    cures(r"(?:\r\n|[\n\v\f\r\u{85}\u{2028}\u{2029}])", "\r\n");
}

#[test]
fn a_lazy_repetition_at_the_end() {
    for pattern in [r#"r"//.*?""#, r#"r"a|b+?""#, r#"r"a(?&rest)""#, r#"r"a.??" not_followed_by "b""#] {
        warns(&format!(r#"enum T; let rest = r".*?"; A = {pattern};"#), "lazy_at_end", "greedy");
    }
    is_quiet(r#"enum T; A = r"//.*?\n" | r"(?m)#.*?$" | r"a{2}?"; B = until r"x+?";"#);
}

#[test]
fn markers_that_compete() {
    let grammars = [
        r#"Text = until "<<" | until "<%";"#,
        r#"Text = until "<<"; Code = "<%"; skip until "<%";"#,
        r#"Code = until "<%" -> switch(M); mode M: Main { Text = until "<<"; }"#,
        r#"mode * { Text = until "<<" | until "<%" -> switch(M); } mode M: Main {}"#,
    ];
    for rules in grammars {
        warns(&format!("enum T; {rules}"), "competing_until", r#"`until r"<<|<%"`"#);
    }
    is_quiet(r#"enum T; Text = until r"<<|<%" -> switch(M); mode M { Code = until "%>"; }"#);
}

#[test]
fn a_catch_all_that_hides_a_closer() {
    let with = |rules: &str| {
        let closer = r#"mode Quoted { Closer = "'" -> pop; Digit = r"[0-9]"; } mode Between: Quoted {}"#;
        format!(r#"enum T; Open = "'" -> push(Text); {closer} mode Text: Between {{ {rules} }}"#)
    };
    for rules in [r#"Any = r".";"#, r#"more r"[^\\]+";"#, r#"skip r"(?s)." => |lex| lex.state += 1;"#] {
        warns(&with(rules), "hidden_closer", "hides the inherited `Closer`");
    }
    let right = [
        r#"Any = r"[^']";"#,
        r#"Own = "'" -> pop; Any = r".";"#,
        r#"Quote = "'"; Any = r".";"#,
        r#"#[priority = -1] Any = r".";"#,
        r#"let quote = "'"; Same = r"(?&quote)";"#,
        r#"Two = r"'.";"#,
    ];
    right.into_iter().for_each(|rules| is_quiet(&with(rules)));
}

/// The checks cut the text of a regex at offsets, which must hold for any mix of signs and wide characters.
#[test]
fn no_regex_makes_a_check_panic() {
    let pieces = r#"\ \ [ [ ] ] [: :] ( ) (? (?x) (?R) (?&eol) { } { , - -- && ^ $ | | * + ? . " ' ~ < > # é 🦀 a S x u c P 0 7 digit \x \u"#;
    let pieces: Vec<_> = pieces.split(' ').chain([" ", "\n"]).collect();
    let mut valid = 0;
    for seed in seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let regex: String = (0..rng.usize(1..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match Grammar::from_rules([lexgen_core::Rule::regex("A", regex)]) {
            Ok(_) => valid += 1,
            Err(error) => assert!(error.to_string().starts_with("error")),
        }
    }
    assert!(valid > 1000);
}
