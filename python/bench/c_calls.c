// The C side of the benchmark's small calls, which run.py compiles and loads with ctypes.
#include <stdlib.h>
#include <string.h>

#include <urted.h>

enum { MAX_EDGES = 64, MAX_LABELS = 4096, MAX_LABEL_BYTES = 1 << 16 };

// A prepared tree from bracket notation, or NULL. It lasts until the process ends.
const urted_prepared *prepare(const char *text) {
    static unsigned char table[URTED_LABELS_SIZE(MAX_LABELS, MAX_LABEL_BYTES)];
    static urted_labels labels;
    urted_edge edges[MAX_EDGES];
    urted_tree tree;
    size_t size;
    if (!labels.memory && urted_labels_init(&labels, table, sizeof table) != URTED_OK) return NULL;
    urted_status status = urted_parse(text, strlen(text), URTED_FORMAT_BRACKET, 0, &labels, edges,
                                      MAX_EDGES, &tree, NULL);
    if (status != URTED_OK || urted_prepared_size(tree.count, &size) != URTED_OK) return NULL;
    void *memory = malloc(size);
    const urted_prepared *prepared = NULL;
    if (memory && urted_prepare(&tree, memory, size, &prepared, NULL) != URTED_OK) free(memory);
    return prepared;
}

// The sum of the distances from each tree to the next, or -1.
double sum_distances(const urted_prepared *const *trees, int count, int rooted) {
    static unsigned char workspace[1 << 20];
    urted_options options = urted_default_options();
    options.flags = rooted ? URTED_ROOTED : 0;
    double sum = 0;
    for (int i = 1; i < count; i++) {
        urted_result result;
        urted_status status = urted_prepared_distance(trees[i - 1], trees[i], &options, workspace,
                                                      sizeof workspace, &result, NULL);
        if (status != URTED_OK) return -1;
        sum += result.distance;
    }
    return sum;
}
