/* Interval problems on a line and a cycle. The first byte picks the options and how ends are
 * spelled: as single bytes on a grid, which makes many ties, or as whole doubles. */
#include "fuzz/fuzz.h"
#include "intervals/verify.h"

#include <math.h>
#include <string.h>

enum { MOST = 64, EVEN = 1, CYCLE = 2, RAW = 4, GRID_SHIFT = 3, LABELS = 64, LENGTHS = 128 };

static void require(const char *fault) {
    if (fault) {
        fuzz_fail(fault, __FILE__, __LINE__);
    }
}

static size_t read_numbers(unsigned mode, const uint8_t *data, size_t size, double *numbers) {
    static const double grids[][2] = {{1, 0},        {0.1, 0},    {0.1, -12.8}, {1 / 3.0, 1.7e9},
                                      {100, 1.7e18}, {5e-324, 0}, {1e-9, 1},    {1e147, -1e149}};
    const double *grid = grids[(mode >> GRID_SHIFT) % 8];
    const size_t width = mode & RAW ? sizeof *numbers : 1;
    size_t count = 0;
    for (; count < size / width && count < 2 * MOST + 1; count++) {
        if (mode & RAW) {
            memcpy(&numbers[count], &data[count * width], width);
        } else {
            numbers[count] = data[count] * grid[0] + grid[1];
        }
    }
    return count;
}

static disperse_status solve(intervals_answer *answer) {
    return disperse_intervals_solve(answer->count, answer->intervals, &answer->options,
                                    answer->points, &answer->report);
}

static void solve_and_verify(intervals_answer *answer) {
    const disperse_status status = solve(answer);
    const size_t *witness = answer->report.witness;
    if (status == DISPERSE_OK) {
        require(verify_intervals(answer));
        if (answer->options.even && answer->report.value > 0) {
            require(verify_even(answer));
        }
    } else {
        const double *named =
            witness[0] == DISPERSE_NONE ? NULL : &answer->intervals[2 * witness[0]];
        const bool same = disperse_intervals_check(named, &answer->options) == status;
        require(same ? NULL : "the refusal is not that of the interval named");
    }
}

/* The verifier takes only ends within the cycle, so with others just the range is checked. */
static void solve_unreduced(intervals_answer *answer) {
    if (solve(answer) != DISPERSE_OK) {
        return;
    }
    for (size_t i = 0; i < answer->count; i++) {
        const bool inside = answer->points[i] >= 0 && answer->points[i] < answer->options.cycle;
        require(inside ? NULL : "a point is off the cycle");
    }
}

/* The later half of the intervals become the targets and lengths of the others. */
static void solve_labels(intervals_answer answer, unsigned mode) {
    double lengths[MOST];
    answer.count /= 2;
    const double *rest = answer.intervals + 2 * answer.count;
    for (size_t i = 0; i < answer.count; i++) {
        lengths[i] = fabs(rest[answer.count + i] - rest[i]) / 8;
    }
    answer.options.lengths = mode & LENGTHS ? lengths : NULL;
    answer.options.separation = answer.count > 0 ? lengths[0] : 0;
    answer.options.targets = rest;
    if (answer.options.even && answer.options.cycle > 0) {
        answer.intervals = NULL;
    } else if (answer.options.even && answer.count > 0) {
        memcpy(answer.options.within, rest, sizeof answer.options.within);
    }
    answer.options.even = false;
    const disperse_status status = solve(&answer);
    if (status == DISPERSE_OK || status == DISPERSE_NOT_REACHED) {
        require(answer.count > 0 ? verify_labels(&answer, status) : NULL);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    double numbers[2 * MOST + 1];
    double points[MOST];
    const size_t read = size > 0 ? read_numbers(data[0], data + 1, size - 1, numbers) : 0;
    if (read == 0) {
        return 0;
    }
    double *ends = numbers + 1;
    const double cycle = data[0] & CYCLE ? fabs(numbers[0]) : 0;
    intervals_answer answer = {
        (read - 1) / 2, ends, {.cycle = cycle, .even = data[0] & EVEN}, points, {0}};
    if (cycle > 0) {
        solve_unreduced(&answer);
        for (size_t end = 0; end < 2 * answer.count; end++) {
            ends[end] = ends[end] == cycle ? cycle : fmod(fabs(ends[end]), cycle);
        }
    } else {
        for (double *pair = ends; pair < ends + 2 * answer.count; pair += 2) {
            const double first = pair[0];
            pair[0] = first > pair[1] ? pair[1] : first;
            pair[1] = first > pair[1] ? first : pair[1];
        }
    }
    solve_and_verify(&answer);
    if (data[0] & LABELS) {
        solve_labels(answer, data[0]);
    }
    return 0;
}
