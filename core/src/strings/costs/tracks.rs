//! Two tours with their costs in 16 bits.
//!
//! Every cost is rounded down, or lowered to what the kernel holds, so a bound stays a bound. The
//! follower's tour is written out for each lap, forwards and backwards.

use core::mem::take;

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::{Slice, Stack};
use crate::cost::{Costs, Gains, Operand};
use crate::kernel::{DEAREST_INSERTION, Kernel, MOST_CREDIT, SPARE_CELLS, Substitution, Track};
use crate::tree::{EdgeId, Mode};

/// The arrays of a [`Track`]. Its costs are the weights, or a list for each label, or nothing.
const SUMS: u32 = 0;
const MATES: u32 = 1;
const CODES: u32 = 2;
const COSTS: u32 = 3;

pub struct Tracks<'a> {
    gains: &'a Gains<'a>,
    pub driver: &'a Operand<'a>,
    pub follower: &'a Operand<'a>,
    /// The follower's last position. Backwards, position y is `top - y`.
    pub top: u32,
    /// The low bits that every cost has lost; `u32::MAX` until there are costs.
    pub shift: u32,
    /// The cheapest deletion or insertion.
    pub cheapest: u64,
    /// Each array forwards, and then backwards.
    arrays: &'a mut [u16],
    /// An edge of the driver for each of its labels, if the substitutions of those are listed.
    examples: &'a [EdgeId],
    /// By edge of the driver, the index of its example.
    kinds: &'a [u8],
    /// See [`Gains::cheapest_relabel`]; `None` under costs by weight.
    relabel: Option<u64>,
}

impl<'a> Tracks<'a> {
    /// Costs by label are exact where the driver has at most `most_labels`, which is below 256.
    pub fn new(
        gains: &'a Gains<'a>,
        [driver, follower]: [&'a Operand<'a>; 2],
        mode: Mode,
        most_labels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let top = follower.tour.dart_count() << u32::from(mode == Mode::Unrooted);
        let lists = matches!(gains.costs, Costs::Rna | Costs::Table(_));
        let kinds = arena.array::<u8>(u32::from(lists) * (driver.tour.edge_count() + 1))?;
        // The lists may take a quarter of the memory.
        let length = top + 1 + SPARE_CELLS;
        let most = (arena.remaining() / 16 / length.max(1) as usize).min(most_labels as usize);
        let mut examples = Stack::new(arena.array::<EdgeId>(most as u32)?);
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
        let arrays = 2 * (COSTS + examples.len() + u32::from(gains.has_weights()));
        Ok(Self {
            gains,
            driver,
            follower,
            top,
            shift: u32::MAX,
            cheapest: (gains.a.indels.iter().chain(gains.b.indels))
                .fold(u64::MAX, |least, &units| least.min(units)),
            arrays: arena.array(arrays.checked_mul(length).ok_or(Stop::Exhausted)?)?,
            examples: examples.into_slice(),
            kinds,
            relabel: (!gains.has_weights()).then(|| gains.cheapest_relabel()),
        })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn narrowed(&self, units: u64) -> u16 {
        (units >> self.shift).min(MOST_CREDIT.into()) as u16
    }

    fn length(&self) -> usize {
        (self.top + 1 + SPARE_CELLS) as usize
    }

    /// What an array other than the mates has for both darts of an edge of the follower.
    #[inline]
    fn cell(&self, array: u32, edge: EdgeId) -> Result<u16, Stop> {
        let (driver, indel) = (self.driver, self.follower.indel(edge));
        Ok(match array {
            SUMS => self.narrowed(indel).min(DEAREST_INSERTION),
            MATES => 0,
            CODES => code(self.follower.label(edge)),
            _ if self.relabel.is_none() => self.narrowed(indel),
            _ => {
                let own = self.examples.at(array - COSTS);
                let sources = (driver.tour.source(own), self.follower.tour.source(edge));
                let gain = self.gains.gain_from(driver, sources.0, sources.1)?;
                self.narrowed(driver.indel(own) + indel - gain)
            }
        })
    }

    /// Writes the costs, without their low `shift` bits.
    pub fn price(&mut self, shift: u32) -> Result<(), Stop> {
        let (tour, length, arrays) = (&self.follower.tour, self.length(), take(&mut self.arrays));
        let (lap, top) = (tour.dart_count(), self.top as usize);
        self.shift = shift;
        for (array, both) in (0..).zip(arrays.chunks_exact_mut((2 * length).max(1))) {
            let Some(([_, forwards @ ..], [_, backwards @ ..])) = both.split_at_mut_checked(length)
            else {
                return Err(Stop::Inconsistent);
            };
            // A dart's mate is the next passing of its edge, so those of the second lap are a lap later.
            let if_mate = |place: u32| if array == MATES { place as u16 } else { 0 };
            for edge in tour.edges() {
                let (cell, darts) = (self.cell(array, edge)?, tour.subtree(edge));
                forwards.put(darts.start, cell | if_mate(darts.end.0 - 1));
                forwards.put(darts.end - 1, cell | if_mate(darts.start.0 + lap));
            }
            let laps = forwards.get_mut(..top).unwrap_or_default();
            let (first, second) = laps.split_at_mut_checked(lap as usize).unwrap_or_default();
            for (later, cell) in second.iter_mut().zip(first) {
                *later = cell.wrapping_add(if_mate(lap));
            }
            for (reversed, cell) in backwards.iter_mut().zip(laps.iter().rev()) {
                *reversed = *cell;
            }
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
