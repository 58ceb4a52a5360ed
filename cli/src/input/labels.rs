//! The core's label table, in a buffer that grows.

use anyhow::{Context, Result, ensure};
use urted::text::Labels;

/// The core's table addresses 4 GiB.
const MOST_BYTES: usize = u32::MAX as usize;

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
        Labels::new(&mut table.memory);
        table.with(|_| ());
        table
    }

    /// Lends the core's table to `add`.
    pub fn with<T>(&mut self, add: impl FnOnce(&mut Labels) -> T) -> T {
        let mut labels = Labels::resume(&mut self.memory).expect("the buffer holds a table");
        let result = add(&mut labels);
        let added = (self.texts.len() as u32..).map_while(|label| labels.text(label));
        let added = added.map(|text| String::from_utf8_lossy(text).into());
        self.texts.extend(added);
        result
    }

    /// Moves to a larger buffer. Labels keep their numbers.
    pub fn grow(&mut self) -> Result<()> {
        const FULL: &str = "the labels take more than 4 GiB";
        ensure!(self.memory.len() < MOST_BYTES, FULL);
        self.memory = vec![0; self.memory.len().saturating_mul(4).min(MOST_BYTES)];
        let mut labels = Labels::new(&mut self.memory).context(FULL)?;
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
