// Times 20-edge pairs through the C ABI. Prints "SHAPE UNROOTED ROOTED" in seconds a call.
// The calls go round many different pairs, so that the branch predictor cannot learn one.
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <urted.h>

enum { EDGES = 20, LETTERS = 4, PAIRS = 1000, ROUNDS = 21 };
enum { RANDOM, DEEP, BINARY, ZIGZAG, SHAPES };
static const char *const shape_names[SHAPES] = {"random", "deep", "binary", "zigzag"};

static urted_edge edges[2 * PAIRS][EDGES];
static urted_tree trees[2 * PAIRS];

static void require(urted_status status) {
    if (status != URTED_OK) {
        fprintf(stderr, "tiny: %s\n", urted_status_message(status));
        exit(1);
    }
}

static uint32_t below(uint32_t limit) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % limit;
}

static uint32_t parent(int shape, uint32_t vertex) {
    uint32_t level = (vertex - 1) / 2;
    switch (shape) {
    case RANDOM: return below(vertex);
    case DEEP: return vertex - 1 - below(vertex < 4 ? vertex : 4);
    case BINARY: return level;
    default: return 2 * level - level % 2;
    }
}

static int ascending(const void *one, const void *other) {
    double x = *(const double *)one, y = *(const double *)other;
    return (x > y) - (x < y);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static double median_seconds(uint32_t flags) {
    urted_options options = urted_default_options();
    options.flags = flags;
    size_t minimum, preferred;
    require(urted_workspace_size(EDGES, EDGES, &options, &minimum, &preferred));
    void *workspace = malloc(preferred);
    double seconds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        for (const urted_tree *pair = trees; pair < trees + 2 * PAIRS; pair += 2) {
            urted_result result;
            require(urted_distance(pair, pair + 1, &options, workspace, preferred, &result, NULL));
        }
        seconds[round] = (now() - start) / PAIRS;
    }
    free(workspace);
    qsort(seconds, ROUNDS, sizeof *seconds, ascending);
    return seconds[ROUNDS / 2];
}

int main(void) {
    for (int shape = 0; shape < SHAPES; shape++) {
        for (int tree = 0; tree < 2 * PAIRS; tree++) {
            uint32_t parents[EDGES + 1] = {URTED_NO_PARENT}, labels[EDGES + 1] = {0};
            for (uint32_t vertex = 1; vertex <= EDGES; vertex++) {
                parents[vertex] = parent(shape, vertex);
                labels[vertex] = below(LETTERS);
            }
            unsigned char scratch[4096];
            require(urted_tree_from_parents(parents, EDGES + 1, labels, NULL, scratch,
                                            sizeof scratch, edges[tree], EDGES, &trees[tree], NULL));
        }
        double unrooted = median_seconds(0), rooted = median_seconds(URTED_ROOTED);
        printf("%s %g %g\n", shape_names[shape], unrooted, rooted);
    }
    return 0;
}
