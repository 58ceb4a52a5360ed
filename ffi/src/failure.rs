//! From the core's errors to a status and its details.

use urted::Error;
use urted::build::BuildError;
use urted::script::{Name, ScriptError};
use urted::text::{Cause, ParseError};

use crate::pointers::optional_output;
use crate::status::*;

/// A status other than success, with the fields of `urted_error`.
#[derive(Default)]
pub(crate) struct Failure {
    status: urted_status,
    needed: usize,
    found: usize,
    index: usize,
    line: usize,
    column: usize,
}

impl Failure {
    pub(crate) fn needing(status: urted_status, needed: usize) -> Self {
        Self {
            needed,
            ..status.into()
        }
    }

    pub(crate) fn at(status: urted_status, index: usize) -> Self {
        Self {
            index,
            ..status.into()
        }
    }

    /// Names the tree of a collection that is at fault.
    pub(crate) fn in_tree(self, place: usize) -> Self {
        Self {
            found: place,
            ..self
        }
    }

    /// Up to three bytes of a workspace lie before its first whole word.
    fn needing_words(words: usize) -> Self {
        Self::needing(
            URTED_ERROR_WORKSPACE_TOO_SMALL,
            words.saturating_mul(4).saturating_add(3),
        )
    }

    pub(crate) fn in_text(
        error: ParseError,
        text: &[u8],
        enough_edges: impl FnOnce() -> usize,
    ) -> Self {
        let failure = match error.cause {
            Cause::NoTree => URTED_ERROR_NO_TREE.into(),
            Cause::SeveralTrees => URTED_ERROR_SEVERAL_TREES.into(),
            Cause::UnclosedBracket => URTED_ERROR_UNCLOSED_BRACKET.into(),
            Cause::UnopenedBracket => URTED_ERROR_UNOPENED_BRACKET.into(),
            Cause::UnclosedQuote => URTED_ERROR_UNCLOSED_QUOTE.into(),
            Cause::UnclosedComment => URTED_ERROR_UNCLOSED_COMMENT.into(),
            Cause::InvalidLength => URTED_ERROR_INVALID_LENGTH.into(),
            Cause::CrossingPairs => URTED_ERROR_CROSSING_PAIRS.into(),
            Cause::MissingStructure => URTED_ERROR_MISSING_STRUCTURE.into(),
            Cause::LengthMismatch {
                structure,
                sequence,
            } => Self {
                found: structure,
                ..Self::needing(URTED_ERROR_LENGTH_MISMATCH, sequence)
            },
            Cause::TooManyEdges => URTED_ERROR_TOO_MANY_EDGES.into(),
            Cause::EdgesFull => Self::needing(URTED_ERROR_OUTPUT_TOO_SMALL, enough_edges()),
            Cause::LabelsFull => URTED_ERROR_LABELS_FULL.into(),
            _ => URTED_ERROR_UNEXPECTED_CHARACTER.into(),
        };
        let (line, column) = error.line_and_column(text);
        Self {
            index: error.offset,
            line,
            column,
            ..failure
        }
    }
}

impl From<urted_status> for Failure {
    fn from(status: urted_status) -> Self {
        Self {
            status,
            ..Self::default()
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::TooManyEdges { .. } => URTED_ERROR_TOO_MANY_EDGES.into(),
            Error::MalformedTree { index } => Self::at(URTED_ERROR_MALFORMED_TREE, index),
            Error::InvalidCost => URTED_ERROR_INVALID_COST.into(),
            Error::CostOverflow => URTED_ERROR_COST_OVERFLOW.into(),
            Error::UnknownLabel { label } => Self::at(URTED_ERROR_UNKNOWN_LABEL, label as usize),
            Error::InvalidBound => URTED_ERROR_INVALID_BOUND.into(),
            Error::RootedOnly => URTED_ERROR_ROOTED_ONLY.into(),
            Error::UnrootedOnly => URTED_ERROR_UNROOTED_ONLY.into(),
            Error::KernelUnavailable => URTED_ERROR_KERNEL_UNAVAILABLE.into(),
            Error::SizeOverflow => URTED_ERROR_SIZE_OVERFLOW.into(),
            Error::WorkspaceTooSmall { needed } => {
                Self::needing(URTED_ERROR_WORKSPACE_TOO_SMALL, needed)
            }
            Error::OutputTooSmall { needed } => Self::needing(URTED_ERROR_OUTPUT_TOO_SMALL, needed),
            Error::LeftOut => URTED_ERROR_LEFT_OUT.into(),
            Error::Cancelled => URTED_ERROR_CANCELLED.into(),
            _ => URTED_ERROR_INCONSISTENT.into(),
        }
    }
}

impl From<BuildError> for Failure {
    fn from(error: BuildError) -> Self {
        use BuildError::*;
        match error {
            TooManyEdges { .. } => URTED_ERROR_TOO_MANY_EDGES.into(),
            ScratchTooSmall { needed } => Self::needing_words(needed),
            OutputTooSmall { needed } => Self::needing(URTED_ERROR_OUTPUT_TOO_SMALL, needed),
            VertexOutOfRange { index } => Self::at(URTED_ERROR_VERTEX_OUT_OF_RANGE, index),
            RootOutOfRange => URTED_ERROR_ROOT_OUT_OF_RANGE.into(),
            MalformedOffsets { index } => Self::at(URTED_ERROR_MALFORMED_OFFSETS, index),
            Cycle { vertex } => Self::at(URTED_ERROR_CYCLE, vertex as usize),
            Forest { vertex } => Self::at(URTED_ERROR_FOREST, vertex as usize),
            OneSidedEdge { index } => Self::at(URTED_ERROR_ONE_SIDED_EDGE, index),
            NotFinite { vertex } => Self::at(URTED_ERROR_NOT_FINITE, vertex as usize),
            CoincidentPoints { index } => Self::at(URTED_ERROR_COINCIDENT_POINTS, index),
            EqualAngles { vertex } => Self::at(URTED_ERROR_EQUAL_ANGLES, vertex as usize),
            _ => URTED_ERROR_INCONSISTENT.into(),
        }
    }
}

impl From<urted::rna::Error> for Failure {
    fn from(error: urted::rna::Error) -> Self {
        use urted::rna::Error::*;
        // The sequence and the structure count as the two lines of a record.
        let (status, index, line) = match error {
            UnknownBase { position } => (URTED_ERROR_UNEXPECTED_CHARACTER, position, 1),
            UnknownSymbol { position } => (URTED_ERROR_UNEXPECTED_CHARACTER, position, 2),
            UnclosedBracket { position } => (URTED_ERROR_UNCLOSED_BRACKET, position, 2),
            UnopenedBracket { position } => (URTED_ERROR_UNOPENED_BRACKET, position, 2),
            OneSidedPair { position } => (URTED_ERROR_ONE_SIDED_EDGE, position, 2),
            CrossingPairs { position } => (URTED_ERROR_CROSSING_PAIRS, position, 2),
            LengthMismatch {
                sequence,
                structure,
            } => {
                return Self {
                    found: structure,
                    ..Self::needing(URTED_ERROR_LENGTH_MISMATCH, sequence)
                };
            }
            TooManyEdges { .. } => return URTED_ERROR_TOO_MANY_EDGES.into(),
            OutputTooSmall { needed } => {
                return Self::needing(URTED_ERROR_OUTPUT_TOO_SMALL, needed);
            }
            _ => return URTED_ERROR_INCONSISTENT.into(),
        };
        Self {
            line,
            column: index + 1,
            ..Self::at(status, index)
        }
    }
}

impl From<ScriptError> for Failure {
    fn from(error: ScriptError) -> Self {
        use ScriptError::*;
        match error {
            ScratchTooSmall { needed } => Self::needing_words(needed),
            OutputTooSmall { needed } => Self::needing(URTED_ERROR_OUTPUT_TOO_SMALL, needed),
            DuplicateNumber {
                name: Name::A(number) | Name::B(number),
            } => Self::at(URTED_ERROR_DUPLICATE_NUMBER, number as usize),
            InvalidPair { index } => Self::at(URTED_ERROR_INVALID_PAIR, index),
            InvalidMapping => URTED_ERROR_INVALID_MAPPING.into(),
            UnknownEdge { step } => Self::at(URTED_ERROR_UNKNOWN_EDGE, step),
            InvalidRun { step } => Self::at(URTED_ERROR_INVALID_RUN, step),
            StepAfterMirror { step } => Self::at(URTED_ERROR_STEP_AFTER_MIRROR, step),
            Core(error) => error.into(),
            _ => URTED_ERROR_INCONSISTENT.into(),
        }
    }
}

/// Runs the body of a C function, and turns its result into a status and the caller's `error`.
#[inline(always)]
pub(crate) unsafe fn respond(
    error: *mut urted_error,
    body: impl FnOnce() -> Result<(), Failure>,
) -> urted_status {
    // SAFETY: the caller's promise about `error`.
    let error = match unsafe { optional_output(error) } {
        Ok(error) => error,
        Err(status) => return status,
    };
    let Failure {
        status,
        needed,
        found,
        index,
        line,
        column,
    } = body().err().unwrap_or(URTED_OK.into());
    if let Some(error) = error {
        *error = urted_error {
            needed,
            found,
            index,
            line,
            column,
            reserved: [0; 3],
        };
    }
    status
}
