// Recognising a shape by its skeleton, after it has been turned, renumbered and disturbed.
//
// The skeleton is cut into pieces of about equal length, and each piece carries a vector of features.
// A match costs the scaled L1 distance of two vectors, which a cost function finds by edge number.
#include <math.h>

#include "example.h"
#include "random_tree.h"

enum { MAX_VERTICES = 12, MAX_PIECES = 40, FEATURES = 2 };

typedef struct {
    const char *name;
    uint32_t vertices;
    double points[2 * MAX_VERTICES];
    // The distance from each vertex to the outline.
    double radii[MAX_VERTICES];
    uint32_t ends[2 * MAX_VERTICES];
} skeleton;

static const skeleton library[] = {
    {"person",
     7,
     {0, 0, 0, 3, 0, 4.5, -2.5, 2, 2.5, 2, -1.5, -4, 1.5, -4},
     {1, 1, 0.8, 0.3, 0.3, 0.4, 0.4},
     {0, 1, 1, 2, 1, 3, 1, 4, 0, 5, 0, 6}},
    {"dog",
     9,
     {0, 0, 4, 0, 5, 1.5, 6.5, 1, -1.5, 1, -0.5, -2, 0.5, -2, 3.5, -2, 4.5, -2},
     {1, 1, 0.7, 0.3, 0.1, 0.2, 0.2, 0.2, 0.2},
     {0, 1, 1, 2, 2, 3, 0, 4, 0, 5, 0, 6, 1, 7, 1, 8}},
    // These two have one skeleton, so no lengths could tell them apart.
    {"starfish",
     6,
     {0, 0, 0, 3, 2.9, 0.9, 1.8, -2.4, -1.8, -2.4, -2.9, 0.9},
     {1.2, 0.1, 0.1, 0.1, 0.1, 0.1},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5}},
    {"flower",
     6,
     {0, 0, 0, 3, 2.9, 0.9, 1.8, -2.4, -1.8, -2.4, -2.9, 0.9},
     {0.4, 1.1, 1.1, 1.1, 1.1, 1.1},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5}},
    // These two differ only in the order of their fingers.
    {"left hand",
     7,
     {0, 0, 0, -2, 2, 0.5, 1.5, 3.5, 0, 4.5, -1.2, 3.8, -2, 2.2},
     {1.5, 1, 0.4, 0.3, 0.3, 0.3, 0.2},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6}},
    {"right hand",
     7,
     {0, 0, 0, -2, -2, 0.5, -1.5, 3.5, 0, 4.5, 1.2, 3.8, 2, 2.2},
     {1.5, 1, 0.4, 0.3, 0.3, 0.3, 0.2},
     {0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6}},
};

// A tree whose edge number e has the vector `features[e]`.
typedef struct {
    urted_edge edges[MAX_PIECES];
    urted_tree tree;
    double features[MAX_PIECES][FEATURES];
} pieces;

// A difference of so much in a feature costs as much as a deletion. The features are the radius and
// the distance from the centroid. Neither depends on an edge's direction, which a rooting may reverse.
static const double scales[FEATURES] = {1, 2.5};

// `context` holds the pieces of A and of B.
static double feature_cost(void *context, const urted_edge *a, const urted_edge *b) {
    if (!a || !b) return 1;
    const pieces *const *sides = context;
    const double *from = sides[0]->features[a->number], *to = sides[1]->features[b->number];
    double cost = 0;
    for (int k = 0; k < FEATURES; k++) cost += fabs(from[k] - to[k]) / scales[k];
    return cost;
}

static unsigned char workspace[URTED_WORKSPACE_SIZE_ANY_COSTS(MAX_PIECES, MAX_PIECES)];

static double between(double from, double to, double share) { return from + share * (to - from); }

// Cuts each limb into pieces of a length near 1. The cuts are further vertices.
static void cut(const skeleton *drawing, pieces *out) {
    double points[2 * MAX_PIECES + 2], middles[MAX_PIECES][2], centroid[2] = {0, 0};
    uint32_t ends[2 * MAX_PIECES], vertices = drawing->vertices, count = 0;
    memcpy(points, drawing->points, 2 * vertices * sizeof *points);
    for (uint32_t limb = 0; limb + 1 < drawing->vertices; limb++) {
        const uint32_t first = drawing->ends[2 * limb], last = drawing->ends[2 * limb + 1];
        const double *from = &points[2 * first], *to = &points[2 * last];
        const double parts = fmax(1, round(hypot(to[0] - from[0], to[1] - from[1])));
        for (uint32_t part = 1, start = first; part <= parts; part++, count++) {
            CHECK(count < MAX_PIECES && vertices <= MAX_PIECES);
            const double middle = (part - 0.5) / parts;
            ends[2 * count] = start;
            ends[2 * count + 1] = start = part < parts ? vertices++ : last;
            out->features[count][0] = between(drawing->radii[first], drawing->radii[last], middle);
            for (int axis = 0; axis < 2; axis++) {
                if (part < parts) points[2 * start + axis] = between(from[axis], to[axis], part / parts);
                centroid[axis] += middles[count][axis] = between(from[axis], to[axis], middle);
            }
        }
    }
    for (uint32_t e = 0; e < count; e++)
        out->features[e][1] =
            hypot(middles[e][0] - centroid[0] / count, middles[e][1] - centroid[1] / count);
    TRY(urted_tree_from_coordinates(points, vertices, ends, count, NULL, 0, workspace,
                                    sizeof workspace, out->edges, MAX_PIECES, &out->tree, NULL));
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

    skeleton seen = {"?", count + 1, {0}, {0}, {0}};
    double angle = random_below(seed, 628) / 100.0;
    for (uint32_t v = 0; v < count; v++) {
        double x = model->points[2 * v], y = model->points[2 * v + 1];
        seen.points[2 * numbers[v]] = x * cos(angle) - y * sin(angle) + noise(seed);
        seen.points[2 * numbers[v] + 1] = x * sin(angle) + y * cos(angle) + noise(seed);
        seen.radii[numbers[v]] = model->radii[v] + noise(seed);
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
    static pieces query, model;
    const pieces *sides[2] = {&query, &model};
    cut(seen, &query);
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_FUNCTION;
    options.cost_function = feature_cost;
    options.cost_context = sides;

    const skeleton *nearest = NULL;
    for (size_t i = 0; i < COUNT(library); i++) {
        cut(&library[i], &model);
        urted_result result;
        TRY(urted_distance(&query.tree, &model.tree, &options, workspace, sizeof workspace, &result,
                           NULL));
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
