/* A period as ParaView plays it: a file for each frame, and a collection that lists them. One file
 * could hold several times too, but VTK's reader then adds its cells again at every step. */
#ifndef NNM_SHAPE_FILM_H
#define NNM_SHAPE_FILM_H

#include "shape/vtu.h"

/* How many digits a frame's number takes in a name. */
int frame_digits(int frames);

/* For the `path` NAME.vtu, writes NAME.pvd and the folder NAME.frames. `first` is the first frame;
 * the vectors of the others follow its own. */
nnm_status film_save(struct vtu first, int frames, const char *path, nnm_error *error);

#endif
