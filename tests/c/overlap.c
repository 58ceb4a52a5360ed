// Whatever a call writes is moved onto each of its other arguments in turn, and must be refused
// with both left as they were. Ranges that only touch, or are only read, must work.
#include <math.h>

#include "example.h"
#include "random_tree.h"

enum { EDGES = 6, LABELS = 3, LARGE = 1 << 17, SMALL = 1 << 14 };

// Every argument of every call. Each starts at a multiple of 8 bytes, so any can stand in for any.
static struct {
    double workspace[LARGE / 8], memory[SMALL / 8], table_memory[64];
    double each[LABELS], other[LABELS], relabel[LABELS * LABELS], unlisted, distances[2 * EDGES];
    double weights[3], points[6];
    urted_edge a_edges[EDGES], b_edges[EDGES], edges[2 * EDGES];
    urted_step steps[2 * EDGES + 1];
    urted_result result;
    urted_options options;
    urted_tree a, b, tree;
    urted_error error;
    urted_labels labels;
    urted_cursor cursor;
    uint32_t parents[4], edge_labels[4], offsets[4], neighbours[4], ends[4], label[2];
    urted_pair pairs[EDGES];
    char text[8];
    urted_cost_table table, rna_table;
    urted_sparse_costs sparse;
    urted_indel indel;
    urted_relabelling relabelling;
    urted_options sparse_options;
    urted_rna_model model;
    char sequence[8], structure[8];
    uint32_t mates[2];
    double rna_costs[URTED_RNA_COSTS];
    double aligned_count;
    size_t count;
    double aligned_pointer;
    const void *pointer;
    double prepared_memory[SMALL / 8], index_memory[SMALL / 8], end[LARGE / 8];
} all, before;

static const urted_prepared *prepared;
static const urted_index *collection;
static size_t step_count;

static int32_t ignore(void *context, const urted_match *match) { return context == match; }

static void set_up(void) {
    uint64_t seed = 1;
    all.a = random_tree(&seed, RANDOM, 2, all.a_edges, EDGES);
    all.b = random_tree(&seed, BINARY, 2, all.b_edges, EDGES);
    for (int i = 0; i < LABELS; i++) all.each[i] = all.other[i] = 1;
    all.table = (urted_cost_table){LABELS, all.each, all.other, all.relabel, &all.unlisted};
    all.options = urted_default_options();
    all.options.costs = URTED_COSTS_TABLE;
    all.options.cost_table = &all.table;
    all.sparse = (urted_sparse_costs){1, 1, 1, &all.indel, 1, &all.relabelling, 1};
    all.sparse_options = all.options;
    all.sparse_options.costs = URTED_COSTS_SPARSE;
    all.sparse_options.cost_context = &all.sparse;
    TRY(urted_rna_model_init(&all.model, URTED_RNA_CURATED));
    strcpy(all.sequence, "GC");
    strcpy(all.structure, "()");
    all.mates[0] = 1;
    all.parents[0] = URTED_NO_PARENT;
    all.offsets[1] = all.neighbours[0] = all.ends[1] = 1;
    all.offsets[2] = 2;
    all.points[2] = 1;
    strcpy(all.text, "{a{b}}");
    TRY(urted_labels_init(&all.labels, all.table_memory, sizeof all.table_memory));
    TRY(urted_mapping(&all.a, &all.b, &all.options, all.workspace, LARGE, all.pairs, EDGES,
                      &all.result, NULL));
    TRY(urted_script(&all.a, &all.b, &all.options, all.workspace, LARGE, all.pairs, &all.result,
                     all.steps, COUNT(all.steps), &step_count, NULL));
    CHECK(step_count > 0 && all.result.pair_count > 0);
    TRY(urted_prepare(&all.a, all.prepared_memory, SMALL, &prepared, NULL));
    TRY(urted_index_build(&all.b, 1, NULL, all.index_memory, SMALL, &collection, NULL));
    memcpy(&before, &all, sizeof all);
}

// A call takes what it writes from `w`, so that the test can move it.
typedef urted_status call(void **w);

// The first `written` places are those in `w`; the call only reads the others.
static void try_all(const char *name, call *function, size_t written, void **places, size_t count) {
    void *w[8];
    memcpy(&all, &before, sizeof all);
    TRY(function(places));
    for (size_t moved = 0; moved < written; moved++) {
        for (size_t onto = 0; onto < count; onto++) {
            if (onto == moved) continue;
            memcpy(&all, &before, sizeof all);
            memcpy(w, places, written * sizeof *w);
            w[moved] = places[onto];
            urted_status status = function(w);
            size_t offset = (size_t)((char *)places[onto] - (char *)&all);
            if (status == URTED_ERROR_OVERLAP && !memcmp(places[onto], (char *)&before + offset, 4))
                continue;
            printf("%s, argument %zu on %zu: %s\n", name, moved, onto, urted_status_message(status));
            exit(EXIT_FAILURE);
        }
    }
}

#define TREES &all.a, all.a_edges, &all.b, all.b_edges
#define OPTIONS &all.options, &all.table, all.each, all.other, all.relabel, &all.unlisted
#define NEW_TREE all.workspace, all.edges, &all.tree, &all.error
#define TRY_ALL(function, written, ...)                                   \
    try_all(#function, function, written, (void *[]){__VA_ARGS__},        \
            sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))

static urted_status distance(void **w) {
    return urted_distance(&all.a, &all.b, &all.options, w[0], LARGE, w[1], w[2]);
}
static urted_status mapping(void **w) {
    return urted_mapping(&all.a, &all.b, &all.options, w[0], LARGE, w[1], EDGES, w[2], w[3]);
}
static urted_status rootings(void **w) {
    return urted_every_rooting(&all.a, &all.b, &all.options, w[0], LARGE, w[1], 2 * EDGES, w[2], w[3]);
}
static urted_status needed(void **w) {
    return urted_workspace_needed(&all.a, &all.b, &all.options, w[0], w[1]);
}
static urted_status minimum(void **w) { return urted_workspace_size(1, 1, &all.options, w[0], NULL); }
static urted_status preferred(void **w) { return urted_workspace_size(1, 1, &all.options, NULL, w[0]); }
static urted_status script(void **w) {
    return urted_script(&all.a, &all.b, &all.options, w[0], LARGE, all.pairs, &all.result, w[1],
                        COUNT(all.steps), w[2], w[3]);
}
static urted_status apply(void **w) {
    return urted_script_apply(&all.a, all.steps, step_count, w[0], LARGE, w[1], EDGES, w[2], w[3]);
}
static urted_status parents(void **w) {
    return urted_tree_from_parents(all.parents, 3, all.edge_labels, all.weights, w[0], LARGE, w[1], 2,
                                   w[2], w[3]);
}
static urted_status adjacency(void **w) {
    return urted_tree_from_adjacency(all.offsets, 2, all.neighbours, 2, all.edge_labels, all.weights,
                                     0, w[0], LARGE, w[1], 1, w[2], w[3]);
}
static urted_status coordinates(void **w) {
    return urted_tree_from_coordinates(all.points, 2, all.ends, 1, all.edge_labels, 0, w[0], LARGE,
                                       w[1], 1, w[2], w[3]);
}
static urted_status rna(void **w) {
    return urted_tree_from_rna(all.sequence, 2, all.structure, 2, &all.model, w[0], 4, w[1], w[2]);
}
static urted_status rna_mates(void **w) {
    return urted_tree_from_rna_mates(all.sequence, 2, all.mates, &all.model, w[0], 4, w[1], w[2]);
}
static urted_status rna_table(void **w) {
    return urted_rna_cost_table(&all.model, 0, w[0], URTED_RNA_COSTS, w[1], w[2]);
}
#ifndef URTED_LEAN
static urted_status sparse(void **w) {
    return urted_distance(&all.a, &all.b, &all.sparse_options, w[0], LARGE, w[1], w[2]);
}
#endif
static urted_status parse(void **w) {
    return urted_parse(all.text, 6, 0, 0, &all.labels, w[0], EDGES, w[1], w[2]);
}
static urted_status parse_next(void **w) {
    return urted_parse_next(all.text, 6, w[0], 0, 0, &all.labels, w[1], EDGES, w[2], w[3]);
}
static urted_status room(void **w) { return urted_parse_room(all.text, 6, 0, NULL, w[0]); }
static urted_status labels_init(void **w) { return urted_labels_init(w[0], w[1], 512); }
static urted_status intern(void **w) { return urted_labels_intern(&all.labels, all.text, 6, w[0]); }
static urted_status text(void **w) { return urted_labels_text(&all.labels, 1, w[0], w[1]); }
static urted_status prepare(void **w) { return urted_prepare(&all.a, w[0], SMALL, w[1], w[2]); }
static urted_status prepared_distance(void **w) {
    return urted_prepared_distance(prepared, prepared, &all.options, w[0], LARGE, w[1], w[2]);
}
static urted_status prepared_mapping(void **w) {
    return urted_prepared_mapping(prepared, prepared, &all.options, w[0], LARGE, w[1], EDGES, w[2], w[3]);
}
static urted_status index_size(void **w) { return urted_index_size(&all.a, 1, w[0]); }
static urted_status index_build(void **w) {
    return urted_index_build(&all.a, 1, &all.options, w[0], SMALL, w[1], w[2]);
}
static urted_status index_workspace(void **w) {
    return urted_index_workspace_size(collection, 1, &all.options, w[0], NULL);
}
static urted_status within(void **w) {
    return urted_index_within(collection, prepared, &all.options, w[0], LARGE, ignore, NULL, w[1]);
}
static urted_status nearest(void **w) {
    return urted_index_nearest(collection, prepared, 1, &all.options, w[0], LARGE, ignore, NULL, w[1]);
}
static urted_status join(void **w) {
    return urted_index_join(collection, 0, 1, &all.options, w[0], LARGE, ignore, NULL, w[1]);
}
static urted_status join_with(void **w) {
    return urted_index_join_with(collection, collection, 0, 1, &all.options, w[0], LARGE, ignore,
                                 NULL, w[1]);
}

static void every_function(void) {
    void *workspace = all.workspace, *result = &all.result, *error = &all.error;
    void *count = &all.count, *pointer = &all.pointer, *table = all.table_memory;
    TRY_ALL(distance, 3, workspace, result, error, TREES, OPTIONS);
    TRY_ALL(mapping, 4, workspace, all.pairs, result, error, TREES, OPTIONS);
    TRY_ALL(rootings, 4, workspace, all.distances, result, error, TREES, OPTIONS);
    TRY_ALL(needed, 2, count, error, TREES, OPTIONS);
    TRY_ALL(minimum, 1, count, OPTIONS);
    TRY_ALL(preferred, 1, count, OPTIONS);
    TRY_ALL(script, 4, workspace, all.steps, count, error, all.pairs, result, TREES, OPTIONS);
    TRY_ALL(apply, 4, NEW_TREE, all.a_edges, all.steps);
    TRY_ALL(parents, 4, NEW_TREE, all.parents, all.edge_labels, all.weights);
    TRY_ALL(adjacency, 4, NEW_TREE, all.offsets, all.neighbours, all.edge_labels, all.weights);
    TRY_ALL(coordinates, 4, NEW_TREE, all.points, all.ends, all.edge_labels);
    TRY_ALL(rna, 3, all.edges, &all.tree, error, all.sequence, all.structure, &all.model);
    TRY_ALL(rna_mates, 3, all.edges, &all.tree, error, all.sequence, all.mates, &all.model);
    TRY_ALL(rna_table, 3, all.rna_costs, &all.rna_table, error, &all.model);
#ifndef URTED_LEAN
    TRY_ALL(sparse, 3, workspace, result, error, &all.sparse, &all.indel, &all.relabelling, &all.table);
#endif
    TRY_ALL(parse, 3, all.edges, &all.tree, error, all.text, &all.labels, table);
    TRY_ALL(parse_next, 4, &all.cursor, all.edges, &all.tree, error, all.text, &all.labels, table);
    TRY_ALL(room, 1, count, all.text);
    TRY_ALL(labels_init, 2, &all.labels, table);
    TRY_ALL(intern, 1, all.label, all.text, &all.labels, table);
    TRY_ALL(text, 2, pointer, count, &all.labels, table);
    TRY_ALL(prepare, 3, all.memory, pointer, error, &all.a, all.a_edges);
    TRY_ALL(prepared_distance, 3, workspace, result, error, all.prepared_memory, OPTIONS);
    TRY_ALL(prepared_mapping, 4, workspace, all.pairs, result, error, all.prepared_memory, OPTIONS);
    TRY_ALL(index_size, 1, count, &all.a, all.a_edges);
    TRY_ALL(index_build, 3, all.memory, pointer, error, &all.a, all.a_edges, OPTIONS);
    TRY_ALL(index_workspace, 1, count, all.index_memory, OPTIONS);
    TRY_ALL(within, 2, workspace, error, all.index_memory, all.prepared_memory, OPTIONS);
    TRY_ALL(nearest, 2, workspace, error, all.index_memory, all.prepared_memory, OPTIONS);
    TRY_ALL(join, 2, workspace, error, all.index_memory, OPTIONS);
    TRY_ALL(join_with, 2, workspace, error, all.index_memory, OPTIONS);
}

static void at_the_boundary(void) {
    memcpy(&all, &before, sizeof all);
    char *edges = (char *)all.end + LARGE / 2, *after = edges + sizeof all.a_edges;
    const urted_tree inner = {memcpy(edges, all.a_edges, sizeof all.a_edges), EDGES};
    urted_result result;
#define WITH(start, size) urted_distance(&inner, &inner, NULL, start, size, &result, NULL)
    TRY(WITH(edges - SMALL, SMALL));
    TRY(WITH(after, SMALL));
    CHECK(WITH(edges - SMALL, SMALL + 1) == URTED_ERROR_OVERLAP && isnan(result.distance));
    CHECK(WITH(after - 1, SMALL) == URTED_ERROR_OVERLAP);
    CHECK(WITH(all.end, LARGE) == URTED_ERROR_OVERLAP);

    // A tree that was to be made is refused afterwards, as after any error.
    CHECK(urted_tree_from_parents(all.parents, 3, NULL, NULL, all.edges, sizeof all.edges, all.edges,
                                  2, &all.a, NULL) == URTED_ERROR_OVERLAP);
    CHECK(urted_distance(&all.a, &all.b, NULL, all.end, LARGE, &result, NULL) == URTED_ERROR_NULL);
}

static void harmless_sharing(void) {
    memcpy(&all, &before, sizeof all);
    urted_result result;
    // An empty tree has no edges to overlap, and a table that is not asked for is not looked at.
    const urted_tree empty = {(const urted_edge *)(void *)all.workspace + 1, 0};
    all.options.costs = URTED_COSTS_UNIT;
    all.options.cost_table = (const void *)all.workspace;
    TRY(urted_distance(&empty, &all.b, &all.options, all.workspace, LARGE, &result, NULL));

    // Capacity beyond what a call can write may reach anywhere.
    TRY(urted_mapping(&all.a, &all.b, NULL, all.end, LARGE, all.pairs, LARGE / 16, &result, NULL));
    TRY(urted_every_rooting(&all.a, &all.b, NULL, all.end, LARGE, all.distances, 999, &result, NULL));
    TRY(urted_tree_from_parents(all.parents, 3, NULL, NULL, all.workspace, LARGE, all.edges, 999,
                                &all.tree, NULL));

    memcpy(&all, &before, sizeof all);
    TRY(urted_script_apply(&all.a, all.steps, step_count, all.workspace, LARGE, all.edges, EDGES,
                           &all.a, NULL));
    CHECK(all.a.edges == all.edges && all.a.count == EDGES);
    TRY(urted_workspace_size(1, 1, NULL, &all.count, &all.count));
    TRY(urted_parse_room("..", 2, 0, &all.count, &all.count));

    const char *known;
    uint32_t whole, part, again;
    TRY(urted_labels_intern(&all.labels, "lynx", 4, &whole));
    TRY(urted_labels_text(&all.labels, whole, &known, &all.count));
    TRY(urted_labels_intern(&all.labels, known, 3, &part));
    TRY(urted_labels_intern(&all.labels, "lyn", 3, &again));
    CHECK(part == again && part != whole);
}

int main(void) {
    set_up();
    every_function();
    at_the_boundary();
    harmless_sharing();
    return 0;
}
