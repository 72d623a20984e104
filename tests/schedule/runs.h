/* Verified runs of `schedule`, for the tests. */
#ifndef TESTS_SCHEDULE_RUNS_H
#define TESTS_SCHEDULE_RUNS_H

#include "schedule/verify.h"

void solve_and_verify(schedule_answer *answer);

#endif
