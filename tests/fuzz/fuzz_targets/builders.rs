//! The builders on any arrays: they accept exactly the trees, and keep each edge's ends.
#![no_main]

use libfuzzer_sys::fuzz_target;
use urted::Edge;
use urted::build::{BuildError, NO_PARENT};
use urted_tests::{Plane, builders};

type Ends = [u32; 2];

fn sorted(ends: impl Iterator<Item = Ends>) -> Vec<Ends> {
    let mut ends: Vec<_> = ends
        .map(|[from, to]| [from.min(to), from.max(to)])
        .collect();
    ends.sort_unstable();
    ends
}

fn is_tree(vertices: usize, ends: &[Ends], root: u32) -> bool {
    let mut reached = vec![root];
    while let Some(both) =
        (ends.iter()).find(|[from, to]| reached.contains(from) != reached.contains(to))
    {
        reached.push(both[usize::from(reached.contains(&both[0]))]);
    }
    let vertices = if ends.is_empty() {
        vertices.max(1)
    } else {
        vertices
    };
    let exist = reached.iter().all(|&vertex| (vertex as usize) < vertices);
    exist && reached.len() == vertices && ends.len() + 1 == vertices
}

fn ends_of(edges: &[Edge], root: u32) -> Vec<Ends> {
    let upper = |index: usize| {
        let is_above = |&at: &usize| at + edges[at].descendants as usize >= index;
        (0..index)
            .rfind(is_above)
            .map_or(root, |at| edges[at].vertex)
    };
    sorted((0..edges.len()).map(|index| [upper(index), edges[index].vertex]))
}

fn check(built: Result<Vec<Edge>, BuildError>, valid: bool, ends: &[Ends], root: u32) {
    assert_eq!(built.is_ok(), valid, "{built:?}");
    let Ok(edges) = built else { return };
    let (tree, ends) = (Plane::from_edges(&edges), sorted(ends.iter().copied()));
    assert_eq!(ends_of(&edges, root), ends);
    let rooting = (ends.as_flattened().iter().sum::<u32>() as usize) % tree.rootings();
    let (turned, root) = builders::reroot(&edges, root, rooting as u32).unwrap();
    let reflected = builders::mirror(&turned).unwrap();
    assert_eq!(
        Plane::from_edges(&reflected),
        tree.rerooted(rooting).mirrored()
    );
    assert_eq!(ends_of(&reflected, root), ends);
}

fn parents(parents: &[u32]) {
    let hanging = (0..)
        .zip(parents)
        .filter(|&(_, &parent)| parent != NO_PARENT);
    let ends: Vec<_> = hanging.map(|(vertex, &parent)| [vertex, parent]).collect();
    let root = parents.iter().position(|&parent| parent == NO_PARENT);
    let root = root.unwrap_or(0) as u32;
    let valid = is_tree(parents.len(), &ends, root);
    check(builders::parents(parents, None, None), valid, &ends, root);
}

fn adjacency(offsets: &[u32], neighbours: &[u32], root: u32) {
    let built = builders::adjacency(offsets, neighbours, None, None, root);
    let span = [offsets.first(), offsets.last()].map(|end| *end.unwrap_or(&0) as usize);
    if !offsets.is_sorted() || span != [0, neighbours.len()] {
        return assert!(matches!(built, Err(BuildError::MalformedOffsets { .. })));
    }
    let darts = || {
        (0..).zip(offsets.windows(2)).flat_map(|(from, own)| {
            let own = &neighbours[own[0] as usize..own[1] as usize];
            own.iter().map(move |&to| [from, to])
        })
    };
    let ends = sorted(darts().filter(|[from, to]| from <= to));
    let is_mutual = ends == sorted(darts().filter(|[from, to]| from > to));
    let valid = is_mutual && is_tree(offsets.len().saturating_sub(1), &ends, root);
    check(built, valid, &ends, root);
}

/// Points on a small grid, where integers decide which directions are equal.
fn coordinates(grid: &[[i32; 2]], ends: &[Ends], root: u32, scale: f64) {
    let points: Vec<_> = grid.iter().map(|point| point.map(f64::from)).collect();
    let has_order = || {
        let darts = ends.iter().flat_map(|&[from, to]| [[from, to], [to, from]]);
        let direction = |[from, to]: Ends| {
            (
                from,
                [0, 1].map(|axis| grid[to as usize][axis] - grid[from as usize][axis]),
            )
        };
        let darts: Vec<_> = darts.map(direction).collect();
        darts.iter().enumerate().all(|(index, &(from, [x, y]))| {
            let is_alike = |&(other, [u, v]): &(u32, [i32; 2])| {
                other == from && x * v == y * u && x * u + y * v > 0
            };
            [x, y] != [0, 0] && !darts[..index].iter().any(is_alike)
        })
    };
    let valid = is_tree(points.len(), ends, root) && has_order();
    check(
        builders::coordinates(&points, ends, None, root),
        valid,
        ends,
        root,
    );

    let scaled: Vec<_> = points
        .iter()
        .map(|point| point.map(|value| value * scale))
        .collect();
    if let Ok(edges) = builders::coordinates(&scaled, ends, None, root) {
        assert!(
            edges
                .iter()
                .all(|edge| edge.weight > 0.0 && edge.weight.is_finite())
        );
    }
}

fuzz_target!(|input: (u8, u8, f64, &[u8], &[u8])| {
    let (builder, root, scale, first, second) = input;
    // Bytes are signed, so that the largest indices and NO_PARENT occur.
    let words = |bytes: &[u8]| -> Vec<_> {
        bytes
            .iter()
            .take(120)
            .map(|&byte| byte as i8 as u32)
            .collect()
    };
    let (first, second, root) = (words(first), words(second), u32::from(root));
    match builder % 3 {
        0 => parents(&first),
        1 => adjacency(&first, &second, root),
        _ => {
            let point = |&word: &u32| [word & 15, word >> 4 & 15].map(|value| value as i32 - 8);
            let grid: Vec<_> = first.iter().map(point).collect();
            coordinates(&grid, second.as_chunks().0, root, scale);
        }
    }
});
