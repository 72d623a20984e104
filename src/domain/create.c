/* The constructors that make either a flat region or one of the globe. */
#include "domain/box.h"
#include "domain/globe/globe.h"
#include "domain/polygon/polygon.h"

static bool is_geographic(const disperse_domain_options *options) {
    return options && options->geo;
}

static disperse_status begin(size_t dimension, bool has_input,
                             const disperse_domain_options *options, disperse_domain **domain) {
    disperse_allocator allocator;
    const disperse_status status = disperse_domain_begin(
        2, &(disperse_domain_options){.allocator = options->allocator}, &allocator, domain);
    return status != DISPERSE_OK || !has_input || options->normalize ? DISPERSE_BAD_ARGUMENT
           : dimension != 2                                          ? DISPERSE_BAD_DIMENSION
                                                                     : DISPERSE_OK;
}

disperse_status disperse_domain_create_polygon(const disperse_polygon *polygon,
                                               const disperse_domain_options *options,
                                               disperse_domain **domain) {
    if (!is_geographic(options)) {
        return disperse_flat_polygon(polygon, options, domain);
    }
    double low[2];
    double high[2];
    disperse_status status = begin(2, true, options, domain);
    status = status == DISPERSE_OK ? disperse_polygon_bounds(polygon, low, high) : status;
    return status != DISPERSE_OK ? status
           : low[1] < -90 || high[1] > 90
               ? DISPERSE_BAD_LATITUDE
               : disperse_globe_create_polygon(polygon, &options->allocator, domain);
}

disperse_status disperse_domain_create_box(size_t dimension, const double *low, const double *high,
                                           const disperse_domain_options *options,
                                           disperse_domain **domain) {
    if (!is_geographic(options)) {
        return disperse_flat_box(dimension, low, high, options, domain);
    }
    disperse_status status = begin(dimension, low && high, options, domain);
    status = status == DISPERSE_OK ? disperse_check_values(high, 2) : status;
    if (status != DISPERSE_OK || high[1] < low[1]) {
        return status != DISPERSE_OK ? status : DISPERSE_EMPTY_DOMAIN;
    }
    const double east =
        disperse_clamp(high[0] + (high[0] < low[0] ? 360 : 0), low[0], low[0] + 360);
    const double corners[] = {low[0], low[1], east, low[1], east, high[1], low[0], high[1]};
    return disperse_domain_create_polygon(
        &(disperse_polygon){.vertices = corners, .ring_sizes = (size_t[]){4}, .ring_count = 1},
        options, domain);
}

disperse_status disperse_domain_create_ball(size_t dimension, const double *centre, double radius,
                                            const disperse_domain_options *options,
                                            disperse_domain **domain) {
    if (!is_geographic(options)) {
        return disperse_flat_ball(dimension, centre, radius, options, domain);
    }
    disperse_status status = begin(dimension, centre, options, domain);
    if (status == DISPERSE_OK) {
        status = disperse_check_values((double[]){centre[0], centre[1], radius}, 3);
    }
    return status != DISPERSE_OK  ? status
           : fabs(centre[1]) > 90 ? DISPERSE_BAD_LATITUDE
           : radius < 0           ? DISPERSE_NEGATIVE_RADIUS
           : radius == 0          ? DISPERSE_EMPTY_DOMAIN
                         : disperse_globe_create_cap(centre, radius, &options->allocator, domain);
}
