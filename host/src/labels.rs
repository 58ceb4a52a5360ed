//! The texts of labels, and their numbers.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};
use urted::text;

use crate::Error;
use crate::memory::{check_room, reserve, zeroed};

/// The core's table addresses 4 GiB.
const MOST_BYTES: usize = u32::MAX as usize;
/// More than a label takes beside its text.
const BYTES_PER_LABEL: usize = 64;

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
        let mut table = self.lock_as_it_is();
        match &mut table.extension {
            Some(extension) => extension.intern(text),
            None => table.intern(text).map_err(Error::from_chain),
        }
    }

    /// The text of a label, or `None` if the table has no such number.
    pub fn text(&self, label: u32) -> Option<String> {
        let table = self.lock_as_it_is();
        match &table.extension {
            Some(extension) => extension.text(label),
            None => (label < table.count()).then(|| table.text(label).to_owned()),
        }
    }

    /// A table that starts with this one's labels, under the same numbers, and grows without this
    /// one growing. It takes constant time.
    pub(crate) fn extended(&self) -> Self {
        let extension = Extension {
            base: self.clone(),
            inherited: self.lock().count(),
            texts: Vec::new(),
            numbers: HashMap::new(),
        };
        Self(Arc::new(Mutex::new(LabelTable {
            memory: Vec::new(),
            texts: Vec::new(),
            extension: Some(extension),
        })))
    }

    /// Whether the numbers up to `highest` are known to mean the same here as in `other`.
    pub(crate) fn agrees_with(&self, other: &Self, highest: u32) -> bool {
        let extension = &self.lock_as_it_is().extension;
        (extension.as_ref()).is_some_and(|own| own.base.is(other) && highest < own.inherited)
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The whole table. An extension becomes a table of its own, by a copy of its base.
    pub(crate) fn lock(&self) -> MutexGuard<'_, LabelTable> {
        let mut table = self.lock_as_it_is();
        if let Some(extension) = table.extension.take() {
            *table = LabelTable::new();
            for text in (0..).map_while(|label| extension.text(label)) {
                table.intern(&text).expect("the labels fit in memory");
            }
        }
        table
    }

    fn lock_as_it_is(&self) -> MutexGuard<'_, LabelTable> {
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

/// Labels that follow on from those of another table. That one is locked after this, never before.
struct Extension {
    base: Labels,
    /// How many labels the base had. Those that it gains later are no part of this table.
    inherited: u32,
    texts: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, u32>,
}

impl Extension {
    fn intern(&mut self, text: &str) -> Result<u32, Error> {
        let inherited = self.base.lock().with(|base| base.find(text.as_bytes()));
        let inherited = inherited.filter(|&label| label < self.inherited);
        if let Some(label) = inherited.or_else(|| self.numbers.get(text).copied()) {
            return Ok(label);
        }
        let is_full = self.texts.len() == self.texts.capacity();
        check_room(text.len() + BYTES_PER_LABEL * if is_full { 2 * self.texts.len() } else { 1 })?;
        let (label, text) = (self.inherited + self.texts.len() as u32, Arc::from(text));
        self.texts.push(Arc::clone(&text));
        self.numbers.insert(text, label);
        Ok(label)
    }

    fn text(&self, label: u32) -> Option<String> {
        match label.checked_sub(self.inherited) {
            None => self.base.text(label),
            Some(own) => Some(self.texts.get(own as usize)?.to_string()),
        }
    }
}

/// The core's label table, in a buffer that grows.
pub struct LabelTable {
    memory: Vec<u8>,
    /// The texts by number, since the core's table can be read only through a mutable borrow.
    texts: Vec<Box<str>>,
    /// Stands for the other fields until the table is first locked.
    extension: Option<Extension>,
}

impl LabelTable {
    pub fn new() -> Self {
        let mut table = Self {
            memory: vec![0; 4096],
            texts: Vec::new(),
            extension: None,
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
        self.memory = zeroed(larger)?.into_vec();
        let mut labels = text::Labels::new(&mut self.memory).context(FULL)?;
        // Labels are cut from UTF-8 text at ASCII characters, so their copies are exact.
        for text in &self.texts {
            labels.intern(text.as_bytes()).context(FULL)?;
        }
        Ok(())
    }

    pub fn intern(&mut self, text: &str) -> Result<u32> {
        check_room(text.len() + BYTES_PER_LABEL)?;
        reserve(&mut self.texts, 1)?;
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
