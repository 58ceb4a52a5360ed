//! Trees from parent arrays, adjacency lists and coordinates.
