/* What a plot of some results shows, for the SVG figure and the HTML report alike. */
#ifndef NNM_PLOT_FIGURE_H
#define NNM_PLOT_FIGURE_H

#include <math.h>

#include "output/file.h"
#include "plot/scale.h"
#include "result/storage.h"

enum dimension { NO_DIMENSION, LENGTH, FORCE, ENERGY, ACCELERATION, DIMENSIONS };

struct plot_axis {
    const char *column;
    const char *name;
    enum dimension dimension;
    const char *unit; /* NULL if it is not known */
    bool observed;    /* it is of the observed place */
    bool logarithmic;
    bool per_cent;      /* shown times 100, and from zero */
    bool varied;        /* by a study */
    const char *remedy; /* for a result that lacks the column, or NULL */
    double factor;      /* from a column's value to the one that is shown */
    const char *title;  /* with its place and unit */
};

/* In rising order of importance. */
enum mark {
    MARK_RESONANCE,
    MARK_GRAZING,
    MARK_FOLD,
    MARK_BRANCH_POINT,
    MARK_PERIOD_DOUBLING,
    MARK_TORUS,
    MARKS
};

struct symbol {
    const char *event, *name;
    const char *outline; /* an SVG path from the point */
};

extern const struct symbol SYMBOLS[MARKS];

/* Thinned marks keep this far apart, in pixels. Those of one kind keep twice as far, and further
 * until so few are left. */
enum { MARK_SPACING = 12, MOST_OF_A_MARK = 20, MOST_MARKS = 36 };

/* How a row is joined to the one before it. */
enum link { LINK_NONE, LINK_SOLID, LINK_DASHED };

enum { LABEL_SIZE = 160 };

/* What tells the lines of one result apart. */
enum { KEY_CASE, KEY_MODE, KEY_LEVEL, KEY_BRANCH, KEY_COUNT };

extern const char *const LINE_KEYS[KEY_COUNT];

/* The rows of one branch, and its points of the result's trend; either may be none. In a design
 * curve, one row of each case instead. */
struct line {
    const nnm_result *result;
    int source; /* which of the figure's results that is */
    int first, count;
    int *rows; /* [count] */
    int trend_first, trend_count;
    double keys[KEY_COUNT];        /* NaN for those that the result lacks */
    enum link *links;              /* [count] */
    const struct plot_axis *along; /* the varied value of a design curve; else NULL */
    bool follows;                  /* a further branch of the case before, drawn as that is */
    char colour[sizeof "#rrggbb"];
    double width;
    char label[LABEL_SIZE];
};

enum { MOST_WIDTHS = 3 };

/* Where lines are too many to name, their colour tells one number, and their width the rest. */
struct colour_scale {
    const struct plot_axis *axis; /* NULL: there is none */
    struct scale scale;           /* with places from 0 to 1 */
    int width_count;              /* 0 if widths cannot tell the rest */
    double widths[MOST_WIDTHS];
    char width_labels[MOST_WIDTHS][LABEL_SIZE];
    bool ambiguous; /* some lines look alike */
};

/* Frequencies at which no response that was found is stable. */
struct band {
    int line;
    double omega[2];
};

struct figure {
    struct pool pool;
    int result_count;
    nnm_result *const *results;
    int axis_count;
    struct plot_axis *axes; /* those of `nnm_plot_axis`, and then the varied values */
    const struct plot_axis *x, *y;
    const struct plot_axis *below; /* the vertical axis of a second panel, or NULL */
    const struct plot_axis
        *largest;      /* by which a design curve chose among a case's rows, or NULL */
    const char *title; /* the model's name if all results share it, or else empty */
    bool hidden[MARKS];
    bool thinned;
    int line_count;
    struct line *lines;
    struct colour_scale colours;
    int band_count;
    struct band *bands;
};

/* Arguments as for `nnm_plot_styled`. The writer is given the figure, whose lines are thinned to
 * about `most_points` in all. */
nnm_status figure_save(file_writer *write, int count, nnm_result *const *results,
                       const nnm_plot_style *style, int most_points, const char *path,
                       nnm_error *error);

/* An empty line with the keys of this row, which may be past the last. NULL if memory runs out. */
struct line *figure_add_line(struct figure *figure, int source, int row);

/* The largest stated error of the peaks on an axis, as a share of the largest peak; 0 if it is too
 * small to see, or the axis has none. */
double figure_visible_error(const struct figure *figure, const struct plot_axis *axis);

/* Whether it has a forced response whose solid line must not be read as stable. */
bool figure_lacks_stability(const struct figure *figure);

static inline bool numbers_differ(double a, double b)
{
    return a != b && !(isnan(a) && isnan(b));
}

/* `at` counts the line's points from 0. Beyond them the value is NaN. */
static inline double line_value(const struct line *line, int at, const char *column)
{
    return at >= 0 && at < line->count ? nnm_result_value(line->result, line->rows[at], column)
                                       : NAN;
}

/* Empty if the point has none. Those of a case do not happen along a design curve. */
static inline const char *line_events(const struct line *line, int at)
{
    const bool exists = at >= 0 && at < line->count && !line->along;
    const char *events = exists ? nnm_result_text(line->result, line->rows[at], "event") : NULL;
    return events ? events : "";
}

/* A design curve shows its cases, unless they would run together. */
static inline bool line_has_dots(const struct line *line)
{
    return line->along && line->count > 1 && line->count <= 60;
}

/* `part` is as in struct unsolved. */
static inline bool line_is_in_part(const struct line *line, int part)
{
    return part == 0 || line->keys[isnan(line->keys[KEY_CASE]) ? KEY_MODE : KEY_CASE] == part;
}

/* axes.c */

/* Lists the usual axes; `figure_add_varied` adds to them. */
nnm_status figure_list_axes(struct figure *figure, nnm_error *error);
nnm_status figure_add_varied(struct figure *figure, const char *column, nnm_error *error);
struct plot_axis *figure_axis(const struct figure *figure, const char *column); /* or NULL */
nnm_status figure_require_axis(const struct figure *figure, const char *column,
                               const struct plot_axis **axis, nnm_error *error);

/* Sets the axes for the figure's results, and fails unless each result has something to show. */
nnm_status figure_find_axes(struct figure *figure, const char *x, const char *y, nnm_error *error);

/* style.c */

/* Gives the listed axes their units, factors and titles, and chooses the marks. */
nnm_status figure_take_style(struct figure *figure, const nnm_plot_style *style, nnm_error *error);

/* units.c */

nnm_status figure_take_units(struct figure *figure, const char *units, nnm_error *error);

/* design.c */

bool is_varied(const nnm_result *result, const char *column);

/* How many different values a varied column takes, and whether their ratios are more even than
 * their steps. Only the first few hundred count. */
int count_values(const nnm_result *result, const char *column);
bool goes_by_ratios(const nnm_result *result, const char *column);

/* Adds the result's design curves if an axis is one of its varied values, and else nothing. */
nnm_status add_design_curves(struct figure *figure, int source, nnm_error *error);

/* labels.c */

/* What tells a line from the others of its result, less the column `but`, which may be NULL. */
void label_line(const struct figure *figure, const struct line *line, const char *but,
                char label[LABEL_SIZE]);

/* colours.c */

void figure_colour(struct figure *figure);

/* `place` runs from 0 to 1. */
void ramp_colour(double place, char colour[sizeof "#rrggbb"]);

/* bands.c */

nnm_status figure_find_bands(struct figure *figure, nnm_error *error);

/* links.c */

bool line_has_event(const struct line *line, int at, int mark);
void line_find_links(struct line *line);

/* Keeps every so many points, the ends of each stroke, and the highest in a column. */
void line_thin(struct line *line, int stride, const char *column);

#endif
