//! The threads of one large comparison.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{hint, thread};

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};
use urted::Executor;

use crate::memory::affordable_threads;

/// A waiting thread offers its core to others after this many looks: a few microseconds. That keeps
/// system calls out of a handover, and lets a team with more threads than cores get on.
const LOOKS_BETWEEN_YIELDS: u32 = 256;

/// The calling thread and its helpers, which start when there is first work to share.
///
/// None of them sleeps while the team exists: a comparison shares out hundreds of short passes, and
/// a thread that is woken for one often lands on the waker's own core, above all in a virtual machine.
pub struct Team {
    threads: usize,
    /// `None` if the system refused the threads. The caller then does all the work.
    helpers: OnceCell<Option<ThreadPool>>,
    signals: Arc<Signals>,
}

#[derive(Default)]
struct Signals {
    /// Copies of the work that wait in the pool's queue. Idle helpers watch this, not the queue.
    queued: AtomicUsize,
    is_disbanded: AtomicBool,
}

impl Team {
    /// `None` for a team of one.
    pub fn new(threads: usize) -> Option<Self> {
        (threads > 1).then(|| Self {
            threads,
            helpers: OnceCell::new(),
            signals: Arc::default(),
        })
    }

    fn start(&self) -> Option<ThreadPool> {
        let helpers = Some(affordable_threads(self.threads - 1, 0)).filter(|&count| count > 0)?;
        let pool = ThreadPoolBuilder::new().num_threads(helpers).build().ok()?;
        #[cfg(target_os = "linux")]
        leave_this_core(&pool);
        let signals = Arc::clone(&self.signals);
        pool.spawn_broadcast(move |_| {
            wait_until(|| {
                while signals.queued.load(Ordering::Relaxed) > 0
                    && rayon::yield_now() == Some(Yield::Executed)
                {}
                signals.is_disbanded.load(Ordering::Relaxed)
            });
        });
        Some(pool)
    }
}

fn wait_until(is_over: impl Fn() -> bool) {
    loop {
        for _ in 0..LOOKS_BETWEEN_YIELDS {
            if is_over() {
                return;
            }
            hint::spin_loop();
        }
        thread::yield_now();
    }
}

/// A new thread can wait on its creator's core for tens of milliseconds while others idle. Each
/// helper steps off it, and is then free again. If the system refuses, only time is lost.
#[cfg(target_os = "linux")]
fn leave_this_core(pool: &ThreadPool) {
    use rustix::thread::{sched_getaffinity, sched_getcpu, sched_setaffinity};
    let (Ok(allowed), busy) = (sched_getaffinity(None), sched_getcpu()) else {
        return;
    };
    let mut others = allowed;
    others.unset(busy);
    pool.spawn_broadcast(move |_| {
        _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
    });
    thread::yield_now();
}

impl Drop for Team {
    fn drop(&mut self) {
        self.signals.is_disbanded.store(true, Ordering::Relaxed);
    }
}

impl Executor for Team {
    fn threads(&self) -> usize {
        self.threads
    }

    fn run(&self, copies: usize, work: &(dyn Fn() + Sync)) {
        let helpers = (copies > 1).then(|| self.helpers.get_or_init(|| self.start()));
        let Some(Some(helpers)) = helpers else {
            return (0..copies).for_each(|_| work());
        };
        let (queued, unfinished) = (&self.signals.queued, &AtomicUsize::new(copies - 1));
        helpers.in_place_scope(|scope| {
            queued.fetch_add(copies - 1, Ordering::Relaxed);
            for _ in 1..copies {
                scope.spawn(|_| {
                    queued.fetch_sub(1, Ordering::Relaxed);
                    let _finished = CountDown(unfinished);
                    work();
                });
            }
            work();
            // The end of the scope would wait asleep.
            wait_until(|| unfinished.load(Ordering::Relaxed) == 0);
        });
    }
}

/// Counts a copy as finished even if it panics, so that the panic reaches the caller.
struct CountDown<'a>(&'a AtomicUsize);

impl Drop for CountDown<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
