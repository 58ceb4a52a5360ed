//! The entry points.

use crate::arena::Arena;
use crate::error::{Stop, in_place};
use crate::gains::{Gains, Operand};
use crate::job::{Job, Room, Untraced, allows_shortcuts};
use crate::meter::Meter;
use crate::pairs::Partnering;
use crate::plan::is_comparable;
use crate::scale::NO_CEILING;
use crate::similar::Equality;
use crate::tour::Tour;
use crate::workspace::minimum_bytes;
use crate::{Algorithm, Error, Mapping, Options, Outcome, Pair, Report, Tree};

/// The edit distance from `a` to `b`. The workspace may have any alignment and content.
pub fn distance(
    a: Tree,
    b: Tree,
    options: &Options,
    workspace: &mut [u8],
) -> Result<Report, Error> {
    let minimum = minimum_bytes(a.len(), b.len(), options);
    compare(
        a,
        b,
        options,
        minimum,
        workspace,
        Rootings::Best,
        &mut |job, arena| {
            job.find_best(&mut Untraced, arena)?;
            job.report()
        },
    )
}

/// The edit distance and a mapping that attains it. `pairs` needs room for the smaller tree's edges.
pub fn mapping<'p>(
    a: Tree,
    b: Tree,
    options: &Options,
    workspace: &mut [u8],
    pairs: &'p mut [Pair],
) -> Result<Mapping<'p>, Error> {
    let needed = a.len().min(b.len());
    if pairs.len() < needed {
        return Err(Error::OutputTooSmall { needed });
    }
    let (mut count, mut rooting) = (0, 0);
    let minimum = minimum_bytes(a.len(), b.len(), options);
    let report = compare(
        a,
        b,
        options,
        minimum,
        workspace,
        Rootings::Best,
        &mut |job, arena| {
            let mut partnering = Partnering::new(a.len() as u32, arena)?;
            job.find_best(&mut partnering, arena)?;
            let report = job.report()?;
            count = partnering.write(job.gains, pairs);
            rooting = partnering.rooting(&job.b.tour, report.mirrored);
            Ok(report)
        },
    )?;
    Ok(Mapping {
        report,
        pairs: pairs.get(..count).unwrap_or_default(),
        rooting,
    })
}

/// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
/// `r`, for all [`Tree::rootings`]. An entry is infinite where it has no finite edit or exceeds the
/// bound. With [`Options::mirror`] it is the nearer of the two directions of the walk.
///
/// [`Algorithm::Klein`] and [`Algorithm::LogLog`] keep a table over all of `b` here. Where `b` has
/// more than 2.5 times the edges of `a`, they need the workspace of two trees of `b`'s size.
pub fn every_rooting(
    a: Tree,
    b: Tree,
    options: &Options,
    workspace: &mut [u8],
    distances: &mut [f64],
) -> Result<Report, Error> {
    if options.rooted {
        return Err(Error::UnrootedOnly);
    }
    let needed = b.rootings();
    let distances = distances
        .get_mut(..needed)
        .ok_or(Error::OutputTooSmall { needed })?;
    let is_square = matches!(options.algorithm, Algorithm::Klein | Algorithm::LogLog)
        && !a.is_empty()
        && !is_comparable(b.len() as u32, a.len() as u32);
    let minimum = minimum_bytes(if is_square { b.len() } else { a.len() }, b.len(), options);
    compare(
        a,
        b,
        options,
        minimum,
        workspace,
        Rootings::Every,
        &mut |job, arena| {
            job.find_all(distances, arena)?;
            job.report()
        },
    )
}

/// What an entry point does with a job.
type Task<'t> = dyn FnMut(&mut Job, &mut Arena) -> Result<Report, Stop> + 't;

/// The rootings of B whose distances a task reports.
#[derive(PartialEq, Eq)]
enum Rootings {
    Best,
    Every,
}

/// Checks the request, prices the trees and runs `task`; and again, for as long as its answer shows
/// that a cost which made the unit coarse cannot be paid.
fn compare(
    a: Tree,
    b: Tree,
    options: &Options,
    minimum: Result<usize, Error>,
    workspace: &mut [u8],
    rootings: Rootings,
    task: &mut Task,
) -> Result<Report, Error> {
    if !options.rooted
        && matches!(
            options.algorithm,
            Algorithm::Demaine | Algorithm::ZhangShasha
        )
    {
        return Err(Error::RootedOnly);
    }
    if !options.kernel.is_available() {
        return Err(Error::KernelUnavailable);
    }
    if !options.max_distance.is_none_or(|bound| bound >= 0.0) {
        return Err(Error::InvalidBound);
    }
    let has_room = minimum.is_ok_and(|minimum| minimum <= workspace.len());
    let refusal = minimum.map_or_else(|error| error, |needed| Error::WorkspaceTooSmall { needed });
    if !(has_room || options.try_small_workspace && options.algorithm == Algorithm::Auto) {
        return Err(refusal);
    }
    let mut run = || {
        let arena = &mut Arena::new(workspace);
        let mut meter = Meter::new(options.progress);
        let room = if has_room {
            Room::Full
        } else {
            Room::ShortcutsOnly
        };
        let tours = [Tour::new(a.edges(), arena)?, Tour::new(b.edges(), arena)?];
        let equality = (rootings == Rootings::Best && allows_shortcuts(options))
            .then(|| Equality::find([a.edges(), b.edges()], &tours, options))
            .flatten();
        let mut ceiling = equality.map_or(NO_CEILING, |_| 0.0);
        let mut overflows = true;
        loop {
            let arena = &mut arena.scope();
            in_place!(let gains = Gains::new(a.edges(), b.edges(), options, ceiling, &mut meter, arena));
            let a = &Operand {
                tour: tours[0],
                priced: &gains.a,
            };
            let b = &Operand {
                tour: tours[1],
                priced: &gains.b,
            };
            let job = &mut Job::new(gains, options, [a, b], &mut meter, room, equality);
            let report = task(job, arena)?;
            overflows &= gains.scale.overflows() && report.outcome != Outcome::NoFiniteEdit;
            match job.lower_ceiling() {
                Some(lower) => ceiling = lower,
                None if overflows => return Err(Error::CostOverflow),
                None => return Ok(report),
            }
        }
    };
    run().map_err(|error| match error {
        Error::WorkspaceTooSmall { .. } if has_room => Error::Inconsistent,
        Error::WorkspaceTooSmall { .. } => refusal,
        error => error,
    })
}
