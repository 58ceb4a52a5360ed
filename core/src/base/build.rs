//! The three builds, and the sizes that differ between them.

/// Whether the target is a microcontroller, where flash is scarcer than time. There a loop is
/// compiled once for all widths, and wide vectors and threads are left out. Distances are the same.
pub const IS_COMPACT: bool = cfg!(any(
    urted_compact,
    all(target_os = "none", target_pointer_width = "32")
));

/// Whether the shortcuts, and all but the integer costs, are left out.
pub const IS_LEAN: bool = cfg!(feature = "lean");

/// Whether the paper's engine has rivals: keyroots, and Klein's algorithm with its root, paths,
/// twins and chains chosen for the trees. They would add half to a microcontroller's flash.
pub const HAS_TUNED_ROUTES: bool = !IS_LEAN && !IS_COMPACT;

/// The bytes of the widest vector, which on a host are also those of a cache line.
pub const LINE: usize = if IS_COMPACT { 8 } else { 64 };

/// A tier has a power of two of levels, up to 2⁶, the most lanes that a vector has.
pub const TIER_HEIGHTS: usize = if HAS_TUNED_ROUTES { 7 } else { 1 };

/// The lines of a table of prefixes that are filled together, in a loop of its own for each number.
pub const LINES_TOGETHER: u32 = if IS_COMPACT { 1 } else { 2 };

/// Whether Group's stack of waiting clusters is kept short.
pub const HAS_SHORT_STACK: bool = usize::BITS < 64 || IS_COMPACT;
