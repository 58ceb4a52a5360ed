// A distance matrix of circular RNA structures, computed over MPI ranks.
//
//     mpiexec -n 2 mpi_matrix [FILE]
//
// Rank 0 reads the dot-bracket file and sends everyone its text. The pairs are dealt out in turn,
// and rank 0 prints the matrix as TSV. Without a file it checks a small built-in collection.
#include <limits.h>
#include <mpi.h>

#include "example.h"

// The second is the first, read from another base.
static const char sample[] = ">a\n((...))..\n>b\n.((...)).\n>c\n(.(...).)\n>d\n......\n";

typedef struct {
    urted_tree tree;
    urted_cursor place;
} record;

static char *read_text(const char *path, int *length) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    CHECK(fseek(file, 0, SEEK_END) == 0);
    long size = ftell(file);
    CHECK(0 <= size && size < INT_MAX && fseek(file, 0, SEEK_SET) == 0);
    char *text = malloc((size_t)size + 1);
    CHECK(text && fread(text, 1, (size_t)size, file) == (size_t)size);
    fclose(file);
    *length = (int)size;
    return text;
}

static char *share_text(const char *path, int rank, int *length) {
    char *text = rank == 0 ? read_text(path, length) : NULL;
    MPI_Bcast(length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    if (rank != 0) CHECK((text = malloc((size_t)*length + 1)) != NULL);
    MPI_Bcast(text, *length, MPI_CHAR, 0, MPI_COMM_WORLD);
    return text;
}

// Dot-bracket text has no more edges, and no more trees, than bytes.
static size_t parse_all(const char *text, size_t length, urted_edge *edges, record *records) {
    urted_cursor cursor = {0};
    for (size_t count = 0, used = 0;; count++) {
        urted_error error;
        urted_status status =
            urted_parse_next(text, length, &cursor, URTED_FORMAT_DOT_BRACKET, 0, NULL, edges + used,
                             length - used, &records[count].tree, &error);
        if (status == URTED_ERROR_NO_TREE) return count;
        if (status != URTED_OK) {
            fprintf(stderr, "%zu:%zu: %s\n", error.line, error.column,
                    urted_status_message(status));
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        records[count].place = cursor;
        used += records[count].tree.count;
    }
}

// Fills this rank's entries of a matrix of zeros.
static void fill_share(const record *records, size_t count, int rank, int ranks, double *matrix) {
    urted_options options = urted_default_options();
    options.costs = URTED_COSTS_RNA;
    size_t largest = 0, size, turn = 0;
    for (size_t i = 0; i < count; i++)
        if (records[i].tree.count > largest) largest = records[i].tree.count;
    void *workspace = allocate_workspace(largest, largest, &options, &size);

    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (turn++ % (size_t)ranks != (size_t)rank) continue;
            urted_result result;
            TRY(urted_distance(&records[i].tree, &records[j].tree, &options, workspace, size,
                               &result, NULL));
            matrix[i * count + j] = matrix[j * count + i] = result.distance;
        }
    }
    free(workspace);
}

static void print_matrix(const char *text, const record *records, size_t count, double *matrix) {
    for (size_t i = 0; i < count; i++) {
        const urted_cursor *place = &records[i].place;
        if (place->name_length == 0) printf("%zu", i + 1);
        for (size_t at = 0; at < place->name_length; at++) {
            char letter = text[place->name_offset + at];
            putchar(letter == '\t' ? ' ' : letter);
        }
        for (size_t j = 0; j < count; j++) printf("\t%.17g", matrix[i * count + j]);
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    int rank, ranks, length = (int)strlen(sample);
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    char *file_text = argc > 1 ? share_text(argv[1], rank, &length) : NULL;
    const char *text = file_text ? file_text : sample;
    urted_edge *edges = calloc((size_t)length + 1, sizeof *edges);
    record *records = calloc((size_t)length + 1, sizeof *records);
    CHECK(edges && records);
    size_t count = parse_all(text, (size_t)length, edges, records);

    double *matrix = calloc(count * count + 1, sizeof *matrix);
    CHECK(matrix != NULL);
    fill_share(records, count, rank, ranks, matrix);
    for (size_t i = 0; i < count; i++) {
        double *row = matrix + i * count;
        MPI_Reduce(rank == 0 ? MPI_IN_PLACE : row, rank == 0 ? row : NULL, (int)count, MPI_DOUBLE,
                   MPI_SUM, 0, MPI_COMM_WORLD);
    }

    if (rank == 0) print_matrix(text, records, count, matrix);
    if (rank == 0 && !file_text) {
        const double expected[] = {0, 0, 4, 5, 0, 0, 4, 5, 4, 4, 0, 3, 5, 5, 3, 0};
        CHECK(count == 4 && memcmp(matrix, expected, sizeof expected) == 0);
    }
    free(matrix);
    free(records);
    free(edges);
    free(file_text);
    MPI_Finalize();
    return 0;
}
