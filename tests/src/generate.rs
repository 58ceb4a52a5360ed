//! Seeded trees of many shapes, and edits to them.

use std::ops::RangeInclusive;

use urted::label;

use crate::plane::Dart;
use crate::{Plane, Rng, pick};

/// The label `a`. An alphabet of k letters is the k labels from here.
pub const FIRST_LETTER: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Each vertex hangs from any earlier one.
    Random,
    /// Complete.
    Binary,
    /// A spine with a leaf at each vertex, on alternate sides.
    Zigzag,
    Path,
    Star,
    /// Each vertex hangs from one of the four before it.
    Deep,
    /// A path that ends in a star.
    Broom,
    /// A spine of first children, each with a leaf beside it.
    LeftComb,
    /// A spine of last children, each with a leaf beside it.
    RightComb,
    /// Chains of `P` and loops of `U`.
    Rna,
    /// Copies of a few subtrees, inside one another.
    Repeats,
    /// A few long legs from one vertex.
    Spider,
    /// A random walk, in which every plane tree can occur.
    Walk,
}

pub const SHAPES: [Shape; 13] = {
    use Shape::*;
    [
        Random, Binary, Zigzag, Path, Star, Deep, Broom, LeftComb, RightComb, Rna, Repeats, Spider,
        Walk,
    ]
};

pub fn letter(rng: &mut Rng, letters: u32) -> u32 {
    FIRST_LETTER + rng.u32(..letters)
}

impl Shape {
    /// A tree of exactly `edges` edges.
    pub fn tree(self, edges: usize, letters: u32, rng: &mut Rng) -> Plane {
        match self {
            Self::Rna => return rna(edges, rng),
            Self::Repeats => return repeats(edges, letters, rng),
            _ => {}
        }
        let mut parents = Vec::with_capacity(edges);
        let legs = rng.usize(2..6);
        for vertex in 1..=edges {
            let level = (vertex - 1) / 2;
            parents.push(match self {
                Self::Binary => level,
                Self::Zigzag => 2 * level - level % 2,
                Self::Path => vertex - 1,
                Self::Star => 0,
                Self::Deep => rng.usize(vertex.saturating_sub(4)..vertex),
                Self::Broom => (vertex - 1).min(edges / 2),
                Self::LeftComb => (2 * level).saturating_sub(1),
                Self::RightComb => 2 * level,
                Self::Spider => vertex.saturating_sub(legs),
                Self::Walk => {
                    let mut parent = vertex - 1;
                    while parent > 0 && rng.bool() {
                        parent = parents[parent - 1];
                    }
                    parent
                }
                _ => rng.usize(..vertex),
            });
        }
        Plane::from_parents(&parents, || letter(rng, letters))
    }
}

fn rna(edges: usize, rng: &mut Rng) -> Plane {
    let (mut parents, mut labels) = (Vec::new(), Vec::new());
    let mut loops = vec![0];
    while parents.len() < edges {
        let mut at = *loops.last().unwrap();
        for _ in 0..rng.usize(..5) {
            parents.push(at);
            labels.push(label::UNPAIRED);
        }
        if loops.len() > 1 && rng.usize(..5) < 2 {
            loops.pop();
            continue;
        }
        for _ in 0..rng.usize(1..9) {
            parents.push(at);
            labels.push(label::PAIRED);
            at = parents.len();
        }
        loops.push(at);
    }
    let tree = Plane::from_parents(&parents[..edges], || label::EMPTY);
    tree.map(|dart| Dart::new(dart.number, labels[dart.number as usize]))
}

fn repeats(edges: usize, letters: u32, rng: &mut Rng) -> Plane {
    let mut pieces = vec![Plane::default()];
    while pieces.last().unwrap().len() < edges {
        let mut piece = Plane::default();
        for _ in 0..rng.usize(1..4) {
            let recent = &pieces[pieces.len().saturating_sub(3)..];
            piece = piece.grafted(0, &pick(rng, recent));
        }
        pieces.push(piece.planted(letter(rng, letters)));
    }
    let tree = pieces.pop().unwrap().renumbered();
    tree.retained(|dart| (dart.number as usize) < edges)
}

/// Any shape, size in range and small alphabet; half of the time at a random rooting.
pub fn any_tree(edges: RangeInclusive<usize>, rng: &mut Rng) -> Plane {
    let (edges, letters) = (rng.usize(edges), pick(rng, &[1, 2, 2, 4, 6]));
    let tree = pick(rng, &SHAPES).tree(edges, letters, rng);
    if rng.bool() {
        rerooted(&tree, rng)
    } else {
        tree
    }
}

pub fn rerooted(tree: &Plane, rng: &mut Rng) -> Plane {
    tree.rerooted(rng.usize(..tree.rootings()))
}

/// `copies` of `piece` round one vertex.
pub fn periodic(piece: &Plane, copies: usize) -> Plane {
    (0..copies).fold(Plane::default(), |tree, _| tree.grafted(0, piece))
}

/// Every plane tree of `edges` edges, at every rooting, with every label `a`.
pub fn every_shape(edges: usize) -> Vec<Plane> {
    let mut by_size = vec![vec![Plane::default()]];
    for size in 1..=edges {
        let mut trees = Vec::new();
        for below in 0..size {
            for first in &by_size[below] {
                let first = first.planted(FIRST_LETTER);
                let others = &by_size[size - 1 - below];
                trees.extend(others.iter().map(|others| others.grafted(0, &first)));
            }
        }
        by_size.push(trees);
    }
    by_size.pop().unwrap()
}

/// Every tree of at most `edges` edges with the labels `a` and `b`.
pub fn every_tree(edges: usize) -> Vec<Plane> {
    let labellings = |shape: Plane| {
        (0..1 << shape.len()).map(move |bits: u32| {
            shape.map(|dart| Dart::new(dart.number, FIRST_LETTER + (bits >> dart.number & 1)))
        })
    };
    let shapes = (0..=edges).flat_map(every_shape);
    shapes.flat_map(labellings).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Contract,
    Relabel,
    /// A new leaf.
    Sprout,
    /// A new edge above a run of siblings.
    Uncontract,
}

pub const EDITS: [Edit; 4] = [
    Edit::Contract,
    Edit::Relabel,
    Edit::Sprout,
    Edit::Uncontract,
];

impl Edit {
    /// The tree after this edit at dart `at`, or at the last dart if there are fewer.
    pub fn at(self, tree: &Plane, at: usize, label: u32, rng: &mut Rng) -> Plane {
        let at = at.min(tree.rootings() - 1);
        let mut darts = tree.darts.clone();
        match (self, tree.darts.get(at)) {
            (Self::Contract, Some(edge)) => return tree.contracted(edge.number),
            (Self::Relabel, Some(edge)) => {
                let sides = darts.iter_mut().filter(|dart| dart.number == edge.number);
                sides.for_each(|dart| dart.label = label);
            }
            _ => {
                let (mates, mut end) = (tree.mates(), at);
                let opens = |at: usize| mates.get(at).is_some_and(|&mate| mate > at);
                while self == Self::Uncontract && opens(end) && (end == at || rng.bool()) {
                    end = mates[end] + 1;
                }
                let new = Dart::new(tree.fresh_number(), label);
                darts.insert(end, new);
                darts.insert(at, new);
            }
        }
        Plane { darts }
    }
}

/// The tree after `count` edits of the given kinds, anywhere.
pub fn edited(tree: &Plane, count: usize, kinds: &[Edit], letters: u32, rng: &mut Rng) -> Plane {
    (0..count).fold(tree.clone(), |tree, _| {
        let (at, label) = (rng.usize(..tree.rootings()), letter(rng, letters));
        pick(rng, kinds).at(&tree, at, label, rng)
    })
}

/// Two trees with sizes about in range: unrelated, or one a few edits from the other.
pub fn any_pair(edges: RangeInclusive<usize>, rng: &mut Rng) -> (Plane, Plane) {
    let a = any_tree(edges.clone(), rng);
    if rng.usize(..3) > 0 {
        return (a, any_tree(edges, rng));
    }
    let b = edited(&a, rng.usize(..=2 + a.len() / 8), &EDITS, 4, rng);
    let b = match rng.usize(..4) {
        0 => b,
        1 => rerooted(&b.mirrored(), rng),
        _ => rerooted(&b, rng),
    };
    (a, b)
}
