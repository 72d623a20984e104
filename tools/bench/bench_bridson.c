/* greedy beside Bridson's sampler ("Fast Poisson Disk Sampling in Arbitrary Dimensions", 2007), in
 * the unit cube without its boundary. The sampler is given the distance that greedy reached, and
 * makes the usual 30 tries round each point. Its grid has cells as wide as that distance, with a
 * list in each: the paper's finer grid has 7^6 cells to look at in six dimensions. A try looks at
 * its own cell first, and passes over those out of reach. */
#include "core/numbers.h"
#include "core/random.h"
#include "disperse/place.h"
#include "domains.h"
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRIES = 30, MOST_AXES = 6, RUNS = 3 };

/* Points are numbered from 1, and 0 ends a list. */
typedef struct sampler {
    size_t dimension, side, count;
    double distance;
    double *points;
    size_t *heads, *links;
    disperse_random random;
} sampler;

static bool is_blocked(const sampler *self, const double *point, size_t axis, size_t cell,
                       double gap) {
    const double reach = self->distance * self->distance;
    if (gap >= reach) {
        return false;
    }
    if (axis == self->dimension) {
        size_t at = self->heads[cell];
        while (at > 0 &&
               disperse_squared_distance(point, self->points + at * axis, axis) >= reach) {
            at = self->links[at];
        }
        return at > 0;
    }
    const size_t own = (size_t)(point[axis] / self->distance);
    const double below = point[axis] - (double)own * self->distance;
    const double above = self->distance - below;
    cell = cell * self->side + own;
    return is_blocked(self, point, axis + 1, cell, gap) ||
           (own > 0 && is_blocked(self, point, axis + 1, cell - 1, gap + below * below)) ||
           (own + 1 < self->side &&
            is_blocked(self, point, axis + 1, cell + 1, gap + above * above));
}

static size_t keep(sampler *self, const double *point) {
    const size_t number = ++self->count;
    size_t cell = 0;
    for (size_t axis = 0; axis < self->dimension; axis++) {
        self->points[number * self->dimension + axis] = point[axis];
        cell = cell * self->side + (size_t)(point[axis] / self->distance);
    }
    self->links[number] = self->heads[cell];
    return self->heads[cell] = number;
}

/* Uniform in the shell from one to two distances, by rejection. False outside the cube. */
static bool draw_near(sampler *self, const double *centre, double *point) {
    for (double squared = 0; squared < 1 || squared > 4;) {
        for (size_t axis = 0; axis < self->dimension; axis++) {
            point[axis] = disperse_random_between(&self->random, -2, 2);
        }
        squared = disperse_dot(point, point, self->dimension);
    }
    bool inside = true;
    for (size_t axis = 0; axis < self->dimension; axis++) {
        point[axis] = centre[axis] + self->distance * point[axis];
        inside = inside && point[axis] >= 0 && point[axis] <= 1;
    }
    return inside;
}

/* Returns the number of points, `most` at most. */
static size_t run_bridson(size_t dimension, double distance, size_t most) {
    sampler self = {
        .dimension = dimension, .side = (size_t)(1 / distance) + 1, .distance = distance};
    self.points = bench_allocate(most + 1, dimension * sizeof *self.points);
    self.links = bench_allocate(most + 1, sizeof *self.links);
    self.heads =
        bench_allocate((size_t)pow((double)self.side, (double)dimension), sizeof *self.heads);
    size_t *active = bench_allocate(most, sizeof *active);
    double point[MOST_AXES] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
    active[0] = keep(&self, point);
    for (size_t count = 1; count > 0 && self.count < most;) {
        const size_t pick = disperse_random_below(&self.random, count);
        bool found = false;
        for (int i = 0; i < TRIES && !found; i++) {
            found = draw_near(&self, self.points + active[pick] * dimension, point) &&
                    !is_blocked(&self, point, 0, 0, 0);
        }
        if (found) {
            active[count++] = keep(&self, point);
        } else {
            active[pick] = active[--count];
        }
    }
    free(self.points);
    free(self.links);
    free(self.heads);
    free(active);
    return self.count;
}

static double run_greedy(size_t dimension, size_t count) {
    disperse_domain *domain = bench_domain(BENCH_CUBE, dimension);
    disperse_place *place = NULL;
    disperse_report report;
    bench_require(
        disperse_place_create(domain, &(disperse_place_options){.no_boundary = true}, &place));
    bench_require(disperse_place_add_many(place, count, NULL, NULL, NULL));
    bench_require(disperse_place_report(place, &report));
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
    return report.value;
}

static void compare(size_t dimension, size_t count) {
    double ours = INFINITY;
    double theirs = INFINITY;
    size_t made = 0;
    for (int run = 0; run < RUNS; run++) {
        const double start = bench_seconds();
        const double distance = run_greedy(dimension, count);
        const double between = bench_seconds();
        made = run_bridson(dimension, distance, 2 * count);
        theirs = disperse_min(theirs, (bench_seconds() - between) / (double)made);
        ours = disperse_min(ours, (between - start) / (double)count);
    }
    printf("| %zu | %zu | %.3g | %.3g | %.1f | %.2f |\n", dimension, count, 1e6 * ours,
           1e6 * theirs, ours / theirs, (double)made / (double)count);
}

int main(void) {
    puts("| Dimensions | n | greedy, µs a point | Bridson, µs a point | Time ÷ Bridson's | "
         "Bridson's points ÷ n |\n|--:|--:|--:|--:|--:|--:|");
    const size_t counts[] = {5000, 1000, 300, 150};
    for (size_t dimension = 3; dimension <= MOST_AXES; dimension++) {
        compare(dimension, counts[dimension - 3]);
        compare(dimension, 10 * counts[dimension - 3]);
    }
    return 0;
}
