//! How much memory the process may use.

use std::sync::OnceLock;

use bytesize::ByteSize;

/// The default cap on memory, in bytes: half of the machine's memory, or of the container's limit.
pub fn default_max_memory() -> usize {
    static CAP: OnceLock<usize> = OnceLock::new();
    *CAP.get_or_init(|| {
        let mut system = sysinfo::System::new();
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        if system.total_memory() == 0 {
            return 2 << 30;
        }
        let limits = system.cgroup_limits();
        let total = limits.map_or(system.total_memory(), |limits| limits.total_memory);
        usize::try_from(total / 2).unwrap_or(usize::MAX / 2)
    })
}

pub fn describe(bytes: usize) -> String {
    ByteSize(bytes as u64).display().iec().to_string()
}
