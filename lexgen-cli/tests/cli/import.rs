//! `import`. What it translates is tested in the crate `lexgen-flex`.

use crate::sandbox::{Sandbox, assert_has, repository};

#[test]
fn the_grammar_is_written_and_runs() {
    let sandbox = Sandbox::new("");
    sandbox.write("s.l", "%%\nabc return THREE;\nab/cd return TWO;\n. { count++; return ONE; }\n");
    let printed = sandbox.run("import s.l");
    assert_eq!(printed.status, 0);
    assert_has(
        &printed.err,
        &["note: s.l: where no rule matches", "warning: s.l:4: `.`: the action is left as"],
    );
    assert_eq!(sandbox.run("import s.l -o s.lexgen").out, "");
    assert_eq!(sandbox.read("s.lexgen"), printed.out);
    assert_eq!(sandbox.pipe("import -", sandbox.read("s.l")).out, printed.out);
    let tokens = sandbox.run("tokenize s.lexgen --format tsv --input abcdabc").out;
    assert_eq!(tokens, "TWO\t0\t2\nONE\t2\t3\nONE\t3\t4\nTHREE\t4\t7\n");
}

#[test]
fn mistakes_name_the_file_and_write_nothing() {
    let sandbox = Sandbox::new("");
    sandbox.write("s.l", "%%\na ;\n{b} ;\n");
    sandbox.run("import s.l -o s.lexgen").says(2, &["`b` is not defined", "s.l:3:1"]);
    assert!(!sandbox.path("s.lexgen").exists());
    sandbox.run("check s.l").says(2, &["flex scanner", "`lexgen import`"]);
    sandbox.run("import missing.l").says(2, &["cannot read missing.l"]);
    sandbox.write("s.l", "%%\na ;\n");
    sandbox.run("import s.l -o s.l").says(2, &["s.l is part of the scanner"]);
}

#[test]
fn the_example_in_the_manual_is_real() {
    let page = std::fs::read_to_string(repository().join("docs/from-flex.md")).unwrap().replace("\r\n", "\n");
    let session = page.split_once("$ cat words.l\n").unwrap().1.split_once("```").unwrap().0;
    let (scanner, shown) = session.split_once("$ lexgen import words.l\n").unwrap();
    let run = Sandbox::new("").pipe("import -", scanner);
    assert_eq!(run.out + &run.err.replace("<stdin>", "words.l"), shown);
}
