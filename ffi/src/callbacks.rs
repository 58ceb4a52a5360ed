//! The caller's C functions behind the core's traits.

use core::ffi::c_void;
use core::ptr;

use urted::{CostFunction, Edge, Executor};

use crate::options::urted_options;

impl urted_options {
    fn cost(&self, a: *const Edge, b: *const Edge) -> f64 {
        // SAFETY: the caller supplied this function for this context, and edges have its layout.
        self.cost_function.map_or(f64::NAN, |cost| unsafe {
            cost(self.cost_context, a.cast(), b.cast())
        })
    }

    pub(crate) fn should_go_on(&self, progress: urted::Progress) -> bool {
        // SAFETY: the caller supplied this function for this context.
        self.progress.is_none_or(|report| unsafe {
            report(self.progress_context, progress.done, progress.planned) == 0
        })
    }
}

impl CostFunction for urted_options {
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

impl Executor for urted_options {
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
