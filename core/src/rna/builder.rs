//! From a sequence and its pairs to edges.

use super::alphabet::{HALF_BOND, label_of};
use super::{Error, Model};
use crate::base::MAX_EDGES;
use crate::tree::{Edge, Tree};

/// The mate of an unpaired base. It has the bits of a 32-bit -1.
pub const NO_MATE: u32 = u32::MAX;

/// The pairs of a molecule.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Structure<'a> {
    /// It has none.
    Unpaired,
    /// A `.`, `(` or `)` for each base.
    DotBracket(&'a [u8]),
    /// For each base the position of its mate, from 0, or [`NO_MATE`].
    Mates(&'a [u32]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unpaired,
    Opens,
    Closes,
}

impl Structure<'_> {
    fn mark(self, position: usize) -> Result<Mark, Error> {
        match self {
            Self::Unpaired => Ok(Mark::Unpaired),
            Self::DotBracket(symbols) => match symbols.get(position) {
                Some(b'.') => Ok(Mark::Unpaired),
                Some(b'(') => Ok(Mark::Opens),
                Some(b')') => Ok(Mark::Closes),
                _ => Err(Error::UnknownSymbol { position }),
            },
            Self::Mates(mates) => {
                let mate_of = |base: usize| mates.get(base).map(|&mate| mate as usize);
                match mate_of(position) {
                    Some(mate) if mate == NO_MATE as usize => Ok(Mark::Unpaired),
                    Some(mate) if mate != position && mate_of(mate) == Some(position) => {
                        Ok(if mate > position {
                            Mark::Opens
                        } else {
                            Mark::Closes
                        })
                    }
                    _ => Err(Error::OneSidedPair { position }),
                }
            }
        }
    }

    /// Checks all but crossings, and gives the edges of the tree: one for each base, two for each pair.
    fn count_edges(self, sequence: usize) -> Result<usize, Error> {
        let structure = match self {
            Self::Unpaired => sequence,
            Self::DotBracket(symbols) => symbols.len(),
            Self::Mates(mates) => mates.len(),
        };
        if structure != sequence {
            return Err(Error::LengthMismatch {
                sequence,
                structure,
            });
        }
        let (mut edges, mut depth, mut outermost) = (sequence, 0_usize, 0);
        for position in 0..sequence {
            match self.mark(position)? {
                Mark::Unpaired => {}
                Mark::Opens if depth == 0 => (depth, outermost) = (1, position),
                Mark::Opens => depth += 1,
                Mark::Closes if depth == 0 => return Err(Error::UnopenedBracket { position }),
                Mark::Closes => (depth, edges) = (depth - 1, edges + 2),
            }
        }
        match depth {
            0 => Ok(edges),
            _ => Err(Error::UnclosedBracket {
                position: outermost,
            }),
        }
    }
}

/// The edges that are enough for a molecule of so many bases.
pub const fn edges_for(bases: usize) -> usize {
    bases.saturating_mul(2)
}

/// Writes the tree of a molecule into the front of `edges`, in linear time.
///
/// The sequence has a letter for each base, in either case: `A`, `C`, `G`, `U` or an IUPAC code. `T` is
/// `U`, and `X` is `N`. Of the model only [`Model::marks_paired`] counts.
///
/// Of n bases, that at position i has the [`Edge::number`] i. The pair of i and a later j has the half
/// bonds n + i, the outer, and n + j. The edge at index k has the [`Edge::vertex`] k + 1.
///
/// # Errors
/// Any [`Error`].
pub fn build<'e>(
    sequence: &[u8],
    structure: Structure,
    model: &Model,
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, Error> {
    let bases = sequence.len();
    let needed = structure.count_edges(bases)?;
    if needed > MAX_EDGES {
        return Err(Error::TooManyEdges { edges: needed });
    }
    let edges = edges.get_mut(..needed);
    let edges = edges.ok_or(Error::OutputTooSmall { needed })?;

    // The open pairs are a stack: an open pair's outer half bond has the index of the one round it
    // in `descendants`.
    let (mut length, mut innermost) = (0, 0);
    for (position, &letter) in sequence.iter().enumerate() {
        let mark = structure.mark(position)?;
        let label = label_of(letter, mark != Mark::Unpaired && model.marks_paired());
        let base = (label.ok_or(Error::UnknownBase { position })?, position, 0);
        let outer = innermost as usize;
        if mark == Mark::Closes
            && let Some([outer_half, first_base, inner_half, ..]) = edges.get_mut(outer..)
        {
            if let Structure::Mates(mates) = structure
                && mates.get(position) != Some(&first_base.number)
            {
                let position = first_base.number as usize;
                return Err(Error::CrossingPairs { position });
            }
            innermost = outer_half.descendants;
            outer_half.descendants = (length - outer) as u32;
            inner_half.descendants = (length - outer - 3) as u32;
            inner_half.number = (bases + position) as u32;
        }
        let pair = [
            (HALF_BOND, bases + position, innermost),
            base,
            (HALF_BOND, 0, 0),
        ];
        let new = if mark == Mark::Opens {
            innermost = length as u32;
            &pair[..]
        } else {
            core::slice::from_ref(&base)
        };
        for (&(label, number, descendants), edge) in new.iter().zip(edges.iter_mut().skip(length)) {
            length += 1;
            *edge = Edge {
                weight: 1.0,
                label,
                descendants,
                number: number as u32,
                vertex: length as u32,
            };
        }
    }
    Tree::from_nested(edges).ok_or(Error::TooManyEdges { edges: needed })
}
