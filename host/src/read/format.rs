//! The formats of trees, and the evidence for each.

use std::str::FromStr;

use urted::text;

use super::document::{json, xml};
use super::rna::{bprna, fasta, pair_table, stockholm};
use super::{edge_list, nexus};
use crate::{Error, ErrorKind};

/// The formats of trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `{a{b}{c}}`.
    Bracket,
    /// `(b,c)a;`.
    Newick,
    /// The TREES blocks of a NEXUS file.
    Nexus,
    /// `((..))`, with or without headers and sequences.
    DotBracket,
    /// Rows of vertices with coordinates, and of edges.
    EdgeList,
    /// A connectivity table: for each base its neighbours and its partner.
    Ct,
    /// For each base its partner.
    Bpseq,
    /// The consensus structures of alignments.
    Stockholm,
    /// bpRNA's annotated structures.
    St,
    /// Sequences alone, each a molecule with no pairs.
    Fasta,
    /// One value, or several as in JSON Lines.
    Json,
    /// One element, or several.
    Xml,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Bracket,
        Self::Newick,
        Self::Nexus,
        Self::DotBracket,
        Self::EdgeList,
        Self::Ct,
        Self::Bpseq,
        Self::Stockholm,
        Self::St,
        Self::Fasta,
        Self::Json,
        Self::Xml,
    ];

    /// What `--format` and [`str::parse`] call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bracket => "bracket",
            Self::Newick => "newick",
            Self::Nexus => "nexus",
            Self::DotBracket => "dot-bracket",
            Self::EdgeList => "edge-list",
            Self::Ct => "ct",
            Self::Bpseq => "bpseq",
            Self::Stockholm => "stockholm",
            Self::St => "st",
            Self::Fasta => "fasta",
            Self::Json => "json",
            Self::Xml => "xml",
        }
    }

    pub(super) fn is_document(self) -> bool {
        matches!(self, Self::Json | Self::Xml)
    }

    /// All the names, for a message.
    pub(super) fn list() -> String {
        let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
        names.join(", ")
    }

    /// These are told first, from a text that is not yet tidied.
    pub(super) fn recognize_document(text: &str) -> Option<Self> {
        let xml = || xml::is_likely(text).then_some(Self::Xml);
        json::is_likely(text).then_some(Self::Json).or_else(xml)
    }

    /// The formats with the plainest marks go first, since their titles may look like anything.
    pub(super) fn recognize(text: &str) -> Option<Self> {
        let notation = || {
            Some(match text::Format::recognize(text.as_bytes())? {
                text::Format::Bracket => Self::Bracket,
                text::Format::Newick => Self::Newick,
                _ => Self::DotBracket,
            })
        };
        if nexus::is_likely(text) {
            Some(Self::Nexus)
        } else if stockholm::is_likely(text) {
            Some(Self::Stockholm)
        } else if bprna::is_likely(text) {
            Some(Self::St)
        } else if edge_list::is_likely(text) {
            Some(Self::EdgeList)
        } else {
            let fasta = || fasta::is_likely(text).then_some(Self::Fasta);
            pair_table::recognize(text).or_else(fasta).or_else(notation)
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let name = if name == "jsonl" { "json" } else { name };
        let found = Self::ALL.iter().find(|format| format.name() == name);
        found.copied().ok_or_else(|| {
            let message = format!("{name:?} is none of the formats {}", Self::list());
            Error::new(ErrorKind::Options, message)
        })
    }
}
