//! Trees from parent arrays, adjacency lists and coordinates, and from other trees.

use urted::build::{self, BuildError, NO_PARENT};
use urted::{Edge, Error, Tree};
use urted_tests::builders::{adjacency, coordinates, mirror, parents, reroot};
use urted_tests::generate::{Shape, any_tree};
use urted_tests::{Plane, Rng, rounds};

/// A random tree whose vertices have shuffled numbers: its edges, its root, and each edge's upper end.
fn shuffled(rng: &mut Rng) -> (Vec<Edge>, u32, Vec<u32>) {
    let mut edges = any_tree(0..=40, rng).edges();
    let mut numbers: Vec<_> = (0..=edges.len() as u32).collect();
    rng.shuffle(&mut numbers);
    let root = numbers.pop().unwrap();
    for (edge, vertex) in edges.iter_mut().zip(numbers) {
        (edge.vertex, edge.weight) = (vertex, rng.f64());
    }
    let uppers = upper_ends(&edges, root);
    (edges, root, uppers)
}

fn upper_ends(edges: &[Edge], root: u32) -> Vec<u32> {
    let upper = |index: usize| {
        let mut above = (0..index)
            .rev()
            .filter(|&at| at + edges[at].descendants as usize >= index);
        above.next().map_or(root, |at| edges[at].vertex)
    };
    (0..edges.len()).map(upper).collect()
}

#[test]
fn a_parent_array_in_any_order() {
    for mut rng in rounds(1, 300) {
        let (edges, root, uppers) = shuffled(&mut rng);
        let vertices = edges.len() + 1;
        let (mut above, mut labels, mut weights) = (
            vec![NO_PARENT; vertices],
            vec![0; vertices],
            vec![0.0; vertices],
        );
        for (edge, upper) in edges.iter().zip(uppers) {
            let at = edge.vertex as usize;
            (above[at], labels[at], weights[at]) = (upper, edge.label, edge.weight);
        }
        let built = parents(&above, Some(&labels), Some(&weights)).unwrap();
        assert_eq!(built.len(), edges.len());
        let mut last_child = vec![None; vertices];
        for (edge, upper) in built.iter().zip(upper_ends(&built, root)) {
            let at = edge.vertex as usize;
            assert_eq!(edge.number, edge.vertex);
            assert_eq!(
                (upper, edge.label, edge.weight),
                (above[at], labels[at], weights[at])
            );
            assert!(last_child[upper as usize].replace(at) < Some(at));
        }
    }
}

#[test]
fn bad_parent_arrays_name_the_place() {
    let refusal = |above: &[u32]| parents(above, None, None).unwrap_err();
    assert_eq!(
        refusal(&[NO_PARENT, 0, 3]),
        BuildError::VertexOutOfRange { index: 2 }
    );
    assert_eq!(
        refusal(&[NO_PARENT, 0, NO_PARENT]),
        BuildError::Forest { vertex: 2 }
    );
    assert_eq!(refusal(&[0]), BuildError::Cycle { vertex: 0 });
    assert_eq!(
        refusal(&[NO_PARENT, 2, 3, 3]),
        BuildError::Cycle { vertex: 3 }
    );
    for tail_into_cycle in [[1, 2, 3, 2], [NO_PARENT, 2, 3, 2]] {
        assert!(matches!(
            refusal(&tail_into_cycle),
            BuildError::Cycle { vertex: 2 | 3 }
        ));
    }
    let (expected, found) = (2, 1);
    let result = parents(&[NO_PARENT, 0], Some(&[7]), None);
    assert_eq!(result, Err(BuildError::WrongLength { expected, found }));
}

#[test]
fn adjacency_lists_may_start_at_any_neighbour() {
    for mut rng in rounds(2, 300) {
        let (mut edges, root, uppers) = shuffled(&mut rng);
        let mut lists = vec![Vec::new(); edges.len() + 1];
        for (index, (edge, &upper)) in edges.iter().zip(&uppers).enumerate() {
            lists[upper as usize].push((edge.vertex, index));
            lists[edge.vertex as usize].push((upper, index));
        }
        let mut offsets = vec![0];
        for (vertex, list) in (0..).zip(&mut lists) {
            let turn = if vertex == root {
                0
            } else {
                rng.usize(..list.len())
            };
            list.rotate_left(turn);
            offsets.push(offsets[vertex as usize] + list.len() as u32);
        }
        let (neighbours, owners): (Vec<_>, Vec<_>) = lists.concat().into_iter().unzip();
        let labels: Vec<_> = owners.iter().map(|&at| edges[at].label).collect();
        let weights: Vec<_> = owners.iter().map(|&at| edges[at].weight).collect();
        for (slot, &owner) in owners.iter().enumerate().rev() {
            edges[owner].number = slot as u32;
        }
        let built = adjacency(&offsets, &neighbours, Some(&labels), Some(&weights), root);
        assert_eq!(built, Ok(edges));
    }
}

#[test]
fn bad_adjacency_lists_name_the_place() {
    use BuildError::*;
    let refusal = |offsets: &[u32], to: &[u32]| adjacency(offsets, to, None, None, 0).unwrap_err();
    assert_eq!(refusal(&[1, 1, 2], &[1, 0]), MalformedOffsets { index: 0 });
    assert_eq!(
        refusal(&[0, 2, 1, 2], &[1, 0]),
        MalformedOffsets { index: 2 }
    );
    assert_eq!(refusal(&[0, 1, 3], &[1, 0]), MalformedOffsets { index: 2 });
    assert_eq!(refusal(&[0, 1, 1], &[1, 0]), MalformedOffsets { index: 2 });
    assert_eq!(refusal(&[0, 1, 2], &[1, 2]), VertexOutOfRange { index: 1 });
    assert_eq!(refusal(&[0, 1, 1], &[1]), OneSidedEdge { index: 0 });
    assert_eq!(refusal(&[0, 1, 2, 2], &[1, 0]), Forest { vertex: 2 });
    assert_eq!(refusal(&[0, 1], &[0]), Cycle { vertex: 0 });
    assert_eq!(refusal(&[0, 2, 4], &[1, 1, 0, 0]), Cycle { vertex: 0 });
    assert_eq!(
        refusal(&[0, 1, 4, 6, 8], &[1, 0, 2, 3, 1, 3, 1, 2]),
        Cycle { vertex: 1 }
    );

    let edge = |labels, weights, root| adjacency(&[0, 1, 2], &[1, 0], labels, weights, root);
    assert_eq!(edge(Some(&[3, 4]), None, 0), Err(OneSidedEdge { index: 0 }));
    assert_eq!(
        edge(None, Some(&[1.0, 2.0]), 1),
        Err(OneSidedEdge { index: 1 })
    );
    assert_eq!(edge(None, None, 2), Err(RootOutOfRange));
}

#[test]
fn angles_give_the_order_and_lengths_the_weights() {
    let points = [
        [0.0, 2.0],
        [0.0, 0.0],
        [3.0, 4.0],
        [0.0, -1.0],
        [-7.0, 0.0],
        [3.0, 5.5],
    ];
    let ends = [[0, 1], [1, 2], [3, 1], [1, 4], [5, 2]];
    let built = coordinates(&points, &ends, Some(&[3, 4, 5, 6, 7]), 1).unwrap();
    let text = Plane::from_edges(&built).to_string();
    assert_eq!(text, "{{c}{b:5{e:1.5}}{a:2}{d:7}}");
    let numbers: Vec<_> = built
        .iter()
        .map(|edge| (edge.number, edge.vertex))
        .collect();
    assert_eq!(numbers, [(2, 3), (1, 2), (4, 5), (0, 0), (3, 4)]);
}

#[test]
fn a_drawing_gives_its_tree_however_it_is_turned_and_listed() {
    for mut rng in rounds(3, 300) {
        let (edges, root, uppers) = shuffled(&mut rng);
        // Each vertex spreads its edges evenly, anticlockwise from the one to its parent.
        let mut points = vec![[0.0; 2]; edges.len() + 1];
        let mut heading = vec![rng.f64() * 7.0; edges.len() + 1];
        let mut ends = Vec::new();
        for (edge, &upper) in edges.iter().zip(&uppers) {
            let degree = 1 + uppers.iter().filter(|&&other| other == upper).count();
            heading[upper as usize] += std::f64::consts::TAU / degree as f64;
            let (angle, [x, y]) = (heading[upper as usize], points[upper as usize]);
            let length = 0.5 + edge.weight;
            points[edge.vertex as usize] = [x + length * angle.cos(), y + length * angle.sin()];
            heading[edge.vertex as usize] = angle + std::f64::consts::PI;
            let mut both = [upper, edge.vertex];
            rng.shuffle(&mut both);
            ends.push((both, edge.number));
        }
        rng.shuffle(&mut ends);
        let (ends, labels): (Vec<_>, Vec<_>) = ends.into_iter().unzip();
        let start = if rng.bool() {
            root
        } else {
            rng.u32(..points.len() as u32)
        };
        let built = coordinates(&points, &ends, Some(&labels), start).unwrap();

        let found = Plane::from_edges(&built).darts;
        let drawn = Plane::from_edges(&edges);
        let is_same = |rooting| {
            found
                .iter()
                .zip(drawn.rerooted(rooting).darts)
                .all(|(found, drawn)| {
                    found.label == drawn.number && (found.weight - drawn.weight - 0.5).abs() < 1e-9
                })
        };
        assert_eq!(found.len(), drawn.darts.len());
        assert!((0..drawn.rootings()).any(is_same), "{drawn}");
    }
}

#[test]
fn bad_drawings_name_the_place() {
    use BuildError::*;
    let refusal =
        |points: &[[f64; 2]], ends: &[[u32; 2]]| coordinates(points, ends, None, 0).unwrap_err();
    let (triangle, fork) = ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[0, 1], [0, 2]]);
    assert_eq!(
        refusal(&triangle, &[[0, 1], [1, 3]]),
        VertexOutOfRange { index: 1 }
    );
    assert_eq!(
        refusal(&triangle, &[[0, 1], [1, 2], [2, 0]]),
        Cycle { vertex: 2 }
    );
    assert_eq!(refusal(&triangle, &[[1, 1]]), Cycle { vertex: 1 });
    assert_eq!(refusal(&triangle, &[[0, 1]]), Forest { vertex: 2 });
    assert_eq!(
        refusal(&[[1.0, 1.0], [2.0, 1.0], [1.0, 1.0]], &fork),
        CoincidentPoints { index: 1 }
    );
    assert_eq!(
        refusal(&[[0.0, 0.0], [1.0, 3.0], [3.0, 9.0]], &fork),
        EqualAngles { vertex: 0 }
    );
    assert_eq!(
        refusal(&[[0.0, 0.0], [-1.0, 0.0], [-2.0, -0.0]], &fork),
        EqualAngles { vertex: 0 }
    );
    assert_eq!(
        refusal(&[[0.0, 0.0], [1.0, 0.0], [f64::NAN, 1.0]], &fork),
        NotFinite { vertex: 2 }
    );
    assert_eq!(
        refusal(&[[-1e308, 0.0], [1e308, 0.0]], &[[0, 1]]),
        NotFinite { vertex: 0 }
    );

    let closed_loop = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];
    let built = coordinates(&closed_loop, &[[0, 1], [1, 2], [2, 3]], None, 0);
    assert_eq!(built.map(|edges| edges.len()), Ok(3));
}

#[test]
fn rerooting_and_mirroring_keep_every_number() {
    let ends = |edges: &[Edge], root| {
        let both = |(edge, upper): (&Edge, u32)| {
            (edge.number, edge.vertex.min(upper), edge.vertex.max(upper))
        };
        let mut ends: Vec<_> = edges
            .iter()
            .zip(upper_ends(edges, root))
            .map(both)
            .collect();
        ends.sort_unstable();
        ends
    };
    for mut rng in rounds(4, 100) {
        let (edges, root, _) = shuffled(&mut rng);
        let tree = Plane::from_edges(&edges);
        for rooting in 0..tree.rootings() {
            let (turned, new_root) = reroot(&edges, root, rooting as u32).unwrap();
            assert_eq!(Plane::from_edges(&turned), tree.rerooted(rooting));
            assert_eq!(ends(&turned, new_root), ends(&edges, root));
        }
        let past = reroot(&edges, root, tree.rootings() as u32);
        assert_eq!(past, Err(BuildError::RootOutOfRange));
        let reflected = mirror(&edges).unwrap();
        assert_eq!(Plane::from_edges(&reflected), tree.mirrored());
        assert_eq!(ends(&reflected, root), ends(&edges, root));
    }
}

#[test]
fn no_vertex_and_one_vertex_give_the_empty_tree() {
    for built in [
        parents(&[], None, None),
        parents(&[NO_PARENT], None, None),
        adjacency(&[], &[], None, None, 0),
        adjacency(&[0, 0], &[], None, None, 0),
        coordinates(&[], &[], None, 0),
        coordinates(&[[1.0, 2.0]], &[], None, 0),
    ] {
        assert_eq!(built, Ok(Vec::new()));
    }
}

#[test]
fn short_buffers_are_refused_with_the_length_needed() {
    let (above, needed) = ([NO_PARENT, 0, 0], build::scratch_len(3));
    let (mut scratch, mut edges) = (vec![0; needed], [Edge::default(); 2]);
    let result = build::from_parents(&above, None, None, &mut scratch[1..], &mut edges);
    assert_eq!(result, Err(BuildError::ScratchTooSmall { needed }));
    let result = build::from_parents(&above, None, None, &mut scratch, &mut edges[1..]);
    assert_eq!(result, Err(BuildError::OutputTooSmall { needed: 2 }));
}

#[test]
fn edges_that_do_not_nest_are_no_tree() {
    for (descendants, index) in [([3, 0, 0], 0), ([1, 1, 0], 1), ([0, 0, u32::MAX], 2)] {
        let edges = descendants.map(|descendants| Edge {
            descendants,
            ..Edge::default()
        });
        assert_eq!(Tree::new(&edges), Err(Error::MalformedTree { index }));
    }
}

#[test]
fn deep_and_wide_trees_build_on_a_small_stack() {
    const EDGES: u32 = 100_000;
    let work = || {
        let chain: Vec<_> = (1..=EDGES).chain([NO_PARENT]).collect();
        let path = parents(&chain, None, None).unwrap();
        assert_eq!(path[0].descendants, EDGES - 1);
        let (turned, root) = reroot(&path, EDGES, EDGES).unwrap();
        assert_eq!((root, turned[0].descendants), (0, EDGES - 1));
        let zigzag = Shape::Zigzag.tree(EDGES as usize, 2, &mut Rng::with_seed(5));
        assert!(Plane::from_edges(&mirror(&zigzag.edges()).unwrap()) == zigzag.mirrored());

        let rim = (0..EDGES).map(|at| [1000.0, -f64::from(at)]);
        let points: Vec<_> = rim.chain([[0.0; 2]]).collect();
        let spokes: Vec<_> = (0..EDGES).map(|at| [at, EDGES]).collect();
        let star = coordinates(&points, &spokes, None, EDGES).unwrap();
        assert!(star.iter().map(|edge| edge.number).eq((0..EDGES).rev()));
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(work).unwrap().join().unwrap();
}
