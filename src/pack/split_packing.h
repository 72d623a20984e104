/* Split Packing (Fekete, Morr and Scheffer): circles are dealt into two groups, and each group
 * gets a right triangle whose incircle has the group's area.
 *
 * An item is a disperse_keyed whose key is its weight negated, so sorted items come largest first.
 */
#ifndef DISPERSE_PACK_SPLIT_PACKING_H
#define DISPERSE_PACK_SPLIT_PACKING_H

#include "core/sort.h"
#include "pack/container.h"

/* A right triangle. Its corners may stick out of the container where no circle of its group can
 * reach, so the papers round them off and call it a hat. */
typedef struct pack_hat {
    pack_point corner;          /* the sharpest */
    pack_point hypotenuse, leg; /* unit vectors from that corner */
    double capacity;            /* the squared inradius */
} pack_hat;

/* What a hat shares with all its descendants, which are similar to it. */
typedef struct pack_proportions {
    double long_share, short_share; /* of the capacity, on either side of the altitude */
    double cosecant;                /* of the sharpest angle */
    double hypotenuse;              /* in inradii */
} pack_proportions;

/* Receives each item's centre. By then the item has its final place in its array. */
typedef struct pack_sink {
    void (*place)(void *context, const disperse_keyed *item, pack_point centre);
    void *context;
} pack_sink;

/* The proportions of the hats in any outline but an obtuse triangle. */
pack_proportions disperse_pack_proportions(const pack_outline *outline);

/* A right triangle's own hat. */
pack_hat disperse_pack_whole_hat(const pack_outline *outline);

/* The hat in the low corner of a rectangle's or a disk's largest square, or in the far one. */
pack_hat disperse_pack_square_hat(const pack_outline *outline, bool far, double capacity);

pack_hat disperse_pack_long_child(const pack_hat *hat, double capacity);
pack_hat disperse_pack_short_child(const pack_hat *hat, const pack_proportions *proportions,
                                   double capacity);

/* Packs sorted items within a hat's capacity, and reorders them. `scratch` has room for `count`. */
void disperse_pack_fill_hat(pack_hat hat, const pack_proportions *proportions,
                            disperse_keyed *items, size_t count, disperse_keyed *scratch,
                            const pack_sink *sink);

/* The same for any outline. */
void disperse_pack_split(const pack_outline *outline, disperse_keyed *items, size_t count,
                         disperse_keyed *scratch, const pack_sink *sink);

/* The most circles that one split may take. A thin hat sheds few of them at each level. */
size_t disperse_pack_split_limit(const pack_outline *outline);

#endif
