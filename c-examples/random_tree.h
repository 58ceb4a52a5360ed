// Seeded trees, written straight into an array of edges. They are the same on every target.
#ifndef RANDOM_TREE_H
#define RANDOM_TREE_H

#include <urted.h>

typedef enum { RANDOM, BINARY, ZIGZAG, PATH, STAR, SHAPES } shape;

static inline uint32_t random_below(uint64_t *seed, uint32_t limit) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*seed >> 33) % limit;
}

// How many edges the next subtree takes, of the `left` that remain among the `all` below a vertex.
static inline uint32_t next_subtree(uint64_t *seed, shape form, uint32_t all, uint32_t left) {
    switch (form) {
    case RANDOM: return 1 + random_below(seed, left);
    case BINARY: return left == all ? (all + 1) / 2 : left;
    case ZIGZAG: return left < all ? left : all % 4 < 2 ? 1 : all - 1;
    case PATH: return left;
    default: return 1;
    }
}

// A tree of `count` edges, with labels from 1 to `labels` and weights from 0.1 to 10.
static inline urted_tree random_tree(uint64_t *seed, shape form, uint32_t labels, urted_edge *edges,
                                     uint32_t count) {
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        uint32_t all = vertex == 0 ? count : edges[vertex - 1].descendants;
        for (uint32_t done = 0, size; done < all; done += size) {
            urted_edge *edge = &edges[vertex + done];
            size = next_subtree(seed, form, all, all - done);
            edge->weight = (1 + random_below(seed, 100)) / 10.0;
            edge->label = 1 + random_below(seed, labels);
            edge->descendants = size - 1;
            edge->number = vertex + done;
            edge->vertex = vertex + done + 1;
        }
    }
    urted_tree tree = {edges, count};
    return tree;
}

#endif
