// Giving up at a bound, and comparing large, similar trees in a small workspace.
#include "example.h"
#include "random_tree.h"

enum { SMALL = 150, LARGE = 5000 };

static urted_edge a_edges[LARGE], b_edges[LARGE];
static unsigned char workspace[4 << 20];

static void bound(uint64_t *seed) {
    urted_tree a = random_tree(seed, RANDOM, 20, a_edges, SMALL);
    urted_tree b = random_tree(seed, RANDOM, 20, b_edges, SMALL);
    urted_options options = urted_default_options();
    urted_result full, bounded;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &full, NULL));

    options.max_distance = full.distance;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &bounded, NULL));
    CHECK(bounded.outcome == URTED_OUTCOME_DISTANCE && bounded.distance == full.distance);

    options.max_distance = 5;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &bounded, NULL));
    printf("%g in %llu cells; more than 5 in %llu\n", full.distance, (unsigned long long)full.cells,
           (unsigned long long)bounded.cells);
    CHECK(bounded.outcome == URTED_OUTCOME_EXCEEDED && bounded.cells < full.cells);
}

static void small_workspace(uint64_t *seed) {
    urted_tree a = random_tree(seed, RANDOM, 20, a_edges, LARGE), b = {b_edges, LARGE};
    memcpy(b_edges, a_edges, sizeof b_edges);
    b_edges[10].label = b_edges[4000].label = 99;

    urted_options options = urted_default_options();
    urted_result result;
    urted_error error;
    CHECK(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, &error) ==
          URTED_ERROR_WORKSPACE_TOO_SMALL);
    printf("any two trees of %d edges need %zu bytes\n", LARGE, error.needed);

    options.flags = URTED_TRY_SMALL_WORKSPACE;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 2);

    // Unrelated trees need quadratic memory after all.
    b = random_tree(seed, RANDOM, 20, b_edges, LARGE);
    CHECK(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, &error) ==
          URTED_ERROR_WORKSPACE_TOO_SMALL);
    CHECK(error.needed > sizeof workspace);
}

int main(void) {
    uint64_t seed = 1;
    bound(&seed);
    small_workspace(&seed);
    return 0;
}
