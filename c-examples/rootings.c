// The distance at every rooting, against a mirror image, and as a score from 0 to 1.
#include "example.h"

static unsigned char workspace[URTED_WORKSPACE_SIZE(4, 4)];

int main(void) {
    urted_edge a_edges[4], b_edges[4];
    urted_tree a = READ_TREE("{{a}{b}{c}}", a_edges);
    urted_tree b = READ_TREE("{{b}{c}{a}}", b_edges);
    urted_result result;

    // Four steps round B lead past b and c, to the place where it reads as A does.
    double distances[6];
    TRY(urted_every_rooting(&a, &b, NULL, workspace, sizeof workspace, distances, 6, &result,
                            NULL));
    for (int rooting = 0; rooting < 6; rooting++) {
        printf("rooting %d: %g\n", rooting, distances[rooting]);
        CHECK((distances[rooting] == 0) == (rooting == 4));
    }
    CHECK(result.distance == 0 && distances[0] == 2);

    // Unrooted is not unordered: the reflection differs, unless it is asked for.
    b = READ_TREE("{{a}{c}{b}}", b_edges);
    urted_options options = urted_default_options();
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 2 && !result.mirrored);
    options.flags = URTED_MIRROR;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 0 && result.mirrored);

    a = READ_TREE("{a{b{c{d}}}}", a_edges);
    b = READ_TREE("{w{x}{y}{z}}", b_edges);
    options.flags = URTED_ROOTED;
    TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL));
    printf("rooted %g, normalised %g\n", result.distance, result.normalized);
    CHECK(result.distance == 6 && result.normalized == 0.75);
    return 0;
}
