//! The program, end to end.

mod address_space;
mod bases;
mod collections;
mod cost_files;
mod distance;
mod files;
mod formats;
mod inspect;
mod limits;
mod models;
mod outputs;
mod picture;
mod rna;
mod shared;
mod support;
#[cfg(target_os = "linux")]
mod terminal;
