//! The headers compile, without a warning, in every dialect that they promise.

use std::path::Path;

/// The pinned sizes, offsets and constants.
const LAYOUT: &str = "c/layout.c";

fn compile(source: &str, language: &str, flags: &[&str]) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    // Outside a build script cc must be told the target, which only picks the default flags.
    let target = format!("{}-unknown-linux-gnu", std::env::consts::ARCH);
    let compiler = cc::Build::new()
        .cargo_metadata(false)
        .host(&target)
        .target(&target)
        .opt_level(0)
        .debug(false)
        .no_default_flags(true)
        .cpp(language == "c++")
        .include(package.join("../include"))
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true)
        .get_compiler();
    let output = compiler
        .to_command()
        .args([
            "-pedantic",
            "-Wconversion",
            "-Wshadow",
            "-fsyntax-only",
            "-x",
            language,
        ])
        .args(flags)
        .arg(package.join(source))
        .output();
    let Ok(output) = output else {
        let missing = compiler.path().display();
        assert!(
            std::env::var_os("URTED_REQUIRE_TOOLS").is_none(),
            "{missing} is required, and missing"
        );
        return eprintln!("skipped, for want of {missing}");
    };
    assert!(
        output.status.success(),
        "{flags:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn the_header_is_c() {
    for standard in ["-std=c99", "-std=c11", "-std=c17"] {
        compile(LAYOUT, "c", &[standard, "-Wstrict-prototypes"]);
    }
}

#[test]
fn the_header_is_cpp() {
    for standard in ["-std=c++11", "-std=c++17", "-std=c++20"] {
        compile(LAYOUT, "c++", &[standard]);
    }
}

#[test]
fn the_layout_does_not_depend_on_the_size_of_enums() {
    compile(LAYOUT, "c", &["-fshort-enums"]);
}

#[test]
fn the_wrapper_needs_no_exceptions() {
    let source = "../c-examples/wrapper.cpp";
    compile(
        source,
        "c++",
        &["-std=c++17", "-fno-exceptions", "-fno-rtti"],
    );
    compile(source, "c++", &["-std=c++20"]);
}
