use crate::sandbox::{Sandbox, WORDS};

const TSV: &str = "tokenize g.lexgen --format tsv";

fn paths(tsv: &str) -> Vec<String> {
    tsv.lines().map(|line| line.split('\t').next().unwrap().replace('\\', "/")).collect()
}

#[test]
fn many_files_keep_their_order() {
    let sandbox = Sandbox::new(WORDS);
    let mut expected = String::new();
    for number in 0..100 {
        // The large ones finish late, and have more output than may wait for its turn.
        let (name, words) = (format!("src/{number:03}"), if number % 50 == 1 { 120_000 } else { number });
        sandbox.write(&name, "a ".repeat(words));
        expected.extend((0..words).map(|word| format!("{name}\tWord\t{}\t{}\n", 2 * word, 2 * word + 1)));
    }
    assert!(sandbox.run(&format!("{TSV} src")).clean().replace('\\', "/") == expected);
    assert_eq!(
        sandbox.run("tokenize g.lexgen src --format count").clean(),
        format!("{}\n", expected.lines().count())
    );
}

#[test]
fn only_a_folder_or_several_inputs_add_the_path() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("b", "b");
    assert_eq!(sandbox.run(&format!("{TSV} b")).clean(), "Word\t0\t1\n");
    assert_eq!(sandbox.pipe(&format!("{TSV} b -"), "1").clean(), "b\tWord\t0\t1\n-\tInt\t0\t1\n");
    assert!(sandbox.run("tokenize g.lexgen b b").clean().starts_with("b:1:1 "));
}

#[test]
fn globs_narrow_what_ignore_files_leave() {
    let sandbox = Sandbox::new(WORDS);
    for name in ["a.c", "a.h", ".hidden.c", "made.c", "out/b.c", "sub/c.c"] {
        sandbox.write(&format!("src/{name}"), "a");
    }
    sandbox.write("src/.gitignore", "out/\n");
    sandbox.write("src/.ignore", "made.c\n");
    let read = |rest| paths(&sandbox.run(&format!("{TSV} {rest}")).clean());
    assert_eq!(read("src"), ["src/a.c", "src/a.h", "src/sub/c.c"]);
    assert_eq!(read("src --include *.c"), ["src/a.c", "src/sub/c.c"]);
    assert_eq!(read("./src --include sub/*.c --include *.h"), ["./src/a.h", "./src/sub/c.c"]);
    assert_eq!(read("src --include !sub"), ["src/a.c", "src/a.h"]);
    assert_eq!(read("src --include *.c --no-ignore").len(), 5);
    assert_eq!(read("src/made.c src/a.h --include *.c"), ["src/made.c", "src/a.h"]);
    assert_eq!(sandbox.run(&format!("{TSV} src --include *.rs")).says(0, &["no file to read in src"]), "");
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("binary", b"\x80");
    sandbox.write("odd", "?");
    sandbox.write("good", "a");
    let run = sandbox.run(&format!("{TSV} missing binary odd good"));
    let out = run.says(2, &["cannot read missing", "binary is not valid UTF-8", "in odd at byte 0"]);
    assert_eq!(out, "odd\t!error\t0\t1\ngood\tWord\t0\t1\n");
}

#[test]
fn a_glob_for_a_folder_matches_all_below_it() {
    let sandbox = Sandbox::new(WORDS);
    for name in ["a.c", "lib/sub", "sub/b.c", "sub/deep/c.h", "x/sub/d.c"] {
        sandbox.write(&format!("src/{name}"), "a");
    }
    let read = |rest| paths(&sandbox.run(&format!("{TSV} {rest}")).clean());
    assert_eq!(read("src --include sub/"), ["src/sub/b.c", "src/sub/deep/c.h", "src/x/sub/d.c"]);
    assert_eq!(read("src/ --include /sub"), ["src/sub/b.c", "src/sub/deep/c.h"]);
    assert_eq!(read(". --include src/sub/deep/"), ["./src/sub/deep/c.h"]);
    assert_eq!(read("src --include sub/ --include !*.c"), ["src/sub/deep/c.h"]);
    assert_eq!(read("src --include sub/ --include !deep/ --include !x"), ["src/sub/b.c"]);
    assert_eq!(read("src/sub --include sub/ --include *.h"), ["src/sub/deep/c.h"]);
}

#[test]
fn a_gitignore_above_a_repository_does_not_apply_in_it() {
    let sandbox = Sandbox::new(WORDS);
    for name in ["a.c", "a.h", "repo/.git/HEAD", "repo/b.c", "repo/src/c.c", "repo/src/c.h", "z.h"] {
        sandbox.write(&format!("home/{name}"), "a");
    }
    sandbox.write("home/.gitignore", "*.c\n");
    sandbox.write("home/repo/.gitignore", "*.h\n");
    let read = |rest| paths(&sandbox.run(&format!("{TSV} {rest}")).clean());
    assert_eq!(read("home/repo"), ["home/repo/b.c", "home/repo/src/c.c"]);
    assert_eq!(read("home/repo/src"), ["home/repo/src/c.c"]);
    assert_eq!(read("home"), ["home/a.h", "home/repo/b.c", "home/repo/src/c.c", "home/z.h"]);
    assert_eq!(read("home --include repo/src/"), ["home/repo/src/c.c"]);
}
