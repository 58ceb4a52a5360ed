// urted: the exact edit distance between unrooted ordered trees.
//
//     static unsigned char workspace[URTED_WORKSPACE_SIZE(100, 100)];
//     urted_tree a, b;  // from urted_parse(), urted_tree_from_parents(), ...
//     urted_result result;
//     urted_status status =
//         urted_distance(&a, &b, NULL, workspace, sizeof workspace, &result, NULL);
//     if (status == URTED_OK) printf("%g\n", result.distance);
//     else puts(urted_status_message(status));
//
// Rules that every function keeps:
//
// - Memory is yours. The library allocates nothing, frees nothing and keeps no pointer after a call
//   returns. It uses a small, fixed amount of stack whatever the input.
// - A workspace may have any alignment and content, and can be used again after any status. All
//   other pointers must be aligned for their type. No output or workspace need be initialised.
// - Nothing that a call writes (workspace, arrays, results) may overlap another of its arguments,
//   or what they point to. That is checked, and gives URTED_ERROR_OVERLAP.
// - A pointer may be NULL where its count is 0, and where its description says so. Elsewhere NULL
//   is an error.
// - `error`, where a function has it, gets the details of the status. It may always be NULL.
// - After an error output arrays hold nothing of use, a distance is NaN, and a tree that was to be
//   made is one that every function refuses.
// - Functions are re-entrant. Calls on any threads may share what they only read, such as trees and
//   options, and each needs a workspace of its own.
// - A callback must return: no exception or longjmp may leave it.
// - Fields named `reserved` are set to 0. Later versions may give them a meaning.
//
// Each function says since which version it exists, and so does a constant that is newer than the
// functions that use it. To ask for 0.1.1, test `URTED_VERSION >= 1001`, or in CMake write
// `find_package(urted 0.1.1)`.
//
// Below: constants, types, status codes, functions. cbindgen writes this file from ffi/src.

#ifndef URTED_H
#define URTED_H

#include <stddef.h>
#include <stdint.h>

// The version of this header as one number: 1002003 would be 1.2.3.
#define URTED_VERSION \
    (URTED_VERSION_MAJOR * 1000000L + URTED_VERSION_MINOR * 1000L + URTED_VERSION_PATCH)

// Bytes of workspace that are enough for trees of up to n and m edges, under unit or RNA costs and
// with any other options; urted_every_rooting() states the one exception. It is a 64-bit constant
// expression, so a static array that is too large for the target fails to compile. The arguments
// are evaluated more than once.
#define URTED_WORKSPACE_SIZE(n, m) \
    (((n) < 16384 || (m) < 16384 ? 48ULL : 64ULL) * (n) * (m) + 256ULL * (n) + 256ULL * (m) + 4096)

// The same under any costs.
#define URTED_WORKSPACE_SIZE_ANY_COSTS(n, m) \
    (144ULL * (n) * (m) + 1024ULL * (n) + 1024ULL * (m) + 8192)

// Bytes of workspace that are enough with URTED_TRY_SMALL_WORKSPACE, for the distance or the mapping
// of any trees of up to n and m edges under integer costs. `dearest` is the highest cost of a
// deletion or insertion: 1 for unit costs, and 2 for RNA costs. It is a constant like those above.
// Since 0.1.1.
#define URTED_SMALL_WORKSPACE_SIZE(n, m, dearest) \
    (7ULL * URTED_CELL_BYTES_(2ULL * (dearest) * ((n) < (m) ? (n) : (m))) * (n) * (m) + \
     96ULL * (n) + 96ULL * (m) + 2048)

// No part of the interface: the bytes of the narrowest unsigned integer that holds `most`.
#define URTED_CELL_BYTES_(most) \
    ((most) <= 0xffULL ? 1ULL : (most) <= 0xffffULL ? 2ULL : (most) <= 0xffffffffULL ? 4ULL : 8ULL)

// Bytes of workspace that are enough for a urted_tree_from_ function that takes one.
#define URTED_BUILD_WORKSPACE_SIZE(vertices) (24ULL * (vertices) + 8)

// Bytes of workspace that are enough to derive or apply a script between trees of n and m edges.
#define URTED_SCRIPT_WORKSPACE_SIZE(n, m) (48ULL * (n) + 48ULL * (m) + 52)

// Bytes that are enough for a table of so many different labels, of `text_bytes` bytes in all.
#define URTED_LABELS_SIZE(labels, text_bytes) ((8ULL * (labels) + (text_bytes) + 39) * 8 / 7 + 1)

// The version of this header.
#define URTED_VERSION_MAJOR 0

#define URTED_VERSION_MINOR 1

#define URTED_VERSION_PATCH 1

// The most edges that a tree may have.
#define URTED_MAX_EDGES 16777216

// Labels with a fixed meaning: the empty text, an unpaired base `U` and a base pair `P`.
#define URTED_LABEL_EMPTY 0

#define URTED_LABEL_UNPAIRED 1

#define URTED_LABEL_PAIRED 2

// The parent of the root. It has the bits of a 32-bit -1.
#define URTED_NO_PARENT 4294967295

// Formats. This one is told from the start of the text. Text that fits none fails at its first byte.
#define URTED_FORMAT_AUTO 0

// `{root{child}{child}}`
#define URTED_FORMAT_BRACKET 1

// `(child:1.5,child:2)root;` Branch lengths become weights.
#define URTED_FORMAT_NEWICK 2

// `((..)).` bare, or in records with a name and a sequence.
#define URTED_FORMAT_DOT_BRACKET 3

// Flags for parsing. Give the root node an edge even if it has no label, as a rooted comparison
// expects. Without it an unlabelled root is only a vertex.
#define URTED_PARSE_ROOTED 1

// Newick, unrooted: keep an unlabelled root with two children, whose edges otherwise become one.
#define URTED_PARSE_KEEP_ROOT 2

// Newick: read the labels of inner nodes, such as support values, as empty.
#define URTED_PARSE_IGNORE_INNER_LABELS 4

// Dot-bracket: unpair a pair that crosses one of an earlier kind, in the order `()`, `[]`, `{}`,
// `<>`, `Aa` to `Zz`.
#define URTED_PARSE_UNPAIR_CROSSING 8

// Newick: read `_` as a blank in a label without quotes, as the standard does. Since 0.1.1.
#define URTED_PARSE_UNDERSCORES_AS_BLANKS 16

// Flags. Keep both trees at their rooting 0.
#define URTED_ROOTED 1

// Also try B's reflection, and take the nearer.
#define URTED_MIRROR 2

// Accept a workspace below the minimum, and take the fastest plan that fits in it. If none does,
// the status is URTED_ERROR_WORKSPACE_TOO_SMALL, before any long work. urted_workspace_needed() and
// URTED_SMALL_WORKSPACE_SIZE say what is enough; similar trees get by with far less. Below the
// minimum the time bound is that of URTED_ALGORITHM_KLEIN.
#define URTED_TRY_SMALL_WORKSPACE 4

// Cost models. A cost is zero, positive or infinite; an infinite cost forbids its operation.
// Under unit costs every operation costs 1, and matching equal labels is free.
#define URTED_COSTS_UNIT 0

// RNAdistance's default: 1 to delete or insert URTED_LABEL_UNPAIRED, 2 for URTED_LABEL_PAIRED,
// and 1 to relabel. URTED_LABEL_EMPTY costs 1; other labels are errors.
#define URTED_COSTS_RNA 1

// Costs by label, from `cost_table`.
#define URTED_COSTS_TABLE 2

// An edge costs its weight to delete or insert. A match costs the difference of the weights
// between equal labels, and the larger weight otherwise.
#define URTED_COSTS_WEIGHTS 3

// Costs from `cost_function`.
#define URTED_COSTS_FUNCTION 4

// Costs by label, for any number of labels: `cost_context` points to a urted_sparse_costs. If
// `cost_table` is not NULL, it has the operations among its labels, and its `unlisted_cost` is
// ignored. On 32-bit bare metal and in the lean build it is URTED_ERROR_LEFT_OUT. Since 0.1.1.
#define URTED_COSTS_SPARSE 6

// Algorithms, for trees of n >= m edges. All give the same distance. This one takes the cheapest
// plan for the trees at hand, within the bounds of the next.
#define URTED_ALGORITHM_AUTO 0

// Dudek and Gawrychowski, section 5: O(n m^2 (1 + log(n/m))).
#define URTED_ALGORITHM_CUBIC 1

// Dudek and Gawrychowski, section 4: O(n^3 log log n).
#define URTED_ALGORITHM_LOGLOG 2

// Klein: O(n m^2 log n).
#define URTED_ALGORITHM_KLEIN 3

// Demaine, Mozes, Rossman and Weimann, for rooted trees: O(n m^2 (1 + log(n/m))).
#define URTED_ALGORITHM_DEMAINE 4

// Zhang and Shasha, for rooted trees: O(n^2 m^2).
#define URTED_ALGORITHM_ZHANG_SHASHA 5

// Instruction sets. All give the same results. The first is the widest that the processor has.
#define URTED_KERNEL_AUTO 0

#define URTED_KERNEL_PORTABLE 1

#define URTED_KERNEL_SSE2 2

#define URTED_KERNEL_AVX2 3

#define URTED_KERNEL_AVX512 4

#define URTED_KERNEL_NEON 5

// Presets of a urted_rna_model. For predicted structures: a base costs 8, and a half bond 1.
#define URTED_RNA_SEQUENCE 0

// For curated structures, whose pairs can be trusted: a gap or a half bond costs 5, a mismatch 3.
#define URTED_RNA_CURATED 1

// A flag for urted_rna_cost_table(): cover A, C, G, U and T alone. The table is a ninth as large,
// and an index can filter by its labels. Any other base is then URTED_ERROR_UNKNOWN_LABEL.
#define URTED_RNA_UNAMBIGUOUS 1

// The doubles that are enough for urted_rna_cost_table(), without that flag and with it.
#define URTED_RNA_COSTS 1088

#define URTED_RNA_UNAMBIGUOUS_COSTS 120

// The mate of an unpaired base. It has the bits of a 32-bit -1.
#define URTED_NO_MATE 4294967295

// Outcomes. The call failed.
#define URTED_OUTCOME_NONE 0

// `distance` is the cost of the cheapest mapping.
#define URTED_OUTCOME_DISTANCE 1

// No mapping costs at most `max_distance`.
#define URTED_OUTCOME_EXCEEDED 2

// Every mapping has an infinite cost, and there is no bound.
#define URTED_OUTCOME_NO_FINITE_EDIT 3

// Kinds of step. Merges the ends of A's `edge`. The edges below it take its place, in their order.
#define URTED_STEP_CONTRACT 1

// Gives A's `edge` the `label` and `weight` of B's edge `partner`. A pair that agrees in both and
// costs nothing has no step.
#define URTED_STEP_RELABEL 2

// Splits `vertex` with B's `edge`, which has `label` and `weight`, and whose lower end adopts a run
// of `count` neighbours from `first` on.
#define URTED_STEP_UNCONTRACT 3

// Reflects the tree, at no cost. It can only be the last step.
#define URTED_STEP_MIRROR 4

// Where a named edge comes from. This one names no edge.
#define URTED_NAME_NONE 0

// The edge of A with this number, relabelled or not.
#define URTED_NAME_A 1

// The edge that an earlier step uncontracted under this number of B's.
#define URTED_NAME_B 2

// Copies of a collection's trees, prepared and indexed. It lies wholly in the memory given to
// urted_index_build(), and lasts until you move, change or free that: it is no file format. Any
// number of threads may search it at once.
typedef struct urted_index urted_index;

// A copy of a tree, with all that comparisons work out from it alone, under any options. It lies
// wholly in the memory given to urted_prepare(), and lasts until you move, change or free that.
// Any number of threads may use it at once.
typedef struct urted_prepared urted_prepared;

// URTED_OK or one of the URTED_ERROR_ constants. Later versions may add errors.
typedef int32_t urted_status;

// One edge of a tree. It points down, away from the root.
typedef struct urted_edge {
    // What URTED_COSTS_WEIGHTS charges. Builders write 1 where the input has none.
    double weight;
    // Edges with equal labels are alike.
    uint32_t label;
    // How many edges lie below this one. They follow it in the array.
    uint32_t descendants;
    // Your number for this edge, which results use.
    uint32_t number;
    // Your number for the vertex at its lower end.
    uint32_t vertex;
} urted_edge;

// A tree with a cyclic order at each vertex, as its edges in preorder. Get one from a builder or
// a parser, or write it out as constant data. No edges make the empty tree, a single vertex.
//
// Labels belong to edges, so the root vertex has none. For the root node's label to count, give the
// root an edge of its own, above all the others: the parsers do that for a labelled root, and
// urted_tree_from_parents() says how.
//
// A walk round the tree from the root passes each of the n edges twice, down and later up. The 2n
// places between these steps are the tree's rootings: rooting r is where the walk stands after r
// steps. The empty tree has the single rooting 0.
typedef struct urted_tree {
    const struct urted_edge *edges;
    size_t count;
} urted_tree;

// The details of a status. Each status says which fields it sets; the others are 0.
typedef struct urted_error {
    // The size that would have been enough.
    size_t needed;
    // The size that was found instead.
    size_t found;
    // The edge, vertex, label, step or byte at fault, counted from 0.
    size_t index;
    // The place of a fault in text, counted from 1.
    size_t line;
    size_t column;
    size_t reserved[3];
} urted_error;

// A table in which equal texts have equal labels and different texts never do. Trees that are
// parsed to be compared must share one. Labels are numbered as they first appear, after the
// URTED_LABEL_ constants. Its whole state lies in `memory`, and one thread at a time may use it.
typedef struct urted_labels {
    void *memory;
    size_t size;
} urted_labels;

// A place in a text of several trees. It starts as all zero.
typedef struct urted_cursor {
    // The first byte not yet read.
    size_t offset;
    // The name of the tree just read, as a place in the text, or a length of 0 if it has none.
    size_t name_offset;
    size_t name_length;
    // The parser's own.
    size_t state[3];
} urted_cursor;

// Costs for the labels below `labels`. Every call checks every entry.
typedef struct urted_cost_table {
    size_t labels;
    // `labels` costs each.
    const double *delete_costs;
    const double *insert_costs;
    // `labels * labels` costs, at `from * labels + to`.
    const double *relabel_costs;
    // One cost for every operation on a higher label, except that matching equal labels is free.
    // NULL makes such labels errors.
    const double *unlisted_cost;
} urted_cost_table;

// The cost of matching edge `a` of A with edge `b` of B, of deleting `a` where `b` is NULL, or of
// inserting `b` where `a` is NULL. It is called O(nm) times, on the calling thread. The same
// question must always get the same answer.
typedef double (*urted_cost_function)(void *context,
                                      const struct urted_edge *a,
                                      const struct urted_edge *b);

// Told, on the calling thread, the table cells filled so far and planned in all. `done` never
// falls; `planned` changes when a shortcut fails or succeeds. Return 0 to go on, and anything else
// to stop with URTED_ERROR_CANCELLED.
//
// It is called at least every 2^19 cells, or every 128 cells for each edge of the larger tree if
// that is more. With an executor it is called between rounds of about 2^28 cells, or of one block
// for each thread if that is more.
typedef int32_t (*urted_progress_function)(void *context, uint64_t done, uint64_t planned);

// A share of a comparison, which any thread may run.
typedef void (*urted_work_function)(void *argument);

// Calls `work(argument)` `copies` times, at once if it can, and returns when every call has
// returned. The calls share the work among themselves and never wait for each other, so one after
// another is also right.
typedef void (*urted_executor_function)(void *context,
                                        uint32_t copies,
                                        urted_work_function work,
                                        void *argument);

// How to compare two trees. Start from urted_default_options() and set fields. A function that
// takes options reads NULL as the defaults: unrooted, unit costs, no bound, one thread.
//
// Later versions may append fields. A program built with an older header gets their defaults; one
// built with a newer header works with this library as long as it leaves them zero.
typedef struct urted_options {
    // The size of this struct, as urted_options_init() sets it.
    uint32_t size;
    // Any of URTED_ROOTED, URTED_MIRROR and URTED_TRY_SMALL_WORKSPACE.
    uint32_t flags;
    // A URTED_COSTS_ constant.
    uint32_t costs;
    // A URTED_ALGORITHM_ constant.
    uint32_t algorithm;
    // A URTED_KERNEL_ constant.
    uint32_t kernel;
    // How many calls `executor` can run at once.
    uint32_t threads;
    // Give URTED_OUTCOME_EXCEEDED in place of a larger distance, and save work. Infinity, the
    // default, is no bound.
    double max_distance;
    // Needed by URTED_COSTS_TABLE.
    const struct urted_cost_table *cost_table;
    // Needed by URTED_COSTS_FUNCTION.
    urted_cost_function cost_function;
    // Passed to `cost_function`, and needed by URTED_COSTS_SPARSE.
    void *cost_context;
    // May be NULL.
    urted_progress_function progress;
    void *progress_context;
    // Threads for one large comparison. May be NULL. On 32-bit bare metal it is never called.
    urted_executor_function executor;
    void *executor_context;
} urted_options;

// What edits of bases and pairs cost. Start from urted_rna_model_init() and set fields. A function
// that takes a model reads NULL as URTED_RNA_SEQUENCE.
typedef struct urted_rna_model {
    // Deleting a base of A, inserting one of B, and matching two different ones.
    double delete_cost;
    double insert_cost;
    double mismatch_cost;
    // Deleting or inserting a half bond. Breaking or forming a pair costs twice this.
    double bond_cost;
    // Taken off a mismatch of two paired bases, down to 0 at most.
    double paired_discount;
    // Added where a paired base matches an unpaired one.
    double pairing_change;
    // Anything but 0 is URTED_ERROR_OPTIONS_SIZE.
    uint64_t reserved[4];
} urted_rna_model;

// The answer to a comparison.
typedef struct urted_result {
    // The distance. It is infinite where the outcome has none, and NaN after an error.
    double distance;
    // The distance divided by the cost of deleting all of A and inserting all of B: from 0 to 1,
    // and 0 where that cost is 0 or infinite. NaN without a distance.
    double normalized;
    // How far rounding the costs can have moved the distance. 0 where no cost was rounded.
    double error_bound;
    // The table cells filled.
    uint64_t cells;
    // A URTED_OUTCOME_ constant.
    uint32_t outcome;
    // 1 if B's reflection was strictly nearer than B, and otherwise 0.
    uint32_t mirrored;
    // From urted_mapping(): how many pairs it wrote.
    uint32_t pair_count;
    // From urted_mapping(): the rooting of B at which the pairs are a rooted mapping from A at its
    // rooting 0. If `mirrored`, the walk round B starts there and runs backwards.
    uint32_t rooting;
    uint64_t reserved[4];
} urted_result;

// An edge of A and the edge of B that it becomes, each by its `number`.
typedef struct urted_pair {
    uint32_t a;
    uint32_t b;
    // 0 if the lower ends of the two edges correspond, 1 if the lower end of one is the upper end
    // of the other.
    uint32_t reversed;
} urted_pair;

// An edge of the tree that a script is editing.
typedef struct urted_name {
    // A URTED_NAME_ constant.
    uint32_t tree;
    uint32_t number;
} urted_name;

// One step of a script. Its kind says which fields it uses; the others are 0. All the while the
// tree keeps A's root, so that "below" has a meaning.
typedef struct urted_step {
    double cost;
    double weight;
    // A URTED_STEP_ constant.
    uint32_t kind;
    uint32_t edge;
    uint32_t partner;
    uint32_t label;
    // The lower end of this edge, or the root if it names none.
    struct urted_name vertex;
    // The edge to the first neighbour of the run. An empty run lies just before this edge, or after
    // all the edges below the vertex if it names none.
    struct urted_name first;
    uint32_t count;
    uint32_t reserved;
} urted_step;

// Two trees and their distance. Later versions may append fields.
typedef struct urted_match {
    // As in urted_result.
    double distance;
    double normalized;
    // The place of tree A among the queries, or 0 for a single query.
    size_t a;
    // The place of tree B in the collection.
    size_t b;
} urted_match;

// Takes each result of a search, on the calling thread. Return 0 to go on, and anything else to
// end the search, which then gives URTED_OK.
typedef int32_t (*urted_match_function)(void *context, const struct urted_match *found);

// What it costs to delete and to insert an edge with this label.
typedef struct urted_indel {
    uint32_t label;
    double delete_cost;
    double insert_cost;
} urted_indel;

// What it costs to match the label `from` in A with the label `to` in B. They may be equal.
typedef struct urted_relabelling {
    uint32_t from;
    uint32_t to;
    double cost;
} urted_relabelling;

// Costs for every label, as three defaults and their exceptions. Unlike a cost function they keep
// all the savings of a table, among them an index's filters. Every call checks every entry.
typedef struct urted_sparse_costs {
    // For what is not listed, except that matching equal labels is then free.
    double delete_cost;
    double insert_cost;
    double relabel_cost;
    // Sorted by label, with no repeats.
    const struct urted_indel *indels;
    size_t indel_count;
    // Sorted by `from` and then by `to`, with no repeats. Each needs its reverse, at any cost.
    const struct urted_relabelling *relabellings;
    size_t relabelling_count;
} urted_sparse_costs;

// Status codes. First success, then faults in the call itself.
#define URTED_OK 0

// A pointer that is needed is NULL.
#define URTED_ERROR_NULL 1

// A pointer is not aligned for its type.
#define URTED_ERROR_MISALIGNED 2

// A flag or constant is none that this library knows. In a script, `index` is the step.
#define URTED_ERROR_UNKNOWN_CONSTANT 3

// The options were never initialised, or set a field that this library is too old to know.
#define URTED_ERROR_OPTIONS_SIZE 4

// An array or the workspace would be larger than the address space.
#define URTED_ERROR_SIZE_OVERFLOW 5

// The workspace is too small. `needed` is the bytes that are enough.
#define URTED_ERROR_WORKSPACE_TOO_SMALL 6

// An output array is too short. `needed` is the elements that are enough.
#define URTED_ERROR_OUTPUT_TOO_SMALL 7

// A tree has more than URTED_MAX_EDGES edges.
#define URTED_ERROR_TOO_MANY_EDGES 8

// The descendants of the edge at `index` reach past its parent's, or past the array.
#define URTED_ERROR_MALFORMED_TREE 9

// Something that the call would write overlaps another of its arguments. Neither was changed.
// Since 0.1.1.
#define URTED_ERROR_OVERLAP 10

// A cost or weight is negative or NaN.
#define URTED_ERROR_INVALID_COST 20

// The costs are integers, and their sum is too large to be exact.
#define URTED_ERROR_COST_OVERFLOW 21

// The cost model has no cost for the label `index`, or the label table has no such label.
#define URTED_ERROR_UNKNOWN_LABEL 22

// `max_distance` is negative or NaN.
#define URTED_ERROR_INVALID_BOUND 23

// The algorithm needs URTED_ROOTED.
#define URTED_ERROR_ROOTED_ONLY 24

// The function does not take URTED_ROOTED.
#define URTED_ERROR_UNROOTED_ONLY 25

// This processor lacks the kernel that was asked for.
#define URTED_ERROR_KERNEL_UNAVAILABLE 26

// The progress callback asked to stop.
#define URTED_ERROR_CANCELLED 27

// A cost function changed its answers, or the library has a fault.
#define URTED_ERROR_INCONSISTENT 28

// This build of the library, lean or for bare metal, leaves out these costs or this algorithm.
// Since 0.1.1.
#define URTED_ERROR_LEFT_OUT 29

// From the builders. Entry `index` of the parents, neighbours or edge list names no vertex.
#define URTED_ERROR_VERTEX_OUT_OF_RANGE 40

// The root is no vertex.
#define URTED_ERROR_ROOT_OUT_OF_RANGE 41

// The offsets do not rise from 0 to the number of neighbours; `index` is the one at fault.
#define URTED_ERROR_MALFORMED_OFFSETS 42

// Vertex `index` lies on a cycle. A loop and a doubled edge are cycles.
#define URTED_ERROR_CYCLE 43

// Vertex `index` is not connected to the root.
#define URTED_ERROR_FOREST 44

// The neighbour in entry `index` does not list the edge back with the same label and weight.
#define URTED_ERROR_ONE_SIDED_EDGE 45

// A coordinate of vertex `index`, or the length of an edge at it, is infinite or NaN.
#define URTED_ERROR_NOT_FINITE 46

// The ends of edge `index` coincide, so it has no direction.
#define URTED_ERROR_COINCIDENT_POINTS 47

// Two edges leave vertex `index` at the same angle, so they have no order.
#define URTED_ERROR_EQUAL_ANGLES 48

// From the parsers, which set `index` to the byte at fault, and its `line` and `column`.
// The text holds no tree, or none after the cursor.
#define URTED_ERROR_NO_TREE 60

// A second tree starts here, where one was asked for.
#define URTED_ERROR_SEVERAL_TREES 61

// This character cannot stand here.
#define URTED_ERROR_UNEXPECTED_CHARACTER 62

// This bracket is never closed.
#define URTED_ERROR_UNCLOSED_BRACKET 63

// This bracket closes nothing.
#define URTED_ERROR_UNOPENED_BRACKET 64

// This quote is never closed.
#define URTED_ERROR_UNCLOSED_QUOTE 65

// This comment is never closed.
#define URTED_ERROR_UNCLOSED_COMMENT 66

// A branch length is malformed or too large.
#define URTED_ERROR_INVALID_LENGTH 67

// The pair that opens here crosses another. See URTED_PARSE_UNPAIR_CROSSING.
#define URTED_ERROR_CROSSING_PAIRS 68

// A name or a sequence has no structure after it.
#define URTED_ERROR_MISSING_STRUCTURE 69

// A structure has `found` bases, and its sequence `needed`.
#define URTED_ERROR_LENGTH_MISMATCH 70

// The label table is full. urted_parse_room() says what is enough.
#define URTED_ERROR_LABELS_FULL 71

// The label table does not come from urted_labels_init().
#define URTED_ERROR_INVALID_LABELS 72

// From edit scripts. Two edges of a tree, or two uncontractions, have the number `index`.
#define URTED_ERROR_DUPLICATE_NUMBER 80

// The comparison gave no distance, and so no mapping.
#define URTED_ERROR_NO_MAPPING 81

// Pair `index` names an edge that does not exist, or that an earlier pair names.
#define URTED_ERROR_INVALID_PAIR 82

// B has no such rooting, or the pairs do not keep the order and nesting of the edges at it.
#define URTED_ERROR_INVALID_MAPPING 83

// Step `index` names an edge that the tree does not have at that time.
#define URTED_ERROR_UNKNOWN_EDGE 84

// The run of step `index` does not lie among the edges below its vertex.
#define URTED_ERROR_INVALID_RUN 85

// Step `index` follows the reflection.
#define URTED_ERROR_STEP_AFTER_MIRROR 86

// From prepared trees and indexes. The pointer is not one that urted_prepare() or
// urted_index_build() gave, or its memory has been moved or cleared.
#define URTED_ERROR_INVALID_HANDLE 100

// `part` is not below `parts`.
#define URTED_ERROR_INVALID_PART 101

// A list of a urted_sparse_costs is not sorted, repeats an entry, or lacks a relabelling's reverse.
// Since 0.1.1.
#define URTED_ERROR_MALFORMED_COSTS 110

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library that is linked, in the form of URTED_VERSION. Since 0.1.0.
uint32_t urted_version(void);

// An English sentence for any status, known or not. The string is static. Since 0.1.0.
const char *urted_status_message(urted_status status);

// The tree in which vertex v hangs from `parents[v]`.
//
// A parent may come before or after its children, and siblings stand in the order of their numbers.
// The edge above v has the number v, the label `labels[v]` and the weight `weights[v]`.
//
// The root has no edge above it, so its label and weight are ignored. For them to count, as in the
// classic distance between node-labelled trees, add one more vertex and make it the root's parent.
//
// This builder and the next two write `vertices - 1` edges, and need
// URTED_BUILD_WORKSPACE_SIZE(vertices) bytes of workspace only while they run. `labels` may be NULL
// for URTED_LABEL_EMPTY, and `weights` for 1.
// Since 0.1.0.
urted_status urted_tree_from_parents(const uint32_t *parents,
                                     size_t vertices,
                                     const uint32_t *labels,
                                     const double *weights,
                                     void *workspace,
                                     size_t workspace_size,
                                     struct urted_edge *edges,
                                     size_t edge_capacity,
                                     struct urted_tree *tree,
                                     struct urted_error *error);

// The tree in which vertex v has the neighbours from `neighbours[offsets[v]]` up to, but without,
// `neighbours[offsets[v + 1]]`, in that cyclic order. `offsets` has `vertices + 1` entries.
//
// `labels` and `weights` run parallel to `neighbours`, and must agree at an edge's two entries.
// Its number is the place of the earlier entry. Rooting 0 is at `root`, just before its first
// neighbour. Since 0.1.0.
urted_status urted_tree_from_adjacency(const uint32_t *offsets,
                                       size_t vertices,
                                       const uint32_t *neighbours,
                                       size_t neighbour_count,
                                       const uint32_t *labels,
                                       const double *weights,
                                       uint32_t root,
                                       void *workspace,
                                       size_t workspace_size,
                                       struct urted_edge *edges,
                                       size_t edge_capacity,
                                       struct urted_tree *tree,
                                       struct urted_error *error);

// The tree whose vertex v lies at x = `points[2 * v]`, y = `points[2 * v + 1]`, and whose edge
// number e joins the vertices `ends[2 * e]` and `ends[2 * e + 1]` and has the label `labels[e]`.
//
// Round a vertex the edges stand in the order of their angles, anticlockwise if y points up. An
// edge weighs its length, for URTED_COSTS_WEIGHTS. Rooting 0 is at `root`, just past the direction
// of negative x. An edge whose ends coincide is an error, and so are two edges that leave a vertex
// at equal angles. Other points may coincide, and edges may cross. Since 0.1.0.
urted_status urted_tree_from_coordinates(const double *points,
                                         size_t vertices,
                                         const uint32_t *ends,
                                         size_t edge_count,
                                         const uint32_t *labels,
                                         uint32_t root,
                                         void *workspace,
                                         size_t workspace_size,
                                         struct urted_edge *edges,
                                         size_t edge_capacity,
                                         struct urted_tree *tree,
                                         struct urted_error *error);

// Starts a label table in `memory`, which may have any alignment and content. URTED_LABELS_SIZE
// and urted_parse_room() give its size. Since 0.1.0.
urted_status urted_labels_init(struct urted_labels *labels, void *memory, size_t size);

// The label with this text, which is added if it is new. Adding labels before parsing fixes their
// numbers, for a urted_cost_table. `text` may be a part of one that urted_labels_text() gave, if it
// has at most 256 bytes. Since 0.1.0.
urted_status urted_labels_intern(struct urted_labels *labels,
                                 const char *text,
                                 size_t length,
                                 uint32_t *label);

// The text of a label. It lies in the table's memory, and does not end in a null character.
// Since 0.1.0.
urted_status urted_labels_text(const struct urted_labels *labels,
                               uint32_t label,
                               const char **text,
                               size_t *length);

// Room that is enough to parse a text: `edges` for all its trees together, and `label_bytes` for a
// table of its labels. The sum over several texts is enough for a shared table. A parser works in
// one edge for each node or base, which can be more than the tree has in the end. Either pointer
// may be NULL. Since 0.1.0.
urted_status urted_parse_room(const char *text,
                              size_t length,
                              uint32_t format,
                              size_t *edges,
                              size_t *label_bytes);

// Reads a text that holds exactly one tree. `format` is a URTED_FORMAT_ constant, and `flags` any
// of the URTED_PARSE_ ones. `labels` may be NULL for dot-bracket.
//
// A node's label belongs to the edge above it, and a labelled root gets an edge for that purpose.
// Edges are numbered from 0 as they open in the text; edge i has the vertex i + 1 at its lower
// end, and the root is vertex 0. Since 0.1.0.
urted_status urted_parse(const char *text,
                         size_t length,
                         uint32_t format,
                         uint32_t flags,
                         struct urted_labels *labels,
                         struct urted_edge *edges,
                         size_t edge_capacity,
                         struct urted_tree *tree,
                         struct urted_error *error);

// Reads the tree at `cursor` as urted_parse() would, and moves the cursor past it. At the end of
// the text the status is URTED_ERROR_NO_TREE. After an error the cursor is unchanged, so the call
// can be repeated with more room. Since 0.1.0.
urted_status urted_parse_next(const char *text,
                              size_t length,
                              struct urted_cursor *cursor,
                              uint32_t format,
                              uint32_t flags,
                              struct urted_labels *labels,
                              struct urted_edge *edges,
                              size_t edge_capacity,
                              struct urted_tree *tree,
                              struct urted_error *error);

// Sets `options` to the defaults. `size` is `sizeof(urted_options)`. Since 0.1.0.
urted_status urted_options_init(struct urted_options *options, size_t size);

// 1 if this processor can run the kernel, and otherwise 0. Since 0.1.0.
uint32_t urted_kernel_available(uint32_t kernel);

// Sets `model` to URTED_RNA_SEQUENCE or URTED_RNA_CURATED. Since 0.1.1.
urted_status urted_rna_model_init(struct urted_rna_model *model, uint32_t preset);

// Writes the model's costs into `costs`, and points `table` into them, for URTED_COSTS_TABLE.
// `flags` is 0 or URTED_RNA_UNAMBIGUOUS. After an error the table is one that comparisons refuse.
// Since 0.1.1.
urted_status urted_rna_cost_table(const struct urted_rna_model *model,
                                  uint32_t flags,
                                  double *costs,
                                  size_t cost_capacity,
                                  struct urted_cost_table *table,
                                  struct urted_error *error);

// The tree of a molecule, to be compared under the table of the same model. Each base is a leaf,
// and each pair is two edges, its half bonds. So `2 * bases` edges are enough.
//
// `sequence` has A, C, G, U or an IUPAC code for each base, in either case. T is U, and X is N.
// `structure` has a `.`, `(` or `)` for each, or is NULL, of length 0, for a molecule with no pairs.
// An error's `index` is the base at fault, and its `line` is 1 for the sequence, 2 for the structure.
//
// Base i has the edge number i, so a urted_pair whose `a` is below A's bases aligns two bases. The
// half bonds of the pair of i and j have the numbers `bases + i` and `bases + j`. Since 0.1.1.
urted_status urted_tree_from_rna(const char *sequence,
                                 size_t bases,
                                 const char *structure,
                                 size_t structure_length,
                                 const struct urted_rna_model *model,
                                 struct urted_edge *edges,
                                 size_t edge_capacity,
                                 struct urted_tree *tree,
                                 struct urted_error *error);

// As urted_tree_from_rna(), where base i is paired with base `mates[i]`, counted from 0, or has
// URTED_NO_MATE. A mate that does not name its base back is URTED_ERROR_ONE_SIDED_EDGE, and a
// pseudoknot URTED_ERROR_CROSSING_PAIRS. Since 0.1.1.
urted_status urted_tree_from_rna_mates(const char *sequence,
                                       size_t bases,
                                       const uint32_t *mates,
                                       const struct urted_rna_model *model,
                                       struct urted_edge *edges,
                                       size_t edge_capacity,
                                       struct urted_tree *tree,
                                       struct urted_error *error);

// The bytes of workspace for comparing any two trees of `a_edges` and `b_edges` edges: the
// `minimum`, and the size `preferred` for full speed, of which pages that are not needed stay
// untouched. Either pointer may be NULL. URTED_WORKSPACE_SIZE gives a constant for a static array.
// Since 0.1.0.
urted_status urted_workspace_size(size_t a_edges,
                                  size_t b_edges,
                                  const struct urted_options *options,
                                  size_t *minimum,
                                  size_t *preferred);

// The bytes of workspace that are enough for the distance or the mapping of these two trees, under
// these options with URTED_TRY_SMALL_WORKSPACE. That is usually a small part of the `minimum` for
// any trees of their sizes. URTED_SMALL_WORKSPACE_SIZE gives a constant for a static array.
// Since 0.1.1.
urted_status urted_workspace_needed(const struct urted_tree *a,
                                    const struct urted_tree *b,
                                    const struct urted_options *options,
                                    size_t *bytes,
                                    struct urted_error *error);

// The edit distance from `a` to `b`: the cost of the cheapest mapping, in which each edge is
// deleted, inserted or matched once. A distance above the bound, or an infinite one, is an outcome
// and no error. Since 0.1.0.
urted_status urted_distance(const struct urted_tree *a,
                            const struct urted_tree *b,
                            const struct urted_options *options,
                            void *workspace,
                            size_t workspace_size,
                            struct urted_result *result,
                            struct urted_error *error);

// The edit distance and a mapping that attains it, in the same workspace. `pairs` needs room for
// the smaller tree's edges, and gets the matched edges in A's preorder. Edges in no pair are
// deleted from A or inserted from B. Ties break the same way on every kernel and thread count.
// Since 0.1.0.
urted_status urted_mapping(const struct urted_tree *a,
                           const struct urted_tree *b,
                           const struct urted_options *options,
                           void *workspace,
                           size_t workspace_size,
                           struct urted_pair *pairs,
                           size_t pair_capacity,
                           struct urted_result *result,
                           struct urted_error *error);

// The unrooted distance, and in `distances[r]` the rooted distance from `a` to `b` at its rooting
// r, for all `2 * b->count` rootings (one if `b` is empty). An entry is infinite where it has no
// finite edit or exceeds the bound. With URTED_MIRROR it is the nearer of the two directions.
//
// URTED_ALGORITHM_KLEIN and URTED_ALGORITHM_LOGLOG keep a table over all of `b` here. Where `b` has
// more than 2.5 times the edges of `a`, they need the workspace of two trees of `b`'s size.
// Since 0.1.0.
urted_status urted_every_rooting(const struct urted_tree *a,
                                 const struct urted_tree *b,
                                 const struct urted_options *options,
                                 void *workspace,
                                 size_t workspace_size,
                                 double *distances,
                                 size_t distance_capacity,
                                 struct urted_result *result,
                                 struct urted_error *error);

// The steps that turn `a` into `b`, from the `pairs` and `result` that urted_mapping() gave with
// these `options`: contractions, then relabellings, then uncontractions, and a reflection if the
// mapping is mirrored. Their costs add up to the distance.
//
// There are at most `a->count + b->count + 1` steps, and URTED_SCRIPT_WORKSPACE_SIZE gives the
// workspace. Steps name edges by their `number`, which must be unique within a tree. Since 0.1.0.
urted_status urted_script(const struct urted_tree *a,
                          const struct urted_tree *b,
                          const struct urted_options *options,
                          void *workspace,
                          size_t workspace_size,
                          const struct urted_pair *pairs,
                          const struct urted_result *result,
                          struct urted_step *steps,
                          size_t step_capacity,
                          size_t *step_count,
                          struct urted_error *error);

// The tree that `steps` make of `a`. For a script from urted_script() it is B at the mapping's
// rooting. It is numbered afresh, as a parsed tree is. The costs in the steps are not read. `tree`
// may be `a` itself, but needs other edges. Since 0.1.0.
urted_status urted_script_apply(const struct urted_tree *a,
                                const struct urted_step *steps,
                                size_t step_count,
                                void *workspace,
                                size_t workspace_size,
                                struct urted_edge *edges,
                                size_t edge_capacity,
                                struct urted_tree *tree,
                                struct urted_error *error);

// The bytes of memory for preparing a tree of so many edges. They are linear in the edges.
// Since 0.1.1.
urted_status urted_prepared_size(size_t edges, size_t *bytes);

// Prepares a copy of `tree` in `memory`, which may have any alignment and content. Too little
// gives URTED_ERROR_WORKSPACE_TOO_SMALL. After an error `*prepared` is NULL. Since 0.1.1.
urted_status urted_prepare(const struct urted_tree *tree,
                           void *memory,
                           size_t size,
                           const struct urted_prepared **prepared,
                           struct urted_error *error);

// The copy of the tree, for the functions that take a plain one. If `prepared` is not a prepared
// tree, it is one that every function refuses. Since 0.1.1.
struct urted_tree urted_prepared_tree(const struct urted_prepared *prepared);

// As urted_distance(), with the same workspace. Since 0.1.1.
urted_status urted_prepared_distance(const struct urted_prepared *a,
                                     const struct urted_prepared *b,
                                     const struct urted_options *options,
                                     void *workspace,
                                     size_t workspace_size,
                                     struct urted_result *result,
                                     struct urted_error *error);

// As urted_mapping(), with the same workspace. Since 0.1.1.
urted_status urted_prepared_mapping(const struct urted_prepared *a,
                                    const struct urted_prepared *b,
                                    const struct urted_options *options,
                                    void *workspace,
                                    size_t workspace_size,
                                    struct urted_pair *pairs,
                                    size_t pair_capacity,
                                    struct urted_result *result,
                                    struct urted_error *error);

// The bytes of memory for an index over these trees. They are linear in the trees and their edges.
// Since 0.1.1.
urted_status urted_index_size(const struct urted_tree *trees, size_t count, size_t *bytes);

// Builds an index over copies of `trees` in `memory`, which may have any alignment and content.
// Any options may search it, and it is fastest for those given here.
//
// Too little memory gives URTED_ERROR_WORKSPACE_TOO_SMALL. Where a tree is refused, `found` in the
// error is its place in the array. After an error `*index` is NULL. Since 0.1.1.
urted_status urted_index_build(const struct urted_tree *trees,
                               size_t count,
                               const struct urted_options *options,
                               void *memory,
                               size_t size,
                               const struct urted_index **index,
                               struct urted_error *error);

// The edges of the collection's largest tree; 0 if `index` is not one. Since 0.1.1.
size_t urted_index_most_edges(const struct urted_index *index);

// As urted_workspace_size(), for any search whose queries have at most `query_edges` edges. For a
// join that is urted_index_most_edges() of the queries. Since 0.1.1.
urted_status urted_index_workspace_size(const struct urted_index *index,
                                        size_t query_edges,
                                        const struct urted_options *options,
                                        size_t *minimum,
                                        size_t *preferred);

// Finds the trees within the options' `max_distance` of `query`, in no particular order.
//
// Every search is exact, and gives the distance from the query to the collection's tree. In a
// search the progress callback counts queries, not cells. Since 0.1.1.
urted_status urted_index_within(const struct urted_index *index,
                                const struct urted_prepared *query,
                                const struct urted_options *options,
                                void *workspace,
                                size_t workspace_size,
                                urted_match_function found,
                                void *context,
                                struct urted_error *error);

// Finds the `count` trees nearest to `query`, of those within `max_distance`, nearest first. Ties
// go to the earlier tree. Since 0.1.1.
urted_status urted_index_nearest(const struct urted_index *index,
                                 const struct urted_prepared *query,
                                 size_t count,
                                 const struct urted_options *options,
                                 void *workspace,
                                 size_t workspace_size,
                                 urted_match_function found,
                                 void *context,
                                 struct urted_error *error);

// Finds the pairs a < b of the collection that lie within `max_distance`, in no particular order.
//
// It does share number `part`, from 0, of `parts` shares. Every pair is in exactly one, so threads
// or MPI ranks can take one each. Part 0 of 1 is the whole join. Since 0.1.1.
urted_status urted_index_join(const struct urted_index *index,
                              size_t part,
                              size_t parts,
                              const struct urted_options *options,
                              void *workspace,
                              size_t workspace_size,
                              urted_match_function found,
                              void *context,
                              struct urted_error *error);

// As urted_index_join(), for all pairs of a tree of `queries` and a tree of `index`. Since 0.1.1.
urted_status urted_index_join_with(const struct urted_index *index,
                                   const struct urted_index *queries,
                                   size_t part,
                                   size_t parts,
                                   const struct urted_options *options,
                                   void *workspace,
                                   size_t workspace_size,
                                   urted_match_function found,
                                   void *context,
                                   struct urted_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// The default options: unrooted, unit costs, no bound, one thread. Since 0.1.0.
static inline struct urted_options urted_default_options(void) {
    struct urted_options options;
    urted_options_init(&options, sizeof options);
    return options;
}

#endif  // URTED_H
