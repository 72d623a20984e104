/* Spreading with sizes, one axis or a region. The first bytes pick the options, and whether numbers
 * are single bytes on a grid, which makes many ties, or are spelled in any way at all. */
#include "fuzz/fuzz.h"
#include "spread/verify_symbols.h"

#include <math.h>

enum { MOST = 16, LIMITS = 1, REGION = 2, WILD = 4, GAP = 8, SQUARES = 16 };

static double draw(fuzz_input *input, unsigned mode, double unit) {
    return mode & WILD ? fuzz_number(input) : unit * (double)fuzz_bytes(input, 1) / 128;
}

static void solve_and_verify(spread_answer *answer, const region *shape) {
    answer->status = disperse_spread_solve(answer->count, answer->centres, answer->radii,
                                           &answer->options, answer->points, &answer->report);
    FUZZ_REQUIRE(answer->status != DISPERSE_NO_ROOM || shape);
    const bool has_points = answer->status == DISPERSE_OK || answer->status == DISPERSE_NOT_REACHED;
    const char *fault = has_points ? verify_symbols(answer, shape) : NULL;
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const region_kind kinds[] = {REGION_CUBE, REGION_BALL, REGION_SIMPLEX, REGION_ISLANDS};
    static const double frames[][2] = {{1, 0}, {1e-9, 0}, {1e9, 0}, {100, 5e6}};
    fuzz_input input = {data, size};
    const unsigned mode = (unsigned)fuzz_bytes(&input, 1);
    const unsigned kind = (unsigned)fuzz_bytes(&input, 1);
    const region shape = {kinds[kind / 9 % 4], 2, frames[mode >> 6][0], frames[mode >> 6][1]};
    double centres[2 * MOST];
    double sizes[2 * MOST];
    double radii[MOST];
    double points[2 * MOST];
    spread_answer answer = {
        .centres = centres,
        .radii = mode & LIMITS ? radii : NULL,
        .points = points,
        .options = {.metric = mode & SQUARES ? DISPERSE_METRIC_LINF : DISPERSE_METRIC_L2,
                    .effort = 0.01,
                    .circles = kind % 3 == 0 ? sizes : NULL,
                    .boxes = kind % 3 == 1 ? sizes : NULL,
                    .gap = mode & GAP ? draw(&input, mode, shape.scale / 4) : 0,
                    .along = (disperse_spread_along)(kind / 3 % 3)}};
    size_t filled = 0;
    for (; filled < sizeof centres / sizeof *centres && input.size > 0; filled++) {
        centres[filled] = shape.offset + draw(&input, mode, shape.scale);
        sizes[filled] = draw(&input, mode, shape.scale / 4);
        radii[filled / 2] = filled % 2 ? draw(&input, mode, shape.scale) : 0;
    }
    answer.count = filled / 2;
    disperse_domain *domain = NULL;
    if (mode & REGION || (kind % 3 == 2 && !answer.options.along)) {
        FUZZ_REQUIRE(region_create(&shape, (disperse_allocator){0}, &domain) == DISPERSE_OK);
    }
    answer.options.domain = domain;
    solve_and_verify(&answer, domain ? &shape : NULL);
    disperse_domain_destroy(domain);
    return 0;
}
