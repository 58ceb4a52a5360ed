//! Warnings that the rounding of real costs reaches a result.

use urted_host::Outcome;

use crate::output;

/// A value's digits count up to this share of it. Past that they are the noise of any sum of doubles.
const NOISE: f64 = 1e-12;
/// Zeros at the end are not printed, so a reader takes so many for granted: `0` is 0.000000.
const IMPLIED_ZEROS: i32 = 6;

/// Whether an error of this size can show in `value` as it is printed.
fn reaches(error_bound: f64, value: f64) -> bool {
    let places = || {
        value
            .to_string()
            .split_once('.')
            .map_or(0, |(_, places)| places.len() as i32)
    };
    error_bound > value * NOISE && error_bound > 0.5 * 10_f64.powi(-places() - IMPLIED_ZEROS)
}

/// The results of one run that rounding can have changed.
pub struct Doubts {
    max_distance: Option<f64>,
    distances: Tally,
    verdicts: Tally,
}

#[derive(Default)]
struct Tally {
    count: u64,
    largest_error: f64,
}

impl Doubts {
    pub fn new(max_distance: Option<f64>) -> Self {
        Self {
            max_distance,
            distances: Tally::default(),
            verdicts: Tally::default(),
        }
    }

    pub fn note(&mut self, outcome: Outcome, error_bound: f64) {
        let reaches = |value| reaches(error_bound, value);
        let doubtful_bound = self.max_distance.filter(|&bound| reaches(bound));
        let (is_distance_in_doubt, is_verdict_in_doubt) = match outcome {
            Outcome::Distance(distance) => (
                reaches(distance),
                doubtful_bound.is_some_and(|bound| distance + error_bound > bound),
            ),
            Outcome::Exceeded => (false, doubtful_bound.is_some()),
            Outcome::NoFiniteEdit => (false, false),
        };
        for (is_in_doubt, tally) in [
            (is_distance_in_doubt, &mut self.distances),
            (is_verdict_in_doubt, &mut self.verdicts),
        ] {
            if is_in_doubt {
                tally.count += 1;
                tally.largest_error = tally.largest_error.max(error_bound);
            }
        }
    }

    pub fn warn(&self) {
        for (tally, one, many) in [
            (&self.distances, "a distance", "distances"),
            (
                &self.verdicts,
                "a verdict of --max-distance",
                "verdicts of --max-distance",
            ),
        ] {
            let what = match tally.count {
                0 => continue,
                1 => one.to_owned(),
                count => format!("{count} {many}"),
            };
            output::warn(&format!(
                "the costs had to be rounded, so {what} can be wrong by up to {:.1e}",
                tally.largest_error
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_error_that_reaches_a_digit_or_the_bound_counts() {
        use Outcome::{Distance, Exceeded};
        for (outcome, error_bound, max_distance, expected) in [
            (Distance(0.9), 2e-16, Some(0.9), (0, 0)),
            (Distance(0.0), 1e-13, Some(0.0), (0, 0)),
            (Distance(0.01), 4e-14, None, (0, 0)),
            (Distance(0.01 / 3.0), 4e-14, None, (1, 0)),
            (Distance(0.0), 7.0, None, (1, 0)),
            (Distance(0.9), 1e-6, Some(1.0), (1, 0)),
            (Distance(0.9), 0.2, Some(1.0), (1, 1)),
            (Exceeded, 1e-16, Some(1.0), (0, 0)),
            (Exceeded, 0.2, Some(1.0), (0, 1)),
        ] {
            let mut doubts = Doubts::new(max_distance);
            doubts.note(outcome, error_bound);
            let counts = (doubts.distances.count, doubts.verdicts.count);
            assert_eq!(counts, expected, "{outcome:?} within {error_bound}");
        }
    }
}
