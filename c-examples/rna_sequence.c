// Two circular RNAs aligned by their sequences and structures together, with no heap at all.
#include "example.h"

enum { MAX_BASES = 40, MAX_EDGES = 2 * MAX_BASES };

// B is A, opened at another base, with one base changed, one deleted and one pair broken.
static const char *const sequences[2] = {"GGGCAUAGCCCAUUCGCGUUUCGCGAAC", "CGCGUUUCGCGACGGGCAGAGCCCAUU"};
static const char *const structures[2] = {"((((...))))...((((...))))...", "(((.....)))..((((...))))..."};

static urted_edge edges[2][MAX_EDGES];
static urted_pair pairs[MAX_EDGES];
static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(MAX_EDGES, MAX_EDGES)];

int main(void) {
    // The model's fields may be changed here. The table and the trees must be made from the same one.
    urted_rna_model model;
    TRY(urted_rna_model_init(&model, URTED_RNA_SEQUENCE));

    static double costs[URTED_RNA_COSTS];
    urted_cost_table table;
    TRY(urted_rna_cost_table(&model, 0, costs, COUNT(costs), &table, NULL));
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &table;

    urted_tree trees[2];
    for (int i = 0; i < 2; i++)
        TRY(urted_tree_from_rna(sequences[i], strlen(sequences[i]), structures[i],
                                strlen(structures[i]), &model, edges[i], MAX_EDGES, &trees[i], NULL));

    urted_result result;
    TRY(urted_mapping(&trees[0], &trees[1], &options, workspace, sizeof workspace, pairs, MAX_EDGES,
                      &result, NULL));

    // A base's edge has the base's position as its number, and half bonds have higher ones.
    const size_t bases = strlen(sequences[0]);
    char partners[MAX_BASES + 1] = {0};
    memset(partners, '-', bases);
    for (uint32_t i = 0; i < result.pair_count; i++)
        if (pairs[i].a < bases) partners[pairs[i].a] = sequences[1][pairs[i].b];
    printf("distance %g\n%s  A\n%s  its partners in B\n", result.distance, sequences[0], partners);

    CHECK(result.distance == model.mismatch_cost + model.delete_cost + 2 * model.bond_cost);
    CHECK(!strncmp(partners, "GGGCAGAGCCCAUUCGCGUUUCGCG", 25) && strchr(partners + 25, '-'));
    return 0;
}
