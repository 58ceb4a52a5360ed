// What the examples share: two checks that end the program, and two shorthands.
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <urted.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

// The claim must hold.
#define CHECK(claim) ((claim) ? (void)0 : fail(__FILE__, __LINE__, #claim))

// The call must return URTED_OK.
#define TRY(call) try_status((call), __FILE__, __LINE__)

static inline void fail(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: %s\n", file, line, what);
    exit(EXIT_FAILURE);
}

static inline void try_status(urted_status status, const char *file, int line) {
    if (status != URTED_OK) fail(file, line, urted_status_message(status));
}

// A short text as a tree in `edges`. All trees read this way share one label table.
#define READ_TREE(text, edges) read_tree(text, edges, COUNT(edges))

static inline urted_tree read_tree(const char *text, urted_edge *edges, size_t capacity) {
    static unsigned char memory[URTED_LABELS_SIZE(64, 512)];
    static urted_labels labels;
    urted_tree tree;
    if (!labels.memory) TRY(urted_labels_init(&labels, memory, sizeof memory));
    TRY(urted_parse(text, strlen(text), URTED_FORMAT_AUTO, 0, &labels, edges, capacity, &tree,
                    NULL));
    return tree;
}

// A workspace from the heap, of the size preferred for these trees. The caller frees it.
static inline void *allocate_workspace(size_t a_edges, size_t b_edges, const urted_options *options,
                                       size_t *size) {
    TRY(urted_workspace_size(a_edges, b_edges, options, NULL, size));
    void *workspace = malloc(*size);
    CHECK(workspace != NULL);
    return workspace;
}

#endif
