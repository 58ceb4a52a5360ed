//! RNA with its sequence: answers in bases, files of alignments, and the picture.

use std::fs;

use roxmltree::{Document, Node};
use serde_json::json;
use urted_tests::{Rng, shared};

use crate::support::{Folder, cells};

shared::tests!(viroids_and_delta_viruses_have_their_known_distances);

const PAIR: &str = "distance pair --costs rna-sequence";

/// B is A, opened at its base 7, with base 5 changed, base 11 gone and the inner pair broken.
fn folder() -> Folder {
    let folder = Folder::new();
    let a = ">a\nGGGAAAUCCCAC\n(((....)))..\n";
    folder.write("pair", format!("{a}>b\nuccccgggaga\n..((.))....\n"));
    folder.write("strands", format!("{a}>b\nGTGGGATCTCCC\n..(((....)))\n"));
    folder
}

#[test]
fn the_script_the_mapping_and_the_alignment_are_in_bases() {
    let folder = folder();
    assert_eq!(
        folder.ok(&format!("{PAIR} --script --alignment")),
        "18\nbreak pair G3-C8 (cost 2)\nsubstitute A5 with G10 (cost 8)\ndelete A11 (cost 8)\n\
         B starts at base 6\nidentity: 83.3%\n\
         A GGGAAAUCCCAC\nA (((....)))..\nB ((......))-.\nB GGGAGAUCCC-C"
    );
    let mapping = folder.ok(&format!("{PAIR} --mapping"));
    assert!(mapping.starts_with("18\nmatch G1 with G6\n") && mapping.lines().count() == 12);
    let openings = folder.ok(&format!("{PAIR} --every-rooting"));
    assert!(openings.contains("\nbase 6: 18\n") && openings.lines().count() == 12);

    let object = folder.json(&format!("{PAIR} --script --mapping --alignment"));
    assert_eq!(
        object["script"][0],
        json!({"operation": "break", "a": [3, 8], "b": [], "from": "GC", "to": "", "cost": 2})
    );
    assert_eq!(object["mapping"][10], json!([12, 5]));
    assert_eq!(object["alignment"]["identity"], 10.0 / 12.0);
    let beyond = folder.json(&format!("{PAIR} --script --mapping --max-distance 17"));
    assert_eq!([&beyond["script"], &beyond["mapping"]], [&json!(null); 2]);
}

#[test]
fn the_other_strand_is_counted_as_it_was_written() {
    let job = "distance strands --costs rna-sequence --both-strands";
    assert_eq!(
        folder().ok(&format!("{job} --script --alignment")),
        "8\nreverse complement: yes\nsubstitute A5 with G8 (cost 8)\n\
         B starts at base 12, and runs backwards\nidentity: 91.7%\n\
         A GGGAAAUCCCAC\nA (((....)))..\nB (((....)))..\nB GGGAGAUCCCAC"
    );
    assert_eq!(
        folder().ok(&format!("{job} --alignment-format fasta")),
        ">a start=1 strand=+\nGGGAAAUCCCAC\n>b start=12 strand=-\nGGGAGAUCCCAC"
    );
}

#[test]
fn a_stockholm_file_reads_back_as_the_same_molecules() {
    let folder = folder();
    let stockholm = format!("{PAIR} --alignment-format stockholm");
    folder.write("again", folder.ok(&stockholm));
    let again = "distance again --each-sequence --costs rna-sequence --rooted";
    assert_eq!(folder.ok(again), "18");
    folder.fails(&format!("{stockholm} --max-distance 1"), "no alignment");
    let bare = "distance --text (.) ... --alignment-format fasta";
    folder.fails(bare, "needs the sequences");
}

fn classed<'a>(svg: &'a Document, side: &str, class: &str) -> Vec<Node<'a, 'a>> {
    let mut nodes = svg.descendants();
    let panel = nodes
        .find(|node| node.attribute("id") == Some(side))
        .unwrap();
    let members = panel.children();
    members
        .filter(|node| node.attribute("class") == Some(class))
        .collect()
}

#[test]
fn the_picture_marks_each_change() {
    let folder = folder();
    folder.write("pair", folder.read("pair").replace(">b", "><b>&"));
    let text = folder.ok(&format!("{PAIR} --svg -"));
    let svg = Document::parse(&text).unwrap();
    let remarks = |side, class| -> Vec<&str> {
        let bases = classed(&svg, side, class).into_iter();
        bases
            .filter_map(|base| base.first_child()?.text())
            .collect()
    };
    assert_eq!(remarks("A", "deleted"), ["A11: deleted"]);
    assert_eq!(remarks("B", "substituted"), ["G10: substituted"]);
    let counts = [
        ("A", "kept"),
        ("A", "broken"),
        ("B", "pair"),
        ("B", "formed"),
    ];
    assert_eq!(
        counts.map(|(side, class)| classed(&svg, side, class).len()),
        [10, 1, 2, 0]
    );
    assert!(svg.descendants().any(|node| node.text() == Some("B: <b>&")));
}

/// Stems of 3 to 6 pairs, whose loops have up to `arms` further stems.
fn stem(depth: usize, arms: usize, rng: &mut Rng) -> String {
    let mut inside = ".".repeat(rng.usize(..4) + if depth == 0 { 3 } else { 0 });
    for _ in 0..rng.usize(1..=arms) * depth.min(1) {
        inside += &(stem(depth - 1, arms, rng) + &".".repeat(rng.usize(..4)));
    }
    let pairs = rng.usize(3..7);
    "(".repeat(pairs) + &inside + &")".repeat(pairs)
}

#[test]
fn no_base_covers_another_or_leaves_the_page_in_rods_and_bushes() {
    let (folder, mut rng) = (Folder::new(), Rng::with_seed(1));
    for (depth, arms) in [(35, 1), (4, 3), (4, 3), (7, 2), (7, 2), (2, 7)] {
        let structure = format!("...{}", stem(depth, arms, &mut rng));
        folder.write(
            "one",
            format!("{}\n{structure}", "N".repeat(structure.len())),
        );
        let text = folder.ok("distance one one --costs rna-sequence --svg -");
        let svg = Document::parse(&text).unwrap();
        let numbers = |node: Node, keys: [&str; 2]| {
            keys.map(|key| node.attribute(key).unwrap().parse::<f64>().unwrap())
        };
        let [width, height] = numbers(svg.root_element(), ["width", "height"]);
        let bases = ["A", "B"].map(|side| classed(&svg, side, "kept")).concat();
        let letter = |base: &Node| numbers(base.last_child().unwrap(), ["x", "y"]);
        let points: Vec<[f64; 2]> = bases.iter().map(letter).collect();
        assert_eq!(points.len(), 2 * structure.len());
        assert!(arms > 1 || (width < 1400.0 && height < width));
        for (index, [x, y]) in points.iter().enumerate() {
            assert!((8.0..width - 8.0).contains(x) && (8.0..height).contains(y));
            let is_clear = |[u, v]: &[f64; 2]| (x - u).hypot(y - v) > 13.0;
            assert!(points[..index].iter().all(is_clear), "{structure}");
        }
    }
}

fn viroids_and_delta_viruses_have_their_known_distances() {
    let read = |name| fs::read_to_string(shared::path("data/sequences").join(name)).unwrap();
    let (folder, expected) = (Folder::new(), read("pairs.tsv"));
    folder.write("all", read("viroids.dbn") + &read("delta-viruses.dbn"));
    let expected = cells(&expected);
    assert_eq!(expected.len(), 35);
    for row in &expected[1..] {
        let pair = format!("distance all --tree-a {} --tree-b {}", row[1], row[2]);
        let found =
            ["rna-sequence", "rna"].map(|costs| folder.ok(&format!("{pair} --costs {costs}")));
        assert_eq!(found, row[3..], "{row:?}");
    }
}
