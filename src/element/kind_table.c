/* The table of kinds, and what help texts and bindings may ask of it. */
#include <string.h>

#include "base/error.h"
#include "base/word.h"
#include "element/kind.h"
#include "element/kind_list.h"

#define KIND(file) extern const struct element_kind file##_kind;
EACH_KIND
#undef KIND

#define KIND(file) &file##_kind,
static const struct element_kind *const KINDS[] = {EACH_KIND};

enum { KIND_COUNT = sizeof KINDS / sizeof(const struct element_kind *) };

const struct element_kind *kind_at(int index)
{
    return index >= 0 && index < KIND_COUNT ? KINDS[index] : NULL;
}

int kind_parameter_count(const struct element_kind *kind)
{
    int count = 0;
    while (count < MAX_PARAMETERS && kind->parameters[count].name)
        count++;
    return count;
}

nnm_status kind_find(const char *name, const struct element_kind **kind, nnm_error *error)
{
    if (!name)
        return BAD_INPUT(error, "the law's name is NULL");
    const char *names[KIND_COUNT];
    for (int i = 0; i < KIND_COUNT; i++) {
        *kind = KINDS[i];
        names[i] = KINDS[i]->name;
        if (same_word(name, names[i]))
            return NNM_OK;
    }
    const char *nearest = nnm_nearest_word(name, KIND_COUNT, names);
    if (nearest)
        return BAD_INPUT(error, "unknown law '%s'; did you mean '%s'?", name, nearest);
    return BAD_INPUT(error, "unknown law '%s'", name);
}

/* By sound: "a unilateral". */
const char *kind_article(const struct element_kind *kind)
{
    return strchr("aeio", kind->name[0]) ? "an" : "a";
}

int nnm_element_count(void)
{
    return KIND_COUNT;
}

const char *nnm_element_name(int element)
{
    return kind_at(element) ? KINDS[element]->name : NULL;
}

const char *nnm_element_help(int element)
{
    return kind_at(element) ? KINDS[element]->help : NULL;
}

int nnm_element_fits_a_file(int element)
{
    for (int i = 0; i < nnm_parameter_count(element); i++)
        if (nnm_parameter_type(element, i) == NNM_FUNCTION)
            return 0;
    return kind_at(element) != NULL;
}

int nnm_parameter_count(int element)
{
    return kind_at(element) ? kind_parameter_count(KINDS[element]) : 0;
}

/* All zero if there is no such parameter. */
static struct parameter parameter_at(int element, int parameter)
{
    const bool exists = parameter >= 0 && parameter < nnm_parameter_count(element);
    return exists ? KINDS[element]->parameters[parameter] : (struct parameter){0};
}

const char *nnm_parameter_name(int element, int parameter)
{
    return parameter_at(element, parameter).name;
}

nnm_value_type nnm_parameter_type(int element, int parameter)
{
    return parameter_at(element, parameter).type;
}

const char *nnm_parameter_placeholder(int element, int parameter)
{
    return parameter_at(element, parameter).placeholder;
}

const char *nnm_parameter_default(int element, int parameter)
{
    return parameter_at(element, parameter).initial;
}

const char *nnm_parameter_help(int element, int parameter)
{
    return parameter_at(element, parameter).help;
}

const char *nnm_parameter_word(int element, int parameter, int word)
{
    const char *const *words = parameter_at(element, parameter).words;
    for (int i = 0; words && words[i]; i++)
        if (i == word)
            return words[i];
    return NULL;
}
