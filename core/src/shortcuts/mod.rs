//! The exact savings of [`Algorithm::Auto`](crate::Algorithm::Auto). Each file opens with its rule
//! and its proof. They hand the engine plain data or run in its place, and it knows none of them.

pub mod chains;
pub mod corridor;
pub mod counts;
pub mod equal;
pub mod keyroots;
pub mod rootings;

use crate::base::{HAS_TUNED_ROUTES, IS_LEAN};

#[derive(Clone, Copy)]
pub enum Shortcut {
    Equal,
    Counts,
    Corridor,
    /// The corridor gives way where the full algorithm looks cheaper. Tests switch that off.
    Thrift,
    /// See [`crate::tree::twins`].
    Twins,
    Chains,
    Keyroots,
    /// The three rules of [`rootings`].
    Sampling,
    Reversals,
    OnePass,
}

impl Shortcut {
    /// It is a constant, so the code behind a shortcut that this build leaves out is dropped.
    #[inline(always)]
    pub const fn is_built(self) -> bool {
        match self {
            Self::Equal | Self::Counts | Self::Corridor | Self::Thrift => !IS_LEAN,
            _ => HAS_TUNED_ROUTES,
        }
    }
}

/// The shortcuts, in the order of their bits.
#[cfg(feature = "switches")]
pub const NAMES: &[&str] = &[
    "equal",
    "counts",
    "corridor",
    "thrift",
    "twins",
    "chains",
    "keyroots",
    "sampling",
    "reversals",
    "one-pass",
];

/// A set of shortcuts.
#[derive(Clone, Copy)]
pub struct Shortcuts(u16);

impl Shortcuts {
    pub const NONE: Self = Self(0);

    pub fn all_but(mask: u32) -> Self {
        Self(!mask as u16)
    }

    #[inline(always)]
    pub fn has(self, shortcut: Shortcut) -> bool {
        shortcut.is_built() && self.0 >> shortcut as u8 & 1 == 1
    }
}
