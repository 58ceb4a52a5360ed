//! Threads for a stream of pairs.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};

use anyhow::{Context, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};
use urted::{Options, Report, Tree};

use crate::input::Collection;
use crate::job::Job;
use crate::memory::Workspace;
use crate::output::Output;
use crate::progress::Bar;

/// A thread takes pairs until the products of their sizes add up to this: a few milliseconds, long
/// against the cost of handing them over and short against the end of the job.
const CHUNK_WORK: usize = 1 << 17;
/// The part of that which any pair takes, however small.
const PAIR_WORK: usize = 128;
/// How many chunks each thread may be ahead of the output. It bounds the memory for results.
const CHUNKS_AHEAD: usize = 32;

fn pool(threads: usize) -> Result<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.with_context(|| format!("cannot start {threads} threads"))
}

/// Comparisons between the trees of two collections, which may be one.
pub struct Batch<'a> {
    job: &'a Job<'a>,
    sides: [&'a Collection; 2],
    pub rows: Vec<Tree<'a>>,
    pub columns: Vec<Tree<'a>>,
    threads: usize,
    cancelled: AtomicBool,
}

/// One thread of a [`Batch`], with its workspace.
pub struct Worker<'a> {
    batch: &'a Batch<'a>,
    workspace: Workspace,
}

/// What a [`Batch`] does with each task.
pub trait Tasks: Sync {
    type Task: Send;
    type Done: Send;
    /// The row and column that a task compares, if it compares any.
    fn pair(&self, task: &Self::Task) -> Option<(usize, usize)>;
    fn work(&self, task: Self::Task, worker: &mut Worker) -> Result<Self::Done>;
}

impl<'a> Batch<'a> {
    /// Takes as many threads as are wanted and have room for the largest pair, or refuses the job.
    pub fn new(job: &'a Job, sides: [&'a Collection; 2], threads: Option<u16>) -> Result<Self> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let mut batch = Self {
            job,
            sides,
            rows: sides[0].trees(),
            columns: sides[1].trees(),
            threads: 1,
            cancelled: AtomicBool::new(false),
        };
        let (row, column) = batch.largest_pair();
        let (a, b) = (batch.rows[row], batch.columns[column]);
        let needed = urted::workspace_size(a.len(), b.len(), &job.options())?.minimum;
        if needed > job.memory {
            // Only similar trees fit now. If these are not, the refusal comes before any output.
            batch.worker().compare(row, column, None)?;
        }
        let wanted = threads.map_or_else(cores, usize::from);
        batch.threads = (job.memory / needed.max(1)).clamp(1, wanted);
        Ok(batch)
    }

    /// Within one collection, a tree meets itself only if that can cost something.
    fn largest_pair(&self) -> (usize, usize) {
        let largest = |trees: &[Tree], except: Option<usize>| {
            let others = (0..trees.len()).filter(|&index| Some(index) != except);
            others.max_by_key(|&index| trees[index].len()).unwrap_or(0)
        };
        let row = largest(&self.rows, None);
        let is_one = std::ptr::eq(self.sides[0], self.sides[1]);
        let skips_itself = is_one && self.job.costs.is_reflexive();
        (row, largest(&self.columns, skips_itself.then_some(row)))
    }

    fn worker(&self) -> Worker<'_> {
        Worker {
            batch: self,
            workspace: Workspace::new(self.job.memory / self.threads),
        }
    }

    /// Works through `count` tasks on all threads. `print` gets their results in order, on this
    /// thread, and the whole lines that it appends go to `output` as they come.
    pub fn run<T: Tasks>(
        &self,
        kind: &T,
        (count, tasks): (u64, impl Iterator<Item = T::Task> + Send),
        output: &mut Output,
        mut print: impl FnMut(T::Done, &mut String) -> Result<()>,
    ) -> Result<()> {
        let tasks = Mutex::new(tasks);
        // Each chunk has a channel for its results, and the channels queue in the order of the chunks.
        let (queue, chunks) = mpsc::sync_channel(CHUNKS_AHEAD * self.threads);
        pool(self.threads)?.in_place_scope(|scope| {
            for _ in 0..self.threads {
                let (queue, tasks) = (queue.clone(), &tasks);
                scope.spawn(move |_| self.serve(kind, tasks, &queue));
            }
            drop(queue);

            let (bar, mut text, mut done) = (Bar::new(), String::new(), 0);
            let printed = chunks.into_iter().try_for_each(|chunk: Chunk<T>| {
                let unfinished = text.len();
                for result in chunk.recv()?? {
                    print(result, &mut text)?;
                    done += 1;
                }
                if let Some(last) = text[unfinished..].rfind('\n') {
                    bar.beside(|| output.write(text.drain(..=unfinished + last).as_str()))?;
                }
                bar.update(done, count);
                Ok(())
            });
            self.cancelled.store(printed.is_err(), Ordering::Relaxed);
            printed
        })
    }

    fn serve<T: Tasks>(
        &self,
        kind: &T,
        tasks: &Mutex<impl Iterator<Item = T::Task>>,
        queue: &mpsc::SyncSender<Chunk<T>>,
    ) {
        let mut worker = self.worker();
        while let Ok(mut tasks) = tasks.lock() {
            let (mut chunk, mut work) = (Vec::new(), 0_usize);
            for task in tasks.by_ref() {
                let product = |(row, column): (usize, usize)| {
                    let (a, b) = (self.rows[row], self.columns[column]);
                    a.len().saturating_mul(b.len())
                };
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
            let done = chunk.into_iter().map(|task| kind.work(task, &mut worker));
            if results.send(done.collect()).is_err() {
                return;
            }
        }
    }
}

type Chunk<T> = mpsc::Receiver<Result<Vec<<T as Tasks>::Done>>>;

impl Worker<'_> {
    /// `bound` replaces the job's own.
    pub fn compare(&mut self, row: usize, column: usize, bound: Option<f64>) -> Result<Report> {
        let batch = self.batch;
        let (a, b) = (batch.rows[row], batch.columns[column]);
        let go_on = |_| !batch.cancelled.load(Ordering::Relaxed);
        let mut options = batch.job.options();
        options.progress = Some(&go_on);
        options.max_distance = bound.or(options.max_distance);
        let compare = |options: &Options, memory: &mut _| urted::distance(a, b, options, memory);
        let report = self.workspace.run((a.len(), b.len()), &options, compare);
        report.with_context(|| {
            let [rows, columns] = batch.sides.map(|side| &side.entries);
            format!("{} against {}", rows[row].name, columns[column].name)
        })
    }
}
