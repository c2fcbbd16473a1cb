//! Safe code can make any tables it likes. They may give nonsense or a panic, but the lexer must
//! end, stay in bounds, and never hand out part of a character.

use std::cell::Cell;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use fastrand::Rng;
use lexgen_core::{Lexicon, Token};
use lexgen_runtime::Lexer;
use lexgen_runtime::internal::{Engine, Sections, Tables, TablesV2, Texts};
use lexgen_tests::engines::Engines;
use lexgen_tests::{contract, random, seeds};

const RULES: &str = r#"
    skip r"\s+";
    Word = r"[a-cé]+\b";
    Dash = "-" not_followed_by r"a+c" -> push(Inner);
    Any = r"[^\s\-]";
    mode Inner: Main { Back = "b" -> pop; }"#;

const SEARCH: &str = r#"#[lexer(search)] enum Token;
    Word = r"a[b-cé]+";
    Sign = r"[€×]\s" -> switch(Other);
    mode Other { Back = r"\w-|b" -> switch(Main); }"#;

type Section = fn(&mut Sections<Vec<u8>>) -> &mut Vec<u8>;

/// Tables with one section changed.
fn forge(honest: &Lexicon, section: Section, damage: impl FnOnce(&mut Vec<u8>)) -> TablesV2 {
    let (header, sections) = honest.tables().parts();
    let mut sections = sections.clone().map(|bytes| bytes.to_vec());
    damage(section(&mut sections));
    TablesV2::owned(header, sections, Texts::Static(&[]))
}

fn lexer<'s>(tables: &'s TablesV2, text: &'s str, engine: Engine) -> Lexer<'s, Token> {
    Lexer::from_tables(Tables::V2(tables), text, ()).with_engine(engine)
}

/// The result of a call, unless it panics. That panic is not printed, but those of failed assertions are.
fn attempt<R>(call: impl FnOnce() -> R) -> Option<R> {
    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_EXPECTED.get() {
                print(info);
            }
        }));
    });
    IS_EXPECTED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(false);
    result.ok()
}

/// What the damage has led to. The test proves nothing unless each of these happens.
#[derive(Debug, Default)]
struct Tally {
    finished_runs: usize,
    /// Spans that cut a character or leave the text.
    bad_spans: usize,
    changed_searches: usize,
}

/// Only `next` may panic. What the lexer then shows is checked outside, where no panic is caught.
fn checked_spans(tables: &TablesV2, text: &str, engine: Engine, tally: &mut Tally) -> Vec<Range<usize>> {
    let (mut lexer, mut spans) = (lexer(tables, text, engine), Vec::new());
    while let Some(item) = attempt(|| lexer.next()) {
        if item.is_none() {
            tally.finished_runs += 1;
            break;
        }
        let (span, slice) = (lexer.span(), lexer.slice());
        // A span that cuts a character or leaves the text has an empty slice.
        for (slice, range) in [(slice, span.clone()), (lexer.remainder(), span.end..text.len())] {
            let expected = text.get(range.clone()).unwrap_or("");
            assert_eq!(slice.as_bytes(), expected.as_bytes(), "at {range:?} on {engine:?}");
        }
        tally.bad_spans += usize::from(text.get(span.clone()).is_none());
        spans.push(span);
        assert!(spans.len() <= 2 * text.len() + 2, "the lexer does not end on {engine:?}");
    }
    spans
}

#[test]
fn damaged_tables_are_never_unsound() {
    let keywords = random::many_keywords(&mut Rng::with_seed(1), "[a-c]");
    let specs = [format!("enum Token; {RULES}"), format!("enum Token; {RULES}{keywords}"), SEARCH.to_owned()];
    let [plain, with_keywords, search] = specs.map(|spec| Engines::<str>::new(&spec).eager);
    let targets: [(&Lexicon, Section); 22] = [
        (&plain, |it| &mut it.modes),
        (&plain, |it| &mut it.rules),
        (&plain, |it| &mut it.classes),
        (&plain, |it| &mut it.states),
        (&plain, |it| &mut it.choices),
        (&plain, |it| &mut it.targets),
        (&plain, |it| &mut it.words),
        (&plain, |it| &mut it.character_index),
        (&plain, |it| &mut it.character_leaves),
        (&plain, |it| &mut it.astral_characters),
        (&plain, |it| &mut it.starts),
        (&plain, |it| &mut it.step_columns),
        (&plain, |it| &mut it.steps),
        (&plain, |it| &mut it.runs),
        (&plain, |it| &mut it.forks),
        (&plain, |it| &mut it.lane_columns),
        (&plain, |it| &mut it.lane_entries),
        (&with_keywords, |it| &mut it.keyword_displacements),
        (&with_keywords, |it| &mut it.keyword_slots),
        (&search, |it| &mut it.prefilters),
        (&search, |it| &mut it.prefilters),
        (&search, |it| &mut it.steps),
    ];
    let mut tally = Tally::default();
    for seed in seeds(20) {
        for (number, &(honest, section)) in targets.iter().enumerate() {
            let mut rng = Rng::with_seed(seed << 8 | number as u64);
            let tables = forge(honest, section, |bytes| damage(bytes, &mut rng));
            let text =
                String::from_utf8(random::input(&mut rng, [30, 1500][seed as usize % 2], false)).unwrap();
            println!("seed {seed}, target {number}");
            let runs =
                Vec::from_iter(Engine::available().map(|it| checked_spans(&tables, &text, it, &mut tally)));
            let has_honest_steps = tables.parts().1.steps == search.tables().parts().1.steps;
            tally.changed_searches += usize::from(has_honest_steps && runs.iter().any(|run| *run != runs[0]));
        }
    }
    let has_met_all = tally.finished_runs > 1000 && tally.bad_spans > 0 && tally.changed_searches > 0;
    assert!(has_met_all || seeds(20).end < 20, "{tally:?}");
}

/// Overwrites anything from one byte to a quarter of them, and sometimes cuts off the end.
fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    assert!(!bytes.is_empty(), "the grammar does not use this section");
    for _ in 0..=bytes.len() >> rng.u32(2..10) {
        let at = rng.usize(..bytes.len());
        bytes[at] = [rng.u8(..), rng.u8(..10), 0xFF, 0x7F, 0x7E][rng.usize(..5)];
    }
    if rng.u8(..8) == 0 {
        bytes.truncate(rng.usize(..bytes.len()));
    }
}

#[test]
fn the_contract_finds_any_damage_to_a_dense_table_that_changes_a_token() {
    let spec = r#"enum Token; skip r"[ \n]+"; skip r" +#"; If = "if"; Name = r"[a-zé]+"; Raw = r"r'[^']*'";
        Call = r"[0-9]+" followed_by r" *\("; Digit = r"\b[0-9]"; Dash = "-"; Arrow = "--->"; Open = "(" -> push(Inner);
        mode Inner: Main { #[priority = 2] As = "as"; Close = ")" -> pop; }"#;
    let pieces = "if|as|a|r|r'|'|é|×|z| |  |\n|#|1|12|(|)|-|--|--->|>|{".split('|');
    let (honest, pieces, mut rng) =
        (Engines::<str>::new(spec).eager, Vec::from_iter(pieces), Rng::with_seed(1));
    let text = String::from_iter((0..600).map(|_| pieces[rng.usize(..pieces.len())]));
    let items = |tables: &TablesV2, engine| {
        let items =
            lexer(tables, &text, engine).spanned().map(|(item, span)| (item.ok().map(|it| it.kind()), span));
        attempt(|| Vec::from_iter(items.take(text.len())))
    };
    let expected = items(honest.tables(), Engine::Textbook);
    let sections: [(_, Section, _); 8] = [
        ("starts", |it| &mut it.starts, Engine::Plain),
        ("step_columns", |it| &mut it.step_columns, Engine::Plain),
        ("steps", |it| &mut it.steps, Engine::Plain),
        ("runs", |it| &mut it.runs, Engine::Plain),
        ("forks", |it| &mut it.forks, Engine::Plain),
        ("keyword_slots", |it| &mut it.keyword_slots, Engine::Plain),
        ("lane_columns", |it| &mut it.lane_columns, Engine::Eager),
        ("lane_entries", |it| &mut it.lane_entries, Engine::Eager),
    ];
    // Without `unsafe` there are no vectors and no lanes.
    let is_read =
        |name: &str| !cfg!(feature = "forbid-unsafe") || name != "runs" && !name.starts_with("lane");
    for (name, section, engine) in sections.into_iter().filter(|it| is_read(it.0)) {
        let mut harmful = 0;
        for seed in seeds(400) {
            let (mut rng, mut place) = (Rng::with_seed(seed), (0, 0));
            let tables = forge(&honest, section, |bytes| {
                // A run stores each of its bytes sixteen times.
                let len = if name == "runs" && rng.bool() { 16 } else { 1 };
                let (at, bit) = (rng.usize(..bytes.len() / len) * len, 1 << rng.u8(..8));
                place = (at, bit);
                bytes[at..at + len].iter_mut().for_each(|byte| *byte ^= bit);
            });
            if items(&tables, engine) != expected {
                assert!(contract::verify(&tables, true, spec).is_err(), "byte and bit {place:?} of `{name}`");
                harmful += 1;
            }
        }
        assert!(harmful > 0 || seeds(400).end < 400, "no damage to `{name}` changed a token");
    }
}
