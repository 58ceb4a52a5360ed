//! Edit scripts.
