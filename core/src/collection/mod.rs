//! Searching and joining collections of trees.
