//! A scratch folder to run `lexgen` in.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

pub const WORDS: &str = r#"skip r"[ \r\n]+"; Word = r"[a-zé日😀]+"; Int = r"[0-9]+";"#;

/// Modes, `more`, `end` rules, priorities, an assertion, a context and a lazy pattern.
pub const RICH: &str = r##"
skip r"[ \n]+";
skip r"(?s)/\*.*?\*/";
If = "if";
Ident = r"[a-zé]+(?-u:\b)";
Int = r"[0-9]+";
Float = r"[0-9]+\." not_followed_by r"[.a-z]";
Dots = "..";
#[priority = 1] Zero = "0";
Close = "}" -> pop;
more "\"" -> push(Text);
Eof = end;
mode Text {
    more r#"[^"{]+"#;
    Open = "{" -> push(Inner);
    Str = "\"" -> pop;
}
mode Inner: Main { Name = "if"; Cut = end; }
"##;

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

impl Sandbox {
    /// A folder whose `g.lexgen` has these rules, from its second line on.
    pub fn new(rules: &str) -> Self {
        Self::with_grammar(format!("pub enum Token;\n{rules}"))
    }

    pub fn for_bytes(rules: &str) -> Self {
        Self::with_grammar(format!("#[lexer(bytes)] pub enum Token;\n{rules}"))
    }

    pub fn with_grammar(grammar: impl AsRef<[u8]>) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("g.lexgen", grammar);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `words` is split at each space.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
        command.current_dir(self.0.path()).args(words.split(' '));
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        self.isolate_git(&mut command);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Makes the folder the home directory of a command, so that the user's own git settings have no effect.
    pub fn isolate_git(&self, command: &mut Command) {
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"GIT_"))
        {
            command.env_remove(name);
        }
        command.env("HOME", self.0.path()).env("GIT_CONFIG_NOSYSTEM", "1").env_remove("XDG_CONFIG_HOME");
    }

    pub fn run(&self, words: &str) -> Run {
        self.pipe(words, "")
    }

    /// As [`Self::run`], with a last argument that may hold spaces.
    pub fn run_with(&self, words: &str, last: &str) -> Run {
        Run::of(self.command(words).arg(last), b"")
    }

    pub fn pipe(&self, words: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(words), input.as_ref())
    }
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // The command may end without reading it all.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    /// The output of a run that had nothing to complain of.
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self.out
    }

    /// The output of a run that ended with `status` and said all of `phrases`.
    #[track_caller]
    pub fn says(self, status: i32, phrases: &[&str]) -> String {
        assert_eq!(self.status, status, "{}", self.err);
        assert_has(&self.err, phrases);
        self.out
    }
}

#[track_caller]
pub fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// `len` of the pieces, in an order that only `seed` decides.
pub fn shuffled(pieces: &[&str], mut seed: u64, len: usize) -> String {
    let piece = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        pieces[(seed >> 33) as usize % pieces.len()]
    };
    (0..len).map(piece).collect()
}

pub const RICH_PIECES: [&str; 16] =
    ["if", "x", "é", "0", "12", ".", "..", " ", "\n", "\"", "{", "}", "/*", "*/", "?", "日"];
