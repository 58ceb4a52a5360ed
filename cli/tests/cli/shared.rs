//! Published structures with ViennaRNA's distances, where `URTED_SHARED` names their folder.

use std::fs;

use urted_tests::shared;

use crate::support::{Folder, cells};

shared::tests!(
    viroids_give_the_distances_of_viennarna,
    viroids_give_as_many_near_pairs_as_a_plain_scan,
    similar_trees_of_10_000_edges_take_little_memory,
    a_gain_in_a_small_arm_is_found,
);

fn viroids_give_the_distances_of_viennarna() {
    let data = shared::path("data/rna");
    let folder = Folder::new();
    fs::copy(data.join("viroids.dbn"), folder.path("viroids")).unwrap();
    let expected = fs::read_to_string(data.join("expected.tsv")).unwrap();
    let expected = cells(&expected);
    assert_eq!(expected.len(), 11);
    for (column, flags) in [(2, "--rooted"), (3, "")] {
        let list = folder.ok(&format!(
            "matrix viroids --costs rna --output-format pairs {flags}"
        ));
        let list = cells(&list);
        assert_eq!(list.len(), 741);
        for row in &expected[1..] {
            let listed = |a: usize, b: usize| list.contains(&vec![row[a], row[b], row[column]]);
            assert!(listed(0, 1) || listed(1, 0), "{row:?} {flags}");
        }
    }
}

fn viroids_give_as_many_near_pairs_as_a_plain_scan() {
    let data = shared::path("data/collections");
    let folder = Folder::new();
    fs::copy(data.join("viroids.dbn.gz"), folder.path("viroids")).unwrap();
    let expected = fs::read_to_string(data.join("expected.tsv")).unwrap();
    let expected = cells(&expected);
    assert_eq!(expected.len(), 5);
    for row in &expected[1..] {
        let job = "matrix viroids --costs rna --output-format pairs --max-distance";
        let list = folder.ok(&format!("{job} {}", row[0]));
        assert_eq!(list.lines().count().to_string(), row[1], "bound {}", row[0]);
    }
}

fn a_gain_in_a_small_arm_is_found() {
    let (data, folder) = (shared::path("data/cases"), Folder::new());
    for name in ["small-arm.tree", "small-arm.csv"] {
        fs::copy(data.join(name), folder.path(name)).unwrap();
    }
    assert_eq!(
        folder.ok("distance small-arm.tree --costs small-arm.csv"),
        "5"
    );
}

fn similar_trees_of_10_000_edges_take_little_memory() {
    let data = shared::path("data/bench");
    let folder = Folder::new();
    for side in ["a", "b"] {
        fs::copy(
            data.join(format!("near-10000.{side}.tree")),
            folder.path(side),
        )
        .unwrap();
    }
    assert_eq!(folder.ok("distance a b --rooted --max-memory 256MiB"), "17");
    let report = folder.json("distance a b --max-memory 240MiB");
    assert!(report["distance"].as_u64().unwrap() <= 17);
    assert!(report["workspace_bytes"].as_u64().unwrap() <= 240 << 20);
}
