//! What the strings say about a query and one candidate: often enough to spare the comparison.

use core::ops::Range;

use super::alphabet::{Alphabet, MOST_NUMBERS};
use super::backtrack::{Backtrack, GaveUp};
use super::laps::Laps;
use super::rootings::Rootings;
use super::subsequence::Subsequence;
use super::wavefront::Wavefront;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::strings::spelling::{Outline, PADDING, Speller, Spelling, Text};
use crate::tree::{Direction, Edge};

/// Backtracking is tried for up to this many string edits.
const DEEPEST: u32 = 48;
/// One pass bounds at most this share of the rootings. A longer stretch seldom rules any out.
const STRETCHES: u32 = 4;
/// In steps: a word of a pass, a diagonal of the wavefront, and a choice of the backtracking.
const WORD_STEPS: u32 = 2;
const DIAGONAL_STEPS: u32 = 6;
const CHOICE_STEPS: u32 = 24;

/// The comparison that an examination is to spare.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub rooted: bool,
    pub directions: &'static [Direction],
    /// The spelling whose string edits are the true costs, if backtracking may stand in for it.
    pub exact_in: Option<Spelling>,
}

pub enum Verdict {
    /// The trees are farther apart than the limit.
    Beyond,
    /// This is their distance.
    Distance(u32),
    /// It takes a comparison.
    Open,
}

/// The query or its reflection, in one spelling. The distance to B's reflection is that of the
/// query's reflection to B.
#[derive(Clone, Copy, Default)]
struct Pattern<'a> {
    text: Text<'a>,
    rootings: Rootings<'a>,
    subsequence: Subsequence<'a>,
}

/// The examination of one candidate.
struct Trial {
    spelling: Spelling,
    /// The most string edits that are still of interest.
    most: u32,
    /// The least distance so far.
    best: Option<u32>,
    /// The steps that are left.
    steps: u32,
}

impl Trial {
    fn spend(&mut self, steps: u32) -> Result<(), GaveUp> {
        self.steps = self.steps.checked_sub(steps).ok_or(GaveUp)?;
        Ok(())
    }

    /// The steps of a [`Wavefront`] at one rooting.
    fn wavefront_steps(&self, len: u32) -> u32 {
        match self.most {
            most @ ..=DEEPEST => DIAGONAL_STEPS * most * most + len,
            _ => u32::MAX,
        }
    }
}

pub struct Examiner<'a> {
    purpose: Purpose,
    size: u32,
    alphabet: Alphabet<'a>,
    /// By spelling, then direction.
    patterns: [[Pattern<'a>; 2]; 2],
    laps: Laps<'a>,
    /// A lower bound on the string edits at each rooting of the candidate.
    bounds: &'a mut [u32],
    column: &'a mut [u64],
    wavefront: Wavefront<'a>,
    backtrack: Backtrack<'a>,
}

impl<'a> Examiner<'a> {
    /// The workspace for a query of `size` edges, where no tree has more than `most_edges`.
    pub fn bytes_for(size: u32, most_edges: u32) -> u64 {
        let (edges, most_edges) = (u64::from(size), u64::from(most_edges));
        let pattern = |labels| {
            let text = 2 * 5 * edges + u64::from(PADDING) + 4;
            text + Rootings::bytes_for(size, labels) + Subsequence::bytes_for(size, labels)
        };
        let deepest = (2 * (edges + most_edges)).min(DEEPEST.into());
        Alphabet::bytes_for(edges, most_edges)
            + 2 * (pattern((edges + 1).min(MOST_NUMBERS.into())) + pattern(3))
            + Laps::bytes_for(most_edges)
            + 2 * 4 * most_edges
            + 8 * u64::from(Subsequence::most_words(size))
            + Wavefront::bytes_for(deepest)
            + Backtrack::bytes_for(edges, deepest)
            + 16
    }

    /// For a query that is not empty, in these spellings; trees of up to `most_edges` edges, the query
    /// among them; and up to `edits` edits.
    pub fn new(
        (query, spellings): (&[Edge], &[Spelling]),
        (most_edges, edits): (u32, u32),
        speller: &mut Speller,
        mut purpose: Purpose,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let size = query.len() as u32;
        let mut alphabet = Alphabet::new(query, most_edges, arena)?;
        let mut laps = Laps::new(most_edges, arena)?;
        let mut patterns = [[Pattern::default(); 2]; 2];
        for &spelling in spellings {
            let (outline, both) = (
                speller.spell(query, spelling),
                spelling.of(patterns.each_mut()),
            );
            for (pattern, &direction) in both.iter_mut().zip(purpose.directions) {
                laps.read(outline, direction, &mut alphabet);
                let text = laps.keep(arena)?;
                *pattern = Pattern {
                    text,
                    rootings: Rootings::new(text, alphabet.len(), arena)?,
                    subsequence: Subsequence::new(text, spelling, alphabet.len(), arena)?,
                };
            }
        }
        purpose.exact_in = purpose.exact_in.filter(|_| alphabet.is_faithful);
        let deepest = (2 * edits.min(size + most_edges)).min(DEEPEST);
        Ok(Self {
            purpose,
            size,
            alphabet,
            patterns,
            laps,
            bounds: arena.array(2 * most_edges)?,
            column: arena.array(Subsequence::most_words(size))?,
            wavefront: Wavefront::new(deepest, arena)?,
            backtrack: Backtrack::new(size, deepest, arena)?,
        })
    }

    /// The edits that the labels call for: the bound of a sketch, with no labels counted together.
    pub fn bound_by_labels(&mut self, tree: Outline) -> u32 {
        self.size.max(tree.labels.len() as u32) - self.alphabet.common(tree.labels)
    }

    fn patterns(&self, spelling: Spelling) -> impl Iterator<Item = Pattern<'a>> + use<'a> {
        spelling
            .of(self.patterns)
            .into_iter()
            .take(self.purpose.directions.len())
    }

    /// Fills `bounds`, and returns the least.
    fn bound_rootings(&mut self, pattern: &Pattern, most: u32) -> u32 {
        let lap = self.laps.stretch(0, self.laps.len);
        pattern
            .rootings
            .bound(lap.unpadded(), most, self.bounds, self.column);
        // Signed numbers, since every vector instruction set compares those.
        let bounds = self.bounds.part(0, lap.len()).iter();
        bounds.fold(i32::MAX, |least, &bound| least.min(bound as i32)) as u32
    }

    fn bound_stretch(&mut self, pattern: &Pattern, rootings: Range<u32>) -> u32 {
        let len = self.laps.len;
        let stretch = self
            .laps
            .stretch(rootings.start, len + rootings.len() as u32 - 1);
        pattern.subsequence.bound(stretch, len, self.column)
    }

    /// The edits that one pass over the strings calls for, or any number above `edits` if that is more.
    pub fn bound_by_strings(&mut self, tree: Outline, spelling: Spelling, edits: u32) -> u32 {
        self.laps.read(tree, Direction::Forward, &mut self.alphabet);
        let bounds = self
            .patterns(spelling)
            .map(|pattern| match self.purpose.rooted {
                true => self.bound_stretch(&pattern, 0..1),
                false => self.bound_rootings(&pattern, edits * spelling.stretch()),
            });
        spelling.unstretched(bounds.min().unwrap_or(0))
    }

    /// Whether a tree that is not empty is within `edits` of the query. Its work is taken from `steps`.
    pub fn examine(
        &mut self,
        tree: Outline,
        spelling: Spelling,
        edits: u32,
        steps: &mut u32,
    ) -> Verdict {
        let trial = &mut Trial {
            spelling,
            // No distance is larger than the two strings together.
            most: (edits * spelling.stretch()).min(2 * (self.size + tree.labels.len() as u32)),
            best: None,
            steps: steps.saturating_sub(2 * tree.len),
        };
        self.laps.read(tree, Direction::Forward, &mut self.alphabet);
        let tried = self
            .patterns(spelling)
            .try_for_each(|pattern| match self.purpose.rooted {
                _ if tree.len.abs_diff(pattern.text.len()) > trial.most => Ok(()),
                true => self.try_rooting(&pattern, 0, trial),
                false => self.try_rootings(&pattern, trial),
            });
        *steps = trial.steps;
        tried.map_or(Verdict::Open, |()| {
            trial.best.map_or(Verdict::Beyond, Verdict::Distance)
        })
    }

    fn try_rootings(&mut self, pattern: &Pattern, trial: &mut Trial) -> Result<(), GaveUp> {
        let len = self.laps.len;
        trial.spend(2 * WORD_STEPS * pattern.rootings.work(len, trial.most))?;
        let lowest = self.bound_rootings(pattern, trial.most);
        if lowest > trial.most {
            return Ok(());
        }
        self.laps.repeat();
        // The likeliest rooting goes first: its distance leaves few others.
        let likeliest = self
            .bounds
            .iter()
            .position(|&bound| bound == lowest)
            .unwrap_or(0) as u32;
        self.try_rooting(pattern, likeliest, trial)?;
        self.bounds.put(likeliest, u32::MAX);

        // Rootings are tried in order, a stretch at a time. One that is not ruled out is halved.
        let longest = len / STRETCHES + 1;
        let (mut start, mut length) = (0, longest);
        let (pass, wavefront) = (
            WORD_STEPS * pattern.subsequence.work(len),
            trial.wavefront_steps(len),
        );
        while trial.best != Some(0) {
            let is_left = |&bound: &u32| bound <= trial.most;
            let Some(skipped) = self.bounds.part(start, len).iter().position(is_left) else {
                break;
            };
            start += skipped as u32;
            let stretch = self.bounds.part(start, len.min(start + length));
            let count = stretch.iter().rposition(is_left).unwrap_or(0) as u32 + 1;
            if count == 1 || wavefront <= 2 * pass / count {
                self.try_rooting(pattern, start, trial)?;
                (start, length) = (start + 1, longest.min(2 * count));
                continue;
            }
            trial.spend(pass)?;
            if self.bound_stretch(pattern, start..start + count) > trial.most {
                (start, length) = (start + count, longest.min(2 * count - count / 2));
            } else {
                length = count / 2;
            }
        }
        Ok(())
    }

    /// Notes the distance at this rooting if it is the best so far.
    fn try_rooting(
        &mut self,
        pattern: &Pattern,
        rooting: u32,
        trial: &mut Trial,
    ) -> Result<(), GaveUp> {
        let Trial { spelling, most, .. } = *trial;
        let (len, is_exact) = (self.laps.len, self.purpose.exact_in == Some(spelling));
        let (mut least, pass) = (
            len.abs_diff(pattern.text.len()),
            WORD_STEPS * pattern.subsequence.work(len),
        );
        if least <= most && pass < trial.wavefront_steps(len) {
            trial.spend(pass)?;
            least = self.bound_stretch(pattern, rooting..rooting + 1);
            if least <= most && (!is_exact || least > DEEPEST) {
                return Err(GaveUp);
            }
        }
        if least > most {
            return Ok(());
        }
        let (texts, deepest) = ([pattern.text, self.laps.text(rooting)], most.min(DEEPEST));
        for budget in 0..deepest + 1 {
            trial.spend(DIAGONAL_STEPS * (2 * budget.min(deepest - budget) + 2))?;
            self.wavefront.fill(texts, spelling, budget, deepest);
            if budget < least || !self.wavefront.reaches(pattern.text.len(), len, budget) {
                continue;
            }
            if !is_exact {
                return Err(GaveUp);
            }
            // A mapping's cost has the parity of the two lengths together.
            if (budget + pattern.text.len() + len).is_multiple_of(2) {
                let mut choices = trial.steps / CHOICE_STEPS;
                let is_within = self.backtrack.is_within(
                    texts,
                    spelling,
                    &self.wavefront,
                    budget,
                    &mut choices,
                );
                trial.steps = choices * CHOICE_STEPS;
                if is_within? {
                    (trial.best, trial.most) =
                        (Some(spelling.unstretched(budget)), budget.saturating_sub(2));
                    return Ok(());
                }
            }
        }
        if most > deepest { Err(GaveUp) } else { Ok(()) }
    }
}
