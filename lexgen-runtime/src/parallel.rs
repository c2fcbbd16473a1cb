//! One input on several threads: the idea of lanes at a larger size.
//!
//! Each piece starts from a guess and notes some places it passes. The true lexer then runs on
//! into the piece until it stands at one of them, from where the piece's tokens are right.

use alloc::vec::Vec;

use crate::driver::{Context, Driver, Position};
use crate::{Batch, BatchError, Lex, LexError, Lexer, Source};

/// A smaller piece does not repay waking a thread.
const MIN_PIECE: usize = 64 * 1024;

/// How far to look for a line break to start a piece after.
const MAX_DRIFT: usize = 4096;

struct Piece<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    batch: Batch<T, T::Error>,
    end: usize,
    landmarks: Vec<Landmark>,
}

/// A place that a piece passed, and how many tokens and errors it had by then.
struct Landmark {
    position: Position,
    tokens: usize,
    errors: usize,
}

impl<'s, T> Lexer<'s, T>
where
    T: Lex<'s, State = (), Error: Send, Source: Sync> + Send,
{
    /// As [`batch`](Self::batch), with the same result, on the threads of the current rayon pool.
    ///
    /// A grammar with actions runs on one thread, since actions never run on a guess.
    ///
    /// ```
    /// # let grammar = lexgen_core::Grammar::from_text(r#"enum Token; skip " "; Word = r"[a-z]+";"#)?;
    /// # let lexicon = lexgen_core::Lexicon::new(&grammar)?;
    /// let (text, mut batch) = ("word ".repeat(100_000), lexgen_runtime::Batch::new());
    /// lexicon.lexer(&text).par_batch(&mut batch)?;
    /// assert_eq!(batch.tokens().len(), 100_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text has 4 GiB or more, too much for the offsets. The batch is then empty.
    pub fn par_batch(&mut self, batch: &mut Batch<T, T::Error>) -> Result<(), LexError> {
        self.start_batch(batch)?;
        let mut pieces = if self.input().tables.has_actions() { Vec::new() } else { self.split(batch) };
        if let Some(first) = pieces.first() {
            let end = first.lexer.driver.offset();
            rayon::in_place_scope(|scope| {
                for piece in &mut pieces {
                    scope.spawn(|_| piece.run());
                }
                self.append_until(batch, end);
            });
        }
        for mut piece in pieces {
            self.join(batch, &mut piece);
            piece.batch.clear();
            batch.spares.push(piece.batch);
        }
        self.append_until(batch, usize::MAX);
        Ok(())
    }

    /// The pieces after the first, which this lexer takes itself.
    fn split(&self, batch: &mut Batch<T, T::Error>) -> Vec<Piece<'s, T>> {
        let (bytes, from) = (self.source.as_ref(), self.driver.offset());
        let count = rayon::current_num_threads().min((bytes.len() - from) / MIN_PIECE).max(1);
        let len = (bytes.len() - from) / count;
        let piece = |number: usize| {
            let cut = from + number * len;
            let line_break = bytes[cut..cut + MAX_DRIFT].iter().position(|&byte| byte == b'\n');
            let cut = cut + line_break.map_or(0, |at| at + 1);
            let offset = (cut..).find(|&at| self.source.is_boundary(at)).unwrap_or(cut);
            let mut driver = Driver { matcher: self.driver.matcher.duplicate(bytes) };
            driver.seek(offset, false);
            let lexer = Self::from_parts(self.input().tables, self.source, driver, ());
            let batch = batch.spares.pop().unwrap_or_default();
            Piece { lexer, batch, end: from + (number + 1) * len, landmarks: Vec::new() }
        };
        (1..count).map(piece).collect()
    }

    /// Takes over the tokens and the position of a piece, from the first landmark that is true.
    fn join(&mut self, batch: &mut Batch<T, T::Error>, piece: &mut Piece<'s, T>) {
        let Some(landmark) = piece.landmarks.iter().find(|landmark| {
            let Position { token, context } = &landmark.position;
            self.append_until(batch, context.offset(*token));
            self.driver.offset() == context.offset(*token) && has_same_future(self.driver.context(), context)
        }) else {
            return;
        };
        let before = batch.tokens.len();
        let errors = piece.batch.errors.drain(landmark.errors..);
        batch.errors.extend(errors.map(|it| BatchError { index: before + it.index - landmark.tokens, ..it }));
        batch.tokens.extend(piece.batch.tokens.drain(landmark.tokens..));
        let Batch { starts, ends, .. } = batch;
        rayon::join(
            || starts.extend_from_slice(&piece.batch.starts[landmark.tokens..]),
            || ends.extend_from_slice(&piece.batch.ends[landmark.tokens..]),
        );
        core::mem::swap(&mut self.driver, &mut piece.lexer.driver);
        self.update_pending();
    }
}

/// Whether two lexers without actions that stand at one offset give the same items from there on.
fn has_same_future(one: &Context, other: &Context) -> bool {
    (one.kept, one.phase) == (other.kept, other.phase) && one.modes.is_same(&other.modes)
}

impl<'s, T: Lex<'s>> Piece<'s, T> {
    /// Landmarks lie ever further apart: a guess that does not come right soon seldom does.
    fn run(&mut self) {
        let start = self.lexer.driver.offset();
        let mut distance = 64;
        while distance < self.end - start {
            self.lexer.append_until(&mut self.batch, start + distance);
            let (tokens, errors) = (self.batch.tokens.len(), self.batch.errors.len());
            self.landmarks.push(Landmark { position: self.lexer.driver.matcher.save(), tokens, errors });
            distance = distance.saturating_mul(2);
        }
        self.lexer.append_until(&mut self.batch, self.end);
    }
}
