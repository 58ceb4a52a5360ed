//! What the full algorithm would cost, from the trees' shapes alone.

use super::job::{Job, Lead};
use crate::base::arena::Arena;
use crate::base::numbers::product;
use crate::plan::{Algorithm, Policy};
use crate::shortcuts::{Shortcut, keyroots, rootings};
use crate::tree::{Mode, Profile};

/// Trees are of about one size if they differ by at most one edge in this many.
const ABOUT_ONE_SIZE: u32 = 8;

/// Rough costs in steps. `u64::MAX` rules a method out.
pub struct Estimate {
    pub engine: u64,
    pub keyroots: u64,
    /// Without keyroots they take none of the stack.
    profiles: Option<[Profile; if Shortcut::Keyroots.is_built() { 2 } else { 0 }]>,
}

impl Estimate {
    /// The profiles that the costs came from.
    pub fn profiles(&self) -> Option<&[Profile; 2]> {
        self.profiles.as_ref()?.first_chunk()
    }

    /// What a shortcut has to beat. The search among the rootings is estimated with caution, since it may
    /// give up, and takes about half of that.
    pub fn rival(&self, mode: Mode) -> u64 {
        self.engine
            .min(self.keyroots >> u32::from(mode == Mode::Unrooted))
    }
}

impl Job<'_> {
    /// The smaller tree has fewer strips to start, and fewer up darts of the other can match it.
    /// Between trees of about one size A drives, which reads a cost table along its rows.
    pub fn lead_of_keyroots(&self) -> Lead {
        let [n, m] = self.sizes();
        if m + m / ABOUT_ONE_SIZE < n {
            Lead::B
        } else {
            Lead::A
        }
    }

    #[inline(always)]
    pub fn estimate(&self, wants_best: bool, arena: &mut Arena) -> Estimate {
        let mut estimate = Estimate {
            engine: u64::MAX,
            keyroots: u64::MAX,
            profiles: None,
        };
        if Shortcut::Corridor.is_built() && self.options.algorithm == Algorithm::Auto {
            self.fill_in(&mut estimate, wants_best, arena);
        }
        estimate
    }

    #[inline(never)]
    fn fill_in(&self, estimate: &mut Estimate, wants_best: bool, arena: &mut Arena) {
        let ([a, b], mode, width) = (&self.trees, self.options.mode(), self.gains.width());
        let tours = self.larger().order([&a.tour, &b.tour]);
        let policy = Policy::new((Algorithm::Klein, None), tours, mode, width);
        if !Shortcut::Keyroots.is_built() {
            // Without a profile, one strip for each edge of the driver: no plan has fewer.
            estimate.engine = product(policy.strip(width), tours[0].edge_count().into());
            return;
        }
        let mut profile = |index: usize| {
            self.inputs[index & 1]
                .profile(&self.trees[index & 1].tour, arena)
                .ok()
        };
        let (Some(of_a), Some(of_b)) = (profile(0), profile(1)) else {
            return;
        };
        let profiles = [of_a, of_b];
        estimate.engine = policy.rough_cost(self.larger().order_of(&profiles)[0]);
        if wants_best && self.has(Shortcut::Keyroots) {
            let lead = self.lead_of_keyroots();
            let (trees, profiles) = (lead.order([a, b]), lead.order_of(&profiles));
            let search = if mode == Mode::Unrooted {
                rootings::cost(trees, profiles, width)
            } else {
                0
            };
            estimate.keyroots =
                keyroots::cost(lead.order(self.sizes()), profiles, width).saturating_add(search);
        }
        estimate.profiles = profiles.first_chunk().copied();
    }
}
