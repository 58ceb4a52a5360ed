//! Every rooting, the mirror and the normalised distance.

use urted::{Algorithm, Error, Kernel};
use urted_tests::oracle::recurrence;
use urted_tests::run::algorithms;
use urted_tests::{Case, Run, pick, rounds, verify};

#[test]
fn the_distance_at_every_rooting() {
    for mut rng in rounds(70, 400) {
        let case = Case::any(0..=24, &mut rng).rooted(false);
        let expected = recurrence::every_rooting(&case);
        for &algorithm in algorithms(false) {
            let run = Run::of(algorithm).varied(&mut rng);
            verify::every_rooting(&case, &run, &expected);
            verify::every_rooting(&case, &run.bounded(pick(&mut rng, &expected)), &expected);
        }
    }
}

#[test]
fn the_reflection_wins_only_if_strictly_nearer() {
    let mut outcomes = [0; 3];
    for mut rng in rounds(71, 600) {
        let case = Case::any(2..=18, &mut rng).mirror(false);
        if !case.is_integral() {
            continue;
        }
        let straight = recurrence::distance(&case);
        let b = case.b.mirrored();
        let reflected = recurrence::distance(&Case { b, ..case.clone() });
        outcomes[(straight.total_cmp(&reflected) as isize + 1) as usize] += 1;
        let (run, case) = (Run::any(case.rooted, &mut rng), case.mirror(true));
        let report = verify::distance(&case, &run, straight.min(reflected));
        assert_eq!(report.mirrored, reflected < straight, "{case}\n{run:?}");
        let found = verify::mapping(&case, &run, straight.min(reflected));
        assert_eq!(
            found.report.mirrored,
            reflected < straight,
            "{case}\n{run:?}"
        );
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

#[test]
fn the_normalised_distance_divides_by_deleting_and_inserting_everything() {
    let normalized = |case: Case| Run::default().report(&case).normalized;
    let case = Case::parse("{a{b{c{d}}}}", "{w{x}{y}{z}}").rooted(true);
    assert_eq!(normalized(case), Some(0.75));
    assert_eq!(normalized(Case::parse("{{a}{b}}", "{}")), Some(1.0));
    assert_eq!(normalized(Case::parse("{{a}{b}}", "{{b}{a}}")), Some(0.0));
}

#[test]
fn options_that_cannot_be_met_are_errors() {
    let case = Case::parse("{{a}{b}}", "{{a}{c}}");
    for algorithm in [Algorithm::Demaine, Algorithm::ZhangShasha] {
        assert_eq!(Run::of(algorithm).distance(&case), Err(Error::RootedOnly));
    }
    let foreign = [Kernel::Sse2, Kernel::Neon]
        .into_iter()
        .find(|kernel| !kernel.is_available());
    let run = Run {
        kernel: foreign.unwrap(),
        ..Run::default()
    };
    assert_eq!(run.distance(&case), Err(Error::KernelUnavailable));

    let result = Run::default().call(&case, |a, b, options, room| {
        urted::every_rooting(a, b, &options, room, &mut [0.0; 3])
    });
    assert_eq!(result, Err(Error::OutputTooSmall { needed: 4 }));
    let result = Run::default().every_rooting(&case.rooted(true));
    assert_eq!(result, Err(Error::UnrootedOnly));
}
