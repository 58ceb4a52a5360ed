//! Two RNA molecules with their changes.

use std::f64::consts::PI;
use std::fmt::{self, Write};

use urted::rna::bases_match;

use super::fold::Fold;
use super::geometry::Point;
use super::lettering::{shorten, text_width};
use super::page::{self, LINE, MARGIN};
use super::strips::{STRIP_WIDTH, Strips};
use super::svg::{self, Fate};
use crate::Alignment;
use crate::rna::mates;

/// The pixels from one base of a stem to the next, and those of a base's mark from its middle.
const SPACING: f64 = 14.0;
const MARK: f64 = 6.5;
const NUMBERED_EVERY: u32 = 10;
/// The legend fits across this width.
const LEAST_WIDTH: f64 = 860.0;
const LETTER_STYLE: &str = r#"font-size="11" text-anchor="middle""#;

struct Base {
    column: usize,
    position: u32,
    letter: char,
    fate: Fate,
}

/// One molecule as it is drawn. Its bases are in the order of its row.
struct Drawing {
    title: String,
    bases: Vec<Base>,
    /// Two bases, and whether the other molecule pairs their columns too.
    pairs: Vec<(usize, usize, Fate)>,
    fold: Fold,
}

impl Alignment {
    /// An SVG picture of both molecules and their changes, under these titles. `None` if a sequence
    /// is unknown, or the rows were changed to differ in length.
    pub fn svg(&self, titles: [&str; 2]) -> Option<String> {
        let mut a = Drawing::new(self, 0, titles[0])?;
        let mut b = Drawing::new(self, 1, titles[1])?;
        a.lay_flat();
        b.turn_towards(&a);
        compose(self, &[a, b]).ok()
    }
}

impl Drawing {
    fn new(alignment: &Alignment, side: usize, title: &str) -> Option<Self> {
        let letters = alignment.sequences[side].as_ref()?.as_bytes();
        let others = alignment.sequences[1 - side].as_ref()?.as_bytes();
        let structure = alignment.structures[side].as_bytes();
        let other_mates = mates(alignment.structures[1 - side].as_bytes());
        let lengths = [
            letters.len(),
            others.len(),
            structure.len(),
            other_mates.len(),
        ];
        if lengths != [alignment.bases.len(); 4] {
            return None;
        }
        let unmatched = [Fate::Deleted, Fate::Inserted][side];
        let base = |(column, positions): (usize, &[Option<u32>; 2])| {
            Some(Base {
                column,
                position: positions[side]?,
                letter: letters[column].into(),
                fate: match positions[1 - side] {
                    None => unmatched,
                    Some(_) if bases_match(letters[column], others[column]) => Fate::Kept,
                    Some(_) => Fate::Relabelled,
                },
            })
        };
        let bases: Vec<Base> = alignment
            .bases
            .iter()
            .enumerate()
            .filter_map(base)
            .collect();
        let symbols: Vec<u8> = bases.iter().map(|base| structure[base.column]).collect();
        let own_mates = mates(&symbols);
        let pair = |(first, mate): (usize, &Option<usize>)| {
            let last = mate.filter(|&last| last > first)?;
            let is_kept = other_mates[bases[first].column] == Some(bases[last].column);
            Some((first, last, if is_kept { Fate::Kept } else { unmatched }))
        };
        let mut title = format!("{}: {}", ["A", "B"][side], shorten(title, 60));
        let remarks = [
            (alignment.reverse_complement, ", reverse complement"),
            (alignment.mirrored, ", mirrored"),
        ];
        title.extend(remarks.map(|(holds, words)| if holds && side == 1 { words } else { "" }));
        Some(Self {
            title,
            pairs: own_mates.iter().enumerate().filter_map(pair).collect(),
            fold: Fold::new(&own_mates),
            bases,
        })
    }

    fn centred(&self) -> impl Iterator<Item = Point> {
        let centre = Point::mean(self.fold.points.iter().copied());
        self.fold.points.iter().map(move |&point| point - centre)
    }

    /// The angle by which to turn the longest axis level.
    fn levelling(&self) -> f64 {
        let squares = self.centred().map(|point| point.turned(point));
        -Point::sum(squares).angle() / 2.0
    }

    /// Turns the longest axis level, with the first base to the left, and scales to pixels.
    fn lay_flat(&mut self) {
        let turn = Point::towards(self.levelling());
        let is_backwards = (self.centred().next()).is_some_and(|first| first.turned(turn).x > 0.0);
        (self.fold).turn(turn * if is_backwards { -SPACING } else { SPACING });
    }

    /// Turns the bases as near as they can come to their partners in `other`, and scales to pixels.
    /// A long molecule lies level, one way round or the other.
    fn turn_towards(&mut self, other: &Self) {
        let matched = |drawing: &Self| -> Vec<Point> {
            let points = drawing.centred().zip(&drawing.bases);
            let is_matched = |base: &Base| matches!(base.fate, Fate::Kept | Fate::Relabelled);
            let matched = points.filter(|(_, base)| is_matched(base));
            matched.map(|(point, _)| point).collect()
        };
        let products = matched(other).into_iter().zip(matched(self));
        let products = products.map(|(there, here)| there.turned(here.flipped()));
        let mut angle = Point::sum(products).angle();
        if (self.centred()).any(|point| point.length() * SPACING > STRIP_WIDTH / 4.0) {
            angle = self.levelling() + ((angle - self.levelling()) / PI).round() * PI;
        }
        self.fold.turn(Point::towards(angle) * SPACING);
    }

    /// `shift` moves a point into its strip of the page.
    fn write(&self, page: &mut String, shift: &dyn Fn(Point) -> Point) -> fmt::Result {
        let Fold { points, outwards } = &self.fold;
        // A line that leaves its strip is drawn in both.
        let line = |page: &mut String, from: Point, to: Point, style: &str| {
            let mut shifts = vec![shift(from), shift(to)];
            shifts.dedup_by(|one, other| one.x == other.x);
            let mut ends = shifts.into_iter().map(|shift| (from + shift, to + shift));
            ends.try_for_each(|ends| write_line(page, ends, style))
        };
        for (&from, &to) in points.iter().zip(points.iter().skip(1)) {
            line(page, from, to, r##"stroke="#bbbbbb""##)?;
        }
        for &(first, last, fate) in &self.pairs {
            line(page, points[first], points[last], &pair_style(fate))?;
        }
        let mut numbers: Vec<Point> = Vec::new();
        for (index, base) in self.bases.iter().enumerate() {
            let (point, position) = (points[index], base.position.to_string());
            let remark = format!("{}{position}: {}", base.letter, base_fate(base.fate));
            write_base(page, point + shift(point), base.letter, base.fate, &remark)?;
            if index > 0 && base.position % NUMBERED_EVERY != 0 {
                continue;
            }
            let half = Point::new(3.3 * position.len() as f64, 4.0);
            let Point { x, y } = outwards[index];
            let spot = point + outwards[index] * 15.0 + Point::new(x * half.x, y * half.y);
            let covers = |other: &Point, reach: Point| {
                (other.x - spot.x).abs() < half.x + reach.x
                    && (other.y - spot.y).abs() < half.y + reach.y
            };
            // What is further along the row is rarely in the way, and looking there is quadratic.
            let near = &points[index.saturating_sub(2000)..points.len().min(index + 2000)];
            if !near.iter().any(|base| covers(base, Point::new(MARK, MARK)))
                && !numbers.iter().rev().take(200).any(|own| covers(own, half))
            {
                numbers.push(spot);
                let tick = [8.0, 13.0].map(|far| point + shift(point) + outwards[index] * far);
                write_line(page, (tick[0], tick[1]), r##"stroke="#999999""##)?;
                let style = r##" font-size="10" text-anchor="middle" fill="#666666""##;
                svg::text(
                    page,
                    spot + shift(point) - Point::new(0.0, 1.0),
                    style,
                    &position,
                )?;
            }
        }
        Ok(())
    }
}

fn base_fate(fate: Fate) -> &'static str {
    match fate {
        Fate::Relabelled => "substituted",
        other => other.name(),
    }
}

fn pair_style(fate: Fate) -> String {
    let (class, width) = match fate {
        Fate::Deleted => ("broken", 4.5),
        Fate::Inserted => ("formed", 4.5),
        _ => ("pair", 1.2),
    };
    let colour = fate.colour();
    format!(r#"class="{class}" stroke="{colour}" stroke-width="{width}""#)
}

fn write_line(page: &mut String, (from, to): (Point, Point), style: &str) -> fmt::Result {
    let [x1, y1, x2, y2] = [from.x, from.y, to.x, to.y];
    writeln!(
        page,
        r#"<line x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}" {style}/>"#
    )
}

/// A letter: on a disc if it is substituted, and on a square if it stands against a gap.
fn write_base(page: &mut String, at: Point, letter: char, fate: Fate, remark: &str) -> fmt::Result {
    let (fill, ink, rounding) = match fate {
        Fate::Kept => ("white", svg::INK, MARK),
        Fate::Relabelled => (fate.colour(), "white", MARK),
        Fate::Deleted | Fate::Inserted => (fate.colour(), "white", 1.0),
    };
    let (class, remark) = (base_fate(fate), svg::escape(remark));
    let (left, top, side) = (at.x - MARK, at.y - MARK, 2.0 * MARK);
    let (x, y, letter) = (at.x, at.y + 4.0, svg::escape(&letter.to_string()));
    writeln!(
        page,
        r#"<g class="{class}"><title>{remark}</title><rect x="{left:.1}" y="{top:.1}" width="{side}" height="{side}" rx="{rounding}" fill="{fill}"/><text x="{x:.1}" y="{y:.1}" {LETTER_STYLE} fill="{ink}">{letter}</text></g>"#
    )
}

/// From the top down: the heading, the legend, and the panels.
fn compose(alignment: &Alignment, drawings: &[Drawing; 2]) -> Result<String, fmt::Error> {
    let corner = Point::new(MARGIN, MARGIN + 2.2 * LINE);
    let titles = (drawings.each_ref()).map(|drawing| text_width(&drawing.title) + MARGIN);
    let points = drawings.each_ref().map(|drawing| &drawing.fold.points[..]);
    let strips = Strips::new(points, titles, corner);
    let size = Point::new((strips.end.x + MARGIN).max(LEAST_WIDTH), strips.end.y);

    let distance = page::rounded(alignment.costs.iter().fold(0.0, |sum, cost| sum + cost));
    let mut heading = format!("Edit distance {distance}");
    if let Some((identity, start)) = alignment.identity().zip(alignment.b_start()) {
        let percent = 100.0 * identity;
        write!(
            heading,
            ", identity {percent:.1}%, B starts at base {start}"
        )?;
    }
    let mut page = page::open(size, &heading)?;
    write_legend(&mut page, Point::new(MARGIN, MARGIN + 1.2 * LINE), drawings)?;
    for (side, drawing) in drawings.iter().enumerate() {
        writeln!(page, r#"<g id="{}">"#, ["A", "B"][side])?;
        for (number, &top) in strips.panels[side].iter().enumerate() {
            let rule = (Point::new(0.0, top.y), Point::new(size.x, top.y));
            write_line(&mut page, rule, r##"stroke="#dddddd""##)?;
            let title = drawing.title.clone() + if number > 0 { " (continued)" } else { "" };
            let at = top + Point::new(0.0, 0.7 * LINE);
            svg::text(&mut page, at, r#" font-weight="bold""#, &title)?;
        }
        drawing.write(&mut page, &|point| strips.shift(side, point))?;
        page.push_str("</g>\n");
    }
    Ok(page + "</svg>\n")
}

fn write_legend(page: &mut String, mut at: Point, [a, b]: &[Drawing; 2]) -> fmt::Result {
    let right = |pixels| Point::new(pixels, 0.0);
    for (drawing, fate) in [
        (a, Fate::Relabelled),
        (a, Fate::Deleted),
        (b, Fate::Inserted),
    ] {
        let count = drawing
            .bases
            .iter()
            .filter(|base| base.fate == fate)
            .count();
        let caption = format!("{count} {}", base_fate(fate));
        write_base(page, at + right(MARK), 'N', fate, &caption)?;
        svg::text(page, at + right(19.0), "", &caption)?;
        at = at + right(25.0 + text_width(&caption));
    }
    let pairs = [
        (a, Fate::Kept, "kept"),
        (a, Fate::Deleted, "broken"),
        (b, Fate::Inserted, "formed"),
    ];
    for (drawing, fate, word) in pairs {
        let count = drawing.pairs.iter().filter(|pair| pair.2 == fate).count();
        let caption = format!("{count} pair{} {word}", if count == 1 { "" } else { "s" });
        write_line(page, (at, at + right(13.0)), &pair_style(fate))?;
        svg::text(page, at + right(19.0), "", &caption)?;
        at = at + right(15.0 + text_width(&caption));
    }
    Ok(())
}
