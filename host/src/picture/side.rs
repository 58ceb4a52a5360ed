//! One of the two trees, with its labels.

use std::fmt::{self, Write};

use urted::{Tree, label};

use super::Texts;
use super::geometry::Rectangle;
use super::layout::Layout;
use super::lettering::{Lettering, shorten};
use super::svg::{self, Fate};
use crate::Place;

/// One tree as it is drawn. Vectors run over its edges in preorder.
pub struct Side<'a> {
    pub letter: char,
    pub title: String,
    pub tree: Tree<'a>,
    pub layout: Layout,
    rooting: usize,
    /// By number, where the file has its own terms for edges.
    places: Option<Vec<Place>>,
    pub fates: Vec<Fate>,
    /// The number of each matched edge's partner.
    pub partners: Vec<Option<u32>>,
    /// The index of each edge that has a label in the picture, its text and its place.
    lettered: Vec<(usize, String, Rectangle)>,
}

impl<'a> Side<'a> {
    pub fn new(
        letter: char,
        owned: &'a crate::Tree,
        title: &str,
        rooting: usize,
        unmatched: Fate,
    ) -> Self {
        let tree = owned.borrowed();
        Self {
            letter,
            title: format!("{letter}: {}", shorten(title, 40)),
            tree,
            layout: Layout::new(tree, owned.origin().points.as_deref()),
            rooting,
            places: owned.places(),
            fates: vec![unmatched; tree.len()],
            partners: vec![None; tree.len()],
            lettered: Vec::new(),
        }
    }

    fn place_of(&self, index: usize) -> Option<&Place> {
        self.places
            .as_ref()?
            .get(self.tree.edges()[index].number as usize)
    }

    /// As `45` or `3-20`, in RNA.
    pub fn bases(&self, index: usize) -> Option<String> {
        match self.place_of(index)? {
            Place::Base(base) => Some(base.to_string()),
            Place::Pair(first, last) => Some(format!("{first}-{last}")),
            _ => None,
        }
    }

    /// An edge's bases, or else its label, or else the name of its tip or, if it is edited, of its ends.
    fn caption(&self, index: usize, labels: Texts) -> Option<String> {
        let edge = self.tree.edges()[index];
        match self.place_of(index) {
            Some(Place::Base(_) | Place::Pair(..)) => self.bases(index),
            _ if edge.label != label::EMPTY => Some(labels(edge.label)),
            Some(Place::Edge(upper, lower)) if self.layout.tip(index).is_some() => {
                Some(if edge.descendants == 0 { lower } else { upper }.to_string())
            }
            Some(Place::Edge(upper, lower)) if self.fates[index] != Fate::Kept => {
                Some(format!("{upper}-{lower}"))
            }
            _ => None,
        }
    }

    /// The labels in the order in which they choose their places: edited edges first, then leaves.
    pub fn captions(&self, labels: Texts) -> Vec<(usize, String)> {
        let edges = self.tree.edges();
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by_key(|&i| (self.fates[i] == Fate::Kept, self.layout.tip(i).is_none()));
        let caption = |index: usize| Some((index, shorten(&self.caption(index, labels)?, 28)));
        order.into_iter().filter_map(caption).collect()
    }

    /// Puts each text beside the edge at its index. Gives how many found no room.
    pub fn place(&mut self, captions: Vec<(usize, String)>, mark_size: f64) -> usize {
        let mut lettering = Lettering::new(&self.layout);
        let (vertex, side) = self.layout.corner(self.rooting);
        lettering.reserve(vertex + side * svg::ARROW_REACH, 5.0);
        for index in (0..self.tree.len()).filter(|&index| self.fates[index] != Fate::Kept) {
            lettering.reserve(self.layout.mark(index), mark_size * 1.1);
        }
        let wanted = captions.len();
        for (index, text) in captions {
            if let Some(area) = lettering.place(index, &text) {
                self.lettered.push((index, text, area));
            }
        }
        wanted - self.lettered.len()
    }

    pub fn bounds(&self) -> Rectangle {
        let areas = self.lettered.iter().map(|(_, _, area)| area);
        let corners = areas.flat_map(|area| [area.low, area.high]);
        Rectangle::around(self.layout.points.iter().copied().chain(corners))
    }

    fn write_edge(&self, page: &mut String, index: usize, labels: Texts, size: f64) -> fmt::Result {
        let (edge, fate) = (self.tree.edges()[index], self.fates[index]);
        let (name, label) = (fate.name(), svg::escape(&labels(edge.label)));
        let (letter, number) = (self.letter, edge.number);
        write!(page, r#"<g class="{name}">"#)?;
        write!(page, r#"<title>{letter}{number} "{label}": {name}"#)?;
        if let Some(partner) = self.partners[index] {
            let other = if letter == 'A' { 'B' } else { 'A' };
            write!(page, " as {other}{partner}")?;
        }
        if let Some(place) = self.place_of(index) {
            write!(page, " [{}]", svg::escape(&place.to_string()))?;
        }
        page.push_str("</title>");
        let (segment, mark) = (self.layout.segment(index), self.layout.mark(index));
        svg::edge(page, segment, mark, fate, size)?;
        writeln!(page, "</g>")
    }

    pub fn write(&self, page: &mut String, labels: Texts, mark_size: f64) -> fmt::Result {
        // The edits go on top, so that a leaf's mark covers the dot at its tip.
        let is_kept = |&index: &usize| self.fates[index] == Fate::Kept;
        let (kept, edited): (Vec<_>, Vec<_>) = (0..self.tree.len()).partition(is_kept);
        for index in kept {
            self.write_edge(page, index, labels, mark_size)?;
        }
        for &point in &self.layout.points {
            svg::dot(page, point, mark_size * 0.36)?;
        }
        for index in edited {
            self.write_edge(page, index, labels, mark_size)?;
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
