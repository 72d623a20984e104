/* Circle packing: circles come, go and change size in a rectangle, a disk or a triangle, and may
 * move to make room.
 *
 * After Oh and Gilbert, "A Reallocation Algorithm for Online Split Packing of Circles". Every
 * container has a capacity, and circles whose areas sum to no more always fit: 0.539 of a square,
 * and the incircle of an exactly right triangle. No larger figure holds there for all sizes. A
 * rectangle or a disk has the capacity of its largest square. What is proved of the moves is a
 * bound on their amortised area, not that they are the least possible.
 *
 * No circle overlaps another, or crosses a wall, by more than 1e-12 of the container's longest
 * side or diameter, once widened by half the gap, plus the rounding of its coordinates.
 */
#ifndef DISPERSE_PACK_H
#define DISPERSE_PACK_H

#include "disperse/core.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An angle counts as right when its cosine is no farther than this from 0: about 0.57 degrees. The
 * capacity of such a triangle is at least 98% of its incircle's area. */
#define DISPERSE_PACK_RIGHT_ANGLE_TOLERANCE 0.01

#define DISPERSE_PACK_MAX_EFFORT 1000

typedef struct disperse_pack disperse_pack;

typedef enum disperse_pack_shape {
    DISPERSE_PACK_SQUARE = 0,
    DISPERSE_PACK_TRIANGLE = 1,
    DISPERSE_PACK_RECTANGLE = 2,
    DISPERSE_PACK_DISK = 3
} disperse_pack_shape;

/* Only the fields of its shape are read. A container without an interior is DISPERSE_EMPTY_DOMAIN.
 * One whose length or gap is over 100,000 inradii, or too small for its coordinates to resolve, is
 * DISPERSE_PRECISION_LIMIT. */
typedef struct disperse_pack_container {
    disperse_pack_shape shape;
    double side;       /* a square reaches from (0, 0) to (side, side) */
    double corners[6]; /* a triangle's x1, y1, x2, y2, x3, y3, in any order */
    double low[2];     /* an upright rectangle's least x and y */
    double high[2];    /* and its greatest */
    double centre[2];  /* a disk's */
    double radius;
} disperse_pack_container;

typedef enum disperse_pack_algorithm {
    DISPERSE_PACK_AUTO = 0, /* seldom moves, and goes past the capacity; may improve later */
    DISPERSE_PACK_SPLIT = 1 /* Split Packing as published; stops at the capacity */
} disperse_pack_algorithm;

typedef struct disperse_pack_options {
    disperse_pack_algorithm algorithm;
    double effort; /* scales the counted work of disperse_pack_solve's search; 0 means 1 */
    disperse_allocator allocator;
    disperse_progress progress; /* follows disperse_pack_add_many and disperse_pack_solve */
    /* Room to leave between circles, but not at the walls; from 0 to 1e150. Against the capacity, a
     * circle then counts with half the gap added to its radius. */
    double gap;

    /* The rest is for disperse_pack_solve. */
    double aspect;           /* a fitted rectangle's width over its height; 0 means 1 */
    disperse_pack_shape fit; /* what to make small when there is no container; not a triangle */
    bool skip_zeros;         /* a radius of 0 gets NaN for its centre, and is no rejection */
} disperse_pack_options;

/* What a packing has to tell beside its disperse_report. */
typedef struct disperse_pack_figures {
    double capacity;      /* the area of circles that always fits */
    double inserted_area; /* of the circles placed, those since removed included, and of growth */
    double moved_area;    /* a circle counts each time it moves */
    size_t moves;
    size_t rejected;
    /* The container's measures. Those that it does not have are NaN. */
    double side;          /* of a square */
    double width, height; /* of a rectangle or a square */
    double radius;        /* of a disk */
} disperse_pack_figures;

/* Whether a packing takes this radius: DISPERSE_NOT_FINITE, DISPERSE_NEGATIVE_RADIUS,
 * DISPERSE_ZERO_RADIUS, DISPERSE_PRECISION_LIMIT below 1e-150, or DISPERSE_TOO_LARGE past 1e150.
 * O(1). */
disperse_status disperse_pack_check(double radius);

/* The radius of the circle with this area. It keeps the sign, so that a negative area is refused
 * as a negative radius. O(1). */
double disperse_pack_radius_from_area(double area);

/* Starts an empty packing in a square, a rectangle, a disk or a right triangle. Other triangles
 * are DISPERSE_ACUTE_TRIANGLE or DISPERSE_OBTUSE_TRIANGLE. On failure *pack is null. O(1). */
disperse_status disperse_pack_create(const disperse_pack_container *container,
                                     const disperse_pack_options *options, disperse_pack **pack);

/* Frees the handle. Null is allowed. */
void disperse_pack_destroy(disperse_pack *pack);

/* Gives a handle that has never had a circle the `count` live circles that another had, and writes
 * their new ids; `ids` may be null. They count as inserted, and the capacity holds as before. With
 * split, the next addition or growth packs them all again.
 *
 * It takes all or none, and writes the index of a circle that it refuses, or else DISPERSE_NONE, to
 * *refused, which may be null. DISPERSE_IMPOSSIBLE_STATE is a circle that crosses a wall, or is
 * nearer than the gap to an earlier one, by more than the tolerance above, or that has the same
 * centre to 1e-14 of the container. Refuses what disperse_pack_check refuses. O(n log n). */
disperse_status disperse_pack_restore(disperse_pack *pack, size_t count, const double *centres,
                                      const double *radii, disperse_id *ids, size_t *refused);

/* Places a circle, and writes its id and centre; either pointer may be null. Others may move to
 * make room: see disperse_pack_list_moves. DISPERSE_NO_ROOM, which never comes within the capacity,
 * changes only the report, and empties that list. Refuses what disperse_pack_check refuses, and
 * split refuses a crowd in a very thin triangle with DISPERSE_WORK_LIMIT: with legs as s to 1, it
 * takes 2^32 / (1 + s^2) circles, or 65,536 if that is more. Auto has no such limit.
 *
 * With auto, O(log n) among many small circles and about O(n) among up to 2,048; with split,
 * amortised O(log^2 n) for like sizes. A call that moves m circles takes O(m log m). The first
 * that finds no room on a crowd's shelves takes O(n log n), to index the gaps. */
disperse_status disperse_pack_add(disperse_pack *pack, double radius, disperse_id *id,
                                  double *centre);

/* Places `count` circles, and writes how many succeeded to *added. It stops at the first that
 * is rejected. Each centre is where its circle was first put, and the moves are those of the whole
 * batch. Any output may be null. Costs as the single calls. */
disperse_status disperse_pack_add_many(disperse_pack *pack, size_t count, const double *radii,
                                       disperse_id *ids, double *centres, size_t *added);

/* Gives a live circle a new radius, and writes its centre, which may be null. Shrinking moves
 * nothing. With auto, growing nudges the circle and its neighbours; where that fails, and with
 * split, it is placed as a newcomer would be. It keeps its id. If its own centre changes, it is
 * among the moves, and counts with its former area.
 *
 * DISPERSE_NO_ROOM is as for disperse_pack_add. Refuses an id that is not live, and what
 * disperse_pack_check refuses. A nudge's work is bounded, but for O(log n) a neighbour; the first
 * in a crowd takes O(n log n), to index the gaps. */
disperse_status disperse_pack_resize(disperse_pack *pack, disperse_id id, double radius,
                                     double *centre);

/* Frees a circle's room. Nothing moves. DISPERSE_UNKNOWN_ID unless it is live. Typically O(log n),
 * amortised. */
disperse_status disperse_pack_remove(disperse_pack *pack, disperse_id id);

/* How many circles the latest add, batch, resize or remove moved. A rejection moves none, so it
 * leaves 0, or in a batch the moves of the items before it. Any other failure leaves this list as
 * it was, unless an item of its batch had succeeded. O(1). */
size_t disperse_pack_count_moves(const disperse_pack *pack);

/* Writes those circles, each once, to arrays with room for `capacity` circles; any may be null.
 * The moves happen together: the packing is valid once all are made. DISPERSE_SHORT_BUFFER when
 * there are more. O(moves). */
disperse_status disperse_pack_list_moves(const disperse_pack *pack, size_t capacity,
                                         disperse_id *ids, double *centres, double *radii);

/* Writes a live circle's centre and radius; either pointer may be null. O(1). */
disperse_status disperse_pack_get(const disperse_pack *pack, disperse_id id, double *centre,
                                  double *radius);

/* The number of live circles. O(1). */
size_t disperse_pack_count(const disperse_pack *pack);

/* Writes the live circles, in no stated order, to arrays with room for `capacity` circles; any may
 * be null. DISPERSE_SHORT_BUFFER when there are more. O(peak count). */
disperse_status disperse_pack_list(const disperse_pack *pack, size_t capacity, disperse_id *ids,
                                   double *centres, double *radii);

/* `value` is the share of the container that is covered now. `bound` is at least the share that
 * any method could cover after the same events, so the ratio is 1 until a circle is rejected.
 * There is no `guarantee` as a ratio: the promise is the capacity. O(1). */
disperse_status disperse_pack_report(const disperse_pack *pack, disperse_report *report);

/* Writes the capacity, and the totals since the handle was made. O(1). */
disperse_status disperse_pack_get_figures(const disperse_pack *pack,
                                          disperse_pack_figures *figures);

/* Packs circles that are all known, and writes their centres. `report` and `figures` may be null.
 *
 * With a null container it searches for a small one of the shape `fit`, and gives its measures in
 * `figures`. A disk is centred on the origin, and the others have their low corner there. `value`
 * is the covered share, and `bound` is at least the share in the smallest such container there is.
 * `guarantee` is the container's area over its capacity: 1.855 for a square, that times the longer
 * side over the shorter for a rectangle, and 2.915 for a disk. With a gap it is NaN.
 *
 * A container may also be an obtuse triangle. With any container, the report is as in
 * disperse_pack_report. DISPERSE_NO_ROOM means that some circles were left out, with NaN for their
 * centres; the first is the witness, and the rest of the answer stands.
 *
 * DISPERSE_CANCELLED also comes with an answer, the best so far, which in a container may leave
 * circles out. Any other failure leaves `centres` alone, and a refused radius is named by
 * witness[0]. O(n) memory and O(n log n) time, plus with auto a search whose work is bounded in
 * proportion to `effort`. */
disperse_status disperse_pack_solve(const disperse_pack_container *container, size_t count,
                                    const double *radii, const disperse_pack_options *options,
                                    double *centres, disperse_report *report,
                                    disperse_pack_figures *figures);

#ifdef __cplusplus
}
#endif

#endif
