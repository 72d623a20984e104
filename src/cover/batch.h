/* What both handles do to a batch: check its points and find their positions, a block at a time. */
#ifndef DISPERSE_COVER_BATCH_H
#define DISPERSE_COVER_BATCH_H

#include "core/memory.h"
#include "core/report.h"
#include "cover/index.h"

/* Tells the caller how far a batch is, every so many blocks. False when they cancel it. */
static inline bool disperse_cover_goes_on(const disperse_progress *progress, size_t done,
                                          size_t count) {
    enum { STEP = 64 * COVER_FILTER_BLOCK };
    return done % STEP != 0 || disperse_progress_continue(progress, (double)done / (double)count);
}

/* Room for the positions of a block; null when memory runs out. */
static inline double *disperse_cover_make_rooms(const disperse_cover_space *space,
                                                const disperse_allocator *allocator) {
    return disperse_allocate(allocator, space->is_embedded ? COVER_FILTER_BLOCK : 0,
                             space->shape.dimension * sizeof(double));
}

/* Writes the positions of as many of `count` points as fill a block of this index, and how many
 * they are. It stops at a point that is refused, and returns why. */
static inline disperse_status disperse_cover_embed_block(const disperse_cover_space *space,
                                                         const disperse_cover_index *index,
                                                         size_t count, const double *points,
                                                         double *rooms, const double **positions,
                                                         size_t *taken) {
    const size_t most = disperse_cover_index_block_size(index);
    for (*taken = 0; *taken < most && *taken < count; ++*taken) {
        const double *point = points + *taken * space->dimension;
        const disperse_status status = disperse_cover_space_check(space, point);
        if (status != DISPERSE_OK) {
            return status;
        }
        positions[*taken] =
            space->is_embedded
                ? disperse_cover_embed(space, point, rooms + *taken * space->shape.dimension)
                : point;
    }
    return DISPERSE_OK;
}

#endif
