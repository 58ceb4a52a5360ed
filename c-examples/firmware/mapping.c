// Firmware that maps one 50-edge RNA structure onto another, in 64 KiB of RAM and with no heap.
#include <urted.h>

#include "board.h"

enum { EDGES = 50, BASES = 80 };

// The same ring, read from another base, with one bulge moved to another arm.
static const char a_text[] = "..((((....))))...(((.((....)))))..((((((...))))))....((...))..(...).";
static const char b_text[] = ".((((((...)))).))....((...))..(...)...((((....))))...(((((....))))).";

// No deletion or insertion costs more than 2.
static unsigned char workspace[URTED_SMALL_WORKSPACE_SIZE(EDGES, EDGES, 2)];
static urted_edge a_edges[BASES], b_edges[BASES];
static urted_pair pairs[EDGES];

int main(void) {
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_RNA;
    options.flags = URTED_TRY_SMALL_WORKSPACE;
    urted_tree a, b;
    urted_result result;
    urted_status status = urted_parse(a_text, sizeof a_text - 1, URTED_FORMAT_DOT_BRACKET, 0, NULL,
                                      a_edges, BASES, &a, NULL);
    if (status == URTED_OK)
        status = urted_parse(b_text, sizeof b_text - 1, URTED_FORMAT_DOT_BRACKET, 0, NULL, b_edges,
                             BASES, &b, NULL);
    if (status == URTED_OK)
        status = urted_mapping(&a, &b, &options, workspace, sizeof workspace, pairs, EDGES, &result,
                               NULL);
    if (status != URTED_OK) {
        print(urted_status_message(status));
        print("\n");
        return 1;
    }

    print_number("distance ", (uint32_t)result.distance);
    for (uint32_t i = 0; i < result.pair_count; i++) {
        print_number(i % 10 ? " " : "\n", pairs[i].a);
        print_number(":", pairs[i].b);
    }
    print("\n");
    return !(a.count == EDGES && b.count == EDGES && result.distance == 2 &&
             result.pair_count == EDGES - 1);
}
