//! The native part of the Python package. `package/urted` gives it its public form, and
//! `_native.pyi` there has its types.
//!
//! The GIL is held while Python objects become plain data, and released for the work on that data.
//! Nothing is then asked of Python but whether to go on.
#![deny(unsafe_code)]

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

// The table of labels relies on the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        build::{from_coordinates, from_parents, walk},
        costs::{Costs, check_answers},
        many::{cdist, cpdist, join, nearest, pdist},
        pair::{Mapping, distance, every_rooting, mapping},
        pickle::{restore, store},
        read::{parse, read},
        shape::{Shape, distinct_labels},
    };

    #[pymodule_export]
    #[expect(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
