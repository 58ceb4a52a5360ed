//! A question: everything on which the distance depends.

use std::fmt;
use std::ops::RangeInclusive;

use urted::label;

use crate::generate::{EDITS, FIRST_LETTER, Shape, any_pair, edited, rerooted};
use crate::model::{NUMBERS, Table};
use crate::plane::Dart;
use crate::{IS_LEAN, Model, Plane, Rng, pick};

#[derive(Clone, Debug)]
pub struct Case {
    pub a: Plane,
    pub b: Plane,
    pub model: Model,
    pub rooted: bool,
    pub mirror: bool,
}

impl Case {
    /// Unrooted, under unit costs.
    pub fn new(a: Plane, b: Plane) -> Self {
        Self {
            a,
            b,
            model: Model::Unit,
            rooted: false,
            mirror: false,
        }
    }

    pub fn parse(a: &str, b: &str) -> Self {
        Self::new(Plane::parse(a), Plane::parse(b))
    }

    /// Any two trees with sizes about in range; unrooted, under unit costs.
    pub fn any_trees(edges: RangeInclusive<usize>, rng: &mut Rng) -> Self {
        let (a, b) = any_pair(edges, rng);
        Self::new(a, b)
    }

    /// Any trees, costs and mode.
    pub fn any(edges: RangeInclusive<usize>, rng: &mut Rng) -> Self {
        Self::any_trees(edges, rng).any_costs(rng).any_mode(rng)
    }

    /// Two trees of cheap edges, each with a few dear ones somewhere far from its centroid. Those are
    /// related, hang by different corners, and have nearly all the gain.
    pub fn with_gain_in_a_small_part(rng: &mut Rng) -> Self {
        const DEAR: u32 = 3;
        let part = Shape::Random.tree(rng.usize(2..9), DEAR, rng);
        let [a, b] = [(); 2].map(|()| {
            let part = rerooted(&edited(&part, rng.usize(..3), &EDITS, DEAR, rng), rng);
            let rest = pick(rng, &[Shape::Random, Shape::Random, Shape::Star]);
            let rest = rest.tree(rng.usize(40..80), 3, rng);
            let rest = rest.map(|dart| Dart::new(dart.number, dart.label + DEAR));
            rerooted(&rest.grafted(rng.usize(..rest.rootings()), &part), rng)
        });
        // Dearer edges need wider scores, and leave a vector fewer lanes.
        let (dear, cheap) = (
            pick(rng, &[1.0, 300.0, 1e5, 1e10]),
            pick(rng, &[0.0, 0.0, 1.0]),
        );
        let mut table = Table::uniform(cheap, 0.0, 1e12);
        for label in FIRST_LETTER..FIRST_LETTER + DEAR {
            let mut cost = || dear * f64::from(rng.u32(1..4));
            (table.delete[label as usize], table.insert[label as usize]) = (cost(), cost());
            let others = (FIRST_LETTER..FIRST_LETTER + DEAR).filter(|&other| other != label);
            others.for_each(|other| table.set_relabel(label, other, cost()));
        }
        Self::new(a, b).under(Model::Table(table))
    }

    pub fn rooted(self, rooted: bool) -> Self {
        Self { rooted, ..self }
    }

    pub fn mirror(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    pub fn under(self, model: Model) -> Self {
        Self { model, ..self }
    }

    pub fn swapped(self) -> Self {
        Self {
            a: self.b,
            b: self.a,
            ..self
        }
    }

    pub fn any_mode(self, rng: &mut Rng) -> Self {
        self.rooted(rng.usize(..3) == 0).mirror(rng.usize(..4) == 0)
    }

    /// Changes every edge of both trees.
    pub fn map(self, mut change: impl FnMut(Dart) -> Dart) -> Self {
        Self {
            a: self.a.map(&mut change),
            b: self.b.map(&mut change),
            ..self
        }
    }

    /// RNA costs, with every label turned into `U` or `P`.
    pub fn under_rna(self) -> Self {
        let base = |dart: Dart| Dart {
            label: [label::PAIRED, label::UNPAIRED][dart.label as usize % 2],
            ..dart
        };
        self.map(base).under(Model::Rna)
    }

    /// Any cost model, with labels and weights to suit it.
    pub fn any_costs(self, rng: &mut Rng) -> Self {
        let numbers = pick(rng, &NUMBERS);
        match rng.usize(..12) {
            0..3 => self,
            3 => self.under_rna(),
            4.. if IS_LEAN => self.under(Model::Table(numbers.table(rng))),
            4 => self.under(Model::ByNumber),
            5 => self.under(Model::Function(numbers.table(rng))),
            6 => {
                let [delete, insert, relabel] = [(); 3].map(|()| numbers.draw(rng));
                self.under(Model::Table(Table::uniform(delete, insert, relabel)))
            }
            7..10 => self.under(Model::Table(numbers.table(rng))),
            _ => {
                // With few weights, equal subtrees still occur.
                let weights: Vec<_> = (0..pick(rng, &[2, 50]))
                    .map(|_| numbers.draw(rng))
                    .collect();
                let weigh = |dart: Dart| Dart {
                    weight: weights[dart.number as usize * 7 / 3 % weights.len()],
                    ..dart
                };
                self.map(weigh).under(Model::Weights)
            }
        }
    }

    /// The cost of deleting each edge of A, and of inserting each edge of B.
    pub fn indel_costs(&self) -> Vec<f64> {
        let (a, b) = (self.a.edges(), self.b.edges());
        let deletions = a.iter().map(|edge| self.model.delete(&Dart::of(edge)));
        let insertions = b.iter().map(|edge| self.model.insert(&Dart::of(edge)));
        deletions.chain(insertions).collect()
    }

    /// Whether every finite cost of the model is a whole number, so that results must be exact.
    pub fn is_integral(&self) -> bool {
        let whole = |cost: &f64| cost.floor() == *cost;
        match &self.model {
            Model::Table(table) | Model::Function(table) => table.costs().all(whole),
            Model::Partial(table, unlisted) => table.costs().chain([unlisted]).all(whole),
            Model::Weights => self.indel_costs().iter().all(whole),
            Model::Unit | Model::Rna | Model::ByNumber => true,
        }
    }

    /// Contracts edges for as long as `fails` holds.
    pub fn shrunk(&self, fails: impl Fn(&Self) -> bool) -> Self {
        let mut case = self.clone();
        loop {
            let before = case.a.len() + case.b.len();
            let edges = [case.a.edges(), case.b.edges()].concat();
            for number in edges.iter().map(|edge| edge.number) {
                let (a, b) = (case.a.contracted(number), case.b.contracted(number));
                let tries = [
                    (a.clone(), b.clone()),
                    (a, case.b.clone()),
                    (case.a.clone(), b),
                ];
                let smaller = tries
                    .into_iter()
                    .filter(|(a, b)| a.len() + b.len() < case.a.len() + case.b.len())
                    .map(|(a, b)| Self {
                        a,
                        b,
                        ..case.clone()
                    })
                    .find(&fails);
                case = smaller.unwrap_or(case);
            }
            if case.a.len() + case.b.len() == before {
                return case;
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, tree) in [("A", &self.a), ("B", &self.b)] {
            let text = tree.to_string();
            writeln!(f, "{name} ({} edges) = {text:.20000}", tree.len())?;
        }
        let (rooted, mirror, model) = (self.rooted, self.mirror, &self.model);
        write!(f, "rooted: {rooted}, mirror: {mirror}, costs: {model:?}")
    }
}
