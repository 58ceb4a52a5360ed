//! Kinds of input that once gave a wrong answer, a late one or none, each with its right value.

mod costs;
mod large;
