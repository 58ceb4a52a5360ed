//! RNA with its sequence. Its costs are an ordinary table, so a comparison links none of this.

use core::ffi::c_char;
use core::ptr;

use urted::rna::{self, Model, Structure};

use crate::costs::urted_cost_table;
use crate::failure::{Failure, respond};
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, input_array, output, output_array, part_used};
use crate::status::*;
use crate::tree::{make_tree, urted_edge, urted_tree};

/// Presets of a urted_rna_model. For predicted structures: a base costs 8, and a half bond 1.
pub const URTED_RNA_SEQUENCE: u32 = 0;
/// For curated structures, whose pairs can be trusted: a gap or a half bond costs 5, a mismatch 3.
pub const URTED_RNA_CURATED: u32 = 1;

/// A flag for urted_rna_cost_table(): cover A, C, G, U and T alone. The table is a ninth as large,
/// and an index can filter by its labels. Any other base is then URTED_ERROR_UNKNOWN_LABEL.
pub const URTED_RNA_UNAMBIGUOUS: u32 = 1;

/// The doubles that are enough for urted_rna_cost_table(), without that flag and with it.
pub const URTED_RNA_COSTS: usize = 1088;
pub const URTED_RNA_UNAMBIGUOUS_COSTS: usize = 120;

/// The mate of an unpaired base. It has the bits of a 32-bit -1.
pub const URTED_NO_MATE: u32 = 4294967295;

const _: () = assert!(
    URTED_NO_MATE == rna::NO_MATE
        && URTED_RNA_COSTS == rna::table_len(rna::LABELS)
        && URTED_RNA_UNAMBIGUOUS_COSTS == rna::table_len(10)
);

/// What edits of bases and pairs cost. Start from urted_rna_model_init() and set fields. A function
/// that takes a model reads NULL as URTED_RNA_SEQUENCE.
#[repr(C)]
pub struct urted_rna_model {
    /// Deleting a base of A, inserting one of B, and matching two different ones.
    pub delete_cost: f64,
    pub insert_cost: f64,
    pub mismatch_cost: f64,
    /// Deleting or inserting a half bond. Breaking or forming a pair costs twice this.
    pub bond_cost: f64,
    /// Taken off a mismatch of two paired bases, down to 0 at most.
    pub paired_discount: f64,
    /// Added where a paired base matches an unpaired one.
    pub pairing_change: f64,
    /// Anything but 0 is URTED_ERROR_OPTIONS_SIZE.
    pub reserved: [u64; 4],
}

unsafe fn checked_model(given: *const urted_rna_model) -> Result<Model, urted_status> {
    let mut model = Model::SEQUENCE;
    if given.is_null() {
        return Ok(model);
    }
    // SAFETY: the caller's promise about the model.
    let given = unsafe { input(given) }?;
    if given.reserved.iter().any(|&word| word != 0) {
        return Err(URTED_ERROR_OPTIONS_SIZE);
    }
    (model.delete, model.insert) = (given.delete_cost, given.insert_cost);
    (model.mismatch, model.bond) = (given.mismatch_cost, given.bond_cost);
    (model.paired_discount, model.pairing_change) = (given.paired_discount, given.pairing_change);
    Ok(model)
}

/// Sets `model` to URTED_RNA_SEQUENCE or URTED_RNA_CURATED. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_rna_model_init(
    model: *mut urted_rna_model,
    preset: u32,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(ptr::null_mut(), || {
            let preset = match preset {
                URTED_RNA_SEQUENCE => Model::SEQUENCE,
                URTED_RNA_CURATED => Model::CURATED,
                _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT.into()),
            };
            *output(model)? = urted_rna_model {
                delete_cost: preset.delete,
                insert_cost: preset.insert,
                mismatch_cost: preset.mismatch,
                bond_cost: preset.bond,
                paired_discount: preset.paired_discount,
                pairing_change: preset.pairing_change,
                reserved: [0; 4],
            };
            Ok(())
        })
    }
}

/// Writes the model's costs into `costs`, and points `table` into them, for URTED_COSTS_TABLE.
/// `flags` is 0 or URTED_RNA_UNAMBIGUOUS. After an error the table is one that comparisons refuse.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_rna_cost_table(
    model: *const urted_rna_model,
    flags: u32,
    costs: *mut f64,
    cost_capacity: usize,
    table: *mut urted_cost_table,
    error: *mut urted_error,
) -> urted_status {
    let capacity = part_used(costs, cost_capacity, URTED_RNA_COSTS);
    let mut ranges = Ranges::new(error, table);
    ranges
        .writes(Span::of(costs, capacity))
        .reads(Span::of(model, 1));
    let overlaps = ranges.overlaps();
    // SAFETY: the header's rules. The table's pointers lie within the costs that were written.
    unsafe {
        respond(overlaps.usable(error), || {
            overlaps.check_answer()?;
            *output(table)? = urted_cost_table::REFUSED;
            overlaps.check()?;
            let model = checked_model(model)?;
            let labels = match flags {
                0 => rna::LABELS,
                URTED_RNA_UNAMBIGUOUS => model.plain_labels(),
                _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT.into()),
            };
            model.table(labels, output_array(costs, capacity)?)?;
            let labels = labels as usize;
            *table = urted_cost_table {
                labels,
                delete_costs: costs,
                insert_costs: costs.add(labels),
                relabel_costs: costs.add(2 * labels),
                unlisted_cost: ptr::null(),
            };
            Ok(())
        })
    }
}

/// What both builders share. `pairs` is the array that `structure` reads.
#[inline(always)]
unsafe fn build<'s>(
    (sequence, bases): (*const c_char, usize),
    pairs: Span,
    model: *const urted_rna_model,
    (edges, edge_capacity): (*mut urted_edge, usize),
    answer: (*mut urted_tree, *mut urted_error),
    structure: impl FnOnce() -> Result<Structure<'s>, urted_status>,
) -> urted_status {
    // SAFETY: the caller's promise about every pointer.
    unsafe {
        make_tree(
            (
                edges,
                part_used(edges, edge_capacity, rna::edges_for(bases)),
            ),
            answer,
            |ranges| {
                ranges.reads(Span::of(sequence, bases)).reads(pairs);
                ranges.reads(Span::of(model, 1));
            },
            |edges| {
                let sequence = input_array(sequence.cast(), bases)?;
                rna::build(sequence, structure()?, &checked_model(model)?, edges)
                    .map_err(Failure::from)
            },
        )
    }
}

/// The tree of a molecule, to be compared under the table of the same model. Each base is a leaf,
/// and each pair is two edges, its half bonds. So `2 * bases` edges are enough.
///
/// `sequence` has A, C, G, U or an IUPAC code for each base, in either case. T is U, and X is N.
/// `structure` has a `.`, `(` or `)` for each, or is NULL, of length 0, for a molecule with no pairs.
/// An error's `index` is the base at fault, and its `line` is 1 for the sequence, 2 for the structure.
///
/// Base i has the edge number i, so a urted_pair whose `a` is below A's bases aligns two bases. The
/// half bonds of the pair of i and j have the numbers `bases + i` and `bases + j`. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_tree_from_rna(
    sequence: *const c_char,
    bases: usize,
    structure: *const c_char,
    structure_length: usize,
    model: *const urted_rna_model,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        build(
            (sequence, bases),
            Span::of(structure, structure_length),
            model,
            (edges, edge_capacity),
            (tree, error),
            || match structure.is_null() && structure_length == 0 {
                true => Ok(Structure::Unpaired),
                false => input_array(structure.cast(), structure_length).map(Structure::DotBracket),
            },
        )
    }
}

/// As urted_tree_from_rna(), where base i is paired with base `mates[i]`, counted from 0, or has
/// URTED_NO_MATE. A mate that does not name its base back is URTED_ERROR_ONE_SIDED_EDGE, and a
/// pseudoknot URTED_ERROR_CROSSING_PAIRS. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_tree_from_rna_mates(
    sequence: *const c_char,
    bases: usize,
    mates: *const u32,
    model: *const urted_rna_model,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        build(
            (sequence, bases),
            Span::of(mates, bases),
            model,
            (edges, edge_capacity),
            (tree, error),
            || input_array(mates, bases).map(Structure::Mates),
        )
    }
}
