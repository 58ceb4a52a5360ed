//! From a file's bytes to plain text: gzip, encodings and line ends.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use encoding_rs::{CoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};
use flate2::bufread::GzDecoder;

use super::budget::Budget;
use super::document::xml::declared_encoding;

/// A text of at most this many bytes is too small to be worth asking the system for its limits.
pub(super) const SMALL: usize = 1 << 12;

const ENCODING_ADVICE: &str = "--encoding names another encoding, such as windows-1252";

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
pub(super) struct Source {
    /// What messages call it.
    pub name: Arc<str>,
    pub text: String,
    /// Whether bytes that are not UTF-8 have become U+FFFD. That is harmless in a remark only.
    pub has_stray_bytes: bool,
}

impl Source {
    /// Reads a file, or standard input for `-`. The budget is for its bytes after unpacking.
    pub fn open(
        path: &Path,
        fallback: Option<&'static Encoding>,
        mut budget: Budget,
    ) -> Result<Self> {
        budget.fit_address_space();
        let (name, bytes) = Self::load(path, budget)?;
        Self::decode(&name, bytes, fallback, budget)
    }

    /// What messages call a file, and its unpacked bytes.
    pub fn load(path: &Path, budget: Budget) -> Result<(String, Vec<u8>)> {
        Ok(if path.as_os_str() == "-" {
            let name = "standard input".to_owned();
            let bytes = unpack(&name, io::stdin().lock(), 0, budget)?;
            (name, bytes)
        } else {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| explain_missing(path, error));
            let file = file.with_context(|| format!("cannot read {name}"))?;
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            let bytes = unpack(&name, file, size.try_into().unwrap_or(usize::MAX), budget)?;
            (name, bytes)
        })
    }

    /// As [`Source::open`], for bytes that are at hand.
    pub fn copy(
        name: &str,
        bytes: &[u8],
        fallback: Option<&'static Encoding>,
        mut budget: Budget,
    ) -> Result<Self> {
        if bytes.len() > SMALL || bytes.starts_with(GZIP) {
            budget.fit_address_space();
        }
        Self::decode(
            name,
            unpack(name, bytes, bytes.len(), budget)?,
            fallback,
            budget,
        )
    }

    /// `fallback` is for bytes that are neither marked as Unicode nor valid UTF-8.
    fn decode(
        name: &str,
        bytes: Vec<u8>,
        fallback: Option<&'static Encoding>,
        budget: Budget,
    ) -> Result<Self> {
        if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            bail!("{name} is {kind}; urted reads text in UTF-8 or UTF-16, plain or in gzip");
        }
        let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        // Text keeps its declaration when it is saved again as UTF-8, so valid UTF-8 goes first.
        let is_needed = |&other: &_| {
            str::from_utf8(&bytes).is_err() || (other == ISO_2022_JP && bytes.is_ascii())
        };
        let encoding = marked
            .or_else(|| unmarked_utf16(&bytes))
            .or_else(|| {
                fallback
                    .or_else(|| declared_encoding(&bytes))
                    .filter(is_needed)
            })
            .unwrap_or(UTF_8);
        let utf8 = match encoding == UTF_8 {
            true => String::from_utf8(bytes).map_err(|error| error.into_bytes()),
            false => Err(bytes),
        };
        let decoded =
            (utf8.map(|text| (text, false))).or_else(|bytes| transcode(&bytes, encoding, budget));
        let (text, is_malformed) = decoded.with_context(|| format!("cannot read {name}"))?;
        let source = Self {
            name: name.into(),
            text: normalize(text)?,
            has_stray_bytes: is_malformed && encoding == UTF_8,
        };
        if let Some(offset) = source.text.find('\0') {
            return Err(source.error(offset, "a zero byte: this is not a text file"));
        }
        if is_malformed && !source.has_stray_bytes {
            return Err(source.undecodable(0, encoding));
        }
        Ok(source)
    }

    /// Drops the byte-order marks of joined files, and makes blanks of the no-break spaces that text
    /// pasted from a web page has. That is not for JSON and XML, where both may be in a value.
    pub fn tidy(&mut self) -> Result<()> {
        if !self.text.is_ascii() {
            self.text = shorten(std::mem::take(&mut self.text), |rest| match rest {
                [0xef, 0xbb, 0xbf, ..] => (3, None),
                [0xc2, 0xa0, ..] => (2, Some(b' ')),
                _ => (1, Some(rest[0])),
            })?;
        }
        Ok(())
    }

    /// Refuses a label that had a stray byte, since different labels would become equal.
    pub fn check_decoded(&self, label: &str) -> Result<()> {
        if self.has_stray_bytes && label.contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.undecodable(self.text.find(label).unwrap_or(0), UTF_8));
        }
        Ok(())
    }

    /// The error for the first byte from `start` on that could not be decoded.
    fn undecodable(&self, start: usize, encoding: &'static Encoding) -> anyhow::Error {
        let offset = self.text[start..].find(char::REPLACEMENT_CHARACTER);
        let (place, encoding) = (self.place(start + offset.unwrap_or(0)), encoding.name());
        anyhow!("{place}: this is not {encoding}; {ENCODING_ADVICE}")
    }

    /// The lines that are not blank, without their outer white space, and where each starts.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let lines = self.text.lines().map(str::trim_ascii);
        (lines.filter(|line| !line.is_empty())).map(|line| (self.offset_of(line), line))
    }

    /// Where a slice of the text starts.
    pub fn offset_of(&self, slice: &str) -> usize {
        slice.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// An error that starts with the file, line and column of a byte of the text.
    pub fn error(&self, offset: usize, message: impl Display) -> anyhow::Error {
        let (place, (line, _)) = (self.place(offset), self.line_and_column(offset));
        let is_stray = |line: &str| line.contains(char::REPLACEMENT_CHARACTER);
        if self.has_stray_bytes && self.text.lines().nth(line - 1).is_some_and(is_stray) {
            return anyhow!("{place}: {message}. This line is not UTF-8; {ENCODING_ADVICE}");
        }
        anyhow!("{place}: {message}")
    }

    pub fn has_no_tree(&self) -> anyhow::Error {
        anyhow!("{}: there is no tree", self.name)
    }

    /// As `trees.nwk:3:14`.
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{}:{line}:{column}", self.name)
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        urted::text::line_and_column(self.text.as_bytes(), offset)
    }
}

/// All bytes of `reader`, which has `size` if that is known, unpacked if they are gzip.
fn unpack(name: &str, mut reader: impl Read, size: usize, budget: Budget) -> Result<Vec<u8>> {
    let mut magic = Vec::new();
    let peeked = (&mut reader)
        .take(GZIP.len() as u64)
        .read_to_end(&mut magic);
    peeked.with_context(|| format!("cannot read {name}"))?;
    let reader = magic.chain(reader);
    if magic == GZIP {
        let members = Members(Some(GzDecoder::new(BufReader::new(reader))));
        let unpacked = read_within(members, 0, budget);
        return unpacked.with_context(|| format!("cannot unpack {name} as gzip"));
    }
    read_within(reader, size, budget).with_context(|| format!("cannot read {name}"))
}

/// The contents of gzip's members, one after another. `None` is the end.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// Tapes and block devices pad a file with zeros, but never with more than this.
        const MOST_PADDING: u64 = 1 << 24;
        while let Some(member) = &mut self.0 {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let mut padding = member.get_mut().take(MOST_PADDING);
            while let zeros @ 1.. = padding.fill_buf()?.iter().take_while(|&&b| b == 0).count() {
                padding.consume(zeros);
            }
            let goes_on = !member.get_mut().fill_buf()?.is_empty();
            let ended = self.0.take().filter(|_| goes_on);
            self.0 = ended.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// The buffer never grows past the budget, so that it also bounds the address space.
fn read_within(mut reader: impl Read, size: usize, budget: Budget) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut step = if size == 0 { SMALL } else { size };
    while size.max(bytes.len()) <= budget.left() {
        step = step.min(budget.left() - bytes.len()).saturating_add(1);
        bytes.try_reserve_exact(step)?;
        if (&mut reader).take(step as u64).read_to_end(&mut bytes)? < step {
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
        step = bytes.len();
    }
    Err(budget.refusal("the text takes").into())
}

/// The text, and whether any byte could not be decoded.
fn transcode(
    mut bytes: &[u8],
    encoding: &'static Encoding,
    budget: Budget,
) -> Result<(String, bool)> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let (mut text, mut is_malformed) = (String::new(), false);
    while text.len() <= budget.left() {
        text.try_reserve_exact(bytes.len() / 2 + SMALL)?;
        let (result, read, replaced) = decoder.decode_to_string(bytes, &mut text, true);
        (bytes, is_malformed) = (&bytes[read..], is_malformed || replaced);
        if result == CoderResult::InputEmpty {
            return Ok((text, is_malformed));
        }
    }
    Err(budget.refusal("the text takes").into())
}

fn explain_missing(path: &Path, error: io::Error) -> anyhow::Error {
    match path.as_os_str().as_encoded_bytes() {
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

/// Drops a byte-order mark and the control-Z with which DOS ends a file, and ends all lines in LF.
fn normalize(mut text: String) -> Result<String> {
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if !text.contains('\r') {
        return Ok(text);
    }
    shorten(text, |rest| match rest {
        [b'\r', b'\r', b'\n', ..] => (3, Some(b'\n')),
        [b'\r', b'\n', ..] => (2, Some(b'\n')),
        [b'\r', ..] => (1, Some(b'\n')),
        _ => (1, Some(rest[0])),
    })
}

/// Rewrites a text in its own memory. `step` gives how many of the next bytes go, and what stands for them.
fn shorten(text: String, step: impl Fn(&[u8]) -> (usize, Option<u8>)) -> Result<String> {
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    while read < bytes.len() {
        let (length, byte) = step(&bytes[read..]);
        read += length;
        if let Some(byte) = byte {
            bytes[written] = byte;
            written += 1;
        }
    }
    bytes.truncate(written);
    Ok(String::from_utf8(bytes)?)
}
