/* From text to a document of a format that we know; its parts are read beside this file. */
#include "io/saved/saved_result.h"

#include <errno.h>

#include "base/bounds.h"
#include "base/text.h"
#include "io/saved/parts.h"

#define HOW_TO_SAVE "save one with -o FILE.json"

struct feed {
    const char *next;
    bool no_room;
};

/* When an allocation fails, jansson reports bad syntax, or drops a character and goes on. Only
 * errno tells, and the next number clears it; so it is looked at before every byte. */
static size_t feed_byte(void *buffer, size_t room, void *context)
{
    (void)room;
    struct feed *feed = context;
    feed->no_room |= errno == ENOMEM;
    if (feed->no_room || !*feed->next)
        return 0;
    *(char *)buffer = *feed->next++;
    return 1;
}

static nnm_status parse_json(const struct source *source, json_t **document, nnm_error *error)
{
    if (source->text[strspn(source->text, " \t\n")] != '{')
        return BAD_INPUT(error, "%s is %s; " HOW_TO_SAVE, source->name,
                         source->size ? "not a result in JSON" : "empty, not a result");
    json_error_t failure = {0};
    const locale_t previous = c_locale_enter();
    errno = 0;
    struct feed feed = {source->text, false};
    *document = json_load_callback(feed_byte, &feed,
                                   JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &failure);
    const bool no_room = feed.no_room || errno == ENOMEM || (!*document && !failure.text[0]);
    c_locale_leave(previous);
    if (no_room)
        return NO_MEMORY(error);
    if (*document)
        return NNM_OK;
    if (json_error_code(&failure) == json_error_premature_end_of_input ||
        (json_error_code(&failure) == json_error_invalid_syntax &&
         (size_t)failure.position >= source->size))
        return BAD_INPUT(error, "%s:%d: the file is cut off; copy or compute it again",
                         source->name, failure.line);
    return BAD_INPUT(error, "%s:%d: not valid JSON: %s", source->name, failure.line, failure.text);
}

static nnm_status read_document(json_t *document, nnm_result **result, nnm_error *error)
{
    int format = 0;
    if (!read_index(json_object_get(document, "format"), &format) || format == 0)
        return BAD_INPUT(error, "not a result of nnm, as it has no 'format' number; " HOW_TO_SAVE);
    if (format > JSON_FORMAT)
        return BAD_INPUT(error, "the result has format %d, and nnm %s reads up to %d; update nnm",
                         format, nnm_version(), JSON_FORMAT);
    TRY(read_saved_head(document, result, error));
    TRY(read_saved_sketch(json_object_get(document, "sketch"), *result, error));
    return read_saved_points(json_object_get(document, "points"), *result, error);
}

static nnm_status keep_name(nnm_result *result, const char *name, nnm_error *error)
{
    result->file = pool_copy(&result->pool, name, strlen(name) + 1, 1);
    return result->file ? NNM_OK : NO_MEMORY(error);
}

nnm_status saved_result_parse(const struct source *source, nnm_result **result, nnm_error *error)
{
    json_t *document = NULL;
    *result = NULL;
    nnm_status status = parse_json(source, &document, error);
    if (status == NNM_OK) {
        status = read_document(document, result, error);
        if (status == NNM_BAD_INPUT)
            error_prefix(error, "%s: ", source->name);
    }
    json_decref(document);
    if (status == NNM_OK)
        status = keep_name(*result, source->name, error);
    if (status != NNM_OK) {
        nnm_result_free(*result);
        *result = NULL;
    }
    return status;
}

nnm_status nnm_result_read(const char *path, nnm_result **result, nnm_error *error)
{
    *result = NULL;
    if (!path)
        return BAD_INPUT(error, "the path is NULL");
    struct source source;
    nnm_status status = source_read(&source, path, (size_t)MAX_RESULT_FILE_MB << 20, error);
    if (status == NNM_OK)
        status = saved_result_parse(&source, result, error);
    source_free(&source);
    return status;
}
