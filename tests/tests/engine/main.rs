//! The engine against oracles and against its own promises. One program, so that it links once.

mod bounds;
mod control;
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
mod similar;
mod support;
mod workspace;
