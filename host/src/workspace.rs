//! A workspace that grows on demand, up to a cap.

use urted::{Algorithm, Options};

use crate::memory::{describe, process_limit, spare_address_space, zeroed};
use crate::{Error, ErrorKind};

/// A larger buffer goes back to the system after its comparison.
const MOST_BYTES_KEPT: usize = 512 << 20;
/// Where the cap holds no table over both trees, a corridor is first tried in this
/// much. Most similar pairs then reserve little of a large cap.
const FIRST_SEARCH_BYTES: usize = 240 << 20;
/// About what a corridor takes, for a distance of a dozen edits.
const SEARCH_BYTES_AN_EDGE: usize = 512;

/// What a workspace may take, and why.
#[derive(Clone, Copy)]
pub struct Cap {
    pub bytes: usize,
    /// The caller's cap, and the most of it that can go to other things than workspaces.
    pub whole: usize,
    pub overhead: usize,
}

impl Cap {
    /// A cap that one workspace has to itself.
    pub fn alone(bytes: usize) -> Self {
        Self {
            bytes,
            whole: bytes,
            overhead: 0,
        }
    }
}

/// A buffer whose pages cost nothing until they are touched.
#[derive(Default)]
pub struct Workspace {
    buffer: Box<[u8]>,
    /// The bytes that the last comparison was given.
    pub given: usize,
}

impl Workspace {
    /// Runs `compare` for trees of these sizes, in as much memory as is useful and `cap` allows.
    /// The core takes the fastest plan that fits, so only the core refuses.
    pub fn run<T>(
        &mut self,
        edges: (usize, usize),
        options: &Options,
        within: Cap,
        mut compare: impl FnMut(&mut [u8]) -> Result<T, urted::Error>,
    ) -> Result<T, Error> {
        let cap = within.bytes;
        let useful = urted::workspace_size(edges.0, edges.1, options);
        let useful = useful.map_or(cap, |size| size.preferred);
        if self.buffer.len() > cap {
            self.release();
        }
        let is_search_alone = edges.0.saturating_mul(edges.1) > cap;
        let fits_first_search = edges.0.max(edges.1) <= FIRST_SEARCH_BYTES / SEARCH_BYTES_AN_EDGE;
        if is_search_alone && fits_first_search && cap > 2 * FIRST_SEARCH_BYTES {
            match self.reserve(FIRST_SEARCH_BYTES, 0).map(&mut compare) {
                None | Some(Err(urted::Error::WorkspaceTooSmall { .. })) => {}
                Some(result) => return Ok(result?),
            }
        }
        let mut least = 0;
        let result = loop {
            let Some(buffer) = self.reserve(useful.clamp(least, cap), least) else {
                break Err(refusal(edges, least, None, options));
            };
            match compare(buffer) {
                Err(urted::Error::WorkspaceTooSmall { needed }) if needed > cap => {
                    break Err(refusal(edges, needed, Some(within), options));
                }
                // The system gave less than was asked, or every rooting takes more than a distance.
                Err(urted::Error::WorkspaceTooSmall { needed }) if needed > self.given => {
                    least = needed;
                }
                result => break result.map_err(Error::from),
            }
        };
        if self.buffer.len() > MOST_BYTES_KEPT {
            self.release();
        }
        result
    }

    pub fn release(&mut self) {
        self.buffer = Box::default();
    }

    /// `wanted` bytes or, if the system refuses them, a smaller number down to `least`.
    fn reserve(&mut self, mut wanted: usize, least: usize) -> Option<&mut [u8]> {
        while self.buffer.len() < wanted {
            // The old buffer goes first, so that the two never count together.
            self.release();
            // Other threads and the results need address space too.
            wanted = spare_address_space().map_or(wanted, |spare| wanted.min(least.max(spare / 2)));
            match zeroed(wanted) {
                Ok(buffer) => self.buffer = buffer,
                Err(_) if wanted > least => wanted = least.max(wanted / 2),
                Err(_) => return None,
            }
        }
        self.given = wanted;
        self.buffer.get_mut(..wanted)
    }
}

/// `cap` is `None` if it was the system that refused.
fn refusal(edges: (usize, usize), needed: usize, cap: Option<Cap>, options: &Options) -> Error {
    let limit = cap.map_or("the system has less".to_owned(), |cap| {
        format!("--max-memory is {}", describe(cap.whole))
    });
    let message = format!(
        "trees of {} and {} edges need {} ({needed} bytes) of memory, and {limit}. Try {}",
        edges.0,
        edges.1,
        describe(needed),
        advice(edges, needed, cap, process_limit(), options)
    );
    Error::new(ErrorKind::Memory, message)
}

/// Names only what can help a process that can hold `limit` bytes.
fn advice(
    (a, b): (usize, usize),
    needed: usize,
    cap: Option<Cap>,
    limit: usize,
    options: &Options,
) -> String {
    let overhead = cap.map_or(0, |cap| cap.overhead);
    let (needed, cap) = (needed.saturating_add(overhead), cap.map(|cap| cap.whole));
    let more_memory = match cap {
        None => "again when more memory is free".to_owned(),
        Some(_) if needed <= limit => format!("--max-memory {needed}"),
        Some(_) => format!(
            "a machine or job with more than the {} that this one has",
            describe(limit)
        ),
    };
    let search = (a.max(b).saturating_mul(SEARCH_BYTES_AN_EDGE)).saturating_add(overhead);
    let if_similar = if search > limit {
        ""
    } else if search > cap.unwrap_or(limit) {
        let is_smaller = search < needed / 2;
        if is_smaller && options.algorithm == Algorithm::Auto {
            return format!("{more_memory}, or --max-memory {search} or more if they are similar");
        }
        ""
    } else if options.algorithm != Algorithm::Auto {
        ", or --algorithm auto, which compares similar trees in far less"
    } else {
        match options.max_distance {
            None => {
                ", or --max-distance K with a small K, which only asks whether they are similar"
            }
            Some(bound) if bound > 0.0 => ", or a smaller --max-distance",
            Some(_) => "",
        }
    };
    more_memory + if_similar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_names_only_what_can_help() {
        const GIB: usize = 1 << 30;
        let mut options = Options::default();
        let advise = |needed, cap: Option<usize>, options: &Options| {
            advice((9000, 9000), needed, cap.map(Cap::alone), GIB, options)
        };

        let fits = advise(GIB / 2, Some(GIB / 4), &options);
        assert!(fits.starts_with("--max-memory 536870912, or --max-distance K"));
        let too_large = advise(2 * GIB, Some(GIB / 4), &options);
        assert!(too_large.contains("1.0 GiB") && !too_large.contains("--max-memory"));
        assert!(!advise(GIB / 2, None, &options).contains("--max-memory"));
        let no_room_to_search = advise(2 * GIB, Some(4096), &options);
        assert!(no_room_to_search.ends_with("--max-memory 4608000 or more if they are similar"));

        options.max_distance = Some(0.0);
        assert_eq!(
            advise(GIB, Some(GIB / 4), &options),
            "--max-memory 1073741824"
        );
        options.algorithm = Algorithm::Klein;
        assert!(advise(GIB, Some(GIB / 4), &options).contains("--algorithm auto"));
    }
}
