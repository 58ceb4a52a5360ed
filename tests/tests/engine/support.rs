//! What the suites of the routes through keyroots share.

use urted::{Algorithm, switches};
use urted_tests::model::Table;
use urted_tests::oracle::klein;
use urted_tests::{Case, Model, Run, verify};

/// Above this product of A's edges and the square of B's, the oracle is too slow.
const ORACLE_REACH: usize = 20_000_000;

/// `run` without these shortcuts either.
pub fn without(names: &[&str], run: Run) -> Run {
    let bit = |name| {
        1 << switches::NAMES
            .iter()
            .position(|known| known == name)
            .unwrap()
    };
    let switched_off = names.iter().map(bit).fold(run.switched_off, |a, b| a | b);
    Run {
        switched_off,
        ..run
    }
}

/// `auto`, without the shortcuts that could spare it the full algorithm.
pub fn in_full() -> Run {
    without(&["equal", "counts", "corridor"], Run::default())
}

/// Whether switching a shortcut off changes the work.
pub fn takes(name: &str, case: &Case, run: Run) -> bool {
    run.report(case).cells != without(&[name], run).report(case).cells
}

/// Unit costs times `factor`. A larger one needs wider scores, which leave a vector fewer lanes.
pub fn scaled(factor: f64) -> Model {
    Model::Table(Table::uniform(factor, factor, factor))
}

/// The distance by the oracle or, past its reach, by `Algorithm::Klein`, which runs no grid.
pub fn reference(case: &Case) -> f64 {
    assert!(!case.mirror);
    if case.a.len() * case.b.len().pow(2) > ORACLE_REACH {
        return Run::of(Algorithm::Klein).value(case);
    }
    let distances = klein::every_rooting(&case.a, &case.b, &case.model);
    let rootings = if case.rooted { 1 } else { distances.len() };
    distances[..rootings]
        .iter()
        .fold(f64::INFINITY, |a, &b| a.min(b))
}

/// Checks a mapping, and the distance under a bound that it just meets: then the target is the best
/// score from the start, and no ceiling has anything to spare.
pub fn check(case: &Case, run: Run, expected: f64) {
    verify::mapping(case, &run, expected);
    verify::mapping(case, &run.bounded(expected), expected);
}
