//! One query, and the tests that a candidate goes through, from the cheapest to the comparison.

use super::examiner::{Examiner, Verdict};
use super::groups::Groups;
use super::prices::Limit;
use super::search::{Answer, Client};
use super::sketch::Sketch;
use super::spelling::{MOST_EDGES, Spelling, Structure};
use crate::base::arena::Arena;
use crate::base::error::Error;
use crate::base::error::Stop;
use crate::base::report::Outcome;
use crate::compare::Options;
use crate::cost::Costs;
use crate::tree::Edge;

/// A query as the index sees its own trees.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub edges: &'a [Edge],
    pub size: u32,
    pub sketch: Sketch,
    /// The number of `P` edges, if the costs are RNA's and the query is a structure.
    pub pairs: Option<u32>,
    rooted: bool,
}

impl<'a> Query<'a> {
    pub fn new(edges: &'a [Edge], options: &Options) -> Self {
        let structure = matches!(options.costs, Costs::Rna).then(|| Structure::of(edges));
        Self {
            edges,
            size: edges.len() as u32,
            sketch: Sketch::of(edges),
            pairs: structure.and_then(|structure| structure.pairs(options.rooted)),
            rooted: options.rooted,
        }
    }

    /// The `P` edges of the query and of a group's trees, if both are structures.
    #[inline]
    fn pairs_with(&self, groups: &Groups, rank: u32) -> Option<(u32, u32)> {
        Some((self.pairs?, groups.structure(rank).pairs(self.rooted)?))
    }

    /// The edits that the summaries of a group call for. Between structures this is a cost, which
    /// has the same limit: no `U` need be matched with a `P`, so the surplus of each is left out.
    #[inline]
    pub fn bound_by_summaries(
        &self,
        groups: &Groups,
        rank: u32,
        size: u32,
        sketch: &Sketch,
    ) -> u32 {
        match self.pairs_with(groups, rank) {
            Some((ours, theirs)) => {
                (self.size - ours).abs_diff(size - theirs) + 2 * ours.abs_diff(theirs)
            }
            None => self.sketch.least_edits(sketch, self.size.abs_diff(size)),
        }
    }
}

/// The tests that read a candidate's edges.
pub struct Probe<'a> {
    query: &'a Query<'a>,
    groups: &'a Groups<'a>,
    options: &'a Options<'a>,
    /// No candidate gets a wider limit.
    limit: Limit,
    arena: Arena<'a>,
    /// Made for the first candidate that needs it. Most queries of a sparse join have none.
    examiner: Option<Examiner<'a>>,
}

impl<'a> Probe<'a> {
    pub fn new(
        query: &'a Query,
        groups: &'a Groups,
        options: &'a Options,
        limit: Limit,
        arena: Arena<'a>,
    ) -> Self {
        Self {
            query,
            groups,
            options,
            limit,
            arena,
            examiner: None,
        }
    }

    /// The means to test a group by its strings, if both trees have one.
    fn examiner(&mut self, rank: u32) -> Result<Option<(&mut Examiner<'a>, Spelling)>, Stop> {
        let (query, size) = (self.query, self.groups.edges(rank).len() as u32);
        if query.size.min(size) == 0 || query.size.max(size) > MOST_EDGES {
            return Ok(None);
        }
        if self.examiner.is_none() {
            let most_edges = (query.size + self.limit.indels).min(self.groups.most_edges);
            self.examiner = Some(Examiner::new(
                (query.edges, query.pairs.is_some()),
                most_edges.min(MOST_EDGES),
                self.limit.edits,
                self.options,
                &mut self.arena,
            )?);
        }
        let spelling = match query.pairs_with(self.groups, rank) {
            Some(_) => Spelling::Bases,
            None => Spelling::Darts,
        };
        Ok(self.examiner.as_mut().map(|examiner| (examiner, spelling)))
    }

    /// The edits that a group's labels call for, where that can be more than its summaries do.
    pub fn bound_by_labels(&mut self, rank: u32) -> Result<u32, Error> {
        let edges = self.groups.edges(rank);
        Ok(match self.examiner(rank)? {
            Some((examiner, Spelling::Darts)) => examiner.bound_by_labels(edges),
            _ => 0,
        })
    }

    /// The edits that a group's string calls for, or any number above `edits` if that is more.
    pub fn bound_by_strings(&mut self, rank: u32, edits: u32) -> Result<u32, Error> {
        let edges = self.groups.edges(rank);
        let examiner = self.examiner(rank)?;
        Ok(examiner.map_or(0, |(examiner, spelling)| {
            examiner.bound_by_strings(edges, spelling, edits)
        }))
    }

    /// Gives `client` the answer for a group, unless the strings show that it takes more than
    /// `edits`, the limit for `bound`.
    pub fn settle<C: Client>(
        &mut self,
        rank: u32,
        (bound, edits): (f64, u32),
        client: &mut C,
    ) -> Result<(), C::Error> {
        let (tree, edges) = (self.groups.first(rank) as usize, self.groups.edges(rank));
        let mut verdict = Verdict::Open;
        let sizes = self.query.size + edges.len() as u32;
        if edits < sizes
            && let Some((examiner, spelling)) = self.examiner(rank).map_err(Error::from)?
        {
            verdict = examiner.examine(edges, spelling, edits);
        }
        let answer = match verdict {
            Verdict::Beyond => return Ok(()),
            Verdict::Open => self.compare(tree, bound, client)?,
            Verdict::Distance(distance) => {
                let pairs = self.query.pairs_with(self.groups, rank);
                let whole = sizes + pairs.map_or(0, |(ours, theirs)| ours + theirs);
                Answer {
                    outcome: Outcome::Distance(distance.into()),
                    normalized: Some(f64::from(distance) / f64::from(whole)),
                    error_bound: 0.0,
                }
            }
        };
        client.found(tree, answer)
    }

    /// A bound can change how real costs are rounded, in the last digits. So one that is tighter than
    /// the caller's only rules trees out, with a margin, and never decides a distance.
    fn compare<C: Client>(
        &self,
        tree: usize,
        bound: f64,
        client: &mut C,
    ) -> Result<Answer, C::Error> {
        let given = self.options.max_distance.unwrap_or(f64::INFINITY);
        if bound == given || matches!(self.options.costs, Costs::Unit | Costs::Rna) {
            return client.compare(tree, bound);
        }
        let answer = client.compare(tree, given.min(bound * (1.0 + 1e-9)))?;
        match answer.outcome {
            Outcome::Distance(_) if answer.error_bound > 0.0 => client.compare(tree, given),
            _ => Ok(answer),
        }
    }
}
