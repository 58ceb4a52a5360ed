//! Any bytes as a cost file.
#![no_main]

use std::sync::LazyLock;

use tempfile::NamedTempFile;
use urted_host::Reader;

static FILE: LazyLock<NamedTempFile> = LazyLock::new(|| NamedTempFile::new().unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (path, mut reader) = (FILE.path(), Reader::default());
    std::fs::write(path, data).unwrap();
    match reader.costs(path) {
        // No tree was read, so none has the file's labels.
        Ok(_) => assert_eq!(reader.label_warnings().len(), 1),
        Err(error) => assert!(error.to_string().contains(path.to_str().unwrap())),
    }
});
