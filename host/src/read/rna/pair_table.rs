//! CT and BPSEQ: titles, and then a row for each base.
//!
//! ```text
//! CT:     NUMBER BASE PREVIOUS NEXT PARTNER ...
//! BPSEQ:  NUMBER BASE PARTNER ...
//! ```
//!
//! Bases are numbered from 1, and the partner of an unpaired one is 0.

use std::cmp::Ordering;

use anyhow::{Result, ensure};

use super::{Structure, first_word, nesting};
use crate::read::parser::Parser;
use crate::read::{Format, Source};

/// The first row must be among this many lines, beside comments.
const MOST_TITLES: usize = 32;
/// What a row takes until its table has become a tree.
const BYTES_PER_ROW: usize = 64;

fn cells(line: &str) -> impl Iterator<Item = &str> {
    let cells = line.split([' ', '\t', ',', ';', '"']);
    cells.filter(|cell| !cell.is_empty())
}

struct Row {
    number: usize,
    base: char,
    /// The cells after the base, as far as they are whole numbers.
    links: [Option<usize>; 3],
}

impl Row {
    /// A base is a letter or, if it is modified, a short code such as `5MC`.
    fn of(line: &str) -> Option<Self> {
        let mut cells = cells(line);
        let number = cells.next()?.parse().ok()?;
        let base = match cells.next()?.as_bytes() {
            &[letter] if !letter.is_ascii_digit() => letter.into(),
            code if code.len() <= 3 && code.iter().any(u8::is_ascii_alphabetic) => 'N',
            _ => return None,
        };
        let mut links = cells.map_while(|cell| cell.parse().ok()).fuse();
        let links = [(); 3].map(|()| links.next());
        Some(Self {
            number,
            base,
            links,
        })
    }

    fn partner(&self, format: Format) -> Option<usize> {
        self.links[if format == Format::Ct { 2 } else { 0 }]
    }
}

pub(in crate::read) fn recognize(text: &str) -> Option<Format> {
    let lines = text.lines().map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines = lines.take_while(|line| !line.starts_with(['{', '(']));
    let rows: Vec<Option<Row>> = lines.take(MOST_TITLES + 3).map(Row::of).collect();
    let is_row = |place: usize, number| {
        let row = rows.get(place).and_then(Option::as_ref);
        row.is_some_and(|row| row.number == number && row.links[0].is_some())
    };
    let is_first =
        |&place: &usize| is_row(place, 1) && (is_row(place + 1, 2) || place + 1 == rows.len());
    let rows: Vec<&Row> = rows[(0..rows.len()).find(is_first)?..]
        .iter()
        .flatten()
        .take(3)
        .collect();
    // BPSEQ may have further columns of numbers too, but they do not link each base to the next.
    let is_linked = |pair: &[&Row]| {
        pair[0].links[1] == Some(pair[1].number) && pair[1].links[0] == Some(pair[0].number)
    };
    let is_ct = rows[0].links[2].is_some() && (rows.len() == 1 || rows.windows(2).any(is_linked));
    Some(if is_ct { Format::Ct } else { Format::Bpseq })
}

/// What the lines before a table say.
#[derive(Default)]
struct Titles<'a> {
    name: &'a str,
    /// The number of bases, and where it stands.
    count: Option<(usize, usize)>,
    lines: usize,
    /// Where the first stands that is no comment.
    offset: Option<usize>,
}

impl<'a> Titles<'a> {
    fn add(&mut self, line: &'a str, offset: usize, format: Format) {
        self.lines += 1;
        let counted = line.strip_prefix("Length:").unwrap_or(line).trim_start();
        let count = cells(counted).next().filter(|_| format == Format::Ct);
        let keys = [">", "#Name:", "Name:", "Filename:"];
        if let Some((cell, Ok(count))) = count.map(|cell| (cell, cell.parse())) {
            self.count = Some((count, offset));
            let title = counted.split_once(cell).unwrap_or_default().1;
            self.name = name_after_energy(title).unwrap_or(self.name);
        } else if let Some(title) = keys.iter().find_map(|key| line.strip_prefix(key)) {
            let (name, extensions) = (first_word(title), [".bpseq", ".ct", ".nopct"]);
            let stem = extensions.iter().find_map(|end| name.strip_suffix(end));
            self.name = stem.unwrap_or(name);
        } else if self.lines == 1 {
            let title = line.trim_start_matches(['#', ' ']);
            self.name = Some(title)
                .filter(|title| !title.contains([' ', '\t']))
                .unwrap_or_default();
        }
        if !line.starts_with('#') {
            self.offset.get_or_insert(offset);
        }
    }
}

/// The first word after `ENERGY = -1.2` or `dG = -1.2 [initially -1.3]`. ViennaRNA writes 1 for none.
fn name_after_energy(title: &str) -> Option<&str> {
    let mut title = title.trim_start_matches([' ', '\t', ',', ';']);
    if let Some((key, rest)) = title.split_once(['=', ':'])
        && matches!(&*key.trim().to_ascii_lowercase(), "energy" | "dg")
    {
        let rest = rest.trim_start();
        title = rest[first_word(rest).len()..].trim_start();
    }
    if title.starts_with('[') {
        title = title.split_once(']')?.1;
    }
    let name = first_word(title);
    (name != "1" && name.contains(char::is_alphanumeric)).then_some(name)
}

#[derive(Default)]
struct Table<'a> {
    titles: Titles<'a>,
    sequence: String,
    /// For each base, its partner as written and where its row stands.
    rows: Vec<(usize, usize)>,
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let (source, format) = (parser.source, parser.format);
    let (mut table, mut titles) = (Table::default(), Titles::default());
    for (offset, line) in source.lines() {
        let (row, due) = (Row::of(line), table.rows.len() + 1);
        let Some((partner, row)) = row
            .as_ref()
            .and_then(|row| Some((row.partner(format)?, row)))
        else {
            let is_complete = table.titles.count.is_some_and(|(count, _)| count < due);
            if row.is_some_and(|row| row.number == due) && due > 1 && !is_complete {
                return Err(source.error(offset, "this row lacks the number of a partner, or 0"));
            }
            let earlier = titles.count;
            titles.add(line, offset, format);
            // Only the last of several titles that start with a number has rows.
            if let Some(count) = earlier.filter(|_| titles.count != earlier) {
                check_count(source, count, 0)?;
            }
            continue;
        };
        if row.number == 1 {
            table.add_to(parser)?;
            table = Table::default();
            table.titles = std::mem::take(&mut titles);
        } else if row.number != due || titles.offset.is_some() {
            let message = format!("expected the row of base {due}");
            return Err(source.error(titles.offset.filter(|_| due > 1).unwrap_or(offset), message));
        }
        titles = Titles::default();
        if table.rows.len() > parser.draft.budget.left() / BYTES_PER_ROW {
            return Err(parser.refusal(offset));
        }
        table.sequence.push(row.base);
        table.rows.push((partner, offset));
    }
    table.add_to(parser)?;
    match titles.offset {
        Some(offset) => {
            Err(source.error(offset, "this is neither a row nor the title of any rows"))
        }
        None => Ok(()),
    }
}

fn check_count(source: &Source, (count, offset): (usize, usize), bases: usize) -> Result<()> {
    let fault = || format!("this line announces {count} bases, but {bases} follow");
    ensure!(count == bases, source.error(offset, fault()));
    Ok(())
}

impl Table<'_> {
    fn add_to(&self, parser: &mut Parser) -> Result<()> {
        let (source, bases) = (parser.source, self.rows.len());
        let Some(&(_, start)) = self.rows.first() else {
            return Ok(());
        };
        (self.titles.count).map_or(Ok(()), |count| check_count(source, count, bases))?;
        let mut mates = self.mates(parser)?;
        if let Some(base) = nesting::first_crossing(&mates) {
            if !parser.options.unpair_crossing {
                return Err(parser.crossing(self.rows[base].1));
            }
            mates = nesting::keep_most(&mates).ok_or_else(|| {
                source.error(
                    start,
                    "these pairs are too many and too tangled to choose among",
                )
            })?;
        }
        let symbol = |(base, &mate): (usize, &usize)| match mate.cmp(&base) {
            Ordering::Greater => '(',
            Ordering::Equal => '.',
            Ordering::Less => ')',
        };
        let symbols: String = mates.iter().enumerate().map(symbol).collect();
        let structure = Structure {
            name: self.titles.name,
            sequence: Some(&self.sequence),
            pieces: &[(&symbols, start)],
        };
        structure.add_to(parser)
    }

    /// Each base's partner from 0, or itself if it is unpaired.
    fn mates(&self, parser: &Parser) -> Result<Vec<usize>> {
        let mate = |(number, &(partner, offset)): (usize, &(usize, usize))| {
            let Some(mate) = partner.checked_sub(1) else {
                return Ok(number - 1);
            };
            let fault = match self.rows.get(mate) {
                None => format!("but there are {} bases", self.rows.len()),
                Some(_) if partner == number => "itself".to_owned(),
                Some(&(back, _)) if back == number => return Ok(mate),
                Some((0, _)) => "whose row says that it is unpaired".to_owned(),
                Some((back, _)) => format!("whose row pairs it with base {back}"),
            };
            let message = format!("base {number} pairs with base {partner}, {fault}");
            Err(parser.source.error(offset, message))
        };
        (1..).zip(&self.rows).map(mate).collect()
    }
}
