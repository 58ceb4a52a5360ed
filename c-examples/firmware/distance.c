// The least firmware: one unit-cost distance between two constant trees.
#include <urted.h>

// Weight, label, descendants, number, vertex.
static const urted_edge a_edges[] = {{1, 7, 2, 0, 1}, {1, 8, 0, 1, 2}, {1, 9, 0, 2, 3}};
static const urted_edge b_edges[] = {{1, 8, 0, 0, 1}, {1, 5, 0, 1, 2}, {1, 7, 0, 2, 3}};

static unsigned char workspace[URTED_WORKSPACE_SIZE(3, 3)];

int main(void) {
    const urted_tree a = {a_edges, 3}, b = {b_edges, 3};
    urted_result result;
    urted_status status = urted_distance(&a, &b, NULL, workspace, sizeof workspace, &result, NULL);
    return !(status == URTED_OK && result.distance == 1);
}
