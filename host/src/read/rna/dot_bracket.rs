//! Files of dot-bracket records: the names, sequences and places that go with the core's trees.

use anyhow::Result;
use urted::text::{Aside, Cursor, Format};
use urted::{Edge, label};

use super::{Gaps, first_word};
use crate::Origin;
use crate::read::parser::{Listener, Parser};

/// What stands before a structure and after it.
#[derive(Default)]
struct Surroundings<'t> {
    bases: Vec<u8>,
    /// The molecule of the local folds before.
    molecule: Option<Vec<u8>>,
    gaps: Gaps,
    second_name: Option<&'t str>,
    remark: &'t str,
}

impl<'t> Listener<'t> for Surroundings<'t> {
    fn restart(&mut self) {
        self.bases.clear();
        self.gaps.restart();
        (self.molecule, self.second_name) = (None, None);
    }

    fn hear(&mut self, aside: Aside<'t>) {
        match aside {
            Aside::Bases(bases) => self.bases.extend_from_slice(bases),
            Aside::EndOfLocalFolds => self.molecule = Some(std::mem::take(&mut self.bases)),
            Aside::Remark(remark) => self.remark = str::from_utf8(remark).unwrap_or_default(),
            Aside::SecondName(name) => self.second_name = str::from_utf8(name).ok(),
            _ => self.gaps.hear(aside),
        }
    }
}

impl Surroundings<'_> {
    /// Which of the further structures of `RNAfold -p` this is.
    fn role(&self) -> Option<&'static str> {
        let energy = self.remark.strip_prefix('{')?;
        let roles = [(" d=", "centroid"), (" MEA=", "MEA")];
        let role = roles.iter().find(|(mark, _)| energy.contains(mark));
        role.map(|&(_, role)| role)
    }

    /// The bases before a local fold, whose position RNALfold writes after the energy.
    fn bases_before(&self) -> Option<u32> {
        let position = first_word(self.remark.split_once(')')?.1);
        position.parse::<u32>().ok()?.checked_sub(1)
    }
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let (text, mut cursor) = (&*parser.source.text, Cursor::default());
    let mut around = Surroundings::default();
    let (mut sequence, mut record_name) = (None::<Box<str>>, None::<String>);
    // The trees of this record that say where they start.
    let mut local_folds: Vec<(usize, u32)> = Vec::new();
    loop {
        let before = cursor;
        let edges = parser.next_tree(&mut cursor, Format::DotBracket, &mut around)?;
        if let Some(molecule) = &around.molecule {
            place_local_folds(parser, &local_folds, molecule, before.offset)?;
        }
        let Some(edges) = edges else { return Ok(()) };
        let is_new_record = cursor.name_offset != before.name_offset || around.molecule.is_some();
        if is_new_record || !around.bases.is_empty() {
            (sequence, record_name) = (ascii(&around.bases), None);
            local_folds.clear();
        }
        if let Some(bases_before) = around.bases_before().filter(|_| sequence.is_none()) {
            local_folds.push((parser.draft.trees.len(), bases_before));
        }

        let name = match (around.role(), &record_name) {
            (Some(role), Some(name)) => parser.name(&format!("{name}#{role}")),
            _ => {
                let mut name = written_name(text, &cursor).to_owned();
                name.extend(around.second_name.iter().flat_map(|n| ["&", first_word(n)]));
                record_name.insert(parser.name(&name)).clone()
            }
        };
        let origin = Origin {
            name,
            sequence: (sequence.as_deref()).and_then(|sequence| around.gaps.bases_of(sequence)),
            ..Origin::default()
        };
        let offset = match cursor.name_length {
            0 => cursor.offset,
            _ => cursor.name_offset,
        };
        parser.add(edges, origin, offset)?;
    }
}

/// The whole cell of a row, or the first word of a header.
fn written_name<'t>(text: &'t str, cursor: &Cursor) -> &'t str {
    let name = str::from_utf8(cursor.name(text.as_bytes())).unwrap_or_default();
    match text.as_bytes().get(cursor.name_offset + name.len()..) {
        Some(rest) if is_end_of_line(rest) => first_word(name),
        _ => name,
    }
}

fn is_end_of_line(rest: &[u8]) -> bool {
    let next = rest.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    matches!(next, None | Some(b'\n'))
}

fn ascii(bases: &[u8]) -> Option<Box<str>> {
    let bases = str::from_utf8(bases).ok()?;
    (!bases.is_empty() && bases.is_ascii()).then(|| bases.into())
}

fn place_local_folds(
    parser: &mut Parser,
    folds: &[(usize, u32)],
    molecule: &[u8],
    offset: usize,
) -> Result<()> {
    for &(index, bases_before) in folds {
        let edges = parser.draft.trees[index].edges();
        let is_pair = |edge: &&Edge| edge.label == label::PAIRED;
        let bases = edges.len() + edges.iter().filter(is_pair).count();
        parser.charge(bases, offset)?;
        let origin = parser.draft.trees[index].origin_mut();
        let own = molecule.get(bases_before as usize..bases_before as usize + bases);
        (origin.bases_before, origin.sequence) = (bases_before, own.and_then(ascii));
    }
    Ok(())
}
