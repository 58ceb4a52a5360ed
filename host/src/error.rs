//! Why a call failed.

use std::collections::TryReserveError;
use std::fmt::{self, Display};
use std::io;

/// Why a call failed. The message names the cause and, where one can help, an option, which it
/// spells as the command line does: `--max-memory` is `max_memory`.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read a file or start a thread.
    Io(io::ErrorKind),
    /// A text, a tree or a cost is malformed, or past a limit.
    Input,
    /// The options contradict each other, or ask for a kernel that this processor lacks.
    Options,
    /// The work needs more memory than the cap allows or the system gives.
    Memory,
    /// The progress callback asked to stop.
    Cancelled,
    /// A cost function changed its answers, or the library has a fault.
    Inconsistent,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
        Self { kind, message }
    }

    /// Which kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts `place` before the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(self.kind, format_args!("{place}: {self}"))
    }

    pub(crate) fn out_of_memory() -> Self {
        Self::new(ErrorKind::Memory, "the system has no more memory")
    }

    /// The readers build their messages as chains. The kind is that of the first typed link.
    pub(crate) fn from_chain(error: anyhow::Error) -> Self {
        let kind = error.chain().find_map(|link| {
            let system = link.downcast_ref::<io::Error>().map(|io| match io.kind() {
                io::ErrorKind::OutOfMemory => ErrorKind::Memory,
                io::ErrorKind::InvalidInput
                | io::ErrorKind::InvalidData
                | io::ErrorKind::UnexpectedEof => ErrorKind::Input,
                kind => ErrorKind::Io(kind),
            });
            system
                .or_else(|| link.downcast_ref().map(Self::kind))
                .or_else(|| link.is::<TryReserveError>().then_some(ErrorKind::Memory))
        });
        Self::new(kind.unwrap_or(ErrorKind::Input), format_args!("{error:#}"))
    }
}

impl From<urted::Error> for Error {
    fn from(error: urted::Error) -> Self {
        use urted::Error::*;
        let kind = match error {
            InvalidBound | RootedOnly | UnrootedOnly | KernelUnavailable | LeftOut => {
                ErrorKind::Options
            }
            SizeOverflow | WorkspaceTooSmall { .. } => ErrorKind::Memory,
            Cancelled => ErrorKind::Cancelled,
            Inconsistent => ErrorKind::Inconsistent,
            _ => ErrorKind::Input,
        };
        Self::new(kind, error)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
