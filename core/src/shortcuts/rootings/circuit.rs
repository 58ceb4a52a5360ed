//! Sweeping the driver against the follower's tour, from a few chosen starts.
//!
//! Positions count darts from rooting 0, and run on through later laps.

use core::ops::Range;

use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Column;
use crate::base::slices::{Slice, Two};
use crate::kernel::{Grid, Lanes, Program};
use crate::shortcuts::keyroots::Keyroots;
use crate::tree::{Dart, Interval, Rooting};

/// From a lane and a rooting: the last strip's score when the walk last stood there.
type ScoreAt<'s> = &'s dyn Fn(u32, Rooting) -> u64;

pub struct Circuit<'a> {
    keyroots: &'a Keyroots<'a>,
    pub program: Program<'a>,
    grid: Grid<'a>,
    lanes: u32,
    /// For each rooting, the steps and the lanes that there were when the walk last stood there.
    passed: &'a mut [Two],
}

impl<'a> Circuit<'a> {
    /// Takes the widest vectors whose strips fit beside all that is carved so far.
    pub fn new(
        keyroots: &'a Keyroots<'a>,
        program: Program<'a>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let edges = keyroots.follower.tree.tour.edge_count();
        let passed = arena.array(2 * edges)?;
        // No pass is longer than two laps.
        let steps = 2 * (edges + keyroots.table.columns - keyroots.root_column().0);
        for routines in keyroots.machine.kernel.routines(keyroots.table.width()) {
            let (lanes, trial) = (routines.lanes, &mut arena.scope());
            let (table, room) = (&keyroots.table, (steps, lanes));
            let grid = Grid::new(routines, Lanes::Starts, table, room, trial);
            if grid.is_ok_and(|grid| grid.fits(keyroots.slots(), trial)) {
                let grid = Grid::new(routines, Lanes::Starts, table, room, arena)?;
                return Ok(Self {
                    keyroots,
                    program,
                    grid,
                    lanes,
                    passed,
                });
            }
        }
        Err(Stop::Exhausted)
    }

    pub fn lanes(&self) -> u32 {
        self.lanes
    }

    /// The numbers below `count`, a block of lanes at a time.
    pub fn blocks(&self, count: u32) -> impl Iterator<Item = Range<u32>> + use<> {
        let lanes = self.lanes.max(1);
        (0..count.div_ceil(lanes)).map(move |block| block * lanes..count.min((block + 1) * lanes))
    }

    /// Makes the program a sweep of a forest of the driver.
    pub fn write_sweep(&mut self, forest: Interval) {
        let driver = &self.keyroots.driver;
        let (tour, program) = (&driver.tree.tour, &mut self.program);
        program.clear();
        for dart in forest.towards(Side::Right) {
            match tour.opens(dart, Side::Right) {
                true => program.open(0),
                false => program.close(driver.classes.of(tour.edge(dart).lower())),
            }
        }
    }

    /// Lists the steps between two positions, with a lane for each of `starts`, which are in order.
    /// For the dart that points at a subtree, `columns` gives its column, or column 0 to leave it
    /// out; and the column, if any, that is to get the scores of what lies inside it.
    pub fn list(
        &mut self,
        (first, end): (u32, u32),
        starts: &mut dyn Iterator<Item = u32>,
        columns: impl Fn(Dart) -> (Column, Option<Column>),
    ) {
        let (tour, grid) = (&self.keyroots.follower.tree.tour, &mut self.grid);
        let (mut next_start, mut started) = (starts.next(), 0);
        let mut dart = tour.wrap(Dart(first));
        for position in first..end {
            if next_start == Some(position) {
                (next_start, started) = (starts.next(), started + 1);
            }
            self.passed.put(dart, Two(grid.len(), started));
            let opener = tour.mate(dart);
            if position >= first + tour.wrap(dart + tour.dart_count() - opener.0).0 {
                let (Two(steps, lanes), (column, recorded)) =
                    (self.passed.at(opener), columns(opener));
                // The dart's own lane is the next to start after it. If none has started since it
                // opened, this is its second lap, and it was recorded in the first.
                grid.record_if(
                    recorded.is_some() && lanes < started,
                    lanes,
                    recorded.unwrap_or_default(),
                );
                if column != Column(0) {
                    grid.step(steps, lanes, column);
                }
            }
            dart = tour.wrap(dart + 1);
        }
        self.passed.put(dart, Two(grid.len(), started));
    }

    /// Runs the program on the listed steps, and lets `read` see the scores.
    pub fn run(
        &mut self,
        meter: &mut Meter,
        arena: &mut Arena,
        read: &mut dyn FnMut(ScoreAt),
    ) -> Result<(), Stop> {
        let (executor, passed) = (self.keyroots.machine.executor, &*self.passed);
        self.grid
            .run(&self.program, executor, meter, arena, &mut |score| {
                read(&|lane, rooting| score(passed.at(rooting).0, lane));
            })
    }
}
