//! Safe code can make any tables it likes. They may give nonsense or a panic, but the lexer must
//! end, stay in bounds, and never hand out part of a character.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use lexgen_core::Token;
use lexgen_macro::lexer;
use lexgen_runtime::internal::{Engine, HotTable, Scanner, Tables};
use lexgen_runtime::{Lexer, Vocabulary};
use lexgen_tests::{random, seeds};

lexer! {
    enum Honest;

    skip r"\s+";
    Word = r"[a-cé]+\b";
    Dash = "-" not_followed_by r"a+c" -> push(Inner);
    Any = r"[^\s\-]";
    mode Inner: Main {
        Back = "b" -> pop;
    }
}

#[test]
fn damaged_tables_are_never_unsound() {
    let (honest, mut finished) = (Honest::tables(), 0);
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let Tables { modes, rules, classes, states, choices, targets, hot_classes, hot, .. } = *honest;
        let mut parts =
            [modes, rules, states, choices, targets, hot.bytes(), classes, hot_classes].map(<[u8]>::to_vec);
        for _ in 0..rng.usize(1..20) {
            let number = rng.usize(..parts.len());
            let at = rng.usize(..parts[number].len());
            parts[number][at] = [rng.u8(..), rng.u8(..8), 0xFF, 0xFC][rng.usize(..4)];
            if number < 6 && rng.u8(..20) == 0 {
                parts[number].truncate(at + 1);
            }
        }
        let [modes, rules, states, choices, targets, hot, classes, hot_classes] =
            parts.each_ref().map(Vec::as_slice);
        let (classes, hot_classes) = (classes.try_into().unwrap(), hot_classes.try_into().unwrap());
        let hot = &HotTable::new(hot);
        let tables = Tables { modes, rules, classes, states, choices, targets, hot_classes, hot, ..*honest };
        let text = String::from_utf8(random::input(&mut rng, [30, 1500][seed as usize % 2], false)).unwrap();
        for engine in Engine::available() {
            let mut lexer =
                Lexer::<Token>::from_parts(tables, Scanner::default(), &text, ()).with_engine(engine);
            let mut slices = Vec::new();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                while slices.len() <= text.len() + 2 && lexer.next().is_some() {
                    slices.push(lexer.slice());
                }
            }));
            finished += usize::from(outcome.is_ok());
            assert!(slices.len() <= text.len() + 2, "seed {seed}");
            assert!(slices.iter().all(|slice| str::from_utf8(slice.as_bytes()).is_ok()), "seed {seed}");
        }
    }
    assert!(finished > 600);
}
