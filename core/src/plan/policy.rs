//! The paper's algorithms as rules for cutting the follower, and what their sweeps cost.

use crate::base::numbers::{product, square_root};
use crate::base::width::Width;
use crate::kernel::Routines;
use crate::tree::{Mode, Profile, Tour};

/// The algorithms, for trees of n ≥ m edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The cheapest plan for these trees, within the bounds of [`Algorithm::Cubic`].
    #[default]
    Auto,
    /// Dudek and Gawrychowski, section 5: O(nm²(1 + log(n/m))).
    Cubic,
    /// Dudek and Gawrychowski, section 4: O(n³ log log n).
    LogLog,
    /// Klein: O(nm² log n).
    Klein,
    /// Demaine, Mozes, Rossman and Weimann, for rooted trees: O(nm²(1 + log(n/m))).
    Demaine,
    /// Zhang and Shasha, for rooted trees: O(n²m²).
    ZhangShasha,
}

/// In strips: storing a table and loading it again; and what a change of side adds.
pub const BARRIER: u32 = 4;
pub const TURN: u32 = 4;
/// In steps: starting a strip.
const STRIP_START: u64 = 8;
/// In steps, for each edge of the follower: recording and completing a row of the matches.
const ROOTED_ROW: u64 = 4;
const UNROOTED_ROW: u64 = 8;
/// In steps, for each edge of the driver: planning, and setting a phase up.
const PLANNING: u64 = 512;
/// The paper's algorithm costs about so many strips for each edge and each level of Group.
const PAPER_STRIPS: u64 = 8;
/// The sweeps of the follower at each level of Group, moves of tables included; and the steps that
/// each of their strips costs besides its cells.
const ROOTED_SWEEPS: u64 = 3;
const UNROOTED_SWEEPS: u64 = 6;
const SHORT_STRIP: u64 = 40;
/// A path with no more edges below it is a base case of the paper's recursion.
const BASE_CASE: u32 = 8;
/// Group costs more than it saves until the follower is this many times the size of a phase.
const FEWEST_CLUSTERS: u32 = 12;

/// The lanes that costs assume.
pub fn planned_lanes(width: Width) -> u32 {
    Routines::PLANNED_BYTES >> width as u32
}

/// Whether `edges` is at most two and a half times `other`. A table over so many edges is then
/// within the stated workspace, and within the paper's bounds.
pub fn is_comparable(edges: u32, other: u32) -> bool {
    2 * edges <= 5 * other
}

#[derive(Clone, Copy)]
pub struct Policy {
    algorithm: Algorithm,
    /// A cluster limit for every phase, which only tests set.
    forced_limit: Option<u32>,
    mode: Mode,
    driver_edges: u32,
    /// The edges and the tokens of the follower.
    edges: u32,
    tokens: u32,
    /// The widest lanes of any phase.
    width: Width,
}

impl Policy {
    pub fn new(
        (algorithm, forced_limit): (Algorithm, Option<u32>),
        [driver, follower]: [&Tour; 2],
        mode: Mode,
        width: Width,
    ) -> Self {
        Self {
            algorithm,
            forced_limit,
            mode,
            driver_edges: driver.edge_count(),
            edges: follower.edge_count(),
            tokens: follower.dart_count() - follower.leaves,
            width,
        }
    }

    /// Whether a table over all of the follower is within O(nm).
    pub fn has_tables(&self) -> bool {
        is_comparable(self.edges, self.driver_edges)
    }

    /// The cluster limit for a path with `size` edges under its top, or `None` to leave the
    /// follower uncut.
    pub fn cluster_limit(&self, size: u32) -> Option<u32> {
        let limit = match (self.algorithm, self.forced_limit) {
            (Algorithm::Klein, _) => return None,
            (_, Some(limit)) => limit,
            (Algorithm::LogLog, _) => {
                let log = (self.edges | 2).ilog2();
                (u64::from(size) * u64::from(log * log) <= u64::from(self.edges)).then_some(1)?
            }
            _ if self.has_tables() && self.is_at_an_end(size) => return None,
            _ => self.paper_limit(size),
        };
        Some(limit.max(1)).filter(|&limit| limit < self.edges)
    }

    /// Whether a phase is among the smallest or the largest. Each kind spans a constant number of
    /// halvings, and each halving costs O(n³) uncut, where the trees are of comparable size.
    fn is_at_an_end(&self, size: u32) -> bool {
        size <= BASE_CASE || size >= self.edges / FEWEST_CLUSTERS
    }

    /// The paper's limit is m_P, which makes the many small phases mostly overhead. With a driver of
    /// m edges this takes √(2 · m · m_P) in its place, and never over m.
    ///
    /// InsideGroup then costs O(n · m_P · limit). Paths of about one size have disjoint subtrees, so
    /// for each size the sum is O(nm · limit). Over all sizes that is a geometric series: O(nm²) in
    /// all. Larger clusters only save levels of Group.
    fn paper_limit(&self, size: u32) -> u32 {
        let mean = square_root(2 * u64::from(size.max(BASE_CASE)) * u64::from(self.driver_edges));
        self.driver_edges.min(mean as u32)
    }

    /// One strip in every block of a window of this many edges and tokens.
    fn strip_over(&self, edges: u32, tokens: u32, width: Width) -> u64 {
        let lanes = planned_lanes(width);
        let blocks = u64::from((tokens + lanes - 1) >> lanes.trailing_zeros());
        match self.mode {
            Mode::Rooted => (blocks + 1) * u64::from(edges + lanes) / 2 + STRIP_START * blocks,
            Mode::Unrooted => blocks * (u64::from(edges + lanes) + STRIP_START),
        }
    }

    /// One strip against all of the follower.
    pub fn strip(&self, width: Width) -> u64 {
        self.strip_over(self.edges, self.tokens, width)
    }

    /// One strip of a pass that sweeps all of the driver from the empty forest.
    pub fn last_strip(&self) -> u64 {
        match self.mode {
            Mode::Rooted => self.edges.into(),
            Mode::Unrooted => self.strip(self.width),
        }
    }

    /// Recording and completing one row of the matches.
    pub fn row(&self) -> u64 {
        u64::from(self.edges)
            * if self.mode == Mode::Rooted {
                ROOTED_ROW
            } else {
                UNROOTED_ROW
            }
    }

    /// A phase that cuts the follower: the sweeps of Group, and those of InsideGroup.
    pub fn cut(&self, size: u32, width: Width) -> u64 {
        let limit = self.paper_limit(size).max(1);
        let clusters = self.edges.div_ceil(limit);
        // Demaine's pass and ProcessHeavyPath each count as a level.
        let levels = u64::from((clusters | 1).ilog2()) + 2;
        let cells = u64::from(size) * u64::from(size);
        let strip =
            (cells >> planned_lanes(width).trailing_zeros()) + u64::from(size) + SHORT_STRIP;
        let sweeps = if self.mode == Mode::Rooted {
            ROOTED_SWEEPS
        } else {
            UNROOTED_SWEEPS
        };
        let inside = product(
            self.strip_over(limit, 2 * limit, width),
            u64::from(clusters) * u64::from(size),
        );
        product(strip, u64::from(self.edges) * levels * sweeps).saturating_add(inside)
    }

    /// About what the engine costs for a larger driver of this profile, without planning: Klein's
    /// strips or the paper's, whichever are fewer. So a share of this is within the paper's bound.
    pub fn rough_cost(&self, driver: &Profile) -> u64 {
        // Cheaper paths and narrower lanes save about a third of the light edges' strips.
        let strips = driver.light_edges * 2 / 3 + u64::from(driver.heavy_forks * (BARRIER + TURN));
        let ratio = self.driver_edges.checked_div(self.edges).unwrap_or(0);
        let of_paper =
            PAPER_STRIPS * u64::from(self.driver_edges) * u64::from(1 + (ratio | 1).ilog2());
        let strips = strips.min(of_paper);
        let rows = (self.row() + PLANNING) * u64::from(self.driver_edges);
        product(self.strip(self.width), strips).saturating_add(rows)
    }
}
