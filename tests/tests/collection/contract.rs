//! Stopping, cancelling, errors, threads, and the extremes of size.

use std::cell::Cell;
use std::ops::ControlFlow;

use urted::collection::{Index, Part};
use urted::{Algorithm, Costs, Error, Options, Progress};
use urted_tests::generate::{Edit, Shape, edited};
use urted_tests::{Plane, Rng};

use crate::support::{check, collect, with_index, with_prepared};

fn bounded<'a>(bound: f64) -> Options<'a> {
    let mut options = Options::default();
    options.max_distance = Some(bound);
    options
}

/// Lends an index over 200 small trees, and a workspace for it, to `task`.
fn with_sample(task: impl FnOnce(Index, &mut [u8])) {
    let rng = &mut Rng::with_seed(1);
    let trees: Vec<Plane> = (0..200).map(|_| Shape::Random.tree(6, 2, rng)).collect();
    with_prepared(&trees, |trees| {
        with_index(trees, &bounded(2.0), |index| {
            let size = index.workspace_size(6, &bounded(2.0)).unwrap();
            task(index, &mut vec![0; size.minimum]);
        });
    });
}

#[test]
fn the_callback_stops_every_search() {
    with_sample(|index, workspace| {
        let (options, query, mut calls) = (&bounded(3.0), &index.trees()[0], 0);
        let stop = &mut |_| {
            calls += 1;
            ControlFlow::Break(())
        };
        index.within(query, options, workspace, stop).unwrap();
        index
            .nearest(query, usize::MAX, options, workspace, stop)
            .unwrap();
        index.join(Part::WHOLE, options, workspace, stop).unwrap();
        index
            .join_with(index.trees(), Part::WHOLE, options, workspace, stop)
            .unwrap();
        assert_eq!(calls, 4);
    });
}

#[test]
fn progress_counts_queries_and_cancels() {
    with_sample(|index, workspace| {
        let (last, stop_at) = (Cell::new(0), Cell::new(u64::MAX));
        let watch = |progress: Progress| {
            assert!(
                last.replace(progress.done) <= progress.done && progress.done <= progress.planned
            );
            progress.done < stop_at.get()
        };
        let mut options = bounded(2.0);
        options.progress = Some(&watch);
        let go_on = &mut |_| ControlFlow::Continue(());
        let mut join = || index.join_with(index.trees(), Part::WHOLE, &options, workspace, go_on);
        assert_eq!((join(), last.take()), (Ok(()), 200));
        stop_at.set(50);
        assert_eq!(join(), Err(Error::Cancelled));
        assert!(last.take() < 120);

        stop_at.set(0);
        let mut memory = vec![0; Index::bytes_for(200, 1200).unwrap()];
        let built = Index::new(index.trees(), &options, &mut memory);
        assert_eq!(built.err(), Some(Error::Cancelled));
    });
}

#[test]
fn bad_requests_are_refused_even_where_no_pair_is_left_to_compare() {
    with_sample(|index, workspace| {
        with_prepared(&[Plane::default()], |empty| {
            let never = &mut |_| panic!("a result");
            let mut refusal =
                |options: Options| index.within(&empty[0], &options, workspace, never).err();
            assert_eq!(refusal(bounded(1.0)), None);
            assert_eq!(refusal(bounded(-1.0)), Some(Error::InvalidBound));
            assert_eq!(refusal(bounded(f64::NAN)), Some(Error::InvalidBound));
            let mut options = bounded(1.0);
            options.costs = Costs::Rna;
            assert_eq!(refusal(options), Some(Error::UnknownLabel { label: 4 }));
            (options.costs, options.algorithm) = (Costs::Unit, Algorithm::Demaine);
            assert_eq!(refusal(options), Some(Error::RootedOnly));
        });
    });
}

#[test]
fn too_little_memory_is_refused_with_the_size_that_is_enough() {
    with_sample(|index, workspace| {
        let (needed, never) = (workspace.len(), &mut |_| panic!("a result"));
        let result = index.join(Part::WHOLE, &bounded(2.0), &mut workspace[1..], never);
        assert_eq!(result, Err(Error::WorkspaceTooSmall { needed }));

        let needed = Index::bytes_for(200, 1200).unwrap();
        let mut memory = vec![0; needed - 1];
        let built = Index::new(index.trees(), &bounded(2.0), &mut memory);
        assert_eq!(built.err(), Some(Error::WorkspaceTooSmall { needed }));
        assert_eq!(Index::bytes_for(usize::MAX, 0), Err(Error::SizeOverflow));
        assert_eq!(Index::bytes_for(1, usize::MAX), Err(Error::SizeOverflow));
    });
}

#[test]
fn threads_share_an_index_and_their_parts_make_up_the_join() {
    with_sample(|index, workspace| {
        let bytes = workspace.len();
        let join =
            |part| collect(|found| index.join(part, &bounded(2.0), &mut vec![0; bytes], found));
        let mut parts: Vec<_> = std::thread::scope(|scope| {
            let threads =
                [0, 1, 2].map(|part| scope.spawn(move || join(Part::new(part, 3).unwrap())));
            threads
                .into_iter()
                .flat_map(|thread| thread.join().unwrap())
                .collect()
        });
        let mut whole = join(Part::WHOLE);
        for pairs in [&mut parts, &mut whole] {
            pairs.sort_by_key(|pair| (pair.0, pair.1));
        }
        assert!(whole.len() > 200 && parts == whole);
        assert_eq!(Part::new(3, 3), None);
    });
}

#[test]
fn collections_of_no_tree_one_tree_and_equal_trees() {
    let rng = &mut Rng::with_seed(2);
    let tree = Shape::Random.tree(9, 3, rng);
    for trees in [
        vec![],
        vec![Plane::default(); 3],
        vec![tree.clone()],
        vec![tree; 20],
    ] {
        let pairs = check(&trees, usize::MAX, &bounded(0.0), &bounded(0.0), rng);
        assert_eq!(pairs, trees.len() * trees.len());
    }
}

/// Trees of more than 4,096 edges have no string. Each insertion costs 1, so the sizes give the distances.
#[test]
fn trees_on_both_sides_of_the_largest_string_in_a_small_workspace() {
    let rng = &mut Rng::with_seed(3);
    let mut trees = vec![Shape::Random.tree(4094, 5, rng)];
    for last in 0..4 {
        trees.push(edited(&trees[last], 1, &[Edit::Sprout], 5, rng));
    }
    let mut options = bounded(2.0);
    options.try_small_workspace = true;
    let mut got = with_prepared(&trees, |trees| {
        with_index(trees, &options, |index| {
            collect(|found| index.join(Part::WHOLE, &options, &mut vec![0; 16 << 20], found))
        })
    });
    got.sort_by_key(|pair| (pair.0, pair.1));
    let got: Vec<_> = got.iter().map(|pair| (pair.0, pair.1, pair.2)).collect();
    let pairs = (0..5).flat_map(|a| (a + 1..5.min(a + 3)).map(move |b| (a, b, (b - a) as f64)));
    assert_eq!(got, pairs.collect::<Vec<_>>());
}
