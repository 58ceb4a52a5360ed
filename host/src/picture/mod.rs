//! Two trees side by side, with what the mapping does to each edge.

mod fold;
mod geometry;
mod layout;
mod lettering;
mod molecules;
mod page;
mod side;
mod strips;
mod svg;

use urted::label;

use crate::Mapping;
use geometry::Rectangle;
use side::Side;
use svg::Fate;

/// A tree is scaled to this size, unless its edges would be too short or too long to read.
const USUAL_TREE_SIZE: f64 = 440.0;
const LARGEST_TREE_SIZE: f64 = 12_000.0;
/// RNA with more edges than this has no label on each: a leaf is a base, and an inner edge a pair.
const MOST_LETTERED_BASES: usize = 30;
/// No letter here looks like a digit.
const LANDMARKS: &str = "abcdefghjkmnpqrstuvwxyz";

/// Gives the text of a label.
type Texts<'a> = &'a dyn Fn(u32) -> String;

impl Mapping {
    /// An SVG picture of both trees and the edits, under these titles. `None` without a distance.
    pub fn svg(&self, titles: [&str; 2]) -> Option<String> {
        let labels = self.trees[0].labels();
        self.svg_with(titles, &|label| labels.text(label).unwrap_or_default())
    }

    /// For Python, and no part of the interface: as [`Mapping::svg`], with the caller's text
    /// for each label of [`Mapping::trees`].
    #[doc(hidden)]
    pub fn svg_with(&self, titles: [&str; 2], labels: &dyn Fn(u32) -> String) -> Option<String> {
        let distance = self.report.distance()?;
        match &self.in_bases {
            Some(alignment) => alignment.svg(titles),
            None => draw(self, distance, titles, labels).ok(),
        }
    }
}

fn draw(
    mapping: &Mapping,
    distance: f64,
    titles: [&str; 2],
    labels: Texts,
) -> Result<String, std::fmt::Error> {
    let [a, b] = &mapping.trees;
    let has_coordinates = a.origin().points.is_some();
    let mut a = Side::new('A', a, titles[0], 0, Fate::Deleted);
    let mut b = Side::new('B', b, titles[1], mapping.rooting as usize, Fate::Inserted);
    let pairs = match_sides(&mut a, &mut b, mapping);
    if !has_coordinates {
        a.layout.stand_upright();
    }
    if mapping.report.mirrored {
        b.layout.flip();
        b.title += " (mirrored)";
    }
    b.layout.turn_towards(&a.layout, &pairs);

    let mut sides = [a, b];
    let edges = || sides.iter().flat_map(|side| side.tree.edges());
    let is_rna = edges().all(|edge| matches!(edge.label, label::UNPAIRED | label::PAIRED));
    let is_bare = is_rna && edges().count() > 2 * MOST_LETTERED_BASES;
    // Labels need room round the rim of a tree, which grows more slowly than their number.
    let crowded = 5.0 * (edges().count() as f64).sqrt();
    let least_edge = if is_bare {
        15.0
    } else {
        crowded.clamp(44.0, 120.0)
    };
    let mark_size = scale_to_pixels(&mut sides, least_edge);
    let captions = if is_bare {
        landmarks(&sides, &pairs)
    } else {
        sides.each_ref().map(|side| side.captions(labels))
    };
    let placed = sides.iter_mut().zip(captions);
    let left_out: usize = placed.map(|(side, own)| side.place(own, mark_size)).sum();

    let mode = if mapping.rooted { "Rooted" } else { "Unrooted" };
    let heading = format!("{mode} edit distance: {}", page::rounded(distance));
    let note = match (is_bare, left_out) {
        (true, _) => {
            "Leaves are unpaired bases, inner edges pairs, numbers positions. Equal letters match."
                .to_owned()
        }
        (false, 0) => String::new(),
        (false, _) => {
            format!("Labels without room: {left_out}. Point at an edge to see its label.")
        }
    };
    page::compose(&sides, [&heading, &note], labels, mark_size)
}

/// Sets the fates of the matched edges, and gives their indices.
fn match_sides(a: &mut Side, b: &mut Side, mapping: &Mapping) -> Vec<(usize, usize)> {
    let [a_indices, b_indices] = [a.tree, b.tree].map(|tree| {
        let mut indices: Vec<usize> = (0..tree.len()).collect();
        indices.sort_by_key(|&index| tree.edges()[index].number);
        indices
    });
    let mut pairs = Vec::new();
    for pair in &mapping.pairs {
        let (i, j) = (a_indices[pair.a as usize], b_indices[pair.b as usize]);
        let (from, to) = (&a.tree.edges()[i], &b.tree.edges()[j]);
        // A change of length alone shows in no fate: between measured shapes, every edge has one.
        let fate = if from.label == to.label {
            Fate::Kept
        } else {
            Fate::Relabelled
        };
        (a.fates[i], a.partners[i]) = (fate, Some(pair.b));
        (b.fates[j], b.partners[j]) = (fate, Some(pair.a));
        pairs.push((i, j));
    }
    pairs
}

/// Letters for some of the kept pairs, alike on both sides, to find one's way between the trees; and
/// the bases of those and of the edited edges.
fn landmarks(sides: &[Side; 2], pairs: &[(usize, usize)]) -> [Vec<(usize, String)>; 2] {
    // An edge with no leaf at either end has room beside it.
    let is_clear = |side: &Side, index: usize| {
        let edges = side.tree.edges();
        let continues = |upper: usize| {
            let below = edges.get(upper + 1).map(|next| next.descendants + 1);
            below == Some(edges[upper].descendants)
        };
        index > 0 && continues(index - 1) && continues(index) && side.fates[index] == Fate::Kept
    };
    let mut chosen: Vec<(usize, usize)> = pairs.to_vec();
    chosen.retain(|&(i, j)| is_clear(&sides[0], i) && is_clear(&sides[1], j));
    let spacing = (pairs.len() / 16).max(4);
    chosen.dedup_by(|next, last| next.0 - last.0 < spacing);
    [0, 1].map(|which| {
        let side = &sides[which];
        let lettered = chosen
            .iter()
            .zip(LANDMARKS.chars())
            .map(|(&(i, j), letter)| {
                let index = [i, j][which];
                let bases = side.bases(index).map(|bases| format!(" {bases}"));
                (index, format!("{letter}{}", bases.unwrap_or_default()))
            });
        let edited = (0..side.tree.len()).filter(|&index| side.fates[index] != Fate::Kept);
        lettered
            .chain(edited.filter_map(|index| Some((index, side.bases(index)?))))
            .collect()
    })
}

/// Scales both trees alike, so that a median edge has at least `least_edge` pixels if the page can
/// hold that. Gives the radius of the marks that suit such an edge.
fn scale_to_pixels(sides: &mut [Side; 2], least_edge: f64) -> f64 {
    let (mut lengths, mut extent) = (Vec::new(), f64::MIN_POSITIVE);
    for Side { layout, tree, .. } in &*sides {
        let segments = (0..tree.len()).map(|index| layout.segment(index));
        lengths.extend(segments.map(|(upper, lower)| (lower - upper).length()));
        let size = Rectangle::around(layout.points.iter().copied()).size();
        extent = extent.max(size.x).max(size.y);
    }
    lengths.sort_by(f64::total_cmp);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(1.0);
    let scale = (USUAL_TREE_SIZE / extent)
        .min(72.0 / median)
        .max(least_edge / median);
    let scale = scale.min(LARGEST_TREE_SIZE / extent);
    for side in sides {
        side.layout.flip();
        side.layout.transform(|point| point * scale);
    }
    (median * scale / 3.8).clamp(2.0, 6.0)
}
