//! The engine against the recurrence, on trees, costs and options that the input spells out.
#![no_main]

use libfuzzer_sys::fuzz_target;
use urted::Error;
use urted_tests::generate::FIRST_LETTER;
use urted_tests::oracle::recurrence;
use urted_tests::{Case, Plane, Rng, Room, Run, verify};

const MOST_EDGES: usize = 24;

/// Each byte adds an edge: its low bits are the label, the others how far to climb first.
fn tree(bytes: &[u8]) -> Plane {
    let bytes = &bytes[..bytes.len().min(MOST_EDGES)];
    let mut parents: Vec<usize> = Vec::new();
    for byte in bytes {
        let climb = |vertex: usize, _| vertex.checked_sub(1).map_or(0, |edge| parents[edge]);
        parents.push((0..(byte >> 2).trailing_ones()).fold(parents.len(), climb));
    }
    let mut labels = bytes.iter().rev().map(|byte| u32::from(byte & 3));
    Plane::from_parents(&parents, || FIRST_LETTER + labels.next().unwrap())
}

fuzz_target!(|input: ([u16; 2], [u8; 4], &[u8], &[u8])| {
    let ([costs, seed], [flags, limit, bound, rooting], a, b) = input;
    let b = tree(b);
    let b = b.rerooted(usize::from(rooting) % b.rootings());
    let case = Case::new(tree(a), b).any_costs(&mut Rng::with_seed(costs.into()));
    let case = case.rooted(flags & 1 != 0).mirror(flags & 2 != 0);
    let mut run = Run::any(case.rooted, &mut Rng::with_seed(seed.into()));
    run.cluster_limit = (flags & 4 != 0).then_some(1 + u32::from(limit % 8));
    run.bound = (flags & 8 != 0).then_some(f64::from(bound) / 2.0);

    let rootings = recurrence::every_rooting(&case);
    let expected = rootings.iter().copied().fold(f64::INFINITY, f64::min);
    verify::distance(&case, &run, expected);
    verify::mapping(&case, &run, expected);
    if !case.rooted {
        verify::every_rooting(&case, &run, &rootings);
    }
    let small = run.within(Room::Small(usize::from(limit) * 100));
    match small.mapping(&case) {
        Ok(found) => verify::found_mapping(&case, &small, &found, expected),
        Err(error) => assert!(matches!(error, Error::WorkspaceTooSmall { .. }), "{error}"),
    }
});
