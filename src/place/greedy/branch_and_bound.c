#include "place/greedy/branch_and_bound.h"

#include "core/invariant.h"
#include "core/specialise.h"
#include "domain/polygon/polygon.h"

#include <string.h>

enum {
    BOXES_AN_AXIS = 32, /* a cell that needs more is better split for good */
    /* Past the plane a search is too dear to drop. It may go on longer, and the cell is split after
       it. */
    LONG_BOXES_AN_AXIS = 128,
    CHEAP_BOXES_AN_AXIS = 16,
    FEWEST_FOR_LONG = 32, /* positions; before those, cells are few and cheap, and far too wide */
    MANY_OBSTACLES =
        1024, /* a cell with more gets room for few lists, and is split if that runs out */
    LISTS_OF_MANY = 8,
    SPARE_ENTRIES = 4,     /* in each list: in a crowd, both halves of a box list two obstacles */
    CROWD_AN_ORTHANT = 64, /* with more obstacles near a cell, each box asks the tree for its own */
    MOST_ORTHANT_AXES = 16 /* keeps the number of orthants within 32 bits */
};

/* Rough costs, in distances between two points. */
enum {
    QUERY_COST = 128,    /* of asking the tree, for each axis */
    EARLY_EXIT_GAIN = 4, /* a query that any obstacle ends is this many times cheaper */
    LISTING_COST = 4,    /* of copying an obstacle out of the tree */
    BOX_COST = 4,        /* of a box, apart from its obstacles */
    VICINITY_COST = 16,  /* of a depth among a few edges, apart from those */
    EDGE_COST = 2
};

/* Finer detail waits until the volume that each point has to itself falls to this share. The first
 * point has far to go among existing ones, and takes longer strides. */
static const double lazy_volume = 0.8;
static const double long_lazy_volume = 0.7; /* past the plane */
static const double first_lazy_volume = 0.2;

/* A part of the cell, and the obstacles that may be nearest somewhere in it, nearest to the centre
 * first. */
typedef struct box {
    double ceiling;
    uint32_t *obstacles;
    size_t count;
    bool deep; /* the boundary limits no point in it */
} box;

typedef struct descent {
    disperse_explorer *explorer;
    const disperse_domain *domain;
    bool boundary, is_globe;
    double margin_share;
    bool has_strayed; /* the centre has left its box for the sphere, so the lists miss it */
    bool crowded;     /* the obstacles near the cell are too many to list */
    double centre[DISPERSE_DOMAIN_MAX_DIMENSION], half_sides[DISPERSE_DOMAIN_MAX_DIMENSION];
    disperse_vicinity vicinity;
    double *best;
    double clearance;    /* of `best` */
    double low_enough;   /* a box with no higher ceiling is left alone */
    double highest_left; /* ceiling among those */
    size_t boxes_left;
    size_t room; /* for lists */
    disperse_status status;
} descent;

size_t disperse_longest_axis(const double *half_sides, size_t dimension) {
    size_t longest = 0;
    for (size_t axis = 1; axis < dimension; axis++) {
        longest = half_sides[axis] > half_sides[longest] ? axis : longest;
    }
    return longest;
}

static bool is_polytope(const disperse_domain *domain) {
    return domain->shape->kind == DISPERSE_DOMAIN_POLYTOPE;
}

static double half_diagonal(const descent *self) {
    return sqrt(disperse_dot(self->half_sides, self->half_sides, self->domain->dimension));
}

/* The ceiling that a clearance is within the tolerance of. */
static double vouched_by(const descent *self, double clearance) {
    const double kept = 1 - self->explorer->tolerance;
    return self->is_globe ? disperse_domain_stretch(self->domain, clearance, 1 / kept)
                          : clearance / kept;
}

static void offer(descent *self, const double *point, double clearance) {
    if (clearance > self->clearance) {
        self->clearance = clearance;
        memcpy(self->best, point, self->domain->dimension * sizeof *point);
        self->low_enough = disperse_max(self->low_enough, vouched_by(self, clearance));
    }
}

static double room_at(const descent *self, double depth) {
    return disperse_room_at_depth(depth, self->margin_share);
}

static void spend(const descent *self, uint64_t distances) {
    disperse_budget_spend(&self->explorer->work, distances * self->domain->dimension);
}

static size_t query_cost(const descent *self) {
    return QUERY_COST * self->domain->dimension;
}

/* Offers a point near `point` that is about `margin` deep. */
static void offer_pulled(descent *self, double *point, double margin) {
    const disperse_domain *domain = self->domain;
    const disperse_sequence *sequence = self->explorer->sequence;
    spend(self, (2 + (uint64_t)domain->dimension) * domain->depth_cost);
    const double depth = disperse_domain_pull_inside(domain, point, margin);
    const double limit = room_at(self, depth);
    const bool on_rim = depth <= self->clearance + DISPERSE_PLACE_FEWEST_STEPS * domain->resolution;
    if (!(depth >= 0 && limit > self->clearance) || (self->explorer->rim_only && !on_rim)) {
        return;
    }
    spend(self, query_cost(self) / EARLY_EXIT_GAIN);
    if (disperse_kdtree_any_within(&sequence->obstacles, point, self->clearance) == DISPERSE_NONE) {
        offer(self, point, disperse_sequence_room(sequence, point, limit));
    }
}

static void offer_centre(descent *self, double clearance) {
    if (!self->has_strayed) {
        offer(self, self->centre, clearance);
    } else if (clearance > self->clearance) {
        offer_pulled(self, (double[]){self->centre[0], self->centre[1], self->centre[2]}, 0);
    }
}

/* Where the boundary does not count, the best point often lies on it. This tries the box's corner
 * away from the nearest obstacle, pulled into the domain. */
static void offer_corner(descent *self, const double *obstacle) {
    double point[DISPERSE_DOMAIN_MAX_DIMENSION];
    for (size_t axis = 0; axis < self->domain->dimension; axis++) {
        point[axis] = self->centre[axis] +
                      copysign(self->half_sides[axis], self->centre[axis] - obstacle[axis]);
    }
    offer_pulled(self, point, 0);
}

/* Lowers the ceiling, and lists the parent's obstacles that still matter. Returns the squared
 * distance from the centre to the nearest. It stops early, as half of all boxes do, once the
 * ceiling is low enough.
 *
 * The squared clearance is at most the squared distance to any obstacle, and at most the mean of
 * those to any obstacle and the parent's nearest, the leader. Both are largest at a corner. The
 * second is the tighter between two obstacles, where their slopes cancel. An obstacle stops
 * mattering when the leader is nearer at every corner. */
static DISPERSE_SPECIALISED double compare_obstacles_in(const descent *self, const box *parent,
                                                        box *part, size_t dimension) {
    if (parent->count == 0) {
        part->count = 0;
        return INFINITY;
    }
    const double *coordinates = self->explorer->nearby.coordinates;
    const double reach = part->ceiling * part->ceiling;
    const double enough = disperse_round_down(self->low_enough * self->low_enough);
    double least_far = reach;
    double least = INFINITY;
    size_t nearest = 0;
    size_t count = 0;
    double leader[DISPERSE_DOMAIN_MAX_DIMENSION]; /* from the centre */
    double to_leader = 0;
    double to_corner = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        leader[axis] = coordinates[parent->obstacles[0] * dimension + axis] - self->centre[axis];
        to_leader += leader[axis] * leader[axis];
        to_corner += self->half_sides[axis] * self->half_sides[axis];
    }
    for (size_t i = 0; i < parent->count && least_far > enough; i++) {
        const uint32_t index = parent->obstacles[i];
        const double *obstacle = coordinates + index * dimension;
        double middle = 0;
        double alone = 0;
        double paired = 0;
        double apart = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            const double offset = obstacle[axis] - self->centre[axis];
            middle += offset * offset;
            alone += self->half_sides[axis] * fabs(offset);
            paired += self->half_sides[axis] * fabs(offset + leader[axis]);
            apart += self->half_sides[axis] * fabs(offset - leader[axis]);
        }
        const double far = disperse_min(middle + 2 * alone, (middle + to_leader) / 2 + paired);
        least_far = disperse_min(far + to_corner, least_far);
        nearest = middle < least ? count : nearest;
        least = disperse_min(middle, least);
        part->obstacles[count] = index;
        count += disperse_round_down(middle) <= to_leader + 2 * apart;
    }
    if (count > 0) {
        const uint32_t first = part->obstacles[0];
        part->obstacles[0] = part->obstacles[nearest];
        part->obstacles[nearest] = first;
    }
    part->count = count;
    part->ceiling = disperse_min(part->ceiling, sqrt(least_far));
    return least;
}

/* Constant dimensions let the compiler unroll the inner loop. */
static double compare_obstacles(const descent *self, const box *parent, box *part) {
    switch (self->domain->dimension) {
    case 2:
        return compare_obstacles_in(self, parent, part, 2);
    case 3:
        return compare_obstacles_in(self, parent, part, 3);
    default:
        return compare_obstacles_in(self, parent, part, self->domain->dimension);
    }
}

/* Any obstacles give a ceiling, and the nearest gives the centre's clearance. So in a crowd, a box
 * compares just that one and its parent's. */
static double compare_nearest(descent *self, const box *parent, box *part) {
    disperse_explorer *explorer = self->explorer;
    const double distance = disperse_sequence_room(explorer->sequence, self->centre, INFINITY);
    const size_t found = explorer->nearby.count;
    spend(self, query_cost(self));
    const double reach = disperse_round_up(distance) + self->domain->resolution;
    if (disperse_obstacles_list(&explorer->sequence->obstacles, self->domain, self->centre, reach,
                                found + 1, &explorer->nearby) != DISPERSE_OK) {
        self->status = DISPERSE_NO_MEMORY;
        return 0;
    }
    uint32_t pair[2] = {parent->count > 0 ? parent->obstacles[0] : (uint32_t)found,
                        (uint32_t)found};
    compare_obstacles(self, &(box){.obstacles = pair, .count = 2}, part);
    return distance * distance;
}

/* Lowers the box's ceiling by what the depth at its centre shows, and offers its points. */
static void compare_boundary(descent *self, box *part, double to_obstacles) {
    const disperse_domain *domain = self->domain;
    disperse_explorer *explorer = self->explorer;
    /* Across a boundary on the globe, depth changes as fast as arcs, not chords. */
    const double radius =
        self->is_globe ? disperse_sphere_angle(half_diagonal(self)) : half_diagonal(self);
    const double depth = self->has_strayed
                             ? domain->shape->depth(domain, self->centre)
                             : disperse_domain_depth_near(domain, &self->vicinity, self->centre);
    const size_t edges = self->vicinity.count;
    const uint64_t cost = edges > 0 ? VICINITY_COST + EDGE_COST * edges : domain->depth_cost;
    spend(self, cost);
    if (isnan(depth)) {
        self->status = DISPERSE_NOT_FINITE;
    }
    part->ceiling = disperse_min(part->ceiling, room_at(self, depth + radius));
    part->deep = depth - radius > (self->boundary ? self->margin_share * part->ceiling : 0);
    if (depth + radius < 0 || (explorer->rim_only && part->deep)) {
        part->ceiling = 0;
        return;
    }
    const double clearance = disperse_min(to_obstacles, room_at(self, depth));
    if (depth >= 0 && (!explorer->rim_only || depth <= (DISPERSE_RIM_WIDTH - 1) * clearance)) {
        offer_centre(self, clearance);
    }
    if (self->boundary && domain->shape->kind == DISPERSE_DOMAIN_POLYGON && depth > radius &&
        room_at(self, depth) < self->low_enough && part->ceiling > self->low_enough &&
        to_obstacles > room_at(self, depth)) {
        spend(self, 2 * cost);
        part->ceiling = disperse_min(
            part->ceiling,
            room_at(self, disperse_polygon_ridge_depth(domain, &self->vicinity, self->centre,
                                                       self->half_sides)));
    }
    if (!self->boundary && !part->deep && part->count > 0 && part->ceiling > self->low_enough) {
        offer_corner(self, explorer->nearby.coordinates + part->obstacles[0] * domain->dimension);
    }
}

/* Bounds the box at the descent's centre, which lies in `parent`. Its list is already placed. */
static void assess_box(descent *self, const box *parent, box *part) {
    const disperse_domain *domain = self->domain;
    part->ceiling = parent->ceiling;
    part->deep = parent->deep;
    self->boxes_left--;
    spend(self, parent->count + BOX_COST);
    if (!part->deep) {
        const double deepest =
            disperse_domain_deepest_in_cell(domain, self->centre, self->half_sides);
        spend(self, is_polytope(domain) ? domain->depth_cost : 1);
        part->ceiling = disperse_min(part->ceiling, deepest < 0 ? deepest : room_at(self, deepest));
    }
    if (part->ceiling <= self->low_enough) {
        return;
    }
    const double squared =
        self->crowded ? compare_nearest(self, parent, part) : compare_obstacles(self, parent, part);
    if (part->ceiling <= self->low_enough) {
        return;
    }
    const double to_obstacles = disperse_min(sqrt(squared), part->ceiling);
    if (part->deep) {
        offer_centre(self, to_obstacles);
    } else {
        compare_boundary(self, part, to_obstacles);
    }
}

/* On the globe, a box stands for its part of the sphere, which no chord outreaches. */
static void assess(descent *self, const box *parent, box *part) {
    if (!self->is_globe) {
        assess_box(self, parent, part);
        return;
    }
    double kept[2][DISPERSE_SPHERE_AXES];
    memcpy(kept[0], self->centre, sizeof kept[0]);
    memcpy(kept[1], self->half_sides, sizeof kept[1]);
    if (disperse_sphere_fit_box(self->centre, self->half_sides)) {
        self->has_strayed = false;
        for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
            self->has_strayed |= fabs(self->centre[axis] - kept[0][axis]) > kept[1][axis];
        }
        box capped = *parent;
        capped.ceiling = disperse_min(parent->ceiling, 2);
        assess_box(self, &capped, part);
    } else {
        part->ceiling = 0;
    }
    memcpy(self->centre, kept[0], sizeof kept[0]);
    memcpy(self->half_sides, kept[1], sizeof kept[1]);
}

/* Lists go from `top` on. False when it gives up. */
static bool descend(descent *self, const box *whole, uint32_t *top) {
    if (whole->ceiling <= self->low_enough) {
        self->highest_left = disperse_max(self->highest_left, whole->ceiling);
        return true;
    }
    const size_t axis = disperse_longest_axis(self->half_sides, self->domain->dimension);
    const double middle = self->centre[axis];
    const double quarter = self->half_sides[axis] / 2;
    /* The resolution is about four steps between doubles, so the halves would coincide. */
    if (quarter < self->domain->resolution / 4) {
        self->status = DISPERSE_PRECISION_LIMIT;
    }
    const size_t room = self->room - (size_t)(top - self->explorer->lists);
    if (self->boxes_left < 2 || 2 * whole->count + SPARE_ENTRIES > room ||
        self->status != DISPERSE_OK) {
        return false;
    }
    self->half_sides[axis] = quarter;
    const double centres[2] = {middle - quarter, middle + quarter};
    box halves[2];
    for (size_t side = 0; side < 2; side++) {
        self->centre[axis] = centres[side];
        halves[side] = (box){.obstacles = top};
        assess(self, whole, &halves[side]);
        top += halves[side].count;
        DISPERSE_ASSERT((size_t)(top - self->explorer->lists) <= self->room);
    }
    const size_t higher = halves[1].ceiling > halves[0].ceiling;
    for (size_t turn = 0; turn < 2; turn++) {
        self->centre[axis] = centres[higher ^ turn];
        if (!descend(self, &halves[higher ^ turn], top)) {
            return false;
        }
    }
    self->centre[axis] = middle;
    self->half_sides[axis] = 2 * quarter;
    return true;
}

/* Lists the obstacles that may be nearest somewhere in the cell, or none when it is crowded. */
static disperse_status list_obstacles(descent *self, double reach) {
    disperse_explorer *explorer = self->explorer;
    const size_t dimension = self->domain->dimension;
    const size_t crowd = (size_t)CROWD_AN_ORTHANT
                         << (dimension < MOST_ORTHANT_AXES ? dimension : MOST_ORTHANT_AXES);
    explorer->nearby.count = 0;
    DISPERSE_TRY(disperse_obstacles_list(&explorer->sequence->obstacles, self->domain, self->centre,
                                         reach, crowd, &explorer->nearby));
    spend(self, query_cost(self) + LISTING_COST * explorer->nearby.count);
    self->crowded = explorer->nearby.count == crowd;
    const size_t count = explorer->nearby.count = self->crowded ? 0 : explorer->nearby.count;
    self->room = (count + SPARE_ENTRIES) *
                 (count < MANY_OBSTACLES ? BOXES_AN_AXIS * dimension : LISTS_OF_MANY);
    if (!DISPERSE_RESERVE(&explorer->sequence->allocator, explorer->lists, explorer->list_capacity,
                          self->room)) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        explorer->lists[i] = (uint32_t)i;
    }
    return DISPERSE_OK;
}

disperse_status disperse_cell_explore(disperse_explorer *explorer, disperse_cell *cell,
                                      bool *settled) {
    const disperse_sequence *sequence = explorer->sequence;
    const size_t dimension = sequence->domain->dimension;
    const bool is_long =
        sequence->domain->given_dimension > 2 && sequence->count >= FEWEST_FOR_LONG;
    descent self = {.explorer = explorer,
                    .domain = sequence->domain,
                    .boundary = sequence->boundary,
                    .is_globe = disperse_domain_is_globe(sequence->domain),
                    .margin_share = sequence->margin_share,
                    .best = cell->best,
                    .boxes_left = (is_long ? LONG_BOXES_AN_AXIS : BOXES_AN_AXIS) * dimension};
    memcpy(self.centre, cell->centre, dimension * sizeof *self.centre);
    memcpy(self.half_sides, cell->half_sides, dimension * sizeof *self.half_sides);
    const double radius = half_diagonal(&self);
    self.vicinity = disperse_domain_vicinity(self.domain, self.centre, radius);
    *cell->clearance = 0;
    DISPERSE_TRY(list_obstacles(&self, disperse_round_up(cell->ceiling + radius)));
    box whole = {cell->ceiling, explorer->lists, explorer->nearby.count, false};
    const box everything = whole;
    assess(&self, &everything, &whole);
    const double from = isfinite(cell->ceiling) ? cell->ceiling : whole.ceiling;
    const double share = sequence->count == 0 ? first_lazy_volume
                         : is_long            ? long_lazy_volume
                                              : lazy_volume;
    self.low_enough =
        disperse_max(self.low_enough, from * pow(share, 1 / (double)self.domain->given_dimension));
    if (self.boundary && is_polytope(self.domain) && !whole.deep &&
        whole.ceiling > self.low_enough) {
        /* The centres of boxes keep missing a polytope that is thin and tilted. */
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        memcpy(point, self.centre, dimension * sizeof *point);
        offer_pulled(&self, point,
                     self.margin_share * whole.ceiling * (1 - explorer->tolerance / 2));
    }
    *settled = descend(&self, &whole, whole.obstacles + whole.count);
    DISPERSE_TRY(self.status);
    /* Ceilings in proportion to clearances make the best point come first. */
    const double vouched = vouched_by(&self, self.clearance);
    if (*settled && vouched >= self.highest_left) {
        *cell->clearance = self.clearance;
    }
    cell->ceiling = *settled ? disperse_min(cell->ceiling, disperse_max(vouched, self.highest_left))
                             : whole.ceiling;
    *settled &= !is_long || cell->ceiling <= 0 ||
                self.boxes_left >= (LONG_BOXES_AN_AXIS - CHEAP_BOXES_AN_AXIS) * dimension;
    return DISPERSE_OK;
}
