//! Arrays cut from the caller's scratch, with accesses that cannot panic.

/// No index.
pub(crate) const NONE: u32 = u32::MAX;

/// The element at `index`, or [`NONE`] past the end.
pub(crate) fn word(words: &[u32], index: u32) -> u32 {
    words.get(index as usize).copied().unwrap_or(NONE)
}

/// An array in which everything past the end reads as [`NONE`] and ignores writes.
pub(crate) struct Words<'a>(pub &'a mut [u32]);

impl<'a> Words<'a> {
    /// Cuts `len` words off `scratch`, whose length the caller has checked, and fills them.
    pub fn take(scratch: &mut &'a mut [u32], len: usize, value: u32) -> Self {
        let (words, rest) = core::mem::take(scratch)
            .split_at_mut_checked(len)
            .unwrap_or_default();
        debug_assert_eq!(words.len(), len);
        *scratch = rest;
        words.fill(value);
        Self(words)
    }

    pub fn get(&self, index: u32) -> u32 {
        word(self.0, index)
    }

    pub fn set(&mut self, index: u32, value: u32) {
        if let Some(word) = self.0.get_mut(index as usize) {
            *word = value;
        }
    }

    pub fn add(&mut self, index: u32, amount: u32) {
        self.set(index, self.get(index).wrapping_add(amount));
    }
}
