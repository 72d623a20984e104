/* The matching takes any site that fits, mostly a low one. This shortens the displacements. */
#include "spread/lattice/matching.h"

enum { MOST_PASSES = 24, RANDOM_TRIES = 2 };

/* A site within half a step of a centre is the nearest to it. */
static const double nearest_squared = 0.25;

static double squared_offset(const disperse_matching *matching, uint32_t disk, disperse_site site) {
    double position[2];
    disperse_site_position(matching->occupancy.metric, site, position);
    return disperse_squared_distance(position, matching->disks[disk].centre, 2);
}

static bool holds(const disperse_matching *matching, uint32_t disk, disperse_site site) {
    const disperse_lattice_disk *shape = &matching->disks[disk];
    double position[2];
    disperse_site_position(matching->occupancy.metric, site, position);
    return disperse_planar_distance(matching->occupancy.metric, position, shape->centre) <=
           shape->radius;
}

/* Takes `site`, swapping with its owner if need be, when that lowers the sum of squared
 * displacements. DISPERSE_NOT_FOUND when it does not. */
static disperse_status try_site(disperse_matching *matching, uint32_t disk, disperse_site site) {
    const disperse_site old = matching->held[disk];
    const double gain = squared_offset(matching, disk, old) - squared_offset(matching, disk, site);
    if (gain <= 0 || !holds(matching, disk, site)) {
        return DISPERSE_NOT_FOUND;
    }
    const uint32_t owner = disperse_occupancy_owner(&matching->occupancy, site);
    if (owner == DISPERSE_SITE_BLOCKED) {
        return DISPERSE_NOT_FOUND;
    }
    if (owner != DISPERSE_SITE_FREE) {
        const double loss =
            squared_offset(matching, owner, old) - squared_offset(matching, owner, site);
        if (loss >= gain || !holds(matching, owner, old)) {
            return DISPERSE_NOT_FOUND;
        }
        matching->held[owner] = old;
    }
    matching->held[disk] = site;
    const disperse_allocator *allocator = matching->problem->context.allocator;
    return disperse_occupancy_set(&matching->occupancy, allocator, site, disk) &&
                   disperse_occupancy_set(&matching->occupancy, allocator, old, owner)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

static disperse_status try_near(disperse_matching *matching, uint32_t disk, double x, double y) {
    const disperse_metric metric = matching->occupancy.metric;
    const int64_t row = (int64_t)(y / disperse_row_height(metric) + 0.5);
    const int64_t column = (int64_t)(x - disperse_row_shift(metric, row) + 0.5);
    return try_site(matching, disk, (disperse_site){column, row});
}

/* Tries the site at the centre, those a half, a quarter and so on of the way there, some at random
 * in case the room is on the far side, and last the adjacent ones. */
static disperse_status step_in(disperse_matching *matching, uint32_t disk) {
    const double *centre = matching->disks[disk].centre;
    const disperse_site old = matching->held[disk];
    double from[2];
    disperse_site_position(matching->occupancy.metric, old, from);
    const double away = disperse_planar_distance(DISPERSE_METRIC_L2, from, centre);
    disperse_status status = DISPERSE_NOT_FOUND;
    double share = 1;
    while (status == DISPERSE_NOT_FOUND && share * away > DISPERSE_SQRT2) {
        status = try_near(matching, disk, from[0] + share * (centre[0] - from[0]),
                          from[1] + share * (centre[1] - from[1]));
        share /= 2;
    }
    for (int i = 0; i < RANDOM_TRIES && status == DISPERSE_NOT_FOUND && away > 2; i++) {
        const double x =
            centre[0] + disperse_random_between(&matching->problem->context.random, -away, away);
        const double y =
            centre[1] + disperse_random_between(&matching->problem->context.random, -away, away);
        status = try_near(matching, disk, x, y);
    }
    for (int64_t i = 0; i < 9 && status == DISPERSE_NOT_FOUND; i++) {
        const disperse_site adjacent = {old.column + i % 3 - 1, old.row + 1 - i / 3};
        status = try_site(matching, disk, adjacent);
    }
    return status;
}

disperse_status disperse_matching_shorten_moves(disperse_matching *matching) {
    const size_t count = matching->problem->count;
    size_t moves = count;
    for (int pass = 0; pass < MOST_PASSES && moves > count / 100; pass++) {
        moves = 0;
        /* From the top down, so that each site vacated is there for the disks below. */
        for (uint32_t disk = (uint32_t)count; disk-- > 0;) {
            if (matching->disks[disk].radius < 0 ||
                squared_offset(matching, disk, matching->held[disk]) <= nearest_squared) {
                continue;
            }
            const disperse_status status = step_in(matching, disk);
            if (status == DISPERSE_NO_MEMORY) {
                return status;
            }
            moves += status == DISPERSE_OK;
        }
    }
    return DISPERSE_OK;
}
