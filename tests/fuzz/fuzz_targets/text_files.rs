//! Any bytes through the command line's readers: encodings, NEXUS, edge lists and cost files.
#![no_main]
#![allow(unused, reason = "only the program's readers are called")]

#[path = "../../../cli/src/args.rs"]
mod args;
#[path = "../../../cli/src/input/mod.rs"]
mod input;
#[path = "../../../cli/src/memory.rs"]
mod memory;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use input::{CostRules, LabelTable, Reader, Source};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let args = args::InputArgs {
        format: args::InputFormat::Auto,
        encoding: None,
        keep_root: false,
        ignore_inner_labels: false,
        unpair_crossing: true,
    };
    let mut reader = Reader::new(&args, false, 0);
    match reader.trees(OsStr::from_bytes(data), Some("input")) {
        Ok(collection) => {
            for entry in &collection.entries {
                assert!(std::ptr::eq(collection.find(&entry.name).unwrap(), entry));
                let labels = reader.labels.count();
                assert!(entry.tree().edges().iter().all(|edge| edge.label < labels));
            }
        }
        Err(error) => assert!(error.to_string().starts_with("input")),
    }
    if let Ok(source) = Source::decode("input", data, None)
        && let Err(error) = CostRules::read(&source, &mut LabelTable::new())
    {
        assert!(error.to_string().starts_with("input"));
    }
});
