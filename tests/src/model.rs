//! Cost models, evaluated without the core.

use urted::{CostFunction, CostTable, Costs, Edge, label};

use crate::plane::Dart;
use crate::{IS_LEAN, Rng, pick};

/// Tables cover the labels up to `f`.
pub const TABLE_LABELS: usize = 9;

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub delete: Vec<f64>,
    pub insert: Vec<f64>,
    pub relabel: Vec<f64>,
}

impl Table {
    /// Draws every cost but that of matching equal labels, which is 0.
    pub fn draw(cost: impl FnMut() -> f64) -> Self {
        Self::draw_for(TABLE_LABELS, cost)
    }

    /// As `draw`, for so many labels.
    pub fn draw_for(labels: usize, mut cost: impl FnMut() -> f64) -> Self {
        let mut costs = |count| (0..count).map(|_| cost()).collect::<Vec<_>>();
        let mut table = Self {
            delete: costs(labels),
            insert: costs(labels),
            relabel: costs(labels * labels),
        };
        (0..labels as u32).for_each(|label| table.set_relabel(label, label, 0.0));
        table
    }

    pub fn uniform(delete: f64, insert: f64, relabel: f64) -> Self {
        Self {
            delete: vec![delete; TABLE_LABELS],
            insert: vec![insert; TABLE_LABELS],
            ..Self::draw(|| relabel)
        }
    }

    pub fn costs(&self) -> impl Iterator<Item = &f64> {
        self.delete.iter().chain(&self.insert).chain(&self.relabel)
    }

    fn lists(&self, dart: &Dart) -> bool {
        (dart.label as usize) < self.delete.len()
    }

    fn in_core(&self) -> CostTable<'_> {
        CostTable::new(&self.delete, &self.insert, &self.relabel).expect("valid costs")
    }

    pub fn set_relabel(&mut self, from: u32, to: u32, cost: f64) {
        self.relabel[from as usize * self.delete.len() + to as usize] = cost;
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Unit,
    Rna,
    Weights,
    Table(Table),
    /// A table, and the cost of every operation on a label past its end.
    Partial(Table, f64),
    /// A table, given to the core as a function.
    Function(Table),
    /// A function that also reads the edges' numbers, so that equal labels are not alike.
    ByNumber,
}

/// Kinds of numbers to draw costs from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    /// Whole numbers from 0 to this.
    Integers(u64),
    /// Hundredths.
    Decimal,
    Real,
    /// Reals of sizes from 1e-9 to 1e9.
    Spread,
    /// Small integers, and often infinity.
    Forbidding,
    /// Reals, and sometimes infinity.
    ForbiddingReal,
}

/// On trees of some dozens of edges, the integers need lanes of 8, 16, 32 and 64 bits.
pub const NUMBERS: [Numbers; 11] = [
    Numbers::Integers(1),
    Numbers::Integers(3),
    Numbers::Integers(12),
    Numbers::Integers(300),
    Numbers::Integers(1 << 20),
    Numbers::Integers(1 << 38),
    Numbers::Decimal,
    Numbers::Real,
    Numbers::Spread,
    Numbers::Forbidding,
    Numbers::ForbiddingReal,
];

impl Numbers {
    pub fn draw(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Integers(most) => rng.u64(..=most) as f64,
            _ if IS_LEAN => Self::Integers(5).draw(rng),
            Self::Decimal => f64::from(rng.u32(..500)) / 100.0,
            Self::Real => rng.f64() * 3.0,
            Self::Spread => 10f64.powf(rng.f64() * 18.0 - 9.0),
            Self::Forbidding if rng.usize(..4) == 0 => f64::INFINITY,
            Self::Forbidding => f64::from(rng.u32(..6)),
            Self::ForbiddingReal if rng.usize(..8) == 0 => f64::INFINITY,
            Self::ForbiddingReal => rng.f64() * 3.0,
        }
    }

    /// An asymmetric table. One in four also charges for matching a label with itself.
    pub fn table(self, rng: &mut Rng) -> Table {
        let mut table = Table::draw(|| self.draw(rng));
        if rng.usize(..4) == 0 {
            let label = pick(rng, &[1, 2, 3, 3, 4]);
            table.set_relabel(label, label, self.draw(rng));
        }
        table
    }
}

impl Model {
    pub fn delete(&self, a: &Dart) -> f64 {
        match self {
            Self::Partial(table, unlisted) if !table.lists(a) => *unlisted,
            Self::Table(table) | Self::Partial(table, _) | Self::Function(table) => {
                table.delete[a.label as usize]
            }
            Self::ByNumber => f64::from(1 + a.number % 3),
            _ => self.insert(a),
        }
    }

    pub fn insert(&self, b: &Dart) -> f64 {
        match self {
            Self::Rna if b.label == label::PAIRED => 2.0,
            Self::Unit | Self::Rna => 1.0,
            Self::Weights => b.weight,
            Self::Partial(table, unlisted) if !table.lists(b) => *unlisted,
            Self::Table(table) | Self::Partial(table, _) | Self::Function(table) => {
                table.insert[b.label as usize]
            }
            Self::ByNumber => f64::from(1 + b.number % 4),
        }
    }

    pub fn relabel(&self, a: &Dart, b: &Dart) -> f64 {
        let differ = u32::from(a.label != b.label);
        match self {
            Self::Unit | Self::Rna => f64::from(differ),
            Self::Weights if a.label != b.label => a.weight.max(b.weight),
            Self::Weights if a.weight == b.weight => 0.0,
            Self::Weights => (a.weight - b.weight).abs(),
            Self::Partial(table, unlisted) if !(table.lists(a) && table.lists(b)) => {
                if a.label == b.label { 0.0 } else { *unlisted }
            }
            Self::Table(table) | Self::Partial(table, _) | Self::Function(table) => {
                table.relabel[a.label as usize * table.delete.len() + b.label as usize]
            }
            Self::ByNumber => f64::from(2 * differ + (a.number % 7 + 2 * (b.number % 5)) % 3),
        }
    }

    /// The same model as the core takes it.
    pub fn costs(&self) -> Costs<'_> {
        match self {
            Self::Unit => Costs::Unit,
            Self::Rna => Costs::Rna,
            Self::Weights => Costs::Weights,
            Self::Table(table) => Costs::Table(table.in_core()),
            Self::Partial(table, unlisted) => {
                Costs::Table(table.in_core().with_unlisted(*unlisted))
            }
            Self::Function(_) | Self::ByNumber => Costs::Function(self),
        }
    }
}

impl CostFunction for Model {
    fn delete(&self, a: &Edge) -> f64 {
        self.delete(&Dart::of(a))
    }

    fn insert(&self, b: &Edge) -> f64 {
        self.insert(&Dart::of(b))
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        self.relabel(&Dart::of(a), &Dart::of(b))
    }
}
