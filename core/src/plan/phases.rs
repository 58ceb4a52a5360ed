//! Cutting the driver into paths, each of which is a phase.

use super::cheapest;
use super::policy::{BARRIER, Policy, TURN};
use crate::base::HAS_TUNED_ROUTES;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::numbers::product;
use crate::base::slices::Slice;
use crate::cost::Gains;
use crate::engine::Phase;
use crate::tree::{Classes, Tour, Vertex};

/// The tree that is cut.
pub struct Driver<'a> {
    pub tour: &'a Tour<'a>,
    /// Vertices of one class share a row of the matches, which only one phase fills.
    pub rows: Classes<'a>,
    /// The edges that the forest below a vertex stands for.
    pub size: &'a dyn Fn(Vertex) -> u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    /// The paper's. The driver's rows are all distinct.
    Heavy,
    /// Those of the least estimate, for a policy that never cuts.
    Cheapest,
}

pub struct Plan<'a> {
    /// Each after those below it.
    pub phases: &'a [Phase],
    pub cost: u64,
}

/// In place of the bottom of a path: the vertex starts none.
pub(super) const NO_PATH: Vertex = Vertex(u32::MAX);

impl<'a> Plan<'a> {
    /// The memory of `count` phases.
    #[inline(always)]
    pub fn carve(count: u32, arena: &mut Arena<'a>) -> Result<&'a mut [Phase], Stop> {
        arena.array(count)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn new(
        driver: &Driver,
        paths: Paths,
        policy: &Policy,
        gains: &Gains,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (tour, is_heavy) = (driver.tour, !HAS_TUNED_ROUTES || paths == Paths::Heavy);
        let phases = Self::carve(
            if is_heavy {
                tour.leaves
            } else {
                driver.rows.count
            },
            arena,
        )?;
        let arena = &mut arena.scope();
        let bottoms = arena.array::<Vertex>(tour.edge_count() + 1)?;
        let cost = match is_heavy {
            true => heavy_paths(tour, policy, gains, bottoms),
            false => cheapest::paths(driver, policy, gains, bottoms, arena)?,
        };

        let tops = tour.vertices().filter(|&top| bottoms.at(top) != NO_PATH);
        if !HAS_TUNED_ROUTES {
            for (phase, top) in phases.iter_mut().rev().zip(tops) {
                let (bottom, size) = (bottoms.at(top), tour.below(top));
                *phase = Phase { top, bottom, size };
            }
            return Ok(Self { phases, cost });
        }
        // A counting sort by size, after which few phases differ in width from the one before.
        let places = arena.array::<u32>((driver.size)(Vertex::ROOT) + 1)?;
        for size in tops.clone().map(driver.size) {
            places.put(size, places.at(size) + 1);
        }
        let mut count = 0;
        for place in places.iter_mut() {
            count += core::mem::replace(place, count);
        }
        for top in tops {
            let (bottom, size) = (bottoms.at(top), (driver.size)(top));
            phases.put(places.at(size), Phase { top, bottom, size });
            places.put(size, places.at(size) + 1);
        }
        Ok(Self {
            phases: (*phases).part(0, count),
            cost,
        })
    }
}

/// Gives each top of a heavy path its bottom, and returns their cost if it has rivals.
fn heavy_paths(tour: &Tour, policy: &Policy, gains: &Gains, bottoms: &mut [Vertex]) -> u64 {
    let mut cost = 0u64;
    for top in tour.vertices() {
        if bottoms.at(top) == NO_PATH {
            continue;
        }
        let (size, mut bottom, mut moves) = (tour.below(top), top, 0);
        while let Some(heavy) = tour.heavy_child(bottom) {
            moves += BARRIER + TURN * u32::from(!tour.has_only_child(bottom));
            bottoms.put(heavy, NO_PATH);
            bottom = heavy;
        }
        bottoms.put(top, bottom);
        if !HAS_TUNED_ROUTES {
            continue;
        }
        let width = gains.width_for(size);
        cost = cost.saturating_add(match policy.cluster_limit(size) {
            Some(_) if size > 0 => policy.cut(size, width),
            _ => product(policy.strip(width), (size + moves).into()),
        });
    }
    cost.saturating_add(policy.row() * u64::from(tour.edge_count()))
}
