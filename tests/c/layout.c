// The ABI as released: sizes, offsets and constants. Lines may be added here, and never changed.
// It only has to compile, so it also pins the layout on targets where nothing runs.
#include <urted.h>

#define JOIN(a, b) a##b
#define PIN_AT(line, claim) typedef char JOIN(pinned_, line)[(claim) ? 1 : -1]
#define PIN(claim) PIN_AT(__LINE__, claim)

#define AT(type, field, offset, size) \
    PIN(offsetof(type, field) == (offset) && sizeof(((type *)0)->field) == (size))

// The size of a pointer, and of size_t.
#define W sizeof(void *)

PIN(sizeof(urted_edge) == 24);
AT(urted_edge, weight, 0, 8);
AT(urted_edge, label, 8, 4);
AT(urted_edge, descendants, 12, 4);
AT(urted_edge, number, 16, 4);
AT(urted_edge, vertex, 20, 4);

PIN(sizeof(urted_tree) == 2 * W);
AT(urted_tree, edges, 0, W);
AT(urted_tree, count, W, W);

PIN(sizeof(urted_error) == 8 * W);
AT(urted_error, needed, 0 * W, W);
AT(urted_error, found, 1 * W, W);
AT(urted_error, index, 2 * W, W);
AT(urted_error, line, 3 * W, W);
AT(urted_error, column, 4 * W, W);

PIN(sizeof(urted_labels) == 2 * W);
AT(urted_labels, memory, 0, W);
AT(urted_labels, size, W, W);

PIN(sizeof(urted_cursor) == 6 * W);
AT(urted_cursor, offset, 0 * W, W);
AT(urted_cursor, name_offset, 1 * W, W);
AT(urted_cursor, name_length, 2 * W, W);

PIN(sizeof(urted_cost_table) == 5 * W);
AT(urted_cost_table, labels, 0 * W, W);
AT(urted_cost_table, delete_costs, 1 * W, W);
AT(urted_cost_table, insert_costs, 2 * W, W);
AT(urted_cost_table, relabel_costs, 3 * W, W);
AT(urted_cost_table, unlisted_cost, 4 * W, W);

// This one size may grow. A new field starts at the old size, past any padding.
typedef struct {
    char before;
    double value;
} padded_double;
PIN(sizeof(urted_options) == (W == 8 ? 88 : sizeof(padded_double) == 16 ? 64 : 60));
AT(urted_options, size, 0, 4);
AT(urted_options, flags, 4, 4);
AT(urted_options, costs, 8, 4);
AT(urted_options, algorithm, 12, 4);
AT(urted_options, kernel, 16, 4);
AT(urted_options, threads, 20, 4);
AT(urted_options, max_distance, 24, 8);
AT(urted_options, cost_table, 32 + 0 * W, W);
AT(urted_options, cost_function, 32 + 1 * W, W);
AT(urted_options, cost_context, 32 + 2 * W, W);
AT(urted_options, progress, 32 + 3 * W, W);
AT(urted_options, progress_context, 32 + 4 * W, W);
AT(urted_options, executor, 32 + 5 * W, W);
AT(urted_options, executor_context, 32 + 6 * W, W);

PIN(sizeof(urted_result) == 80);
AT(urted_result, distance, 0, 8);
AT(urted_result, normalized, 8, 8);
AT(urted_result, error_bound, 16, 8);
AT(urted_result, cells, 24, 8);
AT(urted_result, outcome, 32, 4);
AT(urted_result, mirrored, 36, 4);
AT(urted_result, pair_count, 40, 4);
AT(urted_result, rooting, 44, 4);

PIN(sizeof(urted_pair) == 12);
AT(urted_pair, a, 0, 4);
AT(urted_pair, b, 4, 4);
AT(urted_pair, reversed, 8, 4);

PIN(sizeof(urted_name) == 8);
AT(urted_name, tree, 0, 4);
AT(urted_name, number, 4, 4);

PIN(sizeof(urted_step) == 56);
AT(urted_step, cost, 0, 8);
AT(urted_step, weight, 8, 8);
AT(urted_step, kind, 16, 4);
AT(urted_step, edge, 20, 4);
AT(urted_step, partner, 24, 4);
AT(urted_step, label, 28, 4);
AT(urted_step, vertex, 32, 8);
AT(urted_step, first, 40, 8);
AT(urted_step, count, 48, 4);

AT(urted_match, distance, 0, 8);
AT(urted_match, normalized, 8, 8);
AT(urted_match, a, 16, W);
AT(urted_match, b, 16 + W, W);

PIN(sizeof(urted_rna_model) == 80);
AT(urted_rna_model, delete_cost, 0, 8);
AT(urted_rna_model, insert_cost, 8, 8);
AT(urted_rna_model, mismatch_cost, 16, 8);
AT(urted_rna_model, bond_cost, 24, 8);
AT(urted_rna_model, paired_discount, 32, 8);
AT(urted_rna_model, pairing_change, 40, 8);

// A double is aligned to 4 bytes on 32-bit x86, and to 8 elsewhere.
#define D offsetof(struct probe, value)
struct probe {
    uint32_t before;
    double value;
};
PIN(sizeof(urted_indel) == D + 16);
AT(urted_indel, label, 0, 4);
AT(urted_indel, delete_cost, D, 8);
AT(urted_indel, insert_cost, D + 8, 8);

PIN(sizeof(urted_relabelling) == 16);
AT(urted_relabelling, from, 0, 4);
AT(urted_relabelling, to, 4, 4);
AT(urted_relabelling, cost, 8, 8);

PIN(sizeof(urted_sparse_costs) == 24 + 4 * W);
AT(urted_sparse_costs, delete_cost, 0, 8);
AT(urted_sparse_costs, insert_cost, 8, 8);
AT(urted_sparse_costs, relabel_cost, 16, 8);
AT(urted_sparse_costs, indels, 24 + 0 * W, W);
AT(urted_sparse_costs, indel_count, 24 + 1 * W, W);
AT(urted_sparse_costs, relabellings, 24 + 2 * W, W);
AT(urted_sparse_costs, relabelling_count, 24 + 3 * W, W);

PIN(sizeof(urted_status) == 4);
PIN(URTED_MAX_EDGES == 16777216);
PIN(URTED_LABEL_EMPTY == 0);
PIN(URTED_LABEL_UNPAIRED == 1);
PIN(URTED_LABEL_PAIRED == 2);
PIN(URTED_NO_PARENT == 4294967295);
PIN(URTED_FORMAT_AUTO == 0);
PIN(URTED_FORMAT_BRACKET == 1);
PIN(URTED_FORMAT_NEWICK == 2);
PIN(URTED_FORMAT_DOT_BRACKET == 3);
PIN(URTED_PARSE_ROOTED == 1);
PIN(URTED_PARSE_KEEP_ROOT == 2);
PIN(URTED_PARSE_IGNORE_INNER_LABELS == 4);
PIN(URTED_PARSE_UNPAIR_CROSSING == 8);
PIN(URTED_PARSE_UNDERSCORES_AS_BLANKS == 16);
PIN(URTED_ROOTED == 1);
PIN(URTED_MIRROR == 2);
PIN(URTED_TRY_SMALL_WORKSPACE == 4);
PIN(URTED_COSTS_UNIT == 0);
PIN(URTED_COSTS_RNA == 1);
PIN(URTED_COSTS_TABLE == 2);
PIN(URTED_COSTS_WEIGHTS == 3);
PIN(URTED_COSTS_FUNCTION == 4);
PIN(URTED_ALGORITHM_AUTO == 0);
PIN(URTED_ALGORITHM_CUBIC == 1);
PIN(URTED_ALGORITHM_LOGLOG == 2);
PIN(URTED_ALGORITHM_KLEIN == 3);
PIN(URTED_ALGORITHM_DEMAINE == 4);
PIN(URTED_ALGORITHM_ZHANG_SHASHA == 5);
PIN(URTED_KERNEL_AUTO == 0);
PIN(URTED_KERNEL_PORTABLE == 1);
PIN(URTED_KERNEL_SSE2 == 2);
PIN(URTED_KERNEL_AVX2 == 3);
PIN(URTED_KERNEL_AVX512 == 4);
PIN(URTED_KERNEL_NEON == 5);
PIN(URTED_OUTCOME_NONE == 0);
PIN(URTED_OUTCOME_DISTANCE == 1);
PIN(URTED_OUTCOME_EXCEEDED == 2);
PIN(URTED_OUTCOME_NO_FINITE_EDIT == 3);
PIN(URTED_STEP_CONTRACT == 1);
PIN(URTED_STEP_RELABEL == 2);
PIN(URTED_STEP_UNCONTRACT == 3);
PIN(URTED_STEP_MIRROR == 4);
PIN(URTED_NAME_NONE == 0);
PIN(URTED_NAME_A == 1);
PIN(URTED_NAME_B == 2);
PIN(URTED_OK == 0);
PIN(URTED_ERROR_NULL == 1);
PIN(URTED_ERROR_MISALIGNED == 2);
PIN(URTED_ERROR_UNKNOWN_CONSTANT == 3);
PIN(URTED_ERROR_OPTIONS_SIZE == 4);
PIN(URTED_ERROR_SIZE_OVERFLOW == 5);
PIN(URTED_ERROR_WORKSPACE_TOO_SMALL == 6);
PIN(URTED_ERROR_OUTPUT_TOO_SMALL == 7);
PIN(URTED_ERROR_TOO_MANY_EDGES == 8);
PIN(URTED_ERROR_MALFORMED_TREE == 9);
PIN(URTED_ERROR_OVERLAP == 10);
PIN(URTED_ERROR_INVALID_COST == 20);
PIN(URTED_ERROR_COST_OVERFLOW == 21);
PIN(URTED_ERROR_UNKNOWN_LABEL == 22);
PIN(URTED_ERROR_INVALID_BOUND == 23);
PIN(URTED_ERROR_ROOTED_ONLY == 24);
PIN(URTED_ERROR_UNROOTED_ONLY == 25);
PIN(URTED_ERROR_KERNEL_UNAVAILABLE == 26);
PIN(URTED_ERROR_CANCELLED == 27);
PIN(URTED_ERROR_INCONSISTENT == 28);
PIN(URTED_ERROR_LEFT_OUT == 29);
PIN(URTED_ERROR_VERTEX_OUT_OF_RANGE == 40);
PIN(URTED_ERROR_ROOT_OUT_OF_RANGE == 41);
PIN(URTED_ERROR_MALFORMED_OFFSETS == 42);
PIN(URTED_ERROR_CYCLE == 43);
PIN(URTED_ERROR_FOREST == 44);
PIN(URTED_ERROR_ONE_SIDED_EDGE == 45);
PIN(URTED_ERROR_NOT_FINITE == 46);
PIN(URTED_ERROR_COINCIDENT_POINTS == 47);
PIN(URTED_ERROR_EQUAL_ANGLES == 48);
PIN(URTED_ERROR_NO_TREE == 60);
PIN(URTED_ERROR_SEVERAL_TREES == 61);
PIN(URTED_ERROR_UNEXPECTED_CHARACTER == 62);
PIN(URTED_ERROR_UNCLOSED_BRACKET == 63);
PIN(URTED_ERROR_UNOPENED_BRACKET == 64);
PIN(URTED_ERROR_UNCLOSED_QUOTE == 65);
PIN(URTED_ERROR_UNCLOSED_COMMENT == 66);
PIN(URTED_ERROR_INVALID_LENGTH == 67);
PIN(URTED_ERROR_CROSSING_PAIRS == 68);
PIN(URTED_ERROR_MISSING_STRUCTURE == 69);
PIN(URTED_ERROR_LENGTH_MISMATCH == 70);
PIN(URTED_ERROR_LABELS_FULL == 71);
PIN(URTED_ERROR_INVALID_LABELS == 72);
PIN(URTED_ERROR_DUPLICATE_NUMBER == 80);
PIN(URTED_ERROR_NO_MAPPING == 81);
PIN(URTED_ERROR_INVALID_PAIR == 82);
PIN(URTED_ERROR_INVALID_MAPPING == 83);
PIN(URTED_ERROR_UNKNOWN_EDGE == 84);
PIN(URTED_ERROR_INVALID_RUN == 85);
PIN(URTED_ERROR_STEP_AFTER_MIRROR == 86);
PIN(URTED_ERROR_INVALID_HANDLE == 100);
PIN(URTED_ERROR_INVALID_PART == 101);
PIN(URTED_ERROR_MALFORMED_COSTS == 110);
PIN(URTED_COSTS_SPARSE == 6);
PIN(URTED_RNA_SEQUENCE == 0);
PIN(URTED_RNA_CURATED == 1);
PIN(URTED_RNA_UNAMBIGUOUS == 1);
PIN(URTED_RNA_COSTS == 1088);
PIN(URTED_RNA_UNAMBIGUOUS_COSTS == 120);
PIN(URTED_NO_MATE == 4294967295);
