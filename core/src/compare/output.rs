//! What an entry point wants besides the distance. It is called through a pointer, so that a program
//! links only the code of the entry points that it uses.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::report::Pair;
use crate::base::scores::Scores;
use crate::base::slices::Slice;
use crate::base::width::Width;
use crate::cost::{Gains, Operand};
use crate::engine::{Confined, Pairs, Solved, Tracing};
use crate::shortcuts::Shortcut;
use crate::shortcuts::equal::Equality;
use crate::tree::{Direction, EdgeId, Rooting, Tour};

/// Where the cheapest mapping so far can be read.
pub enum Found<'f> {
    Table(&'f Solved<'f>),
    Corridor(&'f Confined<'f>),
    Equal(&'f [Operand<'f>; 2], Equality),
}

pub trait Output<'w> {
    /// Whether the distance at every rooting of B is wanted. Then A is the driver, at its own root.
    fn wants_every_rooting(&self) -> bool {
        false
    }

    /// Called once, before anything else is carved.
    fn carve(&mut self, _edges_of_a: u32, _arena: &mut Arena<'w>) -> Result<(), Stop> {
        Ok(())
    }

    /// Called whenever the trees are priced. No cost above `bound` is an answer.
    fn start(&mut self, _gains: &Gains, _bound: u64) {}

    /// The bytes that [`take`](Self::take) needs beside a table for this driver and follower.
    fn bytes(&self, _edges: [u32; 2], _width: Width) -> usize {
        0
    }

    /// The same beside a corridor.
    fn bytes_beside(&self, _corridor: &Confined) -> usize {
        0
    }

    fn take(&mut self, _found: Found, _meter: &mut Meter, _arena: &mut Arena) -> Result<(), Stop> {
        Ok(())
    }

    /// Takes the scores of all rootings in one direction, if they are wanted.
    fn take_rootings(&mut self, _gains: &Gains, _scores: Scores) {}

    /// Called after each pricing's run. Returns the largest cost that its own answers rest on.
    fn finish(&mut self, _trees: &[Operand; 2], _direction: Direction) -> f64 {
        0.0
    }
}

/// The output of a caller who wants the distance alone.
pub struct Nothing;

impl Output<'_> for Nothing {}

/// A mapping, from the engine's trees back to the caller's.
pub struct Partnering<'w, 'p> {
    /// For each edge of A: 0, or else 1 + twice its partner's source + 1 if the pair is reversed.
    partners: &'w mut [u32],
    pairs: &'p mut [Pair],
    count: usize,
    rooting: Rooting,
}

impl<'w, 'p> Partnering<'w, 'p> {
    pub fn new(pairs: &'p mut [Pair]) -> Self {
        Self {
            partners: &mut [],
            pairs,
            count: 0,
            rooting: Rooting::GIVEN,
        }
    }

    pub fn carve(edges: u32, arena: &mut Arena<'w>) -> Result<&'w mut [u32], Stop> {
        arena.array(edges)
    }

    pub fn into_pairs(self) -> (&'p [Pair], Rooting) {
        (
            self.pairs.get(..self.count).unwrap_or_default(),
            self.rooting,
        )
    }

    /// The sources in A and B of each pair, and whether it is reversed.
    fn matched(partners: &[u32]) -> impl Iterator<Item = (u32, u32, bool)> {
        let decode = |(a, code): (u32, &u32)| {
            code.checked_sub(1)
                .map(|code| (a, code >> 1, code & 1 == 1))
        };
        (0..).zip(partners).filter_map(decode)
    }

    /// The rooting of `b` from which the walk meets the matched darts in the order of A's walk.
    fn find_rooting(&self, b: &Tour, direction: Direction) -> Rooting {
        let is_mirrored = direction == Direction::Mirrored;
        let darts = |source: u32| {
            let subtree = b.subtree(EdgeId(source + 1));
            (subtree.start, subtree.end - 1)
        };
        let Some((_, first, is_reversed)) = Self::matched(self.partners).next() else {
            return Rooting::GIVEN;
        };
        // A walk backwards goes down an edge along its up dart.
        let dart = if is_reversed == is_mirrored {
            darts(first).0
        } else {
            darts(first).1
        };
        let comes_earlier = |(down, up)| if is_mirrored { up > dart } else { down < dart };
        // Any rooting since the last matched dart will do, and 0 is the least surprising.
        match Self::matched(self.partners).any(|(_, other, _)| comes_earlier(darts(other))) {
            true => b.wrap(dart + u32::from(is_mirrored)).rooting(),
            false => Rooting::GIVEN,
        }
    }
}

impl<'w> Output<'w> for Partnering<'w, '_> {
    fn carve(&mut self, edges: u32, arena: &mut Arena<'w>) -> Result<(), Stop> {
        self.partners = Partnering::carve(edges, arena)?;
        Ok(())
    }

    fn start(&mut self, _: &Gains, _: u64) {
        self.partners.fill(0);
    }

    fn bytes(&self, edges: [u32; 2], width: Width) -> usize {
        Tracing::bytes(edges, width)
    }

    fn bytes_beside(&self, corridor: &Confined) -> usize {
        match Shortcut::Corridor.is_built() {
            true => corridor.bytes_to_trace(),
            false => 0,
        }
    }

    fn take(&mut self, found: Found, meter: &mut Meter, arena: &mut Arena) -> Result<(), Stop> {
        self.partners.fill(0);
        let pairs: &mut Pairs = &mut |one, own, other, partner| {
            let is_reversed = one.tour.is_flipped(own) != other.tour.is_flipped(partner);
            let (own, partner) = (one.tour.source(own), other.tour.source(partner));
            let (a, b) = if one.is_a() {
                (own, partner)
            } else {
                (partner, own)
            };
            self.partners.put(a, 1 + 2 * b.0 + u32::from(is_reversed));
        };
        match found {
            Found::Table(solved) => solved.trace(pairs, meter, arena),
            _ if !Shortcut::Corridor.is_built() => Err(Stop::Inconsistent),
            Found::Corridor(confined) => confined.trace(pairs, meter, arena),
            Found::Equal([a, b], Equality { rooting, direction }) => {
                let arena = &mut arena.scope();
                let b = b.rerooted(rooting, direction, arena)?;
                a.tour.edges().for_each(|edge| pairs(a, edge, &b, edge));
                Ok(())
            }
        }
    }

    fn finish(&mut self, [a, b]: &[Operand; 2], direction: Direction) -> f64 {
        self.count = 0;
        for (pair, (in_a, in_b, is_reversed)) in
            self.pairs.iter_mut().zip(Self::matched(self.partners))
        {
            *pair = Pair {
                a: a.priced.edges.at(in_a).number,
                b: b.priced.edges.at(in_b).number,
                reversed: is_reversed.into(),
            };
            self.count += 1;
        }
        self.rooting = self.find_rooting(&b.tour, direction);
        0.0
    }
}

/// The distance at every rooting of B.
pub struct EveryRooting<'d> {
    pub distances: &'d mut [f64],
    /// The caller's bound, or 0 without one; and the dearest answer in units.
    pub max_distance: f64,
    pub bound: u64,
}

impl EveryRooting<'_> {
    fn distance(&self, gains: &Gains, score: u64) -> f64 {
        let cost = gains
            .total
            .checked_sub(score)
            .filter(|&cost| cost <= self.bound);
        cost.map_or(f64::INFINITY, |cost| gains.scale.cost(cost))
    }
}

impl Output<'_> for EveryRooting<'_> {
    fn wants_every_rooting(&self) -> bool {
        true
    }

    fn start(&mut self, gains: &Gains, bound: u64) {
        self.bound = bound;
        let of_empty_mapping = self.distance(gains, 0);
        self.distances.fill(of_empty_mapping);
    }

    fn take_rootings(&mut self, gains: &Gains, scores: Scores) {
        for rooting in 0..scores.len() as u32 {
            let found = self.distance(gains, scores.get(rooting as usize));
            if found < self.distances.at(rooting) {
                self.distances.put(rooting, found);
            }
        }
    }

    fn finish(&mut self, _: &[Operand; 2], _: Direction) -> f64 {
        // An entry that exceeds the caller's bound rests on that bound.
        let answers = self.distances.iter().map(|&entry| match entry.is_finite() {
            true => entry,
            false => self.max_distance,
        });
        answers.fold(0.0, libm::fmax)
    }
}
