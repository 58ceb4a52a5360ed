//! Equal subtrees, which have equal rows in the table of matches.
//!
//! Of each class of twins only the last in preorder, its *model*, is computed. The ancestors of a
//! model are models: otherwise a later twin of the ancestor would hold a later twin of the model.

use crate::arena::Arena;
use crate::error::Stop;
use crate::gains::Operand;
use crate::labels::{home, mix, table_size};
use crate::slices::Slice;

/// Marks a model that some other model has a twin of as its child.
const SHARED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub struct Twins<'a> {
    models: &'a [u32],
    /// Each vertex's class. The root alone is class 0.
    pub classes: &'a [u32],
    pub class_count: u32,
}

impl<'a> Twins<'a> {
    /// Finds the twins; or, unless `search`, makes every subtree its own model.
    pub fn new(tree: &Operand, search: bool, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let tour = &tree.tour;
        let models = arena.array::<u32>(tour.edges() + 1)?;
        let classes = arena.array::<u32>(tour.edges() + 1)?;
        let mut scope = arena.scope();
        let size = if search { table_size(tour.edges()) } else { 0 };
        let table = scope.array::<u32>(size)?;
        let mut class_count = 1;
        for edge in (1..tour.edges() + 1).rev() {
            let model = if search {
                find_model(tree, edge, classes, table)
            } else {
                edge
            };
            models.put(edge, model);
            if model != edge {
                classes.put(edge, classes.at(model));
                continue;
            }
            classes.put(edge, class_count);
            class_count += 1;
        }
        for edge in 1..tour.edges() + 1 {
            let (model, parent) = (models.at(edge) & !SHARED, tour.parent(edge));
            if model != edge && models.at(parent) & !SHARED == parent {
                models.put(model, model | SHARED);
            }
        }
        Ok(Self {
            models,
            classes,
            class_count,
        })
    }

    pub fn is_model(&self, vertex: u32) -> bool {
        self.models.at(vertex) & !SHARED == vertex
    }

    /// Whether a path may run on from the edge's parent through the edge.
    ///
    /// A shared model starts a path of its own, so that its row is ready before any tree that holds
    /// a twin is swept. That costs O(n) more rows in all, as those twins are disjoint.
    pub fn may_continue_path(&self, edge: u32) -> bool {
        self.models.at(edge) == edge
    }
}

/// Looks `edge` up among the models so far, and enters it if it is new.
fn find_model(tree: &Operand, edge: u32, classes: &[u32], table: &mut [u32]) -> u32 {
    let (tour, size) = (&tree.tour, table.len() as u32);
    let children = |vertex| tour.children(vertex).map(|child| classes.at(child));
    let mut place = home(children(edge).fold(mix(0, tree.label(edge)), mix), size);
    loop {
        let model = table.at(place);
        if model == 0 {
            table.put(place, edge);
            return edge;
        }
        if tour.below(model) == tour.below(edge)
            && tree.label(model) == tree.label(edge)
            && children(model).eq(children(edge))
        {
            return model;
        }
        place = (place + 1) & (size - 1);
    }
}
