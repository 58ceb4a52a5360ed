//! From a mapping of bases and half bonds to an alignment of bases and pairs.
//!
//! In a molecule of n bases, the core gives base i the number i, and the half bond that the walk
//! passes just before a paired base i the number n + i. So each paired base has one half bond.

use std::iter;

use urted::rna::{self, HALF_BOND, Model};
use urted::{Edge, Pair};

use super::{Edit, EditKind, Molecule};
use crate::{Alignment, Error, Mapping, Tree};

/// The bases of A and B in one column, counted from 0 on the strands that were compared.
type Column = [Option<usize>; 2];

impl Mapping {
    /// Turns the mapping of two trees with bases into that of the molecules that the caller gave.
    pub(crate) fn into_bases(
        self,
        molecules: [&Tree; 2],
        reverse_complement: bool,
        model: &Model,
    ) -> Result<Self, Error> {
        let mut mapping = Self {
            pairs: Vec::new(),
            rooting: 0,
            reverse_complement,
            in_bases: Some(Alignment::default()),
            trees: molecules.map(Tree::clone),
            ..self
        };
        if self.report.distance().is_none() {
            return Ok(mapping);
        }
        let mut sides = [
            Side::new(molecules[0], &self.trees[0], false)?,
            Side::new(molecules[1], &self.trees[1], reverse_complement)?,
        ];
        link(&mut sides, &self.pairs);
        give_kept_pairs_their_own_bonds(&mut sides, self.report.mirrored);
        let b_order = row_order(&self.trees[1], self.rooting, self.report.mirrored);
        let columns = columns(&sides, b_order);

        let [a, b] = &sides;
        let pair = |column: &Column| {
            Some(Pair {
                a: a.as_written(column[0]?),
                b: b.as_written(column[1]?),
                reversed: 0,
            })
        };
        mapping.pairs = columns.iter().filter_map(pair).collect();
        let b_start = columns.iter().find_map(|column| column[1]);
        mapping.rooting = b_start.map_or(0, |base| b.as_written(base));
        mapping.in_bases = Some(Alignment {
            reverse_complement,
            mirrored: self.report.mirrored,
            ..align(&sides, &columns, model)?
        });
        Ok(mapping)
    }
}

/// From a distance for each rooting of a tree with bases, the least for each base of those rootings
/// at which the row starts with that base.
pub fn by_opening(tree: &Tree, distances: &[f64]) -> Vec<f64> {
    let (mut least, mut by_base) = (f64::INFINITY, Vec::new());
    for (dart, distance) in tree.walk().into_iter().zip(distances) {
        least = least.min(*distance);
        if !dart.is_down && tree.edges()[dart.index].label != HALF_BOND {
            by_base.push(std::mem::replace(&mut least, f64::INFINITY));
        }
    }
    if let Some(first) = by_base.first_mut() {
        *first = first.min(least);
    }
    by_base
}

/// One molecule, and what the mapping does with it.
struct Side {
    molecule: Molecule,
    is_reversed: bool,
    bases_before: u32,
    /// The edge of each base.
    edges: Vec<Edge>,
    /// For each base, the other molecule's base in its column.
    partners: Vec<Option<usize>>,
    /// For each base, the other molecule's base whose half bond its own is matched with.
    bonds: Vec<Option<usize>>,
}

impl Side {
    fn new(given: &Tree, with_bases: &Tree, is_reversed: bool) -> Result<Self, Error> {
        let molecule = match Molecule::of(given)? {
            molecule if is_reversed => molecule.reverse_complement(),
            molecule => molecule,
        };
        let edges = with_bases.edges().iter().copied();
        Ok(Self {
            is_reversed,
            bases_before: given.origin().bases_before,
            edges: edges.filter(|edge| edge.label != HALF_BOND).collect(),
            partners: vec![None; molecule.len()],
            bonds: vec![None; molecule.len()],
            molecule,
        })
    }

    /// The index of a base in the sequence as it was given.
    fn as_written(&self, base: usize) -> u32 {
        match self.is_reversed {
            true => (self.molecule.len() - 1 - base) as u32,
            false => base as u32,
        }
    }

    fn position(&self, base: usize) -> u32 {
        self.bases_before.saturating_add(self.as_written(base) + 1)
    }

    /// Whether `base` and its mate are aligned with a pair of `other`.
    fn keeps_pair(&self, base: usize, other: &Self) -> bool {
        let by_mate = self.molecule.mates[base].and_then(|mate| self.partners[mate]);
        let by_partner = self.partners[base].and_then(|partner| other.molecule.mates[partner]);
        by_mate.is_some() && by_mate == by_partner
    }

    fn describe(&self, bases: &[usize]) -> (Vec<u32>, String) {
        let letter = |base: usize| char::from(self.molecule.letters[base]);
        let both = |&base: &usize| (self.position(base), letter(base));
        bases.iter().map(both).unzip()
    }
}

/// A base never matches a bond.
fn link([a, b]: &mut [Side; 2], pairs: &[Pair]) {
    for pair in pairs {
        let (i, j) = (pair.a as usize, pair.b as usize);
        match [(i, &*a), (j, &*b)].map(|(edge, side)| edge.checked_sub(side.molecule.len())) {
            [Some(i), Some(j)] => (a.bonds[i], b.bonds[j]) = (Some(j), Some(i)),
            _ => (a.partners[i], b.partners[j]) = (Some(j), Some(i)),
        }
    }
}

/// The half bonds of a stem are all alike, so the core may leave out one of a pair that is kept, and
/// match that of a broken neighbour. This swaps them, so that only a pair that changes has a cost.
fn give_kept_pairs_their_own_bonds([a, b]: &mut [Side; 2], is_mirrored: bool) {
    for base in 0..a.molecule.len() {
        // Backwards, the walk comes to a base by the half bond of its mate.
        let beside = if is_mirrored {
            a.molecule.mates[base]
        } else {
            Some(base)
        };
        let own = beside.and_then(|beside| a.partners[beside]);
        let Some(own) = own.filter(|_| a.keeps_pair(base, b)) else {
            continue;
        };
        let (in_b, in_a) = (a.bonds[base].replace(own), b.bonds[own].replace(base));
        if let Some(released) = in_b.filter(|&other| other != own) {
            b.bonds[released] = in_a;
        }
        if let Some(released) = in_a.filter(|&other| other != base) {
            a.bonds[released] = in_b;
        }
    }
}

/// The bases of a tree in the order in which a walk from `rooting` first meets them.
fn row_order(tree: &Tree, rooting: u32, is_backwards: bool) -> Vec<usize> {
    let mut walk = tree.walk();
    walk.rotate_left(rooting as usize);
    if is_backwards {
        walk.reverse();
    }
    let mut is_seen = vec![false; tree.len()];
    walk.retain(|dart| !std::mem::replace(&mut is_seen[dart.index], true));
    let edges = walk.iter().map(|dart| tree.edges()[dart.index]);
    let bases = edges.filter(|edge| edge.label != HALF_BOND);
    bases.map(|edge| edge.number as usize).collect()
}

/// A mapping keeps the order of the bases, so the next matched bases of the two rows are partners.
fn columns([a, b]: &[Side; 2], b_order: Vec<usize>) -> Vec<Column> {
    let mut a_row = (0..a.molecule.len()).peekable();
    let mut b_row = b_order.into_iter().peekable();
    let next = || {
        (a_row.next_if(|&base| a.partners[base].is_none()))
            .map(|deleted| [Some(deleted), None])
            .or_else(|| {
                Some([
                    None,
                    Some(b_row.next_if(|&base| b.partners[base].is_none())?),
                ])
            })
            .or_else(|| Some([Some(a_row.next()?), Some(b_row.next()?)]))
    };
    iter::from_fn(next).collect()
}

/// The rows and the edits. A pair's edit comes in the column of its `(`.
fn align(sides: &[Side; 2], columns: &[Column], model: &Model) -> Result<Alignment, Error> {
    let mut storage = [0.0; rna::table_len(rna::LABELS)];
    let costs = urted::Costs::Table(model.table(rna::LABELS, &mut storage)?);
    let [a, b] = sides;
    let edit = |kind, in_a: &[usize], in_b: &[usize], cost| {
        let ((a, from), (b, to)) = (a.describe(in_a), b.describe(in_b));
        Edit {
            kind,
            a,
            b,
            from,
            to,
            cost,
        }
    };
    // What a paired base pays for standing against an unpaired one belongs to its pair.
    let change_of_pairing = |side: usize, base: usize| {
        let is_unpaired = |partner: usize| sides[1 - side].molecule.mates[partner].is_none();
        match sides[side].partners[base].is_some_and(is_unpaired) {
            true => model.pairing_change,
            false => 0.0,
        }
    };
    let pair_cost = |side: usize, pair: [usize; 2]| -> f64 {
        let bond = |base: usize| sides[side].bonds[base].map_or(model.bond, |_| 0.0);
        let cost = |base| bond(base) + change_of_pairing(side, base);
        cost(pair[0]) + cost(pair[1])
    };

    let mut alignment = Alignment::default();
    let mut sequences = [String::new(), String::new()];
    let mut is_seen = sides.each_ref().map(|side| vec![false; side.edges.len()]);
    for &column in columns {
        let mut edits = Vec::new();
        edits.extend(match column {
            [Some(i), Some(j)]
                if !rna::bases_match(a.molecule.letters[i], b.molecule.letters[j]) =>
            {
                let cost = match a.molecule.mates[i].is_some() == b.molecule.mates[j].is_some() {
                    true => costs.relabel(&a.edges[i], &b.edges[j])?,
                    false => model.mismatch,
                };
                Some(edit(EditKind::Substitute, &[i], &[j], cost))
            }
            [Some(i), None] => Some(edit(EditKind::Delete, &[i], &[], model.delete)),
            [None, Some(j)] => Some(edit(EditKind::Insert, &[], &[j], model.insert)),
            _ => None,
        });
        for (which, side) in sides.iter().enumerate() {
            let Some(base) = column[which] else {
                sequences[which].push('-');
                alignment.structures[which].push('-');
                continue;
            };
            is_seen[which][base] = true;
            let mate = side.molecule.mates[base];
            let later = mate.filter(|&mate| !is_seen[which][mate]);
            sequences[which].push(side.molecule.letters[base].into());
            alignment.structures[which].push(mate.map_or('.', |_| later.map_or(')', |_| '(')));
            if let Some(mate) = later.filter(|_| !side.keeps_pair(base, &sides[1 - which])) {
                let (pair, cost) = ([base, mate], pair_cost(which, [base, mate]));
                edits.push(match which {
                    0 => edit(EditKind::Break, &pair, &[], cost),
                    _ => edit(EditKind::Form, &[], &pair, cost),
                });
            }
        }
        let position = |which: usize| Some(sides[which].position(column[which]?));
        alignment.bases.push([0, 1].map(position));
        alignment
            .costs
            .push(edits.iter().fold(0.0, |sum, edit| sum + edit.cost));
        alignment.edits.append(&mut edits);
    }
    alignment.sequences = sequences.map(Some);
    Ok(alignment)
}
