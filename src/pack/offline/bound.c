/* Lower bounds on the container. METHOD.md has the proofs. */
#include "pack/offline/job.h"

#include "core/spacing.h"

double disperse_pack_least_size(const pack_outline *outline, size_t count, const pack_disc *discs) {
    disperse_sum weight = {0};
    for (size_t i = 0; i < count; i++) {
        disperse_sum_add(&weight, discs[i].radius * discs[i].radius);
    }
    double least = outline->size *
                   disperse_max(discs[0].radius / outline->inradius,
                                sqrt(DISPERSE_PI * disperse_sum_value(weight) / outline->area));
    if (pack_is_square(outline) && count > 1) {
        least = disperse_max(least, (discs[0].radius + discs[1].radius) * (1 + DISPERSE_SQRT2 / 2));
        for (size_t i = 2; i < count; i++) {
            least =
                disperse_max(least, 2 * discs[i].radius * (1 + 1 / disperse_square_spacing(i + 1)));
        }
    }
    return disperse_round_down(least);
}
