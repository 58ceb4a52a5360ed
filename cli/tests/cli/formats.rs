//! NEXUS, edge lists, and the forms in which users bring the other formats.

use serde_json::json;
use urted_tests::shared;

use crate::support::{Folder, cells};

#[test]
fn nexus_trees_have_their_names_and_translated_leaves() {
    let folder = Folder::new();
    let table = folder.ok("matrix animals.nex animals.nwk --costs weights");
    for (index, name) in (1..).zip(["first", "second", "reflected"]) {
        assert_eq!(
            [cells(&table)[index][0], cells(&table)[index][index]],
            [name, "0"]
        );
    }

    folder.write(
        "blocks",
        "#nexus [a [nested] remark; tree x = (a);]\n\
         begin taxa; dimensions ntax=4; taxlabels ant 'b;e''e' cat's_paw x; end;\n\
         begin data; matrix ant AC(GT) 'b;e''e' ACG; end;\n\
         Begin Trees; Title one; Translate 1 cat's_paw, 2 ant, 3 'b;e''e',;\n\
           Tree * 'the best' [&lnP=-1.5] = [&R] (2,(3,1)1,x);\n\
         EndBlock;\n\
         begin trees;\n utree numbered=(1,(2,3)1,x);\n tree spelt = (ant,('b;e''e',cat's_paw)1,x);",
    );
    folder.write("plain", "(ant,('b;e''e',cat's_paw)1,x);");
    assert_eq!(
        folder.ok("matrix blocks plain --rooted"),
        "name\t1\nthe best\t0\nnumbered\t0\nspelt\t0"
    );
}

#[test]
fn nexus_errors_lose_no_tree() {
    let folder = Folder::new();
    for (body, message) in [
        (
            "begin trees;\ntree a = (x,(y);",
            "bad:3:10: this bracket is never closed",
        ),
        (
            "begin trees;\ntree a (x,y);",
            "bad:3:5: expected TREE NAME =",
        ),
        ("begin trees;\ntree a =", "expected TREE NAME ="),
        ("begin trees;\n(x,y);", "bad:3:1: expected TREE NAME ="),
        (
            "begin trees;\ntitle t\ntree a = (x,y);",
            "bad:3:1: expected TREE NAME =",
        ),
        ("begin trees;\ntranslate 1 x 2 y;", "TRANSLATE takes"),
        ("begin trees;\ntranslate 1 x, 1 y;", "translated twice"),
        (
            "begin trees; [\ntree a = (x,y);",
            "bad:2:14: this comment is never closed",
        ),
        (
            "begin trees;\ntree 'a = (x,y);",
            "bad:3:6: this quote is never closed",
        ),
        ("tree a = (x,y);", "bad:2:1: this tree is outside"),
        ("begin taxa; end;", "there is no tree"),
    ] {
        folder.write("bad", format!("#NEXUS\n{body}"));
        folder.fails("matrix bad", message);
    }
}

#[test]
fn an_edge_list_takes_its_order_from_angles_and_weights_from_lengths() {
    let folder = Folder::new();
    assert_eq!(folder.ok("distance figures.csv"), "1");
    assert_eq!(folder.ok("distance figures.csv --costs weights"), "2");

    folder.write("star.nwk", "(east:1,north:2.5,west:5);");
    for star in [
        "v o 0 0\nv w -4 -3\nv n 0  2.5\nv e 1 0\ne o n north\ne w o west\ne o e east",
        "My star\nkind;a;b;c\nEdge;o;n;north\nedge;w;o;west\nedge;o;e;east\n\
         vertex;o;0;0\nvertex;w;\u{2212}4;-3\nvertex;n;0;2,5\nvertex;e;1;0",
    ] {
        folder.write("star", star);
        let report = folder.json("distance star.nwk star --costs weights --mapping");
        assert_eq!(report["distance"], json!(0));
        assert_eq!(report["mapping"], json!([[0, 2], [1, 0], [2, 1]]));
    }
    folder.write("point", "vertex,a,0,0");
    assert_eq!(folder.ok("distance star point"), "3");
}

#[test]
fn edge_list_errors_use_the_names_of_the_file() {
    let folder = Folder::new();
    for (rows, message) in [
        (
            "e a b\ne b c\ne c a",
            "bad:3:3: vertex \"c\" lies on a cycle",
        ),
        ("e a b", "bad:3:3: vertex \"c\" is not connected"),
        ("e a b\ne a d", "bad:5:5: there is no vertex \"d\""),
        ("v b 5 5", "bad:4:3: vertex \"b\" is listed twice"),
        (
            "v d 2 0\ne a b\ne a c\ne a d",
            "vertex \"a\" has two edges at the same angle",
        ),
        (
            "v d 1 0\ne a b\ne a c\ne b d",
            "bad:7:3: the ends of this edge coincide",
        ),
        (
            "v d nan 0\ne a b\ne a c\ne b d",
            "vertex \"d\" has no finite place",
        ),
        ("v d 1 up", "bad:4:7: \"up\" is not a number"),
        ("v d 1 2 3", "bad:4:1: expected vertex,ID,X,Y"),
        ("e a", "bad:4:1: expected edge,ID,ID"),
        ("line a b", "bad:4:1: a row starts with one of"),
        (
            "e a b\ne a c\ntree next",
            "bad:6:1: this tree has no vertex",
        ),
    ] {
        folder.write("bad", format!("v a 0 0\nv b 1 0\nv c 0 1\n{rows}"));
        folder.fails("matrix bad", message);
    }
}

#[test]
fn the_formats_of_rna_are_told_apart_or_named() {
    let folder = Folder::new();
    folder.write("plain", "(.).");
    for (format, text) in [
        (
            "ct",
            "4 x\n1 G 0 2 3 1\n2 A 1 3 0 2\n3 C 2 4 1 3\n4 A 3 0 0 4",
        ),
        ("bpseq", "1 G 3\n2 A 0\n3 C 1\n4 A 0"),
        (
            "stockholm",
            "# STOCKHOLM 1.0\ns GACA\n#=GC SS_cons <_>:\n//",
        ),
        ("st", "#Name: x\nGACA\n(.).\nSHSE\nNNNN\nH1 2..2 \"A\""),
    ] {
        folder.write("rna", text);
        assert_eq!(folder.ok("distance plain rna --rooted --costs rna"), "0");
        assert_eq!(
            folder.ok(&format!("distance rna rna --format {format}")),
            "0"
        );
        folder.fails(
            &format!("matrix animals.nwk --format {format}"),
            "animals.nwk:",
        );
    }
}

#[test]
fn underscores_are_blanks_on_request() {
    let (a, b) = ("(red_fox,b,c);", "('red fox',b,c);");
    assert_eq!(Folder::new().between(a, b, "--underscores-as-blanks"), "0");
}

#[test]
fn documents_are_compared_whatever_the_order_of_their_keys() {
    let folder = Folder::new();
    let (a, b) = (r#"{"id":7,"tags":["a"]}"#, r#"{"tags":["a","b"],"id":7.0}"#);
    assert_eq!(folder.between(a, b, "--rooted"), "1");
    assert!(
        folder
            .between(a, b, "--script --positions")
            .contains(r#"at "/tags/1""#)
    );
    let script = folder.between(
        "<a i='1' j='2'/>",
        "<a j='3' i='1'/>",
        "--script --positions",
    );
    assert!(script.starts_with('1') && script.contains(r#"at "/a/@j""#));
    let inspected = [r#"{"a":1,"b":2}"#, r#"{"b":2,"a":1}"#].map(|text| {
        folder.write("document", text);
        folder.ok("inspect document")
    });
    assert_eq!(inspected[0], inspected[1]);
}

#[cfg(target_os = "linux")]
#[test]
fn any_limit_on_the_address_space_ends_a_reading_cleanly() {
    let folder = Folder::new();
    let rows = |row: &dyn Fn(usize) -> String| (0..60_000).map(row).collect::<String>();
    let alignment = rows(&|row| format!("s{row} GGA-ACC\n"));
    folder.write(
        "sto",
        format!("# STOCKHOLM 1.0\n{alignment}#=GC SS_cons <<...>>"),
    );
    folder.write("json", rows(&|row| format!("{{\"id\":{row}}}\n")));
    folder.write(
        "xml",
        format!("<a>{}</a>", rows(&|row| format!("<b i='{row}'/>"))),
    );
    for file in ["sto", "json", "xml"] {
        for megabytes in [36, 44, 52, 60] {
            // The second file is missing, so a run that has room stops once it has read the first.
            let script = format!("ulimit -v {megabytes}000; exec \"$@\"");
            let output = std::process::Command::new("sh")
                .args(["-c", &script, "sh", env!("CARGO_BIN_EXE_urted"), "matrix"])
                .args([folder.path(file), folder.path("missing")])
                .arg("--each-sequence")
                .output()
                .unwrap();
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(1), "{file}: {message}");
        }
    }
}

shared::tests!(files_that_users_bring_are_read_rightly);

fn files_that_users_bring_are_read_rightly() {
    let folder = Folder::new();
    for file in std::fs::read_dir(shared::path("data/files")).unwrap() {
        let file = file.unwrap();
        std::fs::copy(file.path(), folder.path(file.file_name().to_str().unwrap())).unwrap();
    }
    folder.write("none", "{}");
    folder.write("hairpin", "((...))");
    folder.write("each", "(((...)))\n((....))");
    folder.write("strands", "((&))");
    folder.write("duplex", ".((())).");
    for (arguments, pairs) in [
        ("count-line.nwk none", "1 1 5"),
        ("trailing-weight.nwk", "1 2 2"),
        ("name-before-tree.nwk", "first second 2"),
        ("double-quotes.nwk", "1 2 0"),
        ("root-length.nwk --rooted --costs weights", "1 2 0"),
        ("taxa-in-data-block.nex", "t u 0"),
        ("circle-mark.dbn", "1 2 5"),
        ("blank-between-strands.dbn --costs rna", "one two 8"),
        ("lower-case-opens.dbn --unpair-crossing", "1 2 0"),
        ("name-column.tsv", "alpha beta 2"),
        ("energy-in-name.dbn", "alpha beta 2"),
        ("local-folds.txt none", "s 1 10\ns#2 1 7"),
        ("hairpin.ct hairpin", "hp 1 0"),
        ("hairpin.bpseq hairpin", "hairpin 1 0"),
        ("hairpin.sto hairpin", "1 1 0"),
        ("hairpin.st hairpin", "b1 1 0"),
        ("gaps.dbn hairpin", "one 1 0"),
        ("gap-columns.sto hairpin", "1 1 0"),
        (
            "each-sequence.sto each --each-sequence",
            "one 1 0\none 2 2\ntwo 1 2\ntwo 2 0",
        ),
        ("strand-linker.ct strands", "duo 1 0"),
        ("duplex.txt duplex", "a&b 1 0"),
        ("taxa-in-any-case.nex", "s t 0"),
        ("objects.json", "1 2 3"),
        ("row.html none", "1 1 7"),
    ] {
        let listed = folder.ok(&format!("matrix {arguments} --output-format pairs"));
        assert_eq!(listed.replace('\t', " "), pairs, "{arguments}");
    }
    folder.fails("matrix wrapped-label.nwk", "a line breaks inside a label");
    folder.fails("matrix fork.swc", "looks like SWC");
    folder.warned("matrix network.nwk", "#H1 makes");
}
