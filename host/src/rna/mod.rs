//! RNA by its sequence and its structure together.
//!
//! Callers hold trees of `U` and `P` edges, with a sequence in their [`Origin`]. The core compares
//! the trees of [`urted::rna`], which have bases and half bonds, and which never leave this crate.

mod edits;
mod files;
mod in_bases;

use std::sync::LazyLock;

use urted::rna::{self, Model, NO_MATE, Structure};
use urted::{Edge, label};

use crate::memory::filled;
use crate::read::Format;
use crate::{Error, ErrorKind, Labels, Origin, Tree};

pub use edits::{Edit, EditKind};
pub use in_bases::by_opening;

/// The one table of all trees with bases.
static LABELS: LazyLock<Labels> = LazyLock::new(|| {
    let labels = Labels::new();
    for text in (0..rna::LABELS).filter_map(rna::label_text) {
        labels.intern(text).expect("a new table has room");
    }
    labels
});

/// For each symbol of a balanced dot-bracket text, the place of its mate, if it has one.
pub fn mates(structure: &[u8]) -> Vec<Option<usize>> {
    let (mut mates, mut open) = (vec![None; structure.len()], Vec::new());
    for (place, symbol) in structure.iter().enumerate() {
        if *symbol == b'(' {
            open.push(place);
        } else if let Some(mate) = open.pop_if(|_| *symbol == b')') {
            (mates[place], mates[mate]) = (Some(mate), Some(place));
        }
    }
    mates
}

impl Tree {
    /// The RNA molecule with this sequence, and with this structure of dots and parentheses or else
    /// no pairs. All RNA costs take it.
    ///
    /// ```
    /// let hairpin = urted_host::Tree::from_rna("GGAAACC", Some("((...))"))?;
    /// assert_eq!(hairpin.len(), 5);
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if a letter is no base or IUPAC code, the parentheses do not balance, or
    /// the lengths differ.
    pub fn from_rna(sequence: &str, structure: Option<&str>) -> Result<Self, Error> {
        let given = structure.map_or(Structure::Unpaired, |symbols| {
            Structure::DotBracket(symbols.as_bytes())
        });
        edges_with_bases(sequence.as_bytes(), given, &Model::SEQUENCE)?;
        let mates = structure.map_or_else(
            || vec![None; sequence.len()],
            |symbols| mates(symbols.as_bytes()),
        );
        let origin = Origin {
            format: Some(Format::DotBracket),
            sequence: Some(sequence.into()),
            ..Origin::default()
        };
        Self::new(structure_edges(&mates), &Labels::new(), origin)
    }

    /// The other strand of an RNA molecule. Its bases keep their pairs, so its structure is the
    /// mirror image. The sequence is in upper case, with `U` for `T`.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if the tree is no RNA structure, or has no sequence.
    pub fn reverse_complement(&self) -> Result<Self, Error> {
        let Molecule { letters, mates } = Molecule::of(self)?.reverse_complement();
        let origin = Origin {
            sequence: Some(letters.into_iter().map(char::from).collect()),
            points: None,
            ..self.origin().clone()
        };
        Self::new(structure_edges(&mates), self.labels(), origin)
    }

    /// Checks that this is an RNA structure with a letter for each base, and gives the letters.
    pub(crate) fn check_sequence(&self) -> Result<&str, Error> {
        let refuse = |fault: &str| {
            let message = format!("these costs need RNA with its sequence, but {fault}");
            Err(Error::new(ErrorKind::Input, message))
        };
        let mut bases = 0;
        for edge in self.edges() {
            bases += match (edge.label, edge.descendants) {
                (label::UNPAIRED, 0) => 1,
                (label::PAIRED, _) => 2,
                _ => return refuse("this tree is no RNA structure"),
            };
        }
        match self.origin().sequence.as_deref() {
            Some(letters) if letters.len() == bases => Ok(letters),
            Some(letters) => refuse(&format!(
                "this structure has {bases} bases and its sequence {}",
                letters.len()
            )),
            None if self.origin().format == Some(Format::Stockholm) => refuse(
                "this consensus structure has no sequence; --each-sequence reads the aligned molecules",
            ),
            None => refuse("this structure has no sequence; --costs rna compares structures alone"),
        }
    }

    /// The tree that the core compares under `model`. Equal molecules give equal edges.
    pub(crate) fn with_bases(&self, model: &Model) -> Result<Self, Error> {
        let Molecule { letters, mates } = Molecule::of(self)?;
        let number = |mate: Option<usize>| mate.map_or(NO_MATE, |mate| mate as u32);
        let mates: Vec<u32> = mates.into_iter().map(number).collect();
        let edges = edges_with_bases(&letters, Structure::Mates(&mates), model)?;
        let highest_label = edges.iter().map(|edge| edge.label).max().unwrap_or(0);
        let origin = Origin::default();
        Ok(Self::from_checked(edges, &LABELS, highest_label, origin))
    }
}

/// A molecule base by base, counted from 0.
struct Molecule {
    /// Bases and IUPAC codes in upper case, with no `T`.
    letters: Vec<u8>,
    mates: Vec<Option<usize>>,
}

impl Molecule {
    fn of(tree: &Tree) -> Result<Self, Error> {
        let letters: Vec<u8> = tree.check_sequence()?.bytes().map(plain_letter).collect();
        let (mut mates, mut open) = (filled(None, letters.len())?, Vec::new());
        let mut base = 0;
        for dart in tree.walk() {
            let is_pair = tree.edges()[dart.index].label == label::PAIRED;
            if is_pair && dart.is_down {
                open.push(base);
            } else if let Some(mate) = open.pop_if(|_| is_pair) {
                (mates[base], mates[mate]) = (Some(mate), Some(base));
            }
            base += usize::from(is_pair || dart.is_down);
        }
        Ok(Self { letters, mates })
    }

    fn len(&self) -> usize {
        self.letters.len()
    }

    fn reverse_complement(&self) -> Self {
        let from_the_end = |mate: &Option<usize>| mate.map(|mate| self.len() - 1 - mate);
        Self {
            letters: self.letters.iter().rev().copied().map(complement).collect(),
            mates: self.mates.iter().rev().map(from_the_end).collect(),
        }
    }
}

const LETTERS: &[u8; 15] = b"ACGURYKMBVDHSWN";
const COMPLEMENTS: &[u8; 15] = b"UGCAYRMKVBHDSWN";

/// Files write modified bases with further letters. Those say no more than `N` does.
fn plain_letter(written: u8) -> u8 {
    match written.to_ascii_uppercase() {
        b'T' => b'U',
        letter if LETTERS.contains(&letter) => letter,
        _ => b'N',
    }
}

fn complement(letter: u8) -> u8 {
    let place = LETTERS.iter().position(|&known| known == letter);
    place.map_or(b'N', |place| COMPLEMENTS[place])
}

fn edges_with_bases(letters: &[u8], pairs: Structure, model: &Model) -> Result<Vec<Edge>, Error> {
    let mut edges = filled(Edge::default(), rna::edges_for(letters.len()))?;
    let tree = rna::build(letters, pairs, model, &mut edges);
    let length = tree
        .map_err(|fault| Error::new(ErrorKind::Input, fault))?
        .len();
    edges.truncate(length);
    edges.shrink_to_fit();
    Ok(edges)
}

/// The `U` and `P` edges of nested pairs, numbered as a reader numbers them.
fn structure_edges(mates: &[Option<usize>]) -> Vec<Edge> {
    let (mut edges, mut open) = (Vec::<Edge>::new(), Vec::new());
    for (base, mate) in mates.iter().enumerate() {
        let index = edges.len();
        if let Some(pair) = open.pop_if(|_: &mut usize| mate.is_some_and(|mate| mate < base)) {
            edges[pair].descendants = (index - pair - 1) as u32;
            continue;
        }
        open.extend(mate.and(Some(index)));
        edges.push(Edge {
            weight: 1.0,
            label: mate.map_or(label::UNPAIRED, |_| label::PAIRED),
            descendants: 0,
            number: index as u32,
            vertex: index as u32 + 1,
        });
    }
    edges
}
