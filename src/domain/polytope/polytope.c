/* A convex polytope given by half-spaces. */
#include "domain/polytope/polytope.h"

#include "core/numbers.h"
#include "core/random.h"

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
    double deepest = domain->most_depth; /* which settles the level middle of a plate or rod */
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

static const disperse_shape polytope_shape = {.kind = DISPERSE_DOMAIN_POLYTOPE,
                                              .depth = polytope_depth,
                                              .deepest_in_cell = polytope_deepest_in_cell,
                                              .pull_inside = polytope_pull_inside,
                                              .walls = polytope_walls};

/* Copies the rows with unit normals, leaving out those that say nothing. */
static disperse_status take_rows(polytope *self, size_t count, const double *rows) {
    const size_t dimension = self->base.dimension;
    self->rows = disperse_arena_take(&self->base.arena, count, (dimension + 1) * sizeof *rows);
    if (!self->rows) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        const double *row = rows + i * (dimension + 1);
        DISPERSE_TRY(disperse_check_values(row, dimension + 1));
        double length = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            length = hypot(length, row[axis]);
        }
        if (length > 0) {
            double *copy = self->rows + self->count++ * (dimension + 1);
            for (size_t k = 0; k <= dimension; k++) {
                copy[k] = row[k] / length;
            }
            if (fabs(copy[dimension]) > DISPERSE_MAX_MAGNITUDE) {
                return DISPERSE_TOO_LARGE;
            }
        } else if (row[dimension] < 0) {
            return DISPERSE_EMPTY_DOMAIN;
        }
    }
    return self->count > 0 ? DISPERSE_OK : DISPERSE_UNBOUNDED_DOMAIN;
}

/* Writes the centre of the largest ball inside, followed by its radius. */
static disperse_status find_centre(disperse_linear_program *program, double *centre) {
    const size_t dimension = program->variables;
    double *rows =
        disperse_allocate(program->allocator, program->count, (dimension + 2) * sizeof *rows);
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
    disperse_linear_program ball = {program->allocator, dimension + 1, program->count, rows,
                                    program->work};
    const disperse_status status = disperse_linear_maximise(&ball, dimension, 1, centre);
    program->work = ball.work;
    disperse_release(program->allocator, rows);
    double magnitude = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        magnitude = disperse_max(magnitude, fabs(centre[axis]));
    }
    return status == DISPERSE_OK && centre[dimension] <= disperse_resolution(magnitude)
               ? DISPERSE_EMPTY_DOMAIN
               : status;
}

/* Sets one face of the bounding box. */
static disperse_status find_face(disperse_domain *domain, disperse_linear_program *program,
                                 const double *centre, size_t axis, bool is_high) {
    double point[DISPERSE_MAX_VARIABLES];
    memcpy(point, centre, sizeof point);
    DISPERSE_TRY(disperse_linear_maximise(program, axis, is_high ? 1 : -1, point));
    (is_high ? domain->high : domain->low)[axis] = point[axis];
    return DISPERSE_OK;
}

/* DISPERSE_WORK_LIMIT when the programs for all faces would clearly run out. */
static disperse_status try_faces(disperse_domain *domain, disperse_linear_program program,
                                 const double *centre) {
    const double share = disperse_budget_left(&program.work) / (double)(2 * program.variables);
    disperse_random random = {0};
    disperse_status status = DISPERSE_WORK_LIMIT;
    for (int trial = 0; trial < DISPERSE_BUDGET_TRIALS && status == DISPERSE_WORK_LIMIT; trial++) {
        program.work = disperse_budget_for_trial(share);
        status = find_face(domain, &program, centre,
                           disperse_random_below(&random, program.variables), trial % 2);
    }
    return status;
}

/* In the plane, *domain becomes a polygon instead. */
static disperse_status set_polytope(disperse_domain **domain, size_t count, const double *rows) {
    polytope *self = (polytope *)*domain;
    disperse_domain *base = &self->base;
    const size_t dimension = base->dimension;
    DISPERSE_TRY(count > 0 && !rows ? DISPERSE_BAD_ARGUMENT : take_rows(self, count, rows));
    disperse_linear_program program = {&base->allocator, dimension, self->count, self->rows,
                                       disperse_budget_of(work_limit)};
    double centre[DISPERSE_MAX_VARIABLES] = {0};
    DISPERSE_TRY(find_centre(&program, centre));
    if (dimension >= FEWEST_AXES_FOR_TRIAL) {
        DISPERSE_TRY(try_faces(base, program, centre));
    }
    for (size_t face = 0; face < 2 * dimension; face++) {
        DISPERSE_TRY(find_face(base, &program, centre, face / 2, face % 2));
    }
    if (dimension == 2) {
        disperse_domain *polygon = NULL;
        DISPERSE_TRY(
            disperse_halfplanes_polygon(self->count, self->rows, centre, &base->arena, &polygon));
        disperse_domain_destroy(base);
        *domain = polygon;
        return DISPERSE_OK;
    }
    DISPERSE_TRY(disperse_domain_set_box(base, base->low, base->high));
    base->convex = true;
    if (dimension == 1) {
        base->own_shape = disperse_box_shape;
        return DISPERSE_OK;
    }
    memcpy(base->centre, centre, dimension * sizeof *centre);
    base->depth_cost = self->count;
    base->most_depth =
        centre[dimension] + program_error * base->diameter + (double)dimension * base->resolution;
    return DISPERSE_OK;
}

disperse_status disperse_domain_create_halfspaces(size_t dimension, size_t count,
                                                  const double *rows,
                                                  const disperse_domain_options *options,
                                                  disperse_domain **domain) {
    DISPERSE_TRY(
        disperse_domain_begin(&polytope_shape, sizeof(polytope), dimension, options, domain));
    return disperse_domain_end(set_polytope(domain, count, rows), domain);
}
