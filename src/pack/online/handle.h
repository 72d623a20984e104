/* The handle's insides, shared by the interface and the default algorithm. */
#ifndef DISPERSE_PACK_ONLINE_HANDLE_H
#define DISPERSE_PACK_ONLINE_HANDLE_H

#include "core/slots.h"
#include "pack/online/shelf_allocator.h"
#include "pack/online/split_tree.h"
#include "pack/tally.h"

typedef struct pack_circle {
    pack_point centre; /* in the outline */
    double radius;     /* as the caller gave it */
    uint32_t home;     /* its place in the split tree, or its block on the shelves */
    bool moved;        /* it is listed in `moved` */
    bool in_patch;     /* only while a nudge gathers its neighbours */
    bool is_as_saved;  /* it was restored, and has not moved since */
} pack_circle;

struct disperse_pack {
    disperse_pack_options options;
    pack_vessel vessel;
    size_t split_limit;
    size_t survey_limit; /* a larger crowd is not indexed just to spare it a rearrangement */

    disperse_slots slots;
    pack_circle *circles; /* by slot; a newcomer is written to the next before it is placed */
    size_t circle_capacity;
    pack_point *saved;    /* restored centres, which the way to the outline and back would round */
    disperse_sum weight;  /* of the room that the live circles get */
    disperse_sum covered; /* of the circles themselves */

    /* One of three keeps the circles apart: the split tree if it has items, the shelves with the
     * obstacles that they are cut round, or else the gaps. In that last case, a crowd's shelves
     * still propose places, far sooner than a search finds one, but each must be checked. */
    pack_split_tree tree;
    pack_shelves shelves;
    pack_gaps obstacles, gaps;
    bool on_shelves;
    bool is_indexed; /* the gaps hold every circle, whether or not they are in charge; else none */

    double credit; /* the weight inserted since the last attempt to rearrange */
    double last_radius;
    size_t specks; /* in a row, up to the latest circle */

    uint32_t *moved; /* slots, with room for all */
    size_t moved_count, moved_capacity;
    bool moves_are_old; /* they are an earlier call's, and stay until this one has its answer */
    pack_tally tally;
};

/* The radius of the room that a slot's circle gets in the outline. */
static inline double pack_room_for(const disperse_pack *pack, size_t slot) {
    return disperse_max((pack->circles[slot].radius + pack->options.gap / 2) / pack->vessel.unit,
                        DISPERSE_PACK_LEAST_RADIUS * pack->vessel.outline.size);
}

static inline pack_disc pack_disc_for(const disperse_pack *pack, size_t slot) {
    const pack_point centre = pack->circles[slot].centre;
    return (pack_disc){centre.x, centre.y, pack_room_for(pack, slot)};
}

/* Counts a circle's area in, or with a sign of -1 out. */
static inline void pack_weigh(disperse_pack *pack, size_t slot, double sign) {
    const double room = pack_room_for(pack, slot);
    const double scaled = pack->circles[slot].radius / pack->vessel.unit;
    disperse_sum_add(&pack->weight, sign * room * room);
    disperse_sum_add(&pack->covered, sign * scaled * scaled);
}

/* A circle's centre as the caller knows it. */
static inline pack_point pack_known_centre(const disperse_pack *pack, size_t slot) {
    const pack_circle *circle = &pack->circles[slot];
    return circle->is_as_saved ? pack->saved[slot]
                               : pack_to_caller(&pack->vessel, circle->centre.x, circle->centre.y);
}

/* A newcomer is the circle to be placed: a new one, or a live one that grows. A live one has been
 * taken out of `weight` and of the gaps. This counts the other circles. */
static inline size_t pack_others(const disperse_pack *pack, size_t newcomer) {
    return disperse_slots_live(&pack->slots) - (newcomer != disperse_slots_next(&pack->slots));
}

/* Makes room for circles in so many slots, and for moving them all. */
bool disperse_pack_reserve(disperse_pack *pack, size_t total);

/* Makes the gaps hold every circle, with room for one more. False when memory runs out. */
bool disperse_pack_index(disperse_pack *pack);

/* Frees the shelves, their obstacles and the gaps. */
void disperse_pack_drop_layout(disperse_pack *pack);

void disperse_pack_forget_old_moves(disperse_pack *pack);

/* Puts a circle, live or new, in its place, and records the move if it is one. Only a call
 * that can no longer fail may call this. */
void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home);

/* Settles a circle that has been put in the gaps, and leaves those in charge. */
void disperse_pack_settle_in_gaps(disperse_pack *pack, size_t slot, pack_disc disc);

/* Frees the room of a circle whose slot was just vacated. */
void disperse_pack_leave(disperse_pack *pack, size_t slot);

/* Writes an item for each other circle and for the newcomer, as split_packing.h describes them. */
void disperse_pack_write_items(const disperse_pack *pack, size_t newcomer, disperse_keyed *items);

/* The rest each settle the newcomer, or fail and change nothing. These are the two algorithms.
 * Split needs it to be within the capacity, and can take over from any layout. */
disperse_status disperse_pack_add_by_split(disperse_pack *pack, size_t newcomer);
disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within);

/* Gives it a gap, or the room of smaller circles of at most this weight in all. */
disperse_status disperse_pack_add_to_gaps(disperse_pack *pack, size_t newcomer, double allowance);

/* Pushes a circle that has grown and its neighbours apart. The others must be in the gaps. */
disperse_status disperse_pack_nudge(disperse_pack *pack, size_t newcomer, double growth);

#endif
