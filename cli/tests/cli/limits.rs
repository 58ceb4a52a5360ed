//! Memory, depth and closed pipes.

use std::io::Read;
use std::process::Stdio;

use urted_tests::Rng;
use urted_tests::generate::{EDITS, Shape, edited, rerooted};

use crate::support::{Folder, forest, success};

#[test]
fn large_unrelated_trees_are_refused_and_similar_ones_compared() {
    let (folder, mut rng) = (Folder::new(), Rng::with_seed(1));
    let [a, b] = [(); 2].map(|()| Shape::Random.tree(100_000, 4, &mut rng));
    let near = rerooted(&edited(&a, 20, &EDITS, 4, &mut rng), &mut rng);
    folder.write("unrelated", format!("{a}\n{b}"));
    folder.write("similar", format!("{a}\n{near}"));
    for command in [
        "distance unrelated",
        "matrix unrelated",
        "nearest similar unrelated",
    ] {
        let arguments = format!("{command} --max-memory 2GiB");
        folder.fails(&arguments, "of memory, and --max-memory is 2.0 GiB. Try");
    }
    let report = folder.json("distance similar --max-memory 2GiB");
    assert!((1..=20).contains(&report["distance"].as_u64().unwrap()));
    assert!(report["workspace_bytes"].as_u64().unwrap() <= 240 << 20);
    let listed = folder.ok("matrix similar --max-memory 2GiB --output-format pairs");
    assert_eq!(listed, format!("1\t2\t{}", report["distance"]));
    assert_eq!(
        folder.ok("distance unrelated --max-memory 2GiB --max-distance 10"),
        "exceeded"
    );
}

#[test]
fn the_minimum_is_enough_for_any_number_of_threads_and_so_is_what_a_refusal_names() {
    let folder = Folder::new();
    folder.write("trees", forest(8, 60..=60));
    let pair = "distance trees --tree-a 1 --tree-b 2 --algorithm cubic";
    let minimum = folder.json(pair)["min_workspace_bytes"].as_u64().unwrap();
    let capped = folder.json(&format!("{pair} --max-memory {minimum}"));
    assert_eq!(capped["workspace_bytes"], minimum);
    for job in [pair, "matrix trees --algorithm cubic --threads 4"] {
        assert_eq!(
            folder.ok(&format!("{job} --max-memory {minimum}")),
            folder.ok(job)
        );
        folder.fails(&format!("{job} --max-memory 1000"), "Try --max-memory");
    }
    let refusal = folder
        .command(&format!("{pair} --max-memory 1000"))
        .output();
    let refusal = String::from_utf8(refusal.unwrap().stderr).unwrap();
    let advised = refusal.split_once("Try --max-memory ").unwrap().1;
    let advised: u64 = advised.split([',', '\n']).next().unwrap().parse().unwrap();
    assert!(advised <= minimum);
    assert_eq!(
        folder.ok(&format!("{pair} --max-memory {advised}")),
        folder.ok(pair)
    );
}

#[test]
fn the_cap_holds_the_trees_and_their_index_too() {
    let folder = Folder::new();
    // The trees take about 30 MiB, and their index 22.
    let tree = |number: usize| {
        format!(
            "{{{}}}\n",
            format!("{{{number}}}").repeat(1000 + number % 2)
        )
    };
    folder.write("trees", (0..1200).map(tree).collect::<String>() + &tree(0));
    let join = "matrix trees --output-format pairs --max-distance 1 --max-memory";
    let refusal = folder.command(&format!("{join} 40MiB")).output().unwrap();
    let refusal = String::from_utf8(refusal.stderr).unwrap();
    assert!(refusal.contains("their index needs"), "{refusal}");
    let advised = refusal.split_once("Try --max-memory ").unwrap().1;
    let advised = advised.split(',').next().unwrap();
    assert_eq!(folder.ok(&format!("{join} {advised}")), "1\t1201\t0");
}

#[test]
fn a_tree_100_000_deep_is_read_compared_and_drawn() {
    let folder = Folder::new();
    folder.write("deep", "{a".repeat(100_000) + &"}".repeat(100_000));
    folder.write("short", "{a{b}}");
    let script = folder.ok("distance deep short --script --svg deep.svg");
    assert_eq!(script.lines().next(), Some("99999"));
    assert_eq!(script.lines().count(), 100_000);
    assert!(folder.read("deep.svg").ends_with("</svg>\n"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new();
    // All 400 million pairs would take an hour.
    folder.write("trees", forest(20_000, 5..=20));
    folder.write("wide", format!("{{{}}}\n{{}}", "{a}".repeat(50_000)));
    for arguments in [
        "matrix trees",
        "matrix trees --output-format pairs",
        "nearest trees trees",
        "distance wide --script",
    ] {
        let mut command = folder.command(arguments);
        let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        success(child.wait_with_output().unwrap());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Folder::new().fails(
        "matrix rings.dbn --output /dev/full",
        "cannot write /dev/full",
    );
}

#[test]
fn a_million_edges_four_relabellings_apart_are_compared() {
    let folder = Folder::new();
    let tree = |changed: &str| {
        let label = |fork: usize| {
            if fork % 125_000 == 7 {
                changed.to_owned()
            } else {
                (fork % 997).to_string()
            }
        };
        let forks: String = (0..500_000)
            .map(|fork| format!("{{{}{{x}}}}", label(fork)))
            .collect();
        format!("{{{forks}}}\n")
    };
    folder.write("pair", tree("old") + &tree("new"));
    assert_eq!(folder.ok("distance pair --max-memory 2GiB"), "4");
}

#[cfg(target_os = "linux")]
#[test]
fn an_address_limit_lowers_the_default_cap_and_never_aborts() {
    let (folder, mut rng) = (Folder::new(), Rng::with_seed(2));
    let [a, b] = [(); 2].map(|()| Shape::Random.tree(20_000, 4, &mut rng));
    folder.write("unrelated", format!("{a}\n{b}"));
    folder.write("wide", format!("{{{}}}\n{{}}", "{a}".repeat(150_000)));
    let refusal = |arguments: &str| {
        let script = format!("ulimit -v 204800 && exec \"$0\" {arguments}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_urted")]);
        let output = shell.current_dir(folder.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments}");
        String::from_utf8(output.stderr).unwrap()
    };
    let message = refusal("distance unrelated");
    assert!(
        message.contains("--max-memory is 100.0 MiB. Try a machine or job with more"),
        "{message}"
    );
    assert!(refusal("distance unrelated --max-memory 1TB").contains("the system has less"));
    assert!(refusal("distance wide --script --json").contains("the distance is 150000, but"));
}
