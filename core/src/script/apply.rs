//! Running a script.

use super::names::Names;
use super::{Name, ScriptError, Step, check_scratch};
use crate::base::MAX_EDGES;
use crate::base::error::Error;
use crate::tree::build::tour::Tour;
use crate::tree::build::words::{NONE, Words};
use crate::tree::{Edge, Tree};

/// The tree that `steps` make of `a`, written to `edges`. A bad script leaves `edges` as it was.
///
/// The result is numbered afresh: the edge at index `i` has the number `i`, and its lower end the
/// number `i + 1`. The costs in the steps are not read. A step takes time in proportion to the
/// neighbours that it moves.
///
/// # Errors
/// - Of the buffers: [`ScriptError::ScratchTooSmall`] and [`ScriptError::OutputTooSmall`].
/// - Of the steps: [`ScriptError::UnknownEdge`], [`ScriptError::InvalidRun`] and
///   [`ScriptError::StepAfterMirror`].
/// - [`ScriptError::DuplicateNumber`], and [`ScriptError::Core`] if the result has too many edges.
pub fn apply<'e>(
    a: Tree,
    steps: impl IntoIterator<Item = Step, IntoIter: Clone>,
    mut scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, ScriptError> {
    let steps = steps.into_iter();
    let uncontractions = steps
        .clone()
        .filter(|step| matches!(step, Step::Uncontract { .. }))
        .count();
    if uncontractions > MAX_EDGES {
        let edges = uncontractions;
        return Err(Error::TooManyEdges { edges }.into());
    }
    check_scratch(a.len(), uncontractions, scratch)?;
    let mut editor = Editor::new(a, uncontractions, &mut scratch)?;
    for (index, step) in steps.enumerate() {
        editor.run(index, step)?;
    }
    editor.write(edges)
}

const ROOT: u32 = 0;

/// The walk round the tree as a doubly linked list. Node 0 is the root; then come the edges of A, and
/// those uncontracted. The darts `2 * node` and `2 * node + 1` enclose what lies below a node.
struct Editor<'s> {
    a_names: Names<'s>,
    b_names: Names<'s>,
    first_of_b: u32,
    next: Words<'s>,
    previous: Words<'s>,
    /// [`NONE`] for an edge that is not in the tree.
    parents: Words<'s>,
    labels: Words<'s>,
    /// The halves of a weight, at its node's darts.
    weights: Words<'s>,
    len: usize,
    mirrored: bool,
}

impl<'s> Editor<'s> {
    fn new(a: Tree, added: usize, scratch: &mut &'s mut [u32]) -> Result<Self, ScriptError> {
        let nodes = 1 + a.len() + added;
        let mut editor = Self {
            a_names: Names::of(a, Name::A, scratch)?,
            b_names: Names::new(added, Name::B, scratch),
            first_of_b: 1 + a.len() as u32,
            next: Words::take(scratch, 2 * nodes, NONE),
            previous: Words::take(scratch, 2 * nodes, NONE),
            parents: Words::take(scratch, nodes, NONE),
            labels: Words::take(scratch, nodes, NONE),
            weights: Words::take(scratch, 2 * nodes, NONE),
            len: a.len(),
            mirrored: false,
        };
        // The weights are not yet set, so their room can hold the tour.
        let room = core::mem::take(&mut editor.weights.0);
        let (mut last, mut above) = (2 * ROOT, ROOT);
        for dart in Tour::new(a, &mut &mut *room).walk(0, false) {
            let node = dart.index + 1;
            if dart.down {
                editor.parents.set(node, above);
                above = node;
            } else {
                above = editor.parents.get(node);
            }
            let dart = 2 * node + u32::from(!dart.down);
            editor.link(last, dart);
            last = dart;
        }
        editor.link(last, 2 * ROOT + 1);
        editor.weights = Words(room);
        for (node, edge) in (1..NONE).zip(a.edges()) {
            editor.describe(node, edge.label, edge.weight);
        }
        Ok(editor)
    }

    fn run(&mut self, index: usize, step: Step) -> Result<(), ScriptError> {
        if self.mirrored {
            return Err(ScriptError::StepAfterMirror { step: index });
        }
        let find = |name| {
            self.find(name)
                .ok_or(ScriptError::UnknownEdge { step: index })
        };
        match step {
            Step::Contract { edge, .. } => self.contract(find(Name::A(edge))?),
            Step::Relabel {
                edge,
                label,
                weight,
                ..
            } => self.describe(find(Name::A(edge))?, label, weight),
            Step::Uncontract {
                edge,
                label,
                weight,
                vertex,
                first,
                count,
                ..
            } => {
                let vertex = vertex.map_or(Ok(ROOT), find)?;
                let first = first.map(find).transpose()?;
                let node = self.first_of_b + self.b_names.push(edge)?;
                self.describe(node, label, weight);
                self.uncontract(node, vertex, first, count)
                    .ok_or(ScriptError::InvalidRun { step: index })?;
            }
            Step::Mirror => self.mirrored = true,
        }
        Ok(())
    }

    fn find(&self, name: Name) -> Option<u32> {
        let node = match name {
            Name::A(number) => 1 + self.a_names.find(number)?,
            Name::B(number) => self.first_of_b + self.b_names.find(number)?,
        };
        (self.parents.get(node) != NONE).then_some(node)
    }

    fn describe(&mut self, node: u32, label: u32, weight: f64) {
        self.labels.set(node, label);
        self.weights.set(2 * node, weight.to_bits() as u32);
        self.weights
            .set(2 * node + 1, (weight.to_bits() >> 32) as u32);
    }

    fn link(&mut self, dart: u32, next: u32) {
        self.next.set(dart, next);
        self.previous.set(next, dart);
    }

    fn insert_before(&mut self, next: u32, dart: u32) {
        self.link(self.previous.get(next), dart);
        self.link(dart, next);
    }

    /// Hangs the child that `dart` enters from `parent`, and gives the dart after that child. `None`
    /// if the dart enters nothing.
    fn adopt(&mut self, parent: u32, dart: u32) -> Option<u32> {
        (dart & 1 == 0).then(|| {
            self.parents.set(dart / 2, parent);
            self.next.get(dart + 1)
        })
    }

    fn contract(&mut self, node: u32) {
        let mut dart = self.next.get(2 * node);
        while let Some(after) = self.adopt(self.parents.get(node), dart) {
            dart = after;
        }
        for dart in [2 * node, 2 * node + 1] {
            self.link(self.previous.get(dart), self.next.get(dart));
        }
        self.parents.set(node, NONE);
        self.len -= 1;
    }

    fn uncontract(&mut self, node: u32, vertex: u32, first: Option<u32>, count: u32) -> Option<()> {
        let start = match first {
            Some(first) => (self.parents.get(first) == vertex).then_some(2 * first)?,
            None => 2 * vertex + 1,
        };
        let end = (0..count).try_fold(start, |dart, _| self.adopt(node, dart))?;
        self.insert_before(start, 2 * node);
        self.insert_before(end, 2 * node + 1);
        self.parents.set(node, vertex);
        self.len += 1;
        Some(())
    }

    fn write(self, edges: &mut [Edge]) -> Result<Tree<'_>, ScriptError> {
        let edges = edges
            .get_mut(..self.len)
            .ok_or(ScriptError::OutputTooSmall { needed: self.len })?;
        let entering = u32::from(self.mirrored);
        let onwards = if self.mirrored {
            self.previous
        } else {
            self.next
        };
        let mut places = self.parents;
        let (mut dart, mut written) = (2 * ROOT + entering, 0);
        for _ in 0..2 * self.len {
            dart = onwards.get(dart);
            let node = dart / 2;
            if dart & 1 == entering {
                places.set(node, written);
                written += 1;
            } else if let Some(edge) = edges.get_mut(places.get(node) as usize) {
                let half = |dart| u64::from(self.weights.get(dart));
                let place = places.get(node);
                *edge = Edge {
                    weight: f64::from_bits(half(2 * node) | half(2 * node + 1) << 32),
                    label: self.labels.get(node),
                    descendants: written - place - 1,
                    number: place,
                    vertex: place + 1,
                };
            }
        }
        Ok(Tree::new(edges)?)
    }
}
