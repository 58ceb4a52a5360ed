// Every algorithm against the plain recurrence, where the Rust suites cannot run: under emulation.
//
//     oracle            tries every kernel that the processor has
//     oracle KERNEL     insists that KERNEL is the widest, and tries the library's own choice
#include <math.h>

#include "example.h"
#include "random_tree.h"

// A tour of 300 darts spans several 64-byte blocks, even of 8-bit lanes.
enum { EDGES = 150, DARTS = 2 * EDGES };

static const char *const kernel_names[] = {"auto", "portable", "sse2", "avx2", "avx512", "neon"};
static unsigned char workspace[2 * URTED_WORKSPACE_SIZE_ANY_COSTS(EDGES, EDGES)];
static urted_edge a_edges[EDGES], b_edges[EDGES];
static urted_tree a, b;

// 0 is unit costs. The other scales make scores that need 16, 32 and 64 bits, and a real model;
// odd terms leave no common factor to divide out.
#ifdef URTED_LEAN
static double scales[] = {0, 31, 100003, 100000000003.0};
enum { LAST_ALGORITHM = URTED_ALGORITHM_DEMAINE };
#else
static double scales[] = {0, 31, 100003, 100000000003.0, 0.37};
enum { LAST_ALGORITHM = URTED_ALGORITHM_ZHANG_SHASHA };
#endif

static double cost(void *context, const urted_edge *from, const urted_edge *to) {
    double scale = *(double *)context;
    if (scale == 0) return !(from && to && from->label == to->label);
    if (!to) return scale * from->label + 1;
    if (!from) return scale * (4 - to->label);
    if (from->label == 3 && to->label == 1) return INFINITY;
    return from->label == to->label ? 0 : scale * to->label + 3;
}

// B's walk, written out twice so that no interval wraps: each dart's edge, and the distance from
// it to the edge's next dart.
static struct {
    const urted_edge *edge;
    size_t span;
} tour[2 * DARTS];

static void walk_b(void) {
    size_t darts = 2 * b.count;
    for (size_t i = 0; i < b.count; i++) {
        size_t down = 2 * i, span = 2 * b_edges[i].descendants + 1;
        for (size_t above = 0; above < i; above++) down -= above + b_edges[above].descendants >= i;
        tour[down].edge = tour[down + span].edge = &b_edges[i];
        tour[down].span = span;
        tour[down + span].span = darts - span;
    }
    memcpy(tour + darts, tour, darts * sizeof *tour);
}

// The cost of matching edge i with a dart, and all that lies below the one with all inside the
// other.
static double matched[EDGES][DARTS];

// The distance from A's edges `first..last` to the darts `start..start + length`.
static double forests(double *scale, size_t first, size_t last, size_t start, size_t length) {
    static double rest[EDGES + 1][DARTS + 1];
    for (size_t i = last + 1; i-- > first;) {
        for (size_t k = length + 1; k-- > 0;) {
            double best = i < last     ? cost(scale, &a_edges[i], NULL) + rest[i + 1][k]
                          : k < length ? INFINITY
                                       : 0;
            if (k < length && k + tour[start + k].span >= length) {
                best = rest[i][k + 1]; // This dart closes an edge that has been dealt with.
            } else if (k < length) {
                best = fmin(best, cost(scale, NULL, tour[start + k].edge) + rest[i][k + 1]);
                if (i < last)
                    best = fmin(
                        best,
                        matched[i][(start + k) % (2 * b.count)] +
                            rest[i + 1 + a_edges[i].descendants][k + tour[start + k].span + 1]);
            }
            rest[i][k] = best;
        }
    }
    return rest[first][0];
}

static void solve(double *scale, double *distances) {
    size_t darts = 2 * b.count;
    for (size_t i = a.count; i-- > 0;)
        for (size_t p = 0; p < darts; p++)
            matched[i][p] =
                cost(scale, &a_edges[i], tour[p].edge) +
                forests(scale, i + 1, i + 1 + a_edges[i].descendants, p + 1, tour[p].span - 1);
    for (size_t rooting = 0; rooting < darts; rooting++)
        distances[rooting] = forests(scale, 0, a.count, rooting, darts);
}

static void check_near(double found, double expected, const urted_result *result,
                       const urted_options *options) {
    // Integers must be exact. Real costs have the library's rounding, and the oracle's own.
    double scale = *(double *)options->cost_context;
    if (fabs(found - expected) <= (scale == floor(scale) ? 0 : result->error_bound + 1e-9)) return;
    printf("%zu and %zu edges, scale %g, algorithm %u, kernel %s, flags %u: %.17g, not %.17g\n",
           a.count, b.count, scale, (unsigned)options->algorithm, kernel_names[options->kernel],
           (unsigned)options->flags, found, expected);
    exit(EXIT_FAILURE);
}

// Deriving a script refuses pairs that are no mapping.
static void check_mapping(const urted_options *options, double expected) {
    static urted_pair pairs[EDGES];
    static urted_step steps[2 * EDGES + 1];
    urted_result result;
    size_t count;
    TRY(urted_mapping(&a, &b, options, workspace, sizeof workspace, pairs, EDGES, &result, NULL));
    check_near(result.distance, expected, &result, options);
    TRY(urted_script(&a, &b, options, workspace, sizeof workspace, pairs, &result, steps,
                     COUNT(steps), &count, NULL));
    double total = 0;
    while (count--) total += steps[count].cost;
    result.error_bound *= 2;
    check_near(total, expected, &result, options);
}

static void check_algorithms(urted_options options, const double *expected) {
    double distances[DARTS], least = INFINITY;
    urted_result result;
    for (size_t rooting = 0; rooting < 2 * b.count; rooting++)
        least = fmin(least, expected[rooting]);
    check_mapping(&options, least);
    for (; options.algorithm <= LAST_ALGORITHM; options.algorithm++) {
        options.flags = URTED_ROOTED;
        TRY(urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL));
        check_near(result.distance, expected[0], &result, &options);
        if (options.algorithm >= URTED_ALGORITHM_DEMAINE) continue;
        options.flags = 0;
        TRY(urted_every_rooting(&a, &b, &options, workspace, sizeof workspace, distances, DARTS,
                                &result, NULL));
        check_near(result.distance, least, &result, &options);
        for (size_t rooting = 0; rooting < 2 * b.count; rooting++)
            check_near(distances[rooting], expected[rooting], &result, &options);
    }
}

static void check_pair(int every_kernel) {
    double expected[DARTS];
    walk_b();
    for (size_t model = 0; model < COUNT(scales); model++) {
        solve(&scales[model], expected);
        urted_options options = urted_default_options();
        options.costs = model == 0 ? URTED_COSTS_UNIT : URTED_COSTS_FUNCTION;
        options.cost_function = cost;
        options.cost_context = &scales[model];
        if (!every_kernel) check_algorithms(options, expected);
        while (every_kernel && ++options.kernel < COUNT(kernel_names))
            if (urted_kernel_available(options.kernel)) check_algorithms(options, expected);
    }
}

// A kernel that the processor lacks must be refused, not run.
static const char *widest_kernel(void) {
    const char *widest = NULL;
    urted_options options = urted_default_options();
    urted_result result;
    for (; options.kernel < COUNT(kernel_names); options.kernel++) {
        urted_status status =
            urted_distance(&a, &b, &options, workspace, sizeof workspace, &result, NULL);
        CHECK(status ==
              (urted_kernel_available(options.kernel) ? URTED_OK : URTED_ERROR_KERNEL_UNAVAILABLE));
        if (status == URTED_OK) widest = kernel_names[options.kernel];
    }
    return widest;
}

int main(int argc, char **argv) {
    static const struct {
        shape a_form, b_form;
        uint32_t a_count, b_count;
    } cases[] = {{RANDOM, RANDOM, 40, 150}, {BINARY, RANDOM, 150, 30}, {BINARY, ZIGZAG, 70, 70},
                 {ZIGZAG, BINARY, 33, 45},  {PATH, STAR, 20, 65},      {STAR, PATH, 9, 1}};
    const char *widest = widest_kernel();
    printf("the widest kernel is %s\n", widest);
    CHECK(argc < 2 || strcmp(argv[1], widest) == 0);

    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT(cases); i++) {
        a = random_tree(&seed, cases[i].a_form, 3, a_edges, cases[i].a_count);
        b = random_tree(&seed, cases[i].b_form, 3, b_edges, cases[i].b_count);
        check_pair(argc < 2);
    }

    // Similar trees have a search of their own.
    a = random_tree(&seed, RANDOM, 3, a_edges, b.count = 64);
    memcpy(b_edges, a_edges, sizeof b_edges);
    b_edges[5].label = b_edges[40].label = b_edges[41].label = 2;
    check_pair(argc < 2);
    return 0;
}
