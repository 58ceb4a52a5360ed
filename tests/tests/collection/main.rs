//! The index against the plain scan.

mod boundary;
mod contract;
mod support;
