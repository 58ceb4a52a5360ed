//! Edit scripts.

use core::ffi::c_void;

use urted::Pair;
use urted::script::{self, Name, Step};

use crate::compare::{URTED_OUTCOME_DISTANCE, urted_pair, urted_result};
use crate::failure::{Failure, respond};
use crate::options::{options_are_read, urted_options, with_options};
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, input_array, output, output_array, part_used, workspace_words};
use crate::status::*;
use crate::tree::{Operand, checked_tree, edges_of, make_tree, urted_edge, urted_tree};

/// Kinds of step. Merges the ends of A's `edge`. The edges below it take its place, in their order.
pub const URTED_STEP_CONTRACT: u32 = 1;
/// Gives A's `edge` the `label` and `weight` of B's edge `partner`. A pair that agrees in both and
/// costs nothing has no step.
pub const URTED_STEP_RELABEL: u32 = 2;
/// Splits `vertex` with B's `edge`, which has `label` and `weight`, and whose lower end adopts a run
/// of `count` neighbours from `first` on.
pub const URTED_STEP_UNCONTRACT: u32 = 3;
/// Reflects the tree, at no cost. It can only be the last step.
pub const URTED_STEP_MIRROR: u32 = 4;

/// Where a named edge comes from. This one names no edge.
pub const URTED_NAME_NONE: u32 = 0;
/// The edge of A with this number, relabelled or not.
pub const URTED_NAME_A: u32 = 1;
/// The edge that an earlier step uncontracted under this number of B's.
pub const URTED_NAME_B: u32 = 2;

/// An edge of the tree that a script is editing.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct urted_name {
    /// A URTED_NAME_ constant.
    pub tree: u32,
    pub number: u32,
}

/// One step of a script. Its kind says which fields it uses; the others are 0. All the while the
/// tree keeps A's root, so that "below" has a meaning.
#[repr(C)]
#[derive(Default)]
pub struct urted_step {
    pub cost: f64,
    pub weight: f64,
    /// A URTED_STEP_ constant.
    pub kind: u32,
    pub edge: u32,
    pub partner: u32,
    pub label: u32,
    /// The lower end of this edge, or the root if it names none.
    pub vertex: urted_name,
    /// The edge to the first neighbour of the run. An empty run lies just before this edge, or after
    /// all the edges below the vertex if it names none.
    pub first: urted_name,
    pub count: u32,
    pub reserved: u32,
}

impl urted_name {
    fn of(name: Option<Name>) -> Self {
        let (tree, number) = match name {
            None => (URTED_NAME_NONE, 0),
            Some(Name::A(number)) => (URTED_NAME_A, number),
            Some(Name::B(number)) => (URTED_NAME_B, number),
        };
        Self { tree, number }
    }

    fn known(self) -> Result<Option<Name>, ()> {
        match self.tree {
            URTED_NAME_NONE => Ok(None),
            URTED_NAME_A => Ok(Some(Name::A(self.number))),
            URTED_NAME_B => Ok(Some(Name::B(self.number))),
            _ => Err(()),
        }
    }
}

impl urted_step {
    fn of(step: Step) -> Self {
        let blank = Self {
            cost: step.cost(),
            ..Self::default()
        };
        match step {
            Step::Contract { edge, .. } => Self {
                kind: URTED_STEP_CONTRACT,
                edge,
                ..blank
            },
            Step::Relabel {
                edge,
                partner,
                label,
                weight,
                ..
            } => Self {
                kind: URTED_STEP_RELABEL,
                edge,
                partner,
                label,
                weight,
                ..blank
            },
            Step::Uncontract {
                edge,
                label,
                weight,
                vertex,
                first,
                count,
                ..
            } => Self {
                kind: URTED_STEP_UNCONTRACT,
                edge,
                label,
                weight,
                vertex: urted_name::of(vertex),
                first: urted_name::of(first),
                count,
                ..blank
            },
            Step::Mirror => Self {
                kind: URTED_STEP_MIRROR,
                ..blank
            },
        }
    }

    fn known(&self) -> Option<Step> {
        let Self {
            cost,
            weight,
            edge,
            partner,
            label,
            count,
            ..
        } = *self;
        Some(match self.kind {
            URTED_STEP_CONTRACT => Step::Contract { edge, cost },
            URTED_STEP_RELABEL => Step::Relabel {
                edge,
                partner,
                label,
                weight,
                cost,
            },
            URTED_STEP_UNCONTRACT => {
                let (vertex, first) = (self.vertex.known().ok()?, self.first.known().ok()?);
                Step::Uncontract {
                    edge,
                    label,
                    weight,
                    vertex,
                    first,
                    count,
                    cost,
                }
            }
            URTED_STEP_MIRROR => Step::Mirror,
            _ => return None,
        })
    }
}

/// The steps that turn `a` into `b`, from the `pairs` and `result` that urted_mapping() gave with
/// these `options`: contractions, then relabellings, then uncontractions, and a reflection if the
/// mapping is mirrored. Their costs add up to the distance.
///
/// There are at most `a->count + b->count + 1` steps, and URTED_SCRIPT_WORKSPACE_SIZE gives the
/// workspace. Steps name edges by their `number`, which must be unique within a tree. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_script(
    a: *const urted_tree,
    b: *const urted_tree,
    options: *const urted_options,
    workspace: *mut c_void,
    workspace_size: usize,
    pairs: *const urted_pair,
    result: *const urted_result,
    steps: *mut urted_step,
    step_capacity: usize,
    step_count: *mut usize,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules; pairs have the core's layout.
    unsafe {
        let most_steps = (a.edge_count().saturating_add(b.edge_count())).saturating_add(1);
        let step_capacity = part_used(steps, step_capacity, most_steps);
        let pair_count = input(result).map_or(0, |result| result.pair_count as usize);
        let mut ranges = Ranges::new(error, step_count);
        ranges
            .writes(Span::of(workspace.cast::<u8>(), workspace_size))
            .writes(Span::of(steps, step_capacity))
            .reads(Span::of(result, 1))
            .reads(Span::of(pairs, pair_count));
        a.is_read(&mut ranges);
        b.is_read(&mut ranges);
        options_are_read(options, &mut ranges);
        let overlaps = ranges.overlaps();
        respond(overlaps.usable(error), || {
            overlaps.check_answer()?;
            let step_count = output(step_count)?;
            *step_count = 0;
            overlaps.check()?;
            let (a, b, result) = (checked_tree(a)?, checked_tree(b)?, input(result)?);
            if result.outcome != URTED_OUTCOME_DISTANCE {
                return Err(URTED_ERROR_NO_MAPPING.into());
            }
            let pairs = input_array(pairs.cast::<Pair>(), pair_count)?;
            let rooting = (result.rooting, result.mirrored != 0);
            let scratch = workspace_words(workspace, workspace_size)?;
            let steps = output_array(steps, step_capacity)?;
            let mut count = 0;
            let mut emit = |step| {
                if let Some(place) = steps.get_mut(count) {
                    *place = urted_step::of(step);
                }
                count += 1;
            };
            with_options(options, |options| {
                Ok(script::from_pairs(
                    a,
                    b,
                    pairs,
                    rooting,
                    &options.costs,
                    scratch,
                    &mut emit,
                )?)
            })?;
            if count > step_capacity {
                return Err(Failure::needing(URTED_ERROR_OUTPUT_TOO_SMALL, count));
            }
            *step_count = count;
            Ok(())
        })
    }
}

/// The tree that `steps` make of `a`. For a script from urted_script() it is B at the mapping's
/// rooting. It is numbered afresh, as a parsed tree is. The costs in the steps are not read. `tree`
/// may be `a` itself, but needs other edges. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_script_apply(
    a: *const urted_tree,
    steps: *const urted_step,
    step_count: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        let most_edges = a.edge_count().saturating_add(step_count);
        let others = |ranges: &mut Ranges| {
            ranges
                .writes(Span::of(workspace.cast::<u8>(), workspace_size))
                .reads(Span::of(steps, step_count))
                .reads(edges_of(a));
            // `tree` is written last, when `a` is no longer needed.
            if a != tree {
                ranges.reads(Span::of(a, 1));
            }
        };
        let edge_count = part_used(edges, edge_capacity, most_edges);
        make_tree((edges, edge_count), (tree, error), others, |edges| {
            let steps = input_array(steps, step_count)?;
            if let Some(index) = steps.iter().position(|step| step.known().is_none()) {
                return Err(Failure::at(URTED_ERROR_UNKNOWN_CONSTANT, index));
            }
            let steps = steps.iter().filter_map(urted_step::known);
            let scratch = workspace_words(workspace, workspace_size)?;
            Ok(script::apply(checked_tree(a)?, steps, scratch, edges)?)
        })
    }
}
