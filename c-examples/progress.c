// Watching a comparison, cancelling it, and using its workspace again.
#include "example.h"
#include "random_tree.h"

enum { EDGES = 300 };

typedef struct {
    uint64_t cancel_at, done;
    unsigned calls;
} watcher;

// The place to feed a watchdog, or to draw a bar.
static int32_t watch(void *context, uint64_t done, uint64_t planned) {
    watcher *self = context;
    CHECK(self->done <= done && done <= planned);
    self->done = done;
    self->calls++;
    return done >= self->cancel_at;
}

int main(void) {
    static urted_edge a_edges[EDGES], b_edges[EDGES];
    uint64_t seed = 1;
    urted_tree a = random_tree(&seed, BINARY, 4, a_edges, EDGES);
    urted_tree b = random_tree(&seed, RANDOM, 4, b_edges, EDGES);

    watcher state = {UINT64_MAX, 0, 0};
    urted_options options = urted_default_options();
    options.progress = watch;
    options.progress_context = &state;
    size_t size;
    void *workspace = allocate_workspace(EDGES, EDGES, &options, &size);

    urted_result whole, result;
    TRY(urted_distance(&a, &b, &options, workspace, size, &whole, NULL));
    printf("%u reports in %llu cells\n", state.calls, (unsigned long long)whole.cells);
    CHECK(state.calls > 2);

    state = (watcher){whole.cells / 4, 0, 0};
    CHECK(urted_distance(&a, &b, &options, workspace, size, &result, NULL) ==
          URTED_ERROR_CANCELLED);
    CHECK(result.outcome == URTED_OUTCOME_NONE && state.done < whole.cells);

    TRY(urted_distance(&a, &b, NULL, workspace, size, &result, NULL));
    CHECK(result.distance == whole.distance);
    free(workspace);
    return 0;
}
