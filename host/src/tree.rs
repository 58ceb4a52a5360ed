//! Owned trees.

use std::fmt;
use std::sync::{Arc, OnceLock};

use self_cell::{MutBorrow, self_cell};
use urted::{Edge, Prepared};

use crate::{Error, ErrorKind, Labels, Origin};

/// An immutable tree with its labels. Clones share it, also between threads.
///
/// It is prepared for comparisons once, when the first one needs it.
#[derive(Clone)]
pub struct Tree(Arc<Shared>);

/// What every comparison reads comes first, so that a small tree costs few misses of the cache.
#[repr(C)]
struct Shared {
    prepared: OnceLock<Preparation>,
    labels: Labels,
    highest_label: u32,
    len: u32,
    edges: Arc<Vec<Edge>>,
    origin: Origin,
}

self_cell!(
    struct Preparation {
        owner: (Arc<Vec<Edge>>, MutBorrow<Box<[u8]>>),
        #[covariant]
        dependent: Prepared,
    }
);

impl Tree {
    /// A tree of these edges in preorder, as [`urted::build`] writes them, with labels from `labels`.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if the edges are no tree, their numbers are not 0 to n - 1 in some order,
    /// `labels` lacks one of their labels, or the origin has no point for one of their vertices.
    pub fn new(edges: Vec<Edge>, labels: &Labels, origin: Origin) -> Result<Self, Error> {
        let refuse = |message| Err(Error::new(ErrorKind::Input, message));
        urted::Tree::new(&edges)?;
        let mut is_taken = vec![false; edges.len()];
        for edge in &edges {
            match is_taken.get_mut(edge.number as usize) {
                Some(is_taken @ false) => *is_taken = true,
                _ => return refuse("the edges must be numbered from 0, without a gap or a repeat"),
            }
        }
        let highest_label = edges.iter().map(|edge| edge.label).max().unwrap_or(0);
        if highest_label >= labels.lock().count() {
            return refuse("an edge has a label that is not in the table");
        }
        if let Some(points) = &origin.points {
            let highest_vertex = edges.iter().map(|edge| edge.vertex).max().unwrap_or(0);
            if highest_vertex as usize >= points.len() {
                return refuse("a vertex has no point");
            }
        }
        Ok(Self::from_checked(edges, labels, highest_label, origin))
    }

    /// For what is known to pass the checks of [`Tree::new`]. It does not lock `labels`.
    pub(crate) fn from_checked(
        edges: Vec<Edge>,
        labels: &Labels,
        highest_label: u32,
        origin: Origin,
    ) -> Self {
        Self(Arc::new(Shared {
            len: edges.len() as u32,
            edges: Arc::new(edges),
            labels: labels.clone(),
            highest_label,
            origin,
            prepared: OnceLock::new(),
        }))
    }

    /// For a reader, before it hands the tree out.
    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        &mut Arc::get_mut(&mut self.0)
            .expect("the tree has no clone yet")
            .origin
    }

    /// The edges in preorder.
    pub fn edges(&self) -> &[Edge] {
        &self.0.edges
    }

    /// The number of edges.
    pub fn len(&self) -> usize {
        self.0.len as usize
    }

    /// Whether the tree is a single vertex.
    pub fn is_empty(&self) -> bool {
        self.edges().is_empty()
    }

    /// The table that has the texts of the edges' labels.
    pub fn labels(&self) -> &Labels {
        &self.0.labels
    }

    /// The tree's name, from its [`Origin`].
    pub fn name(&self) -> &str {
        &self.0.origin.name
    }

    /// What its file says of the tree.
    pub fn origin(&self) -> &Origin {
        &self.0.origin
    }

    /// The tree as the core takes it, in linear time.
    pub fn borrowed(&self) -> urted::Tree<'_> {
        urted::Tree::new(self.edges()).expect("the edges were checked")
    }

    pub(crate) fn highest_label(&self) -> u32 {
        self.0.highest_label
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn prepared(&self) -> Result<&Prepared<'_>, Error> {
        if let Some(preparation) = self.0.prepared.get() {
            return Ok(preparation.borrow_dependent());
        }
        let memory = bytemuck::try_zeroed_slice_box(Prepared::bytes_for(self.len()));
        let memory = memory.map_err(|()| Error::out_of_memory())?;
        let owner = (Arc::clone(&self.0.edges), MutBorrow::new(memory));
        let made = Preparation::try_new(owner, |(edges, memory)| {
            Prepared::new(urted::Tree::new(edges)?, memory.borrow_mut())
        })?;
        Ok(self.0.prepared.get_or_init(|| made).borrow_dependent())
    }

    /// This tree with the numbers that its labels have in `labels`, which gains those that it lacks.
    pub(crate) fn renumbered(&self, labels: &Labels) -> Result<Self, Error> {
        if self.labels().is(labels) {
            return Ok(self.clone());
        }
        let mut edges = self.edges().to_vec();
        for edge in &mut edges {
            // One table is locked at a time, so two threads that renumber both ways cannot deadlock.
            edge.label = labels.intern(&self.labels().text(edge.label).unwrap_or_default())?;
        }
        Self::new(edges, labels, self.origin().clone())
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tree({:?}, {} edges)", self.name(), self.len())
    }
}
