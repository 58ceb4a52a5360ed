//! One comparison, from top to bottom: see [`compare`].

mod by_engine;
mod by_keyroots;
mod estimate;
mod job;
mod options;
mod output;
mod prepared;
mod routes;
mod standing;
mod workspace;

pub use options::Options;
pub use prepared::Prepared;
pub use workspace::{WorkspaceSize, workspace_needed, workspace_size};

use core::cell::Cell;

use crate::base::arena::Arena;
use crate::base::error::{Error, Stop, in_place};
use crate::base::meter::Meter;
use crate::base::report::{Mapping, Outcome, Pair, Report};
use crate::base::{IS_COMPACT, IS_LEAN};
use crate::cost::{Gains, NO_CUTOFF, Operand};
use crate::plan::{Algorithm, is_comparable};
use crate::shortcuts::Shortcut;
use crate::shortcuts::corridor;
use crate::shortcuts::equal::Equality;
use crate::tree::Tree;
use job::{Job, Space};
use output::{EveryRooting, Nothing, Output, Partnering};
use prepared::Input;
use standing::Standing;
use workspace::{bytes_for_any_shapes, minimum_bytes, needed_bytes};

/// The edit distance from `a` to `b`. The workspace may have any alignment and content.
///
/// ```
/// use urted::{Edge, Options, Tree};
///
/// let leaves = [Edge::default(); 5];
/// let (five, three) = (Tree::new(&leaves)?, Tree::new(&leaves[..3])?);
/// let options = Options::default();
/// let mut workspace = vec![0; urted::workspace_size(5, 3, &options)?.preferred];
/// assert_eq!(urted::distance(five, three, &options, &mut workspace)?.distance(), Some(2.0));
/// # Ok::<(), urted::Error>(())
/// ```
///
/// # Errors
/// - Of the options: [`Error::RootedOnly`], [`Error::KernelUnavailable`], [`Error::InvalidBound`]
///   and, in a lean build, [`Error::LeftOut`].
/// - Of the costs: [`Error::UnknownLabel`], [`Error::InvalidCost`], [`Error::CostOverflow`], and
///   [`Error::Inconsistent`] if a function changes its answers.
/// - Of the memory: [`Error::WorkspaceTooSmall`] and [`Error::SizeOverflow`].
/// - [`Error::Cancelled`] if the progress callback asks to stop.
#[cfg_attr(target_os = "none", inline(always))]
pub fn distance(
    a: Tree,
    b: Tree,
    options: &Options,
    workspace: &mut [u8],
) -> Result<Report, Error> {
    distance_of([a.into(), b.into()], options, workspace)
}

/// The edit distance and a mapping that attains it. `pairs` needs room for the smaller tree's edges.
/// The [crate's page](crate) has an example.
///
/// # Errors
/// Those of [`distance`], and [`Error::OutputTooSmall`].
pub fn mapping<'p>(
    a: Tree,
    b: Tree,
    options: &Options,
    workspace: &mut [u8],
    pairs: &'p mut [Pair],
) -> Result<Mapping<'p>, Error> {
    mapping_of([a.into(), b.into()], options, workspace, pairs)
}

/// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
/// `r`, for all [`Tree::rootings`]. An entry is infinite where it has no finite edit or exceeds the
/// bound. With [`Options::mirror`] it is the nearer of the two directions of the walk.
///
/// [`Algorithm::Klein`] and [`Algorithm::LogLog`] keep a table over all of `b` here. Where `b` has
/// more than 2.5 times the edges of `a`, they need the workspace of two trees of `b`'s size.
///
/// # Errors
/// Those of [`distance`], [`Error::UnrootedOnly`] and [`Error::OutputTooSmall`].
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
    let output = &mut EveryRooting {
        distances: distances
            .get_mut(..needed)
            .ok_or(Error::OutputTooSmall { needed })?,
        max_distance: options
            .max_distance
            .filter(|_| options.has_bound())
            .unwrap_or(0.0),
        bound: 0,
    };
    let is_square = matches!(options.algorithm, Algorithm::Klein | Algorithm::LogLog)
        && !a.is_empty()
        && !is_comparable(b.len() as u32, a.len() as u32);
    let minimum = minimum_bytes(if is_square { b.len() } else { a.len() }, b.len(), options);
    within_limits([a.into(), b.into()], options, minimum, workspace, output)
}

#[inline(always)]
fn distance_of(
    inputs: [Input; 2],
    options: &Options,
    workspace: &mut [u8],
) -> Result<Report, Error> {
    let minimum = minimum_bytes(inputs[0].tree.len(), inputs[1].tree.len(), options);
    within_limits(inputs, options, minimum, workspace, &mut Nothing)
}

fn mapping_of<'p>(
    inputs: [Input; 2],
    options: &Options,
    workspace: &mut [u8],
    pairs: &'p mut [Pair],
) -> Result<Mapping<'p>, Error> {
    let [n, m] = inputs.map(|input| input.tree.len());
    if pairs.len() < n.min(m) {
        return Err(Error::OutputTooSmall { needed: n.min(m) });
    }
    let mut output = Partnering::new(pairs);
    let report = within_limits(
        inputs,
        options,
        minimum_bytes(n, m, options),
        workspace,
        &mut output,
    )?;
    let (pairs, rooting) = output.into_pairs();
    Ok(Mapping {
        report,
        pairs,
        rooting: rooting.0,
    })
}

/// Checks the options and the workspace, compares, and gives a refusal a size that is enough.
fn within_limits<'w>(
    inputs: [Input; 2],
    options: &Options,
    minimum: Result<usize, Error>,
    workspace: &'w mut [u8],
    output: &mut dyn Output<'w>,
) -> Result<Report, Error> {
    options.check()?;
    let has_minimum = minimum.is_ok_and(|minimum| minimum <= workspace.len());
    if !has_minimum && !options.try_small_workspace {
        return Err(Error::WorkspaceTooSmall { needed: minimum? });
    }
    let (trees, bytes) = ([inputs[0].tree, inputs[1].tree], workspace.len());
    let wants_best = !output.wants_every_rooting();
    // The width of the scores, once they are priced and no later pricing can widen them.
    let width = Cell::new(None);
    let needed = || match (wants_best, width.get()) {
        (false, _) => minimum,
        // The exact size would add a fifteenth to a microcontroller's flash.
        (true, width) if IS_COMPACT => bytes_for_any_shapes(trees, options, width),
        (true, Some(width)) => needed_bytes(trees, options, width),
        (true, None) => workspace_needed(trees[0], trees[1], options),
    };
    let space = |gains: &Gains| {
        width.set(Some(gains.width()).filter(|_| !gains.scale.has_cutoff()));
        match has_minimum {
            true => Space::EveryPlan,
            false if !IS_LEAN && needed().is_ok_and(|needed| needed <= bytes) => Space::Klein,
            false => Space::NoPlan,
        }
    };
    match compare(inputs, options, &space, output, &mut Arena::new(workspace)) {
        Err(Error::WorkspaceTooSmall { .. }) if has_minimum => Err(Error::Inconsistent),
        Err(Error::WorkspaceTooSmall { .. }) => Err(Error::WorkspaceTooSmall { needed: needed()? }),
        result => result,
    }
}

/// One comparison. `space` says what the workspace holds under a pricing.
#[inline(always)]
fn compare<'w>(
    inputs: [Input; 2],
    options: &Options,
    space: &dyn Fn(&Gains) -> Space,
    output: &mut dyn Output<'w>,
    arena: &mut Arena<'w>,
) -> Result<Report, Error> {
    let (meter, edges) = (
        &mut Meter::new(options.progress),
        [inputs[0].tree.edges(), inputs[1].tree.edges()],
    );
    let (mode, directions, shortcuts) = (options.mode(), options.directions(), options.shortcuts());
    output.carve(edges[0].len() as u32, arena)?;
    let wants_best = !output.wants_every_rooting();

    // 1. Walk each tree. Equal trees are at distance 0, so they are priced with that as the cutoff.
    let arena = &mut arena.scope();
    let tours = [inputs[0].tour(arena)?, inputs[1].tour(arena)?];
    let equality = (wants_best && shortcuts.has(Shortcut::Equal))
        .then(|| Equality::find(edges, &tours, &options.costs, mode, directions))
        .flatten();
    let (mut cutoff, mut all_overflowed) = (equality.map_or(NO_CUTOFF, |_| 0.0), true);
    loop {
        // 2. Price the edges.
        let arena = &mut arena.scope();
        in_place!(let gains = Gains::new(edges, &options.costs, (cutoff, options.max_distance), meter, arena));
        let job = &Job {
            gains,
            options,
            inputs: &inputs,
            trees: [
                Operand {
                    tour: tours[0],
                    priced: &gains.a,
                },
                Operand {
                    tour: tours[1],
                    priced: &gains.b,
                },
            ],
            space: space(gains),
        };
        let standing = &mut Standing::new(gains, options, output);
        job.settle_trivial(equality, standing, meter, arena)?;

        // 3. Estimate the full algorithm, and try the shortcuts that may spare it.
        if standing.has_open_direction() {
            let estimate = job.estimate(wants_best, arena);
            // A plan that may not fit is no measure of what a long search is worth.
            let rival = Some(estimate.rival(mode))
                .filter(|&cost| job.space > Space::NoPlan || corridor::is_brief(cost));
            job.raise_floor(estimate.rival(mode), standing, arena);
            job.search_corridors(rival, standing, meter, arena)?;

            // 4. Run the cheapest plan that fits, and trace its mapping if one is wanted.
            let has_run = job.solve(&estimate, standing, meter, arena)?;
            if !has_run && rival.is_some() {
                job.search_corridors(None, standing, meter, arena)?;
            }
            if !has_run && standing.has_open_direction() {
                return Err(Stop::Exhausted.into());
            }
        }

        // 5. Report, unless the answer shows that a cost which made the unit coarse cannot be paid.
        meter.finish()?;
        let other_answers = standing.output.finish(&job.trees, standing.direction());
        let (report, largest) = standing.report(options, other_answers, meter.done());
        all_overflowed &= gains.scale.overflows() && report.outcome != Outcome::NoFiniteEdit;
        match gains
            .scale
            .lower_cutoff(largest, gains.operations())
            .filter(|_| standing.has_mapping())
        {
            Some(lower) => cutoff = lower,
            None if all_overflowed => return Err(Error::CostOverflow),
            None => return Ok(report),
        }
    }
}
