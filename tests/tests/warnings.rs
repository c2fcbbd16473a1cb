//! Warnings about rules are true, whatever the grammar.

use fastrand::Rng;
use lexgen_tests::engines::Engines;
use lexgen_tests::model::Outcome;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Features};
use lexgen_tests::seeds;

fn warnings(spec: &str) -> Vec<String> {
    Engines::<str>::new(spec).eager.warnings().iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn an_assertion_that_cannot_hold_makes_a_rule_match_nothing() {
    for regex in [r"a$\n", "a^b", r"a\bb", r"(?m)a$b", r"-\<-"] {
        assert_eq!(warnings(&format!(r#"enum Token; A = r"{regex}";"#)), ["`A` matches nothing"], "{regex}");
    }
    for regex in [r"(?m)a$\n^b", r"a\b-", r"é\b€", r"^a$"] {
        assert_eq!(warnings(&format!(r#"enum Token; A = r"{regex}";"#)), [""; 0], "{regex}");
    }
}

#[test]
fn the_oracle_never_gives_a_token_that_drew_a_warning() {
    let mut warned = 0;
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let features = Features { bytes: false, ..Features::random(&mut rng) };
        let mut model = random::grammar(&mut rng, features);
        // The copies of a rule for several modes keep one name, so that they are still written as one rule.
        for (number, copies) in
            model.rules.chunk_by_mut(|a, b| a.to_string() == b.to_string() && a.mode != b.mode).enumerate()
        {
            copies.iter_mut().for_each(|rule| rule.outcome = Outcome::Token(format!("R{number}")));
        }
        let warnings = warnings(&model.to_string());
        warned += warnings.len();
        let mut oracle = Oracle::new(&model);
        for (name, _) in (0..10).flat_map(|len| oracle.lex(&random::input(&mut rng, 2 * len, false))) {
            assert!(!warnings.iter().any(|it| it.starts_with(&format!("`{name}`"))), "{name} in\n{model}");
        }
    }
    assert!(warned > 100);
}
