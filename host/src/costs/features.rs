//! Costs by vectors of numbers on the edges.

use urted::{CostFunction, CostTable, Edge};

use super::valid;
use crate::memory::filled;
use crate::{Error, ErrorKind, Features, Tree};

/// The most cells in a table of one pair's costs. The time to ask for each cost on its own counts only
/// for small trees, since it grows more slowly than the rest.
const MOST_CELLS: usize = 1 << 16;
/// A table is square, and is not made if that wastes more than this many cells for each pair of edges.
const MOST_WASTE: usize = 4;

/// Costs for trees whose edges carry [`Features`]. A match costs the L1 distance of the two vectors,
/// with each component multiplied by its scale. Labels and weights play no part.
///
/// ```
/// use urted_host::{Comparer, Costs, FeatureCosts, Features, Options, Origin, Tree};
///
/// let with_features = |values: Vec<f64>| {
///     let star: Tree = "{{}{}}".parse()?;
///     let mut origin = Origin::default();
///     origin.features = Some(Features::new(values, 2)?);
///     Tree::new(star.edges().to_vec(), star.labels(), origin)
/// };
/// let a = with_features(vec![0.0, 0.0, 5.0, 5.0])?;
/// let b = with_features(vec![5.0, 5.5, 0.25, 0.0])?;
///
/// let costs = FeatureCosts::new(1.0, 1.0, Some(vec![1.0, 2.0]))?;
/// let mut options = Options::default();
/// options.costs = Costs::Features(&costs);
/// assert_eq!(Comparer::new().distance(&a, &b, &options)?.distance(), Some(1.25));
/// # Ok::<(), urted_host::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FeatureCosts {
    indels: Indels,
    scales: Option<Vec<f64>>,
}

impl FeatureCosts {
    /// The costs of deleting and of inserting an edge, and a scale for each component. `None` scales
    /// every component by 1.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if a cost is negative or NaN, or a scale is that or infinite.
    pub fn new(delete: f64, insert: f64, scales: Option<Vec<f64>>) -> Result<Self, Error> {
        let is_valid = |scale: &&f64| scale.is_finite() && **scale >= 0.0;
        if let Some(scale) = scales.iter().flatten().find(|scale| !is_valid(scale)) {
            let message =
                format!("--feature-scales must be finite and 0 or more, and one is {scale}");
            return Err(Error::new(ErrorKind::Input, message));
        }
        let (delete, insert) = (valid(delete)?, valid(insert)?);
        let indels = Indels { delete, insert };
        Ok(Self { indels, scales })
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.indels.delete == self.indels.insert
    }

    /// Why the edges of `tree` have no costs.
    pub(super) fn fault(&self, tree: &Tree) -> Option<String> {
        let Some(features) = &tree.origin().features else {
            return (!tree.is_empty()).then(|| NO_FEATURES.to_owned());
        };
        let (width, scales) = (features.width(), self.scales.as_ref()?.len());
        (width != scales).then(|| {
            format!(
                "its feature vectors have length {width}, but --feature-scales has length {scales}"
            )
        })
    }

    pub(super) fn for_any(&self) -> &dyn CostFunction {
        &self.indels
    }

    pub(super) fn for_pair<'a>(&'a self, [a, b]: [&'a Tree; 2]) -> Result<FeaturePair<'a>, Error> {
        if let Some(fault) = self.fault(a).or_else(|| self.fault(b)) {
            return Err(Error::new(ErrorKind::Input, fault));
        }
        check_widths(b, a)?;
        let [a, b] = [a, b].map(|tree| tree.origin().features.as_ref());
        Ok(FeaturePair {
            indels: self.indels,
            scales: self.scales.as_deref(),
            width: a.map_or(0, Features::width),
            values: [a, b].map(|features| features.map_or(&[][..], Features::values)),
        })
    }
}

const NO_FEATURES: &str =
    "--costs features needs a vector of features on each edge, and it has none";

pub fn check_widths(tree: &Tree, first: &Tree) -> Result<(), Error> {
    match [tree, first].map(|tree| tree.origin().features.as_ref().map(Features::width)) {
        [Some(own), Some(other)] if own != other => Err(Error::new(
            ErrorKind::Input,
            format!(
                "its feature vectors have length {own}, but those of the first tree have {other}"
            ),
        )),
        _ => Ok(()),
    }
}

/// What can be priced without knowing the trees.
#[derive(Clone, Copy, Debug)]
struct Indels {
    delete: f64,
    insert: f64,
}

impl CostFunction for Indels {
    fn delete(&self, _: &Edge) -> f64 {
        self.delete
    }

    fn insert(&self, _: &Edge) -> f64 {
        self.insert
    }

    /// No cost, so that asking is an error.
    fn relabel(&self, _: &Edge, _: &Edge) -> f64 {
        f64::NAN
    }
}

/// The costs from one tree to another.
pub struct FeaturePair<'a> {
    indels: Indels,
    scales: Option<&'a [f64]>,
    width: usize,
    /// The rows of A and of B, by the edges' numbers.
    values: [&'a [f64]; 2],
}

impl FeaturePair<'_> {
    /// All costs at once, by the edges' numbers, which the core reads much faster than it calls a
    /// function. `None` for trees that are large, or very unequal in size.
    pub fn tabulate(&self) -> Result<Option<FeatureTable>, Error> {
        let [rows, columns] = self.values.map(|values| values.len() / self.width.max(1));
        let side = rows.max(columns);
        let cells = side.saturating_mul(side);
        if cells > MOST_CELLS || cells >= MOST_WASTE * rows * columns {
            return Ok(None);
        }
        let mut costs = filled(0.0, 3 * side + cells)?;
        let (indels, relabels) = costs.split_at_mut(2 * side);
        let (relabels, of_b) = relabels.split_at_mut(cells);
        indels[..side].fill(self.indels.delete);
        indels[side..].fill(self.indels.insert);
        // One component at a time, so that the inner loop is vectorised.
        for component in 0..self.width {
            let [a, b] = self
                .values
                .map(|values| values[component..].iter().step_by(self.width));
            of_b.iter_mut()
                .zip(b)
                .for_each(|(copy, value)| *copy = *value);
            let scale = self.scale(component);
            for (row, &own) in relabels.chunks_exact_mut(side).zip(a) {
                for (cell, &other) in row.iter_mut().zip(&*of_b) {
                    *cell += term(own, other, scale);
                }
            }
        }
        costs.truncate(2 * side + cells);
        Ok(Some(FeatureTable { side, costs }))
    }

    fn scale(&self, component: usize) -> f64 {
        self.scales.map_or(1.0, |scales| scales[component])
    }
}

/// One component's share of a match.
fn term(a: f64, b: f64, scale: f64) -> f64 {
    // A difference can overflow, and 0 times infinity would be NaN.
    let gap = (a - b).abs();
    scale * if gap < f64::MAX { gap } else { f64::MAX }
}

/// The deletions, the insertions and the matches, for trees whose labels are their edges' numbers.
pub struct FeatureTable {
    side: usize,
    costs: Vec<f64>,
}

impl FeatureTable {
    pub fn for_core(&self) -> urted::Costs<'_> {
        let (delete, rest) = self.costs.split_at(self.side);
        let (insert, relabel) = rest.split_at(self.side);
        urted::Costs::Table(CostTable::new(delete, insert, relabel).expect("the costs are valid"))
    }
}

impl CostFunction for FeaturePair<'_> {
    fn delete(&self, _: &Edge) -> f64 {
        self.indels.delete
    }

    fn insert(&self, _: &Edge) -> f64 {
        self.indels.insert
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        let row = |side: usize, edge: &Edge| {
            &self.values[side][edge.number as usize * self.width..][..self.width]
        };
        let pairs = row(0, a).iter().zip(row(1, b)).enumerate();
        pairs.fold(0.0, |sum, (component, (&a, &b))| {
            sum + term(a, b, self.scale(component))
        })
    }
}
