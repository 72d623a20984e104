/* Rings that touch, overlap and cross, and very many vertices. */
#include "core/numbers.h"
#include "support/check.h"
#include "support/meter.h"
#include "support/regions.h"

#include <string.h>

enum { PIXELS = 8, MOST_RINGS = 8 };

/* Rectangles on a small grid, turned, scaled and moved, with the pixels that they cover. */
typedef struct mosaic {
    double vertices[MOST_RINGS * 8];
    size_t ring_sizes[MOST_RINGS], part_sizes[MOST_RINGS];
    disperse_polygon polygon;
    bool covered[PIXELS][PIXELS];
    double cosine, sine, offset;
} mosaic;

static void to_world(const mosaic *self, double x, double y, double *point) {
    point[0] = self->offset + x * self->cosine - y * self->sine;
    point[1] = self->offset + x * self->sine + y * self->cosine;
}

static void add_rectangle(mosaic *self, disperse_random *random, bool part[PIXELS][PIXELS]) {
    size_t low[2];
    size_t high[2];
    for (size_t axis = 0; axis < 2; axis++) {
        low[axis] = disperse_random_below(random, PIXELS);
        high[axis] = low[axis] + 1 + disperse_random_below(random, PIXELS - low[axis]);
    }
    const bool clockwise = disperse_random_bits(random) % 2;
    for (size_t i = 0; i < 4; i++) {
        const size_t corner = clockwise ? 3 - i : i;
        to_world(self, (double)(corner == 1 || corner == 2 ? high : low)[0],
                 (double)(corner >= 2 ? high : low)[1],
                 self->vertices + 8 * self->polygon.ring_count + 2 * i);
    }
    self->ring_sizes[self->polygon.ring_count++] = 4;
    for (size_t x = low[0]; x < high[0]; x++) {
        for (size_t y = low[1]; y < high[1]; y++) {
            part[x][y] ^= true;
        }
    }
}

static void draw_mosaic(mosaic *self, disperse_random *random, int trial) {
    const double angle = trial % 2 ? disperse_random_unit(random) : 0;
    *self = (mosaic){.cosine = cos(angle), .sine = sin(angle), .offset = trial % 3 ? 0 : 5e6};
    self->polygon = (disperse_polygon){self->vertices, self->ring_sizes, 0, self->part_sizes, 0};
    for (size_t parts = 1 + disperse_random_below(random, MOST_RINGS / 2); parts > 0; parts--) {
        bool part[PIXELS][PIXELS] = {{false}};
        const size_t rings = 1 + disperse_random_below(random, 2);
        self->part_sizes[self->polygon.part_count++] = rings;
        for (size_t ring = 0; ring < rings; ring++) {
            add_rectangle(self, random, part);
        }
        for (size_t i = 0; i < (size_t)PIXELS * PIXELS; i++) {
            self->covered[i / PIXELS][i % PIXELS] |= part[i / PIXELS][i % PIXELS];
        }
    }
}

static double depth_among_pixels(const mosaic *self, double x, double y) {
    const bool inside = self->covered[(int)x][(int)y];
    double least = inside ? fmin(fmin(x, PIXELS - x), fmin(y, PIXELS - y)) : (double)INFINITY;
    for (int column = 0; column < PIXELS; column++) {
        for (int row = 0; row < PIXELS; row++) {
            if (self->covered[column][row] != inside) {
                least = fmin(least, hypot(fmax(fabs(x - column - 0.5) - 0.5, 0),
                                          fmax(fabs(y - row - 0.5) - 0.5, 0)));
            }
        }
    }
    return inside ? least : -least;
}

static void parts_unite_and_their_rings_alternate(void **state) {
    (void)state;
    disperse_random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        mosaic shape;
        draw_mosaic(&shape, &random, trial);
        disperse_domain *domain = NULL;
        const bool empty = isinf(depth_among_pixels(&shape, 0.5, 0.5));
        assert_status(disperse_domain_create_polygon(&shape.polygon, NULL, &domain),
                      empty ? DISPERSE_EMPTY_DOMAIN : DISPERSE_OK);
        for (int probe = 0; !empty && probe < 200; probe++) {
            /* Quarters line up with vertices and tie between edges. */
            const double step = probe % 2 ? 0.25 : 0x1p-30;
            const double x = step * floor(disperse_random_between(&random, 0, PIXELS) / step);
            const double y = step * floor(disperse_random_between(&random, 0, PIXELS) / step);
            double point[2];
            to_world(&shape, x, y, point);
            assert_near(disperse_domain_depth(domain, point), depth_among_pixels(&shape, x, y),
                        1e-13 * (PIXELS + shape.offset));
        }
        disperse_domain_destroy(domain);
    }
}

static void compare_with_brute_force(const double *vertices, size_t count, int probes) {
    disperse_random random = {count};
    disperse_domain *domain = NULL;
    const disperse_polygon polygon = {.vertices = vertices, .ring_sizes = &count, .ring_count = 1};
    assert_ok(disperse_domain_create_polygon(&polygon, NULL, &domain));
    for (int probe = 0; probe < probes; probe++) {
        const double x = disperse_random_between(&random, -1.2, 1.2);
        const double point[2] = {x, disperse_random_between(&random, -1.2, 1.2)};
        assert_near(disperse_domain_depth(domain, point), rings_depth(vertices, &count, 1, point),
                    1e-13);
    }
    for (int turn = 0; turn < 8; turn++) {
        const double far[2] = {1e80 * cos(turn), 1e80 * sin(turn)};
        assert_near(disperse_domain_depth(domain, far), -1e80, 1e66);
    }
    disperse_domain_destroy(domain);
}

static void a_ring_that_crosses_itself_is_read_even_odd(void **state) {
    (void)state;
    disperse_random random = {2};
    double vertices[2 * 140]; /* the last is large enough for a trial before it is traced */
    for (size_t count = 3; count <= LENGTH(vertices) / 2; count += count < 40 ? 1 : 100) {
        for (size_t i = 0; i < 2 * count; i++) {
            vertices[i] = disperse_random_between(&random, -1, 1);
        }
        compare_with_brute_force(vertices, count, 300);
    }
}

static void a_hundred_thousand_spikes_are_indexed(void **state) {
    (void)state;
    enum { COUNT = 100000 };
    static double vertices[2 * COUNT];
    disperse_random random = {3};
    for (size_t i = 0; i < COUNT; i++) {
        const double radius = disperse_random_between(&random, 0.7, 1);
        vertices[2 * i] = radius * cos(2 * DISPERSE_PI * (double)i / COUNT);
        vertices[2 * i + 1] = radius * sin(2 * DISPERSE_PI * (double)i / COUNT);
    }
    compare_with_brute_force(vertices, COUNT, 40);
}

/* A ray from any strip to the side of the field crosses hundreds of others. */
static void thousands_of_adjoining_strips_are_one_field(void **state) {
    (void)state;
    enum { COUNT = 6000 };
    static double vertices[8 * COUNT];
    static size_t ring_sizes[COUNT];
    static size_t part_sizes[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const double left = (double)(i * 7 % COUNT);
        memcpy(vertices + 8 * i, (double[]){left, 0, left + 1, 0, left + 1, COUNT, left, COUNT},
               8 * sizeof *vertices);
        ring_sizes[i] = 4;
        part_sizes[i] = 1;
    }
    disperse_domain *domain = NULL;
    const disperse_polygon polygon = {vertices, ring_sizes, COUNT, part_sizes, COUNT};
    assert_ok(disperse_domain_create_polygon(&polygon, NULL, &domain));
    for (int x = 1; x < COUNT; x += 97) {
        assert_near(disperse_domain_depth(domain, (double[]){x, 2000}),
                    fmin(2000, fmin(x, COUNT - x)), 1e-9);
    }
    disperse_domain_destroy(domain);
}

/* Tracing until the work ran out would keep megabytes of pieces. */
static void a_scribble_is_refused_before_it_is_traced(void **state) {
    (void)state;
    static double vertices[2 * 1200];
    const size_t count = LENGTH(vertices) / 2;
    disperse_random random = {4};
    for (size_t i = 0; i < 2 * count; i++) {
        vertices[i] = disperse_random_unit(&random);
    }
    memory_meter meter = {0};
    disperse_domain *domain = NULL;
    assert_status(disperse_domain_create_polygon(
                      &(disperse_polygon){vertices, &count, 1, NULL, 0},
                      &(disperse_domain_options){.allocator = meter_allocator(&meter)}, &domain),
                  DISPERSE_WORK_LIMIT);
    assert_in_range(meter.peak_bytes, 1, 400000);
    assert_int_equal(meter.live_bytes, 0);
}

static void closing_repeats_and_spurs_change_nothing(void **state) {
    (void)state;
    const double vertices[] = {0, 0, 0, 4, 0, 4, 2, 4, 2, 1, 2, 4, 4, 4, 4, 0, 9, 0, 4, 0, 0, 0};
    const size_t rings[] = {0, LENGTH(vertices) / 2};
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_polygon(&(disperse_polygon){vertices, rings, 2, NULL, 0}, NULL,
                                             &domain));
    assert_near(disperse_domain_depth(domain, (double[]){2, 2}), 2, 0);
    assert_near(disperse_domain_depth(domain, (double[]){7, 0}), -3, 0);
    size_t count = 0;
    const double *edges = disperse_domain_outline(domain, &count);
    double area = 0;
    for (const double *edge = edges; edge < edges + 4 * count; edge += 4) {
        area += (edge[0] * edge[3] - edge[1] * edge[2]) / 2;
    }
    assert_near(area, 16, 1e-13);
    disperse_domain_destroy(domain);
}

static void polygons_without_room_are_refused(void **state) {
    (void)state;
    static const struct {
        size_t count;
        double vertices[6];
        disperse_status status;
    } cases[] = {{0, {0}, DISPERSE_EMPTY_DOMAIN},
                 {2, {0, 0, 1, 1}, DISPERSE_EMPTY_DOMAIN},
                 {3, {0, 0, 1, 1, 3, 3}, DISPERSE_EMPTY_DOMAIN},
                 {3, {0, 0, 2.5, 2.5 + 7e-15, 3, 3}, DISPERSE_EMPTY_DOMAIN},
                 {3, {0, 0, 1, NAN, 0, 1}, DISPERSE_NOT_FINITE},
                 {3, {4e5, 6e6, 4e5 + 2e-9, 6e6, 4e5, 6e6 + 2e-9}, DISPERSE_PRECISION_LIMIT}};
    disperse_domain *domain = NULL;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const disperse_polygon polygon = {cases[i].vertices, &cases[i].count, 1, NULL, 0};
        assert_status(disperse_domain_create_polygon(&polygon, NULL, &domain), cases[i].status);
        assert_null(domain);
    }
    const disperse_polygon short_parts = {cases[2].vertices, &cases[2].count, 1, (size_t[]){2}, 1};
    assert_status(disperse_domain_create_polygon(&short_parts, NULL, &domain),
                  DISPERSE_BAD_ARGUMENT);
}

/* At a sharp corner, the sum of the two normals does not tell the sides apart. */
static void sides_are_right_beside_a_corner(void **state) {
    (void)state;
    const double dart[] = {0, 0, 4, 1, 0, 2, 3, 1};
    const size_t size = 4;
    disperse_domain *domain = NULL;
    assert_ok(disperse_domain_create_polygon(&(disperse_polygon){dart, &size, 1, NULL, 0}, NULL,
                                             &domain));
    for (size_t i = 0; i < 400; i++) {
        const double *corner = dart + 2 * (i % size);
        const double point[] = {corner[0] + 1e-10 * cos((double)i),
                                corner[1] + 1e-10 * sin((double)i)};
        assert_near(disperse_domain_depth(domain, point), rings_depth(dart, &size, 1, point),
                    1e-14);
    }
    disperse_domain_destroy(domain);
}

/* Near its tip, the two sides of a needle are equally far to within rounding. */
static void nothing_beside_a_needle_is_inside(void **state) {
    (void)state;
    const double needle[] = {0, 0, 1, 0, 1, 1 - 1e-12, 7.3, 7.3, 1 - 1e-12, 1, 0, 1};
    const size_t size = LENGTH(needle) / 2;
    for (int geo = 0; geo < 2; geo++) {
        disperse_domain *domain = NULL;
        assert_ok(disperse_domain_create_polygon(&(disperse_polygon){needle, &size, 1, NULL, 0},
                                                 &(disperse_domain_options){.geo = geo}, &domain));
        for (int i = 0; i < 2000; i++) {
            const double along = 7.3 - pow(0.99, i);
            const double aside = sin(i + 1);
            assert_at_most(disperse_domain_depth(domain, (double[]){along + aside, along - aside}),
                           0);
        }
        disperse_domain_destroy(domain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_unite_and_their_rings_alternate),
        cmocka_unit_test(a_ring_that_crosses_itself_is_read_even_odd),
        cmocka_unit_test(a_hundred_thousand_spikes_are_indexed),
        cmocka_unit_test(thousands_of_adjoining_strips_are_one_field),
        cmocka_unit_test(a_scribble_is_refused_before_it_is_traced),
        cmocka_unit_test(closing_repeats_and_spurs_change_nothing),
        cmocka_unit_test(sides_are_right_beside_a_corner),
        cmocka_unit_test(nothing_beside_a_needle_is_inside),
        cmocka_unit_test(polygons_without_room_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
