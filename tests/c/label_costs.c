// The corners of RNA with its sequence, and of sparse costs.
#include <math.h>

#include "example.h"

#define GIVES(status, call) CHECK((call) == URTED_ERROR_##status)

enum { EDGES = 16 };

static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(EDGES, EDGES)];
static urted_edge a_edges[EDGES], b_edges[EDGES];
static urted_tree a, b;
static urted_options options;
static urted_result result;
static urted_error error;
static urted_rna_model model;
static double costs[URTED_RNA_COSTS];
static urted_cost_table table;

static urted_status compare(void) {
    return urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, &error);
}

static urted_status build_a(const char *sequence, const char *structure) {
    return urted_tree_from_rna(sequence, strlen(sequence), structure, structure ? strlen(structure) : 0,
                               &model, a_edges, EDGES, &a, &error);
}

static int is_at(size_t line, size_t base) {
    return error.line == line && error.index == base && error.column == base + 1;
}

static void bad_molecules(void) {
    TRY(urted_rna_model_init(&model, URTED_RNA_SEQUENCE));
    GIVES(UNEXPECTED_CHARACTER, build_a("AC-U", "...."));
    CHECK(is_at(1, 2) && a.edges == NULL && a.count > 0);
    GIVES(UNEXPECTED_CHARACTER, build_a("ACGU", ".[.]"));
    CHECK(is_at(2, 1));
    GIVES(UNCLOSED_BRACKET, build_a("ACGU", ".(.."));
    CHECK(is_at(2, 1));
    GIVES(UNOPENED_BRACKET, build_a("ACGU", "...)"));
    CHECK(is_at(2, 3));
    GIVES(LENGTH_MISMATCH, build_a("ACGU", "..."));
    CHECK(error.needed == 4 && error.found == 3);
    GIVES(OUTPUT_TOO_SMALL, build_a("GGGGACCCC", "((((.))))"));
    CHECK(error.needed == 17);

    const uint32_t knot[] = {2, 3, 0, 1}, one_sided[] = {URTED_NO_MATE, 2, 3, 2};
    GIVES(CROSSING_PAIRS, urted_tree_from_rna_mates("ACGU", 4, knot, NULL, a_edges, 8, &a, &error));
    GIVES(ONE_SIDED_EDGE, urted_tree_from_rna_mates("ACGU", 4, one_sided, NULL, a_edges, 8, &a, &error));
    CHECK(error.index == 1);
    GIVES(NULL, urted_tree_from_rna_mates("ACGU", 4, NULL, NULL, a_edges, 8, &a, NULL));
    GIVES(NULL, urted_tree_from_rna(NULL, 4, NULL, 0, NULL, a_edges, 8, &a, NULL));
    GIVES(NULL, urted_tree_from_rna("ACGU", 4, NULL, 4, NULL, a_edges, 8, &a, NULL));
    TRY(urted_tree_from_rna(NULL, 0, NULL, 0, NULL, NULL, 0, &a, NULL));
    CHECK(a.count == 0);
}

static void bad_models(void) {
    GIVES(UNKNOWN_CONSTANT, urted_rna_model_init(&model, 1000));
    GIVES(NULL, urted_rna_model_init(NULL, URTED_RNA_SEQUENCE));
    GIVES(UNKNOWN_CONSTANT, urted_rna_cost_table(NULL, 1u << 31, costs, COUNT(costs), &table, NULL));
    GIVES(OUTPUT_TOO_SMALL, urted_rna_cost_table(NULL, 0, costs, COUNT(costs) - 1, &table, &error));
    CHECK(error.needed == COUNT(costs));
    TRY(urted_rna_model_init(&model, URTED_RNA_CURATED));
    model.reserved[3] = 1;
    GIVES(OPTIONS_SIZE, build_a("A", NULL));
    model.reserved[3] = 0;
    model.pairing_change = NAN;
    GIVES(INVALID_COST, urted_rna_cost_table(&model, 0, costs, COUNT(costs), &table, NULL));
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &table;
    a = b = (urted_tree){NULL, 0};
    GIVES(NULL, compare());
}

static double from_molecule_to_gc(const char *sequence, const char *structure) {
    TRY(build_a(sequence, structure));
    TRY(urted_tree_from_rna("GC", 2, "()", 2, &model, b_edges, EDGES, &b, NULL));
    TRY(compare());
    return result.distance;
}

static void every_field_counts(void) {
    model = (urted_rna_model){100, 200, 50, 1000, 7, 3, {0}};
    TRY(urted_rna_cost_table(&model, URTED_RNA_UNAMBIGUOUS, costs, URTED_RNA_UNAMBIGUOUS_COSTS, &table,
                             NULL));
    CHECK(from_molecule_to_gc("GAC", "(.)") == 100);
    CHECK(from_molecule_to_gc("", NULL) == 2 * 200 + 2 * 1000);
    CHECK(from_molecule_to_gc("GU", "()") == 50 - 7);
    CHECK(from_molecule_to_gc("GU", "..") == 50 + 2 * 3 + 2 * 1000);

    TRY(build_a("GN", "()"));
    GIVES(UNKNOWN_LABEL, compare());
    TRY(urted_rna_cost_table(&model, 0, costs, COUNT(costs), &table, NULL));
    CHECK(from_molecule_to_gc("GN", "()") == 0);
}

static void sparse_costs(void) {
    const urted_indel indels[] = {{1, 20, 30}, {UINT32_MAX, 40, 50}};
    const urted_relabelling rules[] = {{1, UINT32_MAX, 4}, {UINT32_MAX, 1, 5}};
    urted_sparse_costs sparse = {7, 8, 9, indels, 2, rules, 2};
    options = urted_default_options();
    options.costs = URTED_COSTS_SPARSE;
    options.cost_context = &sparse;
#ifdef URTED_LEAN
    GIVES(LEFT_OUT, compare());
#else
    // With the table, label 0 costs 1 to delete and 2 to insert. A count of 0 is the empty tree.
    const double deletion = 1, insertion = 2, free_match = 0;
    table = (urted_cost_table){1, &deletion, &insertion, &free_match, NULL};
    const struct {
        uint32_t a_count, a_label, b_count, b_label;
        double alone, with_table;
    } cases[] = {{1, 0, 0, 0, 7, 1},           {0, 0, 1, 0, 8, 2},          {1, 0, 1, 1, 9, 9},
                 {1, 1, 0, 0, 20, 20},         {0, 0, 1, UINT32_MAX, 50, 50}, {1, 1, 1, UINT32_MAX, 4, 4},
                 {1, UINT32_MAX, 1, 1, 5, 5}};
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        a_edges[0] = (urted_edge){1, cases[i / 2].a_label, 0, 0, 1};
        b_edges[0] = (urted_edge){1, cases[i / 2].b_label, 0, 0, 1};
        a = (urted_tree){a_edges, cases[i / 2].a_count};
        b = (urted_tree){b_edges, cases[i / 2].b_count};
        options.cost_table = i % 2 ? &table : NULL;
        TRY(compare());
        CHECK(result.distance == (i % 2 ? cases[i / 2].with_table : cases[i / 2].alone));
    }

    sparse.relabelling_count = 1;
    GIVES(MALFORMED_COSTS, compare());
    CHECK(strstr(urted_status_message(URTED_ERROR_MALFORMED_COSTS), "reverse"));
    sparse = (urted_sparse_costs){1, 1, -1, NULL, 0, NULL, 0};
    GIVES(INVALID_COST, compare());
    sparse.indel_count = 1;
    GIVES(NULL, compare());
    options.cost_context = NULL;
    GIVES(NULL, compare());
#endif
}

int main(void) {
    options = urted_default_options();
    bad_molecules();
    bad_models();
    every_field_counts();
    sparse_costs();
    return 0;
}
