#include "decks.h"

#include "program.h"

static const char EXPORT[] = "*STEP\n*FREQUENCY, SOLVER=MATRIXSTORAGE\n10\n*END STEP\n";

void write_text(const char *folder, const char *name, const char *text)
{
    char path[PATH_SIZE];
    join_path(path, folder, name, "");
    FILE *file = create_file(path);
    fputs(text, file);
    close_file(file, path);
}

static FILE *open_deck(const char *folder, const char *job, char path[PATH_SIZE])
{
    join_path(path, folder, job, ".inp");
    FILE *file = create_file(path);
    fputs("*NODE\n", file);
    return file;
}

static void run_deck(FILE *file, const char *path, const char *folder, const char *job)
{
    fputs(EXPORT, file);
    close_file(file, path);
    run_or_quit((const char *[]){"ccx", job, NULL}, folder, "export.log");
}

void export_board(const char *folder)
{
    enum { ROW = 33, ROWS = 21 };
    char path[PATH_SIZE];
    FILE *file = open_deck(folder, "board", path);
    for (int row = 0; row < ROWS; row++)
        for (int i = 0; i < ROW; i++)
            fprintf(file, "%d, %g, %g, 0\n", 1 + row * ROW + i, 0.005 * i, 0.005 * row);
    fputs("*ELEMENT, TYPE=S4, ELSET=BOARD\n", file);
    for (int n = 1; n < ROW * (ROWS - 1); n++)
        if (n % ROW != 0)
            fprintf(file, "%d, %d, %d, %d, %d\n", n, n, n + 1, n + ROW + 1, n + ROW);
    fputs("*BOUNDARY\n", file);
    for (int n = 1; n < ROW * ROWS; n += ROW)
        fprintf(file, "%d, 1, 6\n%d, 1, 6\n", n, n + ROW - 1);
    fputs("*MATERIAL, NAME=LAMINATE\n*ELASTIC\n20.e9, 0.18\n*DENSITY\n3500.\n"
          "*SHELL SECTION, ELSET=BOARD, MATERIAL=LAMINATE\n0.0016\n",
          file);
    run_deck(file, path, folder, "board");
    write_text(folder, "board.yaml",
               "mass: board.mas\nstiffness: board.sti\nsprings:\n"
               "  - {law: unilateral, dof: {node: 347, direction: z}, side: both, gap: 2e-4,\n"
               "     stiffness: 2e5}\n");
}

/* Nodes lie on a grid of half bricks, with at most one coordinate odd. */
enum { ALONG = 11, ACROSS = 5 };

static int block_node(int x, int y, int z)
{
    return 1 + x + ALONG * (y + ACROSS * z);
}

static void write_brick(FILE *file, int x, int y, int z)
{
    /* Corners below and above, the edges of both faces, and the upright ones. */
    static const char *const PLACES[20] = {"000", "200", "220", "020", "002", "202", "222",
                                           "022", "100", "210", "120", "010", "102", "212",
                                           "122", "012", "001", "201", "221", "021"};
    fprintf(file, "%d", block_node(x, y, z));
    for (int i = 0; i < COUNT(PLACES); i++)
        fprintf(file, ",%s%d", i == 10 ? "\n" : " ",
                block_node(x + PLACES[i][0] - '0', y + PLACES[i][1] - '0', z + PLACES[i][2] - '0'));
    fputs("\n", file);
}

void export_block(const char *folder)
{
    char path[PATH_SIZE];
    FILE *file = open_deck(folder, "block", path);
    for (int n = 0; n < ALONG * ACROSS * ACROSS; n++) {
        const int x = n % ALONG;
        const int y = n / ALONG % ACROSS;
        const int z = n / ALONG / ACROSS;
        if (x % 2 + y % 2 + z % 2 <= 1)
            fprintf(file, "%d, %g, %g, %g\n", block_node(x, y, z), 0.3 * x, 0.25 * y, 0.25 * z);
    }
    fputs("*ELEMENT, TYPE=C3D20, ELSET=BLOCK\n", file);
    for (int x = 0; x + 1 < ALONG; x += 2)
        for (int quarter = 0; quarter < 4; quarter++)
            write_brick(file, x, 2 * (quarter % 2), 2 * (quarter / 2));
    fputs("*MATERIAL, NAME=STEEL\n*ELASTIC\n210.e9, 0.3\n*DENSITY\n7800.\n"
          "*SOLID SECTION, ELSET=BLOCK, MATERIAL=STEEL\n",
          file);
    run_deck(file, path, folder, "block");
    write_text(folder, "block.yaml",
               "mass: block.mas\nstiffness: block.sti\nsprings:\n"
               "  - {law: unilateral, dof: 1.z, side: both, gap: 1e-3, stiffness: 2e11}\n");
}
