//! The entry points.

use crate::{Error, Mapping, Options, Pair, Report, Tree};

/// The edit distance from `a` to `b`. The workspace may have any alignment and content.
pub fn distance(
    _a: Tree,
    _b: Tree,
    _options: &Options,
    _workspace: &mut [u8],
) -> Result<Report, Error> {
    Err(Error::Inconsistent)
}

/// The edit distance and a mapping that attains it. `pairs` needs room for the smaller tree's edges.
pub fn mapping<'p>(
    _a: Tree,
    _b: Tree,
    _options: &Options,
    _workspace: &mut [u8],
    _pairs: &'p mut [Pair],
) -> Result<Mapping<'p>, Error> {
    Err(Error::Inconsistent)
}

/// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
/// `r`, for all [`Tree::rootings`]. An entry is infinite where it has no finite edit or exceeds the
/// bound. With [`Options::mirror`] it is the nearer of the two directions of the walk.
pub fn every_rooting(
    _a: Tree,
    _b: Tree,
    _options: &Options,
    _workspace: &mut [u8],
    _distances: &mut [f64],
) -> Result<Report, Error> {
    Err(Error::Inconsistent)
}
