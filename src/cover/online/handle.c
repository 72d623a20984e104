/* The online handle: find the ball that holds a point, or open one. */
#include "core/memory.h"
#include "cover/bound.h"
#include "cover/online/algorithms.h"

#include <string.h>

struct disperse_cover {
    disperse_cover_space space;
    disperse_cover_index balls;
    size_t *point_counts;
    double *centres; /* only where they differ from the balls' positions */
    double *openers; /* the position that opened each new ball, unless that is its centre */
    size_t point_count_capacity, centre_capacity, opener_capacity;
    size_t existing_count, point_total;
    double room[];
};

static const char *const algorithm_names[] = {"centered",       "hybrid",      "grid",
                                              "square-lattice", "hex-lattice", "cubic-lattice"};

/* The next ball's entries count for nothing until the index has the ball. */
static disperse_status add_ball(disperse_cover *cover, const double *centre,
                                const double *position) {
    const disperse_cover_space *space = &cover->space;
    const size_t ball = cover->balls.count;
    const size_t width = space->is_embedded ? space->dimension : 0;
    if (!DISPERSE_RESERVE(&space->allocator, cover->point_counts, cover->point_count_capacity,
                          ball + 1) ||
        !DISPERSE_RESERVE(&space->allocator, cover->centres, cover->centre_capacity,
                          (ball + 1) * width)) {
        return DISPERSE_NO_MEMORY;
    }
    cover->point_counts[ball] = 0;
    if (space->is_embedded) {
        disperse_cover_centre_on(space, centre, cover->centres + ball * width);
    }
    return disperse_cover_index_add(&cover->balls, position);
}

static disperse_status add_existing(disperse_cover *cover, const double *centres) {
    cover->balls.may_crowd = true;
    for (size_t ball = 0; ball < cover->existing_count; ball++) {
        const double *centre = centres + ball * cover->space.dimension;
        DISPERSE_TRY(disperse_cover_space_check_centre(&cover->space, centre));
        DISPERSE_TRY(
            add_ball(cover, centre, disperse_cover_embed(&cover->space, centre, cover->room)));
    }
    cover->balls.may_crowd = false;
    return DISPERSE_OK;
}

disperse_status disperse_cover_create(size_t dimension, double radius,
                                      const disperse_cover_options *options,
                                      disperse_cover **cover) {
    if (!cover) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *cover = NULL;
    const disperse_cover_options chosen = options ? *options : (disperse_cover_options){0};
    disperse_cover_space space = {0};
    DISPERSE_TRY(disperse_cover_space_make(dimension, radius, &chosen, &space));
    if (chosen.levels > 1) {
        return DISPERSE_BAD_ARGUMENT;
    }
    disperse_cover *made = disperse_allocate(&space.allocator, 1, sizeof *made + space.room_size);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    *made = (disperse_cover){.existing_count = chosen.existing_count};
    made->space = space;
    made->balls = disperse_cover_index_make(
        space.shape, space.is_cosine ? COVER_OLDEST : COVER_NEAREST, &made->space.allocator);
    const disperse_status status = add_existing(made, chosen.existing);
    if (status != DISPERSE_OK) {
        disperse_cover_destroy(made);
        return status;
    }
    *cover = made;
    return DISPERSE_OK;
}

void disperse_cover_destroy(disperse_cover *cover) {
    if (cover) {
        disperse_cover_index_free(&cover->balls);
        disperse_release(&cover->space.allocator, cover->point_counts);
        disperse_release(&cover->space.allocator, cover->centres);
        disperse_release(&cover->space.allocator, cover->openers);
        disperse_release(&cover->space.allocator, cover);
    }
}

static disperse_status open_ball(disperse_cover *cover, const double *point,
                                 const double *position) {
    const disperse_cover_space *space = &cover->space;
    if (space->algorithm == DISPERSE_COVER_CENTERED) {
        return add_ball(cover, point, position);
    }
    const size_t width = space->shape.dimension;
    const size_t used = (cover->balls.count - cover->existing_count) * width;
    if (!DISPERSE_RESERVE(&space->allocator, cover->openers, cover->opener_capacity,
                          used + width)) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(cover->openers + used, position, width * sizeof *position);
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    double room[COVER_EMBEDDED_DIMENSION];
    disperse_cover_choose_centre(space->algorithm, &cover->balls, point, centre);
    return add_ball(cover, centre, disperse_cover_embed(space, centre, room));
}

/* The ball that a position joins, given the nearest that holds it. */
static inline size_t ball_joined(const disperse_cover *cover, const double *position,
                                 size_t nearest) {
    return nearest == DISPERSE_NONE && cover->space.algorithm == DISPERSE_COVER_GRID
               ? disperse_cover_grid_ball(&cover->balls, position)
               : nearest;
}

static inline void write_ball(const disperse_cover *cover, size_t ball, size_t *number,
                              double *centre) {
    if (number) {
        *number = ball;
    }
    if (centre) {
        const size_t dimension = cover->space.dimension;
        const double *centres = cover->space.is_embedded ? cover->centres : cover->balls.positions;
        memcpy(centre, centres + ball * dimension, dimension * sizeof *centre);
    }
}

/* Adds the next block of a batch, and moves *done past each point that succeeds. */
static disperse_status add_block(disperse_cover *cover, size_t count, const double *points,
                                 size_t *balls, double *centres, size_t *done) {
    const size_t dimension = cover->space.dimension;
    const size_t searched = cover->balls.count;
    size_t size = disperse_cover_block_size(&cover->balls, count - *done);
    const double *positions[COVER_BLOCK];
    const disperse_status refusal = disperse_cover_embed_block(
        &cover->space, points + *done * dimension, cover->room, positions, &size);
    disperse_cover_match matches[COVER_BLOCK];
    disperse_cover_index_search(&cover->balls, size, positions, matches);
    for (size_t i = 0; searched > 0 && i < size; i++) {
        disperse_prefetch(cover->point_counts + (matches[i].ball < searched ? matches[i].ball : 0));
    }
    for (size_t i = 0; i < size; i++) {
        const size_t at = *done;
        disperse_cover_index_update(&cover->balls, searched, positions[i], &matches[i]);
        if (matches[i].is_tied &&
            !disperse_cover_index_settle(&cover->balls, positions[i], &matches[i])) {
            return DISPERSE_NO_MEMORY;
        }
        size_t ball = ball_joined(cover, positions[i], matches[i].ball);
        if (ball == DISPERSE_NONE) {
            ball = cover->balls.count;
            DISPERSE_TRY(open_ball(cover, points + at * dimension, positions[i]));
        }
        cover->point_counts[ball]++;
        cover->point_total++;
        write_ball(cover, ball, balls ? balls + at : NULL,
                   centres ? centres + at * dimension : NULL);
        *done = at + 1;
    }
    return refusal;
}

disperse_status disperse_cover_add(disperse_cover *cover, const double *point, size_t *ball,
                                   double *centre) {
    size_t done = 0;
    return cover && point ? add_block(cover, 1, point, ball, centre, &done) : DISPERSE_BAD_ARGUMENT;
}

disperse_status disperse_cover_add_many(disperse_cover *cover, size_t count, const double *points,
                                        size_t *balls, double *centres, size_t *added) {
    disperse_status status = cover && (points || count == 0) ? DISPERSE_OK : DISPERSE_BAD_ARGUMENT;
    size_t done = 0;
    while (status == DISPERSE_OK && done < count) {
        status = disperse_cover_goes_on(&cover->space, done, count)
                     ? add_block(cover, count, points, balls, centres, &done)
                     : DISPERSE_CANCELLED;
    }
    if (added) {
        *added = done;
    }
    return status;
}

disperse_status disperse_cover_find(const disperse_cover *cover, const double *point, size_t *ball,
                                    double *centre) {
    if (!cover || !point) {
        return DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_TRY(disperse_cover_space_check(&cover->space, point));
    double room[DISPERSE_COVER_MAX_DIMENSION];
    const double *position = disperse_cover_embed(&cover->space, point, room);
    const size_t found =
        ball_joined(cover, position, disperse_cover_index_nearest(&cover->balls, position));
    if (found == DISPERSE_NONE) {
        return DISPERSE_NOT_FOUND;
    }
    write_ball(cover, found, ball, centre);
    return DISPERSE_OK;
}

disperse_status disperse_cover_get(const disperse_cover *cover, size_t ball, double *centre,
                                   size_t *point_count) {
    if (!cover) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (ball >= cover->balls.count) {
        return DISPERSE_UNKNOWN_ID;
    }
    write_ball(cover, ball, NULL, centre);
    if (point_count) {
        *point_count = cover->point_counts[ball];
    }
    return DISPERSE_OK;
}

size_t disperse_cover_count(const disperse_cover *cover) {
    return cover ? cover->balls.count : 0;
}

disperse_status disperse_cover_list(const disperse_cover *cover, size_t capacity, double *centres,
                                    size_t *point_counts) {
    if (!cover) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (capacity < cover->balls.count) {
        return DISPERSE_SHORT_BUFFER;
    }
    for (size_t ball = 0; ball < cover->balls.count; ball++) {
        disperse_cover_get(cover, ball, centres ? centres + ball * cover->space.dimension : NULL,
                           point_counts ? point_counts + ball : NULL);
    }
    return DISPERSE_OK;
}

disperse_status disperse_cover_report(const disperse_cover *cover, disperse_report *report) {
    if (!cover || !report) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const disperse_cover_space *space = &cover->space;
    const size_t opened = cover->balls.count - cover->existing_count;
    const double *openers = space->algorithm == DISPERSE_COVER_CENTERED && opened > 0
                                ? disperse_cover_position(&cover->balls, cover->existing_count)
                                : cover->openers;
    const disperse_cover_outcome outcome = {
        algorithm_names[space->algorithm], cover->point_total, opened, openers, opened, NULL};
    return disperse_cover_write_report(space, outcome, report);
}
