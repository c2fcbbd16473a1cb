//! Builds a scanner with flex and a C compiler, and runs it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A text, and the number of the start condition in which to begin.
pub struct Input {
    pub condition: usize,
    pub text: Vec<u8>,
}

pub struct Program {
    folder: PathBuf,
    /// What flex said about the scanner.
    pub warnings: String,
}

/// Runs flex, and returns the C and the warnings, or else the errors.
pub fn generate(folder: &Path, scanner: &[u8]) -> Result<(String, String), String> {
    fs::write(folder.join("scanner.l"), scanner).unwrap();
    let output = Command::new("flex")
        .current_dir(folder)
        .args(["-t", "scanner.l"])
        .output()
        .expect("flex is installed");
    let [code, messages] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    if output.status.success() { Ok((code, messages)) } else { Err(messages) }
}

impl Program {
    /// `scanner` has two sections and no C but its actions, which return `tokens`.
    pub fn new(folder: &Path, scanner: &[u8], tokens: &[String]) -> Result<Self, String> {
        let names: String = tokens.iter().map(|name| format!("{name:?}, ")).collect();
        let prelude = format!(
            "#include <setjmp.h>\nstatic jmp_buf fatal;\n#define YY_FATAL_ERROR(message) longjmp(fatal, 1)\n\
            #define ECHO return UNMATCHED\nenum {{ UNMATCHED = 1, {} }};\n\
            static const char *names[] = {{ \"\", \"error\", {names} }};\n",
            tokens.join(", ")
        );
        let (code, warnings) = generate(folder, scanner)?;
        fs::write(folder.join("scanner.c"), prelude + &code + include_str!("driver.c")).unwrap();
        let cc = Command::new("cc")
            .current_dir(folder)
            .args(["-w", "-o", "scanner", "scanner.c"])
            .output()
            .unwrap();
        assert!(cc.status.success(), "the C does not compile:\n{}", String::from_utf8_lossy(scanner));
        Ok(Self { folder: folder.to_owned(), warnings })
    }

    /// For each input, its tokens as `NAME 0..2, `. After a fatal error, the line ends in `fatal`.
    pub fn run(&self, inputs: &[Input]) -> Vec<String> {
        let encode =
            |it: &Input| [format!("{} {}\n", it.condition, it.text.len()).as_bytes(), &it.text].concat();
        let path = self.folder.join("inputs");
        fs::write(&path, Vec::from_iter(inputs.iter().flat_map(encode))).unwrap();
        let output =
            Command::new(self.folder.join("scanner")).stdin(File::open(path).unwrap()).output().unwrap();
        let lines: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
        assert!(
            output.status.success() && lines.len() == inputs.len(),
            "the scanner in {:?} failed",
            self.folder
        );
        lines
    }
}
