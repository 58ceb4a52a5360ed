//! What a comparison works out from one tree alone.

use super::options::Options;
use super::{distance_of, mapping_of};
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::report::{Mapping, Pair, Report};
use crate::shortcuts::Shortcut;
use crate::tree::{Classes, Closing, LabelCounts, Profile, Tour, Tree, twins};

/// A tree with all that comparisons work out from it alone, to be used for many pairs.
///
/// It depends on the tree's shape and label numbers, and on no option.
///
/// ```
/// use urted::{Edge, Options, Prepared, Tree};
///
/// let leaves = [Edge::default(); 5];
/// let mut memory = [[0; Prepared::bytes_for(5)]; 2];
/// let [for_five, for_three] = &mut memory;
/// let five = Prepared::new(Tree::new(&leaves)?, for_five)?;
/// let three = Prepared::new(Tree::new(&leaves[..3])?, for_three)?;
///
/// let options = Options::default();
/// let mut workspace = vec![0; urted::workspace_size(5, 3, &options)?.preferred];
/// assert_eq!(five.distance(&three, &options, &mut workspace)?.distance(), Some(2.0));
/// # Ok::<(), urted::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Prepared<'a> {
    tree: Tree<'a>,
    tour: Tour<'a>,
    twins: Classes<'a>,
    labels: LabelCounts<'a>,
    profile: Profile,
    closings: [&'a [Closing]; 2],
}

impl<'a> Prepared<'a> {
    /// The memory that a tree of this many edges needs, at any alignment.
    pub const fn bytes_for(edges: usize) -> usize {
        // The counts come last, and their place serves the others as scratch.
        const PER_EDGE: usize = Tour::BYTES_PER_EDGE
            + size_of::<u32>()
            + 2 * size_of::<Closing>()
            + LabelCounts::BYTES_PER_EDGE;
        edges.saturating_add(2).saturating_mul(PER_EDGE)
    }

    /// Prepares `tree` in `memory`, in linear time.
    ///
    /// # Errors
    /// [`Error::WorkspaceTooSmall`] if `memory` is shorter than [`bytes_for`](Self::bytes_for).
    pub fn new(tree: Tree<'a>, memory: &'a mut [u8]) -> Result<Self, Error> {
        let needed = Self::bytes_for(tree.len());
        let arena = &mut Arena::new(
            memory
                .get_mut(..needed)
                .ok_or(Error::WorkspaceTooSmall { needed })?,
        );
        let tour = Tour::new(tree.edges(), arena)?;
        let mut prepared = Self {
            tree,
            tour,
            ..Self::default()
        };
        if Shortcut::Keyroots.is_built() {
            prepared.profile = Profile::new(&tour, arena)?;
            prepared.closings = [
                Closing::list(&tour, Side::Right, arena)?,
                Closing::list(&tour, Side::Left, arena)?,
            ];
            prepared.twins = twins::classes(&tour, tree.edges(), arena)?;
        }
        if Shortcut::Counts.is_built() {
            prepared.labels = LabelCounts::new(tree.edges(), arena)?;
        }
        Ok(prepared)
    }

    /// The tree.
    pub fn tree(&self) -> Tree<'a> {
        self.tree
    }

    /// As [`distance`](crate::distance), from this tree to `other`.
    ///
    /// # Errors
    /// Those of [`distance`](crate::distance).
    pub fn distance(
        &self,
        other: &Prepared,
        options: &Options,
        workspace: &mut [u8],
    ) -> Result<Report, Error> {
        distance_of([self.into(), other.into()], options, workspace)
    }

    /// As [`mapping`](crate::mapping), from this tree to `other`.
    ///
    /// # Errors
    /// Those of [`mapping`](crate::mapping).
    pub fn mapping<'p>(
        &self,
        other: &Prepared,
        options: &Options,
        workspace: &mut [u8],
        pairs: &'p mut [Pair],
    ) -> Result<Mapping<'p>, Error> {
        mapping_of([self.into(), other.into()], options, workspace, pairs)
    }
}

impl core::fmt::Debug for Prepared<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Prepared").field(&self.tree).finish()
    }
}

/// One tree of a comparison. What is not prepared is worked out when it is needed, in the workspace.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub tree: Tree<'a>,
    prepared: Option<&'a Prepared<'a>>,
}

impl<'a> From<Tree<'a>> for Input<'a> {
    fn from(tree: Tree<'a>) -> Self {
        Self {
            tree,
            prepared: None,
        }
    }
}

impl<'a> From<&'a Prepared<'a>> for Input<'a> {
    fn from(prepared: &'a Prepared<'a>) -> Self {
        Self {
            tree: prepared.tree,
            prepared: Some(prepared),
        }
    }
}

impl<'a> Input<'a> {
    pub fn tour(&self, arena: &mut Arena<'a>) -> Result<Tour<'a>, Stop> {
        match self.prepared {
            Some(prepared) if !self.tree.is_empty() => Ok(prepared.tour),
            _ => Tour::new(self.tree.edges(), arena),
        }
    }

    pub fn labels(&self, arena: &mut Arena<'a>) -> Result<LabelCounts<'a>, Stop> {
        match self.prepared {
            Some(prepared) => Ok(prepared.labels),
            None => LabelCounts::new(self.tree.edges(), arena),
        }
    }

    /// The twins of this tree at the rooting of `tour`.
    pub fn twins(&self, tour: &Tour, arena: &mut Arena<'a>) -> Result<Classes<'a>, Stop> {
        match self.prepared_as(tour) {
            Some(prepared) => Ok(prepared.twins),
            None => twins::classes(tour, self.tree.edges(), arena),
        }
    }

    /// The profile of this tree at the rooting of `tour`.
    pub fn profile(&self, tour: &Tour, arena: &mut Arena) -> Result<Profile, Stop> {
        match self.prepared_as(tour) {
            Some(prepared) => Ok(prepared.profile),
            None => Profile::new(tour, arena),
        }
    }

    /// The closings of this tree on each side, if they are prepared for the rooting of `tour`.
    pub fn closings(&self, tour: &Tour) -> Option<[&'a [Closing]; 2]> {
        self.prepared_as(tour).map(|prepared| prepared.closings)
    }

    fn prepared_as(&self, tour: &Tour) -> Option<&Prepared<'a>> {
        self.prepared.filter(|prepared| prepared.tour.is_same(tour))
    }
}
