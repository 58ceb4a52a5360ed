//! Tells `shared::tests!` whether the reference data is asked for, since a test can be marked as
//! ignored only while it is compiled.

fn main() {
    println!("cargo::rerun-if-env-changed=URTED_SHARED");
    println!("cargo::rustc-check-cfg=cfg(has_shared_data, urted_compact)");
    if std::env::var_os("URTED_SHARED").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=has_shared_data");
    }
}
