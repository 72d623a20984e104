/* Finds the best layouts of few points in a square and in a disk, for the tests of the bounds. It
 * uses nothing of the library, and takes half a minute:
 *
 *     build/tools/layouts/find_layouts > tests/support/layouts.inc
 *
 * Soft disks swell under a pressure until they jam. Basin hopping looks for the largest, and the
 * pressure is then let off until their overlaps are rounding. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_IN_SQUARE = 30, MOST_IN_DISK = 19, MOST_NUMBERS = 2 * MOST_IN_SQUARE + 1 };

/* Enough to reach every proven optimum. */
enum { STARTS = 12, HOPS_A_POINT = 4, SEARCH_STEPS = 3000, POLISH_STEPS = 100000 };

static const double soft_pressure = 1e-2;
static const double hard_pressure = 1e-4;
static const double least_pressure = 1e-13;

/* Over the stiffest motion of a point with six contacts, and of the diameter with all of them. */
static const double point_step = 0.12;
static const double diameter_step = 0.08;

/* The points lie in the square or disk of radius 1 round the origin. The diameter of the soft disks
 * follows their coordinates. */
typedef struct layout {
    bool in_disk;
    size_t count;
    double numbers[MOST_NUMBERS];
} layout;

/* Uniform in [-1, 1), from Knuth's 64-bit congruential generator. */
static double draw(uint64_t *seed) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*seed >> 11) * 0x1p-52 - 1;
}

static void confine(bool in_disk, double *point) {
    const double length = in_disk ? sqrt(point[0] * point[0] + point[1] * point[1]) : 1;
    for (size_t axis = 0; axis < 2; axis++) {
        const double x = length > 1 ? point[axis] / length : point[axis];
        point[axis] = x < -1 ? -1 : x > 1 ? 1 : x;
    }
}

/* One step down half the sum of squared overlaps, less the pressure times the diameter. */
static layout descend(const layout *from, double pressure) {
    const size_t last = 2 * from->count;
    const double *x = from->numbers;
    layout to = *from;
    double overlaps = 0;
    for (size_t i = 0; i < last; i += 2) {
        for (size_t j = 0; j < i; j += 2) {
            const double offset[2] = {x[i] - x[j], x[i + 1] - x[j + 1]};
            const double squared = offset[0] * offset[0] + offset[1] * offset[1];
            if (squared > 0 && squared < x[last] * x[last]) {
                const double distance = sqrt(squared);
                overlaps += x[last] - distance;
                for (size_t axis = 0; axis < 2; axis++) {
                    const double push = point_step * (x[last] - distance) * offset[axis] / distance;
                    to.numbers[i + axis] += push;
                    to.numbers[j + axis] -= push;
                }
            }
        }
    }
    for (size_t i = 0; i < last; i += 2) {
        confine(to.in_disk, to.numbers + i);
    }
    to.numbers[last] += diameter_step * (pressure - overlaps) / (double)from->count;
    return to;
}

/* Nesterov's method, which drops its momentum whenever that leads uphill. */
static void jam(layout *self, double pressure, int steps) {
    layout ahead = *self;
    double run = 0;
    for (int step = 0; step < steps; step++) {
        const layout next = descend(&ahead, pressure);
        double agreement = 0;
        double moved = 0;
        for (size_t i = 0; i <= 2 * self->count; i++) {
            const double move = next.numbers[i] - self->numbers[i];
            agreement += (next.numbers[i] - ahead.numbers[i]) * move;
            moved += fabs(move);
        }
        run = agreement < 0 ? 0 : run + 1;
        for (size_t i = 0; i <= 2 * self->count; i++) {
            ahead.numbers[i] =
                next.numbers[i] + run / (run + 3) * (next.numbers[i] - self->numbers[i]);
        }
        *self = next;
        if (moved < 1e-4 * pressure) { /* at rest */
            return;
        }
    }
}

static double closest_pair(const layout *self) {
    double least = INFINITY;
    for (const double *a = self->numbers; a < self->numbers + 2 * self->count; a += 2) {
        for (const double *b = self->numbers; b < a; b += 2) {
            least = fmin(least, hypot(a[0] - b[0], a[1] - b[1]));
        }
    }
    return least;
}

/* Shakes the points by up to `share` of their diameter, and lets them jam again under three falling
 * pressures. */
static layout hop(layout from, double share, double pressure, uint64_t *seed) {
    for (size_t i = 0; i < 2 * from.count; i++) {
        from.numbers[i] += share * from.numbers[2 * from.count] * draw(seed);
    }
    jam(&from, 10 * pressure, SEARCH_STEPS);
    jam(&from, pressure, SEARCH_STEPS);
    jam(&from, pressure / 10, SEARCH_STEPS);
    return from;
}

/* Soft disks find the pattern. Hard ones then choose among its variants, which can differ by a
 * millionth. */
static layout search(bool in_disk, size_t count, uint64_t *seed) {
    layout best = {in_disk, count, {0}};
    best.numbers[2 * count] = 1;
    best = hop(best, 1, soft_pressure, seed);
    for (size_t i = 0; i < HOPS_A_POINT * count; i++) {
        const bool soft = 2 * i < HOPS_A_POINT * count;
        const double share = (soft ? 0.5 : 0.2) * (1 + 0.8 * draw(seed));
        const layout tried = hop(best, share, soft ? soft_pressure : hard_pressure, seed);
        best = closest_pair(&tried) > closest_pair(&best) ? tried : best;
    }
    for (int halvings = 1; ldexp(hard_pressure, -3 * halvings) > least_pressure; halvings++) {
        jam(&best, ldexp(hard_pressure, -3 * halvings), POLISH_STEPS);
    }
    return best;
}

static void print_best(bool in_disk, size_t count) {
    uint64_t seed = count;
    layout best = search(in_disk, count, &seed);
    for (int start = 1; start < STARTS; start++) {
        const layout found = search(in_disk, count, &seed);
        best = closest_pair(&found) > closest_pair(&best) ? found : best;
    }
    printf("/* %zu in the %s, %.12f apart */", count, in_disk ? "disk" : "square",
           closest_pair(&best));
    for (size_t i = 0; i < 2 * count; i++) {
        printf("%s%.14g,", i % 4 ? " " : "\n", best.numbers[i]);
    }
    printf("\n");
}

int main(void) {
    printf("/* Written by tools/layouts/find_layouts.c. */\n");
    for (size_t count = 2; count <= MOST_IN_SQUARE; count++) {
        print_best(false, count);
    }
    for (size_t count = 2; count <= MOST_IN_DISK; count++) {
        print_best(true, count);
    }
    return 0;
}
