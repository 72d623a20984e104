/* Round disks follow Elzinga and Hearn: keep the two or three members that fix a circle, and
 * exchange one for the farthest member until none is outside. On the globe, the circle through
 * three members bounds a cap, so the same steps serve in three dimensions. */
#include "cover/offline/enclosing_disk.h"

#include <string.h>

enum {
    AXES = COVER_EMBEDDED_DIMENSION,
    MOST_EXCHANGES = 24 /* a handful is usual; this ends a cycle caused by rounding */
};

/* Relative to the newest member and in radii, so that no product overflows or underflows. */
typedef struct circle {
    double centre[AXES];
    double squared_radius;
    uint32_t support[2];
} circle;

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Takes `candidate` if it needs a smaller radius than `best` to reach the origin and all three. */
static void prefer_smaller(circle *best, circle candidate, double offsets[3][AXES]) {
    candidate.squared_radius = dot(candidate.centre, candidate.centre);
    for (size_t i = 0; i < 3; i++) {
        candidate.squared_radius =
            disperse_max(disperse_squared_distance(candidate.centre, offsets[i], AXES),
                         candidate.squared_radius);
    }
    if (candidate.squared_radius < best->squared_radius) {
        *best = candidate;
    }
}

/* The smallest circle round the support that passes through the origin. */
static circle circle_through_origin(double offsets[3][AXES], const uint32_t *support) {
    circle best = {.squared_radius = INFINITY, .support = {support[0], support[0]}};
    for (size_t i = 0; i < 3; i++) {
        const double *a = offsets[i];
        const circle across = {.centre = {a[0] / 2, a[1] / 2, a[2] / 2},
                               .support = {support[i], support[i]}};
        prefer_smaller(&best, across, offsets);

        const double *b = offsets[(i + 1) % 3];
        const double determinant = dot(a, a) * dot(b, b) - dot(a, b) * dot(a, b);
        if (determinant > 0) {
            const double along_a = dot(b, b) * (dot(a, a) - dot(a, b)) / (2 * determinant);
            const double along_b = dot(a, a) * (dot(b, b) - dot(a, b)) / (2 * determinant);
            circle through = {.support = {support[i], support[(i + 1) % 3]}};
            for (size_t axis = 0; axis < AXES; axis++) {
                through.centre[axis] = along_a * a[axis] + along_b * b[axis];
            }
            prefer_smaller(&best, through, offsets);
        }
    }
    return best;
}

/* Brings `newest` into the support. Returns the new circle's squared radius. */
static double exchange(const disperse_cover_crowd *crowd, uint32_t newest,
                       disperse_cover_disk *disk) {
    const double radius = crowd->space->shape.radius;
    const double per_radius = 1 / radius;
    const double *origin = crowd->members[newest].position;
    double offsets[3][AXES];
    for (size_t i = 0; i < 3; i++) {
        for (size_t axis = 0; axis < AXES; axis++) {
            offsets[i][axis] =
                (crowd->members[disk->support[i]].position[axis] - origin[axis]) * per_radius;
        }
    }
    const circle found = circle_through_origin(offsets, disk->support);
    for (size_t axis = 0; axis < AXES; axis++) {
        disk->position[axis] = origin[axis] + found.centre[axis] * radius;
    }
    disk->support[0] = found.support[0];
    disk->support[1] = found.support[1];
    disk->support[2] = newest;
    return found.squared_radius * radius * radius;
}

/* Of a disk's members and its guest, the one farthest from `position`. */
static uint32_t farthest_from(const disperse_cover_crowd *crowd, uint32_t guest,
                              const disperse_cover_disk *disk, const double *position) {
    uint32_t farthest = guest;
    double largest = disperse_cover_member_distance(crowd, guest, position);
    for (uint32_t at = disk->first; at != COVER_NO_MEMBER; at = crowd->members[at].next) {
        const double squared = disperse_cover_member_distance(crowd, at, position);
        farthest = squared > largest ? at : farthest;
        largest = disperse_max(squared, largest);
    }
    return farthest;
}

/* Returns the member farthest from the new position, or COVER_NO_MEMBER when the support alone does
 * not fit. */
static uint32_t centre_circle(const disperse_cover_crowd *crowd, uint32_t guest,
                              disperse_cover_disk *disk) {
    uint32_t farthest = guest;
    for (size_t step = 0; step < MOST_EXCHANGES; step++) {
        const double reached = exchange(crowd, farthest, disk);
        if (!(reached <= disperse_round_up(crowd->limit))) {
            return COVER_NO_MEMBER;
        }
        farthest = farthest_from(crowd, guest, disk, disk->position);
        if (farthest == disk->support[0] || farthest == disk->support[1] ||
            farthest == disk->support[2] ||
            disperse_cover_member_distance(crowd, farthest, disk->position) <=
                disperse_round_up(reached)) {
            break;
        }
    }
    return farthest;
}

/* Returns the same, and keeps as support only the member farthest from the guest. */
static uint32_t centre_square(const disperse_cover_crowd *crowd, uint32_t guest,
                              disperse_cover_disk *disk) {
    const double *start = crowd->members[guest].position;
    const uint32_t opposite = farthest_from(crowd, guest, disk, start);
    disk->support[0] = disk->support[1] = disk->support[2] = opposite;
    if (disperse_cover_member_distance(crowd, opposite, start) > 4 * crowd->limit) {
        return COVER_NO_MEMBER;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        double low = start[axis];
        double high = start[axis];
        for (uint32_t at = disk->first; at != COVER_NO_MEMBER; at = crowd->members[at].next) {
            low = disperse_min(low, crowd->members[at].position[axis]);
            high = disperse_max(high, crowd->members[at].position[axis]);
        }
        disk->position[axis] = (low + high) / 2;
    }
    return farthest_from(crowd, guest, disk, disk->position);
}

uint32_t disperse_cover_enclose(const disperse_cover_crowd *crowd, uint32_t guest,
                                disperse_cover_disk *disk) {
    disperse_cover_disk moved = *disk;
    uint32_t farthest = crowd->space->shape.metric == DISPERSE_METRIC_L2
                            ? centre_circle(crowd, guest, &moved)
                            : centre_square(crowd, guest, &moved);
    if (farthest != COVER_NO_MEMBER) {
        memcpy(moved.centre, moved.position, sizeof moved.centre);
        if (crowd->space->geo) {
            /* What counts is the position of the degrees that the caller will be given. */
            disperse_sphere_point(moved.position, moved.centre);
            disperse_cover_embed(crowd->space, moved.centre, moved.position);
            farthest = farthest_from(crowd, guest, disk, moved.position);
        }
        if (disperse_cover_member_distance(crowd, farthest, moved.position) <= crowd->limit) {
            *disk = moved;
            return COVER_NO_MEMBER;
        }
    }
    uint32_t blocker = guest;
    double largest = 0;
    for (size_t i = 0; i < 3; i++) {
        const double squared =
            disperse_cover_member_distance(crowd, moved.support[i], crowd->members[guest].position);
        blocker = squared > largest ? moved.support[i] : blocker;
        largest = disperse_max(squared, largest);
    }
    return blocker;
}
