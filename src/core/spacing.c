#include "core/spacing.h"
#include "core/invariant.h"

#define SQRT13 3.60555127546398929312

/* The proven optimal closest pair in a closed unit square, as listed by E. Specht's Packomania: of
 * 2 to 9 points exactly, and of 10 to 30 to twelve places. */
static const double exact[] = {DISPERSE_SQRT2,
                               (DISPERSE_SQRT3 - 1) * DISPERSE_SQRT2,
                               1,
                               DISPERSE_SQRT2 / 2,
                               SQRT13 / 6,
                               4 - 2 * DISPERSE_SQRT3,
                               (DISPERSE_SQRT3 - 1) * DISPERSE_SQRT2 / 2,
                               0.5};
static const double rounded[] = {
    0.421279543983, 0.398207310236, 0.388730126323, 0.366096007696, 0.348915260374, 0.341081377402,
    0.333333333333, 0.306153985300, 0.300462606288, 0.289541991994, 0.286611652351, 0.271812255359,
    0.267958401550, 0.258819045102, 0.254333095030, 0.250000000000, 0.238734757241, 0.235849528301,
    0.230535493642, 0.226882900744, 0.224502964531};

enum { MOST_EXACT = 9, MOST_ROUNDED = 30 };

double disperse_square_spacing(size_t count) {
    DISPERSE_ASSERT(count >= 2);
    if (count <= MOST_EXACT) {
        return disperse_round_up(exact[count - 2]);
    }
    const size_t listed = count < MOST_ROUNDED ? count : MOST_ROUNDED;
    return disperse_min(rounded[listed - MOST_EXACT - 1] + 1e-12,
                        disperse_oler_spacing(1, 4, count));
}

/* The proven optimal closest pair of 2 to 13 points in the closed unit disk: Graham (1968) and Pirl
 * (1969) to 10, Melissen (1994) for 11, and Fodor (2000, 2003) for 12 and 13. Those of 10 and 12
 * are rounded up, and the others are sides of regular polygons. */
static const double disk_optima[] = {2,
                                     DISPERSE_SQRT3,
                                     DISPERSE_SQRT2,
                                     1.1755705045849463,
                                     1,
                                     1,
                                     0.8677674782351162,
                                     0.7653668647301796,
                                     0.7109782356,
                                     0.6840402866513374,
                                     0.6601527350,
                                     0.6180339887498949};

/* Of 19 points, by Fodor (1999): the side of the regular 12-gon. */
static const double disk_optimum_of_19 = (DISPERSE_SQRT3 - 1) * DISPERSE_SQRT2 / 2;

double disperse_disk_spacing(size_t count) {
    DISPERSE_ASSERT(count >= 2);
    /* More points cannot lie further apart. */
    const size_t known = sizeof disk_optima / sizeof *disk_optima;
    const double proven =
        count >= 19 ? disk_optimum_of_19 : disk_optima[count - 2 < known ? count - 2 : known - 1];
    return disperse_min(disperse_round_up(proven),
                        disperse_oler_spacing(DISPERSE_PI, 2 * DISPERSE_PI, count));
}
