#include "spread/bound/bounds.h"

#include "domain/domain.h"
#include "relax/energy.h"
#include "spread/bound/enclosure.h"

enum {
    REFINED_SPOTS = 12,
    MOST_STEPS = 40,
    TABLED_COUNTS = 64,
    WORK_A_CANDIDATE = 12,
    WORK_A_SPOT = 20
};

/* A crowd's tightest cluster is sought within this many times its own radius. */
static const double crowd_reach = 1.5;

/* Small clusters are sought within this many times the bound of each centre. */
static const double local_reach = 2;

/* More than the rounding of a sum of DISPERSE_SPREAD_MAX_COUNT areas. */
static const double area_slack = 1e-7;

/* In squares of the largest extent. Products with less could underflow. */
static const double least_area = 1e-100;

/* Disks among which to look for a cluster. Any choice of them gives a true bound. */
typedef struct candidates {
    disperse_spreading *problem;
    disperse_keyed *disks;         /* keyed by how far each reaches from the last spot tried */
    size_t count;                  /* as many again serve for sorting */
    double spacing[TABLED_COUNTS]; /* disperse_ball_spacing of the commonest counts */
} candidates;

/* The disks that lie wholly within `radius` of `spot`, and the bound that they give. */
typedef struct cluster {
    double spot[2], radius, bound;
} cluster;

static void lower_bound_to(disperse_spreading *problem, double bound) {
    problem->bound = disperse_min(bound, problem->bound);
}

void disperse_bound_pair(disperse_spreading *problem, size_t a, size_t b) {
    if (b == DISPERSE_NONE) {
        return;
    }
    const disperse_bodies *form = &problem->form;
    const double *from = problem->centres + problem->dimension * a;
    const double *to = problem->centres + problem->dimension * b;
    const double freedom = problem->radii[a] + problem->radii[b] + 2 * problem->rounding;
    const double longest = problem->globe ? DISPERSE_PI : (double)INFINITY;
    double room[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double apart = form->shape == DISPERSE_BODIES_BOXES
                                 ? fabs(from[axis] - to[axis])
                                 : disperse_spreading_distance(problem, from, to);
        const double extent = disperse_pair_extent(form, form->shape, a, b, axis);
        room[axis] =
            extent > 0 ? disperse_min(apart + freedom, longest) / extent : (double)INFINITY;
    }
    lower_bound_to(problem, disperse_round_up(disperse_max(room[0], room[1])));
}

/* The largest s at which symbols of this area times s^2 fit a box whose sides grow by s times the
 * overhangs. */
static double scale_by_area(double area, const double *sides, const double *overhangs) {
    const double excess = (1 - area_slack) * area - overhangs[0] * overhangs[1];
    const double across = sides[0] + DISPERSE_MIN_LENGTH; /* so that no product underflows */
    const double up = sides[1] + DISPERSE_MIN_LENGTH;
    const double half = (across * overhangs[1] + up * overhangs[0]) / 2;
    if (excess < least_area) {
        return INFINITY;
    }
    const double scale = (half + hypot(half, sqrt(excess) * sqrt(across) * sqrt(up))) / excess;
    return isfinite(scale) ? scale * (1 + area_slack) : (double)INFINITY;
}

void disperse_bound_by_room(disperse_spreading *problem) {
    const disperse_bodies *form = &problem->form;
    const disperse_domain *domain = problem->globe ? problem->globe : form->domain;
    if (domain && !form->sizes && problem->metric == DISPERSE_METRIC_L2) {
        const double spacing = disperse_domain_spacing_bound(domain, problem->count, 0);
        lower_bound_to(problem, disperse_round_up(spacing / problem->unit));
    }
    if (problem->globe) {
        /* No circle is wider than a region that is less than half a turn across. */
        const double bare =
            2 * disperse_bodies_largest_size(form) * (1 - area_slack) - problem->gap;
        if (form->sizes && domain->diameter < 2 && bare > 0) {
            const double inside = disperse_sphere_angle(domain->diameter) / bare;
            lower_bound_to(problem, inside < problem->goal ? inside : (double)INFINITY);
        }
        return;
    }
    const double unit = disperse_max(disperse_bodies_largest_size(form), DISPERSE_MIN_LENGTH);
    double area = 0;
    for (size_t i = 0; i < problem->count; i++) {
        area += disperse_body_area(form, i, unit);
    }
    double sides[2];
    double walls[2];
    double widths[2] = {0, 0};
    for (size_t axis = 0; axis < 2; axis++) {
        double low = INFINITY;
        double high = -(double)INFINITY;
        for (size_t i = 0; i < problem->count; i++) {
            const double freedom = form->locked_axes >> axis & 1 ? 0 : problem->radii[i];
            low = disperse_min(low, problem->centres[2 * i + axis] - freedom);
            high = disperse_max(high, problem->centres[2 * i + axis] + freedom);
            widths[axis] = disperse_max(
                widths[axis], 2 * disperse_body_extent(form, form->shape, i, axis) / unit);
        }
        walls[axis] = form->domain ? (form->domain->high[axis] - form->domain->low[axis]) / unit
                                   : (double)INFINITY;
        sides[axis] = disperse_min(
            walls[axis], (high - low + disperse_resolution(fabs(low) + fabs(high))) / unit);
    }
    lower_bound_to(problem, scale_by_area(area, sides, widths));
    if (form->domain && form->sizes) {
        const double gaps[2] = {problem->gap / unit, problem->gap / unit};
        double inside = scale_by_area(area, walls, gaps);
        for (size_t axis = 0; axis < 2; axis++) {
            const double bare = (1 - area_slack) * widths[axis] - gaps[axis];
            inside = bare > 0 ? disperse_min(inside, walls[axis] / bare) : inside;
        }
        /* Past the goal, the boundary no longer limits the value. */
        lower_bound_to(problem, inside < problem->goal ? inside : (double)INFINITY);
    }
}

static disperse_status bound_pinned(disperse_spreading *problem) {
    double *pinned = problem->trial;
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        if (problem->radii[i] == 0) {
            disperse_copy_point(pinned + 2 * count++, problem->centres + 2 * i);
        }
    }
    disperse_pair closest = {.distance = INFINITY};
    if (count >= 2) {
        DISPERSE_TRY(disperse_spreading_measure(problem, count, pinned, &closest));
    }
    lower_bound_to(problem, disperse_round_up(closest.distance));
    if (problem->bound >= DISPERSE_MIN_LENGTH) {
        return DISPERSE_OK;
    }
    /* A bound too short to square must be a true 0. The other metric squares nothing. */
    if (count >= 2 && !disperse_closest_pair(&problem->grid, problem->context.allocator, count,
                                             pinned, DISPERSE_METRIC_LINF, &closest)) {
        return DISPERSE_NO_MEMORY;
    }
    return closest.distance == 0 ? DISPERSE_OK : DISPERSE_PRECISION_LIMIT;
}

/* Null `disks` means the first `count` of the problem. */
static void bound_together(disperse_spreading *problem, const uint32_t *disks, size_t count) {
    disperse_hull hull;
    disperse_hull_start(&hull, problem->metric,
                        problem->centres + (disks ? 2 * (size_t)*disks : 0));
    for (size_t i = 0; i < count; i++) {
        const size_t disk = disks ? disks[i] : i;
        disperse_hull_add(&hull, problem->centres + 2 * disk, problem->radii[disk]);
    }
    problem->bound = disperse_hull_spacing(&hull, problem->bound);
}

disperse_status disperse_bound_roughly(disperse_spreading *problem) {
    disperse_bound_pair(problem, problem->closest.index[0], problem->closest.index[1]);
    bound_together(problem, NULL, problem->count);
    return bound_pinned(problem);
}

static bool start_candidates(candidates *near, disperse_spreading *problem) {
    *near = (candidates){.problem = problem};
    for (size_t count = 2; count < TABLED_COUNTS; count++) {
        near->spacing[count] = disperse_ball_spacing(problem->metric, count);
    }
    near->disks =
        disperse_allocate(problem->context.allocator, 2 * problem->count, sizeof *near->disks);
    return near->disks != NULL;
}

/* The tightest cluster around a spot. */
static cluster try_spot(candidates *near, double x, double y) {
    disperse_spreading *problem = near->problem;
    cluster best = {{x, y}, 0, INFINITY};
    for (size_t i = 0; i < near->count; i++) {
        const size_t disk = near->disks[i].index;
        near->disks[i].key =
            disperse_planar_distance(problem->metric, best.spot, problem->centres + 2 * disk) +
            problem->radii[disk];
    }
    disperse_sort(near->disks, near->count, near->disks + near->count);
    for (size_t count = 2; count <= near->count; count++) {
        const double radius = near->disks[count - 1].key;
        const double bound =
            radius * (count < TABLED_COUNTS ? near->spacing[count]
                                            : disperse_ball_spacing(problem->metric, count));
        if (bound < best.bound) {
            best.radius = radius;
            best.bound = bound;
        }
    }
    lower_bound_to(problem, disperse_round_up(best.bound));
    disperse_budget_spend(&problem->context.budget, WORK_A_CANDIDATE * near->count);
    return best;
}

/* Moves a cluster's spot while that tightens it, and then bounds the hull of each count of the
 * disks nearest to it. */
static disperse_status refine(candidates *near, cluster best) {
    /* The compass points, each far from the one before. */
    static const double ways[][2] = {{1, 0},  {-0.7, 0.7}, {0, -1}, {0.7, 0.7},
                                     {-1, 0}, {0.7, -0.7}, {0, 1},  {-0.7, -0.7}};
    disperse_spreading *problem = near->problem;
    double step = best.radius / 4;
    for (size_t tried = 0, way = 0; tried < MOST_STEPS; tried++) {
        const cluster next = try_spot(near, best.spot[0] + step * ways[way % 8][0],
                                      best.spot[1] + step * ways[way % 8][1]);
        if (next.bound < best.bound) {
            best = next;
        } else if (++way % 4 == 0) {
            step /= 2;
        }
        DISPERSE_TRY(disperse_context_spend(&problem->context, 0));
    }
    try_spot(near, best.spot[0], best.spot[1]);
    disperse_hull hull;
    disperse_hull_start(&hull, problem->metric, best.spot);
    for (size_t i = 0; i < near->count; i++) {
        const size_t disk = near->disks[i].index;
        disperse_hull_add(&hull, problem->centres + 2 * disk, problem->radii[disk]);
        problem->bound = disperse_hull_spacing(&hull, problem->bound);
    }
    return DISPERSE_OK;
}

disperse_status disperse_bound_crowd(disperse_spreading *problem, const uint32_t *crowd,
                                     size_t crowd_count) {
    if (crowd_count == 0) {
        return DISPERSE_OK;
    }
    bound_together(problem, crowd, crowd_count);
    candidates near;
    if (!start_candidates(&near, problem)) {
        return DISPERSE_NO_MEMORY;
    }
    const double *first = problem->centres + 2 * (size_t)crowd[0];
    double offset[2] = {0, 0};
    for (size_t i = 0; i < crowd_count; i++) {
        near.disks[near.count++].index = crowd[i];
        offset[0] += problem->centres[2 * (size_t)crowd[i]] - first[0];
        offset[1] += problem->centres[2 * (size_t)crowd[i] + 1] - first[1];
    }
    const cluster start = try_spot(&near, first[0] + offset[0] / (double)crowd_count,
                                   first[1] + offset[1] / (double)crowd_count);
    const double reach = crowd_reach * near.disks[crowd_count - 1].key;
    near.count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        const double *centre = problem->centres + 2 * i;
        if (disperse_planar_distance(problem->metric, start.spot, centre) + problem->radii[i] <=
            reach) {
            near.disks[near.count++].index = i;
        }
    }
    const disperse_status status = refine(&near, try_spot(&near, start.spot[0], start.spot[1]));
    disperse_release(problem->context.allocator, near.disks);
    return status;
}

/* Takes as candidates the disks near a spot, from a grid of those that `small` lists. */
static void gather(candidates *near, const uint32_t *small, const double *spot, double reach) {
    disperse_neighbour_search search = disperse_neighbours_near(&near->problem->grid, spot, reach);
    near->count = 0;
    for (const disperse_neighbour *found; (found = disperse_neighbours_next(&search));) {
        near->disks[near->count++].index = small[found->index];
    }
}

/* Keeps the tightest clusters, best first, and only the best of those around one place. */
static void keep_if_tight(disperse_metric metric, cluster *kept, cluster found) {
    size_t at = REFINED_SPOTS - 1;
    for (size_t i = 0; i < at && found.bound < kept[at].bound; i++) {
        if (disperse_planar_distance(metric, kept[i].spot, found.spot) < kept[i].radius / 2) {
            at = i;
        }
    }
    if (found.bound < kept[at].bound) {
        for (; at > 0 && kept[at - 1].bound > found.bound; at--) {
            kept[at] = kept[at - 1];
        }
        kept[at] = found;
    }
}

/* `small` is room to list the disks that are small enough to matter. */
static disperse_status search_neighbourhoods(candidates *near, uint32_t *small) {
    disperse_spreading *problem = near->problem;
    disperse_neighbours *grid = &problem->grid;
    const double reach = local_reach * problem->bound;
    size_t count = 0;
    for (size_t i = 0; i < problem->count; i++) {
        if (problem->radii[i] < reach) {
            disperse_copy_point(problem->trial + 2 * count, problem->centres + 2 * i);
            small[count++] = (uint32_t)i;
        }
    }
    if (!disperse_neighbours_build(grid, problem->context.allocator, count, problem->trial,
                                   reach)) {
        return DISPERSE_NO_MEMORY;
    }
    cluster kept[REFINED_SPOTS];
    for (size_t i = 0; i < REFINED_SPOTS; i++) {
        kept[i] = (cluster){.bound = INFINITY};
    }
    for (size_t i = 0; i < count; i++) {
        const disperse_neighbour *entry = &grid->entries[i];
        const size_t disk = small[entry->index];
        /* Far enough for every pair that could lower the bound. */
        gather(near, small, entry->point,
               disperse_max(local_reach * problem->bound - problem->radii[disk], 0));
        for (size_t k = 0; k < near->count; k++) {
            if (near->disks[k].index != disk) {
                disperse_bound_pair(problem, disk, near->disks[k].index);
            }
        }
        keep_if_tight(problem->metric, kept, try_spot(near, entry->point[0], entry->point[1]));
        DISPERSE_TRY(disperse_context_spend(&problem->context, WORK_A_SPOT));
    }
    for (size_t i = 0; i < REFINED_SPOTS && isfinite(kept[i].bound); i++) {
        gather(near, small, kept[i].spot, 3 * reach);
        DISPERSE_TRY(refine(near, kept[i]));
    }
    return DISPERSE_OK;
}

disperse_status disperse_bound_locally(disperse_spreading *problem) {
    candidates near;
    uint32_t *small = disperse_allocate(problem->context.allocator, problem->count, sizeof *small);
    const disperse_status status = start_candidates(&near, problem) && small
                                       ? search_neighbourhoods(&near, small)
                                       : DISPERSE_NO_MEMORY;
    disperse_release(problem->context.allocator, near.disks);
    disperse_release(problem->context.allocator, small);
    return status;
}
