/* Seen from a point inside, each half-plane is dual to its normal over its distance, and those on
 * the duals' convex hull are the sides. */
#include "core/numbers.h"
#include "core/sort.h"
#include "domain/polytope/polytope.h"

typedef struct side {
    double normal[2];
    double distance; /* from the centre */
} side;

static double sine_between(const side *a, const side *b) {
    return a->normal[0] * b->normal[1] - a->normal[1] * b->normal[0];
}

/* Whether `middle` cuts off the corner where the sides before and after it meet, by more than
 * rounding. */
static bool is_needed(const side *before, const side *middle, const side *after) {
    const double first = after->distance * sine_between(before, middle);
    const double second = before->distance * sine_between(middle, after);
    const double cut = first + second - middle->distance * sine_between(before, after);
    return cut > DISPERSE_ROUNDING * (fabs(first) + fabs(second));
}

/* Graham's scan, from the nearest side, which is certain to be on the hull. */
static size_t keep_sides(const disperse_keyed *order, size_t count, const double *rows,
                         const double *centre, side *sides) {
    size_t nearest = 0;
    side *all = sides + count + 1;
    for (size_t i = 0; i < count; i++) {
        const double *row = rows + 3 * order[i].index;
        all[i] = (side){{row[0], row[1]}, row[2] - row[0] * centre[0] - row[1] * centre[1]};
        nearest = all[i].distance < all[nearest].distance ? i : nearest;
    }
    size_t kept = 0;
    for (size_t i = 0; i <= count; i++) {
        const side *next = &all[(nearest + i) % count];
        const side *last = &sides[kept > 0 ? kept - 1 : 0];
        if (kept > 0 && sine_between(last, next) <= DISPERSE_ROUNDING &&
            last->normal[0] * next->normal[0] + last->normal[1] * next->normal[1] > 0) {
            if (last->distance <= next->distance && i < count) {
                continue;
            }
            kept--;
        }
        while (kept >= 2 && !is_needed(&sides[kept - 2], &sides[kept - 1], next)) {
            kept--;
        }
        sides[kept++] = *next;
    }
    return kept - 1;
}

disperse_status disperse_halfplanes_polygon(size_t count, const double *rows, const double *centre,
                                            disperse_arena *scratch, disperse_domain **domain) {
    if (count < 3) {
        return DISPERSE_UNBOUNDED_DOMAIN;
    }
    disperse_keyed *order = disperse_arena_take(scratch, count, 2 * sizeof *order);
    side *sides = disperse_arena_take_zeroed(scratch, count + 1, 2 * sizeof *sides);
    double *vertices = disperse_arena_take(scratch, count, 2 * sizeof *vertices);
    if (scratch->has_failed) {
        return DISPERSE_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        order[i] = (disperse_keyed){atan2(rows[3 * i + 1], rows[3 * i]), i};
    }
    disperse_sort(order, count, order + count);
    const size_t corners = keep_sides(order, count, rows, centre, sides);
    for (size_t i = 0; i < corners; i++) {
        /* Walk along one side from its nearest point, so that rounding stays on that side. */
        const side *a = &sides[i];
        const side *b = &sides[i + 1];
        const double cosine = a->normal[0] * b->normal[0] + a->normal[1] * b->normal[1];
        const double along = (b->distance - a->distance * cosine) / sine_between(a, b);
        vertices[2 * i] = centre[0] + (a->distance * a->normal[0] - along * a->normal[1]);
        vertices[2 * i + 1] = centre[1] + (a->distance * a->normal[1] + along * a->normal[0]);
    }
    const disperse_polygon ring = {.vertices = vertices, .ring_sizes = &corners, .ring_count = 1};
    const disperse_domain_options options = {.allocator = *scratch->allocator};
    return disperse_domain_create_polygon(&ring, &options, domain);
}
