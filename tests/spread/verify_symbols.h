/* Checks symbols, and points on one axis or in a region, by brute force. */
#ifndef TESTS_SPREAD_VERIFY_SYMBOLS_H
#define TESTS_SPREAD_VERIFY_SYMBOLS_H

#include "spread/verify.h"
#include "support/regions.h"

/* As verify_spread. `shape` is the region that the options' domain was made from, or null. */
const char *verify_symbols(const spread_answer *answer, const region *shape);

#endif
