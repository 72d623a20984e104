#include "cover/spatial_hash.h"

#include "core/bitset.h"
#include "core/invariant.h"
#include "core/memory.h"
#include "core/specialise.h"

#include <string.h>

enum {
    SLOTS = 8,            /* in a bucket: the bytes of a word */
    BALLS_PER_BUCKET = 3, /* on average, at most */
    CELL_BITS = 6,        /* a byte then holds two cells of steps, and a carry */
    STEPS_PER_CELL = 1 << CELL_BITS,
    /* Centres within a radius are at most this many whole steps away, rounding included. */
    REACH_IN_STEPS = STEPS_PER_CELL / 2 - 1,
    MOST_PROBES = 1 << COVER_HASH_MAX_DIMENSION,
    SHORTLIST_SIZE = 256 /* several times what one window adds from its home buckets */
};

/* Leaves three quarters of a step for rounding, which is enough within a space's extent. */
static const double steps_per_radius = REACH_IN_STEPS - 0.75;

#define EACH_BYTE(value) ((uint64_t)(value)*UINT64_C(0x0101010101010101))

/* Each word has a byte for each slot. */
typedef struct cover_bucket {
    /* The low seven bits tell cells apart, and are 0 in an empty slot. The top bit of byte k says
     * that a ball whose hash picks k did not fit, and went on to the next bucket. */
    uint64_t tags;
    uint64_t steps[COVER_HASH_MAX_DIMENSION]; /* coordinates, modulo two cells */
    uint32_t balls[SLOTS];
} cover_bucket;

/* Odd and unrelated, so that cells along any line get different keys. */
static const uint64_t axis_factors[COVER_HASH_MAX_DIMENSION] = {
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

disperse_cover_hash disperse_cover_hash_make(disperse_cover_shape shape) {
    return (disperse_cover_hash){.shape = shape, .steps_per_unit = steps_per_radius / shape.radius};
}

void disperse_cover_hash_free(disperse_cover_hash *table, const disperse_allocator *allocator) {
    disperse_release(allocator, table->block);
    *table = disperse_cover_hash_make(table->shape);
}

static inline uint64_t hash_at(const disperse_cover_hash *table, const double *position) {
    uint64_t key = 0;
    for (size_t axis = 0; axis < COVER_HASH_MAX_DIMENSION && axis < table->shape.dimension;
         axis++) {
        key += (step_of(table, position[axis]) >> CELL_BITS) * axis_factors[axis];
    }
    return hash_of(key);
}

size_t disperse_cover_hash_insert(disperse_cover_hash *table, const double *position, size_t ball) {
    DISPERSE_ASSERT(ball < table->bucket_count * BALLS_PER_BUCKET);
    const uint64_t hash = hash_at(table, position);
    cover_bucket *bucket = home_of(table, hash);
    size_t passed = 0;
    for (; zero_bytes(bucket->tags) == 0; passed++) {
        bucket->tags |= overflow_flag_of(hash);
        bucket = after(table, bucket);
    }
    const size_t slot = disperse_lowest_bit(zero_bytes(bucket->tags)) / 8;
    bucket->tags |= tag_of(hash) << 8 * slot;
    for (size_t axis = 0; axis < table->shape.dimension; axis++) {
        bucket->steps[axis] |= (step_of(table, position[axis]) & 0x7f) << 8 * slot;
    }
    bucket->balls[slot] = (uint32_t)ball;
    return passed;
}

void disperse_cover_hash_remove(disperse_cover_hash *table, const double *position, size_t ball) {
    const uint64_t hash = hash_at(table, position);
    for (cover_bucket *bucket = home_of(table, hash);; bucket = after(table, bucket)) {
        uint64_t slots = zero_bytes(bucket->tags ^ EACH_BYTE(tag_of(hash)));
        for (; slots != 0; slots &= slots - 1) {
            const size_t slot = disperse_lowest_bit(slots) / 8;
            if (bucket->balls[slot] == ball) {
                const uint64_t others = ~(UINT64_C(0x7f) << 8 * slot);
                bucket->tags &= others;
                for (size_t axis = 0; axis < COVER_HASH_MAX_DIMENSION; axis++) {
                    bucket->steps[axis] &= others;
                }
                return;
            }
        }
        DISPERSE_ASSERT(bucket->tags & overflow_flag_of(hash));
    }
}

bool disperse_cover_hash_reserve(disperse_cover_hash *table, const disperse_allocator *allocator,
                                 const double *positions, size_t count, size_t total) {
    enum { LOOKAHEAD = 16 }; /* insertions that pass while a bucket comes from memory */
    if (total <= table->bucket_count * BALLS_PER_BUCKET) {
        return true;
    }
    unsigned bits = 2;
    while (((size_t)BALLS_PER_BUCKET << bits) < total) {
        bits++;
    }
    const size_t bucket_count = (size_t)1 << bits;
    unsigned char *block =
        disperse_allocate_zeroed(allocator, bucket_count + 1, sizeof(cover_bucket));
    if (!block) {
        return false;
    }
    disperse_release(allocator, table->block);
    table->block = block;
    table->buckets = (void *)(block + (0 - (uintptr_t)block) % sizeof(cover_bucket));
    table->bucket_count = bucket_count;
    table->hash_shift = 64 - bits;
    const size_t dimension = table->shape.dimension;
    for (size_t ball = 0; ball < count; ball++) {
        const double *ahead =
            positions + (ball + LOOKAHEAD < count ? ball + LOOKAHEAD : ball) * dimension;
        if (!disperse_cover_is_removed(ahead)) {
            disperse_prefetch(home_of(table, hash_at(table, ahead)));
        }
        if (!disperse_cover_is_removed(positions + ball * dimension)) {
            disperse_cover_hash_insert(table, positions + ball * dimension, ball);
        }
    }
    return true;
}

/* A cube one cell wide that holds every centre within a radius of a query. */
typedef struct cover_window {
    uint64_t hashes[MOST_PROBES];               /* of the cells it meets */
    uint64_t offsets[COVER_HASH_MAX_DIMENSION]; /* bring its first step to 0 in each byte */
} cover_window;

/* Balls that lie in their query's window, and wait to be measured. */
typedef struct cover_shortlist {
    struct {
        uint32_t query, ball;
    } pairs[SHORTLIST_SIZE];
    size_t count;
    const double *positions;
    const double *const *queries;
    size_t *nearest;
    uint64_t nearest_bits[COVER_BLOCK];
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

/* Squared distances are not negative, so their bits order them, and integers can be chosen between
 * without a branch. */
static inline uint64_t bits_of(double squared_distance) {
    uint64_t bits = 0;
    memcpy(&bits, &squared_distance, sizeof bits);
    return bits;
}

static DISPERSE_SPECIALISED void measure_shortlist(disperse_metric metric, size_t dimension,
                                                   cover_shortlist *list) {
    for (size_t i = 0; i < list->count; i++) {
        const size_t query = list->pairs[i].query;
        const size_t ball = list->pairs[i].ball;
        const uint64_t bits = bits_of(disperse_cover_squared_distance(
            metric, list->positions + ball * dimension, list->queries[query], dimension));
        const uint64_t best_bits = list->nearest_bits[query];
        const size_t best = list->nearest[query];
        const uint64_t if_better = 0 - (uint64_t)(bits < best_bits + (ball < best));
        list->nearest_bits[query] = best_bits ^ ((best_bits ^ bits) & if_better);
        list->nearest[query] = best ^ ((best ^ ball) & (size_t)if_better);
    }
    list->count = 0;
}

static inline void shortlist(cover_shortlist *list, uint32_t query, uint32_t ball,
                             size_t dimension) {
    DISPERSE_ASSERT(list->count < SHORTLIST_SIZE);
    list->pairs[list->count].query = query;
    list->pairs[list->count++].ball = ball;
    disperse_prefetch(list->positions + ball * dimension);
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
            if (list->count > SHORTLIST_SIZE - SLOTS) {
                measure_shortlist(table->shape.metric, dimension, list);
            }
            bucket = after(table, bucket);
            found = slots_in_window(bucket, window, hash, dimension);
            for (; found != 0; found &= found - 1) {
                shortlist(list, query, bucket->balls[disperse_lowest_bit(found) / 8], dimension);
            }
        } while (bucket->tags & overflow_flag_of(hash));
    }
}

/* Each stage asks for the memory that the next will read, so that the waits overlap. */
static DISPERSE_SPECIALISED void search(const disperse_cover_hash *table, size_t count,
                                        size_t dimension, cover_shortlist *list) {
    cover_window windows[COVER_BLOCK];
    for (size_t query = 0; query < count; query++) {
        open_window(table, list->queries[query], dimension, &windows[query]);
        list->nearest[query] = DISPERSE_NONE;
        list->nearest_bits[query] = bits_of(table->shape.radius * table->shape.radius);
    }
    for (uint32_t query = 0; query < count; query++) {
        if (list->count > SHORTLIST_SIZE - MOST_PROBES * SLOTS) {
            measure_shortlist(table->shape.metric, dimension, list);
        }
        scan_window(table, &windows[query], query, dimension, list);
    }
    measure_shortlist(table->shape.metric, dimension, list);
}

void disperse_cover_hash_nearest(const disperse_cover_hash *table, const double *positions,
                                 size_t count, const double *const *queries, size_t *nearest) {
    cover_shortlist list;
    list.count = 0;
    list.positions = positions;
    list.queries = queries;
    list.nearest = nearest;
    switch (table->shape.dimension) {
    case 1:
        search(table, count, 1, &list);
        break;
    case 2:
        search(table, count, 2, &list);
        break;
    default:
        search(table, count, 3, &list);
    }
}

static bool cell_has_centre_within(const disperse_cover_hash *table, uint64_t hash,
                                   const double *positions, const double *query, double reach) {
    for (const cover_bucket *bucket = home_of(table, hash);; bucket = after(table, bucket)) {
        uint64_t slots = zero_bytes(bucket->tags ^ EACH_BYTE(tag_of(hash)));
        for (; slots != 0; slots &= slots - 1) {
            const size_t ball = bucket->balls[disperse_lowest_bit(slots) / 8];
            if (disperse_squared_distance(positions + 2 * ball, query, 2) <= reach * reach) {
                return true;
            }
        }
        if (!(bucket->tags & overflow_flag_of(hash))) {
            return false;
        }
    }
}

bool disperse_cover_hash_any_within(const disperse_cover_hash *table, const double *positions,
                                    const double *query, double radii) {
    const uint64_t steps = (uint64_t)(radii * steps_per_radius) + 2;
    const uint64_t x = step_of(table, query[0]);
    const uint64_t y = step_of(table, query[1]);
    for (uint64_t row = (y - steps) >> CELL_BITS; row <= (y + steps) >> CELL_BITS; row++) {
        for (uint64_t at = (x - steps) >> CELL_BITS; at <= (x + steps) >> CELL_BITS; at++) {
            const uint64_t hash = hash_of(at * axis_factors[0] + row * axis_factors[1]);
            if (cell_has_centre_within(table, hash, positions, query,
                                       radii * table->shape.radius)) {
                return true;
            }
        }
    }
    return false;
}

bool disperse_cover_hash_visit_box(const disperse_cover_hash *table, const double *positions,
                                   const double *low, const double *high, size_t most_cells,
                                   disperse_cover_visitor *visit, void *context) {
    const size_t dimension = table->shape.dimension;
    uint64_t firsts[COVER_HASH_MAX_DIMENSION];
    uint64_t spans[COVER_HASH_MAX_DIMENSION];
    double cells = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        if (!(disperse_max(fabs(low[axis]), fabs(high[axis])) * table->steps_per_unit < 0x1p61)) {
            return false; /* past the range of step_of */
        }
        firsts[axis] = step_of(table, low[axis]) >> CELL_BITS;
        spans[axis] = (step_of(table, high[axis]) >> CELL_BITS) - firsts[axis] + 1;
        cells *= (double)spans[axis];
    }
    if (cells >= (double)most_cells) {
        return false;
    }
    for (uint64_t cell = 0; cell < (uint64_t)cells; cell++) {
        uint64_t key = 0;
        for (uint64_t axis = 0, rest = cell; axis < dimension; rest /= spans[axis++]) {
            key += (firsts[axis] + rest % spans[axis]) * axis_factors[axis];
        }
        const uint64_t hash = hash_of(key);
        bool goes_on = true;
        for (const cover_bucket *at = home_of(table, hash); goes_on; at = after(table, at)) {
            uint64_t slots = zero_bytes(at->tags ^ EACH_BYTE(tag_of(hash)));
            for (; slots != 0; slots &= slots - 1) {
                const size_t ball = at->balls[disperse_lowest_bit(slots) / 8];
                const double *position = positions + ball * dimension;
                if (hash_at(table, position) == hash &&
                    disperse_cover_in_box(position, low, high, dimension)) {
                    visit(context, ball);
                }
            }
            goes_on = at->tags & overflow_flag_of(hash);
        }
    }
    return true;
}
