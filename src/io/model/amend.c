/* Parts of a model file, read into a model that is there already. */
#include "base/vector.h"
#include "io/model/reader.h"

typedef nnm_status part_reader(struct reader *reader, const struct node *root, void *output);

static nnm_status read_text(nnm_model *model, const char *text, const char *folder,
                            part_reader *read, void *output, nnm_error *error)
{
    TRY(model_check_complete(model, error));
    if (!text)
        return BAD_INPUT(error, "the text is NULL");
    struct model_file file;
    struct reader reader = {.file = &file, .model = model, .error = error};
    nnm_status status = model_file_parse(&file, text, folder, error);
    reader.vector = TAKE(&reader.pool, double, model->dofs);
    if (status == NNM_OK)
        status = reader.vector ? read(&reader, file.root, output) : NO_MEMORY(error);
    pool_release(&reader.pool);
    model_file_close(&file);
    return status;
}

static nnm_status read_amendment(struct reader *reader, const struct node *root, void *output)
{
    static const char *const keys[] = {"name",    "held",       "mesh",    "springs",    "load",
                                       "epsilon", "interfaces", "observe", "excitation", NULL};
    (void)output;
    TRY(node_check_keys(root, "an amendment", keys, reader->error));
    if (node_get(root, "held"))
        TRY(read_held(reader, root));
    return read_parts(reader, root);
}

nnm_status nnm_model_amend(nnm_model *model, const char *text, const char *folder, nnm_error *error)
{
    TRY(model_check_open(model, error));
    const struct mesh before = model->mesh;
    const nnm_status status = read_text(model, text, folder, read_amendment, NULL, error);
    if (status != NNM_OK)
        model->mesh = before; /* one that was read in part is no mesh */
    return status;
}

static nnm_status give_dof(struct reader *reader, const struct node *root, void *dof)
{
    return read_dof(reader, root, dof);
}

static nnm_status give_vector(struct reader *reader, const struct node *root, void *vector)
{
    TRY(read_vector(reader, root, "a vector"));
    vector_copy(reader->model->dofs, reader->vector, vector);
    return NNM_OK;
}

nnm_status nnm_model_parse_dof(nnm_model *model, const char *text, int *dof, nnm_error *error)
{
    return dof ? read_text(model, text, NULL, give_dof, dof, error)
               : BAD_INPUT(error, "the place for the DOF is NULL");
}

nnm_status nnm_model_parse_vector(nnm_model *model, const char *text, double *vector,
                                  nnm_error *error)
{
    return vector ? read_text(model, text, NULL, give_vector, vector, error)
                  : BAD_INPUT(error, "the place for the vector is NULL");
}
