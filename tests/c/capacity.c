// Mappings in the little RAM that the linker is given, and what they cost. It prints each distance,
// for comparing with the host. It compares the structures of VIROIDS, two MOLECULES of one species
// with their sequences, or else every two shapes of EDGES edges.
#include <string.h>

#include "board.h"
#include "random_tree.h"

#ifdef VIROIDS
#include VIROIDS
enum { EDGES = sizeof a_text > sizeof b_text ? sizeof a_text : sizeof b_text };
#elif defined MOLECULES
static const char *const molecules[2][2] = {
#include MOLECULES
};
enum { EDGES = 700 };
static double costs[URTED_RNA_UNAMBIGUOUS_COSTS];
#endif

// A script's steps take the place of a comparison that has ended.
static union {
    unsigned char bytes[WORKSPACE_KIB * 1024];
    urted_step steps[2 * EDGES + 1];
} workspace;
static urted_edge a_edges[EDGES], b_edges[EDGES];
static urted_pair pairs[EDGES];
static urted_tree a, b;
static urted_options options;
static urted_result result;
static uint64_t cells, instructions;

// Deriving a script refuses pairs that are no mapping.
static int has_its_cost(void) {
    size_t count, used = sizeof workspace.steps;
    if (urted_script(&a, &b, &options, workspace.bytes + used, sizeof workspace - used, pairs, &result,
                     workspace.steps, 2 * EDGES + 1, &count, NULL) != URTED_OK)
        return 0;
    double total = 0;
    while (count--) total += workspace.steps[count].cost;
    return total == result.distance;
}

static int maps(void) {
    nanoseconds_since_last_call();
    urted_status status =
        urted_mapping(&a, &b, &options, &workspace, sizeof workspace, pairs, EDGES, &result, NULL);
    instructions += nanoseconds_since_last_call();
    cells += result.cells;
    print_number("status ", (uint32_t)status);
    print_number(", distance ", status == URTED_OK ? (uint32_t)result.distance : 0);
    print("\n");
    return status == URTED_OK && has_its_cost();
}

int main(void) {
    int passes = 1;
    urted_options_init(&options, sizeof options);
    options.flags = URTED_TRY_SMALL_WORKSPACE;
#ifdef VIROIDS
    options.costs = URTED_COSTS_RNA;
    urted_parse(a_text, sizeof a_text - 1, URTED_FORMAT_DOT_BRACKET, 0, NULL, a_edges, EDGES, &a, NULL);
    urted_parse(b_text, sizeof b_text - 1, URTED_FORMAT_DOT_BRACKET, 0, NULL, b_edges, EDGES, &b, NULL);
    passes = maps() && result.distance == 126;
#elif defined MOLECULES
    urted_cost_table table;
    urted_rna_cost_table(NULL, URTED_RNA_UNAMBIGUOUS, costs, URTED_RNA_UNAMBIGUOUS_COSTS, &table, NULL);
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &table;
    for (int i = 0; i < 2; i++) {
        size_t bases = strlen(molecules[i][0]);
        urted_tree_from_rna(molecules[i][0], bases, molecules[i][1], bases, NULL, i ? b_edges : a_edges,
                            EDGES, i ? &b : &a, NULL);
    }
    passes = maps() && result.distance == 144;
#else
    // With so many labels the trees are unrelated, and only the full algorithm can compare them.
    uint64_t seed = 1;
    for (uint32_t pair = 0; pair < SHAPES * SHAPES; pair++) {
        a = random_tree(&seed, (shape)(pair / SHAPES), 6, a_edges, EDGES);
        b = random_tree(&seed, (shape)(pair % SHAPES), 6, b_edges, EDGES);
        passes &= maps();
    }
#endif
    // Under `qemu -icount shift=0`, an instruction takes a nanosecond.
    print_number("work: ", (uint32_t)(instructions / 1000));
    print_number(" thousand instructions, ", (uint32_t)(cells / 1000));
    print_number(" thousand cells, ", (uint32_t)(instructions / (cells + !cells)));
    print_number(".", (uint32_t)(10 * instructions / (cells + !cells) % 10));
    print(" instructions a cell\n");
    return !passes;
}
