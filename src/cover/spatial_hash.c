/* A spatial hash of ball centres in up to three dimensions.
 *
 * Cells are a little wider than a ball, so a query meets two of them on each axis. A cell's balls
 * share one cache line, which holds their coordinates to a thirtieth of a radius, a byte each.
 * Eight balls are tested at once in 64-bit words, and only those that pass are measured exactly. */
#include "core/bitset.h"
#include "core/invariant.h"
#include "core/memory.h"
#include "core/specialise.h"
#include "cover/index_methods.h"

enum {
    SLOTS = 8,            /* in a bucket: the bytes of a word */
    BALLS_PER_BUCKET = 3, /* on average, at most */
    CELL_BITS = 6,        /* a byte then holds two cells of steps, and a carry */
    STEPS_PER_CELL = 1 << CELL_BITS,
    /* Centres within a radius are at most this many whole steps away, rounding included. */
    REACH_IN_STEPS = STEPS_PER_CELL / 2 - 1,
    MOST_PROBES = 1 << COVER_HASH_AXES,
    SHORTLIST_SIZE = 128 /* more than a block usually needs */
};

/* Leaves three quarters of a step for rounding, which is enough within a space's extent. */
static const double steps_per_radius = REACH_IN_STEPS - 0.75;

#define EACH_BYTE(value) ((uint64_t)(value)*UINT64_C(0x0101010101010101))

/* Each word has a byte for each slot. */
typedef struct cover_bucket {
    /* The low seven bits tell cells apart, and are 0 in an empty slot. The top bit of byte k says
     * that a ball whose hash picks k did not fit, and went on to the next bucket. */
    uint64_t tags;
    uint64_t steps[COVER_HASH_AXES]; /* coordinates, modulo two cells */
    uint32_t balls[SLOTS];
} cover_bucket;

/* Odd and unrelated, so that cells along any line get different keys. */
static const uint64_t axis_factors[COVER_HASH_AXES] = {
    UINT64_C(0xd1b54a32d192ed03), UINT64_C(0xabc98388fb8fac03), UINT64_C(0x8cb92ba72f3d8dd7)};

/* Shifted so that it is positive. Truncation serves as well as flooring, and is quicker. */
static inline uint64_t step_of(const disperse_cover_hash *table, double coordinate) {
    return (uint64_t)(int64_t)(coordinate * table->steps_per_unit) + (UINT64_C(1) << 62);
}

/* A cell's key is the sum of its coordinates, each times its axis's factor. */
static inline uint64_t hash_of(uint64_t key) {
    return (key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

static inline uint64_t tag_of(uint64_t hash) {
    return (hash >> 24 & 0x7f) | 1;
}

static inline uint64_t overflow_flag_of(uint64_t hash) {
    return UINT64_C(0x80) << (hash >> 18 & 0x38);
}

static inline cover_bucket *home_of(const disperse_cover_hash *table, uint64_t hash) {
    return &table->buckets[hash >> table->hash_shift];
}

static inline cover_bucket *after(const disperse_cover_hash *table, const cover_bucket *bucket) {
    return &table->buckets[(size_t)(bucket - table->buckets + 1) & (table->bucket_count - 1)];
}

/* Sets the top bit of each byte whose low seven bits are 0, and clears all else. */
static inline uint64_t zero_bytes(uint64_t word) {
    return ~((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) & EACH_BYTE(0x80);
}

static inline uint64_t slots_tagged(const cover_bucket *bucket, uint64_t hash) {
    return zero_bytes(bucket->tags ^ EACH_BYTE(tag_of(hash)));
}

static inline uint64_t hash_of_ball(const disperse_cover_index *index, size_t ball) {
    const double *position = disperse_cover_position(index, ball);
    uint64_t key = 0;
    for (size_t axis = 0; axis < COVER_HASH_AXES && axis < index->shape.dimension; axis++) {
        key += (step_of(&index->hash, position[axis]) >> CELL_BITS) * axis_factors[axis];
    }
    return hash_of(key);
}

/* Returns how many full buckets it had to pass. */
static size_t insert(disperse_cover_index *index, size_t ball) {
    const uint64_t hash = hash_of_ball(index, ball);
    cover_bucket *bucket = home_of(&index->hash, hash);
    size_t passed = 0;
    for (; zero_bytes(bucket->tags) == 0; passed++) {
        bucket->tags |= overflow_flag_of(hash);
        bucket = after(&index->hash, bucket);
    }
    const size_t slot = disperse_lowest_bit(zero_bytes(bucket->tags)) / 8;
    bucket->tags |= tag_of(hash) << 8 * slot;
    for (size_t axis = 0; axis < index->shape.dimension; axis++) {
        const uint64_t step = step_of(&index->hash, disperse_cover_position(index, ball)[axis]);
        bucket->steps[axis] &= ~(UINT64_C(0x7f) << 8 * slot);
        bucket->steps[axis] |= (step & 0x7f) << 8 * slot;
    }
    bucket->balls[slot] = (uint32_t)ball;
    return passed;
}

/* Puts the balls into a new table of twice the size. */
static bool grow(disperse_cover_index *index) {
    enum { LOOKAHEAD = 16 }; /* insertions that pass while a bucket comes from memory */
    const size_t bucket_count = index->hash.bucket_count > 0 ? 2 * index->hash.bucket_count : 4;
    unsigned char *block =
        disperse_allocate_zeroed(index->allocator, bucket_count + 1, sizeof(cover_bucket));
    if (!block) {
        return false;
    }
    disperse_release(index->allocator, index->hash.block);
    index->hash = (disperse_cover_hash){
        .block = block,
        .buckets = (void *)(block + (0 - (uintptr_t)block) % sizeof(cover_bucket)),
        .bucket_count = bucket_count,
        .hash_shift = 64 - (unsigned)disperse_lowest_bit(bucket_count),
        .steps_per_unit = steps_per_radius / index->shape.radius};
    for (size_t ball = 0, ahead = LOOKAHEAD; ball < index->count; ball++, ahead++) {
        if (ahead < index->count && !disperse_cover_is_removed(index, ahead)) {
            disperse_prefetch(home_of(&index->hash, hash_of_ball(index, ahead)));
        }
        if (!disperse_cover_is_removed(index, ball)) {
            insert(index, ball);
        }
    }
    return true;
}

/* Removed balls still count towards the load, since their flags of overflow stay. */
bool disperse_cover_hash_add(disperse_cover_index *index, size_t *passed) {
    if (index->count == index->hash.bucket_count * BALLS_PER_BUCKET && !grow(index)) {
        return false;
    }
    *passed = insert(index, index->count);
    return true;
}

void disperse_cover_hash_remove(disperse_cover_index *index, size_t ball) {
    const uint64_t hash = hash_of_ball(index, ball);
    for (cover_bucket *at = home_of(&index->hash, hash);; at = after(&index->hash, at)) {
        for (uint64_t slots = slots_tagged(at, hash); slots != 0; slots &= slots - 1) {
            const size_t slot = disperse_lowest_bit(slots) / 8;
            if (at->balls[slot] == ball) {
                at->tags &= ~(UINT64_C(0x7f) << 8 * slot);
                return;
            }
        }
        DISPERSE_ASSERT(at->tags & overflow_flag_of(hash));
    }
}

/* A cube one cell wide that holds every centre within a radius of a query. */
typedef struct cover_window {
    uint64_t hashes[MOST_PROBES];      /* of the cells it meets */
    uint64_t offsets[COVER_HASH_AXES]; /* bring its first step to 0 in each byte */
} cover_window;

/* Balls that lie in their query's window, and wait to be measured. */
typedef struct cover_shortlist {
    struct {
        uint32_t query, ball;
    } pairs[SHORTLIST_SIZE];
    size_t count;
    const disperse_cover_index *index;
    const double *const *queries;
    disperse_cover_match *matches;
} cover_shortlist;

static DISPERSE_SPECIALISED void open_window(const disperse_cover_hash *table, const double *query,
                                             size_t dimension, cover_window *window) {
    uint64_t first_key = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const uint64_t first = step_of(table, query[axis]) - REACH_IN_STEPS;
        first_key += (first >> CELL_BITS) * axis_factors[axis];
        window->offsets[axis] = EACH_BYTE((0 - first) & 0x7f);
    }
    /* Bit k of `probe` picks the second cell on axis k. */
#pragma GCC unroll 8
    for (unsigned probe = 0; probe < 1U << dimension; probe++) {
        window->hashes[probe] =
            hash_of(first_key + (probe & 1) * axis_factors[0] + (probe >> 1 & 1) * axis_factors[1] +
                    (probe >> 2) * axis_factors[2]);
        disperse_prefetch(home_of(table, window->hashes[probe]));
    }
}

/* The top bit of each slot's byte says that it has the cell's tag and lies in the window. */
static inline uint64_t slots_in_window(const cover_bucket *bucket, const cover_window *window,
                                       uint64_t hash, size_t dimension) {
    uint64_t outside = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        outside |= bucket->steps[axis] + window->offsets[axis];
    }
    return zero_bytes((outside & EACH_BYTE(STEPS_PER_CELL)) |
                      (bucket->tags ^ EACH_BYTE(tag_of(hash))));
}

static DISPERSE_SPECIALISED void measure_shortlist(cover_shortlist *list, size_t dimension) {
    for (size_t i = 0; i < list->count; i++) {
        const size_t ball = list->pairs[i].ball;
        disperse_cover_match *best = &list->matches[list->pairs[i].query];
        const double squared = disperse_cover_squared_distance(
            list->index->shape.metric, list->index->positions + ball * dimension,
            list->queries[list->pairs[i].query], dimension);
        /* A branch would be hard to predict. */
        const size_t if_better = 0 - (size_t)((squared < best->squared) |
                                              ((squared == best->squared) & (ball < best->ball)));
        best->ball ^= (best->ball ^ ball) & if_better;
        best->squared = disperse_min(squared, best->squared);
    }
    list->count = 0;
}

static DISPERSE_SPECIALISED void shortlist(cover_shortlist *list, uint32_t query, uint32_t ball,
                                           size_t dimension) {
    if (list->count == SHORTLIST_SIZE) {
        measure_shortlist(list, dimension);
    }
    list->pairs[list->count].query = query;
    list->pairs[list->count++].ball = ball;
    disperse_prefetch(list->index->positions + ball * dimension);
}

static DISPERSE_SPECIALISED void scan_window(const disperse_cover_hash *table,
                                             const cover_window *window, uint32_t query,
                                             size_t dimension, cover_shortlist *list) {
    const cover_bucket *homes[MOST_PROBES];
    uint64_t found = 0; /* bit 8 * slot + probe, so that one loop takes them all */
    unsigned overflowed = 0;
#pragma GCC unroll 8
    for (unsigned probe = 0; probe < 1U << dimension; probe++) {
        const uint64_t hash = window->hashes[probe];
        homes[probe] = home_of(table, hash);
        found |= slots_in_window(homes[probe], window, hash, dimension) >> (7 - probe);
        overflowed |= (unsigned)((homes[probe]->tags & overflow_flag_of(hash)) != 0) << probe;
    }
    for (; found != 0; found &= found - 1) {
        const size_t bit = disperse_lowest_bit(found);
        shortlist(list, query, homes[bit % 8]->balls[bit / 8], dimension);
    }
    for (; overflowed != 0; overflowed &= overflowed - 1) {
        const uint64_t hash = window->hashes[disperse_lowest_bit(overflowed)];
        const cover_bucket *bucket = home_of(table, hash);
        do {
            bucket = after(table, bucket);
            found = slots_in_window(bucket, window, hash, dimension);
            for (; found != 0; found &= found - 1) {
                shortlist(list, query, bucket->balls[disperse_lowest_bit(found) / 8], dimension);
            }
        } while (bucket->tags & overflow_flag_of(hash));
    }
}

/* Each stage asks for the memory that the next will read, so that the waits overlap. */
static DISPERSE_SPECIALISED void search(cover_shortlist *list, size_t count, size_t dimension) {
    const disperse_cover_hash *table = &list->index->hash;
    cover_window windows[COVER_BLOCK];
    for (size_t query = 0; query < count; query++) {
        open_window(table, list->queries[query], dimension, &windows[query]);
    }
    for (uint32_t query = 0; query < count; query++) {
        scan_window(table, &windows[query], query, dimension, list);
    }
    measure_shortlist(list, dimension);
}

void disperse_cover_hash_search(const disperse_cover_index *index, size_t count,
                                const double *const *queries, disperse_cover_match *matches) {
    cover_shortlist list;
    list.count = 0;
    list.index = index;
    list.queries = queries;
    list.matches = matches;
    if (index->shape.dimension == 1) {
        search(&list, count, 1);
    } else if (index->shape.dimension == 2) {
        search(&list, count, 2);
    } else {
        search(&list, count, 3);
    }
}

static inline bool visit_cell(const disperse_cover_index *index, uint64_t hash,
                              disperse_kdtree_visitor *visit, void *context) {
    for (const cover_bucket *at = home_of(&index->hash, hash);; at = after(&index->hash, at)) {
        for (uint64_t slots = slots_tagged(at, hash); slots != 0; slots &= slots - 1) {
            const size_t ball = at->balls[disperse_lowest_bit(slots) / 8];
            if (hash_of_ball(index, ball) == hash &&
                !visit(context, ball, disperse_cover_position(index, ball))) {
                return false;
            }
        }
        if (!(at->tags & overflow_flag_of(hash))) {
            return true;
        }
    }
}

bool disperse_cover_hash_visit(const disperse_cover_index *index, const disperse_cover_box *box,
                               disperse_kdtree_visitor *visit, void *context) {
    uint64_t low[COVER_HASH_AXES] = {0};
    uint64_t high[COVER_HASH_AXES] = {0};
    for (size_t axis = 0; axis < index->shape.dimension; axis++) {
        low[axis] = step_of(&index->hash, box->middle[axis] - box->half[axis]) >> CELL_BITS;
        high[axis] = step_of(&index->hash, box->middle[axis] + box->half[axis]) >> CELL_BITS;
    }
    for (uint64_t z = low[2]; z <= high[2]; z++) {
        for (uint64_t y = low[1]; y <= high[1]; y++) {
            for (uint64_t x = low[0]; x <= high[0]; x++) {
                const uint64_t key =
                    x * axis_factors[0] + y * axis_factors[1] + z * axis_factors[2];
                if (!visit_cell(index, hash_of(key), visit, context)) {
                    return false;
                }
            }
        }
    }
    return true;
}
