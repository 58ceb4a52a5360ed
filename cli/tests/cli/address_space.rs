//! Under any `ulimit -v`, a run ends in its answer or in an error, and never in an abort.
#![cfg(target_os = "linux")]

use std::process::{Command, Output};

use crate::support::{Folder, forest};

const KIB_PER_MIB: usize = 1024;

fn limited(folder: &Folder, kib: usize, arguments: &str) -> Output {
    let script = format!("ulimit -v {kib} && exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_urted")]);
    shell.current_dir(folder.path("")).output().unwrap()
}

/// Raises the limit in small steps from where the program can start until it succeeds, and then in
/// large ones, past the room for each of its threads.
fn sweep(folder: &Folder, arguments: &str) {
    let expected = folder.ok(arguments);
    let starts = |&kib: &usize| limited(folder, kib, "--version").status.success();
    let mut kib = KIB_PER_MIB + (0..).step_by(KIB_PER_MIB).find(starts).unwrap();
    let (mut refusals, mut answers) = (0, 0);
    while kib < 700 * KIB_PER_MIB {
        let output = limited(folder, kib, arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            assert!(
                String::from_utf8_lossy(&output.stdout).trim_end() == expected,
                "{kib} KiB"
            );
            answers += 1;
        } else {
            let names_the_cause = message.contains("memory") || message.contains("ulimit");
            assert!(
                output.status.code() == Some(1) && names_the_cause,
                "ulimit -v {kib}; urted {arguments}: {}, {message}",
                output.status
            );
            refusals += 1;
        }
        kib += if answers < 3 { kib / 24 } else { kib };
    }
    assert!(
        refusals > 0 && answers > 3,
        "{arguments}: {refusals} and {answers}"
    );
}

#[test]
fn joins_and_their_index() {
    let folder = Folder::new();
    folder.write("trees", forest(3000, 30..=40));
    let join = "matrix trees --output-format pairs --threads 4 --max-distance 1";
    sweep(&folder, &format!("{join} --delete-cost 2"));
}

#[test]
fn results_that_are_kept() {
    let folder = Folder::new();
    folder.write("trees", forest(250, 3..=6));
    sweep(&folder, "matrix trees --threads 4");
    sweep(&folder, "nearest trees trees -k 60 --threads 4");
}

#[test]
fn trees_that_are_derived() {
    let folder = Folder::new();
    let molecule = |number: usize| {
        let base = |place: usize| ['A', 'C', 'G', 'U'][(number * 7919) >> (place % 24) & 3];
        let sequence: String = (0..60).map(base).collect();
        format!(">{number}\n{sequence}\n{}\n", "((...))...".repeat(6))
    };
    folder.write("molecules", (0..500).map(molecule).collect::<String>());
    let join = "matrix molecules --output-format pairs --max-distance 0 --threads 2";
    sweep(
        &folder,
        &format!("{join} --costs rna-sequence --both-strands"),
    );
    folder.write("wide", format!("{{{}}}\n{{}}", "{b}{a}".repeat(20_000)));
    sweep(&folder, "distance wide --sort-children --script");
}

#[test]
fn the_threads_of_one_comparison() {
    let folder = Folder::new();
    folder.write("pair", forest(2, 200..=200));
    sweep(
        &folder,
        "distance pair --algorithm klein --threads 4 --mapping",
    );
}
