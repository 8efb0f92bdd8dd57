/* A DOF, or a sum of them, in words. */
#ifndef NNM_MODEL_PLACE_NAME_H
#define NNM_MODEL_PLACE_NAME_H

#include "model/model.h"

struct place_name {
    char text[192];
};

/* Such as "node 212.z" or "DOF 1 − DOF 2". `dof` counts from 0, and may be a place. */
struct place_name place_name(const nnm_model *model, int dof);

#endif
