//! The options struct, and its reading as the core's options.

use core::ffi::c_void;
use core::ptr;

use urted::{Algorithm, Costs, Kernel, Options, SparseCosts};

use crate::callbacks::Callbacks;
use crate::costs::{
    HAS_SPARSE_COSTS, checked_sparse, checked_table, sparse_is_read, table_is_read,
    urted_cost_table,
};
use crate::failure::{Failure, respond};
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, input_array, output, output_array};
use crate::status::*;
use crate::tree::urted_edge;

/// Flags. Keep both trees at their rooting 0.
pub const URTED_ROOTED: u32 = 1;
/// Also try B's reflection, and take the nearer.
pub const URTED_MIRROR: u32 = 2;
/// Accept a workspace below the minimum, and take the fastest plan that fits in it. If none does,
/// the status is URTED_ERROR_WORKSPACE_TOO_SMALL, before any long work. urted_workspace_needed() and
/// URTED_SMALL_WORKSPACE_SIZE say what is enough; similar trees get by with far less. Below the
/// minimum the time bound is that of URTED_ALGORITHM_KLEIN.
pub const URTED_TRY_SMALL_WORKSPACE: u32 = 4;

/// Cost models. A cost is zero, positive or infinite; an infinite cost forbids its operation.
/// Under unit costs every operation costs 1, and matching equal labels is free.
pub const URTED_COSTS_UNIT: u32 = 0;
/// RNAdistance's default: 1 to delete or insert URTED_LABEL_UNPAIRED, 2 for URTED_LABEL_PAIRED,
/// and 1 to relabel. URTED_LABEL_EMPTY costs 1; other labels are errors.
pub const URTED_COSTS_RNA: u32 = 1;
/// Costs by label, from `cost_table`.
pub const URTED_COSTS_TABLE: u32 = 2;
/// An edge costs its weight to delete or insert. A match costs the difference of the weights
/// between equal labels, and the larger weight otherwise.
pub const URTED_COSTS_WEIGHTS: u32 = 3;
/// Costs from `cost_function`.
pub const URTED_COSTS_FUNCTION: u32 = 4;
/// Costs by label, for any number of labels: `cost_context` points to a urted_sparse_costs. If
/// `cost_table` is not NULL, it has the operations among its labels, and its `unlisted_cost` is
/// ignored. On 32-bit bare metal and in the lean build it is URTED_ERROR_LEFT_OUT. Since 0.1.1.
// Released tests take 5 as their unknown constant.
pub const URTED_COSTS_SPARSE: u32 = 6;

/// Algorithms, for trees of n >= m edges. All give the same distance. This one takes the cheapest
/// plan for the trees at hand, within the bounds of the next.
pub const URTED_ALGORITHM_AUTO: u32 = 0;
/// Dudek and Gawrychowski, section 5: O(n m^2 (1 + log(n/m))).
pub const URTED_ALGORITHM_CUBIC: u32 = 1;
/// Dudek and Gawrychowski, section 4: O(n^3 log log n).
pub const URTED_ALGORITHM_LOGLOG: u32 = 2;
/// Klein: O(n m^2 log n).
pub const URTED_ALGORITHM_KLEIN: u32 = 3;
/// Demaine, Mozes, Rossman and Weimann, for rooted trees: O(n m^2 (1 + log(n/m))).
pub const URTED_ALGORITHM_DEMAINE: u32 = 4;
/// Zhang and Shasha, for rooted trees: O(n^2 m^2).
pub const URTED_ALGORITHM_ZHANG_SHASHA: u32 = 5;

/// Instruction sets. All give the same results. The first is the widest that the processor has.
pub const URTED_KERNEL_AUTO: u32 = 0;
pub const URTED_KERNEL_PORTABLE: u32 = 1;
pub const URTED_KERNEL_SSE2: u32 = 2;
pub const URTED_KERNEL_AVX2: u32 = 3;
pub const URTED_KERNEL_AVX512: u32 = 4;
pub const URTED_KERNEL_NEON: u32 = 5;

/// The cost of matching edge `a` of A with edge `b` of B, of deleting `a` where `b` is NULL, or of
/// inserting `b` where `a` is NULL. It is called O(nm) times, on the calling thread. The same
/// question must always get the same answer.
pub type urted_cost_function = Option<
    unsafe extern "C" fn(context: *mut c_void, a: *const urted_edge, b: *const urted_edge) -> f64,
>;

/// Told, on the calling thread, the table cells filled so far and planned in all. `done` never
/// falls; `planned` changes when a shortcut fails or succeeds. Return 0 to go on, and anything else
/// to stop with URTED_ERROR_CANCELLED.
///
/// It is called at least every 2^19 cells, or every 128 cells for each edge of the larger tree if
/// that is more. With an executor it is called between rounds of about 2^28 cells, or of one block
/// for each thread if that is more.
pub type urted_progress_function =
    Option<unsafe extern "C" fn(context: *mut c_void, done: u64, planned: u64) -> i32>;

/// A share of a comparison, which any thread may run.
pub type urted_work_function = Option<unsafe extern "C" fn(argument: *mut c_void)>;

/// Calls `work(argument)` `copies` times, at once if it can, and returns when every call has
/// returned. The calls share the work among themselves and never wait for each other, so one after
/// another is also right.
pub type urted_executor_function = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        copies: u32,
        work: urted_work_function,
        argument: *mut c_void,
    ),
>;

/// How to compare two trees. Start from urted_default_options() and set fields. A function that
/// takes options reads NULL as the defaults: unrooted, unit costs, no bound, one thread.
///
/// Later versions may append fields. A program built with an older header gets their defaults; one
/// built with a newer header works with this library as long as it leaves them zero.
#[repr(C)]
pub struct urted_options {
    /// The size of this struct, as urted_options_init() sets it.
    pub size: u32,
    /// Any of URTED_ROOTED, URTED_MIRROR and URTED_TRY_SMALL_WORKSPACE.
    pub flags: u32,
    /// A URTED_COSTS_ constant.
    pub costs: u32,
    /// A URTED_ALGORITHM_ constant.
    pub algorithm: u32,
    /// A URTED_KERNEL_ constant.
    pub kernel: u32,
    /// How many calls `executor` can run at once.
    pub threads: u32,
    /// Give URTED_OUTCOME_EXCEEDED in place of a larger distance, and save work. Infinity, the
    /// default, is no bound.
    pub max_distance: f64,
    /// Needed by URTED_COSTS_TABLE.
    pub cost_table: *const urted_cost_table,
    /// Needed by URTED_COSTS_FUNCTION.
    pub cost_function: urted_cost_function,
    /// Passed to `cost_function`, and needed by URTED_COSTS_SPARSE.
    pub cost_context: *mut c_void,
    /// May be NULL.
    pub progress: urted_progress_function,
    pub progress_context: *mut c_void,
    /// Threads for one large comparison. May be NULL. On 32-bit bare metal it is never called.
    pub executor: urted_executor_function,
    pub executor_context: *mut c_void,
}

const DEFAULTS: urted_options = urted_options {
    size: size_of::<urted_options>() as u32,
    flags: 0,
    costs: URTED_COSTS_UNIT,
    algorithm: URTED_ALGORITHM_AUTO,
    kernel: URTED_KERNEL_AUTO,
    threads: 1,
    max_distance: f64::INFINITY,
    cost_table: ptr::null(),
    cost_function: None,
    cost_context: ptr::null_mut(),
    progress: None,
    progress_context: ptr::null_mut(),
    executor: None,
    executor_context: ptr::null_mut(),
};

/// Keeps the garbage in a struct that was never initialised from being taken for a size.
const LARGEST_SIZE: usize = 1024;

/// The bytes that a caller's struct of `size` bytes has beyond ours. No header has had a smaller
/// struct; once one has, its size must be accepted here and its missing fields defaulted.
fn surplus(size: usize) -> Result<usize, urted_status> {
    size.checked_sub(size_of::<urted_options>())
        .filter(|_| size <= LARGEST_SIZE)
        .ok_or(URTED_ERROR_OPTIONS_SIZE)
}

/// Sets `options` to the defaults. `size` is `sizeof(urted_options)`. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_options_init(
    options: *mut urted_options,
    size: usize,
) -> urted_status {
    // SAFETY: the header's rules; `options` has `size` bytes, of which ours are the first.
    unsafe {
        respond(ptr::null_mut(), || {
            let surplus = surplus(size)?;
            *output(options)? = urted_options {
                size: size as u32,
                ..DEFAULTS
            };
            output_array(options.add(1).cast::<u8>(), surplus)?.fill(0);
            Ok(())
        })
    }
}

/// 1 if this processor can run the kernel, and otherwise 0. Since 0.1.0.
#[unsafe(no_mangle)]
pub extern "C" fn urted_kernel_available(kernel: u32) -> u32 {
    known_kernel(kernel).is_ok_and(Kernel::is_available).into()
}

fn known_kernel(kernel: u32) -> Result<Kernel, urted_status> {
    Ok(match kernel {
        URTED_KERNEL_AUTO => Kernel::Auto,
        URTED_KERNEL_PORTABLE => Kernel::Portable,
        URTED_KERNEL_SSE2 => Kernel::Sse2,
        URTED_KERNEL_AVX2 => Kernel::Avx2,
        URTED_KERNEL_AVX512 => Kernel::Avx512,
        URTED_KERNEL_NEON => Kernel::Neon,
        _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT),
    })
}

fn known_algorithm(algorithm: u32) -> Result<Algorithm, urted_status> {
    Ok(match algorithm {
        URTED_ALGORITHM_AUTO => Algorithm::Auto,
        URTED_ALGORITHM_CUBIC => Algorithm::Cubic,
        URTED_ALGORITHM_LOGLOG => Algorithm::LogLog,
        URTED_ALGORITHM_KLEIN => Algorithm::Klein,
        URTED_ALGORITHM_DEMAINE => Algorithm::Demaine,
        URTED_ALGORITHM_ZHANG_SHASHA => Algorithm::ZhangShasha,
        _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT),
    })
}

unsafe fn checked_options<'a>(
    options: *const urted_options,
) -> Result<&'a urted_options, urted_status> {
    if options.is_null() {
        return Ok(&DEFAULTS);
    }
    // SAFETY: the caller's promise that the struct has as many bytes as its first field says.
    unsafe {
        let surplus = surplus(*input(options.cast::<u32>())? as usize)?;
        let known = input(options)?;
        if input_array(options.add(1).cast::<u8>(), surplus)?
            .iter()
            .any(|&byte| byte != 0)
        {
            return Err(URTED_ERROR_OPTIONS_SIZE);
        }
        Ok(known)
    }
}

/// Names the options and their costs as ranges that a call reads.
pub(crate) unsafe fn options_are_read(options: *const urted_options, ranges: &mut Ranges) {
    // SAFETY: the caller's promise about the options, and about the costs that they ask for.
    unsafe {
        let Ok(given) = checked_options(options) else {
            return;
        };
        ranges.reads(Span::of(options.cast::<u8>(), given.size as usize));
        if given.costs == URTED_COSTS_TABLE {
            table_is_read(given.cost_table, ranges);
        } else if HAS_SPARSE_COSTS && given.costs == URTED_COSTS_SPARSE {
            table_is_read(given.cost_table, ranges);
            sparse_is_read(given.cost_context.cast(), ranges);
        }
    }
}

/// Where sparse costs live during a call. A build without them spends no stack on it.
type SparsePlace<'a> = [Option<SparseCosts<'a>>; HAS_SPARSE_COSTS as usize];

/// Sets everything but the progress callback, whose closure needs a place to live. It stays out of
/// line so that its temporaries are off the stack during the comparison.
#[inline(never)]
unsafe fn translate<'a>(
    given: &urted_options,
    callbacks: &'a Callbacks,
    sparse: &'a mut SparsePlace<'a>,
    options: &mut Options<'a>,
) -> Result<(), urted_status> {
    if given.flags & !(URTED_ROOTED | URTED_MIRROR | URTED_TRY_SMALL_WORKSPACE) != 0 {
        return Err(URTED_ERROR_UNKNOWN_CONSTANT);
    }
    options.rooted = given.flags & URTED_ROOTED != 0;
    options.mirror = given.flags & URTED_MIRROR != 0;
    options.try_small_workspace = given.flags & URTED_TRY_SMALL_WORKSPACE != 0;
    options.costs = match given.costs {
        URTED_COSTS_UNIT => Costs::Unit,
        URTED_COSTS_RNA => Costs::Rna,
        // SAFETY: the caller's promise about the table.
        URTED_COSTS_TABLE => Costs::Table(unsafe { checked_table(given.cost_table) }?),
        URTED_COSTS_WEIGHTS => Costs::Weights,
        URTED_COSTS_FUNCTION if given.cost_function.is_none() => {
            return Err(URTED_ERROR_NULL);
        }
        URTED_COSTS_FUNCTION => Costs::Function(callbacks),
        URTED_COSTS_SPARSE if !HAS_SPARSE_COSTS => return Err(URTED_ERROR_LEFT_OUT),
        URTED_COSTS_SPARSE => {
            let place = sparse.first_mut().ok_or(URTED_ERROR_LEFT_OUT)?;
            // SAFETY: the caller's promise about the sparse costs and the table.
            unsafe {
                let sparse = &*place.insert(checked_sparse(given.cost_context.cast())?);
                Costs::Table(match given.cost_table.is_null() {
                    true => sparse.into(),
                    false => checked_table(given.cost_table)?.with_sparse(sparse),
                })
            }
        }
        _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT),
    };
    options.algorithm = known_algorithm(given.algorithm)?;
    options.kernel = known_kernel(given.kernel)?;
    options.max_distance = Some(given.max_distance).filter(|&bound| bound != f64::INFINITY);
    if given.executor.is_some() {
        options.executor = Some(callbacks);
    }
    Ok(())
}

/// Checks the caller's options and lends them to `body` in the core's form.
#[inline(always)]
pub(crate) unsafe fn with_options<T>(
    options: *const urted_options,
    body: impl FnOnce(&Options) -> Result<T, Failure>,
) -> Result<T, Failure> {
    // SAFETY: the caller's promise about the options.
    let given = unsafe { checked_options(options) }?;
    let callbacks = Callbacks::of(given);
    let progress = callbacks.progress();
    let mut sparse = [None; HAS_SPARSE_COSTS as usize];
    let mut options = Options::default();
    // SAFETY: the caller's promise about what the options point to.
    unsafe { translate(given, &callbacks, &mut sparse, &mut options) }?;
    options.progress = progress.as_ref().map(|progress| progress as _);
    body(&options)
}
