//! Counting cells, and telling the caller.

use super::error::Stop;

/// How far a comparison has come, in table cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Cells filled so far. It never falls.
    pub done: u64,
    /// Cells planned in all, at least `done`. It changes when a shortcut fails or succeeds.
    pub planned: u64,
}

/// The callback is due after this much work.
const INTERVAL: u64 = 1 << 18;
/// What it is worth, in cells, to rehearse a pass of any size.
const REHEARSED_WORK: u64 = 1 << 10;

pub struct Meter<'a> {
    callback: Option<&'a dyn Fn(Progress) -> bool>,
    done: u64,
    planned: u64,
    since_call: u64,
    rehearsing: bool,
}

impl<'a> Meter<'a> {
    pub fn new(callback: Option<&'a dyn Fn(Progress) -> bool>) -> Self {
        Self {
            callback,
            done: 0,
            planned: 0,
            since_call: 0,
            rehearsing: false,
        }
    }

    pub fn done(&self) -> u64 {
        self.done
    }

    pub fn is_watched(&self) -> bool {
        self.callback.is_some()
    }

    /// In a rehearsal the engine runs as ever, but the kernel fills nothing, and cells count as
    /// planned. That is how the callback learns the cells of a plan.
    pub fn is_rehearsing(&self) -> bool {
        self.rehearsing
    }

    pub fn start_rehearsal(&mut self) {
        (self.rehearsing, self.planned) = (true, self.done);
    }

    pub fn end_rehearsal(&mut self) {
        self.rehearsing = false;
    }

    /// Plans `cells` more than are done.
    pub fn expect(&mut self, cells: u64) {
        self.planned = self.done.saturating_add(cells);
    }

    /// Counts filled cells.
    #[inline]
    pub fn count(&mut self, cells: u64) -> Result<(), Stop> {
        if self.rehearsing {
            self.planned = self.planned.saturating_add(cells);
            return self.tick(REHEARSED_WORK);
        }
        self.done = self.done.saturating_add(cells);
        self.tick(cells)
    }

    /// Counts work that fills no cell, so that the callback stays regular.
    #[inline]
    pub fn tick(&mut self, work: u64) -> Result<(), Stop> {
        self.since_call += work;
        if self.since_call < INTERVAL {
            Ok(())
        } else {
            self.call()
        }
    }

    pub fn finish(&mut self) -> Result<(), Stop> {
        self.expect(0);
        self.call()
    }

    fn call(&mut self) -> Result<(), Stop> {
        self.since_call = 0;
        let progress = Progress {
            done: self.done,
            planned: self.planned.max(self.done),
        };
        match self.callback {
            Some(callback) if !callback(progress) => Err(Stop::Cancelled),
            _ => Ok(()),
        }
    }
}
