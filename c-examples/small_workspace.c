// A mapping in as little memory as the two trees allow.
#include "example.h"
#include "random_tree.h"

enum { EDGES = 100 };

static urted_edge a_edges[EDGES], b_edges[EDGES];
static urted_pair pairs[EDGES];

// Enough for any shapes under unit costs, where the dearest deletion or insertion costs 1.
static unsigned char fixed[URTED_SMALL_WORKSPACE_SIZE(EDGES, EDGES, 1)];

int main(void) {
    uint64_t seed = 1;
    urted_tree a = random_tree(&seed, RANDOM, 4, a_edges, EDGES);
    urted_tree b = random_tree(&seed, BINARY, 4, b_edges, EDGES);
    urted_options options = urted_default_options();
    options.flags = URTED_TRY_SMALL_WORKSPACE;

    size_t minimum, needed;
    TRY(urted_workspace_size(EDGES, EDGES, &options, &minimum, NULL));
    TRY(urted_workspace_needed(&a, &b, &options, &needed, NULL));
    printf("any trees: %zu bytes without the flag, and %zu with it; these two: %zu\n", minimum,
           sizeof fixed, needed);
    CHECK(needed <= sizeof fixed);

    urted_result in_fixed, in_needed;
    TRY(urted_mapping(&a, &b, &options, fixed, sizeof fixed, pairs, EDGES, &in_fixed, NULL));
    void *workspace = malloc(needed);
    TRY(urted_mapping(&a, &b, &options, workspace, needed, pairs, EDGES, &in_needed, NULL));
    free(workspace);
    CHECK(in_needed.distance == in_fixed.distance && in_needed.distance > 0);
    return 0;
}
