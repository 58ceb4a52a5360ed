//! The core's catalog of the columns of a batch, in memory of its own.

use urted::collection::for_host::{Catalog, Search, Trees};

use super::batch::{Batch, NOT_BEGUN, tell};
use crate::memory::{collected, zeroed};
use crate::{Error, Options, Tree};

pub struct Library<'a> {
    pub catalog: Catalog<'a>,
    /// The edges of the largest row.
    query_edges: usize,
}

impl<'a> Library<'a> {
    /// Runs `task` with the library of the batch's columns.
    pub fn with<T>(
        batch: &Batch,
        options: &Options,
        task: impl FnOnce(&Library) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let query_edges = batch.rows.iter().map(Tree::len).max().unwrap_or(0);
        with_catalog(batch.columns(), batch.core_options()?, options, |catalog| {
            task(&Library {
                catalog,
                query_edges,
            })
        })?
    }

    /// What one thread needs to search for any row.
    pub fn searcher(&self, batch: &Batch<'a>) -> Searcher<'a> {
        let make = || {
            let search = Search::new(&self.catalog, self.query_edges, batch.core_options()?)?;
            Ok((
                search,
                zeroed(self.catalog.scratch_bytes(self.query_edges)?)?,
            ))
        };
        Searcher(make())
    }
}

/// A search and its scratch memory, or why there is none.
pub struct Searcher<'a>(Result<(Search<'a>, Box<[u8]>), Error>);

impl<'a> Searcher<'a> {
    pub fn get(&mut self) -> Result<(&Search<'a>, &mut [u8]), Error> {
        let (search, scratch) = self.0.as_mut().map_err(|error| error.clone())?;
        Ok((search, scratch))
    }
}

/// For each of `trees`, the first that the batch's costs cannot tell from it.
pub fn groups_of(trees: &[Tree], batch: &Batch, options: &Options) -> Result<Vec<u32>, Error> {
    let mut unbounded = batch.core_options()?;
    unbounded.max_distance = None;
    with_catalog(trees, unbounded, options, |catalog| {
        firsts(&catalog, trees.len())
    })?
}

pub fn firsts(catalog: &Catalog, trees: usize) -> Result<Vec<u32>, Error> {
    collected((0..trees).map(|tree| catalog.first_equal(tree) as u32))
}

fn with_catalog<T>(
    trees: &[Tree],
    core_options: urted::Options,
    options: &Options,
    task: impl FnOnce(Catalog) -> T,
) -> Result<T, Error> {
    let trees = collected(trees.iter().map(Tree::edges))?;
    let edges = trees.iter().map(|edges| edges.len()).sum();
    let mut memory = zeroed(Catalog::bytes_for(trees.len(), edges)?)?;
    let go_on = |_| tell(options, NOT_BEGUN).is_ok();
    let mut watched = core_options;
    watched.progress = Some(&go_on);
    Ok(task(Catalog::new(
        Trees::Edges(&trees),
        &watched,
        &mut memory,
    )?))
}

/// A share of the columns, for one row. Threads can share a row by its pieces.
#[derive(Clone, Copy)]
pub struct Piece {
    pub row: usize,
    number: u32,
    count: u32,
}

impl Piece {
    pub fn all(row: usize, count: usize) -> impl Iterator<Item = Self> {
        let count = count as u32;
        (0..count).map(move |number| Self { row, number, count })
    }

    pub fn is_last(self) -> bool {
        self.number + 1 == self.count
    }

    pub fn has(self, column: usize) -> bool {
        self.count == 1 || column as u32 % self.count == self.number
    }
}
