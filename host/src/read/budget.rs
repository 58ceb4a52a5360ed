//! The limit on input, which turns a file that is too large into an error and never into an abort.

use crate::memory::{address_space_limit, describe, spare_address_space};
use crate::{Error, ErrorKind};

/// A smaller cap on memory is meant for the workspace, and still admits this much input.
const LEAST_LIMIT: usize = 16 << 20;

/// What is taken is an estimate, so it is checked against the address space after each so many bytes.
const UNCHECKED_BYTES: usize = 1 << 18;

/// The bytes that one text, or the trees of one collection, may still take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    limit: usize,
    left: usize,
    is_default: bool,
    is_set_by_address_space: bool,
}

impl Budget {
    pub fn new(max_memory: Option<usize>) -> Self {
        let cap = max_memory.unwrap_or_else(crate::default_max_memory);
        let limit = cap.max(LEAST_LIMIT);
        Self {
            limit,
            left: limit,
            is_default: max_memory.is_none(),
            is_set_by_address_space: false,
        }
    }

    /// Lowers the budget to what the limit on the address space leaves at this moment.
    pub fn fit_address_space(&mut self) {
        let Some(spare) = spare_for_input() else {
            return;
        };
        // The default cap is itself half of the address space, so a larger cap would gain little.
        self.is_set_by_address_space |=
            spare < self.left || (self.is_default && spare / 2 < self.left);
        self.limit -= self.left.saturating_sub(spare);
        self.left = self.left.min(spare);
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Whether the bytes could be taken.
    #[must_use]
    pub fn take(&mut self, bytes: usize) -> bool {
        let Some(left) = self.left.checked_sub(bytes) else {
            return false;
        };
        let used = |left| (self.limit - left) / UNCHECKED_BYTES;
        let is_check_due = used(left) != used(self.left);
        self.left = left;
        if is_check_due {
            self.fit_address_space();
        }
        true
    }

    /// The error for when `what`, such as "the text takes", is more than the budget.
    pub fn refusal(&self, what: &str) -> Error {
        let (cause, advice) = if self.is_set_by_address_space {
            ("ulimit -v leaves", "raise that limit")
        } else {
            (
                "--max-memory sets",
                "give a larger --max-memory on a machine that has it",
            )
        };
        let limit = describe(self.limit);
        let message = format!(
            "{what} more than {limit}, the limit on input that {cause}; \
             put fewer trees in one run, or {advice}"
        );
        Error::new(ErrorKind::Memory, message)
    }
}

/// What the process may still map, less a quarter of its limit for everything after the reading.
fn spare_for_input() -> Option<usize> {
    let limit = usize::try_from(address_space_limit()?).unwrap_or(usize::MAX);
    let free = spare_address_space()?;
    Some(free.saturating_sub(limit / 4).max(free / 4))
}
