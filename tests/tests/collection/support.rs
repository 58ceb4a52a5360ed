//! Collections, and what a search of one must give.

use std::ops::ControlFlow;

use urted::collection::{Found, Index, Part};
use urted::{Algorithm, Edge, Error, Options, Prepared, Tree};
use urted_tests::{Plane, Rng};

/// The places of two trees, their distance, and its normalized form.
pub type Entry = (usize, usize, f64, f64);

/// Lends `trees`, prepared, to `task`.
pub fn with_prepared<T>(trees: &[Plane], task: impl FnOnce(&[Prepared]) -> T) -> T {
    let edges: Vec<Vec<Edge>> = trees.iter().map(Plane::edges).collect();
    let room = |edges: &Vec<Edge>| vec![0; Prepared::bytes_for(edges.len())];
    let mut memories: Vec<Vec<u8>> = edges.iter().map(room).collect();
    let prepared: Vec<Prepared> = (edges.iter().zip(&mut memories))
        .map(|(edges, memory)| Prepared::new(Tree::new(edges).unwrap(), memory).unwrap())
        .collect();
    task(&prepared)
}

/// Memory with old content, and an odd byte in front to be left out.
fn dirty(bytes: usize) -> Vec<u8> {
    vec![0xA5; bytes + 1]
}

/// Lends an index, in just the memory that it asks for, to `task`.
pub fn with_index<T>(trees: &[Prepared], options: &Options, task: impl FnOnce(Index) -> T) -> T {
    let edges = trees.iter().map(|tree| tree.tree().len()).sum();
    let mut memory = dirty(Index::bytes_for(trees.len(), edges).unwrap());
    task(Index::new(trees, options, &mut memory[1..]).unwrap())
}

pub fn collect(search: impl FnOnce(&mut Found) -> Result<(), Error>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let result = search(&mut |found| {
        entries.push((found.a, found.b, found.distance, found.normalized));
        ControlFlow::Continue(())
    });
    result.map(|()| entries).unwrap()
}

/// Every pair within the bound, in order. Klein's algorithm has no filter and no corridor,
/// so it shares no idea with the index.
fn scan(
    queries: &[Prepared],
    trees: &[Prepared],
    options: &Options,
    workspace: &mut [u8],
) -> Vec<Entry> {
    let mut options = *options;
    if matches!(options.costs, urted::Costs::Unit | urted::Costs::Rna) {
        options.algorithm = Algorithm::Klein;
    }
    let mut entries = Vec::new();
    for (a, query) in queries.iter().enumerate() {
        for (b, tree) in trees.iter().enumerate() {
            let report = urted::distance(query.tree(), tree.tree(), &options, workspace).unwrap();
            let values = report.distance().zip(report.normalized);
            entries.extend(values.map(|(distance, normalized)| (a, b, distance, normalized)));
        }
    }
    entries
}

fn sorted(mut entries: Vec<Entry>) -> Vec<Entry> {
    entries.sort_by_key(|entry| (entry.0, entry.1));
    entries
}

/// Holds every kind of search with `options`, of an index built with `tuning`, to the scan. The
/// queries are the first `queries` trees. Returns how many pairs lie exactly at the bound.
pub fn check(
    planes: &[Plane],
    queries: usize,
    options: &Options,
    tuning: &Options,
    rng: &mut Rng,
) -> usize {
    let agree = |what: &str, got: &[Entry], expected: &[Entry]| {
        let differs = |&(left, right): &(Option<&Entry>, Option<&Entry>)| left != right;
        let mut both = (0..=got.len()).map(|place| (got.get(place), expected.get(place)));
        if let Some((got, expected)) = both.find(differs) {
            let pairs = got.into_iter().chain(expected);
            let trees: Vec<_> = pairs
                .map(|pair| (&planes[pair.0], &planes[pair.1]))
                .collect();
            let mode = (options.rooted, options.mirror, options.max_distance);
            panic!("{what}: {got:?} for {expected:?}; rooted, mirror, bound: {mode:?}\n{trees:?}");
        }
    };
    with_prepared(planes, |trees| {
        with_index(trees, tuning, |index| {
            let size = index.workspace_size(index.most_edges(), options).unwrap();
            let workspace = &mut dirty(size.minimum)[1..];
            let queries = &trees[..queries.min(trees.len())];
            let expected = scan(queries, trees, options, workspace);

            let count = rng.usize(1..4);
            let parts = || (0..count).map(|number| Part::new(number, count).unwrap());
            let got = collect(|found| {
                parts()
                    .try_for_each(|part| index.join_with(queries, part, options, workspace, found))
            });
            agree("join_with", &sorted(got), &expected);

            if queries.len() == trees.len() {
                let got = collect(|found| {
                    parts().try_for_each(|part| index.join(part, options, workspace, found))
                });
                let mut upper = expected.clone();
                upper.retain(|entry| entry.0 < entry.1);
                agree("join", &sorted(got), &upper);
            }

            for (a, query) in queries.iter().enumerate().take(6) {
                let named = |entries: Vec<Entry>| -> Vec<Entry> {
                    (entries.into_iter())
                        .map(|(zero, b, d, n)| (zero + a, b, d, n))
                        .collect()
                };
                let mut row = expected.clone();
                row.retain(|entry| entry.0 == a);
                let got = collect(|found| index.within(query, options, workspace, found));
                agree("within", &sorted(named(got)), &row);

                let count = rng.usize(..8);
                row.sort_by(|left, right| left.2.total_cmp(&right.2));
                row.truncate(count);
                let got = collect(|found| index.nearest(query, count, options, workspace, found));
                agree("nearest", &named(got), &row);
            }
            let is_at_bound = |entry: &&Entry| Some(entry.2) == options.max_distance;
            expected.iter().filter(is_at_bound).count()
        })
    })
}
