//! Cost models: exactness, rounding, infinity and refusal.

use std::cell::{Cell, RefCell};

use urted::{Algorithm, CostFunction, CostTable, Costs, Edge, Error, Outcome, Pair, Report};
use urted_tests::generate::{
    EDITS, FIRST_LETTER, SHAPES, Shape, any_tree, edited, periodic, rerooted,
};
use urted_tests::model::{NUMBERS, Numbers, TABLE_LABELS, Table};
use urted_tests::oracle::recurrence;
use urted_tests::plane::Dart;
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Plane, Rng, Run, pick, rounds, verify};

const INFINITY: f64 = f64::INFINITY;

fn uniform(delete: f64, insert: f64, relabel: f64) -> Model {
    Model::Table(Table::uniform(delete, insert, relabel))
}

fn distance_under(case: &Case, run: Run, costs: Costs) -> Result<Report, Error> {
    run.call(case, |a, b, options, _| {
        let mut options = options;
        options.costs = costs;
        let size = urted::workspace_size(a.len(), b.len(), &options)?;
        urted::distance(a, b, &options, &mut vec![0; size.minimum])
    })
}

#[test]
fn tables_of_every_kind_of_number() {
    for mut rng in rounds(10, 12) {
        for numbers in NUMBERS {
            let case = Case::any_trees(8..=36, &mut rng).any_mode(&mut rng);
            let case = case.under(Model::Table(numbers.table(&mut rng)));
            let expected = recurrence::distance(&case);
            for run in Run::every(case.rooted) {
                verify::distance(&case, &run, expected);
            }
        }
    }
}

/// Matching everything gains `edges * (delete + insert)`, which is put on each side of a lane's limit.
#[test]
fn total_gains_on_the_limit_of_each_lane() {
    let rng = &mut Rng::with_seed(11);
    for bits in [7, 8, 15, 16, 31, 32] {
        for edges in [1, 2, 3, 4, 5, 15, 16, 17] {
            let limit = (1u64 << bits) / edges as u64;
            for gain in [limit - 1, limit, limit + 1] {
                let a = pick(rng, &SHAPES).tree(edges, 2, rng);
                let b = edited(&a, rng.usize(..2), &EDITS, 2, rng);
                let model = uniform((gain / 2) as f64, gain.div_ceil(2) as f64, 1.0);
                let case = Case::new(a, rerooted(&b, rng)).under(model).any_mode(rng);
                let expected = recurrence::distance(&case);
                for run in Run::every(case.rooted) {
                    verify::distance(&case, &run, expected);
                    verify::mapping(&case, &run, expected);
                }
            }
        }
    }
}

#[test]
fn unit_gains_on_the_limit_of_eight_bits() {
    let rng = &mut Rng::with_seed(12);
    for edges in [63, 64, 65, 126, 127, 128, 129] {
        for shape in [Shape::Random, Shape::Zigzag, Shape::Star, Shape::Path] {
            // One leaf more in each tree: the distance is 1, and nearly everything gains 2.
            let core = shape.tree(edges, 2, rng);
            let [a, b] = ["{{e}}", "{{f}}"].map(|leaf| core.grafted(0, &Plane::parse(leaf)));
            for rooted in [false, true] {
                let case = Case::new(a.clone(), b.clone()).rooted(rooted);
                for &algorithm in algorithms(rooted) {
                    verify::distance(&case, &Run::of(algorithm).varied(rng), 1.0);
                }
            }
        }
    }
}

#[test]
fn huge_integers_are_exact_or_refused() {
    let (mut exact, mut refused) = (0, 0);
    for mut rng in rounds(13, 300) {
        let most = 1u64 << rng.u32(44..=62);
        let case = Case::any_trees(1..=8, &mut rng);
        let case = case.under(Model::Table(Numbers::Integers(most).table(&mut rng)));
        let total: f64 = case.indel_costs().iter().sum();
        let run = Run::any(false, &mut rng);
        match run.distance(&case) {
            Ok(report) => {
                let expected = recurrence::distance(&case);
                assert!(expected <= 2f64.powi(53), "not exact: {report:?}\n{case}");
                verify::report(&case, &run, &report, expected);
                exact += 1;
            }
            Err(error) => {
                assert_eq!(error, Error::CostOverflow, "{case}");
                assert!(total >= 2f64.powi(53), "needlessly refused\n{case}");
                refused += 1;
            }
        }
    }
    assert!(exact > 30 && refused > 30, "{exact} and {refused}");
}

#[test]
fn a_sum_that_floating_point_would_round_is_refused() {
    let run = Run::default();
    let largest = 2f64.powi(53) - 2.0;
    let case = Case::parse("{{a}}", "{{b}}").under(uniform(largest, 1.0, INFINITY));
    assert_eq!(run.value(&case), largest + 1.0);
    let case = case.under(uniform(largest + 2.0, 1.0, INFINITY));
    assert_eq!(run.distance(&case), Err(Error::CostOverflow));
    let case = case.under(uniform(f64::MAX, f64::MAX, INFINITY));
    assert_eq!(run.distance(&case), Err(Error::CostOverflow));
}

#[test]
fn real_costs_have_a_small_error_bound() {
    for mut rng in rounds(14, 100) {
        let numbers = pick(
            &mut rng,
            &[Numbers::Decimal, Numbers::Real, Numbers::Spread],
        );
        let case = Case::any_trees(1..=24, &mut rng).under(Model::Table(numbers.table(&mut rng)));
        let total: f64 = case.indel_costs().iter().sum();
        let report = verify::distance(&case, &Run::default(), recurrence::distance(&case));
        assert!(report.error_bound <= 1e-12 * total, "{report:?}\n{case}");
    }
}

#[test]
fn decimal_costs_add_up_as_decimals() {
    let case = Case::parse("{{a}{a}{a}}", "{}").under(uniform(0.1, 0.1, 0.1));
    assert_eq!(Run::default().value(&case), 0.3);
}

#[test]
fn costs_of_any_magnitude() {
    for mut rng in rounds(15, 60) {
        let unit = pick(&mut rng, &[1e-300, 1e-100, 1e-20, 1e-3, 1e7]);
        let table = Table::draw(|| (0.5 + rng.f64()) * unit);
        let case = Case::any_trees(1..=10, &mut rng).under(Model::Table(table));
        let run = Run::any(false, &mut rng);
        let report = verify::distance(&case, &run, recurrence::distance(&case));
        assert!(report.error_bound < unit / 10.0, "{report:?}\n{case}");
    }
}

#[test]
fn equal_trees_are_at_exactly_zero_under_any_costs() {
    for mut rng in rounds(16, 20) {
        for numbers in NUMBERS {
            let a = any_tree(0..=40, &mut rng).map(|dart| Dart {
                weight: numbers.draw(&mut rng),
                ..dart
            });
            let case = Case::new(a.clone(), rerooted(&a, &mut rng));
            for model in [
                Model::Weights,
                Model::Table(Table::draw(|| numbers.draw(&mut rng))),
            ] {
                let (case, run) = (case.clone().under(model), Run::any(false, &mut rng));
                assert_eq!(run.value(&case).to_bits(), 0, "{case}\n{run:?}");
            }
        }
    }
}

#[test]
fn zero_and_infinite_costs_in_every_place() {
    let values = [0.0, 1.0, 2.5, INFINITY];
    let mut impossible = 0;
    for mut rng in rounds(17, 6) {
        for index in 0..64 {
            let [delete, insert, relabel] = [0, 2, 4].map(|shift| values[index >> shift & 3]);
            let case = Case::any_trees(0..=12, &mut rng).any_mode(&mut rng);
            let case = case.under(uniform(delete, insert, relabel));
            let expected = recurrence::distance(&case);
            impossible += usize::from(expected == INFINITY);
            for &algorithm in algorithms(case.rooted) {
                verify::mapping(&case, &Run::of(algorithm).varied(&mut rng), expected);
            }
        }
    }
    assert!(impossible > 20);
}

#[test]
fn with_no_insertion_or_deletion_only_equal_shapes_have_a_distance() {
    let piece = Plane::parse("{{a{b}{c}}{d}}");
    let a = periodic(&piece, 40);
    let case = Case::new(a.clone(), a.rerooted(37)).under(uniform(INFINITY, INFINITY, 1.0));
    assert_eq!(Run::default().value(&case), 0.0);
    let outcome = Run::default().report(&case.rooted(true)).outcome;
    assert_eq!(outcome, Outcome::NoFiniteEdit);
}

#[test]
fn an_edge_takes_part_in_one_operation() {
    // a to b to c would cost 2, but is two operations on one edge.
    let mut table = Table::uniform(10.0, 10.0, 1.0);
    table.set_relabel(FIRST_LETTER, FIRST_LETTER + 2, 7.0);
    let case = Case::parse("{{a}}", "{{c}}").under(Model::Table(table));
    assert_eq!(Run::default().value(&case), 7.0);
}

/// Unit costs that count the questions, and give `odd` for one kind of question about the label `b`.
#[derive(Default)]
struct Probe {
    calls: Cell<usize>,
    odd: Option<(usize, f64)>,
}

impl Probe {
    fn answer(&self, kind: usize, edge: &Edge, cost: f64) -> f64 {
        self.calls.set(self.calls.get() + 1);
        let odd = self
            .odd
            .filter(|odd| odd.0 == kind && edge.label == FIRST_LETTER + 1);
        odd.map_or(cost, |odd| odd.1)
    }
}

impl CostFunction for Probe {
    fn delete(&self, a: &Edge) -> f64 {
        self.answer(0, a, 1.0)
    }

    fn insert(&self, b: &Edge) -> f64 {
        self.answer(1, b, 1.0)
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        self.answer(2, a, f64::from(u8::from(a.label != b.label)))
    }
}

#[test]
fn a_cost_function_is_called_a_few_times_a_pair() {
    let rng = &mut Rng::with_seed(18);
    for (n, m) in [(16, 16), (200, 200), (600, 20), (20, 600)] {
        for shape in [Shape::Binary, Shape::Zigzag, Shape::Random] {
            for rooted in [false, true] {
                let case = Case::new(shape.tree(n, 4, rng), shape.tree(m, 4, rng)).rooted(rooted);
                let expected = Run::default().value(&case);
                for &algorithm in algorithms(rooted) {
                    let probe = Probe::default();
                    let report = distance_under(&case, Run::of(algorithm), Costs::Function(&probe));
                    assert_eq!(report.unwrap().distance(), Some(expected), "{case}");
                    let calls = probe.calls.get();
                    assert!(calls <= 8 * n * m, "{calls} calls, {algorithm:?}\n{case}");
                }
            }
        }
    }
}

#[test]
fn a_cost_function_that_changes_its_answers_does_no_harm() {
    struct Fickle(RefCell<Rng>, Numbers);
    impl CostFunction for Fickle {
        fn delete(&self, _: &Edge) -> f64 {
            self.1.draw(&mut self.0.borrow_mut())
        }

        fn insert(&self, b: &Edge) -> f64 {
            self.delete(b)
        }

        fn relabel(&self, a: &Edge, _: &Edge) -> f64 {
            self.delete(a)
        }
    }

    for mut rng in rounds(27, 400) {
        let case = Case::any_trees(0..=30, &mut rng)
            .any_mode(&mut rng)
            .under(Model::ByNumber);
        let fickle = Fickle(rng.fork().into(), pick(&mut rng, &NUMBERS));
        let result = Run::any(case.rooted, &mut rng).call(&case, |a, b, options, room| {
            let (mut options, mut pairs) = (options, vec![Pair::default(); a.len()]);
            options.costs = Costs::Function(&fickle);
            urted::mapping(a, b, &options, room, &mut pairs).map(drop)
        });
        assert!(
            matches!(result, Ok(()) | Err(Error::Inconsistent)),
            "{result:?}\n{case}"
        );
    }
}

#[test]
fn unlisted_labels_cost_what_a_longer_table_would_charge() {
    for mut rng in rounds(28, 150) {
        let numbers = pick(&mut rng, &NUMBERS);
        let (listed, unlisted) = (rng.usize(..TABLE_LABELS), numbers.draw(&mut rng));
        let (mut long, mut relabel) = (Table::uniform(unlisted, unlisted, unlisted), Vec::new());
        for from in 0..listed {
            [long.delete[from], long.insert[from]] = [(); 2].map(|()| numbers.draw(&mut rng));
            for to in 0..listed {
                relabel.push(numbers.draw(&mut rng));
                long.set_relabel(from as u32, to as u32, relabel[from * listed + to]);
            }
        }
        let short = CostTable::new(&long.delete[..listed], &long.insert[..listed], &relabel);
        let costs = Costs::Table(short.unwrap().with_unlisted(unlisted));
        let case = Case::any_trees(0..=16, &mut rng).under(Model::Table(long.clone()));
        let run = Run::any(false, &mut rng);
        let report = distance_under(&case, run, costs).unwrap();
        verify::report(&case, &run, &report, recurrence::distance(&case));
    }
}

#[test]
fn negative_and_nan_costs_are_errors() {
    let case = Case::parse("{{a{b}}{c}}", "{{b}{a}}");
    for bad in [-1.0, -1e-300, f64::NAN, -INFINITY] {
        for kind in 0..3 {
            let probe = Probe {
                odd: Some((kind, bad)),
                ..Probe::default()
            };
            let result = distance_under(&case, Run::default(), Costs::Function(&probe));
            assert_eq!(result, Err(Error::InvalidCost));
            let mut costs = [[1.0]; 3];
            costs[kind] = [bad];
            let table = CostTable::new(&costs[0], &costs[1], &costs[2]);
            assert_eq!(table.err(), Some(Error::InvalidCost));
        }
        let table = CostTable::new(&[], &[], &[]).unwrap().with_unlisted(bad);
        let result = distance_under(&case, Run::default(), Costs::Table(table));
        assert_eq!(result, Err(Error::InvalidCost));

        let weighed = case.clone().map(|dart| Dart {
            weight: bad,
            ..dart
        });
        assert_eq!(
            Run::default().value(&weighed),
            1.0,
            "only `Weights` reads weights"
        );
        let result = Run::default().distance(&weighed.under(Model::Weights));
        assert_eq!(result, Err(Error::InvalidCost));
    }
}

#[test]
fn labels_outside_a_model_are_errors_unless_admitted() {
    let (case, run) = (Case::parse("{{U}{z}{y}}", "{{U}{z}}"), Run::default());
    let unknown = |result| matches!(result, Err(Error::UnknownLabel { label: 27 | 28 }));
    assert!(unknown(distance_under(&case, run, Costs::Rna)));
    let table = CostTable::new(&[1.0; 2], &[1.0; 2], &[0.0, 1.0, 1.0, 0.0]).unwrap();
    assert!(unknown(distance_under(&case, run, Costs::Table(table))));
    let admitted = distance_under(&case, run, Costs::Table(table.with_unlisted(2.5)));
    assert_eq!(admitted.unwrap().distance(), Some(2.5));

    let short = CostTable::new(&[1.0; 2], &[1.0; 2], &[0.0; 3]);
    assert_eq!(short.err(), Some(Error::MalformedCostTable));
}

#[test]
fn labels_use_all_their_bits() {
    for mut rng in rounds(19, 100) {
        let labels = [0, 1 << 8, 1 << 16, 1 << 31, u32::MAX - 1, u32::MAX];
        let case = Case::any_trees(0..=20, &mut rng).any_mode(&mut rng);
        let case = case.map(|dart| Dart {
            number: !dart.number.wrapping_mul(1 << 20),
            label: labels[dart.label as usize % labels.len()],
            ..dart
        });
        let expected = recurrence::distance(&case);
        for algorithm in [Algorithm::Auto, Algorithm::Cubic] {
            verify::mapping(&case, &Run::of(algorithm), expected);
        }
    }
}
