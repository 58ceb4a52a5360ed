//! Status codes, their messages and the details of an error.

use core::ffi::{CStr, c_char};

/// URTED_OK or one of the URTED_ERROR_ constants. Later versions may add errors.
pub type urted_status = i32;

/// Status codes. First success, then faults in the call itself.
pub const URTED_OK: urted_status = 0;
/// A pointer that is needed is NULL.
pub const URTED_ERROR_NULL: urted_status = 1;
/// A pointer is not aligned for its type.
pub const URTED_ERROR_MISALIGNED: urted_status = 2;
/// A flag or constant is none that this library knows. In a script, `index` is the step.
pub const URTED_ERROR_UNKNOWN_CONSTANT: urted_status = 3;
/// The options were never initialised, or set a field that this library is too old to know.
pub const URTED_ERROR_OPTIONS_SIZE: urted_status = 4;
/// An array or the workspace would be larger than the address space.
pub const URTED_ERROR_SIZE_OVERFLOW: urted_status = 5;
/// The workspace is too small. `needed` is the bytes that are enough.
pub const URTED_ERROR_WORKSPACE_TOO_SMALL: urted_status = 6;
/// An output array is too short. `needed` is the elements that are enough.
pub const URTED_ERROR_OUTPUT_TOO_SMALL: urted_status = 7;
/// A tree has more than URTED_MAX_EDGES edges.
pub const URTED_ERROR_TOO_MANY_EDGES: urted_status = 8;
/// The descendants of the edge at `index` reach past its parent's, or past the array.
pub const URTED_ERROR_MALFORMED_TREE: urted_status = 9;
/// Something that the call would write overlaps another of its arguments. Neither was changed.
/// Since 0.1.1.
pub const URTED_ERROR_OVERLAP: urted_status = 10;

/// A cost or weight is negative or NaN.
pub const URTED_ERROR_INVALID_COST: urted_status = 20;
/// The costs are integers, and their sum is too large to be exact.
pub const URTED_ERROR_COST_OVERFLOW: urted_status = 21;
/// The cost model has no cost for the label `index`, or the label table has no such label.
pub const URTED_ERROR_UNKNOWN_LABEL: urted_status = 22;
/// `max_distance` is negative or NaN.
pub const URTED_ERROR_INVALID_BOUND: urted_status = 23;
/// The algorithm needs URTED_ROOTED.
pub const URTED_ERROR_ROOTED_ONLY: urted_status = 24;
/// The function does not take URTED_ROOTED.
pub const URTED_ERROR_UNROOTED_ONLY: urted_status = 25;
/// This processor lacks the kernel that was asked for.
pub const URTED_ERROR_KERNEL_UNAVAILABLE: urted_status = 26;
/// The progress callback asked to stop.
pub const URTED_ERROR_CANCELLED: urted_status = 27;
/// A cost function changed its answers, or the library has a fault.
pub const URTED_ERROR_INCONSISTENT: urted_status = 28;
/// This build of the library, lean or for bare metal, leaves out these costs or this algorithm.
/// Since 0.1.1.
pub const URTED_ERROR_LEFT_OUT: urted_status = 29;

/// From the builders. Entry `index` of the parents, neighbours or edge list names no vertex.
pub const URTED_ERROR_VERTEX_OUT_OF_RANGE: urted_status = 40;
/// The root is no vertex.
pub const URTED_ERROR_ROOT_OUT_OF_RANGE: urted_status = 41;
/// The offsets do not rise from 0 to the number of neighbours; `index` is the one at fault.
pub const URTED_ERROR_MALFORMED_OFFSETS: urted_status = 42;
/// Vertex `index` lies on a cycle. A loop and a doubled edge are cycles.
pub const URTED_ERROR_CYCLE: urted_status = 43;
/// Vertex `index` is not connected to the root.
pub const URTED_ERROR_FOREST: urted_status = 44;
/// The neighbour in entry `index` does not list the edge back with the same label and weight.
pub const URTED_ERROR_ONE_SIDED_EDGE: urted_status = 45;
/// A coordinate of vertex `index`, or the length of an edge at it, is infinite or NaN.
pub const URTED_ERROR_NOT_FINITE: urted_status = 46;
/// The ends of edge `index` coincide, so it has no direction.
pub const URTED_ERROR_COINCIDENT_POINTS: urted_status = 47;
/// Two edges leave vertex `index` at the same angle, so they have no order.
pub const URTED_ERROR_EQUAL_ANGLES: urted_status = 48;

/// From the parsers, which set `index` to the byte at fault, and its `line` and `column`.
/// The text holds no tree, or none after the cursor.
pub const URTED_ERROR_NO_TREE: urted_status = 60;
/// A second tree starts here, where one was asked for.
pub const URTED_ERROR_SEVERAL_TREES: urted_status = 61;
/// This character cannot stand here.
pub const URTED_ERROR_UNEXPECTED_CHARACTER: urted_status = 62;
/// This bracket is never closed.
pub const URTED_ERROR_UNCLOSED_BRACKET: urted_status = 63;
/// This bracket closes nothing.
pub const URTED_ERROR_UNOPENED_BRACKET: urted_status = 64;
/// This quote is never closed.
pub const URTED_ERROR_UNCLOSED_QUOTE: urted_status = 65;
/// This comment is never closed.
pub const URTED_ERROR_UNCLOSED_COMMENT: urted_status = 66;
/// A branch length is malformed or too large.
pub const URTED_ERROR_INVALID_LENGTH: urted_status = 67;
/// The pair that opens here crosses another. See URTED_PARSE_UNPAIR_CROSSING.
pub const URTED_ERROR_CROSSING_PAIRS: urted_status = 68;
/// A name or a sequence has no structure after it.
pub const URTED_ERROR_MISSING_STRUCTURE: urted_status = 69;
/// A structure has `found` bases, and its sequence `needed`.
pub const URTED_ERROR_LENGTH_MISMATCH: urted_status = 70;
/// The label table is full. urted_parse_room() says what is enough.
pub const URTED_ERROR_LABELS_FULL: urted_status = 71;
/// The label table does not come from urted_labels_init().
pub const URTED_ERROR_INVALID_LABELS: urted_status = 72;

/// From edit scripts. Two edges of a tree, or two uncontractions, have the number `index`.
pub const URTED_ERROR_DUPLICATE_NUMBER: urted_status = 80;
/// The comparison gave no distance, and so no mapping.
pub const URTED_ERROR_NO_MAPPING: urted_status = 81;
/// Pair `index` names an edge that does not exist, or that an earlier pair names.
pub const URTED_ERROR_INVALID_PAIR: urted_status = 82;
/// B has no such rooting, or the pairs do not keep the order and nesting of the edges at it.
pub const URTED_ERROR_INVALID_MAPPING: urted_status = 83;
/// Step `index` names an edge that the tree does not have at that time.
pub const URTED_ERROR_UNKNOWN_EDGE: urted_status = 84;
/// The run of step `index` does not lie among the edges below its vertex.
pub const URTED_ERROR_INVALID_RUN: urted_status = 85;
/// Step `index` follows the reflection.
pub const URTED_ERROR_STEP_AFTER_MIRROR: urted_status = 86;

/// From prepared trees and indexes. The pointer is not one that urted_prepare() or
/// urted_index_build() gave, or its memory has been moved or cleared.
pub const URTED_ERROR_INVALID_HANDLE: urted_status = 100;
/// `part` is not below `parts`.
pub const URTED_ERROR_INVALID_PART: urted_status = 101;

/// A list of a urted_sparse_costs is not sorted, repeats an entry, or lacks a relabelling's reverse.
/// Since 0.1.1.
pub const URTED_ERROR_MALFORMED_COSTS: urted_status = 110;

/// The details of a status. Each status says which fields it sets; the others are 0.
#[repr(C)]
pub struct urted_error {
    /// The size that would have been enough.
    pub needed: usize,
    /// The size that was found instead.
    pub found: usize,
    /// The edge, vertex, label, step or byte at fault, counted from 0.
    pub index: usize,
    /// The place of a fault in text, counted from 1.
    pub line: usize,
    pub column: usize,
    pub reserved: [usize; 3],
}

/// An English sentence for any status, known or not. The string is static. Since 0.1.0.
#[unsafe(no_mangle)]
pub extern "C" fn urted_status_message(status: urted_status) -> *const c_char {
    message(status).as_ptr()
}

fn message(status: urted_status) -> &'static CStr {
    match status {
        URTED_OK => c"success",
        URTED_ERROR_NULL => c"a pointer that is needed is null",
        URTED_ERROR_MISALIGNED => c"a pointer is not aligned for its type",
        URTED_ERROR_UNKNOWN_CONSTANT => c"a flag or constant is unknown",
        URTED_ERROR_OPTIONS_SIZE => c"the options are not initialised, or need a newer library",
        URTED_ERROR_SIZE_OVERFLOW => c"a size is larger than the address space",
        URTED_ERROR_WORKSPACE_TOO_SMALL => c"the workspace is too small",
        URTED_ERROR_OUTPUT_TOO_SMALL => c"an output array is too short",
        URTED_ERROR_TOO_MANY_EDGES => c"a tree has more than URTED_MAX_EDGES edges",
        URTED_ERROR_MALFORMED_TREE => c"an edge's descendants reach past its parent's",
        URTED_ERROR_OVERLAP => c"a workspace or output overlaps another argument",
        URTED_ERROR_INVALID_COST => c"a cost or weight is negative or NaN",
        URTED_ERROR_COST_OVERFLOW => c"the integer costs are too large for an exact sum",
        URTED_ERROR_UNKNOWN_LABEL => c"a label is unknown to the cost model or the label table",
        URTED_ERROR_INVALID_BOUND => c"the maximum distance is negative or NaN",
        URTED_ERROR_ROOTED_ONLY => c"this algorithm is for rooted trees only",
        URTED_ERROR_UNROOTED_ONLY => c"a rooted comparison has no other rootings",
        URTED_ERROR_KERNEL_UNAVAILABLE => c"this processor lacks the kernel that was asked for",
        URTED_ERROR_CANCELLED => c"the comparison was cancelled",
        URTED_ERROR_INCONSISTENT => c"the cost function changed its answers, or urted has a fault",
        URTED_ERROR_LEFT_OUT => c"this build leaves out these costs or this algorithm",
        URTED_ERROR_VERTEX_OUT_OF_RANGE => c"an entry names a vertex that does not exist",
        URTED_ERROR_ROOT_OUT_OF_RANGE => c"the root is no vertex",
        URTED_ERROR_MALFORMED_OFFSETS => {
            c"the offsets do not rise from 0 to the number of neighbours"
        }
        URTED_ERROR_CYCLE => c"the edges form a cycle",
        URTED_ERROR_FOREST => c"the edges form more than one tree",
        URTED_ERROR_ONE_SIDED_EDGE => c"a neighbour does not list the same edge back",
        URTED_ERROR_NOT_FINITE => c"a coordinate or length is not finite",
        URTED_ERROR_COINCIDENT_POINTS => c"the ends of an edge coincide",
        URTED_ERROR_EQUAL_ANGLES => c"two edges leave a vertex at the same angle",
        URTED_ERROR_NO_TREE => c"there is no tree",
        URTED_ERROR_SEVERAL_TREES => c"a second tree starts here, where one was expected",
        URTED_ERROR_UNEXPECTED_CHARACTER => c"this character cannot stand here",
        URTED_ERROR_UNCLOSED_BRACKET => c"this bracket is never closed",
        URTED_ERROR_UNOPENED_BRACKET => c"this bracket closes nothing",
        URTED_ERROR_UNCLOSED_QUOTE => c"this quote is never closed",
        URTED_ERROR_UNCLOSED_COMMENT => c"this comment is never closed",
        URTED_ERROR_INVALID_LENGTH => c"the branch length is not a finite number",
        URTED_ERROR_CROSSING_PAIRS => {
            c"this pair crosses another; URTED_PARSE_UNPAIR_CROSSING would unpair it"
        }
        URTED_ERROR_MISSING_STRUCTURE => c"this record has no structure",
        URTED_ERROR_LENGTH_MISMATCH => c"the structure is not as long as its sequence",
        URTED_ERROR_LABELS_FULL => c"the label table is full",
        URTED_ERROR_INVALID_LABELS => c"the label table is not initialised",
        URTED_ERROR_DUPLICATE_NUMBER => c"two edges have one number",
        URTED_ERROR_NO_MAPPING => c"without a distance there is no script",
        URTED_ERROR_INVALID_PAIR => {
            c"a pair names an edge that does not exist or is already matched"
        }
        URTED_ERROR_INVALID_MAPPING => c"the pairs are no mapping at this rooting",
        URTED_ERROR_UNKNOWN_EDGE => c"a step names an edge that the tree does not have",
        URTED_ERROR_INVALID_RUN => c"a step adopts neighbours that its vertex does not have",
        URTED_ERROR_STEP_AFTER_MIRROR => c"a step follows the reflection, which must be last",
        URTED_ERROR_INVALID_HANDLE => c"this is no prepared tree or index, or it has been moved",
        URTED_ERROR_INVALID_PART => c"the part is not below the number of parts",
        URTED_ERROR_MALFORMED_COSTS if crate::costs::HAS_SPARSE_COSTS => {
            c"sparse costs must be sorted, with no repeats, and list each relabelling's reverse"
        }
        _ => c"unknown status",
    }
}
