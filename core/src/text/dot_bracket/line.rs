//! What a line of a dot-bracket file is: a name, a sequence, a structure, a row of a table or a remark.

use super::pairing::Symbol;
use crate::text::scanner::{Scanner, has, is_among};

/// How the lines of prose start that RNAfold and RNAcofold write under a structure.
const REMARKS: [&[u8]; 5] = [
    b"frequency of mfe structure",
    b"free energy of ensemble",
    b"minimum free energy",
    b"ud motif",
    b"specified motif",
];

/// How the titles of RNAcofold's tables start. A line of headings and lines of numbers follow each.
const TABLES: [&[u8]; 2] = [b"Free Energies", b"Initial concentrations"];

/// A line or the end of one, without its outer white space.
#[derive(Clone, Copy)]
pub(in crate::text) struct Line<'t> {
    pub offset: usize,
    pub text: &'t [u8],
    /// The text up to the first blank.
    pub word: &'t [u8],
}

impl<'t> Line<'t> {
    /// Reads the next line that is not blank.
    pub fn read(scanner: &mut Scanner<'t>) -> Option<Self> {
        scanner.skip_space();
        scanner.peek()?;
        let offset = scanner.offset;
        let word = scanner.word();
        scanner.rest_of_line();
        let text = scanner.since(offset).trim_ascii_end();
        Some(Self { offset, text, word })
    }

    /// The line from the first word after `length` bytes on. It may be empty.
    pub fn after(&self, length: usize) -> Self {
        let text = self.text.get(length..).unwrap_or_default();
        let text = text.trim_ascii_start();
        Self {
            offset: self.offset + self.text.len() - text.len(),
            text,
            word: Scanner::over(text).word(),
        }
    }

    /// The line after its first word.
    pub fn rest(&self) -> Self {
        self.after(self.word.len())
    }

    /// The name and its description, if this is a `>` line or bpRNA's `#Name:`.
    pub fn header(&self) -> Option<Self> {
        let prefixes: [&[u8]; 2] = [b">", b"#Name:"];
        let prefix = prefixes.iter().find(|prefix| self.text.starts_with(prefix));
        let header = self.after(prefix?.len());
        // RNAstructure and UNAFold put the energy first.
        let sign = header.rest();
        let has_energy = matches!(header.word, b"ENERGY" | b"Energy" | b"dG") && sign.word == b"=";
        Some(if has_energy {
            sign.rest().rest()
        } else {
            header
        })
    }

    pub fn is_remark(&self) -> bool {
        self.text.starts_with(b"#") || REMARKS.iter().any(|remark| self.text.starts_with(remark))
    }

    pub fn is_title_of_table(&self) -> bool {
        TABLES.iter().any(|title| self.text.starts_with(title))
    }

    /// Whether this is a heading such as `name,structure`.
    pub fn is_heading_of_rows(&self) -> bool {
        let is_key = |word: &[u8]| {
            word.eq_ignore_ascii_case(b"structur") || word.eq_ignore_ascii_case(b"bracket")
        };
        let mut words = self.text.windows(8).chain(self.text.windows(7));
        has(self.text, b"\t ,;") && words.any(is_key)
    }

    /// Whether this is RNAduplex's `((&)) 1,2 : 3,4 (-1.20)`.
    pub fn is_duplex(&self) -> bool {
        has(self.word, b"&") && self.rest().rest().word == b":"
    }

    /// Whether the line is a number between these brackets, as `( -1.20)`.
    pub fn is_energy(&self, brackets: [u8; 2]) -> bool {
        let [open, number @ .., b'0'..=b'9', close] = self.text else {
            return false;
        };
        let is_numeric = |&byte: &u8| byte.is_ascii_digit() || is_among(byte, b" -.");
        [*open, *close] == brackets && number.iter().all(is_numeric)
    }

    /// Letters with dots are a sequence with gaps, unless a structure is due: then they are pairs.
    pub fn is_sequence(&self, structure_is_due: bool) -> bool {
        !has(self.word, b"()[]{}<>")
            && self.word.iter().any(u8::is_ascii_alphabetic)
            && !(structure_is_due && has(self.word, b"."))
    }

    /// The first word of a sequence's line, and the further strands after it. With any other word of
    /// letters among them, as in `GAC a note`, they are all a remark.
    pub fn strands(&self) -> impl Iterator<Item = &'t [u8]> {
        let is_lower_case = |word: &[u8]| word.first().is_some_and(u8::is_ascii_lowercase);
        let first = self.word;
        let is_strand =
            move |word: &&[u8]| is_nucleotides(word) && is_lower_case(word) == is_lower_case(first);
        let words =
            (self.rest().text.split(u8::is_ascii_whitespace)).filter(|word| !word.is_empty());
        let is_remark = (words.clone())
            .any(|word| word.iter().any(u8::is_ascii_alphabetic) && !is_strand(&word));
        core::iter::once(first).chain(words.take_while(move |word| !is_remark && is_strand(word)))
    }

    /// Whether this line can be the rest of a structure that is shorter than its sequence.
    pub fn continues(&self, sequence_length: usize) -> bool {
        let is_name = self.text.starts_with(b">") && !has(self.word, b".()");
        let is_name = is_name && self.word.iter().any(u8::is_ascii_alphanumeric);
        !is_name
            && !self.is_sequence(true)
            && is_all_symbols(self.word)
            && self.word.len() < sequence_length
    }

    /// Whether the first word is more of a structure, and not the start of an energy or a remark.
    pub fn is_strand(&self) -> bool {
        let number = self.rest().word;
        let opens_energy =
            matches!(self.word, b"(" | b"[" | b"{") && number.iter().any(u8::is_ascii_alphanumeric);
        let word = self.word;
        let is_written_as_one = is_all_symbols(word)
            && has(word, b".()[]{}<>")
            && match word.iter().any(u8::is_ascii_alphabetic) {
                true => longest_run_of_dots(word) >= 2 && !word.ends_with(b"..."),
                // `->` starts a remark.
                false => word.len() > 3 || is_mostly_structure(word),
            };
        !opens_energy && (is_written_as_one || (word.len() > 4 && is_structure_cell(word)))
    }
}

/// A structure on one line with its name, its sequence or both.
pub(in crate::text) struct Row<'t> {
    /// Its offset and length.
    pub name: Option<(usize, usize)>,
    pub sequence: &'t [u8],
    /// From the structure to the end of the line.
    pub structure: Line<'t>,
}

impl<'t> Row<'t> {
    pub fn of(line: Line<'t>) -> Option<Self> {
        let first = line.text.strip_prefix(b"\"").unwrap_or(line.text).first()?;
        let starts_word = first.is_ascii_alphanumeric() || !first.is_ascii();
        if !starts_word || !has(line.text, b".(") {
            return None;
        }
        (b"\t ,;".iter()).find_map(|&delimiter| Self::parted_by(line, delimiter))
    }

    fn parted_by(line: Line<'t>, delimiter: u8) -> Option<Self> {
        let mut scanner = Scanner::over(line.text);
        let (mut name, mut sequence) = (None, &[][..]);
        while scanner.peek().is_some() {
            let is_first = scanner.offset == 0;
            scanner.take_while(|byte| byte == b' ');
            let end = if scanner.eat(b'"') { b'"' } else { delimiter };
            let start = scanner.offset;
            let cell = scanner.take_while(|byte| byte != end).trim_ascii_end();
            scanner.eat(b'"');
            if !scanner.eat(delimiter) && scanner.peek().is_some() {
                return None;
            }

            let word = Scanner::over(cell).word();
            // Three dots after a blank are prose.
            if !is_first && is_structure_cell(word) && (delimiter, word) != (b' ', b"...") {
                let structure = Line {
                    word,
                    ..line.after(start)
                };
                return Some(Self {
                    name,
                    sequence,
                    structure,
                });
            } else if is_nucleotides(cell) && (!is_first || is_surely_sequence(cell)) {
                sequence = cell;
            } else if is_first && longest_run_of_dots(cell) < 2 {
                let cell = cell.strip_suffix(b",").unwrap_or(cell);
                name = Some((line.offset + start, cell.len()));
            } else if is_first || (delimiter == b' ' && cell.iter().any(u8::is_ascii_alphabetic)) {
                return None;
            }
        }
        None
    }
}

fn is_structure_cell(word: &[u8]) -> bool {
    let digits = word.iter().filter(|byte| byte.is_ascii_digit()).count();
    matches!(word, [b'.' | b'(' | b'[' | b'{' | b'<', _, ..])
        && is_mostly_structure(word)
        && (digits == 0 || (digits == 1 && word.len() > 3))
}

/// Whether three quarters of a word are the letters of nucleotides, and the rest can be in a sequence.
pub(in crate::text) fn is_nucleotides(word: &[u8]) -> bool {
    let is_usual = |byte: &&u8| is_among(byte.to_ascii_uppercase(), b"ACGUTN-& ");
    let is_allowed = |&byte: &u8| byte.is_ascii_alphabetic() || is_among(byte, b"-&+* ");
    word.iter().all(is_allowed)
        && word.iter().any(u8::is_ascii_alphabetic)
        && word.iter().filter(is_usual).count() >= word.len() - word.len() / 4
}

/// Tells a sequence from a name such as `cat` or `tRNA`.
fn is_surely_sequence(word: &[u8]) -> bool {
    word.len() >= 12 || (word.len() >= 5 && word.iter().all(|&byte| is_among(byte, b"ACGUT&")))
}

pub(in crate::text) fn is_all_symbols(word: &[u8]) -> bool {
    let word = without_circle_mark(word);
    word.iter().all(|&byte| Symbol::of(byte).is_some())
}

/// A final `*` says that the molecule is a circle.
pub(super) fn without_circle_mark(word: &[u8]) -> &[u8] {
    match word {
        [bases @ .., b'*'] if !bases.is_empty() => bases,
        _ => word,
    }
}

fn is_dot_or_bracket(byte: u8) -> bool {
    is_among(byte, b".()[]{}<>&")
}

/// The UTF-8 characters of a word that are neither dots nor brackets.
pub(in crate::text) fn count_strays(word: &[u8]) -> usize {
    let is_stray = |&&byte: &&u8| !is_dot_or_bracket(byte) && !matches!(byte, 0x80..0xc0);
    word.iter().filter(is_stray).count()
}

pub(in crate::text) fn is_mostly_structure(word: &[u8]) -> bool {
    count_strays(word) < word.iter().filter(|&&byte| is_dot_or_bracket(byte)).count()
}

pub(in crate::text) fn longest_run_of_dots(word: &[u8]) -> usize {
    let step = |(run, longest): (usize, usize), &byte: &u8| {
        let run = if byte == b'.' { run + 1 } else { 0 };
        (run, longest.max(run))
    };
    word.iter().fold((0, 0), step).1
}
