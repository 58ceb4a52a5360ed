//! The core's edit scripts on owned trees.

use urted::script::{self, ScriptError, Step};
use urted::{Edge, Pair, Tree};

use crate::{Case, Plane};

pub fn derive(case: &Case, pairs: &[Pair], rooting: (u32, bool)) -> Result<Vec<Step>, ScriptError> {
    let (a, b, costs) = (case.a.edges(), case.b.edges(), case.model.costs());
    let mut scratch = vec![7; script::scratch_len(a.len(), b.len())];
    let (a, b, mut steps) = (Tree::new(&a)?, Tree::new(&b)?, Vec::new());
    let emit = &mut |step| steps.push(step);
    script::from_pairs(a, b, pairs, rooting, &costs, &mut scratch, emit)?;
    assert!(steps.len() <= script::max_steps(a.len(), b.len()));
    Ok(steps)
}

pub fn apply(tree: &Plane, steps: &[Step]) -> Result<Plane, ScriptError> {
    let is_added = |step: &&Step| matches!(step, Step::Uncontract { .. });
    let (edges, added) = (tree.edges(), steps.iter().filter(is_added).count());
    let mut scratch = vec![7; script::scratch_len(edges.len(), added)];
    let mut result = vec![Edge::default(); edges.len() + added];
    let (tree, steps) = (Tree::new(&edges)?, steps.iter().copied());
    let result = script::apply(tree, steps, &mut scratch, &mut result)?;
    Ok(Plane::from_edges(result.edges()))
}
