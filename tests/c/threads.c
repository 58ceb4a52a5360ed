// Calls from several threads at once, and one call on a pthreads executor, against one thread
// alone.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "example.h"
#include "random_tree.h"

enum { THREADS = 4, TREES = 8, EDGES = 60, LARGE = 400 };

typedef struct {
    urted_result result;
    urted_pair pairs[LARGE];
} answer;

static urted_tree trees[TREES];
static answer expected[TREES][TREES];

static void map(const urted_tree *a, const urted_tree *b, const urted_options *options,
                answer *out) {
    size_t size;
    void *workspace = allocate_workspace(a->count, b->count, options, &size);
    TRY(urted_mapping(a, b, options, workspace, size, out->pairs, LARGE, &out->result, NULL));
    free(workspace);
}

static void check_same(const answer *one, const answer *other) {
    CHECK(one->result.distance == other->result.distance);
    CHECK(one->result.rooting == other->result.rooting);
    CHECK(one->result.pair_count == other->result.pair_count);
    CHECK(memcmp(one->pairs, other->pairs, one->result.pair_count * sizeof(urted_pair)) == 0);
}

typedef struct {
    urted_work_function work;
    void *argument;
} job;

static void *run_job(void *given) {
    const job *self = given;
    self->work(self->argument);
    return NULL;
}

static void execute(void *context, uint32_t copies, urted_work_function work, void *argument) {
    pthread_t threads[THREADS];
    job shared = {work, argument};
    CHECK(copies <= THREADS);
    ++*(unsigned *)context;
    for (uint32_t i = 0; i < copies; i++)
        CHECK(!pthread_create(&threads[i], NULL, run_job, &shared));
    for (uint32_t i = 0; i < copies; i++) CHECK(!pthread_join(threads[i], NULL));
}

static void check_all_pairs(void *options) {
    answer found;
    for (int i = 0; i < TREES * TREES; i++) {
        map(&trees[i / TREES], &trees[i % TREES], options, &found);
        check_same(&found, &expected[i / TREES][i % TREES]);
    }
}

int main(void) {
    static urted_edge edges[TREES][LARGE];
    uint64_t seed = 1;
    urted_options options = urted_default_options();
    for (int i = 0; i < TREES; i++)
        trees[i] = random_tree(&seed, i % SHAPES, 3, edges[i], EDGES - i);
    for (int i = 0; i < TREES * TREES; i++)
        map(&trees[i / TREES], &trees[i % TREES], &options, &expected[i / TREES][i % TREES]);
    unsigned batches = 0;
    execute(&batches, THREADS, check_all_pairs, &options);

    urted_tree a = random_tree(&seed, RANDOM, 3, edges[0], LARGE);
    urted_tree b = random_tree(&seed, BINARY, 3, edges[1], LARGE);
    answer alone, shared;
    map(&a, &b, &options, &alone);
    options.executor = execute;
    options.executor_context = &batches;
    options.threads = THREADS;
    map(&a, &b, &options, &shared);
    check_same(&alone, &shared);
    CHECK(batches > 1);
    return 0;
}
