//! Plane trees as the walk round them, with none of the core's code.

use std::collections::HashMap;
use std::fmt;

use urted::{Edge, label};

/// One side of an edge. Both sides are equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dart {
    pub number: u32,
    pub label: u32,
    pub weight: f64,
}

impl Dart {
    pub fn new(number: u32, label: u32) -> Self {
        Self {
            number,
            label,
            weight: 1.0,
        }
    }

    pub fn of(edge: &Edge) -> Self {
        Self {
            number: edge.number,
            label: edge.label,
            weight: edge.weight,
        }
    }
}

/// A tree at one rooting: every edge twice, properly nested.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plane {
    pub darts: Vec<Dart>,
}

/// Numbers for the texts of labels, shared by the trees that are compared.
pub struct Alphabet(HashMap<String, u32>);

impl Default for Alphabet {
    fn default() -> Self {
        Self((0..29).map(|label| (name(label), label)).collect())
    }
}

impl Alphabet {
    pub fn label(&mut self, text: &str) -> u32 {
        let fresh = self.0.len() as u32;
        *self.0.entry(text.to_owned()).or_insert(fresh)
    }
}

fn name(label: u32) -> String {
    match label {
        label::EMPTY => String::new(),
        label::UNPAIRED => "U".into(),
        label::PAIRED => "P".into(),
        3..29 => char::from(b'a' + (label - 3) as u8).into(),
        _ => label.to_string(),
    }
}

impl Plane {
    /// Bracket notation, with an edge for every node.
    pub fn parse_nodes(text: &str, alphabet: &mut Alphabet) -> Self {
        let (mut darts, mut open, mut edges) = (Vec::new(), Vec::new(), 0);
        let mut rest = text.trim().chars().peekable();
        while let Some(brace) = rest.next() {
            if brace == '}' {
                darts.push(open.pop().expect("a brace to close"));
                continue;
            }
            let mut label = String::new();
            while let Some(letter) = rest.next_if(|letter| !"{}".contains(*letter)) {
                label.extend(if letter == '\\' {
                    rest.next()
                } else {
                    Some(letter)
                });
            }
            open.push(Dart::new(edges, alphabet.label(&label)));
            darts.extend(open.last());
            edges += 1;
        }
        assert!(open.is_empty(), "a brace is never closed");
        Self { darts }
    }

    /// Bracket notation with labels `U`, `P` and `a` to `z`, read for an unrooted comparison.
    pub fn parse(text: &str) -> Self {
        Self::parse_nodes(text, &mut Alphabet::default()).without_bare_root()
    }

    /// Turns an unlabelled root node into a mere vertex.
    pub fn without_bare_root(self) -> Self {
        match self.darts.first() {
            Some(root) if root.label == label::EMPTY => self.contracted(root.number).renumbered(),
            _ => self,
        }
    }

    pub fn from_dot_bracket(structure: &str) -> Self {
        let nodes = structure.replace('(', "{P").replace(')', "}");
        Self::parse(&format!("{{{}}}", nodes.replace('.', "{U}")))
    }

    /// Vertex 0 is the root, and vertex `v + 1` hangs from `parents[v]` by the edge number `v`.
    pub fn from_parents(parents: &[usize], mut label: impl FnMut() -> u32) -> Self {
        let mut children = vec![Vec::new(); parents.len() + 1];
        for (edge, &parent) in parents.iter().enumerate().rev() {
            children[parent].push(Dart::new(edge as u32, label()));
        }
        let mut darts = Vec::new();
        let mut todo: Vec<_> = children[0].iter().map(|&dart| (dart, true)).collect();
        while let Some((dart, down)) = todo.pop() {
            darts.push(dart);
            if down {
                todo.push((dart, false));
                let below = &children[dart.number as usize + 1];
                todo.extend(below.iter().map(|&dart| (dart, true)));
            }
        }
        Self { darts }
    }

    pub fn from_edges(edges: &[Edge]) -> Self {
        let (mut darts, mut open) = (Vec::new(), Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            darts.push(Dart::of(edge));
            open.push((index + edge.descendants as usize, Dart::of(edge)));
            while let Some((_, dart)) = open.pop_if(|(last, _)| *last == index) {
                darts.push(dart);
            }
        }
        Self { darts }
    }

    /// The edges in preorder. Below edge number `e` lies vertex `e + 1`.
    pub fn edges(&self) -> Vec<Edge> {
        let mates = self.mates();
        let down = self.darts.iter().enumerate();
        down.filter(|&(at, _)| at < mates[at])
            .map(|(at, dart)| Edge {
                weight: dart.weight,
                label: dart.label,
                descendants: ((mates[at] - at) / 2) as u32,
                number: dart.number,
                vertex: dart.number.wrapping_add(1),
            })
            .collect()
    }

    /// For each dart, the place of the other side of its edge.
    pub fn mates(&self) -> Vec<usize> {
        let (mut mates, mut open) = (vec![0; self.darts.len()], Vec::<usize>::new());
        for (at, dart) in self.darts.iter().enumerate() {
            match open.pop_if(|down| self.darts[*down].number == dart.number) {
                Some(down) => (mates[down], mates[at]) = (at, down),
                None => open.push(at),
            }
        }
        assert!(open.is_empty(), "the darts are not nested");
        mates
    }

    pub fn len(&self) -> usize {
        self.darts.len() / 2
    }

    pub fn is_empty(&self) -> bool {
        self.darts.is_empty()
    }

    pub fn rootings(&self) -> usize {
        self.darts.len().max(1)
    }

    pub fn rerooted(&self, rooting: usize) -> Self {
        let mut darts = self.darts.clone();
        darts.rotate_left(rooting);
        Self { darts }
    }

    pub fn mirrored(&self) -> Self {
        let darts = self.darts.iter().rev().copied().collect();
        Self { darts }
    }

    pub fn contracted(&self, number: u32) -> Self {
        self.retained(|dart| dart.number != number)
    }

    /// Contracts every edge that `keep` refuses.
    pub fn retained(&self, keep: impl Fn(&Dart) -> bool) -> Self {
        let darts = self.darts.iter().copied().filter(keep).collect();
        Self { darts }
    }

    /// Changes each edge, in preorder.
    pub fn map(&self, mut change: impl FnMut(Dart) -> Dart) -> Self {
        let mut darts = self.darts.clone();
        for (at, mate) in self.mates().into_iter().enumerate() {
            darts[at] = if at < mate {
                change(darts[at])
            } else {
                darts[mate]
            };
        }
        Self { darts }
    }

    /// Numbers the edges in preorder.
    pub fn renumbered(&self) -> Self {
        let mut numbers = 0..;
        self.map(|dart| Dart {
            number: numbers.next().unwrap(),
            ..dart
        })
    }

    /// A number that no edge has, nor any above it.
    pub fn fresh_number(&self) -> u32 {
        let numbers = self.darts.iter().map(|dart| dart.number + 1);
        numbers.max().unwrap_or(0)
    }

    /// Joins the root of `other`, with fresh numbers, to this tree at `rooting`.
    pub fn grafted(&self, rooting: usize, other: &Self) -> Self {
        let fresh = self.fresh_number();
        let mut darts = self.darts.clone();
        let graft = other.renumbered().darts.into_iter().map(|dart| Dart {
            number: dart.number + fresh,
            ..dart
        });
        darts.splice(rooting..rooting, graft);
        Self { darts }
    }

    /// The tree below one new edge.
    pub fn planted(&self, label: u32) -> Self {
        let darts = vec![Dart::new(0, label); 2];
        Self { darts }.grafted(1, self)
    }

    /// Bracket notation in which every edge is a node.
    pub fn nodes(&self) -> String {
        let mut text = String::new();
        for ((at, mate), dart) in self.mates().into_iter().enumerate().zip(&self.darts) {
            if mate < at {
                text.push('}');
                continue;
            }
            text += &format!("{{{}", name(dart.label));
            if dart.weight != 1.0 {
                text += &format!(":{}", dart.weight);
            }
        }
        text
    }
}

/// Bracket notation under a bare root.
impl fmt::Display for Plane {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.nodes())
    }
}
