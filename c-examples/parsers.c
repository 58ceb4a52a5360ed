// Newick and bracket notation under one label table, a text of several trees, and a syntax error.
#include "example.h"

static unsigned char workspace[URTED_WORKSPACE_SIZE(16, 16)];

static void two_formats(urted_labels *labels) {
    const char *newick = "('red fox':0.5,(cat,dog)pets);", *bracket = "{pets{cat}{dog}}";
    urted_edge a_edges[16], b_edges[16];
    urted_tree a, b;
    TRY(urted_parse(newick, strlen(newick), URTED_FORMAT_NEWICK, URTED_PARSE_KEEP_ROOT, labels,
                    a_edges, COUNT(a_edges), &a, NULL));
    TRY(urted_parse(bracket, strlen(bracket), URTED_FORMAT_AUTO, 0, labels, b_edges, COUNT(b_edges),
                    &b, NULL));

    const char *text;
    size_t length;
    TRY(urted_labels_text(labels, a.edges[0].label, &text, &length));
    printf("%.*s has the branch length %g\n", (int)length, text, a.edges[0].weight);
    CHECK(length == 7 && memcmp(text, "red fox", 7) == 0 && a.edges[0].weight == 0.5);

    urted_result result;
    TRY(urted_distance(&a, &b, NULL, workspace, sizeof workspace, &result, NULL));
    CHECK(result.distance == 1);
}

static void several_trees(void) {
    const char *text = ">hairpin\nGGAAACC\n((...)) ( -1.20)\n>open\nAAAA\n....\n";
    size_t length = strlen(text), room, used = 0, trees = 0;
    TRY(urted_parse_room(text, length, URTED_FORMAT_AUTO, &room, NULL));
    urted_edge *edges = malloc(room * sizeof *edges);
    CHECK(edges != NULL);

    urted_cursor cursor = {0};
    urted_tree tree;
    urted_status status;
    while ((status = urted_parse_next(text, length, &cursor, URTED_FORMAT_AUTO, 0, NULL,
                                      edges + used, room - used, &tree, NULL)) == URTED_OK) {
        printf("%.*s: %zu edges\n", (int)cursor.name_length, text + cursor.name_offset, tree.count);
        used += tree.count;
        trees++;
    }
    CHECK(status == URTED_ERROR_NO_TREE && trees == 2 && used == 9);
    CHECK(cursor.name_length == 4 && memcmp(text + cursor.name_offset, "open", 4) == 0);
    free(edges);
}

static void syntax_error(urted_labels *labels) {
    const char *text = "(cat,\n 'dog);";
    urted_edge edges[16];
    urted_tree tree;
    urted_error error;
    urted_status status = urted_parse(text, strlen(text), URTED_FORMAT_NEWICK, 0, labels, edges,
                                      COUNT(edges), &tree, &error);
    printf("%zu:%zu: %s\n", error.line, error.column, urted_status_message(status));
    CHECK(status == URTED_ERROR_UNCLOSED_QUOTE);
    CHECK(error.index == 7 && error.line == 2 && error.column == 2);
}

int main(void) {
    unsigned char memory[URTED_LABELS_SIZE(8, 64)];
    urted_labels labels;
    TRY(urted_labels_init(&labels, memory, sizeof memory));
    two_formats(&labels);
    several_trees();
    syntax_error(&labels);
    return 0;
}
