//! The routes in Zhang and Shasha's order.

use super::job::{Lead, Space};
use super::routes::{Attempt, WORTH_WEIGHING};
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::scores::Column;
use crate::cost::Operand;
use crate::engine::{Matches, Solved, zhang_shasha};
use crate::plan;
use crate::shortcuts::corridor::Incumbent;
use crate::shortcuts::keyroots::{Keyroots, Shape};
use crate::shortcuts::rootings::{self, Rootings, one_pass};
use crate::tree::{Classes, Dart, Direction, Mode, Profile, Rooting};

impl Attempt<'_> {
    fn profile(&self, tree: &Operand, arena: &mut Arena) -> Result<Profile, Stop> {
        let index = usize::from(!tree.is_a());
        match self.estimate.profiles() {
            Some(known) if tree.tour.is_same(&self.job.trees[index].tour) => Ok(known[index]),
            _ => self.input(tree).profile(&tree.tour, arena),
        }
    }

    fn shape<'s>(
        &'s self,
        tree: &'s Operand,
        profile: &'s Profile,
        arena: &mut Arena<'s>,
    ) -> Result<Shape<'s>, Stop> {
        let classes = match tree.tour.edge_count() {
            edges if edges < WORTH_WEIGHING => Classes::distinct(edges),
            _ => self.classes(tree, arena)?,
        };
        let closings = self.input(tree).closings(&tree.tour);
        Ok(Shape {
            tree,
            classes,
            profile,
            closings,
        })
    }

    #[inline(never)]
    pub fn run_keyroots(
        &self,
        lead: Lead,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (job, arena) = (self.job, &mut arena.scope());
        let (gains, is_rooted) = (job.gains, job.options.rooted);
        let (mut trees, mut profiles) = (self.trees, [Profile::default(); 2]);
        for (tree, profile) in trees.iter_mut().zip(&mut profiles) {
            if !is_rooted {
                *tree = tree.rerooted(plan::centroid(&tree.tour), Direction::Forward, arena)?;
            }
            *profile = self.profile(tree, arena)?;
        }
        let ([driver, follower], profiles) = (lead.order_of(&trees), lead.order_of(&profiles));
        let shapes = [
            self.shape(driver, profiles[0], arena)?,
            self.shape(follower, profiles[1], arena)?,
        ];
        let edges = [driver, follower].map(|tree| tree.tour.edge_count());
        // With no other route to fall back on, the search among the rootings must not give up.
        let budget = Some(self.estimate.engine).filter(|_| job.space > Space::NoPlan);
        let (width, up_columns) = match is_rooted {
            true => (gains.width(), 0),
            false => (
                rootings::width(gains, [driver, follower]),
                rootings::columns(edges[1], budget),
            ),
        };
        in_place!(let keyroots = Keyroots::new(gains, shapes, (width, up_columns), job.options.machine(), arena));
        let keyroots = &*keyroots;
        let mut search = (!is_rooted)
            .then(|| Rootings::new(keyroots, job.options.shortcuts(), arena))
            .transpose()?;
        // Narrow vectors would make a search without a budget many times slower than its estimate.
        let is_cramped = budget.is_none() && search.as_ref().is_some_and(Rootings::is_narrow);
        if is_cramped {
            return Err(Stop::Exhausted);
        }
        standing.check_room(edges, width, arena)?;

        let best = match &mut search {
            Some(search) => {
                let least = gains.total - standing.limit(self.direction).unwrap_or(0);
                search.search((least, gains.total - standing.floor), budget, meter, arena)?;
                search.best
            }
            None => {
                keyroots.fill(&mut || {}, meter, arena)?;
                (Rooting::GIVEN, keyroots.score())
            }
        };
        let column = |dart: Dart| match &search {
            Some(search) => search.column(dart),
            None => Column(shapes[1].classes.of(follower.tour.edge(dart).lower())),
        };
        self.offer(&keyroots.solved(&column, best), standing, meter, arena)
    }

    /// Zhang and Shasha's algorithm where keyroots are left out.
    #[inline(never)]
    pub fn run_zhang_shasha(
        &self,
        lead: Lead,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let ([driver, follower], gains) = (lead.order_of(&self.trees), self.job.gains);
        let (arena, edges) = (&mut arena.scope(), lead.order(self.job.sizes()));
        in_place!(let matches = Matches::new(gains, edges[0] + 1, follower, Mode::Rooted, arena));
        standing.check_room(edges, gains.width(), arena)?;
        let solved = Solved {
            gains,
            driver,
            follower,
            table: &matches.table,
            rows: Classes::distinct(edges[0]),
            columns: None,
            rooting: Rooting::GIVEN,
            score: zhang_shasha([driver, follower], matches, meter, arena)?,
        };
        self.offer(&solved, standing, meter, arena)
    }

    #[inline(never)]
    pub fn run_one_pass(
        &self,
        lead: Lead,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (gains, machine) = (self.job.gains, self.job.options.machine());
        let ([driver, follower], arena) = (lead.order_of(&self.trees), &mut arena.scope());
        let edges = lead.order(self.job.sizes());
        let profiles = [self.profile(driver, arena)?, self.profile(follower, arena)?];
        // Trees this small have no twins that count.
        let shapes = [
            self.shape(driver, &profiles[0], arena)?,
            self.shape(follower, &profiles[1], arena)?,
        ];
        let keyroots = &Keyroots::new(gains, shapes, (gains.width(), edges[1]), machine, arena)?;
        standing.check_room(edges, gains.width(), arena)?;
        let best = one_pass::solve(keyroots, meter, arena)?;
        let column = |dart| one_pass::column(&follower.tour, dart);
        self.offer(&keyroots.solved(&column, best), standing, meter, arena)
    }
}
