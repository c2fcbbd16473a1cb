use crate::sandbox::{Run, Sandbox, WORDS, assert_has, json_lines};

const CONTROLS: &str = "\u{1B}[31m\u{7}\u{7F}\u{9B}\u{202E}";

#[track_caller]
fn assert_harmless(run: &Run) {
    let all = format!("{}{}", run.out, run.err);
    assert!(all.contains("[31m"), "{run:?}");
    assert!(!all.contains(['\u{1B}', '\u{7}', '\u{7F}', '\u{9B}', '\u{202E}']), "{run:?}");
}

#[test]
fn control_characters_in_input_are_escaped() {
    let sandbox = Sandbox::new(r#"Any = r"(?s).+";"#);
    assert_harmless(&sandbox.pipe("tokenize g.lexgen", CONTROLS));
    assert_harmless(&sandbox.run_with("explain g.lexgen --input", CONTROLS));
    let text: String = ('\0'..='\u{FF}').chain(CONTROLS.chars()).collect();
    let run = sandbox.pipe("tokenize g.lexgen --format json", &text);
    assert_harmless(&run);
    assert_eq!(json_lines(&run.out)[0]["text"], text);
}

#[test]
fn control_characters_in_a_grammar_are_escaped() {
    let sandbox = Sandbox::new(&format!("skip \"{CONTROLS}\"; skip \"{CONTROLS}\";"));
    for words in ["check g.lexgen", "check g.lexgen --format json", "tokenize g.lexgen"] {
        assert_harmless(&sandbox.run(words));
    }
    assert_harmless(&sandbox.run_with("explain g.lexgen --input", CONTROLS));
}

#[cfg(unix)]
#[test]
fn control_characters_in_paths_and_arguments_are_escaped() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write(&format!("src/\t\n{CONTROLS}"), "?");
    for format in ["pretty", "tsv", "json"] {
        let run = sandbox.run(&format!("tokenize g.lexgen src --format {format}"));
        assert_harmless(&run);
        assert_eq!(run.out.lines().count(), 1);
    }
    assert_harmless(&sandbox.run_with("check", &format!("src/\t\n{CONTROLS}")));
    assert_harmless(&sandbox.run_with("tokenize g.lexgen", CONTROLS));
    assert_harmless(&sandbox.run_with("tokenize g.lexgen --format", CONTROLS));
}

#[test]
fn colour_is_for_pretty_and_yields_to_no_color() {
    let sandbox = Sandbox::new(WORDS);
    let has_colour = |words, variables: &[(&str, &str)]| {
        Run::of(sandbox.command(words).envs(variables.iter().copied()), b"a").clean().contains('\u{1B}')
    };
    let forced = ("CLICOLOR_FORCE", "1");
    assert!(has_colour("tokenize g.lexgen", &[forced]));
    assert!(!has_colour("tokenize g.lexgen", &[]));
    assert!(!has_colour("tokenize g.lexgen", &[forced, ("NO_COLOR", "1")]));
    assert!(!has_colour("tokenize g.lexgen --format tsv", &[forced]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new(WORDS);
    sandbox.write("in", "a ".repeat(200_000));
    let commands = [
        "tokenize g.lexgen in in",
        "check g.lexgen",
        "generate g.lexgen",
        "graph g.lexgen",
        "completions bash",
    ];
    for words in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(sandbox.command(words).stdout(writer), b"").clean();
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new(WORDS);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    Run::of(sandbox.command("tokenize g.lexgen").stdout(full), b"a").says(2, &["cannot write the output"]);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let sandbox = Sandbox::new("");
    assert_has(&sandbox.run("--help").clean(), &["Examples:", "Exit status:"]);
    for command in [
        "tokenize",
        "search",
        "check",
        "generate",
        "explain",
        "graph",
        "convert",
        "accepts",
        "equal",
        "completions",
    ] {
        assert_has(
            &sandbox.run(&format!("{command} --help")).clean(),
            &[&format!("Examples:\n  lexgen {command}")],
        );
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert_has(&sandbox.run(&format!("completions {shell}")).clean(), &["tokenize", "encoding"]);
    }
}
