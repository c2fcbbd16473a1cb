//! Builds the contenders from one grammar, each as a library of its own that holds its whole loop.
//!
//! logos chooses its code generator by a cargo feature, so its two cannot be linked into one program.

mod c;
mod cargo;
mod logos;
pub mod replay;
#[cfg(feature = "linked-lexers")]
pub mod revision;
pub mod wasm;

use std::env::consts::DLL_SUFFIX;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

pub use c::Tool;
pub use cargo::{Generator, Profile, Project, toolchain, with_consumer};
pub use logos::Twin;

use crate::consumer::Job;
use crate::corpus::Lexer;
use crate::spec::{Rule, Spec, in_cache};

/// A loaded contender. It is never unloaded, so its functions stay valid.
#[derive(Clone, Copy)]
pub struct Library(&'static libloading::Library);

impl Library {
    fn open(path: &Path) -> Self {
        // SAFETY: the benchmark built this library, and it has no initializers of its own.
        Self(Box::leak(Box::new(unsafe { libloading::Library::new(path) }.expect("cannot load a peer"))))
    }

    fn cached(name: &str, sources: impl Hash, build: impl FnOnce() -> Option<PathBuf>) -> Option<Self> {
        Some(Self::open(&cached(name, DLL_SUFFIX, sources, build)?))
    }

    pub fn lexer(self, name: &str) -> Lexer {
        // SAFETY: every lexer that a contender exports has this type.
        let run = unsafe { self.function::<extern "C" fn(&Job) -> u64>(name) };
        Box::new(move |job| run(job))
    }

    /// # Safety
    /// `F` must be the type of the function.
    unsafe fn function<F: Copy>(self, name: &str) -> F {
        // SAFETY: the caller promises it.
        *unsafe { self.0.get::<F>(name.as_bytes()) }.unwrap_or_else(|_| panic!("a contender lacks `{name}`"))
    }
}

impl Spec {
    /// The regex of each rule, and its kind unless it skips.
    pub fn regexes(&self) -> Vec<(String, Option<u32>)> {
        let mut kinds = 0..;
        let regex = |rule: Rule<'_>| {
            let quoted = rule.literal.trim_start_matches('r').trim_matches('#');
            let text = &quoted[1..quoted.len() - 1];
            let regex =
                if rule.literal.starts_with('r') { text.to_owned() } else { regex_syntax::escape(text) };
            (regex, rule.name.and_then(|_| kinds.next()))
        };
        self.rules().map(regex).collect()
    }
}

/// The cached file that was made from the same `sources`. If there is none, `build` makes it.
pub fn cached(
    name: &str,
    suffix: &str,
    sources: impl Hash,
    build: impl FnOnce() -> Option<PathBuf>,
) -> Option<PathBuf> {
    let mut hasher = DefaultHasher::new();
    sources.hash(&mut hasher);
    let folder = in_cache("peers/libraries");
    let path = folder.join(format!("{name}-{:016x}{suffix}", hasher.finish()));
    if !path.exists() {
        let (built, partial) = (build()?, folder.join(std::process::id().to_string()));
        // Another run must never see half a file.
        std::fs::create_dir_all(&folder)
            .and_then(|()| std::fs::copy(built, &partial))
            .and_then(|_| std::fs::rename(&partial, &path))
            .expect("cannot write to the cache");
    }
    Some(path)
}

pub fn succeed(command: &mut Command) {
    assert!(command.status().is_ok_and(|it| it.success()), "{command:?} failed");
}

/// Writes a file unless it is the same already, so that nothing is built twice.
fn write(path: &Path, contents: &str) {
    if !std::fs::read_to_string(path).is_ok_and(|old| old == contents) {
        std::fs::create_dir_all(path.parent().expect("a file has a folder")).expect("cannot make a folder");
        std::fs::write(path, contents).expect("cannot write a peer's source");
    }
}
