// One tree from constant data, a parent array and adjacency lists; and an input that is no tree.
//
//     0 --7-- 1 --8-- 2
//             |
//             9
//             |
//             3
#include "example.h"

static unsigned char workspace[URTED_WORKSPACE_SIZE(3, 3)];

static double distance(const urted_tree *a, const urted_tree *b, uint32_t flags) {
    urted_options options = urted_default_options();
    options.flags = flags;
    urted_result result;
    TRY(urted_distance(a, b, &options, workspace, sizeof workspace, &result, NULL));
    return result.distance;
}

int main(void) {
    // Weight, label, descendants, number, vertex.
    static const urted_edge constant_edges[] = {{1, 7, 2, 0, 1}, {1, 8, 0, 1, 2}, {1, 9, 0, 2, 3}};
    const urted_tree constant = {constant_edges, 3};

    uint32_t parents[] = {URTED_NO_PARENT, 0, 1, 1};
    const uint32_t labels_above[] = {0, 7, 8, 9};
    urted_edge edges[3];
    urted_tree tree;
    TRY(urted_tree_from_parents(parents, 4, labels_above, NULL, workspace, sizeof workspace, edges,
                                COUNT(edges), &tree, NULL));
    CHECK(distance(&constant, &tree, URTED_ROOTED) == 0);

    // Here the root is vertex 2, which only a rooted comparison notices.
    const uint32_t offsets[] = {0, 1, 4, 5, 6};
    const uint32_t neighbours[] = {1, 0, 2, 3, 1, 1}, labels[] = {7, 7, 8, 9, 8, 9};
    TRY(urted_tree_from_adjacency(offsets, 4, neighbours, COUNT(neighbours), labels, NULL, 2,
                                  workspace, sizeof workspace, edges, COUNT(edges), &tree, NULL));
    CHECK(distance(&constant, &tree, 0) == 0);
    CHECK(distance(&constant, &tree, URTED_ROOTED) == 3);

    parents[3] = 3;
    urted_error error;
    urted_status status = urted_tree_from_parents(parents, 4, NULL, NULL, workspace,
                                                  sizeof workspace, edges, 3, &tree, &error);
    printf("vertex %zu: %s\n", error.index, urted_status_message(status));
    CHECK(status == URTED_ERROR_CYCLE && error.index == 3);
    return 0;
}
