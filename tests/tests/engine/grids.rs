//! The grids of the shortcut `keyroots`, where they run out of lanes, room or cache.

use urted::{Algorithm, Error};
use urted_tests::executors::Threads;
use urted_tests::generate::{EDITS, Shape, edited, rerooted};
use urted_tests::run::kernels;
use urted_tests::{Case, Plane, Rng, Room, Run, pick, rounds, verify};

use crate::support::{in_full, reference, scaled, takes};

/// Factors for scores of 8 or 16, of 16, of 32 and of 64 bits.
const FACTORS: [f64; 4] = [1.0, 20.0, 1e5, 1e10];

/// A zigzag has a level for every fourth edge, on either side. Its groups overflow the program and
/// the steps, and so run in several batches.
#[test]
fn more_levels_than_lanes() {
    for mut rng in rounds(300, 60) {
        let rng = &mut rng;
        let [a, b] = [20..300, 8..60].map(|edges| {
            let shape = pick(rng, &[Shape::Zigzag, Shape::Deep, Shape::Binary]);
            shape.tree(rng.usize(edges), 3, rng)
        });
        let case = Case::new(a, b)
            .rooted(true)
            .under(scaled(pick(rng, &FACTORS)));
        let expected = reference(&case);
        for case in [case.clone(), case.swapped()] {
            verify::mapping(
                &case,
                &Run::of(Algorithm::ZhangShasha).varied(rng),
                expected,
            );
        }
    }
}

/// Copies of a piece at all depths: whichever group meets one first must record it for the others.
#[test]
fn twins_in_different_groups() {
    let mut reached = 0;
    for mut rng in rounds(301, 40) {
        let rng = &mut rng;
        let piece = pick(rng, &[Shape::Binary, Shape::Zigzag]).tree(rng.usize(4..15), 2, rng);
        let [a, b] = [8, 4].map(|copies| {
            (0..copies).fold(Shape::Binary.tree(40, 1, rng), |tree, _| {
                let copy = edited(&piece, rng.usize(..4) / 3, &EDITS, 2, rng);
                tree.grafted(rng.usize(..tree.rootings()), &copy)
            })
        });
        let case = Case::new(a, b)
            .rooted(rng.bool())
            .under(scaled(pick(rng, &FACTORS)));
        let run = in_full().varied(rng);
        verify::mapping(&case, &run, reference(&case));
        reached += usize::from(takes("keyroots", &case, run) && takes("twins", &case, run));
    }
    assert!(reached >= 20, "{reached}");
}

/// Shallow pieces along a spine of `depth` forks, whose open edges cross every seam.
fn bushes(edges: usize, depth: usize, rng: &mut Rng) -> Plane {
    let spine = Shape::Zigzag.tree(2 * depth, 6, rng);
    (0..edges / 40).fold(spine, |tree, _| {
        tree.grafted(
            rng.usize(..tree.rootings()),
            &Shape::Random.tree(40, 6, rng),
        )
    })
}

/// A follower of over 1,536 steps is cut for the cache, and a smaller one for threads.
#[test]
fn several_panels_with_deep_seams() {
    use Threads::{Parallel, Serial};
    for mut rng in rounds(302, 1) {
        let rng = &mut rng;
        for (edges, rooted) in [
            ([3400, 320], true),
            ([1700, 80], true),
            ([480, 440], true),
            ([900, 820], false),
            ([400, 360], false),
        ] {
            let [a, b] = edges.map(|edges| match rooted {
                true => bushes(edges, edges / 50, rng),
                false => Shape::Random.tree(edges, 6, rng),
            });
            let case = Case::new(a, b).rooted(rooted);
            let expected = reference(&case);
            let mut run = in_full();
            if rooted {
                run.algorithm = Algorithm::ZhangShasha;
            } else {
                assert!(takes("keyroots", &case, run), "{case}");
            }
            for threads in [None, Some(Parallel(2)), Some(Serial(3)), Some(Serial(7))] {
                verify::mapping(&case, &Run { threads, ..run }, expected);
            }
        }
    }
}

/// Tight memory makes a grid take narrower vectors, and then a sample takes several passes.
#[test]
fn narrow_vectors_in_a_shrinking_workspace() {
    for mut rng in rounds(303, 12) {
        let rng = &mut rng;
        let [a, b] = [(); 2].map(|()| Shape::Random.tree(rng.usize(50..125), 4, rng));
        let case = Case::new(a, rerooted(&b, rng)).rooted(rng.usize(..3) == 0);
        let expected = reference(&case);
        let mut run = in_full();
        run.kernel = pick(rng, &kernels());
        let sizes = std::iter::successors(Some(400_000), |bytes| Some(bytes * 7 / 8));
        for run in sizes.map(|bytes| run.within(Room::Small(bytes))) {
            match run.mapping(&case) {
                Err(Error::WorkspaceTooSmall { .. }) => break,
                found => verify::found_mapping(&case, &run, &found.unwrap(), expected),
            }
        }
    }
}
