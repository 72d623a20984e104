/* An active-set method: slide along the constraints that are tight until another blocks the way,
 * and let go of one whose multiplier is negative. */
#include "core/invariant.h"
#include "core/numbers.h"
#include "domain/polytope/polytope.h"

#include <string.h>

/* Angles below this count as parallel. */
static const double negligible = 64 * DISPERSE_ROUNDING;

/* A row with less slack than this share of its offset is tight: a few roundings. */
static const double tight = 4 * DBL_EPSILON;

/* Time, counted in the multiplications of a long product. */
enum {
    WORK_A_PROJECTION = 12, /* for each coordinate: two passes of two sums that cannot overlap */
    WORK_A_ROW = 24         /* beyond its coordinates: a branch and a division */
};

/* The tight rows, with their normals factored as weights times orthonormal axes. */
typedef struct active_set {
    size_t count;
    size_t rows[DISPERSE_MAX_VARIABLES];
    double axes[DISPERSE_MAX_VARIABLES][DISPERSE_MAX_VARIABLES];
    double weights[DISPERSE_MAX_VARIABLES][DISPERSE_MAX_VARIABLES];
} active_set;

static const double *row_at(const disperse_linear_program *program, size_t row) {
    return program->rows + row * (program->variables + 1);
}

/* Splits `vector` into weights on the axes and a remainder, which it scales to unit length.
 * Returns the remainder's length. */
static double decompose(disperse_linear_program *program, const active_set *active, double *vector,
                        double *weights) {
    const size_t variables = program->variables;
    memset(weights, 0, variables * sizeof *weights);
    /* The second pass removes what rounding left in the first. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t k = 0; k < active->count; k++) {
            const double weight = disperse_dot(vector, active->axes[k], variables);
            weights[k] += weight;
            for (size_t i = 0; i < variables; i++) {
                vector[i] -= weight * active->axes[k][i];
            }
        }
    }
    disperse_budget_spend(&program->work, WORK_A_PROJECTION * active->count * variables);
    const double length = sqrt(disperse_dot(vector, vector, variables));
    for (size_t i = 0; length > 0 && i < variables; i++) {
        vector[i] /= length;
    }
    return length;
}

static void hold(disperse_linear_program *program, active_set *active, size_t row) {
    const size_t k = active->count;
    DISPERSE_ASSERT(k < program->variables);
    memcpy(active->axes[k], row_at(program, row), program->variables * sizeof(double));
    const double length = decompose(program, active, active->axes[k], active->weights[k]);
    active->weights[k][k] = length;
    active->rows[active->count++] = row;
}

static void let_go(disperse_linear_program *program, active_set *active, size_t position) {
    const size_t count = active->count;
    active->count = position;
    for (size_t k = position + 1; k < count; k++) {
        hold(program, active, active->rows[k]);
    }
}

/* The position of the row to let go of, or DISPERSE_NONE at the optimum. After a step of no
 * length it is the lowest row, which is Bland's rule against cycling. */
static size_t choose_leaving(const active_set *active, double *weights, bool stalled) {
    size_t leaving = DISPERSE_NONE;
    for (size_t k = active->count; k-- > 0;) {
        weights[k] /= active->weights[k][k];
        for (size_t j = 0; j < k; j++) {
            weights[j] -= weights[k] * active->weights[k][j];
        }
        if (weights[k] < -negligible &&
            (leaving == DISPERSE_NONE ||
             (stalled ? active->rows[k] < active->rows[leaving] : weights[k] < weights[leaving]))) {
            leaving = k;
        }
    }
    return leaving;
}

static size_t first_blocking(disperse_linear_program *program, const double *point,
                             const double *direction, double *step) {
    const size_t variables = program->variables;
    size_t blocking = DISPERSE_NONE;
    *step = INFINITY;
    for (size_t i = 0; i < program->count; i++) {
        const double *row = row_at(program, i);
        const double rate = disperse_long_dot(row, direction, variables);
        if (rate > negligible) {
            const double slack = row[variables] - disperse_long_dot(row, point, variables);
            const double room = slack > tight * fabs(row[variables]) ? slack / rate : 0;
            if (room < *step) {
                *step = room;
                blocking = i;
            }
        }
    }
    /* Every row takes one product, and about half of them a second. */
    disperse_budget_spend(&program->work,
                          (uint64_t)program->count * (variables + WORK_A_ROW) * 3 / 2);
    return blocking;
}

static disperse_status climb(disperse_linear_program *program, active_set *active, size_t axis,
                             double sign, double *point) {
    double step = INFINITY;
    while (!disperse_budget_exhausted(&program->work)) {
        double direction[DISPERSE_MAX_VARIABLES] = {0};
        double weights[DISPERSE_MAX_VARIABLES];
        direction[axis] = sign;
        if (decompose(program, active, direction, weights) <= negligible) {
            const size_t leaving = choose_leaving(active, weights, step == 0);
            if (leaving == DISPERSE_NONE) {
                return DISPERSE_OK;
            }
            let_go(program, active, leaving);
            continue;
        }
        const size_t blocking = first_blocking(program, point, direction, &step);
        if (blocking == DISPERSE_NONE) {
            return DISPERSE_UNBOUNDED_DOMAIN;
        }
        for (size_t i = 0; i < program->variables; i++) {
            point[i] += step * direction[i];
        }
        hold(program, active, blocking);
    }
    return DISPERSE_WORK_LIMIT;
}

disperse_status disperse_linear_maximise(disperse_linear_program *program, size_t axis, double sign,
                                         double *point) {
    active_set *active = disperse_allocate_zeroed(program->allocator, 1, sizeof *active);
    if (!active) {
        return DISPERSE_NO_MEMORY;
    }
    const disperse_status status = climb(program, active, axis, sign, point);
    disperse_release(program->allocator, active);
    return status;
}
