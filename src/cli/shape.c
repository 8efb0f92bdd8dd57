/* The flags --shape and --frames. */
#include <string.h>
#include <strings.h>

#include "cli.h"

enum { MAX_FRAMES = 4096 };

/* A whole curve has too many motions for one file. */
static nnm_status check_choice(const struct call *call, nnm_error *error)
{
    const char *command = call->command->name;
    if (strcmp(command, "response") == 0 && !flag_text(call, "at"))
        return REFUSE(error, "--shape needs --at, to choose the motions");
    if (strcmp(command, "reopen") == 0 && !flag_text(call, "row"))
        return REFUSE(error, "--shape needs --row, to choose the motion");
    if (flag_text(call, "single-mode"))
        return REFUSE(error, "--shape needs the full response: leave out --single-mode");
    return NNM_OK;
}

nnm_status shape_prepare(const struct call *call, nnm_error *error)
{
    const char *path = flag_text(call, "shape");
    if (!path)
        return flag_text(call, "frames") ? REFUSE(error, "--frames needs --shape FILE.vtu")
                                         : NNM_OK;
    const char *ending = strrchr(path, '.');
    if (!ending || strcasecmp(ending, ".vtu") != 0)
        return REFUSE(error, "--shape needs a file that ends in .vtu, not '%s'", path);
    const char *history = flag_text(call, "history");
    if (history && are_one_file(path, history))
        return REFUSE(error, "--shape and --history both name %s; name two files", path);
    int frames = 0;
    struct destination destination;
    CHECK(check_choice(call, error));
    CHECK(flag_count(call, "frames", MAX_FRAMES, &frames, error));
    return destination_of_flag(call, "shape", NULL, &destination, error);
}

nnm_status shape_check_model(const struct job *job, nnm_error *error)
{
    int unknown = 0;
    nnm_error cause;
    const nnm_status status =
        flag_text(job->call, "shape") ? nnm_shape_check(job->model, &unknown, &cause) : NNM_OK;
    if (status != NNM_OK)
        (void)REFUSE(error, "%.300s: %.700s", job->call->operands[0], cause.message);
    if (unknown > 0 && !flag_text(job->call, "quiet"))
        fprintf(stderr,
                "nnm: %d of the mesh's nodes have neither an equation nor a support; the shape "
                "draws them still, with 'known' 0\n",
                unknown);
    return status;
}

nnm_status shape_draw(const struct job *job, nnm_status status, nnm_error *error)
{
    const char *path = flag_text(job->call, "shape");
    if (!path || (status != NNM_OK && status != NNM_NOT_CONVERGED) ||
        nnm_result_rows(job->result) == 0)
        return status;
    int frames = 0;
    CHECK(flag_count(job->call, "frames", MAX_FRAMES, &frames, error));
    CHECK(nnm_shape(job->result, 0, NULL, frames, path, error));
    return status;
}
