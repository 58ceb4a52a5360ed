//! Sharing the blocks of a pass among the caller's threads.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::block::Worker;
use super::pass::{Pass, Workers};
use crate::error::Stop;
use crate::meter::Meter;
use crate::numbers::{product, quotient};

/// A pass with fewer cells ends before another thread has woken.
const LEAST_CELLS: u64 = 1 << 19;
/// Under a progress callback, the threads are given about this many cells at a time.
const ROUND_CELLS: u64 = 1 << 28;

/// Some blocks of a pass, which threads claim one by one.
struct Round<'a> {
    pass: &'a Pass<'a>,
    workers: &'a Workers<'a>,
    next_scratch: AtomicUsize,
    next_block: AtomicUsize,
    end: usize,
}

// SAFETY: the threads use only the workers' scratch, of which each claims its own part, and the
// pass. Of the pass's regions a block writes only its own tiles and listing and the scores of its own
// lanes, and no other block of the pass reads those.
unsafe impl Sync for Round<'_> {}

impl Round<'_> {
    fn work(&self) {
        let scratch = self.next_scratch.fetch_add(1, Ordering::Relaxed);
        if scratch >= self.workers.count || self.next_block.load(Ordering::Relaxed) >= self.end {
            return;
        }
        // SAFETY: the bounds are checked, and this call alone has this scratch.
        let mut worker = unsafe { Worker::new(self.pass, self.workers.scratch(scratch)) };
        while let block = self.next_block.fetch_add(1, Ordering::Relaxed)
            && block < self.end
        {
            // SAFETY: this call alone has claimed the block. Only the callback could fail.
            _ = unsafe { worker.run(block as u32, &mut |_| Ok(())) };
        }
    }
}

/// Runs the `count` blocks of a pass whose bounds are checked; `None` if threads would not help.
pub fn run(
    pass: &Pass,
    count: u32,
    workers: &Workers,
    meter: &mut Meter,
) -> Option<Result<(), Stop>> {
    let (rows, threads) = (
        u64::from(pass.program.rows),
        workers.count.min(count as usize),
    );
    let executor = workers
        .executor
        .filter(|_| threads > 1 && product(pass.cells(0..count), rows) >= LEAST_CELLS)?;
    let each = quotient(ROUND_CELLS, product(pass.cells(0..threads as u32), rows)).max(1);
    let length = if meter.is_watched() {
        (each * threads as u64).min(count.into()) as u32
    } else {
        count
    };
    let mut start = 0;
    while start < count {
        let end = count.min(start + length);
        let round = Round {
            pass,
            workers,
            next_scratch: AtomicUsize::new(0),
            next_block: AtomicUsize::new(start as usize),
            end: end as usize,
        };
        executor.run(threads, &|| round.work());
        // Finishes the round if the executor could start no thread.
        round.work();
        if let Err(error) = meter.count(product(pass.cells(start..end), rows)) {
            return Some(Err(error));
        }
        start = end;
    }
    Some(Ok(()))
}
