//! The hash of a label's text.

/// FNV-1a.
#[derive(Clone, Copy)]
pub(super) struct Hash(pub u32);

impl Hash {
    pub const EMPTY: Self = Self(0x811c_9dc5);

    pub fn of(text: &[u8]) -> Self {
        text.iter().copied().fold(Self::EMPTY, Self::with)
    }

    pub fn with(self, byte: u8) -> Self {
        Self((self.0 ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    }
}
