//! What a person at a terminal gets, and a pipe does not.

use std::fs::File;
use std::io::Read;

use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::support::Folder;

/// Both outputs of a run on a new pseudo-terminal.
fn on_terminal(folder: &Folder, arguments: &str) -> String {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let terminal = ioctl_tiocgptpeer(&screen, flags).unwrap();
    let mut command = folder.command(arguments);
    let mut child = (command
        .stdout(terminal.try_clone().unwrap())
        .stderr(terminal)
        .spawn())
    .unwrap();
    drop(command);
    let mut text = Vec::new();
    // The text ends in an error once the program has closed its side.
    _ = File::from(screen).read_to_end(&mut text);
    assert!(child.wait().unwrap().success());
    String::from_utf8(text).unwrap().replace('\r', "")
}

#[test]
fn rna_without_costs_gets_one_line_of_advice() {
    let folder = Folder::new();
    let hints = |arguments| {
        on_terminal(&folder, arguments)
            .matches("--rooted --costs rna")
            .count()
    };
    assert_eq!(hints("distance ring-a.dbn ring-b.dbn"), 1);
    assert_eq!(hints("matrix rings.dbn"), 1);
    assert_eq!(hints("matrix rings.dbn --costs unit"), 0);
    assert_eq!(hints("matrix rings.dbn --delete-cost 2"), 0);
    assert_eq!(hints("distance gardens.tree"), 0);
}

#[test]
fn scripts_have_positions_and_alignments_come_in_blocks() {
    let folder = Folder::new();
    let loop_ = ".".repeat(60);
    folder.write("pair", format!("({loop_}).\n({loop_})"));
    let run = |flag| {
        on_terminal(
            &folder,
            &format!("distance pair --rooted --costs rna {flag}"),
        )
    };
    assert!(run("--script").contains("[base 63]"));
    assert!(run("--alignment").ends_with(".. 60\n\nA 61 .). 63\nB 61 .)- 62\n"));
}
