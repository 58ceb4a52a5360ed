//! The textbook recurrence on forests, in costs and in floating point, run afresh at each rooting.

use crate::plane::Dart;
use crate::{Case, Model, Plane};

/// The edges in postorder.
struct Postorder {
    edges: Vec<Dart>,
    /// Where the subtree of each edge starts.
    starts: Vec<usize>,
}

impl Postorder {
    fn new(tree: &Plane) -> Self {
        let (mut edges, mut starts) = (Vec::new(), Vec::new());
        for (at, mate) in tree.mates().into_iter().enumerate() {
            if mate < at {
                starts.push(edges.len() - (at - mate) / 2);
                edges.push(tree.darts[at]);
            }
        }
        Self { edges, starts }
    }

    /// The longest forest that the recurrence meets from each start, from the last start to 0.
    fn forests(&self) -> Vec<(usize, usize)> {
        let mut ends = vec![None; self.edges.len() + 1];
        for (edge, &start) in self.starts.iter().enumerate() {
            ends[start] = Some(edge + 1);
        }
        ends[0] = Some(self.edges.len());
        let forests = ends.into_iter().enumerate().rev();
        forests.filter_map(|(at, end)| Some((at, end?))).collect()
    }
}

pub fn rooted(a: &Plane, b: &Plane, model: &Model) -> f64 {
    let (a, b) = (Postorder::new(a), Postorder::new(b));
    let deletions: Vec<_> = a.edges.iter().map(|edge| model.delete(edge)).collect();
    let insertions: Vec<_> = b.edges.iter().map(|edge| model.insert(edge)).collect();
    // forest[x][y] is the distance between the forests that end before x and before y, and
    // matched[e][f] the cost of matching e with f and editing what lies below them.
    let mut forest = vec![vec![0.0; b.edges.len() + 1]; a.edges.len() + 1];
    let mut matched = forest.clone();
    let b_forests = b.forests();
    for (a_start, a_end) in a.forests() {
        for &(b_start, b_end) in &b_forests {
            forest[a_start][b_start] = 0.0;
            for f in b_start..b_end {
                forest[a_start][f + 1] = forest[a_start][f] + insertions[f];
            }
            for e in a_start..a_end {
                forest[e + 1][b_start] = forest[e][b_start] + deletions[e];
                for f in b_start..b_end {
                    let before = (a.starts[e], b.starts[f]);
                    if before == (a_start, b_start) {
                        matched[e][f] = forest[e][f] + model.relabel(&a.edges[e], &b.edges[f]);
                    }
                    forest[e + 1][f + 1] = (forest[before.0][before.1] + matched[e][f])
                        .min(forest[e][f + 1] + deletions[e])
                        .min(forest[e + 1][f] + insertions[f]);
                }
            }
        }
    }
    forest[a.edges.len()][b.edges.len()]
}

/// The distance at each rooting that the case allows.
pub fn every_rooting(case: &Case) -> Vec<f64> {
    let rootings = if case.rooted { 1 } else { case.b.rootings() };
    let at = |rooting| {
        let b = case.b.rerooted(rooting);
        let forwards = rooted(&case.a, &b, &case.model);
        if case.mirror {
            forwards.min(rooted(&case.a, &b.mirrored(), &case.model))
        } else {
            forwards
        }
    };
    (0..rootings).map(at).collect()
}

pub fn distance(case: &Case) -> f64 {
    every_rooting(case)
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}
