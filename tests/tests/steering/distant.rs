//! Random calls on several lexers that stand far apart in a text where scans keep failing. The tokens are those of
//! the reference, and the steps are bounded by the text and the number of calls, and not by their product.

use fastrand::Rng;
use lexgen_runtime::internal::Engine;
use lexgen_tests::growth::all_steps;
use lexgen_tests::seeds;

use crate::calls::{Answer, Call, Memory, Steer};
use crate::grammars::plain::{Token, rules};
use crate::reference::Reference;

const CALLS: usize = 600;

#[test]
fn clones_seeks_and_checkpoints_never_lose_the_record_of_failed_scans() {
    let rules = rules();
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let rows = (0..4).map(|_| "-".repeat(rng.usize(6_000..9_000)) + [" ", " ", "a", ">"][rng.usize(..4)]);
        let (text, engine) =
            (String::from_iter(rows) + "-", [Engine::Auto, Engine::Textbook][seed as usize % 2]);
        let mut first = Token::lexer(&text).with_engine(engine);
        // Clones that are made before any scan has failed may each fail it once.
        first.seek(text.len() - 4_000).unwrap();
        first.next();
        let (mut saved, mut lexers, mut taken) = (first.checkpoint(), vec![first], Vec::new());
        let steps = all_steps(|| {
            for _ in 0..CALLS {
                let (index, count) = (rng.usize(..lexers.len()), lexers.len());
                let lex = &mut lexers[index];
                match rng.u8(..16) {
                    0 | 1 => lex.seek(rng.usize(..text.len())).unwrap(),
                    2 => saved = lex.checkpoint(),
                    3 => lex.restore(&saved),
                    4 => drop(lex.peek()),
                    5 if count < 6 => lexers.extend_from_within(index..=index),
                    _ => taken.push((lex.span().end, lex.call(&Call::Next), lex.span())),
                }
            }
            lexers.iter().map(|lex| lex.steps()).sum()
        });
        // A long token is read whole each time that it is taken or peeked at.
        let useful = text.len() + taken.iter().map(|it| it.2.len()).sum::<usize>();
        assert!(steps < (10 * useful + 200 * CALLS) as u64, "seed {seed}: {steps} steps for {useful} bytes");
        // The reference has no record, and so is quadratic.
        for (at, answer, span) in taken.into_iter().step_by(20) {
            let mut reference = Reference::new(&rules, &text, Memory::default());
            assert_eq!(reference.call(&Call::Seek(at)), Answer::Done(Ok(())));
            assert_eq!((answer, span), (reference.call(&Call::Next), reference.view().span), "seed {seed}");
        }
    }
}
