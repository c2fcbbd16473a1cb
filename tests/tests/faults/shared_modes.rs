//! Blocks for several modes: how their rules rank, and what is said about them.

use lexgen_core::{Grammar, Lexicon};
use lexgen_tests::{named, show};

/// The warnings, or else the errors.
fn messages(rules: &str) -> Vec<String> {
    let diagnostics = match Grammar::from_text(&format!("enum Token; {rules}")) {
        Ok(grammar) => Lexicon::new(&grammar).unwrap().warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    diagnostics.iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn a_rule_ranks_where_it_is_written_and_its_action_runs_in_each_mode() {
    lexgen_macro::lexer! {
        #[lexer(state = Vec<String>)]
        enum Token;
        mode * { skip " "; Next = ">" -> switch(Child); }
        Early = "a";
        mode Child: Main { Own = "b"; }
        mode Main, Child { Shared = r"(?<letter>[a-c])" => |lex, letter| lex.state.push(letter.to_owned()); }
        mode Child { Late = r"[c-d]"; }
    }
    let expected = "Early 0..1, Shared 1..2, Next 3..4, Shared 5..6, Own 6..7, Shared 7..8, Late 8..9";
    assert_eq!(show(&named(Token::lexer("ab > abcd"))), expected);
    let mut lexer = Token::lexer("ab > abcd");
    lexer.by_ref().for_each(drop);
    assert_eq!(lexer.state, ["b", "a", "c"]);
}

#[test]
fn a_shared_rule_is_warned_about_once_and_only_if_no_mode_uses_it() {
    let with = |rules: &str| messages(&format!(r#"Open = "(" -> push(A); Any = r"[a-z]"; {rules}"#));
    for parent in ["", ": Main"] {
        assert_eq!(
            with(&format!(r#"mode A{parent} {{}} mode * {{ X = "x"; Close = ")" -> pop; }}"#)),
            [""; 0]
        );
        let beaten = format!(r#"mode A{parent} {{ Other = r"[a-z]"; }} mode * {{ X = "x"; }}"#);
        assert!(
            matches!(&with(&beaten)[..], [only] if only.starts_with("`X` never wins")),
            "{:?}",
            with(&beaten)
        );
        let repeated = with(&format!(r#"mode A{parent} {{}} mode * {{ X = "1" | "1"; }}"#));
        assert_eq!(repeated, [r#"the choice "1" of `X` is written twice"#]);
        assert_eq!(with(&format!("First = end; mode A{parent} {{}} mode * {{ Last = end; }}")), [""; 0]);
    }
    assert_eq!(with(r#"mode A, Typo { X = "x"; }"#), ["the mode `Typo` is unreachable"]);
    assert_eq!(with(r#"#[lexer(allow(unreachable_mode))] mode A, ByParser { X = "x"; }"#), [""; 0]);
    assert_eq!(with(r#"mode A { Y = "x"; } #[lexer(allow(shadowed_rule))] mode * { X = "x"; }"#), [""; 0]);
    assert_eq!(messages(r#"X = "x" -> switch(A); mode A: Main {} mode * { Close = ")" -> pop; }"#).len(), 1);
}

#[test]
fn mistakes_in_a_heading() {
    let cases = [
        ("mode A, B, A {}", "the mode `A` is listed twice"),
        ("mode A, B: Main {}", "a block for several modes takes no parent"),
        ("mode *: Main {}", "a block for several modes takes no parent"),
        ("mode A, * {}", "expected the name of a mode, found `*`"),
        ("mode A B {}", "expected `{`, found `B`"),
        ("mode A { mode * {} }", "modes do not nest"),
        ("mode A {} mode B, C {} mode A {}", "the mode `A` is defined twice"),
        ("mode * {} mode Main {}", "the mode `Main` is defined twice"),
        ("mode A: Main {} mode A, B {} mode A: B {}", "the mode `A` already inherits from `Main`"),
    ];
    for (rules, message) in cases {
        assert_eq!(messages(rules), [message], "{rules}");
    }
}

#[test]
fn sharing_has_a_limit() {
    let modes: String = (0..1100).map(|number| format!("mode M{number} {{}}")).collect();
    let messages = messages(&format!("{modes} mode * {{ {} }}", r#"X = "x";"#.repeat(1000)));
    assert_eq!(messages, ["the blocks for several modes add more than 1000000 patterns to their modes"]);
}
