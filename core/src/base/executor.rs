//! The caller's threads.

/// The caller's threads.
pub trait Executor {
    /// How many calls can run at once.
    fn threads(&self) -> usize;
    /// Calls `work` `copies` times, at once if it can, and returns when every call has returned.
    /// The calls share the work among themselves and never wait for each other.
    fn run(&self, copies: usize, work: &(dyn Fn() + Sync));
}
