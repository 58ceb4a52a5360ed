//! How much memory the process may use.

mod address_space;
mod control_groups;

use std::path::Path;
use std::sync::OnceLock;

use bytesize::ByteSize;

use crate::{Error, ErrorKind};
pub use address_space::{
    address_space_limit, affordable_threads, check_room, collected, filled, reserve,
    spare_address_space, zeroed,
};
use control_groups::control_group_limit;

/// Stands for the machine's memory where the system does not tell it.
const UNKNOWN_MEMORY: u64 = 4 << 30;

/// The default cap on memory, in bytes: half of the least of the machine's memory and, on Linux,
/// the limits of the process's control groups and of its address space. It is found once.
pub fn default_max_memory() -> usize {
    process_limit() / 2
}

/// The most bytes that this process can hold.
pub fn process_limit() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        let machine = Some(system.total_memory()).filter(|&bytes| bytes > 0);
        let limits = [control_group_limit(Path::new("/")), address_space_limit()];
        let least =
            (limits.into_iter().flatten()).fold(machine.unwrap_or(UNKNOWN_MEMORY), u64::min);
        usize::try_from(least).unwrap_or(usize::MAX)
    })
}

/// For the command line and Python, and no part of the interface: reads `2GiB`, `500MB` or a number
/// of bytes. A bare `K`, `M`, `G` or `T` is binary, as in Slurm.
///
/// # Errors
/// [`ErrorKind::Options`] if it is no size.
#[doc(hidden)]
pub fn parse_size(text: &str) -> Result<usize, Error> {
    let is_bare = text.ends_with(['k', 'K', 'm', 'M', 'g', 'G', 't', 'T']);
    let size = format!("{text}{}", if is_bare { "iB" } else { "" }).parse::<ByteSize>();
    let size =
        size.map_err(|_| Error::new(ErrorKind::Options, "write a size such as 500MB or 2GiB"))?;
    Ok(usize::try_from(size.as_u64()).unwrap_or(usize::MAX))
}

pub fn describe(bytes: usize) -> String {
    ByteSize(bytes as u64).display().iec().to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_their_units() {
        for (text, bytes) in [
            ("4096", 4096),
            ("2G", 2 << 30),
            ("2GiB", 2 << 30),
            ("1.5 mib", 3 << 19),
            ("500MB", 500_000_000),
            ("64k", 65536),
        ] {
            assert_eq!(parse_size(text).ok(), Some(bytes), "{text}");
        }
        for text in ["", "lots", "-1G", "2X"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
