//! The public searches, in the caller's memory.

use core::fmt;

use super::searches::search::Search;
use super::searches::session::{End, Found, Goal, Match, Session, deliver};
use super::searches::shortlist::Shortlist;
use super::summaries::catalog::{Catalog, Pulse};
use super::summaries::groups::Trees;
use crate::base::arena::Arena;
use crate::base::error::Error;
use crate::compare::{Options, Prepared, WorkspaceSize, workspace_size};
use crate::cost::Costs;

/// One of the shares of a join. Every pair is in exactly one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    number: usize,
    count: usize,
}

impl Part {
    /// The whole join.
    pub const WHOLE: Self = Self {
        number: 0,
        count: 1,
    };

    /// Part `number` of `count`, from 0; `None` unless `number < count`.
    pub fn new(number: usize, count: usize) -> Option<Self> {
        (number < count).then_some(Self { number, count })
    }

    fn of(self, items: usize) -> impl Iterator<Item = usize> {
        (self.number..items).step_by(self.count.max(1))
    }
}

/// An index over a collection. Any number of threads may search it at once, each in a workspace of
/// its own.
///
/// In a search, [`Options::max_distance`] is the bound, pairs with no finite edit are left out, and
/// [`Options::progress`] counts queries. A search has the errors of [`distance`](crate::distance):
/// [`Error::WorkspaceTooSmall`] comes before any result, unless [`Options::try_small_workspace`] is set.
#[derive(Clone, Copy)]
pub struct Index<'a> {
    trees: &'a [Prepared<'a>],
    catalog: Catalog<'a>,
}

impl<'a> Index<'a> {
    /// The memory for an index over `trees` trees with `edges` edges in all, at any alignment.
    /// Pages that are not needed stay untouched.
    ///
    /// # Errors
    /// [`Error::SizeOverflow`] past 2³⁰ trees or the address space.
    pub fn bytes_for(trees: usize, edges: usize) -> Result<usize, Error> {
        Catalog::bytes_for(trees, edges)
    }

    /// Builds an index in `memory`, in linear time. Searches may have any options, and are fastest
    /// with the costs of these and a bound no larger.
    ///
    /// # Errors
    /// Those of [`bytes_for`](Self::bytes_for), [`Error::WorkspaceTooSmall`] if `memory` is
    /// smaller, and [`Error::Cancelled`].
    pub fn new(
        trees: &'a [Prepared<'a>],
        options: &Options,
        memory: &'a mut [u8],
    ) -> Result<Self, Error> {
        let catalog = Catalog::new(Trees::Prepared(trees), options, memory)?;
        Ok(Self { trees, catalog })
    }

    /// The collection.
    pub fn trees(&self) -> &'a [Prepared<'a>] {
        self.trees
    }

    /// The edges of the largest tree.
    pub fn most_edges(&self) -> usize {
        self.catalog.groups.most_edges as usize
    }

    /// The workspace for any search whose queries have at most `query_edges` edges.
    ///
    /// # Errors
    /// Those of [`workspace_size`](workspace_size).
    pub fn workspace_size(
        &self,
        query_edges: usize,
        options: &Options,
    ) -> Result<WorkspaceSize, Error> {
        let mut size = workspace_size(query_edges, self.most_edges(), options)?;
        let own = self
            .shortlist_bytes()
            .saturating_add(self.catalog.scratch_bytes(query_edges)?);
        size.minimum = size.minimum.saturating_add(own);
        size.preferred = size.preferred.saturating_add(own).min(isize::MAX as usize);
        if size.minimum > size.preferred {
            return Err(Error::SizeOverflow);
        }
        Ok(size)
    }

    fn shortlist_bytes(&self) -> usize {
        self.trees.len().saturating_mul(3 * 8).saturating_add(8)
    }

    /// Finds the trees within the bound of `query`, in no particular order.
    ///
    /// # Errors
    /// Those of [every search](Self).
    pub fn within(
        &self,
        query: &Prepared,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        let queries = core::slice::from_ref(query);
        self.join_with(queries, Part::WHOLE, options, workspace, found)
    }

    /// Finds the `count` trees nearest to `query` within the bound, if there is one, the nearest
    /// first. Ties go to the earlier tree.
    ///
    /// # Errors
    /// Those of [every search](Self).
    pub fn nearest(
        &self,
        query: &Prepared,
        count: usize,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        self.run(query.tree().len(), 1, options, workspace, &mut |session| {
            let count = count.min(self.trees.len()) as u32;
            let words = Arena::new(core::mem::take(&mut session.spare)).array(3 * count);
            let mut shortlist = Shortlist::new(words.map_err(Error::from)?);
            if count > 0 {
                session.ask(query, Goal::Nearest(&mut shortlist))?;
            }
            (shortlist.into_sorted()).try_for_each(|pair| deliver(found, pair))
        })
    }

    /// Finds the pairs `a < b` of the collection that are within the bound, in no particular order.
    /// Where the costs depend on the direction, [`join_with`](Self::join_with) gives both.
    ///
    /// # Errors
    /// Those of [every search](Self).
    pub fn join(
        &self,
        part: Part,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        let groups = self.catalog.groups.under(&options.costs);
        // Ranks go by size, so dealing them out in turn makes the parts about equal.
        let ranks = || part.of(groups.count() as usize);
        let is_symmetric = matches!(options.costs, Costs::Unit | Costs::Rna);
        let (edges, count) = (self.most_edges(), ranks().count());
        self.run(edges, count, options, workspace, &mut |session| {
            for first in ranks().map(|rank| groups.first(rank as u32) as usize) {
                let wants = |other: usize| match other > first {
                    false if is_symmetric && other != first => false,
                    is_later => is_later || groups.members(other).any(|b| b > first),
                };
                let each = &mut |pair: Match| {
                    for a in groups.members(first) {
                        for b in groups.members(pair.b) {
                            if a < b {
                                deliver(found, Match { a, b, ..pair })?;
                            } else if is_symmetric && pair.b != first {
                                deliver(found, Match { a: b, b: a, ..pair })?;
                            }
                        }
                    }
                    Ok(())
                };
                let query = self.trees.get(first).ok_or(Error::Inconsistent)?;
                session.ask(query, Goal::Within(&wants, each))?;
            }
            Ok(())
        })
    }

    /// Finds the pairs of a query and a tree of the collection that are within the bound. They come
    /// query by query, and the parts divide the queries.
    ///
    /// # Errors
    /// Those of [every search](Self).
    pub fn join_with(
        &self,
        queries: &[Prepared],
        part: Part,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        let queries = || (part.of(queries.len())).filter_map(|a| Some((a, queries.get(a)?)));
        let edges = queries().fold(0, |most, (_, query)| query.tree().len().max(most));
        let (groups, count) = (self.catalog.groups.under(&options.costs), queries().count());
        self.run(edges, count, options, workspace, &mut |session| {
            queries().try_for_each(|(a, query)| {
                let each = &mut |pair: Match| {
                    (groups.members(pair.b))
                        .try_for_each(|b| deliver(found, Match { a, b, ..pair }))
                };
                session.ask(query, Goal::Within(&|_| true, each))
            })
        })
    }

    /// Checks the request, divides the workspace and runs `task`.
    fn run(
        &self,
        query_edges: usize,
        query_count: usize,
        options: &Options,
        workspace: &mut [u8],
        task: &mut dyn FnMut(&mut Session) -> Result<(), End>,
    ) -> Result<(), Error> {
        let scratch_bytes = self.catalog.scratch_bytes(query_edges)?;
        let search = &Search::new(&self.catalog, query_edges, *options)?;
        let own = scratch_bytes.saturating_add(self.shortlist_bytes());
        let minimum = self
            .workspace_size(query_edges, options)
            .map(|size| size.minimum);
        if workspace.len() < own || !options.try_small_workspace && workspace.len() < minimum? {
            return Err(Error::WorkspaceTooSmall { needed: minimum? });
        }
        let (ours, workspace) = workspace.split_at_mut_checked(own).unwrap_or_default();
        let (scratch, spare) = ours.split_at_mut_checked(scratch_bytes).unwrap_or_default();
        let pulse = &Pulse::new(options, query_count);
        let session = &mut Session {
            trees: self.trees,
            search,
            pulse,
            scratch,
            spare,
            workspace,
        };
        match task(session) {
            Ok(()) => Ok(pulse.call()?),
            Err(End::Stopped) => Ok(()),
            Err(End::Failed(Error::WorkspaceTooSmall { needed })) => {
                let needed = needed.saturating_add(own);
                Err(Error::WorkspaceTooSmall { needed })
            }
            Err(End::Failed(error)) => Err(error),
        }
    }
}

impl fmt::Debug for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Index({} trees)", self.trees.len())
    }
}
