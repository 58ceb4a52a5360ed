//! A progress bar that appears on a terminal once a run proves long.

use std::cell::OnceCell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const TEMPLATE: &str = "{wide_bar} {percent:>3}%  {elapsed}, {eta} left";

pub struct Bar {
    /// `None` where standard error is no terminal.
    started: Option<Instant>,
    bar: OnceCell<ProgressBar>,
}

impl Bar {
    pub fn new() -> Self {
        Self {
            started: io::stderr().is_terminal().then(Instant::now),
            bar: OnceCell::new(),
        }
    }

    pub fn can_show(&self) -> bool {
        self.started.is_some()
    }

    pub fn update(&self, done: u64, total: u64) {
        if self.started.is_some_and(|start| start.elapsed() >= DELAY) {
            let bar = self.bar.get_or_init(|| {
                let style = ProgressStyle::with_template(TEMPLATE);
                ProgressBar::new(total)
                    .with_style(style.expect("the template is valid"))
                    .with_finish(ProgressFinish::AndClear)
                    .with_elapsed(DELAY)
            });
            bar.set_length(total);
            bar.set_position(done);
        }
    }

    /// Runs `write` with the bar out of its way.
    pub fn beside<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) if io::stdout().is_terminal() => bar.suspend(write),
            _ => write(),
        }
    }
}
