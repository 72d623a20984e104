/* A container as the algorithms see it: upright, and with a corner at the origin.
 *
 * A triangle stands on its sharpest corner, with its shortest side level at the top and its widest
 * corner at the top left. A rectangle stands on its shorter side. A disk has its centre at the
 * origin. To keep a gap, both the container and the circles are widened by half of it. A weight is
 * a squared radius.
 */
#ifndef DISPERSE_PACK_CONTAINER_H
#define DISPERSE_PACK_CONTAINER_H

#include "core/numbers.h"
#include "disperse/domain.h"
#include "disperse/pack.h"

/* Smaller circles are given this much room, as a share of the longest side, which keeps them
 * apart in double precision and bounds the depth of every structure. */
#define DISPERSE_PACK_LEAST_RADIUS (8 * DISPERSE_ROUNDING)

typedef struct pack_point {
    double x, y;
} pack_point;

typedef struct pack_disc {
    double x, y, radius;
} pack_disc;

typedef struct pack_wall {
    pack_point inward;
    double offset;
} pack_wall;

typedef struct pack_outline {
    /* In order round the outline. The first two meet at the origin. A disk has none. */
    pack_wall walls[4];
    size_t wall_count;
    bool obtuse;
    bool gathers;               /* circles go near the origin, and not to the lowest place */
    double size;                /* the longest side, or the diameter */
    double height, left, right; /* the top side's level and its two ends; of a disk, its box's */
    double bottom;
    /* What a rectangle's width has beyond `right`, and keeps at any scale. It makes up for the gap
     * when the caller's rectangle is to have a set aspect. Scaling takes it in. */
    double extra_width;
    double area, inradius;
    double capacity; /* the weight that always fits */
} pack_outline;

/* The caller's container, and the way from its outline's coordinates to the caller's. */
typedef struct pack_vessel {
    pack_outline outline;   /* widened by half the gap */
    pack_outline bare;      /* as it was given */
    double size, bare_size; /* of those two, in the caller's unit */
    pack_point origin, across, up;
    double unit; /* the length that counts as 1: a power of two, so that scaling is exact */
} pack_vessel;

/* Checks a container, and gives its outlines at size 1. Unless `obtuse_allowed`, a triangle must be
 * right. */
disperse_status disperse_pack_read_container(const disperse_pack_container *container, double gap,
                                             bool obtuse_allowed, pack_vessel *vessel);

/* Takes the outlines from size 1 to their true sizes in this unit. */
void disperse_pack_set_unit(pack_vessel *vessel, double unit);

pack_outline disperse_pack_rectangle(double width, double height);

/* The outline as the relaxation layer takes it. */
disperse_status disperse_pack_make_domain(const pack_outline *outline,
                                          const disperse_allocator *allocator,
                                          disperse_domain **domain);

/* A copy scaled about the origin. */
pack_outline disperse_pack_scale(const pack_outline *outline, double size);

/* The centre of a circle that touches wall `index` and the next, or the bottom of a disk. */
pack_point disperse_pack_corner(const pack_outline *outline, size_t index, double radius);

/* Slides `count` >= 1 discs together into the corner at the origin, and returns the size at which
 * the outline holds them. In a disk they stay where they are. */
double disperse_pack_enclose(const pack_outline *outline, size_t count, pack_disc *discs);

static inline bool pack_is_rectangle(const pack_outline *outline) {
    return outline->wall_count == 4;
}

static inline bool pack_is_triangle(const pack_outline *outline) {
    return outline->wall_count == 3;
}

static inline bool pack_is_disk(const pack_outline *outline) {
    return outline->wall_count == 0;
}

/* For an outline of size 1: the size that is as wide as `size` would be without the extra width. */
static inline double pack_size_as_wide(const pack_outline *outline, double size) {
    return size - outline->extra_width / outline->right;
}

/* How far inside a wall a point lies. */
static inline double pack_depth(const pack_wall *wall, double x, double y) {
    return wall->inward.x * x + wall->inward.y * y + wall->offset;
}

/* Whether a point is at least `clearance` inside the outline. */
static inline bool pack_is_inside(const pack_outline *outline, pack_point place, double clearance) {
    bool holds = !pack_is_disk(outline) ||
                 sqrt(place.x * place.x + place.y * place.y) <= outline->inradius - clearance;
    for (size_t i = 0; i < outline->wall_count; i++) {
        holds &= pack_depth(&outline->walls[i], place.x, place.y) >= clearance;
    }
    return holds;
}

/* Of two places, the one at the lesser level is preferred. */
static inline double pack_level_of(const pack_outline *outline, pack_point place) {
    return outline->gathers ? sqrt(place.x * place.x + place.y * place.y) : place.y;
}

/* Whether a point is less than `clearance` from a disc. */
static inline bool pack_closer_than(const pack_disc *disc, double x, double y, double clearance) {
    const double reach = disc->radius + clearance;
    return (disc->x - x) * (disc->x - x) + (disc->y - y) * (disc->y - y) < reach * reach;
}

/* The overlap that is put down to rounding, so that an exact fit is a fit. */
static inline double pack_tolerance(const pack_outline *outline) {
    return DISPERSE_ROUNDING / 4 * outline->size;
}

/* Whether circles of this total weight are sure to fit. */
static inline bool pack_within(double weight, double capacity) {
    return weight <= disperse_round_up(capacity);
}

/* The largest power of two that is at most `length`. */
static inline double pack_unit_for(double length) {
    return ldexp(1, ilogb(length));
}

static inline pack_point pack_to_caller(const pack_vessel *vessel, double x, double y) {
    return (pack_point){vessel->origin.x + vessel->unit * (x * vessel->across.x + y * vessel->up.x),
                        vessel->origin.y +
                            vessel->unit * (x * vessel->across.y + y * vessel->up.y)};
}

#endif
