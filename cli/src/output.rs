//! Where results go, and how numbers and names are written.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use atomic_write_file::AtomicWriteFile;
use urted::Outcome;

/// Standard output, or a file that appears whole at [`Output::finish`] or not at all.
pub struct Output {
    name: String,
    target: Target,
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
        }
    }

    /// Refuses to replace any of `inputs`.
    pub fn create<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a OsStr>,
    ) -> Result<Self> {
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
            let is_same = |input| fs::canonicalize(input).is_ok_and(|input| input == real);
            ensure!(
                !inputs.into_iter().any(is_same),
                "{name} is an input too; write to another file"
            );
            AtomicWriteFile::open(real).map(Target::File)
        };
        let target = target.with_context(|| format!("cannot write {name}"))?;
        Ok(Self { name, target })
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        let writer: &mut dyn Write = match &mut self.target {
            Target::Stream(stream) => stream,
            Target::File(file) => file,
        };
        let written = writer.write_all(text.as_bytes());
        written.with_context(|| format!("cannot write {}", self.name))
    }

    pub fn finish(self) -> Result<()> {
        let finished = match self.target {
            Target::Stream(mut stream) => stream.flush(),
            Target::File(file) => file.commit(),
        };
        finished.with_context(|| format!("cannot write {}", self.name))
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "urted: {message}");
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

/// A name as a cell of a TSV file, which a spreadsheet shows as text and never runs as a formula.
pub fn tsv_cell(name: &str) -> Cow<'_, str> {
    let mut cell = Cow::from(name);
    if name.trim_start().starts_with(['=', '+', '-', '@']) {
        cell = format!("'{cell}").into();
    }
    if name.contains(['\t', '\n', '"']) {
        cell = format!("\"{}\"", cell.replace('"', "\"\"")).into();
    }
    cell
}
