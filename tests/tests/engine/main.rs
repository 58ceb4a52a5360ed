//! The engine against oracles and against its own promises. One program, so that it links once.

mod bounds;
mod control;
mod corridor;
mod costs;
mod grids;
mod growth;
mod mappings;
mod needed;
mod oracles;
mod properties;
mod pruning;
mod rootings;
mod sampling;
mod shared_data;
mod support;
mod workspace;
