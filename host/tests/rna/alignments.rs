//! Distances against the oracle, and alignments and edits against the molecules.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use urted::rna::Model;
use urted_host::{Alignment, Comparer, Costs, EditKind, Options, SequenceCosts, Tree};

use crate::oracle::{self, Molecule, Prices, can_be_alike};

fn any_molecule(most_bases: usize, rng: &mut Rng) -> Molecule {
    let length = rng.usize(0..=most_bases);
    let alphabet: &[u8] = rng.choice([&b"AC"[..], b"ACGU", b"ACGUNRY"]).unwrap();
    let (mut mates, mut open) = (vec![None; length], Vec::new());
    for base in 0..length {
        if rng.bool() {
            open.push(base);
        } else if let Some(mate) = open.pop_if(|_| rng.u8(..4) > 0) {
            (mates[base], mates[mate]) = (Some(mate), Some(base));
        }
    }
    let letters = (0..length)
        .map(|_| *rng.choice(alphabet).unwrap())
        .collect();
    Molecule { letters, mates }
}

/// Some letters become DNA's, or lower case.
fn tree(molecule: &Molecule, rng: &mut Rng) -> Tree {
    let spell = |&letter: &u8| match (letter, rng.u8(..3)) {
        (b'U', 0) => 'T',
        (_, 1) => letter.to_ascii_lowercase().into(),
        _ => char::from(letter),
    };
    let sequence: String = molecule.letters.iter().map(spell).collect();
    crate::molecule(&sequence, &molecule.structure())
}

/// Either preset, or either with other numbers.
fn any_costs(rng: &mut Rng) -> (SequenceCosts, Prices) {
    let (costs, model) = match rng.bool() {
        true => (SequenceCosts::predicted(), Model::SEQUENCE),
        false => (SequenceCosts::curated(), Model::CURATED),
    };
    let own = [model.delete, model.insert, model.mismatch, model.bond];
    let [delete, insert, mismatch, bond] = match rng.bool() {
        true => own,
        false => own.map(|_| f64::from(rng.u8(..12)) / 2.0),
    };
    let costs = costs.with(Some(delete), Some(insert), Some(mismatch), Some(bond));
    let (discount, change) = (model.paired_discount, model.pairing_change);
    (
        costs.unwrap(),
        [delete, insert, mismatch, bond, discount, change],
    )
}

#[test]
fn every_opening_of_both_circles_has_the_oracles_distance() {
    let (mut rng, mut comparer) = (Rng::with_seed(1), Comparer::new());
    for _ in 0..120 {
        let [a, b] = [(); 2].map(|()| any_molecule(7, &mut rng));
        let ((costs, prices), mut options) = (any_costs(&mut rng), Options::default());
        options.costs = Costs::RnaSequence(&costs);
        let circular = oracle::circular(&a, &b, prices);
        for i in 0..a.letters.len().max(1) {
            for j in 0..b.letters.len().max(1) {
                let (a, b) = (a.opened_at(i), b.opened_at(j));
                let [x, y] = [&a, &b].map(|molecule| tree(molecule, &mut rng));
                for (rooted, expected) in
                    [(false, circular), (true, oracle::linear(&a, &b, prices))]
                {
                    options.rooted = rooted;
                    let found = comparer.distance(&x, &y, &options).unwrap().distance();
                    assert_eq!(found, Some(expected), "{a:?} {b:?} {prices:?} {rooted}");
                }
            }
        }
    }
}

/// B in the direction and on the strand of its row.
fn as_aligned(b: &Molecule, reverse_complement: bool, mirrored: bool) -> Molecule {
    let b = if reverse_complement {
        b.complemented()
    } else {
        b.clone()
    };
    if reverse_complement == mirrored {
        b
    } else {
        b.reversed()
    }
}

#[test]
fn the_nearest_strand_and_direction_wins() {
    let (mut rng, mut comparer) = (Rng::with_seed(2), Comparer::new());
    for _ in 0..100 {
        let [a, b] = [(); 2].map(|()| any_molecule(6, &mut rng));
        let ((costs, prices), mut options) = (any_costs(&mut rng), Options::default());
        (options.costs, options.both_strands) = (Costs::RnaSequence(&costs), true);
        (options.rooted, options.mirror) = (rng.bool(), rng.bool());
        let distance = if options.rooted {
            oracle::linear
        } else {
            oracle::circular
        };
        let on = |strand, mirrored| distance(&a, &as_aligned(&b, strand, mirrored), prices);
        let [given, other] =
            [false, true].map(|strand| on(strand, false).min(on(strand, options.mirror)));
        let [x, y] = [&a, &b].map(|molecule| tree(molecule, &mut rng));
        let mapping = comparer.mapping(&x, &y, &options).unwrap();
        assert_eq!(mapping.report.distance(), Some(given.min(other)));
        assert_eq!(mapping.reverse_complement, other < given);
    }
}

/// The rows must be the molecules, B turned.
fn check_rows(alignment: &Alignment, a: &Molecule, b: &Molecule) {
    let length = b.letters.len();
    let is_backwards = alignment.reverse_complement != alignment.mirrored;
    let start = alignment.b_start().unwrap_or(1) as usize - 1;
    let stride = if is_backwards {
        length.saturating_sub(1)
    } else {
        1
    };
    let b_order = (0..length).map(|step| (start + step * stride) % length);
    let b = if alignment.reverse_complement {
        &b.complemented()
    } else {
        b
    };
    let orders = [Vec::from_iter(0..a.letters.len()), b_order.collect()];
    for (side, (molecule, order)) in [a, b].into_iter().zip(orders).enumerate() {
        let (turned, row) = (
            molecule.in_order(&order),
            alignment.sequences[side].as_ref(),
        );
        assert_eq!(
            alignment.structures[side].replace('-', ""),
            turned.structure()
        );
        assert_eq!(row.unwrap().replace('-', "").into_bytes(), turned.letters);
        let bases = alignment.bases.iter().filter_map(|column| column[side]);
        assert!(bases.map(|base| base as usize - 1).eq(order));
    }
}

/// Carried out on A, the edits must give B. None may be needless, or cost more than its price.
fn check_edits(alignment: &Alignment, a: &Molecule, b: &Molecule, prices: Prices) {
    let b = if alignment.reverse_complement {
        &b.complemented()
    } else {
        b
    };
    let [delete, insert, mismatch, bond, _, change] = prices;
    let pairs_of = |molecule: &Molecule| -> BTreeSet<BTreeSet<u32>> {
        let pair = |(base, mate): (usize, &Option<usize>)| Some([base, (*mate)?]);
        let pairs = molecule.mates.iter().enumerate().filter_map(pair);
        pairs
            .map(|pair| pair.map(|base| base as u32 + 1).into())
            .collect()
    };
    let partners: BTreeMap<u32, u32> =
        (alignment.bases.iter().filter_map(|[a, b]| a.zip(*b))).collect();
    let (mut letters, mut pairs) = (
        BTreeMap::from_iter((1..).zip(a.letters.clone())),
        pairs_of(a),
    );
    let (mut new_letters, mut new_pairs) = (BTreeMap::new(), BTreeSet::new());
    for edit in &alignment.edits {
        let (from, to) = (edit.from.as_bytes(), edit.to.as_bytes());
        let is_right = match edit.kind {
            EditKind::Substitute => {
                letters.insert(edit.a[0], to[0]) == Some(from[0])
                    && partners[&edit.a[0]] == edit.b[0]
                    && !can_be_alike(from[0], to[0])
                    && edit.cost <= mismatch
            }
            EditKind::Delete => letters.remove(&edit.a[0]) == Some(from[0]) && edit.cost == delete,
            EditKind::Insert => {
                new_letters.insert(edit.b[0], to[0]).is_none() && edit.cost == insert
            }
            EditKind::Break => {
                let moved = edit.a.iter().filter_map(|base| partners.get(base).copied());
                pairs.remove(&edit.a.iter().copied().collect())
                    && !pairs_of(b).contains(&moved.collect())
                    && edit.cost <= 2.0 * (bond + change)
            }
            _ => {
                new_pairs.insert(BTreeSet::from_iter(edit.b.iter().copied()))
                    && edit.cost <= 2.0 * (bond + change)
            }
        };
        assert!(is_right, "{edit:?} in {alignment:?}");
    }
    for pair in pairs {
        assert!(new_pairs.insert(pair.iter().map(|base| partners[base]).collect()));
    }
    assert_eq!(new_pairs, pairs_of(b));
    new_letters.extend(
        letters
            .iter()
            .map(|(base, &letter)| (partners[base], letter)),
    );
    assert!(new_letters.keys().copied().eq(1..=b.letters.len() as u32));
    assert!((new_letters.values().zip(&b.letters)).all(|(&made, &own)| can_be_alike(made, own)));
}

#[test]
fn the_edits_turn_a_into_b_and_add_up_to_the_distance() {
    let (mut rng, mut comparer) = (Rng::with_seed(3), Comparer::new());
    let mut kinds_of_row = BTreeSet::new();
    for round in 0..2000 {
        let [a, b] = [(); 2].map(|()| any_molecule([5, 12, 30][round % 3], &mut rng));
        let ((costs, prices), mut options) = (any_costs(&mut rng), Options::default());
        options.costs = Costs::RnaSequence(&costs);
        [options.rooted, options.mirror, options.both_strands] = [(); 3].map(|()| rng.bool());
        let [x, y] = [&a, &b].map(|molecule| tree(molecule, &mut rng));
        let mapping = comparer.mapping(&x, &y, &options).unwrap();
        let alignment = mapping.alignment(options.costs).unwrap().unwrap();

        check_rows(&alignment, &a, &b);
        check_edits(&alignment, &a, &b, prices);
        let by_edits = alignment.edits.iter().map(|edit| edit.cost).sum();
        assert_eq!(Some(by_edits), mapping.report.distance(), "{alignment:?}");
        assert_eq!(alignment.costs.iter().sum::<f64>(), by_edits);
        let columns = alignment.bases.iter().filter_map(|[a, b]| a.zip(*b));
        assert!(columns.eq(mapping.pairs.iter().map(|pair| (pair.a + 1, pair.b + 1))));
        assert_eq!(mapping.rooting + 1, alignment.b_start().unwrap_or(1));
        if options.rooted && !b.letters.is_empty() {
            let is_backwards = alignment.reverse_complement != alignment.mirrored;
            let end = if is_backwards { b.letters.len() - 1 } else { 0 };
            assert_eq!(mapping.rooting as usize, end);
        }
        if round < 200 {
            let picture = mapping.svg(["a", "b"]).unwrap();
            assert!(
                !picture.contains("NaN") && !picture.contains("inf"),
                "{picture}"
            );
        }
        kinds_of_row.insert([
            options.rooted,
            alignment.mirrored,
            alignment.reverse_complement,
        ]);
    }
    assert_eq!(kinds_of_row.len(), 8);
}
