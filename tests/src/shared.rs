//! The optional folder of reference data.

use std::path::PathBuf;

/// The path of `relative` in the folder that `URTED_SHARED` names, or `None` where it is unset.
/// Once it is set, a missing file is a failure.
pub fn path(relative: &str) -> Option<PathBuf> {
    let Some(folder) = std::env::var_os("URTED_SHARED").filter(|folder| !folder.is_empty()) else {
        eprintln!("skipped: URTED_SHARED is not set");
        return None;
    };
    let path = PathBuf::from(folder).join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    Some(path)
}
