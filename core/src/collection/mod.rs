//! Searches and joins in a collection of trees.

use core::ops::ControlFlow;

use crate::{Error, Options, Prepared, WorkspaceSize, workspace_size};

/// Two trees and their distance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The place of tree A among the queries, or 0 for a single query.
    pub a: usize,
    /// The place of tree B in the collection.
    pub b: usize,
    /// The distance from A to B.
    pub distance: f64,
    /// As [`Report::normalized`](crate::Report::normalized).
    pub normalized: f64,
}

/// Takes each result, on the calling thread. `Break` ends the search, which then returns `Ok`.
pub type Found<'f> = dyn FnMut(Match) -> ControlFlow<()> + 'f;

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

/// An index over a collection. Any number of threads may search it at once.
#[derive(Clone, Copy, Debug)]
pub struct Index<'a> {
    trees: &'a [Prepared<'a>],
}

impl<'a> Index<'a> {
    /// The memory for an index over `trees` trees with `edges` edges in all, at any alignment.
    pub fn bytes_for(trees: usize, edges: usize) -> Result<usize, Error> {
        let bytes = 160 * trees as u128 + 8 * edges as u128 + 2048;
        usize::try_from(bytes).map_err(|_| Error::SizeOverflow)
    }

    /// Builds an index in `memory`. It is fastest for searches with these `options`.
    pub fn new(
        trees: &'a [Prepared<'a>],
        _options: &Options,
        memory: &'a mut [u8],
    ) -> Result<Self, Error> {
        let edges = trees.iter().map(|tree| tree.tree().len()).sum();
        let needed = Self::bytes_for(trees.len(), edges)?;
        if memory.len() < needed {
            return Err(Error::WorkspaceTooSmall { needed });
        }
        Ok(Self { trees })
    }

    /// The collection.
    pub fn trees(&self) -> &'a [Prepared<'a>] {
        self.trees
    }

    /// The edges of the largest tree.
    pub fn most_edges(&self) -> usize {
        let sizes = self.trees.iter().map(|tree| tree.tree().len());
        sizes.max().unwrap_or(0)
    }

    /// The workspace for any search whose queries have at most `query_edges` edges.
    pub fn workspace_size(
        &self,
        query_edges: usize,
        options: &Options,
    ) -> Result<WorkspaceSize, Error> {
        workspace_size(query_edges, self.most_edges(), options)
    }

    /// Finds the trees within [`Options::max_distance`] of `query`, in no particular order.
    pub fn within(
        &self,
        query: &Prepared,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        self.join_with(&[*query], Part::WHOLE, options, workspace, found)
    }

    /// Finds the `count` trees nearest to `query`, nearest first. Ties go to the earlier tree.
    pub fn nearest(
        &self,
        query: &Prepared,
        count: usize,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        let key = |found: Match| (found.distance, found.b);
        let mut last: Option<Match> = None;
        for _ in 0..count {
            let mut next: Option<Match> = None;
            self.within(query, options, workspace, &mut |it| {
                if last.is_none_or(|last| key(last) < key(it))
                    && next.is_none_or(|next| key(it) < key(next))
                {
                    next = Some(it);
                }
                ControlFlow::Continue(())
            })?;
            last = next;
            if next.is_none_or(|next| found(next).is_break()) {
                break;
            }
        }
        Ok(())
    }

    /// Finds the pairs `a < b` of the collection within [`Options::max_distance`].
    pub fn join(
        &self,
        part: Part,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        self.join_with(self.trees, part, options, workspace, &mut |it| {
            if it.a < it.b {
                found(it)
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// Finds the pairs of a query and a tree of the collection within [`Options::max_distance`].
    pub fn join_with(
        &self,
        queries: &[Prepared],
        part: Part,
        options: &Options,
        workspace: &mut [u8],
        found: &mut Found,
    ) -> Result<(), Error> {
        for (a, query) in part
            .of(queries.len())
            .filter_map(|a| Some((a, queries.get(a)?)))
        {
            for (b, tree) in self.trees.iter().enumerate() {
                let report = query.distance(tree, options, workspace)?;
                if let Some((distance, normalized)) = report.distance().zip(report.normalized)
                    && found(Match {
                        a,
                        b,
                        distance,
                        normalized,
                    })
                    .is_break()
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
