//! One query, and the tests that a candidate goes through, from the cheapest to the comparison.

use super::client::{Answer, Client};
use super::search::Search;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::report::Outcome;
use crate::collection::prices::Quota;
use crate::collection::summaries::catalog::Catalog;
use crate::collection::summaries::groups::Groups;
use crate::collection::summaries::sketch::Sketch;
use crate::compare::Options;
use crate::cost::Costs;
use crate::plan::Algorithm;
use crate::strings::spelling::{MOST_EDGES, Outline, Speller, Spelling, Structure};
use crate::strings::{Examiner, Purpose, Verdict};
use crate::tree::Edge;

/// So many examinations may fail at the start of a query; and later ones may take one step for this
/// many of the comparisons'.
const FIRST_EXAMINATIONS: u32 = 3;
const SHARE_ON_CHANCE: u32 = 24;
/// In steps, for a rooted comparison: a call, a pair of edges, and an edge of related trees.
const STEPS_PER_CALL: u32 = 1200;
const STEPS_PER_PAIR: u32 = 3;
const STEPS_PER_EDGE: u32 = 400;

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
    /// has the same quota: no `U` need be matched with a `P`, so the surplus of each is left out.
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
    catalog: &'a Catalog<'a>,
    options: &'a Options<'a>,
    /// No candidate gets a wider quota.
    quota: Quota,
    arena: Arena<'a>,
    /// Made for the first candidate that needs it. Most queries of a sparse join have none.
    tools: Option<(Examiner<'a>, Speller<'a>)>,
    /// About the steps of one comparison, and those that examinations may still take.
    price: u32,
    savings: u32,
}

impl<'a> Probe<'a> {
    pub fn new(query: &'a Query, search: &'a Search, quota: Quota, arena: Arena<'a>) -> Self {
        let size = query.size.min(MOST_EDGES);
        // By the full algorithm or by a corridor, whichever is cheaper.
        let rooted = STEPS_PER_CALL + size * (STEPS_PER_PAIR * size).min(STEPS_PER_EDGE);
        let price = if query.rooted { rooted } else { 3 * rooted };
        Self {
            query,
            catalog: &search.catalog,
            options: &search.options,
            quota,
            arena,
            tools: None,
            price,
            savings: FIRST_EXAMINATIONS * price,
        }
    }

    /// The spelling whose string edits are the true costs.
    fn exact_in(&self) -> Option<Spelling> {
        match (self.options.algorithm, self.options.costs) {
            (Algorithm::Auto, Costs::Unit) => Some(Spelling::Darts),
            (Algorithm::Auto, Costs::Rna) => Some(Spelling::Bases),
            _ => None,
        }
    }

    /// The means to test a group by its string, and that string, if both trees have one.
    fn examiner(
        &mut self,
        rank: u32,
    ) -> Result<Option<(&mut Examiner<'a>, Outline<'_>, Spelling)>, Stop> {
        let (query, groups) = (self.query, &self.catalog.groups);
        let size = groups.size(rank);
        if query.size.min(size) == 0 || query.size.max(size) > MOST_EDGES {
            return Ok(None);
        }
        let purpose = Purpose {
            rooted: query.rooted,
            directions: self.options.directions(),
            exact_in: self.exact_in(),
        };
        let (examiner, speller) = match &mut self.tools {
            Some(tools) => tools,
            empty => {
                let most_edges = (query.size + self.quota.indels).min(groups.most_edges);
                let most_edges = most_edges.min(MOST_EDGES).max(query.size);
                let mut speller = Speller::new(most_edges, &mut self.arena)?;
                let spellings = match query.pairs {
                    Some(_) => &[Spelling::Darts, Spelling::Bases][..],
                    None => &[Spelling::Darts],
                };
                let (query, limits) = ((query.edges, spellings), (most_edges, self.quota.edits));
                let examiner =
                    Examiner::new(query, limits, &mut speller, purpose, &mut self.arena)?;
                empty.insert((examiner, speller))
            }
        };
        let spelling = match query.pairs_with(groups, rank) {
            Some(_) => Spelling::Bases,
            None => Spelling::Darts,
        };
        let kept = self.catalog.outlines.get(groups, rank, spelling);
        let tree = kept.unwrap_or_else(|| speller.spell(groups.edges(rank), spelling));
        Ok(Some((examiner, tree, spelling)))
    }

    /// The edits that a group's labels call for, where that can be more than its summaries do.
    pub fn bound_by_labels(&mut self, rank: u32) -> Result<u32, Error> {
        Ok(match self.examiner(rank)? {
            Some((examiner, tree, Spelling::Darts)) => examiner.bound_by_labels(tree),
            _ => 0,
        })
    }

    /// The edits that a group's string calls for, or any number above `edits` if that is more.
    pub fn bound_by_strings(&mut self, rank: u32, edits: u32) -> Result<u32, Error> {
        let examiner = self.examiner(rank)?;
        Ok(examiner.map_or(0, |(examiner, tree, spelling)| {
            examiner.bound_by_strings(tree, spelling, edits)
        }))
    }

    /// Examinations earn a share of each comparison, and half of each that they spare. So they never
    /// add more than that share, however poorly they do.
    fn examine(&mut self, rank: u32, edits: u32) -> Result<Verdict, Error> {
        self.savings = self.savings.saturating_add(self.price / SHARE_ON_CHANCE);
        // Unrelated strings differ in about half their symbols, so a wider quota rules nothing out.
        let most = self.query.size.max(self.catalog.groups.size(rank));
        let is_idle = edits >= self.exact_in().map_or(most / 2, |_| 2 * most);
        let (mut left, mut verdict) = (self.price, Verdict::Open);
        if !is_idle
            && self.savings >= self.price
            && let Some((examiner, tree, spelling)) = self.examiner(rank)?
        {
            verdict = examiner.examine(tree, spelling, edits, &mut left);
        }
        let earned = u32::from(!matches!(verdict, Verdict::Open)) * self.price / 2;
        self.savings = (self.savings - (self.price - left)).saturating_add(earned);
        Ok(verdict)
    }

    /// Gives `client` the answer for a group, unless the strings show that it takes more than
    /// `edits`, the quota for `bound`.
    pub fn settle<C: Client>(
        &mut self,
        rank: u32,
        (bound, edits): (f64, u32),
        client: &mut C,
    ) -> Result<(), C::Error> {
        let groups = &self.catalog.groups;
        let tree = groups.first(rank) as usize;
        let answer = match self.examine(rank, edits)? {
            Verdict::Beyond => return Ok(()),
            Verdict::Open => self.compare(tree, bound, client)?,
            Verdict::Distance(distance) => {
                let (ours, theirs) = self.query.pairs_with(groups, rank).unwrap_or_default();
                let whole = self.query.size + groups.size(rank) + ours + theirs;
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
        let answer = client.compare(tree, libm::fmin(given, bound * (1.0 + 1e-9)))?;
        match answer.outcome {
            Outcome::Distance(_) if answer.error_bound > 0.0 => client.compare(tree, given),
            _ => Ok(answer),
        }
    }
}
