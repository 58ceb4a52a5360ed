// Misuse gets a status, never a crash.
#include <math.h>

#include "example.h"
#include "random_tree.h"

#define GIVES(status, call) CHECK((call) == URTED_ERROR_##status)

enum { EDGES = 6 };

static unsigned char memory[URTED_WORKSPACE_SIZE_ANY_COSTS(EDGES, EDGES)];
#define WORKSPACE memory, sizeof memory

static urted_edge a_edges[EDGES], b_edges[EDGES], edges[EDGES];
static urted_tree a, b, tree;
static urted_pair pairs[EDGES];
static urted_result result;
static urted_error error;

// Through an integer, since C forbids even forming such a pointer by a cast.
static void *odd(const void *pointer) { return (void *)((uintptr_t)pointer + 1); }

static urted_status between(urted_tree one, urted_tree other) {
    return urted_distance(&one, &other, NULL, WORKSPACE, &result, &error);
}

static urted_status with(const urted_options *options) {
    return urted_distance(&a, &b, options, WORKSPACE, &result, &error);
}

// The status with the default options, changed by these statements.
#define GIVES_WITH(status, changes)                      \
    do {                                                 \
        urted_options options = urted_default_options(); \
        changes;                                         \
        CHECK(with(&options) == URTED_ERROR_##status);   \
    } while (0)

static void pointers(void) {
    GIVES(NULL, urted_distance(NULL, &b, NULL, WORKSPACE, &result, NULL));
    CHECK(isnan(result.distance) && result.outcome == URTED_OUTCOME_NONE);
    GIVES(NULL, urted_distance(&a, NULL, NULL, WORKSPACE, &result, NULL));
    GIVES(NULL, urted_distance(&a, &b, NULL, NULL, sizeof memory, &result, NULL));
    GIVES(NULL, urted_distance(&a, &b, NULL, WORKSPACE, NULL, NULL));
    GIVES(NULL, between((urted_tree){NULL, 1}, b));
    GIVES(NULL, urted_mapping(&a, &b, NULL, WORKSPACE, NULL, EDGES, &result, NULL));
    GIVES(NULL, urted_every_rooting(&a, &b, NULL, WORKSPACE, NULL, 2 * EDGES, &result, NULL));
    GIVES(NULL, urted_options_init(NULL, sizeof(urted_options)));
    GIVES_WITH(NULL, options.costs = URTED_COSTS_TABLE);
    GIVES_WITH(NULL, options.costs = URTED_COSTS_FUNCTION);

    urted_options options = urted_default_options();
    size_t size;
    GIVES(MISALIGNED, urted_distance(odd(&a), &b, NULL, WORKSPACE, &result, NULL));
    GIVES(MISALIGNED, urted_distance(&a, &b, odd(&options), WORKSPACE, &result, NULL));
    GIVES(MISALIGNED, urted_distance(&a, &b, NULL, WORKSPACE, odd(&result), NULL));
    GIVES(MISALIGNED, urted_distance(&a, &b, NULL, WORKSPACE, &result, odd(&error)));
    GIVES(MISALIGNED, between(a, (urted_tree){odd(b_edges), 1}));
    GIVES(MISALIGNED, urted_mapping(&a, &b, NULL, WORKSPACE, odd(pairs), EDGES, &result, NULL));
    GIVES(MISALIGNED, urted_workspace_size(1, 1, NULL, odd(&size), NULL));
}

static void zero_lengths(void) {
    const urted_tree empty = {NULL, 0};
    TRY(between(empty, empty));
    CHECK(result.distance == 0 && result.normalized == 0);
    TRY(urted_mapping(&a, &empty, NULL, WORKSPACE, NULL, 0, &result, NULL));
    CHECK(result.distance == EDGES && result.pair_count == 0);
    TRY(urted_tree_from_parents(NULL, 0, NULL, NULL, WORKSPACE, NULL, 0, &tree, NULL));
    TRY(urted_tree_from_adjacency(NULL, 0, NULL, 0, NULL, NULL, 0, WORKSPACE, NULL, 0, &tree,
                                  NULL));
    TRY(urted_tree_from_coordinates(NULL, 0, NULL, 0, NULL, 0, WORKSPACE, NULL, 0, &tree, NULL));
    TRY(urted_script_apply(&empty, NULL, 0, WORKSPACE, NULL, 0, &tree, NULL));
    CHECK(tree.count == 0);
    GIVES(NO_TREE, urted_parse(NULL, 0, URTED_FORMAT_DOT_BRACKET, 0, NULL, NULL, 0, &tree, NULL));
    GIVES(NULL, between(tree, a));
}

// Each workspace ends where its allocation does, so that a memory checker sees any overrun.
static void short_and_odd_buffers(void) {
    size_t minimum;
    double distances[2 * EDGES];
    TRY(urted_workspace_size(EDGES, EDGES, NULL, &minimum, NULL));
    TRY(with(NULL));
    double expected = result.distance;
    for (size_t offset = 0; offset <= 64; offset++) {
        unsigned char *block = malloc(offset + minimum), *workspace = block + offset;
        GIVES(WORKSPACE_TOO_SMALL,
              urted_distance(&a, &b, NULL, workspace, minimum - 1, &result, &error));
        CHECK(error.needed == minimum);
        TRY(urted_mapping(&a, &b, NULL, workspace, minimum, pairs, EDGES, &result, &error));
        CHECK(result.distance == expected && error.needed == 0);
        free(block);
    }
    GIVES(WORKSPACE_TOO_SMALL, urted_distance(&a, &b, NULL, NULL, 0, &result, &error));
    GIVES(OUTPUT_TOO_SMALL, urted_mapping(&a, &b, NULL, WORKSPACE, pairs, 1, &result, &error));
    CHECK(error.needed == EDGES);
    GIVES(OUTPUT_TOO_SMALL,
          urted_every_rooting(&a, &b, NULL, WORKSPACE, distances, 2 * EDGES - 1, &result, &error));
    CHECK(error.needed == 2 * EDGES);

    urted_options options = urted_default_options();
    options.flags = URTED_ROOTED;
    GIVES(UNROOTED_ONLY,
          urted_every_rooting(&a, &b, &options, WORKSPACE, distances, 2 * EDGES, &result, NULL));
}

static void huge_sizes(void) {
    const uint32_t word = 0;
    const double one = 1;
    const urted_cost_table table = {SIZE_MAX / 4, &one, &one, &one, NULL};
    GIVES(TOO_MANY_EDGES, urted_workspace_size(SIZE_MAX, SIZE_MAX, NULL, NULL, NULL));
    GIVES(TOO_MANY_EDGES, between((urted_tree){a_edges, URTED_MAX_EDGES + 1}, b));
    GIVES(SIZE_OVERFLOW, urted_distance(&a, &b, NULL, memory, SIZE_MAX, &result, NULL));
    GIVES(SIZE_OVERFLOW, urted_mapping(&a, &b, NULL, WORKSPACE, pairs, SIZE_MAX / sizeof *pairs + 1,
                                       &result, NULL));
    GIVES_WITH(SIZE_OVERFLOW, options.costs = URTED_COSTS_TABLE; options.cost_table = &table);
    GIVES(SIZE_OVERFLOW, urted_tree_from_adjacency(&word, SIZE_MAX, NULL, 0, NULL, NULL, 0,
                                                   WORKSPACE, edges, EDGES, &tree, NULL));
    GIVES(SIZE_OVERFLOW, urted_parse_room("", SIZE_MAX, URTED_FORMAT_AUTO, NULL, NULL));
}

static double constant_cost(void *context, const urted_edge *from, const urted_edge *to) {
    return from && to ? *(double *)context : 1;
}

static void bad_values(void) {
    GIVES_WITH(UNKNOWN_CONSTANT, options.flags = 1u << 31);
    GIVES_WITH(UNKNOWN_CONSTANT, options.costs = 5);
    GIVES_WITH(UNKNOWN_CONSTANT, options.algorithm = UINT32_MAX);
    GIVES_WITH(UNKNOWN_CONSTANT, options.kernel = 6);
    CHECK(!urted_kernel_available(6) && urted_kernel_available(URTED_KERNEL_PORTABLE));
    GIVES_WITH(ROOTED_ONLY, options.algorithm = URTED_ALGORITHM_DEMAINE);
    GIVES_WITH(INVALID_BOUND, options.max_distance = -1);
    GIVES_WITH(INVALID_BOUND, options.max_distance = NAN);

    double bad[] = {NAN, -1, -INFINITY}, zero = 0;
    for (size_t i = 0; i < COUNT(bad); i++) {
        const urted_cost_table listed = {1, &zero, &bad[i], &zero, NULL};
        const urted_cost_table unlisted = {0, NULL, NULL, NULL, &bad[i]};
        GIVES_WITH(INVALID_COST, options.costs = URTED_COSTS_TABLE; options.cost_table = &listed);
        GIVES_WITH(INVALID_COST, options.costs = URTED_COSTS_TABLE; options.cost_table = &unlisted);
        GIVES_WITH(INVALID_COST, options.costs = URTED_COSTS_FUNCTION;
                   options.cost_function = constant_cost; options.cost_context = &bad[i]);
        b_edges[3].weight = bad[i];
        GIVES_WITH(INVALID_COST, options.costs = URTED_COSTS_WEIGHTS);
    }
    b_edges[3].label = 77;
    GIVES_WITH(UNKNOWN_LABEL, options.costs = URTED_COSTS_RNA);
    CHECK(error.index == 77);

    const urted_edge overrun[] = {{1, 0, 1, 0, 1}, {1, 0, UINT32_MAX, 1, 2}};
    GIVES(MALFORMED_TREE, between(a, (urted_tree){overrun, 2}));
    CHECK(error.index == 1);
}

static void left_out(void) {
#ifdef URTED_LEAN
    const urted_status expected = URTED_ERROR_LEFT_OUT;
#else
    const urted_status expected = URTED_OK;
#endif
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_WEIGHTS;
    CHECK(with(&options) == expected);
    options = urted_default_options();
    options.flags = URTED_ROOTED;
    options.algorithm = URTED_ALGORITHM_ZHANG_SHASHA;
    CHECK(with(&options) == expected);
}

static void other_headers(void) {
    struct {
        urted_options known;
        uint64_t later[2];
    } newer;
    memset(&newer, 0xff, sizeof newer);
    GIVES(OPTIONS_SIZE, with(&newer.known));
    TRY(urted_options_init(&newer.known, sizeof newer));
    TRY(with(&newer.known));
    newer.later[1] = 1;
    GIVES(OPTIONS_SIZE, with(&newer.known));

    // No header had a shorter struct. Such a one is refused, and not touched beyond its end.
    for (uint32_t size = sizeof size; size < sizeof(urted_options); size += 4) {
        void *older = calloc(1, size);
        GIVES(OPTIONS_SIZE, with(older));
        GIVES(OPTIONS_SIZE, urted_options_init(older, size));
        memcpy(older, &size, sizeof size);
        GIVES(OPTIONS_SIZE, with(older));
        free(older);
    }
}

static urted_status parents(uint32_t first, uint32_t second) {
    const uint32_t list[] = {first, second};
    return urted_tree_from_parents(list, 2, NULL, NULL, WORKSPACE, edges, EDGES, &tree, &error);
}

static urted_status adjacency(uint32_t middle, uint32_t label, uint32_t root) {
    const uint32_t offsets[] = {0, middle, 2}, neighbours[] = {1, 0}, labels[] = {0, label};
    return urted_tree_from_adjacency(offsets, 2, neighbours, 2, labels, NULL, root, WORKSPACE,
                                     edges, EDGES, &tree, &error);
}

static urted_status drawing(double x) {
    const double points[] = {0, 0, 1, 0, x, 0};
    const uint32_t ends[] = {0, 1, 0, 2};
    return urted_tree_from_coordinates(points, 3, ends, 2, NULL, 0, WORKSPACE, edges, EDGES, &tree,
                                       &error);
}

static void builders(void) {
    GIVES(VERTEX_OUT_OF_RANGE, parents(URTED_NO_PARENT, 2));
    CHECK(error.index == 1);
    GIVES(FOREST, parents(URTED_NO_PARENT, URTED_NO_PARENT));
    GIVES(CYCLE, parents(1, 0));
    GIVES(MALFORMED_OFFSETS, adjacency(3, 0, 0));
    GIVES(ONE_SIDED_EDGE, adjacency(1, 1, 0));
    GIVES(ROOT_OUT_OF_RANGE, adjacency(1, 0, 2));
    GIVES(NOT_FINITE, drawing(NAN));
    GIVES(COINCIDENT_POINTS, drawing(0));
    GIVES(EQUAL_ANGLES, drawing(2));

    const uint32_t list[] = {URTED_NO_PARENT, 0};
    GIVES(NULL, urted_tree_from_parents(NULL, 2, NULL, NULL, WORKSPACE, edges, 1, &tree, NULL));
    GIVES(NULL, urted_tree_from_parents(list, 2, NULL, NULL, WORKSPACE, NULL, 1, &tree, NULL));
    GIVES(NULL, urted_tree_from_parents(list, 2, NULL, NULL, WORKSPACE, edges, 1, NULL, NULL));
    GIVES(OUTPUT_TOO_SMALL,
          urted_tree_from_parents(list, 2, NULL, NULL, WORKSPACE, edges, 0, &tree, NULL));
    GIVES(WORKSPACE_TOO_SMALL,
          urted_tree_from_parents(list, 2, NULL, NULL, memory, 1, edges, 1, &tree, &error));
    for (int offset = 0; offset < 4; offset++)
        TRY(urted_tree_from_parents(list, 2, NULL, NULL, memory + offset, error.needed, edges, 1,
                                    &tree, NULL));
}

static urted_status parse_as(uint32_t format, uint32_t flags, const char *text) {
    urted_labels labels;
    TRY(urted_labels_init(&labels, memory, URTED_LABELS_SIZE(1, 1)));
    return urted_parse(text, strlen(text), format, flags, &labels, edges, EDGES, &tree, &error);
}

static urted_status parse(const char *text) { return parse_as(URTED_FORMAT_AUTO, 0, text); }

static void texts(void) {
    GIVES(UNKNOWN_CONSTANT, parse_as(4, 0, "{}"));
    GIVES(UNKNOWN_CONSTANT, parse_as(URTED_FORMAT_AUTO, 1u << 31, "{}"));
    GIVES(SEVERAL_TREES, parse("{a}\n{a}"));
    GIVES(UNEXPECTED_CHARACTER, parse_as(URTED_FORMAT_BRACKET, 0, "a"));
    GIVES(UNCLOSED_BRACKET, parse("{a{a}"));
    GIVES(UNOPENED_BRACKET, parse("{a}}"));
    GIVES(UNCLOSED_COMMENT, parse("(a,a)[;"));
    GIVES(INVALID_LENGTH, parse("(a:x,a);"));
    GIVES(CROSSING_PAIRS, parse("([.)]"));
    GIVES(MISSING_STRUCTURE, parse(">name\n"));
    GIVES(LENGTH_MISMATCH, parse(">name\nGAC\n(..)\n"));
    CHECK(error.needed == 3 && error.found == 4);
    GIVES(OUTPUT_TOO_SMALL, parse("........."));
    CHECK(error.needed >= 9);
    GIVES(LABELS_FULL, parse("{a label that is longer than its table has room for}"));

    TRY(parse_as(URTED_FORMAT_AUTO, URTED_PARSE_UNPAIR_CROSSING, "([.)]"));
    TRY(parse_as(URTED_FORMAT_AUTO, URTED_PARSE_ROOTED, "{{a}}"));
    CHECK(tree.count == 2);
    TRY(parse_as(URTED_FORMAT_AUTO, URTED_PARSE_IGNORE_INNER_LABELS, "((a)95,a,a);"));
    CHECK(edges[0].label == URTED_LABEL_EMPTY);
    TRY(parse_as(URTED_FORMAT_AUTO, URTED_PARSE_UNDERSCORES_AS_BLANKS, "(_,' ',_);"));
    CHECK(edges[0].label == edges[1].label);

    urted_labels labels = {memset(memory, 0, 256), 256};
    urted_cursor cursor = {SIZE_MAX, 0, 0, {0}};
    const char *text;
    size_t length;
    GIVES(NULL, urted_parse("{a}", 3, 0, 0, NULL, edges, EDGES, &tree, NULL));
    GIVES(NULL, urted_parse_next(".", 1, NULL, 0, 0, NULL, edges, EDGES, &tree, NULL));
    GIVES(NO_TREE, urted_parse_next(".", 1, &cursor, 0, 0, NULL, edges, EDGES, &tree, NULL));
    GIVES(INVALID_LABELS, urted_parse("{a}", 3, 0, 0, &labels, edges, EDGES, &tree, NULL));
    GIVES(LABELS_FULL, urted_labels_init(&labels, NULL, 0));
    TRY(urted_labels_init(&labels, WORKSPACE));
    GIVES(NULL, urted_labels_intern(&labels, "a", 1, NULL));
    GIVES(UNKNOWN_LABEL, urted_labels_text(&labels, 3, &text, &length));
}

static urted_status apply(urted_step first, urted_step second) {
    const urted_step steps[] = {first, second};
    return urted_script_apply(&a, steps, 2, WORKSPACE, edges, EDGES, &tree, &error);
}

static void scripts(void) {
    urted_step steps[2 * EDGES + 1];
    size_t count;
#define SCRIPT(capacity) \
    urted_script(&a, &b, NULL, WORKSPACE, pairs, &result, steps, capacity, &count, &error)
    TRY(urted_mapping(&a, &b, NULL, WORKSPACE, pairs, EDGES, &result, NULL));
    GIVES(OUTPUT_TOO_SMALL, SCRIPT(0));
    size_t needed = error.needed;
    TRY(SCRIPT(needed));
    CHECK(count == needed);
    result.rooting = 2 * EDGES;
    GIVES(INVALID_MAPPING, SCRIPT(needed));
    result.rooting = 0;
    pairs[0].b = 99;
    GIVES(INVALID_PAIR, SCRIPT(needed));
    b_edges[1].number = 0;
    GIVES(DUPLICATE_NUMBER, SCRIPT(needed));
    result.outcome = URTED_OUTCOME_EXCEEDED;
    GIVES(NO_MAPPING, SCRIPT(needed));

    const urted_step contract = {.kind = URTED_STEP_CONTRACT}, mirror = {.kind = URTED_STEP_MIRROR};
    GIVES(UNKNOWN_CONSTANT, apply(contract, (urted_step){.kind = 9}));
    CHECK(error.index == 1);
    GIVES(UNKNOWN_CONSTANT,
          apply(contract, (urted_step){.kind = URTED_STEP_UNCONTRACT, .first = {3, 0}}));
    GIVES(UNKNOWN_EDGE, apply(contract, contract));
    GIVES(INVALID_RUN, apply(contract, (urted_step){.kind = URTED_STEP_UNCONTRACT, .count = 99}));
    GIVES(STEP_AFTER_MIRROR, apply(mirror, contract));
}

// Each family of statuses has a message of its own for every member.
static void messages(void) {
    const urted_status families[][2] = {
        {URTED_OK, URTED_ERROR_OVERLAP},
        {URTED_ERROR_INVALID_COST, URTED_ERROR_LEFT_OUT},
        {URTED_ERROR_VERTEX_OUT_OF_RANGE, URTED_ERROR_EQUAL_ANGLES},
        {URTED_ERROR_NO_TREE, URTED_ERROR_INVALID_LABELS},
        {URTED_ERROR_DUPLICATE_NUMBER, URTED_ERROR_STEP_AFTER_MIRROR},
        {URTED_ERROR_INVALID_HANDLE, URTED_ERROR_INVALID_PART}};
    const char *unknown = urted_status_message(-1);
    for (size_t i = 0; i < COUNT(families); i++) {
        for (urted_status status = families[i][0]; status <= families[i][1]; status++)
            CHECK(strcmp(urted_status_message(status), unknown) != 0);
        CHECK(strcmp(urted_status_message(families[i][1] + 1), unknown) == 0);
    }
}

int main(void) {
    void (*const groups[])(void) = {pointers,   zero_lengths, short_and_odd_buffers,
                                    huge_sizes, bad_values,   other_headers,
                                    builders,   texts,        scripts,
                                    messages,   left_out};
    for (size_t i = 0; i < COUNT(groups); i++) {
        uint64_t seed = 1;
        a = random_tree(&seed, RANDOM, 2, a_edges, EDGES);
        b = random_tree(&seed, BINARY, 2, b_edges, EDGES);
        groups[i]();
    }
    return 0;
}
