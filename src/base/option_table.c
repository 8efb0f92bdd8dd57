/* Every option. A new one is a field of struct nnm_options and a line here. */
#include <limits.h>
#include <string.h>

#include "base/bounds.h"
#include "base/maths.h"
#include "base/options.h"

#define FIELD(name) offsetof(struct nnm_options, name)
#define POSITIVE DBL_MIN, DBL_MAX
#define FREE_MOTION "solve backbone"
#define ANY_MOTION FREE_MOTION " response"
#define ANY_SOLVING ANY_MOTION " reopen"

static const struct option OPTIONS[] = {
    {"count", FIELD(count), OPTION_INTEGER, "N", NULL, 1, MAX_DOFS, "modes",
     "how many modes to list (default 10, or all if there are fewer)"},
    {"mode", FIELD(mode), OPTION_INTEGER, "N", "1", 1, MAX_DOFS, FREE_MOTION,
     "the linear mode that the motion grows out of"},
    {"energy", FIELD(energy), OPTION_RANGE, "E", NULL, POSITIVE, FREE_MOTION,
     "total energy above the rest state's; for a sweep, FROM:TO"},
    {"amplitude", FIELD(amplitude), OPTION_RANGE, "A", NULL, POSITIVE, FREE_MOTION,
     "half peak-to-peak displacement of the observed DOF; for a sweep, FROM:TO"},
    {"omega", FIELD(omega), OPTION_RANGE, "W", NULL, POSITIVE, ANY_MOTION,
     "frequency in radians per unit time; for a sweep, FROM:TO"},
    {"frequency", FIELD(frequency), OPTION_RANGE, "F", NULL, POSITIVE, ANY_MOTION,
     "frequency in cycles per unit time (Hz); for a sweep, FROM:TO"},
    {"epsilon", FIELD(epsilon), OPTION_RANGE, "X", NULL, 0, DBL_MAX, "modes static " ANY_MOTION,
     "factor on the nonlinear springs, in place of the model's"},
    {"points", FIELD(points), OPTION_INTEGER, "N", "100", 2, MAX_POINTS, "backbone response reopen",
     "points of the sweep"},
    {"method", FIELD(method), OPTION_CHOICE, "auto|estimator|newton|shooting|runge-kutta", "auto",
     0, 0, "static " ANY_SOLVING,
     "how the equations are solved; shooting is for main backbones only"},
    {"tolerance", FIELD(tolerance), OPTION_REAL, "T", "1e-8", 1e-15, 0.1, ANY_SOLVING,
     "relative error of the frequency, or of a forced amplitude; strict only if given"},
    {"harmonics", FIELD(harmonics), OPTION_INTEGER, "H", NULL, 1, MAX_HARMONICS, ANY_SOLVING,
     "use exactly H harmonics (default: the tolerance chooses)"},
    {"max-harmonics", FIELD(max_harmonics), OPTION_INTEGER, "H", "16384", 1, MAX_HARMONICS,
     ANY_SOLVING, "the most harmonics that the tolerance may choose"},
    {"plain", FIELD(plain), OPTION_SWITCH, NULL, NULL, 0, 0, "static " ANY_MOTION,
     "the plain estimator iteration: no acceleration, no Newton"},
    {"lambda", FIELD(lambda), OPTION_REAL, "L", NULL, 0, 1, "static " ANY_MOTION,
     "the estimator's slope, 0 to 1 (default: chosen for each spring)"},
    {"cutoff", FIELD(cutoff), OPTION_REAL, "K", NULL, 1, 1e9, FREE_MOTION,
     "shoot in the modes up to K times the linear frequency (models over 100 DOFs)"},
    {"verify", FIELD(verify), OPTION_SWITCH, NULL, NULL, 0, 0, ANY_SOLVING,
     "integrate each orbit over a period, and report its defect"},
    {"stability", FIELD(stability), OPTION_SWITCH, NULL, NULL, 0, 0, ANY_SOLVING,
     "find the Floquet multipliers, and locate bifurcations"},
    {"stability-modes", FIELD(stability_modes), OPTION_INTEGER, "N", NULL, 1, 2000, ANY_SOLVING,
     "find the multipliers in the lowest N modes (default: up to 100)"},
    {"follow", FIELD(follow), OPTION_SWITCH, NULL, NULL, 0, 0, "backbone",
     "follow the family through folds and into tongues"},
    {"branches", FIELD(branches), OPTION_SWITCH, NULL, NULL, 0, 0, "backbone response",
     "add tongues, and the branches born at bifurcations (implies stability)"},
    {"at", FIELD(at), OPTION_LIST, "W,...", NULL, POSITIVE, "response",
     "give only the solutions at these frequencies, in the unit of the range"},
    {"levels", FIELD(levels), OPTION_LIST, "X,...", NULL, POSITIVE, "response",
     "factors on the excitation, each with its own curve (default 1)"},
    {"to", FIELD(to), OPTION_REAL, "X", NULL, 0, DBL_MAX, "reopen",
     "carry the backbone on to this value of the quantity that it runs along"},
    {"row", FIELD(row), OPTION_INTEGER, "N", NULL, 1, INT_MAX, "reopen",
     "only this point, counting from 1"},
    {"record", FIELD(record), OPTION_INTEGERS, "DOF,...", NULL, 1, MAX_DOFS, ANY_SOLVING,
     "the DOFs whose motion is written out"},
    {"damped", FIELD(damped), OPTION_SWITCH, NULL, NULL, 0, 0, FREE_MOTION " reopen",
     "the damped mode, with the model's damping: the one to ask for with stiff stops"},
    {"modal-damping", FIELD(modal_damping), OPTION_REAL, "Z", NULL, DBL_MIN, 1, ANY_SOLVING,
     "this damping ratio in every mode, in place of the model's (implies damped)"},
    {"drive", FIELD(drive), OPTION_CHOICE, "fundamental|all", "fundamental", 0, 0,
     FREE_MOTION " reopen", "the harmonics in which a damped mode is kept going (implies damped)"},
    {"single-mode", FIELD(single_mode), OPTION_INTEGER, "N", NULL, 1, MAX_DOFS, "response",
     "a quick approximation near this mode's resonance, from its damped backbone"},
    {"no-peaks", FIELD(no_peaks), OPTION_SWITCH, NULL, NULL, 0, 0, ANY_SOLVING,
     "leave out peak forces and accelerations, and save their time"},
    {"saved-harmonics", FIELD(saved_harmonics), OPTION_INTEGER, "H", NULL, 1, MAX_HARMONICS,
     ANY_SOLVING,
     "the most harmonics that JSON holds (default: all, unless the file would be huge)"},
};

int nnm_option_count(void)
{
    return (int)(sizeof OPTIONS / sizeof *OPTIONS);
}

const struct option *option_at(int index)
{
    return index >= 0 && index < nnm_option_count() ? &OPTIONS[index] : NULL;
}

const char *nnm_option_name(int option)
{
    return option_at(option) ? OPTIONS[option].name : NULL;
}

const char *nnm_option_placeholder(int option)
{
    return option_at(option) ? OPTIONS[option].value : NULL;
}

const char *nnm_option_default(int option)
{
    return option_at(option) ? OPTIONS[option].initial : NULL;
}

const char *nnm_option_help(int option)
{
    return option_at(option) ? OPTIONS[option].help : NULL;
}

static bool word_at(const char *words, const char *separator, int index,
                    char word[OPTION_WORD_SIZE])
{
    for (; *words; index--) {
        const int length = (int)strcspn(words, separator);
        if (index == 0) {
            snprintf(word, OPTION_WORD_SIZE, "%.*s", length, words);
            return true;
        }
        words += length + (words[length] != '\0');
    }
    return false;
}

bool option_word(const struct option *option, int index, char word[OPTION_WORD_SIZE])
{
    return word_at(option->value, "|", index, word);
}

int nnm_option_applies(int option, const char *analysis)
{
    char word[OPTION_WORD_SIZE];
    for (int i = 0; option_at(option) && word_at(OPTIONS[option].analyses, " ", i, word); i++)
        if (strcmp(word, analysis) == 0)
            return 1;
    return 0;
}
