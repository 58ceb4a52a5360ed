//! Cost models, and labels of every kind that each accepts.

use std::collections::{HashMap, HashSet};

use urted_tests::model::{NUMBERS, Numbers, Table};
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Rng, pick};

/// Costs from here up stand for "never". No sum of the other costs drawn here reaches it.
pub const NEVER: f64 = 1e15;
const NEVERS: [f64; 6] = [NEVER, 1e18, 1e18, 1e30, 1e300, f64::INFINITY];

/// Labels that a model might treat specially: the reserved ones, and the limits of integer types.
const ODD_LABELS: [u32; 12] = [
    0,
    1,
    2,
    255,
    256,
    0xFFFF,
    0x1_0000,
    (1 << 31) - 1,
    1 << 31,
    u32::MAX - 2,
    u32::MAX - 1,
    u32::MAX,
];

#[derive(Clone, Copy)]
enum Prices {
    Of(Numbers),
    /// Whole numbers from 1 to this.
    Small(u32),
    /// A few short fractions.
    Fractions,
    /// Reals this close to 1, so that rootings which tie under unit costs nearly tie.
    NearlyOne(f64),
    /// Reals of about this size.
    Scaled(f64),
}

impl Prices {
    fn any(rng: &mut Rng) -> Self {
        match rng.usize(..12) {
            0..3 => Self::Small(pick(rng, &[1, 2, 2, 3, 7])),
            3 => Self::Fractions,
            4..7 => Self::NearlyOne(pick(rng, &[0.5, 1e-2, 1e-4, 1e-7, 1e-11])),
            7 if rng.bool() => Self::Scaled(pick(rng, &[1e-300, 1e-20, 1e9])),
            _ => Self::Of(pick(rng, &NUMBERS)),
        }
    }

    fn draw(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Of(numbers) => numbers.draw(rng),
            Self::Small(most) => f64::from(rng.u32(1..=most)),
            Self::Fractions => pick(rng, &[0.3, 0.5, 1.0, 1.0]),
            Self::NearlyOne(spread) => 1.0 + spread * (2.0 * rng.f64() - 1.0),
            Self::Scaled(size) => size * rng.f64(),
        }
    }
}

/// `count` different labels or a few more, from all of `u32`.
fn any_labels(count: usize, rng: &mut Rng) -> Vec<u32> {
    let (first, stride) = (
        pick(rng, &[0, 3, 1000]),
        pick(rng, &[1, 1, 1 << 16, 0x9E37_79B1]),
    );
    let plain = (first..).map(|label: u32| label.wrapping_mul(stride));
    let mut labels: Vec<_> = plain.take(count).collect();
    labels.extend(ODD_LABELS.iter().filter(|_| rng.usize(..4) == 0));
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// Replaces the placeholders by labels of `palette`. The trees share all of them, some or none.
fn labelled(case: Case, mut palette: Vec<u32>, rng: &mut Rng) -> Case {
    rng.shuffle(&mut palette);
    let shared = pick(rng, &[1.0, 1.0, 1.0, 0.7, 0.0]);
    let (for_a, for_b) = match palette.len() {
        count if count > 1 && shared < 1.0 => palette.split_at(rng.usize(1..count)),
        _ => (&palette[..], &palette[..]),
    };
    let relabel = |labels: &mut HashMap<u32, u32>, palette: &[u32], dart: Dart| {
        let fresh = palette[labels.len() % palette.len()];
        let label = *labels.entry(dart.label).or_insert(fresh);
        Dart { label, ..dart }
    };
    let mut labels = HashMap::new();
    let a = case.a.map(|dart| relabel(&mut labels, for_a, dart));
    let salt = rng.u64(..);
    labels.retain(|&label, _| Rng::with_seed(salt ^ u64::from(label)).f64() < shared);
    let b = case.b.map(|dart| relabel(&mut labels, for_b, dart));
    Case { a, b, ..case }
}

fn table(labels: usize, prices: Prices, case: &Case, rng: &mut Rng) -> Table {
    let mut table = match rng.usize(..4) {
        0 => {
            let [delete, insert, relabel] = [(); 3].map(|()| prices.draw(rng));
            let mut table = Table::draw_for(labels, || relabel);
            table.delete.fill(delete);
            table.insert.fill(insert);
            table
        }
        _ => Table::draw_for(labels, || prices.draw(rng)),
    };
    if rng.usize(..8) == 0 {
        let label = rng.u32(..labels as u32);
        table.set_relabel(label, label, prices.draw(rng));
    }
    if rng.usize(..3) == 0 {
        forbid_some(&mut table, case, rng);
    }
    if rng.bool() {
        spoil_unused(&mut table, case, rng);
    }
    table
}

/// Gives a few operations on the trees' own edges a cost that means "never".
fn forbid_some(table: &mut Table, case: &Case, rng: &mut Rng) {
    if case.a.is_empty() || case.b.is_empty() {
        return;
    }
    let labels = table.delete.len();
    for _ in 0..rng.usize(1..4) {
        let [from, to] =
            [&case.a, &case.b].map(|tree| pick(rng, &tree.darts).label as usize % labels);
        let cost = match rng.usize(..3) {
            0 => &mut table.delete[from],
            1 => &mut table.insert[to],
            _ => &mut table.relabel[from * labels + to],
        };
        *cost = pick(rng, &NEVERS);
    }
}

/// Gives extreme costs to operations that these trees cannot use.
fn spoil_unused(table: &mut Table, case: &Case, rng: &mut Rng) {
    let [in_a, in_b] = [&case.a, &case.b]
        .map(|tree| -> HashSet<_> { tree.darts.iter().map(|dart| dart.label as usize).collect() });
    let labels = table.delete.len();
    let mut extreme = || {
        pick(
            rng,
            &[0.0, 1e-300, 0.1, 1e18, 1e30, f64::MAX, f64::INFINITY],
        )
    };
    for label in 0..labels {
        if !in_a.contains(&label) {
            table.delete[label] = extreme();
            table.relabel[label * labels..][..labels].fill(extreme());
        }
        if !in_b.contains(&label) {
            table.insert[label] = extreme();
            let (column, cost) = (table.relabel[label..].iter_mut().step_by(labels), extreme());
            column.for_each(|entry| *entry = cost);
        }
    }
}

/// Edges with one placeholder weigh the same, so that subtrees still repeat, or each has its own.
fn weighted(case: Case, prices: Prices, rng: &mut Rng) -> Case {
    let mut weights: Vec<_> = (0..pick(rng, &[2, 7, 50]))
        .map(|_| prices.draw(rng))
        .collect();
    if rng.usize(..4) == 0 {
        weights[1] = pick(rng, &NEVERS);
    }
    let by_number = u32::from(rng.bool());
    let weigh = |dart: Dart| Dart {
        weight: weights[(dart.label + by_number * (dart.number % 1024)) as usize % weights.len()],
        ..dart
    };
    case.map(weigh).under(Model::Weights)
}

/// The trees under any cost model, with labels and weights to suit it.
pub fn priced(case: Case, rng: &mut Rng) -> Case {
    let darts = case.a.darts.iter().chain(&case.b.darts);
    let placeholders = darts.map(|dart| dart.label).collect::<HashSet<_>>().len();
    let (any, prices) = (any_labels(2 * placeholders + 1, rng), Prices::any(rng));
    match rng.usize(..20) {
        0..6 => labelled(case, any, rng),
        6..9 => labelled(case, vec![0, 1, 2], rng).under(Model::Rna),
        9 => labelled(case, any, rng).under(Model::ByNumber),
        10..12 => labelled(weighted(case, prices, rng), any, rng),
        12..14 => {
            let case = labelled(case, any, rng);
            let table = table(rng.usize(1..12), prices, &case, rng);
            let (usual, never) = (prices.draw(rng), pick(rng, &NEVERS));
            case.under(Model::Partial(
                table,
                pick(rng, &[usual, usual, 1.0, never]),
            ))
        }
        kind => {
            let used = pick(rng, &[2, 4, placeholders + 1, 2 * placeholders + 1]).min(80);
            let case = labelled(case, (0..used as u32).collect(), rng);
            let table = table(used + pick(rng, &[0, 2, 2, 40]), prices, &case, rng);
            case.under(if kind == 14 {
                Model::Function(table)
            } else {
                Model::Table(table)
            })
        }
    }
}
