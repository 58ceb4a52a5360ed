//! The exact savings of [`Algorithm::Auto`](crate::Algorithm::Auto). Each file opens with its rule
//! and its proof. They hand the engine plain data or run in its place, and it knows none of them.

pub mod chains;
pub mod counts;
pub mod equal;
pub mod keyroots;
pub mod rootings;
pub mod similar;
pub mod twins;

use crate::base::{HAS_TUNED_ROUTES, IS_LEAN};

#[derive(Clone, Copy)]
pub enum Shortcut {
    Equal,
    Counts,
    Similar,
    Twins,
    Chains,
    Keyroots,
    /// The three rules of [`rootings`].
    Sampling,
    Reversals,
    OnePass,
}

/// The shortcuts, in the order of their bits.
#[cfg(feature = "switches")]
pub const NAMES: &[&str] = &[
    "equal",
    "counts",
    "similar",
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

    /// For a shortcut that this build leaves out it is a constant, so the code behind it is dropped.
    #[inline(always)]
    pub fn has(self, shortcut: Shortcut) -> bool {
        let is_built = match shortcut {
            Shortcut::Equal | Shortcut::Counts | Shortcut::Similar => !IS_LEAN,
            _ => HAS_TUNED_ROUTES,
        };
        is_built && self.0 >> shortcut as u8 & 1 == 1
    }
}
