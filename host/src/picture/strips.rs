//! Where two drawings go on a page. Long ones go on in further *strips*, as lines of text do, and each
//! strip has a *panel* of the first above one of the second. Lengths are in pixels.

use super::geometry::{Point, Rectangle};
use super::page::LINE;

/// About how long a strip may be.
pub const STRIP_WIDTH: f64 = 1400.0;
/// The room round a drawing's points for their labels.
const RIM: f64 = 34.0;
/// A cut between strips moves aside by up to so many steps, to where it parts few points.
const MOST_STEPS: i32 = 14;
const STEP: f64 = 14.0;

pub struct Strips {
    /// For each drawing, the top left corners of its panels. A line for a title comes first in each.
    pub panels: [Vec<Point>; 2],
    /// The bottom right corner of all.
    pub end: Point,
    /// For each drawing, the x from which each panel holds its points, and what moves them there.
    shifts: [Vec<(f64, Point)>; 2],
}

impl Strips {
    pub fn new(drawings: [&[Point]; 2], title_widths: [f64; 2], corner: Point) -> Self {
        let areas = drawings.map(around);
        let [a, b] = areas.map(Rectangle::size);
        let starts = match a.x.max(b.x) > 1.6 * (a.y + b.y) {
            true => starts(drawings, areas),
            false => vec![0.0],
        };
        let is_side_by_side = starts.len() == 1 && a.x + b.x < 1.5 * (a.y + b.y + 2.0 * LINE);
        let mut strips = Self {
            panels: Default::default(),
            end: corner,
            shifts: Default::default(),
        };
        let mut parts = vec![[Vec::new(), Vec::new()]; starts.len()];
        for (side, points) in drawings.into_iter().enumerate() {
            for &point in points {
                let left = areas[side].low.x;
                parts[starts[1..].partition_point(|start| left + start <= point.x)][side]
                    .push(point);
            }
        }
        for (start, parts) in starts.into_iter().zip(parts) {
            for (side, part) in parts.into_iter().enumerate() {
                if part.is_empty() && start > 0.0 {
                    continue;
                }
                let top = match is_side_by_side && side == 1 {
                    true => Point::new(strips.end.x, corner.y),
                    false => Point::new(corner.x, strips.end.y),
                };
                let (area, from) = (around(&part), areas[side].low.x + start);
                let shift = top + Point::new(-from, LINE - area.low.y);
                let title_end = top + Point::new(title_widths[side], 0.0);
                strips.end = Rectangle::around([strips.end, area.high + shift, title_end]).high;
                strips.panels[side].push(top);
                strips.shifts[side].push((from, shift));
            }
        }
        strips
    }

    /// What moves a point of a drawing into its panel.
    pub fn shift(&self, side: usize, point: Point) -> Point {
        let shifts = &self.shifts[side];
        shifts[shifts[1..].partition_point(|&(from, _)| from <= point.x)].1
    }
}

fn around(points: &[Point]) -> Rectangle {
    let first = points.first().copied().unwrap_or_default();
    let Rectangle { low, high } = Rectangle::around(points.iter().copied().chain([first]));
    let rim = Point::new(RIM, RIM);
    Rectangle::around([low - rim, high + rim])
}

/// How far from the left of its area each strip starts.
fn starts(drawings: [&[Point]; 2], areas: [Rectangle; 2]) -> Vec<f64> {
    let along = |side: usize| (drawings[side].iter()).map(move |point| point.x - areas[side].low.x);
    let mut places: Vec<f64> = along(0).chain(along(1)).collect();
    places.sort_by(f64::total_cmp);
    let before = |place: f64| places.partition_point(|&own| own < place);
    let length = areas[0].size().x.max(areas[1].size().x);
    let count = (length / STRIP_WIDTH).ceil();
    let start = |number: usize| {
        let aside = |step: i32| number as f64 * length / count + f64::from(step) * STEP;
        let near = |step: i32| before(aside(step + 2)) - before(aside(step - 2));
        let harm = |&step: &i32| 4 * near(step) + step.unsigned_abs() as usize;
        aside((-MOST_STEPS..=MOST_STEPS).min_by_key(harm).unwrap_or(0))
    };
    let later = (1..count as usize).map(start);
    [0.0].into_iter().chain(later).collect()
}
