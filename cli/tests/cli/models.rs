//! The flags of costs by sequence and by features, and of sorting.

use crate::support::Folder;

/// The second is the first, opened elsewhere, with a changed base and a broken pair. The third is the
/// first's reverse complement.
const MOLECULES: &str = "\
>first\nGGAAAACCAC\n((....))..\n>second\nACGGAAGACC\n..(......)\n>third\nGUGGUUUUCC\n..((....))\n";

#[test]
fn flags_set_the_costs_of_bases_and_bonds() {
    let folder = Folder::new();
    folder.write("rna", MOLECULES);
    let pair = "distance rna --tree-a first --tree-b second --costs rna-sequence";
    for (flags, expected) in [
        ("", "10"),
        ("--relabel-cost 3", "5"),
        ("--bond-cost 2.5", "13"),
        ("--delete-cost 2 --insert-cost 3", "7"),
    ] {
        assert_eq!(folder.ok(&format!("{pair} {flags}")), expected, "{flags}");
    }
    let curated = "distance rna --tree-a 1 --tree-b 2 --costs rna-curated";
    assert_ne!(folder.ok(curated), "10");
    folder.fails(&format!("{pair} --sort-children"), "would scramble");
    folder.fails(
        "distance rna --costs rna --bond-cost 2",
        "go with --costs rna-sequence",
    );
    folder.fails("matrix rna --both-strands", "go with --costs rna-sequence");
    folder.write("bare", ">fold\n((...))\n");
    folder.fails(
        "nearest bare rna --costs rna-curated",
        "bare, tree fold: these costs need RNA with its sequence",
    );
}

#[test]
fn bare_sequences_under_other_costs_get_a_warning() {
    let folder = Folder::new();
    folder.write("fasta", ">a\nAAAAAAAA\n>b\nAAAACAAA\n");
    assert_eq!(folder.warned("distance fasta", "only by its length"), "0");
    assert_eq!(folder.ok("distance fasta --costs rna-sequence"), "8");
}

#[test]
fn the_strand_that_won_is_named() {
    let folder = Folder::new();
    folder.write("rna", MOLECULES);
    let flags = "--costs rna-sequence --both-strands";
    let pair = |b| format!("distance rna --tree-a first --tree-b {b} {flags}");
    assert_eq!(folder.ok(&pair("third")), "0\nreverse complement: yes");
    assert_eq!(folder.ok(&pair("second")), "10\nreverse complement: no");
    assert_eq!(folder.json(&pair("third"))["reverse_complement"], true);
    assert_eq!(
        folder.ok(&format!(
            "matrix rna {flags} --output-format pairs-csv --max-distance 10"
        )),
        "first,second,10,forward\nfirst,third,0,reverse\nsecond,third,10,reverse"
    );
    let table = folder.ok(&format!("matrix rna {flags}"));
    assert_eq!(table.lines().nth(1), Some("first\t0\t10\t0"));
    let nearest = folder.ok(&format!("nearest rna rna --exclude-self {flags}"));
    assert_eq!(nearest.lines().next(), Some("first\tthird\t0\treverse"));
}

#[test]
fn features_come_from_further_columns() {
    let folder = Folder::new();
    let path = |name, first, second| {
        format!("tree,{name}\nv,a,0,0\nv,b,1,0\nv,c,2,0\ne,a,b,x,{first}\ne,b,c,y,{second}\n")
    };
    folder.write(
        "paths",
        path("p", "0,0", "4,4") + &path("q", "4,4.5", "0.25,0"),
    );
    for (flags, expected) in [
        ("", "0.75"),
        ("--feature-scales 2,0", "0.5"),
        (
            "--feature-scales 2,9 --delete-cost 0.5 --insert-cost 2",
            "3",
        ),
    ] {
        let distance = folder.ok(&format!("distance paths --costs features {flags}"));
        assert_eq!(distance, expected, "{flags}");
    }
    assert_eq!(
        folder.ok("matrix paths --costs features --output-format pairs"),
        "p\tq\t0.75"
    );
    for (flags, words) in [
        (
            "--costs features --feature-scales 1",
            "have length 2, but --feature-scales has length 1",
        ),
        ("--costs features --feature-scales 1,inf", "must be finite"),
        (
            "--costs features --relabel-cost 2",
            "--relabel-cost does not go with",
        ),
        ("--feature-scales 1,1", "goes with --costs features"),
    ] {
        folder.fails(&format!("distance paths {flags}"), words);
    }
    folder.fails("distance gardens.tree --costs features", "it has none");
}

#[test]
fn sorting_reaches_every_command_and_keeps_the_numbers() {
    let folder = Folder::new();
    folder.write(
        "trees",
        "((cat,lynx),dog,(owl,hen));\n(hen,((lynx,cat),dog),owl);\n",
    );
    assert_ne!(folder.ok("distance trees"), "0");
    assert_eq!(
        folder.ok("matrix trees --sort-children --output-format pairs"),
        "1\t2\t0"
    );
    assert_eq!(
        folder.ok("nearest trees trees --exclude-self --sort-children"),
        "1\t2\t0\n2\t1\t0"
    );
    let mapping = folder.ok("distance trees --sort-children --mapping");
    assert!(
        mapping.starts_with("0\n") && mapping.contains("match A1 \"cat\" with B4 \"cat\""),
        "{mapping}"
    );
    assert_eq!(
        folder.between("{r{b}{a}}", "{r{a}{b}}", "--sort-children --rooted"),
        "0"
    );
}

#[test]
fn phylip_never_holds_inf() {
    let folder = Folder::new();
    folder.write("trees", "{a}\n{a{b}}\n");
    let job = "matrix trees --delete-cost inf --insert-cost inf";
    assert!(folder.ok(job).contains("inf"));
    for layout in [
        "phylip",
        "phylip-strict",
        "phylip-lower",
        "phylip-strict-lower",
    ] {
        let arguments = format!("{job} --output-format {layout}");
        folder.fails(
            &arguments,
            "no edit from 1 to 2, and a PHYLIP matrix cannot say so",
        );
    }
}
