//! The k nearest trees to each query.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::Found;
use super::batch::{Batch, Tasks, Worker, lock};
use crate::{Error, Options, Tree};

/// Covers the rounding in a normalized distance, so that a bound made from one loses no tie.
const BOUND_SLACK: f64 = 1.0 + 1e-6;

/// What [`nearest`] looks for. Start from [`Nearest::new`] and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Nearest {
    /// How many trees to give for each query.
    pub k: usize,
    /// Rank by the normalized distance. [`Options::max_distance`] still bounds the plain one.
    pub normalized: bool,
    /// Leave out the query itself: a clone of it, or a tree with its name and the same edges.
    pub exclude_self: bool,
}

impl Nearest {
    /// The `k` nearest by the plain distance.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            normalized: false,
            exclude_self: false,
        }
    }
}

/// For each query in turn, its nearest trees of `library`, the nearest first. Ties go to the earlier
/// tree. Trees past [`Options::max_distance`], or with no finite edit, are left out.
///
/// # Errors
/// Those of every [`search`](super).
pub fn nearest(
    queries: &[Tree],
    library: &[Tree],
    wanted: Nearest,
    options: &Options,
    mut each: impl FnMut(Found) -> bool,
) -> Result<(), Error> {
    let batch = &Batch::new(queries, Some(library), options)?;
    let is_compared = |query: usize, tree: usize| {
        let (a, b) = (&batch.rows[query], &batch.columns[tree]);
        let is_copy = || !a.name().is_empty() && a.name() == b.name() && a.edges() == b.edges();
        !(wanted.exclude_self && (queries[query].is(&library[tree]) || is_copy()))
    };
    batch.try_largest_pair(is_compared, options)?;

    let candidates_of = |query: usize| {
        // Trees of about the query's size go first, as the likeliest to tighten the bound.
        let mut order: Vec<usize> = (0..library.len()).collect();
        order.retain(|&tree| is_compared(query, tree));
        order.sort_by_key(|&tree| library[tree].len().abs_diff(queries[query].len()));
        let last = order.last().copied();
        let best = Arc::new(Mutex::new(Best::default()));
        order.into_iter().map(move |tree| Candidate {
            query,
            tree,
            is_last: Some(tree) == last,
            best: Arc::clone(&best),
        })
    };
    let count = queries.len() as u64 * library.len() as u64;
    let tasks = (count, (0..queries.len()).flat_map(candidates_of));
    batch.run(&Search { batch, wanted }, tasks, options, |candidate| {
        !candidate.is_last || lock(&candidate.best).values().copied().all(&mut each)
    })
}

struct Candidate {
    query: usize,
    tree: usize,
    /// Whether the query's other candidates all come before this one.
    is_last: bool,
    best: Arc<Mutex<Best>>,
}

/// The nearest trees so far, by the bits of their rank, which are ordered as it is since it is not
/// negative, and then by their place in the library.
type Best = BTreeMap<(u64, usize), Found>;

struct Search<'a> {
    batch: &'a Batch<'a>,
    wanted: Nearest,
}

impl Search<'_> {
    /// A distance past which `candidate` cannot be among the nearest.
    fn bound(&self, candidate: &Candidate) -> Option<f64> {
        let best = lock(&candidate.best);
        let (&(bits, _), _) = best
            .last_key_value()
            .filter(|_| best.len() == self.wanted.k)?;
        drop(best);
        let mut bound = f64::from_bits(bits);
        if self.wanted.normalized {
            let (a, b) = (
                &self.batch.rows[candidate.query],
                &self.batch.columns[candidate.tree],
            );
            let costs =
                (self.batch.question.costs).for_core(a.highest_label().max(b.highest_label()));
            let deletions = a.edges().iter().map(|edge| costs.delete(edge));
            let insertions = b.edges().iter().map(|edge| costs.insert(edge));
            let whole: Result<f64, _> = deletions.chain(insertions).sum();
            bound *= whole.ok().filter(|whole| whole.is_finite())? * BOUND_SLACK;
        }
        Some(bound.min(self.batch.question.max_distance.unwrap_or(bound)))
    }
}

impl Tasks for Search<'_> {
    type Task = Candidate;
    type Done = Candidate;

    fn pair(&self, candidate: &Candidate) -> Option<(usize, usize)> {
        Some((candidate.query, candidate.tree))
    }

    fn work(&self, candidate: Candidate, worker: &mut Worker) -> Result<Candidate, Error> {
        let Candidate { query, tree, .. } = candidate;
        let report = worker.compare(query, tree, self.bound(&candidate))?;
        let rank = if self.wanted.normalized {
            report.normalized
        } else {
            report.distance()
        };
        if let Some(rank) = rank {
            let mut best = lock(&candidate.best);
            best.insert(
                (rank.abs().to_bits(), tree),
                Found::new(query, tree, &report),
            );
            if best.len() > self.wanted.k {
                best.pop_last();
            }
        }
        Ok(candidate)
    }
}
