//! A workspace that grows on demand, up to a cap.

use urted::{Algorithm, Options};

use crate::memory::describe;
use crate::{Error, ErrorKind};

/// A larger buffer goes back to the system after its comparison.
const MOST_BYTES_KEPT: usize = 512 << 20;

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
        cap: usize,
        mut compare: impl FnMut(&mut [u8]) -> Result<T, urted::Error>,
    ) -> Result<T, Error> {
        let useful = urted::workspace_size(edges.0, edges.1, options);
        let useful = useful.map_or(cap, |size| size.preferred);
        if self.buffer.len() > cap {
            self.release();
        }
        let mut least = 0;
        let result = loop {
            let Some(buffer) = self.reserve(useful.clamp(least, cap), least) else {
                break Err(refusal(edges, least, None, options));
            };
            match compare(buffer) {
                Err(urted::Error::WorkspaceTooSmall { needed }) if needed > cap => {
                    break Err(refusal(edges, needed, Some(cap), options));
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

/// `cap` is `None` if it was the system that refused.
fn refusal(edges: (usize, usize), needed: usize, cap: Option<usize>, options: &Options) -> Error {
    let limit = cap.map_or("the system has less".to_owned(), |cap| {
        format!("--max-memory is {}", describe(cap))
    });
    let mut advice = String::from("Try a larger --max-memory on a machine that has it");
    if options.algorithm != Algorithm::Auto {
        advice += ", or --algorithm auto, which compares similar trees in far less";
    } else if options.max_distance.is_some() {
        advice += ", or a smaller --max-distance";
    } else {
        advice += ", or --max-distance K with a small K, which only asks whether they are similar";
    }
    let message = format!(
        "trees of {} and {} edges need {} ({needed} bytes) of memory, and {limit}. {advice}",
        edges.0,
        edges.1,
        describe(needed),
    );
    Error::new(ErrorKind::Memory, message)
}
