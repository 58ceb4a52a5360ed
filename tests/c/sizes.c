// The header's sizing macros against the library. It runs on 32-bit firmware as well.
#include "board.h"
#include "random_tree.h"

#define EXPECT(claim) \
    ((claim) ? (void)0 : (print_number("line ", __LINE__), print("\n"), failures++, (void)0))

static int failures;

static double any_cost(void *context, const urted_edge *a, const urted_edge *b) {
    return context == a || a == b;
}

static void one_by_one(void *context, uint32_t copies, urted_work_function work, void *argument) {
    (void)context;
    while (copies--) work(argument);
}

static void check_size(size_t n, size_t m, const urted_options *options) {
    uint64_t promised = options->costs <= URTED_COSTS_RNA ? URTED_WORKSPACE_SIZE(n, m)
                                                          : URTED_WORKSPACE_SIZE_ANY_COSTS(n, m);
    size_t minimum = 0, preferred = 0;
    urted_status status = urted_workspace_size(n, m, options, &minimum, &preferred);
    if (status == URTED_ERROR_SIZE_OVERFLOW) {
        EXPECT(promised > PTRDIFF_MAX);
        return;
    }
    // A size that wrapped round would be less than a byte for each pair of edges.
    EXPECT(status == URTED_OK && (uint64_t)n * m <= minimum);
    EXPECT(minimum <= promised && minimum <= preferred);
}

static void comparisons(void) {
    static const size_t sizes[] = {
        0, 1, 2, 7, 50, 63, 64, 127, 128, 1000, 5000, 16383, 16384, 65536, URTED_MAX_EDGES};
    static const double none[1];
    static const urted_cost_table table = {1, none, none, none, NULL};
    enum { SIZES = sizeof sizes / sizeof *sizes, MODELS = URTED_COSTS_FUNCTION + 1 };
    urted_options options = urted_default_options();
    options.cost_table = &table;
    options.cost_function = any_cost;
    options.executor = one_by_one;
    for (uint32_t variant = 0; variant < 8 * MODELS * 6 * 2; variant++) {
        options.flags = variant % 8;
        options.costs = variant / 8 % MODELS;
        options.algorithm = variant / 8 / MODELS % 6;
        options.threads = variant / 8 / MODELS / 6 ? 64 : 1;
        if (options.algorithm >= URTED_ALGORITHM_DEMAINE && !(options.flags & URTED_ROOTED))
            continue;
        for (size_t pair = 0; pair < SIZES * SIZES && !failures; pair++)
            check_size(sizes[pair / SIZES], sizes[pair % SIZES], &options);
    }
}

// The sizes lie on both sides of those at which a score outgrows a byte.
static void small_workspaces(void) {
    static const uint32_t sizes[] = {0, 1, 2, 9, 63, 64, 127, 128, 700};
    enum { SIZES = sizeof sizes / sizeof *sizes };
    static urted_edge a_edges[700], b_edges[700];
    static const double each[] = {5, 3, 5}, relabel[] = {0, 1, 2, 1, 0, 9, 2, 9, 0};
    static const urted_cost_table table = {3, each, each, relabel, NULL};
    static const uint32_t dearest[] = {1, 2, 5};
    urted_options options = urted_default_options();
    options.cost_table = &table;
    uint64_t seed = 1;
    for (uint32_t i = 0; i < SIZES * SIZES * 3 * 4 && !failures; i++) {
        uint32_t n = sizes[i % SIZES], m = sizes[i / SIZES % SIZES];
        options.costs = i / SIZES / SIZES % 3;
        options.flags = URTED_TRY_SMALL_WORKSPACE | i / SIZES / SIZES / 3;
        urted_tree a = random_tree(&seed, (shape)random_below(&seed, SHAPES), 2, a_edges, n);
        urted_tree b = random_tree(&seed, (shape)random_below(&seed, SHAPES), 2, b_edges, m);
        size_t needed = SIZE_MAX;
        EXPECT(!urted_workspace_needed(&a, &b, &options, &needed, NULL));
        EXPECT(needed <= URTED_SMALL_WORKSPACE_SIZE(n, m, dearest[options.costs]));
    }
    EXPECT(URTED_SMALL_WORKSPACE_SIZE(127, 200, 1) == 7 * 127 * 200 + 96 * 327 + 2048);
    EXPECT(URTED_SMALL_WORKSPACE_SIZE(200, 64, 2) == 14 * 200 * 64 + 96 * 264 + 2048);
    EXPECT(URTED_SMALL_WORKSPACE_SIZE(1, 1, 32768) == 28 + 192 + 2048);
    EXPECT(URTED_SMALL_WORKSPACE_SIZE(1, 1, 1u << 31) == 56 + 192 + 2048);
}

// With no workspace, the builders and scripts say what they need.
static void builders_and_scripts(void) {
    enum { EDGES = 40 };
    static urted_edge edges[EDGES];
    static uint32_t parents[EDGES + 1] = {URTED_NO_PARENT};
    static const urted_result result = {.outcome = URTED_OUTCOME_DISTANCE};
    uint64_t seed = 1;
    urted_error error;
    urted_tree a, b;
    size_t steps;
    for (uint32_t n = 0; n <= EDGES; n++) {
        EXPECT(urted_tree_from_parents(parents, n + 1, NULL, NULL, NULL, 0, edges, n, &a, &error) ==
               URTED_ERROR_WORKSPACE_TOO_SMALL);
        EXPECT(error.needed <= URTED_BUILD_WORKSPACE_SIZE(n + 1));
        a = b = random_tree(&seed, STAR, 2, edges, n);
        b.count /= 3;
        EXPECT(urted_script(&a, &b, NULL, NULL, 0, NULL, &result, NULL, 0, &steps, &error) ==
               URTED_ERROR_WORKSPACE_TOO_SMALL);
        EXPECT(error.needed <= URTED_SCRIPT_WORKSPACE_SIZE(a.count, b.count));
    }
}

static void labels(void) {
    enum { LABELS = 100, LENGTH = 9 };
    static unsigned char memory[URTED_LABELS_SIZE(LABELS, LABELS * LENGTH)];
    for (uint32_t count = 0; count <= LABELS; count++) {
        urted_labels table;
        uint32_t label, length = 1 + count % LENGTH;
        EXPECT(
            !urted_labels_init(&table, memory, (size_t)URTED_LABELS_SIZE(count, count * length)));
        for (uint32_t i = 0; i < count; i++) {
            char text[LENGTH] = {(char)(128 + i)};
            EXPECT(!urted_labels_intern(&table, text, length, &label) && label == 3 + i);
        }
    }
}

int main(void) {
    EXPECT(urted_version() == URTED_VERSION);
    comparisons();
    small_workspaces();
    builders_and_scripts();
    labels();
    return failures != 0;
}
