//! The definition: contract any edges of both trees, and relabel if what remains is one plane tree.

use std::collections::HashMap;

use crate::plane::Dart;
use crate::{Case, Plane};

/// Every way to contract edges of `tree`: what remains, and the cost of what went.
fn contractions(tree: &Plane, cost: impl Fn(&Dart) -> f64) -> Vec<(Plane, f64)> {
    let mut ways = vec![(tree.clone(), 0.0)];
    for edge in tree.edges() {
        let price = cost(&Dart::of(&edge));
        let without = |(rest, paid): &(Plane, f64)| (rest.contracted(edge.number), paid + price);
        ways.extend(ways.iter().map(without).collect::<Vec<_>>());
    }
    ways
}

/// Exponential in time: for up to about eight edges.
pub fn distance(case: &Case) -> f64 {
    let mut by_shape: HashMap<Vec<usize>, Vec<(Plane, f64)>> = HashMap::new();
    for (rest, paid) in contractions(&case.a, |edge| case.model.delete(edge)) {
        by_shape.entry(rest.mates()).or_default().push((rest, paid));
    }
    let mut best = f64::INFINITY;
    for (b, inserted) in contractions(&case.b, |edge| case.model.insert(edge)) {
        let rootings = if case.rooted { 1 } else { b.rootings() };
        let mut views: Vec<_> = (0..rootings).map(|at| b.rerooted(at)).collect();
        if case.mirror {
            views.extend(views.iter().map(Plane::mirrored).collect::<Vec<_>>());
        }
        for view in views {
            let shape = view.mates();
            for (a, deleted) in by_shape.get(&shape).into_iter().flatten() {
                let relabelled: f64 = (0..shape.len())
                    .filter(|&at| at < shape[at])
                    .map(|at| case.model.relabel(&a.darts[at], &view.darts[at]))
                    .sum();
                best = best.min(deleted + inserted + relabelled);
            }
        }
    }
    best
}
