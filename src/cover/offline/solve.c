/* The offline cover: start from the better of two online covers, then dissolve disks and give each
 * point to its nearest disk, in turn, until little is gained. */
#include "core/invariant.h"
#include "core/kdtree.h"
#include "core/memory.h"
#include "cover/bound.h"
#include "cover/offline/local_search.h"

#include <string.h>

enum {
    MOST_ROUNDS = 8, /* bounds the time, should every round gain just enough to go on */
    DENSE = 8        /* points to a disk, from which a tiling is worth trying */
};

static const char algorithm_name[] = "dissolve";

/* A round that drops a smaller share of the disks is the last. */
static const double worthwhile_gain = 0.005;

typedef struct solving {
    disperse_cover_space space;
    disperse_cover_options options;
    size_t *given_balls; /* each input point's existing ball, or DISPERSE_NONE */
    double *points;      /* those that have none */
    disperse_cover_draft draft;
    size_t round;
} solving;

/* Checks the points, and keeps those that no existing ball holds. */
static disperse_status take_points(solving *job, disperse_arena *arena, size_t count,
                                   const double *points, size_t *refused) {
    job->given_balls = disperse_arena_take(arena, count, sizeof(size_t));
    job->points = disperse_arena_take(arena, count, 2 * sizeof(double));
    double *on_globe = disperse_arena_take(arena, job->space.geo ? count : 0,
                                           COVER_EMBEDDED_DIMENSION * sizeof(double));
    job->draft.positions = job->space.geo ? on_globe : job->points;
    job->draft.balls = disperse_arena_take(arena, count, sizeof(size_t));
    job->draft.centres = disperse_arena_take(arena, count, 2 * sizeof(double));
    disperse_cover *existing = NULL;
    disperse_status status =
        arena->has_failed ? DISPERSE_NO_MEMORY
                          : disperse_cover_create(2, job->space.radius, &job->options, &existing);
    for (size_t i = 0; i < count && status == DISPERSE_OK; i++) {
        job->given_balls[i] = DISPERSE_NONE;
        status = disperse_cover_find(existing, points + 2 * i, &job->given_balls[i], NULL);
        if (status == DISPERSE_NOT_FOUND) {
            const size_t kept = job->draft.count++;
            memcpy(job->points + 2 * kept, points + 2 * i, 2 * sizeof *points);
            if (job->space.geo) {
                disperse_sphere_position(points + 2 * i,
                                         on_globe + COVER_EMBEDDED_DIMENSION * kept);
            }
            status = DISPERSE_OK;
        } else if (status != DISPERSE_OK) {
            *refused = i;
        }
    }
    disperse_cover_destroy(existing);
    return status;
}

/* Copies the disks that were given a point into the draft, numbered in order of first use. */
static disperse_status keep_used(solving *job, const disperse_cover *cover) {
    disperse_cover_draft *draft = &job->draft;
    size_t *numbers_from_one = disperse_allocate_zeroed(
        &job->space.allocator, disperse_cover_count(cover), sizeof *numbers_from_one);
    if (!numbers_from_one) {
        return DISPERSE_NO_MEMORY;
    }
    draft->ball_count = 0;
    for (size_t i = 0; i < draft->count; i++) {
        const size_t ball = draft->balls[i];
        if (numbers_from_one[ball] == 0) {
            disperse_cover_get(cover, ball, draft->centres + 2 * draft->ball_count, NULL);
            numbers_from_one[ball] = ++draft->ball_count;
        }
        draft->balls[i] = numbers_from_one[ball] - 1;
    }
    disperse_release(&job->space.allocator, numbers_from_one);
    return DISPERSE_OK;
}

/* Runs an online algorithm from `kept` of the draft's centres, and makes the result the draft. */
static disperse_status assign(solving *job, disperse_cover_algorithm algorithm, size_t kept) {
    const disperse_cover_draft *draft = &job->draft;
    const disperse_cover_options options = {.algorithm = algorithm,
                                            .metric = job->options.metric,
                                            .geo = job->options.geo,
                                            .existing = draft->centres,
                                            .existing_count = kept,
                                            .allocator = job->options.allocator};
    disperse_cover *cover = NULL;
    DISPERSE_TRY(disperse_cover_create(2, job->space.radius, &options, &cover));
    disperse_status status =
        disperse_cover_add_many(cover, draft->count, job->points, draft->balls, NULL, NULL);
    status = status == DISPERSE_OK ? keep_used(job, cover) : status;
    disperse_cover_destroy(cover);
    return status;
}

/* Centered, or a tiling where the points are dense enough for that to need fewer disks. */
static disperse_status start(solving *job) {
    DISPERSE_TRY(assign(job, DISPERSE_COVER_CENTERED, 0));
    const size_t centered = job->draft.ball_count;
    if (job->space.geo || job->draft.count < DENSE * centered) {
        return DISPERSE_OK;
    }
    const bool is_round = job->options.metric == DISPERSE_METRIC_L2;
    const disperse_status status =
        assign(job, is_round ? DISPERSE_COVER_HYBRID : DISPERSE_COVER_GRID, 0);
    if (status == DISPERSE_PRECISION_LIMIT) {
        return assign(job, DISPERSE_COVER_CENTERED, 0);
    }
    DISPERSE_TRY(status);
    /* Grid can leave a point outside its ball by a rounding error. */
    DISPERSE_TRY(assign(job, DISPERSE_COVER_CENTERED, job->draft.ball_count));
    return job->draft.ball_count <= centered ? DISPERSE_OK
                                             : assign(job, DISPERSE_COVER_CENTERED, 0);
}

/* The number of rounds is not known in advance, so each takes a third of what is left. */
static bool follow_round(void *context, double done) {
    const solving *job = context;
    const double left = pow(2.0 / 3, (double)job->round) * (1 - done / 3);
    return disperse_progress_continue(&job->options.progress, 1 - left);
}

static disperse_status improve(solving *job) {
    const disperse_progress progress = {follow_round, job};
    for (; job->round < MOST_ROUNDS; job->round++) {
        const double before = (double)job->draft.ball_count;
        const disperse_status outcome =
            disperse_cover_local_search(&job->space, &progress, &job->draft);
        if (outcome != DISPERSE_NO_MEMORY) {
            DISPERSE_TRY(assign(job, DISPERSE_COVER_CENTERED, job->draft.ball_count));
        }
        DISPERSE_TRY(outcome);
        DISPERSE_ASSERT((double)job->draft.ball_count <= before);
        if ((double)job->draft.ball_count >= before * (1 - worthwhile_gain)) {
            break;
        }
    }
    return DISPERSE_OK;
}

static void write_cover(const solving *job, size_t count, size_t *balls, double *centres,
                        size_t *ball_count) {
    const size_t existing = job->options.existing_count;
    for (size_t i = 0, kept = 0; balls && i < count; i++) {
        const size_t given = job->given_balls[i];
        balls[i] = given != DISPERSE_NONE ? given : existing + job->draft.balls[kept++];
    }
    if (centres && existing > 0) {
        memmove(centres, job->options.existing, 2 * existing * sizeof *centres);
    }
    if (centres) {
        memcpy(centres + 2 * existing, job->draft.centres,
               2 * job->draft.ball_count * sizeof *centres);
    }
    if (ball_count) {
        *ball_count = existing + job->draft.ball_count;
    }
}

static disperse_status check_request(solving *job, size_t dimension, double radius, size_t count,
                                     const double *points) {
    DISPERSE_TRY(disperse_cover_space_make(dimension, radius, &job->options, &job->space));
    if (count > 0 && !points) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (dimension != 2) {
        return DISPERSE_BAD_DIMENSION;
    }
    if (job->options.algorithm != DISPERSE_COVER_CENTERED || job->space.is_cosine ||
        job->options.web_map || job->options.levels > 1) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    return count > DISPERSE_KDTREE_MAX_COUNT ? DISPERSE_COUNT_LIMIT : DISPERSE_OK;
}

disperse_status disperse_cover_solve(size_t dimension, double radius, size_t count,
                                     const double *points, const disperse_cover_options *options,
                                     size_t *balls, double *centres, size_t *ball_count,
                                     disperse_report *report) {
    solving job = {.options = options ? *options : (disperse_cover_options){0}};
    disperse_report outcome = disperse_report_make(algorithm_name, count, NAN, NAN, NAN);
    disperse_arena arena = {.allocator = &job.space.allocator};
    disperse_status status = check_request(&job, dimension, radius, count, points);
    status =
        status == DISPERSE_OK ? take_points(&job, &arena, count, points, outcome.witness) : status;
    status = status == DISPERSE_OK ? start(&job) : status;
    status = status == DISPERSE_OK ? improve(&job) : status;
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        const disperse_cover_outcome made = {.name = algorithm_name,
                                             .point_total = count,
                                             .ball_count = job.draft.ball_count,
                                             .positions = job.draft.positions,
                                             .count = job.draft.count};
        if (report && disperse_cover_write_report(&job.space, made, &outcome) != DISPERSE_OK) {
            status = DISPERSE_NO_MEMORY;
        } else {
            write_cover(&job, count, balls, centres, ball_count);
        }
    }
    if (status == DISPERSE_OK) {
        disperse_progress_continue(&job.options.progress, 1);
    }
    if (report) {
        *report = outcome;
    }
    disperse_arena_free(&arena);
    return status;
}
