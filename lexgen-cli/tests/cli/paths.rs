//! Unusual paths: names that need escapes, and outputs that are links or open files.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::sandbox::{Run, Sandbox, WORDS, assert_has, json_lines};

/// Other systems may refuse a name that is not UTF-8.
#[cfg(target_os = "linux")]
#[test]
fn different_paths_print_differently() {
    let sandbox = Sandbox::new(WORDS);
    let names: [&[u8]; 6] = [b"\t", br"\t", br"\xfe", "\u{FFFD}".as_bytes(), b"\xFE", b"\xFF"];
    let shown = [r"in/\t", r"in/\\t", r"in/\\xfe", "in/\u{FFFD}", r"in/\xfe", r"in/\xff"];
    let write_all = |text: &[u8]| {
        names
            .iter()
            .for_each(|name| fs::write(sandbox.path("in").join(OsStr::from_bytes(name)), text).unwrap());
    };
    fs::create_dir(sandbox.path("in")).unwrap();
    write_all(b"a");
    let print = |format| sandbox.run(&format!("search g.lexgen in --format {format}")).clean();
    for (format, separator) in [("tsv", '\t'), ("pretty", ':')] {
        assert_eq!(
            Vec::from_iter(print(format).lines().map(|it| it.split(separator).next().unwrap())),
            shown
        );
    }
    for (line, name) in json_lines(&print("json")).iter().zip(names) {
        let exact = match line["file_bytes"].as_str() {
            Some(bytes) => bytes.chars().map(|unit| u8::try_from(unit).unwrap()).collect(),
            None => line["file"].as_str().unwrap().as_bytes().to_vec(),
        };
        assert_eq!(exact, [b"in/", name].concat());
    }
    write_all(b"\x80");
    sandbox.run("tokenize g.lexgen in").says(2, &shown);
}

#[test]
fn an_output_is_written_through_links_whose_target_is_missing() {
    let sandbox = Sandbox::new(WORDS);
    fs::create_dir(sandbox.path("made")).unwrap();
    for (link, target) in
        [("out", "made/next"), ("made/next", "real"), ("lost", "none/real"), ("loop", "loop")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    for (command, text) in [("generate", "pub enum Token"), ("graph", "digraph")] {
        sandbox.run(&format!("{command} g.lexgen -o out")).clean();
        assert_has(&sandbox.read("made/real"), &[text]);
        fs::remove_file(sandbox.path("made/real")).unwrap();
        for link in ["lost", "loop"] {
            sandbox.run(&format!("{command} g.lexgen -o {link}")).says(2, &[&format!("cannot write {link}")]);
        }
    }
    assert!(["out", "made/next", "lost", "loop"].iter().all(|link| sandbox.path(link).is_symlink()));
}

#[test]
fn an_output_that_is_already_open_keeps_its_other_text() {
    let sandbox = Sandbox::new(WORDS);
    symlink("/dev/stdout", sandbox.path("link")).unwrap();
    for command in ["generate", "graph"] {
        let text = sandbox.run(&format!("{command} g.lexgen")).clean();
        for output in ["/dev/stdout", "/dev/fd/1", "link", "/dev/stderr"] {
            let mut log = File::create(sandbox.path("log")).unwrap();
            // The second run finds the very text that it is to write, and must still write it.
            for _ in 0..2 {
                let (mut run, shared) =
                    (sandbox.command(&format!("{command} g.lexgen -o {output}")), log.try_clone().unwrap());
                Run::of(if output == "/dev/stderr" { run.stderr(shared) } else { run.stdout(shared) }, b"")
                    .clean();
            }
            log.write_all(b"after").unwrap();
            assert!(sandbox.read("log") == format!("{text}{text}after"), "{command} -o {output}");
        }
    }
    sandbox.run("generate g.lexgen --check -o /dev/stdout").says(2, &["needs an ordinary file"]);

    sandbox.write("log", "before\n");
    let script = r#""$0" generate g.lexgen -o /dev/fd/3 3>>log"#;
    let mut shell = Command::new("sh");
    shell.current_dir(sandbox.path("")).args(["-c", script, env!("CARGO_BIN_EXE_lexgen")]);
    assert!(shell.status().unwrap().success());
    assert!(sandbox.read("log").starts_with("before\n// @generated"));
}
