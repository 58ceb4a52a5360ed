//! `urted matrix` and `urted nearest`.

use crate::support::{Folder, cells, forest};

/// The trees `trees`, and costs `skew` that depend on the direction.
fn folder_with(count: usize) -> Folder {
    let folder = Folder::new();
    folder.write("trees", forest(count, 0..=14));
    folder.write("skew", "delete,a,3\ninsert,a,0.5\nrelabel,b,b,0.25");
    folder
}

#[test]
fn the_layouts() {
    let folder = Folder::new();
    let run = |flags| folder.ok(&format!("matrix animals.nex --mirror {flags}"));
    assert_eq!(
        run(""),
        "name\tfirst\tsecond\treflected\nfirst\t0\t1\t0\nsecond\t1\t0\t1\nreflected\t0\t1\t0"
    );
    assert_eq!(
        run("--output-format phylip"),
        "    3\nfirst      0 1 0\nsecond     1 0 1\nreflected  0 1 0"
    );
    assert_eq!(
        run("--output-format pairs"),
        "first\tsecond\t1\nfirst\treflected\t0\nsecond\treflected\t1"
    );
    assert_eq!(
        run("--output-format pairs --max-distance 0"),
        "first\treflected\t0"
    );
    assert_eq!(
        cells(&run("--max-distance 0"))[2],
        ["second", "NA", "0", "NA"]
    );
    assert_eq!(cells(&run("--normalized"))[2][1], (1.0 / 15.0).to_string());
    assert_eq!(folder.ok("matrix ring-a.dbn"), "name\tring-a\nring-a\t0");
    assert_eq!(folder.ok("matrix ring-a.dbn --output-format pairs"), "");
    folder.fails(
        "matrix rings.dbn rings.dbn --output-format phylip",
        "of one file",
    );
    folder.fails(
        "matrix rings.dbn --max-distance 1 --output-format phylip",
        "no missing values",
    );
}

#[test]
fn every_cell_is_the_distance_of_its_pair() {
    let folder = folder_with(6);
    for costs in ["unit", "skew"] {
        let table = folder.ok(&format!("matrix trees --costs {costs}"));
        let mut list = Vec::new();
        for (a, b) in (1..=6).flat_map(|a| (1..=6).map(move |b| (a, b))) {
            let arguments = format!("distance trees --tree-a {a} --tree-b {b} --costs {costs}");
            let distance = folder.ok(&arguments);
            assert_eq!(cells(&table)[a][b], distance);
            if a < b || (a > b && costs == "skew") {
                list.push(format!("{a}\t{b}\t{distance}"));
            }
        }
        let arguments = format!("matrix trees --costs {costs} --output-format pairs");
        assert_eq!(folder.ok(&arguments), list.join("\n"));
    }
}

#[test]
fn threads_and_symmetry_change_nothing() {
    let folder = folder_with(120);
    let every_cell = folder.ok("matrix trees trees --threads 1");
    for threads in [1, 2, 7] {
        assert_eq!(
            folder.ok(&format!("matrix trees --threads {threads}")),
            every_cell
        );
    }
}

#[test]
fn a_matrix_wider_than_the_band_of_remembered_cells_is_right() {
    let folder = Folder::new();
    let leaves = |tree: usize| tree * tree % 1009 % 3;
    let star = |tree| format!("{{{}}}\n", "{a}".repeat(leaves(tree)));
    folder.write("stars", (0..1100).map(star).collect::<String>());
    let table = folder.ok("matrix stars");
    assert_eq!(table.lines().count(), 1101);
    for (a, row) in cells(&table)[1..].iter().enumerate() {
        let expected = (0..1100).map(|b| Ok(leaves(a).abs_diff(leaves(b))));
        assert!(
            row[1..].iter().map(|cell| cell.parse()).eq(expected),
            "row {a}"
        );
    }
}

#[test]
fn shards_make_up_the_pair_list() {
    let folder = folder_with(9);
    for job in [
        "trees",
        "trees --costs skew",
        "trees gardens.tree",
        "gardens.tree",
    ] {
        let whole = folder.ok(&format!("matrix {job} --output-format pairs"));
        let parts =
            [1, 2, 3, 4, 5].map(|part| folder.ok(&format!("matrix {job} --shard {part}/5")));
        assert!(parts.iter().flat_map(|part| part.lines()).eq(whole.lines()));
        let most = whole.lines().count().div_ceil(5);
        assert!(parts.iter().all(|part| part.lines().count() <= most));
    }
    for shard in ["0/4", "5/4", "1/0", "3"] {
        folder.fails(&format!("matrix trees --shard {shard}"), "from 1 to N");
    }
    folder.fails("matrix trees --shard 1/2 --output-format tsv", "pair list");
}

#[test]
fn nearest_is_the_head_of_the_sorted_row() {
    let folder = folder_with(60);
    folder.write("queries", forest(7, 0..=14));
    for (flags, k) in [
        ("", 1),
        ("--costs skew", 4),
        ("--max-distance 5", 9),
        ("--mirror", 99),
    ] {
        let table = folder.ok(&format!("matrix queries trees {flags}"));
        let mut expected = Vec::new();
        for row in &cells(&table)[1..] {
            let distances = row[1..].iter().map(|cell| cell.parse::<f64>().ok());
            let found = distances
                .zip(1..)
                .filter_map(|(cell, tree)| Some((cell?, tree)));
            let mut found: Vec<_> = found.collect();
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            let line = |(distance, tree): &(f64, i32)| format!("{}\t{tree}\t{distance}", row[0]);
            expected.extend(found.iter().take(k).map(line));
        }
        for threads in [1, 3] {
            let arguments = format!("nearest queries trees -k {k} {flags} --threads {threads}");
            assert_eq!(folder.ok(&arguments), expected.join("\n"), "{arguments}");
        }
    }
    let query = "(bear,(cat,lynx)98,(dog,wolf)87);";
    assert_eq!(
        folder.ok(&format!("nearest --text {query} animals.nex")),
        "1\tfirst\t1"
    );
}

#[test]
fn names_are_unique_and_stay_text() {
    let folder = Folder::new();
    folder.write(
        "names",
        ".\n>x one\nGAC\n(.)\n...\n>x#2\n.\n>=1+1\n.\n>a\"b\n.",
    );
    assert_eq!(
        cells(&folder.ok("matrix names"))[0],
        ["name", "1", "x", "x#3", "x#2", "'=1+1", "\"a\"\"b\""]
    );
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let folder = Folder::new();
    assert_eq!(folder.ok("matrix rings.dbn --output out"), "");
    let whole = folder.ok("matrix rings.dbn") + "\n";
    assert_eq!(folder.read("out"), whole);

    folder.write("slow", forest(400, 300..=400));
    let files = folder.file_count();
    folder.fails(
        "matrix rings.dbn --output out --max-memory 100",
        "--max-memory",
    );
    folder.fails(
        "matrix rings.dbn --output absent/out",
        "cannot write absent/out",
    );
    folder.fails("matrix rings.dbn --output ./rings.dbn", "is an input too");
    assert_eq!(folder.file_count(), files);
    let mut child = folder.command("matrix slow --output out").spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(folder.read("out"), whole);
}

#[cfg(unix)]
#[test]
fn an_output_may_be_a_link_or_a_device() {
    let folder = Folder::new();
    let whole = folder.ok("matrix rings.dbn");
    assert_eq!(folder.ok("matrix rings.dbn --output /dev/stdout"), whole);
    folder.write("log", "earlier\n");
    let log = std::fs::File::options()
        .append(true)
        .open(folder.path("log"));
    let mut command = folder.command("matrix rings.dbn --output /dev/stdout");
    assert!(command.stdout(log.unwrap()).status().unwrap().success());
    assert_eq!(folder.read("log"), format!("earlier\n{whole}\n"));

    folder.write("target", "old");
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.ok("matrix rings.dbn --output link");
    assert_eq!(folder.read("target").trim_end(), whole);
}
