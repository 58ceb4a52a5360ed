//! The layouts of tables, the names in them, and compression.

use std::fs::File;
use std::io::read_to_string;

use flate2::read::GzDecoder;

use crate::support::{Folder, forest};

fn nexus(folder: &Folder, names: &[&str]) {
    let trees = ["(x,y,z);", "(x,y,w);", "(x,v,w);"];
    let trees = names
        .iter()
        .zip(trees)
        .map(|(name, tree)| format!("tree '{name}' = {tree}\n"));
    folder.write(
        "in",
        format!("#NEXUS\nbegin trees;\n{}end;", trees.collect::<String>()),
    );
}

#[test]
fn csv_quotes_names_and_keeps_them_text() {
    let folder = Folder::new();
    nexus(&folder, &["a,b", "=1+1", "c\"d"]);
    assert_eq!(
        folder.ok("matrix in --output-format csv --max-distance 1"),
        "name,\"a,b\",'=1+1,\"c\"\"d\"\n\"a,b\",0,1,NA\n'=1+1,1,0,1\n\"c\"\"d\",NA,1,0"
    );
    assert_eq!(
        folder.ok("matrix in --output-format pairs-csv --shard 1/3"),
        "\"a,b\",'=1+1,1"
    );
}

#[test]
fn phylip_names_stay_distinct_in_all_four_forms() {
    let folder = Folder::new();
    nexus(&folder, &["a b", "a_b", "Escherichia (K12)"]);
    let run = |form| {
        folder.warned(
            &format!("matrix in --output-format {form}"),
            "written as a_b_2",
        )
    };
    assert_eq!(
        run("phylip"),
        "    3\na_b_2      0 1 2\na_b        1 0 1\nEscherichia_(K12) 2 1 0"
    );
    assert_eq!(
        run("phylip-lower"),
        "    3\na_b_2     \na_b        1\nEscherichia_(K12) 2 1"
    );
    assert_eq!(
        run("phylip-strict"),
        "    3\na_b_2      0 1 2\na_b        1 0 1\nEscherichi 2 1 0"
    );
    assert_eq!(
        run("phylip-strict-lower"),
        "    3\na_b_2     \na_b        1\nEscherichi 2 1"
    );
    folder.fails(
        "matrix in --output-format phylip-lower --delete-cost 2",
        "on the direction",
    );
}

#[test]
fn a_name_in_gz_is_compressed() {
    let folder = Folder::new();
    folder.write("trees", forest(250, 0..=6));
    for (command, flag, name) in [
        ("matrix trees", "-o", "out.tsv.gz"),
        ("nearest trees trees", "-o", "OUT.GZ"),
        ("matrix ring-a.dbn --output-format pairs", "-o", "empty.gz"),
        ("distance gardens.tree", "--svg", "out.svgz"),
    ] {
        folder.ok(&format!("{command} {flag} {name}"));
        let unpacked = read_to_string(GzDecoder::new(File::open(folder.path(name)).unwrap()));
        assert_eq!(
            unpacked.unwrap().trim_end(),
            folder.ok(&format!("{command} {flag} -"))
        );
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = Folder::new();
    folder.warned("matrix rings.dbn -o d.csv", "promises CSV, but it gets TSV");
    assert!(folder.read("d.csv").starts_with("name\t"));
    folder.warned(
        "matrix rings.dbn -o d.phy.gz --output-format csv",
        "promises PHYLIP",
    );
    folder.warned(
        "nearest rings.dbn rings.dbn -o d.tsv.zst",
        "other than gzip",
    );
    folder.warned("distance gardens.tree --svg d.png", "it gets SVG");
    for fitting in [
        "d.txt",
        "d.csv --output-format pairs-csv",
        "d.phy --output-format phylip",
    ] {
        folder.ok(&format!("matrix rings.dbn -o {fitting}"));
    }
}

#[test]
fn control_characters_never_come_out_raw() {
    let folder = Folder::new();
    let noise = "\x1b[2J\t\u{9b}\x7f\u{202e}";
    folder.write(
        "in",
        format!(
            "#NEXUS\nbegin trees;\ntree 'a{noise}' = ('x{noise}',y,z);\ntree b = (x,y,z);\nend;"
        ),
    );
    for arguments in [
        "matrix in",
        "matrix in --output-format csv",
        "matrix in --output-format phylip",
        "nearest in in",
        "inspect in",
        "inspect in --json",
        "distance in --script --mapping --positions",
        "distance in --script --mapping --json",
        "distance in --svg -",
        "distance in --tree-a absent --tree-b b",
        "distance in --costs rna",
    ] {
        let output = folder.command(arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(text.contains("[2J"), "{arguments}: {text}");
        assert!(
            !text.contains(['\x1b', '\u{9b}', '\x7f', '\u{202e}']),
            "{arguments}"
        );
        assert!(!text.contains("J\t"), "{arguments}");
    }
    assert_eq!(
        folder.json("inspect in")[0]["trees"][0]["name"],
        format!("a{noise}")
    );
}

#[test]
fn rounding_that_reaches_a_digit_or_a_verdict_is_told() {
    let folder = Folder::new();
    // The long edges nearly cancel, and leave a difference that is as coarse as they are.
    folder.write(
        "far",
        "(a:123456789012.1,b:1,c:1);\n(a:123456789012.2,b:1,c:1);",
    );
    for command in ["distance far", "matrix far", "nearest far far -k 2"] {
        folder.warned(
            &format!("{command} --costs weights"),
            "can be wrong by up to",
        );
    }
    folder.warned(
        "distance far --costs weights --max-distance 0.1",
        "verdict of --max-distance",
    );

    folder.write(
        "never",
        "delete,r,1e18\ndelete,a,0.3\ndelete,b,0.3\nrelabel,a,b,0.3",
    );
    assert_eq!(
        folder.between(
            "{r{a}{a}{a}}",
            "{r{b}{b}{b}}",
            "--costs never --max-distance 0.9"
        ),
        "0.9"
    );
}
