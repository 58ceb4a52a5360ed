//! The promises about memory. `Run` poisons every workspace and puts guard bytes round it.

use urted::{Algorithm, Error, MAX_EDGES, Options, Outcome, Pair, workspace_size};
use urted_tests::generate::{SHAPES, Shape, rerooted};
use urted_tests::model::Numbers;
use urted_tests::oracle::recurrence;
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Plane, Rng, Room, Run, pick, rounds, verify};

/// Every algorithm and entry point in exactly the minimum, against `expected`.
fn check_minimum(case: &Case, expected: f64, rng: &mut Rng) {
    for &algorithm in algorithms(case.rooted) {
        let run = Run::of(algorithm).varied(rng).within(Room::Minimum);
        match rng.usize(..3) {
            0 if !case.rooted => {
                let result = run.every_rooting(case);
                let (report, _) = result.unwrap_or_else(|error| panic!("{error}\n{case}\n{run:?}"));
                verify::report(case, &run, &report, expected);
            }
            1 => drop(verify::distance(case, &run, expected)),
            _ => drop(verify::mapping(case, &run, expected)),
        }
    }
}

fn check_sizes(sizes: &[(usize, usize)], shapes: &[Shape], rng: &mut Rng) {
    for &(n, m) in sizes {
        for &shape in shapes {
            let other = pick(rng, &[shape, Shape::Binary, Shape::Zigzag]);
            let (a, b) = (shape.tree(n, 4, rng), other.tree(m, 4, rng));
            let b = if rng.bool() { rerooted(&b, rng) } else { b };
            let case = Case::new(a, b).rooted(rng.usize(..4) == 0);
            // Unit costs have the tightest minimum, and real ones the widest cells.
            let case = match rng.usize(..4) {
                0 => case.under(Model::Table(Numbers::Real.table(rng))),
                1 => case.any_costs(rng).any_mode(rng),
                _ => case,
            };
            let case = if rng.bool() { case.swapped() } else { case };
            check_minimum(&case, Run::default().value(&case), rng);
        }
    }
}

#[test]
fn the_minimum_is_enough_for_tiny_and_empty_trees() {
    for mut rng in rounds(30, 8) {
        for (n, m) in (0..7).flat_map(|n| (0..7).map(move |m| (n, m))) {
            let [a, b] = [n, m].map(|edges| pick(&mut rng, &SHAPES).tree(edges, 2, &mut rng));
            let case = Case::new(a, b).any_costs(&mut rng).any_mode(&mut rng);
            check_minimum(&case, recurrence::distance(&case), &mut rng);
        }
    }
}

#[test]
fn the_minimum_is_enough_for_every_shape() {
    for mut rng in rounds(31, 1) {
        let sizes = [(15, 15), (31, 33), (50, 50), (64, 63), (127, 127)];
        check_sizes(&sizes, &SHAPES, &mut rng);
    }
}

#[test]
fn the_minimum_is_enough_where_one_tree_is_two_to_three_times_the_other() {
    for mut rng in rounds(32, 1) {
        for m in [9, 20, 63] {
            let sizes =
                [3 * m / 2, 2 * m - 1, 2 * m + 1, 5 * m / 2, 3 * m, 4 * m + 3].map(|n| (n, m));
            check_sizes(&sizes, &SHAPES, &mut rng);
        }
    }
}

#[test]
fn the_minimum_is_enough_for_lopsided_trees() {
    for mut rng in rounds(33, 1) {
        let sizes = [
            (1000, 0),
            (1023, 1),
            (1023, 2),
            (511, 3),
            (511, 7),
            (400, 30),
        ];
        check_sizes(&sizes, &SHAPES, &mut rng);
    }
}

#[test]
fn the_minimum_is_enough_for_large_trees_of_the_worst_shapes() {
    let shapes = [Shape::Binary, Shape::Zigzag, Shape::Path];
    check_sizes(&[(300, 255), (4095, 15)], &shapes, &mut Rng::with_seed(34));
}

#[test]
fn the_workspace_may_start_anywhere() {
    let rng = &mut Rng::with_seed(35);
    for misalignment in 0..64 {
        let case = Case::any(0..=20, rng);
        let run = Run {
            misalignment,
            ..Run::any(case.rooted, rng).within(Room::Minimum)
        };
        verify::mapping(&case, &run, recurrence::distance(&case));
    }
}

#[test]
fn what_earlier_comparisons_leave_in_a_workspace_does_not_matter() {
    let rng = &mut Rng::with_seed(36);
    let mut used = vec![0; 1 << 20];
    rng.fill(&mut used);
    for _ in 0..400 {
        let case = Case::any(0..=20, rng);
        let run = Run::any(case.rooted, rng).within(Room::Minimum);
        let report = run.call(&case, |a, b, options, _| {
            urted::distance(a, b, &options, &mut used)
        });
        verify::report(&case, &run, &report.unwrap(), recurrence::distance(&case));
    }
}

#[test]
fn one_byte_less_is_refused_before_any_work() {
    for mut rng in rounds(37, 60) {
        let case = Case::any(0..=30, &mut rng);
        let run = Run::any(case.rooted, &mut rng).within(Room::Minimum);
        let result = run.call(&case, |a, b, options, room| {
            let refusal = Some(Error::WorkspaceTooSmall { needed: room.len() });
            let before = room.to_vec();
            let mut pairs = vec![Pair::default(); a.len()];
            for bytes in [0, before.len() - 1] {
                let room = &mut room[..bytes];
                assert_eq!(urted::distance(a, b, &options, room).err(), refusal);
                assert_eq!(
                    urted::mapping(a, b, &options, room, &mut pairs).err(),
                    refusal
                );
            }
            Ok(room == before)
        });
        assert_eq!(result, Ok(true));
    }
}

#[test]
fn the_minimum_for_unit_costs_meets_its_target() {
    let sizes = [
        0,
        1,
        2,
        3,
        7,
        20,
        50,
        127,
        128,
        1000,
        16_383,
        16_384,
        40_000,
        1 << 20,
    ];
    for (n, m) in sizes.iter().flat_map(|&n| sizes.map(|m| (n, m))) {
        for (algorithm, rooted) in [Algorithm::Auto, Algorithm::Cubic]
            .iter()
            .flat_map(|&one| [(one, false), (one, true)])
        {
            let mut options = Options::default();
            (options.algorithm, options.rooted) = (algorithm, rooted);
            let target = 64 * (n as u64) * (m as u64) + 256 * (n + m) as u64 + 4096;
            match workspace_size(n, m, &options) {
                Ok(size) => {
                    assert!(size.minimum as u64 <= target, "{n} by {m}: {size:?}");
                    assert!(size.minimum <= size.preferred, "{n} by {m}: {size:?}");
                }
                Err(error) => assert!(target > isize::MAX as u64, "{n} by {m}: {error}"),
            }
        }
    }
}

/// Firmware sizes its buffer for its largest trees.
#[test]
fn the_minimum_never_falls_as_a_tree_grows() {
    for model in [Model::Unit, Model::Rna, Model::Weights] {
        let mut options = Options::default();
        options.costs = model.costs();
        let minimum = |n, m| workspace_size(n, m, &options).unwrap().minimum;
        for (n, m) in (0..300).flat_map(|n| (0..300).map(move |m| (n, m))) {
            assert!(minimum(n, m) <= minimum(n + 1, m).min(minimum(n, m + 1)));
        }
    }
}

#[test]
fn sizes_past_the_limit_are_errors() {
    for edges in [MAX_EDGES + 1, usize::MAX] {
        let result = workspace_size(1, edges, &Options::default());
        assert_eq!(result, Err(Error::TooManyEdges { edges }));
    }
}

#[test]
fn two_empty_trees_are_equal() {
    let case = Case::new(Plane::default(), Plane::default());
    for run in Run::every(false) {
        let (report, distances) = run.every_rooting(&case).unwrap();
        assert_eq!(report.outcome, Outcome::Distance(0.0));
        assert_eq!((report.normalized, distances), (Some(0.0), vec![0.0]));
    }
}
