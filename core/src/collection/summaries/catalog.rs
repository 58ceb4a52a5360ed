//! The summaries of a collection, and the sizes of the memory for them and for searching them.

use core::cell::Cell;

use super::groups::{Groups, Trees};
use super::outlines::Outlines;
use super::segments::Segments;
use crate::base::MAX_EDGES;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop, addressable};
use crate::base::meter::Progress;
use crate::collection::prices::{Prices, UNLIMITED};
use crate::compare::Options;
use crate::strings::Examiner;
use crate::strings::spelling::{MOST_EDGES, Speller};

/// The most trees in a collection. Twice this fits in a `u32`.
const MOST_TREES: usize = 1 << 30;
/// The progress callback is due after this many ticks, each of which reads one tree.
const INTERVAL: u32 = 64;

/// Calls the progress callback now and then.
pub struct Pulse<'a> {
    callback: Option<&'a dyn Fn(Progress) -> bool>,
    done: Cell<u64>,
    planned: u64,
    ticks: Cell<u32>,
}

impl<'a> Pulse<'a> {
    pub fn new(options: &Options<'a>, planned: usize) -> Self {
        Self {
            callback: options.progress,
            done: Cell::new(0),
            planned: planned as u64,
            ticks: Cell::new(0),
        }
    }

    pub fn call(&self) -> Result<(), Stop> {
        let (done, planned) = (self.done.get(), self.planned);
        match self.callback {
            Some(callback) if !callback(Progress { done, planned }) => Err(Stop::Cancelled),
            _ => Ok(()),
        }
    }

    pub fn tick(&self) -> Result<(), Stop> {
        self.ticks.set((self.ticks.get() + 1) % INTERVAL);
        match self.ticks.get() {
            0 => self.call(),
            _ => Ok(()),
        }
    }

    pub fn count(&self) {
        self.done.set(self.done.get() + 1);
    }
}

/// All of an [`Index`](crate::collection::Index) but the means to compare its trees.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    pub(crate) groups: Groups<'a>,
    pub(crate) outlines: Outlines<'a>,
    pub(crate) segments: Option<Segments<'a>>,
}

impl<'a> Catalog<'a> {
    /// As [`Index::bytes_for`](crate::collection::Index::bytes_for).
    pub fn bytes_for(trees: usize, edges: usize) -> Result<usize, Error> {
        if trees > MOST_TREES {
            return Err(Error::SizeOverflow);
        }
        let (trees, edges) = (trees as u64, edges as u64);
        let strings =
            Outlines::bytes_for(trees, edges).saturating_add(Segments::bytes_for(trees, edges));
        addressable(strings.saturating_add(Groups::bytes_for(trees, edges)))
    }

    /// As [`Index::new`](crate::collection::Index::new).
    pub fn new(trees: Trees<'a>, options: &Options, memory: &'a mut [u8]) -> Result<Self, Error> {
        let sizes = (0..trees.len()).map(|tree| trees.edges(tree).len());
        let needed = Self::bytes_for(trees.len(), sizes.fold(0, usize::saturating_add))?;
        if memory.len() < needed {
            return Err(Error::WorkspaceTooSmall { needed });
        }
        let pulse = Pulse::new(options, 1);
        let (arena, tick) = (&mut Arena::new(memory), &|| pulse.tick());
        let groups = Groups::new(trees, &options.costs, tick, arena)?;
        let prices = Prices::new(&options.costs, 2 * groups.most_edges as usize);
        let most_edges = if prices.count_edits() { MOST_EDGES } else { 0 };
        let outlines = Outlines::new(&groups, most_edges, options, tick, arena)?;
        let segments = match prices.quota(options.max_distance).edits {
            UNLIMITED => None,
            edits => Segments::new(&groups, &outlines, edits, tick, arena)?,
        };
        Ok(Self {
            groups,
            outlines,
            segments,
        })
    }

    /// The first tree that equals `tree`, as far as the costs can tell.
    pub fn first_equal(&self, tree: usize) -> usize {
        self.groups.first_equal(tree)
    }

    /// `tree` and the later trees that equal it, in order.
    pub fn members(&self, tree: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.groups.members(tree)
    }

    /// The memory in which a [`Search`](crate::collection::searches::search::Search) works on a query of up to `query_edges` edges.
    pub fn scratch_bytes(&self, query_edges: usize) -> Result<usize, Error> {
        if query_edges > MAX_EDGES {
            return Err(Error::TooManyEdges { edges: query_edges });
        }
        let (size, trees) = (query_edges as u64, self.groups.trees.len() as u64);
        let most_edges = size.max(self.groups.most_edges.into());
        let spelled = |edges: u64| edges.min(MOST_EDGES.into());
        let within =
            Speller::bytes_for(spelled(size)) + Segments::lookup_bytes(spelled(size)) + 8 * trees;
        let nearest = 5 * trees + 4 * most_edges;
        let examiner = Examiner::bytes_for(spelled(size) as u32, spelled(most_edges) as u32);
        addressable(within.max(nearest) + Speller::bytes_for(spelled(most_edges)) + examiner + 64)
    }
}
