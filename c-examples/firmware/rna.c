// Firmware that compares two circular RNAs by sequence and structure, in 64 KiB of RAM and with no heap.
#include <urted.h>

#include "board.h"

// A molecule has an edge for each base, and two for each pair.
enum { BASES = 28, EDGES = BASES + 2 * 8 };

// B is A, opened at another base, with one base changed and one pair broken.
static const char sequences[2][BASES + 1] = {"GGGCAUAGCCCAUUCGCGUUUCGCGAAC",
                                             "CGCGUUUCGCGAACGGGCAGAGCCCAUU"};
static const char structures[2][BASES + 1] = {"((((...))))...((((...))))...",
                                              "(((.....)))...((((...))))..."};

// No deletion or insertion costs more than 8.
static unsigned char workspace[URTED_SMALL_WORKSPACE_SIZE(EDGES, EDGES, 8)];
static urted_edge edges[2][EDGES];
static double costs[URTED_RNA_UNAMBIGUOUS_COSTS];

int main(void) {
    urted_cost_table table;
    urted_options options = urted_default_options();
    options.flags = URTED_TRY_SMALL_WORKSPACE;
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &table;

    // What fails here leaves a table or a tree that the comparison refuses.
    urted_rna_cost_table(NULL, URTED_RNA_UNAMBIGUOUS, costs, URTED_RNA_UNAMBIGUOUS_COSTS, &table, NULL);
    urted_tree trees[2];
    for (int i = 0; i < 2; i++)
        urted_tree_from_rna(sequences[i], BASES, structures[i], BASES, NULL, edges[i], EDGES, &trees[i],
                            NULL);

    urted_result result;
    if (urted_distance(&trees[0], &trees[1], &options, workspace, sizeof workspace, &result, NULL))
        return 1;
    print_number("distance ", (uint32_t)result.distance);
    print("\n");
    return result.distance != 8 + 2;
}
