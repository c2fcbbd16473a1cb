//! The derive's messages. `TRYBUILD=overwrite` renews them.

#[test]
fn each_mistake_gets_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
