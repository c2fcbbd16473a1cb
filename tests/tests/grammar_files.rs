//! Grammars as files and as text: encodings, includes, and recovery from mistakes.

use std::fs;
use std::path::{Path, PathBuf};

use lexgen_core::internal::Generated;
use lexgen_core::{Diagnostic, Error, Grammar, Lexicon};
use lexgen_tests::seeds;

/// A line end inside a pattern must mean LF however the file was saved.
const PLAIN: &str = "enum Token; // é\nskip \" \";\nBreak = \"<\n>\";\nWord = r\"[a-zé𝄞]+\";\n";

/// Writes files into a new folder and returns the path of the first.
fn write(test: &str, files: &[(&str, impl AsRef<[u8]>)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("grammar_files").join(test);
    let _ = fs::remove_dir_all(&folder);
    for (name, bytes) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder.join(files[0].0)
}

fn names(grammar: &Path, input: &str) -> String {
    let lexicon = Lexicon::new(&Grammar::from_file(grammar).unwrap()).unwrap();
    let names = lexicon.lexer(input).map(|item| item.map_or("!", |token| lexicon.name(token.kind())));
    names.collect::<Vec<_>>().join(" ")
}

/// Each mistake as `line:column message`.
fn mistakes(result: Result<Grammar, Error>) -> Vec<String> {
    let show = |it: &Diagnostic| format!("{}:{} {}", it.line().unwrap(), it.column().unwrap(), it.message());
    result.unwrap_err().diagnostics().iter().map(show).collect()
}

/// The error as a user reads it, with paths relative to the grammar's folder.
fn report(grammar: &Path) -> String {
    let folder = format!("{}/", grammar.parent().unwrap().display());
    Grammar::from_file(grammar).unwrap_err().to_string().replace(&folder, "")
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_lexer_and_the_same_places() {
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for save in ways {
        let main = write("saved", &[("main", save("include \"rules\"; // last\n")), ("rules", save(PLAIN))]);
        assert_eq!(names(&main, "é𝄞 <\n>"), "Word Break");
        let broken = write("saved", &[("main", save(&format!("{PLAIN}Bad = r\"é(\";\n")))]);
        assert_eq!(mistakes(Grammar::from_file(broken)), ["6:10 invalid regex: unclosed group"]);
    }
}

#[test]
fn other_encodings_are_refused_with_the_offset() {
    let cases: [(&[u8], _); 3] = [(b"// caf\xE9\n", 6), (b"\xFF\xFEa\0\0\xD8a\0", 4), (b"\xFE\xFF\0a\0", 4)];
    for (bytes, offset) in cases {
        let expected =
            format!("error: main is not valid Unicode at byte {offset}\nhelp: save the grammar as");
        assert!(report(&write("encodings", &[("main", bytes)])).starts_with(&expected));
    }
}

#[test]
fn an_include_is_relative_to_its_file_and_stays_in_its_mode() {
    let files = [
        ("main", r#"enum T; Open = "(" -> push(In); mode In { include "a/inner"; } include "a/b/space";"#),
        ("a/inner", r#"Close = ")" -> pop; include "b/space"; include "../digit";"#),
        ("a/b/space", r#"skip " ";"#),
        ("digit", r#"Digit = r"[0-9]";"#),
    ];
    assert_eq!(names(&write("relative", &files), "1 ( 2 ) )"), "! Open Digit Close !");
}

#[test]
fn a_mistake_in_an_included_file_is_shown_there() {
    let main =
        write("shown", &[("main", "enum T;\ninclude \"a/rules\";"), ("a/rules", "\n  A = r\"a{2,1}\";")]);
    let expected = r#"error: invalid regex: invalid repetition count range, the start must be <= the end
 --> a/rules:2:10
      A = r"a{2,1}";
             ^^^^^"#;
    assert_eq!(report(&main), expected);
}

#[test]
fn a_file_cannot_include_itself_by_any_path() {
    let main = write("cycle", &[("main", "enum T; include \"a/back\";"), ("a/back", "include \"../main\";")]);
    assert!(report(&main).starts_with("error: a/../main includes itself\n --> a/back:1:9\n"));
}

#[test]
fn a_missing_file_is_one_error_and_is_watched() {
    let main = write("missing", &[("main", r#"enum T; include "gone"; A = r"(?&x)" -> push(There);"#)]);
    assert_eq!(mistakes(Grammar::from_file(&main)).len(), 1);
    assert!(report(&main).starts_with("error: cannot read gone: "));
    assert!(report(&main).ends_with("help: the path is relative to this file"));
    assert!(report(&main.with_file_name("gone")).starts_with("error: cannot read gone: "));
    assert_eq!(Generated::from_file(&main).files, [main.clone(), main.with_file_name("gone")]);
}

#[test]
fn includes_that_multiply_are_one_error() {
    let twice = |level: usize| format!("include \"{0}\"; include \"{0}\";", level + 1);
    let mut texts: Vec<_> = (0..40).map(|level| (level.to_string(), twice(level))).collect();
    texts.push(("40".to_owned(), String::new()));
    let files: Vec<_> = texts.iter().map(|(name, text)| (name.as_str(), text)).collect();
    let errors = mistakes(Grammar::from_file(write("multiply", &files)));
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(errors[0].ends_with("a grammar includes at most 1000 files, 128 deep"));
}

#[test]
fn text_that_is_no_grammar_gets_one_error_at_the_place() {
    let deep = format!("enum T; A = \"a\" => {}", "(".repeat(100_000));
    let many = format!("enum T;\n{}", "A;\n".repeat(16_001));
    for (text, expected) in [
        ("", "1:1 the grammar has no enum"),
        ("enum T; A = \"a;", "1:13 this string never ends"),
        ("enum T; A = r#\"a\";", "1:15 this string never ends"),
        ("enum T; /* /* */", "1:9 this comment never ends"),
        ("enum T; mode M { ]", "1:18 this `]` closes nothing"),
        ("enum T; mode M {", "1:16 this bracket has no closing `}`"),
        ("enum T; A = \"\\d\";", "1:13 this is not a valid Rust string; for a regex, write r\"...\""),
        ("enum T; A = `a`;", "1:13 this is not made of Rust tokens"),
        ("enum T; # A;", "1:11 expected `[`, found `A`"),
        ("enum T; include \"a\";", "1:17 a grammar given as text cannot include files"),
        (&deep, "1:148 brackets nest more than 128 deep"),
        (&many, "16002:1 a grammar has at most 16000 rules, and as many modes"),
    ] {
        assert_eq!(mistakes(Grammar::from_text(text)), [expected]);
    }
}

#[test]
fn parsing_goes_on_after_each_mistake() {
    let text = r#"#[lexer(colour, bytes, speed = 3)] enum T
A = br"\xFF"
B = "b",
let c = "c" | 'd';
mode M: { D = r"(?&c)(?&e)" -> push(M); }
F = "f" -> push(N);
G = r"g*";"#;
    let expected = [
        "1:9 unknown option `colour`",
        "1:24 unknown option `speed`",
        "1:41 expected `;` after this",
        "2:5 expected `;` after this",
        "3:8 expected `;`, found `,`",
        "4:15 expected a pattern, found a character",
        "5:9 expected the name of a mode, found `{`",
        "5:22 the pattern `e` is undefined",
        "6:17 unknown mode `N`",
        "7:5 `G` can match the empty string",
    ];
    assert_eq!(mistakes(Grammar::from_text(text)), expected);
}

#[test]
fn mutated_grammars_give_code_or_a_located_error() {
    const WHOLE: &str = r##"/// Doc é
        #[derive(Debug)] #[lexer(state = S<'s, u8>, max_states = 500, allow(shadowed_rule))] pub(crate) enum T<'s>;
        let d = r"[0-9]" | "é"; skip r"(?s)/\*.*?\*/"; /* comment */
        #[priority = -1] A(&'s str) = r#"(?&d)+\b"# not_followed_by r"\." | b"x" => |l| { l.f('"', '\'') };
        r#B = "\"" -> push(M); C; E = end;
        mode M: Main { #[ignore_case] more "k"; C = "}" -> pop => a::b; }"##;
    const PIECES: &str =
        "; , = | # ( ) { } [ ] < > ' \" r\" r# \\ // /* é \u{200E} \0 (?& mode let end enum Main _";
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(2000) {
        let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), WHOLE.chars().collect::<Vec<_>>());
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..text.len() - 12), rng.usize(..text.len() - 12));
            let insert: Vec<_> = match rng.u8(..3) {
                0 => Vec::new(),
                1 => rng.choice(&pieces).unwrap().chars().collect(),
                _ => text[from..from + rng.usize(..12)].to_vec(),
            };
            text.splice(at..at + rng.usize(..4), insert);
        }
        let text = String::from_iter(text);
        // This path also builds the code that stands in after an error.
        let generated = Generated::from_file(&write("mutated", &[("main", &text)]));
        for diagnostic in &generated.diagnostics {
            assert!(diagnostic.to_string().contains('^'), "seed {seed}: no place in {diagnostic}\n{text}");
        }
        *(if generated.has_errors() { &mut refused } else { &mut accepted }) += 1;
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}
