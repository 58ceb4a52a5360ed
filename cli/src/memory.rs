//! The cap on memory, and workspaces within it.

use anyhow::{Result, anyhow};
use bytesize::ByteSize;
use urted::{Algorithm, Error, Options, WorkspaceSize};

/// Where the full workspace is larger than this, the search for similar trees goes first.
const LARGE: usize = 64 << 20;
/// The most that this search gets.
const SEARCH_BYTES: usize = 240 << 20;

/// Reads `2GiB`, `500MB` or a number of bytes. A bare `K`, `M`, `G` or `T` is binary, as in Slurm.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let is_bare = text.ends_with(['k', 'K', 'm', 'M', 'g', 'G', 't', 'T']);
    let size = format!("{text}{}", if is_bare { "iB" } else { "" }).parse::<ByteSize>();
    let size = size.map_err(|_| "write a size such as 500MB or 2GiB")?;
    Ok(usize::try_from(size.as_u64()).unwrap_or(usize::MAX))
}

pub fn describe(bytes: usize) -> String {
    ByteSize(bytes as u64).display().iec().to_string()
}

/// Half of the machine's memory, or of the container's limit; 2 GiB where neither is known.
pub fn default_cap() -> usize {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    if system.total_memory() == 0 {
        return 2 << 30;
    }
    let limits = system.cgroup_limits();
    let total = limits.map_or(system.total_memory(), |limits| limits.total_memory);
    usize::try_from(total / 2).unwrap_or(usize::MAX / 2)
}

/// A buffer that grows on demand up to a cap. Its pages cost nothing until they are touched.
pub struct Workspace {
    buffer: Box<[u8]>,
    cap: usize,
    /// The bytes that the last comparison was given.
    pub given: usize,
}

impl Workspace {
    pub fn new(cap: usize) -> Self {
        Self {
            buffer: Box::default(),
            cap,
            given: 0,
        }
    }

    /// Runs `compare` for trees of these sizes, in as much memory as is useful and allowed.
    pub fn run<T>(
        &mut self,
        edges: (usize, usize),
        options: &Options,
        mut compare: impl FnMut(&Options, &mut [u8]) -> Result<T, Error>,
    ) -> Result<T> {
        let WorkspaceSize {
            minimum, preferred, ..
        } = urted::workspace_size(edges.0, edges.1, options)?;
        let cap = self.cap;
        if options.algorithm == Algorithm::Auto && minimum > LARGE.min(cap) {
            let mut search = *options;
            search.try_small_workspace = true;
            if let Some(buffer) = self.reserve(SEARCH_BYTES.min(cap).min(preferred), 0) {
                match compare(&search, buffer) {
                    Err(Error::WorkspaceTooSmall { .. }) => {}
                    result => return Ok(result?),
                }
            }
        }
        let mut needed = minimum;
        loop {
            if needed > cap {
                let limit = format!("--max-memory is {}", describe(cap));
                return Err(refusal(edges, needed, &limit, options));
            }
            let buffer = self.reserve(preferred.clamp(needed, cap), needed);
            let lacking = || refusal(edges, needed, "the system has less", options);
            match compare(options, buffer.ok_or_else(lacking)?) {
                // Some algorithms need more than the minimum to give every rooting.
                Err(Error::WorkspaceTooSmall { needed: more }) if more > needed => needed = more,
                result => return Ok(result?),
            }
        }
    }

    /// `wanted` bytes or, if the system refuses them, a smaller number down to `least`.
    fn reserve(&mut self, mut wanted: usize, least: usize) -> Option<&mut [u8]> {
        while self.buffer.len() < wanted {
            // The old buffer goes first, so that the two never count together.
            self.buffer = Box::default();
            match bytemuck::try_zeroed_slice_box(wanted) {
                Ok(buffer) => self.buffer = buffer,
                Err(()) if wanted > least => wanted = least.max(wanted / 2),
                Err(()) => return None,
            }
        }
        self.given = wanted;
        self.buffer.get_mut(..wanted)
    }
}

fn refusal(edges: (usize, usize), needed: usize, limit: &str, options: &Options) -> anyhow::Error {
    let mut advice = String::from("Try a larger --max-memory on a machine that has it");
    if options.algorithm != Algorithm::Auto {
        advice += ", or --algorithm auto, which compares similar trees in far less";
    } else if options.max_distance.is_some() {
        advice += ", or a smaller --max-distance";
    } else {
        advice += ", or --max-distance K with a small K, which only asks whether they are similar";
    }
    anyhow!(
        "trees of {} and {} edges need {} ({needed} bytes) of memory, and {limit}. {advice}",
        edges.0,
        edges.1,
        describe(needed),
    )
}

#[cfg(test)]
mod tests {
    use super::parse_size;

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
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "lots", "-1G", "2X"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
