//! The k nearest trees to each query.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use urted::collection::for_host::{Answer, Catalog, Client};

use super::Match;
use super::batch::{Batch, Worker, lock};
use super::library::{Library, Piece, groups_of};
use crate::{Error, Options, Progress, Tree};

/// Covers the rounding in a normalized distance, so that a bound made from one loses no tie.
const BOUND_SLACK: f64 = 1.0 + 1e-6;
/// Equal queries share their results if `k` is at most this. More would take memory by the pair.
const MOST_SHARED: usize = 64;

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
    mut each: impl FnMut(Match) -> bool,
) -> Result<(), Error> {
    let batch = &Batch::new(queries, Some(library), options)?;
    let is_compared = |query: usize, tree: usize| {
        let (a, b) = (&batch.rows[query], &batch.columns()[tree]);
        let is_copy = || !a.name().is_empty() && a.name() == b.name() && a.edges() == b.edges();
        !(wanted.exclude_self && (queries[query].is(&library[tree]) || is_copy()))
    };
    batch.try_largest_pair(is_compared, options)?;
    if wanted.k == 0 {
        return Ok(());
    }
    let is_shared = !wanted.exclude_self && wanted.k <= MOST_SHARED;
    let firsts: &[u32] = &match is_shared {
        true => groups_of(&batch.rows, batch, options)?,
        false => (0..queries.len() as u32).collect(),
    };
    let mut is_repeated = vec![false; queries.len()];
    for (query, &first) in firsts.iter().enumerate() {
        is_repeated[first as usize] |= first as usize != query;
    }

    // Each piece goes through the whole catalog, so a query is divided only to keep threads busy.
    let pieces = if queries.len() < 4 * batch.threads() {
        batch.threads()
    } else {
        1
    };
    let tasks = (0..queries.len()).flat_map(|query| {
        let best = Arc::new(Mutex::new(Best::default()));
        let (edges, pieces) = match firsts[query] as usize == query {
            true => (queries[query].len(), pieces),
            false => (0, 1),
        };
        Piece::all(query, pieces).map(move |piece| (edges, (piece, Arc::clone(&best))))
    });
    let planned = queries.len() as u64 * library.len() as u64;
    let progress = &Cell::new(Progress { done: 0, planned });
    let mut kept: HashMap<usize, Best> = HashMap::new();
    let take = |(piece, best): Task| {
        if !piece.is_last() {
            return true;
        }
        let (query, own) = (piece.row, std::mem::take(&mut *lock(&best)));
        let done = (query as u64 + 1) * library.len() as u64;
        progress.set(Progress { done, planned });
        let mut best = kept.get(&(firsts[query] as usize)).unwrap_or(&own).iter();
        let goes_on = best.all(|(&(_, tree), &answer)| each(Match::new(query, tree, answer)));
        if is_repeated[query] {
            kept.insert(query, own);
        }
        goes_on
    };
    Library::with(batch, options, |library| {
        let (catalog, is_compared) = (&library.catalog, &is_compared);
        let start = |worker| {
            let mut searcher = library.searcher(batch);
            move |(piece, shared): Task| {
                if firsts[piece.row] as usize == piece.row {
                    let ((search, scratch), best) = (searcher.get()?, &*shared);
                    let client = &mut Query {
                        batch,
                        catalog,
                        worker,
                        wanted,
                        is_compared,
                        piece,
                        best,
                    };
                    search.nearest_first(batch.rows[piece.row].edges(), scratch, client)?;
                }
                Ok((piece, shared))
            }
        };
        batch.run(tasks, start, (options, progress), take)
    })
}

/// A piece of a query, and the result that all its pieces add to.
type Task = (Piece, Arc<Mutex<Best>>);

/// The nearest trees so far, by the bits of their rank, which are ordered as it is since it is not
/// negative, and then by their place in the library.
type Best = BTreeMap<(u64, usize), Answer>;

/// One piece of the search for one query.
struct Query<'a> {
    batch: &'a Batch<'a>,
    catalog: &'a Catalog<'a>,
    worker: Worker<'a>,
    wanted: Nearest,
    is_compared: &'a dyn Fn(usize, usize) -> bool,
    piece: Piece,
    /// Shared with the other pieces.
    best: &'a Mutex<Best>,
}

impl Query<'_> {
    /// The rank and the tree that a newcomer must beat, once there are enough.
    fn to_beat(&self) -> Option<(f64, usize)> {
        let best = lock(self.best);
        let (&(bits, tree), _) = best.last_key_value()?;
        (best.len() == self.wanted.k).then_some((f64::from_bits(bits), tree))
    }

    /// The trees of a group that may be results.
    fn members(&self, first: usize) -> impl Iterator<Item = usize> {
        (self.catalog.members(first)).filter(|&tree| (self.is_compared)(self.piece.row, tree))
    }

    /// What a normalized distance is divided by, if that is finite.
    fn whole(&self, tree: usize) -> Option<f64> {
        let costs = self.batch.core_options().costs;
        let (a, b) = (
            &self.batch.rows[self.piece.row],
            &self.batch.columns()[tree],
        );
        let deletions = a.edges().iter().map(|edge| costs.delete(edge));
        let insertions = b.edges().iter().map(|edge| costs.insert(edge));
        let whole: Result<f64, _> = deletions.chain(insertions).sum();
        whole.ok().filter(|whole| whole.is_finite())
    }
}

impl Client for Query<'_> {
    type Error = Error;

    fn wants(&self, tree: usize) -> bool {
        self.piece.has(tree) && (!self.wanted.exclude_self || self.members(tree).next().is_some())
    }

    fn horizon(&self) -> f64 {
        let farthest = self.to_beat().filter(|_| !self.wanted.normalized);
        let farthest = farthest.map(|(distance, _)| distance);
        (farthest.or(self.batch.question.max_distance)).unwrap_or(f64::INFINITY)
    }

    fn bound(&self, tree: usize) -> f64 {
        let own = self
            .to_beat()
            .and_then(|(rank, other)| match self.wanted.normalized {
                true => Some(rank * self.whole(tree)? * BOUND_SLACK),
                false if other < tree => Some(rank.next_down()),
                false => Some(rank),
            });
        let given = self.batch.question.max_distance.unwrap_or(f64::INFINITY);
        own.map_or(given, |own| own.min(given))
    }

    fn compare(&mut self, tree: usize, bound: f64) -> Result<Answer, Error> {
        let bound = Some(bound).filter(|bound| bound.is_finite());
        Ok(self.worker.compare(self.piece.row, tree, bound)?.into())
    }

    fn found(&mut self, first: usize, answer: Answer) -> Result<(), Error> {
        let rank = match self.wanted.normalized {
            true => answer.normalized,
            false => Match::new(self.piece.row, first, answer).distance(),
        };
        if let Some(rank) = rank {
            let mut best = lock(self.best);
            for tree in self.members(first).take(self.wanted.k) {
                best.insert((rank.abs().to_bits(), tree), answer);
                if best.len() > self.wanted.k {
                    best.pop_last();
                }
            }
        }
        Ok(())
    }

    fn step(&mut self) -> Result<(), Error> {
        self.worker.go_on()
    }
}
