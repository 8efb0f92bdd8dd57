#include "command.h"

#include <stdlib.h>

enum { MOST_WORDS = 32, MOST_ROWS = 1 << 16 };

static const char OUTPUT[] = "rows.csv";

/* The start of a line's field, or NULL. No field up to the error is quoted. */
static const char *field(const char *line, int index)
{
    for (; line && index > 0; index--) {
        line = strchr(line, ',');
        line += line != NULL;
    }
    return line;
}

static void read_errors(const char *folder, struct command_cost *cost)
{
    char path[PATH_SIZE];
    char *line = NULL;
    size_t size = 0;
    int column = 0;
    join_path(path, folder, OUTPUT, "");
    FILE *file = fopen(path, "r");
    if (!file || getline(&line, &size, file) < 0)
        quit(EXIT_BROKEN, "cannot read %s", path);
    while (field(line, column) && strncmp(field(line, column), "error,", 6) != 0)
        column++;
    double *errors = require_memory(calloc(MOST_ROWS, sizeof *errors));
    while (cost->rows < MOST_ROWS && getline(&line, &size, file) > 0 && field(line, column))
        errors[cost->rows++] = strtod(field(line, column), NULL);
    cost->median_error = median(cost->rows, errors);
    cost->worst_error = cost->rows > 0 ? errors[cost->rows - 1] : NAN;
    free(errors);
    free(line);
    fclose(file);
}

struct command_cost time_command(const char *arguments, const char *folder, int repeats)
{
    char text[PATH_SIZE];
    const char *words[MOST_WORDS + 1] = {NNM_COMMAND};
    int count = 1;
    snprintf(text, sizeof text, "%s --format csv --quiet", arguments);
    for (char *word = strtok(text, " "); word && count < MOST_WORDS; word = strtok(NULL, " "))
        words[count++] = word;
    struct command_cost cost = {repeat_program(words, folder, OUTPUT, repeats), 0, NAN, NAN};
    if (!isnan(cost.time.median))
        read_errors(folder, &cost);
    return cost;
}

void add_command(struct table *table, struct command_cost cost)
{
    if (isnan(cost.time.median))
        table_text(table, "failed");
    else
        table_number(table, cost.time.median);
    if (cost.time.most > cost.time.least)
        table_text(table, "%.3g to %.3g", cost.time.least, cost.time.most);
    else
        table_text(table, "one run");
    table_number(table, cost.time.megabytes);
    table_text(table, "%d%s", cost.rows, cost.time.partial ? ", with gaps" : "");
    table_text(table, "%.0e", cost.median_error);
    table_text(table, "%.0e", cost.worst_error);
}
