/* A radix sort from the most significant digit, which skips the bits that all keys share. */
#include "core/sort.h"

#include "core/invariant.h"
#include "core/numbers.h"

#include <string.h>

enum {
    DIGIT_BITS = 8, /* the counts stay in the first cache */
    DIGITS = 1 << DIGIT_BITS,
    INSERTION_LIMIT = 48 /* so few items are inserted faster than the counts are summed */
};

enum { SAMPLED_FROM = 256, MOST_SAMPLES = 127 }; /* items, for the pivot of a selection */

/* An integer that orders as the key does. All that equals zero gets the same one: both zeros, and
 * denormals in a host that reads them as zero. */
static uint64_t ordered_bits(double key) {
    uint64_t bits = 0;
    memcpy(&bits, &key, sizeof bits);
    bits = key == 0 ? 0 : bits;
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

static void insertion_sort(disperse_keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const disperse_keyed item = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1].key > item.key; at--) {
            items[at] = items[at - 1];
        }
        items[at] = item;
    }
}

/* Each level takes eight bits off the range of the keys, so it recurses at most eight deep. */
void disperse_sort(disperse_keyed *items, size_t count, disperse_keyed *scratch) {
    if (count <= INSERTION_LIMIT) {
        insertion_sort(items, count);
        return;
    }
    double least = items[0].key;
    double most = least;
    bool sorted = true;
    for (size_t i = 1; i < count; i++) {
        sorted &= items[i].key >= most;
        least = items[i].key < least ? items[i].key : least;
        most = items[i].key > most ? items[i].key : most;
    }
    if (sorted) {
        return;
    }
    const uint64_t base = ordered_bits(least);
    unsigned shift = 0;
    while ((ordered_bits(most) - base) >> shift >= DIGITS) {
        shift++;
    }
    size_t next[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        next[((ordered_bits(items[i].key) - base) >> shift) + 1]++;
    }
    for (size_t digit = 1; digit < DIGITS; digit++) {
        next[digit] += next[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        scratch[next[(ordered_bits(items[i].key) - base) >> shift]++] = items[i];
    }
    memcpy(items, scratch, count * sizeof *items);
    for (size_t digit = 0, start = 0; digit < DIGITS; start = next[digit++]) {
        if (next[digit] - start > 1) {
            disperse_sort(items + start, next[digit] - start, scratch);
        }
    }
}

/* Moves the keys below `limit` to the front, without a branch, and returns how many they are. */
static size_t partition(disperse_keyed *items, size_t count, double limit) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const disperse_keyed item = items[i];
        items[i] = items[below];
        items[below] = item;
        below += item.key < limit;
    }
    return below;
}

/* Among many items, a sample gives a pivot near the rank, which halves the passes. It is aimed a
 * little towards the middle, so that the rank falls in the smaller part. */
static double choose_pivot(const disperse_keyed *items, size_t count, size_t rank,
                           disperse_random *pivots) {
    disperse_keyed sample[MOST_SAMPLES];
    const size_t size = (size_t)disperse_min(sqrt((double)count), MOST_SAMPLES);
    for (size_t i = 0; i < size; i++) {
        sample[i] = items[(size_t)(disperse_random_unit(pivots) * (double)count)];
    }
    const size_t aim = 1 + (size_t)((double)rank / (double)count * (double)(size - 2));
    disperse_select(sample, size, aim, pivots);
    return sample[aim].key;
}

static void select_rank(disperse_keyed *items, size_t count, size_t rank, disperse_random *pivots,
                        bool samples) {
    while (count > 1) {
        const double pivot = samples && count >= SAMPLED_FROM
                                 ? choose_pivot(items, count, rank, pivots)
                                 : items[disperse_random_below(pivots, count)].key;
        size_t front = partition(items, count, pivot);
        if (front == 0) {
            front = partition(items, count, disperse_next_up(pivot));
            DISPERSE_ASSERT(front > 0);
            if (rank < front) {
                return;
            }
        }
        if (rank < front) {
            count = front;
        } else {
            items += front;
            count -= front;
            rank -= front;
        }
    }
}

void disperse_select(disperse_keyed *items, size_t count, size_t rank, disperse_random *pivots) {
    select_rank(items, count, rank, pivots, true);
}

void disperse_select_plainly(disperse_keyed *items, size_t count, size_t rank,
                             disperse_random *pivots) {
    select_rank(items, count, rank, pivots, false);
}
