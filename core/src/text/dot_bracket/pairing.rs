//! From the symbols of a dot-bracket structure to edges.
//!
//! Each base first gets a slot of its own, in which `label` is its kind of bracket and `descendants` is
//! its mate. While a bracket is open, `descendants` links to the previous open one of its kind.

use crate::text::writer::{NONE, Writer};
use crate::text::{Cause, ParseError};
use crate::tree::{Edge, label};

/// The kinds of bracket are `()`, `[]`, `{}`, `<>` and then the letters.
const FIRST_LETTER: u8 = 4;
const KINDS: usize = FIRST_LETTER as usize + 26;
/// The kind of a base that has no mate.
const UNPAIRED: u32 = u32::MAX;
/// The kind of a column that is no base.
const GAP: u32 = UNPAIRED - 1;

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Unpaired,
    Open(u8),
    Close(u8),
    StrandBreak,
}

impl Symbol {
    pub fn of(byte: u8) -> Option<Self> {
        Some(match byte {
            b'.' | b',' | b':' | b'_' | b'-' | b'~' | b'+' => Self::Unpaired,
            b'&' => Self::StrandBreak,
            b'(' => Self::Open(0),
            b')' => Self::Close(0),
            b'[' => Self::Open(1),
            b']' => Self::Close(1),
            b'{' => Self::Open(2),
            b'}' => Self::Close(2),
            b'<' => Self::Open(3),
            b'>' => Self::Close(3),
            b'A'..=b'Z' => Self::Open(byte - b'A' + FIRST_LETTER),
            b'a'..=b'z' => Self::Close(byte - b'a' + FIRST_LETTER),
            _ => return None,
        })
    }
}

pub(super) struct Pairing<'e> {
    slots: Writer<'e>,
    /// For each kind, the last bracket that is still open.
    innermost: [u32; KINDS],
    /// A bit for each kind that occurs.
    kinds: u32,
    /// A bit for each letter whose lower case came first, and so opens.
    reversed: u32,
}

impl<'e> Pairing<'e> {
    pub fn new(edges: &'e mut [Edge], start: usize) -> Self {
        Self {
            slots: Writer::new(edges, start),
            innermost: [NONE; KINDS],
            kinds: 0,
            reversed: 0,
        }
    }

    pub fn bases(&self) -> usize {
        self.slots.length
    }

    /// Adds the symbols of `word`, which stands at `start` in the text.
    pub fn extend(&mut self, word: &[u8], start: usize) -> Result<(), ParseError> {
        for (place, &byte) in word.iter().enumerate() {
            let offset = start + place;
            let unexpected = Cause::UnexpectedCharacter.at(offset);
            match self.symbol(byte).ok_or(unexpected)? {
                Symbol::StrandBreak => {}
                Symbol::Unpaired if byte == b'+' && !in_quadruplex(word, place) => {}
                Symbol::Unpaired => _ = self.slots.push(UNPAIRED, NONE, offset)?,
                Symbol::Open(kind) => {
                    let open = self.innermost.get_mut(kind as usize).ok_or(unexpected)?;
                    *open = self.slots.push(kind.into(), *open, offset)?;
                    self.kinds |= 1 << kind;
                }
                Symbol::Close(kind) => {
                    let open = self.innermost.get_mut(kind as usize).ok_or(unexpected)?;
                    let index = self.slots.push(kind.into(), *open, offset)?;
                    let mate = self.slots.edges.get_mut(*open as usize);
                    let mate = mate.ok_or(Cause::UnopenedBracket.at(offset))?;
                    *open = core::mem::replace(&mut mate.descendants, index);
                }
            }
        }
        Ok(())
    }

    fn symbol(&mut self, byte: u8) -> Option<Symbol> {
        let symbol = Symbol::of(byte)?;
        let (Symbol::Open(kind @ FIRST_LETTER..) | Symbol::Close(kind @ FIRST_LETTER..)) = symbol
        else {
            return Some(symbol);
        };
        if byte.is_ascii_lowercase() {
            self.reversed |= !self.kinds & 1 << kind;
        }
        let lower_case_opens = self.reversed >> kind & 1 == 1;
        Some(if byte.is_ascii_lowercase() == lower_case_opens {
            Symbol::Open(kind)
        } else {
            Symbol::Close(kind)
        })
    }

    /// An error if a bracket is still open.
    pub fn check_closed(&self) -> Result<(), ParseError> {
        match self.innermost.iter().min() {
            None | Some(&NONE) => Ok(()),
            Some(&open) => Err(self.slots.error_at(open, Cause::UnclosedBracket)),
        }
    }

    pub fn is_unpaired(&self, column: usize) -> bool {
        (self.slots.edges.get(column)).is_some_and(|slot| slot.label == UNPAIRED)
    }

    /// Makes a column a gap, which leaves its mate unpaired. All brackets must be closed.
    pub fn remove(&mut self, column: usize) {
        let slots = self.slots.written();
        let Some(slot) = slots.get_mut(column) else {
            return;
        };
        let (kind, mate) = (core::mem::replace(&mut slot.label, GAP), slot.descendants);
        if let Some(mate) = slots.get_mut(mate as usize).filter(|_| kind < GAP) {
            mate.label = UNPAIRED;
        }
    }

    /// Replaces the slots by the tree's edges, and gives their number. All brackets must be closed.
    pub fn into_edges(mut self, unpair_crossing: bool) -> Result<usize, ParseError> {
        // The first kind that occurs has nothing to cross.
        let later_kinds = self.kinds & self.kinds.wrapping_sub(1);
        for kind in (0..KINDS as u32).filter(|kind| later_kinds >> kind & 1 == 1) {
            match unpair_crossing_of_kind(self.slots.written(), kind) {
                Some(open) if !unpair_crossing => {
                    return Err(self.slots.error_at(open, Cause::CrossingPairs));
                }
                _ => {}
            }
        }

        // An edge is never written past the slot that is being read.
        let bases = self.bases();
        let mut tree = Writer::new(self.slots.edges, 0);
        for index in 0..bases {
            let Some(&slot) = tree.edges.get(index) else {
                break;
            };
            if slot.label == GAP {
                continue;
            } else if slot.label == UNPAIRED {
                tree.push(label::UNPAIRED, 0, 0)?;
            } else if slot.descendants as usize > index {
                tree.open(label::PAIRED, 0)?;
            } else {
                tree.close();
            }
        }
        Ok(tree.length)
    }
}

/// RNAfold marks the bases of a G-quadruplex with runs of `+`; NUPACK parts strands with a single one.
/// In a circle, a run may go on at the other end.
fn in_quadruplex(word: &[u8], place: usize) -> bool {
    let before = word.get(place.wrapping_sub(1)).or(word.last());
    let after = word.get(place + 1).or(word.first());
    word.len() > 1 && (before == Some(&b'+') || matches!(after, Some(b'+' | b'~')))
}

/// Unpairs the pairs of `kind` that cross a pair of an earlier kind, and gives where the first opens.
///
/// The earlier kinds are nested by now, so a pair crosses none of them exactly if both its bases have
/// the same innermost pair of those kinds round them. An opening base keeps that pair in `vertex`.
fn unpair_crossing_of_kind(slots: &mut [Edge], kind: u32) -> Option<u32> {
    let (mut enclosing, mut first) = (NONE, NONE);
    for index in 0..slots.len() {
        let slot = slots.get_mut(index)?;
        let (is_earlier, mate) = (slot.label < kind, slot.descendants);
        if slot.label > kind {
            continue;
        }
        if mate as usize > index {
            slot.vertex = enclosing;
            if is_earlier {
                enclosing = index as u32;
            }
            continue;
        }
        let opening = slots.get_mut(mate as usize)?;
        if is_earlier {
            enclosing = opening.vertex;
        } else if opening.vertex != enclosing {
            opening.label = UNPAIRED;
            slots.get_mut(index)?.label = UNPAIRED;
            first = first.min(mate);
        }
    }
    (first != NONE).then_some(first)
}
