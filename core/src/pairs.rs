//! A mapping, from the engine's trees back to the caller's.

use crate::Pair;
use crate::arena::Arena;
use crate::engine::{self, Solved};
use crate::error::Stop;
use crate::gains::{Gains, Operand};
use crate::job::Tracer;
use crate::meter::Meter;
use crate::similar::{Band, Direction, Equality};
use crate::slices::Slice;
use crate::tour::Tour;

/// For each edge of the caller's A: 0, or else 1 + twice its partner's index + 1 if it is reversed.
pub struct Partnering<'a>(&'a mut [u32]);

impl<'a> Partnering<'a> {
    pub fn new(edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        arena.array(edges).map(Self)
    }

    /// Matches an edge of one tree with an edge of the other.
    pub fn add(&mut self, one: &Operand, e: u32, other: &Operand, f: u32) {
        let (e, f) = (one.tour.vertex(e), other.tour.vertex(f));
        let (a, b) = if one.priced.is_a { (e, f) } else { (f, e) };
        self.0.put(
            a.source(),
            1 + 2 * b.source() + u32::from(a.is_flipped() != b.is_flipped()),
        );
    }

    /// The indices in A and B of each pair, and whether it is reversed.
    fn matched(&self) -> impl Iterator<Item = (usize, u32, bool)> {
        self.0.iter().enumerate().filter_map(|(a, code)| {
            code.checked_sub(1)
                .map(|code| (a, code >> 1, code & 1 == 1))
        })
    }

    /// Writes the pairs, and returns how many there are.
    pub fn write(&self, gains: &Gains, pairs: &mut [Pair]) -> usize {
        let number =
            |edges: &[crate::Edge], index: usize| edges.get(index).map_or(0, |edge| edge.number);
        let mut count = 0;
        for (pair, (a, b, reversed)) in pairs.iter_mut().zip(self.matched()) {
            *pair = Pair {
                a: number(gains.a.edges, a),
                b: number(gains.b.edges, b as usize),
                reversed: reversed.into(),
            };
            count += 1;
        }
        count
    }

    /// The rooting of `b` from which the walk meets the matched darts in the order of A's walk.
    pub fn rooting(&self, b: &Tour, mirrored: bool) -> u32 {
        let darts = |index: u32| (b.subtree(index + 1).start, b.subtree(index + 1).end - 1);
        let Some((_, first, reversed)) = self.matched().next() else {
            return 0;
        };
        // A walk backwards goes down an edge along its up dart.
        let dart = if reversed == mirrored {
            darts(first).0
        } else {
            darts(first).1
        };
        let comes_earlier = |(down, up): (u32, u32)| if mirrored { up > dart } else { down < dart };
        // Any rooting since the last matched dart will do, and 0 is the least surprising.
        if self
            .matched()
            .any(|(_, other, _)| comes_earlier(darts(other)))
        {
            b.wrap(dart + u32::from(mirrored))
        } else {
            0
        }
    }
}

impl Tracer for Partnering<'_> {
    fn trace_table(
        &mut self,
        solved: &Solved,
        rooting: u32,
        gains: &Gains,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        self.0.fill(0);
        engine::trace(solved, rooting, gains, self, meter, arena)
    }

    fn trace_band(&mut self, band: &mut Band, meter: &mut Meter) -> Result<(), Stop> {
        self.0.fill(0);
        band.trace(&mut |a, e, b, f| self.add(a, e, b, f), meter)
    }

    fn trace_equal(
        &mut self,
        a: &Operand,
        b: &Operand,
        equality: Equality,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let arena = &mut arena.scope();
        let b = b.rerooted(
            equality.rooting,
            equality.direction == Direction::Reflected,
            arena,
        )?;
        (1..a.tour.edges() + 1).for_each(|edge| self.add(a, edge, &b, edge));
        Ok(())
    }
}
