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
    uint32_t home;     /* its place in the split tree, or its block; 0 among the gaps */
    bool moved;        /* it is listed in `moved` */
} pack_circle;

/* A layout in which nothing moves. While the shelves hold circles, none joins the gaps. */
typedef struct pack_still_layout {
    pack_bottom_left gaps;
    pack_shelves shelves;
} pack_still_layout;

struct disperse_pack {
    disperse_pack_options options;
    pack_outline outline;
    pack_frame frame;
    size_t split_limit;

    disperse_slots slots;
    pack_circle *circles; /* by slot; a newcomer is written to the next before it is placed */
    size_t circle_capacity;
    disperse_sum weight;  /* of the room that the live circles get */
    disperse_sum covered; /* of the circles themselves */

    /* The circles are all in the split tree, or all in the still layout. */
    pack_split_tree tree;
    pack_still_layout still;
    pack_bottom_left
        survey;    /* either empty or a copy of every circle, to look for room among them */
    double credit; /* the weight inserted since the last attempt to rearrange */
    double last_radius;
    size_t specks; /* in a row, up to the latest circle */

    uint32_t *moved; /* slots */
    size_t moved_count, moved_capacity;
    bool moves_are_old; /* they are an earlier call's, and stay until this one cannot fail */
    pack_tally tally;
};

/* The radius of the room that a slot's circle gets in the outline. */
static inline double pack_room_for(const disperse_pack *pack, size_t slot) {
    return disperse_max(pack->circles[slot].radius / pack->frame.unit,
                        DISPERSE_PACK_LEAST_RADIUS * pack->outline.size);
}

/* Makes sure that every live circle can be settled elsewhere. */
bool disperse_pack_prepare_moves(disperse_pack *pack);

void disperse_pack_forget_moves(disperse_pack *pack);

/* Puts a circle, live or new, in its place, and records the move if it is one. Only an addition
 * that can no longer fail may call this. */
void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home);

/* Writes an item for each live circle and for the newcomer, as split_packing.h describes them. */
void disperse_pack_write_items(const disperse_pack *pack, size_t newcomer, disperse_keyed *items);

/* The two algorithms. Each settles the newcomer, or fails and changes nothing. Split needs it to
 * be within the capacity, and takes over a still layout. */
disperse_status disperse_pack_add_by_split(disperse_pack *pack, size_t newcomer);
disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within);

void disperse_pack_still_layout_free(pack_still_layout *still, const disperse_allocator *allocator);

#endif
