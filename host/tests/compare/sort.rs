//! Sorting children, against brute force.

use std::collections::HashMap;

use fastrand::Rng;
use urted_host::read::ReadOptions;
use urted_host::{
    Comparer, Costs, Edge, FeatureCosts, Features, Labels, Options, Origin, Reader, Tree,
};

/// An edge's label, weight and feature.
type Marks = (u8, u8, u8);

/// A tree with no order: for each edge, its two ends and its marks. Vertex 0 is the root.
#[derive(Clone)]
struct Graph(Vec<([usize; 2], Marks)>);

impl Graph {
    fn random(edges: usize, kinds: u8, rng: &mut Rng) -> Self {
        let edge = |lower| {
            let mut mark = || rng.u8(..kinds);
            let marks = (mark(), mark(), mark());
            ([rng.usize(..lower), lower], marks)
        };
        Self((1..=edges).map(edge).collect())
    }

    /// The edges at `vertex` but for `parent`, each with its other end.
    fn onwards(&self, vertex: usize, parent: Option<usize>) -> Vec<(usize, usize)> {
        let other = |(number, &([a, b], _)): (usize, &([usize; 2], Marks))| {
            let other = if a == vertex { b } else { a };
            ([a, b].contains(&vertex) && Some(number) != parent).then_some((number, other))
        };
        self.0.iter().enumerate().filter_map(other).collect()
    }

    /// A text that only equal rooted trees share, whatever their order.
    fn spelling(&self, vertex: usize, parent: Option<usize>, seen: fn(Marks) -> Marks) -> String {
        let arm = |(number, end): (usize, usize)| {
            let below = self.spelling(end, Some(number), seen);
            format!("[{:?}{below}]", seen(self.0[number].1))
        };
        let mut arms: Vec<String> = self.onwards(vertex, parent).into_iter().map(arm).collect();
        arms.sort();
        arms.concat()
    }

    fn least_spelling(&self, rooted: bool, seen: fn(Marks) -> Marks) -> String {
        let roots = 0..=if rooted { 0 } else { self.0.len() };
        let spellings = roots.map(|root| self.spelling(root, None, seen));
        spellings.min().unwrap()
    }

    /// In a random order, from a random root unless `rooted`, and with a label table of its own.
    fn shuffled(&self, rooted: bool, rng: &mut Rng) -> Tree {
        let (labels, mut edges) = (Labels::new(), Vec::new());
        let root = rng.usize(..=if rooted { 0 } else { self.0.len() });
        self.write((root, None), &labels, &mut edges, rng);
        let features = self.0.iter().map(|(_, marks)| marks.2.into()).collect();
        let mut origin = Origin::default();
        origin.features = Some(Features::new(features, 1).unwrap());
        Tree::new(edges, &labels, origin).unwrap()
    }

    fn write(
        &self,
        from: (usize, Option<usize>),
        labels: &Labels,
        edges: &mut Vec<Edge>,
        rng: &mut Rng,
    ) {
        let mut onwards = self.onwards(from.0, from.1);
        rng.shuffle(&mut onwards);
        for (number, end) in onwards {
            let (index, (label, weight, _)) = (edges.len(), self.0[number].1);
            edges.push(Edge {
                weight: 1.0 + f64::from(weight),
                label: labels.intern(&label.to_string()).unwrap(),
                descendants: 0,
                number: number as u32,
                vertex: end as u32,
            });
            self.write((end, Some(number)), labels, edges, rng);
            edges[index].descendants = (edges.len() - index - 1) as u32;
        }
    }
}

fn sorted_distance([a, b]: [&Tree; 2], rooted: bool, costs: Costs) -> f64 {
    let [a, b] = [a, b].map(|tree| tree.with_sorted_children(rooted).unwrap());
    let mut options = Options::default();
    (options.rooted, options.costs) = (rooted, costs);
    let report = Comparer::new().distance(&a, &b, &options).unwrap();
    report.distance().unwrap()
}

/// Each edge by its number, with the number of its parent.
fn parents(tree: &Tree) -> Vec<(Edge, Option<u32>)> {
    let edges = tree.edges();
    let with_parent = |(index, &edge): (usize, &Edge)| {
        let above = (0..index).rfind(|&up| up + edges[up].descendants as usize >= index);
        (edge, above.map(|up| edges[up].number))
    };
    let mut all: Vec<_> = edges.iter().enumerate().map(with_parent).collect();
    all.sort_by_key(|(edge, _)| edge.number);
    all
}

#[test]
fn every_order_and_root_of_a_tree_is_at_distance_0_and_only_siblings_move() {
    let (mut rng, features) = (
        Rng::with_seed(1),
        FeatureCosts::new(1.0, 1.0, None).unwrap(),
    );
    for case in 0..3000 {
        let (rooted, edges) = (case % 3 == 0, case % 23);
        let mut graph = Graph::random(edges, rng.u8(1..=3), &mut rng);
        // Equal labels leave the weights and features to decide.
        graph
            .0
            .iter_mut()
            .for_each(|(_, marks)| marks.0 *= u8::from(case % 2 == 0));
        let trees = [(); 2].map(|()| graph.shuffled(rooted, &mut rng));
        for costs in [Costs::Unit, Costs::Weights, Costs::Features(&features)] {
            assert_eq!(
                sorted_distance(trees.each_ref(), rooted, costs),
                0.0,
                "case {case}"
            );
        }
        let sorted = trees[0].with_sorted_children(rooted).unwrap();
        assert_eq!(parents(&sorted), parents(&trees[0]), "case {case}");
    }
}

#[test]
fn the_distance_is_0_exactly_for_trees_of_equal_shape_and_labels() {
    let mut rng = Rng::with_seed(2);
    for rooted in [false, true] {
        let mut first_of_class: HashMap<String, Tree> = HashMap::new();
        let mut previous = (String::new(), Graph(Vec::new()).shuffled(rooted, &mut rng));
        for _ in 0..3000 {
            let graph = Graph::random(rng.usize(..8), 2, &mut rng);
            let class = graph.least_spelling(rooted, |(label, ..)| (label, 0, 0));
            let tree = graph.shuffled(rooted, &mut rng);
            let distance = |other| sorted_distance([&tree, other], rooted, Costs::Unit);
            assert_eq!(distance(&previous.1) == 0.0, class == previous.0, "{class}");
            let first = first_of_class.entry(class.clone()).or_insert(tree.clone());
            assert_eq!(distance(first), 0.0, "{class}");
            previous = (class, tree);
        }
        assert!(first_of_class.len() < 2000, "few trees met an equal");
    }
}

#[test]
fn a_stem_is_an_edge_like_any_other_and_places_stay() {
    let [a, b]: [Tree; 2] =
        ["{r{b{y}{x}}{a}}", "{x{b{a}{r}}{y}}"].map(|text| text.parse().unwrap());
    assert_eq!(sorted_distance([&a, &b], false, Costs::Unit), 0.0);
    assert!(sorted_distance([&a, &b], true, Costs::Unit) > 0.0);
    for text in ["(z,(y,(x,w)),a);", "..((..).)."] {
        let tree: Tree = text.parse().unwrap();
        let sorted = tree.with_sorted_children(false).unwrap();
        assert_ne!(sorted.edges(), tree.edges());
        assert_eq!(sorted.places(), tree.places());
        assert!(!sorted.origin().is_rna());
    }
}

#[test]
fn depth_and_width_are_no_obstacle() {
    let deep = "{b{c}".repeat(100_000) + &"}".repeat(100_000);
    let wide = format!("{{r{}}}", "{b{d}{c}}{a}".repeat(50_000));
    for text in [deep, wide] {
        let mut reader = Reader::new(ReadOptions::default(), &Labels::new());
        let tree = reader.text("large", text).unwrap().trees.remove(0);
        let once = tree.with_sorted_children(false).unwrap();
        assert_eq!(once.borrowed().len(), tree.len());
        assert_eq!(sorted_distance([&tree, &once], false, Costs::Unit), 0.0);
    }
}
