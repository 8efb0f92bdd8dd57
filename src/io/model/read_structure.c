/* `mass`, `stiffness` and `damping` with their `dofs`, or `beam`. */
#include "base/bounds.h"
#include "io/matrix/alignment.h"
#include "io/matrix/dof_file.h"
#include "io/model/reader.h"

static const char *const matrix_keys[] = {"file", "name", "incidence", "moduli", NULL};
static const char *const damping_keys[] = {"rayleigh",  "modal",  "file", "name",
                                           "incidence", "moduli", NULL};

static nnm_status read_damping(struct reader *reader, const struct node *node,
                               struct given_matrix *given)
{
    nnm_error *error = reader->error;
    const struct node *rayleigh = node_get(node, "rayleigh");
    const struct node *modal = node_get(node, "modal");
    if (!rayleigh && !modal)
        return read_matrix(reader, node, damping_keys, NNM_DAMPING, given);
    TRY(node_check_keys(node, "'damping'", damping_keys, error));
    if (node->count > 1)
        return BAD_NODE(node, error, "give one kind of damping: 'rayleigh', 'modal' or a matrix");
    double values[2] = {0};
    if (rayleigh) {
        TRY(node_numbers(rayleigh, "'rayleigh'", 2, values, error));
        return node_blame(node, nnm_model_set_rayleigh(reader->model, values[0], values[1], error),
                          error);
    }
    const int count = modal->kind == NODE_LIST ? modal->count : 1;
    double *ratios = TAKE(&reader->pool, double, count);
    if (!ratios)
        return NO_MEMORY(error);
    TRY(modal->kind == NODE_LIST ? node_numbers(modal, "'modal'", count, ratios, error)
                                 : node_number(modal, "'modal'", ratios, error));
    return node_blame(node, nnm_model_set_modal_ratios(reader->model, count, ratios, error), error);
}

static nnm_status read_ahead(struct reader *reader, const struct node *mass,
                             const struct node *stiffness)
{
    const char *paths[2];
    if (mass->kind != NODE_SCALAR || stiffness->kind != NODE_SCALAR)
        return NNM_OK;
    TRY(model_file_path(reader->file, mass, &reader->pool, &paths[NNM_MASS], reader->error));
    TRY(model_file_path(reader->file, stiffness, &reader->pool, &paths[NNM_STIFFNESS],
                        reader->error));
    model_file_read_ahead(reader->file, paths);
    return NNM_OK;
}

static nnm_status read_given(struct reader *reader, const struct node *root,
                             struct given_matrix *given)
{
    const struct node *beam = node_get(root, "beam");
    const struct node *mass = node_get(root, "mass");
    const struct node *stiffness = node_get(root, "stiffness");
    const struct node *damping = node_get(root, "damping");
    if (beam && (mass || stiffness || node_get(root, "dofs")))
        return BAD_NODE(beam, reader->error,
                        "'beam' takes the place of 'mass', 'stiffness' and "
                        "'dofs': remove it or them");
    if (beam) {
        TRY(read_beam(reader, beam));
    } else if (mass && stiffness) {
        TRY(read_ahead(reader, mass, stiffness));
        /* The larger first, so that less is held while it is read. */
        TRY(read_matrix(reader, stiffness, matrix_keys, NNM_STIFFNESS, &given[NNM_STIFFNESS]));
        TRY(read_matrix(reader, mass, matrix_keys, NNM_MASS, &given[NNM_MASS]));
    } else {
        return BAD_NODE(root, reader->error, "the model needs 'mass' and 'stiffness', or a 'beam'");
    }
    return damping ? read_damping(reader, damping, &given[NNM_DAMPING]) : NNM_OK;
}

static nnm_status read_dof_file(struct reader *reader, const char *path, int dofs)
{
    struct dof_label *labels = TAKE(&reader->pool, struct dof_label, dofs);
    if (!labels)
        return NO_MEMORY(reader->error);
    struct source source;
    nnm_status status = source_read(&source, path, (size_t)MAX_MATRIX_FILE_MB << 20, reader->error);
    if (status == NNM_OK)
        status = dof_file_parse(&source, dofs, labels, reader->error);
    reader->calculix = status == NNM_OK && source.text[strspn(source.text, " 0123456789")] == '.';
    source_free(&source);
    return status == NNM_OK ? model_set_labels(reader->model, dofs, labels, reader->error) : status;
}

static nnm_status read_labels(struct reader *reader, const struct node *dofs,
                              const struct given_matrix *stiffness,
                              const struct alignment *alignment)
{
    nnm_error *error = reader->error;
    if (alignment->labels && dofs)
        return BAD_NODE(dofs, error, "these matrices name their nodes themselves: remove 'dofs'");
    if (alignment->labels)
        return model_set_labels(reader->model, alignment->size, alignment->labels, error);
    char beside[PATH_MAX];
    const char *path = beside;
    if (dofs)
        TRY(model_file_path(reader->file, dofs, &reader->pool, &path, error));
    else if (!stiffness->path || !dof_file_beside(stiffness->path, beside))
        return NNM_OK;
    return node_blame(dofs ? dofs : stiffness->node, read_dof_file(reader, path, alignment->size),
                      error);
}

static nnm_status install(struct reader *reader, const struct node *root,
                          const struct given_matrix *given)
{
    static const char *const keys[MATRICES] = {"'mass'", "'stiffness'", "'damping'"};
    nnm_error *error = reader->error;
    struct alignment alignment = {0};
    for (int which = 0; which < MATRICES; which++) {
        alignment.matrices[which] = given[which].content;
        alignment.titles[which] = given[which].path ? given[which].path : keys[which];
    }
    const struct file_matrix beam = {.matrix = reader->model->stiffness};
    if (!given[NNM_STIFFNESS].content) {
        alignment.matrices[NNM_STIFFNESS] = &beam;
        alignment.titles[NNM_STIFFNESS] = "the beam";
    }
    const nnm_status status = alignment_find(&alignment, &reader->pool, error);
    TRY(node_blame(given[alignment.culprit].node ? given[alignment.culprit].node : root, status,
                   error));
    reader->held = alignment.held;
    if (given[NNM_STIFFNESS].content)
        TRY(read_labels(reader, node_get(root, "dofs"), &given[NNM_STIFFNESS], &alignment));
    for (int which = 0; which < MATRICES; which++) {
        struct matrix matrix = {0};
        if (!given[which].content)
            continue;
        TRY(alignment_apply(&alignment, (nnm_matrix)which, &matrix, error));
        const nnm_status set = model_set_matrix(reader->model, (nnm_matrix)which, &matrix, error);
        if (set != NNM_OK && given[which].path)
            error_prefix(error, "%s: ", given[which].path);
        TRY(node_blame(given[which].node, set, error));
    }
    return NNM_OK;
}

nnm_status read_structure(struct reader *reader, const struct node *root)
{
    struct given_matrix given[MATRICES] = {{0}};
    nnm_status status = read_given(reader, root, given);
    if (status == NNM_OK)
        status = install(reader, root, given);
    for (int which = 0; which < MATRICES; which++)
        file_matrix_free(&given[which].own);
    return status;
}
