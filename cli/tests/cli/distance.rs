//! `urted distance` and its flags.

use serde_json::json;
use urted_tests::Rng;
use urted_tests::generate::Shape;

use crate::support::Folder;

#[test]
fn nodes_become_edges_as_documented() {
    let folder = Folder::new();
    folder.write(
        "dear.csv",
        "insert,b,1\ninsert,c,1\ndelete,a,10\nrelabel,a,b,10\nrelabel,a,c,10",
    );
    for (a, b, flags, expected) in [
        ("{{a}}", "{a}", "--rooted", "1"),
        ("{{a}{b}}", "{}", "", "2"),
        ("{r{a}{b}}", "{}", "", "3"),
        ("{}", "{}", "--normalized", "0"),
        ("{r{a}{b}{c}}", "{r{b}{c}{a}}", "--rooted", "2"),
        ("{r{a}{b}{c}}", "{r{b}{c}{a}}", "", "2"),
        ("{{a}{b}{c}}", "{{b}{c}{a}}", "--rooted", "2"),
        ("{{a}{b}{c}}", "{{b}{c}{a}}", "", "0"),
        ("{{a}{b}{c}}", "{{b}{c}{a}}", "--mirror", "0\nmirrored: no"),
        ("{{a}{b}{c}}", "{{a}{c}{b}}", "", "2"),
        ("{{a}{b}{c}}", "{{a}{c}{b}}", "--mirror", "0\nmirrored: yes"),
        ("{r{p{m}{n}}}", "{r{p{m}}{n}}", "--rooted", "2"),
        ("{r{p{m}}{n}}", "{r{p{m}{n}}}", "--rooted", "2"),
        ("{a{b{c{d}}}}", "{w{x}{y}{z}}", "--rooted", "6"),
        (
            "{a{b{c{d}}}}",
            "{w{x}{y}{z}}",
            "--rooted --normalised",
            "0.75",
        ),
        ("{a}", "{b{c}}", "--rooted --costs dear.csv", "11"),
        ("(.(...).)", "......", "--costs rna", "3"),
        ("(.)", "{{P{U}}}", "--costs rna", "0"),
        ("(.)", "{P{U}}", "--rooted", "0"),
        ("((a,b),(c,d));", "(a,b,(c,d));", "", "0"),
        ("((a,b),(c,d));", "(a,b,(c,d));", "--keep-root", "1"),
        (
            "((a:1,b:1):1,(c:1,d:1):2);",
            "(a:1,b:1,(c:1,d:1):3);",
            "--costs weights",
            "0",
        ),
        (
            "(a:1,b:2,c:3);",
            "(b:2.5,c:3,a:1);",
            "--costs weights",
            "0.5",
        ),
        ("((a,b)98,c,d);", "((a,b)51,c,d);", "", "1"),
        (
            "((a,b)98,c,d);",
            "((a,b)51,c,d);",
            "--ignore-inner-labels",
            "0",
        ),
        ("((..[[..))..]]", "((......))....", "--unpair-crossing", "0"),
        ("(())", "(())", "--format newick --rooted --normalized", "0"),
        ("a", "b", "--format newick", "1"),
        ("e;", "v;", "", "1"),
    ] {
        assert_eq!(folder.between(a, b, flags), expected, "{a} {b} {flags}");
    }
}

#[test]
fn missing_lengths_matter_only_under_weights() {
    let folder = Folder::new();
    let partly = "distance --text ((a,b):1,(c,d):2); (a,b,(c,d):3);";
    assert_eq!(folder.ok(partly), "0");
    let weighed = format!("{partly} --costs weights");
    assert_eq!(folder.warned(&weighed, "only some edges have lengths"), "0");
    let unknown = "distance --text (a:nan,b:1,c:1); (a,b,c);";
    assert_eq!(folder.ok(unknown), "0");
    folder.fails(
        &format!("{unknown} --costs weights"),
        "edge 0 has a length that is no finite number",
    );
}

#[test]
fn algorithms_kernels_and_threads_agree() {
    let folder = Folder::new();
    let mut rng = Rng::with_seed(1);
    let [a, b] = [260, 240].map(|edges| Shape::Random.tree(edges, 4, &mut rng));
    folder.write("pair", format!("{a}\n{b}"));
    let unrooted = folder.ok("distance pair --mapping");
    for flags in ["--kernel portable", "--threads 3"] {
        assert_eq!(
            folder.ok(&format!("distance pair --mapping {flags}")),
            unrooted
        );
    }
    for name in ["cubic", "loglog", "klein"] {
        let distance = folder.ok(&format!("distance pair --algorithm {name}"));
        assert_eq!(Some(&*distance), unrooted.lines().next());
    }
    for name in ["demaine", "zhang-shasha"] {
        let arguments = format!("distance pair --algorithm {name}");
        let distance = folder.ok(&format!("{arguments} --rooted"));
        assert_eq!(distance, folder.ok("distance pair --rooted"));
        folder.fails(&arguments, "add --rooted");
    }
    let foreign = if cfg!(target_arch = "aarch64") {
        "avx2"
    } else {
        "neon"
    };
    folder.fails(
        &format!("distance pair --kernel {foreign}"),
        "lacks the kernel",
    );
}

#[test]
fn json_has_the_result_and_what_it_took() {
    let report = Folder::new().json("distance gardens.tree --algorithm cubic");
    assert_eq!(report["distance"], json!(4));
    assert!((report["normalized"].as_f64().unwrap() - 4.0 / 21.0).abs() < 1e-15);
    assert_eq!(report["edges"], json!([10, 11]));
    assert_eq!(report["exceeded"], json!(false));
    assert!(report["cells"].as_u64().unwrap() > 0);
    assert!(report["seconds"].as_f64().unwrap() > 0.0);
    let bytes = ["min_workspace_bytes", "workspace_bytes"].map(|key| report[key].as_u64().unwrap());
    assert!(0 < bytes[0] && bytes[0] <= bytes[1]);
}

#[test]
fn a_mapping_numbers_edges_as_they_open() {
    let folder = Folder::new();
    let rotated = folder.json("distance --text {{a}{b}{c}} {{b}{c}{a}} --mapping");
    assert_eq!(rotated["mapping"], json!([[0, 2], [1, 0], [2, 1]]));
    assert_eq!(rotated["rooting"], json!(4));
    let rooted = folder.json("distance --text {{a}{b}} {{b}} --mapping --rooted");
    assert_eq!(rooted["mapping"], json!([[0, 0], [2, 1]]));
    assert_eq!(
        folder.between("{a{b}}", "{b{a}}", "--mapping"),
        "0\nrooting of B: 2\n\
         match A0 \"a\" with B1 \"a\", reversed\n\
         match A1 \"b\" with B0 \"b\", reversed"
    );
}

#[test]
fn a_script_reads_as_sentences_and_adds_up() {
    let folder = Folder::new();
    assert_eq!(
        folder.between(
            "{r{x}{k}{a}{b}{c}}",
            "{r{k}{y{a}{b}}{d}}",
            "--script --rooted"
        ),
        "3\ncontract A1 \"x\" (cost 1)\n\
         relabel A5 \"c\" to B5 \"d\" (cost 1)\n\
         uncontract B2 \"y\" below A0, adopting 2 edges from A3 on (cost 1)"
    );
    assert_eq!(folder.between("(a:1)r;", "(a:2)r;", "--script"), "0");
    let lengths = folder.between("a:0.1;", "a:0.3;", "--script --costs weights");
    assert!(lengths.ends_with("\nrelabel A0 \"a\":0.1 to B0 \"a\":0.3 (cost 0.2)"));
    for arguments in [
        "ring-a.dbn ring-b.dbn --costs rna",
        "gardens.tree --costs costs.csv",
        "animals.nex --tree-a second --tree-b reflected --costs weights --mirror",
    ] {
        let report = folder.json(&format!("distance {arguments} --script"));
        let steps = report["script"].as_array().unwrap().iter();
        let sum: f64 = steps.map(|step| step["cost"].as_f64().unwrap()).sum();
        assert!(sum > 0.0);
        assert_eq!(Some(sum), report["distance"].as_f64());
    }
}

#[test]
fn a_bound_gives_the_distance_or_says_exceeded() {
    let folder = Folder::new();
    assert_eq!(folder.ok("distance gardens.tree --max-distance 4"), "4");
    assert_eq!(
        folder.ok("distance gardens.tree --max-distance 3.9 --script"),
        "exceeded"
    );
    let report = folder.json("distance gardens.tree --max-distance 3 --mapping");
    let found = ["distance", "exceeded", "mapping"].map(|key| report.get(key));
    assert_eq!(
        found,
        [json!(null), json!(true), json!(null)].each_ref().map(Some)
    );
    for bound in ["-1", "nan", "many"] {
        folder.fails(
            &format!("distance gardens.tree --max-distance {bound}"),
            "0 or more",
        );
    }
}

#[test]
fn every_rooting_is_listed() {
    let folder = Folder::new();
    let report = folder.json("distance --text {a{b}} {b{a}} --every-rooting --mapping");
    assert_eq!(report["every_rooting"], json!([2, 2, 0, 2]));
    assert_eq!(
        folder.between("{a{b}}", "{a{b}}", "--every-rooting --max-distance 1"),
        "0\nrooting 0: 0\nrooting 1: exceeded\nrooting 2: exceeded\nrooting 3: exceeded"
    );
}

#[test]
fn every_rooting_of_a_much_larger_tree_gets_its_larger_workspace() {
    let folder = Folder::new();
    let b = Shape::Random.tree(400, 4, &mut Rng::with_seed(2));
    folder.write("pair", format!("{{a{{b}}{{c}}}}\n{b}"));
    let run = |name| folder.ok(&format!("distance pair --every-rooting --algorithm {name}"));
    assert_eq!(run("klein"), run("cubic"));
}

#[test]
fn a_file_of_several_trees_says_how_to_choose() {
    let folder = Folder::new();
    let holds = "animals.nex holds 3 trees (first, second, reflected)";
    folder.fails(
        "distance animals.nex",
        &format!("{holds}: choose two with --tree-a"),
    );
    folder.fails(
        "distance ring-a.dbn animals.nex",
        &format!("{holds}: choose one with --tree-b"),
    );
    folder.fails("distance ring-a.dbn", "give a second");
    folder.fails(
        "distance animals.nex --tree-a first --tree-b 4",
        "no tree \"4\"",
    );
    folder.fails(
        "distance animals.nex --tree-a 0 --tree-b 1",
        "no tree \"0\"",
    );
    assert_eq!(
        folder.ok("distance animals.nex --tree-a first --tree-b 2"),
        "1"
    );
    assert_eq!(
        folder.ok("distance rings.dbn ring-b.dbn --tree-a ring-b"),
        "0"
    );
}

#[test]
fn costs_that_do_not_fit_the_trees_name_the_edge() {
    let folder = Folder::new();
    folder.fails(
        "distance gardens.tree --costs rna",
        "tree 1: --costs rna knows the labels U and P, but edge 0 is \"gate\"",
    );
    folder.fails(
        "distance --text (a,b:-2); a; --costs weights",
        "edge 1 has the negative length -2",
    );
    folder.fails(
        "distance gardens.tree --costs rnaa",
        "unit, rna, weights or a file",
    );
}

#[test]
fn help_has_examples() {
    let folder = Folder::new();
    for command in ["", "distance", "matrix", "nearest"] {
        assert!(
            folder
                .ok(&format!("{command} --help"))
                .contains("Examples:\n  urted ")
        );
    }
}
