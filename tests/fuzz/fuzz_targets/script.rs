//! Any steps against a plain editor of darts, and any pairs against the script that they give.
#![no_main]

use libfuzzer_sys::fuzz_target;
use urted::Pair;
use urted::script::{Name, Step};
use urted_tests::generate::any_tree;
use urted_tests::plane::Dart;
use urted_tests::{Case, Plane, Rng, scripts};

/// The editor keeps the names of B apart from those of A by this much.
const OF_B: u32 = 1000;

fn name(byte: u8) -> Option<Name> {
    [
        None,
        Some(Name::A(u32::from(byte >> 2))),
        Some(Name::B(u32::from(byte >> 2))),
    ][usize::from(byte & 3) % 3]
}

fn step([kind, edge, vertex, first, count]: [u8; 5]) -> Step {
    let (edge, label, weight, cost) = (edge.into(), kind.into(), f64::from(kind) / 3.0, 0.0);
    match kind % 8 {
        0 => Step::Mirror,
        1 | 2 => Step::Contract { edge, cost },
        3 => Step::Relabel {
            edge,
            partner: 0,
            label,
            weight,
            cost,
        },
        _ => Step::Uncontract {
            edge,
            label,
            weight,
            vertex: name(vertex),
            first: name(first),
            count: count.into(),
            cost,
        },
    }
}

fn edit(mut tree: Plane, steps: &[Step]) -> Option<Plane> {
    let mut added = Vec::new();
    for (index, &step) in steps.iter().enumerate() {
        let find = |name| {
            let number = match name {
                Name::A(number) => number,
                Name::B(number) => number + OF_B,
            };
            tree.darts.iter().position(|dart| dart.number == number)
        };
        match step {
            Step::Mirror => tree = (index + 1 == steps.len()).then(|| tree.mirrored())?,
            Step::Contract { edge, .. } => {
                tree = find(Name::A(edge)).map(|_| tree.contracted(edge))?
            }
            Step::Relabel {
                edge: number,
                label,
                weight,
                ..
            } => {
                find(Name::A(number))?;
                let new = Dart {
                    number,
                    label,
                    weight,
                };
                tree = tree.map(|dart| if dart.number == number { new } else { dart });
            }
            Step::Uncontract {
                edge,
                label,
                weight,
                vertex,
                first,
                count,
                ..
            } => {
                let mates = tree.mates();
                let (mut gaps, end) = match vertex {
                    Some(name) => find(name).map(|down| (vec![down + 1], mates[down]))?,
                    None => (vec![0], mates.len()),
                };
                while let Some(&gap) = gaps.last().filter(|&&gap| gap < end) {
                    gaps.push(mates[gap] + 1);
                }
                let start = first.map_or(Some(end), find)?;
                let place = gaps.iter().position(|&gap| gap == start)?;
                let stop = *gaps
                    .get(place + count as usize)
                    .filter(|_| !added.contains(&edge))?;
                let number = edge + OF_B;
                tree.darts.insert(
                    stop,
                    Dart {
                        number,
                        label,
                        weight,
                    },
                );
                tree.darts.insert(
                    start,
                    Dart {
                        number,
                        label,
                        weight,
                    },
                );
                added.push(edge);
            }
        }
    }
    Some(tree.renumbered())
}

fuzz_target!(|input: (u16, u8, bool, &[u8])| {
    let (seed, rooting, mirrored, bytes) = input;
    let rng = &mut Rng::with_seed(seed.into());
    let case = Case::new(any_tree(0..=12, rng), any_tree(0..=12, rng));
    let steps: Vec<_> = bytes.as_chunks().0.iter().copied().map(step).collect();
    assert_eq!(
        scripts::apply(&case.a, &steps).ok(),
        edit(case.a.clone(), &steps)
    );

    let pair = |&byte: &u8| Pair {
        a: u32::from(byte & 15),
        b: u32::from(byte >> 4),
        reversed: 0,
    };
    let pairs: Vec<_> = bytes.iter().map(pair).collect();
    if let Ok(steps) = scripts::derive(&case, &pairs, (rooting.into(), mirrored)) {
        let target = case.b.rerooted(rooting.into()).renumbered();
        assert_eq!(edit(case.a, &steps), Some(target));
    }
});
