//! Two trees side by side, with what the mapping does to each edge.

mod geometry;
mod layout;
mod lettering;
mod svg;

use std::fmt::{self, Write};

use anyhow::Result;
use urted::{Report, Tree, label};

use crate::distance::Matching;
use crate::input::{Entry, LabelTable};
use crate::job::Job;
use geometry::{Point, Rectangle};
use layout::Layout;
use lettering::{FONT_SIZE, Lettering, shorten, text_width};
use svg::Fate;

const MARGIN: f64 = 24.0;
const LINE: f64 = 22.0;
/// The legend fits across two panels of this width.
const LEAST_PANEL_WIDTH: f64 = 330.0;
/// A tree is scaled to this size, unless its edges would be too short or too long to read.
const USUAL_TREE_SIZE: f64 = 440.0;
const LARGEST_TREE_SIZE: f64 = 12_000.0;
/// RNA with more edges than this has no letters: a leaf is a base, and an inner edge a pair.
const MOST_LETTERED_BASES: usize = 30;

pub struct Panel<'a> {
    pub entry: &'a Entry,
    pub title: String,
}

/// One tree as it is drawn. Vectors run over its edges in preorder.
struct Side<'a> {
    letter: char,
    title: String,
    tree: Tree<'a>,
    layout: Layout,
    rooting: usize,
    fates: Vec<Fate>,
    /// The number of each matched edge's partner.
    partners: Vec<Option<u32>>,
    /// The index of each edge that has a label in the picture, its text and its place.
    lettered: Vec<(usize, String, Rectangle)>,
}

pub fn draw(panels: [Panel; 2], matching: &Matching, report: &Report, job: &Job) -> Result<String> {
    let has_coordinates = panels[0].entry.points.is_some();
    let [a, b] = panels;
    let mut a = Side::new('A', a, 0, Fate::Deleted);
    let mut b = Side::new('B', b, matching.rooting as usize, Fate::Inserted);
    let pairs = match_sides(&mut a, &mut b, matching);
    if !has_coordinates {
        a.layout.stand_upright();
    }
    if matching.mirrored {
        b.layout.transform(Point::flipped);
        b.title += " (mirrored)";
    }
    b.layout.turn_towards(&a.layout, &pairs);

    let mut sides = [a, b];
    let edges = || sides.iter().flat_map(|side| side.tree.edges());
    let is_rna = edges().all(|edge| matches!(edge.label, label::UNPAIRED | label::PAIRED));
    let is_bare = is_rna && edges().count() > 2 * MOST_LETTERED_BASES;
    let mark_size = scale_to_pixels(&mut sides, if is_bare { 15.0 } else { 44.0 });
    let (mut left_out, labels) = (0, &job.reader.labels);
    for side in sides.iter_mut().filter(|_| !is_bare) {
        left_out += side.place_labels(labels, mark_size);
    }

    let distance = report.distance().unwrap_or_default();
    let mode = if job.options().rooted {
        "Rooted"
    } else {
        "Unrooted"
    };
    let heading = format!("{mode} edit distance: {}", significant(distance));
    let note = match (is_bare, left_out) {
        (true, _) => "A leaf is an unpaired base, and an inner edge is a base pair.".to_owned(),
        (false, 0) => String::new(),
        (false, _) => {
            format!("Labels without room: {left_out}. Point at an edge to see its label.")
        }
    };
    Ok(compose(&sides, [&heading, &note], labels, mark_size)?)
}

/// Six significant digits, and every digit before the point.
fn significant(value: f64) -> f64 {
    let text = if value < 1e5 {
        format!("{value:.5e}")
    } else {
        format!("{value:.0}")
    };
    text.parse().unwrap_or(value)
}

/// Sets the fates of the matched edges, and gives their indices.
fn match_sides(a: &mut Side, b: &mut Side, matching: &Matching) -> Vec<(usize, usize)> {
    let [a_indices, b_indices] = [a.tree, b.tree].map(|tree| {
        let mut indices: Vec<usize> = (0..tree.len()).collect();
        indices.sort_by_key(|&index| tree.edges()[index].number);
        indices
    });
    let mut pairs = Vec::new();
    for pair in &matching.pairs {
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
    let scale = (USUAL_TREE_SIZE / extent).clamp(least_edge / median, 72.0 / median);
    let scale = scale.min(LARGEST_TREE_SIZE / extent);
    for side in sides {
        side.layout.transform(|point| point.flipped() * scale);
    }
    (median * scale / 4.2).clamp(2.0, 6.0)
}

impl<'a> Side<'a> {
    fn new(letter: char, panel: Panel<'a>, rooting: usize, unmatched: Fate) -> Self {
        let tree = panel.entry.tree();
        Self {
            letter,
            title: format!("{letter}: {}", shorten(&panel.title, 40)),
            tree,
            layout: Layout::new(tree, panel.entry.points.as_deref()),
            rooting,
            fates: vec![unmatched; tree.len()],
            partners: vec![None; tree.len()],
            lettered: Vec::new(),
        }
    }

    /// Edited edges choose first, then leaves. Gives how many labels found no room.
    fn place_labels(&mut self, labels: &LabelTable, mark_size: f64) -> usize {
        let mut lettering = Lettering::new(&self.layout);
        let (vertex, side) = self.layout.corner(self.rooting);
        lettering.reserve(vertex + side * svg::ARROW_REACH, 5.0);
        let edges = self.tree.edges();
        let mut order: Vec<usize> = (0..edges.len()).collect();
        for &index in order.iter().filter(|&&i| self.fates[i] != Fate::Kept) {
            lettering.reserve(self.layout.middle(index), mark_size * 0.8);
        }
        order.retain(|&index| edges[index].label != label::EMPTY);
        order.sort_by_key(|&i| (self.fates[i] == Fate::Kept, self.layout.tip(i).is_none()));
        for &index in &order {
            let text = shorten(labels.text(edges[index].label), 28);
            if let Some(area) = lettering.place(index, &text) {
                self.lettered.push((index, text, area));
            }
        }
        order.len() - self.lettered.len()
    }

    fn bounds(&self) -> Rectangle {
        let areas = self.lettered.iter().map(|(_, _, area)| area);
        let corners = areas.flat_map(|area| [area.low, area.high]);
        Rectangle::around(self.layout.points.iter().copied().chain(corners))
    }

    fn write(&self, page: &mut String, labels: &LabelTable, mark_size: f64) -> fmt::Result {
        let other = if self.letter == 'A' { 'B' } else { 'A' };
        // Edits go on top.
        let mut order: Vec<usize> = (0..self.tree.len()).collect();
        order.sort_by_key(|&index| self.fates[index] != Fate::Kept);
        for index in order {
            let (edge, fate) = (self.tree.edges()[index], self.fates[index]);
            let (name, label) = (fate.name(), svg::escape(labels.text(edge.label)));
            let (letter, number) = (self.letter, edge.number);
            write!(page, r#"<g class="{name}">"#)?;
            write!(page, r#"<title>{letter}{number} "{label}": {name}"#)?;
            if let Some(partner) = self.partners[index] {
                write!(page, " as {other}{partner}")?;
            }
            page.push_str("</title>");
            svg::edge(page, self.layout.segment(index), fate, mark_size)?;
            page.push_str("</g>\n");
        }
        for &point in &self.layout.points {
            svg::dot(page, point, mark_size * 0.38)?;
        }
        let (vertex, side) = self.layout.corner(self.rooting);
        svg::arrow(page, vertex, side)?;
        for (index, text, area) in &self.lettered {
            let style = match self.fates[*index] {
                Fate::Kept => String::new(),
                fate => format!(r#" fill="{}" font-weight="bold""#, fate.colour()),
            };
            svg::text(page, area.centre(), &style, text)?;
        }
        Ok(())
    }
}

/// From the top down: the heading, the legend, the note, the titles and the trees.
fn compose(
    sides: &[Side; 2],
    [heading, note]: [&str; 2],
    labels: &LabelTable,
    mark_size: f64,
) -> Result<String, fmt::Error> {
    let bounds = [0, 1].map(|side| sides[side].bounds());
    let widths = [0, 1].map(|side| {
        let widest = bounds[side].size().x.max(text_width(&sides[side].title));
        (widest + 2.0 * MARGIN).max(LEAST_PANEL_WIDTH)
    });
    let titles_at = MARGIN + LINE * if note.is_empty() { 3.0 } else { 4.0 };
    let tree_height = bounds[0].size().y.max(bounds[1].size().y) + 2.0 * MARGIN;
    let (width, height) = (widths[0] + widths[1], titles_at + LINE / 2.0 + tree_height);

    let mut page = String::new();
    writeln!(
        page,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="sans-serif" font-size="{FONT_SIZE}" fill="{}">"#,
        svg::INK
    )?;
    writeln!(page, "<title>{heading}</title>")?;
    writeln!(page, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let line = |number: f64| Point::new(MARGIN, MARGIN + number * LINE);
    let large = r#" font-size="16" font-weight="bold""#;
    svg::text(&mut page, line(0.0), large, heading)?;
    write_legend(&mut page, line(1.2), sides)?;
    if !note.is_empty() {
        svg::text(&mut page, line(2.3), "", note)?;
    }
    let (rule_at, divide_at) = (titles_at - 0.8 * LINE, widths[0]);
    writeln!(
        page,
        r##"<path d="M0 {rule_at:.0}H{width:.0}M{divide_at:.0} {rule_at:.0}V{height:.0}" stroke="#dddddd"/>"##
    )?;

    let centres = [widths[0] / 2.0, widths[0] + widths[1] / 2.0];
    for ((side, bounds), x) in sides.iter().zip(bounds).zip(centres) {
        let style = r#" font-weight="bold" text-anchor="middle""#;
        svg::text(&mut page, Point::new(x, titles_at), style, &side.title)?;
        let Point { x, y } = Point::new(x, height - tree_height / 2.0) - bounds.centre();
        writeln!(
            page,
            r#"<g id="{}" transform="translate({x:.1} {y:.1})" text-anchor="middle">"#,
            side.letter
        )?;
        side.write(&mut page, labels, mark_size)?;
        page.push_str("</g>\n");
    }
    page.push_str("</svg>\n");
    Ok(page)
}

fn write_legend(page: &mut String, mut at: Point, [a, b]: &[Side; 2]) -> fmt::Result {
    let right = |pixels| Point::new(pixels, 0.0);
    for fate in Fate::ALL {
        let side = if fate == Fate::Inserted { b } else { a };
        let count = side.fates.iter().filter(|&&own| own == fate).count();
        let caption = format!("{count} {}", fate.name());
        svg::edge(page, (at, at + right(34.0)), fate, 5.5)?;
        svg::text(page, at + right(40.0), "", &caption)?;
        at = at + right(46.0 + text_width(&caption));
    }
    svg::arrow(page, at + right(17.0), right(-1.0))?;
    svg::text(page, at + right(19.0), "", "rooting")
}
