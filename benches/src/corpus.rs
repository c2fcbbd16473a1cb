//! The inputs.

use std::cell::RefCell;
use std::path::Path;

use crate::consumer::{Consumer, ERROR, Job, Text};
use crate::spec::in_cache;

/// Runs a job, and gives a checksum.
pub type Lexer = Box<dyn Fn(&Job) -> u64>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recorded {
    pub kind: u32,
    pub start: usize,
    pub end: usize,
}

/// Texts that each get a new lexer.
pub struct Inputs {
    /// Owns what `texts` points into.
    _buffer: String,
    texts: Vec<Text>,
}

thread_local! {
    static RECORDED: RefCell<Vec<Recorded>> = const { RefCell::new(Vec::new()) };
}

extern "C" fn record(kind: u32, start: usize, end: usize) {
    RECORDED.with_borrow_mut(|tokens| tokens.push(Recorded { kind, start, end }));
}

impl Inputs {
    pub fn new(texts: &[impl AsRef<str>]) -> Self {
        let mut buffer: String = texts.iter().flat_map(|text| [text.as_ref(), "\0\0"]).collect();
        let mut next = buffer.as_mut_ptr().cast_const();
        let texts = texts.iter().map(|text| {
            let (start, len) = (next, text.as_ref().len());
            next = next.wrapping_add(len + 2);
            Text { start, len }
        });
        Self { texts: texts.collect(), _buffer: buffer }
    }

    /// Only the texts that `lexer` takes without an error, since generators recover in different ways.
    pub fn without_errors(texts: &[impl AsRef<str>], lexer: &Lexer) -> Self {
        Self::new(&Vec::from_iter(texts.iter().map(AsRef::as_ref).filter(|text| is_clean(text, lexer))))
    }

    pub fn bytes(&self) -> usize {
        self.texts.iter().map(|text| text.len).sum()
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }

    /// How many of the `offered` texts are here, and their size.
    pub fn describe(&self, offered: usize) -> String {
        let of = if self.count() == offered { String::new() } else { format!(" of {offered}") };
        format!("{}{of}, {:.1} MB", self.count(), self.bytes() as f64 / 1e6)
    }

    pub fn run(&self, lexer: &Lexer, consumer: Consumer) -> u64 {
        lexer(&Job { texts: self.texts.as_ptr(), count: self.texts.len(), consumer, record })
    }

    pub fn tokens(&self, lexer: &Lexer) -> Vec<Recorded> {
        self.run(lexer, Consumer::Record);
        RECORDED.take()
    }
}

pub fn is_clean(text: &str, lexer: &Lexer) -> bool {
    Inputs::new(&[text]).tokens(lexer).iter().all(|token| token.kind != ERROR)
}

/// A file that `fetch` wrote.
pub fn file(name: &str) -> String {
    let path = in_cache("corpus").join(name);
    std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}; use benches/run", path.display()))
}

/// The files of a folder that `fetch` wrote.
pub fn folder(name: &str, extensions: &[&str]) -> Vec<String> {
    let path = in_cache("corpus").join(name);
    assert!(path.is_dir(), "{} is missing; use benches/run", path.display());
    files(&path, extensions)
}

pub fn lines(texts: Vec<String>) -> Vec<String> {
    texts.iter().flat_map(|text| text.lines().map(str::to_owned)).collect()
}

/// The UTF-8 files under a folder that have one of these extensions and no NUL, without byte-order marks.
pub fn files(folder: &Path, extensions: &[&str]) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.expect("cannot read the folder").into_path());
    let paths =
        paths.filter(|path| path.extension().is_some_and(|it| extensions.iter().any(|wanted| it == *wanted)));
    let texts =
        paths.filter_map(|path| std::fs::read_to_string(path).ok().filter(|text| !text.contains('\0')));
    texts.map(|text| text.trim_start_matches('\u{FEFF}').to_owned()).collect()
}
