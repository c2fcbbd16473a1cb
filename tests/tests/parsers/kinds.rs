//! The enum of kinds and its sets.

use std::collections::BTreeSet;

use lexgen_core::{Grammar, Lexicon};
use lexgen_macro::lexer;
use lexgen_runtime::{Batch, KindSet, TokenList, UnknownKind, Vocabulary};

use super::mistakes;

lexer! {
    #[derive(PartialEq)]
    #[lexer(kind = Kind)]
    #[repr(u16)]
    enum Token<'s>;

    skip " ";
    #[lexer(sets(KEYWORDS, STARTS))] Let = "let";
    Let = 258;
    #[lexer(sets(KEYWORDS))] #[ignore_case] Select = "select";
    #[lexer(sets(KEYWORDS))] #[ignore_case] Ask = b"ask";
    #[lexer(sets(KEYWORDS))] Bool(bool) = "true" | "false" => |lex| lex.slice() == "true";
    #[lexer(label = "a name", sets(STARTS))] Name(&'s str) = r"\w+";
    Newline = "\n";
    Quote = "'" -> push(Text);
    End = end;
    #[lexer(label = "a block")] Block;

    mode Text {
        Chunk = "let" | r"[^']";
        #[lexer(sets(STARTS))] Quote = "'" -> pop;
    }
}

#[test]
fn kinds_are_numbered_as_the_variants_are_mentioned() {
    const OF_NAME: Kind = Kind::of(&Token::Name("x"));
    assert_eq!((OF_NAME, size_of::<Kind>()), (Kind::Name, 2));
    assert_eq!(Kind::ALL.map(Kind::name), Token::NAMES);
    assert!(Kind::ALL.is_sorted());
    for (index, kind) in (0..).zip(Kind::ALL) {
        assert_eq!((kind.index(), kind as u16, u16::from(kind)), (index, index, index));
        assert_eq!((Kind::from_index(index), Kind::try_from(index)), (Some(kind), Ok(kind)));
    }
    assert_eq!((Kind::from_index(10), Kind::try_from(258)), (None, Err(UnknownKind(258))));
    assert_eq!(lexgen_runtime::Kind::from(Kind::Bool), Token::Bool(true).kind());
}

#[test]
fn a_kind_displays_as_its_label_or_literal_or_name() {
    let expected = "`let`, `select`, `ask`, Bool, a name, `\\n`, `'`, the end of input, a block or Chunk";
    assert_eq!(KindSet::<Kind>::ALL.to_string(), expected);
    assert_eq!(format!("{:>7}", Kind::Let), "  `let`");

    let lexicon = Lexicon::new(&Grammar::from_text(r#"enum T; #[lexer(label = "an a")] A = "a";"#).unwrap());
    assert_eq!(lexicon.unwrap().label(lexgen_runtime::Kind::new(0)), "an a");
}

#[test]
fn a_literal_gives_the_kind_that_the_lexer_gives() {
    for text in
        ["let", "LET", "select", "SeLeCt", "ſelect", "ASK", "as\u{212A}", "true", "false", "x", "'", "\n"]
    {
        let lexed = Kind::of(&Token::lexer(text).next().unwrap().unwrap());
        assert_eq!(Kind::from_literal(text), Some(lexed).filter(|&it| it != Kind::Name), "for {text:?}");
    }
    assert_eq!(Kind::from_literal(""), None);
    assert_eq!((Kind::Let.literal(), Kind::Bool.literal()), (Some("let"), None));
}

#[test]
fn a_set_has_the_kinds_of_all_rules_that_name_it() {
    assert_eq!(format!("{:?}", Kind::STARTS), "{Let, Name, Quote}");
    assert_eq!(Kind::KEYWORDS, Kind::Let | Kind::Select | Kind::Ask | Kind::Bool);
}

#[test]
fn batches_and_token_lists_give_kinds() {
    let (text, mut batch) = ("let ? true", Batch::new());
    Token::lexer(text).batch(&mut batch).unwrap();
    assert_eq!(Vec::from_iter(batch.kinds()), [Kind::Let, Kind::Bool, Kind::End]);
    let listed = Vec::from_iter(TokenList::new(Token::lexer(text)).iter().map(|it| it.kind_as()));
    assert_eq!(listed, [Some(Kind::Let), None, Some(Kind::Bool), Some(Kind::End)]);
}

macro_rules! many {
    ($($name:ident)+) => { lexer! { #[lexer(kind = Many)] #[allow(dead_code)] enum ManyToken; $($name;)+ } };
}

many! {
    A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
    D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
    G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9 I0 I1 I2 I3 I4 I5 I6 I7 I8 I9
    J0 J1 J2 J3 J4 J5 J6 J7 J8 J9 K0 K1 K2 K3 K4 K5 K6 K7 K8 K9 L0 L1 L2 L3 L4 L5 L6 L7 L8 L9
    M0 M1 M2 M3 M4 M5 M6 M7 M8 M9
}

#[test]
fn sets_of_several_words_agree_with_a_btree_set() {
    let all = BTreeSet::from(Many::ALL);
    for seed in lexgen_tests::seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let one = Many::ALL[rng.usize(..all.len())];
        let [a, b] = [(); 2].map(|()| {
            let odds = rng.u8(1..200);
            BTreeSet::from_iter(Many::ALL.into_iter().filter(|_| rng.u8(..odds) == 0))
        });
        let [x, y] = [&a, &b].map(|it| it.iter().copied().collect::<KindSet<Many>>());
        let pairs = [
            (x.union(y), &a | &b),
            (x.intersection(y), &a & &b),
            (x.difference(y), &a - &b),
            (x.complement(), &all - &a),
            (x.with(one), &a | &[one].into()),
            (x.without(one), &a - &[one].into()),
        ];
        for (ours, theirs) in pairs {
            assert!(ours.iter().eq(theirs.iter().copied()), "seed {seed}");
            let facts = (ours.len(), ours.is_empty(), ours.contains(one));
            assert_eq!(facts, (theirs.len(), theirs.is_empty(), theirs.contains(&one)));
        }
    }
}

#[test]
fn mistakes_in_labels_and_sets_are_named() {
    let cases = [
        (r#"enum T; #[lexer(sets(S))] A = "a";"#, "a set holds kinds, and the grammar has no enum of kinds"),
        (r#"#[lexer(kind = K)] enum T; #[lexer(sets(ALL))] A = "a";"#, "a set cannot have the name `ALL`"),
        (r#"#[lexer(kind = K)] enum T; #[lexer(sets(A))] A = "a";"#, "a set cannot have the name `A`"),
        (r#"#[lexer(kind = K)] enum T; #[lexer(sets(fn))] A = "a";"#, "a set cannot have the name `fn`"),
        (r#"#[lexer(kind = K)] enum T; #[lexer(sets(S))] skip "a";"#, "`sets` cannot be set here"),
        ("#[lexer(kind = T)] enum T;", "the grammar already has a type `T`"),
        ("#[lexer(kind = TMode)] enum T; mode M {}", "the grammar already has a type `TMode`"),
        (r#"enum T; #[lexer(label = "x")] A = "a"; #[lexer(label = "y")] A = "b";"#, "`A` has two labels"),
        (r#"enum T; #[lexer(label = "x", label = "x")] A = "a";"#, "`label` is given twice"),
        (r#"enum T; #[lexer(label = "")] A = "a";"#, "a label must be one line of text"),
        (r#"enum T; #[lexer(label = x)] A = "a";"#, "expected a label in quotes, found `x`"),
    ];
    for (grammar, message) in cases {
        assert_eq!(mistakes(grammar), [message]);
    }
}
