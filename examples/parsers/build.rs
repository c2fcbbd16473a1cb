//! Generates the parser of the example `lalrpop_calculator`.

fn main() {
    lalrpop::Configuration::new().emit_rerun_directives(true).process_dir("examples").unwrap();
}
