/* `greedy` (Theorems 7 and 10): each position has at least 1 - epsilon of the greatest clearance.
 *
 * The search serves any dimension. In the plane, once there is an interior to speak of, the
 * triangulation's empty circles take that over and the search keeps to the rim. Where the search
 * proves slow, it asks for less, as far as the caller's options allow. */
#include "place/greedy/best_first.h"
#include "place/greedy/empty_circles.h"

#include <string.h>

enum {
    SHIFTED_POSITIONS = 2,    /* one would leave a mirror line through it */
    TIED_CANDIDATES = 96,     /* drawn where the boundary caps the clearance */
    FEWEST_FOR_CIRCLES = 256, /* with fewer points, most of the domain is rim */
    MOST_FINE_DIMENSIONS = 6  /* beyond, the fine default costs too many cells */
};

/* Work is counted in coordinates compared, some 10^9 a second. It comes in bursts, so an arrival
 * may use a base, a share for each obstacle, and what earlier ones saved of their income, up to as
 * much as they spent. */
typedef struct allowance {
    double income, base, an_obstacle;
} allowance;

static const allowance for_finer_than_epsilon = {1e5, 3e7, 2e3};
static const allowance for_default_epsilon = {5e6, 3e8, 3e4};
static const allowance before_sampling = {2e7, 1e9, 3e4};
static const allowance before_giving_up = {INFINITY, 1e9, 3e4};

static const double fine_epsilon = 0.1; /* the defaults */
static const double coarse_epsilon = 0.25;
static const double epsilon_step = 0.15;    /* from the fine default to the coarse one, and on */
static const double loosest_epsilon = 0.54; /* a step further, sampling places better */
static const double most_cells = 1e12;      /* limits (1 / epsilon) ^ dimension */
static const double usable_share = 0.9;     /* of epsilon; the rest is left for rounding */

/* The fine tolerance starts here, and grows with the root of the count: it meets the default
 * epsilon at some 70,000 points. Where it proves slow, it is multiplied by `coarsening`. */
static const double first_tolerance = 0.005;
static const double tolerance_growth = 3e-4;
static const double coarsening = 4;

/* Five times DISPERSE_EMPTY_CIRCLES_STEP, so that the levels take little of epsilon. */
static const double least_epsilon_for_circles = 0.02;

/* As shares of the ceiling: the depth from which a position is well inside, and its longest shift.
 */
static const double well_inside = 0.25;
static const double longest_shift = 0.1;

/* Where the boundary caps the clearance, positions tie when they lack no more than this share of
 * the depth. One is worth moving to when it is this many clearances from the obstacles. After a
 * failure, ties are left alone until the count has grown by a share. */
static const double tied_share = 0.01;
static const double worthwhile_distance = 2;
static const double rest_from_ties = 0.125;

/* The search for any point inside an oracle need not find the deepest. */
static const double entry_tolerance = 0.5;

typedef struct greedy {
    disperse_sequence base; /* once there are empty circles, only the rim adds to its obstacles */
    double epsilon;
    double least_tolerance;      /* rises when a finer one proves slow */
    bool may_loosen, may_sample; /* the caller left epsilon open, and the algorithm too */
    double spent;                /* work of all earlier arrivals */
    double debt;                 /* work done beyond the income */
    bool sampling;               /* the search has given up */
    uint64_t seed;
    size_t shifted;  /* positions, to break symmetry */
    size_t next_tie; /* the count from which ties are looked for */
    size_t existing_count;
    disperse_best_first search;
    double ceiling; /* on every clearance in the domain */
    bool has_interior;
    disperse_empty_circles circles;
    size_t obstacles_before_circles;
    uint32_t *rim_vertices; /* in the mesh, of each later obstacle */
    size_t rim_capacity;
} greedy;

static bool is_flat(const greedy *self) {
    return self->base.domain->given_dimension <= 2 && self->epsilon >= least_epsilon_for_circles;
}

static bool uses_circles(const greedy *self) {
    return self->search.explorer.rim_only;
}

/* A level's step is left for the empty circles. */
static double widest_tolerance(const greedy *self) {
    return usable_share * self->epsilon - (is_flat(self) ? DISPERSE_EMPTY_CIRCLES_STEP : 0);
}

/* Early points weigh most and cost least, so on a line and in the plane they are found more
 * exactly. */
static double tolerance(const greedy *self) {
    const double fine = first_tolerance + tolerance_growth * sqrt((double)self->base.count);
    return disperse_min(widest_tolerance(self),
                        is_flat(self) ? disperse_max(fine, self->least_tolerance) : 1);
}

/* Once there are empty circles, the tree lacks obstacles that sampling would need. */
static bool can_sample(const greedy *self) {
    return self->may_sample && !uses_circles(self);
}

static const allowance *current_allowance(const greedy *self) {
    if (tolerance(self) < widest_tolerance(self)) {
        return &for_finer_than_epsilon;
    }
    if (self->may_loosen && self->epsilon < loosest_epsilon) {
        return &for_default_epsilon;
    }
    return can_sample(self) ? &before_sampling : &before_giving_up;
}

/* Earlier positions met a stricter tolerance, so the guarantee for the new epsilon covers them. */
static void ask_for_less(greedy *self) {
    if (current_allowance(self) == &for_default_epsilon) {
        self->epsilon += epsilon_step;
        self->base.guarantee = 2 / (1 - self->epsilon);
    }
    self->least_tolerance = coarsening * self->search.explorer.tolerance;
    self->search.explorer.tolerance = tolerance(self);
    self->search.explorer.work.spent = 0;
    self->debt = 0;
}

static double least_ceiling(const greedy *self) {
    return DISPERSE_PLACE_FEWEST_STEPS * self->base.domain->resolution / self->epsilon;
}

static disperse_status search_above(greedy *self, double floor, double *position) {
    for (;; ask_for_less(self)) {
        const allowance *allowed = current_allowance(self);
        const double obstacles = (double)(self->existing_count + self->base.count);
        const double limit = allowed->base + allowed->an_obstacle * obstacles +
                             disperse_min(-self->debt, self->spent);
        self->search.explorer.work.limit = disperse_budget_of(limit).limit;
        const disperse_status status = disperse_best_first_next(&self->search, floor, position);
        if (status != DISPERSE_WORK_LIMIT || allowed == &before_sampling ||
            allowed == &before_giving_up) {
            return status;
        }
    }
}

/* In a symmetric domain the first points lie on its axes, and greedy would repeat that symmetry,
 * with whole families of empty circles running out at once. So the first few that are well inside
 * are moved by what the search left of epsilon. Returns whether this is one of them. */
static bool break_symmetry(const greedy *self, double *position) {
    const disperse_domain *domain = self->base.domain;
    if (self->shifted >= SHIFTED_POSITIONS ||
        domain->shape->depth(domain, position) < well_inside * self->ceiling) {
        return false;
    }
    disperse_random random = {self->seed + self->shifted};
    double direction[DISPERSE_DOMAIN_MAX_DIMENSION];
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        direction[axis] = disperse_random_between(&random, -1, 1);
    }
    const double share =
        disperse_min(usable_share * self->epsilon - self->search.explorer.tolerance, longest_shift);
    const double pace = self->base.boundary ? self->base.margin_share : 1; /* of a clearance */
    const double scale =
        share * pace * self->ceiling / sqrt(disperse_dot(direction, direction, domain->dimension));
    for (size_t axis = 0; isfinite(scale) && axis < domain->dimension; axis++) {
        position[axis] += scale * direction[axis];
    }
    disperse_domain_pull_inside(domain, position, 0);
    return true;
}

/* In a thin region the search would go on along the middle, each point just clear of the last. A
 * tied position keeps the guarantee, since it has the clearance that epsilon asks for. Returns the
 * next value of `next_tie`. */
static size_t break_tie(const greedy *self, double *position) {
    const disperse_sequence *sequence = &self->base;
    if (!sequence->boundary || sequence->count < self->next_tie) {
        return self->next_tie;
    }
    const disperse_domain *domain = sequence->domain;
    const double share = sequence->margin_share;
    const double depth =
        disperse_min(domain->shape->depth(domain, position), share * self->ceiling);
    const double least_depth = disperse_max(
        (1 - tied_share) * depth, share * (1 - usable_share * self->epsilon) * self->ceiling);
    const double worthwhile = worthwhile_distance * self->ceiling;
    disperse_random random = {disperse_mix(self->seed + sequence->count)};
    double farthest =
        disperse_max(disperse_sequence_room(sequence, position, INFINITY), worthwhile);
    for (size_t drawn = 0; drawn < TIED_CANDIDATES && isfinite(farthest); drawn++) {
        double candidate[DISPERSE_DOMAIN_MAX_DIMENSION];
        disperse_sample_draw(domain, &random, candidate);
        const double distance = disperse_domain_pull_inside(domain, candidate, depth) >= least_depth
                                    ? disperse_sequence_room(sequence, candidate, INFINITY)
                                    : 0;
        if (distance > farthest) {
            farthest = distance;
            memcpy(position, candidate, domain->dimension * sizeof *position);
        }
    }
    return farthest > worthwhile
               ? self->next_tie
               : sequence->count + (size_t)(rest_from_ties * (double)sequence->count) + 1;
}

/* Without boundary or existing points, the first position has nothing to keep clear of. A corner
 * leaves the most room for the second. */
static disperse_status find_first_corner(greedy *self, double *position) {
    const disperse_domain *domain = self->base.domain;
    memcpy(position, domain->low, domain->dimension * sizeof *position);
    if (disperse_domain_pull_inside(domain, position, 0) >= 0) {
        return DISPERSE_OK;
    }
    /* An oracle may give no way in from there, but its deepest point can be searched for. */
    disperse_sequence bounded = self->base;
    bounded.boundary = true;
    bounded.margin_share = 1;
    disperse_best_first search = {.explorer = {.tolerance = entry_tolerance,
                                               .work = disperse_budget_of(before_giving_up.base)}};
    disperse_status status = disperse_best_first_start(&search, &bounded);
    status = status == DISPERSE_OK
                 ? disperse_best_first_next(&search, least_ceiling(self), position)
                 : status;
    disperse_best_first_free(&search);
    return status == DISPERSE_NOT_FOUND ? DISPERSE_EMPTY_DOMAIN : status;
}

static disperse_status find_by_search(greedy *self, double *position) {
    if (self->base.obstacles.count == 0 && !self->base.boundary) {
        return find_first_corner(self, position);
    }
    const disperse_status status = search_above(self, least_ceiling(self), position);
    self->ceiling = disperse_best_first_ceiling(&self->search);
    if (status == DISPERSE_NOT_FOUND) {
        return self->ceiling > 0 ? DISPERSE_PRECISION_LIMIT : DISPERSE_EMPTY_DOMAIN;
    }
    return status;
}

static disperse_status next_by_search(greedy *self, double *position, double *clearance) {
    const disperse_domain *domain = self->base.domain;
    DISPERSE_TRY(find_by_search(self, position));
    const bool shifted = break_symmetry(self, position);
    const size_t next_tie = break_tie(self, position);
    const double depth = domain->shape->depth(domain, position);
    *clearance = disperse_sequence_room(&self->base, position,
                                        disperse_room_at_depth(depth, self->base.margin_share));
    DISPERSE_TRY(disperse_obstacles_add(&self->base.obstacles, &self->base.allocator, position));
    self->shifted += shifted;
    self->next_tie = next_tie;
    /* Twice as deep as it is clear, a point has others between it and the boundary. */
    self->has_interior |= depth > 2 * *clearance;
    return DISPERSE_OK;
}

/* The greatest clearance is at the centre of an empty circle or on the rim. Both are taken level by
 * level. */
static disperse_status find_circle(greedy *self, disperse_empty_circle *circle) {
    const disperse_domain *domain = self->base.domain;
    while (
        !disperse_empty_circles_next(&self->circles, DISPERSE_RIM_WIDTH * self->ceiling, circle)) {
        const double lower = disperse_empty_circles_next_floor(&self->circles) /
                             (1 - self->search.explorer.tolerance);
        if (lower < least_ceiling(self)) {
            return DISPERSE_PRECISION_LIMIT;
        }
        const disperse_status status = search_above(self, lower, circle->centre);
        if (status == DISPERSE_OK) {
            const size_t obstacle =
                disperse_kdtree_nearest(&self->base.obstacles, circle->centre, INFINITY, NULL);
            const size_t early = self->obstacles_before_circles;
            circle->depth = domain->shape->depth(domain, circle->centre);
            circle->triangle =
                obstacle < early
                    ? 0
                    : disperse_delaunay_triangle_near(self->rim_vertices[obstacle - early]);
        }
        if (status != DISPERSE_NOT_FOUND) {
            return status;
        }
        self->ceiling = disperse_min(self->ceiling, lower);
        disperse_empty_circles_descend(&self->circles, self->ceiling);
    }
    return DISPERSE_OK;
}

static disperse_status next_by_circles(greedy *self, double *position, double *clearance) {
    disperse_empty_circle circle = {0};
    DISPERSE_TRY(find_circle(self, &circle));
    DISPERSE_TRY(disperse_empty_circles_prepare(&self->circles, &circle));
    *clearance = disperse_room_at_depth(circle.depth, self->base.margin_share);
    if (self->existing_count > 0) {
        /* The mesh leaves out existing points that nearly coincide. */
        *clearance = disperse_sequence_room(&self->base, circle.centre,
                                            disperse_min(*clearance, self->ceiling));
    }
    if (circle.depth < DISPERSE_RIM_WIDTH * self->ceiling) {
        const disperse_allocator *allocator = &self->base.allocator;
        const size_t later = self->base.obstacles.count - self->obstacles_before_circles;
        if (!DISPERSE_RESERVE(allocator, self->rim_vertices, self->rim_capacity, later + 1) ||
            !disperse_kdtree_insert(&self->base.obstacles, allocator, circle.centre)) {
            return DISPERSE_NO_MEMORY;
        }
        self->rim_vertices[later] = (uint32_t)self->circles.mesh.vertex_count;
    }
    *clearance = disperse_min(*clearance, disperse_empty_circles_fill(&self->circles, &circle));
    memcpy(position, circle.centre, self->base.domain->dimension * sizeof *position);
    /* Should rounding ever mislead the triangulation, the position must not be given out. */
    return *clearance >= (1 - self->epsilon) * self->ceiling ? DISPERSE_OK
                                                             : DISPERSE_PRECISION_LIMIT;
}

static disperse_status next_greedily(greedy *self, double *position, double *clearance) {
    disperse_sequence *sequence = &self->base;
    const disperse_domain *domain = sequence->domain;
    self->search.explorer.tolerance = tolerance(self);
    if (!uses_circles(self) && disperse_empty_circles_fit(domain, self->ceiling) && is_flat(self) &&
        self->has_interior && sequence->count >= FEWEST_FOR_CIRCLES) {
        DISPERSE_TRY(disperse_empty_circles_start(&self->circles, sequence, self->ceiling));
        self->obstacles_before_circles = self->base.obstacles.count;
        disperse_best_first_keep_to_rim(&self->search);
    }
    const disperse_status status = uses_circles(self) ? next_by_circles(self, position, clearance)
                                                      : next_by_search(self, position, clearance);
    /* Of n + 1 optimal points, one is half their spacing from all n placed before. */
    const double ceiling =
        disperse_domain_length(domain, disperse_round_up(self->ceiling) + 2 * domain->resolution);
    sequence->bound = sequence->count == 0 ? ceiling : 2 * ceiling;
    if (status == DISPERSE_OK) {
        const double work = (double)self->search.explorer.work.spent;
        self->spent += work;
        self->debt += work - current_allowance(self)->income;
        self->search.explorer.work.spent = 0;
    }
    return status;
}

static disperse_status greedy_next(disperse_sequence *sequence, double *position,
                                   double *clearance) {
    greedy *self = (greedy *)sequence;
    if (!self->sampling) {
        const disperse_status status = next_greedily(self, position, clearance);
        if (status != DISPERSE_WORK_LIMIT || !can_sample(self)) {
            return status;
        }
        self->sampling = true;
        sequence->bound = INFINITY;
    }
    DISPERSE_TRY(disperse_sample_next(sequence, position, clearance));
    sequence->name = disperse_sample_algorithm.name;
    sequence->guarantee = NAN;
    return DISPERSE_OK;
}

static disperse_status greedy_start(disperse_sequence *sequence,
                                    const disperse_place_options *options) {
    greedy *self = (greedy *)sequence;
    const size_t dimension = sequence->domain->dimension;
    DISPERSE_TRY(disperse_best_first_start(&self->search, sequence));
    self->epsilon = options->epsilon > 0                ? options->epsilon
                    : dimension <= MOST_FINE_DIMENSIONS ? fine_epsilon
                                                        : coarse_epsilon;
    if (disperse_round_down(pow(self->epsilon, -(double)sequence->domain->given_dimension)) >
        most_cells) {
        return DISPERSE_WORK_LIMIT;
    }
    self->may_loosen = options->epsilon == 0;
    self->may_sample = self->may_loosen && options->algorithm == DISPERSE_PLACE_AUTO;
    self->seed = disperse_mix(options->seed);
    self->existing_count = options->existing_count;
    self->ceiling = INFINITY;
    sequence->guarantee = 2 / (1 - self->epsilon);
    return DISPERSE_OK;
}

static void greedy_release(disperse_sequence *sequence) {
    greedy *self = (greedy *)sequence;
    disperse_best_first_free(&self->search);
    disperse_empty_circles_free(&self->circles, &sequence->allocator);
    disperse_release(&sequence->allocator, self->rim_vertices);
}

const disperse_algorithm disperse_greedy_algorithm = {"greedy",     sizeof(greedy), NULL,
                                                      greedy_start, greedy_next,    greedy_release};
