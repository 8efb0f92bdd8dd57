/* Nastran's element cards. */
#include "base/word.h"
#include "io/mesh/nastran.h"

enum { MOST_NODES = 20 };

/* `first` is the field of its first grid. */
static const struct element_card {
    const char *name;
    enum form form;
    int first;
    bool has_middles;
} CARDS[] = {
    {"CHEXA", FORM_BRICK, 2, true},      {"CPENTA", FORM_WEDGE, 2, true},
    {"CPYRAM", FORM_PYRAMID, 2, true},   {"CPYRA", FORM_PYRAMID, 2, true},
    {"CTETRA", FORM_TET, 2, true},       {"CQUAD4", FORM_QUAD, 2, false},
    {"CQUADR", FORM_QUAD, 2, false},     {"CSHEAR", FORM_QUAD, 2, false},
    {"CQUAD8", FORM_QUAD, 2, true},      {"CQUAD", FORM_QUAD, 2, true},
    {"CTRIA3", FORM_TRIANGLE, 2, false}, {"CTRIAR", FORM_TRIANGLE, 2, false},
    {"CTRIA6", FORM_TRIANGLE, 2, true},  {"CBAR", FORM_LINE, 2, false},
    {"CBEAM", FORM_LINE, 2, false},      {"CBEAM3", FORM_LINE, 2, true},
    {"CBEND", FORM_LINE, 2, false},      {"CROD", FORM_LINE, 2, false},
    {"CTUBE", FORM_LINE, 2, false},      {"CBUSH", FORM_LINE, 2, false},
    {"CBUSH1D", FORM_LINE, 2, false},    {"CGAP", FORM_LINE, 2, false},
    {"CVISC", FORM_LINE, 2, false},      {"CONROD", FORM_LINE, 1, false},
    {"PLOTEL", FORM_LINE, 1, false},     {"CONM1", FORM_POINTS, 1, false},
    {"CONM2", FORM_POINTS, 1, false},
};

static const struct element_card *find_card(const char *name)
{
    for (size_t i = 0; i < sizeof CARDS / sizeof *CARDS; i++)
        if (same_word(name, CARDS[i].name))
            return &CARDS[i];
    return NULL;
}

const char *nastran_element_name(const char *name)
{
    const struct element_card *kind = find_card(name);
    return kind ? kind->name : NULL;
}

static void swap_runs(int *first, int length)
{
    for (int i = 0; i < length; i++) {
        const int kept = first[i];
        first[i] = first[length + i];
        first[length + i] = kept;
    }
}

/* Nastran lists the upright edges before the upper ones, and a line's middle last. */
static void order_middles(enum form form, int *grids)
{
    if (form == FORM_BRICK)
        swap_runs(grids + 12, 4);
    else if (form == FORM_WEDGE)
        swap_runs(grids + 9, 3);
    else if (form == FORM_LINE)
        swap_runs(grids + 1, 1);
}

/* An element that lacks some of its middle nodes is drawn without any. */
static nnm_status read_grids(const struct card *card, const struct element_card *kind,
                             struct mesh_element *element, int *grids)
{
    if (after_word(kind->name, "CBUSH")) {
        TRY(card_integer(card, kind->first + 1, &grids[1]));
        element->form = grids[1] == 0 ? FORM_POINTS : FORM_LINE; /* it may end on the ground */
    }
    const int corners = form_nodes(element->form, false);
    for (int i = 0; i < corners; i++)
        TRY(card_identifier(card, kind->first + i, &grids[i]));
    element->quadratic = kind->has_middles;
    for (int i = corners; element->quadratic && i < form_nodes(element->form, true); i++) {
        /* OptiStruct may go on with the material's axes. */
        if (!same_word(card_text(card, kind->first + i), "CORDM"))
            TRY(card_integer(card, kind->first + i, &grids[i]));
        element->quadratic = grids[i] != 0;
    }
    if (element->quadratic)
        order_middles(element->form, grids);
    element->count = form_nodes(element->form, element->quadratic);
    return NNM_OK;
}

nnm_status nastran_add_element(const struct card *card, struct pool *pool, struct mesh *mesh)
{
    const struct element_card *kind = find_card(card->name);
    struct mesh_element element = {
        .type = kind->name, .first = mesh->connection_count, .form = kind->form};
    int grids[MOST_NODES] = {0};
    TRY(card_identifier(card, 0, &element.number));
    TRY(read_grids(card, kind, &element, grids));
    for (int i = 0; i < element.count; i++) {
        mesh->connections = pool_grow(pool, mesh->connections, mesh->connection_count, sizeof(int));
        if (!mesh->connections)
            return NO_MEMORY(card->error);
        mesh->connections[mesh->connection_count++] = grids[i];
    }
    mesh->elements = pool_grow(pool, mesh->elements, mesh->element_count, sizeof element);
    if (!mesh->elements)
        return NO_MEMORY(card->error);
    mesh->elements[mesh->element_count++] = element;
    return NNM_OK;
}
