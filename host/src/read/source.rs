//! From a file's bytes to plain text: gzip, encodings and line ends.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use crate::memory::describe;

const GZIP: &[u8] = b"\x1f\x8b";

/// The first bytes of files that must be converted first, and what they are.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"BZh9", "compressed with bzip2"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd"),
    (b"\xff\xfe\0\0", "UTF-32"),
    (b"\0\0\xfe\xff", "UTF-32"),
];

/// A text whose lines end in LF, with no byte-order mark.
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads a file, or standard input for `-`, of at most `limit` bytes after unpacking.
    pub fn open(path: &OsStr, encoding: Option<&'static Encoding>, limit: usize) -> Result<Self> {
        let (name, bytes) = if path == "-" {
            ("standard input".to_owned(), read(io::stdin().lock(), limit))
        } else {
            let file = File::open(path).map_err(|error| explain_missing(path, error));
            let bytes = file.and_then(|file| read(file, limit));
            (path.display().to_string(), bytes)
        };
        let mut bytes = bytes.with_context(|| format!("cannot read {name}"))?;
        if bytes.starts_with(GZIP) {
            bytes = read(MultiGzDecoder::new(&bytes[..]), limit)
                .with_context(|| format!("cannot unpack {name} as gzip"))?;
        }
        Self::decode(&name, &bytes, encoding)
    }

    /// `fallback` is for bytes that are neither marked as Unicode nor valid UTF-8.
    pub fn decode(name: &str, bytes: &[u8], fallback: Option<&'static Encoding>) -> Result<Self> {
        if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            bail!("{name} is {kind}; urted reads text in UTF-8 or UTF-16, plain or in gzip");
        }
        let encoding = Encoding::for_bom(bytes)
            .map(|(encoding, _)| encoding)
            .or_else(|| unmarked_utf16(bytes))
            .or_else(|| fallback.filter(|_| str::from_utf8(bytes).is_err()))
            .unwrap_or(UTF_8);
        let (text, is_malformed) = encoding.decode_with_bom_removal(bytes);
        let source = Self {
            name: name.to_owned(),
            text: normalize(text),
        };
        if let Some(offset) = source.text.find('\0') {
            return Err(source.error(offset, "a zero byte: this is not a text file"));
        }
        if is_malformed {
            let offset = source.text.find(char::REPLACEMENT_CHARACTER);
            let message = format!(
                "this is not {}; --encoding names another encoding, such as windows-1252",
                encoding.name()
            );
            return Err(source.error(offset.unwrap_or(0), message));
        }
        Ok(source)
    }

    /// An error that starts with the file, line and column of a byte of the text.
    pub fn error(&self, offset: usize, message: impl Display) -> anyhow::Error {
        let (line, column) = self.line_and_column(offset);
        anyhow!("{}:{line}:{column}: {message}", self.name)
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        urted::text::line_and_column(self.text.as_bytes(), offset)
    }
}

fn read(reader: impl Read, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut limited = reader.take((limit as u64).saturating_add(1));
    limited.read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() <= limit,
        "it is larger than {}; a larger --max-memory admits it",
        describe(limit)
    );
    Ok(bytes)
}

fn explain_missing(path: &OsStr, error: io::Error) -> anyhow::Error {
    match path.as_encoded_bytes() {
        [b'{' | b'(', ..] | [b'.', b'.' | b'(', b'.' | b'(', ..] => {
            anyhow!("{error}; --text takes trees in place of files")
        }
        _ => error.into(),
    }
}

/// Every format is mostly ASCII, which UTF-16 pads with a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(512);
    let padded = |side: usize| units().filter(|u| u[side] == 0 && u[1 - side] != 0).count();
    let is_common = |side| 4 * padded(side) > units().count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, encoding)| is_common(side).then_some(encoding))
}

/// Files that were joined have byte-order marks inside, DOS ends a file with control-Z, and text
/// pasted from a web page has no-break spaces.
fn normalize(text: Cow<str>) -> String {
    let mut text = text.into_owned();
    text.truncate(text.trim_end_matches('\x1a').len());
    for (from, to) in [
        ("\r\r\n", "\n"),
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\u{feff}", ""),
        ("\u{a0}", " "),
    ] {
        if text.contains(from) {
            text = text.replace(from, to);
        }
    }
    text
}
