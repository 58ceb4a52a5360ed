//! Where results go, and how numbers are written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use atomic_write_file::AtomicWriteFile;
use flate2::Compression;
use flate2::write::GzEncoder;
use urted::Outcome;

use crate::names::printable;

/// The endings of names that promise a format, and that format.
const PROMISES: [(&[&str], &str); 11] = [
    (&["tsv", "tab"], "TSV"),
    (&["csv"], "CSV"),
    (&["phy", "phylip"], "PHYLIP"),
    (&["svg", "svgz"], "SVG"),
    (&["json", "jsonl"], "JSON"),
    (&["nex", "nexus", "nxs"], "NEXUS"),
    (&["nwk", "newick", "tre", "tree"], "a tree"),
    (&["xls", "xlsx", "ods"], "a spreadsheet"),
    (&["npy", "npz", "parquet", "h5"], "a binary table"),
    (
        &["png", "jpg", "jpeg", "pdf", "eps"],
        "another kind of picture",
    ),
    (
        &["bz2", "xz", "zst", "zip"],
        "a compression other than gzip",
    ),
];

/// Standard output, or a file that appears whole at [`Output::finish`] or not at all.
pub struct Output {
    name: String,
    target: Target,
    /// Compresses into a buffer, which each write empties into the target.
    gzip: Option<GzEncoder<Vec<u8>>>,
}

enum Target {
    /// Standard output, a device or a pipe.
    Stream(Box<dyn Write>),
    File(AtomicWriteFile),
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "standard output".to_owned(),
            target: Target::Stream(Box::new(io::stdout())),
            gzip: None,
        }
    }

    /// Refuses to replace any of `inputs`, or a file in one that is a directory. `format` is what
    /// will be written, as [`PROMISES`] calls it.
    pub fn create(path: Option<&Path>, format: &str, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::stdout());
        };
        let name = path.display().to_string();
        // These can lead to a file that the shell has opened, which must not be replaced.
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
        let is_descriptor = is_descriptor.iter().any(|prefix| path.starts_with(prefix));
        let target = if is_descriptor || (path.exists() && !path.is_file()) {
            let stream = File::options().append(true).open(path);
            stream.map(|stream| Target::Stream(Box::new(stream)))
        } else {
            // A symbolic link stays, and its target is replaced.
            let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let is_same =
                |input| fs::canonicalize(input).is_ok_and(|input| real.starts_with(input));
            ensure!(
                !real.exists() || !inputs.iter().any(is_same),
                "{name} is an input too; write to another file"
            );
            AtomicWriteFile::open(real).map(Target::File)
        };
        let target = target.with_context(|| format!("cannot write {name}"))?;
        let is_gzip = matches!(&*ending(path), "gz" | "svgz");
        let unpacked = match &*ending(path) {
            "gz" => ending(&path.with_extension("")),
            other => other.to_owned(),
        };
        let promise = PROMISES
            .iter()
            .find(|(endings, _)| endings.contains(&&*unpacked));
        if let Some((_, promised)) = promise.filter(|(_, promised)| *promised != format) {
            let remedy = match *promised {
                "TSV" | "CSV" | "PHYLIP" if format != "SVG" => "; --output-format sets the format",
                _ => "",
            };
            warn(&format!(
                "the name {name} promises {promised}, but it gets {format}{remedy}"
            ));
        }
        let gzip = is_gzip.then(|| GzEncoder::new(Vec::new(), Compression::fast()));
        Ok(Self { name, target, gzip })
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        let Some(gzip) = &mut self.gzip else {
            return self.put(text.as_bytes());
        };
        gzip.write_all(text.as_bytes())?;
        let packed = std::mem::take(gzip.get_mut());
        self.put(&packed)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let writer: &mut dyn Write = match &mut self.target {
            Target::Stream(stream) => stream,
            Target::File(file) => file,
        };
        let written = writer.write_all(bytes);
        written.with_context(|| format!("cannot write {}", self.name))
    }

    pub fn finish(mut self) -> Result<()> {
        if let Some(gzip) = self.gzip.take() {
            self.put(&gzip.finish()?)?;
        }
        let finished = match self.target {
            Target::Stream(mut stream) => stream.flush(),
            Target::File(file) => file.commit(),
        };
        finished.with_context(|| format!("cannot write {}", self.name))
    }
}

fn ending(path: &Path) -> String {
    (path.extension().unwrap_or_default().to_string_lossy()).to_lowercase()
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn say(message: &str) {
    let _ = writeln!(io::stderr(), "urted: {}", printable(message));
}

pub fn warn(message: &str) {
    say(&format!("warning: {message}"));
}

/// The number to print: `normalized` if that is given, infinite without a finite edit, and `None`
/// past the bound.
pub fn value(outcome: Outcome, normalized: Option<f64>) -> Option<f64> {
    match outcome {
        Outcome::Distance(distance) => Some(normalized.unwrap_or(distance)),
        Outcome::NoFiniteEdit => Some(f64::INFINITY),
        Outcome::Exceeded => None,
    }
}

/// For a person: `value` to so many significant digits, but with every digit before the point.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let whole_digits = format!("{value:.0}").len();
    let text = format!("{value:.*e}", digits.max(whole_digits) - 1);
    text.parse().unwrap_or(value)
}
