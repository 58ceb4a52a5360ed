//! One call of an index: it compares prepared trees for a search, and passes the results on.

use core::ops::ControlFlow;

use super::client::{Answer, Client};
use super::search::Search;
use super::shortlist::Shortlist;
use crate::base::error::Error;
use crate::base::report::Outcome;
use crate::collection::summaries::catalog::Pulse;
use crate::compare::Prepared;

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

/// Why a search ended early.
pub enum End {
    /// The callback had enough.
    Stopped,
    Failed(Error),
}

impl From<Error> for End {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub fn deliver(found: &mut Found, pair: Match) -> Result<(), End> {
    match found(pair) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(End::Stopped),
    }
}

/// One call of an [`Index`](crate::collection::Index).
pub struct Session<'s> {
    pub trees: &'s [Prepared<'s>],
    pub search: &'s Search<'s>,
    pub pulse: &'s Pulse<'s>,
    pub scratch: &'s mut [u8],
    /// Room for a [`Shortlist`].
    pub spare: &'s mut [u8],
    /// For the comparisons.
    pub workspace: &'s mut [u8],
}

/// What becomes of the groups near one query.
pub enum Goal<'g, 'l> {
    /// Which groups are wanted, and what takes those within the bound.
    Within(
        &'g dyn Fn(usize) -> bool,
        &'g mut dyn FnMut(Match) -> Result<(), End>,
    ),
    Nearest(&'g mut Shortlist<'l>),
}

impl Session<'_> {
    pub fn ask(&mut self, query: &Prepared, goal: Goal) -> Result<(), End> {
        let (search, scratch) = (self.search, core::mem::take(&mut self.scratch));
        let (edges, is_within) = (query.tree().edges(), matches!(goal, Goal::Within(..)));
        let client = &mut Asker {
            session: self,
            query,
            goal,
        };
        client.tick()?;
        match is_within {
            true => search.within(edges, scratch, client)?,
            false => search.nearest_first(edges, scratch, client)?,
        }
        self.scratch = scratch;
        self.pulse.count();
        Ok(())
    }
}

/// The [`Client`] for one query.
struct Asker<'a, 's, 'g, 'l> {
    session: &'a mut Session<'s>,
    query: &'a Prepared<'a>,
    goal: Goal<'g, 'l>,
}

impl Asker<'_, '_, '_, '_> {
    fn to_beat(&self) -> Option<(f64, usize)> {
        match &self.goal {
            Goal::Within(..) => None,
            Goal::Nearest(shortlist) => shortlist.to_beat(),
        }
    }
}

impl Client for Asker<'_, '_, '_, '_> {
    type Error = End;

    fn wants(&self, tree: usize) -> bool {
        match self.goal {
            Goal::Within(wants, _) => wants(tree),
            Goal::Nearest(_) => true,
        }
    }

    fn horizon(&self) -> f64 {
        let given = self.session.search.options.max_distance;
        (self.to_beat()).map_or(given.unwrap_or(f64::INFINITY), |(distance, _)| distance)
    }

    fn bound(&self, tree: usize) -> f64 {
        match self.to_beat() {
            Some((distance, earlier)) if earlier < tree => distance.next_down(),
            _ => self.horizon(),
        }
    }

    fn compare(&mut self, tree: usize, bound: f64) -> Result<Answer, End> {
        let (pulse, mut options) = (self.session.pulse, self.session.search.options);
        let go_on = |_| pulse.call().is_ok();
        options.max_distance = Some(bound).filter(|bound| bound.is_finite());
        options.progress = options.progress.and(Some(&go_on));
        let tree = self.session.trees.get(tree).ok_or(Error::Inconsistent)?;
        Ok(self
            .query
            .distance(tree, &options, self.session.workspace)?
            .into())
    }

    fn found(&mut self, b: usize, answer: Answer) -> Result<(), End> {
        let (Outcome::Distance(distance), Some(normalized)) = (answer.outcome, answer.normalized)
        else {
            return Ok(());
        };
        let pair = Match {
            a: 0,
            b,
            distance,
            normalized,
        };
        match &mut self.goal {
            Goal::Within(_, each) => return each(pair),
            // Once one tree of a group is turned away, so are the later ones.
            Goal::Nearest(shortlist) => {
                let mut members = self.session.search.catalog.groups.members(b);
                members.all(|b| shortlist.offer(Match { b, ..pair }))
            }
        };
        Ok(())
    }

    fn tick(&mut self) -> Result<(), End> {
        Ok(self.session.pulse.tick().map_err(Error::from)?)
    }
}
