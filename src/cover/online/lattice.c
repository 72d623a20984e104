/* The lattice algorithms (Theorems 5 to 7): each lattice is cut into blocks that fit a unit ball,
 * staggered so that no ball meets many of them. */
#include "cover/online/algorithms.h"

/* Rounds down, where C's division rounds towards zero. */
static int64_t half_of(int64_t value) {
    return (value - (value % 2 != 0)) / 2;
}

/* The middle of the pair of integers that holds `value`, when pairs start at `shift` + 2k. */
static double middle_of_pair(int64_t value, int64_t shift) {
    return (double)(2 * half_of(value - shift) + shift) + 0.5;
}

void disperse_cover_square_lattice_centre(const double *point, double *centre) {
    const int64_t y = (int64_t)point[1];
    centre[0] = middle_of_pair((int64_t)point[0], half_of(y));
    centre[1] = middle_of_pair(y, 0);
}

void disperse_cover_cubic_lattice_centre(const double *point, double *centre) {
    const int64_t y = (int64_t)point[1];
    const int64_t z = (int64_t)point[2];
    const int64_t layer = half_of(z);
    centre[0] = middle_of_pair((int64_t)point[0], half_of(y - layer));
    centre[1] = middle_of_pair(y, layer);
    centre[2] = middle_of_pair(z, 0);
}

void disperse_cover_hex_lattice_centre(const double *point, double *centre) {
    /* Centres have s + 3t divisible by 7, and their six neighbours take the other remainders. */
    static const int64_t offsets[7][2] = {{0, 0},  {1, 0},  {-1, 1}, {0, 1},
                                          {0, -1}, {1, -1}, {-1, 0}};
    const int64_t s = (int64_t)point[0];
    const int64_t t = (int64_t)point[1];
    const int64_t *offset = offsets[((s + 3 * t) % 7 + 7) % 7];
    centre[0] = (double)(s - offset[0]);
    centre[1] = (double)(t - offset[1]);
}
