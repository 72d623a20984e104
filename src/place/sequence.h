/* Every algorithm is an endless sequence of positions behind this interface. */
#ifndef DISPERSE_PLACE_SEQUENCE_H
#define DISPERSE_PLACE_SEQUENCE_H

#include "core/random.h"
#include "place/obstacles.h"
#include "place/setting.h"

typedef struct disperse_sequence disperse_sequence;

typedef struct disperse_algorithm {
    const char *name;
    size_t size; /* of its struct, whose first member is the sequence */
    bool (*fits)(const disperse_domain *domain, const disperse_place_options *options);
    /* Finds the common fields set and the rest zero. Sets any guarantee. Optional. */
    disperse_status (*start)(disperse_sequence *sequence, const disperse_place_options *options);
    /* Writes the next position, and its distance to earlier ones and to the boundary. That may be
     * overstated as far as the least distance so far. After DISPERSE_NO_MEMORY, the next call gives
     * what this one would have. */
    disperse_status (*next)(disperse_sequence *sequence, double *position, double *clearance);
    void (*release)(disperse_sequence *sequence); /* optional; also follows a failed start */
} disperse_algorithm;

struct disperse_sequence {
    const disperse_algorithm *algorithm;
    const char *name; /* the algorithm's, unless it has given way to another */
    const disperse_domain *domain;
    disperse_allocator allocator;
    bool boundary;       /* distance to the boundary counts */
    double margin_share; /* see disperse_room_at_depth; 0 when it does not */
    size_t count;        /* positions made; the handle advances it */
    size_t site;         /* of the latest position, among given sites */
    double guarantee;    /* in exact arithmetic; NaN without one */
    double bound;        /* a length for the caller, on the optimum for `count` points */
    /* The existing points, and the positions that the algorithm has added to them. */
    disperse_kdtree obstacles;
    disperse_random random;
    double last_clearance; /* for sampling; 0 when unknown */
};

extern const disperse_algorithm disperse_log_algorithm, disperse_harmonic_algorithm,
    disperse_grid_algorithm, disperse_drift_algorithm, disperse_greedy_algorithm,
    disperse_sample_algorithm, disperse_cosets_algorithm, disperse_farthest_algorithm;

/* The `next` of `sample`, for algorithms that give way to it. */
disperse_status disperse_sample_next(disperse_sequence *sequence, double *position,
                                     double *clearance);

/* Writes one of its random candidates, which may lie outside. */
void disperse_sample_draw(const disperse_domain *domain, disperse_random *random, double *point);

/* The distance from `point` to the nearest obstacle, or `limit` when that is less. */
static inline double disperse_sequence_room(const disperse_sequence *sequence, const double *point,
                                            double limit) {
    return disperse_obstacles_distance(&sequence->obstacles, sequence->domain, point, limit);
}

/* Takes these sites, by index, in a sequence among sites that has them as existing points. */
void disperse_farthest_occupy(disperse_sequence *sequence, const bool *is_taken);

/* Whether the square algorithms apply. */
static inline bool disperse_is_plain_square(const disperse_domain *domain,
                                            const disperse_place_options *options) {
    return disperse_domain_is_square(domain) && !options->no_boundary && !options->half_margin &&
           options->existing_count == 0;
}

/* Scales a position in the unit square, and its clearance, to the sequence's square. */
static inline void disperse_scale_to_square(const disperse_sequence *sequence, double *position,
                                            double *clearance) {
    const disperse_domain *domain = sequence->domain;
    const double side = domain->high[0] - domain->low[0];
    position[0] = domain->low[0] + side * position[0];
    position[1] = domain->low[1] + side * position[1];
    *clearance *= side;
}

#endif
