//! The SVG elements of a picture. Lengths are in pixels, and the y axis points down.

use std::fmt::{Result, Write};

use super::geometry::Point;
use super::lettering::FONT_SIZE;

pub const INK: &str = "#222222";

/// What the mapping does with an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Kept,
    Relabelled,
    Deleted,
    Inserted,
}

impl Fate {
    pub const ALL: [Self; 4] = [Self::Kept, Self::Relabelled, Self::Deleted, Self::Inserted];

    pub fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Relabelled => "relabelled",
            Self::Deleted => "deleted",
            Self::Inserted => "inserted",
        }
    }

    /// Okabe and Ito's colours, which stay apart for colour-blind readers.
    pub fn colour(self) -> &'static str {
        match self {
            Self::Kept => "#777777",
            Self::Relabelled => "#0072b2",
            Self::Deleted => "#d55e00",
            Self::Inserted => "#009e73",
        }
    }
}

/// Draws an edge in the stroke of its fate, with that fate's mark of radius `size` at `mark`.
pub fn edge(
    svg: &mut String,
    (from, to): (Point, Point),
    mark: Point,
    fate: Fate,
    size: f64,
) -> Result {
    let (width, dashes) = match fate {
        Fate::Kept => (0.3, None),
        Fate::Relabelled => (0.55, None),
        Fate::Deleted => (0.38, Some((0.9, 0.5))),
        Fate::Inserted => (0.45, Some((0.4, 0.4))),
    };
    let colour = fate.colour();
    write!(
        svg,
        r#"<line x1="{:.1}" y1="{:.1}" x2="{:.1}" y2="{:.1}" stroke="{colour}" stroke-width="{:.1}""#,
        from.x,
        from.y,
        to.x,
        to.y,
        width * size
    )?;
    if let Some((on, off)) = dashes {
        let (on, off) = (on * size, off * size);
        write!(svg, r#" stroke-dasharray="{on:.1} {off:.1}""#)?;
    }
    svg.push_str("/>");
    let (outline, fill) = match fate {
        Fate::Kept => return Ok(()),
        Fate::Relabelled => ("M-1 0 0 1 1 0 0-1Z", "white"),
        Fate::Deleted => ("M-.8-.8 .8 .8M-.8 .8 .8-.8", "none"),
        Fate::Inserted => ("M-.55-.55H.55V.55H-.55Z", colour),
    };
    let Point { x, y } = mark;
    write!(
        svg,
        r#"<path d="{outline}" transform="translate({x:.1} {y:.1}) scale({size:.1})" fill="{fill}" stroke="{colour}" stroke-width=".36"/>"#
    )
}

pub fn dot(svg: &mut String, Point { x, y }: Point, radius: f64) -> Result {
    writeln!(
        svg,
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{INK}"/>"#
    )
}

/// How far the middle of an arrowhead is from the vertex that it points at.
pub const ARROW_REACH: f64 = 11.0;

/// An arrowhead that points at `vertex` from the direction `side`.
pub fn arrow(svg: &mut String, vertex: Point, side: Point) -> Result {
    let (Point { x, y }, degrees) = (vertex, side.angle().to_degrees());
    writeln!(
        svg,
        r#"<path class="rooting" d="M4 0 17 4.5V-4.5Z" transform="translate({x:.1} {y:.1}) rotate({degrees:.0})" fill="{INK}"/>"#
    )
}

/// Text whose middle line passes through `at`. `style` holds further attributes.
pub fn text(svg: &mut String, at: Point, style: &str, content: &str) -> Result {
    let (x, y, content) = (at.x, at.y + 0.35 * FONT_SIZE, escape(content));
    writeln!(
        svg,
        r#"<text x="{x:.1}" y="{y:.1}"{style}>{content}</text>"#
    )
}

/// Character data. XML has no way to write most control characters, so they become U+FFFD.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\t' | '\n' => escaped.push(' '),
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push(char::REPLACEMENT_CHARACTER)
            }
            // These reorder the text after them.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                escaped.push(char::REPLACEMENT_CHARACTER);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
