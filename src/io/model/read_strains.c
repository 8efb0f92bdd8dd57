/* A strain: a map with one of `dof`, `between` and `row`. */
#include "io/model/reader.h"

static nnm_status read_row(struct reader *reader, const struct node *row, nnm_strain *strain)
{
    TRY(read_vector(reader, row, "'row'"));
    int count = 0;
    for (int i = 0; i < reader->model->dofs; i++)
        count += reader->vector[i] != 0;
    if (count == 0)
        return BAD_NODE(row, reader->error, "'row' is all zero, so the spring would never strain");
    int *dofs = TAKE(&reader->pool, int, count);
    double *weights = TAKE(&reader->pool, double, count);
    if (!dofs || !weights)
        return NO_MEMORY(reader->error);
    *strain = (nnm_strain){0, dofs, weights};
    for (int i = 0; i < reader->model->dofs; i++) {
        if (reader->vector[i] != 0) {
            dofs[strain->count] = i + 1;
            weights[strain->count++] = reader->vector[i];
        }
    }
    return NNM_OK;
}

nnm_status read_strain(struct reader *reader, const struct node *map, const char *what,
                       nnm_strain *strain)
{
    static const double difference[] = {-1, 1};
    const struct node *dof = node_get(map, "dof");
    const struct node *between = node_get(map, "between");
    const struct node *row = node_get(map, "row");
    if (!!dof + !!between + !!row != 1)
        return BAD_NODE(map, reader->error, "%s needs just one of 'dof', 'between' and 'row'",
                        what);
    if (row)
        return read_row(reader, row, strain);
    int *ends = TAKE(&reader->pool, int, 2);
    if (!ends)
        return NO_MEMORY(reader->error);
    if (!between) {
        *strain = (nnm_strain){1, ends, NULL};
        return read_dof(reader, dof, ends);
    }
    *strain = (nnm_strain){2, ends, difference};
    TRY(node_check_list(between, "'between'", 2, reader->error));
    TRY(read_dof(reader, between->items[0], &ends[0]));
    return read_dof(reader, between->items[1], &ends[1]);
}

nnm_status read_strains(struct reader *reader, const struct node *node, const char *what,
                        nnm_value *value)
{
    static const char *const keys[] = {STRAIN_KEYS, NULL};
    const bool listed = node->kind == NODE_LIST;
    value->count = listed ? node->count : 1;
    nnm_strain *strains = TAKE(&reader->pool, nnm_strain, value->count);
    if (!strains)
        return NO_MEMORY(reader->error);
    value->strains = strains;
    for (int i = 0; i < value->count; i++) {
        const struct node *map = listed ? node->items[i] : node;
        TRY(node_check_keys(map, what, keys, reader->error));
        TRY(read_strain(reader, map, what, &strains[i]));
    }
    return NNM_OK;
}
