//! Places labels where they cover neither an edge nor each other. Lengths are in pixels.

use std::collections::HashSet;

use unicode_width::UnicodeWidthStr;

use super::geometry::{Point, Rectangle};
use super::layout::Layout;

pub const FONT_SIZE: f64 = 13.0;
/// The side of the squares in which taken space is recorded.
const GRAIN: f64 = 3.0;

/// About how wide a text is at [`FONT_SIZE`], in a wide sans-serif face.
pub fn text_width(text: &str) -> f64 {
    let capitals = text.chars().filter(|c| c.is_uppercase()).count();
    (0.65 * text.width() as f64 + 0.12 * capitals as f64) * FONT_SIZE
}

/// `text`, cut to `most` characters.
pub fn shorten(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

pub struct Lettering<'a> {
    layout: &'a Layout,
    taken: HashSet<(i64, i64)>,
}

impl<'a> Lettering<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mut taken = HashSet::new();
        for index in 0..layout.points.len() - 1 {
            let (upper, lower) = layout.segment(index);
            let steps = ((lower - upper).length() / GRAIN) as u32 + 1;
            let at = |step| upper + (lower - upper) * (f64::from(step) / f64::from(steps));
            taken.extend((0..=steps).map(at).map(square));
        }
        Self { layout, taken }
    }

    /// Keeps labels off a mark.
    pub fn reserve(&mut self, centre: Point, radius: f64) {
        let reach = Point::new(radius, radius);
        let area = Rectangle::around([centre - reach, centre + reach]);
        self.taken.extend(squares(area));
    }

    /// Finds and takes room for the label of the edge at `index`: past its tip, or else beside it.
    pub fn place(&mut self, index: usize, text: &str) -> Option<Rectangle> {
        let half = Point::new(text_width(text) / 2.0, FONT_SIZE * 0.42);
        let (upper, lower) = self.layout.segment(index);
        let mut spots = Vec::new();
        if let Some((tip, inner)) = self.layout.tip(index) {
            let outwards = (tip - inner).angle();
            let turns = [0.0, 0.5, -0.5, 1.0, -1.0, 1.5, -1.5];
            spots.extend(turns.map(|turn| (tip, outwards + turn, 10.0)));
        }
        let along = (lower - upper).angle();
        for (share, gap) in [(0.5, 6.0), (0.5, 11.0), (0.7, 6.0), (0.3, 6.0)] {
            let sides = [along + 1.57, along - 1.57];
            spots.extend(sides.map(|side| (upper + (lower - upper) * share, side, gap)));
        }
        let areas = spots.into_iter().map(|(anchor, angle, gap)| {
            // The side or corner of the label that faces the anchor is nearest to it.
            let away = Point::towards(angle);
            let lean = |part: f64| (2.5 * part).clamp(-1.0, 1.0);
            let centre =
                anchor + away * gap + Point::new(lean(away.x) * half.x, lean(away.y) * half.y);
            Rectangle::around([centre - half, centre + half])
        });
        let is_free = |area: &Rectangle| squares(*area).all(|square| !self.taken.contains(&square));
        let area = areas.into_iter().find(is_free)?;
        self.taken.extend(squares(area));
        Some(area)
    }
}

fn square(point: Point) -> (i64, i64) {
    let Point { x, y } = point * GRAIN.recip();
    (x.floor() as i64, y.floor() as i64)
}

fn squares(area: Rectangle) -> impl Iterator<Item = (i64, i64)> {
    let ((left, top), (right, bottom)) = (square(area.low), square(area.high));
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}
