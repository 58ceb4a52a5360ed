//! Writes edges in preorder as their brackets open and close.
//!
//! The open edges are the stack: while an edge is open, `descendants` links to its parent and `number`
//! holds where it opened, counted from the tree's start.

use super::{Cause, ParseError};
use crate::base::MAX_EDGES;
use crate::tree::{Edge, Tree};

/// The link of an edge with no parent. It is past the end of any tree.
pub(super) const NONE: u32 = u32::MAX;

/// The most slots that a tree within [`MAX_EDGES`] can work in: a base pair takes two.
const MAX_SLOTS: usize = 2 * MAX_EDGES;

pub(super) struct Writer<'e> {
    pub edges: &'e mut [Edge],
    pub length: usize,
    innermost: u32,
    start: usize,
}

impl<'e> Writer<'e> {
    /// `start` is where the tree starts in the text.
    pub fn new(edges: &'e mut [Edge], start: usize) -> Self {
        Self {
            edges,
            length: 0,
            innermost: NONE,
            start,
        }
    }

    /// Appends an edge that stands at `offset` in the text, without opening it.
    pub fn push(&mut self, label: u32, link: u32, offset: usize) -> Result<u32, ParseError> {
        let index = self.length;
        if index >= MAX_SLOTS {
            return Err(Cause::TooManyEdges.at(offset));
        }
        let slot = self.edges.get_mut(index);
        *slot.ok_or(Cause::EdgesFull.at(offset))? = Edge {
            weight: 1.0,
            label,
            descendants: link,
            number: u32::try_from(offset.saturating_sub(self.start)).unwrap_or(u32::MAX),
            vertex: 0,
        };
        self.length += 1;
        Ok(index as u32)
    }

    pub fn open(&mut self, label: u32, offset: usize) -> Result<(), ParseError> {
        self.innermost = self.push(label, self.innermost, offset)?;
        Ok(())
    }

    /// Closes the innermost open edge, if there is one, and returns it.
    pub fn close(&mut self) -> Option<&mut Edge> {
        let index = self.innermost as usize;
        let edge = self.edges.get_mut(index)?;
        self.innermost = edge.descendants;
        edge.descendants = (self.length - index - 1) as u32;
        Some(edge)
    }

    pub fn has_open_edge(&self) -> bool {
        self.innermost != NONE
    }

    /// Whether the first edge is the only one that is open.
    pub fn is_root_innermost(&self) -> bool {
        self.innermost == 0
    }

    /// An error at the place in the text where the edge at `index` stands.
    pub fn error_at(&self, index: u32, cause: Cause) -> ParseError {
        let edge = self.edges.get(index as usize);
        let from_start = edge.map_or(0, |edge| edge.number as usize);
        cause.at(self.start.saturating_add(from_start))
    }

    /// The error for the innermost open edge, or for the tree's start if none is open.
    pub fn unclosed(&self) -> ParseError {
        self.error_at(self.innermost, Cause::UnclosedBracket)
    }

    /// The edges written so far.
    pub fn written(&mut self) -> &mut [Edge] {
        self.edges.get_mut(..self.length).unwrap_or_default()
    }

    /// Contracts a closed edge that has no parent.
    pub fn contract(&mut self, index: usize) {
        let mut carried = Edge::default();
        for edge in self.written().iter_mut().skip(index).rev() {
            core::mem::swap(edge, &mut carried);
        }
        self.length = self.length.saturating_sub(1);
    }
}

/// Numbers the first `length` edges, which are all closed. `None` if they are too many.
pub(super) fn finish(edges: &mut [Edge], length: usize) -> Option<Tree<'_>> {
    let edges = edges.get_mut(..length)?;
    for (index, edge) in edges.iter_mut().enumerate() {
        (edge.number, edge.vertex) = (index as u32, index as u32 + 1);
    }
    Tree::from_nested(edges)
}
