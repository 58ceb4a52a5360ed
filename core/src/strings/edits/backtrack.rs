//! Whether two similar rooted trees are within a cost, by a search that their strings guide.
//!
//! The search reads both strings from the end. Where each has an edge's last symbol, it matches the
//! two edges, or deletes one, or inserts the other; all else is forced. That is the plain recurrence
//! on forests, with costs counted in string edits, so it is exact. It is fast because it drops any
//! branch whose cost so far and the [`Wavefront`]'s bound on the rest exceed the budget, and because
//! of two facts about unit costs, and about structures under the RNA costs:
//!
//! - Forests F T and G T that end in the same tree are as far apart as F and G. In a mapping, edges
//!   of the first T may go into G, or edges of the second into F, but not both. If x go into G, then
//!   x of the second T are inserted, which pays for inserting their partners in G instead.
//! - Where an edge has one child, with the same label, it makes no difference which of the two is
//!   matched. So if the search leaves out an edge, it leaves out the whole chain of such children.
//!
//! It can still take exponential time, so it gives up after a number of steps.

use super::wavefront::Wavefront;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::strings::spelling::{Spelling, Text};

/// The states that are remembered, as a power of two.
const MEMORY_BITS: u32 = 8;

/// `[i, j, frame, spent]`: i symbols of A and j of B are left, inside this frame, at this cost.
type State = [u32; 4];

/// A pair of matched edges that the search is inside of; frame 0 stands for the roots.
/// `[i, j, parent, tail, serial]`: the symbols up to and with their first ones, the frame around this
/// one, a lower bound on the cost of those symbols, and a number that no other frame has had.
type Frame = [u32; 5];

pub struct Backtrack<'a> {
    /// Branches not yet taken, each a state and the number of frames at that time.
    branches: &'a mut [[u32; 5]],
    frames: &'a mut [Frame],
    /// States that were reached before, by their hash, with a frame's serial in place of the frame.
    seen: &'a mut [State],
    serial: u32,
}

/// The search ran out of steps.
pub struct GaveUp;

impl<'a> Backtrack<'a> {
    pub fn bytes_for(edges: u64, most: u64) -> u64 {
        20 * (2 * (edges + most + 1) + edges + 1) + (16 << MEMORY_BITS) + 16
    }

    /// Room for A of `edges` edges and a budget of `most`. Each choice on the way to a state matches
    /// an edge of A or costs something, and leaves at most two branches.
    pub fn new(edges: u32, most: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            branches: arena
                .array::<u32>(5 * 2 * (edges + most + 1))?
                .as_chunks_mut()
                .0,
            frames: arena.array::<u32>(5 * (edges + 1))?.as_chunks_mut().0,
            seen: arena.array::<u32>(4 << MEMORY_BITS)?.as_chunks_mut().0,
            serial: 0,
        })
    }

    /// Whether the state was reached before at no greater cost. Notes it otherwise.
    fn repeats(&mut self, [i, j, serial, spent]: State) -> bool {
        let key = (i << 20) ^ (j << 10) ^ serial;
        let place = key.wrapping_mul(0x9E37_79B9) >> (32 - MEMORY_BITS);
        let before = self.seen.at(place);
        let repeats = [before[0], before[1], before[2]] == [i, j, serial] && before[3] <= spent;
        if !repeats {
            self.seen.put(place, [i, j, serial, spent]);
        }
        repeats
    }

    /// Whether a mapping costs at most `budget`, up to which `wavefront` is filled. Each step is
    /// taken from `steps`.
    pub fn is_within(
        &mut self,
        [a, b]: [Text; 2],
        spelling: Spelling,
        wavefront: &Wavefront,
        budget: u32,
        steps: &mut u32,
    ) -> Result<bool, GaveUp> {
        if self.serial >= u32::MAX - *steps {
            self.seen.fill(State::default());
            self.serial = 0;
        }
        self.serial += 1;
        self.frames.put(0, [0, 0, 0, 0, self.serial]);
        self.branches.put(0, [a.len(), b.len(), 0, 0, 1]);
        let mut waiting = 1_u32;
        while let Some(next) = waiting.checked_sub(1) {
            waiting = next;
            let [mut i, mut j, mut frame, mut spent, mut frame_count] = self.branches.at(next);
            // Along this diagonal, the symbols from here back to this i are known to be equal.
            let mut equal_from = u32::MAX;
            loop {
                *steps = steps.checked_sub(1).ok_or(GaveUp)?;
                let [floor_i, floor_j, parent, tail, serial] = self.frames.at(frame);
                // First symbols above the frame's own are those of edges that were left out.
                let (from_i, from_j) = (i, j);
                while i > floor_i && a.symbols.at(i - 1) & 1 == 0 {
                    i -= 1;
                }
                while j > floor_j && b.symbols.at(j - 1) & 1 == 0 {
                    j -= 1;
                }
                let is_used_up = i == floor_i || j == floor_j;
                if is_used_up {
                    (i, j) = (floor_i, floor_j);
                }
                if (i, j) != (from_i, from_j) {
                    spent += from_i - i + from_j - j;
                    equal_from = u32::MAX;
                }
                let fits = |i: u32, j: u32, spent: u32| {
                    spent + (i - floor_i).abs_diff(j - floor_j) + tail <= budget
                        && wavefront.reaches(i, j, budget - spent)
                };
                if !fits(i, j, spent) {
                    break;
                }
                if is_used_up && frame == 0 {
                    return Ok(true);
                }
                if self.repeats([i, j, serial, spent]) {
                    break;
                }
                let differ = u32::from(a.symbols.at(i - 1) != b.symbols.at(j - 1));
                if is_used_up {
                    (i, j, frame, spent) = (i - 1, j - 1, parent, spent + differ);
                    continue;
                }

                let (inner_a, inner_b) = (a.back.at(i - 1), b.back.at(j - 1));
                if inner_a == inner_b && differ == 0 {
                    if equal_from >= i {
                        equal_from = i - common_suffix([a, b], i, j);
                    }
                    if i - inner_a > equal_from {
                        (i, j) = (i - inner_a - 1, j - inner_b - 1);
                        continue;
                    }
                }
                let (chain_a, chain_b) = (chain(a, i), chain(b, j));
                for (i, j, cost) in [(i - chain_a, j, chain_a), (i, j - chain_b, chain_b)] {
                    if fits(i, j, spent + cost) {
                        self.branches
                            .put(waiting, [i, j, frame, spent + cost, frame_count]);
                        waiting += 1;
                    }
                }

                // Match the two edges. What comes before them has its own lower bound.
                let (before_i, before_j) = (i - inner_a - 1, j - inner_b - 1);
                let settled = spent + 2 * differ + inner_a.abs_diff(inner_b);
                if differ == 1 && spelling == Spelling::Bases || !fits(before_i, before_j, settled)
                {
                    break;
                }
                let mut rest = (before_i - floor_i).abs_diff(before_j - floor_j) + tail;
                while !wavefront.reaches(before_i, before_j, rest) {
                    rest += 1;
                }
                self.serial += 1;
                let inside = [
                    before_i + 1,
                    before_j + 1,
                    frame,
                    differ + rest,
                    self.serial,
                ];
                self.frames.put(frame_count, inside);
                (i, j, frame, spent) = (i - 1, j - 1, frame_count, spent + differ);
                frame_count += 1;
            }
        }
        Ok(false)
    }
}

/// The edges in the chain of only children, all with one label, whose top ends the first `end` symbols.
fn chain(text: Text, end: u32) -> u32 {
    let (symbol, inner) = (text.symbols.at(end - 1), text.back.at(end - 1));
    let mut count = 1;
    while 2 * count < inner
        && text.back.at(end - 1 - count) == inner - 2 * count
        && text.symbols.at(end - 1 - count) == symbol
    {
        count += 1;
    }
    count
}

/// How many symbols before i in A equal those before j in B.
fn common_suffix([a, b]: [Text; 2], i: u32, j: u32) -> u32 {
    let (most, mut count) = (i.min(j), 0);
    while count + 8 <= most && a.eight(i - count - 8) == b.eight(j - count - 8) {
        count += 8;
    }
    while count < most && a.symbols.at(i - count - 1) == b.symbols.at(j - count - 1) {
        count += 1;
    }
    count
}
