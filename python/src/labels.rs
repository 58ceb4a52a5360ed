//! A number for each label that some tree has, shared by the whole process.
//!
//! Labels that are equal as keys of a `dict` have one number, so any two trees can be compared as
//! they were prepared. A number is free again once the last tree with its label has gone, so the
//! table is only as large as the most labels that were ever alive at once.
//!
//! A label's `__eq__` and its finalizer can run any Python code, which may make or drop trees and
//! let other threads in. So no Python code runs while the table is locked.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, Weak};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyString;
use pyo3::{PyTraverseError, PyVisit};
use urted_host::Labels;

use crate::error::{out_of_memory, push, raised};
use crate::watch::heed_signals;

/// The texts of the numbers in `urted::label`.
const FIXED_TEXTS: [&str; 3] = ["", "U", "P"];

/// The host's table of all trees. Its texts are only placeholders, one for each number.
pub static NUMBERS: LazyLock<Labels> = LazyLock::new(Labels::new);
static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);
/// Keeps the labels with a fixed number alive.
static FIXED: PyOnceLock<Vec<Label>> = PyOnceLock::new();

/// A tree's hold on a label and its number.
pub struct Label {
    /// The tree's own object. The entry's may be another that is equal, such as 1.0 for 1.
    pub value: Py<PyAny>,
    entry: Arc<Entry>,
}

struct Entry {
    value: Py<PyAny>,
    hash: isize,
    number: u32,
}

#[derive(Default)]
struct Table {
    /// By hash, each with the count of entries that were made before it.
    entries: HashMap<isize, Vec<(u64, Weak<Entry>)>>,
    made: u64,
    numbers_issued: u32,
    free_numbers: Vec<u32>,
}

impl Label {
    pub fn new(value: &Bound<PyAny>) -> PyResult<Self> {
        let py = value.py();
        FIXED.get_or_try_init(py, || {
            let fix = |text| Self::find_or_add(PyString::new(py, text).as_any());
            FIXED_TEXTS.into_iter().map(fix).collect()
        })?;
        Self::find_or_add(value)
    }

    fn find_or_add(value: &Bound<PyAny>) -> PyResult<Self> {
        let hash = value.hash()?;
        let mut unseen = 0;
        let entry = loop {
            let mut table = lock();
            let Some((age, entry)) = table.first_from(hash, unseen) else {
                break table.add(value, hash)?;
            };
            drop(table);
            if entry.value.is(value) || entry.value.bind(value.py()).eq(value)? {
                break entry;
            }
            unseen = age + 1;
        };
        let value = value.clone().unbind();
        Ok(Self { value, entry })
    }

    pub fn clone_ref(&self, py: Python) -> Self {
        Self {
            value: self.value.clone_ref(py),
            entry: Arc::clone(&self.entry),
        }
    }

    pub fn number(&self) -> u32 {
        self.entry.number
    }

    /// The one object that stands for all equal labels while any of them lives.
    pub fn representative(&self) -> &Py<PyAny> {
        &self.entry.value
    }

    /// Lets the garbage collector find a label that refers to its own tree. A shared entry's
    /// reference belongs to no single tree, so none may report it.
    pub fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.value)?;
        visit.call((Arc::strong_count(&self.entry) == 1).then_some(&self.entry.value))
    }
}

/// A label as pictures and texts show it.
pub fn shown(label: &Bound<PyAny>) -> PyResult<String> {
    let text = (!label.is_none()).then(|| label.str()).transpose()?;
    Ok(text.map_or_else(String::new, |text| text.to_string_lossy().into_owned()))
}

/// The labels of a reader's table, by their numbers there.
pub fn of_texts(py: Python, texts: &Labels) -> PyResult<Vec<Label>> {
    let mut labels = Vec::new();
    while let Some(text) = texts.text(labels.len() as u32) {
        heed_signals(py, labels.len())?;
        let text = PyString::from_bytes(py, text.as_bytes())?;
        push(&mut labels, Label::new(&text)?)?;
    }
    Ok(labels)
}

impl Table {
    fn first_from(&self, hash: isize, least_age: u64) -> Option<(u64, Arc<Entry>)> {
        let entries = self.entries.get(&hash)?;
        let start = entries.partition_point(|(age, _)| *age < least_age);
        (entries[start..].iter()).find_map(|(age, entry)| Some((*age, entry.upgrade()?)))
    }

    fn add(&mut self, value: &Bound<PyAny>, hash: isize) -> PyResult<Arc<Entry>> {
        self.entries.try_reserve(1).map_err(out_of_memory)?;
        let number = match self.free_numbers.pop() {
            Some(number) => number,
            None => {
                let number = self.numbers_issued;
                if number as usize >= FIXED_TEXTS.len() {
                    NUMBERS.intern(&number.to_string()).map_err(raised)?;
                }
                self.numbers_issued += 1;
                number
            }
        };
        let value = value.clone().unbind();
        let entry = Arc::new(Entry {
            value,
            hash,
            number,
        });
        let same_hash = self.entries.entry(hash).or_default();
        same_hash.reserve_exact(1);
        same_hash.push((self.made, Arc::downgrade(&entry)));
        self.made += 1;
        Ok(entry)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let mut table = lock();
        table.free_numbers.push(self.number);
        if let Some(same_hash) = table.entries.get_mut(&self.hash) {
            same_hash.retain(|(_, entry)| entry.strong_count() > 0);
            if same_hash.is_empty() {
                table.entries.remove(&self.hash);
            }
        }
    }
}

fn lock() -> MutexGuard<'static, Table> {
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}
