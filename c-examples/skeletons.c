// Recognising a shape by its skeleton, after it has been turned, renumbered and disturbed.
#include <math.h>

#include "example.h"
#include "random_tree.h"

enum { MAX_VERTICES = 12 };

typedef struct {
    const char *name;
    uint32_t vertices;
    double points[2 * MAX_VERTICES];
    uint32_t ends[2 * MAX_VERTICES];
} skeleton;

static const skeleton library[] = {
    {"person",
     7,
     {0, 0, 0, 3, 0, 4.5, -2.5, 2, 2.5, 2, -1.5, -4, 1.5, -4},
     {0, 1, 1, 2, 1, 3, 1, 4, 0, 5, 0, 6}},
    {"dog",
     9,
     {0, 0, 4, 0, 5, 1.5, 6.5, 1, -1.5, 1, -0.5, -2, 0.5, -2, 3.5, -2, 4.5, -2},
     {0, 1, 1, 2, 2, 3, 0, 4, 0, 5, 0, 6, 1, 7, 1, 8}},
    {"starfish",
     6,
     {0, 0, 0, 3, 2.9, 0.9, 1.8, -2.4, -1.8, -2.4, -2.9, 0.9},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5}},
    // These two differ only in the order of their fingers.
    {"left hand",
     7,
     {0, 0, 0, -2, 2, 0.5, 1.5, 3.5, 0, 4.5, -1.2, 3.8, -2, 2.2},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6}},
    {"right hand",
     7,
     {0, 0, 0, -2, -2, 0.5, -1.5, 3.5, 0, 4.5, 1.2, 3.8, 2, 2.2},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6}},
};

static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(MAX_VERTICES, MAX_VERTICES)];

static urted_tree build(const skeleton *drawing, urted_edge *edges) {
    urted_tree tree;
    TRY(urted_tree_from_coordinates(drawing->points, drawing->vertices, drawing->ends,
                                    drawing->vertices - 1, NULL, 0, workspace, sizeof workspace,
                                    edges, MAX_VERTICES, &tree, NULL));
    return tree;
}

static double noise(uint64_t *seed) { return random_below(seed, 61) / 1000.0 - 0.03; }

// What a camera might make of a shape: another angle, other numbers, noise and a spurious twig.
static skeleton observe(const skeleton *model, uint64_t *seed) {
    uint32_t count = model->vertices, numbers[MAX_VERTICES] = {0};
    for (uint32_t v = 0; v < count; v++) {
        uint32_t other = random_below(seed, v + 1);
        numbers[v] = numbers[other];
        numbers[other] = v;
    }

    skeleton seen = {"?", count + 1, {0}, {0}};
    double angle = random_below(seed, 628) / 100.0;
    for (uint32_t v = 0; v < count; v++) {
        double x = model->points[2 * v], y = model->points[2 * v + 1];
        seen.points[2 * numbers[v]] = x * cos(angle) - y * sin(angle) + noise(seed);
        seen.points[2 * numbers[v] + 1] = x * sin(angle) + y * cos(angle) + noise(seed);
    }
    for (uint32_t end = 0; end < 2 * (count - 1); end++)
        seen.ends[end] = numbers[model->ends[2 * (count - 1) - 1 - end]];

    seen.points[2 * count] = seen.points[0] + 0.1;
    seen.points[2 * count + 1] = seen.points[1] + 0.05;
    seen.ends[2 * (count - 1)] = 0;
    seen.ends[2 * (count - 1) + 1] = count;
    return seen;
}

static const skeleton *recognise(const skeleton *seen) {
    urted_edge seen_edges[MAX_VERTICES], model_edges[MAX_VERTICES];
    urted_tree query = build(seen, seen_edges);
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_WEIGHTS;

    const skeleton *nearest = NULL;
    for (size_t i = 0; i < COUNT(library); i++) {
        urted_tree model = build(&library[i], model_edges);
        urted_result result;
        TRY(urted_distance(&query, &model, &options, workspace, sizeof workspace, &result, NULL));
        if (result.outcome == URTED_OUTCOME_DISTANCE) {
            nearest = &library[i];
            options.max_distance = result.distance; // Only a nearer shape is of interest now.
        }
    }
    CHECK(nearest != NULL);
    printf("%s, at a distance of %.3f\n", nearest->name, options.max_distance);
    return nearest;
}

int main(void) {
    uint64_t seed = 1;
    for (int round = 0; round < 4; round++) {
        for (size_t i = 0; i < COUNT(library); i++) {
            skeleton seen = observe(&library[i], &seed);
            CHECK(recognise(&seen) == &library[i]);
        }
    }
    return 0;
}
