//! Owned trees.

use std::fmt;
use std::sync::{Arc, OnceLock};

use self_cell::{MutBorrow, self_cell};
use urted::rna::Model;
use urted::{Edge, Prepared};

use crate::memory::{check_room, collected, filled, reserve, zeroed};
use crate::strand::Strand;
use crate::{Error, ErrorKind, Labels, Origin};

/// About what a tree takes beside its edges and texts.
const BYTES_PER_TREE: usize = 288;
/// More than deriving a tree with bases, or results in bases, takes for an edge of an RNA structure.
pub const RNA_BYTES_PER_EDGE: usize = 512;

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
    origin: Arc<Origin>,
    /// Most trees have none, and pay only for the pointer.
    relatives: OnceLock<Box<Relatives>>,
}

/// Other forms of a tree. None of them refers back to it.
#[derive(Default)]
struct Relatives {
    /// What a rooted comparison sees, if that differs.
    rooted: OnceLock<Tree>,
    /// The tree whose children were sorted to make this one.
    unsorted: OnceLock<Tree>,
    labelled_by_number: OnceLock<Tree>,
    /// RNA: the trees with bases, by whether they mark the paired ones, and by strand.
    in_bases: [[OnceLock<Tree>; 2]; 2],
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
    /// `labels` lacks one of their labels, or the origin's points or features do not fit them.
    pub fn new(edges: Vec<Edge>, labels: &Labels, origin: Origin) -> Result<Self, Error> {
        let refuse = |message| Err(Error::new(ErrorKind::Input, message));
        urted::Tree::new(&edges)?;
        let mut is_taken = filled(false, edges.len())?;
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
        if (origin.features.as_ref()).is_some_and(|features| !features.fits(edges.len())) {
            return refuse("the features must have one row for each edge");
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
        Self::from_shared(Arc::new(edges), labels, highest_label, Arc::new(origin))
    }

    fn from_shared(
        edges: Arc<Vec<Edge>>,
        labels: &Labels,
        highest_label: u32,
        origin: Arc<Origin>,
    ) -> Self {
        Self(Arc::new(Shared {
            len: edges.len() as u32,
            edges,
            labels: labels.clone(),
            highest_label,
            origin,
            prepared: OnceLock::new(),
            relatives: OnceLock::new(),
        }))
    }

    /// For a reader, before it hands the tree out.
    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        let shared = Arc::get_mut(&mut self.0).expect("the tree has no clone yet");
        Arc::make_mut(&mut shared.origin)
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

    /// About what the tree takes, without its preparation.
    pub(crate) fn bytes(&self) -> usize {
        let origin = self.origin();
        let features = (origin.features.as_ref()).map_or(0, |all| size_of_val(all.values()));
        let texts = origin.name.len() + origin.sequence.as_deref().map_or(0, str::len);
        BYTES_PER_TREE + size_of_val(self.edges()) + features + texts
    }

    /// What the preparation takes, once it is made.
    pub(crate) fn preparation_bytes(&self) -> usize {
        size_of::<Prepared>() + Prepared::bytes_for(self.len())
    }

    pub(crate) fn is_prepared(&self) -> bool {
        self.0.prepared.get().is_some()
    }

    pub(crate) fn prepared(&self) -> Result<&Prepared<'_>, Error> {
        if let Some(preparation) = self.0.prepared.get() {
            return Ok(preparation.borrow_dependent());
        }
        check_room(size_of::<Prepared>())?;
        let memory = zeroed(Prepared::bytes_for(self.len()))?;
        let owner = (Arc::clone(&self.0.edges), MutBorrow::new(memory));
        let made = Preparation::try_new(owner, |(edges, memory)| {
            Prepared::new(urted::Tree::new(edges)?, memory.borrow_mut())
        })?;
        Ok(self.0.prepared.get_or_init(|| made).borrow_dependent())
    }

    fn relatives(&self) -> &Relatives {
        self.0.relatives.get_or_init(Box::default)
    }

    /// For a text that was read without knowing how it would be compared: this tree, which rooted
    /// comparisons replace by `rooted`.
    pub(crate) fn with_rooted_form(self, rooted: Self) -> Self {
        if self.edges() != rooted.edges() {
            _ = self.relatives().rooted.set(rooted);
        }
        self
    }

    /// What a comparison sees.
    pub(crate) fn form(&self, rooted: bool) -> &Self {
        let relatives = self.0.relatives.get().filter(|_| rooted);
        (relatives.and_then(|relatives| relatives.rooted.get())).unwrap_or(self)
    }

    /// The tree with bases of one strand of this molecule, which is made once.
    pub(crate) fn in_bases(&self, model: &Model, strand: Strand) -> Result<&Self, Error> {
        let kept = &self.relatives().in_bases[usize::from(model.marks_paired())][strand as usize];
        if let Some(tree) = kept.get() {
            return Ok(tree);
        }
        check_room(2 * BYTES_PER_TREE + self.len() * RNA_BYTES_PER_EDGE)?;
        let made = match strand {
            Strand::Given => self.with_bases(model)?,
            Strand::ReverseComplement => self.reverse_complement()?.with_bases(model)?,
        };
        Ok(kept.get_or_init(|| made))
    }

    /// This tree with each edge's number as its label, which is made once. Its table lacks those labels.
    pub(crate) fn labelled_by_number(&self) -> Result<&Self, Error> {
        let kept = &self.relatives().labelled_by_number;
        if let Some(tree) = kept.get() {
            return Ok(tree);
        }
        check_room(2 * BYTES_PER_TREE)?;
        let relabel = |edge: &Edge| Edge {
            label: edge.number,
            ..*edge
        };
        let edges = Arc::new(collected(self.edges().iter().map(relabel))?);
        let (highest, origin) = (self.0.len.saturating_sub(1), Arc::clone(&self.0.origin));
        Ok(kept.get_or_init(|| Self::from_shared(edges, self.labels(), highest, origin)))
    }

    /// The tree as it was before its children were sorted, if they were.
    pub(crate) fn unsorted(&self) -> Option<&Self> {
        self.0.relatives.get()?.unsorted.get()
    }

    /// A tree of the same edges in the order of `edges`.
    pub(crate) fn rearranged(&self, edges: Vec<Edge>) -> Self {
        let mut origin = Arc::clone(&self.0.origin);
        // A walk no longer passes the bases in order, so this is no molecule.
        if origin.is_rna() || origin.sequence.is_some() {
            let origin = Arc::make_mut(&mut origin);
            (origin.format, origin.sequence) = (None, None);
        }
        let tree = Self::from_shared(Arc::new(edges), self.labels(), self.highest_label(), origin);
        let unsorted = self.unsorted().unwrap_or(self);
        _ = tree.relatives().unsorted.set(unsorted.clone());
        tree
    }

    /// This tree with the numbers that its labels have in `labels`, which gains those that it lacks.
    pub(crate) fn renumbered(&self, labels: &Labels) -> Result<Self, Error> {
        if self.labels().is(labels) {
            return Ok(self.clone());
        }
        check_room(BYTES_PER_TREE)?;
        let (mut edges, mut highest_label) = (Arc::clone(&self.0.edges), self.highest_label());
        if !labels.agrees_with(self.labels(), highest_label) {
            let mut renumbered = Vec::new();
            reserve(&mut renumbered, self.len())?;
            for edge in self.edges() {
                // No table is locked while another is asked, so two threads cannot deadlock.
                let label = labels.intern(&self.labels().text(edge.label).unwrap_or_default())?;
                renumbered.push(Edge { label, ..*edge });
            }
            highest_label = renumbered.iter().map(|edge| edge.label).max().unwrap_or(0);
            edges = Arc::new(renumbered);
        }
        let tree = Self::from_shared(edges, labels, highest_label, Arc::clone(&self.0.origin));
        if let Some(unsorted) = self.unsorted() {
            _ = tree.relatives().unsorted.set(unsorted.clone());
        }
        Ok(tree)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tree({:?}, {} edges)", self.name(), self.len())
    }
}
