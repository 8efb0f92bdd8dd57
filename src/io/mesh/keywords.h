/* The text of an Abaqus or CalculiX deck: keyword lines with parameters, and data lines of cells.
 */
#ifndef NNM_IO_MESH_KEYWORDS_H
#define NNM_IO_MESH_KEYWORDS_H

#include "io/source.h"

/* A stretch of a line, without the blanks and quotes around it. */
struct cell {
    const char *text;
    int length;
};

/* Takes the cell at `*at`, and moves past its comma. False at the end of the line. */
bool cell_next(const char **at, struct cell *cell);

/* Neither letter case nor blanks count. `word` has none of the latter. */
bool cell_is(struct cell cell, const char *word);
bool cell_integer(struct cell cell, int *value);
bool cell_number(struct cell cell, double *value);

bool line_ends_in_comma(const char *line);

/* Below, `line` starts with the keyword's star. */
bool keyword_is(const char *line, const char *word);

/* Whether it has the parameter. The value of one without is empty. */
bool keyword_parameter(const char *line, const char *name, struct cell *value);

/* Gets each line that is neither empty nor a comment, with included files in their places. The
 * lines that continue a keyword's parameters are passed over. */
typedef nnm_status deck_visitor(void *context, const struct source *source, const char *line,
                                nnm_error *error);

nnm_status deck_visit(const char *path, deck_visitor *visit, void *context, nnm_error *error);

#endif
