/* The offline default: a search for the smallest copy of an outline that holds every circle. */
#ifndef DISPERSE_PACK_OFFLINE_JOB_H
#define DISPERSE_PACK_OFFLINE_JOB_H

#include "core/context.h"
#include "pack/gaps.h"

typedef struct pack_job {
    pack_outline outline; /* at size 1 */
    size_t count;
    /* Both have the radii, largest first. A disc that is left out has NaN for x. */
    pack_disc *best, *trial;
    bool solved;  /* `best` is a packing */
    double size;  /* that holds `best`; until solved, the size that Split Packing needs */
    double least; /* no smaller size can hold the discs */
    double goal;  /* the search stops at this size */
    bool cancelled;
    disperse_context context;
    double effort;     /* of the passes so far, the running one included */
    size_t rows_tried; /* recipes */
    size_t gap_work;   /* of the last search of the gaps: its discs times its steps */
    pack_gaps gaps;    /* with room for the discs, or as many as its limit */
} pack_job;

/* Whether the job is cancelled, or has met its goal or its bound. */
static inline bool pack_is_done(const pack_job *job) {
    const double enough = disperse_max(job->goal, job->least * (1 + 4 * DISPERSE_ROUNDING));
    return job->cancelled || (job->solved && job->size <= enough);
}

/* Of the discs that are not left out. */
double disperse_pack_placed_weight(size_t count, const pack_disc *discs);

/* A lower bound on the size at which the outline holds `count` >= 1 discs, largest first. */
double disperse_pack_least_size(const pack_outline *outline, size_t count, const pack_disc *discs);

/* For an outline of size 1: the size at which it has this area. */
double disperse_pack_size_for_area(const pack_outline *outline, double area);

/* Outside a disk, rows of a lesser variant have so many half columns fewer than would fit, which
 * sometimes nestles better, and these are not staggered. In a disk, each shifts the lattice. */
enum { DISPERSE_PACK_GRID = 4 };

/* Lays discs, largest first, in rows from the top down and round the obstacles. Returns how many
 * found a place. */
size_t disperse_pack_hex_rows(pack_gaps *obstacles, size_t variant, size_t count, pack_disc *discs);

/* Given the first `count` discs of `trial` apart from one another, puts the rest into their gaps
 * and keeps the result if it is the best. Unless they are all, `count` must be within the gaps'
 * limit. */
void disperse_pack_complete(pack_job *job, size_t count);

/* These two lower `size` as far as they can, down to `goal`, and bring progress up to `done`. The
 * second is one pass of this effort on a solved job. */
void disperse_pack_shrink(pack_job *job, double done);
disperse_status disperse_pack_compress(pack_job *job, double effort, double done);

/* For when not everything fits: these fill `best` with more area at the size `goal`, if they can.
 * The second is given places in `trial` for the `count` largest discs. */
void disperse_pack_fit(pack_job *job);
void disperse_pack_fit_round(pack_job *job, size_t count);

#endif
