//! What can vary between runs on one pair.

use std::fmt;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use urted::{Algorithm, Kernel, label, switches};
use urted_host::names::{ALGORITHMS, KERNELS};
use urted_tests::model::Table;
use urted_tests::{Case, Model, Rng};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Mode {
    Unrooted,
    Rooted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Pricing {
    Unit,
    /// The RNA model; on other labels a table like it, in which every second label costs 2.
    Rna,
    /// A seeded table of whole numbers from 1 to 3.
    Integers,
    /// A seeded table of reals from 0.5 to 1.5.
    Real,
    /// The same, rounded to three decimals.
    Decimal,
    /// For RNA with its sequence: an inner edge is half a bond and costs 1, and a base costs 8.
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Output {
    Distance,
    Mapping,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workspace {
    Preferred,
    Minimum,
    /// With `try_small_workspace`.
    Mebibytes(usize),
}

fn one_of<T: Copy + Send + Sync>(names: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|entry| entry.0))
        .map(|name| names.iter().find(|entry| entry.0 == name).unwrap().1)
}

fn workspace(text: &str) -> Result<Workspace, std::num::ParseIntError> {
    match text {
        "preferred" => Ok(Workspace::Preferred),
        "minimum" => Ok(Workspace::Minimum),
        _ => text.parse().map(Workspace::Mebibytes),
    }
}

/// The bits of shortcuts whose names are joined by `+`.
fn shortcuts(text: &str) -> Result<u32, String> {
    let bit = |name| match switches::NAMES.iter().position(|known| *known == name) {
        Some(place) => Ok(1 << place),
        None if name == "none" => Ok(0),
        None => Err(format!("the shortcuts are {:?}", switches::NAMES)),
    };
    text.split('+')
        .try_fold(0, |bits, name| Ok(bits | bit(name)?))
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Vary {
    /// Every combination.
    All,
    /// In each mode, the first of every list, and then one change to that at a time.
    One,
}

#[derive(Args)]
pub struct Axes {
    #[arg(long, value_delimiter = ',', default_value = "unrooted,rooted")]
    mode: Vec<Mode>,
    #[arg(long, value_delimiter = ',', default_value = "unit")]
    costs: Vec<Pricing>,
    /// Those for rooted trees are left out of unrooted runs.
    #[arg(long, value_delimiter = ',', default_value = "auto", value_parser = one_of(ALGORITHMS))]
    algorithm: Vec<Algorithm>,
    /// Those that this processor lacks are left out.
    #[arg(long, value_delimiter = ',', default_value = "auto", value_parser = one_of(KERNELS))]
    kernel: Vec<Kernel>,
    #[arg(long, value_delimiter = ',', default_value = "1")]
    threads: Vec<usize>,
    /// preferred, minimum, or a number of MiB, which may be below the minimum.
    #[arg(long, value_delimiter = ',', default_value = "preferred", value_parser = workspace)]
    workspace: Vec<Workspace>,
    #[arg(long, value_delimiter = ',', default_value = "distance")]
    output: Vec<Output>,
    /// Shortcuts to switch off: none, a name, or names joined by +.
    #[arg(long, value_delimiter = ',', default_value = "none", value_parser = shortcuts)]
    without: Vec<u32>,
    /// `max_distance`, in per cent of the pair's distance. 0 is no bound.
    #[arg(long, value_delimiter = ',', default_value = "0")]
    bound: Vec<u32>,
    #[arg(long, default_value = "all")]
    vary: Vary,
}

#[derive(Clone, Copy)]
pub struct Setting {
    pub mode: Mode,
    pub costs: Pricing,
    pub algorithm: Algorithm,
    pub kernel: Kernel,
    pub threads: usize,
    pub workspace: Workspace,
    pub output: Output,
    pub switched_off: u32,
    pub bound: u32,
}

const DEFAULT: Setting = Setting {
    mode: Mode::Unrooted,
    costs: Pricing::Unit,
    algorithm: Algorithm::Auto,
    kernel: Kernel::Auto,
    threads: 1,
    workspace: Workspace::Preferred,
    output: Output::Distance,
    switched_off: 0,
    bound: 0,
};

impl Vary {
    /// Adds an axis. The first setting stays the one with the first value of every axis.
    fn cross<T: Copy>(
        self,
        settings: &mut Vec<Setting>,
        values: &[T],
        field: fn(&mut Setting) -> &mut T,
    ) {
        for (place, mut setting) in std::mem::take(settings).into_iter().enumerate() {
            let count = if place == 0 || self == Self::All {
                values.len()
            } else {
                1
            };
            for &value in &values[..count] {
                *field(&mut setting) = value;
                settings.push(setting);
            }
        }
    }
}

impl Axes {
    pub fn settings(&self) -> Vec<Setting> {
        self.mode
            .iter()
            .flat_map(|&mode| self.settings_in(mode))
            .collect()
    }

    fn settings_in(&self, mode: Mode) -> Vec<Setting> {
        let (mut all, vary) = (vec![Setting { mode, ..DEFAULT }], self.vary);
        vary.cross(&mut all, &self.costs, |one| &mut one.costs);
        vary.cross(&mut all, &self.algorithm, |one| &mut one.algorithm);
        vary.cross(&mut all, &self.kernel, |one| &mut one.kernel);
        vary.cross(&mut all, &self.threads, |one| &mut one.threads);
        vary.cross(&mut all, &self.workspace, |one| &mut one.workspace);
        vary.cross(&mut all, &self.output, |one| &mut one.output);
        vary.cross(&mut all, &self.without, |one| &mut one.switched_off);
        vary.cross(&mut all, &self.bound, |one| &mut one.bound);
        all.retain(|one| {
            let allowed = urted_tests::run::algorithms(one.mode == Mode::Rooted);
            one.kernel.is_available() && allowed.contains(&one.algorithm)
        });
        all
    }
}

impl Setting {
    fn shortcuts_off(&self) -> Vec<&str> {
        let names = switches::NAMES.iter().enumerate();
        let off = names.filter(|(bit, _)| self.switched_off >> bit & 1 == 1);
        off.map(|(_, name)| *name).collect()
    }
}

/// The mode, and whatever is not the default.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |one: &Self| {
            [
                format!("{:?}", one.costs),
                format!("{:?}", one.algorithm),
                format!("{:?}", one.kernel),
                format!("{}-threads", one.threads),
                match one.workspace {
                    Workspace::Mebibytes(size) => format!("{size}-mib"),
                    named => format!("{named:?}"),
                },
                format!("{:?}", one.output),
                format!("without-{}", one.shortcuts_off().join("+")),
                format!("bound-{}", one.bound),
            ]
        };
        f.write_str(&format!("{:?}", self.mode).to_lowercase())?;
        let mut changed = words(self).into_iter().zip(words(&DEFAULT));
        changed.try_for_each(|(word, default)| match word == default {
            true => Ok(()),
            false => write!(f, " {}", word.to_lowercase()),
        })
    }
}

fn sequence_costs(case: &Case, labels: usize) -> Table {
    let edges = [case.a.edges(), case.b.edges()].concat();
    let bond = edges.iter().find(|edge| edge.descendants > 0);
    let mut table = Table::draw_for(labels, || 8.0);
    if let Some(bond) = bond.map(|edge| edge.label) {
        (table.delete[bond as usize], table.insert[bond as usize]) = (1.0, 1.0);
        for base in (0..labels as u32).filter(|&label| label != bond) {
            table.set_relabel(bond, base, f64::INFINITY);
            table.set_relabel(base, bond, f64::INFINITY);
        }
    }
    table
}

impl Pricing {
    pub fn model(self, case: &Case) -> Model {
        let darts = case.a.darts.iter().chain(&case.b.darts);
        let labels = darts.map(|dart| dart.label).max().unwrap_or(0) as usize + 1;
        if self == Self::Sequence {
            return Model::Table(sequence_costs(case, labels));
        }
        let rng = &mut Rng::with_seed(3);
        let mut cost = |whole: usize| match self {
            Self::Integers => f64::from(rng.u32(1..=3)),
            Self::Real => 0.5 + rng.f64(),
            Self::Decimal => ((0.5 + rng.f64()) * 1e3).round() / 1e3,
            _ => whole as f64,
        };
        if self == Self::Unit {
            return Model::Unit;
        }
        if self == Self::Rna && labels <= label::PAIRED as usize + 1 {
            return Model::Rna;
        }
        let mut table = Table {
            delete: (0..labels).map(|label| cost(1 + label % 2)).collect(),
            insert: (0..labels).map(|label| cost(1 + label % 2)).collect(),
            relabel: (0..labels * labels).map(|_| cost(1)).collect(),
        };
        (0..labels as u32).for_each(|label| table.set_relabel(label, label, 0.0));
        Model::Table(table)
    }
}
