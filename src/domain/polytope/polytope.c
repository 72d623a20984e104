/* A convex polytope given by half-spaces. */
#include "core/memory.h"
#include "core/numbers.h"
#include "core/random.h"
#include "domain/polytope/halfplanes.h"
#include "domain/polytope/linear_program.h"
#include "domain/shape.h"

#include <string.h>

/* Multiplications for all the linear programs of one polytope: a few seconds. */
static const double work_limit = 2e10;

/* With this many axes, a trial of a few programs costs little beside all of them. */
enum { FEWEST_AXES_FOR_TRIAL = 8 };

/* More than a linear program's optimum can lack, as a share of the diameter. */
static const double program_error = 1e-9;

typedef struct polytope {
    disperse_domain base;
    double *rows; /* a unit normal, then its offset */
    size_t count;
    double most_depth; /* no point has more, which settles the level middle of a plate or rod */
} polytope;

static double slack(const double *row, const double *point, size_t dimension) {
    return row[dimension] - disperse_dot(row, point, dimension);
}

static const double *tightest_row(const polytope *self, const double *point, double *depth) {
    const size_t dimension = self->base.dimension;
    const double *tightest = self->rows;
    *depth = INFINITY;
    for (size_t i = 0; i < self->count; i++) {
        const double *row = self->rows + i * (dimension + 1);
        const double room = slack(row, point, dimension);
        if (room < *depth) {
            *depth = room;
            tightest = row;
        }
    }
    return tightest;
}

static double polytope_depth(const disperse_domain *domain, const double *point) {
    double depth = 0;
    tightest_row((const polytope *)domain, point, &depth);
    return depth;
}

static double polytope_deepest_in_cell(const disperse_domain *domain, const double *centre,
                                       const double *half_sides) {
    const polytope *self = (const polytope *)domain;
    const size_t dimension = domain->dimension;
    double deepest = self->most_depth;
    for (size_t i = 0; i < self->count; i++) {
        const double *row = self->rows + i * (dimension + 1);
        double room = row[dimension];
        for (size_t axis = 0; axis < dimension; axis++) {
            room += fabs(row[axis]) * half_sides[axis] - row[axis] * centre[axis];
        }
        deepest = disperse_min(deepest, room);
    }
    return deepest;
}

/* Projects onto the most violated face a few times, then shrinks towards the centre. */
static void polytope_pull_inside(const disperse_domain *domain, double *point, double margin) {
    const polytope *self = (const polytope *)domain;
    const size_t dimension = domain->dimension;
    const double wanted = margin + 2 * domain->resolution;
    double depth = 0;
    const double *row = tightest_row(self, point, &depth);
    for (size_t step = 0; depth < margin && step < 2 * dimension; step++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] -= (wanted - depth) * row[axis];
        }
        row = tightest_row(self, point, &depth);
    }
    if (depth < margin) {
        /* Depth is concave, so on the way to the centre it rises at least linearly. */
        const double inradius = polytope_depth(domain, domain->centre);
        const double share = inradius > wanted ? (wanted - depth) / (inradius - depth) : 1;
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] += share * (domain->centre[axis] - point[axis]);
        }
    }
}

static void polytope_walls(const disperse_domain *domain, const double *point,
                           disperse_wall_list *list) {
    const polytope *self = (const polytope *)domain;
    const size_t dimension = domain->dimension;
    for (size_t i = 0; i < self->count; i++) {
        const double *row = self->rows + i * (dimension + 1);
        double *normal = disperse_wall_list_add(list, slack(row, point, dimension));
        for (size_t axis = 0; normal && axis < dimension; axis++) {
            normal[axis] = -row[axis];
        }
    }
}

static bool polytope_may_hold(const disperse_domain *domain, size_t count, double spacing,
                              double depth) {
    (void)count;
    (void)spacing;
    return depth <= ((const polytope *)domain)->most_depth;
}

static void polytope_release(disperse_domain *domain) {
    disperse_release(&domain->allocator, ((polytope *)domain)->rows);
}

static const disperse_shape polytope_shape = {.kind = DISPERSE_DOMAIN_POLYTOPE,
                                              .depth = polytope_depth,
                                              .deepest_in_cell = polytope_deepest_in_cell,
                                              .pull_inside = polytope_pull_inside,
                                              .walls = polytope_walls,
                                              .may_hold = polytope_may_hold,
                                              .release = polytope_release};

/* Copies the rows with unit normals, leaving out those that say nothing. */
static disperse_status normalise(size_t dimension, size_t count, const double *rows, double *unit,
                                 size_t *kept) {
    *kept = 0;
    for (const double *row = rows; row < rows + count * (dimension + 1); row += dimension + 1) {
        disperse_status status = disperse_check_values(row, dimension + 1);
        double length = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            length = hypot(length, row[axis]);
        }
        if (status == DISPERSE_OK && length == 0 && row[dimension] < 0) {
            status = DISPERSE_EMPTY_DOMAIN;
        }
        if (length > 0 && status == DISPERSE_OK) {
            double *copy = unit + (*kept)++ * (dimension + 1);
            for (size_t i = 0; i <= dimension; i++) {
                copy[i] = row[i] / length;
            }
            status = fabs(copy[dimension]) <= DISPERSE_MAX_MAGNITUDE ? status : DISPERSE_TOO_LARGE;
        }
        if (status != DISPERSE_OK) {
            return status;
        }
    }
    return *kept > 0 ? DISPERSE_OK : DISPERSE_UNBOUNDED_DOMAIN;
}

/* Writes the centre of the largest ball inside, followed by its radius. */
static disperse_status find_centre(disperse_linear_program *program,
                                   const disperse_allocator *allocator, double *centre) {
    const size_t dimension = program->variables;
    double *rows = disperse_allocate(allocator, program->count, (dimension + 2) * sizeof *rows);
    if (!rows) {
        return DISPERSE_NO_MEMORY;
    }
    centre[dimension] = INFINITY;
    for (size_t i = 0; i < program->count; i++) {
        const double *row = program->rows + i * (dimension + 1);
        double *widened = rows + i * (dimension + 2);
        memcpy(widened, row, dimension * sizeof *row);
        widened[dimension] = 1;
        widened[dimension + 1] = row[dimension];
        centre[dimension] = disperse_min(centre[dimension], row[dimension]);
    }
    disperse_linear_program ball = {dimension + 1, program->count, rows, program->work};
    const disperse_status status = disperse_linear_maximise(&ball, allocator, dimension, 1, centre);
    program->work = ball.work;
    disperse_release(allocator, rows);
    double magnitude = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        magnitude = disperse_max(magnitude, fabs(centre[axis]));
    }
    return status == DISPERSE_OK && centre[dimension] <= disperse_resolution(magnitude)
               ? DISPERSE_EMPTY_DOMAIN
               : status;
}

static disperse_status find_extent(disperse_linear_program *program,
                                   const disperse_allocator *allocator, const double *centre,
                                   double sign, double *extent) {
    for (size_t axis = 0; axis < program->variables; axis++) {
        double point[DISPERSE_MAX_VARIABLES];
        memcpy(point, centre, sizeof point);
        const disperse_status status =
            disperse_linear_maximise(program, allocator, axis, sign, point);
        if (status != DISPERSE_OK) {
            return status;
        }
        extent[axis] = point[axis];
    }
    return DISPERSE_OK;
}

/* DISPERSE_WORK_LIMIT when the programs for the extents would clearly run out. */
static disperse_status try_extents(disperse_linear_program program,
                                   const disperse_allocator *allocator, const double *centre) {
    const double share = disperse_budget_left(&program.work) / (double)(2 * program.variables);
    disperse_random random = {0};
    disperse_status status = DISPERSE_WORK_LIMIT;
    for (int trial = 0; trial < DISPERSE_BUDGET_TRIALS && status == DISPERSE_WORK_LIMIT; trial++) {
        double point[DISPERSE_MAX_VARIABLES];
        memcpy(point, centre, sizeof point);
        program.work = disperse_budget_for_trial(share);
        status = disperse_linear_maximise(&program, allocator,
                                          disperse_random_below(&random, program.variables),
                                          trial % 2 ? 1 : -1, point);
    }
    return status;
}

/* On success in three or more dimensions, the domain takes over `rows`. */
static disperse_status build(size_t dimension, size_t count, double **rows,
                             const disperse_domain_options *options, disperse_domain **domain) {
    const disperse_allocator *allocator = &options->allocator;
    disperse_linear_program program = {dimension, count, *rows, disperse_budget_of(work_limit)};
    double centre[DISPERSE_MAX_VARIABLES] = {0};
    double low[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double high[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    disperse_status status = find_centre(&program, allocator, centre);
    if (status == DISPERSE_OK && dimension >= FEWEST_AXES_FOR_TRIAL) {
        status = try_extents(program, allocator, centre);
    }
    if (status == DISPERSE_OK) {
        status = find_extent(&program, allocator, centre, -1, low);
    }
    if (status == DISPERSE_OK) {
        status = find_extent(&program, allocator, centre, 1, high);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    if (dimension <= 2) {
        return dimension == 1 ? disperse_domain_create_box(1, low, high, options, domain)
                              : disperse_halfplanes_polygon(count, *rows, centre, options, domain);
    }
    status = disperse_domain_make(&polytope_shape, sizeof(polytope), dimension, low, high,
                                  allocator, domain);
    if (status == DISPERSE_OK) {
        polytope *self = (polytope *)*domain;
        memcpy(self->base.centre, centre, dimension * sizeof *centre);
        self->base.convex = true;
        self->base.depth_cost = count;
        self->count = count;
        self->most_depth = centre[dimension] + program_error * self->base.diameter +
                           (double)dimension * self->base.resolution;
        self->rows = *rows;
        *rows = NULL;
    }
    return status;
}

disperse_status disperse_domain_create_halfspaces(size_t dimension, size_t count,
                                                  const double *rows,
                                                  const disperse_domain_options *options,
                                                  disperse_domain **domain) {
    disperse_domain_options settled = {0};
    disperse_status status = disperse_domain_begin(dimension, options, &settled.allocator, domain);
    if (status != DISPERSE_OK) {
        return status;
    }
    if (count == 0 || !rows) {
        return count == 0 ? DISPERSE_UNBOUNDED_DOMAIN : DISPERSE_BAD_ARGUMENT;
    }
    double *unit = disperse_allocate(&settled.allocator, count, (dimension + 1) * sizeof *unit);
    size_t kept = 0;
    status = unit ? normalise(dimension, count, rows, unit, &kept) : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        status = build(dimension, kept, &unit, &settled, domain);
    }
    disperse_release(&settled.allocator, unit);
    return status;
}
