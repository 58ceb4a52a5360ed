//! The C ABI of urted: it checks pointers, converts, and calls the core.
//!
//! cbindgen copies the doc comments into `include/urted.h`, so they speak C. The rules that every
//! function keeps, and with them each one's safety contract, stand once, at the top of that header.
#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

// The header lists declarations in this order.
mod version;

mod status;

mod tree;

mod build;

mod labels;

mod text;

mod costs;

mod options;

mod rna;

mod compare;

mod script;

mod prepared;

mod index;

mod callbacks;
mod failure;
mod handle;
mod overlap;
mod pointers;
#[cfg(feature = "standalone")]
mod standalone;
