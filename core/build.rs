//! Tells the kernel of Arm's DSP instructions, for which stable Rust has no `target_feature`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(urted_arm_dsp)");
    if std::env::var("TARGET").is_ok_and(|target| target.starts_with("thumbv7em-")) {
        println!("cargo::rustc-cfg=urted_arm_dsp");
    }
}
