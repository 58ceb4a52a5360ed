//! Runs the program in a folder of its own, which starts with the samples.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use urted_tests::Rng;
use urted_tests::generate::any_tree;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
        for sample in fs::read_dir(samples).unwrap().map(Result::unwrap) {
            fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// The program with these arguments, which are parted by blanks.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_urted"));
        command.args(arguments.split_whitespace());
        command.current_dir(self.0.path());
        command
    }

    /// The output of a run that succeeds, without its last line end.
    pub fn ok(&self, arguments: &str) -> String {
        success(self.command(arguments).output().unwrap())
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// Checks that a run prints nothing but an error with these words.
    pub fn fails(&self, arguments: &str, words: &str) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{arguments}: {message}"
        );
        assert!(message.contains(words), "{arguments}: {message}");
        assert!(output.stdout.is_empty(), "{arguments}");
    }

    /// The output of a run that succeeds with a warning that has these words.
    pub fn warned(&self, arguments: &str, words: &str) -> String {
        let mut output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(std::mem::take(&mut output.stderr)).unwrap();
        assert!(message.contains(words), "{arguments}: {message}");
        success(output)
    }

    /// The output of `distance --text`.
    pub fn between(&self, a: &str, b: &str, flags: &str) -> String {
        let mut command = self.command(&format!("distance {flags} --text --"));
        success(command.args([a, b]).output().unwrap())
    }
}

pub fn success(output: Output) -> String {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && message.is_empty(), "{message}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.strip_suffix('\n').unwrap_or(&text).to_owned()
}

pub fn cells(table: &str) -> Vec<Vec<&str>> {
    let rows = table.lines();
    rows.map(|row| row.split('\t').collect()).collect()
}

/// Seeded trees in bracket notation, one a line.
pub fn forest(count: usize, edges: std::ops::RangeInclusive<usize>) -> String {
    let mut rng = Rng::with_seed(count as u64);
    let trees = (0..count).map(|_| format!("{}\n", any_tree(edges.clone(), &mut rng)));
    trees.collect()
}
