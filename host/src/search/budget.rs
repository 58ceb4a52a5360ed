//! How a search divides the cap on memory.

use std::thread;

use urted::collection::for_host::Catalog;

use super::rows::Known;
use crate::memory::{affordable_threads, describe};
use crate::workspace::Cap;
use crate::{Error, ErrorKind, Options, Tree};

/// A smaller cap is meant for the workspaces alone, and the whole search may still take this much.
const LEAST_WHOLE: usize = 32 << 20;
/// What the lists of a search take for each tree, and those of each thread.
const BYTES_PER_TREE: usize = 48;
const THREAD_BYTES_PER_TREE: usize = 8;
/// A search keeps at most this many answers for later rows, and [`ANSWERS_PER_TREE`] more for each tree.
/// The unit tests keep few, so that they need many passes.
const MOST_ANSWERS: usize = if cfg!(test) { 16 } else { 1 << 20 };
const ANSWERS_PER_TREE: usize = if cfg!(test) { 0 } else { 4 };
/// Dropping the answers takes time by the tree, so it never happens more often than this.
const FEWEST_ANSWERS: usize = if cfg!(test) { 1 } else { 1 << 14 };
/// A list that grows by doubling is half empty at worst.
const BYTES_PER_ANSWER: usize = 2 * size_of::<Known>();

/// Whether a search builds an index.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairs {
    Indexed,
    Corresponding,
}

pub struct Budget {
    /// 0 if the address space has no room for a thread, so that the caller's must do the work.
    pub threads: usize,
    /// For all threads together.
    pub workspaces: Cap,
    /// The bytes for preparing trees. The others are prepared anew for each comparison.
    pub preparations: usize,
    /// How many answers may be kept for later rows.
    pub answers: usize,
}

impl Budget {
    /// The trees and the index come first. Preparations, answers and the threads' lists only save
    /// time, and get at most a quarter of the rest each.
    ///
    /// `compared` are the rows, the columns and the rows' reverse complements, which stand in for
    /// the `given` rows and columns.
    pub fn new(
        given: [&[Tree]; 2],
        compared: [&[Tree]; 3],
        pairs: Pairs,
        options: &Options,
    ) -> Result<Self, Error> {
        let ([rows, columns, reversed_rows], cap) = (compared, options.cap());
        let count = rows.len() + columns.len();

        // The default cap leaves the other half of the memory to the trees.
        let held = [given[0], given[1], rows, columns, reversed_rows];
        let input: usize =
            (options.max_memory).map_or(0, |_| distinct(&held).map(Tree::bytes).sum());
        let index = match pairs {
            // The rows are grouped by an index of their own, which goes before the other comes.
            Pairs::Indexed => {
                index_bytes(rows)?.max(index_bytes(columns)?) + count * BYTES_PER_TREE
            }
            Pairs::Corresponding => 0,
        };
        let Some(rest) = cap.max(LEAST_WHOLE).checked_sub(input + index) else {
            return Err(refusal(input, index, cap));
        };

        let unprepared = distinct(&compared).filter(|tree| !tree.is_prepared());
        let all_preparations: usize = unprepared.map(Tree::preparation_bytes).sum();
        let all_answers = (rows.len().saturating_mul(columns.len()))
            .min(MOST_ANSWERS + ANSWERS_PER_TREE * count)
            * BYTES_PER_ANSWER;
        let wanted = (options.threads)
            .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        let thread_bytes = THREAD_BYTES_PER_TREE * columns.len().max(1);
        let all_threads = wanted.saturating_mul(thread_bytes);

        let wishes = [all_preparations, all_answers, all_threads];
        let [preparations, answers, threads] = wishes.map(|wish| wish.min(rest / 4));
        Ok(Self {
            threads: affordable_threads((threads / thread_bytes).max(1), index),
            workspaces: Cap {
                bytes: cap.min(rest - preparations - answers - threads),
                whole: cap,
                overhead: wishes
                    .into_iter()
                    .fold(input + index, usize::saturating_add),
            },
            preparations,
            answers: (answers / BYTES_PER_ANSWER).max(FEWEST_ANSWERS),
        })
    }
}

/// The trees of the lists, but for a clone of the one at its place in an earlier list.
fn distinct<'t>(lists: &'t [&[Tree]]) -> impl Iterator<Item = &'t Tree> {
    (0..lists.len()).flat_map(move |list| {
        let is_new = move |&(place, tree): &(usize, &Tree)| {
            let mut earlier = lists[..list].iter().filter_map(|other| other.get(place));
            !earlier.any(|other| other.is(tree))
        };
        lists[list]
            .iter()
            .enumerate()
            .filter(is_new)
            .map(|(_, tree)| tree)
    })
}

fn index_bytes(trees: &[Tree]) -> Result<usize, Error> {
    let edges = trees.iter().map(Tree::len).sum();
    Ok(Catalog::bytes_for(trees.len(), edges)?)
}

fn refusal(input: usize, index: usize, cap: usize) -> Error {
    let what = match input {
        0 => format!("the index needs {}", describe(index)),
        _ => format!(
            "the trees take {}, their index needs {} more",
            describe(input),
            describe(index)
        ),
    };
    let message = format!(
        "{what}, and --max-memory is {}. Try --max-memory {}MiB, or fewer trees in one run",
        describe(cap),
        (input + index + LEAST_WHOLE).div_ceil(1 << 20)
    );
    Error::new(ErrorKind::Memory, message)
}
