//! The taxa of NEXUS, wherever they are defined, and the lengths of branches.

use urted_host::read::missing_lengths;
use urted_host::{Costs, Tree};

use crate::{assert_refused, read, read_with, summary};

fn trees(commands: &str) -> String {
    format!("begin trees; {commands} tree t = (3,1,2);\nend;\n")
}

fn data(format: &str, rows: &str) -> String {
    format!("begin data; dimensions ntax=3 nchar=4; format {format};\nmatrix\n{rows};\nend;\n")
}

const TAXA: &str = "begin taxa; title Some_taxa; taxlabels x y z; end;\n";
const OTHER: &str = "begin taxa; title other; taxlabels p q r; end;\n";

#[test]
fn a_number_means_that_taxon() {
    let plain = trees("");
    for blocks in [
        format!("{TAXA}{plain}"),
        format!("{plain}{TAXA}"),
        format!("{OTHER}{TAXA}{plain}{OTHER}"),
        format!("{TAXA}{OTHER}{}", trees("link taxa = 'some taxa';")),
        format!("{}{}", TAXA.replace('z', "w"), trees("translate 3 z;")),
        format!("{TAXA}{}{plain}", data("", "z ACGT y ACGT x ACGT")),
        data("datatype=dna", "x ACGT\n'y' AC\nGT\nz A(C G){GT}T") + &plain,
        data("interleave", "x AC\ny AC\nz AC\n\nx GT\ny GT\nz GT") + &plain,
        data("interleave=no", "x AC GT y [1] ACGT z ACGT") + &plain,
        data("datatype=continuous", "x 1.5 2 3 4\ny 1 2\n3 4\nz 1 2 3 4") + &plain,
    ] {
        let collection = read(format!("#NEXUS\n{blocks}"));
        assert_eq!(summary(&collection), ["t {z}{x}{y}"], "{blocks}");
    }
    assert_eq!(summary(&read(plain)), ["t {3}{1}{2}"]);
}

#[test]
fn a_number_is_never_guessed() {
    let short = data("", "x AC\ny AC\nz AC");
    assert_refused(short.clone() + &trees(""), "list the taxa in TAXLABELS");
    assert_refused(
        format!("{TAXA}{OTHER}{}", trees("link taxa = third;")),
        "f:3:26: no block of taxa has the title third",
    );
    assert_refused(
        "begin trees;\ntree t = (a,b)\nend;",
        "f:2:1: this tree lacks its semicolon",
    );
    let translated = short + &trees("translate 1 a, 2 \"b c\", 3 d;");
    assert_eq!(summary(&read(translated)), ["t {d}{a}{b c}"]);
}

#[test]
fn underscores_are_blanks_on_request_except_in_quotes() {
    let text = "begin taxa; taxlabels a_1 'b_2'; end;\n\
                begin trees; translate 3 c_3; tree t = (1,2,3,d_4,'e_5'); end;";
    let standard = read_with(text, |options| options.underscores_as_blanks = true).unwrap();
    assert_eq!(summary(&standard), ["t {a 1}{b_2}{c 3}{d 4}{e_5}"]);
    assert_eq!(summary(&read(text)), ["t {a_1}{b_2}{c_3}{d_4}{e_5}"]);
}

#[test]
fn names_ignore_case() {
    for (blocks, expected) in [
        (
            format!("{TAXA}begin trees; tree t = (X,y,Z);"),
            &["t {x}{y}{z}"][..],
        ),
        (
            format!("{TAXA}begin trees; translate k X, L Y; tree t = (K,l,3);"),
            &["t {x}{y}{z}"],
        ),
        (
            data("", "x ACGT y ACGT z ACGT") + "begin trees; tree t = (X,y,w);",
            &["t {x}{y}{w}"],
        ),
        (
            "begin trees; tree s = (Oak,a,A); tree t = (OAK,A,Ash);".into(),
            &["s {Oak}{a}{A}", "t {Oak}{A}{Ash}"],
        ),
    ] {
        let collection = read(&blocks);
        assert_eq!(summary(&collection), expected, "{blocks}");
        assert_eq!(collection.warnings, [""; 0], "{blocks}");
    }
    let stranger = read(format!(
        "{TAXA}begin trees;\ntree s = (x,y,w); tree t = (x,y,w);"
    ));
    assert_eq!(
        stranger.warnings,
        ["f:3:1: the leaf \"w\" is not among the TAXLABELS"]
    );
}

#[test]
fn lengths_that_are_missing_or_no_number_matter_only_to_weights() {
    let trees = read("(a:1,b:2,c:3); (a,b,c); (a:,b,c:3); (a:1,b:NA,c:3);").trees;
    let missing = trees.iter().map(|tree| tree.origin().missing_lengths);
    assert_eq!(missing.collect::<Vec<_>>(), [0, 0, 2, 0]);
    let warning = |trees: &[Tree]| missing_lengths(trees.iter().map(Tree::origin));
    assert_eq!(warning(&trees[..2]), None);
    assert!(
        warning(&trees)
            .unwrap()
            .starts_with("f, tree 3: only some edges have lengths;")
    );
    assert!(Costs::Unit.check(&trees[3]).is_ok());
    assert!(trees[3].edges()[1].weight.is_nan());
    let nexus = read("begin trees; tree t = (a:1,b,c:3);");
    assert_eq!(nexus.trees[0].origin().missing_lengths, 1);
}
