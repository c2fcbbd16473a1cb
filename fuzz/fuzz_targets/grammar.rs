//! Any text is either a grammar or a printable error.

#![no_main]

use lexgen_core::{Grammar, Lexicon};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lexed = Grammar::from_text(text).and_then(|mut grammar| {
        // Small limits keep each run short.
        let limits = grammar.limits_mut();
        (limits.max_nfa_states, limits.max_states, limits.max_work) = (2000, 500, Some(200_000));
        Ok(match grammar.is_bytes() {
            true => Lexicon::for_bytes(&grammar)?.lexer(text.as_bytes()).count(),
            false => Lexicon::new(&grammar)?.lexer(text).count(),
        })
    });
    match lexed {
        Ok(count) => assert!(count <= text.len() + 2),
        Err(error) => assert!(error.to_string().starts_with("error: ")),
    }
});
