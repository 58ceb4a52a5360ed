//! The threads of one large comparison.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder, Yield};
use urted::Executor;

/// The calling thread and its helpers. None of them sleeps while the team exists: a comparison
/// shares out hundreds of short passes, and a thread that is woken for one often lands on the
/// waker's own core, above all in a virtual machine.
pub struct Team {
    pool: ThreadPool,
    is_disbanded: Arc<AtomicBool>,
}

impl Team {
    /// `None` for a team of one.
    pub fn new(threads: usize) -> Result<Option<Self>, ThreadPoolBuildError> {
        if threads < 2 {
            return Ok(None);
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads - 1).build()?;
        #[cfg(target_os = "linux")]
        leave_this_core(&pool);
        let is_disbanded = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_disbanded);
        pool.spawn_broadcast(move |_| {
            while !flag.load(Ordering::Relaxed) {
                if rayon::yield_now() != Some(Yield::Executed) {
                    thread::yield_now();
                }
            }
        });
        Ok(Some(Self { pool, is_disbanded }))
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
}

impl Drop for Team {
    fn drop(&mut self) {
        self.is_disbanded.store(true, Ordering::Relaxed);
    }
}

impl Executor for Team {
    fn threads(&self) -> usize {
        self.pool.current_num_threads() + 1
    }

    fn run(&self, copies: usize, work: &(dyn Fn() + Sync)) {
        let unfinished = AtomicUsize::new(copies);
        let share = || {
            work();
            unfinished.fetch_sub(1, Ordering::Relaxed);
        };
        self.pool.in_place_scope(|scope| {
            (1..copies).for_each(|_| scope.spawn(|_| share()));
            if copies > 0 {
                share();
            }
            // The end of the scope would wait asleep.
            while unfinished.load(Ordering::Relaxed) > 0 {
                thread::yield_now();
            }
        });
    }
}
