//! The version query.

/// The version of this header.
pub const URTED_VERSION_MAJOR: u32 = 0;
pub const URTED_VERSION_MINOR: u32 = 1;
pub const URTED_VERSION_PATCH: u32 = 1;

/// The version of the library that is linked, in the form of URTED_VERSION. Since 0.1.0.
#[unsafe(no_mangle)]
pub extern "C" fn urted_version() -> u32 {
    URTED_VERSION_MAJOR * 1_000_000 + URTED_VERSION_MINOR * 1_000 + URTED_VERSION_PATCH
}

#[test]
fn the_constants_follow_the_manifest() {
    assert_eq!(
        Ok(URTED_VERSION_MAJOR),
        env!("CARGO_PKG_VERSION_MAJOR").parse()
    );
    assert_eq!(
        Ok(URTED_VERSION_MINOR),
        env!("CARGO_PKG_VERSION_MINOR").parse()
    );
    assert_eq!(
        Ok(URTED_VERSION_PATCH),
        env!("CARGO_PKG_VERSION_PATCH").parse()
    );
}
