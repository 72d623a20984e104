#include "schedule/runs.h"

#include "support/check.h"

void solve_and_verify(schedule_answer *answer) {
    assert_ok(solve_schedule(answer));
    const char *fault = verify_schedule(answer);
    if (fault) {
        fail_msg("%s", fault);
    }
}
