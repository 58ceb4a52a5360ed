//! Sparse costs give what the same costs give as a square table, and keep its savings.
#![cfg(not(any(urted_compact, feature = "lean")))]

use std::ops::ControlFlow;

use urted::collection::{Index, Part};
use urted::{
    CostTable, Costs, Edge, Error, Indel, Options, Prepared, Relabelling, SparseCosts, Tree,
};
use urted_tests::generate::{self, EDITS};
use urted_tests::model::{NUMBERS, TABLE_LABELS, Table};
use urted_tests::oracle::recurrence;
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Plane, Rng, Run, pick, rounds, verify};

/// One set of costs in both forms. From `dense` up, label l of the square table is `far(l)`.
struct Twice {
    square: Table,
    dense: u32,
    dense_relabel: Vec<f64>,
    defaults: [f64; 3],
    indels: Vec<Indel>,
    relabellings: Vec<Relabelling>,
}

impl Twice {
    fn draw(rng: &mut Rng, mut cost: impl FnMut() -> f64) -> Self {
        let defaults @ [delete, insert, relabel] = [(); 3].map(|()| cost());
        let mut both = Self {
            square: Table::uniform(delete, insert, relabel),
            dense: pick(rng, &[0, 0, 4, 5]),
            dense_relabel: Vec::new(),
            defaults,
            indels: Vec::new(),
            relabellings: Vec::new(),
        };
        let (labels, rarity) = (TABLE_LABELS as u32, pick(rng, &[1, 3, 1000]));
        for a in 0..labels {
            if a < both.dense || rng.usize(..rarity) == 0 {
                let (label, delete, insert) = (both.far(a), cost(), cost());
                (
                    both.square.delete[a as usize],
                    both.square.insert[a as usize],
                ) = (delete, insert);
                both.indels.extend((a >= both.dense).then_some(Indel {
                    label,
                    delete,
                    insert,
                }));
            }
            for b in a..labels {
                if b >= both.dense && rng.usize(..rarity) != 0 {
                    continue;
                }
                for &(from, to) in &[(a, b), (b, a)][usize::from(a == b)..] {
                    let cost = cost();
                    both.square.set_relabel(from, to, cost);
                    let (from, to) = (both.far(from), both.far(to));
                    both.relabellings
                        .extend((b >= both.dense).then_some(Relabelling { from, to, cost }));
                }
            }
        }
        both.relabellings.sort_by_key(|rule| (rule.from, rule.to));
        let rows = both
            .square
            .relabel
            .chunks(TABLE_LABELS)
            .take(both.dense as usize);
        both.dense_relabel = rows
            .flat_map(|row| row[..both.dense as usize].to_vec())
            .collect();
        both
    }

    /// The last label becomes `u32::MAX`.
    fn far(&self, label: u32) -> u32 {
        match label < self.dense {
            true => label,
            false => u32::MAX - (TABLE_LABELS as u32 - 1 - label) * 400_000_000,
        }
    }

    fn moved(&self, dart: Dart) -> Dart {
        let label = self.far(dart.label);
        Dart { label, ..dart }
    }

    fn with_costs<T>(&self, task: impl FnOnce(Costs) -> T) -> T {
        let sparse = SparseCosts::new(self.defaults, &self.indels, &self.relabellings).unwrap();
        let (square, dense) = (&self.square, self.dense as usize);
        let table = CostTable::new(
            &square.delete[..dense],
            &square.insert[..dense],
            &self.dense_relabel,
        );
        task(Costs::Table(match dense {
            0 => (&sparse).into(),
            _ => table.unwrap().with_sparse(&sparse),
        }))
    }
}

#[test]
fn distances_are_those_of_the_square_table() {
    for mut rng in rounds(71, 1500) {
        let (numbers, mut prices) = (pick(&mut rng, &NUMBERS), rng.fork());
        let both = Twice::draw(&mut rng, || numbers.draw(&mut prices));
        let case = Case::any_trees(0..=16, &mut rng).any_mode(&mut rng);
        let case = case.under(Model::Table(both.square.clone()));
        let (expected, mut run) = (recurrence::distance(&case), Run::any(case.rooted, &mut rng));
        run.bound = pick(&mut rng, &[None, Some(expected), Some(expected / 2.0)]);
        let moved = case.clone().map(|dart| both.moved(dart));
        let report = both.with_costs(|costs| {
            let ([a, b], mut options) =
                ([&moved.a, &moved.b].map(Plane::edges), run.options(&case));
            options.costs = costs;
            let size = urted::workspace_size(a.len(), b.len(), &options)?;
            urted::distance(
                Tree::new(&a)?,
                Tree::new(&b)?,
                &options,
                &mut vec![0; size.preferred],
            )
        });
        verify::report(&case, &run, &report.unwrap(), expected);
    }
}

/// The pairs within `bound`, in order.
fn join(trees: &[Plane], costs: Costs, bound: f64) -> Vec<(usize, usize, f64)> {
    let edges: Vec<Vec<Edge>> = trees.iter().map(Plane::edges).collect();
    let room = |edges: &Vec<Edge>| vec![0; Prepared::bytes_for(edges.len())];
    let mut memories: Vec<_> = edges.iter().map(room).collect();
    let prepared: Vec<_> = (edges.iter().zip(&mut memories))
        .map(|(edges, memory)| Prepared::new(Tree::new(edges).unwrap(), memory).unwrap())
        .collect();
    let mut options = Options::default();
    (options.costs, options.max_distance) = (costs, Some(bound));
    let bytes = Index::bytes_for(trees.len(), trees.iter().map(Plane::len).sum());
    let memory = &mut vec![0; bytes.unwrap()];
    let index = Index::new(&prepared, &options, memory).unwrap();
    let size = index.workspace_size(index.most_edges(), &options).unwrap();
    let (whole, workspace) = (Part::new(0, 1).unwrap(), &mut vec![0; size.preferred]);
    let mut pairs = Vec::new();
    let result = index.join(whole, &options, workspace, &mut |found| {
        pairs.push((found.a, found.b, found.distance));
        ControlFlow::Continue(())
    });
    pairs.sort_by_key(|pair| (pair.0, pair.1));
    result.map(|()| pairs).unwrap()
}

#[test]
fn a_join_loses_no_pair_to_a_cheap_rule() {
    let mut found = 0;
    for mut rng in rounds(72, 150) {
        let mut prices = rng.fork();
        let both = Twice::draw(&mut rng, || {
            pick(&mut prices, &[0.5, 2.0, 2.0, 3.0, 3.0, 4.0])
        });
        let first = generate::any_tree(4..=10, &mut rng);
        let trees: Vec<_> = (0..6)
            .map(|edits| generate::edited(&first, edits, &EDITS, 6, &mut rng))
            .collect();
        let (bound, mut expected) = (f64::from(rng.u32(..8)), Vec::new());
        for (a, b) in (0..6).flat_map(|a| (a + 1..6).map(move |b| (a, b))) {
            let case = Case::new(trees[a].clone(), trees[b].clone());
            let distance = recurrence::distance(&case.under(Model::Table(both.square.clone())));
            expected.extend((distance <= bound).then_some((a, b, distance)));
        }
        let moved: Vec<_> = (trees.iter().map(|tree| tree.map(|dart| both.moved(dart)))).collect();
        assert_eq!(
            both.with_costs(|costs| join(&moved, costs, bound)),
            expected
        );
        found += expected.len();
    }
    assert!(found > 100, "{found}");
}

#[test]
fn the_work_is_that_of_the_square_table() {
    for mut rng in rounds(73, 20) {
        let mut prices = rng.fork();
        let mut both = Twice::draw(&mut rng, || f64::from(prices.u32(1..5)));
        // A charge for matching equal labels would rule out the shortcut for equal trees.
        both.relabellings.retain(|rule| rule.from != rule.to);
        (both.dense..TABLE_LABELS as u32)
            .for_each(|label| both.square.set_relabel(label, label, 0.0));
        let case = Case::any_trees(60..=120, &mut rng).under(Model::Table(both.square.clone()));
        let moved = case.clone().map(|dart| both.moved(dart));
        let report = both.with_costs(|costs| {
            Run::default().call(&moved, |a, b, options, room| {
                let mut options: Options = options;
                options.costs = costs;
                urted::distance(a, b, &options, room)
            })
        });
        assert_eq!(report, Run::default().distance(&case));
    }
}

#[test]
fn bad_lists_are_refused() {
    let indel = |label, delete| Indel {
        label,
        delete,
        insert: 1.0,
    };
    let rule = |from, to, cost| Relabelling { from, to, cost };
    let fault =
        |indels: &[Indel], rules: &[Relabelling]| SparseCosts::new([1.0; 3], indels, rules).err();
    let malformed = Some(Error::MalformedCostTable);
    assert_eq!(fault(&[indel(2, 1.0), indel(1, 1.0)], &[]), malformed);
    assert_eq!(fault(&[indel(1, 1.0); 2], &[]), malformed);
    assert_eq!(fault(&[], &[rule(2, 1, 1.0), rule(1, 2, 1.0)]), malformed);
    assert_eq!(fault(&[], &[rule(1, 1, 1.0); 2]), malformed);
    assert_eq!(fault(&[], &[rule(1, 2, 1.0)]), malformed);
    for bad in [-1.0, f64::NAN] {
        assert_eq!(fault(&[indel(1, bad)], &[]), Some(Error::InvalidCost));
        assert_eq!(fault(&[], &[rule(1, 1, bad)]), Some(Error::InvalidCost));
        for defaults in [[bad, 1.0, 1.0], [1.0, bad, 1.0], [1.0, 1.0, bad]] {
            assert_eq!(
                SparseCosts::new(defaults, &[], &[]).err(),
                Some(Error::InvalidCost)
            );
        }
    }
}
