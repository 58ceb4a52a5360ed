//! `--svg`.

use roxmltree::{Document, Node};

use crate::support::{Folder, forest};

type Segment = [[f64; 2]; 2];

/// The groups of the edges of tree `A` or `B`.
fn edges<'a>(svg: &'a Document, tree: &str) -> Vec<Node<'a, 'a>> {
    let panel = svg
        .descendants()
        .find(|node| node.attribute("id") == Some(tree));
    let children = panel.unwrap().children();
    children.filter(|node| node.has_tag_name("g")).collect()
}

fn segment(edge: &Node) -> Segment {
    let line = edge
        .children()
        .find(|node| node.has_tag_name("line"))
        .unwrap();
    [["x1", "y1"], ["x2", "y2"]]
        .map(|end| end.map(|key| line.attribute(key).unwrap().parse().unwrap()))
}

fn cross(one: Segment, other: Segment) -> bool {
    let parts = |[a, b]: Segment, ends: Segment| {
        let side = |c: [f64; 2]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        side(ends[0]) * side(ends[1]) < -1e-6
    };
    parts(one, other) && parts(other, one)
}

#[test]
fn every_edge_is_drawn_with_its_fate() {
    let folder = Folder::new();
    assert_eq!(folder.ok("distance gardens.tree --svg out.svg"), "4");
    let text = folder.read("out.svg");
    let svg = Document::parse(&text).unwrap();
    let edited = |tree| -> Vec<&str> {
        let edges = edges(&svg, tree).into_iter();
        let edited = edges.filter(|edge| edge.attribute("class") != Some("kept"));
        edited
            .map(|edge| edge.first_child().unwrap().text().unwrap())
            .collect()
    };
    assert_eq!(
        edited("A"),
        ["A3 \"pond\": deleted", "A8 \"roses\": relabelled as B2"]
    );
    assert_eq!(
        edited("B"),
        [
            "B2 \"tulips\": relabelled as A8",
            "B7 \"hedge\": inserted",
            "B8 \"elm\": inserted"
        ]
    );
    for words in [
        "8 kept",
        "1 relabelled",
        "1 deleted",
        "2 inserted",
        "bridge",
        "pond",
    ] {
        assert!(text.contains(&format!(">{words}</text>")), "{words}");
    }
}

#[test]
fn no_edges_cross() {
    let folder = Folder::new();
    folder.write("trees", forest(40, 0..=60));
    for tree in 1..=20 {
        let pair = format!("--tree-a {tree} --tree-b {}", tree + 20);
        let text = folder.ok(&format!("distance trees {pair} --mirror --svg -"));
        assert!(!text.contains("NaN") && !text.contains("inf"));
        let svg = Document::parse(&text).unwrap();
        for tree in ["A", "B"] {
            let segments: Vec<Segment> = edges(&svg, tree).iter().map(segment).collect();
            let crosses_any = |&one| segments.iter().any(|&other| cross(one, other));
            assert!(!segments.iter().any(crosses_any), "{pair}");
        }
    }
}

#[test]
fn the_second_tree_is_turned_and_reflected_onto_the_first() {
    let folder = Folder::new();
    folder.write(
        "one",
        "v o 0 0\nv a 1 0\nv b 0 2\nv c -3 -1\ne o a\ne o b\ne o c",
    );
    folder.write(
        "other",
        "v o 5 5\nv a 5 6\nv b 7 5\nv c 4 2\ne o a\ne o b\ne o c",
    );
    let text = folder.ok("distance one other --costs weights --mirror --svg -");
    let svg = Document::parse(&text).unwrap();
    let [a, b] = ["A", "B"].map(|tree| edges(&svg, tree).iter().map(segment).collect::<Vec<_>>());
    assert!(a.len() == 3 && a.iter().all(|segment| b.contains(segment)));
    assert!(text.contains("B: other (mirrored)"));
}

#[test]
fn the_arrow_points_into_the_gap_at_the_rooting() {
    let folder = Folder::new();
    // A's walk starts between c and a, and so must B's, however B is turned or reflected.
    for b in ["{{b}{c}{a}{x}}", "{{x}{a}{c}{b}}"] {
        let text = folder.between("{{a}{x}{b}{c}}", b, "--mirror --svg -");
        let svg = Document::parse(&text).unwrap();
        for tree in ["A", "B"] {
            let edges = edges(&svg, tree);
            let mut siblings = edges[0].next_siblings();
            let arrow = siblings.find(|node| node.attribute("class") == Some("rooting"));
            let turn = arrow.unwrap().attribute("transform").unwrap();
            let degrees: f64 = turn.rsplit(['(', ')']).nth(1).unwrap().parse().unwrap();
            for edge in edges {
                let [[x0, y0], [x1, y1]] = segment(&edge);
                let is_beside = ((y1 - y0).atan2(x1 - x0) - degrees.to_radians()).cos() > 0.0;
                let title = edge.first_child().unwrap().text().unwrap();
                assert_eq!(
                    is_beside,
                    title.contains("\"a\"") || title.contains("\"c\"")
                );
            }
        }
    }
}

#[test]
fn labels_stay_text() {
    let folder = Folder::new();
    let text = folder.between("{<script>&\"]]>{\x01}}", "{}", "--svg -");
    let svg = Document::parse(&text).unwrap();
    assert!(
        svg.descendants()
            .any(|node| node.text() == Some("<script>&\"]]>"))
    );
    assert!(!svg.descendants().any(|node| node.has_tag_name("script")));
}

#[test]
fn there_is_no_picture_without_a_distance() {
    let folder = Folder::new();
    let mut command = folder.command("distance gardens.tree --max-distance 1 --svg out.svg");
    let output = command.output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(0), &b"exceeded\n"[..])
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("no picture"));
    assert!(!folder.path("out.svg").exists());
}
