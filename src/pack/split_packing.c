#include "pack/split_packing.h"

#include <string.h>

/* The most that the count times the depth of a split may come to. */
#define MAX_WORK 0x1p32

typedef struct groups {
    size_t first_count;
    double first_weight, second_weight;
} groups;

static pack_proportions proportions_for(double slope) {
    const double elongation = slope > 1 ? slope : 1 / slope;
    const double squared = elongation * elongation;
    const double cosecant = sqrt(1 + squared);
    return (pack_proportions){.long_share = squared / (1 + squared),
                              .short_share = 1 / (1 + squared),
                              .cosecant = cosecant,
                              .hypotenuse = cosecant * (1 + elongation + cosecant) / elongation};
}

/* The tangent of a triangle's angle at the origin. */
static double sharpest_slope(const pack_outline *outline) {
    return 2 * outline->area / (outline->left * outline->right + outline->height * outline->height);
}

static pack_point direction(double x, double y) {
    const double length = hypot(x, y);
    return (pack_point){x / length, y / length};
}

static pack_point advance(pack_point from, pack_point along, double length) {
    return (pack_point){from.x + length * along.x, from.y + length * along.y};
}

/* 1 when the turn from a hat's leg to its hypotenuse is anticlockwise, and otherwise -1. */
static double sense_of(const pack_hat *hat) {
    return copysign(1, hat->leg.x * hat->hypotenuse.y - hat->leg.y * hat->hypotenuse.x);
}

static pack_point quarter_turn(pack_point vector, double sense) {
    return (pack_point){-sense * vector.y, sense * vector.x};
}

/* Restates a hat that was given from an acute corner with this slope, if the other is sharper. */
static pack_hat from_sharpest(pack_hat hat, double slope) {
    if (slope <= 1) {
        return hat;
    }
    const double length = proportions_for(slope).hypotenuse * sqrt(hat.capacity);
    return (pack_hat){.corner = advance(hat.corner, hat.hypotenuse, length),
                      .hypotenuse = {-hat.hypotenuse.x, -hat.hypotenuse.y},
                      .leg = quarter_turn(hat.leg, -sense_of(&hat)),
                      .capacity = hat.capacity};
}

pack_proportions disperse_pack_proportions(const pack_outline *outline) {
    return proportions_for(pack_is_triangle(outline) ? sharpest_slope(outline) : 1);
}

pack_hat disperse_pack_whole_hat(const pack_outline *outline) {
    const pack_hat hat = {.hypotenuse = direction(outline->right, outline->height),
                          .leg = direction(outline->left, outline->height),
                          .capacity = outline->capacity};
    return from_sharpest(hat, sharpest_slope(outline));
}

pack_hat disperse_pack_square_hat(const pack_outline *outline, bool far, double capacity) {
    const double sign = far ? -1 : 1;
    const double side = outline->inradius * (pack_is_disk(outline) ? DISPERSE_SQRT2 : 2);
    const double base = (far ? side : 0) - (pack_is_disk(outline) ? side / 2 : 0);
    return (pack_hat){.corner = {base + sign * (2 + DISPERSE_SQRT2) * sqrt(capacity), base},
                      .hypotenuse = {-sign * DISPERSE_SQRT2 / 2, sign * DISPERSE_SQRT2 / 2},
                      .leg = {-sign, 0},
                      .capacity = capacity};
}

pack_hat disperse_pack_long_child(const pack_hat *hat, double capacity) {
    return (pack_hat){hat->corner, hat->leg, hat->hypotenuse, capacity};
}

/* Directions are only exchanged and turned by quarters, so they stay exact at any depth. */
pack_hat disperse_pack_short_child(const pack_hat *hat, const pack_proportions *proportions,
                                   double capacity) {
    const double sense = sense_of(hat);
    const pack_point hypotenuse = quarter_turn(hat->leg, sense);
    const pack_point shared =
        advance(hat->corner, hat->hypotenuse, proportions->hypotenuse * sqrt(hat->capacity));
    return (pack_hat){advance(shared, hypotenuse, -proportions->hypotenuse * sqrt(capacity)),
                      hypotenuse, quarter_turn(hat->hypotenuse, sense), capacity};
}

/* Gives each item to the group that is emptier for its share, and keeps both groups sorted. Ties
 * go to the first: the largest circle must reach the long child, whose corner may be rounded. */
static groups deal(disperse_keyed *items, size_t count, double first_share, double second_share,
                   disperse_keyed *scratch) {
    disperse_sum first = {0};
    disperse_sum second = {0};
    size_t first_count = 0;
    size_t second_count = 0;
    for (size_t i = 0; i < count; i++) {
        const disperse_keyed item = items[i];
        if (disperse_sum_value(first) * second_share <= disperse_sum_value(second) * first_share) {
            disperse_sum_add(&first, -item.key);
            items[first_count++] = item;
        } else {
            disperse_sum_add(&second, -item.key);
            scratch[second_count++] = item;
        }
    }
    memcpy(items + first_count, scratch, second_count * sizeof *items);
    return (groups){first_count, disperse_sum_value(first), disperse_sum_value(second)};
}

/* It recurses into the smaller group only, so at most log2(count) deep. */
void disperse_pack_fill_hat(pack_hat hat, const pack_proportions *proportions,
                            disperse_keyed *items, size_t count, disperse_keyed *scratch,
                            const pack_sink *sink) {
    while (count > 1) {
        const groups dealt =
            deal(items, count, proportions->long_share, proportions->short_share, scratch);
        const size_t rest = count - dealt.first_count;
        const pack_hat long_child = disperse_pack_long_child(&hat, dealt.first_weight);
        const pack_hat short_child =
            disperse_pack_short_child(&hat, proportions, dealt.second_weight);
        if (rest <= dealt.first_count) {
            disperse_pack_fill_hat(short_child, proportions, items + dealt.first_count, rest,
                                   scratch, sink);
            hat = long_child;
            count = dealt.first_count;
        } else {
            disperse_pack_fill_hat(long_child, proportions, items, dealt.first_count, scratch,
                                   sink);
            hat = short_child;
            items += dealt.first_count;
            count = rest;
        }
    }
    if (count == 1) {
        const pack_point bisector = {hat.hypotenuse.x + hat.leg.x, hat.hypotenuse.y + hat.leg.y};
        sink->place(sink->context, items,
                    advance(hat.corner, bisector, proportions->cosecant * sqrt(hat.capacity)));
    }
}

/* A square has two hats. In an obtuse triangle, the altitude onto the longest side cuts two of
 * different proportions, and each is scaled about its end of that side. */
void disperse_pack_split(const pack_outline *outline, disperse_keyed *items, size_t count,
                         disperse_keyed *scratch, const pack_sink *sink) {
    if (pack_is_triangle(outline) && !outline->obtuse) {
        const pack_proportions proportions = disperse_pack_proportions(outline);
        disperse_pack_fill_hat(disperse_pack_whole_hat(outline), &proportions, items, count,
                               scratch, sink);
        return;
    }
    double slopes[2] = {1, 1};
    double shares[2] = {1, 1};
    for (size_t half = 0; half < 2 && outline->obtuse; half++) {
        slopes[half] = half ? outline->height / outline->right : sharpest_slope(outline);
        const double inradius_per_altitude = 1 / (1 + slopes[half] + hypot(1, slopes[half]));
        shares[half] = inradius_per_altitude * inradius_per_altitude;
    }
    const groups dealt = deal(items, count, shares[0], shares[1], scratch);
    const pack_point base = direction(outline->right, outline->height);
    const pack_hat halves[2] = {
        {{0, 0}, direction(outline->left, outline->height), base, dealt.first_weight},
        {{outline->right, outline->height}, {-1, 0}, {-base.x, -base.y}, dealt.second_weight}};
    const size_t starts[3] = {0, dealt.first_count, count};
    for (size_t half = 0; half < 2; half++) {
        const pack_proportions proportions = proportions_for(slopes[half]);
        const pack_hat hat = outline->obtuse
                                 ? from_sharpest(halves[half], slopes[half])
                                 : disperse_pack_square_hat(outline, half, halves[half].capacity);
        disperse_pack_fill_hat(hat, &proportions, items + starts[half],
                               starts[half + 1] - starts[half], scratch, sink);
    }
}

/* The depth is about the lesser of the count and the inverse of the short share. */
size_t disperse_pack_split_limit(const pack_outline *outline) {
    const double short_share = disperse_pack_proportions(outline).short_share;
    return (size_t)disperse_max(sqrt(MAX_WORK), MAX_WORK * short_share);
}
