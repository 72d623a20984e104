/* Containers and size lists that the pack tests share. */
#ifndef TESTS_PACK_SAMPLES_H
#define TESTS_PACK_SAMPLES_H

#include "core/numbers.h"
#include "core/random.h"
#include "pack/verify.h"
#include "support/check.h"

/* A verifier's fault is the failure's message. */
#define assert_sound(call)                                                                         \
    do {                                                                                           \
        const char *const found = (call);                                                          \
        assert_string_equal(found ? found : "", "");                                               \
    } while (0)

typedef enum size_kind {
    EQUAL,
    UNIFORM,
    SIX_DECADES,
    RISING,
    FALLING,
    GIANT_LAST,
    GIANTS_AND_DUST, /* three, among radii a hundred thousand times smaller */
    RISING_TAIL,     /* areas of 1/n, ..., 1/2, 1: the latest few hold much of the whole */
    SIZE_KINDS
} size_kind;

static inline disperse_pack_container square_of(double side) {
    return (disperse_pack_container){.side = side};
}

static inline disperse_pack_container triangle_of(double x1, double y1, double x2, double y2,
                                                  double x3, double y3) {
    return (disperse_pack_container){.shape = DISPERSE_PACK_TRIANGLE,
                                     .corners = {x1, y1, x2, y2, x3, y3}};
}

static inline disperse_pack_container rectangle_of(double x, double y, double width,
                                                   double height) {
    return (disperse_pack_container){
        .shape = DISPERSE_PACK_RECTANGLE, .low = {x, y}, .high = {x + width, y + height}};
}

static inline disperse_pack_container disk_of(double x, double y, double radius) {
    return (disperse_pack_container){
        .shape = DISPERSE_PACK_DISK, .centre = {x, y}, .radius = radius};
}

/* Adds a circle that must fit, and checks the whole packing. */
void add_and_verify(pack_client *client, double radius);

/* Writes radii whose circles have this area in all. */
void sample_radii(size_kind kind, disperse_random *random, size_t count, double area,
                  double *radii);

#endif
