//! Costs that are unusual, unused, huge or inconsistent.

use std::cell::{Cell, RefCell};

use urted::{CostFunction, CostTable, Costs, Edge, Error, Options, Outcome, Pair, Tree};
use urted_tests::generate::{EDITS, FIRST_LETTER, any_tree, edited, rerooted};
use urted_tests::model::Table;
use urted_tests::oracle::recurrence;
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Plane, Rng, Run, pick, rounds, verify};

const A: u32 = FIRST_LETTER;
const B: u32 = A + 1;
const C: u32 = A + 2;
const UNUSED: u32 = A + 5;

fn star(leaf: &str, count: usize, rest: &str) -> String {
    format!("{{{}{rest}}}", leaf.repeat(count))
}

/// Compares under costs that the suites' models cannot express.
fn mapping_under(case: &Case, costs: Costs) -> Result<urted::Report, Error> {
    let (a, b) = (case.a.edges(), case.b.edges());
    let mut options = Options::default();
    (options.costs, options.rooted) = (costs, case.rooted);
    let mut workspace = vec![0; urted::workspace_size(a.len(), b.len(), &options)?.minimum];
    let mut pairs = vec![Pair::default(); a.len()];
    let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
    urted::mapping(a, b, &options, &mut workspace, &mut pairs).map(|mapping| mapping.report)
}

#[test]
fn rna_costs_tell_the_empty_label_from_a_pair() {
    let value = |a: &str, b: &str| Run::default().value(&Case::parse(a, b).under(Model::Rna));
    let pair_first = format!("{{{{P}}{}}}", "{}".repeat(32));
    assert_eq!(value(&pair_first, "{{U}}"), 33.0);
    assert_eq!(value(&star("{U}", 40, "{P}"), &star("{}", 41, "")), 41.0);

    // Twins are sought only in larger trees.
    assert_eq!(value(&star("{}", 80, "{P}"), &star("{U}", 80, "{P}")), 80.0);
    assert_eq!(value(&star("{U}", 80, "{P}"), &star("{}", 80, "{P}")), 80.0);

    let alphabets: [&[u32]; 7] = [&[0], &[1], &[2], &[0, 1], &[0, 2], &[1, 2], &[0, 1, 2]];
    for mut rng in rounds(200, 120) {
        let rng = &mut rng;
        let [a, b] = [30..=64, 1..=12].map(|edges| {
            let labels = pick(rng, &alphabets);
            any_tree(edges, rng).map(|dart| Dart::new(dart.number, pick(rng, labels)))
        });
        let case = Case::new(a, b).under(Model::Rna).any_mode(rng);
        verify::mapping(&case, &Run::default(), recurrence::distance(&case));
    }
}

#[test]
fn a_cost_that_the_trees_cannot_use_changes_nothing() {
    for mut rng in rounds(201, 200) {
        let rng = &mut rng;
        let mut table = Table::draw(|| f64::from(rng.u32(1..9)) / 2.0);
        if rng.bool() {
            table.delete[C as usize] = f64::INFINITY;
        }
        let case =
            Case::any_trees(1..=14, rng).map(|dart| Dart::new(dart.number, A + dart.label % 3));
        table.set_relabel(A, B, f64::INFINITY);
        let before = Run::default().report(&case.clone().under(Model::Table(table.clone())));

        let odd = pick(rng, &[1e30, 1e-30, f64::MAX, 1.0 / 3.0]);
        (table.delete[UNUSED as usize], table.insert[UNUSED as usize]) = (odd, odd);
        table.set_relabel(UNUSED, A, odd);
        // Deleting and inserting is never dearer than this.
        table.set_relabel(
            A,
            B,
            table.delete[A as usize] + table.insert[B as usize] + odd.max(0.1),
        );
        let costs = CostTable::new(&table.delete, &table.insert, &table.relabel).unwrap();
        let after = mapping_under(&case, Costs::Table(costs.with_unlisted(odd))).unwrap();
        assert_eq!(
            (after.outcome, after.normalized, after.error_bound),
            (before.outcome, before.normalized, 0.0),
            "{case}"
        );
    }
}

/// `{c{a}{a}{a}}` against `{c{b}{b}{b}}` under a root, where `c` is never to be deleted.
fn with_huge_top(huge: f64, small: f64) -> Case {
    let mut table = Table::uniform(small, small, small);
    (table.delete[C as usize], table.insert[C as usize]) = (huge, huge);
    let tree = |label| Plane::parse("{{a}{a}{a}}").map(|dart| Dart::new(dart.number, label));
    Case::new(tree(A).planted(C), tree(B).planted(C)).under(Model::Table(table))
}

#[test]
fn a_huge_cost_that_need_not_be_paid_leaves_the_others_exact() {
    for huge in [1e18, 1e30, 1e300, f64::MAX] {
        for (small, expected) in [(0.3, 0.9), (1.0, 3.0)] {
            let case = with_huge_top(huge, small);
            let report = Run::default().report(&case);
            assert_eq!(report.outcome, Outcome::Distance(expected), "{huge}");
            assert!(report.error_bound < 1e-15, "{report:?}");
            assert_eq!(Run::default().bounded(expected).value(&case), expected);
            let report = Run::default().bounded(expected - 0.1).report(&case);
            assert_eq!(report.outcome, Outcome::Exceeded);
            assert!(report.error_bound < 1e-15, "{report:?}");
        }
    }
}

#[test]
fn huge_costs_of_several_magnitudes_agree_with_the_recurrence() {
    let mut precise = 0;
    for mut rng in rounds(202, 600) {
        let rng = &mut rng;
        let draw = |rng: &mut Rng| match rng.usize(..5) {
            0 => pick(rng, &[1e9, 1e18, 1e40, 1e150, 1e300]),
            1 => 0.1 + rng.f64(),
            _ => f64::from(rng.u32(1..30)) / 10.0,
        };
        let a = any_tree(1..=10, rng);
        let a = a.map(|dart| Dart {
            weight: draw(rng),
            ..dart
        });
        let b = rerooted(&edited(&a, rng.usize(..4), &EDITS, 4, rng), rng);
        let b = b.map(|dart| Dart {
            weight: dart.weight + pick(rng, &[0.0, 0.0, 0.1]),
            ..dart
        });
        let table = Table::draw(|| draw(rng));
        let model = pick(
            rng,
            &[
                Model::Weights,
                Model::Table(table.clone()),
                Model::Function(table),
            ],
        );
        let case = Case::new(a, b).under(model).mirror(rng.bool());
        let (expected, run) = (recurrence::distance(&case), Run::any(false, rng));
        if expected >= 1e9 {
            continue;
        }
        let report = verify::mapping(&case, &run, expected).report;
        // A weight of 1e9 + 0.1 is itself only within 1e-7 of that decimal.
        let allowed = if case.model == Model::Weights {
            1e-5
        } else {
            1e-9
        };
        assert!(
            report.error_bound <= allowed * expected.max(1.0),
            "{report:?}\n{case}"
        );
        for bound in [0.9 * expected, 1.1 * expected] {
            verify::distance(&case, &run.bounded(bound), expected);
        }
        let all = recurrence::every_rooting(&case);
        if all.iter().all(|&distance| distance < 1e9) {
            verify::every_rooting(&case, &run, &all);
            let (report, _) = run.every_rooting(&case).unwrap();
            assert!(report.error_bound < 1e-5, "{report:?}\n{case}");
            precise += 1;
        }
    }
    assert!(precise > 100, "{precise}");
}

#[test]
fn a_rounded_verdict_has_an_error_bound() {
    let mut table = Table::uniform(1e18, 1e18, f64::INFINITY);
    table.insert[B as usize] = 1.0 / 3.0;
    let case = Case::parse("{{a}{a}}", "{{b}}").under(Model::Table(table));
    let report = Run::default().bounded(1e18).report(&case);
    assert_eq!(report.outcome, Outcome::Exceeded);
    assert!(report.error_bound >= 1e18 * f64::EPSILON, "{report:?}");
}

/// Unit costs, but for an arbitrary answer now and then once `honest` calls are over.
struct Fickle {
    rng: RefCell<Rng>,
    honest: Cell<usize>,
}

impl Fickle {
    fn answer(&self, truth: f64) -> f64 {
        let rng = &mut self.rng.borrow_mut();
        self.honest.set(self.honest.get().saturating_sub(1));
        if self.honest.get() > 0 || rng.usize(..4) > 0 {
            return truth;
        }
        pick(
            rng,
            &[0.0, 0.0, 0.3, 1.0, 2.0, 1e18, f64::MAX, f64::INFINITY],
        )
    }
}

impl CostFunction for Fickle {
    fn delete(&self, _: &Edge) -> f64 {
        self.answer(1.0)
    }

    fn insert(&self, _: &Edge) -> f64 {
        self.answer(1.0)
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        self.answer(f64::from(a.label != b.label))
    }
}

#[test]
fn a_cost_function_that_changes_its_answers_gives_a_result_or_says_so() {
    let mut noticed = 0;
    for mut rng in rounds(203, 600) {
        let rng = &mut rng;
        let a = any_tree(1..=pick(rng, &[12, 70]), rng);
        let b = edited(&a, rng.usize(..4), &EDITS, 4, rng);
        let (a, b) = (a.edges(), b.edges());
        let survey = a.len() * b.len() + a.len() + b.len();
        let fickle = Fickle {
            honest: Cell::new(pick(rng, &[0, survey, survey + 3 * a.len(), 2 * survey])),
            rng: RefCell::new(rng.fork()),
        };
        let mut options = Options::default();
        (options.costs, options.rooted) = (Costs::Function(&fickle), rng.bool());
        options.max_distance = pick(rng, &[None, Some(4.0)]);
        options.try_small_workspace = true;
        let size = urted::workspace_size(a.len(), b.len(), &options).unwrap();
        let mut workspace = vec![0; size.minimum - rng.usize(..2)];
        let mut pairs = vec![Pair::default(); a.len()];
        let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
        match urted::mapping(a, b, &options, &mut workspace, &mut pairs) {
            Ok(found) => assert!(
                found
                    .report
                    .distance()
                    .is_none_or(|distance| distance >= 0.0)
            ),
            Err(Error::Inconsistent) => noticed += 1,
            Err(Error::WorkspaceTooSmall { .. } | Error::CostOverflow) => {}
            Err(error) => panic!("{error}"),
        }
    }
    assert!(noticed > 0);
}
