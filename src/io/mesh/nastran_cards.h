/* Whole cards of Nastran's bulk data, from a file and from those that it includes. */
#ifndef NNM_IO_MESH_NASTRAN_CARDS_H
#define NNM_IO_MESH_NASTRAN_CARDS_H

#include "io/matrix/bulk.h"

/* Fields count from 0 after the name, eight to a line, and are blank past the last. */
struct card {
    const struct source *source;
    const char *start;
    const char *name; /* as the visitor spells it */
    int count;
    struct bulk_field *fields;
    nnm_error *error;
};

const char *card_text(const struct card *card, int field);

/* Both leave `value` as it is if the field is blank. */
nnm_status card_integer(const struct card *card, int field, int *value);
nnm_status card_number(const struct card *card, int field, double *value);

/* A number from 1 that must be there. */
nnm_status card_identifier(const struct card *card, int field, int *value);

struct card_visitor {
    /* The visitor's own lasting copy of a card's name; NULL to pass such cards over. */
    const char *(*wanted)(const char *name);
    nnm_status (*visit)(void *context, const struct card *card);
    void *context;
};

/* Cards come by kind, since bulk data has no order. */
nnm_status cards_visit(const char *path, struct card_visitor visitor, nnm_error *error);

#endif
