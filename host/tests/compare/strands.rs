//! RNA with its sequence in searches, and on both strands.

use std::cell::Cell;

use fastrand::Rng;
use urted_host::search::{self, Match, Nearest, Shard};
use urted_host::{Comparer, Costs, ErrorKind, Options, Progress, SequenceCosts, Tree};

use crate::{all, structure};

type Molecule = (String, String);

fn other_strand((sequence, structure): &Molecule) -> Molecule {
    let turn = |text: &str, from: &str, to: &str| {
        let swap = |symbol| to.as_bytes()[from.find(symbol).unwrap()] as char;
        text.chars().rev().map(swap).collect()
    };
    (
        turn(sequence, "ACGUN", "UGCAN"),
        turn(structure, "().", ")(."),
    )
}

fn tree((sequence, structure): &Molecule) -> Tree {
    Tree::from_rna(sequence, Some(structure)).unwrap()
}

/// Small families, whose members have a changed base or none, and come on either strand.
fn molecules(letters: &str, rng: &mut Rng) -> Vec<Molecule> {
    let letter = |rng: &mut Rng| letters.as_bytes()[rng.usize(..letters.len())] as char;
    let mut all = vec![("GGAUCC".to_owned(), "((..))".to_owned())];
    for _ in 0..6 {
        let bases = rng.usize(4..24);
        let founder: Molecule = (
            (0..bases).map(|_| letter(rng)).collect(),
            structure(bases, rng),
        );
        for _ in 0..4 {
            let (mut member, place) = (founder.clone(), rng.usize(..bases));
            if rng.bool() {
                member
                    .0
                    .replace_range(place..=place, &letter(rng).to_string());
            }
            all.push(if rng.bool() {
                other_strand(&member)
            } else {
                member
            });
        }
    }
    rng.shuffle(&mut all);
    all
}

fn essence(found: &Match) -> (usize, usize, Option<f64>, bool) {
    (found.a, found.b, found.distance(), found.reverse_complement)
}

#[test]
fn every_search_gives_the_nearer_of_two_single_comparisons() {
    let (mut rng, mut comparer) = (Rng::with_seed(1), Comparer::new());
    for case in 0..16 {
        let molecules = molecules(if case % 5 == 4 { "ACGUN" } else { "ACGU" }, &mut rng);
        let trees: Vec<Tree> = molecules.iter().map(tree).collect();
        let is_uneven = case % 3 == 2;
        let preset = SequenceCosts::named(["rna-sequence", "rna-curated"][case % 2]).unwrap();
        let costs = preset
            .with(is_uneven.then_some(7.0), None, None, None)
            .unwrap();
        let mut single = Options::default();
        (single.costs, single.rooted) = (Costs::RnaSequence(&costs), case % 7 == 3);
        single.max_distance = (case & 4 != 0).then_some(24.0);
        let mut options = single;
        (options.both_strands, options.threads) = (case != 5, Some(1 + case % 3));

        let mut expected = Vec::new();
        for (row, a) in trees.iter().enumerate() {
            for (column, b) in molecules.iter().enumerate() {
                let [given, turned] = [b, &other_strand(b)]
                    .map(|b| comparer.distance(a, &tree(b), &single).unwrap().distance());
                let is_nearer =
                    turned.is_some_and(|turned| given.is_none_or(|given| turned < given));
                let wins = options.both_strands && is_nearer;
                let distance = if wins { turned } else { given };
                expected.push((row, column, distance, wins));

                let (report, strand) = comparer
                    .distance_and_strand(a, &trees[column], &options)
                    .unwrap();
                assert_eq!((report.distance(), strand), (distance, wins), "case {case}");
                let mapping = comparer.mapping(a, &trees[column], &options).unwrap();
                assert_eq!(
                    (mapping.report.distance(), mapping.reverse_complement),
                    (distance, wins)
                );
            }
        }
        assert_eq!(expected.iter().any(|cell| cell.3), options.both_strands);

        let got = |found: Vec<Match>| found.iter().map(essence).collect::<Vec<_>>();
        for columns in [None, Some(&trees[..])] {
            let cells = all(|each| search::matrix(&trees, columns, &options, each));
            assert_eq!(got(cells), expected, "case {case}");
        }
        let mut listed = expected.clone();
        listed.retain(|&(a, b, distance, _)| distance.is_some() && (a < b || is_uneven && a > b));
        let joined = all(|each| search::join(&trees, None, Shard::WHOLE, &options, each));
        assert_eq!(got(joined), listed, "case {case}");

        let next: Vec<_> = (1..trees.len())
            .map(|column| expected[(column - 1) * trees.len() + column])
            .collect();
        let paired =
            all(|each| search::corresponding(&trees[..next.len()], &trees[1..], &options, each));
        assert!(
            got(paired)
                .iter()
                .zip(&next)
                .all(|(a, b)| (a.2, a.3) == (b.2, b.3))
        );

        for (queries, k) in [(trees.len(), 3), (2, 9)] {
            let mut nearest = Vec::new();
            for row in expected.chunks(trees.len()).take(queries) {
                let mut row: Vec<_> = row
                    .iter()
                    .filter(|cell| cell.2.is_some())
                    .copied()
                    .collect();
                row.sort_by(|a, b| a.2.partial_cmp(&b.2).unwrap());
                nearest.extend(row.into_iter().take(k));
            }
            let found = all(|each| {
                search::nearest(&trees[..queries], &trees, Nearest::new(k), &options, each)
            });
            assert_eq!(got(found), nearest, "case {case}");
        }
    }
}

#[test]
fn every_rooting_has_a_distance_for_each_base_and_progress_never_falls() {
    let mut rng = Rng::with_seed(2);
    let sequence = (0..150)
        .map(|_| ['A', 'C', 'G', 'U'][rng.usize(..4)])
        .collect();
    let a: Molecule = (sequence, ".".repeat(150));
    let opened = (format!("{}{}", &a.0[40..], &a.0[..40]), a.1.clone());
    let (costs, done) = (SequenceCosts::predicted(), Cell::new(0));
    let rises = |progress: Progress| done.replace(progress.done) <= progress.done;
    let mut options = Options::default();
    (options.costs, options.both_strands) = (Costs::RnaSequence(&costs), true);
    options.progress = Some(&rises);
    let b = tree(&other_strand(&opened));
    let (report, distances) = Comparer::new()
        .every_rooting(&tree(&a), &b, &options)
        .unwrap();
    assert_eq!((report.distance(), distances.len()), (Some(0.0), 150));
    assert_eq!(
        distances.iter().position(|&distance| distance == 0.0),
        Some(110)
    );
}

#[test]
fn a_missing_sequence_and_strands_under_other_costs_are_refused() {
    let trees: [Tree; 2] =
        [">with\nGAAAC\n(...)", ">without\n(...)"].map(|text| text.parse().unwrap());
    let (costs, mut options) = (SequenceCosts::predicted(), Options::default());
    options.costs = Costs::RnaSequence(&costs);
    let error = search::matrix(&trees, None, &options, |_| true).unwrap_err();
    assert!(error.to_string().starts_with("tree without: ") && error.kind() == ErrorKind::Input);
    let mapping = Comparer::new()
        .mapping(&trees[0], &trees[0], &options)
        .unwrap();
    assert_eq!(
        mapping.script(options.costs).unwrap_err().kind(),
        ErrorKind::Options
    );

    (options.costs, options.both_strands) = (Costs::Rna, true);
    let error = Comparer::new().distance(&trees[0], &trees[0], &options);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Options);
}
