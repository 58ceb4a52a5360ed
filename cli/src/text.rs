//! The answer of `urted distance`, for a person.

use std::fmt::{self, Write};
use std::io::{self, IsTerminal};

use urted::script::{Name, Step};
use urted_host::{Alignment, Costs, Mapping, Pair, Place};

use crate::answer::Answer;
use crate::args::DistanceArgs;
use crate::edges::{Edges, id};
use crate::output::{self, rounded};
use crate::rna;

/// On a terminal, an alignment comes in blocks of this many columns.
const BLOCK_COLUMNS: usize = 60;

/// The first line is the number alone.
pub fn answer(args: &DistanceArgs, answer: &Answer) -> Result<String, fmt::Error> {
    let (report, is_terminal) = (&answer.report, io::stdout().is_terminal());
    let mut text = match output::value(
        report.outcome,
        report.normalized.filter(|_| args.normalized),
    ) {
        Some(value) => format!("{value}\n"),
        None => "exceeded\n".to_owned(),
    };
    if args.common.mirror && report.distance().is_some() {
        writeln!(
            text,
            "mirrored: {}",
            if report.mirrored { "yes" } else { "no" }
        )?;
    }
    if args.common.both_strands && report.distance().is_some() {
        let verdict = if answer.reverse_complement {
            "yes"
        } else {
            "no"
        };
        writeln!(text, "reverse complement: {verdict}")?;
    }
    if let Some(alignment) = answer.alignment.as_ref().filter(|_| answer.is_in_bases()) {
        rna::write_text(&mut text, args, alignment)?;
    } else if let Some(mapping) = answer
        .mapping
        .as_ref()
        .filter(|_| args.mapping || args.script)
    {
        let phrases = Phrases {
            edges: Edges::new(answer.trees),
            shows_places: args.positions || args.alignment || is_terminal,
            shows_weights: matches!(answer.costs, Costs::Weights),
        };
        if args.mapping {
            phrases.write_mapping(&mut text, mapping)?;
        }
        for &step in answer.script.iter().flatten() {
            writeln!(
                text,
                "{} (cost {})",
                phrases.step(step),
                rounded(step.cost(), 12)
            )?;
        }
    }
    if let Some(alignment) = answer.alignment.as_ref().filter(|_| args.alignment) {
        if let Some(start) = alignment.b_start() {
            let direction = if alignment.mirrored != alignment.reverse_complement {
                ", and runs backwards"
            } else {
                ""
            };
            writeln!(text, "B starts at base {start}{direction}")?;
        }
        if let Some(identity) = alignment.identity().filter(|_| answer.is_in_bases()) {
            writeln!(text, "identity: {:.1}%", 100.0 * identity)?;
        }
        match is_terminal {
            true => write_blocks(&mut text, alignment)?,
            false => rows(alignment)
                .try_for_each(|(side, row)| writeln!(text, "{} {row}", SIDES[side]))?,
        }
    }
    let bound = args.common.max_distance.filter(|bound| bound.is_finite());
    let (word, first) = match answer.is_in_bases() {
        true => ("base", u64::from(answer.trees[1].origin().bases_before) + 1),
        false => ("rooting", 0),
    };
    for (rooting, distance) in (first..).zip(&answer.rootings) {
        match bound {
            Some(_) if distance.is_infinite() => writeln!(text, "{word} {rooting}: exceeded"),
            _ => writeln!(text, "{word} {rooting}: {distance}"),
        }?;
    }
    Ok(text)
}

const SIDES: [char; 2] = ['A', 'B'];

/// The rows with their sides, from the top down. The structures are in the middle.
fn rows(alignment: &Alignment) -> impl Iterator<Item = (usize, &String)> {
    let ([a, b], [a_letters, b_letters]) = (&alignment.structures, &alignment.sequences);
    let rows = [
        (0, a_letters.as_ref()),
        (0, Some(a)),
        (1, Some(b)),
        (1, b_letters.as_ref()),
    ];
    rows.into_iter()
        .filter_map(|(side, row)| Some((side, row?)))
}

/// Each row of a block stands between the positions of its first and last base.
fn write_blocks(text: &mut String, alignment: &Alignment) -> fmt::Result {
    let rows: Vec<(usize, Vec<char>)> = rows(alignment)
        .map(|(side, row)| (side, row.chars().collect()))
        .collect();
    let digits = alignment.bases.len().to_string().len();
    for (block, columns) in alignment.bases.chunks(BLOCK_COLUMNS).enumerate() {
        text.push('\n');
        for (side, row) in &rows {
            let bases = || columns.iter().filter_map(|column| column[*side]);
            let [first, last] = [bases().next(), bases().next_back()]
                .map(|base| base.map(|base| base.to_string()).unwrap_or_default());
            let part: String = row[block * BLOCK_COLUMNS..][..columns.len()]
                .iter()
                .collect();
            writeln!(text, "{} {first:>digits$} {part} {last}", SIDES[*side])?;
        }
    }
    Ok(())
}

struct Phrases<'a> {
    edges: Edges<'a>,
    shows_places: bool,
    shows_weights: bool,
}

impl Phrases<'_> {
    fn place(&self, name: Name) -> Option<&Place> {
        self.edges.place(name).filter(|_| self.shows_places)
    }

    /// As `A3 [pair 4-19]`.
    fn mention(&self, name: Name) -> String {
        self.place(name)
            .map_or_else(|| id(name), |place| format!("{} [{place}]", id(name)))
    }

    /// As `A3 "P" [pair 4-19]`, with `weight` after the label. A leaf's label is its place.
    fn describe(&self, name: Name, weight: &str) -> String {
        let labelled = format!("{} {:?}{weight}", id(name), self.edges.label(name));
        match self.place(name) {
            None | Some(Place::Leaf(_)) => labelled,
            Some(place) => format!("{labelled} [{place}]"),
        }
    }

    fn write_mapping(&self, text: &mut String, mapping: &Mapping) -> fmt::Result {
        writeln!(text, "rooting of B: {}", mapping.rooting)?;
        for &Pair { a, b, reversed } in &mapping.pairs {
            let [a, b] = [Name::A(a), Name::B(b)].map(|name| self.describe(name, ""));
            let direction = if reversed == 0 { "" } else { ", reversed" };
            writeln!(text, "match {a} with {b}{direction}")?;
        }
        Ok(())
    }

    fn step(&self, step: Step) -> String {
        let edited = |name| match self.shows_weights {
            true => self.describe(name, &format!(":{}", rounded(self.edges.weight(name), 12))),
            false => self.describe(name, ""),
        };
        match step {
            Step::Contract { edge, .. } => format!("contract {}", edited(Name::A(edge))),
            Step::Relabel { edge, partner, .. } => {
                format!(
                    "relabel {} to {}",
                    edited(Name::A(edge)),
                    edited(Name::B(partner))
                )
            }
            Step::Uncontract {
                edge,
                vertex,
                first,
                count,
                ..
            } => {
                let below = vertex.map(|above| format!("below {}", self.mention(above)));
                let run = match (count, first.map(|first| self.mention(first))) {
                    (_, None) => "as the last leaf".into(),
                    (0, Some(next)) => format!("as a leaf before {next}"),
                    (1, Some(only)) => format!("adopting {only}"),
                    (_, Some(first)) => format!("adopting {count} edges from {first} on"),
                };
                let place = below.as_deref().unwrap_or("at the root");
                format!("uncontract {} {place}, {run}", edited(Name::B(edge)))
            }
            Step::Mirror => "mirror the tree".into(),
        }
    }
}
