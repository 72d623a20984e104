#include "pack/tally.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "core/report.h"

disperse_status disperse_pack_check(double radius) {
    if (radius >= DISPERSE_MIN_LENGTH && radius <= DISPERSE_MAX_MAGNITUDE) {
        return DISPERSE_OK;
    }
    if (!isfinite(radius)) {
        return DISPERSE_NOT_FINITE;
    }
    if (radius <= 0) {
        return radius < 0 ? DISPERSE_NEGATIVE_RADIUS : DISPERSE_ZERO_RADIUS;
    }
    return radius > 1 ? DISPERSE_TOO_LARGE : DISPERSE_PRECISION_LIMIT;
}

double disperse_pack_radius_from_area(double area) {
    return copysign(sqrt(fabs(area) / DISPERSE_PI), area);
}

bool disperse_pack_read_options(const disperse_pack_options *given,
                                disperse_pack_options *options) {
    *options = given ? *given : (disperse_pack_options){0};
    if (options->effort == 0) {
        options->effort = 1;
    }
    if (options->aspect == 0) {
        options->aspect = 1;
    }
    return (options->algorithm == DISPERSE_PACK_AUTO ||
            options->algorithm == DISPERSE_PACK_SPLIT) &&
           options->effort > 0 && options->effort <= DISPERSE_PACK_MAX_EFFORT &&
           options->gap >= 0 && options->gap <= DISPERSE_MAX_MAGNITUDE && options->aspect > 0 &&
           disperse_allocator_is_valid(&options->allocator);
}

void disperse_pack_tally_rejection(pack_tally *tally, const pack_vessel *vessel, double radius,
                                   double former) {
    tally->count += former == 0;
    tally->rejected++;
    if (radius <= vessel->bare.inradius + pack_tolerance(&vessel->bare)) {
        disperse_sum_add(&tally->missed, radius * radius - former * former);
    }
}

/* Whatever any method holds is live here too or was rejected, and cannot cover more than all. */
disperse_report disperse_pack_tally_report(const pack_tally *tally, const pack_vessel *vessel,
                                           const char *method, double weight) {
    const double share_per_weight = vessel->bare.area > 0 ? DISPERSE_PI / vessel->bare.area : 0;
    const double value = weight * share_per_weight;
    const double missed = disperse_sum_value(tally->missed) * share_per_weight;
    const double bound = missed > 0 ? disperse_min(disperse_round_up(value + missed), 1) : value;
    DISPERSE_ASSERT(value <= bound);
    return disperse_report_make(method, tally->count, value, bound, NAN);
}

disperse_pack_figures disperse_pack_tally_figures(const pack_tally *tally,
                                                  const pack_vessel *vessel) {
    const pack_outline *outline = &vessel->bare;
    const double unit = vessel->unit;
    const double none = NAN;
    const double across = pack_is_rectangle(outline) ? outline->right * unit : none;
    const double up = pack_is_rectangle(outline) ? outline->height * unit : none;
    const bool is_wide = vessel->up.x != 0;
    const double area_per_weight = DISPERSE_PI * unit * unit;
    return (disperse_pack_figures){
        .capacity = vessel->outline.capacity * area_per_weight,
        .inserted_area = disperse_sum_value(tally->inserted) * area_per_weight,
        .moved_area = disperse_sum_value(tally->moved) * area_per_weight,
        .moves = tally->moves,
        .rejected = tally->rejected,
        .side = across == up ? up : none,
        .width = is_wide ? up : across,
        .height = is_wide ? across : up,
        .radius = pack_is_disk(outline) ? outline->inradius * unit : none};
}
