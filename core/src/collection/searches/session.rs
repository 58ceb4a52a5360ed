//! One call of an index: it compares prepared trees for a search, and passes the results on.

use core::ops::ControlFlow;

use super::client::{Answer, Client};
use super::search::Search;
use super::shortlist::Shortlist;
use crate::base::error::Error;
use crate::base::meter::Progress;
use crate::base::report::Outcome;
use crate::collection::summaries::catalog::Pulse;
use crate::collection::summaries::groups::Groups;
use crate::compare::{Options, Prepared};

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
    pub options: &'s Options<'s>,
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
        let Self {
            trees,
            search,
            options,
            pulse,
            ..
        } = *self;
        let (groups, workspace) = (&search.catalog.groups, &mut *self.workspace);
        let client = &mut Asker {
            query,
            trees,
            groups,
            options,
            pulse,
            workspace,
            goal,
        };
        client.step()?;
        match client.goal {
            Goal::Within(..) => search.within(query.tree().edges(), self.scratch, client),
            Goal::Nearest(_) => search.nearest_first(query.tree().edges(), self.scratch, client),
        }?;
        let Progress { done, planned } = pulse.progress.get();
        pulse.progress.set(Progress {
            done: done + 1,
            planned,
        });
        Ok(())
    }
}

/// The [`Client`] for one query.
struct Asker<'s, 'g, 'l> {
    query: &'s Prepared<'s>,
    trees: &'s [Prepared<'s>],
    groups: &'s Groups<'s>,
    options: &'s Options<'s>,
    pulse: &'s Pulse<'s>,
    workspace: &'s mut [u8],
    goal: Goal<'g, 'l>,
}

impl Asker<'_, '_, '_> {
    fn to_beat(&self) -> Option<(f64, usize)> {
        match &self.goal {
            Goal::Within(..) => None,
            Goal::Nearest(shortlist) => shortlist.to_beat(),
        }
    }
}

impl Client for Asker<'_, '_, '_> {
    type Error = End;

    fn wants(&self, tree: usize) -> bool {
        match self.goal {
            Goal::Within(wants, _) => wants(tree),
            Goal::Nearest(_) => true,
        }
    }

    fn horizon(&self) -> f64 {
        let farthest = self.to_beat().map(|(distance, _)| distance);
        farthest
            .or(self.options.max_distance)
            .unwrap_or(f64::INFINITY)
    }

    fn bound(&self, tree: usize) -> f64 {
        match self.to_beat() {
            Some((distance, earlier)) if earlier < tree => distance.next_down(),
            _ => self.horizon(),
        }
    }

    fn compare(&mut self, tree: usize, bound: f64) -> Result<Answer, End> {
        let go_on = |_| self.pulse.call().is_ok();
        let mut options = *self.options;
        options.max_distance = Some(bound).filter(|bound| bound.is_finite());
        options.progress = options.progress.and(Some(&go_on));
        let tree = self.trees.get(tree).ok_or(Error::Inconsistent)?;
        Ok(self.query.distance(tree, &options, self.workspace)?.into())
    }

    fn found(&mut self, b: usize, answer: Answer) -> Result<(), End> {
        let (Outcome::Distance(distance), Some(normalized)) = (answer.outcome, answer.normalized)
        else {
            return Ok(());
        };
        match &mut self.goal {
            Goal::Within(_, each) => each(Match {
                a: 0,
                b,
                distance,
                normalized,
            }),
            Goal::Nearest(shortlist) => {
                // Once one tree of a group is turned away, so are the later ones.
                (self.groups.members(b)).all(|b| shortlist.offer(b, distance, normalized));
                Ok(())
            }
        }
    }

    fn step(&mut self) -> Result<(), End> {
        Ok(self.pulse.step().map_err(Error::from)?)
    }
}
