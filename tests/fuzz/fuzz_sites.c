/* A few given sites, online and offline, held to brute force. */
#include "fuzz/fuzz.h"
#include "sites/verify.h"

#include <math.h>

enum { MOST_AXES = 3, MOST_SITES = 16, MOST_EXISTING = 3 };

static void require(const char *fault) {
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const size_t mode = (size_t)fuzz_bytes(&input, 1);
    double points[(MOST_SITES + MOST_EXISTING) * MOST_AXES];
    site_set set = {.dimension = mode % 3 == 2 ? 2 : 1 + mode / 3 % MOST_AXES,
                    .count = 1 + (size_t)fuzz_bytes(&input, 1) % MOST_SITES,
                    .points = points,
                    .measure = {.normalize = mode % 3 == 1, .geo = mode % 3 == 2},
                    .options = {.existing_count = mode / 9 % (MOST_EXISTING + 1), .effort = 0.01}};
    const size_t count = (size_t)fuzz_bytes(&input, 1) % (set.count + 1);
    const double separation = (double)(1 + fuzz_bytes(&input, 1)) * (set.measure.geo ? 5e4 : 0.125);
    set.options.existing = points + set.count * set.dimension;
    /* Transformed coordinates are rounded, and the verifier does not follow that. */
    for (size_t i = 0; i < (set.count + set.options.existing_count) * set.dimension; i++) {
        const double x = fuzz_number(&input);
        points[i] = mode % 3 > 0       ? round(8 * fmod(x, i % 2 ? 90.01 : 400)) / 8
                    : fabs(x) < 1e-100 ? 0
                                       : x;
    }
    disperse_place *place = NULL;
    if (disperse_domain_create_sites(set.dimension, set.count, points, &set.measure, &set.domain) ==
            DISPERSE_OK &&
        disperse_place_create(set.domain, &set.options, &place) == DISPERSE_OK) {
        disperse_report report;
        require(verify_arrivals(&set, count, &report));
        require(verify_solve(&set, count, &report));
        require(verify_fill(&set, separation, &report));
    }
    disperse_place_destroy(place);
    disperse_domain_destroy(set.domain);
    return 0;
}
