//! A progress bar on standard error. It appears only on a terminal, and only once a run has taken over a
//! second.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::inputs::Input;
use crate::args::TokenFormat;

const DELAY: Duration = Duration::from_secs(1);

/// Counts the bytes read. Its clones share one bar.
#[derive(Clone)]
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(inputs: &[Input], format: TokenFormat) -> Self {
        let total: Option<u64> = inputs.iter().map(|input| input.len).sum();
        // A bar would garble tokens that go to the same terminal, and input that the user is typing.
        let is_busy = (format != TokenFormat::Count && io::stdout().is_terminal())
            || (total.is_none() && io::stdin().is_terminal());
        if is_busy || !io::stderr().is_terminal() {
            return Self(None);
        }
        let template = match total {
            Some(_) => "{wide_bar} {bytes}/{total_bytes}, {bytes_per_sec}, {eta} left",
            None => "{spinner} {bytes}, {bytes_per_sec}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        Self(Some(ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style)))
    }

    pub fn advance(&self, bytes: usize) {
        let Some(bar) = &self.0 else { return };
        if bar.is_hidden() && !bar.is_finished() && bar.elapsed() > DELAY {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(bytes as u64);
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn clear(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
