// Prepared trees and indexes: their answers against plain comparisons, their memory, and misuse.
#include <math.h>

#include "example.h"
#include "random_tree.h"

#define GIVES(status, call) CHECK((call) == URTED_ERROR_##status)
#define WORKSPACE workspace, workspace_size

enum { TREES = 24, EDGES = 8, BOUND = 3 };

static urted_edge edges[TREES][EDGES];
static urted_tree trees[TREES];
static double expected[TREES][TREES];
static urted_options options;
static void *workspace;
static size_t workspace_size;
static urted_result result;
static urted_error error;

static int seen[TREES][TREES], calls, stop_after;
static size_t query_place;
static urted_match last;

static int32_t note(void *context, const urted_match *match) {
    size_t a = match->a + query_place;
    CHECK(context == seen && a < TREES && match->b < TREES);
    CHECK(match->distance == expected[a][match->b] && !seen[a][match->b]++);
    last = *match;
    return ++calls == stop_after;
}

static void forget(void) {
    memset(seen, 0, sizeof seen);
    calls = stop_after = 0;
    query_place = 0;
}

// The memory ends where its allocation does, so that a memory checker sees any overrun.
static const urted_prepared *prepare(const urted_tree *tree, size_t offset, char **block) {
    const urted_prepared *prepared;
    size_t size;
    TRY(urted_prepared_size(tree->count, &size));
    *block = malloc(offset + size);
    GIVES(WORKSPACE_TOO_SMALL, urted_prepare(tree, *block + offset, size - 1, &prepared, &error));
    CHECK(!prepared && error.needed == size);
    TRY(urted_prepare(tree, *block + offset, size, &prepared, NULL));
    return prepared;
}

static const urted_index *build(size_t count, size_t offset, char **block) {
    const urted_index *index;
    size_t size;
    TRY(urted_index_size(trees, count, &size));
    *block = malloc(offset + size);
    GIVES(WORKSPACE_TOO_SMALL,
          urted_index_build(trees, count, &options, *block + offset, size - 1, &index, &error));
    CHECK(!index && error.needed == size);
    TRY(urted_index_build(trees, count, &options, *block + offset, size, &index, NULL));
    return index;
}

static void prepared_trees(void) {
    for (size_t i = 0; i < TREES; i++) {
        size_t j = (i * 7 + 3) % TREES;
        char *a_block, *b_block;
        // The original may go, once it is prepared.
        urted_edge copy[EDGES];
        const urted_tree original = {memcpy(copy, edges[i], sizeof copy), trees[i].count};
        const urted_prepared *a = prepare(&original, i, &a_block);
        const urted_prepared *b = prepare(&trees[j], 0, &b_block);
        memset(copy, 0xff, sizeof copy);

        urted_pair pairs[EDGES];
        urted_step steps[2 * EDGES + 1];
        size_t count;
        TRY(urted_prepared_distance(a, b, &options, WORKSPACE, &result, NULL));
        CHECK(result.distance == expected[i][j]);
        TRY(urted_prepared_mapping(a, b, &options, WORKSPACE, pairs, EDGES, &result, NULL));
        CHECK(result.distance == expected[i][j]);
        // Deriving a script refuses pairs that are no mapping.
        const urted_tree kept = urted_prepared_tree(a);
        TRY(urted_script(&kept, &trees[j], &options, WORKSPACE, pairs, &result, steps, COUNT(steps),
                         &count, NULL));
        free(a_block);
        free(b_block);
    }
}

static void queries(const urted_index *index) {
    for (size_t a = 0; a < TREES; a++) {
        char *block;
        const urted_prepared *query = prepare(&trees[a], 0, &block);
        forget();
        query_place = a;
        TRY(urted_index_within(index, query, &options, WORKSPACE, note, seen, NULL));
        int near = calls;
        for (size_t b = 0; b < TREES; b++) CHECK(seen[a][b] == (expected[a][b] <= BOUND));

        forget();
        query_place = a;
        TRY(urted_index_nearest(index, query, 3, &options, WORKSPACE, note, seen, NULL));
        CHECK(calls == (near < 3 ? near : 3));
        for (size_t b = 0; b < TREES; b++)
            CHECK(seen[a][b] || expected[a][b] > last.distance ||
                  (expected[a][b] == last.distance && b > last.b));
        free(block);
    }
}

static void searches(void) {
    char *block, *half_block;
    options.max_distance = BOUND;
    const urted_index *index = build(TREES, options.flags, &block);
    const urted_index *half = build(TREES / 2, 5, &half_block);
    CHECK(urted_index_most_edges(index) == EDGES);
    queries(index);
    for (size_t parts = 1; parts <= 5; parts += 2) {
        forget();
        for (size_t part = 0; part < parts; part++)
            TRY(urted_index_join(index, part, parts, &options, WORKSPACE, note, seen, NULL));
        for (size_t a = 0; a < TREES; a++)
            for (size_t b = 0; b < TREES; b++) CHECK(seen[a][b] == (a < b && expected[a][b] <= BOUND));
        forget();
        for (size_t part = 0; part < parts; part++)
            TRY(urted_index_join_with(index, half, part, parts, &options, WORKSPACE, note, seen, NULL));
        for (size_t a = 0; a < TREES; a++)
            for (size_t b = 0; b < TREES; b++)
                CHECK(seen[a][b] == (a < TREES / 2 && expected[a][b] <= BOUND));
    }
    forget();
    stop_after = 2;
    TRY(urted_index_join(index, 0, 1, &options, WORKSPACE, note, seen, NULL));
    CHECK(calls == 2);
    free(half_block);
    free(block);
}

static int32_t cancel(void *context, uint64_t done, uint64_t planned) {
    (void)context;
    return done <= planned;
}

static void misuse(void) {
    char *block, *index_block, *empty_block;
    const urted_prepared *good = prepare(&trees[5], 0, &block), *prepared;
    const urted_index *index = build(TREES, 0, &index_block), *other;
    size_t size;
    forget();
#define DISTANCE(a) urted_prepared_distance(a, good, NULL, WORKSPACE, &result, NULL)
#define JOIN(index, part, parts, found) \
    urted_index_join(index, part, parts, &options, WORKSPACE, found, seen, NULL)
    GIVES(NULL, DISTANCE(NULL));
    CHECK(isnan(result.distance));
    GIVES(INVALID_HANDLE, DISTANCE((const void *)index));
    GIVES(INVALID_HANDLE, JOIN((const void *)good, 0, 1, note));
    GIVES(NULL, JOIN(NULL, 0, 1, note));
    GIVES(NULL, JOIN(index, 0, 1, NULL));
    GIVES(INVALID_PART, JOIN(index, 1, 1, note));
    GIVES(INVALID_PART, JOIN(index, 0, 0, note));
    GIVES(NULL, urted_index_within(index, NULL, NULL, WORKSPACE, note, seen, NULL));
    GIVES(WORKSPACE_TOO_SMALL, urted_index_within(index, good, NULL, NULL, 0, note, seen, &error));
    CHECK(error.needed > 0 && urted_index_most_edges(NULL) == 0);
    const urted_tree none = urted_prepared_tree(NULL);
    GIVES(NULL, urted_distance(&none, trees, NULL, WORKSPACE, &result, NULL));
    options.progress = cancel;
    GIVES(CANCELLED, JOIN(index, 0, 1, note));
    options.progress = NULL;

    TRY(urted_prepared_size(trees[5].count, &size));
    char *moved = memcpy(malloc(size), block, size);
    GIVES(INVALID_HANDLE, DISTANCE((const void *)moved));
    free(moved);

    // A failure ends what the memory held before.
    const urted_edge overrun = {1, 0, 1, 0, 1};
    const urted_tree bad[] = {trees[1], {&overrun, 1}, {&overrun, URTED_MAX_EDGES + 1}};
    GIVES(MALFORMED_TREE, urted_prepare(&bad[1], block, size, &prepared, NULL));
    GIVES(INVALID_HANDLE, DISTANCE(good));
    GIVES(TOO_MANY_EDGES, urted_prepare(&bad[2], block, size, &prepared, NULL));
    GIVES(NULL, urted_prepare(NULL, block, size, &prepared, NULL));
    GIVES(NULL, urted_prepare(trees, block, size, NULL, NULL));
    GIVES(TOO_MANY_EDGES, urted_prepared_size(SIZE_MAX, &size));
    GIVES(MALFORMED_TREE, urted_index_build(bad, 2, NULL, WORKSPACE, &other, &error));
    CHECK(!other && error.found == 1);
    GIVES(TOO_MANY_EDGES, urted_index_build(bad, 3, NULL, WORKSPACE, &other, &error));
    CHECK(error.found == 2);
    GIVES(NULL, urted_index_size(NULL, 1, &size));
    GIVES(SIZE_OVERFLOW, urted_index_size(trees, SIZE_MAX / 4, &size));

    forget();
    TRY(JOIN(build(0, 0, &empty_block), 0, 1, note));
    CHECK(calls == 0);
    free(empty_block);
    free(index_block);
    free(block);
}

int main(void) {
    uint64_t seed = 1;
    for (uint32_t i = 0; i < TREES; i++)
        trees[i] = random_tree(&seed, i % SHAPES, 2, edges[i], i % (EDGES + 1));
    for (uint32_t flags = 0; flags <= (URTED_ROOTED | URTED_MIRROR); flags++) {
        char *block;
        options = urted_default_options();
        options.flags = flags;
        options.costs = flags % 2 ? URTED_COSTS_UNIT : URTED_COSTS_RNA;
        TRY(urted_index_workspace_size(build(TREES, 0, &block), EDGES, &options, NULL,
                                       &workspace_size));
        free(block);
        workspace = malloc(workspace_size);
        for (size_t i = 0; i < TREES * TREES; i++) {
            TRY(urted_distance(&trees[i / TREES], &trees[i % TREES], &options, WORKSPACE, &result, NULL));
            expected[i / TREES][i % TREES] = result.distance;
        }
        prepared_trees();
        searches();
        misuse();
        free(workspace);
    }
    return 0;
}
