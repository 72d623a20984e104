#include "core/random.h"
#include "core/sphere.h"
#include "support/check.h"

static void landmarks_lie_on_the_axes(void **state) {
    (void)state;
    static const double cases[][5] = {{0, 0, 1, 0, 0},     {90, 0, 0, 1, 0},
                                      {-180, 0, -1, 0, 0}, {33, 90, 0, 0, 1},
                                      {0, -90, 0, 0, -1},  {360e12 + 90, 0, 0, 1, 0}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        double position[DISPERSE_SPHERE_AXES];
        disperse_sphere_position(cases[i], position);
        for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
            assert_near(position[axis], cases[i][2 + axis], 1e-15);
        }
    }
}

static void a_direction_of_any_length_gives_its_point_back(void **state) {
    (void)state;
    disperse_random random = {1};
    for (size_t i = 0; i < 1000; i++) {
        double point[2];
        double v[DISPERSE_SPHERE_AXES];
        double back[2];
        point[0] = disperse_random_between(&random, -180, 180);
        point[1] = disperse_random_between(&random, -90, 90);
        disperse_sphere_position(point, v);
        disperse_sphere_point((double[]){7 * v[0], 7 * v[1], 7 * v[2]}, back);
        assert_near(back[0], point[0], 1e-12);
        assert_near(back[1], point[1], 1e-12);
    }
}

static void chords_grow_to_past_the_diameter(void **state) {
    (void)state;
    assert_near(disperse_sphere_chord(60 * DISPERSE_DEGREE), 1, 1e-15);
    assert_near(disperse_sphere_chord(90 * DISPERSE_DEGREE), sqrt(2), 1e-15);
    assert_true(disperse_sphere_chord(180.1 * DISPERSE_DEGREE) > 2);
    assert_near(disperse_sphere_chord(100), 2, 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(landmarks_lie_on_the_axes),
        cmocka_unit_test(a_direction_of_any_length_gives_its_point_back),
        cmocka_unit_test(chords_grow_to_past_the_diameter)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
