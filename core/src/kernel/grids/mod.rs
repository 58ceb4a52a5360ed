//! A program against steps that the caller lists itself.

pub mod grid;
pub mod panels;
