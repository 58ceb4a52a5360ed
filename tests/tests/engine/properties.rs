//! Laws of the distance, on trees too large for the oracles.

use urted::Algorithm;
use urted_tests::generate::{EDITS, Shape, any_tree, edited, rerooted};
use urted_tests::model::{Numbers, TABLE_LABELS, Table};
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Plane, Rng, Run, rounds, verify};

/// Each side of a law is computed in its own way.
fn value(case: &Case, rng: &mut Rng) -> f64 {
    Run::any(case.rooted, rng).value(case)
}

#[test]
fn rerooting_or_reflecting_both_trees_changes_nothing() {
    for mut rng in rounds(20, 60) {
        let rng = &mut rng;
        let case = Case::any_trees(20..=130, rng).any_costs(rng);
        let expected = value(&case, rng);
        for (a, b) in [
            (rerooted(&case.a, rng), case.b.clone()),
            (case.a.clone(), rerooted(&case.b, rng)),
            (case.a.mirrored(), case.b.mirrored()),
        ] {
            let moved = Case {
                a,
                b,
                ..case.clone()
            };
            let report = Run::any(false, rng).report(&moved);
            let found = report.distance().unwrap_or(f64::INFINITY);
            let close = (found - expected).abs() <= 2.0 * report.error_bound;
            assert!(found == expected || close, "{expected}, {found}\n{moved}");
        }
    }
}

#[test]
fn swapping_the_trees_and_the_costs_changes_nothing() {
    for mut rng in rounds(21, 80) {
        let rng = &mut rng;
        let table = Numbers::Integers(9).table(rng);
        let transposed = |at: usize| at % TABLE_LABELS * TABLE_LABELS + at / TABLE_LABELS;
        let reverse = Table {
            delete: table.insert.clone(),
            insert: table.delete.clone(),
            relabel: (0..table.relabel.len())
                .map(|at| table.relabel[transposed(at)])
                .collect(),
        };
        let case = Case::any_trees(1..=130, rng).any_mode(rng);
        let expected = value(&case, rng);
        verify::distance(
            &case.clone().swapped(),
            &Run::any(case.rooted, rng),
            expected,
        );
        let case = case.under(Model::Table(table));
        let expected = value(&case, rng);
        let case = case.swapped().under(Model::Table(reverse));
        verify::distance(&case, &Run::any(case.rooted, rng), expected);
    }
}

#[test]
fn the_triangle_inequality_holds() {
    for mut rng in rounds(22, 100) {
        let rng = &mut rng;
        let (rooted, steps) = (rng.bool(), [rng.usize(..25), rng.usize(..25)]);
        let a = any_tree(0..=100, rng);
        let b = edited(&a, steps[0], &EDITS, 4, rng);
        let c = edited(&b, steps[1], &EDITS, 4, rng);
        let mut between =
            |x: &Plane, y: &Plane| value(&Case::new(x.clone(), y.clone()).rooted(rooted), rng);
        let (ab, bc, ac) = (between(&a, &b), between(&b, &c), between(&a, &c));
        assert!(
            ab <= steps[0] as f64 && bc <= steps[1] as f64,
            "{a}\n{b}\n{c}"
        );
        assert!((ab - bc).abs() <= ac && ac <= ab + bc, "{a}\n{b}\n{c}");
    }
}

/// Section 7 of the paper: one more edge at each root, which can only be matched with the other.
#[test]
fn the_gadget_turns_unrooted_into_rooted() {
    let pin = urted::label::EMPTY;
    for mut rng in rounds(23, 80) {
        let rng = &mut rng;
        let mut table = Numbers::Integers(6).table(rng);
        table.delete[pin as usize] = f64::INFINITY;
        table.insert[pin as usize] = f64::INFINITY;
        for other in 1..TABLE_LABELS as u32 {
            table.set_relabel(pin, other, f64::INFINITY);
            table.set_relabel(other, pin, f64::INFINITY);
        }
        let case = Case::any_trees(0..=90, rng).under(Model::Table(table));
        let expected = value(&case.clone().rooted(true), rng);
        let [a, b] = [&case.a, &case.b].map(|tree| rerooted(&tree.planted(pin), rng));
        verify::distance(&Case { a, b, ..case }, &Run::any(false, rng), expected);
    }
}

#[test]
fn the_unrooted_distance_is_the_least_rooted_one() {
    for mut rng in rounds(24, 10) {
        let rng = &mut rng;
        let case = Case::any_trees(50..=110, rng);
        let at = |rooting| Case::new(case.a.clone(), case.b.rerooted(rooting)).rooted(true);
        let rooted = |rooting| Run::of(Algorithm::ZhangShasha).value(&at(rooting));
        let expected: Vec<_> = (0..case.b.rootings()).map(rooted).collect();
        for &algorithm in algorithms(false) {
            verify::every_rooting(&case, &Run::of(algorithm).varied(rng), &expected);
        }
    }
}

#[test]
fn the_algorithms_agree_on_hundreds_of_edges() {
    for mut rng in rounds(25, 12) {
        let rng = &mut rng;
        let case = Case::any(150..=320, rng);
        let expected = Run::of(Algorithm::Klein).value(&case);
        for &algorithm in algorithms(case.rooted) {
            verify::distance(&case, &Run::of(algorithm).varied(rng), expected);
        }
    }
}

#[test]
fn deep_trees_need_no_deep_stack() {
    let work = || {
        let rng = &mut Rng::with_seed(26);
        for shape in [Shape::Path, Shape::Zigzag, Shape::LeftComb, Shape::Deep] {
            let deep = shape.tree(50_000, 1, rng);
            let small = Plane::parse("{{a{a{b}}}}");
            for rooted in [false, true] {
                let case = Case::new(deep.clone(), small.clone()).rooted(rooted);
                verify::mapping(&case, &Run::default(), 49_998.0);
                verify::distance(&case.swapped(), &Run::of(Algorithm::Cubic), 49_998.0);
            }
        }
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(work).unwrap().join().unwrap();
}
