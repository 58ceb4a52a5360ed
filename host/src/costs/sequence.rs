//! Costs for RNA with its sequence.

use std::fmt;
use std::sync::OnceLock;

use self_cell::{MutBorrow, self_cell};
use urted::CostTable;
use urted::rna::{self, Model};

use super::valid;
use crate::Error;

/// Costs that compare RNA by its bases and its pairs together. Every tree needs a sequence.
///
/// ```
/// use urted_host::{Comparer, Costs, Options, SequenceCosts, Tree};
///
/// let a = Tree::from_rna("GGAAACC", Some("((...))"))?;
/// let b = Tree::from_rna("ACCGGAU", None)?;
/// let costs = SequenceCosts::predicted();
/// let mut options = Options::default();
/// options.costs = Costs::RnaSequence(&costs);
/// // B is A, opened elsewhere, with one base changed and both pairs broken.
/// assert_eq!(Comparer::new().distance(&a, &b, &options)?.distance(), Some(12.0));
/// # Ok::<(), urted_host::Error>(())
/// ```
pub struct SequenceCosts {
    pub(crate) model: Model,
    /// Without the ambiguity codes, and with them. Their free matches weaken the index.
    tables: [OnceLock<Table>; 2],
}

self_cell!(
    struct Table {
        owner: MutBorrow<Vec<f64>>,
        #[covariant]
        dependent: CostTable,
    }
);

impl SequenceCosts {
    /// `rna-sequence`, for predicted structures: [`Model::SEQUENCE`].
    pub fn predicted() -> Self {
        Self::of(Model::SEQUENCE)
    }

    /// `rna-curated`, for structures that can be trusted: [`Model::CURATED`].
    pub fn curated() -> Self {
        Self::of(Model::CURATED)
    }

    /// The preset that the command line calls `name`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "rna-sequence" => Some(Self::predicted()),
            "rna-curated" => Some(Self::curated()),
            _ => None,
        }
    }

    /// These costs, with those that are given in place of their own: to delete, insert and change a
    /// base, and `bond` for each base of a pair that is broken or formed.
    ///
    /// # Errors
    /// [`Input`](crate::ErrorKind::Input) if a cost is negative or NaN.
    pub fn with(
        self,
        delete: Option<f64>,
        insert: Option<f64>,
        relabel: Option<f64>,
        bond: Option<f64>,
    ) -> Result<Self, Error> {
        let mut model = self.model;
        for (field, given) in [
            (&mut model.delete, delete),
            (&mut model.insert, insert),
            (&mut model.mismatch, relabel),
            (&mut model.bond, bond),
        ] {
            *field = valid(given.unwrap_or(*field))?;
        }
        Ok(Self::of(model))
    }

    fn of(model: Model) -> Self {
        let tables = Default::default();
        Self { model, tables }
    }

    pub(super) fn for_core(&self, highest_label: u32) -> urted::Costs<'_> {
        let is_ambiguous = highest_label >= self.model.plain_labels();
        let table = self.tables[usize::from(is_ambiguous)].get_or_init(|| {
            let labels = if is_ambiguous {
                rna::LABELS
            } else {
                self.model.plain_labels()
            };
            Table::new(
                MutBorrow::new(vec![0.0; rna::table_len(labels)]),
                |storage| {
                    (self.model.table(labels, storage.borrow_mut())).expect("the costs are valid")
                },
            )
        });
        urted::Costs::Table(*table.borrow_dependent())
    }
}

impl fmt::Debug for SequenceCosts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}
