//! The core's builders on owned buffers of exactly the size that they ask for.

use urted::build::{self, BuildError};
use urted::{Edge, Tree};

type Built = Result<Vec<Edge>, BuildError>;

fn with_buffers(
    vertices: usize,
    build: impl for<'e> FnOnce(&mut [u32], &'e mut [Edge]) -> Result<Tree<'e>, BuildError>,
) -> Built {
    let mut scratch = vec![3; build::scratch_len(vertices)];
    let stale = Edge {
        descendants: 9,
        ..Edge::default()
    };
    let mut edges = vec![stale; vertices.saturating_sub(1)];
    build(&mut scratch, &mut edges).map(|tree| tree.edges().to_vec())
}

pub fn parents(parents: &[u32], labels: Option<&[u32]>, weights: Option<&[f64]>) -> Built {
    with_buffers(parents.len(), |scratch, edges| {
        build::from_parents(parents, labels, weights, scratch, edges)
    })
}

pub fn adjacency(
    offsets: &[u32],
    neighbours: &[u32],
    labels: Option<&[u32]>,
    weights: Option<&[f64]>,
    root: u32,
) -> Built {
    with_buffers(offsets.len().saturating_sub(1), |scratch, edges| {
        build::from_adjacency(offsets, neighbours, labels, weights, root, scratch, edges)
    })
}

pub fn coordinates(
    points: &[[f64; 2]],
    ends: &[[u32; 2]],
    labels: Option<&[u32]>,
    root: u32,
) -> Built {
    with_buffers(points.len(), |scratch, edges| {
        build::from_coordinates(points, ends, labels, root, scratch, edges)
    })
}

pub fn reroot(tree: &[Edge], mut root: u32, rooting: u32) -> Result<(Vec<Edge>, u32), BuildError> {
    let edges = with_buffers(tree.len() + 1, |scratch, edges| {
        let turned;
        (turned, root) = build::reroot(Tree::new(tree).unwrap(), root, rooting, scratch, edges)?;
        Ok(turned)
    });
    Ok((edges?, root))
}

pub fn mirror(tree: &[Edge]) -> Built {
    with_buffers(tree.len() + 1, |scratch, edges| {
        build::mirror(Tree::new(tree).unwrap(), scratch, edges)
    })
}
