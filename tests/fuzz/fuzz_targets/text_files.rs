//! Any bytes through the reader of files: gzip, encodings, detection and every format of trees. The
//! first byte chooses the format, or none, and the second the options.
#![no_main]

use std::collections::HashSet;

use urted::label;
use urted_host::read::{Format, ReadOptions};
use urted_host::{Labels, Reader, Tree};

fn check(tree: &Tree) {
    let origin = tree.origin();
    // The reader skips these checks, since its builders are meant to pass them.
    Tree::new(tree.edges().to_vec(), tree.labels(), origin.clone()).unwrap();
    assert!(!tree.name().is_empty());
    assert!(
        tree.places()
            .is_none_or(|places| places.len() == tree.len())
    );
    if let Some(sequence) = &origin.sequence {
        let pairs = tree.edges().iter().filter(|e| e.label == label::PAIRED);
        assert_eq!(sequence.len(), tree.len() + pairs.count());
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [format, bits, text @ ..] = data else {
        return;
    };
    let mut options = ReadOptions::default();
    options.format = Format::ALL.get(usize::from(format % 16)).copied();
    options.rooted = bits & 1 != 0;
    options.unpair_crossing = bits & 2 != 0;
    options.underscores_as_blanks = bits & 4 != 0;
    options.each_sequence = bits & 8 != 0;
    options.max_memory = Some(0);
    let mut reader = Reader::new(options, &Labels::new());
    match reader.text("input", text) {
        Ok(collection) => {
            let names: HashSet<&str> = collection.trees.iter().map(Tree::name).collect();
            assert!(!names.is_empty() && names.len() == collection.trees.len());
            collection.trees.iter().for_each(check);
            assert!(collection.warnings.iter().all(|w| w.starts_with("input:")));
            reader.label_warnings();
        }
        Err(error) => assert!(error.to_string().contains("input"), "{error}"),
    }
});
