//! For the command line, Python and the benchmark, and no part of the interface: what users call the
//! algorithms and the kernels.

use urted::{Algorithm, Kernel};

/// Every algorithm, the default first.
pub const ALGORITHMS: &[(&str, Algorithm)] = &[
    ("auto", Algorithm::Auto),
    ("cubic", Algorithm::Cubic),
    ("loglog", Algorithm::LogLog),
    ("klein", Algorithm::Klein),
    ("demaine", Algorithm::Demaine),
    ("zhang-shasha", Algorithm::ZhangShasha),
];

/// Every kernel, the default first.
pub const KERNELS: &[(&str, Kernel)] = &[
    ("auto", Kernel::Auto),
    ("portable", Kernel::Portable),
    ("sse2", Kernel::Sse2),
    ("avx2", Kernel::Avx2),
    ("avx512", Kernel::Avx512),
    ("neon", Kernel::Neon),
];
