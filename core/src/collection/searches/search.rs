//! The two ways through a catalog: every group within a bound, and the nearest groups first.

use core::ops::Range;

use super::client::Client;
use super::probe::{Probe, Query};
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::hash::{mix, probe};
use crate::base::slices::Slice;
use crate::collection::prices::{Prices, UNLIMITED};
use crate::collection::summaries::catalog::Catalog;
use crate::collection::summaries::segments::Hits;
use crate::compare::{Options, distance};
use crate::cost::Costs;
use crate::strings::spelling::{MOST_EDGES, Speller, Spelling};
use crate::tree::{Edge, Tree};

/// Searches of one catalog with one set of options.
pub struct Search<'a> {
    pub(crate) catalog: Catalog<'a>,
    pub(crate) options: Options<'a>,
    prices: Prices,
}

/// How far a group in the queue of [`Search::nearest_first`] has been tested.
const BY_SUMMARIES: u8 = 0;
const BY_LABELS: u8 = 1;

impl<'a> Search<'a> {
    /// For queries of up to `query_edges` edges. Refuses what a comparison would, whether or not the
    /// filters leave any pair to compare.
    pub fn new(
        catalog: &Catalog<'a>,
        query_edges: usize,
        options: Options<'a>,
    ) -> Result<Self, Error> {
        let mut unwatched = options;
        (unwatched.progress, unwatched.try_small_workspace) = (None, true);
        match distance(Tree::default(), Tree::default(), &unwatched, &mut []) {
            Ok(_) | Err(Error::WorkspaceTooSmall { .. }) => {}
            Err(error) => return Err(error),
        }
        let groups = catalog.groups.under(&options.costs);
        let search = Self {
            catalog: Catalog { groups, ..*catalog },
            options,
            prices: Prices::new(&options.costs, query_edges + groups.most_edges as usize),
        };
        search.check_label(groups.largest_label)?;
        Ok(search)
    }

    /// Costs by label know all labels up to some number.
    fn check_label(&self, largest: Option<u32>) -> Result<(), Error> {
        let costs = &self.options.costs;
        if let (Some(label), Costs::Rna | Costs::Table(_)) = (largest, costs) {
            costs.insert(&Edge {
                label,
                ..Edge::default()
            })?;
        }
        Ok(())
    }

    fn query<'q>(&self, edges: &'q [Edge]) -> Result<Query<'q>, Error> {
        self.check_label(edges.iter().map(|edge| edge.label).max())?;
        Ok(Query::new(edges, &self.options))
    }

    /// Settles every wanted group that may be within the client's horizon, which stays as it is.
    /// `scratch` has [`Catalog::scratch_bytes`].
    pub fn within<C: Client>(
        &self,
        query: &[Edge],
        scratch: &mut [u8],
        client: &mut C,
    ) -> Result<(), C::Error> {
        let (groups, query) = (&self.catalog.groups, &self.query(query)?);
        let bound = client.horizon();
        let quota = self.prices.quota(Some(bound));
        let window = groups.near_in_size(query.size, quota.indels);
        let mut arena = Arena::new(scratch);

        let hits = self
            .look_up(query, &window, quota.edits, &mut arena)
            .map_err(Error::from)?;
        let slots = hits
            .as_ref()
            .map_or(0, |hits| 2 * hits.count.min(window.len() as u64));
        let seen = arena.array::<u32>(slots as u32).map_err(Error::from)?;

        let probe = &mut Probe::new(query, self, quota, arena);
        let mut settle = |rank: u32| {
            if !client.wants(groups.first(rank) as usize) {
                return Ok(());
            }
            client.tick()?;
            if quota.edits < query.size && probe.bound_by_labels(rank)? > quota.edits {
                return Ok(());
            }
            probe.settle(rank, (bound, quota.edits), client)
        };
        if quota.edits == UNLIMITED {
            return window.into_iter().try_for_each(settle);
        }
        let Some((segments, hits)) = self.catalog.segments.as_ref().zip(hits) else {
            return self.scan(query, window, quota.edits, &mut settle);
        };
        let mut settle_once = |rank| match insert(seen, rank) {
            true => settle(rank),
            false => Ok(()),
        };
        for rank in segments.ranks(&hits).filter(|rank| window.contains(rank)) {
            self.scan(query, rank..rank + 1, quota.edits, &mut settle_once)?;
        }
        (segments.uncut(&window))
            .try_for_each(|run| self.scan(query, run, quota.edits, &mut settle))
    }

    /// The trees that share a segment with the query, if the segments cover this search and promise
    /// less work than a scan of `window`.
    fn look_up<'h>(
        &self,
        query: &Query,
        window: &Range<u32>,
        edits: u32,
        arena: &mut Arena<'h>,
    ) -> Result<Option<Hits<'h>>, Stop> {
        let (outlines, Some(segments)) = (&self.catalog.outlines, &self.catalog.segments) else {
            return Ok(None);
        };
        let spelling = outlines.spelling;
        let has_structures = query.pairs.is_some() && (self.options.rooted || !outlines.rooted);
        let can_spell = query.size <= MOST_EDGES && (spelling == Spelling::Darts || has_structures);
        let cut = window.len() - segments.uncut(window).map(|run| run.len()).sum::<usize>();
        // A look-up costs about as much as reading sixteen sketches, for each edge of the query.
        // Where sketches rule out little, it also spares reading the strings of most trees.
        let is_vague = query.sketch.is_vague();
        let worthwhile = 16 * if is_vague { 1 } else { query.size as usize };
        if !can_spell || cut <= worthwhile {
            return Ok(None);
        }
        let mut speller = Speller::new(query.size, arena)?;
        let outline = speller.spell(query.edges, spelling);
        let hits = segments.look_up(outline, edits * spelling.stretch(), &self.options, arena)?;
        // An entry costs about as much as four sketches in a row.
        let most_entries = if is_vague {
            16 * cut as u64
        } else {
            cut as u64 / 4
        };
        Ok(hits.filter(|hits| hits.count <= most_entries))
    }

    /// Calls `each` for the groups of `window` whose summaries are within `edits`.
    #[inline]
    fn scan<E>(
        &self,
        query: &Query,
        window: Range<u32>,
        edits: u32,
        each: &mut dyn FnMut(u32) -> Result<(), E>,
    ) -> Result<(), E> {
        let sizes = self.catalog.groups.sizes.part(window.start, window.end);
        let sketches = self.catalog.groups.sketches.part(window.start, window.end);
        for (rank, (&size, sketch)) in window.zip(sizes.iter().zip(sketches)) {
            if query.bound_by_summaries(&self.catalog.groups, rank, size, sketch) <= edits {
                each(rank)?;
            }
        }
        Ok(())
    }

    /// Settles the wanted groups in the order of their lower bounds, until those pass the client's
    /// horizon. A group gets each dearer bound only when its turn comes with the one before.
    pub fn nearest_first<C: Client>(
        &self,
        query: &[Edge],
        scratch: &mut [u8],
        client: &mut C,
    ) -> Result<(), C::Error> {
        let (groups, query) = (&self.catalog.groups, &self.query(query)?);
        let quota_of = |bound: f64| self.prices.quota(Some(bound));
        let widest = quota_of(client.horizon());
        let has_filters = self.prices.count_edits();
        let mut arena = Arena::new(scratch);
        let last_key = query.size.max(groups.most_edges);
        let mut queue = Queue::new(last_key, groups.count(), &mut arena).map_err(Error::from)?;
        let stages = arena.array::<u8>(groups.count()).map_err(Error::from)?;
        // A few labels have a counter each, so counting them again would tell nothing.
        if has_filters && query.sketch.is_vague() {
            stages.fill(BY_LABELS);
        }
        for rank in groups.near_in_size(query.size, widest.indels) {
            if !client.wants(groups.first(rank) as usize) {
                continue;
            }
            let key = match groups.sketches.get(rank as usize).filter(|_| has_filters) {
                Some(sketch) => {
                    query.bound_by_summaries(groups, rank, groups.sizes.at(rank), sketch)
                }
                // No bound, but trees of about the query's size are the likeliest to bring the horizon in.
                None => query.size.abs_diff(groups.size(rank)),
            };
            queue.push(key, rank);
        }

        let probe = &mut Probe::new(query, self, widest, arena);
        let mut edits = widest.edits;
        while let Some((key, rank)) = queue.pop().filter(|&(key, _)| key <= edits) {
            client.tick()?;
            let stage = stages.at(rank);
            let tighter = match stage {
                BY_SUMMARIES if has_filters => Some(probe.bound_by_labels(rank)?),
                BY_LABELS => Some(probe.bound_by_strings(rank, edits)?),
                _ => None,
            };
            if let Some(tighter) = tighter {
                stages.put(rank, stage + 1);
                queue.push(key.max(tighter), rank);
                continue;
            }
            let bound = client.bound(groups.first(rank) as usize);
            let quota = quota_of(bound);
            let size_difference = query.size.abs_diff(groups.size(rank));
            if bound >= 0.0 && key <= quota.edits && size_difference <= quota.indels {
                probe.settle(rank, (bound, quota.edits), client)?;
            }
            edits = quota_of(client.horizon()).edits;
        }
        Ok(())
    }
}

/// Adds `rank` to a set with open addressing and room to spare. Returns whether it is new.
fn insert(set: &mut [u32], rank: u32) -> bool {
    let is_it = |place| [0, rank + 1].contains(&set.at(place));
    let place = probe(mix(0, rank), set.len() as u32, is_it);
    let is_new = set.at(place) == 0;
    set.put(place, rank + 1);
    is_new
}

/// Ranks by small keys, where none is added below the last key taken. Lists hold a rank plus 1.
struct Queue<'a> {
    heads: &'a mut [u32],
    next: &'a mut [u32],
    key: u32,
}

impl<'a> Queue<'a> {
    fn new(last_key: u32, ranks: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            heads: arena.array(last_key + 1)?,
            next: arena.array(ranks)?,
            key: 0,
        })
    }

    /// A key past the last counts as the last, which is a lower bound still.
    fn push(&mut self, key: u32, rank: u32) {
        let key = key.min(self.heads.len() as u32 - 1);
        self.next.put(rank, self.heads.at(key));
        self.heads.put(key, rank + 1);
    }

    fn pop(&mut self) -> Option<(u32, u32)> {
        loop {
            let head = self.heads.get_mut(self.key as usize)?;
            if let Some(rank) = head.checked_sub(1) {
                *head = self.next.at(rank);
                return Some((self.key, rank));
            }
            self.key += 1;
        }
    }
}
