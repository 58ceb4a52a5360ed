//! Collections with many pairs just inside and just outside the bound, for each filter in turn.

use urted::{Algorithm, Costs, Options, label};
use urted_tests::generate::{EDITS, Edit, SHAPES, Shape, any_tree, edited, every_tree, rerooted};
use urted_tests::model::{NUMBERS, Table};
use urted_tests::plane::Dart;
use urted_tests::{Model, Plane, Rng, pick, rounds};

use crate::support::check;

fn any_mode<'a>(costs: Costs<'a>, bound: Option<f64>, rng: &mut Rng) -> Options<'a> {
    let mut options = Options::default();
    (options.rooted, options.mirror) = (rng.bool(), rng.usize(..3) == 0);
    (options.costs, options.max_distance) = (costs, bound);
    options
}

/// `first` and `count` changed copies of it or of each other, turned and reflected if `options` undo that.
fn family(
    first: Plane,
    count: usize,
    options: &Options,
    rng: &mut Rng,
    change: impl Fn(&Plane, &mut Rng) -> Plane,
) -> Vec<Plane> {
    let mut trees = vec![first];
    for _ in 0..count {
        let parent = if rng.usize(..4) == 0 {
            rng.usize(..trees.len())
        } else {
            0
        };
        let mut tree = change(&trees[parent], rng);
        if options.mirror && rng.bool() {
            tree = tree.mirrored();
        }
        if !options.rooted && rng.usize(..4) > 0 {
            tree = rerooted(&tree, rng);
        }
        trees.push(tree);
    }
    trees
}

/// About `edits` edits, often all of one kind, as the limits of the counts need.
fn about(edits: usize, letters: u32) -> impl Fn(&Plane, &mut Rng) -> Plane {
    move |tree, rng| {
        let kinds = if rng.bool() {
            vec![pick(rng, &EDITS)]
        } else {
            EDITS.to_vec()
        };
        let count = pick(rng, &[0, edits / 2, edits, edits, edits, edits + 1]);
        edited(tree, count, &kinds, letters, rng)
    }
}

#[test]
fn every_tiny_tree_with_the_empty_one() {
    let trees = every_tree(3);
    let as_rna = |dart: Dart| Dart::new(dart.number, dart.label - 2);
    let rna: Vec<Plane> = trees.iter().map(|tree| tree.map(as_rna)).collect();
    for (case, mut rng) in rounds(1, 32).enumerate() {
        let (trees, costs) = if case & 1 == 0 {
            (&trees, Costs::Unit)
        } else {
            (&rna, Costs::Rna)
        };
        let mut options = any_mode(costs, Some((case / 8 % 4) as f64), &mut rng);
        (options.rooted, options.mirror) = (case & 2 != 0, case & 4 != 0);
        assert!(check(trees, usize::MAX, &options, &options, &mut rng) > 0);
    }
}

#[test]
fn families_under_unit_costs() {
    let mut at_bound = 0;
    for mut rng in rounds(2, 150) {
        let (rng, edits) = (&mut rng, 0..=12);
        let edits = rng.usize(edits);
        let mut options = any_mode(Costs::Unit, Some(edits as f64), rng);
        if rng.usize(..8) == 0 {
            options.algorithm = Algorithm::Cubic;
        }
        let letters = pick(rng, &[1, 2, 4, 30]);
        let first = pick(rng, &SHAPES).tree(rng.usize(..40), letters, rng);
        let trees = family(first, 14, &options, rng, about(edits, letters));
        at_bound += check(&trees, usize::MAX, &options, &options, rng);
    }
    assert!(at_bound > 1000, "{at_bound}");
}

/// Queries of several words, more labels than a byte numbers, counts past 255, and bounds past the
/// reach of backtracking.
#[test]
fn large_families() {
    for mut rng in rounds(3, 24) {
        let rng = &mut rng;
        let edits = pick(rng, &[2, 6, 20, 24, 25, 40]);
        let options = any_mode(Costs::Unit, Some(edits as f64), rng);
        let letters = pick(rng, &[1, 3, 1000]);
        let first = pick(rng, &SHAPES).tree(rng.usize(90..280), letters, rng);
        let trees = family(first, 6, &options, rng, about(edits, letters));
        check(&trees, 1, &options, &options, rng);
    }
}

/// To move a closing bracket is two edits of the string and two of the tree. So with 23 relabellings the
/// strings are within the 48 edits that backtracking reaches, and the trees are not.
#[test]
fn trees_just_past_the_reach_of_backtracking() {
    let tree = |changes: usize, end: &str| {
        let leaf = |place: usize| match place.is_multiple_of(12) && place < 12 * changes {
            true => "{z}".to_owned(),
            false => format!("{{{}}}", char::from(b'a' + (place * place % 23) as u8)),
        };
        let leaves: String = (0..300).map(leaf).collect();
        Plane::parse(&format!("{{{leaves}{end}}}"))
    };
    let (within, after) = ("{x{a}{b}{c}{d}}", "{x{a}{b}}{c}{d}");
    let trees = [tree(0, within), tree(22, after), tree(23, after)];
    let mut options = Options::default();
    (options.rooted, options.max_distance) = (true, Some(25.0));
    assert!(check(&trees, 1, &options, &options, &mut Rng::with_seed(10)) > 0);
}

/// One edit in each of as many stretches of the tour as the bound allows, and enough trees of one
/// size that the index looks its segments up. Some indexes are tuned for another search.
#[test]
fn edits_spread_over_the_segments() {
    let mut at_bound = 0;
    for mut rng in rounds(4, 150) {
        let rng = &mut rng;
        let edits = rng.usize(..=3);
        let options = any_mode(Costs::Unit, Some(edits as f64), rng);
        let letters = pick(rng, &[1, 2, 5]);
        let first = pick(rng, &SHAPES).tree(
            rng.usize(1..4) * (4 * edits + 2) + rng.usize(..3),
            letters,
            rng,
        );
        let trees = family(first, 60, &options, rng, |tree, rng| {
            let (count, kind) = (edits + rng.usize(..3) / 2, pick(rng, &EDITS));
            (0..count).fold(tree.clone(), |tree, edit| {
                let stretch = tree.rootings() / count;
                kind.at(
                    &tree,
                    edit * stretch + rng.usize(..=stretch),
                    3 + rng.u32(..letters),
                    rng,
                )
            })
        });
        let other = any_mode(
            pick(rng, &[Costs::Unit, Costs::Rna, Costs::Weights]),
            Some(rng.usize(..5) as f64),
            rng,
        );
        at_bound += check(
            &trees,
            4,
            &options,
            &pick(rng, &[options, options, other]),
            rng,
        );
    }
    assert!(at_bound > 1000, "{at_bound}");
}

/// Makes a structure of any tree: `P` on every edge but a leaf, and a `U` at each end.
fn as_structure(tree: &Plane, rng: &mut Rng) -> Plane {
    let mut text = String::new();
    for (place, mate) in tree.mates().into_iter().enumerate() {
        text += match (mate > place, mate.abs_diff(place) == 1) {
            (true, true) => ".",
            (false, true) => "",
            (true, false) => "(",
            (false, false) => ")",
        };
    }
    if rng.usize(..4) > 0 {
        text.push('.');
    }
    Plane::from_dot_bracket(&text)
}

/// Mostly structures, and among them trees that are none: with an empty hairpin, a `U` that has
/// children, the empty label, or a `P` that is a leaf at the root.
#[test]
fn families_under_rna_costs() {
    let mut at_bound = 0;
    for mut rng in rounds(5, 200) {
        let rng = &mut rng;
        let bound = pick(rng, &[0, 1, 2, 3, 4, 6, 10, 16]);
        let options = any_mode(Costs::Rna, Some(bound as f64), rng);
        let first = as_structure(&any_tree(0..=45, rng), rng);
        let mut trees = family(first, 40, &options, rng, |tree, rng| {
            let kinds = [Edit::Contract, Edit::Sprout, Edit::Uncontract];
            edited(tree, rng.usize(..=bound * 3 / 4 + 1), &kinds, 1, rng)
        });
        for tree in &mut trees {
            *tree = as_structure(tree, rng);
            if rng.usize(..8) == 0 {
                let label = pick(rng, &[label::EMPTY, label::UNPAIRED, label::PAIRED]);
                *tree = pick(rng, &EDITS).at(tree, rng.usize(..tree.rootings()), label, rng);
            }
        }
        let other = any_mode(
            pick(rng, &[Costs::Rna, Costs::Unit]),
            Some(rng.usize(..12) as f64),
            rng,
        );
        let (options, tuning) = pick(
            rng,
            &[
                (options, options),
                (options, options),
                (options, other),
                (other, options),
            ],
        );
        at_bound += check(&trees, 5, &options, &tuning, rng);
    }
    assert!(at_bound > 1000, "{at_bound}");
}

/// Asymmetric, free, infinite, huge, rounded and non-metric costs, with a distance as the bound.
#[test]
fn families_under_other_costs() {
    let mut at_bound = 0;
    for mut rng in rounds(6, 150) {
        let rng = &mut rng;
        let (numbers, floor) = (pick(rng, &NUMBERS), pick(rng, &[0.0, 0.1, 1.0, 1.0 / 3.0]));
        let mut table = match rng.usize(..4) {
            0 => numbers.table(rng),
            1 => Table::uniform(0.1, pick(rng, &[0.1, 0.3]), pick(rng, &[0.0, 0.1, 7.0])),
            _ => Table::draw(|| floor + if rng.bool() { 0.0 } else { numbers.draw(rng) }),
        };
        // A huge cost that had to be paid would be an error.
        if rng.usize(..4) == 0 && table.costs().all(|cost| cost.is_finite()) {
            table.set_relabel(3, 4, pick(rng, &[1e9, 1e300]));
        }
        let model = match rng.usize(..10) {
            0 => Model::Weights,
            1 => Model::ByNumber,
            2 => Model::Partial(Table::draw_for(4, || floor + rng.f64()), rng.f64()),
            _ => Model::Table(table),
        };
        let mut options = any_mode(model.costs(), None, rng);
        let mut trees = family(any_tree(0..=24, rng), 20, &options, rng, about(3, 4));
        trees.push(trees[0].map(|dart| Dart {
            weight: 2.0,
            number: dart.number + 1,
            ..dart
        }));
        let (a, b) = (trees[0].edges(), pick(rng, &trees).edges());
        let (a, b) = (urted::Tree::new(&a).unwrap(), urted::Tree::new(&b).unwrap());
        let size = urted::workspace_size(a.len(), b.len(), &options)
            .unwrap()
            .minimum;
        let report = urted::distance(a, b, &options, &mut vec![0; size]).unwrap();
        options.max_distance = report.distance().filter(|_| rng.usize(..8) > 0);
        let tuning = pick(rng, &[options, options, Options::default()]);
        let queries = pick(rng, &[3, 3, usize::MAX]);
        at_bound += check(&trees, queries, &options, &tuning, rng);
    }
    assert!(at_bound > 150, "{at_bound}");
}

#[test]
fn unrelated_trees_with_a_wide_bound_or_none() {
    for mut rng in rounds(7, 100) {
        let rng = &mut rng;
        let is_rna = rng.bool();
        let tree = |_| match any_tree(0..=40, rng) {
            tree if is_rna => as_structure(&tree, rng),
            tree => tree,
        };
        let trees: Vec<Plane> = (0..30).map(tree).collect();
        let bound = pick(
            rng,
            &[
                None,
                None,
                Some(f64::INFINITY),
                Some(1e300),
                Some(14.5),
                Some(25.0),
            ],
        );
        let options = any_mode(if is_rna { Costs::Rna } else { Costs::Unit }, bound, rng);
        check(&trees, 4, &options, &options, rng);
    }
}

/// A query numbers its labels in a byte, so the last of these 128 shares the number of the first.
#[test]
fn labels_that_share_a_number_still_differ() {
    let rng = &mut Rng::with_seed(8);
    let star = Shape::Star.tree(128, 1, rng).renumbered();
    let labelled = |count| star.map(|dart| Dart::new(dart.number, dart.number % count));
    let mut options = Options::default();
    options.max_distance = Some(1.0);
    assert_eq!(
        check(&[labelled(128), labelled(127)], 2, &options, &options, rng),
        2
    );
}

/// Without the root, the outer pair of `(X)` is a leaf, and one relabelling makes it the last base of
/// `X.`. As bases that would spoil both segments, so those of an index for rooted trees must not be used.
#[test]
fn a_pair_round_a_whole_structure_is_a_leaf_without_the_root() {
    let inside = |place: usize| {
        let (before, within) = (place / 6, 1 + place % 6);
        let dots = |count| ".".repeat(count);
        format!(
            "{}(({})){}",
            dots(before),
            dots(within),
            dots(10 - before - within)
        )
    };
    let bare = (0..24).map(|place| format!("{}.", inside(place)));
    let wrapped = (0..24).map(|place| format!("({})", inside(place)));
    let trees = bare.take(1).chain(wrapped);
    let trees: Vec<Plane> = trees.map(|text| Plane::from_dot_bracket(&text)).collect();
    let mut options = Options::default();
    (options.costs, options.max_distance) = (Costs::Rna, Some(1.0));
    let mut tuning = options;
    tuning.rooted = true;
    assert!(check(&trees, 1, &options, &tuning, &mut Rng::with_seed(9)) > 0);
}
