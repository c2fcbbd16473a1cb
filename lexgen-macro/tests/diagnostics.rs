//! Each file in `ui` makes one mistake and then uses its lexer, which must add no second error.
//!
//! `TRYBUILD=overwrite` updates the expected messages. Those in `ui/typed` are worded in part by
//! rustc, so a new compiler may change them.

#[test]
fn messages() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    cases.compile_fail("tests/ui/typed/*.rs");
}
