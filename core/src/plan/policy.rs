//! The paper's algorithms as rules for cutting B, and what their sweeps cost.
//!
//! Costs are in *steps*: one vector of one row. They depend on the shapes alone, never on the kernel,
//! so every machine makes the same plan and breaks ties in the same way.

use crate::gains::Gains;
use crate::numbers::product;
use crate::score::Width;
use crate::tour::Tour;
use crate::{Algorithm, Options};

/// The bytes of the vectors that costs assume.
const VECTOR_BYTES: u32 = 64;

/// Against a smaller B, no cut is ever estimated to pay.
const WORTH_CUTTING: u32 = 256;
/// A shorter ring has too few blocks for a sample to save any.
const WORTH_SAMPLING: u32 = 192;

#[derive(Clone, Copy)]
pub struct Policy {
    algorithm: Algorithm,
    forced_limit: Option<u32>,
    rooted: bool,
    /// The edges and the tokens of B.
    edges: u32,
    length: u32,
    /// The widest lanes of any phase.
    width: Width,
    /// Whether a table over all of B is within O(nm).
    pub has_tables: bool,
}

/// The lanes that costs assume.
pub fn lanes(width: Width) -> u32 {
    VECTOR_BYTES >> width as u32
}

/// Whether a table over `edges` edges is small enough beside a driving tree of `driver` edges.
pub fn is_comparable(edges: u32, driver: u32) -> bool {
    2 * edges <= 5 * driver
}

impl Policy {
    pub fn new(algorithm: Algorithm, a: &Tour, b: &Tour, gains: &Gains, options: &Options) -> Self {
        Self {
            algorithm,
            forced_limit: options.forced_limit(),
            rooted: options.rooted,
            edges: b.edges(),
            length: b.tokens(),
            width: gains.lane_width(a.edges()),
            has_tables: is_comparable(b.edges(), a.edges()),
        }
    }

    /// Whether paths are chosen by cost. The named algorithms follow heavy paths, edge by edge.
    pub fn chooses_paths(&self) -> bool {
        self.algorithm == Algorithm::Auto
    }

    pub fn joins_stems(&self) -> bool {
        self.algorithm == Algorithm::Auto
    }

    /// Whether a last pass that needs no table scores the rootings a sample at a time.
    pub fn samples_rootings(&self) -> bool {
        self.algorithm == Algorithm::Auto && !self.rooted && self.length >= WORTH_SAMPLING
    }

    /// The cluster limit for a path with `below` edges under its top, or `None` to leave B uncut.
    pub fn cluster_limit(&self, below: u32) -> Option<u32> {
        let limit = match (self.algorithm, self.forced_limit) {
            (Algorithm::Klein, _) => return None,
            (_, Some(limit)) => limit,
            (Algorithm::LogLog, _) => {
                let log = (self.edges | 2).ilog2();
                (u64::from(below) * u64::from(log * log) <= u64::from(self.edges)).then_some(1)?
            }
            _ if is_comparable(self.edges, below) => return None,
            (Algorithm::Auto, _) if self.edges < WORTH_CUTTING => return None,
            // Klein's phase is taken only where it is cheaper, so the paper's bound stands.
            (Algorithm::Auto, _)
                if product(self.row(self.width), below.into()) <= self.cut(below) =>
            {
                return None;
            }
            _ => below,
        };
        Some(limit.max(1)).filter(|&limit| limit < self.edges)
    }

    /// One row against all of B.
    pub fn row(&self, width: Width) -> u64 {
        let lanes = lanes(width);
        let blocks = u64::from((self.length * width.bytes() as u32).div_ceil(VECTOR_BYTES));
        if self.rooted {
            (blocks + 1) * u64::from(self.edges + lanes) / 2 + 8 * blocks
        } else {
            blocks * u64::from(self.edges + lanes + 8)
        }
    }

    /// One row of a pass that sweeps all of A from the empty forest.
    pub fn last_row(&self) -> u64 {
        if self.rooted {
            u64::from(self.edges)
        } else if self.samples_rootings() {
            self.row(self.width) / 4 + 4 * u64::from(self.edges)
        } else {
            self.row(self.width)
        }
    }

    /// Taking one row of the matches out of a sweep, or out of the row below it.
    pub fn tap(&self) -> u64 {
        u64::from(self.edges) * if self.rooted { 6 } else { 10 }
    }

    /// A phase that cuts B: each level of Group sweeps B some eight times, with a table to move
    /// every few rows.
    pub fn cut(&self, below: u32) -> u64 {
        let levels = u64::from(
            self.edges
                .checked_div(below)
                .and_then(u32::checked_ilog2)
                .unwrap_or(0),
        ) + 2;
        let row = u64::from(below) * u64::from(below) * self.width.bytes() as u64
            / u64::from(VECTOR_BYTES)
            + u64::from(below)
            + 40;
        product(
            row,
            u64::from(self.edges) * levels * if self.rooted { 3 } else { 16 },
        )
    }
}
