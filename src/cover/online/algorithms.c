#include "cover/online/algorithms.h"

#include <string.h>

/* Grid: the balls are the cubes of a fixed grid with a corner at the origin. */
static void grid_centre(const disperse_cover_shape *shape, const double *point, double *centre) {
    for (size_t axis = 0; axis < shape->dimension; axis++) {
        centre[axis] = (2 * floor(point[axis] / (2 * shape->radius)) + 1) * shape->radius;
    }
}

size_t disperse_cover_grid_ball(const disperse_cover_index *balls, const double *point) {
    double centre[DISPERSE_COVER_MAX_DIMENSION];
    grid_centre(&balls->shape, point, centre);
    const size_t ball = disperse_cover_index_nearest(balls, centre);
    return ball != DISPERSE_NONE && disperse_cover_in_box(disperse_cover_position(balls, ball),
                                                          centre, centre, balls->shape.dimension)
               ? ball
               : DISPERSE_NONE;
}

typedef struct clearing {
    const double *point;
    double reach;
} clearing;

static bool is_outside(void *context, size_t ball, const double *centre) {
    (void)ball;
    const clearing *round = context;
    return disperse_squared_distance(centre, round->point, 2) > round->reach * round->reach;
}

/* Whether no centre is within three radii. The box leaves room for rounding. */
static bool is_lone(const disperse_cover_index *balls, const double *point) {
    clearing round = {point, 3 * balls->shape.radius};
    if (balls->method == COVER_TREE) {
        return disperse_kdtree_any_within(&balls->tree, point, round.reach) == DISPERSE_NONE;
    }
    const disperse_cover_box box = {{point[0], point[1]}, {1.01 * round.reach, 1.01 * round.reach}};
    return disperse_cover_index_visit(balls, &box, is_outside, &round);
}

/* Hybrid: a lone point gets a disk of its own, and crowded points share a hexagonal tiling, which
 * is the thinnest way to cover the plane. */
static void hybrid_centre(const disperse_cover_index *balls, const double *point, double *centre) {
    if (is_lone(balls, point)) {
        memcpy(centre, point, 2 * sizeof *centre);
        return;
    }
    /* Cells are this much of the largest that fit, so that rounding never leaves a corner outside.
     */
    const double cell_scale = 1 - 0x1p-12;
    const double radius = balls->shape.radius;
    /* The centres form two rectangular grids, one in the middle of the other's cells. */
    const double periods[2] = {DISPERSE_SQRT3 * cell_scale * radius, 3 * cell_scale * radius};
    double corner[2];
    double middle[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double place = point[axis] / periods[axis];
        corner[axis] = floor(place + 0.5) * periods[axis];
        middle[axis] = (floor(place) + 0.5) * periods[axis];
    }
    const bool corner_is_nearer =
        disperse_squared_distance(point, corner, 2) <= disperse_squared_distance(point, middle, 2);
    memcpy(centre, corner_is_nearer ? corner : middle, 2 * sizeof *centre);
}

/* Rounds down, where C's division rounds towards zero. */
static int64_t half_of(int64_t value) {
    return (value - (value % 2 != 0)) / 2;
}

/* The middle of the pair of integers that holds `value`, when pairs start at `shift` + 2k. */
static double middle_of_pair(int64_t value, int64_t shift) {
    return (double)(2 * half_of(value - shift) + shift) + 0.5;
}

/* The lattice algorithms (Theorems 5 to 7): each lattice is cut into blocks that fit a unit ball,
 * staggered so that no ball meets many of them. */
static void square_lattice_centre(const double *point, double *centre) {
    const int64_t y = (int64_t)point[1];
    centre[0] = middle_of_pair((int64_t)point[0], half_of(y));
    centre[1] = middle_of_pair(y, 0);
}

static void cubic_lattice_centre(const double *point, double *centre) {
    const int64_t y = (int64_t)point[1];
    const int64_t z = (int64_t)point[2];
    const int64_t layer = half_of(z);
    centre[0] = middle_of_pair((int64_t)point[0], half_of(y - layer));
    centre[1] = middle_of_pair(y, layer);
    centre[2] = middle_of_pair(z, 0);
}

static void hex_lattice_centre(const double *point, double *centre) {
    /* Centres have s + 3t divisible by 7, and their six neighbours take the other remainders. */
    static const int64_t offsets[7][2] = {{0, 0},  {1, 0},  {-1, 1}, {0, 1},
                                          {0, -1}, {1, -1}, {-1, 0}};
    const int64_t s = (int64_t)point[0];
    const int64_t t = (int64_t)point[1];
    const int64_t *offset = offsets[((s + 3 * t) % 7 + 7) % 7];
    centre[0] = (double)(s - offset[0]);
    centre[1] = (double)(t - offset[1]);
}

void disperse_cover_choose_centre(disperse_cover_algorithm algorithm,
                                  const disperse_cover_index *balls, const double *point,
                                  double *centre) {
    if (algorithm == DISPERSE_COVER_HYBRID) {
        hybrid_centre(balls, point, centre);
    } else if (algorithm == DISPERSE_COVER_GRID) {
        grid_centre(&balls->shape, point, centre);
    } else if (algorithm == DISPERSE_COVER_SQUARE_LATTICE) {
        square_lattice_centre(point, centre);
    } else if (algorithm == DISPERSE_COVER_HEX_LATTICE) {
        hex_lattice_centre(point, centre);
    } else {
        cubic_lattice_centre(point, centre);
    }
}
