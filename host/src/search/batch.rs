//! Threads for a stream of tasks that compare trees.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use urted::Report;

use crate::options::Question;
use crate::workspace::Workspace;
use crate::{Error, ErrorKind, Options, Progress, Tree};

/// A thread takes as much work at a time as it has been doing in this time, which is long against the
/// cost of handing it over and short against the end of the job.
const CHUNK_TIME: Duration = Duration::from_millis(2);
/// What any task weighs, as a number of edges.
const TASK_EDGES: usize = 8;
/// A chunk has no more tasks than this, however light they are.
const MOST_TASKS_IN_A_CHUNK: usize = 256;
/// How many chunks each thread may be ahead of the output. It bounds the memory for results.
const CHUNKS_AHEAD: usize = 32;
/// The longest time between two calls of the progress callback.
const PATIENCE: Duration = Duration::from_millis(50);

/// The progress before the first task.
pub const NOT_BEGUN: Progress = Progress {
    done: 0,
    planned: 1,
};

/// Comparisons between the trees of two collections, which may be one.
pub struct Batch<'a> {
    pub question: Question<'a>,
    /// The trees, with their labels in one table.
    pub rows: Cow<'a, [Tree]>,
    /// `None` if they are the rows.
    columns: Option<Cow<'a, [Tree]>>,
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
#[derive(Clone, Copy)]
pub struct Worker<'a> {
    batch: &'a Batch<'a>,
    workspace: &'a Mutex<Workspace>,
}

type Chunk<Done> = Receiver<Result<Vec<Done>, Error>>;

impl<'a> Batch<'a> {
    /// Checks that every edge has a cost, so that a long job does not fail near its end. Takes as
    /// many threads as are wanted and have room for most pairs.
    pub fn new(
        rows: &'a [Tree],
        columns: Option<&'a [Tree]>,
        options: &Options<'a>,
    ) -> Result<Self, Error> {
        let mut highest_label = 0;
        let mut admit = |trees: &'a [Tree]| -> Result<Cow<[Tree]>, Error> {
            let mut admitted = Cow::Borrowed(trees);
            for (place, tree) in trees.iter().enumerate() {
                let checked = options.costs.check(tree);
                checked.map_err(|error| error.at(format!("tree {}", name(trees, place))))?;
                let labels = options.costs.labels(rows.first().unwrap_or(&trees[0]));
                if !tree.labels().is(labels) {
                    admitted.to_mut()[place] = tree.renumbered(labels)?;
                }
                highest_label = highest_label.max(admitted[place].highest_label());
            }
            Ok(admitted)
        };
        let (rows, columns) = (admit(rows)?, columns.map(admit).transpose()?);
        let mut batch = Self {
            question: Question::new(options),
            highest_label,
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
        if let (Some(a), Some(b)) = (ninth_decile(&batch.rows), ninth_decile(batch.columns())) {
            threads = threads.min(batch.cap / batch.needed(a, b).max(1));
        }
        batch.workspaces.resize_with(threads.max(1), Mutex::default);
        Ok(batch)
    }

    pub fn columns(&self) -> &[Tree] {
        self.columns.as_ref().unwrap_or(&self.rows)
    }

    /// Whether the rows and the columns are the same trees.
    pub fn is_square(&self) -> bool {
        self.columns.is_none()
    }

    pub fn threads(&self) -> usize {
        self.workspaces.len()
    }

    pub fn core_options(&self) -> urted::Options<'a> {
        self.question.for_core(self.highest_label)
    }

    fn needed(&self, a: &Tree, b: &Tree) -> usize {
        urted::workspace_needed(a.borrowed(), b.borrowed(), &self.core_options())
            .unwrap_or(usize::MAX)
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
        let partners = (0..self.columns().len()).filter(|&column| is_compared(row, column));
        if let Some(column) = partners.max_by_key(|&column| self.columns()[column].len())
            && self.needed(&self.rows[row], &self.columns()[column]) > self.cap
        {
            let go_on = |_| tell(options, NOT_BEGUN).is_ok();
            let workspace = &mut Workspace::default();
            self.compare((row, column), None, workspace, self.cap, &go_on)?;
        }
        Ok(())
    }

    /// Works through `tasks` on all threads, each of which gets its function from `start`. A task
    /// comes with the edges of its tree, as a guide to how long it takes. `each` gets the results in
    /// order, on this thread, until it returns `false`, and keeps `progress` up to date.
    pub fn run<'w, Task: Send, Done: Send, Work: FnMut(Task) -> Result<Done, Error>>(
        &'w self,
        tasks: impl Iterator<Item = (usize, Task)> + Send,
        start: impl Fn(Worker<'w>) -> Work + Sync,
        (options, progress): (&Options, &Cell<Progress>),
        mut each: impl FnMut(Done) -> bool,
    ) -> Result<(), Error> {
        self.is_cancelled.store(false, Ordering::Relaxed);
        let (start, tell) = (&start, || tell(options, progress.get()));
        let tasks = &Mutex::new(tasks);
        // Each chunk has a channel for its results, and the channels queue in the order of the chunks.
        let (queue, chunks) = mpsc::sync_channel(CHUNKS_AHEAD * self.workspaces.len());
        thread::scope(|scope| {
            // However this thread leaves, the others stop: they find the flag set, or no receiver.
            let (_cancel, chunks) = (SetOnDrop(&self.is_cancelled), chunks);
            for (started, workspace) in self.workspaces.iter().enumerate() {
                let (queue, worker) = (
                    queue.clone(),
                    Worker {
                        batch: self,
                        workspace,
                    },
                );
                let serve = move || serve(start(worker), tasks, &queue);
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

            while let Some(chunk) = receive(&chunks, tell)? {
                // A chunk is lost only if its thread panics, which the scope then passes on.
                let results = receive(&chunk, tell)?;
                for result in results.unwrap_or(Err(urted::Error::Inconsistent.into()))? {
                    if !each(result) {
                        return Ok(());
                    }
                }
                tell()?;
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
        let edges = (self.rows[row].len(), self.columns()[column].len());
        let (a, b) = (
            self.rows[row].prepared()?,
            self.columns()[column].prepared()?,
        );
        let mut options = self.core_options();
        options.progress = Some(go_on);
        options.max_distance = bound.or(options.max_distance);
        let report = workspace.run(edges, &options, cap, |memory| {
            a.distance(b, &options, memory)
        });
        report.map_err(|error| {
            let (a, b) = (name(&self.rows, row), name(self.columns(), column));
            error.at(format!("{a} against {b}"))
        })
    }
}

fn serve<Task, Done>(
    mut work: impl FnMut(Task) -> Result<Done, Error>,
    tasks: &Mutex<impl Iterator<Item = (usize, Task)>>,
    queue: &mpsc::SyncSender<Chunk<Done>>,
) {
    let mut wanted = 0.0;
    while let Ok(mut tasks) = tasks.lock() {
        let (mut chunk, mut weight) = (Vec::new(), 0.0);
        for (edges, task) in tasks.by_ref().take(MOST_TASKS_IN_A_CHUNK) {
            chunk.push(task);
            weight += ((edges + TASK_EDGES) as f64).powi(2);
            if weight >= wanted {
                break;
            }
        }
        let (results, receiver) = mpsc::sync_channel(1);
        if chunk.is_empty() || queue.send(receiver).is_err() {
            return;
        }
        drop(tasks);
        let started = Instant::now();
        let done = chunk.into_iter().map(&mut work).collect();
        wanted = weight * CHUNK_TIME.div_duration_f64(started.elapsed()).min(2.0);
        if results.send(done).is_err() {
            return;
        }
    }
}

impl Worker<'_> {
    /// Fails once the batch has been cancelled.
    pub fn go_on(&self) -> Result<(), Error> {
        match self.batch.is_cancelled.load(Ordering::Relaxed) {
            true => Err(urted::Error::Cancelled.into()),
            false => Ok(()),
        }
    }

    /// `bound` replaces the job's own. A pair that does not fit this thread's share of the cap runs
    /// alone, in all of it.
    pub fn compare(&self, row: usize, column: usize, bound: Option<f64>) -> Result<Report, Error> {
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

pub fn tell(options: &Options, progress: Progress) -> Result<(), Error> {
    match options.progress {
        Some(callback) if !callback(progress) => Err(urted::Error::Cancelled.into()),
        _ => Ok(()),
    }
}

/// The tree that nine in ten are no larger than.
fn ninth_decile(trees: &[Tree]) -> Option<&Tree> {
    let mut sizes: Vec<(usize, usize)> = trees.iter().map(Tree::len).zip(0..).collect();
    let place = trees.len().checked_sub(1)? * 9 / 10;
    Some(&trees[sizes.select_nth_unstable(place).1.1])
}

/// A tree without a name is called by its index.
fn name(trees: &[Tree], place: usize) -> String {
    match trees[place].name() {
        "" => format!("[{place}]"),
        name => name.to_owned(),
    }
}
