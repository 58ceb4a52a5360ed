// No answer depends on what a workspace held. Each call runs in fresh memory from malloc, where
// valgrind sees any use of a byte that was never written, and again in memory full of ones.
#include "example.h"
#include "random_tree.h"

enum { EDGES = 90 };

static urted_edge a_edges[EDGES], b_edges[EDGES];

static void check_pair(urted_tree a, urted_tree b, const urted_options *options) {
    size_t size;
    if (options->flags & URTED_TRY_SMALL_WORKSPACE)
        TRY(urted_workspace_needed(&a, &b, options, &size, NULL));
    else
        TRY(urted_workspace_size(a.count, b.count, options, NULL, &size));
    urted_pair *pairs = malloc(2 * EDGES * sizeof *pairs);
    urted_result results[2];
    void *workspace = malloc(size);
    for (int i = 0; i < 2; i++) {
        if (i) memset(workspace, 0xff, size);
        TRY(urted_mapping(&a, &b, options, workspace, size, pairs + i * EDGES, EDGES, &results[i], NULL));
    }
    CHECK(!memcmp(&results[0], &results[1], sizeof *results));
    CHECK(!memcmp(pairs, pairs + EDGES, results->pair_count * sizeof *pairs));
    free(workspace);
    free(pairs);
}

int main(void) {
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 192; round++) {
        urted_options options = urted_default_options();
        options.flags = round % 8;
        options.algorithm = round / 8 % 8 < 6 ? round / 8 % 8 : URTED_ALGORITHM_AUTO;
        if (options.algorithm >= URTED_ALGORITHM_DEMAINE) options.flags |= URTED_ROOTED;
        options.costs = round < 64 ? URTED_COSTS_UNIT : round < 128 ? URTED_COSTS_RNA : URTED_COSTS_WEIGHTS;
        if (round % 7 == 0) options.max_distance = 20;
#ifdef URTED_LEAN
        if (options.costs == URTED_COSTS_WEIGHTS || options.algorithm == URTED_ALGORITHM_ZHANG_SHASHA)
            continue;
#endif
        urted_tree a = random_tree(&seed, round % SHAPES, 2, a_edges, EDGES - random_below(&seed, EDGES));
        shape form = (shape)random_below(&seed, SHAPES);
        urted_tree b = random_tree(&seed, form, 2, b_edges, EDGES - random_below(&seed, EDGES));
        if (round % 3 == 0) {
            // Similar trees have a search of their own.
            memcpy(b_edges, a_edges, sizeof b_edges);
            b.count = a.count;
            b_edges[b.count / 2].label = URTED_LABEL_EMPTY;
        }
        check_pair(a, b, &options);
    }
    return 0;
}
