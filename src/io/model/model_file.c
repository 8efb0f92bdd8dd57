#include "io/model/model_file.h"

#include <unistd.h>

#include "base/bounds.h"
#include "io/model/reader.h"
#include "model/calculix.h"

enum { FORMAT_VERSION = 1 };

nnm_status model_file_path(const struct model_file *file, const struct node *node,
                           struct pool *pool, const char **path, nnm_error *error)
{
    if (node->kind != NODE_SCALAR)
        return BAD_NODE(node, error, "expected the name of a file");
    const size_t length = *node->text == '/' ? 0 : strlen(file->folder);
    char *joined = pool_join(pool, file->folder, length, node->text);
    if (!joined)
        return NO_MEMORY(error);
    if (access(joined, F_OK) != 0) /* it may have been written on Windows */
        for (char *at = strchr(joined + length, '\\'); at; at = strchr(at, '\\'))
            *at = '/';
    *path = joined;
    return NNM_OK;
}

/* Before the keys are checked, since a later format may have others. */
static nnm_status check_version(const struct node *root, nnm_error *error)
{
    const struct node *node = node_get(root, "nnm");
    int version = FORMAT_VERSION;
    if (!node)
        return NNM_OK;
    TRY(node_integer(node, "'nnm', the format version,", &version, error));
    if (version != FORMAT_VERSION)
        return BAD_NODE(node, error, "this nnm reads format version %d, not %d: use a newer one",
                        FORMAT_VERSION, version);
    return NNM_OK;
}

static nnm_status read_name(struct reader *reader, const struct node *node)
{
    if (node->kind != NODE_SCALAR)
        return BAD_NODE(node, reader->error, "'name' must be text: put it in quotes");
    return nnm_model_set_name(reader->model, node->text, reader->error);
}

static nnm_status read_epsilon(struct reader *reader, const struct node *node)
{
    double epsilon = 1;
    TRY(node_number(node, "'epsilon'", &epsilon, reader->error));
    return node_blame(node, nnm_model_set_epsilon(reader->model, epsilon, reader->error),
                      reader->error);
}

static nnm_status read_observed(struct reader *reader, const struct node *node)
{
    int dof = 0;
    if (node_get(node, "dof") || node_get(node, "between") || node_get(node, "row")) {
        nnm_value value = {0};
        TRY(read_strains(reader, node, "'observe'", &value));
        const nnm_strain strain = value.strains[0];
        return node_blame(node,
                          strain.weights
                              ? nnm_model_observe_strain(reader->model, strain, reader->error)
                              : nnm_model_set_observed(reader->model, *strain.dofs, reader->error),
                          reader->error);
    }
    TRY(read_dof(reader, node, &dof));
    return nnm_model_set_observed(reader->model, dof, reader->error);
}

nnm_status read_parts(struct reader *reader, const struct node *root)
{
    static const struct {
        const char *key;
        nnm_status (*read)(struct reader *reader, const struct node *node);
    } parts[] = {
        {"name", read_name},        {"epsilon", read_epsilon},       {"mesh", read_mesh},
        {"springs", read_springs},  {"interfaces", read_interfaces}, {"load", read_load},
        {"observe", read_observed}, {"excitation", read_excitation},
    };
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        const struct node *node = node_get(root, parts[i].key);
        if (node)
            TRY(parts[i].read(reader, node));
    }
    return NNM_OK;
}

static nnm_status read_model(struct reader *reader, const struct node *root)
{
    static const char *const keys[] = {
        "nnm",     "name",    "mass",    "stiffness",  "dofs", "beam", "springs",    "load",
        "epsilon", "observe", "damping", "excitation", "held", "mesh", "interfaces", NULL};
    TRY(check_version(root, reader->error));
    TRY(node_check_keys(root, "the model", keys, reader->error));
    TRY(read_structure(reader, root));
    if (reader->calculix)
        TRY(calculix_find_roles(reader->model, reader->error));
    TRY(read_held(reader, root));
    reader->vector = TAKE(&reader->pool, double, reader->model->dofs);
    if (!reader->vector)
        return NO_MEMORY(reader->error);
    return read_parts(reader, root);
}

nnm_status model_file_build(struct model_file *file, nnm_model **model, nnm_error *error)
{
    struct reader reader = {.file = file, .model = nnm_model_new(), .error = error};
    const nnm_status status = reader.model ? read_model(&reader, file->root) : NO_MEMORY(error);
    pool_release(&reader.pool);
    *model = status == NNM_OK ? reader.model : NULL;
    if (status != NNM_OK)
        nnm_model_free(reader.model);
    return status;
}

/* Ends an opening that has read its source with the given status. */
static nnm_status parse(struct model_file *file, struct source *source, nnm_status status,
                        nnm_error *error)
{
    if (status == NNM_OK)
        status = file->folder ? document_parse(source, &file->pool, &file->root, error)
                              : NO_MEMORY(error);
    source_free(source);
    return status;
}

nnm_status model_file_open(struct model_file *file, const char *path, nnm_error *error)
{
    const char *slash = strrchr(path, '/');
    struct source source;
    *file = (struct model_file){0};
    file->folder = pool_join(&file->pool, path, slash ? (size_t)(slash + 1 - path) : 0, "");
    return parse(file, &source, source_read(&source, path, (size_t)MAX_YAML_FILE_MB << 20, error),
                 error);
}

nnm_status model_file_parse(struct model_file *file, const char *text, const char *folder,
                            nnm_error *error)
{
    struct source source;
    *file = (struct model_file){.folder = ""};
    if (folder && *folder)
        file->folder = pool_join(&file->pool, folder, strlen(folder), "/");
    return parse(file, &source, source_copy(&source, "model", text, strlen(text), error), error);
}

void model_file_close(struct model_file *file)
{
    for (struct cached_matrix *cached = file->matrices; cached; cached = cached->older)
        file_matrix_free(&cached->content);
    pool_release(&file->pool);
    *file = (struct model_file){0};
}

static nnm_status build_once(struct model_file *file, nnm_status status, nnm_model **model,
                             nnm_error *error)
{
    *model = NULL;
    if (status == NNM_OK)
        status = model_file_build(file, model, error);
    model_file_close(file);
    return status;
}

nnm_status nnm_model_read(const char *path, nnm_model **model, nnm_error *error)
{
    if (!path || !model)
        return BAD_INPUT(error, "the path or the place for the model is NULL");
    struct model_file file;
    TRY(build_once(&file, model_file_open(&file, path, error), model, error));
    (*model)->file = pool_join(&(*model)->pool, "", 0, path);
    if ((*model)->file)
        return NNM_OK;
    nnm_model_free(*model);
    *model = NULL;
    return NO_MEMORY(error);
}

nnm_status nnm_model_parse(const char *text, const char *folder, nnm_model **model,
                           nnm_error *error)
{
    if (!text || !model)
        return BAD_INPUT(error, "the text or the place for the model is NULL");
    struct model_file file;
    return build_once(&file, model_file_parse(&file, text, folder, error), model, error);
}
