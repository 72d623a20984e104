/* The online handle: find the ball that holds a point, or open one. */
#include "disperse/cover.h"

#include "core/memory.h"
#include "core/report.h"
#include "cover/batch.h"
#include "cover/bound.h"
#include "cover/online/algorithms.h"

#include <string.h>

typedef struct double_array {
    double *values;
    size_t capacity;
} double_array;

struct disperse_cover {
    disperse_cover_space space;
    disperse_allocator allocator;
    disperse_progress progress;
    disperse_cover_index balls;
    size_t *point_counts;
    size_t point_count_capacity;
    double_array centres; /* only where they differ from the balls' positions */
    double_array openers; /* the position that opened each ball, unless that is its centre */
    double *rooms;        /* for the positions of a batch */
    size_t existing_count, point_total;
};

static const char *const algorithm_names[] = {"centered",       "hybrid",      "grid",
                                              "square-lattice", "hex-lattice", "cubic-lattice"};

/* Room for row `row`, which is the last or one past it; null when memory runs out. */
static double *last_row(double_array *array, const disperse_allocator *allocator, size_t row,
                        size_t width) {
    return DISPERSE_RESERVE(allocator, array->values, array->capacity, (row + 1) * width)
               ? array->values + row * width
               : NULL;
}

/* Fills in the next ball's entries, which count for nothing until the index has the ball. */
static bool prepare_ball(disperse_cover *cover, const double *centre) {
    const size_t ball = cover->balls.count;
    if (!DISPERSE_RESERVE(&cover->allocator, cover->point_counts, cover->point_count_capacity,
                          ball + 1) ||
        !cover->point_counts) {
        return false;
    }
    cover->point_counts[ball] = 0;
    if (!cover->space.is_embedded) {
        return true;
    }
    double *kept = last_row(&cover->centres, &cover->allocator, ball, cover->space.dimension);
    if (kept) {
        disperse_cover_centre_on(&cover->space, centre, kept);
    }
    return kept != NULL;
}

static disperse_status add_existing(disperse_cover *cover, const double *centre) {
    const disperse_status status = disperse_cover_space_check_centre(&cover->space, centre);
    if (status != DISPERSE_OK) {
        return status;
    }
    const double *position = disperse_cover_embed(&cover->space, centre, cover->rooms);
    return prepare_ball(cover, centre)
               ? disperse_cover_index_add_given(&cover->balls, &cover->allocator, position)
               : DISPERSE_NO_MEMORY;
}

disperse_status disperse_cover_create(size_t dimension, double radius,
                                      const disperse_cover_options *options,
                                      disperse_cover **cover) {
    if (!cover) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *cover = NULL;
    const disperse_cover_options chosen = options ? *options : (disperse_cover_options){0};
    disperse_cover_space space;
    disperse_status status = disperse_cover_space_make(dimension, radius, &chosen, &space);
    if (status != DISPERSE_OK || chosen.levels > 1) {
        return status != DISPERSE_OK ? status : DISPERSE_BAD_ARGUMENT;
    }
    disperse_cover *made = disperse_allocate(&chosen.allocator, 1, sizeof *made);
    if (!made) {
        return DISPERSE_NO_MEMORY;
    }
    *made = (disperse_cover){.space = space,
                             .allocator = chosen.allocator,
                             .progress = chosen.progress,
                             .balls = disperse_cover_index_make(
                                 space.shape, space.is_cosine ? COVER_OLDEST : COVER_NEAREST),
                             .rooms = disperse_cover_make_rooms(&space, &chosen.allocator),
                             .existing_count = chosen.existing_count};
    status = made->rooms ? DISPERSE_OK : DISPERSE_NO_MEMORY;
    for (size_t ball = 0; ball < chosen.existing_count && status == DISPERSE_OK; ball++) {
        status = add_existing(made, chosen.existing + ball * dimension);
    }
    if (status != DISPERSE_OK) {
        disperse_cover_destroy(made);
        return status;
    }
    *cover = made;
    return DISPERSE_OK;
}

void disperse_cover_destroy(disperse_cover *cover) {
    if (cover) {
        disperse_cover_index_free(&cover->balls, &cover->allocator);
        disperse_release(&cover->allocator, cover->point_counts);
        disperse_release(&cover->allocator, cover->centres.values);
        disperse_release(&cover->allocator, cover->openers.values);
        disperse_release(&cover->allocator, cover->rooms);
        disperse_release(&cover->allocator, cover);
    }
}

static void choose_centre(const disperse_cover *cover, const double *point, double *centre) {
    switch (cover->space.algorithm) {
    case DISPERSE_COVER_HYBRID:
        disperse_cover_hybrid_centre(&cover->balls, point, centre);
        break;
    case DISPERSE_COVER_GRID:
        disperse_cover_grid_centre(cover->space.shape, point, centre);
        break;
    case DISPERSE_COVER_SQUARE_LATTICE:
        disperse_cover_square_lattice_centre(point, centre);
        break;
    case DISPERSE_COVER_HEX_LATTICE:
        disperse_cover_hex_lattice_centre(point, centre);
        break;
    default:
        disperse_cover_cubic_lattice_centre(point, centre);
    }
}

static disperse_status add_ball(disperse_cover *cover, const double *centre,
                                const double *position) {
    return prepare_ball(cover, centre)
               ? disperse_cover_index_add(&cover->balls, &cover->allocator, position)
               : DISPERSE_NO_MEMORY;
}

static disperse_status open_ball(disperse_cover *cover, const double *point,
                                 const double *position) {
    if (cover->space.algorithm == DISPERSE_COVER_CENTERED) {
        return add_ball(cover, point, position);
    }
    const size_t width = cover->space.shape.dimension;
    double *opener = last_row(&cover->openers, &cover->allocator,
                              cover->balls.count - cover->existing_count, width);
    if (!opener) {
        return DISPERSE_NO_MEMORY;
    }
    memcpy(opener, position, width * sizeof *opener);
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    double room[COVER_EMBEDDED_DIMENSION];
    choose_centre(cover, point, centre);
    return add_ball(cover, centre, disperse_cover_embed(&cover->space, centre, room));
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
        const double *centres =
            cover->space.is_embedded ? cover->centres.values : cover->balls.positions;
        memcpy(centre, centres + ball * dimension, dimension * sizeof *centre);
    }
}

/* Adds the next block of a batch, and moves *done past each point that succeeds. */
static disperse_status add_block(disperse_cover *cover, size_t count, const double *points,
                                 size_t *balls, double *centres, size_t *done) {
    const size_t dimension = cover->space.dimension;
    const double *positions[COVER_FILTER_BLOCK];
    disperse_cover_block block;
    block.positions = positions;
    const disperse_status refusal = disperse_cover_embed_block(
        &cover->space, &cover->balls, count - *done, points + *done * dimension, cover->rooms,
        positions, &block.count);
    disperse_cover_index_begin(&cover->balls, &block);
    const bool is_filtered = cover->balls.method == COVER_FILTER;
    for (size_t i = 0; !is_filtered && block.searched > 0 && i < block.count; i++) {
        disperse_prefetch(cover->point_counts +
                          (block.nearest[i] < block.searched ? block.nearest[i] : 0));
    }
    for (size_t i = 0; i < block.count; i++) {
        const size_t at = *done;
        size_t ball =
            ball_joined(cover, positions[i], disperse_cover_index_finish(&cover->balls, &block, i));
        disperse_status status = DISPERSE_OK;
        if (ball == DISPERSE_NONE) {
            ball = cover->balls.count;
            status = open_ball(cover, points + at * dimension, positions[i]);
        } else if (is_filtered) {
            status =
                disperse_cover_index_settle(&cover->balls, &cover->allocator, &block, i, &ball);
        }
        if (status != DISPERSE_OK) {
            return status;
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
        status = disperse_cover_goes_on(&cover->progress, done, count)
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
    const disperse_status status = disperse_cover_space_check(&cover->space, point);
    if (status != DISPERSE_OK) {
        return status;
    }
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
    double bound = 0;
    if (opened > 0) {
        const double *openers =
            space->algorithm == DISPERSE_COVER_CENTERED
                ? disperse_cover_index_position(&cover->balls, cover->existing_count)
                : cover->openers.values;
        const disperse_status status =
            disperse_cover_lower_bound(space, &cover->allocator, openers, opened, opened, &bound);
        if (status != DISPERSE_OK) {
            return status;
        }
    }
    *report = disperse_report_make(algorithm_names[space->algorithm], cover->point_total,
                                   (double)opened, bound, disperse_cover_guarantee(space));
    return DISPERSE_OK;
}
