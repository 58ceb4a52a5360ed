//! The native part of the Python package. `package/urted` gives it its public form, and
//! `_native.pyi` there has its types.
//!
//! The GIL is held while Python objects become plain data, and released for the work on that data.
//! Nothing is then asked of Python but whether to go on.
#![deny(unsafe_code)]

mod alignment;
mod array;
mod build;
mod costs;
mod error;
mod labels;
mod many;
mod options;
mod pair;
mod pickle;
mod read;
mod shape;
mod watch;
mod write;

// The table of labels relies on the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        alignment::{identity, mapping, picture, rna_rows, rna_text},
        build::{from_coordinates, from_parents, from_rna, walk},
        costs::{Costs, check_answers, cost_file},
        many::{cdist, cpdist, join, nearest, pdist},
        pair::{distance, every_rooting},
        pickle::{restore, store},
        read::{input_limit, knows_encoding, parse, read},
        shape::{Shape, distinct_labels, missing_lengths},
        write::{paths, to_text},
    };

    #[pymodule_export]
    #[expect(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
