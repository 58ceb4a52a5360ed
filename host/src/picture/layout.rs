//! Where the vertices go. The y axis points up, and the cyclic order runs anticlockwise.
//!
//! Here vertex 0 is the root and vertex `i + 1` is the lower end of the edge at index `i`, so the
//! vertices of a subtree are a range.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use urted::Tree;

use super::geometry::Point;

/// A round of [`Layout::spread`] is quadratic. The rounds stop at this many pairs of vertices.
const SPREADING_BUDGET: usize = 40_000_000;
const MOST_ROUNDS: usize = 40;

pub struct Layout {
    pub points: Vec<Point>,
    parents: Vec<usize>,
    /// The vertex after each vertex's subtree.
    ends: Vec<usize>,
    is_flipped: bool,
}

impl Layout {
    /// Takes `coordinates`, by [`urted::Edge::vertex`], or else draws edges of about length 1 that
    /// do not cross.
    pub fn new(tree: Tree, coordinates: Option<&[[f64; 2]]>) -> Self {
        let vertices = tree.len() + 1;
        let below = tree.edges().iter().zip(2..);
        let ends = below.map(|(edge, next)| next + edge.descendants as usize);
        let mut layout = Self {
            points: vec![Point::default(); vertices],
            parents: vec![0; vertices],
            ends: [vertices].into_iter().chain(ends).collect(),
            is_flipped: false,
        };
        for vertex in 0..vertices {
            for child in layout.children(vertex) {
                layout.parents[child] = vertex;
            }
        }
        if let Some(coordinates) = coordinates {
            let point = |vertex: u32| coordinates[vertex as usize];
            let [root_x, root_y] = point(0);
            for (place, edge) in layout.points[1..].iter_mut().zip(tree.edges()) {
                let [x, y] = point(edge.vertex);
                *place = Point::new(x - root_x, y - root_y);
            }
        } else {
            layout.fan_out();
            for _ in 0..(SPREADING_BUDGET / vertices / vertices).min(MOST_ROUNDS) {
                layout.spread();
            }
        }
        layout
    }

    /// The upper and the lower end of the edge at `index`.
    pub fn segment(&self, index: usize) -> (Point, Point) {
        (self.points[self.parents[index + 1]], self.points[index + 1])
    }

    pub fn middle(&self, index: usize) -> Point {
        let (upper, lower) = self.segment(index);
        (upper + lower) * 0.5
    }

    /// Where the mark of an edge goes: at its tip, where a fan of leaves is widest, or in its middle.
    pub fn mark(&self, index: usize) -> Point {
        self.tip(index).map_or(self.middle(index), |(tip, _)| tip)
    }

    /// The end of the edge at `index` that no other edge has, and its other end.
    pub fn tip(&self, index: usize) -> Option<(Point, Point)> {
        let (upper, lower) = self.segment(index);
        if self.ends[index + 1] == index + 2 {
            return Some((lower, upper));
        }
        let is_stem = index == 0 && self.ends[1] == self.points.len();
        is_stem.then_some((upper, lower))
    }

    /// The vertex at which the walk stands after `rooting` steps, and the direction from there into
    /// the middle of the gap between the edge that it came by and the edge that it will take.
    pub fn corner(&self, rooting: usize) -> (Point, Point) {
        let mut walk = vec![0];
        for vertex in 1..=self.points.len() {
            let parent = self.parents.get(vertex).copied().unwrap_or(0);
            while let Some(&at) = walk.last().filter(|&&at| at != parent) {
                walk.push(self.parents[at]);
            }
            walk.push(vertex);
        }
        // The walk ends at the root again, and then at a vertex that does not exist.
        walk.truncate((walk.len() - 2).max(1));
        let [from, here, to] =
            [walk.len() - 1, 0, 1].map(|step| self.points[walk[(rooting + step) % walk.len()]]);
        let (start, end) = ((from - here).angle(), (to - here).angle());
        let (start, end) = if self.is_flipped {
            (end, start)
        } else {
            (start, end)
        };
        let gap = TAU - (start - end).rem_euclid(TAU);
        (here, Point::towards(start + gap / 2.0))
    }

    /// Reflects the drawing in the x axis.
    pub fn flip(&mut self) {
        self.transform(Point::flipped);
        self.is_flipped = !self.is_flipped;
    }

    pub fn transform(&mut self, change: impl Fn(Point) -> Point) {
        for point in &mut self.points {
            *point = change(*point);
        }
    }

    /// Turns the longest axis upright, with the root in the upper half.
    pub fn stand_upright(&mut self) {
        let centre = Point::mean(self.points.iter().copied());
        let squares = self.points.iter().map(|&p| (p - centre).turned(p - centre));
        let turn = Point::towards(FRAC_PI_2 - Point::sum(squares).angle() / 2.0);
        let is_upside_down = (self.points[0] - centre).turned(turn).y < 0.0;
        let turn = turn * if is_upside_down { -1.0 } else { 1.0 };
        self.transform(|point| point.turned(turn));
    }

    /// Turns this tree so that its edges lie as near as they can to their partners in `other`, in
    /// least squares. A pair is an index in `other` and an index here.
    pub fn turn_towards(&mut self, other: &Self, pairs: &[(usize, usize)]) {
        let middles = || {
            let pairs = pairs.iter();
            pairs.map(|&(there, here)| (other.middle(there), self.middle(here)))
        };
        let there_centre = Point::mean(middles().map(|(there, _)| there));
        let here_centre = Point::mean(middles().map(|(_, here)| here));
        let products = middles()
            .map(|(there, here)| (there - there_centre).turned((here - here_centre).flipped()));
        let turn = Point::towards(Point::sum(products).angle());
        self.transform(|point| point.turned(turn));
    }

    fn children(&self, vertex: usize) -> Vec<usize> {
        let within = |child| Some(child).filter(|&child| child < self.ends[vertex]);
        std::iter::successors(within(vertex + 1), |&child| within(self.ends[child])).collect()
    }

    /// Gives each subtree a wedge in proportion to its leaves, and draws its edge down the middle.
    fn fan_out(&mut self) {
        let vertices = self.points.len();
        let degree = |vertex| self.children(vertex).len() + usize::from(vertex > 0);
        let degrees: Vec<usize> = (0..vertices).map(degree).collect();
        let is_leaf = |&degree| f64::from(u8::from(degree == 1));
        let mut leaves: Vec<f64> = degrees.iter().map(is_leaf).collect();
        for vertex in (1..vertices).rev() {
            leaves[self.parents[vertex]] += leaves[vertex];
        }
        // For each vertex, where the part of its wedge that is still free starts.
        let mut free = vec![0.0; vertices];
        for vertex in 1..vertices {
            let parent = self.parents[vertex];
            let wedge = TAU * leaves[vertex] / leaves[0];
            free[vertex] = free[parent];
            free[parent] += wedge;
            // Edges are longer round a crowded vertex, and longer still if they lead out of the crowd.
            let radius = |vertex: usize| (degrees[vertex] as f64 / 8.0 - 0.6).max(0.0);
            let length = 1.0 + radius(parent) + radius(vertex);
            let direction = Point::towards(free[vertex] + wedge / 2.0);
            self.points[vertex] = self.points[parent] + direction * length;
        }
    }

    /// After Felsenstein's equal daylight: at each vertex, turns the branches to share out the gaps that
    /// can be seen between them. The branches then lie in separate wedges, so no edges cross.
    fn spread(&mut self) {
        let mut angles = vec![0.0; self.points.len()];
        for vertex in 0..self.points.len() {
            let children = self.children(vertex);
            if children.len() + usize::from(vertex > 0) < 2 {
                continue;
            }
            self.look_from(vertex, &mut angles);
            let extent = |ranges: &[Range<usize>]| {
                let seen = ranges.iter().flat_map(|range| &angles[range.clone()]);
                seen.fold((f64::MAX, f64::MIN), |(low, high), &angle| {
                    (low.min(angle), high.max(angle))
                })
            };
            let above = (vertex > 0).then(|| extent(&[0..vertex, self.ends[vertex]..angles.len()]));
            let subtrees = children.iter().map(|&child| child..self.ends[child]);
            let below = subtrees.clone().map(|subtree| extent(&[subtree]));
            let extents: Vec<(f64, f64)> = above.into_iter().chain(below).collect();
            let shade: f64 = extents.iter().map(|(low, high)| high - low).sum();
            if shade >= TAU {
                continue;
            }
            let above = (vertex > 0).then(|| angles.len() - (self.ends[vertex] - vertex));
            let sizes = above
                .into_iter()
                .chain(subtrees.clone().map(|range| range.len()));
            let shares = gap_shares(&sizes.map(|size| size == 1).collect::<Vec<_>>());
            // The first branch stays where it is.
            let (centre, mut end) = (self.points[vertex], extents[0].1);
            let turning = subtrees.skip(usize::from(vertex == 0));
            for ((subtree, (low, high)), share) in turning.zip(&extents[1..]).zip(shares) {
                let gap = (TAU - shade) * share;
                let turn = Point::towards(end + gap - low);
                end += gap + high - low;
                for point in &mut self.points[subtree] {
                    *point = centre + (*point - centre).turned(turn);
                }
            }
        }
    }

    /// The angle of every other vertex as seen from `eye`, continuous along each branch.
    fn look_from(&self, eye: usize, angles: &mut [f64]) {
        let mut follow = |vertex: usize, previous: usize| {
            let angle = (self.points[vertex] - self.points[eye]).angle();
            let near = if previous == eye {
                0.0
            } else {
                angles[previous]
            };
            angles[vertex] = near + (angle - near + PI).rem_euclid(TAU) - PI;
        };
        let mut ancestor = eye;
        while ancestor > 0 {
            follow(self.parents[ancestor], ancestor);
            ancestor = self.parents[ancestor];
        }
        for vertex in 1..self.points.len() {
            if !(vertex..self.ends[vertex]).contains(&eye) {
                follow(vertex, self.parents[vertex]);
            }
        }
    }
}

/// The share of a vertex's daylight for the gap after each of its branches. Two branches that are no
/// leaves get as much on one side as on the other, which keeps a stem straight through its loops.
fn gap_shares(is_leaf: &[bool]) -> Vec<f64> {
    let count = is_leaf.len();
    let inner: Vec<usize> = (0..count).filter(|&branch| !is_leaf[branch]).collect();
    let share = |branch| match inner[..] {
        [one, other] if (one..other).contains(&branch) => 0.5 / (other - one) as f64,
        [one, other] => 0.5 / (count - (other - one)) as f64,
        _ => 1.0 / count as f64,
    };
    (0..count).map(share).collect()
}
