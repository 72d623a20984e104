/* Online dispersion: points come and go, and each is put far from the others and never moves.
 *
 * After Chen, Li and Li, "Efficient Approximations for the Online Dispersion Problem". Every
 * algorithm is an endless sequence of positions. An arrival takes the earliest vacant one, so
 * memory follows the peak number of live points.
 */
#ifndef DISPERSE_PLACE_H
#define DISPERSE_PLACE_H

#include "disperse/core.h"
#include "disperse/domain.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_PLACE_MAX_EFFORT 1000000

/* The offline calls' limit on the number of points times the dimension. */
#define DISPERSE_PLACE_MAX_COORDINATES 10000000

typedef struct disperse_place disperse_place;

typedef enum disperse_place_algorithm {
    DISPERSE_PLACE_AUTO = 0,     /* the best that applies; may improve in later releases */
    DISPERSE_PLACE_LOG = 1,      /* segment or cycle; ratio 2 ln 2, which is optimal */
    DISPERSE_PLACE_HARMONIC = 2, /* segment or cycle; ratio 2 ln 2 + epsilon */
    DISPERSE_PLACE_GRID = 3,     /* square with its boundary; ratio 1.591 */
    DISPERSE_PLACE_GREEDY = 4,   /* any domain; ratio 2 / (1 - epsilon), and 2 among sites */
    DISPERSE_PLACE_SAMPLE = 5,   /* any but sites; best of seeded candidates, no guarantee */
    DISPERSE_PLACE_DRIFT = 6,    /* square with its boundary; ratio 1.33, tending to 1.266 */
    DISPERSE_PLACE_COSETS = 7    /* cube or nearly, in many dimensions; no guarantee */
} disperse_place_algorithm;

typedef struct disperse_place_options {
    disperse_place_algorithm algorithm;
    /* In (0, 1). 0 picks one that suits the algorithm and dimension, and lets greedy raise it, or
     * AUTO turn to sample, where the search proves slow. The report has the guarantee that holds.
     */
    double epsilon;
    bool no_boundary; /* distance to the boundary does not count */
    /* Points that stay for good, inside the domain or not. They are kept clear but not counted,
     * and distances among them are ignored. Only greedy and sample take them. */
    const double *existing;
    size_t existing_count;
    uint64_t seed;
    disperse_allocator allocator;
    disperse_progress progress; /* follows disperse_place_add_many and the offline calls */
    /* If positive, the boundary does not count, but points keep this far from it. One that leaves
     * no room is DISPERSE_EMPTY_DOMAIN. */
    double margin;
    /* Points keep half their spacing from the boundary, so a distance to it counts twice. It goes
     * with neither `margin` nor `no_boundary`. */
    bool half_margin;
    double effort; /* scales the offline calls' counted work; more is never worse; 0 means 1 */
} disperse_place_options;

/* Starts an empty placement in `domain`, which must outlive it. An algorithm that does not fit is
 * DISPERSE_WRONG_ALGORITHM, and an epsilon too small for the dimension DISPERSE_WORK_LIMIT. On
 * failure *place is null. O(1), and O(m log^2 m) for m existing points. */
disperse_status disperse_place_create(const disperse_domain *domain,
                                      const disperse_place_options *options,
                                      disperse_place **place);

/* Frees the handle. Null is allowed. */
void disperse_place_destroy(disperse_place *place);

/* Gives a handle that has never had a point the `count` live points that another had, and writes
 * their new ids; `ids` may be null. Among given sites, `sites` has each one's index; elsewhere it
 * is not read.
 *
 * Where the points are found early enough in this handle's own sequence, it carries on exactly as
 * the other would, with the same guarantee. Otherwise, and among sites, arrivals go round them by
 * greedy or sample, whatever the algorithm. The report names that one, and its guarantee is no
 * better than the ratio of the restored points.
 *
 * It takes all or none, and writes the index of a point that it refuses, or else DISPERSE_NONE, to
 * *refused, which may be null. DISPERSE_IMPOSSIBLE_STATE is a point outside the domain or its
 * margin, on another point or on a boundary that counts, or not at a free site of that index. Costs
 * at most as adding 5 count + 256 points, or 5 count + 65,536 with log, harmonic, grid and drift.
 */
disperse_status disperse_place_restore(disperse_place *place, size_t count, const double *positions,
                                       const size_t *sites, disperse_id *ids, size_t *refused);

/* Places a point, and writes its id and coordinates; either pointer may be null. O(log n) for a
 * vacant position. A new one takes O(1) with log, harmonic and grid, and amortised O(log n) with
 * greedy. DISPERSE_PRECISION_LIMIT or DISPERSE_WORK_LIMIT means that no new position can be made;
 * vacant ones are still given out. So does DISPERSE_NO_ROOM, when every given site is taken. A
 * failed call changes neither the points nor the report. */
disperse_status disperse_place_add(disperse_place *place, disperse_id *id, double *position);

/* Places `count` points, and writes how many succeeded to *added. Any pointer may be null.
 * Each costs as disperse_place_add. */
disperse_status disperse_place_add_many(disperse_place *place, size_t count, disperse_id *ids,
                                        double *positions, size_t *added);

/* Frees a point's position for later arrivals, or is DISPERSE_UNKNOWN_ID. O(log n). */
disperse_status disperse_place_remove(disperse_place *place, disperse_id id);

/* Writes a live point's coordinates, or is DISPERSE_UNKNOWN_ID. O(dimension). */
disperse_status disperse_place_get(const disperse_place *place, disperse_id id, double *position);

/* The index of a live point's site. DISPERSE_NONE for an unknown id, and in a domain without sites.
 * O(1). */
size_t disperse_place_site(const disperse_place *place, disperse_id id);

/* The number of live points. O(1). */
size_t disperse_place_count(const disperse_place *place);

/* Writes the live points, earliest position first, to arrays with room for `capacity` points;
 * either may be null. DISPERSE_SHORT_BUFFER when there are more. O(peak count). */
disperse_status disperse_place_list(const disperse_place *place, size_t capacity, disperse_id *ids,
                                    double *positions);

/* `value` is the smallest distance ever present. `bound` is at least what any method could reach,
 * even one that knew every event in advance. Both are NaN until there is a distance. Where
 * the rounding of coordinates takes the ratio past the algorithm's guarantee, `guarantee` is
 * widened by what rounding can cost. O(1). */
disperse_status disperse_place_report(const disperse_place *place, disperse_report *report);

/* Offline: writes the best layout that it finds for exactly `count` points. It is never worse than
 * the first `count` positions of the online sequence with these options, whose guarantee it keeps.
 * `value` is the smallest distance, and `bound` at least the best possible.
 *
 * `sites` gets the index of each point's given site, ascending, or DISPERSE_NONE in a domain
 * without sites. It may be null, and so may `report`. DISPERSE_COUNT_LIMIT past
 * DISPERSE_PLACE_MAX_COORDINATES, or among sites DISPERSE_NO_ROOM past their number. A failed call
 * leaves the arrays alone, except that DISPERSE_CANCELLED gives the best layout so far, with its
 * report, once there is one: the report's `count` is 0 otherwise. O(count) memory. The time is
 * near-linear in few dimensions, and proportional to the effort. */
disperse_status disperse_place_solve(const disperse_domain *domain, size_t count,
                                     const disperse_place_options *options, double *positions,
                                     size_t *sites, disperse_report *report);

/* Offline: writes as many points as it can fit at least `separation` apart, and as far from the
 * existing points and from the boundary, where that counts. The report's `count` and `value` are
 * their number, which may be 0, and `bound` is at least the most that fit.
 *
 * The arrays have room for `capacity` points: DISPERSE_SHORT_BUFFER when more were found. A
 * separation that would pass DISPERSE_PLACE_MAX_COORDINATES is DISPERSE_COUNT_LIMIT, with an
 * estimate of the count as `value`. The rest is as for disperse_place_solve, but `report` is
 * needed. */
disperse_status disperse_place_fill(const disperse_domain *domain, double separation,
                                    const disperse_place_options *options, size_t capacity,
                                    double *positions, size_t *sites, disperse_report *report);

/* Writes a capacity that is enough for disperse_place_fill with the same arguments. It makes no
 * search. */
disperse_status disperse_place_fill_capacity(const disperse_domain *domain, double separation,
                                             const disperse_place_options *options,
                                             size_t *capacity);

#ifdef __cplusplus
}
#endif

#endif
