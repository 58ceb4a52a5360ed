//! The values that flags take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ValueEnum, value_parser};
use urted_host::read::Format;
use urted_host::search::Shard;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// A table with tabs
    Tsv,
    /// A table with commas
    Csv,
    /// A line for each pair, with tabs
    Pairs,
    /// A line for each pair, with commas
    PairsCsv,
    /// PHYLIP's square, with whole names
    Phylip,
    /// PHYLIP's square, with names of ten characters
    PhylipStrict,
    /// PHYLIP's lower triangle, with whole names
    PhylipLower,
    /// PHYLIP's lower triangle, with names of ten characters
    PhylipStrictLower,
}

impl Layout {
    pub fn is_list(self) -> bool {
        matches!(self, Self::Pairs | Self::PairsCsv)
    }

    pub fn is_phylip(self) -> bool {
        matches!(self.style(), Style::Phylip | Style::StrictPhylip)
    }

    pub fn is_triangle(self) -> bool {
        matches!(self, Self::PhylipLower | Self::PhylipStrictLower)
    }

    pub fn style(self) -> Style {
        match self {
            Self::Tsv | Self::Pairs => Style::Tsv,
            Self::Csv | Self::PairsCsv => Style::Csv,
            Self::Phylip | Self::PhylipLower => Style::Phylip,
            Self::PhylipStrict | Self::PhylipStrictLower => Style::StrictPhylip,
        }
    }
}

/// How a table parts its cells and writes its names. A flag can name only the first two.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Tsv,
    Csv,
    #[value(skip)]
    Phylip,
    #[value(skip)]
    StrictPhylip,
}

impl Style {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tsv => "TSV",
            Self::Csv => "CSV",
            Self::Phylip | Self::StrictPhylip => "PHYLIP",
        }
    }

    pub fn separator(self) -> &'static str {
        match self {
            Self::Tsv => "\t",
            Self::Csv => ",",
            Self::Phylip | Self::StrictPhylip => " ",
        }
    }
}

/// One of the names in a table of [`urted_host::names`].
pub fn named<T: Copy + Send + Sync>(
    names: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|(name, _)| name)).map(|given| {
        let entry = names.iter().find(|(name, _)| *name == given);
        entry.expect("the name is a possible value").1
    })
}

pub fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    let shard = |(part, parts): (&str, &str)| Shard::new(part.parse().ok()?, parts.parse().ok()?);
    (text.split_once('/').and_then(shard)).ok_or("write I/N with I from 1 to N, such as 1/8")
}

/// `None` is `auto`. The alias keeps clap from taking the flag's own absence for it.
pub type InputFormat = Option<Format>;

pub fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    let names = ["auto"]
        .into_iter()
        .chain(Format::ALL.iter().map(|format| format.name()));
    PossibleValuesParser::new(names).map(|name| name.parse().ok())
}

pub fn thread_count() -> clap::builder::RangedI64ValueParser<u16> {
    value_parser!(u16).range(1..=4096)
}

pub fn parse_cost(text: &str) -> Result<f64, &'static str> {
    let cost = text.parse().ok().filter(|&cost| cost >= 0.0);
    cost.ok_or("it must be a number, 0 or more")
}
