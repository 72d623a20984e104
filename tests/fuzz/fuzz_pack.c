/* A container and then events or a list of sizes, checked by the verifier. */
#include "fuzz/fuzz.h"

#include "pack/verify.h"
#include "support/meter.h"

#include <math.h>

enum { MOST_LISTED = 40, CROWD = 600, MOST_CIRCLES = 2500 };

#define REQUIRE_SOUND(call) require_sound((call), __LINE__)

static void require_sound(const char *fault, int line) {
    if (fault) {
        fuzz_fail(fault, __FILE__, line);
    }
}

static disperse_pack_container draw_container(fuzz_input *input) {
    const uint64_t kind = fuzz_bytes(input, 1) % 5;
    if (kind >= 3) {
        disperse_pack_container other = {.shape = kind == 3 ? DISPERSE_PACK_RECTANGLE
                                                            : DISPERSE_PACK_DISK};
        for (size_t axis = 0; axis < 2; axis++) {
            other.low[axis] = other.centre[axis] = fuzz_number(input);
            other.radius = fuzz_number(input);
            other.high[axis] = other.low[axis] + other.radius;
        }
        return other;
    }
    disperse_pack_container container = {.shape =
                                             kind ? DISPERSE_PACK_TRIANGLE : DISPERSE_PACK_SQUARE};
    double *c = container.corners;
    for (size_t i = 0; kind > 0 && i < (kind == 1 ? 6U : 5U); i++) {
        c[i] = fuzz_number(input);
    }
    if (kind == 0) {
        container.side = fuzz_number(input);
    } else if (kind == 2) {
        /* A right angle at the first corner. */
        const double ratio = c[4];
        c[4] = c[0] - ratio * (c[3] - c[1]);
        c[5] = c[1] + ratio * (c[2] - c[0]);
    }
    return container;
}

/* Mostly a share of the capacity, or all that is left of it. */
static double draw_radius(fuzz_input *input, double capacity, size_t count, const double *radii) {
    const uint64_t kind = fuzz_bytes(input, 1);
    if (kind == 255) {
        return fuzz_number(input);
    }
    if (kind >= 240) {
        double left = capacity;
        for (size_t i = 0; i < count; i++) {
            left -= acos(-1) * radii[i] * radii[i];
        }
        return disperse_pack_radius_from_area(left);
    }
    const double share = kind < 150 ? (double)(kind + 1) / 100 : pow(0.5, (double)kind - 150);
    return disperse_pack_radius_from_area(share * capacity);
}

static void play_events(fuzz_input *input, pack_client *client,
                        const disperse_pack_options *options, double capacity) {
    while (input->size > 0 && client->count < MOST_CIRCLES) {
        const uint64_t kind = fuzz_bytes(input, 1);
        /* Runs of events are what reach the shelves. */
        const size_t repeats = kind >= 254 ? CROWD : kind >= 240 ? 70 : 1;
        if (kind % 16 == 7) {
            REQUIRE_SOUND(client_restart(client, options));
        } else if (kind % 3 == 0) {
            const size_t stride = fuzz_bytes(input, 1);
            for (size_t i = 1; i <= repeats && client->count > 0; i++) {
                REQUIRE_SOUND(client_remove(client, i * stride % client->count));
            }
        } else if (kind % 4 == 1 && client->count > 0) {
            const size_t index = fuzz_bytes(input, 1) % client->count;
            const double radius = kind % 8 == 1
                                      ? client->radii[index] * (double)fuzz_bytes(input, 1) / 128
                                      : draw_radius(input, capacity, client->count, client->radii);
            REQUIRE_SOUND(client_resize(client, index, radius));
        } else {
            const double radius = draw_radius(input, capacity, client->count, client->radii);
            const double growth = repeats > 1 ? (double)fuzz_bytes(input, 1) / 64 : 0;
            client->status = DISPERSE_OK;
            for (size_t i = 0; i < repeats && client->status == DISPERSE_OK; i++) {
                REQUIRE_SOUND(client_add(client, radius * (1 + growth * (double)(i % 7))));
            }
        }
        REQUIRE_SOUND(client_verify(client));
        /* Following the moves of a crowd is slow, so only a few events come after one. */
        if (client->count > CROWD / 3 && input->size > 12) {
            input->size = 12;
        }
    }
}

static void solve_list(fuzz_input *input, const disperse_pack_container *container,
                       const disperse_pack_options *options, double capacity) {
    double radii[MOST_LISTED] = {0};
    double centres[2 * MOST_LISTED];
    size_t count = 0;
    for (; input->size > 0 && count < MOST_LISTED; count++) {
        radii[count] = draw_radius(input, capacity, count, radii);
    }
    disperse_report report;
    disperse_pack_figures figures;
    const disperse_status status =
        disperse_pack_solve(container, count, radii, options, centres, &report, &figures);
    if (status == DISPERSE_OK || status == DISPERSE_NO_ROOM) {
        REQUIRE_SOUND(verify_solution(container, count, radii, centres, status, &report, &figures));
    } else if (status != DISPERSE_NO_MEMORY) {
        FUZZ_REQUIRE(report.witness[0] < count);
        FUZZ_REQUIRE(disperse_pack_check(radii[report.witness[0]]) == status);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const uint64_t flags = fuzz_bytes(&input, 1);
    memory_meter meter = {.fail_at = flags & 8 ? fuzz_bytes(&input, 1) : 0};
    static const disperse_pack_shape fits[] = {DISPERSE_PACK_SQUARE, DISPERSE_PACK_RECTANGLE,
                                               DISPERSE_PACK_DISK, DISPERSE_PACK_DISK};
    disperse_pack_options options = {.fit = fits[flags >> 4 & 3],
                                     .aspect = 2.5,
                                     .algorithm =
                                         flags & 1 ? DISPERSE_PACK_SPLIT : DISPERSE_PACK_AUTO,
                                     .effort = 0.015,
                                     .allocator = meter_allocator(&meter)};
    const disperse_pack_container container = draw_container(&input);
    disperse_pack_figures figures;
    pack_client client;
    if (flags & 2) {
        if (disperse_pack_solve(&container, 0, NULL, NULL, NULL, NULL, &figures) == DISPERSE_OK) {
            solve_list(&input, flags & 4 ? NULL : &container, &options, figures.capacity);
        }
    } else if (disperse_pack_solve(&container, 0, NULL, NULL, NULL, NULL, &figures) ==
               DISPERSE_OK) {
        options.gap = flags & 64 ? sqrt(figures.capacity) / 50 : 0;
        if (client_open(&client, &container, &options) == DISPERSE_OK) {
            disperse_pack_get_figures(client.pack, &figures);
            play_events(&input, &client, &options, figures.capacity);
            client_close(&client);
        }
    }
    FUZZ_REQUIRE(meter.live_bytes == 0);
    return 0;
}
