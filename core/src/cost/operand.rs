//! A tree with its costs.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::tree::{Direction, Edge, EdgeId, Rooting, Tour};

/// Which of the caller's trees this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A, whose unmatched edges are deleted.
    Deleted,
    /// B, whose unmatched edges are inserted.
    Inserted,
}

/// One of the caller's two trees, with its costs in units.
#[derive(Clone, Copy)]
pub struct Priced<'a> {
    pub edges: &'a [Edge],
    /// What it costs to leave each edge unmatched.
    pub indels: &'a [u64],
    pub role: Role,
}

/// A tree of the comparison at some rooting.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub tour: Tour<'a>,
    pub priced: &'a Priced<'a>,
}

impl<'a> Operand<'a> {
    pub fn rerooted<'b>(
        &self,
        rooting: Rooting,
        direction: Direction,
        arena: &mut Arena<'b>,
    ) -> Result<Operand<'b>, Stop>
    where
        'a: 'b,
    {
        Ok(Operand {
            tour: self.tour.rerooted(rooting, direction, arena)?,
            priced: self.priced,
        })
    }

    pub fn is_a(&self) -> bool {
        self.priced.role == Role::Deleted
    }

    /// What it costs to leave an edge unmatched.
    #[inline]
    pub fn indel(&self, edge: EdgeId) -> u64 {
        self.priced.indels.at(self.tour.source(edge))
    }

    #[inline]
    pub fn label(&self, edge: EdgeId) -> u32 {
        self.priced.edges.at(self.tour.source(edge)).label
    }
}
