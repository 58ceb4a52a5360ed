//! The paper's bounds, on counts of cells.

use urted::Algorithm;
use urted_tests::generate::Shape::{self, Binary, Zigzag};
use urted_tests::{Case, Rng, Room, Run};

const PAIRS: [(Shape, Shape); 3] = [(Binary, Binary), (Zigzag, Zigzag), (Binary, Zigzag)];

fn cells(run: Run, (a, b): (Shape, Shape), n: usize, m: usize) -> f64 {
    let rng = &mut Rng::with_seed(40);
    let case = Case::new(a.tree(n, 4, rng), b.tree(m, 4, rng));
    run.report(&case).cells as f64
}

fn check_cubic(shapes: (Shape, Shape)) {
    let constant = |n: usize| cells(Run::of(Algorithm::Cubic), shapes, n, n) / (n as f64).powi(3);
    let (small, large) = (constant(255), constant(2047));
    println!("{shapes:?}: cells / n^3 goes from {small:.3} to {large:.3}");
    assert!(large > 0.0 && large <= 1.25 * small);
}

#[test]
fn binary_pairs_grow_as_the_cube() {
    check_cubic(PAIRS[0]);
}

#[test]
fn zigzag_pairs_grow_as_the_cube() {
    check_cubic(PAIRS[1]);
}

#[test]
fn binary_against_zigzag_grows_as_the_cube() {
    check_cubic(PAIRS[2]);
}

#[test]
fn lopsided_pairs_grow_with_the_logarithm_of_the_ratio() {
    for shapes in [PAIRS[0], PAIRS[1], PAIRS[2], (Zigzag, Binary)] {
        let constant = |n: usize| {
            let bound = (n * 64 * 64) as f64 * (1.0 + (n as f64 / 64.0).log2());
            cells(Run::of(Algorithm::Cubic), shapes, n, 64) / bound
        };
        let (small, large) = (constant(512), constant(16_384));
        println!("{shapes:?}: cells / bound goes from {small:.3} to {large:.3}");
        assert!(large > 0.0 && large <= 1.25 * small);
    }
}

/// Zigzags have no logarithm in Klein's algorithm either, and with m fixed, log n grows as log(n/m)
/// does. So here the larger tree is binary and m grows: with n, and then towards it. All sizes are
/// above the smallest cluster, below which `cubic` does not cut.
#[test]
fn only_the_papers_bound_holds_as_the_smaller_tree_grows() {
    let growth = |algorithm| {
        let [small, lopsided, large] = [(640, 160), (2560, 160), (2560, 640)].map(|(n, m)| {
            let bound = (n * m * m) as f64 * (1.0 + (n as f64 / m as f64).log2());
            cells(Run::of(algorithm), (Binary, Zigzag), n, m) / bound
        });
        [large / small, large / lopsided]
    };
    let (cubic, klein) = (growth(Algorithm::Cubic), growth(Algorithm::Klein));
    println!("cells / bound grows by {cubic:.3?} under cubic, and {klein:.3?} under klein");
    for ((cubic, klein), most) in cubic.into_iter().zip(klein).zip([1.12, 1.25]) {
        assert!(cubic > 0.0 && cubic <= most);
        assert!(klein > most, "the check cannot tell the algorithms apart");
    }
}

#[test]
fn klein_does_not_grow_as_the_cube_on_binary_pairs() {
    let constant = |n: usize| cells(Run::of(Algorithm::Klein), PAIRS[0], n, n) / (n as f64).powi(3);
    assert!(constant(2047) > 1.25 * constant(255));
}

/// `auto` weighs time, not cells: it may sweep a subtree twice to have it in narrower lanes first.
#[test]
fn auto_stays_within_the_work_of_cubic() {
    for shapes in PAIRS {
        for (n, m) in [(255, 255), (2047, 31), (31, 2047)] {
            for room in [Room::Preferred, Room::Minimum] {
                let [auto, cubic] = [Algorithm::Auto, Algorithm::Cubic]
                    .map(|algorithm| cells(Run::of(algorithm).within(room), shapes, n, m));
                assert!(
                    auto <= 2.0 * cubic,
                    "{shapes:?}, {n} by {m}, {room:?}: {auto}, {cubic}"
                );
            }
        }
    }
}

#[test]
fn a_rooted_comparison_has_a_rooted_price() {
    let rng = &mut Rng::with_seed(41);
    for shape in [Shape::Random, Binary, Shape::LeftComb, Shape::RightComb] {
        let case = Case::new(shape.tree(400, 4, rng), shape.tree(400, 4, rng));
        let unrooted = Run::of(Algorithm::Klein).report(&case).cells;
        let rooted = Run::default().report(&case.rooted(true)).cells;
        assert!(4 * rooted < unrooted, "{shape:?}: {rooted}, {unrooted}");
    }
}
