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
    uint32_t home;     /* its place in the split tree, or its block on the shelves or the guide */
    bool moved;        /* it is listed in `moved` */
    bool in_patch;     /* only while a nudge gathers its neighbours */
    bool is_as_saved;  /* it was restored, and has not moved since */
} pack_circle;

/* A layout in which nothing moves. While the shelves hold circles, none joins the gaps. */
typedef struct pack_still_layout {
    pack_bottom_left gaps;
    pack_shelves shelves;
} pack_still_layout;

/* A circle while it is being given a larger radius. The former one is 0 at other times. */
typedef struct pack_growing {
    size_t slot;
    double former_radius;
} pack_growing;

struct disperse_pack {
    disperse_pack_options options;
    pack_outline outline;
    pack_outline container; /* the same before it was widened by the gap */
    pack_frame frame;
    size_t split_limit;
    size_t survey_limit; /* a larger crowd is not indexed just to spare it a rearrangement */

    disperse_slots slots;
    pack_circle *circles; /* by slot; a newcomer is written to the next before it is placed */
    size_t circle_capacity;
    pack_point *saved;    /* restored centres, which the way through the frame would round */
    disperse_sum weight;  /* of the room that the live circles get */
    disperse_sum covered; /* of the circles themselves */

    /* The circles are all in the split tree, or all in the still layout. */
    pack_split_tree tree;
    pack_still_layout still;
    pack_bottom_left survey; /* a copy of every circle, to look for room among them */
    bool has_survey;
    /* The shelves that a crowd had before it passed to the gaps. They still propose places, far
     * sooner than a search finds one, but each must be checked against the gaps. */
    pack_still_layout guide;
    double credit; /* the weight inserted since the last attempt to rearrange */
    double last_radius;
    size_t specks; /* in a row, up to the latest circle */

    uint32_t *moved; /* slots */
    size_t moved_count, moved_capacity;
    bool moves_are_old; /* they are an earlier call's, and stay until this one cannot fail */
    pack_growing growing;
    pack_tally tally;
};

/* The radius of the room that a slot's circle gets in the outline. */
static inline double pack_room_for(const disperse_pack *pack, size_t slot) {
    return disperse_max((pack->circles[slot].radius + pack->options.gap / 2) / pack->frame.unit,
                        DISPERSE_PACK_LEAST_RADIUS * pack->outline.size);
}

static inline pack_disc pack_disc_for(const disperse_pack *pack, size_t slot) {
    const pack_point centre = pack->circles[slot].centre;
    return (pack_disc){centre.x, centre.y, pack_room_for(pack, slot)};
}

/* Counts a circle's area in, or with a sign of -1 out. */
static inline void pack_weigh(disperse_pack *pack, size_t slot, double sign) {
    const double room = pack_room_for(pack, slot);
    const double scaled = pack->circles[slot].radius / pack->frame.unit;
    disperse_sum_add(&pack->weight, sign * room * room);
    disperse_sum_add(&pack->covered, sign * scaled * scaled);
}

/* A circle's centre as the caller knows it. */
static inline void pack_write_centre(const disperse_pack *pack, size_t slot, double *centre) {
    const pack_circle *circle = &pack->circles[slot];
    if (circle->is_as_saved) {
        centre[0] = pack->saved[slot].x;
        centre[1] = pack->saved[slot].y;
    } else {
        pack_to_caller(&pack->frame, circle->centre.x, circle->centre.y, centre);
    }
}

/* A newcomer is the circle to be placed: a new one, or a live one that grows. A live one has been
 * taken out of `weight` and of the index. This counts the other circles. */
static inline size_t pack_others(const disperse_pack *pack, size_t newcomer) {
    return disperse_slots_live(&pack->slots) - (newcomer != disperse_slots_next(&pack->slots));
}

/* The gaps if they hold every circle, and otherwise the survey, which is made if need be. It has
 * room for one more. Null when memory runs out. */
pack_bottom_left *disperse_pack_index(disperse_pack *pack);

/* Frees the layout, and settles the circles in the gaps of this one. */
void disperse_pack_adopt(disperse_pack *pack, pack_still_layout layout);

/* Settles a circle that has been put in the index. If that is the survey, all pass to the gaps. */
void disperse_pack_settle_indexed(disperse_pack *pack, size_t slot, pack_disc disc);

static inline bool pack_is_guided(const disperse_pack *pack) {
    return pack->guide.shelves.bins != NULL;
}

/* Frees a circle's blocks in the guide, and the guide itself once there is no crowd. */
void disperse_pack_leave_guide(disperse_pack *pack, size_t slot);

/* Makes a ghost of a circle in the split tree. */
void disperse_pack_leave_tree(disperse_pack *pack, size_t slot);

/* Makes sure that every live circle can be settled elsewhere. */
bool disperse_pack_prepare_moves(disperse_pack *pack);

void disperse_pack_forget_moves(disperse_pack *pack);

/* Puts a circle, live or new, in its place, and records the move if it is one. Only a call
 * that can no longer fail may call this. */
void disperse_pack_settle(disperse_pack *pack, size_t slot, pack_point centre, size_t home);

/* Writes an item for each other circle and for the newcomer, as split_packing.h describes them. */
void disperse_pack_write_items(const disperse_pack *pack, size_t newcomer, disperse_keyed *items);

/* The two algorithms. Each settles the newcomer, or fails and changes nothing. Split needs it to
 * be within the capacity, and takes over a still layout. */
disperse_status disperse_pack_add_by_split(disperse_pack *pack, size_t newcomer);
disperse_status disperse_pack_add_by_auto(disperse_pack *pack, size_t newcomer, bool within);

/* Three of auto's steps, which likewise settle the newcomer or change nothing. They are given the
 * index. The first two give it the room of smaller circles of at most this weight in all, if those
 * find other places: anywhere, or where it is. The third pushes it and its neighbours apart. */
disperse_status disperse_pack_make_way(disperse_pack *pack, pack_bottom_left *index,
                                       size_t newcomer, double allowance);
disperse_status disperse_pack_make_way_in_place(disperse_pack *pack, pack_bottom_left *index,
                                                size_t newcomer, double allowance);
disperse_status disperse_pack_nudge(disperse_pack *pack, pack_bottom_left *index, size_t newcomer,
                                    double growth);

void disperse_pack_still_layout_free(pack_still_layout *still, const disperse_allocator *allocator);

#endif
