//! The search among the rootings, on cases in which its bounds have nothing to spare.

use urted_tests::generate::{FIRST_LETTER, Shape, periodic, rerooted};
use urted_tests::model::Table;
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Plane, Rng, pick, rounds, verify};

use crate::support::{check, in_full, reference, scaled, takes, without};

/// Labels that the pieces, which have four letters, lack.
const ONLY_IN_A: u32 = FIRST_LETTER + 4;
const ONLY_IN_B: u32 = FIRST_LETTER + 5;

fn all_labelled(tree: &Plane, label: u32) -> Plane {
    tree.map(|dart| Dart::new(dart.number, label))
}

/// Equal labels gain `gain`, and others nothing, so that a mass is a score that can be reached.
fn equal_labels_gain(gain: f64) -> Model {
    Model::Table(Table::uniform(gain, 0.0, f64::INFINITY))
}

/// Two pieces, joined by a path of `joints` edges with some leaves along it. Edges that the other
/// tree lacks pull A's centroid to one piece, and B's to the other, so the path is matched reversed.
/// An empty piece puts the rooting at a leaf's tip.
fn pulled_apart(joints: usize, rng: &mut Rng) -> Case {
    let [near, far] = [(); 2].map(|()| {
        let edges = pick(rng, &[0, 0, 1, 5, 15, 30]);
        Shape::Random.tree(edges, 4, rng)
    });
    let ballast = near.len() + far.len() + 2 * joints + rng.usize(20..40);
    let [in_a, in_b] = [ONLY_IN_A, ONLY_IN_B].map(|label| {
        let shape = pick(rng, &[Shape::Star, Shape::Random]);
        all_labelled(&shape.tree(ballast, 1, rng), label)
    });
    let mut path = Shape::Path.tree(joints, 4, rng);
    let tip = path.darts[joints - 1].number;
    for _ in 0..rng.usize(..joints) {
        path = path.grafted(rng.usize(..path.rootings()), &Shape::Star.tree(1, 4, rng));
    }
    let end = path
        .darts
        .iter()
        .position(|dart| dart.number == tip)
        .unwrap()
        + 1;
    let a = path.grafted(end, &far).grafted(0, &near.grafted(0, &in_a));
    let b = path.grafted(end, &far.grafted(0, &in_b)).grafted(0, &near);
    Case::new(rerooted(&a, rng), rerooted(&b, rng))
}

#[test]
fn reversed_pairs_whose_masses_just_reach_the_target() {
    let mut reached = 0;
    for mut rng in rounds(310, 150) {
        let rng = &mut rng;
        let case = pulled_apart(pick(rng, &[1, 1, 2, 3, 6]), rng);
        let case = case.under(equal_labels_gain(pick(rng, &[1.0, 1.0, 300.0, 1e10])));
        let run = in_full().varied(rng);
        check(&case, run, reference(&case));
        reached += usize::from(takes("keyroots", &case, run));
    }
    assert!(reached >= 75, "{reached}");
}

/// One dear edge widens the scores to 64 bits, which leaves eight lanes: fewer than the candidates.
#[test]
fn more_candidates_than_lanes() {
    let mut reached = 0;
    for mut rng in rounds(311, 80) {
        let rng = &mut rng;
        let case = pulled_apart(rng.usize(9..14), rng);
        let mut table = Table::uniform(1.0, 0.0, f64::INFINITY);
        table.delete[ONLY_IN_A as usize] = 1e10;
        let case = case.under(Model::Table(table));
        let run = in_full().varied(rng);
        check(&case, run, reference(&case));
        reached += usize::from(takes("keyroots", &case, run));
    }
    assert!(reached >= 16, "{reached}");
}

/// The arm that bounds a reversed pair may be too small to be worth a pass.
#[test]
fn the_gain_lies_in_a_small_part_far_from_both_centroids() {
    for mut rng in rounds(315, 150) {
        let case = Case::with_gain_in_a_small_part(&mut rng);
        check(&case, in_full().varied(&mut rng), reference(&case));
    }
}

/// Copies of a piece round one vertex, with one leaf of its own among them.
fn marked(piece: &Plane, copies: usize, mark: u32) -> Plane {
    let leaf = Plane::default().planted(mark);
    periodic(piece, copies).grafted(0, &leaf)
}

/// Each turn by whole copies costs 2, but for the one that brings the marks together, which costs 1.
#[test]
fn one_rooting_beats_all_others_by_one() {
    let mut reached = 0;
    for mut rng in rounds(312, 60) {
        let rng = &mut rng;
        let piece = Shape::Random.tree(rng.usize(1..4), 4, rng);
        let (copies, factor) = (rng.usize(70..110), pick(rng, &[1.0, 1.0, 1e5, 1e10]));
        let [a, b] =
            [ONLY_IN_A, ONLY_IN_B].map(|mark| rerooted(&marked(&piece, copies, mark), rng));
        let case = Case::new(a, b).under(scaled(factor));
        let off = pick::<&[_]>(rng, &[&[], &[], &["sampling"], &["reversals"]]);
        check(&case, without(off, in_full().varied(rng)), factor);
        reached += usize::from(takes("keyroots", &case, in_full()));
    }
    assert!(reached >= 20, "{reached}");
}

/// B is a star whose insertions add up to just what a lane holds, most of all that of its last leaf.
/// A is B with the last leaf but one also in front, which a lane that starts early matches twice.
#[test]
fn two_laps_overflow_the_lane_that_holds_one() {
    for mut rng in rounds(313, 30) {
        let rng = &mut rng;
        let (light, unit) = (rng.usize(200..240), pick(rng, &[1.0, 257.0]));
        let mut table = Table::uniform(0.0, unit, f64::INFINITY);
        table.insert[ONLY_IN_B as usize] = (255 - light) as f64 * unit;
        let leaf = |label| Plane::default().planted(label);
        let star = Shape::Star.tree(light, 4, rng);
        let b = star.grafted(2 * light, &leaf(ONLY_IN_B));
        let a = b.grafted(0, &leaf(star.darts[2 * light - 1].label));
        let case = Case::new(a, rerooted(&b, rng)).under(Model::Table(table));
        check(&case, in_full().varied(rng), 0.0);
        assert!(takes("keyroots", &case, in_full()), "{case}");
    }
}

/// Without `reversals` every up dart needs a column, and a star of 400 has too many. Without
/// `sampling` every rooting needs a lane, and eight at a time cost more than the budget.
#[test]
fn a_search_that_gives_up_leaves_the_answer_to_the_engine() {
    let pieces = [
        ("{{a}}", 400, 1.0, &["reversals"][..]),
        ("{{a{b}{c}}}", 100, 1e10, &["reversals", "sampling"]),
        ("{{a{b{c}}}}", 100, 1e5, &["reversals"]),
        ("{{a}}", 200, 1e10, &["sampling"]),
    ];
    let mut reached = 0;
    for mut rng in rounds(314, 2) {
        for (piece, copies, factor, off) in pieces {
            let tree = |mark| rerooted(&marked(&Plane::parse(piece), copies, mark), &mut rng);
            let [a, b] = [ONLY_IN_A, ONLY_IN_B].map(tree);
            let (case, run) = (
                Case::new(a, b).under(scaled(factor)),
                without(off, in_full()),
            );
            verify::mapping(&case, &run, factor);
            let cells = [run, without(&["keyroots"], run)].map(|run| run.report(&case).cells);
            reached += usize::from(cells[0] > cells[1]);
        }
    }
    assert!(reached >= 4, "{reached}");
}

/// Every lane of the single pass in turn holds the only rooting at which the trees are equal.
#[test]
fn each_rooting_wins_on_the_limit_of_the_single_pass() {
    let rng = &mut Rng::with_seed(315);
    for edges in [31, 32, 33] {
        let a = Shape::Random.tree(edges, 1, rng);
        let a = a.map(|dart| Dart::new(dart.number, 100 + dart.number));
        for rooting in 0..a.rootings() {
            let case = Case::new(a.rerooted(rooting), a.clone());
            verify::mapping(&case, &in_full().varied(rng), 0.0);
            assert_eq!(takes("one-pass", &case, in_full()), edges <= 32, "{case}");
        }
    }
}
