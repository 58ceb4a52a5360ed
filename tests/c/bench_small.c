// Times small pairs through the C ABI. It is a benchmark, and no test runs it.
//
//     bench_small [EDGES]
#define _POSIX_C_SOURCE 200809L
#include <time.h>
#ifdef _WIN32
#include <windows.h>
#endif

#include "example.h"
#include "random_tree.h"

// Many different pairs, so that the processor cannot learn one pair's branches.
enum { PAIRS = 1000, ROUNDS = 21, LABELS = 4, MAX_EDGES = 200 };

static urted_edge edges[2 * PAIRS * MAX_EDGES];
static urted_tree trees[2 * PAIRS];

static double now(void) {
#ifdef _WIN32
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
#else
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
#endif
}

static int ascending(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static double median_microseconds(uint32_t flags) {
    urted_options options = urted_default_options();
    options.flags = flags;
    size_t size;
    void *workspace = allocate_workspace(trees[0].count, trees[0].count, &options, &size);
    double rounds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        urted_result result;
        double start = now();
        for (urted_tree *pair = trees; pair < trees + 2 * PAIRS; pair += 2)
            TRY(urted_distance(pair, pair + 1, &options, workspace, size, &result, NULL));
        rounds[round] = (now() - start) * 1e6 / PAIRS;
    }
    free(workspace);
    qsort(rounds, ROUNDS, sizeof *rounds, ascending);
    return rounds[ROUNDS / 2];
}

int main(int argc, char **argv) {
    static const char *const names[SHAPES] = {"random", "binary", "zigzag", "path", "star"};
    int count = argc > 1 ? atoi(argv[1]) : 20;
    CHECK(0 < count && count <= MAX_EDGES);
    printf("microseconds for a pair of %d-edge trees with %d labels, under unit costs\n", count,
           LABELS);
    printf("%-8s%10s%10s\n", "shape", "unrooted", "rooted");
    for (shape form = 0; form < SHAPES; form++) {
        uint64_t seed = 1;
        for (int i = 0; i < 2 * PAIRS; i++)
            trees[i] = random_tree(&seed, form, LABELS, edges + i * count, count);
        printf("%-8s%10.2f%10.2f\n", names[form], median_microseconds(0),
               median_microseconds(URTED_ROOTED));
    }
    return 0;
}
