//! Printing the results of a search as they come.

use std::cell::RefCell;
use std::fmt::Write;

use anyhow::Result;
use urted_host::search::Match;
use urted_host::{Options, Progress, check_room};

use crate::args::BatchArgs;
use crate::doubt::Doubts;
use crate::job::Job;
use crate::output::{self, Output};
use crate::progress::Bar;

/// Text is written once there is this much, and whenever the search reports its progress.
const BUFFER_BYTES: usize = 64 << 10;

/// A line for each pair, as `nearest` and the pair list of `matrix` write it.
pub struct Lines<'a> {
    pub names: [&'a [String]; 2],
    pub separator: &'static str,
    pub normalized: bool,
    /// Adds the strand that won, as a word: a spreadsheet would take `+` or `-` for a formula.
    pub both_strands: bool,
}

impl Lines<'_> {
    pub fn write(&self, found: Match, text: &mut String) -> Result<()> {
        let normalized = found.normalized.filter(|_| self.normalized);
        let Some(value) = output::value(found.outcome, normalized) else {
            return Ok(());
        };
        let (a, b, separator) = (
            &self.names[0][found.a],
            &self.names[1][found.b],
            self.separator,
        );
        write!(text, "{a}{separator}{b}{separator}{value}")?;
        if self.both_strands {
            let strand = if found.reverse_complement {
                "reverse"
            } else {
                "forward"
            };
            write!(text, "{separator}{strand}")?;
        }
        Ok(writeln!(text)?)
    }
}

pub struct Listing {
    output: Output,
    bar: Bar,
    text: String,
    /// How much of the text is whole lines that are due. The header waits for the first result, so
    /// that a job which is refused prints nothing.
    ready: usize,
    failure: Option<anyhow::Error>,
}

impl Listing {
    pub fn new(output: Output, header: String) -> Self {
        Self {
            output,
            bar: Bar::new(),
            text: header,
            ready: 0,
            failure: None,
        }
    }

    /// Runs `search` with the job's options, and writes what `print` makes of each result.
    pub fn run(
        self,
        job: &Job,
        args: &BatchArgs,
        print: impl Fn(Match, &mut String) -> Result<()>,
        search: impl FnOnce(&Options, &mut dyn FnMut(Match) -> bool) -> Result<(), urted_host::Error>,
    ) -> Result<()> {
        let listing = RefCell::new(self);
        let show = |progress: Progress| {
            let mut listing = listing.borrow_mut();
            listing.bar.update(progress.done, progress.planned);
            listing.flush()
        };
        let mut options = job.options();
        options.threads = args.threads.map(usize::from);
        options.progress = Some(&show);
        let mut doubts = Doubts::new(options.max_distance);
        let searched = search(&options, &mut |found| {
            let listing = &mut *listing.borrow_mut();
            doubts.note(found.outcome, found.error_bound);
            if let Err(error) = listing
                .make_room()
                .and_then(|()| print(found, &mut listing.text))
            {
                listing.flush();
                listing.failure.get_or_insert(error);
                return false;
            }
            if listing.text.ends_with('\n') {
                listing.ready = listing.text.len();
            }
            listing.ready < BUFFER_BYTES || listing.flush()
        });

        let mut listing = listing.into_inner();
        if searched.is_ok() {
            listing.ready = listing.text.len();
        }
        listing.flush();
        listing.failure.map_or(Ok(()), Err)?;
        searched?;
        drop(listing.bar);
        doubts.warn();
        listing.output.finish()
    }

    /// A row of a table can be long. Doubling the buffer early leaves the next cell room.
    fn make_room(&mut self) -> Result<()> {
        if self.text.len() > self.text.capacity() / 4 * 3 {
            check_room(2 * self.text.capacity())?;
            self.text.try_reserve(self.text.capacity())?;
        }
        Ok(())
    }

    /// Whether all writes have succeeded.
    fn flush(&mut self) -> bool {
        if self.ready > 0 && self.failure.is_none() {
            let lines = self.text.drain(..std::mem::take(&mut self.ready));
            self.failure = self.bar.beside(|| self.output.write(lines.as_str())).err();
        }
        self.failure.is_none()
    }
}
