/* The offline default: a search for the smallest copy of an outline that holds every circle. */
#ifndef DISPERSE_PACK_OFFLINE_JOB_H
#define DISPERSE_PACK_OFFLINE_JOB_H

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
    pack_bottom_left gaps;
} pack_job;

/* A lower bound on the size at which the outline holds `count` >= 1 discs, largest first. */
double disperse_pack_least_size(const pack_outline *outline, size_t count, const pack_disc *discs);

/* Lays discs, largest first, in staggered rows from the top down and round the obstacles. Rows have
 * `thinning` half columns fewer than would fit. Returns how many found a place. */
size_t disperse_pack_hex_rows(const pack_outline *outline, pack_bottom_left *obstacles,
                              size_t thinning, size_t count, pack_disc *discs);

/* Given the first `count` discs of `trial` apart from one another, puts the rest into their gaps
 * and keeps the result if it is the best. Unless they are all, `count` must be within the gaps'
 * limit. */
void disperse_pack_complete(pack_job *job, size_t count);

/* Tells the caller of the progress; false when the search should end. */
bool disperse_pack_goes_on(pack_job *job, double done);

/* Lowers `size` as far as it can, down to `goal`. */
disperse_status disperse_pack_shrink(pack_job *job);

/* Improves a solved job by pressing the walls in. Progress goes from `done` to 1. */
disperse_status disperse_pack_squeeze(pack_job *job, double done);

/* Fills `best` with as much as it can fit at the size `goal`. */
disperse_status disperse_pack_fit_most(pack_job *job);

#endif
