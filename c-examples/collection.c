// Many trees: prepared ones, and an index that finds the near ones without trying every pair.
#include "example.h"

enum { TREES = 5, BASES = 16 };

// The second is the first, read from another base.
static const char *const texts[TREES] = {"((...))..", ".((...)).", "(.(...).)", "......",
                                         "((....)).."};

typedef struct {
    urted_match matches[TREES * TREES];
    size_t count;
} list;

static int32_t collect(void *context, const urted_match *match) {
    list *found = context;
    printf("  %zu to %zu: %g\n", match->a, match->b, match->distance);
    found->matches[found->count++] = *match;
    return found->count == COUNT(found->matches); // Anything but 0 ends the search.
}

int main(void) {
    urted_edge edges[TREES][BASES], query_edges[BASES];
    urted_tree trees[TREES], query_tree = READ_TREE("((....))...", query_edges);
    for (int i = 0; i < TREES; i++) trees[i] = READ_TREE(texts[i], edges[i]);
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_RNA;
    options.max_distance = 3;

    // Both keep copies, so `trees` and `edges` could be freed after this.
    size_t size;
    const urted_index *index;
    TRY(urted_index_size(trees, TREES, &size));
    void *index_memory = malloc(size);
    TRY(urted_index_build(trees, TREES, &options, index_memory, size, &index, NULL));
    const urted_prepared *query;
    TRY(urted_prepared_size(query_tree.count, &size));
    void *query_memory = malloc(size);
    TRY(urted_prepare(&query_tree, query_memory, size, &query, NULL));

    TRY(urted_index_workspace_size(index, BASES, &options, NULL, &size));
    void *workspace = malloc(size);

    urted_result result;
    TRY(urted_prepared_distance(query, query, &options, workspace, size, &result, NULL));
    CHECK(result.distance == 0);

    puts("within 3 of the query:");
    list near = {.count = 0};
    TRY(urted_index_within(index, query, &options, workspace, size, collect, &near, NULL));
    CHECK(near.count == 3);

    puts("the nearest:");
    list best = {.count = 0};
    TRY(urted_index_nearest(index, query, 1, &options, workspace, size, collect, &best, NULL));
    CHECK(best.count == 1 && best.matches[0].b == 4 && best.matches[0].distance == 1);

    puts("all pairs within 1, in two parts that two threads could share:");
    list pairs = {.count = 0};
    options.max_distance = 1;
    for (size_t part = 0; part < 2; part++)
        TRY(urted_index_join(index, part, 2, &options, workspace, size, collect, &pairs, NULL));
    CHECK(pairs.count == 3);

    free(workspace);
    free(query_memory);
    free(index_memory);
    return 0;
}
