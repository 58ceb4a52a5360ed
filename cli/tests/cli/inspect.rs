//! `urted inspect`, and collections of several files.

use std::fs;

use serde_json::json;

use crate::support::{Folder, cells};

/// A folder `set` of three files, of which only the last names its tree.
fn folder() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("set")).unwrap();
    folder.write("set/one.dbn", "(.)");
    folder.write("set/two.dbn", "(...)");
    folder.write("set/z.dbn", ">three\nGGACC\n((.))");
    folder
}

#[test]
fn inspect_shows_what_was_read() {
    let folder = folder();
    folder.write("t.nwk", "(a,a,(b,c));");
    assert_eq!(
        cells(&folder.ok("inspect set/z.dbn t.nwk")),
        [
            [
                "file",
                "name",
                "format",
                "edges",
                "leaves",
                "bases",
                "labels",
                "commonest"
            ],
            [
                "set/z.dbn",
                "three",
                "dot-bracket",
                "3",
                "1",
                "5",
                "2",
                "P 2, U 1"
            ],
            [
                "t.nwk",
                "1",
                "newick",
                "5",
                "4",
                "NA",
                "4",
                "a 2, (empty) 1, b 1, c 1"
            ],
        ]
    );
    let list = folder.json("inspect set t.nwk");
    assert_eq!(list[1]["source"], "t.nwk");
    assert_eq!(
        list[0]["trees"][2],
        json!({
            "file": "set/z.dbn", "name": "three", "format": "dot-bracket", "edges": 3, "leaves": 1, "bases": 5,
            "sequence": "GGACC", "labels": {"P": 2, "U": 1},
        })
    );
    assert_eq!(
        folder.json("inspect t.nwk --rooted")[0]["trees"][0]["edges"],
        6
    );
}

#[test]
fn inspect_gives_warnings_and_goes_on_past_a_bad_file() {
    let folder = folder();
    folder.write("network", "((a,(b)#H1),(#H1,c),d);");
    folder.warned("inspect network", "#H1");
    let warning = &folder.json("inspect network")[0]["warnings"][0];
    assert!(warning.as_str().unwrap().contains("#H1"));

    let output = folder
        .command("inspect absent set --json")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("absent"));
    let list: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(list[0]["trees"].as_array().unwrap().len(), 3);
}

#[test]
fn a_directory_or_a_list_of_files_is_one_collection() {
    let folder = folder();
    let files = "--files set/one.dbn set/two.dbn set/z.dbn";
    let table = "name\tone\ttwo\tthree\none\t0\t2\t1\ntwo\t2\t0\t3\nthree\t1\t3\t0";
    for collection in ["set", files] {
        assert_eq!(folder.ok(&format!("matrix {collection} --rooted")), table);
        let row = folder.ok(&format!("matrix set/z.dbn {collection} --rooted"));
        assert_eq!(cells(&row)[1], ["three", "1", "3", "0"]);
        let nearest = format!("nearest set/z.dbn {collection} --exclude-self --rooted");
        assert_eq!(folder.ok(&nearest), "three\tone\t1");
        let pair = format!("distance {collection} --tree-a one --tree-b two --rooted");
        assert_eq!(folder.ok(&pair), "2");
        folder.fails(
            &format!("matrix {collection} -o set/one.dbn"),
            "is an input too",
        );
    }
    folder.fails(&format!("matrix set set {files}"), "cannot be used with");
}

#[test]
fn nearest_leaves_out_the_query_but_not_its_equals_and_ranks_normalized() {
    let folder = Folder::new();
    folder.write("rods", ">a\n....\n>copy\n....\n>short\n..\n>long\n.......");
    let first_three = |flags: &str| {
        let list = folder.ok(&format!("nearest rods rods -k 3 --exclude-self {flags}"));
        list.lines().take(3).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(first_three(""), "a\tcopy\t0 a\tshort\t2 a\tlong\t3");
    assert_eq!(
        first_three("--normalized --output-format csv"),
        format!("a,copy,0 a,long,{} a,short,{}", 3.0 / 11.0, 2.0 / 6.0)
    );
}

#[test]
fn flags_set_the_default_costs_alone_or_under_a_file() {
    let folder = Folder::new();
    let flags = "--rooted --insert-cost 1 --delete-cost 10 --relabel-cost 10";
    assert_eq!(folder.between("{a}", "{b{c}}", flags), "11");
    assert_eq!(folder.between("{b{c}}", "{a}", flags), "20");
    assert_eq!(folder.between("{a}", "{b}", "--relabel-cost inf"), "2");
    folder.write("costs", "relabel,a,b,0.5");
    assert_eq!(
        folder.between("{a}", "{b{c}}", &format!("{flags} --costs costs")),
        "1.5"
    );
    let equal = "--delete-cost 3 --insert-cost 3 --relabel-cost 3 --costs costs";
    assert_eq!(folder.between("{{a}{x}}", "{{b}{y}{z}}", equal), "6.5");

    folder.write("two", "{{a}}\n{{a}{b}}");
    assert_eq!(
        folder.ok("matrix two --delete-cost 5"),
        "name\t1\t2\n1\t0\t1\n2\t5\t0"
    );
    folder.fails("matrix two --delete-cost -1", "0 or more");
    folder.fails(
        "matrix two --delete-cost 2 --costs rna",
        "rna and weights price every edge themselves",
    );
}
