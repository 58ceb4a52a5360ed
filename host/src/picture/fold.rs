//! Where the bases of an RNA molecule go. The unit is the distance between two bases of a stem.
//!
//! Each loop is a circle with its bases on it, and so is the room between two stacked pairs. A loop
//! of two stems keeps them in line, so that only *forks*, which have more, turn a stem aside.
//! Branches that overlap move outwards, on stretched links.

use std::f64::consts::TAU;
use std::iter;

use super::geometry::Point;

/// The distance between the bases of a pair.
const PAIR_WIDTH: f64 = 1.7;
/// The room that the circles of two branches leave between them.
const CLEARANCE: f64 = 0.95;
/// A round of moving branches is quadratic. The rounds stop at this many pairs of loops.
const MOVING_BUDGET: usize = 50_000_000;
const MOST_ROUNDS: usize = 100;

pub struct Fold {
    pub points: Vec<Point>,
    /// For each base, the direction away from its loop or its mate.
    pub outwards: Vec<Point>,
}

/// The loops are listed in preorder. The first has the ends of the molecule.
#[derive(Default)]
struct Loop {
    parent: usize,
    /// The nearest fork above, or the first loop.
    fork_above: usize,
    /// The bases on it, in the order of the sequence.
    bases: Vec<usize>,
    /// For the step after each, its share of the circle less the pairs. `None` across a pair.
    shares: Vec<Option<f64>>,
    stems: usize,
    radius: f64,
    /// How far its first pair has moved out from the circle of its parent.
    stalk: f64,
    centre: Point,
}

impl Fold {
    pub fn new(mates: &[Option<usize>]) -> Self {
        let mut loops = loops(mates);
        let mut fold = Self {
            points: vec![Point::default(); mates.len()],
            outwards: vec![Point::default(); mates.len()],
        };
        fold.place(&mut loops, mates);
        for _ in 0..(MOVING_BUDGET / loops.len() / loops.len()).min(MOST_ROUNDS) {
            let crowded = crowded(&loops);
            if crowded.is_empty() {
                break;
            }
            for index in crowded {
                loops[index].stalk += 0.25 + 0.1 * loops[index].stalk;
            }
            fold.place(&mut loops, mates);
        }
        fold
    }

    /// Multiplies by a complex number, which turns and scales.
    pub fn turn(&mut self, factor: Point) {
        let unit = factor * factor.length().recip();
        for (point, outwards) in self.points.iter_mut().zip(&mut self.outwards) {
            (*point, *outwards) = (point.turned(factor), outwards.turned(unit));
        }
    }

    fn place(&mut self, loops: &mut [Loop], mates: &[Option<usize>]) {
        for (index, ring) in loops.iter_mut().enumerate() {
            let mut angle = 0.0;
            if let (1.., [first, .., last]) = (index, &ring.bases[..]) {
                let (first, last) = (self.points[*first], self.points[*last]);
                let inwards = (first - last).turned(Point::new(0.0, PAIR_WIDTH.recip()));
                let (first, last) = (first + inwards * ring.stalk, last + inwards * ring.stalk);
                let depth = (ring.radius.powi(2) - PAIR_WIDTH.powi(2) / 4.0).max(0.0);
                ring.centre = (first + last) * 0.5 + inwards * depth.sqrt();
                angle = (first - ring.centre).angle();
            }
            let pair_angle = angle_of(PAIR_WIDTH, ring.radius);
            let backbone_angle = TAU - ring.stems as f64 * pair_angle;
            for (&base, share) in ring.bases.iter().zip(&ring.shares) {
                self.outwards[base] = Point::towards(angle);
                self.points[base] = ring.centre + Point::towards(angle) * ring.radius;
                angle += share.map_or(pair_angle, |share| share * backbone_angle);
            }
        }
        for (base, mate) in mates.iter().enumerate() {
            if let Some(mate) = *mate {
                self.outwards[base] = (self.points[base] - self.points[mate]) * PAIR_WIDTH.recip();
            }
        }
    }
}

/// The angle under which the centre of a circle sees a chord.
fn angle_of(chord: f64, radius: f64) -> f64 {
    2.0 * (chord / radius / 2.0).min(1.0).asin()
}

fn loops(mates: &[Option<usize>]) -> Vec<Loop> {
    let (mut loops, mut current) = (vec![Loop::default()], 0);
    for (base, mate) in mates.iter().enumerate() {
        loops[current].bases.push(base);
        match *mate {
            Some(mate) if mate > base => {
                loops[current].shares.push(None);
                loops.push(Loop {
                    parent: current,
                    bases: vec![base],
                    ..Loop::default()
                });
                current = loops.len() - 1;
            }
            Some(_) => {
                loops[current].shares.push(None);
                current = loops[current].parent;
                loops[current].bases.push(base);
            }
            None => {}
        }
        loops[current].shares.push(Some(1.0));
    }
    for index in 0..loops.len() {
        loops[index].share_out();
        let above = &loops[loops[index].parent];
        loops[index].fork_above = match above.stems > 2 {
            true => loops[index].parent,
            false => above.fork_above,
        };
    }
    loops
}

impl Loop {
    /// Sets the shares, and the least radius at which no step is too short.
    fn share_out(&mut self) {
        let steps = self.shares.iter().flatten().count();
        let pairs: Vec<usize> = (0..self.shares.len())
            .filter(|&step| self.shares[step].is_none())
            .collect();
        self.stems = pairs.len();
        for (step, share) in self.shares.iter_mut().enumerate() {
            let parts = match pairs[..] {
                [one, other] if (one..other).contains(&step) => 2 * (other - one - 1),
                [one, other] => 2 * (steps - (other - one - 1)),
                _ => steps,
            };
            *share = share.map(|_| (parts as f64).recip());
        }
        let least = self.shares.iter().flatten().copied().fold(1.0, f64::min);
        let (mut low, mut high) = (PAIR_WIDTH / 2.0, 2.0 * self.bases.len() as f64 + 1.0);
        for _ in 0..40 {
            self.radius = (low + high) / 2.0;
            let spare = TAU - self.stems as f64 * angle_of(PAIR_WIDTH, self.radius);
            match spare * least < angle_of(1.0, self.radius) {
                true => low = self.radius,
                false => high = self.radius,
            }
        }
    }
}

/// The loops that must move out to part those that overlap.
fn crowded(loops: &[Loop]) -> Vec<usize> {
    let mut crowded = Vec::new();
    for (later, ring) in loops.iter().enumerate() {
        for (earlier, other) in loops[..later].iter().enumerate() {
            let apart = ring.centre - other.centre;
            let reach = ring.radius + other.radius + CLEARANCE;
            if apart.x * apart.x + apart.y * apart.y < reach * reach {
                crowded.extend(to_move(loops, earlier, later));
            }
        }
    }
    crowded.sort_unstable();
    crowded.dedup();
    crowded
}

/// For loops on two branches, the top of the larger. For one below the other, the highest fork between.
fn to_move(loops: &[Loop], earlier: usize, later: usize) -> Option<usize> {
    let top_below = |mut index: usize, above: usize| {
        while loops[index].parent > above {
            index = loops[index].parent;
        }
        index
    };
    let later_top = top_below(later, earlier);
    let parting = loops[later_top].parent;
    if parting < earlier {
        let size = |&top: &usize| Some(loops[top].bases.last()? - loops[top].bases.first()?);
        return [top_below(earlier, parting), later_top]
            .into_iter()
            .max_by_key(size);
    }
    let forks = iter::successors(Some(later), |&index| Some(loops[index].fork_above)).skip(1);
    forks.take_while(|&fork| fork > earlier).last()
}
