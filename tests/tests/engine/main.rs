//! The engine against oracles and against its own promises. One program, so that it links once.

mod oracles;
