//! A lower bound on the distance at every rooting, from the tours as strings.
//!
//! ```text
//! reach[d] = how far A's tour gets on diagonal d (against B's from dart d) with so many edits
//! for each edit: reach[d] = max(reach[d] + 1, reach[d + 1] + 1, reach[d - 1]),
//!                 then on for as long as the darts match
//! a diagonal that reaches A's end bounds its rooting by edits / 2 operations
//! ```
//!
//! An operation on a tree changes two darts of its tour, so k operations are at most 2k string
//! edits. The strings are compared by furthest-reaching diagonals (Ukkonen; Landau and Vishkin), one
//! edit at a time. Letting A's tour start anywhere in B's can only lower the count, and
//! bounds all rootings in one run: each by the diagonal on which A's tour ends there.

use super::Search;
use super::allowance::{Allowance, Budget, DIAGONAL_STEPS};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Stack, Two};
use crate::cost::Operand;
use crate::tree::{Dart, Mode, Rooting};

/// A dart is one byte: the low bits of its label, over two bits for its direction.
///
/// Down and up depend on the rooting, but the number of darts in a dart's subtree does not, and k
/// operations change it by at most 2k. So a dart whose subtree is surely less than half the tour
/// cannot be matched with one whose subtree is surely more. The two tours use opposite bits for
/// these, so that a common bit is a clash.
const LABEL_BITS: u64 = 0xfcfc_fcfc_fcfc_fcfc;
const SMALL_IN_A: u8 = 1;
const LARGE_IN_A: u8 = 2;
/// The darts that are compared at once.
const WORD: u32 = 8;
/// Words are charged as soon as this many are followed, so that a round can be stopped.
const WORDS_PER_CHARGE: u64 = 1 << 10;
/// The pace is checked once in this many rounds.
const ROUNDS_PER_CHECK: u32 = 4;

struct Strings<'a> {
    pattern: &'a [u8],
    /// B's tour, repeated.
    text: &'a [u8],
    length: u32,
}

impl Strings<'_> {
    /// Follows a diagonal from `reached` for as long as the darts can be matched.
    #[inline]
    fn slide(&self, diagonal: u32, mut reached: u32, words: &mut u64) -> u32 {
        let word = |bytes: &[u8], index: u32| {
            bytes
                .get(index as usize..)
                .and_then(<[u8]>::first_chunk)
                .map_or(0, |word| u64::from_le_bytes(*word))
        };
        while reached < self.length {
            let (a, b) = (
                word(self.pattern, reached),
                word(self.text, diagonal + reached),
            );
            let clashes = (a ^ b) & LABEL_BITS | a & b & !LABEL_BITS;
            if clashes != 0 {
                reached += clashes.trailing_zeros() / 8;
                break;
            }
            reached += WORD;
            *words += 1;
        }
        reached.min(self.length)
    }

    /// Allows one more edit on the diagonals from `first` on, which `reach` holds between two
    /// neighbours. Calls `ended` with each that now gets to the end.
    fn advance(
        &self,
        reach: &mut [u32],
        first: u32,
        edits: u32,
        ended: &mut dyn FnMut(u32),
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        budget.spend(DIAGONAL_STEPS * reach.len() as u64)?;
        let (mut lower, mut words) = (reach.at(0), 0);
        let step = u32::from(edits > 0);
        for index in 1..reach.len() as u32 - 1 {
            let old = reach.at(index);
            let reached = self.slide(
                first + index - 1,
                (old.max(reach.at(index + 1)) + step).max(lower),
                &mut words,
            );
            if reached == self.length && old < reached {
                ended(first + index - 1);
            }
            reach.put(index, reached);
            lower = old;
            if words >= WORDS_PER_CHARGE {
                budget.spend_words(words)?;
                meter.count(core::mem::take(&mut words))?;
            }
        }
        budget.spend_words(words)?;
        meter.count(reach.len() as u64 - 2 + words)
    }
}

pub struct Wavefront<'a> {
    strings: Strings<'a>,
    darts_of_b: u32,
    rooted: bool,
    /// How far A's tour has got on each diagonal, with a free start; and with a fixed one.
    free: &'a mut [u32],
    fixed: &'a mut [u32],
    rounds_done: u32,
    most_edits: u32,
    patience: u32,
    /// Rootings with their lower bounds in string edits, lowest first.
    found: Stack<'a, Two>,
}

impl<'a> Wavefront<'a> {
    /// Bounds hold up to the allowance's deepest count. Once its patience is over, the first search
    /// gives up as soon as it is too slow to end by that count.
    pub fn new(
        search: &Search,
        b: &Operand,
        allowance: &Allowance,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (a, rooted) = (search.a, search.mode == Mode::Rooted);
        let (most_edits, patience) = (2 * allowance.deepest, allowance.patience);
        let uses_labels = search.gains.counts_operations();
        let (length, darts_of_b) = (a.tour.dart_count(), b.tour.dart_count());
        let half = (length + darts_of_b) / 4;
        let mut spell = |tree: &Operand, count: u32, small: u8, large: u8| {
            let (tour, bytes) = (&tree.tour, arena.array::<u8>(count + WORD)?);
            for dart in 0..count {
                if let Some(earlier) = dart.checked_sub(tour.dart_count()) {
                    bytes.put(dart, bytes.at(earlier));
                    continue;
                }
                let dart = Dart(dart);
                let span = tour.darts_to_mate(dart);
                let (is_small, is_large) = if rooted {
                    (tour.is_down(dart), !tour.is_down(dart))
                } else {
                    (span + most_edits / 2 < half, span > half + most_edits / 2)
                };
                let label = if uses_labels {
                    tree.label(tour.edge(dart)) as u8
                } else {
                    0
                };
                bytes.put(
                    dart,
                    label << 2 | (small * u8::from(is_small)) | (large * u8::from(is_large)),
                );
            }
            Ok::<&[u8], Stop>(bytes)
        };
        let laps = if rooted { darts_of_b } else { 2 * darts_of_b };
        let strings = Strings {
            pattern: spell(a, length, SMALL_IN_A, LARGE_IN_A)?,
            text: spell(b, laps + most_edits + length, LARGE_IN_A, SMALL_IN_A)?,
            length,
        };
        let rootings = if rooted { 1 } else { darts_of_b };
        Ok(Self {
            strings,
            darts_of_b,
            rooted,
            free: arena.array(rootings + 2)?,
            fixed: arena.array(2 * most_edits + 3)?,
            rounds_done: 0,
            most_edits,
            patience,
            found: Stack::new(arena.array(rootings)?),
        })
    }

    /// The rooting with the `index`-th lowest bound, and that bound, if it is at most `most_edits`.
    pub fn candidate(
        &mut self,
        index: u32,
        most_edits: u32,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Result<Option<(Rooting, u32)>, Stop> {
        if self.rooted && self.rounds_done <= most_edits && self.found.len() == 0 {
            self.rounds_done = most_edits + 1;
            self.edits_from(Rooting::GIVEN, most_edits, budget, meter)?
                .into_iter()
                .for_each(|edits| self.found.push(Two(0, edits)));
        }
        while !self.rooted && self.found.len() <= index && self.rounds_done <= most_edits {
            let (darts, edits, found) = (self.darts_of_b, self.rounds_done, &mut self.found);
            self.free.put(0, self.free.at(darts));
            self.free.put(darts + 1, self.free.at(1));
            let length = self.strings.length;
            let mut ended = |diagonal: u32| {
                found.push(Two(
                    (diagonal + length).checked_rem(darts).unwrap_or(0),
                    edits,
                ))
            };
            self.strings
                .advance(self.free, 0, edits, &mut ended, budget, meter)?;
            self.check_pace(self.free, edits)?;
            self.rounds_done += 1;
        }
        Ok(self
            .found
            .as_slice()
            .get(index as usize)
            .map(|&Two(rooting, edits)| (Rooting(rooting), edits))
            .filter(|&(_, edits)| edits <= most_edits))
    }

    /// Whether the bound stays within `most_edits` when A's tour must also start at `rooting`.
    pub fn confirms(
        &mut self,
        rooting: Rooting,
        most_edits: u32,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        Ok(self.rooted
            || self
                .edits_from(rooting, most_edits, budget, meter)?
                .is_some())
    }

    /// Gives up if, at the darts per edit so far, no diagonal would end by the last edit.
    fn check_pace(&self, reach: &[u32], edits: u32) -> Result<(), Stop> {
        if edits >= self.patience && edits.is_multiple_of(ROUNDS_PER_CHECK) && self.found.len() == 0
        {
            let furthest = reach
                .iter()
                .fold(0, |furthest, &reached| reached.max(furthest));
            if u64::from(furthest) * u64::from(self.most_edits)
                < u64::from(self.strings.length) * u64::from(edits)
            {
                return Err(Stop::Exhausted);
            }
        }
        Ok(())
    }

    /// The fewest edits, if at most `most_edits`, when A's tour starts and ends at `rooting`.
    fn edits_from(
        &mut self,
        rooting: Rooting,
        most_edits: u32,
        budget: &mut Budget,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Stop> {
        // The second lap leaves room for diagonals on both sides.
        let start = self.darts_of_b + rooting.0;
        let goal = (start + self.darts_of_b).wrapping_sub(self.strings.length);
        self.fixed.fill(0);
        for edits in 0..most_edits + 1 {
            let reach = self
                .fixed
                .get_mut((most_edits - edits) as usize..(most_edits + edits + 3) as usize)
                .ok_or(Stop::Inconsistent)?;
            let mut has_ended = false;
            let mut ended = |diagonal| has_ended |= diagonal == goal;
            self.strings
                .advance(reach, start - edits, edits, &mut ended, budget, meter)?;
            if has_ended {
                return Ok(Some(edits));
            }
            self.check_pace(
                self.fixed.part(most_edits - edits, most_edits + edits + 3),
                edits,
            )?;
        }
        Ok(None)
    }
}
