/* What the element types of Abaqus and CalculiX look like. */
#include "base/decimal.h"
#include "base/word.h"
#include "io/mesh/inp.h"

/* The starts of the types' names. */
static const char *const SOLIDS[] = {"C3D", "DC3D", "AC3D", "COH3D", "SC", "CSS", NULL};
static const char *const SURFACES[] = {"S",    "STRI", "DS",   "M3D",   "SFM3D",
                                       "R3D",  "CPS",  "CPE",  "CPEG",  "CAX",
                                       "CGAX", "AC2D", "DC2D", "COH2D", NULL};
static const char *const LINES[] = {"B", "PIPE", "ELBOW", "FRAME", NULL};
static const char *const CURVES[] = {"B22",  "B32",  "PIPE22", "PIPE32", "ELBOW32",
                                     "T2D3", "T3D3", "SAX2",   NULL};

/* A digit after a name that ends in none tells S4 from SPRING2. */
static bool is_among(const char *type, const char *const *names)
{
    for (; *names; names++) {
        const char *rest = after_word(type, *names);
        if (rest && (is_digit(*rest) || is_digit(rest[-1])))
            return true;
    }
    return false;
}

/* Nodes beyond the middles of the edges lie on faces or inside. */
static void choose_by_count(struct mesh_element *element, enum form first, enum form last)
{
    for (int form = (int)first; form <= (int)last; form++) {
        const bool quadratic = element->count >= form_nodes((enum form)form, true);
        if (quadratic || element->count == form_nodes((enum form)form, false)) {
            element->form = (enum form)form;
            element->quadratic = quadratic;
        }
    }
}

void inp_set_form(struct mesh_element *element)
{
    if (is_among(element->type, SOLIDS)) {
        choose_by_count(element, FORM_TET, FORM_BRICK);
    } else if (is_among(element->type, SURFACES)) {
        choose_by_count(element, FORM_TRIANGLE, FORM_QUAD);
    } else if (element->count >= 3 && is_among(element->type, CURVES)) {
        element->form = FORM_LINE;
        element->quadratic = true;
    } else if (element->count == 2 || (element->count == 3 && is_among(element->type, LINES))) {
        element->form = FORM_LINE; /* a beam's third node only turns its section */
    }
}
