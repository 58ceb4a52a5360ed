//! RNA with its sequence: the builder and the model, against an oracle on bases and pairs.

use std::collections::HashMap;
use std::fs;

use urted::rna::{self, Error, Model, NO_MATE, Structure};
use urted::text::Labels;
use urted::{Costs, Edge, Options, Pair, Tree};
use urted_tests::{Rng, pick, rounds, shared};

use crate::molecules::{Molecule, circular_distance, linear_distance, meaning, substitution};

const LETTERS: &[u8] = b"ACGUTRYSWKMBDHVNXacgutryswkmbdhvnx";

fn edges(molecule: &Molecule, model: &Model) -> Vec<Edge> {
    let build = |structure| {
        let mut edges = vec![Edge::default(); rna::edges_for(molecule.len())];
        let tree = rna::build(&molecule.sequence, structure, model, &mut edges);
        tree.unwrap().edges().to_vec()
    };
    let mate = |mate: &Option<usize>| mate.map_or(NO_MATE, |mate| mate as u32);
    let (mates, symbols) = (
        Vec::from_iter(molecule.mates.iter().map(mate)),
        molecule.dot_bracket(),
    );
    let edges = build(Structure::DotBracket(&symbols));
    assert_eq!(edges, build(Structure::Mates(&mates)));
    edges
}

/// The distance and the mapping, with the smallest table that will do.
fn compare(a: &Molecule, b: &Molecule, model: &Model, rooted: bool) -> (f64, Vec<Pair>) {
    let (a, b) = (edges(a, model), edges(b, model));
    let labels = a.iter().chain(&b).map(|edge| edge.label + 1).max();
    let storage = &mut [f64::NAN; rna::table_len(rna::LABELS)];
    let mut options = Options::default();
    options.rooted = rooted;
    options.costs = Costs::Table(model.table(labels.unwrap_or(0), storage).unwrap());
    let size = urted::workspace_size(a.len(), b.len(), &options).unwrap();
    let (workspace, pairs) = (
        &mut vec![0; size.preferred],
        &mut vec![Pair::default(); a.len()],
    );
    let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
    let mapping = urted::mapping(a, b, &options, workspace, pairs).unwrap();
    (mapping.report.distance().unwrap(), mapping.pairs.to_vec())
}

fn any_model(rng: &mut Rng) -> Model {
    let mut own = Model::SEQUENCE;
    [own.delete, own.insert, own.mismatch, own.bond] = [(); 4].map(|()| f64::from(rng.u32(..9)));
    [own.paired_discount, own.pairing_change] = [(); 2].map(|()| f64::from(rng.u32(..3)));
    pick(rng, &[Model::SEQUENCE, Model::CURATED, own, own])
}

/// What a mapping costs, read by the edges' numbers alone.
fn cost_in_bases(a: &Molecule, b: &Molecule, model: &Model, pairs: &[Pair]) -> f64 {
    let paired = |molecule: &Molecule| molecule.mates.iter().flatten().count() as f64;
    let mut cost = a.len() as f64 * model.delete + b.len() as f64 * model.insert;
    cost += (paired(a) + paired(b)) * model.bond;
    for (i, j) in pairs.iter().map(|pair| (pair.a as usize, pair.b as usize)) {
        assert_eq!(i < a.len(), j < b.len(), "a base matches a bond");
        if i < a.len() {
            let base = |of: &Molecule, at: usize| (of.sequence[at], of.mates[at].is_some());
            cost += substitution(model, base(a, i), base(b, j)) - model.delete - model.insert;
        } else {
            assert!(a.mates[i - a.len()].is_some() && b.mates[j - b.len()].is_some());
            cost -= 2.0 * model.bond;
        }
    }
    cost
}

#[test]
fn every_opening_of_both_circles_gives_the_oracles_distance() {
    for mut rng in rounds(81, 300) {
        let (model, letters) = (
            any_model(&mut rng),
            pick(&mut rng, &[&b"AC"[..], b"ACGU", LETTERS]),
        );
        let [a, b] = [(); 2].map(|()| Molecule::any(rng.usize(..=9), letters, &mut rng));
        let expected = circular_distance(&a, &b, &model);
        let linear = linear_distance(&a, &b, &model);
        assert_eq!(
            compare(&a, &b, &model, true).0,
            linear,
            "{a:?}\n{b:?}\n{model:?}"
        );
        for a in (0..a.len().max(1)).map(|start| a.opened_at(start)) {
            for b in (0..b.len().max(1)).map(|start| b.opened_at(start)) {
                let (distance, pairs) = compare(&a, &b, &model, false);
                let found = (distance, cost_in_bases(&a, &b, &model, &pairs));
                assert_eq!(found, (expected, expected), "{a:?}\n{b:?}\n{model:?}");
            }
        }
    }
}

#[test]
fn a_pair_is_two_half_bonds_with_its_bases_between_them() {
    let molecule = Molecule::parse("GAtc", "(.).");
    let describe = |model| {
        let text = |edge: &Edge| rna::label_text(edge.label).unwrap();
        let edge = |edge: &Edge| format!("{}{}:{}", text(edge), edge.number, edge.descendants);
        Vec::from_iter(edges(&molecule, model).iter().map(edge)).join(" ")
    };
    assert_eq!(describe(&Model::SEQUENCE), "P4:4 G0:0 P6:1 A1:0 U2:0 C3:0");
    assert_eq!(describe(&Model::CURATED), "P4:4 g0:0 P6:1 A1:0 u2:0 C3:0");

    let room = &mut [Edge::default(); 4];
    let bare = rna::build(b"GAtc", Structure::Unpaired, &Model::CURATED, room).unwrap();
    assert_eq!(
        bare.edges(),
        edges(&Molecule::parse("GAUC", "...."), &Model::SEQUENCE)
    );
}

#[test]
fn every_byte_is_a_base_or_an_error() {
    for a in 0..=u8::MAX {
        let room = &mut [Edge::default(); 2];
        let fault = rna::build(&[b'A', a], Structure::Unpaired, &Model::SEQUENCE, room).err();
        assert_eq!(
            fault,
            (!LETTERS.contains(&a)).then_some(Error::UnknownBase { position: 1 })
        );
        for b in 0..=u8::MAX {
            let share_a_base = meaning(a).chars().any(|base| meaning(b).contains(base));
            assert_eq!(rna::bases_match(a, b), share_a_base, "{a} {b}");
        }
    }
}

#[test]
fn plain_bases_fit_a_small_table_and_texts_a_label_table() {
    let molecule = Molecule::parse("ACGUACGU", "(())....");
    for model in [Model::SEQUENCE, Model::CURATED] {
        let highest = edges(&molecule, &model).iter().map(|edge| edge.label).max();
        assert_eq!(highest, Some(model.plain_labels() - 1));
    }
    let memory = &mut [0; Labels::bytes_for(32, 32)];
    let mut labels = Labels::new(memory).unwrap();
    for label in 0..rna::LABELS {
        assert_eq!(
            labels.intern(rna::label_text(label).unwrap().as_bytes()),
            Some(label)
        );
    }
    assert_eq!(rna::label_text(rna::LABELS), None);
}

#[test]
fn faults_are_named() {
    use Error::*;
    use Structure::{DotBracket, Mates};
    const N: u32 = NO_MATE;
    for (structure, fault) in [
        (
            DotBracket(b"(.["),
            LengthMismatch {
                sequence: 4,
                structure: 3,
            },
        ),
        (
            Mates(&[N; 5]),
            LengthMismatch {
                sequence: 4,
                structure: 5,
            },
        ),
        (DotBracket(b".[.]"), UnknownSymbol { position: 1 }),
        (DotBracket(b"(((("), UnclosedBracket { position: 0 }),
        (DotBracket(b"()(."), UnclosedBracket { position: 2 }),
        (DotBracket(b"())("), UnopenedBracket { position: 2 }),
        (Mates(&[N, 1, N, N]), OneSidedPair { position: 1 }),
        (Mates(&[N, N, 4, N]), OneSidedPair { position: 2 }),
        (Mates(&[3, 3, N, 0]), OneSidedPair { position: 1 }),
        (Mates(&[2, 3, 0, 1]), CrossingPairs { position: 1 }),
        (DotBracket(b"(())"), OutputTooSmall { needed: 8 }),
    ] {
        let room = &mut vec![
            Edge::default();
            if fault == (OutputTooSmall { needed: 8 }) {
                7
            } else {
                8
            }
        ];
        assert_eq!(
            rna::build(b"ACGU", structure, &Model::SEQUENCE, room),
            Err(fault)
        );
    }
    let edges = urted::MAX_EDGES + 1;
    let tree = rna::build(
        &vec![b'A'; edges],
        Structure::Unpaired,
        &Model::SEQUENCE,
        &mut [],
    );
    assert_eq!(tree, Err(TooManyEdges { edges }));
    let message = UnknownBase { position: 0 }.to_string();
    assert_eq!(message, "base 1 is not A, C, G, U, T or an IUPAC code");
}

#[test]
fn bad_costs_and_short_storage_are_refused() {
    let fault = Model::SEQUENCE.table(6, &mut [0.0; 47]).err();
    assert_eq!(fault, Some(urted::Error::OutputTooSmall { needed: 48 }));
    for (field, bad) in (0..6).flat_map(|field| [(field, -1.0), (field, f64::NAN)]) {
        let (mut model, mut costs) = (Model::SEQUENCE, [1.0; 6]);
        costs[field] = bad;
        [
            model.delete,
            model.insert,
            model.mismatch,
            model.bond,
            model.paired_discount,
            model.pairing_change,
        ] = costs;
        assert_eq!(
            model.table(6, &mut [0.0; 48]).err(),
            Some(urted::Error::InvalidCost)
        );
    }
}

/// Checks the reference distances of the pairs whose kind `is_wanted`, and counts them.
fn check_reference_pairs(file: &str, is_wanted: fn(&str) -> bool) -> usize {
    let read = |name| fs::read_to_string(shared::path(&format!("data/sequences/{name}"))).unwrap();
    let (records, pairs) = (read(file), read("pairs.tsv"));
    let lines: Vec<_> = records.lines().collect();
    let molecules: HashMap<_, _> = (lines.chunks(3))
        .map(|record| {
            (
                record[0][1..].split(' ').next().unwrap(),
                Molecule::parse(record[1], record[2]),
            )
        })
        .collect();
    let rows = pairs
        .lines()
        .skip(1)
        .map(|row| Vec::from_iter(row.split('\t')));
    let rows: Vec<_> = rows.filter(|row| is_wanted(row[0])).collect();
    for row in &rows {
        let (a, b) = (&molecules[row[1]], &molecules[row[2]]);
        let (distance, pairs) = compare(a, b, &Model::SEQUENCE, false);
        assert_eq!(Ok(distance), row[3].parse(), "{row:?}");
        assert_eq!(cost_in_bases(a, b, &Model::SEQUENCE, &pairs), distance);
    }
    rows.len()
}

fn viroids_have_their_reference_distances() {
    assert_eq!(
        check_reference_pairs("viroids.dbn", |kind| kind != "delta"),
        30
    );
}

fn delta_viruses_have_their_reference_distances() {
    assert_eq!(
        check_reference_pairs("delta-viruses.dbn", |kind| kind == "delta"),
        4
    );
}

shared::tests!(
    viroids_have_their_reference_distances,
    delta_viruses_have_their_reference_distances
);
