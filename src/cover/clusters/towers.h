/* The state of a disperse_clusters, and the changes that keep it whole.
 *
 * The balls that one point opens, from level 0 up, have one centre and are stored once, as a
 * "tower". Its top ball has its parent in another tower, whose child it is. So memory does not grow
 * with the levels. */
#ifndef DISPERSE_COVER_CLUSTERS_TOWERS_H
#define DISPERSE_COVER_CLUSTERS_TOWERS_H

#include "core/slots.h"
#include "cover/index.h"

#define COVER_NO_SLOT UINT32_MAX

/* Starts every record. The points of a tower form a ring, and so do its children. */
typedef struct cover_link {
    uint32_t next, previous;
    uint32_t owner; /* a point's tower, or a tower's parent */
} cover_link;

typedef struct cover_point {
    cover_link link;
    double given[];
} cover_point;

typedef struct cover_tower {
    cover_link link;
    uint32_t first_child; /* the children go from the tallest to the shortest */
    uint32_t first_point;
    uint32_t point_count; /* beneath its top ball */
    uint32_t place;       /* in the index of its top level */
    uint8_t bottom, top;  /* the levels at which it is open */
    int8_t turns;         /* that bring it next to its parent on a web map */
    uint64_t number;
    /* The position; the sum of the positions beneath its top ball, as a disperse_sum an axis; and
     * the centre, where it is not the position. */
    double values[];
} cover_tower;

typedef struct cover_pool {
    disperse_slots slots;
    unsigned char *records;
    size_t record_size, capacity; /* in bytes */
} cover_pool;

typedef struct cover_level {
    disperse_cover_index tops; /* the towers that end here */
    uint32_t *towers;          /* by their place in `tops` */
    size_t capacity;
    size_t open_count;
    double reach; /* the sum of the radii up to this level's */
} cover_level;

/* The lowest ball that holds a position. Without one, the level is the number of levels. */
typedef struct cover_holder {
    size_t level;
    double squared;
    uint32_t tower; /* or COVER_NO_SLOT */
} cover_holder;

/* A point or a centre, as the caller gave it and as it is measured. */
typedef struct cover_place {
    const double *given, *position;
} cover_place;

struct disperse_clusters {
    disperse_cover_space space;
    cover_pool points, towers;
    double *room; /* for the positions of a block, after the levels */
    uint64_t next_number;
    size_t point_total;
    bool has_lost_openers; /* a ball may be without the point at its centre */
    size_t level_count;
    cover_level levels[];
};

/* Frees every point and tower, and leaves the handle as new. */
void disperse_towers_clear(disperse_clusters *clusters);

/* Finds the holders of a block of positions. */
void disperse_towers_search(const disperse_clusters *clusters, size_t count,
                            const double *const *positions, cover_holder *holders);

/* Improves a holder with the towers that have opened since its search, when each level's index had
 * so many. */
void disperse_towers_update(const disperse_clusters *clusters, const size_t *searched,
                            const double *position, cover_holder *holder);

/* Puts a point into a tower, after opening one on `centre` unless the holder is at level 0. It
 * makes that tower the holder, or changes nothing. */
disperse_status disperse_towers_attach(disperse_clusters *clusters, cover_place centre,
                                       cover_place point, cover_holder *holder, disperse_id *id);

/* Counts a tower's ball at this level, and writes it where there is room. */
void disperse_towers_add_found(const disperse_clusters *clusters, uint32_t slot, size_t level,
                               disperse_clusters_found *found);

static inline void *cover_record(const cover_pool *pool, size_t slot) {
    return pool->records + slot * pool->record_size;
}

static inline cover_link *cover_link_at(const cover_pool *pool, uint32_t slot) {
    return cover_record(pool, slot);
}

static inline cover_tower *cover_tower_at(const disperse_clusters *clusters, size_t slot) {
    return cover_record(&clusters->towers, slot);
}

static inline disperse_sum *cover_sums_of(const disperse_clusters *clusters, cover_tower *tower) {
    return (void *)(tower->values + clusters->space.shape.dimension);
}

static inline double *cover_centre_of(const disperse_clusters *clusters, cover_tower *tower) {
    return tower->values + (clusters->space.is_embedded ? 3 * clusters->space.shape.dimension : 0);
}

/* The member after `slot` in the ring that starts at `first`, or COVER_NO_SLOT. */
static inline uint32_t cover_ring_next(const cover_pool *pool, uint32_t first, uint32_t slot) {
    const uint32_t next = cover_link_at(pool, slot)->next;
    return next == first ? COVER_NO_SLOT : next;
}

/* Whether `child` is a tower that reaches `level`, and so is no part of its parent's ball there.
 * None reaches the parent's top, which spares a read. */
static inline bool cover_reaches(const disperse_clusters *clusters, const cover_tower *parent,
                                 uint32_t child, size_t level) {
    return level < parent->top && child != COVER_NO_SLOT &&
           cover_tower_at(clusters, child)->top >= level;
}

#endif
