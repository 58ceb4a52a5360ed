//! Costs by label: square tables and sparse lists.

use core::ptr;

use urted::{CostTable, Error, Indel, Relabelling, SparseCosts};

use crate::overlap::{Ranges, Span};
use crate::pointers::{assert_same_layout, input, input_array};
use crate::status::*;

/// Where the core refuses them, their checks are left out too.
pub(crate) const HAS_SPARSE_COSTS: bool = !cfg!(any(
    feature = "lean",
    all(target_os = "none", target_pointer_width = "32")
));

/// Costs for the labels below `labels`. Every call checks every entry.
#[repr(C)]
pub struct urted_cost_table {
    pub labels: usize,
    /// `labels` costs each.
    pub delete_costs: *const f64,
    pub insert_costs: *const f64,
    /// `labels * labels` costs, at `from * labels + to`.
    pub relabel_costs: *const f64,
    /// One cost for every operation on a higher label, except that matching equal labels is free.
    /// NULL makes such labels errors.
    pub unlisted_cost: *const f64,
}

impl urted_cost_table {
    /// What a call gives in place of a table, in case its status is ignored.
    pub(crate) const REFUSED: Self = Self {
        labels: 1,
        delete_costs: ptr::null(),
        insert_costs: ptr::null(),
        relabel_costs: ptr::null(),
        unlisted_cost: ptr::null(),
    };
}

/// What it costs to delete and to insert an edge with this label.
#[repr(C)]
pub struct urted_indel {
    pub label: u32,
    pub delete_cost: f64,
    pub insert_cost: f64,
}

const _: () = {
    use core::mem::offset_of;
    assert!(size_of::<urted_indel>() == size_of::<Indel>());
    assert!(offset_of!(urted_indel, delete_cost) == offset_of!(Indel, delete));
    assert!(offset_of!(urted_indel, insert_cost) == offset_of!(Indel, insert));
};

/// What it costs to match the label `from` in A with the label `to` in B. They may be equal.
#[repr(C)]
pub struct urted_relabelling {
    pub from: u32,
    pub to: u32,
    pub cost: f64,
}

assert_same_layout!(urted_relabelling, Relabelling: from, to, cost);

/// Costs for every label, as three defaults and their exceptions. Unlike a cost function they keep
/// all the savings of a table, among them an index's filters. Every call checks every entry.
#[repr(C)]
pub struct urted_sparse_costs {
    /// For what is not listed, except that matching equal labels is then free.
    pub delete_cost: f64,
    pub insert_cost: f64,
    pub relabel_cost: f64,
    /// Sorted by label, with no repeats.
    pub indels: *const urted_indel,
    pub indel_count: usize,
    /// Sorted by `from` and then by `to`, with no repeats. Each needs its reverse, at any cost.
    pub relabellings: *const urted_relabelling,
    pub relabelling_count: usize,
}

pub(crate) unsafe fn checked_table<'a>(
    table: *const urted_cost_table,
) -> Result<CostTable<'a>, urted_status> {
    // SAFETY: the caller's promise about the table and its arrays.
    unsafe {
        let table = input(table)?;
        let pairs = table
            .labels
            .checked_mul(table.labels)
            .ok_or(URTED_ERROR_SIZE_OVERFLOW)?;
        // The lengths agree, so only a cost can be at fault.
        let listed = CostTable::new(
            input_array(table.delete_costs, table.labels)?,
            input_array(table.insert_costs, table.labels)?,
            input_array(table.relabel_costs, pairs)?,
        )
        .map_err(|_| URTED_ERROR_INVALID_COST)?;
        if table.unlisted_cost.is_null() {
            return Ok(listed);
        }
        Ok(listed.with_unlisted(*input(table.unlisted_cost)?))
    }
}

pub(crate) unsafe fn checked_sparse<'a>(
    costs: *const urted_sparse_costs,
) -> Result<SparseCosts<'a>, urted_status> {
    // SAFETY: the caller's promise about the costs and their arrays, whose layout is the core's.
    unsafe {
        let costs = input(costs)?;
        SparseCosts::new(
            [costs.delete_cost, costs.insert_cost, costs.relabel_cost],
            input_array(costs.indels.cast(), costs.indel_count)?,
            input_array(costs.relabellings.cast(), costs.relabelling_count)?,
        )
        .map_err(|error| match error {
            Error::MalformedCostTable => URTED_ERROR_MALFORMED_COSTS,
            Error::LeftOut => URTED_ERROR_LEFT_OUT,
            _ => URTED_ERROR_INVALID_COST,
        })
    }
}

/// Names the table as ranges that a call reads.
pub(crate) unsafe fn table_is_read(table: *const urted_cost_table, ranges: &mut Ranges) {
    // SAFETY: the caller's promise about the table.
    if let Ok(table) = unsafe { input(table) } {
        let labels = table.labels;
        ranges.reads(Span::of(table, 1));
        for (costs, count) in [
            (table.delete_costs, labels),
            (table.insert_costs, labels),
            (table.relabel_costs, labels.saturating_mul(labels)),
            (table.unlisted_cost, 1),
        ] {
            ranges.reads(Span::of(costs, count));
        }
    }
}

pub(crate) unsafe fn sparse_is_read(costs: *const urted_sparse_costs, ranges: &mut Ranges) {
    // SAFETY: the caller's promise about the costs.
    if let Ok(costs) = unsafe { input(costs) } {
        ranges.reads(Span::of(costs, 1));
        ranges.reads(Span::of(costs.indels, costs.indel_count));
        ranges.reads(Span::of(costs.relabellings, costs.relabelling_count));
    }
}
