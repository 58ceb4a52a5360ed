//! Answers in the user's own terms: bases, clades and vertices.

use serde_json::json;

use crate::support::Folder;

/// B is A without its last base, opened at its base 6.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write(
        "pair",
        ">a\nGAAACGGUUCCA\n(...)((..)).\n>b\nGGUUCCGAAAC\n((..))(...)",
    );
    folder
}

#[test]
fn the_alignment_turns_b_and_says_where_it_starts() {
    let folder = folder();
    assert_eq!(
        folder.ok("distance pair --costs rna --alignment"),
        "1\nB starts at base 7\nA GAAACGGUUCCA\nA (...)((..)).\nB (...)((..))-\nB GAAACGGUUCC-"
    );
    let object = &folder.json("distance pair --costs rna --alignment")["alignment"];
    assert_eq!(object["b_start"], 7);
    assert_eq!(
        object["structures"],
        json!(["(...)((..)).", "(...)((..))-"])
    );
    assert_eq!(
        [&object["bases"][5], &object["bases"][11]],
        [&json!([6, 1]), &json!([12, null])]
    );
    assert_eq!(object["costs"][11], 1);

    assert_eq!(
        folder.between(
            "(.)(..)(...)",
            "(...)(..)(.)",
            "--alignment --mirror --rooted"
        ),
        "0\nmirrored: yes\nB starts at base 12, and runs backwards\nA (.)(..)(...)\nB (.)(..)(...)"
    );
    assert_eq!(
        folder.ok("distance pair --alignment --max-distance 0"),
        "exceeded"
    );
    assert!(folder.json("distance pair --alignment --max-distance 0")["alignment"].is_null());
    folder.fails("distance gardens.tree --alignment", "is for RNA structures");
}

#[test]
fn scripts_give_base_positions_on_request() {
    let folder = folder();
    assert_eq!(
        folder.ok("distance pair --costs rna --script"),
        "1\ncontract A8 \"U\" (cost 1)"
    );
    assert_eq!(
        folder.ok("distance pair --costs rna --script --positions"),
        "1\ncontract A8 \"U\" [base 12] (cost 1)"
    );
    let mapping = folder.ok("distance pair --costs rna --mapping --positions");
    assert!(
        mapping.contains("match A0 \"P\" [pair 1-5] with B4 \"P\" [pair 7-11]"),
        "{mapping}"
    );

    let object = folder.json("distance pair --costs rna --script --mapping");
    assert_eq!(object["script"][0]["a_place"], json!([12]));
    assert_eq!(object["mapping_places"][0], json!([[1, 5], [7, 11]]));
    let picture = folder.ok("distance pair --costs rna --svg -");
    assert!(picture.contains("deleted [base 12]</title>") && picture.contains(">12</text>"));
}

#[test]
fn newick_and_edge_lists_keep_their_own_names() {
    let folder = Folder::new();
    assert_eq!(
        folder.between(
            "(ant,(bee,cat),dog,eel);",
            "(ant,bee,cat,dog,(eel));",
            "--script --positions --rooted"
        ),
        "2\ncontract A2 \"\" [clade \"bee\" to \"cat\"] (cost 1)\n\
         uncontract B5 \"\" [clade \"eel\" to \"eel\"] below A0 [clade \"ant\" to \"eel\"], \
         adopting A6 [leaf \"eel\"] (cost 1)"
    );

    let body = "v hip 0 0\nv knee 1 0\nv neck 0 2\ne hip knee leg\ne neck hip back\n";
    folder.write("without", body);
    folder.write("with", format!("{body}v tail -3 -1\ne tail hip"));
    let arguments = "distance with without --costs weights --script";
    assert!(
        folder
            .ok(&format!("{arguments} --positions"))
            .contains("[edge \"hip\" to \"tail\"]")
    );
    assert_eq!(
        folder.json(arguments)["script"][0]["a_place"],
        json!(["hip", "tail"])
    );
    assert!(
        folder
            .ok(&format!("{arguments} --svg -"))
            .contains(">tail</text>")
    );
}
