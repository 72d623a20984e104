/* Checks schedules by brute force. */
#ifndef TESTS_SCHEDULE_VERIFY_H
#define TESTS_SCHEDULE_VERIFY_H

#include "disperse/schedule.h"
#include "support/regions.h"

enum { MOST_STAYS = 200, MOST_AXES = 3 };

typedef struct schedule_answer {
    region shape;
    disperse_schedule_options options;
    size_t count;
    double stays[2 * MOST_STAYS];
    double positions[MOST_AXES * MOST_STAYS];
    disperse_report report;
} schedule_answer;

/* Makes the domain too. */
disperse_status solve_schedule(schedule_answer *answer);

static inline bool is_present(const schedule_answer *answer, size_t stay, double time) {
    return answer->stays[2 * stay] <= time && time < answer->stays[2 * stay + 1];
}

/* Infinite when there is no distance to measure. */
double smallest_at(const schedule_answer *answer, double time);

/* The first arrival or departure after a time; infinite without one. */
double next_time(const schedule_answer *answer, double after);

double integral_of(const schedule_answer *answer);

/* Null, or what is wrong with the positions or the report. */
const char *verify_schedule(const schedule_answer *answer);

#endif
