// The distance between two circular RNA structures, with no heap at all.
//
//     circular_rna ['((...))..' '.(...)...']
#include <stdio.h>
#include <string.h>

#include <urted.h>

enum { MAX_BASES = 500 };

static urted_edge edges[2][MAX_BASES];
static unsigned char workspace[URTED_WORKSPACE_SIZE(MAX_BASES, MAX_BASES)];

int main(int argc, char **argv) {
    const char *structures[2] = {"(.(...).)", "......"};
    if (argc == 3) {
        structures[0] = argv[1];
        structures[1] = argv[2];
    } else if (argc != 1) {
        fprintf(stderr, "usage: %s [STRUCTURE STRUCTURE], of up to %d bases\n", argv[0], MAX_BASES);
        return 2;
    }

    urted_tree trees[2];
    for (int i = 0; i < 2; i++) {
        urted_error error;
        urted_status status =
            urted_parse(structures[i], strlen(structures[i]), URTED_FORMAT_DOT_BRACKET, 0, NULL,
                        edges[i], MAX_BASES, &trees[i], &error);
        if (status != URTED_OK) {
            fprintf(stderr, "structure %d, column %zu: %s\n", i + 1, error.column,
                    urted_status_message(status));
            return 1;
        }
    }

    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_RNA;
    urted_result result;
    urted_status status =
        urted_distance(&trees[0], &trees[1], &options, workspace, sizeof workspace, &result, NULL);
    if (status != URTED_OK) {
        fprintf(stderr, "%s\n", urted_status_message(status));
        return 1;
    }
    printf("%g\n", result.distance);
    return argc == 3 || result.distance == 3 ? 0 : 1;
}
