//! The texts of labels, and their numbers.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use urted::text;

use crate::Error;

/// The core's table addresses 4 GiB.
const MOST_BYTES: usize = u32::MAX as usize;

/// A table that gives each text a number. Clones share one table, which only grows.
///
/// Any two trees can be compared. Those that share a table need no renumbering first.
#[derive(Clone)]
pub struct Labels(Arc<Mutex<LabelTable>>);

impl Labels {
    /// A table of the labels in [`urted::label`] alone.
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(LabelTable::new())))
    }

    /// The number of `text`, which is added if it is new.
    ///
    /// # Errors
    /// [`Input`](crate::ErrorKind::Input) if the table would pass 4 GiB, and
    /// [`Memory`](crate::ErrorKind::Memory) if it cannot grow.
    pub fn intern(&self, text: &str) -> Result<u32, Error> {
        self.lock().intern(text).map_err(Error::from_chain)
    }

    /// The text of a label, or `None` if the table has no such number.
    pub fn text(&self, label: u32) -> Option<String> {
        let table = self.lock();
        (label < table.count()).then(|| table.text(label).to_owned())
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, LabelTable> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Default for Labels {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Labels").finish_non_exhaustive()
    }
}

/// The core's label table, in a buffer that grows.
pub struct LabelTable {
    memory: Vec<u8>,
    /// The texts by number, since the core's table can be read only through a mutable borrow.
    texts: Vec<Box<str>>,
}

impl LabelTable {
    pub fn new() -> Self {
        let mut table = Self {
            memory: vec![0; 4096],
            texts: Vec::new(),
        };
        text::Labels::new(&mut table.memory);
        table.with(|_| ());
        table
    }

    /// Lends the core's table to `add`.
    pub fn with<T>(&mut self, add: impl FnOnce(&mut text::Labels) -> T) -> T {
        let mut labels = text::Labels::resume(&mut self.memory).expect("the buffer holds a table");
        let result = add(&mut labels);
        let added = (self.texts.len() as u32..).map_while(|label| labels.text(label));
        let added = added.map(|text| String::from_utf8_lossy(text).into());
        self.texts.extend(added);
        result
    }

    pub fn bytes(&self) -> usize {
        self.memory.len()
    }

    /// Grows a small table before it is full: it has a hash bucket for each 32 bytes, and the commonest
    /// labels, which came first, are the last of their buckets.
    pub fn keep_sparse(&mut self) -> Result<()> {
        const SMALL: usize = 1 << 20;
        let is_dense = self.texts.len() * 64 > self.bytes() && self.bytes() <= SMALL;
        if is_dense { self.grow() } else { Ok(()) }
    }

    /// Moves to a larger buffer. Labels keep their numbers.
    pub fn grow(&mut self) -> Result<()> {
        const FULL: &str = "the labels take more than 4 GiB";
        ensure!(self.memory.len() < MOST_BYTES, FULL);
        let larger = self.memory.len().saturating_mul(4).min(MOST_BYTES);
        self.memory = bytemuck::try_zeroed_vec(larger).map_err(|()| Error::out_of_memory())?;
        let mut labels = text::Labels::new(&mut self.memory).context(FULL)?;
        // Labels are cut from UTF-8 text at ASCII characters, so their copies are exact.
        for text in &self.texts {
            labels.intern(text.as_bytes()).context(FULL)?;
        }
        Ok(())
    }

    pub fn intern(&mut self, text: &str) -> Result<u32> {
        loop {
            match self.with(|labels| labels.intern(text.as_bytes())) {
                Some(label) => return Ok(label),
                None => self.grow()?,
            }
        }
    }

    pub fn count(&self) -> u32 {
        self.texts.len() as u32
    }

    pub fn text(&self, label: u32) -> &str {
        &self.texts[label as usize]
    }
}
