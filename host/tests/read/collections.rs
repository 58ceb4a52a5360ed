//! Several files as one collection, and the limit on input.

use std::fs;
use std::io::Write;

use urted_host::{ErrorKind, Reader};

use crate::{read, read_with, summary};

#[test]
fn a_tree_without_a_name_takes_that_of_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("inner")).unwrap();
    for (name, text) in [
        ("b.v2.nwk.gz", "(x,y);\n(y,x);"),
        ("a.dbn", ">own\n(.)"),
        ("c.bpseq", "1 G 0"),
        ("c.tree", "{z}"),
        (".hidden", "no tree"),
        ("inner/d.tree", "{w}"),
    ] {
        fs::write(path(name), text).unwrap();
    }
    let all = Reader::default().file(&folder).unwrap();
    assert_eq!(
        summary(&all),
        [
            "own (.)",
            "b.v2 {x}{y}",
            "b.v2#2 {y}{x}",
            "c.bpseq . G",
            "c.tree {z}"
        ]
    );
    assert!(
        all.trees[4]
            .origin()
            .file
            .as_ref()
            .unwrap()
            .ends_with("c.tree")
    );
    assert!(matches!(&all.warnings[..], [one] if one.contains("inner is a directory")));

    let listed = Reader::default().files([path("c.tree"), path("inner")]);
    assert_eq!(summary(&listed.unwrap()), ["c {z}", "d {w}"]);
    assert_eq!(
        summary(&Reader::default().file(path("c.tree")).unwrap()),
        ["1 {z}"]
    );

    fs::write(path("notes"), "Read me first.").unwrap();
    let error = Reader::default().file(&folder).unwrap_err().to_string();
    assert!(
        error.contains("notes:1:1: this looks like prose"),
        "{error}"
    );
}

#[test]
fn only_trees_whose_names_clash_take_those_of_their_files() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.dbn", ">made from x\n."),
        ("b.dbn", ">made from y\n."),
        ("c.dbn", ">own\n."),
        ("d.dbn", ">made\n.\n>made\n."),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let all = Reader::default().file(&folder).unwrap();
    assert_eq!(summary(&all), ["a .", "b .", "own .", "made .", "made#2 ."]);
}

#[test]
fn repeated_names_take_numbers_that_are_free() {
    let names = summary(&read(">x\n.\n>x#2\n.\n>x\n.\n>x\n.\n>x#2\n."));
    assert_eq!(names, ["x .", "x#2 .", "x#3 .", "x#4 .", "x#2#2 ."]);
}

#[test]
fn an_edge_list_keeps_the_names_of_its_vertices() {
    let tree = &read("v hub 0 0\nv tip 1 0\ne tip hub").trees[0];
    let names = tree.origin().vertex_names.as_ref().unwrap();
    assert_eq!(
        [&names[0], &names[tree.edges()[0].vertex as usize]],
        ["hub", "tip"]
    );
}

#[test]
fn input_past_the_limit_is_refused_in_every_shape() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&[b' '; 1 << 20]).unwrap();
    let labels: String = (0..250_000).map(|label| format!("{{{label}}}")).collect();
    for (text, what) in [
        (packed.finish().unwrap().repeat(17), "the text takes"),
        ("{}\n".repeat(100_000).into(), "the trees up to here take"),
        (format!("({});", ",".repeat(800_000)).into(), "the trees"),
        (format!("{{{labels}}}").into(), "the trees"),
        ("e a b\n".repeat(100_000).into(), "the rows up to here take"),
    ] {
        let error = read_with(text, |options| options.max_memory = Some(1000)).unwrap_err();
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Memory, "{message}");
        assert!(
            message.contains(what) && message.contains("than 16.0 MiB"),
            "{message}"
        );
    }
    let text = "{}\n".repeat(100_000);
    let admitted = read_with(text, |options| options.max_memory = Some(32 << 20));
    assert_eq!(admitted.unwrap().trees.len(), 100_000);
}

#[test]
fn a_tree_of_too_many_edges_is_not_blamed_on_memory() {
    let star = format!("({});", ",".repeat(urted::MAX_EDGES + 9));
    let error = read_with(star, |options| options.max_memory = Some(32 << 20)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "f:1:1: the tree has more than 16777216 edges"
    );
}
