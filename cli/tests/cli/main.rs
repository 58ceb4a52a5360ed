//! The program, end to end.

mod collections;
mod cost_files;
mod distance;
mod files;
mod formats;
mod limits;
mod picture;
mod shared;
mod support;
