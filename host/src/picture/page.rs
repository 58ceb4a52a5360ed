//! The page round the two trees.

use std::fmt::{self, Write};

use super::Texts;
use super::geometry::Point;
use super::lettering::{FONT_SIZE, text_width};
use super::side::Side;
use super::svg::{self, Fate};

pub const MARGIN: f64 = 24.0;
pub const LINE: f64 = 22.0;
/// The legend fits across two panels of this width.
const LEAST_PANEL_WIDTH: f64 = 330.0;

/// Six significant digits, and every digit before the point.
pub fn rounded(distance: f64) -> f64 {
    let whole_digits = format!("{distance:.0}").len();
    let text = format!("{distance:.*e}", whole_digits.max(6) - 1);
    text.parse().unwrap_or(distance)
}

/// The start of a white page with a heading in its first line.
pub fn open(size: Point, heading: &str) -> Result<String, fmt::Error> {
    let (mut page, width, height) = (String::new(), size.x, size.y);
    writeln!(
        page,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="sans-serif" font-size="{FONT_SIZE}" fill="{}">"#,
        svg::INK
    )?;
    writeln!(page, "<title>{heading}</title>")?;
    writeln!(page, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let large = r#" font-size="16" font-weight="bold""#;
    svg::text(&mut page, Point::new(MARGIN, MARGIN), large, heading)?;
    Ok(page)
}

/// From the top down: the heading, the legend, the note, the titles and the trees.
pub fn compose(
    sides: &[Side; 2],
    [heading, note]: [&str; 2],
    labels: Texts,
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

    let mut page = open(Point::new(width, height), heading)?;
    let line = |number: f64| Point::new(MARGIN, MARGIN + number * LINE);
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
        svg::edge(page, (at, at + right(34.0)), at + right(17.0), fate, 5.5)?;
        svg::text(page, at + right(40.0), "", &caption)?;
        at = at + right(46.0 + text_width(&caption));
    }
    svg::arrow(page, at + right(17.0), right(-1.0))?;
    svg::text(page, at + right(19.0), "", "rooting")
}
