// Prints the answers to seeded cases, bit for bit, for comparing other targets with the host. It
// goes through every function, algorithm, cost model and shape, so its peak stack is the library's.
//
// A line that starts with "tie" depends on which of several cheapest mappings was found; each is
// checked here to be a mapping of its cost. The lean build prints no line that starts with "full".
#include <string.h>

#include "board.h"
#include "random_tree.h"

enum { EDGES = 120, LARGE = 400, DEEP = 10000 };

static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(EDGES, EDGES)];
static urted_edge a_edges[DEEP + 1], b_edges[DEEP + 1];
static urted_pair pairs[DEEP];
static urted_tree a, b;
static urted_options options;
static urted_result result;
static uint64_t seed = 1;
static int failures, needs_full_build;

static void show(const char *name, urted_status status, const void *answer, size_t size) {
    uint32_t hash = 2166136261u;
    for (const unsigned char *byte = answer; size--; byte++) hash = (hash ^ *byte) * 16777619u;
    if (needs_full_build) print("full ");
    print(name);
    print_number(" ", (uint32_t)status);
    print_number(" ", hash);
    print("\n");
    failures += status != URTED_OK;
}

static double dear(void *context, const urted_edge *from, const urted_edge *to) {
    (void)context;
    if (from && to) return from->label == to->label ? 0 : 70000000001.0;
    return from ? 50000000003.0 : 60000000007.0;
}

static int32_t go_on(void *context, uint64_t done, uint64_t planned) {
    (void)context;
    return done > planned;
}

static void one_by_one(void *context, uint32_t copies, urted_work_function work, void *argument) {
    (void)context;
    while (copies--) work(argument);
}

static void compare(size_t size) {
    static double distances[2 * EDGES];
    static urted_step steps[2 * LARGE + 1];
    static urted_edge edited[LARGE];
    static urted_tree tree;
    static size_t count;

    urted_status status = urted_distance(&a, &b, &options, workspace, size, &result, NULL);
#ifdef URTED_LEAN
    if (needs_full_build) {
        failures += status != URTED_ERROR_LEFT_OUT;
        return;
    }
#endif
    show("distance", status, &result.distance, sizeof(double));
    if (a.count <= EDGES && !(options.flags & URTED_ROOTED)) {
        status = urted_every_rooting(&a, &b, &options, workspace, sizeof workspace, distances,
                                     2 * EDGES, &result, NULL);
        show("rootings", status, distances, 2 * b.count * sizeof(double));
    }
    status = urted_mapping(&a, &b, &options, workspace, size, pairs, DEEP, &result, NULL);
    show("mapped", status, &result.distance, sizeof(double));
    show("tie: mapping", status, pairs, result.pair_count * sizeof *pairs);
    if (result.outcome != URTED_OUTCOME_DISTANCE) return;
    // Deriving a script refuses pairs that are no mapping.
    status = urted_script(&a, &b, &options, workspace, sizeof workspace, pairs, &result, steps,
                          2 * LARGE + 1, &count, NULL);
    show("tie: script", status, steps, count * sizeof *steps);
    double excess = -result.distance, slack = result.error_bound > 0 ? 1e-9 : 0;
    for (size_t step = 0; step < count; step++) excess += steps[step].cost;
    failures += excess > slack || excess < -slack;
    status = urted_script_apply(&a, steps, count, workspace, sizeof workspace, edited, LARGE, &tree,
                                NULL);
    show("tie: applied", status, edited, status ? 0 : tree.count * sizeof *edited);
}

// Makes every weight a whole number, or else none.
static void set_weights(urted_edge *edges, size_t count, int are_whole) {
    while (count--) {
        uint32_t tenths = (uint32_t)(edges[count].weight * 10);
        edges[count].weight = are_whole ? tenths : (tenths | 1) / 10.0;
    }
}

static void comparisons(void) {
    static const double each[] = {0, 0.3, 1.7}, relabel[] = {0, 0, 0, 0, 0, 0.9, 0, 1.1, 0};
    static const double whole_each[] = {0, 3, 1700}, whole_relabel[] = {0, 0, 0, 0, 0, 9, 0, 11, 0};
    static const urted_cost_table tables[] = {{3, each, each, relabel, NULL},
                                              {3, whole_each, whole_each, whole_relabel, NULL}};
    for (uint32_t round = 0; round < 120; round++) {
        uint32_t most = round % 11 == 0 ? 75 : 50;
        a = random_tree(&seed, round % SHAPES, 2, a_edges, most - random_below(&seed, 50));
        shape form = random_below(&seed, SHAPES);
        b = random_tree(&seed, form, 2, b_edges, most - random_below(&seed, 50));
        urted_options_init(&options, sizeof options);
        options.algorithm = round % 6;
        options.costs = round / 6 % 5;
        int is_whole = (round / 30 + round / 60 + round) % 2;
        options.cost_table = &tables[is_whole];
        set_weights(a_edges, a.count, is_whole);
        set_weights(b_edges, b.count, is_whole);
        needs_full_build = options.algorithm == URTED_ALGORITHM_ZHANG_SHASHA ||
                           (!is_whole && (options.costs == URTED_COSTS_TABLE ||
                                          options.costs == URTED_COSTS_WEIGHTS));
        options.cost_function = dear;
        options.flags = round / 30;
        if (options.algorithm >= URTED_ALGORITHM_DEMAINE) options.flags |= URTED_ROOTED;
        if (round % 7 == 0) options.max_distance = 30;
        if (round % 2 == 0) options.progress = go_on;
        if (round % 13 == 0) options.executor = one_by_one, options.threads = 2;
        print_number("round ", round);
        print("\n");
        compare(round / 2 % 2 ? sizeof workspace
                : options.costs <= URTED_COSTS_RNA
                    ? (size_t)URTED_WORKSPACE_SIZE(a.count, b.count)
                    : (size_t)URTED_WORKSPACE_SIZE_ANY_COSTS(a.count, b.count));
    }
    needs_full_build = 0;
}

// Lopsided pairs go deepest into the clusters, and similar pairs take their own search.
static void large_comparisons(void) {
    for (shape form = 0; form < SHAPES; form++) {
        urted_options_init(&options, sizeof options);
        a = random_tree(&seed, form, 2, a_edges, LARGE);
        b = random_tree(&seed, form, 2, b_edges, 5);
        for (; options.algorithm <= URTED_ALGORITHM_KLEIN; options.algorithm++)
            compare(sizeof workspace);

        urted_options_init(&options, sizeof options);
        a = random_tree(&seed, form, 50, a_edges, 210);
        b.count = a.count;
        memcpy(b_edges, a_edges, a.count * sizeof *a_edges);
        b_edges[17].label = b_edges[200].label = 99;
        compare(sizeof workspace);
    }
}

// A sum, since the order of a search's results is not promised.
static int32_t add_match(void *context, const urted_match *match) {
    uint32_t key = (uint32_t)(match->a * 64 + match->b) * 256 + (uint32_t)match->distance;
    *(uint32_t *)context += key * key;
    return 0;
}

static void collections(void) {
    enum { TREES = 30, HALF = sizeof workspace / 2, QUERY = 8192 };
    static urted_tree trees[TREES];
    static const urted_index *index;
    static const urted_prepared *query;
    static uint32_t sum;
    for (uint32_t i = 0; i < TREES; i++)
        trees[i] = random_tree(&seed, i % SHAPES, 2, a_edges + 40 * i, i < 20 ? 3 + i / 2 : 40);
    for (uint32_t round = 0; round < 4; round++) {
        urted_options_init(&options, sizeof options);
        options.flags = round;
        options.costs = round % 2;
        options.max_distance = 12;
        urted_prepare(&trees[7 * round + 4], workspace + HALF, QUERY, &query, NULL);
        urted_index_build(trees, TREES, &options, workspace + HALF + QUERY, HALF - QUERY, &index, NULL);
        urted_status status =
            urted_prepared_mapping(query, query, &options, workspace, HALF, pairs, DEEP, &result, NULL);
        show("prepared", status, &result.distance, sizeof(double));
        status = urted_index_nearest(index, query, 3, &options, workspace, HALF, add_match, &sum, NULL);
        show("nearest", status, &sum, sizeof sum);
        status = urted_index_join(index, 0, 1, &options, workspace, HALF, add_match, &sum, NULL);
        show("join", status, &sum, sizeof sum);
    }
}

static void show_tree(const char *name, urted_status status) {
    show(name, status, a_edges, status ? 0 : a.count * sizeof *a_edges);
}

static void molecules(void) {
    static const char a_bases[] = "GGGAAACCCUNacgtRYA", a_fold[] = "(((...)))..((..)).";
    static const uint32_t b_mates[] = {7, 6, URTED_NO_MATE, URTED_NO_MATE, 5, 4, 1, 0};
    static urted_rna_model model;
    static double costs[URTED_RNA_COSTS];
    static urted_cost_table table;
    urted_options_init(&options, sizeof options);
    options.costs = URTED_COSTS_TABLE;
    options.cost_table = &table;
    for (uint32_t preset = URTED_RNA_SEQUENCE; preset <= URTED_RNA_CURATED; preset++) {
        urted_rna_model_init(&model, preset);
        show("rna costs", urted_rna_cost_table(&model, 0, costs, URTED_RNA_COSTS, &table, NULL), costs,
             sizeof costs);
        show_tree("rna", urted_tree_from_rna(a_bases, 18, a_fold, 18, &model, a_edges, 36, &a, NULL));
        urted_tree_from_rna_mates("GGAUGCCC", 8, b_mates, &model, b_edges, 16, &b, NULL);
        compare(sizeof workspace);
    }
}

static void deep_texts(void) {
    static const char *const parts[][3] = {
        {"{a", "", "}"}, {"(", "x:0.1e-2", ")b"}, {"(", "", ")"}};
    static char text[3 * DEEP + 8];
    static urted_labels labels;
    for (uint32_t format = 0; format < 3; format++) {
        size_t length = 0;
        for (int part = 0; part < 3; part++)
            for (int i = 0; i < (part == 1 ? 1 : DEEP / 2); i++)
                for (const char *letter = parts[format][part]; *letter; letter++)
                    text[length++] = *letter;
        urted_labels_init(&labels, workspace, sizeof workspace);
        show_tree("parsed", urted_parse(text, length, URTED_FORMAT_BRACKET + format, 0, &labels,
                                        a_edges, DEEP + 1, &a, NULL));
    }
}

// A path and a star, in each of the builders' forms.
static void deep_builders(uint32_t star) {
    static uint32_t parents[DEEP], ends[2 * DEEP], offsets[DEEP + 1], neighbours[2 * DEEP];
    static double points[2 * DEEP];
    parents[0] = URTED_NO_PARENT;
    for (uint32_t v = 1; v < DEEP; v++) {
        ends[2 * v - 2] = parents[v] = star ? 0 : v - 1;
        ends[2 * v - 1] = v;
        points[2 * v] = v * 7919 % DEEP;
        points[2 * v + 1] = 0.5 + v % 2 * 0.123456;
        offsets[v] = star ? DEEP - 2 + v : 2 * v - 1;
        neighbours[offsets[v]] = parents[v];
        neighbours[star ? v - 1 : 2 * v - 2] = v;
    }
    offsets[DEEP] = 2 * DEEP - 2;
    show_tree("parents", urted_tree_from_parents(parents, DEEP, NULL, NULL, workspace,
                                                 sizeof workspace, a_edges, DEEP, &a, NULL));
    show_tree("adjacency",
              urted_tree_from_adjacency(offsets, DEEP, neighbours, 2 * DEEP - 2, NULL, NULL, 0,
                                        workspace, sizeof workspace, a_edges, DEEP, &a, NULL));
    show_tree("coordinates",
              urted_tree_from_coordinates(points, DEEP, ends, DEEP - 1, NULL, 0, workspace,
                                          sizeof workspace, a_edges, DEEP, &a, NULL));
}

int main(void) {
    comparisons();
    large_comparisons();
    molecules();
    deep_texts();
    deep_builders(0);
    deep_builders(1);
#ifdef SEARCH_STACK
    raise_stack_budget(SEARCH_STACK);
#endif
    collections();
    return failures != 0;
}
