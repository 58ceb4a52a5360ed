//! JSON and XML, and how their nodes become edges.
//!
//! The spelling of a label tells the kind of its node, so that no two kinds are ever equal and
//! [`path`] needs nothing but the labels. The root always has a label, and so an edge.

mod doctype;
pub(super) mod json;
pub(super) mod path;
pub(super) mod xml;

use anyhow::{Result, ensure};
use urted::text::Cause;
use urted::{Edge, MAX_EDGES};

use super::parser::Parser;
use crate::Origin;

/// The most arrays, objects or elements inside each other. It bounds the length of a path.
const MOST_DEPTH: usize = 10_000;
/// What a node takes until its document has become a tree, in vectors that double.
const BYTES_PER_NODE: usize = 2 * (size_of::<Node>() + size_of::<u32>());

struct Node {
    label: u32,
    descendants: u32,
    first_child: Option<u32>,
    next_sibling: Option<u32>,
}

/// A node whose children are still to come.
struct Open {
    label: u32,
    /// Where its children start among the orphans.
    first_orphan: usize,
    offset: usize,
}

/// Gathers the nodes of one document after another. They are linked, so that putting an object's keys
/// in order moves no subtree.
struct Builder<'a, 'p> {
    parser: &'p mut Parser<'a>,
    nodes: Vec<Node>,
    /// The whole nodes whose parents are still open.
    orphans: Vec<u32>,
    open: Vec<Open>,
}

impl<'a, 'p> Builder<'a, 'p> {
    fn new(parser: &'p mut Parser<'a>) -> Self {
        Self {
            parser,
            nodes: Vec::new(),
            orphans: Vec::new(),
            open: Vec::new(),
        }
    }

    /// Refuses to open an array, an object or an element inside `depth` others, if that is too many.
    fn check_depth(&self, depth: usize, offset: usize) -> Result<()> {
        let fault = || format!("the document is nested more than {MOST_DEPTH} deep");
        ensure!(
            depth < MOST_DEPTH,
            self.parser.source.error(offset, fault())
        );
        Ok(())
    }

    /// Starts a node, whose label is these parts joined.
    fn open(&mut self, parts: &[&str], offset: usize) -> Result<()> {
        let (parser, nodes) = (&mut *self.parser, self.nodes.len() + self.open.len());
        ensure!(
            nodes < MAX_EDGES,
            parser.source.error(offset, Cause::TooManyEdges)
        );
        let length: usize = parts.iter().map(|part| part.len()).sum();
        parser.afford(nodes * BYTES_PER_NODE + 2 * length, offset)?;
        self.open.push(Open {
            label: parser.intern(&parts.concat(), offset)?,
            first_orphan: self.orphans.len(),
            offset,
        });
        Ok(())
    }

    fn leaf(&mut self, parts: &[&str], offset: usize) -> Result<()> {
        self.open(parts, offset)?;
        self.close()
    }

    fn string(&mut self, text: &str, offset: usize) -> Result<()> {
        self.leaf(&["\"", text, "\""], offset)
    }

    /// Ends the innermost node. If that is the root, the document joins the collection.
    fn close(&mut self) -> Result<()> {
        let Some(open) = self.open.pop() else {
            return Ok(());
        };
        let (mut descendants, mut first_child) = (0, None);
        for child in self.orphans.drain(open.first_orphan..).rev() {
            let node = &mut self.nodes[child as usize];
            node.next_sibling = first_child.replace(child);
            descendants += 1 + node.descendants;
        }
        self.orphans.try_reserve(1)?;
        self.orphans.push(self.nodes.len() as u32);
        self.nodes.try_reserve(1)?;
        self.nodes.push(Node {
            label: open.label,
            descendants,
            first_child,
            next_sibling: None,
        });
        if self.open.is_empty() {
            self.add_tree(1 + descendants as usize, open.offset)?;
        }
        Ok(())
    }

    fn add_tree(&mut self, length: usize, offset: usize) -> Result<()> {
        let mut edges = self.parser.buffer(length, offset)?;
        // The root is the only orphan, and the nodes still due take its place.
        while let Some(next) = self.orphans.pop() {
            let (node, number) = (&self.nodes[next as usize], edges.len() as u32);
            edges.push(Edge {
                weight: 1.0,
                label: node.label,
                descendants: node.descendants,
                number,
                vertex: number + 1,
            });
            self.orphans.extend(node.next_sibling);
            self.orphans.extend(node.first_child);
        }
        self.nodes.clear();
        self.parser.table.keep_sparse()?;
        let origin = Origin {
            name: self.parser.name(""),
            ..Origin::default()
        };
        self.parser.add(edges, origin, offset)
    }
}
