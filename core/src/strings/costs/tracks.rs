//! Two tours with their costs in 16 bits.
//!
//! Every cost is rounded down, or lowered to what the kernel holds, so a bound stays a bound. The
//! follower's tour is written out for each lap, forwards and backwards.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::{Slice, Stack};
use crate::cost::{Costs, Gains, Operand};
use crate::kernel::{DEAREST_INSERTION, Kernel, MOST_CREDIT, SPARE_CELLS, Substitution, Track};
use crate::tree::EdgeId;

/// The arrays of a [`Track`]. Its costs are the weights, or a list for each label, or nothing.
const SUMS: u32 = 0;
const MATES: u32 = 1;
const CODES: u32 = 2;
const COSTS: u32 = 3;

/// A power of two near the dearer deletions and insertions: a quarter of the edges cost at least this.
pub fn typical_indel(gains: &Gains) -> u64 {
    let (mut by_length, mut rest) = ([0_u32; 65], 0);
    for &units in gains
        .b
        .indels
        .iter()
        .filter(|&&units| units < gains.forbidden)
    {
        let length = u64::BITS - units.leading_zeros();
        let count = by_length.at(length);
        by_length.put(length, count + 1);
        rest += 1;
    }
    let (quarter, mut length) = (rest / 4, 0);
    while rest > quarter {
        (rest, length) = (rest - by_length.at(length), length + 1);
    }
    1 << length.saturating_sub(2)
}

pub struct Tracks<'a> {
    gains: &'a Gains<'a>,
    pub driver: &'a Operand<'a>,
    pub follower: &'a Operand<'a>,
    /// The follower's last position. Backwards, position y is `top - y`.
    pub top: u32,
    /// The low bits that every cost has lost; `u32::MAX` until there are costs.
    pub shift: u32,
    /// Each array forwards, and then backwards.
    arrays: &'a mut [u16],
    /// An edge of the driver for each of its labels, if the substitutions of those are listed.
    examples: &'a [EdgeId],
    /// By edge of the driver, the index of its example.
    kinds: &'a [u8],
    /// No match of different labels costs less. `None` under costs by weight.
    relabel: Option<u64>,
}

impl<'a> Tracks<'a> {
    /// Costs by label are exact where the driver has at most `most_labels`, which is below 256.
    pub fn new(
        gains: &'a Gains<'a>,
        [driver, follower]: [&'a Operand<'a>; 2],
        laps: u32,
        most_labels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (relabel, lists) = match gains.costs {
            Costs::Unit => (Some(1), false),
            Costs::Rna => (Some(1), true),
            Costs::Table(table) => (Some(gains.scale.units(table.cheapest_relabel())), true),
            // Above a cutoff, the units are not the weights.
            Costs::Weights if !gains.scale.has_cutoff() => (None, false),
            _ => (Some(0), false),
        };
        let top = laps * follower.tour.dart_count();
        let kinds = arena.array::<u8>(if lists {
            driver.tour.edge_count() + 1
        } else {
            0
        })?;
        // The lists may take a quarter of the memory.
        let affordable = arena.remaining() / 16 / (top + 1 + SPARE_CELLS) as usize;
        let mut examples =
            Stack::new(arena.array::<EdgeId>(affordable.min(most_labels as usize) as u32)?);
        for (edge, kind) in driver.tour.edges().zip(kinds.iter_mut().skip(1)) {
            let is_alike = |&example| driver.label(example) == driver.label(edge);
            let known = examples.as_slice().iter().position(is_alike);
            *kind = known.unwrap_or(examples.len() as usize) as u8;
            if known.is_none() && examples.room() == 0 {
                examples.clear();
                break;
            }
            examples.push_if(known.is_none(), edge);
        }
        let cells = (2 * (COSTS + examples.len() + u32::from(relabel.is_none())))
            .checked_mul(top + 1 + SPARE_CELLS);
        Ok(Self {
            gains,
            driver,
            follower,
            top,
            shift: u32::MAX,
            arrays: arena.array(cells.ok_or(Stop::Exhausted)?)?,
            examples: examples.into_slice(),
            kinds,
            relabel,
        })
    }

    #[inline]
    pub fn narrowed(&self, units: u64) -> u16 {
        (units >> self.shift).min(MOST_CREDIT.into()) as u16
    }

    fn length(&self) -> usize {
        (self.top + 1 + SPARE_CELLS) as usize
    }

    /// Writes the costs, without their low `shift` bits.
    pub fn price(&mut self, shift: u32) -> Result<(), Stop> {
        self.shift = shift;
        let (driver, follower, length) = (self.driver, self.follower, self.length());
        let (tour, top, arrays) = (
            &follower.tour,
            self.top as usize,
            core::mem::take(&mut self.arrays),
        );
        for (array, both) in (0..).zip(arrays.chunks_exact_mut((2 * length).max(1))) {
            let Some(([_, forwards @ ..], [_, backwards @ ..])) = both.split_at_mut_checked(length)
            else {
                return Err(Stop::Inconsistent);
            };
            for edge in tour.edges() {
                let (darts, indel) = (tour.subtree(edge), follower.indel(edge));
                let (down, up) = (darts.start, darts.end - 1);
                let cell = match array {
                    SUMS => self.narrowed(indel).min(DEAREST_INSERTION),
                    MATES => up.0 as u16,
                    CODES => code(follower.label(edge)),
                    _ if self.relabel.is_none() => self.narrowed(indel),
                    _ => {
                        let own = self.examples.at(array - COSTS);
                        let gain = self.gains.gain_from(
                            driver,
                            driver.tour.source(own),
                            tour.source(edge),
                        )?;
                        self.narrowed(driver.indel(own) + indel - gain)
                    }
                };
                forwards.put(down, cell);
                forwards.put(
                    up,
                    if array == MATES {
                        (down.0 + tour.dart_count()) as u16
                    } else {
                        cell
                    },
                );
            }
            // The mate that counts is the next, so those of the second lap are a lap later.
            let later = if array == MATES {
                tour.dart_count() as u16
            } else {
                0
            };
            let laps = forwards.get_mut(..top).unwrap_or_default();
            if let Some((first, second)) = laps.split_at_mut_checked(tour.dart_count() as usize) {
                second
                    .iter_mut()
                    .zip(first)
                    .for_each(|(copy, cell)| *copy = cell.wrapping_add(later));
            }
            backwards
                .iter_mut()
                .zip(laps.iter().rev())
                .for_each(|(copy, cell)| *copy = *cell);
            for cells in [forwards, backwards].into_iter().filter(|_| array == SUMS) {
                let mut sum = 0_u16;
                for (index, cell) in cells.iter_mut().enumerate() {
                    sum = sum.wrapping_add(if index < top { *cell } else { 0 });
                    *cell = sum;
                }
            }
        }
        self.arrays = arrays;
        Ok(())
    }

    pub fn track(&self, is_backward: bool, kernel: Kernel) -> Track<'_> {
        let from = |array: u32| {
            let start = (2 * array as usize + usize::from(is_backward)) * self.length();
            self.arrays.get(start..).unwrap_or_default()
        };
        Track::new([from(SUMS), from(MATES), from(CODES), from(COSTS)], kernel)
    }

    #[inline(always)]
    pub fn substitution(&self, edge: EdgeId) -> Substitution {
        if !self.examples.is_empty() {
            return Substitution::Listed(2 * u32::from(self.kinds.at(edge)) * self.length() as u32);
        }
        let code = code(self.driver.label(edge));
        match self.relabel {
            Some(cost) => Substitution::Uniform {
                code,
                cost: self.narrowed(cost),
            },
            None => Substitution::Weighed {
                code,
                weight: self.narrowed(self.driver.indel(edge)),
                rounding: u16::from(self.shift > 0),
            },
        }
    }
}

/// Labels that share a code only weaken a bound.
fn code(label: u32) -> u16 {
    (label ^ label >> 16) as u16
}
