//! A program against all intervals of a window, a block of starts at a time.

pub mod block;
pub mod pass;
pub mod step_list;
pub mod window;
