// A distance matrix, or all pairs within a distance, computed over MPI ranks.
//
//     mpiexec -n 2 mpi_matrix [--max-distance K] [FILE]
//
// Rank 0 reads the file and sends everyone its text: bracket notation, Newick or dot-bracket, which
// gets the RNA costs. Each rank builds the index and does its part of the join. Rank 0 gathers the
// pairs, and prints the matrix or the list as TSV. Without a file it checks a built-in collection.
#include <limits.h>
#include <math.h>
#include <mpi.h>

#include "example.h"

// The second is the first, read from another base.
static const char sample[] = ">a\n((...))..\n>b\n.((...)).\n>c\n(.(...).)\n>d\n......\n";
static const double sample_distances[4][4] = {{0, 0, 4, 5}, {0, 0, 4, 5}, {4, 4, 0, 3}, {5, 5, 3, 0}};

typedef struct {
    const char *text;
    urted_edge *edges;
    urted_tree *trees;
    urted_cursor *places;
    size_t count;
    int is_rna;
} collection;

typedef struct {
    urted_match *matches;
    size_t count, capacity;
} list;

static void *resize(void *memory, size_t count, size_t size) {
    CHECK(count < SIZE_MAX / size - 1 && (memory = realloc(memory, (count + 1) * size)) != NULL);
    return memory;
}

static char *read_text(const char *path, int *length) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    CHECK(fseek(file, 0, SEEK_END) == 0);
    long size = ftell(file);
    CHECK(0 <= size && size < INT_MAX && fseek(file, 0, SEEK_SET) == 0);
    char *text = resize(NULL, (size_t)size, 1);
    CHECK(fread(text, 1, (size_t)size, file) == (size_t)size);
    fclose(file);
    *length = (int)size;
    return text;
}

static char *share_text(const char *path, int rank, int *length) {
    char *text = rank == 0 ? read_text(path, length) : NULL;
    MPI_Bcast(length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (rank != 0) text = resize(NULL, (size_t)*length, 1);
    MPI_Bcast(text, *length, MPI_CHAR, 0, MPI_COMM_WORLD);
    return text;
}

static collection parse_all(const char *text, size_t length) {
    size_t room, label_bytes, used = 0, capacity = 0;
    TRY(urted_parse_room(text, length, URTED_FORMAT_AUTO, &room, &label_bytes));
    collection all = {text, resize(NULL, room, sizeof(urted_edge)), NULL, NULL, 0, 0};
    urted_labels labels;
    TRY(urted_labels_init(&labels, resize(NULL, label_bytes, 1), label_bytes));

    // Only dot-bracket can be read without a label table.
    urted_cursor cursor = {0};
    urted_tree tree;
    all.is_rna = urted_parse_next(text, length, &cursor, URTED_FORMAT_AUTO, 0, NULL, all.edges, room,
                                  &tree, NULL) == URTED_OK;
    for (cursor = (urted_cursor){0};; used += tree.count) {
        urted_error error;
        urted_status status = urted_parse_next(text, length, &cursor, URTED_FORMAT_AUTO, 0, &labels,
                                               all.edges + used, room - used, &tree, &error);
        if (status == URTED_ERROR_NO_TREE) break;
        if (status != URTED_OK) {
            fprintf(stderr, "%zu:%zu: %s\n", error.line, error.column,
                    urted_status_message(status));
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        if (all.count == capacity) {
            capacity = 2 * capacity + 16;
            all.trees = resize(all.trees, capacity, sizeof *all.trees);
            all.places = resize(all.places, capacity, sizeof *all.places);
        }
        all.trees[all.count] = tree;
        all.places[all.count++] = cursor;
    }
    free(labels.memory);
    return all;
}

static int32_t append(void *context, const urted_match *match) {
    list *found = context;
    if (found->count == found->capacity) {
        found->capacity = 2 * found->capacity + 1024;
        found->matches = resize(found->matches, found->capacity, sizeof *match);
    }
    found->matches[found->count++] = *match;
    return 0;
}

// With no bound, the join gives every pair.
static list join_part(const collection *all, double bound, int rank, int ranks) {
    urted_options options = urted_default_options();
    options.costs = all->is_rna ? URTED_COSTS_RNA : URTED_COSTS_UNIT;
    options.max_distance = bound;

    size_t size;
    const urted_index *index;
    TRY(urted_index_size(all->trees, all->count, &size));
    void *memory = resize(NULL, size, 1);
    TRY(urted_index_build(all->trees, all->count, &options, memory, size, &index, NULL));

    list found = {NULL, 0, 0};
    TRY(urted_index_workspace_size(index, urted_index_most_edges(index), &options, NULL, &size));
    void *workspace = resize(NULL, size, 1);
    TRY(urted_index_join(index, (size_t)rank, (size_t)ranks, &options, workspace, size, append,
                         &found, NULL));
    free(workspace);
    free(memory);
    return found;
}

// Each rank sends its pairs in batches, of which the last is not full.
static void gather(list *found, int rank, int ranks) {
    enum { BATCH = 4096 };
    static urted_match batch[BATCH];
    for (size_t sent = 0; rank != 0 && sent <= found->count; sent += BATCH) {
        size_t count = found->count - sent < BATCH ? found->count - sent : BATCH;
        MPI_Send(count ? found->matches + sent : batch, (int)(count * sizeof *batch), MPI_BYTE, 0, 0,
                 MPI_COMM_WORLD);
    }
    for (int from = 1, bytes; rank == 0 && from < ranks; from += bytes < (int)sizeof batch) {
        MPI_Status status;
        MPI_Recv(batch, sizeof batch, MPI_BYTE, from, 0, MPI_COMM_WORLD, &status);
        MPI_Get_count(&status, MPI_BYTE, &bytes);
        for (size_t i = 0; i < (size_t)bytes / sizeof *batch; i++) append(found, &batch[i]);
    }
}

static void print_name(const collection *all, size_t tree) {
    const urted_cursor *place = &all->places[tree];
    if (place->name_length == 0) printf("%zu", tree + 1);
    for (size_t at = 0; at < place->name_length; at++) {
        unsigned char letter = (unsigned char)all->text[place->name_offset + at];
        putchar(letter < ' ' || letter == 127 ? ' ' : letter);
    }
}

static int by_places(const void *left, const void *right) {
    const urted_match *x = left, *y = right;
    return x->a != y->a ? (x->a > y->a) - (x->a < y->a) : (x->b > y->b) - (x->b < y->b);
}

static void print_pairs(const collection *all, list *found) {
    if (found->count) qsort(found->matches, found->count, sizeof *found->matches, by_places);
    for (size_t i = 0; i < found->count; i++) {
        print_name(all, found->matches[i].a);
        putchar('\t');
        print_name(all, found->matches[i].b);
        printf("\t%.17g\n", found->matches[i].distance);
    }
}

// Unit and RNA costs are symmetric.
static void print_matrix(const collection *all, const list *found) {
    size_t count = all->count;
    double *matrix = calloc(count * count + 1, sizeof *matrix);
    CHECK(matrix != NULL);
    for (size_t i = 0; i < found->count; i++) {
        const urted_match *pair = &found->matches[i];
        matrix[pair->a * count + pair->b] = matrix[pair->b * count + pair->a] = pair->distance;
    }
    for (size_t i = 0; i < count; i++) {
        print_name(all, i);
        for (size_t j = 0; j < count; j++) printf("\t%.17g", matrix[i * count + j]);
        putchar('\n');
    }
    free(matrix);
}

static void check_sample(const list *found, double bound) {
    size_t expected = 0;
    for (size_t a = 0; a < 4; a++)
        for (size_t b = a + 1; b < 4; b++) expected += sample_distances[a][b] <= bound;
    CHECK(found->count == expected);
    for (size_t i = 0; i < found->count; i++) {
        const urted_match *pair = &found->matches[i];
        CHECK(pair->distance == sample_distances[pair->a][pair->b]);
    }
}

int main(int argc, char **argv) {
    int rank, ranks, length = (int)strlen(sample);
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    char *end = NULL;
    int is_join = argc > 2 && strcmp(argv[1], "--max-distance") == 0, file = is_join ? 3 : 1;
    double bound = is_join ? strtod(argv[2], &end) : INFINITY;
    if (argc > file + 1 || (is_join && (*end || end == argv[2]))) {
        if (rank == 0) fprintf(stderr, "usage: %s [--max-distance K] [FILE]\n", argv[0]);
        MPI_Finalize();
        return 2;
    }

    char *file_text = argc > file ? share_text(argv[file], rank, &length) : NULL;
    collection all = parse_all(file_text ? file_text : sample, (size_t)length);
    list found = join_part(&all, bound, rank, ranks);
    gather(&found, rank, ranks);
    if (rank == 0 && is_join) print_pairs(&all, &found);
    if (rank == 0 && !is_join) print_matrix(&all, &found);
    if (rank == 0 && !file_text) check_sample(&found, bound);

    free(found.matches);
    free(all.places);
    free(all.trees);
    free(all.edges);
    free(file_text);
    MPI_Finalize();
    return 0;
}
