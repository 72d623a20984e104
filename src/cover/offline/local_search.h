/* One pass of local search, which dissolves each disk whose points its neighbours can take. */
#ifndef DISPERSE_COVER_OFFLINE_LOCAL_SEARCH_H
#define DISPERSE_COVER_OFFLINE_LOCAL_SEARCH_H

#include "cover/space.h"

/* A cover of planar or geographic points, in which every disk has a point. */
typedef struct disperse_cover_draft {
    const double *positions;
    size_t count;
    size_t *balls; /* the disk that holds each position */
    double *centres;
    size_t ball_count;
} disperse_cover_draft;

/* Replaces the draft's centres with as many or fewer that hold every point, and leaves `balls`
 * stale. It does so on DISPERSE_CANCELLED too. */
disperse_status disperse_cover_local_search(const disperse_cover_space *space,
                                            const disperse_progress *progress,
                                            disperse_cover_draft *draft);

#endif
