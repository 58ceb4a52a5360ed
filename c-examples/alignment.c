// Two circular RNA structures, one above the other, with B turned to its best rooting.
//
//     alignment ['((...))..' '.(...)...']
//
// A walk round a tree passes each edge twice. A pair shows "(" at the first of its two steps and
// ")" at the second; an unpaired base shows "." at the first, and nothing at the second. The steps
// of matched edges share their columns, and whatever has no partner stands against "-".
// Without arguments the program checks itself on random structures.
#include "example.h"
#include "random_tree.h"

enum { MAX_BASES = 500, MAX_COLUMNS = 2 * MAX_BASES, UNMATCHED = -1 };

typedef struct {
    urted_edge edges[MAX_BASES];
    urted_tree tree;
    // For each step of the walk from rooting 0: the edge, and its base there, counted from 1.
    int edge_at[2 * MAX_BASES], base_at[2 * MAX_BASES], steps;
    // For each edge: whether it is matched, and whether the alignment has passed it once.
    int matched[MAX_BASES], passed[MAX_BASES];
} structure;

typedef struct {
    char a[MAX_COLUMNS + 1], b[MAX_COLUMNS + 1];
    int columns, b_start;
    double distance, cost_of_columns;
} alignment;

static int is_pair(const structure *rna, int edge) {
    return rna->edges[edge].label == URTED_LABEL_PAIRED;
}

static void read_structure(const char *text, structure *rna) {
    memset(rna, 0, sizeof *rna);
    TRY(urted_parse(text, strlen(text), URTED_FORMAT_DOT_BRACKET, 0, NULL, rna->edges, MAX_BASES,
                    &rna->tree, NULL));
    int open[MAX_BASES], depth = 0, base = 0;
    for (int edge = 0; edge < (int)rna->tree.count; edge++) {
        rna->edge_at[rna->steps] = open[depth++] = edge;
        rna->base_at[rna->steps++] = ++base;
        // Climb out of each edge whose last descendant this was.
        while (depth && open[depth - 1] + (int)rna->edges[open[depth - 1]].descendants == edge) {
            rna->edge_at[rna->steps] = open[--depth];
            rna->base_at[rna->steps++] = base += is_pair(rna, open[depth]);
        }
    }
}

// What a step shows. An edge's cost belongs to the first of its steps.
static char pass(structure *rna, int step) {
    int edge = rna->edge_at[step], is_second = rna->passed[edge]++;
    return is_pair(rna, edge) ? "()"[is_second] : ".-"[is_second];
}

// The cost of a column under URTED_COSTS_RNA.
static double cost(char a, char b) {
    if (a == b || a == ')' || b == ')') return 0;
    if (a != '-' && b != '-') return 1;
    return a == '(' || b == '(' ? 2 : 1;
}

static void align(const char *a_text, const char *b_text, alignment *out) {
    static unsigned char workspace[URTED_WORKSPACE_SIZE(MAX_BASES, MAX_BASES)];
    static structure a, b;
    static urted_pair pairs[MAX_BASES];
    read_structure(a_text, &a);
    read_structure(b_text, &b);

    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_RNA;
    urted_result result;
    TRY(urted_mapping(&a.tree, &b.tree, &options, workspace, sizeof workspace, pairs, MAX_BASES,
                      &result, NULL));
    // The parser numbers edges by their place in the array.
    for (uint32_t i = 0; i < result.pair_count; i++)
        a.matched[pairs[i].a] = b.matched[pairs[i].b] = 1;

    // From this rooting of B, both walks meet the matched edges in the same order.
    memset(out, 0, sizeof *out);
    out->distance = result.distance;
    for (int i = 0, j = 0; i < a.steps || j < b.steps;) {
        int b_step = j < b.steps ? (j + (int)result.rooting) % b.steps : 0;
        int a_alone = i < a.steps && !a.matched[a.edge_at[i]];
        int b_alone = !a_alone && j < b.steps && !b.matched[b.edge_at[b_step]];
        char above = b_alone ? '-' : pass(&a, i++);
        char below = a_alone ? '-' : (j++, pass(&b, b_step));
        if (above == '-' && below == '-') continue;
        if (below != '-' && !out->b_start) out->b_start = b.base_at[b_step];
        out->a[out->columns] = above;
        out->b[out->columns++] = below;
        out->cost_of_columns += cost(above, below);
    }
}

// For each base of a structure, with or without gaps, the place of its partner or UNMATCHED.
static int partners(const char *text, int *partner) {
    int open[MAX_BASES], depth = 0, bases = 0;
    for (; *text; text++) {
        if (*text == '-') continue;
        partner[bases] = UNMATCHED;
        if (*text == '(') open[depth++] = bases;
        if (*text == ')') {
            CHECK(depth > 0);
            partner[bases] = open[--depth];
            partner[open[depth]] = bases;
        }
        bases++;
    }
    CHECK(depth == 0);
    return bases;
}

// Without its gaps the row must be the input, read round the circle from base `start`.
static void check_row(const char *row, const char *input, int start) {
    int shown[MAX_BASES], given[MAX_BASES], bases = partners(input, given);
    CHECK(partners(row, shown) == bases);
    for (int i = 0; i < bases; i++)
        CHECK(given[(i + start - 1) % bases] ==
              (shown[i] == UNMATCHED ? UNMATCHED : (shown[i] + start - 1) % bases));
}

static void random_structure(uint64_t *seed, char *text) {
    int depth = 0;
    for (int left = 1 + (int)random_below(seed, 40); left > 0; left--) {
        uint32_t choice = random_below(seed, 3);
        char next = depth == left || (depth && choice == 0) ? ')'
                    : depth + 1 < left && choice == 1       ? '('
                                                            : '.';
        depth += (next == '(') - (next == ')');
        *text++ = next;
    }
    *text = 0;
}

static void check_random_pairs(void) {
    static alignment found;
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        char a[MAX_BASES], b[MAX_BASES];
        random_structure(&seed, a);
        random_structure(&seed, b);
        align(a, b, &found);
        check_row(found.a, a, 1);
        check_row(found.b, b, found.b_start);
        CHECK(found.cost_of_columns == found.distance);
    }
}

int main(int argc, char **argv) {
    static alignment found;
    if (argc == 3) {
        align(argv[1], argv[2], &found);
    } else if (argc == 1) {
        check_random_pairs();
        align("..((((....))))..((...))", "..((...))..((((.....))))", &found);
    } else {
        fprintf(stderr, "usage: %s [STRUCTURE STRUCTURE], of up to %d bases\n", argv[0], MAX_BASES);
        return 2;
    }
    printf("distance %g; B starts at base %d\n%s\n%s\n", found.distance, found.b_start, found.a,
           found.b);
    return 0;
}
