//! Reference values from other programs. These run only where `URTED_SHARED` names their folder.

use std::collections::HashMap;

use serde_json::Value;
use urted::Algorithm;
use urted_tests::model::Table;
use urted_tests::plane::Alphabet;
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Plane, Rng, Room, Run, generate, shared, verify};

shared::tests!(
    rooted_vectors,
    unrooted_vectors,
    weighted_vectors,
    viroids_have_viennas_values,
    bench_pairs_rooted,
    bench_pairs_unrooted,
);

/// The lines of a file, of which there must be `count`.
fn lines(file: &str, count: usize) -> Vec<String> {
    let text = read(file);
    assert_eq!(text.lines().count(), count, "{file}");
    text.lines().map(String::from).collect()
}

fn read(file: &str) -> String {
    std::fs::read_to_string(shared::path(&format!("data/{file}"))).unwrap()
}

fn vectors(name: &str, count: usize) -> Vec<Value> {
    let lines = lines(&format!("vectors/{name}.jsonl"), count);
    lines.iter().map(|line| line.parse().unwrap()).collect()
}

fn case_of(a: &str, b: &str, rooted: bool) -> Case {
    let mut alphabet = Alphabet::default();
    let [a, b] = [a, b].map(|text| {
        let tree = Plane::parse_nodes(text, &mut alphabet);
        if rooted {
            tree
        } else {
            tree.without_bare_root()
        }
    });
    Case::new(a, b).rooted(rooted)
}

fn check_vector(vector: &Value, rooted: bool, model: Model) {
    let [a, b] = ["a", "b"].map(|side| vector[side].as_str().unwrap());
    let case = case_of(a, b, rooted).under(model);
    let expected = vector.get(if rooted { "rooted" } else { "unrooted" });
    let expected = expected.unwrap().as_f64().unwrap_or(f64::INFINITY);
    // The few large vectors would take most of the suite's time on the slow kernels.
    let is_large = case.a.len() * case.b.len() > 200 * 200;
    let few = [Algorithm::Auto, Algorithm::Demaine].map(Run::of).to_vec();
    for run in if is_large && rooted {
        few
    } else {
        Run::every(rooted)
    } {
        verify::distance(&case, &run, expected);
    }
    verify::mapping(&case, &Run::default().within(Room::Minimum), expected);
}

fn rooted_vectors() {
    for vector in vectors("rooted-unit", 81) {
        check_vector(&vector, true, Model::Unit);
    }
}

fn unrooted_vectors() {
    for vector in vectors("unrooted-unit", 400) {
        check_vector(&vector, true, Model::Unit);
        check_vector(&vector, false, Model::Unit);
    }
}

fn weighted_vectors() {
    for vector in vectors("unrooted-weighted", 300) {
        let (mut table, mut alphabet) = (Table::uniform(1.0, 1.0, 1.0), Alphabet::default());
        let cost = |value: &Value| value.as_f64().unwrap_or(f64::INFINITY);
        for (name, row) in vector["relabel"].as_object().unwrap() {
            let from = alphabet.label(name);
            table.delete[from as usize] = cost(&vector["delete"][name]);
            table.insert[from as usize] = cost(&vector["insert"][name]);
            for (to, value) in row.as_object().unwrap() {
                table.set_relabel(from, alphabet.label(to), cost(value));
            }
        }
        check_vector(&vector, false, Model::Table(table));
    }
}

fn viroids_have_viennas_values() {
    let (mut structures, mut name) = (HashMap::new(), "");
    let text = read("rna/viroids.dbn");
    for word in text
        .lines()
        .filter_map(|line| line.split_whitespace().next())
    {
        if let Some(header) = word.strip_prefix('>') {
            name = header;
        } else if word.starts_with(['.', '(']) {
            structures.insert(name, Plane::from_dot_bracket(word));
        }
    }
    for line in lines("rna/expected.tsv", 11).iter().skip(1) {
        let row: Vec<_> = line.split('\t').collect();
        let case = Case::new(structures[row[0]].clone(), structures[row[1]].clone());
        for (rooted, expected) in [(true, row[2]), (false, row[3])] {
            let case = case.clone().under(Model::Rna).rooted(rooted);
            for &algorithm in algorithms(rooted) {
                verify::mapping(&case, &Run::of(algorithm), expected.parse().unwrap());
            }
        }
    }
}

fn check_bench_pairs(rooted: bool) {
    let rng = &mut Rng::with_seed(110);
    for line in lines("bench/expected.tsv", 17).iter().skip(1) {
        let row: Vec<_> = line.split('\t').collect();
        let [a, b] = ["a", "b"].map(|side| read(&format!("bench/{}.{side}.tree", row[0])));
        let mut case = case_of(&a, &b, rooted);
        if !rooted {
            case.b = generate::rerooted(&case.b, rng);
        }
        let is_huge = case.a.len() > 5000;
        let run = Run::default().within(if is_huge {
            Room::Small(256 << 20)
        } else {
            Room::Preferred
        });
        let Ok(expected) = row[if rooted { 1 } else { 2 }].parse() else {
            // With no reference value, a mapping at least proves the distance attainable.
            let distance = run.value(&case);
            assert!(distance <= row[1].parse().unwrap(), "{}", row[0]);
            verify::mapping(&case, &run, distance);
            continue;
        };
        verify::mapping(&case, &run, expected);
        if rooted && !is_huge || case.a.len() * case.b.len() < 600_000 {
            let run = Run::of(Algorithm::Cubic).within(Room::Minimum);
            verify::distance(&case, &run, expected);
        }
    }
}

fn bench_pairs_rooted() {
    check_bench_pairs(true);
}

fn bench_pairs_unrooted() {
    check_bench_pairs(false);
}
