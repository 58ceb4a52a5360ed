// Costs from a table, from lists, from a function and from weights, and costs that forbid every edit.
#include <math.h>

#include "example.h"

static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(8, 8)];
static urted_labels labels;

static urted_result compare(const char *a_text, const char *b_text, const urted_options *options) {
    urted_edge a_edges[8], b_edges[8];
    urted_tree a, b;
    urted_result result;
    TRY(urted_parse(a_text, strlen(a_text), URTED_FORMAT_AUTO, 0, &labels, a_edges, 8, &a, NULL));
    TRY(urted_parse(b_text, strlen(b_text), URTED_FORMAT_AUTO, 0, &labels, b_edges, 8, &b, NULL));
    TRY(urted_distance(&a, &b, options, workspace, sizeof workspace, &result, NULL));
    printf("%s to %s: %g\n", a_text, b_text, result.distance);
    return result;
}

static void table(void) {
    enum { LABELS = 5 }; // The three URTED_LABEL_ constants, and two of ours.
    uint32_t cat, lynx;
    TRY(urted_labels_intern(&labels, "cat", 3, &cat));
    TRY(urted_labels_intern(&labels, "lynx", 4, &lynx));
    CHECK(cat < LABELS && lynx < LABELS);

    double one[LABELS], relabel[LABELS * LABELS], unlisted = 2;
    for (int from = 0; from < LABELS; from++) {
        one[from] = 1;
        for (int to = 0; to < LABELS; to++) relabel[from * LABELS + to] = from != to;
    }
    relabel[cat * LABELS + lynx] = 0.25;

    urted_cost_table costs = {LABELS, one, one, relabel, &unlisted};
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &costs;
    CHECK(compare("{{cat}{owl}}", "{{lynx}}", &options).distance == 2.25);
    CHECK(compare("{{lynx}}", "{{cat}}", &options).distance == 1);
}

// Where labels are too many for a table, list the exceptions to three defaults.
static void sparse(void) {
    uint32_t dog, wolf;
    TRY(urted_labels_intern(&labels, "dog", 3, &dog));
    TRY(urted_labels_intern(&labels, "wolf", 4, &wolf));
    const urted_indel indels[] = {{wolf, 5, 5}};
    const urted_relabelling relabellings[] = {{dog, wolf, 0.5}, {wolf, dog, 0.75}};
    urted_sparse_costs costs = {2, 2, 3, indels, COUNT(indels), relabellings, COUNT(relabellings)};

    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_SPARSE;
    options.cost_context = &costs;
    CHECK(compare("{{dog}{owl}}", "{{wolf}{cat}}", &options).distance == 3.5);
    CHECK(compare("{{wolf}{wolf}}", "{{dog}}", &options).distance == 5.75);
}

static double cheap_insertions(void *context, const urted_edge *a, const urted_edge *b) {
    double dear = *(const double *)context;
    if (!a) return 1;
    return b && a->label == b->label ? 0 : dear;
}

static void function(void) {
    double dear = 10;
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_FUNCTION;
    options.cost_function = cheap_insertions;
    options.cost_context = &dear;
    CHECK(compare("{a}", "{b{c}}", &options).distance == 11);

    dear = INFINITY;
    CHECK(compare("{a}", "{a{c}}", &options).distance == 1);
    CHECK(compare("{a}", "{b{c}}", &options).outcome == URTED_OUTCOME_NO_FINITE_EDIT);
}

static void weights(void) {
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_WEIGHTS;
    urted_result result = compare("(a:1,b:2,c:3);", "(b:2,c:3.1,a:1);", &options);
    CHECK(fabs(result.distance - 0.1) <= result.error_bound && result.error_bound < 1e-5);
}

int main(void) {
    unsigned char memory[URTED_LABELS_SIZE(10, 32)];
    TRY(urted_labels_init(&labels, memory, sizeof memory));
    table();
    sparse();
    function();
    weights();
    return 0;
}
