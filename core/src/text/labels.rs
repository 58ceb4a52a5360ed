//! The table that turns label texts into numbers.
//!
//! The buffer holds, as little-endian words: a header; the first label of each hash bucket; the texts,
//! growing up; and from the far end down, for each label, where its text ends and the next label of
//! its bucket. Every read is checked, so a damaged buffer gives `None`, never a crash or a hang.

use super::hash::Hash;
use super::plain;
use super::spelling::{Decoded, Spelling};

const MAGIC: usize = 0x4c54_5255;
const MAGIC_AT: usize = 0;
const SIZE_AT: usize = 4;
const COUNT_AT: usize = 8;
const HEADER: usize = 12;
const ENTRY: usize = 8;
/// The texts of [`label`](crate::label)'s constants, in order.
const FIXED: [&[u8]; 3] = [b"", b"U", b"P"];

/// A table of labels, in which equal texts have equal numbers and different texts never do.
///
/// Labels are numbered from 0 as they first appear, after those of [`label`](crate::label). The whole
/// state lives in the caller's buffer, which may have any alignment and may be moved.
#[derive(Debug)]
pub struct Labels<'a> {
    memory: &'a mut [u8],
}

impl<'a> Labels<'a> {
    /// A buffer size that is enough for `labels` different labels of `text_bytes` bytes in all.
    pub const fn bytes_for(labels: usize, text_bytes: usize) -> usize {
        let content = labels
            .saturating_mul(ENTRY)
            .saturating_add(text_bytes)
            .saturating_add(HEADER + FIXED.len() * (ENTRY + 1));
        // The buckets take at most an eighth of the buffer.
        content.saturating_add(content / 7 + 1)
    }

    /// Starts a table in `memory`, whatever it holds. `None` if it is below `bytes_for(0, 0)`.
    pub fn new(memory: &'a mut [u8]) -> Option<Self> {
        if memory.len() < Self::bytes_for(0, 0) {
            return None;
        }
        let mut labels = Self::over(memory)?;
        let texts_at = labels.texts_at();
        labels.memory.get_mut(..texts_at)?.fill(0);
        labels.set(MAGIC_AT, MAGIC)?;
        labels.set(SIZE_AT, labels.memory.len())?;
        for text in FIXED {
            labels.intern(text)?;
        }
        Some(labels)
    }

    /// Takes up the table that [`Labels::new`] started in these bytes. `None` if they hold none, or if
    /// their length has changed.
    pub fn resume(memory: &'a mut [u8]) -> Option<Self> {
        let labels = Self::over(memory)?;
        (labels.get(MAGIC_AT)? == MAGIC && labels.get(SIZE_AT)? == labels.memory.len())
            .then_some(labels)
    }

    /// How many labels there are, the fixed ones included.
    pub fn count(&self) -> u32 {
        self.get(COUNT_AT).unwrap_or(0) as u32
    }

    /// The text of a label.
    #[inline]
    pub fn text(&self, label: u32) -> Option<&[u8]> {
        if label >= self.count() {
            return None;
        }
        let end = self.get(self.entry_at(label)?)?;
        self.memory.get(self.text_at(label)?..end)
    }

    /// The number of the label with this text, which is added if it is new. `None` if the table is full.
    pub fn intern(&mut self, text: &[u8]) -> Option<u32> {
        self.intern_spelt(Spelling::Verbatim, text)
    }

    /// The number of the label with this text, if the table has it.
    pub fn find(&self, text: &[u8]) -> Option<u32> {
        self.search(Hash::of(text), |known| known == text)?
    }

    /// As [`Labels::intern`], for a parser that has hashed the text as it stepped over it.
    #[inline]
    pub(super) fn intern_hashed(&mut self, text: &[u8], hash: Hash) -> Option<u32> {
        match self.search(hash, |known| known == text)? {
            Some(label) => Some(label),
            None => self.add(hash, text.len(), text.iter().copied()),
        }
    }

    /// As [`Labels::intern`], for the text that `written` stands for.
    #[inline]
    pub(super) fn intern_spelt(&mut self, spelling: Spelling, written: &[u8]) -> Option<u32> {
        match plain::label(spelling, written) {
            Some(hash) => self.intern_hashed(written, hash),
            None => self.intern_bytes(spelling.decode(written)),
        }
    }

    fn intern_bytes(&mut self, text: Decoded) -> Option<u32> {
        let step = |(hash, length): (Hash, usize), byte| (hash.with(byte), length + 1);
        let (hash, length) = text.clone().fold((Hash::EMPTY, 0), step);
        let is_same =
            |known: &[u8]| known.len() == length && known.iter().copied().eq(text.clone());
        match self.search(hash, is_same)? {
            Some(label) => Some(label),
            None => self.add(hash, length, text),
        }
    }

    /// The label of this hash whose text `is_same`, if any. The outer `None` is a damaged table.
    #[inline]
    fn search(&self, hash: Hash, is_same: impl Fn(&[u8]) -> bool) -> Option<Option<u32>> {
        // A link is a label plus one, or 0 at the end. Links fall along a chain.
        let mut link = self.get(self.bucket_at(hash))?;
        while let Some(label) = (link as u32).checked_sub(1) {
            if is_same(self.text(label)?) {
                return Some(Some(label));
            }
            link = self
                .get(self.entry_at(label)? + 4)
                .filter(|&next| next < link)?;
        }
        Some(None)
    }

    fn add(&mut self, hash: Hash, length: usize, text: impl Iterator<Item = u8>) -> Option<u32> {
        let bucket_at = self.bucket_at(hash);
        let first = self.get(bucket_at)?;
        let label = self.count();
        let (start, entry_at) = (self.text_at(label)?, self.entry_at(label)?);
        let end = start.checked_add(length).filter(|&end| end <= entry_at)?;
        for (place, byte) in self.memory.get_mut(start..end)?.iter_mut().zip(text) {
            *place = byte;
        }
        self.set(entry_at, end)?;
        self.set(entry_at + 4, first)?;
        self.set(bucket_at, label as usize + 1)?;
        self.set(COUNT_AT, label as usize + 1)?;
        Some(label)
    }

    /// Offsets are 32-bit words, so memory past 4 GiB stays unused.
    fn over(memory: &'a mut [u8]) -> Option<Self> {
        let usable = memory.len().min(u32::MAX as usize);
        let memory = memory.get_mut(..usable)?;
        Some(Self { memory })
    }

    /// A power of two.
    fn buckets(&self) -> usize {
        1 << (self.memory.len() / 32).checked_ilog2().unwrap_or(0)
    }

    /// The high half of the hash is folded into the low bits that choose a bucket.
    fn bucket_at(&self, Hash(hash): Hash) -> usize {
        HEADER + 4 * ((hash ^ (hash >> 16)) as usize & (self.buckets() - 1))
    }

    fn texts_at(&self) -> usize {
        HEADER + 4 * self.buckets()
    }

    fn text_at(&self, label: u32) -> Option<usize> {
        match label.checked_sub(1) {
            Some(previous) => self.get(self.entry_at(previous)?),
            None => Some(self.texts_at()),
        }
    }

    fn entry_at(&self, label: u32) -> Option<usize> {
        let from_end = (label as usize).checked_add(1)?.checked_mul(ENTRY)?;
        self.memory.len().checked_sub(from_end)
    }

    fn get(&self, at: usize) -> Option<usize> {
        Some(u32::from_le_bytes(*self.memory.get(at..)?.first_chunk()?) as usize)
    }

    fn set(&mut self, at: usize, value: usize) -> Option<()> {
        *self.memory.get_mut(at..)?.first_chunk_mut()? = (value as u32).to_le_bytes();
        Some(())
    }
}
