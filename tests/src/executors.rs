//! Executors that share out work in different ways.

use urted::Executor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threads {
    /// So many threads at once, the caller's among them.
    Parallel(usize),
    /// Claims so many threads, but makes the calls one after another.
    Serial(usize),
}

impl Executor for Threads {
    fn threads(&self) -> usize {
        let (Self::Parallel(threads) | Self::Serial(threads)) = *self;
        threads
    }

    fn run(&self, copies: usize, work: &(dyn Fn() + Sync)) {
        match self {
            Self::Parallel(_) if copies > 1 => std::thread::scope(|scope| {
                for _ in 1..copies {
                    scope.spawn(work);
                }
                work();
            }),
            _ => (0..copies).for_each(|_| work()),
        }
    }
}
