//! The edges of both trees, as mappings and scripts name them.

use urted::script::Name;
use urted_host::{Edge, Place, Tree};

pub struct Edges<'a> {
    trees: [&'a Tree; 2],
    by_number: [Vec<&'a Edge>; 2],
    places: [Option<Vec<Place>>; 2],
}

impl<'a> Edges<'a> {
    pub fn new(trees: [&'a Tree; 2]) -> Self {
        let by_number = trees.map(|tree| {
            let mut edges: Vec<&Edge> = tree.edges().iter().collect();
            edges.sort_by_key(|edge| edge.number);
            edges
        });
        let places = trees.map(Tree::places);
        Self {
            trees,
            by_number,
            places,
        }
    }

    pub fn weight(&self, name: Name) -> f64 {
        let (side, number) = split(name);
        self.by_number[side][number].weight
    }

    pub fn label(&self, name: Name) -> String {
        let (side, number) = split(name);
        let label = self.by_number[side][number].label;
        self.trees[side].labels().text(label).unwrap_or_default()
    }

    pub fn place(&self, name: Name) -> Option<&Place> {
        let (side, number) = split(name);
        self.places[side].as_ref()?.get(number)
    }
}

/// As `A7`.
pub fn id(name: Name) -> String {
    let (side, number) = split(name);
    format!("{}{number}", ["A", "B"][side])
}

fn split(name: Name) -> (usize, usize) {
    match name {
        Name::A(number) => (0, number as usize),
        Name::B(number) => (1, number as usize),
    }
}
