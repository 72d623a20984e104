/* Lower bounds on the container. METHOD.md has the proofs. */
#include "pack/offline/job.h"

#include "core/spacing.h"

double disperse_pack_placed_weight(size_t count, const pack_disc *discs) {
    disperse_sum weight = {0};
    for (size_t i = 0; i < count; i++) {
        disperse_sum_add(&weight, isnan(discs[i].x) ? 0 : discs[i].radius * discs[i].radius);
    }
    return disperse_sum_value(weight);
}

/* The least x >= 0 at which a x^2 + b x reaches `target`, for a > 0 and b >= 0. */
static double reaching(double a, double b, double target) {
    return target > 0 ? 2 * target / (b + sqrt(b * b + 4 * a * target)) : 0;
}

double disperse_pack_size_for_area(const pack_outline *outline, double area) {
    return outline->extra_width > 0 ? reaching(outline->area, outline->extra_width, area)
                                    : sqrt(area / outline->area);
}

/* For `count` centres that are `spacing` apart and half of it from the walls; for two, the spacing
 * is the sum of their radii. In spacings, they have a rectangle of u by slope * u + rest. */
static double least_rectangle(const pack_outline *outline, size_t count, double spacing) {
    const double slope = 1 / outline->right;
    const double rest = disperse_max(slope * (1 - outline->extra_width / spacing) - 1, 0);
    const double packed = 2 / DISPERSE_SQRT3;
    const double u =
        count == 2 ? reaching(1 + slope * slope, 2 * slope * rest, 1 - rest * rest)
                   : reaching(packed * slope, packed * rest + 1 + slope, (double)count - 1 - rest);
    return spacing * (1 + slope * u + rest);
}

/* What the `count` >= 2 largest discs need. */
static double least_for_largest(const pack_outline *outline, size_t count, const pack_disc *discs) {
    const double spacing = discs[count - 1].radius + discs[count == 2 ? 0 : count - 1].radius;
    if (pack_is_disk(outline)) {
        return spacing * (count == 2 ? 2 : 1 + 2 / disperse_disk_spacing(count));
    }
    if (outline->right < 1) {
        return least_rectangle(outline, count, spacing);
    }
    return spacing * (1 + (count == 2 ? DISPERSE_SQRT2 / 2 : 1 / disperse_square_spacing(count)));
}

double disperse_pack_least_size(const pack_outline *outline, size_t count, const pack_disc *discs) {
    const double area = DISPERSE_PI * disperse_pack_placed_weight(count, discs);
    double least = disperse_max(pack_size_as_wide(outline, discs[0].radius / outline->inradius),
                                disperse_pack_size_for_area(outline, area));
    for (size_t k = 2; k <= count && !pack_is_triangle(outline); k++) {
        least = disperse_max(least, least_for_largest(outline, k, discs));
    }
    /* Taking off the extra width magnifies rounding by the aspect. */
    return least * (1 - DISPERSE_ROUNDING / (outline->extra_width > 0 ? outline->right : 1));
}
