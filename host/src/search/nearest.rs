//! The k nearest trees to each query.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use urted::collection::for_host::{Answer, Catalog, Client};

use super::batch::{Batch, lock};
use super::budget::Pairs;
use super::library::{Library, Piece, groups_of};
use super::threads::{self, Caller, Worker};
use super::{Match, Verdict};
use crate::memory::{check_room, collected, filled};
use crate::strand::{self, Strand};
use crate::{Error, Options, Tree};

/// Covers the rounding in a normalized distance, so that a bound made from one loses no tie.
const BOUND_SLACK: f64 = 1.0 + 1e-6;
/// Equal queries share their results if `k` is at most this. More would take memory by the pair.
const MOST_SHARED: usize = 64;
/// More than a result takes in a B-tree, whose nodes have room for so many.
const BYTES_PER_ENTRY: usize = 160;
const ENTRIES_PER_NODE: usize = 11;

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
    let batch = &Batch::new(queries, Some(library), Pairs::Indexed, options)?;
    let is_compared = |query: usize, tree: usize| {
        let (a, b) = (&batch.rows[query], &batch.columns()[tree]);
        let name = queries[query].name();
        let is_copy = || !name.is_empty() && name == library[tree].name() && a.edges() == b.edges();
        !(wanted.exclude_self && (queries[query].is(&library[tree]) || is_copy()))
    };
    batch.try_largest_pair(is_compared, options)?;
    if wanted.k == 0 {
        return Ok(());
    }
    let is_shared = !wanted.exclude_self && wanted.k <= MOST_SHARED;
    let firsts: &[u32] = &match is_shared {
        true => groups_of(&batch.rows, batch, options)?,
        false => collected(0..queries.len() as u32)?,
    };
    let mut is_repeated = filled(false, queries.len())?;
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
    let caller = &Caller::new(options, queries.len() as u64 * library.len() as u64);
    let mut kept: BTreeMap<usize, Best> = BTreeMap::new();
    let take = |(piece, best): Task| {
        if !piece.is_last() {
            return Ok(true);
        }
        let (query, own) = (piece.row, std::mem::take(&mut *lock(&best)));
        caller.advance((query as u64 + 1) * library.len() as u64);
        let mut best = kept.get(&(firsts[query] as usize)).unwrap_or(&own).iter();
        let goes_on = best.all(|(&(_, tree), &answer)| each(Match::new(query, tree, answer)));
        if is_repeated[query] {
            check_room((own.len() + ENTRIES_PER_NODE) * BYTES_PER_ENTRY)?;
            kept.insert(query, own);
        }
        Ok(goes_on)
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
                        strand: Strand::Given,
                        of_given: BTreeMap::new(),
                    };
                    for &strand in batch.strands {
                        client.strand = strand;
                        search.nearest_first(
                            batch.row(piece.row, strand).edges(),
                            scratch,
                            client,
                        )?;
                    }
                }
                Ok((piece, shared))
            }
        };
        threads::run(batch, caller, tasks, start, take)
    })
}

/// A piece of a query, and the result that all its pieces add to.
type Task = (Piece, Arc<Mutex<Best>>);

/// The nearest trees so far, by the bits of their rank, which are ordered as it is since it is not
/// negative, and then by their place in the library.
type Best = BTreeMap<(u64, usize), Verdict>;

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
    strand: Strand,
    /// By group, what the given strand found, if the other is tried too.
    of_given: BTreeMap<usize, Answer>,
}

impl Query<'_> {
    /// The rank and the tree that a newcomer must beat, once there are enough.
    fn to_beat(&self) -> Option<(f64, usize)> {
        let best = lock(self.best);
        let (&(bits, tree), _) = best.last_key_value()?;
        (best.len() == self.wanted.k).then_some((f64::from_bits(bits), tree))
    }

    /// The bits of what results are ranked by, if there is a distance.
    fn rank(&self, answer: &Answer) -> Option<u64> {
        let rank = match self.wanted.normalized {
            true => answer.normalized,
            false => strand::distance(answer.outcome),
        };
        rank.map(|rank| rank.abs().to_bits())
    }

    /// The trees of a group that may be results.
    fn members(&self, first: usize) -> impl Iterator<Item = usize> {
        (self.catalog.members(first)).filter(|&tree| (self.is_compared)(self.piece.row, tree))
    }

    /// What a normalized distance is divided by, if that is finite.
    fn whole(&self, tree: usize) -> Option<f64> {
        let costs = self.batch.core_options().ok()?.costs;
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
        let given = (self.of_given.get(&tree)).and_then(|answer| strand::distance(answer.outcome));
        let bound =
            Some(given.map_or(bound, |given| given.min(bound))).filter(|bound| bound.is_finite());
        self.worker
            .compare(self.piece.row, self.strand, tree, bound)
    }

    fn found(&mut self, first: usize, answer: Answer) -> Result<(), Error> {
        let Some(rank) = self.rank(&answer) else {
            return Ok(());
        };
        let given = self.of_given.get(&first);
        if given.is_some_and(|given| !self.strand.wins(answer.outcome, given.outcome)) {
            return Ok(());
        }
        let (beaten, mut best) = (given.and_then(|given| self.rank(given)), lock(self.best));
        check_room(ENTRIES_PER_NODE * BYTES_PER_ENTRY)?;
        for tree in self.members(first).take(self.wanted.k) {
            if let Some(beaten) = beaten {
                best.remove(&(beaten, tree));
            }
            check_room(BYTES_PER_ENTRY)?;
            best.insert((rank, tree), (answer, self.strand));
            if best.len() > self.wanted.k {
                best.pop_last();
            }
        }
        if self.batch.strands.last() != Some(&self.strand) {
            self.of_given.insert(first, answer);
        }
        Ok(())
    }

    fn tick(&mut self) -> Result<(), Error> {
        self.worker.go_on()
    }
}
