//! The edits that turn one molecule into another.

use std::fmt;

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditKind {
    /// A base of A becomes another base of B.
    #[default]
    Substitute,
    /// A base of A stands against a gap.
    Delete,
    /// A base of B stands against a gap.
    Insert,
    /// Two bases pair in A, and are not aligned with a pair of B.
    Break,
    /// Two bases pair in B, and are not aligned with a pair of A.
    Form,
}

impl EditKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Substitute,
        Self::Delete,
        Self::Insert,
        Self::Break,
        Self::Form,
    ];

    /// The kind as a verb in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Substitute => "substitute",
            Self::Delete => "delete",
            Self::Insert => "insert",
            Self::Break => "break",
            Self::Form => "form",
        }
    }
}

/// One edit of an RNA molecule. It prints as `substitute G3 with A17` or `break pair G3-C20`.
///
/// A pair that only slips along its stem is broken and formed anew, but keeps one or both halves of
/// its bond. Such an edit costs half as much, or nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// What it does.
    pub kind: EditKind,
    /// Its bases in A, as [`Alignment::bases`](crate::Alignment::bases) counts them: none, one or a pair.
    pub a: Vec<u32>,
    /// Its bases in B.
    pub b: Vec<u32>,
    /// The letters of `a`.
    pub from: String,
    /// The letters of `b`, on the strand that is aligned.
    pub to: String,
    /// Its share of the distance.
    pub cost: f64,
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = [(&self.from, &self.a), (&self.to, &self.b)].map(|(letters, bases)| {
            let named = letters.chars().zip(bases);
            let named = named.map(|(letter, base)| format!("{letter}{base}"));
            named.collect::<Vec<_>>().join("-")
        });
        let verb = self.kind.name();
        match self.kind {
            EditKind::Substitute => write!(f, "{verb} {a} with {b}"),
            EditKind::Delete | EditKind::Insert => write!(f, "{verb} {a}{b}"),
            EditKind::Break | EditKind::Form => write!(f, "{verb} pair {a}{b}"),
        }
    }
}
