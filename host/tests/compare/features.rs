//! Costs by features, against a cost function that is written out.

use fastrand::Rng;
use urted_host::search::{self, Nearest, Shard};
use urted_host::{
    Algorithm, Comparer, CostFunction, Costs, Edge, ErrorKind, FeatureCosts, Features, Options,
    Origin, Tree,
};

use crate::{all, structure};

fn with_features(shape: &Tree, values: Vec<f64>, width: usize) -> Tree {
    let mut origin = Origin::default();
    origin.features = Some(Features::new(values, width).unwrap());
    // Rows go by number, not by place.
    let last = shape.len().saturating_sub(1) as u32;
    let turned = |edge: &Edge| Edge {
        number: last - edge.number,
        ..*edge
    };
    Tree::new(
        shape.edges().iter().map(turned).collect(),
        shape.labels(),
        origin,
    )
    .unwrap()
}

/// Every third tree has the shape of the one before.
fn trees(count: usize, width: usize, value: fn(&mut Rng) -> f64, rng: &mut Rng) -> Vec<Tree> {
    let mut shape: Tree = "{}".parse().unwrap();
    let tree = |place| {
        if place % 3 == 1 || place % 3 == 2 && place > 5 {
            shape = structure(rng.usize(1..45), rng).parse().unwrap();
        }
        let values = (0..shape.len() * width).map(|_| value(rng)).collect();
        with_features(&shape, values, width)
    };
    (0..count).map(tree).collect()
}

struct WrittenOut<'a> {
    trees: [&'a Tree; 2],
    indels: [f64; 2],
    scales: &'a [f64],
}

impl CostFunction for WrittenOut<'_> {
    fn delete(&self, _: &Edge) -> f64 {
        self.indels[0]
    }

    fn insert(&self, _: &Edge) -> f64 {
        self.indels[1]
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        let [all_a, all_b] = self
            .trees
            .map(|tree| tree.origin().features.as_ref().unwrap());
        let (a, b) = (all_a.of(a.number), all_b.of(b.number));
        (0..a.len())
            .map(|i| self.scales[i] * (a[i] - b[i]).abs())
            .sum()
    }
}

#[test]
fn pairs_mappings_and_searches_agree_with_the_function() {
    let mut rng = Rng::with_seed(1);
    let values: [fn(&mut Rng) -> f64; 3] = [
        |rng| rng.f64() - 0.5,
        |rng| rng.u8(..3).into(),
        |rng| f64::from(rng.u8(..9)) / 10.0,
    ];
    for case in 0..12 {
        let (width, mut comparer) = (1 + case % 5, Comparer::new());
        let trees = trees(12, width, values[case % 3], &mut rng);
        let indels = [[1.0, 1.0], [0.75, 2.0], [f64::INFINITY, 1.0], [0.0, 0.3]][case % 4];
        let scales = &[1.0, 0.5, 0.0, 3.0, 0.1][..width];
        let costs = FeatureCosts::new(indels[0], indels[1], Some(scales.to_vec())).unwrap();
        let mut options = Options::default();
        (options.costs, options.threads) = (Costs::Features(&costs), Some(3));
        (options.rooted, options.mirror) = (case % 5 == 0, case % 2 == 0);

        let cells = all(|each| search::matrix(&trees, None, &options, each));
        assert_eq!(cells.len(), trees.len() * trees.len());
        for cell in &cells {
            let (a, b) = (&trees[cell.a], &trees[cell.b]);
            let function = WrittenOut {
                trees: [a, b],
                indels,
                scales,
            };
            let mut plain = options;
            (plain.costs, plain.algorithm) = (Costs::Function(&function), Algorithm::Klein);
            let expected = comparer.distance(a, b, &plain).unwrap().distance();
            let mapping = comparer.mapping(a, b, &options).unwrap();
            let steps = mapping.script(options.costs).unwrap();
            let paid = expected.map(|_| steps.iter().map(|step| step.cost()).sum());
            for got in [cell.distance(), mapping.report.distance(), paid] {
                assert_eq!(got.is_some(), expected.is_some(), "case {case}");
                let error = got.unwrap_or(0.0) - expected.unwrap_or(0.0);
                assert!(
                    error.abs() < 1e-11,
                    "case {case}: {got:?}, not {expected:?}"
                );
            }
        }

        let nearest = all(|each| search::nearest(&trees, &trees, Nearest::new(3), &options, each));
        for (query, row) in cells.chunks(trees.len()).enumerate() {
            let mut expected: Vec<f64> = row.iter().filter_map(|cell| cell.distance()).collect();
            expected.sort_by(f64::total_cmp);
            let found: Vec<_> = nearest.iter().filter(|found| found.a == query).collect();
            assert_eq!(found.len(), expected.len().min(3));
            let is_close = |(found, distance): (&&search::Match, f64)| {
                (found.distance().unwrap() - distance).abs() < 1e-11
            };
            assert!(found.iter().zip(expected).all(is_close), "case {case}");
        }
        let bound = 9.0123;
        options.max_distance = Some(bound);
        let joined = all(|each| search::join(&trees, None, Shard::WHOLE, &options, each));
        let within = cells.iter().filter(|cell| {
            let is_listed = cell.a < cell.b || cell.a > cell.b && indels[0] != indels[1];
            is_listed && cell.distance().is_some_and(|distance| distance <= bound)
        });
        let places = |cell: &search::Match| (cell.a, cell.b);
        assert!(
            joined.iter().map(places).eq(within.map(places)),
            "case {case}"
        );
    }
}

#[test]
fn missing_features_unequal_lengths_and_bad_scales_are_refused() {
    let bare: Tree = "{{}{}}".parse().unwrap();
    let [one, two] = [1, 2].map(|width| with_features(&bare, vec![0.0; 2 * width], width));
    let empty: Tree = "{}".parse().unwrap();
    let refusal = |trees: [&Tree; 2], scales| {
        let costs = FeatureCosts::new(1.0, 1.0, scales).unwrap();
        let mut options = Options::default();
        options.costs = Costs::Features(&costs);
        let collection = [&empty, trees[0], trees[1]].map(Tree::clone);
        let in_search = search::matrix(&collection, None, &options, |_| panic!("a result came"));
        assert_eq!(in_search.unwrap_err().kind(), ErrorKind::Input);
        let error = Comparer::new().distance(trees[0], trees[1], &options);
        error.unwrap_err().to_string()
    };
    assert!(refusal([&one, &bare], None).starts_with("B: --costs features needs"));
    assert!(refusal([&one, &two], None).contains("length 2, but those of the first tree have 1"));
    assert!(refusal([&two, &two], Some(vec![1.0])).contains("--feature-scales has length 1"));
    for scale in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(FeatureCosts::new(1.0, 1.0, Some(vec![scale])).is_err());
    }
    assert!(FeatureCosts::new(f64::NAN, 1.0, None).is_err());
    assert!(
        Tree::new(
            bare.edges()[..1].to_vec(),
            bare.labels(),
            one.origin().clone()
        )
        .is_err()
    );
}

#[test]
fn a_difference_that_overflows_is_merely_too_dear_or_scaled_away() {
    let leaf: Tree = "{a}".parse().unwrap();
    let [a, b] = [f64::MAX, f64::MIN].map(|value| with_features(&leaf, vec![value], 1));
    for (scale, expected) in [(1.0, 2.0), (0.0, 0.0)] {
        let costs = FeatureCosts::new(1.0, 1.0, Some(vec![scale])).unwrap();
        let mut options = Options::default();
        options.costs = Costs::Features(&costs);
        let report = Comparer::new().distance(&a, &b, &options).unwrap();
        assert_eq!(report.distance(), Some(expected));
    }
}
