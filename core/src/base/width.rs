//! The unsigned integers in which gains are summed.

/// An unsigned integer of one of the four widths.
pub trait Score: Copy + Ord + Default {
    const WIDTH: Width;
    /// The low bits of `value`.
    fn narrow(value: u64) -> Self;
    fn widen(self) -> u64;
    /// The sum. It wraps only in cells that no result depends on.
    fn plus(self, other: Self) -> Self;
}

macro_rules! score {
    ($($type:ty = $width:ident),*) => {$(
        impl Score for $type {
            const WIDTH: Width = Width::$width;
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
score!(u8 = U8, u16 = U16, u32 = U32, u64 = U64);

/// The size of a score.
#[repr(u32)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    #[default]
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

    #[inline(always)]
    pub const fn bytes(self) -> usize {
        1 << self as usize
    }
}

/// Evaluates `$body` with `$S` as the score type of `$width`.
macro_rules! for_width {
    ($width:expr, $S:ident => $body:expr) => {
        $crate::base::width::for_width!($width, $S => $body; U8 u8, U16 u16, U32 u32, U64 u64)
    };
    ($width:expr, $S:ident => $body:expr; $($name:ident $type:ty),*) => {
        match $width {$(
            $crate::base::width::Width::$name => {
                type $S = $type;
                $body
            }
        )*}
    };
}
pub(crate) use for_width;

/// Runs `body`, which must be inlined, with `width` as a constant, so that its loops are compiled
/// once for each width. A compact build keeps one copy, which tests the width at every score.
#[inline(always)]
pub fn specialised<T>(width: Width, body: impl FnOnce(Width) -> T) -> T {
    if super::IS_COMPACT {
        body(width)
    } else {
        for_width!(width, S => body(S::WIDTH))
    }
}
