/* Contacts from a table with a header, and a row for each pair of nodes. */
#include "base/decimal.h"
#include "base/word.h"
#include "io/interface/contacts.h"
#include "io/matrix/table.h"

#define HEADER "node_a, node_b, nx, ny, nz, area, gap"

enum { NODE_A, NODE_B, NX, NY, NZ, AREA, GAP, X, Y, Z, COLUMNS };

static const char *const NAMES[COLUMNS] = {"node_a", "node_b", "nx", "ny", "nz",
                                           "area",   "gap",    "x",  "y",  "z"};

struct header {
    int count;
    int columns[COLUMNS]; /* what each cell of a row holds */
    bool has[COLUMNS];
    bool remarks;        /* the columns after those are for people */
    const char *unknown; /* the first title that is none of the names, or repeats one */
};

/* "Node A" and "area [m2]" are titles too. */
static bool is_title_of(const char *title, const char *end, const char *name)
{
    for (; title < end && *title != '(' && *title != '['; title++) {
        name += *name == '_';
        if (!strchr(" _-\"#", *title) && lower_case(*title) != *name++)
            return false;
    }
    return *name == '\0';
}

/* Any other unknown title may be a misspelt one, whose column would be lost. */
static bool starts_remarks(const char *title)
{
    title += strspn(title, " \"");
    return after_word(title, "remark") || after_word(title, "comment") || after_word(title, "note");
}

static struct header read_titles(const char *line)
{
    const char *separators = is_line_end(line[strcspn(line, ",;\t\n")]) ? " \n" : ",;\t\n";
    struct header header = {0};
    for (const char *at = line; !is_line_end(*at) && !header.remarks;) {
        header.remarks = starts_remarks(at);
        const char *end = at + strcspn(at, separators);
        int column = 0;
        while (column < COLUMNS && !is_title_of(at, end, NAMES[column]))
            column++;
        if (column < COLUMNS && !header.has[column]) {
            header.has[column] = true;
            header.columns[header.count++] = column;
        } else if (!header.unknown && !header.remarks && !is_title_of(at, end, "")) {
            header.unknown = skip_blanks(at);
        }
        at = end + !is_line_end(*end);
    }
    return header;
}

static nnm_status check_header(const struct source *source, const char *line,
                               const struct header *header, nnm_error *error)
{
    if (header->unknown)
        return BAD_TEXT(source, line, error,
                        "the column '%.*s' is unknown or repeated: use " HEADER ", x, y, z",
                        (int)strcspn(header->unknown, ",;\t\n"), header->unknown);
    const bool placed = header->has[X] || header->has[Y] || header->has[Z];
    for (int column = 0; column < COLUMNS; column++)
        if (!header->has[column] && column != NODE_B && column != GAP && (column < X || placed))
            return BAD_TEXT(source, line, error, "the column '%s' is missing", NAMES[column]);
    return NNM_OK;
}

/* Of the lines above the numbers, the header is the one with the most titles. */
static nnm_status find_header(struct table *table, struct header *header, nnm_error *error)
{
    const char *found = NULL;
    for (const char *line = table->source->text; line < table->row; line = next_line(line)) {
        const struct header titles = read_titles(line);
        if (titles.count > header->count) {
            *header = titles;
            found = line;
        }
    }
    if (!found)
        return BAD_INPUT(error, "%s needs a header above its numbers, such as '" HEADER "'",
                         table->source->name);
    if (header->remarks) { /* their words must not pass for titles, nor for cells */
        table->next = next_line(found);
        table->width = header->count;
        if (found[strcspn(found, ",;\t")] == ',')
            table->point = '.';
    }
    return check_header(table->source, found, header, error);
}

static nnm_status check_row(const struct table *table, const double *row, nnm_error *error)
{
    if (!is_whole(row[NODE_A], 1, INT_MAX) || !is_whole(row[NODE_B], GROUND_NODE, INT_MAX))
        return BAD_ROW(table, error,
                       "nodes are whole numbers from 1, and node_b may be 0 for the ground");
    if (row[NODE_A] == row[NODE_B])
        return BAD_ROW(table, error, "node %.0f is paired with itself", row[NODE_A]);
    if (row[NX] == 0 && row[NY] == 0 && row[NZ] == 0)
        return BAD_ROW(table, error, "the normal at node %.0f is zero", row[NODE_A]);
    if (row[AREA] <= 0)
        return BAD_ROW(table, error, "the area at node %.0f must be positive, not %g", row[NODE_A],
                       row[AREA]);
    return NNM_OK;
}

static struct contact contact_of(const double *row, const struct mesh *mesh)
{
    const struct mesh_node *node = isnan(row[X]) ? mesh_find_node(mesh, (int)row[NODE_A]) : NULL;
    return (struct contact){.nodes = {(int)row[NODE_A], (int)row[NODE_B]},
                            .position =
                                node ? node->position : (struct xyz){{row[X], row[Y], row[Z]}},
                            .normal = xyz_unit((struct xyz){{row[NX], row[NY], row[NZ]}}),
                            .area = row[AREA],
                            .gap = row[GAP]};
}

/* A node in a corner may touch twice, but along two normals. */
static bool repeats(const struct interface *interface, const struct contact *contact)
{
    for (int i = 0; i < interface->count; i++) {
        const struct contact *other = &interface->contacts[i];
        const bool swapped = other->nodes[0] != contact->nodes[0];
        if (other->nodes[swapped] == contact->nodes[0] &&
            other->nodes[!swapped] == contact->nodes[1] &&
            (swapped ? -1 : 1) * xyz_dot(other->normal, contact->normal) > 1 - 1e-12)
            return true;
    }
    return false;
}

static nnm_status add_pair(const struct table *table, const struct contact *contact,
                           struct pool *pool, struct interface *interface, nnm_error *error)
{
    if (repeats(interface, contact))
        return BAD_ROW(table, error, "the pair of nodes %d and %d is listed twice",
                       contact->nodes[0], contact->nodes[1]);
    interface->contacts = pool_grow(pool, interface->contacts, interface->count, sizeof *contact);
    if (!interface->contacts)
        return NO_MEMORY(error);
    interface->contacts[interface->count++] = *contact;
    return NNM_OK;
}

nnm_status contacts_parse(const struct source *source, const struct mesh *mesh, struct pool *pool,
                          struct interface *interface, nnm_error *error)
{
    struct table table = table_start(source);
    struct header header = {0};
    TRY(find_header(&table, &header, error));
    for (;;) {
        double cells[COLUMNS];
        double row[COLUMNS] = {[NODE_B] = GROUND_NODE, [X] = NAN, [Y] = NAN, [Z] = NAN};
        bool found = false;
        TRY(table_next_exactly(&table, header.count, cells, "one for each title", &found, error));
        if (!found)
            break;
        for (int i = 0; i < header.count; i++)
            row[header.columns[i]] = cells[i];
        TRY(check_row(&table, row, error));
        const struct contact contact = contact_of(row, mesh);
        TRY(add_pair(&table, &contact, pool, interface, error));
    }
    return interface->count > 0 ? NNM_OK : BAD_INPUT(error, "%s lists no pairs", source->name);
}
