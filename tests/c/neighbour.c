// Calls urted and another Rust static library from one program.
#include "example.h"

int32_t neighbour_catches(int32_t value);

int main(void) {
    static unsigned char workspace[URTED_WORKSPACE_SIZE(3, 3)];
    urted_edge a_edges[3], b_edges[3];
    urted_tree a = READ_TREE("{{a}{b}}", a_edges), b = READ_TREE("{{b}{c}}", b_edges);
    urted_result result;
    TRY(urted_distance(&a, &b, NULL, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 1 && neighbour_catches(7) == 7);
    return 0;
}
