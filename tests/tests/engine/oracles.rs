//! Every algorithm, on every kernel, against the oracles.

use urted::Algorithm;
use urted_tests::generate::{SHAPES, any_tree, every_shape, every_tree, letter};
use urted_tests::oracle::{contraction, klein, recurrence};
use urted_tests::plane::Dart;
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Rng, Run, pick, rounds, verify};

#[test]
fn the_oracles_agree_with_each_other() {
    for mut rng in rounds(1, 1500) {
        let case = Case::any(0..=6, &mut rng);
        let (one, other) = (contraction::distance(&case), recurrence::distance(&case));
        let close = one.is_finite() && (one - other).abs() <= 1e-12 * one;
        assert!(one == other || close, "{one} and {other}\n{case}");
    }
}

#[test]
fn the_oracles_give_distances_worked_out_by_hand() {
    for (a, b, rooted, unrooted, mirrored) in [
        ("{}", "{}", 0.0, 0.0, 0.0),
        ("{{a}{b}{c}}", "{{b}{c}{a}}", 2.0, 0.0, 0.0),
        ("{{a}{b}{c}}", "{{a}{c}{b}}", 2.0, 2.0, 0.0),
        ("{{a{b{c}}}}", "{{c{b{a}}}}", 2.0, 0.0, 0.0),
        ("{{a{b{c}}}}", "{{d}{e}{f}}", 5.0, 4.0, 4.0),
    ] {
        let case = Case::parse(a, b);
        for oracle in [contraction::distance, recurrence::distance] {
            assert_eq!(oracle(&case.clone().rooted(true)), rooted, "{case}");
            assert_eq!(oracle(&case), unrooted, "{case}");
            assert_eq!(oracle(&case.clone().mirror(true)), mirrored, "{case}");
        }
    }
}

#[test]
fn all_pairs_up_to_three_edges_and_two_labels() {
    let trees = every_tree(3);
    assert_eq!(trees.len(), 1 + 2 + 2 * 4 + 5 * 8);
    for rooted in [false, true] {
        let runs = Run::every(rooted);
        for (a, b) in trees.iter().flat_map(|a| trees.iter().map(move |b| (a, b))) {
            let case = Case::new(a.clone(), b.clone()).rooted(rooted);
            let expected = contraction::distance(&case);
            for run in &runs {
                verify::distance(&case, run, expected);
            }
        }
    }
}

#[test]
fn all_pairs_of_shapes_up_to_five_edges() {
    let shapes: Vec<_> = (0..=5).flat_map(every_shape).collect();
    assert_eq!(shapes.len(), 1 + 1 + 2 + 5 + 14 + 42);
    let rng = &mut Rng::with_seed(2);
    for (a, b) in shapes
        .iter()
        .flat_map(|a| shapes.iter().map(move |b| (a, b)))
    {
        let case = Case::new(a.clone(), b.clone());
        let case = case.map(|dart| Dart::new(dart.number, letter(rng, 3)));
        let case = case.any_costs(rng).any_mode(rng);
        let expected = contraction::distance(&case);
        for run in Run::every(case.rooted) {
            let cluster_limit = pick(rng, &[None, Some(1), Some(2)]);
            verify::distance(
                &case,
                &Run {
                    cluster_limit,
                    ..run
                },
                expected,
            );
        }
    }
}

fn check_every_run(case: &Case) {
    let expected = recurrence::distance(case);
    let runs = Run::every(case.rooted);
    let first = verify::distance(case, &runs[0], expected);
    for run in &runs[1..] {
        // Rounded costs too must give the same bits, however they are summed.
        let report = verify::distance(case, run, expected);
        assert_eq!(report.outcome, first.outcome, "{case}\n{run:?}");
    }
}

#[test]
fn small_trees_under_unit_costs() {
    for mut rng in rounds(3, 600) {
        check_every_run(&Case::any_trees(0..=16, &mut rng).rooted(rng.bool()));
    }
}

#[test]
fn small_trees_under_any_costs() {
    for mut rng in rounds(4, 1200) {
        check_every_run(&Case::any(0..=16, &mut rng));
    }
}

#[test]
fn every_pair_of_shapes_across_several_blocks_of_lanes() {
    for mut rng in rounds(5, 1) {
        for (a, b) in SHAPES.iter().flat_map(|a| SHAPES.map(|b| (a, b))) {
            let [a, b] = [*a, b].map(|shape| shape.tree(rng.usize(17..=48), 3, &mut rng));
            check_every_run(&Case::new(a, b).any_costs(&mut rng).any_mode(&mut rng));
        }
    }
}

#[test]
fn larger_rooted_trees() {
    for mut rng in rounds(6, 40) {
        let case = Case::any(60..=150, &mut rng).rooted(true);
        let expected = recurrence::distance(&case);
        for &algorithm in algorithms(true) {
            verify::distance(&case, &Run::of(algorithm).varied(&mut rng), expected);
        }
    }
}

#[test]
fn lopsided_trees() {
    for mut rng in rounds(7, 120) {
        let (a, b) = (any_tree(40..=200, &mut rng), any_tree(1..=7, &mut rng));
        let case = Case::new(a, b).any_costs(&mut rng).any_mode(&mut rng);
        let case = if rng.usize(..4) == 0 && case.a.len() < 100 || case.rooted {
            case.swapped()
        } else {
            case
        };
        check_every_run(&case);
    }
}

#[test]
fn tiny_cluster_limits() {
    for mut rng in rounds(8, 400) {
        let case = Case::any(2..=32, &mut rng);
        let expected = recurrence::every_rooting(&case);
        let least = expected.iter().copied().fold(f64::INFINITY, f64::min);
        for limit in [1, 2, 3, 5, 9] {
            let algorithm = pick(&mut rng, algorithms(case.rooted));
            for algorithm in [Algorithm::Cubic, algorithm] {
                let mut run = Run::of(algorithm).varied(&mut rng);
                run.cluster_limit = Some(limit);
                verify::distance(&case, &run, least);
                if !case.rooted {
                    verify::every_rooting(&case, &run, &expected);
                }
            }
        }
    }
}

/// A limit that never cuts still keeps `auto` from its single pass for tiny trees, so its planner,
/// twins and chains meet the oracle too.
#[test]
fn planned_sweeps_on_small_trees() {
    for mut rng in rounds(9, 600) {
        let case = Case::any(1..=24, &mut rng);
        let expected = recurrence::every_rooting(&case);
        let mut run = Run::default().varied(&mut rng);
        run.cluster_limit = Some(u32::MAX);
        verify::mapping(
            &case,
            &run,
            expected.iter().copied().fold(f64::INFINITY, f64::min),
        );
        if !case.rooted {
            verify::every_rooting(&case, &run, &expected);
        }
    }
}

#[test]
fn trees_on_the_limit_of_a_single_pass() {
    for mut rng in rounds(10, 12) {
        for shape in SHAPES {
            let a = shape.tree(rng.usize(30..=33), 3, &mut rng);
            let b = pick(&mut rng, &SHAPES).tree(
                pick(&mut rng, &[16, 17, 21, 22, 31, 32, 33]),
                3,
                &mut rng,
            );
            let case = Case::new(a, b).any_mode(&mut rng);
            verify::mapping(&case, &Run::default(), recurrence::distance(&case));
        }
    }
}

/// The soak trusts `klein` on trees that are too large for the other oracles.
#[test]
fn the_fast_oracle_agrees_with_the_recurrence_at_every_rooting() {
    for mut rng in rounds(9, 600) {
        let most_edges = pick(&mut rng, &[3, 9, 9, 20, 36]);
        let mut case = Case::any_trees(0..=most_edges, &mut rng).any_costs(&mut rng);
        if let Model::Table(table) = &mut case.model {
            table.delete[3] = pick(&mut rng, &[table.delete[3], 1e30]);
        }
        let fast = klein::every_rooting(&case.a, &case.b, &case.model);
        let slow = recurrence::every_rooting(&case);
        let agree = |(fast, slow): (&f64, &f64)| fast == slow || (fast / slow - 1.0).abs() < 1e-14;
        assert_eq!(fast.len(), slow.len(), "{case}");
        assert!(
            fast.iter().zip(&slow).all(agree),
            "{fast:?}\n{slow:?}\n{case}"
        );
    }
}
