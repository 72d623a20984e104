#include "domains.h"

#include "harness.h"
#include "options.h"
#include "read/polygon.h"

static disperse_status create_italy(bool geo, disperse_domain **domain) {
    static const cli_command reader = {.name = "benchmark"};
    cli_run run = {.command = &reader, .messages = stderr};
    cli_rings rings = {0};
    disperse_status status = DISPERSE_NOT_FOUND;
    if (cli_read_polygon(&run, EXAMPLES_FOLDER "/italy.geojson", &rings)) {
        const disperse_polygon polygon = cli_rings_view(&rings);
        status = disperse_domain_create_polygon(&polygon, &(disperse_domain_options){.geo = geo},
                                                domain);
    }
    cli_rings_free(&rings);
    return status;
}

disperse_domain *bench_domain(bench_shape shape, size_t dimension) {
    const double origin[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    double corner[DISPERSE_DOMAIN_MAX_DIMENSION] = {0};
    for (size_t axis = 0; axis < dimension; axis++) {
        corner[axis] = shape == BENCH_WIDESCREEN && axis == 0 ? 16.0 / 9 : 1;
    }
    disperse_domain *domain = NULL;
    if (shape >= BENCH_ITALY) {
        bench_require(create_italy(shape == BENCH_ITALY_ON_GLOBE, &domain));
    } else if (shape == BENCH_BALL) {
        bench_require(disperse_domain_create_ball(dimension, origin, 1, NULL, &domain));
    } else {
        bench_require(disperse_domain_create_box(dimension, origin, corner, NULL, &domain));
    }
    return domain;
}
