//! Text that is no tree, or that may not be the tree that was meant.

use urted_host::Reader;
use urted_host::read::Format;

use crate::{assert_refused, read, read_with, summary};

#[test]
fn other_text_is_refused_as_what_it_looks_like() {
    for (text, kind) in [
        ("# neuron\n1 1 0.0 0.5 0 2 -1\n2 3 1 1 0 1 1", "SWC"),
        ("3 4\n5 6\n7 8", "a table of numbers"),
        ("kind,count\noak,4", "a table"),
        ("delete,a,2", "a cost file"),
        ("tree rings are wide in wet years.\nSo they say.", "prose"),
        ("%!PS-Adobe-3.0\n(a,b);", "PostScript"),
        ("{'a': {'b': 1}, 'c': 2}", "a Python dict"),
        ("[true, [oak, 3]]", "faulty JSON"),
        ("(S (NP dogs) (VP bark))", "an S-expression"),
    ] {
        assert_refused(text, &format!("looks like {kind}"));
        assert_refused(text, "urted reads bracket notation, Newick");
    }
}

#[test]
fn a_doubtful_reading_gets_one_warning() {
    let wrapped = format!("({},co\nd);\n", "x".repeat(60)).repeat(2);
    for (text, words) in [
        ("{}\n{\"k\": 2}", "f:1:1: this looks like JSON"),
        ("<phyloxml><clade/></phyloxml>", "this is phyloXML, but"),
        ("(VP runs fast)", "looks like an S-expression"),
        ("oak;ash;elm;", "looks like plain text"),
        (
            "(a,b);\n((a)x#H2,(x#H2,b));\n(#H2,c);",
            "f:2:1: #H2 makes this a network",
        ),
        (
            "2 3\n(a,b);\n(b,a);",
            "f:1:1: the count of trees is 3, but 2 follow",
        ),
        (
            "2 1\n(a,b);\n// end\n(b,a);",
            "f:4:1: this looks like a tree, but is in the notes",
        ),
        (&wrapped, "f:1:65: a line breaks inside a label"),
    ] {
        let warnings = read(text).warnings;
        assert!(
            matches!(&warnings[..], [one] if one.contains(words)),
            "{warnings:?}"
        );
    }
    for text in [
        "{\"k\"{b}}",
        "(red fox);",
        "'red fox';",
        "v,(a),0,0",
        "a:2;",
        "2 1\n(a #1,b);\n//\nnotes",
        "e\t(..)",
    ] {
        assert_eq!(read(text).warnings, [""; 0], "{text}");
    }
    let named = read_with("{\"k\": 1}", |options| {
        options.format = Some(Format::Bracket)
    });
    assert_eq!(named.unwrap().warnings, [""; 0]);
}

#[test]
fn a_stray_byte_stops_the_run_only_in_a_label() {
    for (text, expected) in [
        (&b"# caf\xe9\n{a}"[..], "1 {a}"),
        (b"(a[caf\xe9],b);", "1 {a}{b}"),
        (b">x caf\xe9\nGAC\n(.) \xb1", "x (.) GAC"),
        (
            b"# STOCKHOLM 1.0\n#=GF RA M\xfcller\n#=GC SS_cons <.>",
            "1 (.)",
        ),
        (b"Organism: \xc5\n1 G 2\n2 C 1", "1 () GC"),
        (b"#NEXUS [\xa9]\nbegin trees; tree t = (a,b);", "t {a}{b}"),
    ] {
        let collection = read(text);
        assert_eq!(
            (summary(&collection), collection.warnings),
            (vec![expected.into()], vec![])
        );
    }
    assert_refused(
        b"[\xe9]\n(a,b\xe9);",
        "f:2:5: this is not UTF-8; --encoding",
    );
    assert_refused(b"v,\xe9,0,0", "f:1:3: this is not UTF-8; --encoding");
    assert_refused(b"(.\xb7.)", "This line is not UTF-8; --encoding");
    assert!(read(b">caf\xe9\n(.)").warnings[0].contains("the name"));
}

fn label_warnings(costs: Option<&str>, texts: &[&str]) -> String {
    let mut reader = Reader::default();
    if let Some(rows) = costs {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, rows).unwrap();
        reader.costs(&file).unwrap();
    }
    for text in texts {
        reader.text("f", text).unwrap();
    }
    reader.label_warnings().join("\n")
}

#[test]
fn labels_that_were_meant_to_be_equal_get_a_warning() {
    let twins = label_warnings(None, &["(red_fox,b);", "('red fox',b);"]);
    assert!(
        twins.contains("\"red fox\" and \"red_fox\". --underscores-as-blanks"),
        "{twins}"
    );
    assert_eq!(label_warnings(None, &["{red_fox{red fox}}"]), "");
    assert_eq!(label_warnings(None, &["(red_fox,'grey fox');"]), "");

    let warnings = |rows| label_warnings(Some(rows), &["{Oak{ash}}", "{elm}"]);
    assert!(warnings("delete,*,2\ndelete,U,1").contains("none of its labels occurs"));
    assert!(warnings("relabel,oak,elm,2").ends_with("do not apply: \"oak\" and \"Oak\""));
    assert_eq!(warnings("delete,yew,2\ndelete,elm,3"), "");
}
