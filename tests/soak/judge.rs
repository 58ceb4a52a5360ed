//! What the core's answers must satisfy. Every check panics if it fails.

use urted::{Outcome, Report};
use urted_tests::plane::Dart;
use urted_tests::run::Found;
use urted_tests::{Case, verify};

use crate::costs::NEVER;
use crate::question::Question;

/// Every integer up to this is an `f64`.
const EXACT: f64 = (1u64 << 53) as f64;
/// The error bound may be this share of the dearest ordinary cost, if no cost from `NEVER` up is
/// paid. It is above the documented bound for 1,200 edges, of which any number may be forbidden.
const TIGHT: f64 = 1e-8;

/// What the costs that a pair of trees can use say about the precision of its distance.
pub struct Judge {
    is_integral: bool,
    /// The largest cost below `NEVER`.
    dearest_ordinary: f64,
    dearest_finite: f64,
    /// The relative error of a sum over all edges, as the oracle makes them.
    summing_error: f64,
}

impl Judge {
    pub fn new(case: &Case) -> Self {
        let [a, b] = [&case.a, &case.b]
            .map(|tree| -> Vec<_> { tree.edges().iter().map(Dart::of).collect() });
        let mut judge = Self {
            is_integral: true,
            dearest_ordinary: 0.0,
            dearest_finite: 0.0,
            summing_error: (a.len() + b.len() + 2) as f64 * f64::EPSILON,
        };
        let relabellings = a
            .iter()
            .flat_map(|from| b.iter().map(|to| case.model.relabel(from, to)));
        let costs = case.indel_costs().into_iter().chain(relabellings);
        for cost in costs.filter(|cost| cost.is_finite()) {
            judge.is_integral &= cost >= EXACT || cost as u64 as f64 == cost;
            judge.dearest_finite = judge.dearest_finite.max(cost);
            if cost < NEVER {
                judge.dearest_ordinary = judge.dearest_ordinary.max(cost);
            }
        }
        judge
    }

    pub fn is_integral(&self) -> bool {
        self.is_integral
    }

    /// Whether `CostOverflow` is a fair answer where `distance` is the largest value asked for. It is
    /// not if some mapping avoids the huge costs.
    pub fn may_overflow(&self, distance: f64) -> bool {
        let is_huge = |cost| cost >= NEVER;
        is_huge(self.dearest_finite) && is_huge(distance)
    }

    fn is_close(&self, report: &Report, found: f64, expected: f64) -> bool {
        let is_exact = self.is_integral && expected < EXACT && report.error_bound == 0.0;
        let slack = report.error_bound + self.summing_error * expected;
        found == expected || !is_exact && expected.is_finite() && (found - expected).abs() <= slack
    }

    fn outcome(&self, report: &Report, outcome: Outcome, bound: f64, expected: f64) {
        let is_right = match outcome {
            Outcome::Distance(found) => {
                found.is_finite() && found <= bound && self.is_close(report, found, expected)
            }
            Outcome::Exceeded => {
                let is_rounded = !self.is_integral || expected >= NEVER;
                expected > bound || is_rounded && self.is_close(report, bound, expected)
            }
            Outcome::NoFiniteEdit => expected.is_infinite() && bound.is_infinite(),
        };
        assert!(
            is_right,
            "wrong distance: expected {expected}, found {outcome:?} in {report:?}"
        );
    }

    /// `largest` is the largest finite distance that the call was asked for.
    fn precision(&self, report: &Report, largest: f64) {
        let most = if self.is_integral {
            0.0
        } else {
            TIGHT * self.dearest_ordinary
        };
        assert!(
            report.error_bound >= 0.0 && (largest >= NEVER || report.error_bound <= most),
            "loose error bound: above {most:e} for a distance of {largest}, in {report:?}"
        );
    }

    fn answer(&self, question: &Question, report: &Report, bound: f64) {
        self.outcome(report, report.outcome, bound, question.distance);
        assert_eq!(report.normalized.is_some(), report.distance().is_some());
        assert!(question.case.mirror || !report.mirrored, "{report:?}");
        let Some((found, normalized)) = report.distance().zip(report.normalized) else {
            return;
        };
        let is_plain_enough = self.is_close(report, found, question.unmirrored);
        let is_tie_certain = self.is_integral && found < NEVER;
        assert!(
            if report.mirrored {
                !(is_tie_certain && is_plain_enough)
            } else {
                is_plain_enough
            },
            "wrong side: the distance without the mirror is {}, in {report:?}",
            question.unmirrored
        );
        let total: f64 = question.case.indel_costs().iter().sum();
        let (ratio, slack) = match total > 0.0 {
            true => (found / total, 2.0 * report.error_bound / total),
            false => (0.0, 0.0),
        };
        assert!(
            (0.0..=1.0).contains(&normalized) && (normalized - ratio).abs() <= slack + 1e-12,
            "wrong normalised distance: expected {ratio}, in {report:?}"
        );
    }

    pub fn distance(&self, question: &Question, report: &Report, bound: f64) {
        self.answer(question, report, bound);
        self.precision(report, question.distance);
    }

    pub fn mapping(&self, question: &Question, found: &Found, bound: f64) {
        self.distance(question, &found.report, bound);
        let Some(distance) = found.report.distance() else {
            return assert_eq!(found.pairs, []);
        };
        verify::assert_is_mapping(&question.case, found);
        let cost = verify::cost_of(&question.case, found);
        assert!(
            self.is_close(&found.report, distance, cost),
            "wrong mapping: it costs {cost}, in {found:?}"
        );
    }

    pub fn every_rooting(&self, question: &Question, report: &Report, found: &[f64], bound: f64) {
        self.answer(question, report, bound);
        let expected = question.rootings.as_ref().unwrap();
        for (&found, &expected) in found.iter().zip(expected) {
            let outcome = match (found != f64::INFINITY, bound.is_finite()) {
                (true, _) => Outcome::Distance(found),
                (false, true) => Outcome::Exceeded,
                (false, false) => Outcome::NoFiniteEdit,
            };
            self.outcome(report, outcome, bound, expected);
        }
        self.precision(report, expected.iter().copied().fold(0.0, f64::max));
    }
}
