//! Trees from drawings in the plane.

use super::graph::{Graph, group, slots};
use super::words::{Words, word};
use super::{Attributes, BuildError, finish, reserve};
use crate::tree::{Edge, Tree};

/// The tree whose vertex `v` lies at `points[v]`, as `[x, y]`, and whose edge number `e` joins the
/// two vertices `ends[e]` and has the label `labels[e]`, in O(n log n) time.
///
/// Round a vertex the edges stand in the order of their angles, anticlockwise if y points up. An
/// edge weighs its length, for [`Costs::Weights`](crate::Costs::Weights). Rooting 0 is at `root`,
/// just past the direction of negative x.
///
/// An edge whose ends coincide is an error, and so are two edges that leave a vertex at angles equal
/// as `f64`. Other points may coincide, and edges may cross: neither touches the order.
///
/// ```
/// use urted::build;
///
/// let (points, ends) = ([[0.0, 0.0], [3.0, 4.0]], [[0, 1]]);
/// let (mut scratch, mut edges) = ([0; build::scratch_len(2)], [urted::Edge::default(); 1]);
/// let tree = build::from_coordinates(&points, &ends, None, 0, &mut scratch, &mut edges)?;
/// assert_eq!(tree.edges()[0].weight, 5.0);
/// # Ok::<(), build::BuildError>(())
/// ```
///
/// # Errors
/// - Those of [every builder](crate::build).
/// - Of the arguments: [`BuildError::WrongLength`], [`BuildError::VertexOutOfRange`] and
///   [`BuildError::RootOutOfRange`].
/// - Of the graph: [`BuildError::Cycle`] and [`BuildError::Forest`].
/// - Of the drawing: [`BuildError::NotFinite`], [`BuildError::CoincidentPoints`] and
///   [`BuildError::EqualAngles`].
pub fn from_coordinates<'e>(
    points: &[[f64; 2]],
    ends: &[[u32; 2]],
    labels: Option<&[u32]>,
    root: u32,
    mut scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, BuildError> {
    let edges = reserve(points.len(), scratch, edges)?;
    let attributes = Attributes::new(labels, None, ends.len())?;
    check_acyclic(points.len(), ends, scratch)?;
    let drawing = Drawing {
        points,
        tails: ends.as_flattened(),
    };
    drawing.check_lengths()?;

    let tail = |dart| word(drawing.tails, dart);
    let (offsets, mut darts) = group(points.len(), 2 * ends.len() as u32, &tail, &mut scratch);
    let angle = |dart| drawing.angle(dart);
    for vertex in 0..points.len() as u32 {
        let own = slots(offsets.0, vertex);
        sort(&mut darts, own.start, own.end - own.start, &angle);
        if (own.start + 1..own.end).any(|at| angle(darts.get(at - 1)) == angle(darts.get(at))) {
            return Err(BuildError::EqualAngles { vertex });
        }
    }
    let graph = Graph {
        offsets: offsets.0,
        neighbour: &|slot| tail(darts.get(slot) ^ 1),
        describe: &|down, _| {
            let number = darts.get(down) / 2;
            Ok(Edge {
                weight: drawing.length(number),
                ..attributes.edge(number)
            })
        },
    };
    graph.walk(root, scratch, edges)?;
    finish(edges)
}

/// Edge `e` has the darts `2e` and `2e + 1`, which leave its first and its second end.
struct Drawing<'a> {
    points: &'a [[f64; 2]],
    tails: &'a [u32],
}

impl Drawing<'_> {
    fn direction(&self, dart: u32) -> (f64, f64) {
        let point = |dart| self.points.get(word(self.tails, dart) as usize).copied();
        let [from_x, from_y] = point(dart).unwrap_or_default();
        let [to_x, to_y] = point(dart ^ 1).unwrap_or_default();
        // Adding 0 turns -0 into 0, so that the direction of negative x has one angle and not two.
        (to_x - from_x, to_y - from_y + 0.0)
    }

    fn angle(&self, dart: u32) -> f64 {
        let (x, y) = self.direction(dart);
        libm::atan2(y, x)
    }

    fn length(&self, edge: u32) -> f64 {
        let (x, y) = self.direction(2 * edge);
        libm::hypot(x, y)
    }

    fn check_lengths(&self) -> Result<(), BuildError> {
        for (vertex, [x, y]) in (0..u32::MAX).zip(self.points) {
            if !x.is_finite() || !y.is_finite() {
                return Err(BuildError::NotFinite { vertex });
            }
        }
        for edge in 0..self.tails.len() as u32 / 2 {
            let length = self.length(edge);
            if length == 0.0 {
                let index = edge as usize;
                return Err(BuildError::CoincidentPoints { index });
            }
            if !length.is_finite() {
                let vertex = word(self.tails, 2 * edge);
                return Err(BuildError::NotFinite { vertex });
            }
        }
        Ok(())
    }
}

/// Union-find with path halving. What passes has fewer edges than vertices, so it fits the scratch.
fn check_acyclic(
    vertices: usize,
    ends: &[[u32; 2]],
    mut scratch: &mut [u32],
) -> Result<(), BuildError> {
    let mut leader = Words::take(&mut scratch, vertices, 0);
    for vertex in 0..vertices as u32 {
        leader.set(vertex, vertex);
    }
    for (index, &[from, to]) in ends.iter().enumerate() {
        if from.max(to) as usize >= vertices {
            return Err(BuildError::VertexOutOfRange { index });
        }
        let mut find = |mut vertex| {
            while leader.get(vertex) != vertex {
                leader.set(vertex, leader.get(leader.get(vertex)));
                vertex = leader.get(vertex);
            }
            vertex
        };
        let (one, other) = (find(from), find(to));
        if one == other {
            return Err(BuildError::Cycle { vertex: from });
        }
        leader.set(other, one);
    }
    Ok(())
}

/// Heapsort of `len` words from `start`, since the sorts of `core` recurse and can panic.
fn sort(words: &mut Words, start: u32, len: u32, key: &dyn Fn(u32) -> f64) {
    let sink = |words: &mut Words, item: u32, mut hole: u32, len: u32| {
        while 2 * hole + 1 < len {
            let key_at = |place| key(words.get(start + place));
            let mut child = 2 * hole + 1;
            if child + 1 < len && key_at(child + 1) > key_at(child) {
                child += 1;
            }
            if key_at(child) <= key(item) {
                break;
            }
            words.set(start + hole, words.get(start + child));
            hole = child;
        }
        words.set(start + hole, item);
    };
    for hole in (0..len / 2).rev() {
        sink(words, words.get(start + hole), hole, len);
    }
    for last in (1..len).rev() {
        let item = words.get(start + last);
        words.set(start + last, words.get(start));
        sink(words, item, 0, last);
    }
}
