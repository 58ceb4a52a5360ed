//! Sequences without structures.

use urted_host::read::Format;

use crate::{assert_refused, read, summary};

#[test]
fn a_sequence_is_a_molecule_with_no_pairs() {
    for (text, expected) in [
        (">x y\nGGA\nAC\n\n>z\nac", &["x ..... GGAAC", "z .. ac"][..]),
        ("; old\n>x (a.b)\r\nacgt nRY*\r\n", &["x ....... acgtnRY"]),
        (">x\nG-A\n---\n>y\n.GA\n...", &["x .. GA", "y .. GA"]),
        ("GATTACA\nGAU", &["1 ....... GATTACA", "2 ... GAU"]),
    ] {
        let collection = read(text);
        assert_eq!(summary(&collection), expected);
        assert_eq!(collection.trees[0].origin().format, Some(Format::Fasta));
        assert_eq!(collection.warnings, [""; 0]);
    }
}

#[test]
fn a_structure_of_dots_or_letters_is_no_sequence() {
    for (text, expected) in [
        (">x\nGAC\n...\n...", &["x ... GAC", "x#2 ... GAC"][..]),
        (">x\nGAAC\nA..a", &["x (..) GAAC"]),
        (">x\nGGAAC .....", &["x ..... GGAAC"]),
    ] {
        assert_eq!(summary(&read(text)), expected);
    }
}

#[test]
fn other_letters_are_refused() {
    for (text, words) in [
        (">p\nMKVLAT", "f:2:4: 'L' is no IUPAC code of a base"),
        (">p\nMKVLAT", "looks like a protein"),
        ("> a quote\nand the reply", "a protein or prose"),
        (">x\nGAC\n>y\n>z\nG", "f:3:1: this record has no bases"),
        (">x\nGA?C", "f:2:3: unexpected '?'"),
        (
            ">x\nGAC\n>y\nGAC\n(.)",
            "f:1:1: this record has no structure",
        ),
        ("cat", "this record has no structure"),
    ] {
        assert_refused(text, words);
    }
    assert!(read(">p\nMKVDWHRA").warnings[0].contains("if it is a protein"));
}
