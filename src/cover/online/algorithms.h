/* Where each online algorithm opens a ball for a point that no ball holds. Centered needs no
 * function: it takes the point itself. */
#ifndef DISPERSE_COVER_ONLINE_ALGORITHMS_H
#define DISPERSE_COVER_ONLINE_ALGORITHMS_H

#include "cover/index.h"

void disperse_cover_choose_centre(disperse_cover_algorithm algorithm,
                                  const disperse_cover_index *balls, const double *point,
                                  double *centre);

/* The ball of the point's grid cell, or DISPERSE_NONE. A point on a face of its cell can miss that
 * ball by a rounding error, and belongs to it all the same. */
size_t disperse_cover_grid_ball(const disperse_cover_index *balls, const double *point);

#endif
