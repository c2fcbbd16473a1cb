//! Any bytes are either a flex scanner whose grammar is accepted, or a printable error with a line.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // The importer checks its own grammar. An input as short as these cannot pass a limit of the compiler.
    if let Err(error) = lexgen_flex::import(text) {
        let message = error.to_string();
        assert!(error.diagnostics()[0].line().is_some(), "{message}");
        assert!(!message.starts_with("error: the scanner is beyond what a grammar can hold"), "{message}");
    }
});
