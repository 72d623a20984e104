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
    size_t top, place; /* where its tower is indexed */
    uint32_t tower;    /* its slot, which is read once the search is over */
} cover_holder;

struct disperse_clusters {
    disperse_cover_space space;
    disperse_allocator allocator;
    disperse_progress progress;
    cover_pool points, towers;
    double *rooms; /* for the positions of a batch */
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

/* Brings a holder up to date with the towers that have opened since its search. */
void disperse_towers_reconsider(const disperse_clusters *clusters, size_t count,
                                const uint32_t *towers, const double *position,
                                cover_holder *holder);

/* Opens an empty tower on `centre`, up to just under its holder, or changes nothing. */
disperse_status disperse_towers_open(disperse_clusters *clusters, const double *centre,
                                     const double *position, cover_holder holder, uint32_t *tower);

/* Makes sure that one point can be attached. */
disperse_status disperse_towers_prepare_point(disperse_clusters *clusters);
disperse_id disperse_towers_attach(disperse_clusters *clusters, uint32_t tower, const double *point,
                                   const double *position);

/* False, with nothing changed, when memory runs out. */
bool disperse_towers_detach(disperse_clusters *clusters, uint32_t point);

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

#endif
