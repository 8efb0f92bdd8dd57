#include "plot.h"

#include <unistd.h>

#include "program.h"

/* Okabe and Ito's colours, which the colour-blind can tell apart. */
static const char *const COLOURS[] = {"#999999", "#56B4E9", "#009E73", "#0072B2",
                                      "#D55E00", "#CC79A7", "#E69F00", "#000000"};
static const int MARKERS[] = {2, 6, 4, 7, 9, 11, 13, 1};

/* Within single quotes gnuplot interprets nothing but those quotes and the end of the line. */
static void write_quoted(const char *text, FILE *script)
{
    fputc('\'', script);
    for (; *text; text++)
        fputc(strchr("'\n\r", *text) ? ' ' : *text, script);
    fputc('\'', script);
}

static void write_label(const char *label, const char *text, FILE *script)
{
    fprintf(script, "set %s ", label);
    write_quoted(text, script);
    fputc('\n', script);
}

static bool has_numbers(const struct table *table, int column)
{
    for (int row = 1; row < table_rows(table); row++)
        if (table_cell(table, row, column)->number > 0)
            return true;
    return false;
}

static void write_data(const struct table *table, int curves, FILE *script)
{
    fputs("$data << END\n", script);
    for (int row = 1; row < table_rows(table); row++)
        for (int column = 0; column <= curves; column++)
            fprintf(script, "%g%c", table_cell(table, row, column)->number,
                    column < curves ? ' ' : '\n');
    fputs("END\n", script);
}

static int write_curves(const struct table *table, int curves, FILE *script)
{
    int drawn = 0;
    for (int column = 1; column <= curves; column++) {
        const int style = (column - 1) % COUNT(COLOURS);
        if (!has_numbers(table, column))
            continue;
        fprintf(script, "%s $data using 1:%d with linespoints lw 2 ps 0.7 pt %d lc '%s' title ",
                drawn++ ? ", \\\n    " : "plot", column + 1, MARKERS[style], COLOURS[style]);
        write_quoted(table_cell(table, 0, column)->text, script);
    }
    fputc('\n', script);
    return drawn;
}

bool plot_table(const struct table *table, const struct plot *plot, const char *folder,
                const char *name)
{
    char path[PATH_SIZE];
    char figure[PATH_SIZE];
    join_path(path, folder, name, ".gp");
    join_path(figure, ".", name, ".svg");
    FILE *script = create_file(path);
    fputs("set encoding utf8\n"
          "set terminal svg size 760,400 font 'sans-serif,13' noenhanced background 'white'\n"
          "set key outside right top Left reverse\n"
          "set grid lc '#dddddd' dt solid\n"
          "set logscale y\n"
          "set format '%g'\n"
          "set autoscale xfix\n",
          script);
    if (plot->x_base > 0)
        fprintf(script, "set logscale x %g\n", plot->x_base);
    write_label("title", plot->title, script);
    write_label("xlabel", table_cell(table, 0, 0)->text, script);
    write_label("ylabel", plot->y_label, script);
    write_data(table, plot->curves, script);
    const int drawn = write_curves(table, plot->curves, script);
    close_file(script, path);

    join_path(path, ".", name, ".gp");
    if (drawn && run_program((const char *[]){"gnuplot", path, NULL}, folder, figure).status == 0)
        return true;
    join_path(figure, folder, name, ".svg");
    unlink(figure);
    return false;
}
