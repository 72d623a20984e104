/* `log` (Theorem 3) and `harmonic` (Algorithm 1). Both halve the unit interval again and again,
 * left to right, and bend the result so that gaps on the left are up to twice those on the right.
 */
#include "core/numbers.h"
#include "place/sequence.h"

static const double default_epsilon = 0.01;
static const double least_epsilon = 1e-12; /* well above the rounding of the guarantee */
static const double least_for_series = 64; /* from here up, digamma_tail is exact to rounding */

typedef struct segment {
    disperse_sequence base;
    double pieces;     /* harmonic's prefixed intervals, a power of two; 0 for log */
    double total;      /* of their unscaled lengths */
    double step;       /* in this round, between a new position and its neighbours */
    double next_share; /* an odd multiple of `step` */
} segment;

/* The digamma function less its logarithm, by its asymptotic series. */
static double digamma_tail(double x) {
    const double square = 1 / (x * x);
    return -0.5 / x - square * (1.0 / 12 - square * (1.0 / 120 - square / 252));
}

/* The sum of 1/j for whole j in [first, end), without a table. */
static double harmonic_sum(double first, double end) {
    double sum = 0;
    while (first < end && first < least_for_series) {
        sum += 1 / first++;
    }
    return sum + log1p((end - first) / first) + (digamma_tail(end) - digamma_tail(first));
}

static double coordinate(const segment *self, double share) {
    const disperse_domain *domain = self->base.domain;
    if (share >= 1) {
        return domain->high[0];
    }
    double bent = 0;
    if (self->pieces > 0) {
        const double whole = floor(share * self->pieces);
        const double part = share * self->pieces - whole;
        const double piece = self->pieces + whole;
        bent = (harmonic_sum(self->pieces, piece) + part / piece) / self->total;
    } else {
        bent = log2(1 + share);
    }
    return domain->low[0] + (domain->high[0] - domain->low[0]) * bent;
}

static disperse_status segment_next(disperse_sequence *sequence, double *position,
                                    double *clearance) {
    segment *self = (segment *)sequence;
    const disperse_domain *domain = sequence->domain;
    const size_t ends = sequence->boundary ? 0 : disperse_domain_is_cycle(domain) ? 1 : 2;
    if (sequence->count < ends) {
        *position = sequence->count == 0 ? domain->low[0] : domain->high[0];
        *clearance = sequence->count == 0 ? (double)INFINITY : domain->high[0] - domain->low[0];
        return DISPERSE_OK;
    }
    *position = coordinate(self, self->next_share);
    *clearance = disperse_min(*position - coordinate(self, self->next_share - self->step),
                              coordinate(self, self->next_share + self->step) - *position);
    self->next_share += 2 * self->step;
    if (self->next_share > 1) {
        self->step /= 2;
        self->next_share = self->step;
    }
    return DISPERSE_OK;
}

static bool segment_fits(const disperse_domain *domain, const disperse_place_options *options) {
    return disperse_domain_is_segment(domain) && options->existing_count == 0 &&
           !options->half_margin;
}

static disperse_status log_start(disperse_sequence *sequence,
                                 const disperse_place_options *options) {
    (void)options;
    segment *self = (segment *)sequence;
    self->step = self->next_share = 0.5;
    sequence->guarantee = disperse_round_up(2 * DISPERSE_LN2);
    return DISPERSE_OK;
}

static disperse_status harmonic_start(disperse_sequence *sequence,
                                      const disperse_place_options *options) {
    segment *self = (segment *)sequence;
    const double epsilon = options->epsilon > 0 ? options->epsilon : default_epsilon;
    if (epsilon < least_epsilon) {
        return DISPERSE_PRECISION_LIMIT;
    }
    self->step = self->next_share = 0.5;
    self->pieces = 1;
    do {
        self->pieces *= 2;
        self->total = harmonic_sum(self->pieces, 2 * self->pieces);
        sequence->guarantee = disperse_round_up(2 * self->total);
    } while (sequence->guarantee > 2 * DISPERSE_LN2 + epsilon);
    return DISPERSE_OK;
}

const disperse_algorithm disperse_log_algorithm = {"log",     sizeof(segment), segment_fits,
                                                   log_start, segment_next,    NULL};
const disperse_algorithm disperse_harmonic_algorithm = {
    "harmonic", sizeof(segment), segment_fits, harmonic_start, segment_next, NULL};
