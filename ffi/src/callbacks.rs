//! The caller's C functions behind the core's traits.

use core::ffi::c_void;
use core::ptr;

use urted::{CostFunction, Edge, Executor, Progress};

use crate::options::{
    urted_cost_function, urted_executor_function, urted_options, urted_progress_function,
};

/// A copy, so that a callback which edits the caller's options cannot undo their checks.
pub(crate) struct Callbacks {
    cost_function: urted_cost_function,
    cost_context: *mut c_void,
    progress: urted_progress_function,
    progress_context: *mut c_void,
    executor: urted_executor_function,
    executor_context: *mut c_void,
    threads: u32,
}

impl Callbacks {
    pub(crate) fn of(options: &urted_options) -> Self {
        Self {
            cost_function: options.cost_function,
            cost_context: options.cost_context,
            progress: options.progress,
            progress_context: options.progress_context,
            executor: options.executor,
            executor_context: options.executor_context,
            threads: options.threads,
        }
    }

    fn cost(&self, a: *const Edge, b: *const Edge) -> f64 {
        // SAFETY: the caller supplied this function for this context, and edges have its layout.
        self.cost_function.map_or(f64::NAN, |cost| unsafe {
            cost(self.cost_context, a.cast(), b.cast())
        })
    }

    pub(crate) fn progress(&self) -> Option<impl Fn(Progress) -> bool> {
        let (report, context) = (self.progress?, self.progress_context);
        // SAFETY: the caller supplied this function for this context.
        Some(move |progress: Progress| unsafe {
            report(context, progress.done, progress.planned) == 0
        })
    }
}

impl CostFunction for Callbacks {
    fn delete(&self, a: &Edge) -> f64 {
        self.cost(a, ptr::null())
    }

    fn insert(&self, b: &Edge) -> f64 {
        self.cost(ptr::null(), b)
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        self.cost(a, b)
    }
}

type Work<'a> = &'a (dyn Fn() + Sync);

impl Executor for Callbacks {
    fn threads(&self) -> usize {
        self.threads.max(1) as usize
    }

    fn run(&self, copies: usize, work: Work) {
        unsafe extern "C" fn call(argument: *mut c_void) {
            // SAFETY: `argument` is the `work` below, which outlives the executor's call.
            unsafe { (*argument.cast::<Work>())() }
        }
        if let Some(execute) = self.executor {
            let argument = (&raw const work).cast_mut().cast();
            // SAFETY: the caller supplied this function for this context; `work` is `Sync`.
            unsafe { execute(self.executor_context, copies as u32, Some(call), argument) }
        }
    }
}
