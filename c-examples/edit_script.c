// Which edges match, the steps that turn one tree into the other, and those steps applied.
#include "example.h"

enum { EDGES = 8 };

static unsigned char workspace[URTED_WORKSPACE_SIZE(EDGES, EDGES)];

static void print_step(const urted_step *step) {
    unsigned edge = step->edge;
    switch (step->kind) {
    case URTED_STEP_CONTRACT: printf("contract A%u", edge); break;
    case URTED_STEP_RELABEL: printf("relabel A%u as B%u", edge, (unsigned)step->partner); break;
    case URTED_STEP_UNCONTRACT:
        printf("uncontract B%u over %u", edge, (unsigned)step->count);
        break;
    default: printf("mirror");
    }
    printf(", at a cost of %g\n", step->cost);
}

int main(void) {
    urted_edge a_edges[EDGES], b_edges[EDGES];
    urted_tree a = READ_TREE("{{a{x}}{b}{c}{d}{e}{f}}", a_edges);
    urted_tree b = READ_TREE("{{y{c}{d}}{E}{f}{a}{b}}", b_edges);

    urted_pair pairs[EDGES];
    urted_result result;
    TRY(urted_mapping(&a, &b, NULL, workspace, sizeof workspace, pairs, EDGES, &result, NULL));
    printf("distance %g, with B at its rooting %u\n", result.distance, (unsigned)result.rooting);
    CHECK(result.distance == 3 && result.pair_count == 6);
    for (uint32_t i = 0; i < result.pair_count; i++) {
        printf("A%u matches B%u%s\n", (unsigned)pairs[i].a, (unsigned)pairs[i].b,
               pairs[i].reversed ? ", end for end" : "");
        // The parsers number edges by their place in the array.
        CHECK(a_edges[pairs[i].a].label == b_edges[pairs[i].b].label || pairs[i].a == 5);
    }

    urted_step steps[2 * EDGES + 1];
    size_t step_count;
    TRY(urted_script(&a, &b, NULL, workspace, sizeof workspace, pairs, &result, steps, COUNT(steps),
                     &step_count, NULL));
    double total = 0;
    for (size_t i = 0; i < step_count; i++) {
        print_step(&steps[i]);
        total += steps[i].cost;
    }
    CHECK(step_count == 3 && total == result.distance);

    urted_edge edited_edges[EDGES];
    urted_tree edited;
    TRY(urted_script_apply(&a, steps, step_count, workspace, sizeof workspace, edited_edges, EDGES,
                           &edited, NULL));
    TRY(urted_distance(&edited, &b, NULL, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 0);
    return 0;
}
