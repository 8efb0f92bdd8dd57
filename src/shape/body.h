/* A model as nodes and elements in space, and which DOFs move each node. */
#ifndef NNM_SHAPE_BODY_H
#define NNM_SHAPE_BODY_H

#include "model/model.h"

enum { NO_DOF = -1 };

/* The first of three directions, from 0. */
enum movement { TRANSLATION = 0, ROTATION = 3 };

struct body {
    const nnm_model *model;
    struct mesh mesh; /* the model's own, or that of its beam */
    int (*dofs)[6];   /* [nodes]: DOFs or places, from 0 */
    bool *known;      /* [nodes]: it has an equation, or a support that took them away */
    bool *connected;  /* [nodes]: to an element */
    bool rotates;     /* some node has a rotation among its DOFs */
};

/* Bad input if the model does not say where its DOFs are. */
nnm_status body_init(struct body *body, const nnm_model *model, struct pool *pool,
                     nnm_error *error);

/* vectors [nodes][3], along the global axes, from u [dofs]. */
void body_move(const struct body *body, enum movement movement, const double *u, float *vectors);

#endif
