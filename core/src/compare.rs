//! The entry points.

use crate::arena::Arena;
use crate::error::{Stop, in_place};
use crate::gains::{Gains, Operand};
use crate::job::{Job, Untraced};
use crate::meter::Meter;
use crate::pairs::Partnering;
use crate::plan::is_comparable;
use crate::tour::Tour;
use crate::workspace::minimum_bytes;
use crate::{Algorithm, Error, Mapping, Options, Pair, Report, Tree};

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
        &mut |job, has_room, arena| {
            job.find_best(has_room, &mut Untraced, arena)?;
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
        &mut |job, has_room, arena| {
            let mut partnering = Partnering::new(a.len() as u32, arena)?;
            job.find_best(has_room, &mut partnering, arena)?;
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
        &mut |job, has_room, arena| {
            if !has_room {
                return Err(Stop::Exhausted);
            }
            job.find_all(distances, arena)?;
            job.report()
        },
    )
}

/// What an entry point does with a job, given whether the workspace has its minimum size.
type Task<'t> = dyn FnMut(&mut Job, bool, &mut Arena) -> Result<Report, Stop> + 't;

/// Checks the request, prices the trees and runs `task`.
fn compare(
    a: Tree,
    b: Tree,
    options: &Options,
    minimum: Result<usize, Error>,
    workspace: &mut [u8],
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
        in_place!(let gains = Gains::new(a.edges(), b.edges(), options, &mut meter, arena));
        let a = &Operand {
            tour: Tour::new(a.edges(), arena)?,
            priced: &gains.a,
        };
        let b = &Operand {
            tour: Tour::new(b.edges(), arena)?,
            priced: &gains.b,
        };
        Ok(task(
            &mut Job::new(gains, options, a, b, meter),
            has_room,
            arena,
        )?)
    };
    run().map_err(|error| match error {
        Error::WorkspaceTooSmall { .. } if has_room => Error::Inconsistent,
        Error::WorkspaceTooSmall { .. } => refusal,
        error => error,
    })
}
