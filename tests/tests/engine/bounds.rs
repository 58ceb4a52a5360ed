//! `max_distance`.

use urted::{Algorithm, Error, Outcome};
use urted_tests::generate::{EDITS, Shape, edited, rerooted};
use urted_tests::model::{Numbers, Table};
use urted_tests::oracle::recurrence;
use urted_tests::{Case, Model, Rng, Run, pick, rounds, verify};

#[test]
fn bounds_just_below_at_and_above_the_distance() {
    for mut rng in rounds(60, 400) {
        let case = Case::any(0..=24, &mut rng);
        let distance = recurrence::distance(&case);
        let near = [-1.0, -0.25, 0.0, 0.25, 1.0].map(|offset| distance + offset);
        for bound in near.into_iter().chain([0.0, 1e300, f64::INFINITY]) {
            let run = Run::any(case.rooted, &mut rng).bounded(bound.max(0.0));
            verify::distance(&case, &run, distance);
            verify::mapping(&case, &run, distance);
        }
    }
}

#[test]
fn bounds_on_larger_trees() {
    for mut rng in rounds(61, 50) {
        let case = Case::any(40..=200, &mut rng);
        let distance = Run::of(Algorithm::Klein).value(&case);
        for bound in [distance / 8.0, distance - 1.0, distance, distance + 1.0] {
            let run = Run::default().varied(&mut rng).bounded(bound.max(0.0));
            verify::distance(&case, &run, distance);
        }
    }
}

#[test]
fn a_real_distance_is_within_itself_and_not_within_less() {
    for mut rng in rounds(62, 200) {
        let numbers = pick(
            &mut rng,
            &[Numbers::Decimal, Numbers::Real, Numbers::Spread],
        );
        let case = Case::any_trees(1..=20, &mut rng).under(Model::Table(numbers.table(&mut rng)));
        let run = Run::any(false, &mut rng);
        let distance = run.value(&case);
        assert_eq!(run.bounded(distance).value(&case), distance, "{case}");
        if distance > 0.0 {
            let outcome = run.bounded(distance.next_down()).report(&case).outcome;
            assert_eq!(outcome, Outcome::Exceeded, "{case}");
        }
    }
}

#[test]
fn a_bound_saves_most_of_the_work() {
    let rng = &mut Rng::with_seed(63);
    let models = [Model::Unit, Model::Table(Table::uniform(1.5, 2.25, 1.0))];
    for shape in [Shape::Random, Shape::Zigzag, Shape::Rna] {
        for (model, rooted) in models
            .iter()
            .flat_map(|model| [(model, false), (model, true)])
        {
            // Alike in size and labels, so that counting alone does not tell them apart.
            let a = shape.tree(300, 2, rng);
            let b = rerooted(&edited(&a, 200, &EDITS[..3], 2, rng), rng);
            let b = if shape == Shape::Rna {
                shape.tree(300, 2, rng)
            } else {
                b
            };
            let case = Case::new(a, b).under(model.clone()).rooted(rooted);
            let full = Run::default().report(&case);
            let bounded = Run::default().bounded(6.0).report(&case);
            assert_eq!(bounded.outcome, Outcome::Exceeded);
            assert!(
                4 * bounded.cells < full.cells,
                "{bounded:?}\n{full:?}\n{case}"
            );
        }
    }
}

#[test]
fn negative_and_nan_bounds_are_errors() {
    let case = Case::parse("{{a}}", "{{b}}");
    for bound in [-1.0, f64::NEG_INFINITY, f64::NAN] {
        let result = Run::default().bounded(bound).distance(&case);
        assert_eq!(result, Err(Error::InvalidBound));
    }
}

/// Stars that differ only in their labels align as strings at exactly their distance, and they are
/// too far apart for a band.
#[test]
fn a_bound_that_the_aligned_strings_meet_exactly() {
    let model = Model::Table(Table::uniform(1.5, 1.5, 1.0));
    for mut rng in rounds(64, 4) {
        let (a, b) = (
            Shape::Star.tree(300, 4, &mut rng),
            Shape::Star.tree(300, 4, &mut rng),
        );
        let case = Case::new(a, b).under(model.clone());
        let distance = Run::of(Algorithm::Klein).value(&case);
        for bound in [distance - 0.5, distance] {
            verify::distance(&case, &Run::default().bounded(bound), distance);
        }
    }
}

#[test]
#[cfg_attr(urted_compact, ignore = "the compact core leaves this saving out")]
fn a_bound_far_below_a_large_distance_saves_work_under_a_table() {
    let rng = &mut Rng::with_seed(65);
    let (a, b) = (
        Shape::Zigzag.tree(400, 4, rng),
        Shape::Zigzag.tree(400, 4, rng),
    );
    let case = Case::new(a, b).under(Model::Table(Table::uniform(1.5, 2.25, 1.0)));
    let full = Run::default().report(&case);
    let bounded = Run::default()
        .bounded(full.distance().unwrap() / 3.0)
        .report(&case);
    assert_eq!(bounded.outcome, Outcome::Exceeded);
    assert!(10 * bounded.cells < full.cells, "{bounded:?}\n{full:?}");
}
