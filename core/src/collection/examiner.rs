//! What the strings say about a query and one candidate: often enough to spare the comparison.

use super::alignment::{Masks, Steps};
use super::alphabet::{Alphabet, MOST_NUMBERS};
use super::backtrack::{Backtrack, GaveUp};
use super::spelling::{PADDING, Speller, Spelling, Text, direct};
use super::wavefront::Wavefront;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::compare::Options;
use crate::cost::Costs;
use crate::plan::Algorithm;
use crate::tree::Edge;

/// Backtracking is tried for up to this many string edits.
const DEEPEST: u32 = 48;
/// A bound on a rooting that has been dealt with.
const DONE: u32 = i32::MAX as u32;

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
    masks: Masks<'a>,
}

/// Two laps of the tour of the tree that was read last.
struct Laps<'a> {
    speller: Speller<'a>,
    symbols: &'a mut [u8],
    back: &'a mut [u32],
    /// The symbols in one lap.
    len: u32,
}

impl Laps<'_> {
    /// Writes the first lap.
    fn read(&mut self, edges: &[Edge], spelling: Spelling, alphabet: &Alphabet) {
        let (symbols, back) = (&mut *self.symbols, &mut *self.back);
        self.len = self.speller.spell(edges, spelling, |edge, first, last| {
            let symbol = alphabet.number(edges.at(edge).label) << 1;
            symbols.put(first, symbol);
            symbols.put(last, symbol | 1);
            back.put(first, first.wrapping_sub(last));
            back.put(last, last - first);
        });
        for back in back.iter_mut().take(self.len as usize) {
            *back = back.wrapping_add(if (*back as i32) < 0 { self.len } else { 0 });
        }
    }

    fn repeat(&mut self) {
        repeat(self.symbols, self.len);
        repeat(self.back, self.len);
    }

    /// The tree from `rooting`. Any but 0 needs the second lap.
    fn text<'t>(&'t self, rooting: u32, spare: &'t mut [u8]) -> Text<'t> {
        let back = self.back.part(rooting, rooting + self.len);
        if rooting == 0 {
            let symbols = &*self.symbols;
            return Text { symbols, back };
        }
        direct(self.symbols.part(rooting, rooting + self.len), back, spare);
        Text {
            symbols: spare,
            back,
        }
    }

    fn pattern<'p>(
        &self,
        is_reflection: bool,
        labels: u32,
        arena: &mut Arena<'p>,
    ) -> Result<Pattern<'p>, Stop> {
        let len = self.len;
        let (symbols, back) = (arena.array::<u8>(len + PADDING)?, arena.array::<u32>(len)?);
        for place in 0..len {
            let from = if is_reflection {
                len - 1 - place
            } else {
                place
            };
            let mut distance = self.back.at(from);
            if is_reflection && distance > 0 {
                distance = len - distance;
            }
            back.put(place, distance);
            symbols.put(
                place,
                self.symbols.at(from) & !1 | u8::from(distance <= place),
            );
        }
        let text = Text { symbols, back };
        let masks = Masks::new(text, labels, arena)?;
        Ok(Pattern { text, masks })
    }
}

fn repeat<T: Copy>(laps: &mut [T], len: u32) {
    if let Some((first, second)) = laps.split_at_mut_checked(len as usize) {
        for (copy, &item) in second.iter_mut().zip(&*first) {
            *copy = item;
        }
    }
}

pub struct Examiner<'a> {
    rooted: bool,
    directions: usize,
    size: u32,
    /// The spelling whose string edits are the true costs, if backtracking may stand in for a comparison.
    exact_in: Option<Spelling>,
    alphabet: Alphabet<'a>,
    /// By spelling, then direction.
    patterns: [[Pattern<'a>; 2]; 2],
    laps: Laps<'a>,
    turned: &'a mut [u8],
    /// A lower bound on the string edits at each rooting of the candidate.
    bounds: &'a mut [u32],
    column: &'a mut [Steps],
    wavefront: Wavefront<'a>,
    backtrack: Backtrack<'a>,
}

impl<'a> Examiner<'a> {
    /// The workspace for a query of `size` edges, where no tree has more than `most_edges`.
    pub fn bytes_for(size: u64, most_edges: u64) -> u64 {
        let labels = (size + 1).min(MOST_NUMBERS.into());
        let pattern = |labels| 2 * 5 * size + 16 + Masks::bytes_for(2 * size, labels);
        let deepest = (2 * (size + most_edges)).min(DEEPEST.into());
        Alphabet::bytes_for(size)
            + 2 * (pattern(labels) + pattern(3))
            + (Speller::BYTES_PER_EDGE + 2 * (2 * 5 + 1 + 4)) * most_edges
            + 16 * (2 * size).div_ceil(64)
            + Wavefront::bytes_for(deepest)
            + Backtrack::bytes_for(size, deepest)
            + 128
    }

    /// For a query that is not empty, candidates of up to `most_edges` edges, and up to `edits` edits.
    /// `is_structure` says whether it will be spelled in bases too.
    pub fn new(
        (query, is_structure): (&[Edge], bool),
        most_edges: u32,
        edits: u32,
        options: &Options,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let size = query.len() as u32;
        let most_edges = most_edges.max(size);
        let alphabet = Alphabet::new(query, arena)?;
        let mut laps = Laps {
            speller: Speller::new(most_edges, arena)?,
            symbols: arena.array(4 * most_edges + PADDING)?,
            back: arena.array(4 * most_edges)?,
            len: 0,
        };
        let directions = 1 + usize::from(options.mirror);
        let mut patterns = [[Pattern::default(); 2]; 2];
        let spellings = [Spelling::Darts, Spelling::Bases].into_iter();
        for (spelling, patterns) in spellings
            .zip(&mut patterns)
            .take(1 + usize::from(is_structure))
        {
            laps.read(query, spelling, &alphabet);
            for (is_reflection, pattern) in [false, true].into_iter().zip(patterns).take(directions)
            {
                *pattern = laps.pattern(is_reflection, alphabet.len(), arena)?;
            }
        }
        let exact_in = match options.costs {
            _ if options.algorithm != Algorithm::Auto || !alphabet.is_faithful => None,
            Costs::Unit => Some(Spelling::Darts),
            Costs::Rna => Some(Spelling::Bases),
            _ => None,
        };
        let deepest = (2 * edits.min(size + most_edges)).min(DEEPEST);
        Ok(Self {
            rooted: options.rooted,
            directions,
            size,
            exact_in,
            alphabet,
            patterns,
            laps,
            turned: arena.array(2 * most_edges + PADDING)?,
            bounds: arena.array(2 * most_edges)?,
            column: arena
                .array::<u64>(2 * (2 * size).div_ceil(64))?
                .as_chunks_mut()
                .0,
            wavefront: Wavefront::new(deepest, arena)?,
            backtrack: Backtrack::new(size, deepest, arena)?,
        })
    }

    /// The edits that the labels call for: the bound of a sketch, with no labels counted together.
    pub fn bound_by_labels(&mut self, edges: &[Edge]) -> u32 {
        self.size.max(edges.len() as u32) - self.alphabet.common(edges)
    }

    fn read(
        &mut self,
        edges: &[Edge],
        spelling: Spelling,
    ) -> impl Iterator<Item = Pattern<'a>> + use<'a> {
        self.laps.read(edges, spelling, &self.alphabet);
        if !self.rooted {
            self.laps.repeat();
        }
        let [darts, bases] = self.patterns;
        let patterns = if spelling == Spelling::Darts {
            darts
        } else {
            bases
        };
        patterns.into_iter().take(self.directions)
    }

    /// Fills `bounds`, and returns the least.
    fn bound_rootings(&mut self, pattern: Pattern, most: u32) -> u32 {
        let len = self.laps.len;
        let bounds = self.bounds.get_mut(..len as usize).unwrap_or_default();
        let laps = self.laps.symbols.part(0, 2 * len);
        pattern
            .masks
            .bound_rootings(laps, most, bounds, self.column);
        least(bounds)
    }

    /// The edits that one pass over the strings calls for, or any number above `edits` if that is more.
    pub fn bound_by_strings(&mut self, edges: &[Edge], spelling: Spelling, edits: u32) -> u32 {
        let mut bound = u32::MAX;
        for pattern in self.read(edges, spelling) {
            bound = bound.min(if self.rooted {
                let text = self.laps.symbols.part(0, self.laps.len);
                pattern.masks.distance(text, spelling, self.column)
            } else {
                self.bound_rootings(pattern, edits * spelling.stretch())
            });
        }
        bound.div_ceil(spelling.stretch())
    }

    /// Whether a tree that is not empty is within `edits` of the query.
    pub fn examine(&mut self, edges: &[Edge], spelling: Spelling, edits: u32) -> Verdict {
        let size = edges.len() as u32;
        let mut trial = Trial {
            spelling,
            // No distance is larger than the two strings together.
            most: (edits * spelling.stretch()).min(2 * (self.size + size)),
            best: None,
            steps: self.size * size / if self.rooted { 2 } else { 1 } + 64,
        };
        for pattern in self.read(edges, spelling) {
            if self.try_rootings(pattern, &mut trial).is_err() {
                return Verdict::Open;
            }
        }
        trial.best.map_or(Verdict::Beyond, Verdict::Distance)
    }

    fn try_rootings(&mut self, pattern: Pattern, trial: &mut Trial) -> Result<(), GaveUp> {
        let len = self.laps.len;
        if len.abs_diff(pattern.text.len()) > trial.most {
            return Ok(());
        }
        if self.rooted {
            return self.try_rooting(pattern, 0, trial).map(drop);
        }
        // The next rooting moves one symbol and turns its mate round.
        let slope = if trial.spelling == Spelling::Darts {
            3
        } else {
            4
        };
        let mut lowest = self.bound_rootings(pattern, trial.most);
        while lowest <= trial.most && trial.best != Some(0) {
            let rooting = self
                .bounds
                .iter()
                .position(|&bound| bound == lowest)
                .unwrap_or(0) as u32;
            let distance = self.try_rooting(pattern, rooting, trial)?;
            self.bounds.put(rooting, DONE);
            for step in (1..len).take_while(|step| slope * step + trial.most < distance) {
                for other in [rooting + step, rooting + len - step] {
                    self.bounds
                        .put(if other < len { other } else { other - len }, DONE);
                }
            }
            lowest = least(self.bounds.part(0, len));
        }
        Ok(())
    }

    /// Notes the distance at this rooting if it is the best so far. Returns a lower bound on the
    /// string edits there.
    fn try_rooting(
        &mut self,
        pattern: Pattern,
        rooting: u32,
        trial: &mut Trial,
    ) -> Result<u32, GaveUp> {
        let Trial { spelling, most, .. } = *trial;
        let texts @ [a, b] = [pattern.text, self.laps.text(rooting, self.turned)];
        let is_exact = self.exact_in == Some(spelling);
        let mut bound = a.len().abs_diff(b.len());
        // A wavefront has about most² / 2 entries, each as dear as two words of a column.
        if bound <= most && (most > DEEPEST || pattern.masks.words * b.len() < most * most) {
            bound = pattern.masks.distance(b.unpadded(), spelling, self.column);
            if bound <= most && (!is_exact || bound > DEEPEST) {
                return Err(GaveUp);
            }
        }
        if bound > most {
            return Ok(bound);
        }
        let deepest = most.min(DEEPEST);
        for budget in 0..=deepest {
            self.wavefront.fill(texts, spelling, budget, deepest);
            if !self.wavefront.reaches(a.len(), b.len(), budget) {
                bound = bound.max(budget + 1);
                continue;
            }
            if !is_exact {
                return Err(GaveUp);
            }
            // A mapping's cost has the parity of the two lengths together.
            let guide = (&self.wavefront, spelling == Spelling::Darts);
            if (budget + a.len() + b.len()).is_multiple_of(2)
                && self
                    .backtrack
                    .is_within(texts, guide, budget, &mut trial.steps)?
            {
                trial.best = Some(budget.div_ceil(spelling.stretch()));
                trial.most = budget.saturating_sub(2);
                return Ok(bound);
            }
        }
        if most > deepest {
            Err(GaveUp)
        } else {
            Ok(bound)
        }
    }
}

/// The examination of one candidate.
struct Trial {
    spelling: Spelling,
    /// The most string edits that are still of interest.
    most: u32,
    /// The least distance so far.
    best: Option<u32>,
    /// The steps left for backtracking.
    steps: u32,
}

fn least(bounds: &[u32]) -> u32 {
    // Signed numbers, since every vector instruction set compares those.
    bounds
        .iter()
        .fold(DONE as i32, |least, &bound| least.min(bound as i32)) as u32
}
