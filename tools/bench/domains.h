/* The domains that the place and schedule benchmarks run in. */
#ifndef BENCH_DOMAINS_H
#define BENCH_DOMAINS_H

#include "disperse/domain.h"

typedef enum bench_shape {
    BENCH_CUBE,
    BENCH_BALL,
    BENCH_WIDESCREEN,
    BENCH_ITALY,
    BENCH_ITALY_ON_GLOBE
} bench_shape;

/* The last three have two dimensions. Ends the program on failure. */
disperse_domain *bench_domain(bench_shape shape, size_t dimension);

#endif
