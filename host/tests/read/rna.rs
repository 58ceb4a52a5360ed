//! CT, BPSEQ, Stockholm, bpRNA's `.st`, and what goes with a dot-bracket structure.

use urted_host::read::Format;

use crate::{assert_refused, read, read_with, summary, written};

const CT: &str = "1 G 0 2 5 1\n2 A 1 3 0 2\n3 A 2 4 0 3\n4 U 3 5 0 4\n5 C 4 0 1 5\n";
const BPSEQ: &str = "1 G 5\n2 A 0\n3 A 0\n4 U 0\n5 C 1\n";
const ST: &str = "#Length: 5\n#PageNumber: 1\nGAAUC\n(...)\nSHHHS\nNNNNN\n\
                  S1 1..1 \"G\" 5..5 \"C\"\nM1.2 3..2 \"\"\nsegment1 1bp 1..1 G 5..5 C\n";

#[test]
fn each_format_gives_name_structure_and_sequence() {
    let wide = BPSEQ.replace('\n', " 0 0 0.5\n");
    for (format, name, text) in [
        (Format::Ct, "x", format!("  5  ENERGY = -1.0  x y\n{CT}")),
        (
            Format::Ct,
            "x",
            format!("5\tdG = -1 [initially -2] x\n{CT}"),
        ),
        (Format::Ct, "x", format!("5 x\n{}", CT.replace(' ', "\t"))),
        (
            Format::Ct,
            "x",
            format!("Filename: x.ct\nA: b\n5 dG = 0\n{CT}"),
        ),
        (
            Format::Ct,
            "1",
            format!("A title\nLength: 5 Energy: -1 ..\n{CT}"),
        ),
        (Format::Ct, "1", CT.to_owned()),
        (Format::Bpseq, "1", BPSEQ.to_owned()),
        (Format::Bpseq, "1", format!("# two words\n{wide}# end")),
        (
            Format::Bpseq,
            "x",
            format!(">x y\n{}", BPSEQ.replace(' ', ",")),
        ),
        (Format::St, "x", format!("#Name: x\n{ST}")),
        (
            Format::Stockholm,
            "x",
            "# STOCKHOLM 1.0\n#=GF ID x\ns GAA\n#=GC SS_cons <__\n\ns UC\n#=GC SS_cons _>\n//"
                .into(),
        ),
    ] {
        let collection = read(&text);
        assert_eq!(
            summary(&collection),
            [format!("{name} (...) GAAUC")],
            "{text}"
        );
        assert_eq!(collection.trees[0].origin().format, Some(format), "{text}");
        assert_eq!(collection.warnings, [""; 0]);
        assert_eq!(format.name().parse::<Format>().unwrap(), format);
    }
}

#[test]
fn a_file_may_hold_several_structures() {
    for text in [
        format!("5 a\n{CT}5 b\n{CT}"),
        format!("a\n{BPSEQ}\n# b\n{BPSEQ}"),
        format!("#Name: a\n{ST}#Name: b\n{ST}"),
        "# STOCKHOLM 1.0\n#=GF AC a\ns GAAUC\n#=GR s SS .....\n#=GC SS_cons (,:-)\n//\n\
         # STOCKHOLM 1.0\n#=GF AC no\n#=GF ID b\ns GA-UC\nt GAA-C\n#=GC SS_cons [~._]\n#=GC RF GAAUC"
            .into(),
    ] {
        assert_eq!(summary(&read(&text)), ["a (...) GAAUC", "b (...) GAAUC"], "{text}");
    }
}

#[test]
fn a_damaged_file_is_refused_at_the_damage() {
    let changed = |old, new| BPSEQ.replace(old, new);
    let stockholm = |rest| format!("# STOCKHOLM 1.0\ns GAAUC\n{rest}\n//");
    for (text, words) in [
        (
            changed("5 C 1", "5 C 2"),
            "f:1:1: base 1 pairs with base 5, whose row pairs it with base 2",
        ),
        (
            changed("5 C 1", "5 C 0"),
            "whose row says that it is unpaired",
        ),
        (
            changed("3 A 0", "3 A 3"),
            "f:3:1: base 3 pairs with base 3, itself",
        ),
        (changed("3 A 0", "3 A 9"), "but there are 5 bases"),
        (changed("3 A 0\n", ""), "f:3:1: expected the row of base 3"),
        (
            changed("3 A 0", "lost\n3 A 0"),
            "f:3:1: expected the row of base 3",
        ),
        (format!("{BPSEQ}6 A\n{BPSEQ}"), "f:6:1: this row lacks"),
        (format!("{BPSEQ}6"), "f:6:1: this is neither a row"),
        (
            format!("6 x\n{CT}"),
            "f:1:1: this line announces 6 bases, but 5 follow",
        ),
        (
            format!("5 lost\n5 x\n{CT}"),
            "f:1:1: this line announces 5 bases, but 0 follow",
        ),
        (stockholm(""), "f:2:1: this alignment has no structure"),
        (
            stockholm("#=GC SS_cons <..>"),
            "f:3:14: the structure has 4 bases, but its sequence has 5",
        ),
        (
            stockholm("#=GC SS_cons <.\n#=GC SS_cons .?>"),
            "f:4:15: unexpected '?'",
        ),
        (
            stockholm("#=GC SS_cons <A.>a"),
            "f:3:15: this pair crosses another",
        ),
        (
            format!("#Name: a\n{ST}#Name: b"),
            "f:11:1: this record has no structure",
        ),
        (
            ST.replace("(...)", "(..))"),
            "f:4:5: this bracket closes nothing",
        ),
        (
            "(..) (..)".into(),
            "f:1:6: a structure goes on after a blank",
        ),
    ] {
        assert_refused(text, words);
    }
}

/// The most pairs among the bases from `start` to `end` that do not cross, by trying each choice.
fn most_nested(mates: &[usize], start: usize, end: usize) -> usize {
    let Some(&mate) = mates[..end].get(start) else {
        return 0;
    };
    let without = most_nested(mates, start + 1, end);
    if mate <= start || mate >= end {
        return without;
    }
    without.max(1 + most_nested(mates, start + 1, mate) + most_nested(mates, mate + 1, end))
}

#[test]
fn the_most_pairs_that_do_not_cross_are_kept() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut knotted = 0;
    for _ in 0..2000 {
        let bases = rng.usize(2..26);
        let mut mates: Vec<usize> = (0..bases).collect();
        for _ in 0..rng.usize(..8) {
            let (low, high) = (rng.usize(..bases), rng.usize(..bases));
            for step in 0..rng.usize(1..4).min(high.saturating_sub(low).div_ceil(2)) {
                if mates[low + step] == low + step && mates[high - step] == high - step {
                    mates.swap(low + step, high - step);
                }
            }
        }
        let partner = |base: usize| {
            if mates[base] == base {
                0
            } else {
                mates[base] + 1
            }
        };
        let text: String = (0..bases)
            .map(|base| format!("{} N {}\n", base + 1, partner(base)))
            .collect();

        let unpaired = read_with(&text, |options| options.unpair_crossing = true).unwrap();
        let structure = written(&unpaired.trees[0]);
        let mut open = Vec::new();
        for (base, symbol) in structure.chars().enumerate() {
            match symbol {
                '(' => open.push(base),
                ')' => assert_eq!(open.pop(), Some(mates[base]), "{text}"),
                _ => {}
            }
        }
        let kept = structure.matches('(').count();
        assert_eq!(
            (structure.len(), kept),
            (bases, most_nested(&mates, 0, bases)),
            "{text}"
        );
        if kept < (0..bases).filter(|&base| mates[base] > base).count() {
            assert_refused(
                &text,
                "crosses another, so the structure is no tree; --unpair-crossing",
            );
            knotted += 1;
        } else {
            assert_eq!(written(&read(&text).trees[0]), structure);
        }
    }
    assert!(knotted > 200);
}

#[test]
fn the_structures_of_a_record_say_which_is_which() {
    let record = "GAAUC\n(...) ( -1.00)\n{...} [ -1.20]\n..... {  0.00 d=1.10}\n\
                  .(..) { -0.50 MEA=3.20}\n frequency of mfe structure in ensemble 0.7\n";
    assert_eq!(
        summary(&read(format!(">x y\n{record}{record}"))),
        [
            "x (...) GAAUC",
            "x#centroid ..... GAAUC",
            "x#MEA .(..) GAAUC",
            "4 (...) GAAUC",
            "4#centroid ..... GAAUC",
            "4#MEA .(..) GAAUC",
        ]
    );
}

#[test]
fn a_structure_keeps_its_own_sequence() {
    for (text, expected) in [
        (
            ">a\nGA&\nAC\n(.&.)\n....\n>b\n(.)",
            &["a (..) GAAC", "a#2 .... GAAC", "b (.)"][..],
        ),
        ("my x\tGAAC\t(..)\ny\t(.)", &["my x (..) GAAC", "y (.)"]),
    ] {
        assert_eq!(summary(&read(text)), expected);
    }
    let local = read(">s\n.(..) ( -0.10)   4\n(.) ( -0.20)   1\nGACUGAAC\n ( -0.30)\n(..)");
    assert_eq!(summary(&local), ["s .(..) UGAAC", "s#2 (.) GAC", "3 (..)"]);
    let starts = local.trees.iter().map(|tree| tree.origin().bases_before);
    assert_eq!(starts.collect::<Vec<_>>(), [3, 0, 0]);
}

#[test]
fn a_sequence_loses_its_gaps_and_its_linker() {
    let linked = "1 G 0 2 6 1\n2 I 1 3 0 0\n3 I 2 4 0 0\n4 I 3 5 0 0\n5 A 4 6 0 1\n6 C 5 0 1 2";
    for (text, expected) in [
        ("GA--C\n(...)\n.(.).", &["1 (.) GAC", "2 ... GAC"][..]),
        ("GIIIAC\n(....)", &["1 (.) GAC"]),
        (linked, &["1 (.) GAC"]),
        ("1 G 4\n2 - 0\n3 A 0\n4 C 1", &["1 (.) GAC"]),
        ("GA_C\n(..)\nSHHS", &["1 (.) GAC"]),
        (">a x\n>b y\n(.&) 1,2 : 4,4 (-1.00)", &["a&b (.)"]),
        // From RNAfold --circ -p.
        (
            ">c\nGAAAC\n(...) ( -1.00)\n{...} [ -1.20]\n free energy of ensemble = -1.2 kcal/mol",
            &["c (...) GAAAC"],
        ),
    ] {
        assert_eq!(summary(&read(text)), expected, "{text}");
    }
}

#[test]
fn a_consensus_has_no_insert_columns() {
    let rows = "a GAu-AC\nb GC--AC\nc GC-UUC\n";
    for (lines, expected) in [
        (format!("{rows}#=GC SS_cons <_._.>"), "1 (...) GCUAC"),
        (format!("{rows}#=GC SS_cons <....>"), "1 (..) GCAC"),
        (
            format!("{rows}#=GC SS_cons <<..>>\n#=GC RF xxx..x"),
            "1 (..) GCuC",
        ),
        (
            format!("{rows}#=GC SS_cons <....>\n#=GC RF gu.~aC"),
            "1 (..) guaC",
        ),
        ("a G-A.C\n#=GC SS_cons <<_>>".into(), "1 (.) GAC"),
        ("#=GC SS_cons <._>\n#=GC RF x.xx".into(), "1 (.)"),
    ] {
        let text = format!("# STOCKHOLM 1.0\n{lines}\n//");
        assert_eq!(summary(&read(&text)), [expected], "{text}");
    }
}

#[test]
fn each_sequence_of_an_alignment_has_its_own_structure_or_the_consensus() {
    let rows = "# STOCKHOLM 1.0\na GG-\n#=GR a SS <..\nb G-A\n\n\
                a ACC\n#=GR a SS ..>\n#=GR a PP 999\nb AUC\n";
    let whole = format!("{rows}#=GC SS_cons <<..>>\n//");
    let each = read_with(&whole, |options| options.each_sequence = true).unwrap();
    assert_eq!(summary(&each), ["a (...) GGACC", "b (...) GAAUC"]);
    assert_eq!(summary(&read(whole)), ["1 ((..)) GGAACC"]);
    let own = read(rows);
    assert_eq!(summary(&own), ["a (...) GGACC"]);
    assert_eq!(
        own.warnings,
        ["f:4:1: b has no line #=GR SS, and is not read"]
    );
}
