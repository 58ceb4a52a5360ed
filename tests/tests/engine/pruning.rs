//! The other shortcuts of `auto`, on cases built to sit on their edges, against Klein's algorithm.

use urted::Algorithm;
use urted_tests::generate::{
    EDITS, Edit, FIRST_LETTER, SHAPES, Shape, any_tree, edited, letter, rerooted,
};
use urted_tests::model::Numbers;
use urted_tests::plane::Dart;
use urted_tests::run::kernels;
use urted_tests::{Case, Model, Plane, Rng, Run, pick, rounds, verify};

fn check(seed: u64, count: usize, make: impl Fn(&mut Rng) -> Case) {
    for mut rng in rounds(seed, count) {
        let rng = &mut rng;
        let case = make(rng).any_mode(rng);
        let case = if rng.bool() { case.swapped() } else { case };
        let (klein, run) = (Run::of(Algorithm::Klein), Run::default().varied(rng));
        let reference = klein.report(&case);
        let expected = reference.distance().unwrap_or(f64::INFINITY);
        let report = verify::distance(&case, &run, expected);
        assert_eq!(report.mirrored, reference.mirrored, "{case}");
        verify::mapping(&case, &run, expected);
        for bound in [(expected - 1.0).max(0.0), expected] {
            verify::distance(&case, &run.bounded(bound), expected);
        }
        if !case.rooted && rng.usize(..4) == 0 {
            verify::every_rooting(&case, &run, &klein.every_rooting(&case).unwrap().1);
        }
    }
}

/// Copies of one piece all over a small tree, some of them changed in the least way.
fn near_copies(piece: &Plane, rng: &mut Rng) -> Plane {
    (0..rng.usize(3..12)).fold(any_tree(0..=10, rng), |tree, _| {
        let copy = match rng.usize(..8) {
            0 => piece.mirrored(),
            1 => rerooted(piece, rng),
            2 => edited(piece, 1, &EDITS, 3, rng),
            _ => piece.clone(),
        };
        let copy = copy.planted(letter(rng, 2));
        tree.grafted(rng.usize(..tree.rootings()), &copy)
    })
}

#[test]
fn equal_and_nearly_equal_subtrees() {
    check(100, 100, |rng| {
        let piece = any_tree(1..=14, rng);
        let other = if rng.bool() {
            near_copies(&piece, rng)
        } else {
            Shape::Repeats.tree(90, 2, rng)
        };
        Case::new(near_copies(&piece, rng), other).any_costs(rng)
    });
}

#[test]
fn subtrees_that_differ_only_in_what_the_costs_read() {
    check(101, 60, |rng| {
        let [a, b] = [(); 2]
            .map(|()| pick(rng, &[Shape::Repeats, Shape::Binary]).tree(rng.usize(20..100), 1, rng));
        let case = Case::new(a, b).map(|dart| Dart {
            weight: if rng.usize(..10) == 0 { 3.0 } else { 2.0 },
            ..dart
        });
        case.under(pick(rng, &[Model::Weights, Model::ByNumber]))
    });
}

#[test]
fn labels_that_only_one_tree_has() {
    check(102, 100, |rng| {
        // Each tree has three labels of its own; a label of the other's slips in now and then.
        let mut tree = |first: u32| {
            let slips = pick(rng, &[0, 0, 1, 10]);
            any_tree(5..=100, rng).map(|dart| {
                let first = if rng.usize(..50) < slips {
                    3 - first
                } else {
                    first
                };
                Dart::new(dart.number, FIRST_LETTER + first + dart.label % 3)
            })
        };
        let case = Case::new(tree(0), tree(3));
        if rng.bool() {
            case
        } else {
            case.under(Model::Table(Numbers::Integers(5).table(rng)))
        }
    });
}

/// Stretches each edge into a chain of only children: with one label, or with one odd label in it.
fn with_chains(tree: &Plane, rng: &mut Rng) -> Plane {
    let mut tree = tree.clone();
    for edge in tree.edges() {
        for _ in 0..pick(rng, &[0, 1, 2, 3, 8, 17]) {
            let label = if rng.usize(..12) == 0 {
                letter(rng, 3)
            } else {
                edge.label
            };
            let new = Dart::new(tree.fresh_number(), label);
            let mut sides =
                (0..tree.darts.len()).filter(|&at| tree.darts[at].number == edge.number);
            let (down, up) = (sides.next().unwrap(), sides.next().unwrap());
            tree.darts.insert(up + 1, new);
            tree.darts.insert(down, new);
        }
    }
    tree
}

#[test]
fn chains_that_match_in_part() {
    check(103, 120, |rng| {
        let skeleton = any_tree(1..=16, rng);
        let a = with_chains(&skeleton, rng);
        // Leaves along a chain of B make the best mapping spread a chain of A over several of B.
        let b = match rng.usize(..3) {
            0 => any_tree(10..=80, rng),
            _ => edited(
                &with_chains(&skeleton, rng),
                rng.usize(..20),
                &[Edit::Sprout],
                2,
                rng,
            ),
        };
        Case::new(rerooted(&a, rng), rerooted(&b, rng)).any_costs(rng)
    });
}

#[test]
fn rna_structures() {
    check(104, 40, |rng| {
        let [a, b] = [(); 2].map(|()| Shape::Rna.tree(rng.usize(30..180), 2, rng));
        Case::new(a, rerooted(&b, rng)).under(pick(rng, &[Model::Unit, Model::Rna]))
    });
}

/// With labels all different, each dart away from the best rooting costs as much as it can. A second
/// copy, slightly worse, offers a false valley.
#[test]
fn rootings_on_the_steepest_slope() {
    check(105, 60, |rng| {
        let shape = pick(
            rng,
            &[Shape::Star, Shape::Path, Shape::Spider, Shape::Random],
        );
        let a = shape.tree(rng.usize(20..260), 1, rng);
        let a = a.map(|dart| Dart::new(dart.number, 100 + dart.number));
        let edits = rng.usize(..a.len());
        let mut b = edited(&a, edits, &EDITS, 4, rng);
        if rng.bool() {
            let decoy = edited(&a, edits + 1, &EDITS, 4, rng);
            b = b.grafted(rng.usize(..b.rootings()), &decoy);
        }
        Case::new(a, rerooted(&b, rng))
    });
}

#[test]
fn rootings_past_edges_of_very_different_cost() {
    check(106, 60, |rng| {
        let case = Case::any_trees(30..=160, rng).map(|dart| Dart {
            weight: pick(rng, &[0.0, 1.0, 1.0, 1.0, 2.0, 500.0]),
            ..dart
        });
        case.under(Model::Weights)
    });
}

/// Contractions alone, or new labels alone, make the bound from counting labels exact. The same
/// labels shuffled make it worthless.
#[test]
fn label_counts_that_are_exact_or_worthless() {
    check(107, 100, |rng| {
        let a = pick(rng, &SHAPES).tree(rng.usize(1..120), 3, rng);
        let share = rng.usize(1..10);
        let mut labels: Vec<_> = a.edges().iter().map(|edge| edge.label).collect();
        rng.shuffle(&mut labels);
        let b = match rng.usize(..3) {
            0 => a.retained(|dart| dart.number as usize % 10 >= share),
            1 => a.map(|dart| {
                Dart::new(
                    dart.number,
                    if rng.usize(..10) < share {
                        FIRST_LETTER + 4
                    } else {
                        dart.label
                    },
                )
            }),
            _ => a.map(|dart| Dart::new(dart.number, labels.pop().unwrap())),
        };
        let b = if rng.bool() { rerooted(&b, rng) } else { b };
        let case = Case::new(a, b);
        if rng.usize(..3) == 0 {
            case.under_rna()
        } else {
            case
        }
    });
}

/// Many small subtrees round one vertex make the last pass most of the work, and it is sampled.
/// With one label many rootings tie, and every kernel must still choose the same.
#[test]
fn sampled_rootings_of_flat_trees() {
    for mut rng in rounds(108, 16) {
        let rng = &mut rng;
        let letters = pick(rng, &[1, 2, 6]);
        let [a, b] = [(); 2].map(|()| {
            (0..rng.usize(50..70)).fold(Shape::Star.tree(1, letters, rng), |tree, _| {
                tree.grafted(0, &Shape::Random.tree(rng.usize(2..6), letters, rng))
            })
        });
        let case = Case::new(a, rerooted(&b, rng));
        let case = if rng.bool() {
            case
        } else {
            case.any_costs(rng)
        };
        let expected = Run::of(Algorithm::Klein)
            .report(&case)
            .distance()
            .unwrap_or(f64::INFINITY);
        let mut mappings = kernels().into_iter().map(|kernel| {
            let found = verify::mapping(
                &case,
                &Run {
                    kernel,
                    ..Run::default()
                },
                expected,
            );
            (found.pairs, found.rooting)
        });
        let first = mappings.next().unwrap();
        assert!(mappings.all(|other| other == first), "{case}");
    }
}

#[test]
#[cfg_attr(urted_compact, ignore = "the compact core leaves this saving out")]
fn sampling_skips_most_rootings_on_a_slope() {
    let rng = &mut Rng::with_seed(109);
    let a = Shape::Star
        .tree(600, 1, rng)
        .map(|dart| Dart::new(dart.number, 100 + dart.number));
    let b = rerooted(&edited(&a, 400, &EDITS, 4, rng), rng);
    let case = Case::new(a, b);
    let (every, _) = Run::default().every_rooting(&case).unwrap();
    let best = verify::distance(&case, &Run::default(), every.distance().unwrap());
    assert!(2 * best.cells < every.cells, "{best:?}\n{every:?}");
}
