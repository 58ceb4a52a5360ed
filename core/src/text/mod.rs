//! Trees from text.
