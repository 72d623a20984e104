/* What every module shares: statuses, the allocator, progress, ids and the report.
 *
 * Rules for the whole interface:
 * - Coordinates are flat arrays: point i of a k-dimensional set starts at index i * k.
 * - An options struct of all zeros, or a null pointer to one, means the defaults. The library
 *   copies what it needs from it.
 * - A call that fails, out of memory included, leaves its handle as it was.
 * - A batch (_add_many) is the single call in a loop: it stops at the first item that fails, and
 *   the items before it stand.
 * - A host may flush denormals to zero, as -ffast-math does. Differences below 2.3e-308 then count
 *   as zero, in answers and in bounds.
 * - Releases are compatible at the source level. Structs grow at their end, so initialise them by
 *   name or with zeros, and recompile with the headers of the library that is linked.
 * - The library never prints, aborts or keeps global state. Separate handles may be used from
 *   separate threads; one handle needs the caller's lock.
 */
#ifndef DISPERSE_CORE_H
#define DISPERSE_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DISPERSE_VERSION_MAJOR 0
#define DISPERSE_VERSION_MINOR 2
#define DISPERSE_VERSION_PATCH 0

/* The version of the linked library, as "MAJOR.MINOR.PATCH". */
const char *disperse_version(void);

/* The outcome of a call. The numbers are permanent. */
typedef enum disperse_status {
    DISPERSE_OK = 0,

    /* The call could not be made. */
    DISPERSE_NO_MEMORY = 1,
    DISPERSE_BAD_ARGUMENT = 2, /* a null pointer, or an option outside its range */
    DISPERSE_BAD_DIMENSION = 3,
    DISPERSE_WRONG_ALGORITHM = 4, /* it does not fit the domain or the other options */
    DISPERSE_SHORT_BUFFER = 5,

    /* An item is invalid. */
    DISPERSE_NOT_FINITE = 10,
    DISPERSE_TOO_LARGE = 11, /* a magnitude past the module's stated limit */
    DISPERSE_UNKNOWN_ID = 12,
    DISPERSE_NEGATIVE_RADIUS = 13,
    DISPERSE_ZERO_RADIUS = 14,
    DISPERSE_BAD_INTERVAL = 15, /* it ends before it starts */
    DISPERSE_BAD_STAY = 16,     /* it does not end after it starts */
    DISPERSE_BAD_LATITUDE = 17,
    DISPERSE_NOT_INTEGER = 18,
    DISPERSE_NESTED_ARCS = 19, /* no call returns this */
    DISPERSE_NEGATIVE_SIZE = 20,
    DISPERSE_ZERO_VECTOR = 25,
    DISPERSE_IMPOSSIBLE_STATE = 26, /* no handle could hold it beside the other restored items */

    /* A domain or container is invalid. */
    DISPERSE_EMPTY_DOMAIN = 30,
    DISPERSE_UNBOUNDED_DOMAIN = 31,
    DISPERSE_ACUTE_TRIANGLE = 32,
    DISPERSE_OBTUSE_TRIANGLE = 33,

    /* The input is valid, but past what can be computed. */
    DISPERSE_PRECISION_LIMIT = 40,
    DISPERSE_WORK_LIMIT = 41, /* each call that has such a limit names it, and the remedy */
    DISPERSE_COUNT_LIMIT = 42,

    /* Nothing is wrong, but a wish was not met. */
    DISPERSE_NO_ROOM = 50,
    DISPERSE_NOT_FOUND = 51,
    DISPERSE_NOT_REACHED = 52,
    DISPERSE_CANCELLED = 53
} disperse_status;

/* A lower-case phrase for a status, in static storage. Never null. */
const char *disperse_status_message(disperse_status status);

/* The caller's memory functions. Set both, or neither for realloc and free. */
typedef struct disperse_allocator {
    /* As realloc: `block` may be null, `size` is never 0, and a null result leaves `block` valid.
     */
    void *(*reallocate)(void *context, void *block, size_t size);
    /* As free, but `block` is never null. */
    void (*release)(void *context, void *block);
    void *context;
} disperse_allocator;

/* Follows a long call. `done` rises within [0, 1], and need not reach 1. Returning false cancels
 * the call. */
typedef struct disperse_progress {
    bool (*update)(void *context, double done);
    void *context;
} disperse_progress;

/* Names a removable item in the handle that issued it. Never 0. Once the item is removed its id is
 * refused, for at least the next 2^31 additions. */
typedef uint64_t disperse_id;

/* Stands for an index where there is no item. */
#define DISPERSE_NONE SIZE_MAX

typedef enum disperse_metric {
    DISPERSE_METRIC_L2 = 0,    /* Euclidean: balls are round */
    DISPERSE_METRIC_LINF = 1,  /* largest coordinate difference: balls are cubes */
    DISPERSE_METRIC_COSINE = 2 /* 1 - the cosine of the angle between vectors; for cover only */
} disperse_metric;

/* How good an answer is. A figure that does not exist is NaN. */
typedef struct disperse_report {
    const char *algorithm; /* the method that ran, in static storage */
    size_t count;          /* items taken in, those since removed included */
    double value;          /* what was reached; each module's header defines it */
    double bound;          /* proven bound on the optimum: lower for counts, otherwise upper */
    double ratio;          /* the larger of value and bound over the smaller; 1 when both are 0 */
    double guarantee;      /* the method's proven worst ratio, for any input */
    /* Offline calls: indices of the input items that force the answer or caused the refusal.
     * DISPERSE_NONE where there are fewer than two. */
    size_t witness[2];
    /* Calls that keep items near where they were asked to be: the root mean square of all their
     * moves, and a proven lower bound on it for any answer that meets the same demand. */
    double displacement, displacement_bound;
} disperse_report;

#ifdef __cplusplus
}
#endif

#endif
