//! Arrays of scores whose width is known only at run time.

use core::cell::Cell;

use super::arena::{Arena, Region};
use super::error::Stop;
use super::slices::index;
use super::width::{Score, Width, for_width, specialised};

#[derive(Clone, Copy, Default)]
pub struct Scores<'a> {
    pub region: Region<'a>,
    pub width: Width,
}

impl<'a> Scores<'a> {
    /// `count` scores of any content.
    #[inline(always)]
    pub fn new(count: u64, width: Width, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let region = Self::carve(count, width, arena).ok_or(Stop::Exhausted)?;
        Ok(Self { region, width })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn carve(count: u64, width: Width, arena: &mut Arena<'a>) -> Option<Region<'a>> {
        arena.region(count * width.bytes() as u64).ok()
    }

    /// The same scores, for a loop that is [`specialised`] to their width.
    #[inline(always)]
    pub fn of_width(self, width: Width) -> Self {
        debug_assert!(width == self.width);
        Self { width, ..self }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.region.len() >> self.width as u32
    }

    /// `count` scores from `start` on.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn part(self, start: usize, count: usize) -> Self {
        let shift = self.width as u32;
        Self {
            region: self.region.part(start << shift, count << shift),
            ..self
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn get(&self, index: usize) -> u64 {
        debug_assert!(index < self.len());
        for_width!(self.width, S => self.region.integers::<S>().get(index).map_or(0, |cell| Cell::get(cell).widen()))
    }

    /// Stores the low bits of `score`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn set(&self, index: usize, score: u64) {
        debug_assert!(index < self.len());
        for_width!(self.width, S => if let Some(cell) = self.region.integers::<S>().get(index) {
            cell.set(S::narrow(score));
        })
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn add(&self, index: usize, score: u64) {
        self.set(index, self.get(index).wrapping_add(score));
    }

    pub fn clear(self) {
        let bytes = self.region.integers::<u8>();
        bytes.iter().for_each(|byte| byte.set(0));
    }

    /// Adds `other` to these scores, as far as both go.
    pub fn add_all(self, other: Scores) {
        self.combine(other, u64::wrapping_add);
    }

    /// Raises these scores to those of `other`, as far as both go.
    pub fn raise_to(self, other: Scores) {
        self.combine(other, u64::max);
    }

    pub fn copy_from(self, other: Scores) {
        let (to, from) = (self.region.integers::<u8>(), other.region.integers::<u8>());
        to.iter()
            .zip(from)
            .for_each(|(to, from)| to.set(from.get()));
    }

    #[inline(always)]
    fn combine(self, other: Scores, with: impl Fn(u64, u64) -> u64) {
        debug_assert!(self.width == other.width);
        if super::IS_COMPACT {
            return (0..self.len().min(other.len()))
                .for_each(|index| self.set(index, with(self.get(index), other.get(index))));
        }
        for_width!(self.width, S => {
            for (own, other) in self.region.integers::<S>().iter().zip(other.region.integers::<S>()) {
                own.set(S::narrow(with(own.get().widen(), other.get().widen())));
            }
        })
    }

    pub fn largest(self) -> u64 {
        specialised(
            self.width,
            #[inline(always)]
            |width| for_width!(width, S => self.region.integers::<S>().iter().fold(0, |most: S, cell| most.max(cell.get())).widen()),
        )
    }
}

index! {
    /// A row of a [`Matrix`]. In the table of matches it belongs to an edge of the driver.
    Row
}
index! {
    /// A column of a [`Matrix`]. In the table of matches it belongs to a dart of the follower.
    Column
}

/// Scores in rows and columns.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    pub scores: Scores<'a>,
    pub rows: u32,
    pub columns: u32,
}

impl<'a> Matrix<'a> {
    #[inline(always)]
    pub fn new(rows: u32, columns: u32, width: Width, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            scores: Scores::new(u64::from(rows) * u64::from(columns), width, arena)?,
            rows,
            columns,
        })
    }

    pub fn width(&self) -> Width {
        self.scores.width
    }

    #[inline]
    pub fn row(&self, row: Row) -> Scores<'a> {
        let columns = self.columns as usize;
        self.scores.part(row.0 as usize * columns, columns)
    }

    #[inline]
    pub fn get(&self, row: Row, column: Column) -> u64 {
        self.row(row).get(column.0 as usize)
    }
}
