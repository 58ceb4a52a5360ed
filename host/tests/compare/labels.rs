//! Labels: tables that differ, costs for very many, and writing them as text.

use fastrand::Rng;
use urted_host::read::{Format, ReadOptions};
use urted_host::search::{self, Shard};
use urted_host::{
    Comparer, CostRules, Costs, ErrorKind, Labels, Operation, Options, Origin, Reader, Tree,
};

use crate::{all, structure};

fn count(labels: &Labels) -> usize {
    (0..).map_while(|label| labels.text(label)).count()
}

fn texts(tree: &Tree) -> Vec<String> {
    let text = |edge: &urted_host::Edge| tree.labels().text(edge.label).unwrap();
    tree.edges().iter().map(text).collect()
}

/// A seeded shape with labels from `label`.
fn labelled(edges: usize, labels: &Labels, rng: &mut Rng, label: impl Fn(&mut Rng) -> u32) -> Tree {
    let shape: Tree = structure(edges, rng).parse().unwrap();
    let mut edges = shape.edges().to_vec();
    edges.iter_mut().for_each(|edge| edge.label = label(rng));
    Tree::new(edges, labels, Origin::default()).unwrap()
}

#[test]
fn no_kept_table_grows_from_trees_of_fresh_labels() {
    let kept: Tree = "{{x}{y}}".parse().unwrap();
    let rule_labels = Labels::new();
    let mut rules = CostRules::new(&rule_labels);
    rules
        .set(Operation::Insert(rule_labels.intern("z").unwrap()), 0.25)
        .unwrap();
    let before = [kept.labels(), &rule_labels].map(count);
    for (costs, expected) in [(Costs::Unit, Some(2.0)), (Costs::Rules(&rules), Some(1.25))] {
        let mut options = Options::default();
        options.costs = costs;
        let fresh: Tree = "{{z}{new}{y}}".parse().unwrap();
        let report = Comparer::new().distance(&kept, &fresh, &options).unwrap();
        assert_eq!(report.distance(), expected);
        let trees = [kept.clone(), fresh.clone()];
        let joined = all(|each| search::join(&trees, None, Shard::WHOLE, &options, each));
        assert_eq!(joined[0].distance(), expected);

        let mapping = Comparer::new().mapping(&kept, &fresh, &options).unwrap();
        let steps = mapping.script(costs).unwrap();
        assert_eq!(Some(steps.iter().map(|step| step.cost()).sum()), expected);
        // The mapping's own table has both trees' labels, and serves a reader like any other.
        let [a, b] = mapping.trees();
        let mut reader = Reader::new(ReadOptions::default(), a.labels());
        let again = reader
            .text("again", "{{z}{new}{y}{more}}")
            .unwrap()
            .trees
            .remove(0);
        assert_eq!(again.edges()[..3], *b.edges());
        assert_eq!([a, b].map(texts), [&kept, &fresh].map(texts));
    }
    assert_eq!([kept.labels(), &rule_labels].map(count), before);
}

#[test]
fn rules_on_any_labels_cost_what_their_function_says() {
    let (mut rng, labels) = (Rng::with_seed(1), Labels::new());
    (0..5000).for_each(|text| _ = labels.intern(&text.to_string()).unwrap());
    for case in 0..200 {
        // Rules on low numbers are kept as a square, and others as lists.
        let lowest = if case % 2 == 0 { 0 } else { 4990 };
        let label = |rng: &mut Rng| lowest + rng.u32(..8);
        let cost = |rng: &mut Rng| [0.0, 0.5, 1.0, 2.0, 7.0, f64::INFINITY][rng.usize(..6)];
        let mut rules = CostRules::new(&labels);
        rules
            .set_defaults(1.0 + f64::from(case % 3), 2.0, cost(&mut rng))
            .unwrap();
        for _ in 0..case % 11 {
            let [from, to] = [(); 2].map(|()| lowest + rng.u32(..5));
            let operations = [
                Operation::Delete(from),
                Operation::Insert(to),
                Operation::Relabel(from, to),
            ];
            rules
                .set(operations[rng.usize(..3)], cost(&mut rng))
                .unwrap();
        }
        let [a, b] = [(); 2].map(|()| labelled(20, &labels, &mut rng, label));
        let [by_table, by_function] =
            [Costs::Rules(&rules), Costs::Function(&rules)].map(|costs| {
                let mut options = Options::default();
                options.costs = costs;
                Comparer::new().distance(&a, &b, &options).unwrap().outcome
            });
        assert_eq!(by_table, by_function, "case {case}");
    }
}

#[test]
fn costs_by_label_keep_their_savings_at_any_number_of_labels() {
    let cells = |other_labels: u32| {
        let labels = Labels::new();
        (0..other_labels).for_each(|text| _ = labels.intern(&text.to_string()).unwrap());
        let mut reader = Reader::new(ReadOptions::default(), &labels);
        let twins = ["{a{b}{c}}", "{a{c}{d{b}}}"].map(|twin| format!("{{{}}}", twin.repeat(40)));
        let trees = reader.text("twins", twins.join("\n")).unwrap().trees;
        let mut rules = CostRules::new(&labels);
        rules.set_defaults(1.0, 3.0, 2.0).unwrap();
        rules
            .set(Operation::Delete(labels.intern("b").unwrap()), 2.0)
            .unwrap();
        [Costs::Rules(&rules), Costs::Function(&rules)].map(|costs| {
            let mut options = Options::default();
            options.costs = costs;
            Comparer::new()
                .distance(&trees[0], &trees[1], &options)
                .unwrap()
                .cells
        })
    };
    let ([few, _], [many, by_function]) = (cells(0), cells(3000));
    assert_eq!(few, many);
    assert!(many < by_function, "{many} against {by_function}");
}

#[test]
fn a_written_tree_reads_back_as_it_was() {
    let (mut rng, labels) = (Rng::with_seed(2), Labels::new());
    let awkward = [
        "", "a", "a_b", " a ", " ", "  b  ", "{", "a\\", "\\}", "it's", "(,):;[x]", "é\t1", "\"",
        "1.5", "#x",
    ];
    let numbers = awkward.map(|text| labels.intern(text).unwrap());
    for case in 0..600 {
        let (rooted, format) = (
            case % 2 == 0,
            [Format::Bracket, Format::Newick][case / 2 % 2],
        );
        let label = |rng: &mut Rng| numbers[rng.usize(..numbers.len())];
        let mut edges = labelled(1 + case % 9, &labels, &mut rng, label)
            .edges()
            .to_vec();
        if rooted {
            edges[0].descendants = edges.len() as u32 - 1;
        }
        if format == Format::Newick && case % 3 == 0 {
            edges
                .iter_mut()
                .for_each(|edge| edge.weight = rng.f64() * 1e-3);
        }
        let tree = Tree::new(edges, &labels, Origin::default()).unwrap();
        let text = tree.to_text(format, rooted).unwrap();
        let mut options = ReadOptions::default();
        (options.rooted, options.format, options.keep_root) = (rooted, Some(format), true);
        let read = Reader::new(options, &labels).text("text", &text).unwrap();
        assert_eq!(read.trees[0].edges(), tree.edges(), "{text}");
    }
    let hairpin: Tree = ".((..).)()".parse().unwrap();
    assert_eq!(
        hairpin.to_text(Format::DotBracket, false).unwrap(),
        ".((..).)()"
    );

    let broken = labels.intern("two\nlines").unwrap();
    let tree = labelled(1, &labels, &mut rng, |_| broken);
    for (format, kind) in [
        (Format::Bracket, ErrorKind::Input),
        (Format::Newick, ErrorKind::Input),
        (Format::DotBracket, ErrorKind::Input),
        (Format::Ct, ErrorKind::Options),
    ] {
        assert_eq!(tree.to_text(format, false).unwrap_err().kind(), kind);
    }
}
