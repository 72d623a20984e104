/* Caps and triangles anywhere on the globe, filled by greedy, and points spread there. */
#include "fuzz.h"
#include "globe/verify.h"

#include <math.h>

enum { MOST = 6 };

static void require(const char *fault) {
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

/* In steps of 5 degrees, so that they often lie on a pole or the 180th meridian. */
static void draw_point(fuzz_input *input, double *point) {
    point[0] = 20 + 5 * (double)(fuzz_bytes(input, 1) % 64);
    point[1] = 5 * (double)(fuzz_bytes(input, 1) % 37) - 90;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const unsigned mode = (unsigned)fuzz_bytes(&input, 1);
    const size_t count = 1 + (size_t)fuzz_bytes(&input, 1) % MOST;
    const double length = pow(1.07, (double)fuzz_bytes(&input, 1));
    double centres[2 * MOST];
    double radii[MOST];
    double points[2 * MOST];
    region shape = {.count = mode % 3 == 0 ? 1 : 3, .radius = length};
    for (size_t i = 0; i < MOST; i++) {
        draw_point(&input,
                   i < shape.count && mode % 3 < 2 ? shape.corners + 2 * i : centres + 2 * i);
        radii[i] = length * (double)(fuzz_bytes(&input, 1) % 4);
    }
    disperse_report report;
    if (mode % 3 == 2) {
        const disperse_spread_options options = {.geo = true,
                                                 .separation = mode / 3 % 3 == 1 ? length : 0,
                                                 .circles = mode / 3 % 3 == 2 ? radii : NULL};
        const disperse_status status =
            disperse_spread_solve(count, centres, radii, &options, points, &report);
        FUZZ_REQUIRE(status == DISPERSE_OK || status == DISPERSE_NOT_REACHED);
        require(verify_spread(count, centres, radii, &options, points, &report));
        return 0;
    }
    const disperse_place_options options = {
        .epsilon = 0.3, .no_boundary = mode / 3 % 3 == 1, .half_margin = mode / 3 % 3 == 2};
    disperse_domain *domain = NULL;
    disperse_place *place = NULL;
    if (region_create(&shape, (disperse_allocator){0}, &domain) == DISPERSE_OK) {
        FUZZ_REQUIRE(disperse_place_create(domain, &options, &place) == DISPERSE_OK);
        FUZZ_REQUIRE(disperse_place_add_many(place, count, NULL, points, NULL) == DISPERSE_OK);
        disperse_place_report(place, &report);
        require(verify_greedy(&shape, &options, count, points, &report));
    }
    disperse_place_destroy(place);
    disperse_domain_destroy(domain);
    return 0;
}
