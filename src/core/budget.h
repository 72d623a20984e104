/* Work is counted and never timed, so that runs repeat. One unit is about one distance between two
 * planar points, or one coordinate of a longer distance: a few nanoseconds.
 *
 * An effort only sets a limit, and a search only asks whether it is used up. A longer run then
 * begins with the shorter one, and cannot end worse. */
#ifndef DISPERSE_CORE_BUDGET_H
#define DISPERSE_CORE_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

/* 64 bits cannot wrap in any run that ends, on any platform. */
typedef struct disperse_budget {
    uint64_t spent, limit;
} disperse_budget;

/* Lets the work go on for `units` more, which may be infinite or negative. */
static inline void disperse_budget_allow(disperse_budget *budget, double units) {
    const double endless = 0x1p62;
    budget->limit = budget->spent + (uint64_t)(units > endless ? endless : units > 0 ? units : 0);
}

static inline disperse_budget disperse_budget_of(double units) {
    disperse_budget budget = {0, 0};
    disperse_budget_allow(&budget, units);
    return budget;
}

static inline void disperse_budget_spend(disperse_budget *budget, uint64_t units) {
    budget->spent += units;
}

static inline bool disperse_budget_exhausted(const disperse_budget *budget) {
    return budget->spent > budget->limit;
}

static inline double disperse_budget_left(const disperse_budget *budget) {
    return disperse_budget_exhausted(budget) ? 0 : (double)(budget->limit - budget->spent);
}

/* A job that fails when its budget runs out can first try random parts of itself, and fail at once
 * if this many in a row overrun. One dear part among cheap ones then decides nothing. */
enum { DISPERSE_BUDGET_TRIALS = 4 };

/* A part's share of the budget, and a quarter more to cover the luck of the draw. */
static inline disperse_budget disperse_budget_for_trial(double share) {
    return disperse_budget_of(1.25 * share);
}

#endif
