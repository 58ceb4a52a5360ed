//! RNA by its sequence and its structure, through the public interface.

mod alignments;
mod oracle;
mod outputs;

use urted_host::{Alignment, Comparer, Costs, Options, SequenceCosts, Tree};

fn molecule(sequence: &str, structure: &str) -> Tree {
    Tree::from_rna(sequence, Some(structure)).unwrap()
}

/// The alignment under the first preset, on the nearer strand.
fn align(a: &Tree, b: &Tree) -> Alignment {
    let (costs, mut options) = (SequenceCosts::predicted(), Options::default());
    (options.costs, options.both_strands) = (Costs::RnaSequence(&costs), true);
    let mapping = Comparer::new().mapping(a, b, &options).unwrap();
    mapping.alignment(options.costs).unwrap().unwrap()
}
