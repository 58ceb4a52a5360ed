//! Checks of the core's results against a distance known from elsewhere.

use std::collections::{HashMap, HashSet};

use urted::script::Step;
use urted::{Outcome, Report};

use crate::oracle::recurrence;
use crate::plane::Dart;
use crate::run::{Context, Found};
use crate::{Case, Run, scripts};

/// Equal for integer costs; otherwise within the stated error and that of summing in floating point.
fn is_close(case: &Case, report: &Report, found: f64, expected: f64) -> bool {
    let slack = report.error_bound + 1e-12 * expected;
    found == expected
        || !case.is_integral() && expected.is_finite() && (found - expected).abs() <= slack
}

fn is_right(case: &Case, run: &Run, report: &Report, expected: f64) -> bool {
    let bound = run.bound.unwrap_or(f64::INFINITY);
    match report.outcome {
        Outcome::Distance(found) => {
            found.is_finite() && found <= bound && is_close(case, report, found, expected)
        }
        Outcome::Exceeded => {
            expected > bound || !case.is_integral() && is_close(case, report, bound, expected)
        }
        Outcome::NoFiniteEdit => expected.is_infinite() && bound.is_infinite(),
    }
}

/// Checks a report against the distance `expected`, which is infinite if no finite edit exists.
pub fn report(case: &Case, run: &Run, report: &Report, expected: f64) {
    let _context = Context(case, run);
    assert!(
        is_right(case, run, report, expected),
        "expected {expected}, found {report:?}{}",
        smaller_failure(case, run)
    );
    assert!(case.mirror || !report.mirrored, "{report:?}");
    assert!(
        report.error_bound == 0.0 || !case.is_integral(),
        "{report:?}"
    );
    assert_eq!(report.normalized.is_some(), report.distance().is_some());
    if let Some((distance, normalized)) = report.distance().zip(report.normalized) {
        let total: f64 = case.indel_costs().iter().sum();
        let (ratio, slack) = match total > 0.0 {
            true => (distance / total, 2.0 * report.error_bound / total),
            false => (0.0, 0.0),
        };
        assert!((0.0..=1.0).contains(&normalized), "{report:?}");
        assert!((normalized - ratio).abs() <= slack + 1e-12, "{report:?}");
    }
}

fn smaller_failure(case: &Case, run: &Run) -> String {
    let fails = |case: &Case| {
        let wrong = |report| !is_right(case, run, &report, recurrence::distance(case));
        run.distance(case).is_ok_and(wrong)
    };
    if case.a.len() + case.b.len() > 200 || !fails(case) {
        return String::new();
    }
    let case = case.shrunk(fails);
    let (expected, found) = (recurrence::distance(&case), run.value(&case));
    format!("\nshrunk, expected {expected}, found {found}:\n{case}\nas generated:")
}

/// Checks `urted::distance`.
pub fn distance(case: &Case, run: &Run, expected: f64) -> Report {
    let found = run.report(case);
    report(case, run, &found, expected);
    found
}

/// Checks `urted::mapping`, and the script that follows from it.
pub fn mapping(case: &Case, run: &Run, expected: f64) -> Found {
    let found = run.mapping(case);
    let found = found.unwrap_or_else(|error| panic!("mapping: {error}\n{case}\n{run:?}"));
    found_mapping(case, run, &found, expected);
    found
}

pub fn found_mapping(case: &Case, run: &Run, found: &Found, expected: f64) {
    report(case, run, &found.report, expected);
    let _context = Context(case, run);
    let Some(distance) = found.report.distance() else {
        return assert_eq!(found.pairs, []);
    };
    assert_is_mapping(case, found);
    let cost = cost_of(case, found);
    assert!(
        is_close(case, &found.report, distance, cost),
        "the mapping costs {cost}: {found:?}"
    );

    let rooting = (found.rooting, found.report.mirrored);
    let steps = scripts::derive(case, &found.pairs, rooting).expect("a script");
    let paid: f64 = steps.iter().map(Step::cost).sum();
    assert!((paid - cost).abs() <= 1e-12 * cost, "{cost}: {steps:?}");
    let target = case.b.rerooted(found.rooting as usize).renumbered();
    assert_eq!(scripts::apply(&case.a, &steps), Ok(target), "{steps:?}");
}

/// What is left of A after the contractions must be what is left of B, edge for edge.
pub fn assert_is_mapping(case: &Case, found: &Found) {
    let rooting = found.rooting as usize;
    let rootings = if case.rooted { 1 } else { case.b.rootings() };
    assert!(rooting < rootings, "no such rooting: {found:?}");
    let partners: HashMap<_, _> = found.pairs.iter().map(|pair| (pair.a, pair.b)).collect();
    let images: HashSet<_> = partners.values().collect();
    assert_eq!(images.len(), found.pairs.len(), "matched twice: {found:?}");

    let kept = case.a.retained(|dart| partners.contains_key(&dart.number));
    let preorder = kept.edges().into_iter().map(|edge| edge.number);
    let listed = found.pairs.iter().map(|pair| pair.a);
    assert!(preorder.eq(listed), "not A's preorder: {found:?}");
    let mut b = case.b.rerooted(rooting);
    if found.report.mirrored {
        b = b.mirrored();
    }
    let in_a = kept.darts.iter().map(|dart| partners[&dart.number]);
    let in_b = b.darts.iter().map(|dart| dart.number);
    let in_b = in_b.filter(|number| images.contains(number));
    assert!(in_a.eq(in_b), "no mapping at this rooting: {found:?}");

    let mates = case.b.mates();
    let above_rooting = (0..rooting).filter(|&at| mates[at] >= rooting);
    let turned: HashSet<_> = above_rooting.map(|at| case.b.darts[at].number).collect();
    for pair in &found.pairs {
        let reversed = u32::from(turned.contains(&pair.b));
        assert_eq!(pair.reversed, reversed, "{pair:?} in {found:?}");
    }
}

pub fn cost_of(case: &Case, found: &Found) -> f64 {
    let by_number = |darts: &[Dart]| -> HashMap<_, _> {
        darts.iter().map(|dart| (dart.number, *dart)).collect()
    };
    let (mut a, mut b) = (by_number(&case.a.darts), by_number(&case.b.darts));
    let mut cost = 0.0;
    for pair in &found.pairs {
        let (from, to) = (a.remove(&pair.a).unwrap(), b.remove(&pair.b).unwrap());
        cost += case.model.relabel(&from, &to);
    }
    cost + a.values().map(|dart| case.model.delete(dart)).sum::<f64>()
        + b.values().map(|dart| case.model.insert(dart)).sum::<f64>()
}

/// Checks `urted::every_rooting` against the unbounded distance at each rooting.
pub fn every_rooting(case: &Case, run: &Run, expected: &[f64]) {
    let (whole, found) = run
        .every_rooting(case)
        .unwrap_or_else(|error| panic!("every rooting: {error}\n{case}\n{run:?}"));
    let least = expected.iter().copied().fold(f64::INFINITY, f64::min);
    report(case, run, &whole, least);
    let _context = Context(case, run);
    assert_eq!(found.len(), expected.len());
    for (rooting, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        let mut entry = whole;
        entry.outcome = match run.bound {
            _ if found != f64::INFINITY => Outcome::Distance(found),
            Some(bound) if bound.is_finite() => Outcome::Exceeded,
            _ => Outcome::NoFiniteEdit,
        };
        assert!(
            is_right(case, run, &entry, expected),
            "at rooting {rooting}: expected {expected}, found {found}"
        );
    }
}
