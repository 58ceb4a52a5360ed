//! The unsigned integers in which gains are summed.

/// An unsigned integer of one of the four widths.
pub trait Score: Copy + Ord + Default {
    /// The low bits of `value`.
    fn narrow(value: u64) -> Self;
    fn widen(self) -> u64;
    /// The sum. It wraps only in cells that no result depends on.
    fn plus(self, other: Self) -> Self;
}

macro_rules! score {
    ($($type:ty),*) => {$(
        impl Score for $type {
            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn widen(self) -> u64 {
                self.into()
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
        }
    )*};
}
score!(u8, u16, u32, u64);

/// The size of a score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    U8,
    U16,
    U32,
    U64,
}

impl Width {
    /// The narrowest width that holds `bound`.
    pub fn holding(bound: u64) -> Self {
        match bound {
            0..=0xff => Self::U8,
            0x100..=0xffff => Self::U16,
            0x1_0000..=0xffff_ffff => Self::U32,
            _ => Self::U64,
        }
    }

    /// The width in which scores of this width are kept outside the lanes. A compact build has the
    /// code for one alone.
    pub fn stored(self) -> Self {
        if crate::IS_COMPACT {
            Self::U64
        } else {
            self.max(Self::U16)
        }
    }

    pub const fn bytes(self) -> usize {
        1 << self as usize
    }
}

/// Evaluates `$body` with `$S` as the score type of `$width`.
macro_rules! for_width {
    ($width:expr, $S:ident => $body:expr) => {
        match $width {
            $crate::score::Width::U8 if !$crate::IS_COMPACT => {
                type $S = u8;
                $body
            }
            $crate::score::Width::U16 => {
                type $S = u16;
                $body
            }
            $crate::score::Width::U32 if !$crate::IS_COMPACT => {
                type $S = u32;
                $body
            }
            _ => {
                type $S = u64;
                $body
            }
        }
    };
}

/// As [`for_width`], for a width that [`Width::stored`] gave.
macro_rules! for_stored_width {
    ($width:expr, $S:ident => $body:expr) => {
        match $width {
            $crate::score::Width::U16 if !$crate::IS_COMPACT => {
                type $S = u16;
                $body
            }
            $crate::score::Width::U32 if !$crate::IS_COMPACT => {
                type $S = u32;
                $body
            }
            _ => {
                type $S = u64;
                $body
            }
        }
    };
}
pub(crate) use {for_stored_width, for_width};
