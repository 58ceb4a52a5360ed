//! A mapping between RNA structures, as two rows with gaps.

use std::iter::Peekable;
use std::vec;

use urted::Edge;
use urted::rna::bases_match;

use crate::{Costs, Edit, Error, ErrorKind, Mapping, Tree};

/// Two RNA structures, one above the other, with `-` for a gap. B is turned to its best rooting,
/// and runs backwards if its reflection or its other strand won. All rows have one character for each column.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Alignment {
    /// A and B in dot-bracket. Of a pair's two bases, the one that comes first in the row is `(`.
    pub structures: [String; 2],
    /// The letters of A and B, where known. Under costs that read them they are in upper case, with
    /// `U` for `T`, and B's are those of the strand that is aligned.
    pub sequences: [Option<String>; 2],
    /// For each column, the bases of A and B that stand in it, counted from 1 as they were given.
    pub bases: Vec<[Option<u32>; 2]>,
    /// For each column, the cost of its bases and of the pairs that open in it. They add up to the
    /// distance.
    pub costs: Vec<f64>,
    /// Under costs that read the sequence, all that turns A into B, in the order of the columns.
    /// Their costs add up to the distance. Empty under other costs.
    pub edits: Vec<Edit>,
    /// Whether B's row is its reverse complement.
    pub reverse_complement: bool,
    /// Whether B's row is a reflection.
    pub mirrored: bool,
}

impl Alignment {
    /// The base at which B's row starts, counted from 1. `None` if B has no base.
    pub fn b_start(&self) -> Option<u32> {
        self.bases.iter().find_map(|[_, b]| *b)
    }

    /// The share of the columns, from 0 to 1, whose two letters can stand for one base. `None` if a
    /// sequence is unknown, or there is no column.
    pub fn identity(&self) -> Option<f64> {
        let [a, b] = self.sequences.each_ref().map(Option::as_ref);
        let (a, b) = (a.filter(|row| !row.is_empty())?, b?);
        let alike = a.bytes().zip(b.bytes()).filter(|&(a, b)| bases_match(a, b));
        Some(alike.count() as f64 / a.len() as f64)
    }
}

/// One step of the walk round a structure.
#[derive(Clone, Copy)]
struct Visit {
    edge: Edge,
    /// Whether this is the walk's first step along the edge.
    opens: bool,
    /// The base and its symbol. An unpaired base shows at its first step alone.
    shown: Option<(u32, char)>,
    is_matched: bool,
}

impl Mapping {
    /// The mapping as two rows, priced by `costs`, which should be those of the comparison. `None`
    /// without a distance.
    ///
    /// A rooting can lie at the tip of an unpaired base. B then starts with that base. Wherever an
    /// unpaired base is matched with a pair, it shares the column of `(`, and `)` has a gap.
    ///
    /// ```
    /// use urted_host::{Comparer, Costs, Options};
    ///
    /// let mut options = Options::default();
    /// options.costs = Costs::Rna;
    /// let (a, b) = ("((...))..((....))".parse()?, "((....))((...)).".parse()?);
    /// let alignment = Comparer::new().mapping(&a, &b, &options)?.alignment(Costs::Rna)?.unwrap();
    /// assert_eq!(alignment.structures[1].replace('-', ""), "((...)).((....))");
    /// assert_eq!(alignment.b_start(), Some(9));
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if a tree is no RNA structure, or an edge has no valid cost.
    pub fn alignment(&self, costs: Costs) -> Result<Option<Alignment>, Error> {
        if let Some(alignment) = &self.in_bases {
            return Ok(self.report.distance().map(|_| alignment.clone()));
        }
        let [a, b] = &self.trees;
        let matched = |side: usize| self.pairs.iter().map(move |pair| [pair.a, pair.b][side]);
        let not_rna = |name| Error::new(ErrorKind::Input, format!("{name} is no RNA structure"));
        let a_visits = visits(a, matched(0), 0, Direction::Forwards);
        let direction = match self.report.mirrored {
            true => Direction::Backwards,
            false => Direction::Forwards,
        };
        let b_visits = visits(b, matched(1), self.rooting as usize, direction);
        let mut walks = [
            a_visits.ok_or_else(|| not_rna("A"))?,
            b_visits.ok_or_else(|| not_rna("B"))?,
        ];
        if self.report.distance().is_none() {
            return Ok(None);
        }

        let costs = costs.for_pair([a, b])?;
        let costs = costs.for_core();
        let mut alignment = Alignment {
            mirrored: self.report.mirrored,
            ..Alignment::default()
        };
        while let Some(column) = next_column(&mut walks) {
            let shown = column.map(|visit| visit?.shown);
            if shown == [None, None] {
                continue;
            }
            for (row, shown) in alignment.structures.iter_mut().zip(shown) {
                row.push(shown.map_or('-', |(_, symbol)| symbol));
            }
            alignment.bases.push(shown.map(|shown| Some(shown?.0)));
            let opening = column.map(|visit| Some(visit.filter(|visit| visit.opens)?.edge));
            alignment.costs.push(match opening {
                [Some(a), Some(b)] => costs.relabel(&a, &b)?,
                [Some(a), None] => costs.delete(&a)?,
                [None, Some(b)] => costs.insert(&b)?,
                [None, None] => 0.0,
            });
        }
        alignment.sequences = [0, 1].map(|side| {
            let origin = self.trees[side].origin();
            let letters: Vec<char> = origin.sequence.as_ref()?.chars().collect();
            let letter = |bases: &[Option<u32>; 2]| {
                bases[side].map_or(Some('-'), |base| {
                    letters
                        .get((base - origin.bases_before - 1) as usize)
                        .copied()
                })
            };
            alignment.bases.iter().map(letter).collect()
        });
        Ok(Some(alignment))
    }
}

type Visits = Peekable<vec::IntoIter<Visit>>;

/// A mapping keeps the order of the steps, so the next matched steps of the two walks are partners.
fn next_column([a, b]: &mut [Visits; 2]) -> Option<[Option<Visit>; 2]> {
    let alone = |walk: &mut Visits| walk.next_if(|visit| !visit.is_matched);
    (alone(a).map(|deleted| [Some(deleted), None]))
        .or_else(|| alone(b).map(|inserted| [None, Some(inserted)]))
        .or_else(|| Some([Some(a.next()?), Some(b.next()?)]))
}

#[derive(PartialEq)]
enum Direction {
    Forwards,
    Backwards,
}

/// The walk from `rooting`. `None` if the tree is no RNA structure.
fn visits(
    tree: &Tree,
    matched: impl Iterator<Item = u32>,
    rooting: usize,
    direction: Direction,
) -> Option<Visits> {
    let (bases, mut walk) = (tree.bases()?, tree.walk());
    let steps = walk.len();
    walk.rotate_left(rooting.min(steps));
    if direction == Direction::Backwards {
        walk.reverse();
    }
    let (mut is_matched, mut is_seen) = (vec![false; tree.len()], vec![false; tree.len()]);
    for number in matched {
        *is_matched.get_mut(number as usize)? = true;
    }
    let visits = walk.into_iter().map(|dart| {
        let (edge, [first, last]) = (tree.edges()[dart.index], bases[dart.index]);
        let opens = !std::mem::replace(&mut is_seen[dart.index], true);
        let base = if dart.is_down { first } else { last };
        let shown = match first == last {
            true => opens.then_some((base, '.')),
            false => Some((base, if opens { '(' } else { ')' })),
        };
        Visit {
            edge,
            opens,
            shown,
            is_matched: is_matched[edge.number as usize],
        }
    });
    Some(visits.collect::<Vec<_>>().into_iter().peekable())
}
