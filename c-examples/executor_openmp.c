// One large comparison on several threads. With OpenMP the executor is a parallel loop.
#include <omp.h>

#include "example.h"
#include "random_tree.h"

enum { EDGES = 500 };

static void execute(void *context, uint32_t copies, urted_work_function work, void *argument) {
    ++*(unsigned long *)context;
#pragma omp parallel for num_threads(copies)
    for (uint32_t copy = 0; copy < copies; copy++) work(argument);
}

int main(void) {
    static urted_edge a_edges[EDGES], b_edges[EDGES];
    uint64_t seed = 1;
    urted_tree a = random_tree(&seed, RANDOM, 4, a_edges, EDGES);
    urted_tree b = random_tree(&seed, BINARY, 4, b_edges, EDGES);

    unsigned long batches = 0;
    urted_options options = urted_default_options();
    options.threads = omp_get_max_threads() > 2 ? (uint32_t)omp_get_max_threads() : 2;
    options.executor = execute;
    options.executor_context = &batches;

    // Each thread has its own part of the workspace, so ask for the size with these options.
    size_t size;
    void *workspace = allocate_workspace(EDGES, EDGES, &options, &size);
    urted_result shared, alone;
    TRY(urted_distance(&a, &b, &options, workspace, size, &shared, NULL));
    printf("%g, in %lu batches on %u threads\n", shared.distance, batches,
           (unsigned)options.threads);

    TRY(urted_distance(&a, &b, NULL, workspace, size, &alone, NULL));
    CHECK(batches > 0 && shared.distance == alone.distance);
    free(workspace);
    return 0;
}
