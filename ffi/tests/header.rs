//! `include/urted.h` must be what cbindgen writes. `URTED_WRITE_HEADER=1` rewrites it.

use std::path::Path;
use std::{env, fs};

fn generate() -> String {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(package.join("cbindgen.toml")).unwrap();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(package.join("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut generated);
    String::from_utf8(generated).unwrap()
}

#[test]
fn the_header_is_current() {
    let generated = generate();
    let header = Path::new(env!("CARGO_MANIFEST_DIR")).join("../include/urted.h");
    if env::var_os("URTED_WRITE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(&header).unwrap() == generated,
        "include/urted.h has drifted: run `URTED_WRITE_HEADER=1 cargo test -p urted-ffi`"
    );
}

#[test]
fn every_function_says_since_when_it_exists() {
    let header = generate();
    let lines: Vec<_> = header.lines().collect();
    let declares = |line: &str| {
        line.starts_with(char::is_lowercase) && !line.starts_with("typedef") && line.contains('(')
    };
    let functions: Vec<_> = lines.windows(2).filter(|pair| declares(pair[1])).collect();
    assert!(!functions.is_empty());
    for pair in functions {
        assert!(pair[0].contains("Since 0."), "{}", pair[1]);
    }
}
