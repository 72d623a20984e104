/* Arrivals and departures in the sample regions, and offline layouts, with any algorithm, margin
 * and existing points. */
#include "fuzz/fuzz.h"
#include "place/verify.h"

#include <math.h>
#include <string.h>

enum { MOST_POINTS = 400, MOST_AXES = 3, MOST_EXISTING = 15, BURST = 64 };

static void require(const char *fault) {
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

/* ids[i] is the id at position i, or 0 while that is vacant. */
static bool arrive(placement *run, disperse_id *ids) {
    const size_t dimension = run->shape.dimension;
    size_t slot = 0;
    while (slot < run->count && ids[slot] != 0) {
        slot++;
    }
    double *expected = run->points + slot * dimension;
    double point[MOST_AXES];
    const disperse_status status = disperse_place_add(run->place, &ids[slot], point);
    if (status != DISPERSE_OK) {
        FUZZ_REQUIRE(slot == run->count && status == DISPERSE_PRECISION_LIMIT);
    } else if (slot < run->count) {
        FUZZ_REQUIRE(memcmp(point, expected, dimension * sizeof *point) == 0);
    } else {
        memcpy(expected, point, dimension * sizeof *point);
        require(verify_new_position(run));
    }
    return status == DISPERSE_OK;
}

static void play(placement *run, fuzz_input *input) {
    disperse_id ids[MOST_POINTS + BURST] = {0};
    disperse_random random = {input->size};
    const size_t most = run->shape.dimension == MOST_AXES ? 1 : MOST_POINTS;
    for (bool open = true; open && input->size > 0 && run->count < most;) {
        const size_t event = (size_t)fuzz_bytes(input, 1);
        if (event % 2 == 1 && run->count > 0) {
            disperse_id *id = &ids[event / 2 % run->count];
            FUZZ_REQUIRE(disperse_place_remove(run->place, *id) ==
                         (*id != 0 ? DISPERSE_OK : DISPERSE_UNKNOWN_ID));
            *id = 0;
            continue;
        }
        for (size_t i = 0; open && i <= event / 2 % BURST; i++) {
            open = arrive(run, ids);
        }
        if (open && run->options.algorithm == DISPERSE_PLACE_GREEDY) {
            require(verify_greedy_choice(run, run->options.epsilon, 50, &random));
        }
    }
}

/* Another seed has to go round the points that have been made. */
static void restart(placement *run, const disperse_domain *domain) {
    disperse_place_destroy(run->place);
    run->options.seed++;
    FUZZ_REQUIRE(disperse_place_create(domain, &run->options, &run->place) == DISPERSE_OK);
    FUZZ_REQUIRE(disperse_place_restore(run->place, run->count, run->points, NULL, NULL, NULL) ==
                 DISPERSE_OK);
    double *point = run->points + run->count * run->shape.dimension;
    if (disperse_place_add(run->place, NULL, point) == DISPERSE_OK) {
        require(verify_new_position(run));
    }
}

/* The layout for a count must refute any bound below that count at its spacing. */
static void lay_out(placement *run, const disperse_domain *domain, size_t count) {
    disperse_report report;
    run->options.effort = 0.01;
    if (disperse_place_solve(domain, count, &run->options, run->points, NULL, &report) !=
        DISPERSE_OK) {
        return;
    }
    require(verify_layout(run, 0, &report));
    const double separation = report.value;
    if (disperse_place_fill(domain, separation, &run->options, MOST_POINTS, run->points, NULL,
                            &report) == DISPERSE_OK) {
        require(verify_layout(run, separation, &report));
        FUZZ_REQUIRE(report.bound >= (double)count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static double points[(MOST_POINTS + BURST) * MOST_AXES];
    fuzz_input input = {data, size};
    placement run = {.points = points, .smallest = INFINITY};
    run.shape = region_pick(fuzz_bytes(&input, 2));
    double existing[MOST_EXISTING * MOST_AXES];
    const uint64_t mode = fuzz_bytes(&input, 2);
    run.options = (disperse_place_options){.algorithm = (disperse_place_algorithm)(mode % 8),
                                           .epsilon = 0.1 * (double)(1 + (mode >> 3) % 8),
                                           .no_boundary = mode >> 6 & 1,
                                           .existing = existing,
                                           .existing_count = (size_t)(mode >> 8) % 16,
                                           .seed = mode >> 12};
    for (size_t i = 0; i < run.options.existing_count * run.shape.dimension; i++) {
        existing[i] = run.shape.offset + run.shape.scale * fuzz_number(&input) / 8;
    }
    const size_t last = size > 0 ? data[size - 1] : 0;
    run.options.half_margin = last % 4 == 1 && !run.options.no_boundary;
    run.options.margin = last % 4 == 2 ? 0.04 * run.shape.scale : 0;
    disperse_domain *domain = NULL;
    FUZZ_REQUIRE(region_create(&run.shape, (disperse_allocator){0}, &domain) == DISPERSE_OK);
    if (disperse_place_create(domain, &run.options, &run.place) == DISPERSE_OK) {
        play(&run, &input);
        if (last / 32 == 5 && run.options.algorithm != DISPERSE_PLACE_COSETS) {
            restart(&run, domain);
        } else if (last >= 192) {
            lay_out(&run, domain, last / 4 % 16);
        }
    }
    disperse_place_destroy(run.place);
    disperse_domain_destroy(domain);
    return 0;
}
