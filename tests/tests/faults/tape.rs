//! The tape gives no match of another mode or of another grammar.

use lexgen_core::{Grammar, Lexicon};
use lexgen_runtime::internal::Engine;

fn lexicon(spec: &str) -> Lexicon {
    Lexicon::new(&Grammar::from_text(spec).unwrap()).unwrap()
}

fn items(lexicon: &Lexicon, text: &str, engine: Engine) -> Vec<(String, std::ops::Range<usize>)> {
    let lexer = lexicon.lexer(text).with_engine(engine).spanned();
    lexer
        .map(|(it, span)| (it.map_or("ERROR".into(), |it| lexicon.name(it.kind()).to_owned()), span))
        .collect()
}

fn difference(lexicon: &Lexicon, text: &str) -> Option<String> {
    let (auto, textbook) = (items(lexicon, text, Engine::Auto), items(lexicon, text, Engine::Textbook));
    let at = (0..auto.len().max(textbook.len())).find(|&at| auto.get(at) != textbook.get(at))?;
    Some(format!("{:?} instead of {:?}", auto.get(at), textbook.get(at)))
}

fn many_modes(count: usize) -> Lexicon {
    let mut spec = String::from(r#"enum Token; skip " "; Word = r"[a-z]+";"#);
    for mode in 1..count {
        spec += &format!(r#"Open{mode} = "<{mode}>" -> push(M{mode});"#);
    }
    for mode in 1..count {
        spec += &format!(r#"mode M{mode} {{ Text{mode} = r"[a-z]+"; Close{mode} = ";" -> pop; }}"#);
    }
    lexicon(&spec)
}

#[test]
fn a_mode_without_marks_reads_nothing_from_the_tape() {
    let mut faults = Vec::new();
    for count in [40, 64, 70, 110] {
        let lexicon = many_modes(count);
        for mode in 1..count {
            let text = format!("{0}<{mode}>abc;{0}", "ab cd ".repeat(400));
            let run = std::panic::AssertUnwindSafe(|| difference(&lexicon, &text));
            let fault = std::thread::scope(|it| it.spawn(run).join()).unwrap_or(Some("panic".into()));
            faults.extend(fault.map(|it| format!("{count} modes, M{mode}: {it}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_lexicon_inherits_no_guess_from_a_dropped_one() {
    let spec = |extra: usize| {
        let signs = "+-*/=<>!&|^%~?:;,.()[]{}".chars().take(extra).enumerate();
        let signs: String = signs.map(|(index, sign)| format!(r#"S{index} = "{sign}";"#)).collect();
        format!(r#"enum Token; skip " "; Line = "\n"; Word = r"[a-z]+"; Int = r"[0-9]+"; {signs}"#)
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let text: String = (0..3000).map(|_| ["ab ", "12 ", "x\n", "7\n", "cd", "34"][rng.usize(..6)]).collect();
    #[inline(never)]
    fn run(spec: &str, text: &str) -> Option<String> {
        let lexicon = lexicon(spec);
        difference(&lexicon, text)
    }
    let mut faults = Vec::new();
    for (first, second) in (0..14).flat_map(|first| (0..8).map(move |second| (first, second))) {
        let both = || [first, second].map(|extra| run(&spec(extra), &text));
        let [alone, after] = std::thread::scope(|it| it.spawn(both).join().unwrap());
        assert_eq!(alone, None);
        faults.extend(after.map(|it| format!("{first} signs, then {second}: {it}")));
    }
    assert!(faults.is_empty(), "{} of 112: {faults:#?}", faults.len());
}
