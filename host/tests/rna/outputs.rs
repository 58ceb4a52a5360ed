//! Molecules from files, and what is written of their alignments.

use urted_host::{Comparer, Costs, Error, ErrorKind, Options, SequenceCosts, Tree};

use crate::{align, molecule};

fn edits(a: &Tree, b: &Tree) -> Vec<String> {
    let edits = align(a, b).edits.into_iter();
    edits.map(|edit| format!("{edit}: {}", edit.cost)).collect()
}

#[test]
fn edits_are_in_bases_and_pairs() {
    let a = molecule("GGGAAAUCCCAC", "(((....)))..");
    assert_eq!(
        edits(&a, &molecule("GGGAAAUCCCAC", "((......)).."))[..],
        ["break pair G3-C8: 2"]
    );
    assert_eq!(
        edits(&a, &molecule("GGGAGAUCCCC", "((((..))))."))[..],
        [
            "form pair A4-U7: 2",
            "substitute A5 with G5: 8",
            "delete A11: 8"
        ]
    );
}

#[test]
fn the_other_strand_has_the_mirrored_structure_and_keeps_its_positions() {
    let a = molecule("GGtAARCCAACA", "((....)).(.)");
    let other = a.reverse_complement().unwrap();
    assert_eq!(other.origin().sequence.as_deref(), Some("UGUUGGYUUACC"));
    assert_eq!(
        other.edges(),
        "(.).((....))".parse::<Tree>().unwrap().edges()
    );

    let alignment = align(&a, &other);
    assert!(alignment.reverse_complement && alignment.edits.is_empty());
    assert_eq!(
        (alignment.b_start(), alignment.identity()),
        (Some(12), Some(1.0))
    );
}

#[test]
fn strands_are_joined_and_a_local_fold_counts_from_the_start_of_its_molecule() {
    let duplex: Tree = "GGA&ACC\n((.&.))".parse().unwrap();
    assert!(edits(&duplex, &molecule("GGAACC", "((..))")).is_empty());

    let local: Tree = ">x\n((...)) ( -1.00)    4\nUUUGGAAACCUU\n ( -1.00)\n"
        .parse()
        .unwrap();
    let plain = molecule("GGACACC", "((...))");
    assert_eq!(edits(&plain, &local), ["substitute C4 with A7: 8"]);
    let other = molecule("GGUUGCC", "((...))");
    assert_eq!(edits(&other, &local), ["substitute G5 with U6: 8"]);
}

#[test]
fn what_is_no_molecule_is_refused_with_its_cause() {
    let (costs, mut options) = (SequenceCosts::predicted(), Options::default());
    options.costs = Costs::RnaSequence(&costs);
    let compare = |text: &str| {
        let (a, b) = (molecule("A", "."), text.parse().unwrap());
        Comparer::new().distance(&a, &b, &options).unwrap_err()
    };
    let errors: [(Error, &str); 5] = [
        (compare("((...))"), "has no sequence"),
        (compare("{{a}{b}}"), "no RNA structure"),
        (Tree::from_rna("GA-C", None).unwrap_err(), "base 3"),
        (
            Tree::from_rna("GAC", Some("(..")).unwrap_err(),
            "never closed",
        ),
        (Tree::from_rna("GAC", Some("()")).unwrap_err(), "has 3"),
    ];
    for (error, words) in errors {
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn files_have_two_different_names_that_are_no_markup() {
    let a = molecule("GGAAACCU", "((...)).");
    let alignment = align(&a, &molecule("AACCGGA", "...().."));
    assert_eq!(alignment.identity(), Some(0.875));
    assert_eq!(
        alignment.fasta(["#a b\n", ""]).unwrap(),
        ">_#a_b_ start=1 strand=+\nGGAAACCU\n>B start=5 strand=+\nGGAAACC-\n"
    );
    assert_eq!(
        alignment.stockholm(["x", "x"]).unwrap(),
        "# STOCKHOLM 1.0\n\
         #=GS x DE start=1 strand=+\n\
         #=GS x_2 DE start=5 strand=+\n\
         x            GGAAACCU\n\
         #=GR x SS    ((:::)):\n\
         x_2          GGAAACC-\n\
         #=GR x_2 SS  (:::::).\n\
         #=GC SS_cons (.....).\n\
         //\n"
    );
}
