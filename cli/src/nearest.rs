//! `urted nearest`: the k nearest trees to each query.

use std::collections::BinaryHeap;
use std::fmt::Write;
use std::sync::{Arc, Mutex, MutexGuard};

use anyhow::Result;

use crate::args::NearestArgs;
use crate::job::Job;
use crate::output::{Output, tsv_cell};
use crate::threads::{Batch, Tasks, Worker};

pub fn run(args: &NearestArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let queries = job.read_all(&args.query, args.text.then_some("QUERY"))?;
    let library = job.read_all(&args.file, None)?;
    let inputs = [&*args.query, &args.file, &args.common.costs];
    let mut output = Output::create(args.batch.output.as_deref(), inputs)?;
    let batch = Batch::new(&job, [&queries, &library], args.batch.threads)?;

    let candidates_of = |query: usize| {
        // Trees of about the query's size go first, as the likeliest to tighten the bound.
        let mut order: Vec<usize> = (0..batch.columns.len()).collect();
        order.sort_by_key(|&tree| batch.columns[tree].len().abs_diff(batch.rows[query].len()));
        let last = order.last().copied();
        let best = Arc::new(Mutex::new(Best::new(args.k.get())));
        order.into_iter().map(move |tree| Candidate {
            query,
            tree,
            is_last: Some(tree) == last,
            best: Arc::clone(&best),
        })
    };
    let count = batch.rows.len() as u64 * batch.columns.len() as u64;
    let tasks = (count, (0..batch.rows.len()).flat_map(candidates_of));
    batch.run(&Search, tasks, &mut output, |candidate, text| {
        if candidate.is_last {
            let query = tsv_cell(&queries.entries[candidate.query].name);
            for (distance, tree) in candidate.best().take_sorted() {
                let name = tsv_cell(&library.entries[tree].name);
                writeln!(text, "{query}\t{name}\t{distance}")?;
            }
        }
        Ok(())
    })?;
    output.finish()
}

struct Candidate {
    query: usize,
    tree: usize,
    /// Whether the query's other candidates all come before this one.
    is_last: bool,
    best: Arc<Mutex<Best>>,
}

impl Candidate {
    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().expect("no thread panics with the lock")
    }
}

struct Search;

impl Tasks for Search {
    type Task = Candidate;
    type Done = Candidate;

    fn pair(&self, candidate: &Candidate) -> Option<(usize, usize)> {
        Some((candidate.query, candidate.tree))
    }

    fn work(&self, candidate: Candidate, worker: &mut Worker) -> Result<Candidate> {
        let bound = candidate.best().bound();
        let report = worker.compare(candidate.query, candidate.tree, bound)?;
        if let Some(distance) = report.distance() {
            candidate.best().offer(distance, candidate.tree);
        }
        Ok(candidate)
    }
}

/// The nearest trees so far. Ties go to the earlier tree of the file, whichever was offered first.
struct Best {
    wanted: usize,
    /// The bits of a distance, which are ordered as it is since it is not negative, and the tree.
    heap: BinaryHeap<(u64, usize)>,
}

impl Best {
    fn new(wanted: usize) -> Self {
        let heap = BinaryHeap::new();
        Self { wanted, heap }
    }

    /// No tree that is farther than this can enter.
    fn bound(&self) -> Option<f64> {
        let farthest = self.heap.peek().filter(|_| self.heap.len() == self.wanted);
        farthest.map(|&(bits, _)| f64::from_bits(bits))
    }

    fn offer(&mut self, distance: f64, tree: usize) {
        self.heap.push((distance.abs().to_bits(), tree));
        if self.heap.len() > self.wanted {
            self.heap.pop();
        }
    }

    fn take_sorted(&mut self) -> Vec<(f64, usize)> {
        let sorted = std::mem::take(&mut self.heap).into_sorted_vec().into_iter();
        sorted
            .map(|(bits, tree)| (f64::from_bits(bits), tree))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Best;

    #[test]
    fn the_bound_tightens_and_ties_go_to_the_earlier_tree() {
        let mut best = Best::new(2);
        let offers = [(9.0, 4), (2.5, 7), (10.0, 0), (4.0, 5), (4.0, 1)];
        let bounds = offers.map(|(distance, tree)| {
            best.offer(distance, tree);
            best.bound()
        });
        assert_eq!(bounds, [None, Some(9.0), Some(9.0), Some(4.0), Some(4.0)]);
        assert_eq!(best.take_sorted(), [(2.5, 7), (4.0, 1)]);
    }
}
