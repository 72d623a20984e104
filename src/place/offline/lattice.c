/* On the globe a lattice is lifted from the plane of the first two axes, which
 * only lengthens its distances. */
#include "place/offline/lattice.h"

enum {
    FIRST_ALIGNED = 3,  /* cubic, and dense with rows either way */
    ALIGNED_PERIOD = 4, /* one in so many of the later ones is aligned too */
    EDGE_DRAWS = 8,     /* of which the longest is followed */
    /* A walk gives up after so many queries, and more for each point that it has found. */
    FREE_QUERIES = 20000,
    QUERIES_A_POINT = 16
};

/* Past 60 degrees from the middle of a region, lifting wastes more than a lattice gains. */
static const double least_height = 0.5;

static void follow_edge(const disperse_domain *domain, disperse_random *random,
                        disperse_lattice *lattice) {
    double longest = 0;
    for (int i = 0; i < EDGE_DRAWS; i++) {
        const double *edge =
            domain->outline + 4 * disperse_random_below(random, domain->outline_count);
        const double length = hypot(edge[2] - edge[0], edge[3] - edge[1]);
        for (size_t axis = 0; length > longest && axis < 2; axis++) {
            lattice->corner[axis] = edge[axis];
            lattice->along[axis] = (edge[2 + axis] - edge[axis]) / length;
        }
        longest = disperse_max(longest, length);
    }
    lattice->inward[0] = lattice->along[0] - lattice->along[1];
    lattice->inward[1] = lattice->along[0] + lattice->along[1];
}

disperse_lattice disperse_lattice_draw(const disperse_search *search, size_t number,
                                       double spacing) {
    const disperse_domain *domain = search->domain;
    disperse_random *random = &search->context->random;
    const bool is_box = domain->shape->kind == DISPERSE_DOMAIN_BOX;
    const bool is_aligned = number < FIRST_ALIGNED || number % ALIGNED_PERIOD == 0;
    const double turn =
        domain->given_dimension != 2 || is_aligned ? 0 : DISPERSE_PI * disperse_random_unit(random);
    disperse_lattice lattice = {
        .is_cubic = number == 0, .is_aligned = is_aligned, .along = {cos(turn), sin(turn)}};
    if (is_box && domain->dimension == 2) {
        lattice.along[1] =
            (double)(number < FIRST_ALIGNED ? number / 2 : disperse_random_below(random, 2));
        lattice.along[0] = 1 - lattice.along[1];
    }
    for (size_t axis = 0; axis < domain->dimension; axis++) {
        const double shift = is_aligned ? 0 : spacing * disperse_random_between(random, -1, 1);
        lattice.corner[axis] = (is_box ? domain->low[axis] : domain->centre[axis]) + shift;
        lattice.inward[axis] = is_box;
    }
    if (is_aligned && domain->outline_count > 0) {
        follow_edge(domain, random, &lattice);
    }
    return lattice;
}

typedef struct walk {
    const disperse_search *search;
    const disperse_lattice *lattice;
    double spacing;
    double origin[DISPERSE_DOMAIN_MAX_DIMENSION], steps[DISPERSE_DOMAIN_MAX_DIMENSION];
    /* Whole numbers of steps: the row being walked, and the range that covers the bounding box. */
    double at[DISPERSE_DOMAIN_MAX_DIMENSION], first[DISPERSE_DOMAIN_MAX_DIMENSION],
        last[DISPERSE_DOMAIN_MAX_DIMENSION];
    size_t count, most, wanted, queries;
    double *points; /* the next to write */
} walk;

static void locate(const walk *self, double column, double *point) {
    const size_t dimension = self->search->domain->dimension;
    const double *along = self->lattice->along;
    const double forward = column * self->steps[0];
    const double sideways = self->at[1] * self->steps[1]; /* 0 on a line */
    const double turned[2] = {along[0] * forward - along[1] * sideways,
                              along[1] * forward + along[0] * sideways};
    for (size_t axis = 0; axis < dimension; axis++) {
        point[axis] =
            self->origin[axis] + (axis < 2 ? turned[axis] : self->at[axis] * self->steps[axis]);
    }
    if (disperse_domain_is_globe(self->search->domain)) {
        point[2] = sqrt(disperse_max(1 - disperse_dot(point, point, 2), 0));
    }
}

/* How far a point is from being too near the boundary or an existing point; negative when it is too
 * near. It changes no faster than the point moves. */
static double leeway_at(const walk *self, const double *point) {
    const disperse_search *search = self->search;
    const disperse_domain *domain = search->domain;
    const double leeway =
        domain->shape->depth(domain, point) - search->margin_share * self->spacing;
    disperse_budget_spend(&search->context->budget, search->query_work);
    return leeway > -self->spacing && search->existing.count > 0
               ? disperse_obstacles_distance(&search->existing, domain, point,
                                             leeway + self->spacing) -
                     self->spacing
               : leeway;
}

static bool is_too_sparse(const walk *self) {
    return self->queries > FREE_QUERIES + QUERIES_A_POINT * self->count;
}

/* One query settles every point within its leeway, on either side of the boundary. */
static void walk_row(walk *self) {
    const disperse_domain *domain = self->search->domain;
    const double stride = self->lattice->is_cubic ? 1 : 2;
    const double allowed = self->lattice->overhang * self->spacing + 2 * domain->resolution;
    double sum = self->first[0];
    for (size_t axis = 1; axis < domain->given_dimension; axis++) {
        sum += self->at[axis];
    }
    double column = self->first[0] + fabs(fmod(sum, stride));
    while (column <= self->last[0] && self->count < self->most && !is_too_sparse(self)) {
        double point[DISPERSE_DOMAIN_MAX_DIMENSION];
        locate(self, column, point);
        const double leeway = leeway_at(self, point) + allowed;
        const double slant =
            disperse_domain_is_globe(domain) ? disperse_min(point[2], domain->low[2]) : 1;
        const double run = disperse_max(floor(slant * fabs(leeway) / (stride * self->steps[0])), 1);
        const size_t taken =
            leeway >= 0 ? (size_t)disperse_min(run, (double)(self->most - self->count)) : 0;
        for (size_t i = 0; self->wanted > 0 && i < taken; i++) {
            if (disperse_random_below(&self->search->context->random,
                                      self->most - self->count - i) < self->wanted) {
                locate(self, column + stride * (double)i, self->points);
                self->points += domain->dimension;
                self->wanted--;
            }
        }
        self->count += taken;
        self->queries++;
        column += stride * run;
    }
    self->queries++; /* even an empty row takes time */
}

size_t disperse_lattice_lay(const disperse_search *search, const disperse_lattice *lattice,
                            double spacing, size_t most, size_t wanted, double *points) {
    const disperse_domain *domain = search->domain;
    const size_t dimension = domain->given_dimension;
    if (disperse_domain_is_globe(domain) && domain->low[2] < least_height) {
        return 0;
    }
    walk self = {
        .search = search, .lattice = lattice, .spacing = spacing, .most = most, .wanted = wanted};
    self.points = points;
    double middle[DISPERSE_DOMAIN_MAX_DIMENSION] = {0}; /* of the box, from the origin */
    double half[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        self.origin[axis] =
            lattice->corner[axis] + search->margin_share * spacing * lattice->inward[axis];
        middle[axis] = (domain->low[axis] + domain->high[axis]) / 2 - self.origin[axis];
        half[axis] = (domain->high[axis] - domain->low[axis]) / 2 +
                     (lattice->overhang - search->margin_share) * spacing + 2 * domain->resolution;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        const double dense = dimension > 2 ? DISPERSE_SQRT2 / 2
                             : axis == 0   ? 0.5
                                           : DISPERSE_SQRT3 / 2;
        const double across = axis > 1 ? 0 : axis == 0 ? lattice->along[1] : -lattice->along[1];
        const double centre = lattice->along[0] * middle[axis] + across * middle[axis ^ 1];
        const double reach = fabs(lattice->along[0]) * half[axis] + fabs(across) * half[axis ^ 1];
        self.steps[axis] = spacing * (lattice->is_cubic ? 1 : dense);
        self.at[axis] = self.first[axis] = ceil((centre - reach) / self.steps[axis]);
        self.last[axis] = floor((centre + reach) / self.steps[axis]);
    }
    for (size_t axis = 0; axis < dimension && self.count < most;) {
        walk_row(&self);
        if (is_too_sparse(&self)) {
            return 0;
        }
        for (axis = 1; axis < dimension && ++self.at[axis] > self.last[axis]; axis++) {
            self.at[axis] = self.first[axis];
        }
    }
    return self.count;
}
