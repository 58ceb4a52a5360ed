//! The optional folder of reference data, which `URTED_SHARED` names.

use std::path::PathBuf;

pub use crate::shared_tests as tests;

/// The path of `relative` in the folder. A missing file is a failure.
pub fn path(relative: &str) -> PathBuf {
    let folder = std::env::var_os("URTED_SHARED").expect("URTED_SHARED names the reference data");
    let path = PathBuf::from(folder).join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// Makes a test of each function named. Without `URTED_SHARED` they are reported as ignored.
#[macro_export]
macro_rules! shared_tests {
    ($($function:ident),+ $(,)?) => {
        mod with_shared_data {
            $($crate::shared_test! {
                fn $function() {
                    super::$function()
                }
            })+
        }
    };
}

#[cfg(has_shared_data)]
#[doc(hidden)]
#[macro_export]
macro_rules! shared_test {
    ($test:item) => {
        #[test]
        $test
    };
}

#[cfg(not(has_shared_data))]
#[doc(hidden)]
#[macro_export]
macro_rules! shared_test {
    ($test:item) => {
        #[test]
        #[ignore = "URTED_SHARED is not set"]
        $test
    };
}
