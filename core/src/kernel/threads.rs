//! Sharing independent tasks among the caller's threads.

use crate::base::IS_COMPACT;
use crate::base::executor::Executor;

/// What a thread does: it gets its own number, and the tasks that it claims one by one.
type Work<'w> = &'w dyn Fn(usize, &mut dyn Iterator<Item = u32>);

#[derive(Clone, Copy)]
pub struct Team<'a> {
    #[cfg_attr(not(target_has_atomic = "ptr"), expect(dead_code))]
    executor: Option<&'a dyn Executor>,
    threads: usize,
}

impl<'a> Team<'a> {
    /// At most `most` of the executor's threads, and at least the calling one.
    pub fn new(executor: Option<&'a dyn Executor>, most: usize) -> Self {
        let executor = executor.filter(|_| !IS_COMPACT && cfg!(target_has_atomic = "ptr"));
        let threads = executor.map_or(1, Executor::threads).min(most).max(1);
        Self { executor, threads }
    }

    pub fn threads(&self) -> usize {
        if IS_COMPACT { 1 } else { self.threads }
    }

    /// Runs the tasks `0..count`.
    ///
    /// # Safety
    /// `work` may run on several threads at once, each with its own number and its own tasks.
    pub unsafe fn share(&self, count: u32, work: Work) {
        #[cfg(target_has_atomic = "ptr")]
        if let Some(executor) = self.executor.filter(|_| self.threads() > 1 && count > 1) {
            use core::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

            struct Shared<'w>(Work<'w>);
            // SAFETY: by the contract above.
            unsafe impl Sync for Shared<'_> {}

            let (shared, threads) = (&Shared(work), self.threads.min(count as usize));
            let (next_thread, next_task) = (AtomicUsize::new(0), AtomicU32::new(0));
            executor.run(threads, &|| {
                let (thread, Shared(work)) = (next_thread.fetch_add(1, Relaxed), { shared });
                if thread < threads && next_task.load(Relaxed) < count {
                    let claim =
                        || Some(next_task.fetch_add(1, Relaxed)).filter(|&task| task < count);
                    work(thread, &mut core::iter::from_fn(claim));
                }
            });
            // An executor that could start no thread leaves all tasks to this one.
            let done = next_task.into_inner();
            if done < count {
                work(0, &mut (done..count));
            }
            return;
        }
        work(0, &mut (0..count));
    }
}
