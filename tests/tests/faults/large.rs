//! Trees too large for the full algorithm: the answer or the refusal takes little work.

use std::cell::Cell;

use urted::{Edge, Error, Options, Progress, Report, Tree};
use urted_tests::generate::{FIRST_LETTER, SHAPES, Shape, any_tree, periodic, rerooted};
use urted_tests::model::Table;
use urted_tests::oracle::recurrence;
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Rng, Room, Run, rounds, verify};

/// What equal trees need for each edge of one of them, mapping included.
const EQUAL_BYTES_PER_EDGE: usize = 128;

/// The result in `bytes` of memory, and the cells counted. It cancels once `patience` are.
fn attempt(a: &[Edge], b: &[Edge], bytes: usize, patience: u64) -> (Result<Report, Error>, u64) {
    let done = Cell::new(0);
    let watch = |progress: Progress| {
        done.set(progress.done);
        progress.done < patience
    };
    let mut options = Options::default();
    options.try_small_workspace = true;
    options.progress = Some(&watch);
    let (a, b) = (Tree::new(a).unwrap(), Tree::new(b).unwrap());
    let result = urted::distance(a, b, &options, &mut vec![0; bytes]);
    (result, done.get())
}

fn relabelled(edges: &[Edge], places: &[usize]) -> Vec<Edge> {
    let mut edges = edges.to_vec();
    places
        .iter()
        .for_each(|&at| edges[at].label = FIRST_LETTER + 5);
    edges
}

#[test]
fn equal_trees_fill_no_cell() {
    const EDGES: usize = 6000;
    let rng = &mut Rng::with_seed(210);
    let mut trees = SHAPES.map(|shape| shape.tree(EDGES, 1, rng)).to_vec();
    trees.push(periodic(&Shape::Random.tree(6, 3, rng), EDGES / 6));
    for a in trees {
        let table = Table::draw(|| 0.5 + rng.f64());
        let models = [
            Model::Unit,
            Model::Weights,
            Model::Table(table.clone()),
            Model::Function(table),
        ];
        for model in models {
            // Only a look at all its costs could show that a function has no tie with a reflection.
            let mirror = rng.bool() && !matches!(model, Model::Function(_));
            let rooted = rng.usize(..3) == 0;
            let b = if mirror { a.mirrored() } else { a.clone() };
            let b = if rooted { b } else { rerooted(&b, rng) };
            let case = Case::new(a.clone(), b)
                .under(model)
                .rooted(rooted)
                .mirror(mirror);
            let run = Run::default().within(Room::Small(EQUAL_BYTES_PER_EDGE * (a.len() + 4)));
            let found = run.mapping(&case).unwrap();
            assert_eq!(
                (found.report.distance(), found.report.cells),
                (Some(0.0), 0)
            );
            assert_eq!(found.pairs.len(), a.len());
        }
    }
}

#[test]
fn trees_with_the_same_labels_are_equal_only_if_they_are() {
    for mut rng in rounds(211, 1500) {
        let rng = &mut rng;
        let a = periodic(&any_tree(1..=3, rng), rng.usize(1..=3));
        let mut labels: Vec<_> = a.edges().iter().map(|edge| edge.label).collect();
        rng.shuffle(&mut labels);
        let b = match rng.usize(..3) {
            0 => a.map(|dart| Dart::new(dart.number, labels.pop().unwrap())),
            1 => a.mirrored(),
            _ => a.clone(),
        };
        let case = Case::new(a, rerooted(&b, rng)).any_mode(rng);
        let case = if rng.bool() {
            case.any_costs(rng)
        } else {
            case
        };
        let found = verify::mapping(&case, &Run::default(), recurrence::distance(&case));
        let named = Run::of(urted::Algorithm::Klein).report(&case);
        assert_eq!(found.report.mirrored, named.mirrored, "{case}");
    }
}

#[test]
fn nearly_equal_stars_take_bounded_work_that_can_be_cancelled() {
    let star = Shape::Star
        .tree(200_000, 1, &mut Rng::with_seed(212))
        .edges();
    let other = relabelled(&star, &[199_000]);
    let (result, cells) = attempt(&star, &other, 1 << 28, u64::MAX);
    assert_eq!(result.unwrap().distance(), Some(1.0));
    // The strings are followed from two stretches of a thousand rootings, and all of that must count.
    assert!((1 << 29..1 << 31).contains(&cells), "{cells}");
    let (result, cells) = attempt(&star, &other, 1 << 28, 1);
    assert_eq!(result, Err(Error::Cancelled));
    assert!(cells < 1 << 19, "{cells}");
}

/// As strings, all rootings of a path of one label are alike.
#[test]
fn long_paths_that_are_nearly_equal() {
    let rng = &mut Rng::with_seed(214);
    let path = Shape::Path.tree(100_000, 1, rng);
    let leaf = Shape::Star.tree(1, 1, rng);
    for other in [path.planted(FIRST_LETTER + 1), path.grafted(30_000, &leaf)] {
        let other = rerooted(&other, rng).edges();
        let (result, _) = attempt(&path.edges(), &other, 1 << 27, 1 << 33);
        assert_eq!(result.unwrap().distance(), Some(1.0));
    }
}

#[test]
fn a_million_edges_are_answered_if_near_and_soon_refused_if_not() {
    const EDGES: usize = 1_000_000;
    let rng = &mut Rng::with_seed(213);
    let [a, unrelated] = [(); 2].map(|()| Shape::Random.tree(EDGES, 4, rng).edges());
    let near = relabelled(&a, &[7, 300_000, 600_000, 999_000]);
    let (result, _) = attempt(&a, &near, (260 + 8 * 6) * EDGES, u64::MAX);
    assert_eq!(result.unwrap().distance(), Some(4.0));
    let (result, cells) = attempt(&a, &unrelated, 1 << 30, u64::MAX);
    assert!(matches!(result, Err(Error::WorkspaceTooSmall { .. })));
    // A vector of the strings has 32 cells.
    assert!(cells < 32 * 32 * EDGES as u64, "{cells}");
}
