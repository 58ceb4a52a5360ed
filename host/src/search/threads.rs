//! Threads for a stream of tasks that compare trees.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use urted::collection::for_host::Answer;

use super::batch::{Batch, lock, tell};
use crate::strand::Strand;
use crate::{Error, Options, Progress};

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

type Chunk<Done> = Receiver<Result<Vec<Done>, Error>>;

/// What the calling thread does for a search: it reports progress, and passes on the wish to stop.
pub struct Caller<'a> {
    options: &'a Options<'a>,
    pub progress: Cell<Progress>,
    last_told: Cell<Instant>,
    is_cancelled: AtomicBool,
}

impl<'a> Caller<'a> {
    /// For a search of so many pairs.
    pub fn new(options: &'a Options, planned: u64) -> Self {
        Self {
            options,
            progress: Cell::new(Progress { done: 0, planned }),
            last_told: Cell::new(Instant::now()),
            is_cancelled: AtomicBool::new(false),
        }
    }

    /// Notes that so many pairs are done in all.
    pub fn advance(&self, done: u64) {
        let planned = self.progress.get().planned;
        let done = done.min(planned);
        self.progress.set(Progress { done, planned });
    }

    fn tell(&self) -> Result<(), Error> {
        tell(self.options, self.progress.get())
    }

    fn tell_if_due(&self) -> Result<(), Error> {
        if self.last_told.get().elapsed() < PATIENCE {
            return Ok(());
        }
        self.last_told.set(Instant::now());
        self.tell()
    }
}

/// One thread of a [`Batch`].
#[derive(Clone, Copy)]
pub struct Worker<'a> {
    batch: &'a Batch<'a>,
    number: usize,
    watch: Watch<'a>,
}

/// How a worker learns that it should stop.
#[derive(Clone, Copy)]
enum Watch<'a> {
    Flag(&'a AtomicBool),
    /// The worker is the calling thread.
    Caller(&'a Caller<'a>),
}

impl Worker<'_> {
    /// Fails once the search has been cancelled.
    pub fn go_on(&self) -> Result<(), Error> {
        match self.watch {
            Watch::Flag(flag) if flag.load(Ordering::Relaxed) => {
                Err(urted::Error::Cancelled.into())
            }
            Watch::Flag(_) => Ok(()),
            Watch::Caller(caller) => caller.tell_if_due(),
        }
    }

    /// `bound` replaces the job's own.
    pub fn compare(
        &self,
        row: usize,
        strand: Strand,
        column: usize,
        bound: Option<f64>,
    ) -> Result<Answer, Error> {
        let go_on = |_| self.go_on().is_ok();
        let report = (self.batch).compare_on(self.number, (row, strand, column), bound, &go_on);
        report.map(Answer::from)
    }
}

/// Works through `tasks` on all threads, each of which gets its function from `start`. A task
/// comes with the edges of its tree, as a guide to how long it takes. `each` gets the results in
/// order, on this thread, until it returns `false`, and keeps the caller's progress up to date.
///
/// If no thread can start, this one does the work.
pub fn run<'w, Task: Send, Done: Send, Work: FnMut(Task) -> Result<Done, Error>>(
    batch: &'w Batch,
    caller: &'w Caller,
    tasks: impl Iterator<Item = (usize, Task)> + Send,
    start: impl Fn(Worker<'w>) -> Work + Sync,
    mut each: impl FnMut(Done) -> Result<bool, Error>,
) -> Result<(), Error> {
    let flag = &caller.is_cancelled;
    flag.store(false, Ordering::Relaxed);
    let (start, tasks) = (&start, &Mutex::new(tasks));
    let worker = |number, watch| Worker {
        batch,
        number,
        watch,
    };
    // Each chunk has a channel for its results, and the channels queue in the order of the chunks.
    let (queue, chunks) = mpsc::sync_channel(CHUNKS_AHEAD * batch.threads());
    thread::scope(|scope| {
        // However this thread leaves, the others stop: they find the flag set, or no receiver.
        let (_cancel, chunks) = (SetOnDrop(flag), chunks);
        let spawn = |&number: &usize| {
            let queue = queue.clone();
            let serve = move || serve(start(worker(number, Watch::Flag(flag))), tasks, &queue);
            thread::Builder::new().spawn_scoped(scope, serve).is_ok()
        };
        let wanted = batch.threads().min(batch.budget.threads);
        if (0..wanted).take_while(spawn).count() == 0 {
            let mut work = start(worker(0, Watch::Caller(caller)));
            for (_, task) in &mut *lock(tasks) {
                if !each(work(task)?)? {
                    return Ok(());
                }
                caller.tell_if_due()?;
            }
            return caller.tell();
        }
        drop(queue);

        while let Some(chunk) = receive(&chunks, || caller.tell())? {
            // A chunk is lost only if its thread panics, which the scope then passes on.
            let results = receive(&chunk, || caller.tell())?;
            for result in results.unwrap_or(Err(urted::Error::Inconsistent.into()))? {
                if !each(result)? {
                    return Ok(());
                }
            }
            caller.tell()?;
        }
        Ok(())
    })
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

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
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
