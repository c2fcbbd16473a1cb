//! Safe code can make any tables it likes. They may give nonsense or a panic, but the lexer must
//! end, stay in bounds, and never hand out part of a character.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use lexgen_core::Token;
use lexgen_runtime::Lexer;
use lexgen_runtime::internal::{Engine, ModeNames, Sections, Tables, TablesV2};
use lexgen_tests::engines::Engines;
use lexgen_tests::{contract, random, seeds};

const HONEST: &str = r#"enum Token;
    skip r"\s+";
    Word = r"[a-cé]+\b";
    Dash = "-" not_followed_by r"a+c" -> push(Inner);
    Any = r"[^\s\-]";
    mode Inner: Main { Back = "b" -> pop; }"#;

fn copy(tables: &TablesV2) -> Sections<Vec<u8>> {
    tables.parts().1.clone().map(|bytes| bytes.to_vec())
}

#[test]
fn damaged_tables_are_never_unsound() {
    let honest =
        [HONEST.to_owned(), format!("{HONEST}{}", random::many_keywords(&mut Rng::with_seed(1), "[a-c]"))];
    let (honest, mut finished) = (honest.map(|spec| Engines::<str>::new(&spec).eager), 0);
    for seed in seeds(300) {
        let (mut rng, honest) = (Rng::with_seed(seed), honest[usize::from(seed % 5 == 0)].tables());
        let sections = copy(honest).map(|mut bytes| {
            for _ in 0..rng.usize(..8).saturating_sub(5) * usize::from(!bytes.is_empty()) {
                let at = rng.usize(..bytes.len());
                bytes[at] = [rng.u8(..), rng.u8(..8), 0xFF, 0x7F, 0x7E][rng.usize(..5)];
                if rng.u8(..20) == 0 {
                    bytes.truncate(at + 1);
                }
            }
            bytes
        });
        let tables = TablesV2::owned(honest.parts().0, sections, ModeNames::Static(&[]));
        let text = String::from_utf8(random::input(&mut rng, [30, 1500][seed as usize % 2], false)).unwrap();
        for engine in Engine::available() {
            let mut lexer = Lexer::<Token>::from_tables(Tables::V2(&tables), &text, ()).with_engine(engine);
            let mut slices = Vec::new();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                while slices.len() <= 2 * text.len() + 2 && lexer.next().is_some() {
                    slices.push(lexer.slice());
                }
            }));
            finished += usize::from(outcome.is_ok());
            assert!(slices.len() <= 2 * text.len() + 2, "seed {seed}");
            assert!(slices.iter().all(|slice| str::from_utf8(slice.as_bytes()).is_ok()), "seed {seed}");
        }
    }
    assert!(finished > 600);
}

#[test]
fn the_contract_finds_a_wrong_entry() {
    let honest = Engines::<str>::new(r#"enum Token; skip " "; A = r"\ba+"; B = r"[ab]";"#).eager;
    let (header, entries) = (honest.tables().parts().0, copy(honest.tables()).lane_entries);
    let matches = (0..entries.len() - 1024).step_by(4).filter(|&at| entries[at..at + 2] == [1, 0]);
    assert!(matches.clone().count() > 2);
    for at in matches {
        let mut sections = copy(honest.tables());
        sections.lane_entries[at] = 0;
        let verdict = contract::verify(&TablesV2::owned(header, sections, ModeNames::Static(&[])), true, "");
        assert!(verdict.is_err(), "entry {}", at / 4);
    }
}
