//! What every search promises, against a comparer.

use std::cell::Cell;

use fastrand::Rng;
use urted_host::search::{self, Match, Nearest, Shard};
use urted_host::{Comparer, Costs, ErrorKind, Options, Progress, Tree};

use crate::{all, structure};

fn structures(sizes: impl IntoIterator<Item = usize>) -> Vec<Tree> {
    let mut rng = Rng::with_seed(3);
    let tree = |(name, bases)| {
        format!(">{name}\n{}", structure(bases, &mut rng))
            .parse()
            .unwrap()
    };
    sizes.into_iter().enumerate().map(tree).collect()
}

#[test]
fn normalized_ranks_without_the_query_are_those_of_single_comparisons() {
    let trees = structures((0..50).map(|place| 1 + place * 7 % 23));
    let mut wanted = Nearest::new(4);
    (wanted.normalized, wanted.exclude_self) = (true, true);
    for (costs, max_distance) in [(Costs::Unit, None), (Costs::Rna, Some(5.0))] {
        let mut options = Options::default();
        (options.costs, options.max_distance) = (costs, max_distance);
        let mut expected = Vec::new();
        for (row, a) in trees.iter().enumerate() {
            let others = trees
                .iter()
                .enumerate()
                .filter(|&(column, _)| column != row);
            let ranked = others.filter_map(|(column, b)| {
                Some((
                    row,
                    column,
                    Comparer::new()
                        .distance(a, b, &options)
                        .unwrap()
                        .normalized?,
                ))
            });
            let mut ranked: Vec<_> = ranked.collect();
            ranked.sort_by(|a, b| a.2.total_cmp(&b.2));
            expected.extend(ranked.into_iter().take(wanted.k));
        }
        let found = all(|each| search::nearest(&trees, &trees, wanted, &options, each));
        let found = found
            .iter()
            .map(|found| (found.a, found.b, found.normalized.unwrap()));
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_pair_that_needs_more_than_a_threads_share_runs() {
    let trees = structures((0..40).map(|place| if place % 16 == 0 { 250 } else { 6 }));
    let (mut options, large) = (Options::default(), [&trees[0], &trees[16], &trees[32]]);
    let fits = |cap| {
        let mut options = Options::default();
        options.max_memory = Some(cap);
        let fits = |a, b| {
            Comparer::new()
                .distance(large[a], large[b], &options)
                .is_ok()
        };
        [fits(0, 1), fits(0, 2), fits(1, 2)]
    };
    let cap = (12..30)
        .map(|bits| 1 << bits)
        .find(|&cap| fits(cap) == [true; 3])
        .unwrap();
    assert!(fits(cap / 4).contains(&false));

    let expected = all(|each| search::matrix(&trees, None, &options, each));
    (options.threads, options.max_memory) = (Some(4), Some(cap));
    assert_eq!(
        all(|each| search::matrix(&trees, None, &options, each)),
        expected
    );
}

#[test]
fn progress_cancels_inside_a_pair_and_a_callback_stops_the_search() {
    // These 19,900 pairs would take an hour.
    let trees = structures([3000; 200]);
    let calls = Cell::new(0);
    let give_up = |_: Progress| calls.replace(calls.get() + 1) < 2;
    let mut options = Options::default();
    options.progress = Some(&give_up);
    let error = search::join(&trees, None, Shard::WHOLE, &options, |_| true).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);

    let (trees, mut results) = (structures([20; 300]), 0);
    let take_three = |_| {
        results += 1;
        results < 3
    };
    search::matrix(&trees, None, &Options::default(), take_three).unwrap();
    assert_eq!(results, 3);
}

#[test]
fn corresponding_trees_pair_off_and_empty_collections_give_nothing() {
    let (trees, options) = (structures([5, 9, 14, 3]), Options::default());
    let found = all(|each| search::corresponding(&trees[..2], &trees[2..], &options, each));
    let single = |row: usize| Comparer::new().distance(&trees[row], &trees[row + 2], &options);
    assert!(
        found
            .iter()
            .map(Match::distance)
            .eq([0, 1].map(|row| single(row).unwrap().distance()))
    );
    assert!(search::corresponding(&trees, &trees[1..], &options, |_| true).is_err());

    assert_eq!(all(|each| search::matrix(&[], None, &options, each)), []);
    assert_eq!(
        all(|each| search::join(&trees, Some(&[]), Shard::WHOLE, &options, each)),
        []
    );
    assert_eq!(
        all(|each| search::nearest(&trees, &[], Nearest::new(1), &options, each)),
        []
    );
    assert_eq!(
        all(|each| search::nearest(&trees, &trees, Nearest::new(0), &options, each)),
        []
    );
}
