//! Files of bracket notation and of Newick, and the warnings of each.

use anyhow::Result;
use urted::Edge;
use urted::text::{Aside, Cursor, Format};

use super::parser::{Listener, Parser};
use crate::Origin;

pub(super) fn read_bracket(parser: &mut Parser) -> Result<()> {
    let mut cursor = Cursor::default();
    while let Some(edges) = parser.next_tree(&mut cursor, Format::Bracket, &mut ())? {
        let origin = Origin {
            name: parser.name(""),
            ..Origin::default()
        };
        parser.add(edges, origin, cursor.offset - 1)?;
    }
    Ok(())
}

/// What stands before a Newick tree or inside it.
#[derive(Default)]
pub(super) struct Margins {
    count: Option<usize>,
    notes: Option<usize>,
    wrapped: Option<usize>,
    pub missing_lengths: u32,
}

impl Listener<'_> for Margins {
    fn restart(&mut self) {
        *self = Self::default();
    }

    fn hear(&mut self, aside: Aside) {
        match aside {
            Aside::Count(count) => self.count = Some(count),
            Aside::Notes(offset) => self.notes = Some(offset),
            Aside::Wrapped(offset) => _ = self.wrapped.get_or_insert(offset),
            Aside::MissingLengths(edges) => self.missing_lengths = edges,
            _ => {}
        }
    }
}

/// A line of counts, and the trees that have followed it.
struct Count {
    offset: usize,
    announced: usize,
    found: usize,
}

pub(super) fn read_newick(parser: &mut Parser) -> Result<()> {
    let (source, mut cursor) = (parser.source, Cursor::default());
    let (mut margins, mut count) = (Margins::default(), None::<Count>);
    let mut checks = NewickChecks::new(parser);
    loop {
        let rest = source.text[cursor.offset..].trim_start();
        let offset = source.offset_of(rest);
        let edges = parser.next_tree(&mut cursor, Format::Newick, &mut margins)?;
        if let Some(count) = count.take_if(|_| edges.is_none() || margins.count.is_some()) {
            count.check(parser);
        }
        let Some(edges) = edges else { break };
        count = count.or(margins.count.map(|announced| Count {
            offset,
            announced,
            found: 0,
        }));
        count.iter_mut().for_each(|count| count.found += 1);
        checks.warn(parser, &edges, &margins, offset);
        let origin = Origin {
            name: parser.name(&String::from_utf8_lossy(
                cursor.name(source.text.as_bytes()),
            )),
            missing_lengths: margins.missing_lengths,
            ..Origin::default()
        };
        parser.add(edges, origin, offset)?;
    }
    let notes = &source.text[margins.notes.unwrap_or(source.text.len())..];
    let is_like_tree = |line: &&str| line.contains('(') && line.contains(',');
    if let Some(line) = notes.lines().find(is_like_tree) {
        let message = "this looks like a tree, but is in the notes after the counted trees, \
                       and is not read";
        parser.warn(source.offset_of(line), message);
    }
    Ok(())
}

impl Count {
    fn check(&self, parser: &mut Parser) {
        let (announced, found) = (self.announced, self.found);
        if announced != found {
            let message =
                format!("the count of trees is {announced}, but {found} follow and are read");
            parser.warn(self.offset, message);
        }
    }
}

/// The warnings that any Newick tree may get, each once in a file.
pub(super) struct NewickChecks {
    may_warn_of_network: bool,
    may_warn_of_wrapping: bool,
}

impl NewickChecks {
    pub fn new(parser: &Parser) -> Self {
        let marks = ["#H", "#LGT", "#R"];
        Self {
            may_warn_of_network: marks.iter().any(|mark| parser.source.text.contains(mark)),
            may_warn_of_wrapping: true,
        }
    }

    pub fn warn(&mut self, parser: &mut Parser, edges: &[Edge], margins: &Margins, offset: usize) {
        if let Some(wrapped) = margins.wrapped.filter(|_| self.may_warn_of_wrapping) {
            self.may_warn_of_wrapping = false;
            parser.warn(
                wrapped,
                "a line breaks inside a label or a length, whose halves are joined",
            );
        }
        let mut labels = edges.iter().map(|edge| parser.table.text(edge.label));
        if self.may_warn_of_network
            && let Some(tag) = labels.find_map(hybrid_tag)
        {
            self.may_warn_of_network = false;
            let message = format!(
                "{tag} makes this a network; it is read as a tree, with a node for each place \
                 where {tag} stands"
            );
            parser.warn(offset, message);
        }
    }
}

/// The end of a label, if it is Extended Newick's mark of a node with two parents, as `#H1`.
fn hybrid_tag(label: &str) -> Option<&str> {
    let tag = &label[label.rfind('#')?..];
    let kind = tag.trim_end_matches(|c: char| c.is_ascii_digit());
    (kind.len() < tag.len() && matches!(kind, "#H" | "#LGT" | "#R")).then_some(tag)
}

/// What a text that was read as Newick may have been meant as, if it hardly looks like Newick.
pub(super) fn doubt_newick(parser: &Parser, first_tree: usize) -> Option<&'static str> {
    let (text, trees) = (&parser.source.text, &parser.draft.trees[first_tree..]);
    let has_blank = || {
        let mut edges = trees.iter().flat_map(|tree| tree.edges());
        edges.any(|edge| parser.table.text(edge.label).contains(' '))
    };
    if !text.contains('(') {
        (trees.len() > 1 || (has_blank() && !text.contains('\''))).then_some("plain text")
    } else {
        (!text.contains([',', ';']) && has_blank()).then_some("an S-expression")
    }
}
