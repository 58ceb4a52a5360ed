//! What the suites, the fuzz targets and the benchmark share.

pub mod shared;
