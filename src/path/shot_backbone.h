/* The main backbone by shooting. Points are predicted from those before them. The guide, and where
 * that fails a rough harmonic balance, give only a first guess: at the start, and wherever a tongue
 * would carry the shooting off. */
#ifndef NNM_PATH_SHOT_BACKBONE_H
#define NNM_PATH_SHOT_BACKBONE_H

#include "path/backbone.h"
#include "path/path.h"
#include "shooting/shooting.h"

struct shot_backbone {
    struct backbone *backbone;
    struct shooting *shooting;
    bool under_way;  /* the last point is one to predict from */
    nnm_error cause; /* of the last failure to shoot */
};

nnm_status shot_backbone_init(struct shot_backbone *shots, struct backbone *backbone,
                              const struct nnm_options *options, nnm_error *error);
void shot_backbone_release(struct shot_backbone *shots);

/* As backbone_point. */
nnm_status shot_backbone_point(struct shot_backbone *shots, double value, double generosity,
                               struct point **point);

#endif
