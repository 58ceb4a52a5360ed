//! Comparing and searching through the public interface.

mod alignment;
mod comparer;
mod features;
mod labels;
mod search;
mod sort;
mod strands;

use fastrand::Rng;
use urted_host::Error;
use urted_host::search::Match;

/// The results of a search that succeeds.
fn all(search: impl FnOnce(&mut dyn FnMut(Match) -> bool) -> Result<(), Error>) -> Vec<Match> {
    let mut results = Vec::new();
    search(&mut |found| {
        results.push(found);
        true
    })
    .unwrap();
    results
}

/// A seeded structure of this many bases, in dot-bracket.
fn structure(bases: usize, rng: &mut Rng) -> String {
    let mut open = 0;
    let symbol = |left: usize| match rng.u8(..3) {
        choice if open > 0 && (choice == 0 || open == left) => {
            open -= 1;
            ')'
        }
        1 if open + 2 <= left => {
            open += 1;
            '('
        }
        _ => '.',
    };
    (1..=bases).rev().map(symbol).collect()
}
