//! Rows that start with a keyword, as people type them and spreadsheets save them.

use anyhow::Result;

use super::Source;
use super::budget::Budget;
use super::parser::BYTES_PER_TEXT;

#[derive(Clone)]
pub(super) struct Cell {
    pub text: String,
    /// Where it starts in the source.
    pub offset: usize,
}

pub(super) struct Row {
    /// The first cell, in lower case. It is one of the table's keywords.
    pub keyword: String,
    pub offset: usize,
    /// The other cells, without the empty ones at the end.
    pub cells: Vec<Cell>,
}

pub(super) struct Table<'a> {
    pub source: &'a Source,
    pub rows: Vec<Row>,
    delimiter: u8,
}

/// The delimiter of a line that starts with one of `keywords`, perhaps after empty cells.
pub(super) fn delimiter_after(keywords: &[&str], line: &str) -> Option<u8> {
    let line = line.trim_start_matches([' ', '\t', '"', ',', ';']);
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphabetic())?);
    keywords.iter().find(|k| k.eq_ignore_ascii_case(word))?;
    let rest = rest.strip_prefix('"').unwrap_or(rest);
    match rest.trim_start_matches(' ').bytes().next()? {
        delimiter @ (b',' | b';' | b'\t' | b'|') => Some(delimiter),
        _ => rest.starts_with(' ').then_some(b' '),
    }
}

fn find_delimiter(text: &str, keywords: &[&str]) -> u8 {
    let delimiters = text
        .lines()
        .filter_map(|line| delimiter_after(keywords, line));
    // A title may start with a keyword and a blank, so any true delimiter goes first.
    let after_keyword = delimiters.take(8).min_by_key(|&byte| byte == b' ');
    // Where the keywords are in a later column, the header shows it.
    let in_text = |delimiter: &u8| {
        let mut lines = text.lines().take(8);
        lines.any(|line| line.bytes().filter(|byte| byte == delimiter).count() >= 3)
    };
    let in_header = || [b'\t', b';', b'|'].into_iter().find(in_text);
    after_keyword.or_else(in_header).unwrap_or(b',')
}

struct Header {
    /// Where the wanted columns are.
    places: Vec<usize>,
    width: usize,
}

impl Header {
    fn new(cells: &[Cell], columns: &[&str]) -> Option<Self> {
        let place = |name: &&str| cells.iter().position(|c| c.text.eq_ignore_ascii_case(name));
        let places: Vec<usize> = columns.iter().map(place).collect::<Option<_>>()?;
        let width = cells.len();
        (!places.is_empty()).then_some(Self { places, width })
    }

    /// Cells past the header stay, since they show that a row is malformed.
    fn arrange(&self, cells: &[Cell]) -> Vec<Cell> {
        let absent = Cell {
            text: String::new(),
            offset: 0,
        };
        let places = self.places.iter().copied().chain(self.width..cells.len());
        places
            .map(|place| cells.get(place).unwrap_or(&absent).clone())
            .collect()
    }
}

impl<'a> Table<'a> {
    /// Passes over empty rows, `#` comments, and titles and headers: the rows before the first
    /// keyword that hold no number. Any other row without a keyword is an error.
    ///
    /// Under a header that names all of `columns`, those are taken in that order and others ignored.
    pub fn read(
        source: &'a Source,
        keywords: &[&str],
        columns: &[&str],
        budget: &mut Budget,
    ) -> Result<Self> {
        let delimiter = find_delimiter(&source.text, keywords);
        let mut splitter = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
        let (mut rows, mut offset, mut header) = (Vec::new(), 0, None::<Header>);
        while offset < source.text.len() {
            let mut cells = read_cells(source, &mut offset, &mut splitter, delimiter, budget)?;
            match &header {
                Some(header) => cells = header.arrange(&cells),
                None if rows.is_empty() => header = Header::new(&cells, columns),
                None => {}
            }
            while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
            cells.drain(..cells.iter().take_while(|cell| cell.text.is_empty()).count());
            if cells.is_empty() {
                continue;
            }
            let first = cells.remove(0);
            let keyword = first.text.to_lowercase();
            if keywords.contains(&&*keyword) {
                cells
                    .iter()
                    .try_for_each(|cell| source.check_decoded(&cell.text))?;
                let offset = first.offset;
                rows.push(Row {
                    keyword,
                    offset,
                    cells,
                });
            } else if !rows.is_empty() || cells.iter().any(Cell::is_numeric) {
                let message = format!(
                    "a row starts with one of {}, not with {:?}",
                    keywords.join(", "),
                    first.text
                );
                return Err(source.error(first.offset, message));
            }
        }
        Ok(Self {
            source,
            rows,
            delimiter,
        })
    }

    /// Reads cells as numbers, with a decimal point or a decimal comma. A number such as `1,500` is
    /// refused unless the delimiter or another of the cells shows which mark is the decimal one.
    pub fn numbers(&self, cells: &[&Cell]) -> Result<Vec<f64>> {
        let is_decimal = |mark| {
            let shows = |cell: &&Cell| cell.text.contains(mark) && !cell.may_group_by(mark);
            cells.iter().any(shows)
        };
        let (points, commas) = (is_decimal('.'), is_decimal(','));
        let commas = commas || (self.delimiter == b';' && !points);
        let read = |cell: &&Cell| {
            let text = &cell.text;
            if (cell.may_group_by(',') && !commas) || (cell.may_group_by('.') && commas && !points)
            {
                let message = format!(
                    "the mark in {text:?} may be decimal or may group thousands; \
                     drop it, or add a zero at the end"
                );
                return Err(self.source.error(cell.offset, message));
            }
            let not_a_number = || format!("{text:?} is not a number");
            (cell.number()).ok_or_else(|| self.source.error(cell.offset, not_a_number()))
        };
        cells.iter().map(read).collect()
    }
}

impl Cell {
    fn number(&self) -> Option<f64> {
        let text = self.text.replace(',', ".").replace('\u{2212}', "-");
        text.replace('∞', "inf").parse().ok()
    }

    pub fn is_numeric(&self) -> bool {
        self.number().is_some()
    }

    /// Whether the cell is one to three digits, the mark, and three more.
    fn may_group_by(&self, mark: char) -> bool {
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = self.text.trim_start_matches(['-', '+', '\u{2212}']);
        unsigned.split_once(mark).is_some_and(|(high, low)| {
            let is_group = (1..=3).contains(&high.len()) && !high.starts_with('0');
            is_group && low.len() == 3 && digits(high) && digits(low)
        })
    }
}

/// Reads the row at `offset` and moves past it.
fn read_cells(
    source: &Source,
    offset: &mut usize,
    splitter: &mut csv_core::Reader,
    delimiter: u8,
    budget: &mut Budget,
) -> Result<Vec<Cell>> {
    let text = source.text.as_bytes();
    let is_padding = |&&byte: &&u8| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
    let mut cells: Vec<Cell> = Vec::new();
    loop {
        *offset += text[*offset..].iter().take_while(is_padding).count();
        let (start, first) = (*offset, text.get(*offset));
        if matches!(first, None | Some(b'\n')) || (first == Some(&b'#') && cells.is_empty()) {
            let line = text[start..].split_inclusive(|&byte| byte == b'\n').next();
            *offset += line.map_or(0, <[u8]>::len);
            break;
        }
        let (cell, is_last) = read_cell(text, offset, splitter);
        let quotes = text[start..*offset].iter().filter(|&&byte| byte == b'"');
        let is_quoted = first == Some(&b'"');
        if is_quoted && quotes.count() % 2 == 1 {
            return Err(source.error(start, urted::text::Cause::UnclosedQuote));
        }
        if !budget.take(BYTES_PER_TEXT + size_of::<Cell>() + cell.len()) {
            let refusal = budget.refusal("the rows up to here take");
            return Err(refusal.at(source.place(start)).into());
        }
        cells.push(Cell {
            text: cell.trim().to_owned(),
            offset: start,
        });
        if is_last {
            break;
        }
    }
    splitter.reset();
    Ok(cells)
}

/// The text of the cell at `offset`, and whether it ends its row.
fn read_cell(text: &[u8], offset: &mut usize, splitter: &mut csv_core::Reader) -> (String, bool) {
    use csv_core::ReadFieldResult::{End, Field, InputEmpty, OutputFull};
    let (mut cell, mut piece) = (Vec::new(), [0; 64]);
    let is_last = loop {
        let (result, read, written) = splitter.read_field(&text[*offset..], &mut piece);
        *offset += read;
        cell.extend_from_slice(&piece[..written]);
        match result {
            InputEmpty | OutputFull => {}
            Field { record_end } => break record_end,
            End => break true,
        }
    };
    (String::from_utf8_lossy(&cell).into_owned(), is_last)
}
