//! Mappings: valid, as cheap as the distance, and the same wherever they are computed.
//! `verify::mapping` also applies each one's script.

use urted::{Algorithm, Error, Pair};
use urted_tests::executors::Threads;
use urted_tests::generate::{SHAPES, every_tree};
use urted_tests::oracle::{contraction, recurrence};
use urted_tests::plane::Dart;
use urted_tests::run::{algorithms, kernels};
use urted_tests::{Case, Rng, Run, pick, rounds, verify};

#[test]
fn all_pairs_up_to_three_edges() {
    let (trees, rng) = (every_tree(3), &mut Rng::with_seed(50));
    for (a, b) in trees.iter().flat_map(|a| trees.iter().map(move |b| (a, b))) {
        let case = Case::new(a.clone(), b.clone()).any_mode(rng);
        verify::mapping(
            &case,
            &Run::any(case.rooted, rng),
            contraction::distance(&case),
        );
    }
}

#[test]
fn every_algorithm_under_any_costs() {
    for mut rng in rounds(51, 600) {
        let case = Case::any(0..=22, &mut rng);
        let expected = recurrence::distance(&case);
        for &algorithm in algorithms(case.rooted) {
            let mut run = Run::of(algorithm).varied(&mut rng);
            run.cluster_limit = pick(&mut rng, &[None, None, Some(1), Some(4)]);
            verify::mapping(&case, &run, expected);
        }
    }
}

#[test]
fn larger_trees_in_the_callers_numbering() {
    for mut rng in rounds(52, 80) {
        let case = Case::any(10..=160, &mut rng).map(|dart| Dart {
            number: dart.number.wrapping_mul(0x2545_F491) >> 1,
            ..dart
        });
        let expected = Run::of(Algorithm::Klein).value(&case);
        verify::mapping(&case, &Run::any(case.rooted, &mut rng), expected);
    }
}

/// With one or two labels nearly every choice is a tie.
#[test]
fn ties_break_alike_on_every_kernel_and_thread_count() {
    for mut rng in rounds(53, 50) {
        let rng = &mut rng;
        let (most, letters) = (pick(rng, &[12, 60, 220]), rng.u32(1..=2));
        let [a, b] =
            [(); 2].map(|()| pick(rng, &SHAPES).tree(rng.usize(most / 2..most), letters, rng));
        let case = Case::new(a, b).any_costs(rng).any_mode(rng);
        let run = Run::any(case.rooted, rng);
        let answer = |run: Run| {
            let found = run.mapping(&case).unwrap();
            (
                found.report.outcome,
                found.report.mirrored,
                found.rooting,
                found.pairs,
            )
        };
        let first = answer(run);
        for kernel in kernels() {
            let other = Run { kernel, ..run };
            assert_eq!(answer(other), first, "{case}\n{run:?}\n{other:?}");
        }
        for threads in [Threads::Parallel(2), Threads::Serial(5)].map(Some) {
            let other = Run { threads, ..run };
            assert_eq!(answer(other), first, "{case}\n{run:?}\n{other:?}");
        }
    }
}

#[test]
fn a_pair_says_which_ends_correspond() {
    let case = Case::parse("{{a{b}}}", "{{b{a}}}");
    let found = verify::mapping(&case, &Run::default(), 0.0);
    let pairs = [(0, 1), (1, 0)].map(|(a, b)| Pair { a, b, reversed: 1 });
    assert_eq!((found.rooting, found.pairs), (2, pairs.to_vec()));
}

#[test]
fn a_short_buffer_for_pairs_is_refused() {
    let case = Case::parse("{{a}{b}{c}}", "{{a}{b}}");
    let result = Run::default().call(&case, |a, b, options, room| {
        urted::mapping(a, b, &options, room, &mut [Pair::default()]).map(drop)
    });
    assert_eq!(result, Err(Error::OutputTooSmall { needed: 2 }));
}
