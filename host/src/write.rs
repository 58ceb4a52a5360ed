//! A tree as text.

use urted::{Edge, label};

use crate::memory::{check_room, reserve};
use crate::place::Dart;
use crate::read::Format;
use crate::{Error, ErrorKind, Tree};

/// More than the walk round a tree takes for an edge.
const WALK_BYTES: usize = 96;

impl Tree {
    /// The tree in bracket notation, in Newick, or as the structure line of dot-bracket. Only Newick
    /// holds weights, and none holds features.
    ///
    /// Reading the text with [`ReadOptions::rooted`](crate::read::ReadOptions::rooted) set to `rooted`
    /// gives these edges again, though Newick needs `keep_root` for a root with two children.
    ///
    /// ```
    /// use urted_host::{Tree, read::Format};
    ///
    /// let tree: Tree = "(cat:2,'red fox':0.5,owl:1);".parse()?;
    /// assert_eq!(tree.to_text(Format::Bracket, false)?, "{{cat}{red fox}{owl}}");
    /// assert_eq!(tree.to_text(Format::Newick, false)?, "(cat:2,'red fox':0.5,owl:1);");
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Options`] for another format, and [`ErrorKind::Input`] if the format cannot hold the
    /// tree: a label has a line break, or dot-bracket is asked of what is no RNA structure.
    pub fn to_text(&self, format: Format, rooted: bool) -> Result<String, Error> {
        let mut text_of = |label| self.labels().text(label).unwrap_or_default();
        self.to_text_with(format, rooted, &mut text_of)
    }

    /// For Python, and no part of the interface: [`Tree::to_text`] with other texts for the labels.
    #[doc(hidden)]
    pub fn to_text_with(
        &self,
        format: Format,
        rooted: bool,
        text_of: &mut dyn FnMut(u32) -> String,
    ) -> Result<String, Error> {
        let tree = self.form(rooted);
        check_room(tree.len() * WALK_BYTES)?;
        let edges = tree.edges();
        // A single edge at the top is the root node's, unless a reader would drop it.
        let has_root_node = edges.first().is_some_and(|top| {
            top.descendants as usize + 1 == edges.len() && (rooted || top.label != label::EMPTY)
        });
        let has_weights = edges.iter().any(|edge| edge.weight != 1.0);
        let [start, end] = match (format, has_root_node) {
            (Format::Bracket, false) => ["{", "}"],
            (Format::Newick, false) if !edges.is_empty() => ["(", ");"],
            (Format::Newick, _) => ["", ";"],
            (Format::DotBracket, _) if tree.bases().is_none() => {
                return Err(Error::new(ErrorKind::Input, "the tree is no RNA structure"));
            }
            (Format::Bracket | Format::DotBracket, _) => ["", ""],
            _ => {
                let message = "a tree can be written as bracket, newick or dot-bracket";
                return Err(Error::new(ErrorKind::Options, message));
            }
        };

        let (mut text, mut follows_sibling) = (Vec::from(start), false);
        for Dart { index, is_down } in tree.walk() {
            let edge = &edges[index];
            let piece = match (format, is_down) {
                (Format::Bracket, true) => format!("{{{}", braced(&text_of(edge.label), edge)?),
                (Format::Bracket, false) => "}".to_owned(),
                (Format::Newick, true) => {
                    let comma = if follows_sibling { "," } else { "" };
                    format!("{comma}{}", if edge.descendants > 0 { "(" } else { "" })
                }
                (Format::Newick, false) => {
                    let close = if edge.descendants > 0 { ")" } else { "" };
                    let length = has_weights.then(|| format!(":{}", edge.weight));
                    let label = quoted(&text_of(edge.label), edge)?;
                    format!("{close}{label}{}", length.unwrap_or_default())
                }
                _ => match (edge.label == label::PAIRED, is_down) {
                    (true, true) => "(",
                    (true, false) => ")",
                    (false, true) => ".",
                    (false, false) => "",
                }
                .to_owned(),
            };
            reserve(&mut text, piece.len() + end.len())?;
            text.extend(piece.bytes());
            follows_sibling = !is_down;
        }
        text.extend(end.bytes());
        Ok(String::from_utf8(text).expect("every piece is text"))
    }
}

fn unwritable(text: &str, edge: &Edge) -> Error {
    let number = edge.number;
    let message = format!("the label {text:?} of edge {number} has white space that would be lost");
    Error::new(ErrorKind::Input, message)
}

/// A label in bracket notation, where white space round it is layout unless it is an escaped blank.
fn braced(text: &str, edge: &Edge) -> Result<String, Error> {
    let is_layout = |character: char| character != ' ' && character.is_ascii_whitespace();
    if text.contains(['\n', '\r']) || text.starts_with(is_layout) || text.ends_with(is_layout) {
        return Err(unwritable(text, edge));
    }
    let mut written = String::new();
    for (offset, character) in text.char_indices() {
        let is_outer_blank = character == ' ' && (offset == 0 || offset + 1 == text.len());
        if is_outer_blank || matches!(character, '{' | '}' | '\\') {
            written.push('\\');
        }
        written.push(character);
    }
    Ok(written)
}

/// A label in Newick. An underscore is quoted, since other programs read a bare one as a blank.
fn quoted(text: &str, edge: &Edge) -> Result<String, Error> {
    if text.contains(['\n', '\r']) {
        return Err(unwritable(text, edge));
    }
    let is_plain = |character: char| character.is_alphanumeric() || ".-+".contains(character);
    Ok(match text.chars().all(is_plain) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', "''")),
    })
}
