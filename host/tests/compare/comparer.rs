//! One pair at a time.

use std::thread;

use fastrand::Rng;
use urted_host::read::ReadOptions;
use urted_host::search::{self, Shard};
use urted_host::{
    Comparer, CostRules, Costs, Edge, ErrorKind, Labels, Options, Origin, Reader, Tree,
};

use crate::{all, structure};

fn distance(a: &Tree, b: &Tree, options: &Options) -> f64 {
    Comparer::new()
        .distance(a, b, options)
        .unwrap()
        .distance()
        .unwrap()
}

#[test]
fn trees_of_different_readers_compare_by_their_texts_on_any_thread() {
    // Both tables give their first label the same number.
    let [a, b]: [Tree; 2] = ["{{x}{y}}", "{{p}{q}{y}}"].map(|text| text.parse().unwrap());
    let threads = [(a.clone(), b.clone()), (b, a)]
        .map(|(a, b)| thread::spawn(move || distance(&a, &b, &Options::default())));
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [2.0, 2.0]);
}

#[test]
fn default_costs_hold_for_labels_that_come_later_and_for_very_many() {
    let labels = Labels::new();
    let mut rules = CostRules::new(&labels);
    rules.set_defaults(10.0, 1.0, 4.0).unwrap();
    assert!(rules.set_defaults(1.0, f64::NAN, 1.0).is_err());
    let mut options = Options::default();
    options.costs = Costs::Rules(&rules);
    let mut reader = Reader::new(ReadOptions::default(), &labels);
    let mut read = |text: &str| reader.text("text", text).unwrap().trees.remove(0);

    let (a, b) = (read("{{a}}"), read("{{b}{c}}"));
    assert_eq!(
        [distance(&a, &b, &options), distance(&b, &a, &options)],
        [5.0, 14.0]
    );
    let leaves: String = (0..1100).map(|label| format!("{{{label}}}")).collect();
    assert_eq!(
        distance(&a, &read(&format!("{{{leaves}}}")), &options),
        1103.0
    );
}

#[test]
fn threads_change_nothing_and_a_cancelled_comparer_works_again() {
    let mut rng = Rng::with_seed(2);
    let [a, b]: [Tree; 2] = [(); 2].map(|()| structure(600, &mut rng).parse().unwrap());
    let (mut comparer, mut options) = (Comparer::new(), Options::default());
    let alone = comparer.mapping(&a, &b, &options).unwrap();
    for threads in [2, 5] {
        options.threads = Some(threads);
        options.progress = Some(&|_| false);
        assert_eq!(
            comparer.distance(&a, &b, &options).unwrap_err().kind(),
            ErrorKind::Cancelled
        );
        options.progress = None;
        assert_eq!(
            comparer.mapping(&a, &b, &options).unwrap().pairs,
            alone.pairs
        );
    }
}

#[test]
fn a_parsed_tree_keeps_its_bare_root_for_rooted_comparisons() {
    let mut options = Options::default();
    for texts in [["{{a}}", "{a}"], ["(a);", "a;"]] {
        let trees: [Tree; 2] = texts.map(|text| text.parse().unwrap());
        for (rooted, expected) in [(false, 0.0), (true, 1.0)] {
            options.rooted = rooted;
            assert_eq!(distance(&trees[0], &trees[1], &options), expected);
            let joined = all(|each| search::join(&trees, None, Shard::WHOLE, &options, each));
            assert_eq!(joined[0].distance(), Some(expected));
        }
    }
}

#[test]
fn errors_have_kinds() {
    let tree: Tree = "{{x}{y}}".parse().unwrap();
    let other: Tree = "{{y{z}}{x}{x}}".parse().unwrap();
    let kind = |change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        Comparer::new()
            .distance(&tree, &other, &options)
            .unwrap_err()
            .kind()
    };
    assert_eq!(kind(|options| options.costs = Costs::Rna), ErrorKind::Input);
    assert_eq!(
        kind(|options| options.max_distance = Some(-1.0)),
        ErrorKind::Options
    );
    assert_eq!(
        kind(|options| options.max_memory = Some(0)),
        ErrorKind::Memory
    );
    let missing = Reader::default().file("no such file").unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
    for text in ["{a", "{a} {b}"] {
        assert_eq!(text.parse::<Tree>().unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn edges_that_results_could_not_name_are_refused() {
    let tree = |edges: &[Edge]| Tree::new(edges.to_vec(), &Labels::new(), Origin::default());
    let leaf = Edge::default();
    assert!(tree(&[leaf, Edge { number: 1, ..leaf }]).is_ok());
    assert!(tree(&[leaf, leaf]).is_err());
    assert!(tree(&[Edge { number: 1, ..leaf }]).is_err());
    assert!(tree(&[Edge { label: 3, ..leaf }]).is_err());
    assert!(
        tree(&[Edge {
            descendants: 1,
            ..leaf
        }])
        .is_err()
    );
}
