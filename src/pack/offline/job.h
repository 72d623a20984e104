/* The offline default: a search for the smallest copy of an outline that holds every circle. */
#ifndef DISPERSE_PACK_OFFLINE_JOB_H
#define DISPERSE_PACK_OFFLINE_JOB_H

#include "core/context.h"
#include "pack/online/bottom_left.h"

typedef struct pack_job {
    const disperse_pack_options *options;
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
    double effort;         /* of the passes so far, the running one included */
    size_t rows_tried;     /* recipes */
    size_t gap_work;       /* of the last search of the gaps: its discs times its steps */
    pack_bottom_left gaps; /* with room for the discs, or as many as its limit */
} pack_job;

/* A lower bound on the size at which the outline holds `count` >= 1 discs, largest first. */
double disperse_pack_least_size(const pack_outline *outline, size_t count, const pack_disc *discs);

/* For an outline of size 1: the size at which it has this area. */
double disperse_pack_size_for_area(const pack_outline *outline, double area);

/* Lays discs, largest first, in staggered rows from the top down and round the obstacles. Returns
 * how many found a place. Rows have `variant` half columns fewer than would fit; in a disk, each
 * variant is another shift of the lattice. */
size_t disperse_pack_hex_rows(const pack_outline *outline, pack_bottom_left *obstacles,
                              size_t variant, size_t count, pack_disc *discs);

/* Given the first `count` discs of `trial` apart from one another, puts the rest into their gaps
 * and keeps the result if it is the best. Unless they are all, `count` must be within the gaps'
 * limit. */
void disperse_pack_complete(pack_job *job, size_t count);

/* Takes `trial`, a whole packing, as the best if it needs a smaller size. */
void disperse_pack_offer(pack_job *job);

/* Whether the job is cancelled, or has met its goal or its bound. */
bool disperse_pack_is_done(const pack_job *job);

/* Tells the caller of the progress, which never falls; false when the job is done. */
bool disperse_pack_goes_on(pack_job *job, double done);

/* The next two lower `size` as far as they can, down to `goal`, and bring progress up to `done`. */
void disperse_pack_shrink(pack_job *job, double done);

/* One pass of this effort on a solved job. */
disperse_status disperse_pack_compress(pack_job *job, double effort, double done);

/* For when not everything fits: these fill `best` with more area at the size `goal`, if they can.
 * The second is given places in `trial` for the `count` largest discs. */
void disperse_pack_fit(pack_job *job);
void disperse_pack_fit_round(pack_job *job, size_t count);

/* Of the discs that are not left out. */
double disperse_pack_placed_weight(size_t count, const pack_disc *discs);

#endif
