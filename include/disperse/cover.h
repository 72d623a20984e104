/* Online unit covering: points stream in, and each is given a ball of one fixed radius at once.
 *
 * After Dumitrescu, Ghosh and Tóth, "Online Unit Covering in Euclidean Space". A point joins the
 * nearest ball that holds it, and otherwise opens one; the algorithms differ in where. Balls are
 * closed, never move, and are numbered from 0 as they open. The result depends on arrival order,
 * and memory follows the balls, not the points.
 *
 * That is a disperse_cover. A disperse_clusters, further down, keeps its points too, so that they
 * can leave, and has nested levels, such as the zooms of a map.
 */
#ifndef DISPERSE_COVER_H
#define DISPERSE_COVER_H

#include "disperse/core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_COVER_MAX_DIMENSION 1024
#define DISPERSE_COVER_MAX_LEVELS 48
#define DISPERSE_COVER_MAX_ZOOM 30

/* The radius in metres of the sphere that `geo` measures on: the Earth's mean. */
#define DISPERSE_COVER_EARTH_RADIUS 6371008.8

typedef struct disperse_cover disperse_cover;

/* The lattice algorithms take whole-number coordinates, L2 and a radius of 1. */
typedef enum disperse_cover_algorithm {
    DISPERSE_COVER_CENTERED = 0,       /* on the point; ratio 2, 5, 12, 24 in L2, 2^d in L-inf */
    DISPERSE_COVER_HYBRID = 1,         /* plane, L2; far fewer disks on dense points; ratio 8 */
    DISPERSE_COVER_GRID = 2,           /* L-infinity; on the point's grid cell; ratio 2^d */
    DISPERSE_COVER_SQUARE_LATTICE = 3, /* plane; ratio 3, which is optimal */
    DISPERSE_COVER_HEX_LATTICE = 4,    /* (s, t) means s (1, 0) + t (1/2, sqrt(3)/2); ratio 3 */
    DISPERSE_COVER_CUBIC_LATTICE = 5   /* space; ratio 5 */
} disperse_cover_algorithm;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): it can grow only at its end. */
typedef struct disperse_cover_options {
    disperse_cover_algorithm algorithm;
    /* Cosine needs DISPERSE_COVER_CENTERED and one level. Centres keep the length they came with.
     */
    disperse_metric metric;
    /* Points and centres are longitude and latitude in degrees, and the radius is in metres along
     * great circles. Needs 2 dimensions, L2 and DISPERSE_COVER_CENTERED. */
    bool geo;
    /* Centres of balls to start from. They take the first numbers and are listed with the rest,
     * but the report does not count them. */
    const double *existing;
    size_t existing_count;
    disperse_allocator allocator;
    disperse_progress progress; /* follows the batches and disperse_cover_solve */
    /* Points and centres are longitude and latitude in degrees, and the radius is in pixels of
     * 512-pixel Web Mercator tiles at `zoom`. Distances wrap at the 180th meridian, and a latitude
     * past the map's edge, near 85.05 degrees, counts as on it. Needs what `geo` needs. */
    bool web_map;
    size_t zoom;
    /* For disperse_clusters; 0 means 1. Each level has twice the radius of the one below, so on a
     * web map level k is zoom `zoom` - k, and there are at most `zoom` + 1. */
    size_t levels;
} disperse_cover_options;

/* Starts a cover. The radius lies between 1e-150 (with `geo` 1e-6, with cosine 1e-18, on a
 * web map 5.12e-12 * 2^zoom) and 1e150. An algorithm that does not fit the dimension or the other
 * settings is DISPERSE_WRONG_ALGORITHM, and an existing centre is refused as by
 * disperse_cover_check_centre. On failure *cover is null. Costs as adding a point for each existing
 * ball. */
disperse_status disperse_cover_create(size_t dimension, double radius,
                                      const disperse_cover_options *options,
                                      disperse_cover **cover);

/* Frees the handle. Null is allowed. */
void disperse_cover_destroy(disperse_cover *cover);

/* Gives a point its ball, and writes the ball's number and centre; either pointer may be null.
 * Refuses what disperse_cover_check refuses. Expected amortised O(1) up to three dimensions;
 * beyond, a kd-tree search, which nears O(dimension * balls) as the data's own dimension grows.
 * From 32 dimensions, in L2 and cosine, a vectorised scan of that order. */
disperse_status disperse_cover_add(disperse_cover *cover, const double *point, size_t *ball,
                                   double *centre);

/* Adds `count` points, faster than one by one, and writes how many succeeded to *added. `balls`
 * and `centres` get an entry for each point. Any output may be null. */
disperse_status disperse_cover_add_many(disperse_cover *cover, size_t count, const double *points,
                                        size_t *balls, double *centres, size_t *added);

/* Writes the ball that the point would join, without adding it; DISPERSE_NOT_FOUND when it would
 * open one. Either output may be null. Costs as disperse_cover_add, and never allocates.
 * From 32 dimensions in L2, it may name another of balls that are exactly equally near. */
disperse_status disperse_cover_find(const disperse_cover *cover, const double *point, size_t *ball,
                                    double *centre);

/* Writes a ball's centre and how many points it was given; either pointer may be null.
 * DISPERSE_UNKNOWN_ID when there is no such ball. O(dimension). */
disperse_status disperse_cover_get(const disperse_cover *cover, size_t ball, double *centre,
                                   size_t *point_count);

/* The number of balls, existing ones included. O(1). */
size_t disperse_cover_count(const disperse_cover *cover);

/* Writes every ball, by number, to arrays with room for `capacity` balls; either may be null.
 * DISPERSE_SHORT_BUFFER when there are more. O(dimension * balls). */
disperse_status disperse_cover_list(const disperse_cover *cover, size_t capacity, double *centres,
                                    size_t *point_counts);

/* `value` is the number of balls opened. `bound` is at most what any method would have to open,
 * even one that knew every point in advance. It is worked out here, at about the cost of adding
 * one point for each ball, so this call can be DISPERSE_NO_MEMORY. */
disperse_status disperse_cover_report(const disperse_cover *cover, disperse_report *report);

/* Covers points that are all known, with fewer balls, and never more than DISPERSE_COVER_CENTERED
 * opens. Needs 2 dimensions, in L2, L-infinity or with `geo`, and `algorithm` left at 0.
 *
 * Writes each point's ball to `balls`, the number of balls to *ball_count, and their centres,
 * existing ones first, to `centres`, which has room for `existing_count + count` of them. Any
 * output may be null. The report is as in disperse_cover_report, and a refused point is named by
 * witness[0]. A failed call leaves the other outputs alone, except that DISPERSE_CANCELLED gives
 * the best cover so far. Expected O(count log^2 count) time, and O(count) memory. */
disperse_status disperse_cover_solve(size_t dimension, double radius, size_t count,
                                     const double *points, const disperse_cover_options *options,
                                     size_t *balls, double *centres, size_t *ball_count,
                                     disperse_report *report);

/* Whether a cover with these settings takes `point`: DISPERSE_NOT_FINITE, DISPERSE_TOO_LARGE past
 * 1e150, DISPERSE_BAD_LATITUDE, DISPERSE_NOT_INTEGER, DISPERSE_ZERO_VECTOR, or
 * DISPERSE_PRECISION_LIMIT for a coordinate past 1e14 radii (1e11 with hybrid and grid).
 * O(dimension). */
disperse_status disperse_cover_check(size_t dimension, double radius, const double *point,
                                     const disperse_cover_options *options);

/* The same for an existing centre, which need not lie on a lattice. O(dimension). */
disperse_status disperse_cover_check_centre(size_t dimension, double radius, const double *centre,
                                            const disperse_cover_options *options);

/* For drawing: writes four numbers for each point or centre to `marks`. They are its x and y on a
 * flat map, then half the width and half the height of a ball around it. The map shows the first
 * two axes, or the hexagonal lattice's plane. With `geo` it is equirectangular, fitted to the
 * points, and cut where they leave the widest gap; later releases may choose another map.
 * Cosine shows unit vectors, and a web map itself.
 * Refuses what disperse_cover_check_centre refuses. O(dimension * count). */
disperse_status disperse_cover_project(size_t dimension, double radius, size_t count,
                                       const double *points, const disperse_cover_options *options,
                                       double *marks);

/* Clusters: Centered's cover of points that come and go, at one or more levels.
 *
 * Level 0 covers the points, and each next level covers the centres below it. An open ball never
 * moves or changes its parent, and closes when its last point leaves. Of equally near balls, the
 * oldest is joined. A ball is named by its level and an id. Balls that one point opened share
 * their centre, their number and their id, so a marker can keep its identity from zoom to zoom.
 * Memory follows the most points that were live at once. */
typedef struct disperse_clusters disperse_clusters;

typedef struct disperse_clusters_ball {
    disperse_id id;
    disperse_id parent; /* at the next level; 0 at the top */
    uint64_t number;    /* from 0, as the balls of level 0 open; never used again */
    size_t point_count; /* live points beneath it */
} disperse_clusters_ball;

/* Where a query writes balls, in no stated order. The arrays have room for `capacity` balls, and
 * any may be null. `count` is set to the number found; when that is more, the query is
 * DISPERSE_SHORT_BUFFER and the arrays hold some of them. */
typedef struct disperse_clusters_found {
    size_t capacity;
    disperse_clusters_ball *balls;
    double *centres;
    /* Of the live points: on a web map, as they are drawn; with `geo`, brought to the surface; with
     * cosine, of their unit vectors. */
    double *means;
    size_t count;
} disperse_clusters_found;

/* Starts with no points. Refuses what disperse_cover_create refuses, but for `levels`. Another
 * algorithm than DISPERSE_COVER_CENTERED, or an existing ball, is DISPERSE_WRONG_ALGORITHM. On
 * failure *clusters is null. O(levels). */
disperse_status disperse_clusters_create(size_t dimension, double radius,
                                         const disperse_cover_options *options,
                                         disperse_clusters **clusters);

/* Frees the handle. Null is allowed. */
void disperse_clusters_destroy(disperse_clusters *clusters);

/* Gives a handle that has never had a point the state that another had: `count` points, each with
 * the number and the centre of its ball of level 0. Writes their new ids; `ids` may be null. New
 * balls are numbered after the highest, and higher levels are made afresh from level 0.
 *
 * It takes all or none, and writes the index of a point that it refuses, or else DISPERSE_NONE, to
 * *refused, which may be null. DISPERSE_IMPOSSIBLE_STATE is a point outside its ball, a number with
 * two centres, or a centre in another ball. A number past 2^53 - 1 is DISPERSE_TOO_LARGE. Costs as
 * adding the points. */
disperse_status disperse_clusters_restore(disperse_clusters *clusters, size_t count,
                                          const double *points, const uint64_t *numbers,
                                          const double *centres, disperse_id *ids, size_t *refused);

/* Adds a point and writes its id, which may be null. Refuses what disperse_cover_check refuses.
 * Costs at most as disperse_cover_add at each level. */
disperse_status disperse_clusters_add(disperse_clusters *clusters, const double *point,
                                      disperse_id *id);

/* Adds `count` points, faster than one by one, and writes how many succeeded to *added. Either
 * output may be null. */
disperse_status disperse_clusters_add_many(disperse_clusters *clusters, size_t count,
                                           const double *points, disperse_id *ids, size_t *added);

/* Takes a point out, and closes the balls that it leaves empty. DISPERSE_UNKNOWN_ID unless it is
 * live. Amortised, it costs as opening a ball, plus O(levels + log n). */
disperse_status disperse_clusters_remove(disperse_clusters *clusters, disperse_id id);

/* Writes a live point as it was given, and the id of its ball of level 0; either pointer may be
 * null. O(dimension). */
disperse_status disperse_clusters_get(const disperse_clusters *clusters, disperse_id id,
                                      double *point, disperse_id *ball);

/* The number of open balls at a level; 0 past the top. O(1). */
size_t disperse_clusters_count(const disperse_clusters *clusters, size_t level);

/* Writes a ball, its centre and its mean; any pointer may be null. DISPERSE_UNKNOWN_ID unless it is
 * open at that level. O(levels) in few dimensions, and O(1) on average over a level's balls. */
disperse_status disperse_clusters_get_ball(const disperse_clusters *clusters, size_t level,
                                           disperse_id id, disperse_clusters_ball *ball,
                                           double *centre, double *mean);

/* Finds the balls of a level whose centres lie in the closed box from `low` to `high`, or all of
 * them when both are null. Widen a viewport by the radius to get those that reach into it.
 * Longitudes run east from `low`, so 170 to -170 and 170 to 190 both cross the 180th meridian.
 * Otherwise a box that ends before it starts is DISPERSE_BAD_INTERVAL.
 *
 * Up to three dimensions, the time follows the balls in and near the box, plus the levels above,
 * plus the lesser of the top level's balls and the box's size in their diameters. */
disperse_status disperse_clusters_list(const disperse_clusters *clusters, size_t level,
                                       const double *low, const double *high,
                                       disperse_clusters_found *found);

/* Finds the balls of level `level` - 1 whose parent is this one. Level 0 has none. Costs as
 * disperse_clusters_get_ball for each. */
disperse_status disperse_clusters_list_children(const disperse_clusters *clusters, size_t level,
                                                disperse_id ball, disperse_clusters_found *found);

/* Writes the ids of the points beneath a ball, in no stated order. When its `point_count` is more
 * than `capacity`, it writes that many and is DISPERSE_SHORT_BUFFER. O(levels) for each at most. */
disperse_status disperse_clusters_list_points(const disperse_clusters *clusters, size_t level,
                                              disperse_id ball, size_t capacity, disperse_id *ids);

/* `value` is the number of open balls at level 0, and `bound` at most what any cover of the live
 * points needs. After a removal or a restore, the guarantee is 4 on a line, 21 in the plane and on
 * the globe, 5^d in L2 and 4^d in L-infinity. Costs about as adding the live points, and can be
 * DISPERSE_NO_MEMORY. */
disperse_status disperse_clusters_report(const disperse_clusters *clusters,
                                         disperse_report *report);

#ifdef __cplusplus
}
#endif

#endif
