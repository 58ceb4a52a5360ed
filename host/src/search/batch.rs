//! Threads for a stream of pairs.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use urted::Report;

use crate::options::Question;
use crate::workspace::Workspace;
use crate::{Error, ErrorKind, Options, Progress, Tree};

/// A thread takes pairs until the products of their sizes add up to this: a few milliseconds, long
/// against the cost of handing them over and short against the end of the job.
const CHUNK_WORK: usize = 1 << 17;
/// The part of that which any pair takes, however small.
const PAIR_WORK: usize = 128;
/// How many chunks each thread may be ahead of the output. It bounds the memory for results.
const CHUNKS_AHEAD: usize = 32;
/// The longest time between two calls of the progress callback.
const PATIENCE: Duration = Duration::from_millis(50);

/// Comparisons between the trees of two collections, which may be one.
pub struct Batch<'a> {
    pub question: Question<'a>,
    /// The trees, with their labels in one table.
    pub rows: Vec<Tree>,
    pub columns: Vec<Tree>,
    highest_label: u32,
    cap: usize,
    /// One for each thread, with an equal share of the cap.
    workspaces: Vec<Mutex<Workspace>>,
    /// Held by the thread whose pair needs more than a share. It takes all the workspaces.
    whole_cap: Mutex<()>,
    is_whole_cap_wanted: AtomicBool,
    is_cancelled: AtomicBool,
}

/// One thread of a [`Batch`].
pub struct Worker<'a> {
    batch: &'a Batch<'a>,
    workspace: &'a Mutex<Workspace>,
}

/// What a [`Batch`] does with each task.
pub trait Tasks: Sync {
    type Task: Send;
    type Done: Send;
    /// The row and column that a task compares, if it compares any.
    fn pair(&self, task: &Self::Task) -> Option<(usize, usize)>;
    fn work(&self, task: Self::Task, worker: &mut Worker) -> Result<Self::Done, Error>;
}

type Chunk<T> = Receiver<Result<Vec<<T as Tasks>::Done>, Error>>;

impl<'a> Batch<'a> {
    /// Checks that every edge has a cost, so that a long job does not fail near its end. Takes as
    /// many threads as are wanted and have room for most pairs.
    pub fn new(
        rows: &[Tree],
        columns: Option<&[Tree]>,
        options: &Options<'a>,
    ) -> Result<Self, Error> {
        let admit = |trees: &[Tree]| -> Result<Vec<Tree>, Error> {
            let admit_one = |(place, tree)| {
                let checked = options.costs.check(tree);
                checked.map_err(|error| error.at(format!("tree {}", name(trees, place))))?;
                tree.renumbered(options.costs.labels(rows.first().unwrap_or(tree)))
            };
            trees.iter().enumerate().map(admit_one).collect()
        };
        let rows = admit(rows)?;
        let columns = columns.map_or_else(|| Ok(rows.clone()), admit)?;
        let labels = rows.iter().chain(&columns).map(Tree::highest_label);
        let mut batch = Self {
            question: Question::new(options),
            highest_label: labels.max().unwrap_or(0),
            rows,
            columns,
            cap: options.cap(),
            workspaces: Vec::new(),
            whole_cap: Mutex::default(),
            is_whole_cap_wanted: AtomicBool::new(false),
            is_cancelled: AtomicBool::new(false),
        };
        let mut threads = (options.threads)
            .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        if let (Some(a), Some(b)) = (ninth_decile(&batch.rows), ninth_decile(&batch.columns)) {
            threads = threads.min(batch.cap / batch.needed(a, b).max(1));
        }
        batch.workspaces.resize_with(threads.max(1), Mutex::default);
        Ok(batch)
    }

    fn needed(&self, a: &Tree, b: &Tree) -> usize {
        let options = self.question.for_core(self.highest_label);
        urted::workspace_needed(a.borrowed(), b.borrowed(), &options).unwrap_or(usize::MAX)
    }

    /// If the largest pair fits only when its trees are similar, compares it now, so that a refusal
    /// comes before any result. `is_compared` says which pairs are part of the job.
    pub fn try_largest_pair(
        &self,
        is_compared: impl Fn(usize, usize) -> bool,
        options: &Options,
    ) -> Result<(), Error> {
        let Some(row) = (0..self.rows.len()).max_by_key(|&row| self.rows[row].len()) else {
            return Ok(());
        };
        let partners = (0..self.columns.len()).filter(|&column| is_compared(row, column));
        if let Some(column) = partners.max_by_key(|&column| self.columns[column].len())
            && self.needed(&self.rows[row], &self.columns[column]) > self.cap
        {
            let go_on = |_| tell(options, 0, 1).is_ok();
            let workspace = &mut Workspace::default();
            self.compare((row, column), None, workspace, self.cap, &go_on)?;
        }
        Ok(())
    }

    /// Works through `count` tasks on all threads. `each` gets their results in order, on this
    /// thread, until it returns `false`.
    pub fn run<T: Tasks>(
        &self,
        kind: &T,
        (count, tasks): (u64, impl Iterator<Item = T::Task> + Send),
        options: &Options,
        mut each: impl FnMut(T::Done) -> bool,
    ) -> Result<(), Error> {
        let tasks = &Mutex::new(tasks);
        // Each chunk has a channel for its results, and the channels queue in the order of the chunks.
        let (queue, chunks) = mpsc::sync_channel(CHUNKS_AHEAD * self.workspaces.len());
        thread::scope(|scope| {
            // However this thread leaves, the others stop: they find the flag set, or no receiver.
            let (_cancel, chunks) = (SetOnDrop(&self.is_cancelled), chunks);
            for (started, workspace) in self.workspaces.iter().enumerate() {
                let (queue, batch) = (queue.clone(), self);
                let serve = move || Worker { batch, workspace }.serve(kind, tasks, &queue);
                match thread::Builder::new().spawn_scoped(scope, serve) {
                    Ok(_) => {}
                    Err(_) if started > 0 => break,
                    Err(error) => {
                        let error = Error::new(ErrorKind::Io(error.kind()), error);
                        return Err(error.at("cannot start a thread"));
                    }
                }
            }
            drop(queue);

            let mut done = 0;
            while let Some(chunk) = receive(&chunks, || tell(options, done, count))? {
                // A chunk is lost only if its thread panics, which the scope then passes on.
                let results = receive(&chunk, || tell(options, done, count))?;
                for result in results.unwrap_or(Err(urted::Error::Inconsistent.into()))? {
                    if !each(result) {
                        return Ok(());
                    }
                    done += 1;
                }
                tell(options, done, count)?;
            }
            Ok(())
        })
    }

    fn compare(
        &self,
        (row, column): (usize, usize),
        bound: Option<f64>,
        workspace: &mut Workspace,
        cap: usize,
        go_on: &dyn Fn(urted::Progress) -> bool,
    ) -> Result<Report, Error> {
        let edges = (self.rows[row].len(), self.columns[column].len());
        let (a, b) = (self.rows[row].prepared()?, self.columns[column].prepared()?);
        let mut options = self.question.for_core(self.highest_label);
        options.progress = Some(go_on);
        options.max_distance = bound.or(options.max_distance);
        let report = workspace.run(edges, &options, cap, |memory| {
            a.distance(b, &options, memory)
        });
        report.map_err(|error| {
            let (a, b) = (name(&self.rows, row), name(&self.columns, column));
            error.at(format!("{a} against {b}"))
        })
    }
}

impl Worker<'_> {
    fn serve<T: Tasks>(
        mut self,
        kind: &T,
        tasks: &Mutex<impl Iterator<Item = T::Task>>,
        queue: &mpsc::SyncSender<Chunk<T>>,
    ) {
        let batch = self.batch;
        let product = |(row, column): (usize, usize)| {
            (batch.rows[row].len()).saturating_mul(batch.columns[column].len())
        };
        while let Ok(mut tasks) = tasks.lock() {
            let (mut chunk, mut work) = (Vec::new(), 0_usize);
            for task in tasks.by_ref() {
                work = work.saturating_add(kind.pair(&task).map_or(0, product));
                chunk.push(task);
                if work >= CHUNK_WORK.saturating_sub(PAIR_WORK * chunk.len()) {
                    break;
                }
            }
            let (results, receiver) = mpsc::sync_channel(1);
            if chunk.is_empty() || queue.send(receiver).is_err() {
                return;
            }
            drop(tasks);
            let done = chunk.into_iter().map(|task| kind.work(task, &mut self));
            if results.send(done.collect()).is_err() {
                return;
            }
        }
    }

    /// `bound` replaces the job's own. A pair that does not fit this thread's share of the cap runs
    /// alone, in all of it.
    pub fn compare(
        &mut self,
        row: usize,
        column: usize,
        bound: Option<f64>,
    ) -> Result<Report, Error> {
        let batch = self.batch;
        let go_on = |_| !batch.is_cancelled.load(Ordering::Relaxed);
        if batch.is_whole_cap_wanted.load(Ordering::Relaxed) {
            drop(lock(&batch.whole_cap));
        }
        let (pair, share) = ((row, column), batch.cap / batch.workspaces.len());
        let in_share = batch.compare(pair, bound, &mut lock(self.workspace), share, &go_on);
        if share == batch.cap
            || !matches!(&in_share, Err(error) if error.kind() == ErrorKind::Memory)
        {
            return in_share;
        }
        let _turn = lock(&batch.whole_cap);
        batch.is_whole_cap_wanted.store(true, Ordering::Relaxed);
        let mut shares: Vec<_> = batch.workspaces.iter().map(lock).collect();
        batch.is_whole_cap_wanted.store(false, Ordering::Relaxed);
        shares.iter_mut().for_each(|share| share.release());
        batch.compare(pair, bound, &mut Workspace::default(), batch.cap, &go_on)
    }
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A panic elsewhere reaches the caller when the threads are joined.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits for a value, and calls `meanwhile` regularly. `None` once there is no sender.
fn receive<T>(
    from: &Receiver<T>,
    meanwhile: impl Fn() -> Result<(), Error>,
) -> Result<Option<T>, Error> {
    loop {
        match from.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => meanwhile()?,
            received => return Ok(received.ok()),
        }
    }
}

fn tell(options: &Options, done: u64, planned: u64) -> Result<(), Error> {
    match options.progress {
        Some(callback) if !callback(Progress { done, planned }) => {
            Err(urted::Error::Cancelled.into())
        }
        _ => Ok(()),
    }
}

/// The tree that nine in ten are no larger than.
fn ninth_decile(trees: &[Tree]) -> Option<&Tree> {
    let mut trees: Vec<&Tree> = trees.iter().collect();
    let place = trees.len().checked_sub(1)? * 9 / 10;
    Some(*trees.select_nth_unstable_by_key(place, |tree| tree.len()).1)
}

/// A tree without a name is called by its index.
fn name(trees: &[Tree], place: usize) -> String {
    match trees[place].name() {
        "" => format!("[{place}]"),
        name => name.to_owned(),
    }
}
