#include "sites/verify.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double slack = 1e-9;

static double haversine(const double *a, const double *b) {
    const double degree = acos(-1) / 180;
    const double north = sin((a[1] - b[1]) * degree / 2);
    const double east = sin(remainder(a[0] - b[0], 360) * degree / 2);
    const double across =
        fabs(a[1]) == 90 || fabs(b[1]) == 90 ? 0 : cos(a[1] * degree) * cos(b[1] * degree);
    return 2 * 6371008.8 * asin(fmin(1, sqrt(north * north + across * east * east)));
}

static double range_of(const site_set *set, size_t axis) {
    double low = INFINITY;
    double high = -(double)INFINITY;
    for (size_t i = 0; i < set->count; i++) {
        low = fmin(low, set->points[i * set->dimension + axis]);
        high = fmax(high, set->points[i * set->dimension + axis]);
    }
    return high > low ? high - low : (double)INFINITY;
}

double site_distance(const site_set *set, const double *a, const double *b) {
    if (set->measure.geo) {
        return haversine(a, b);
    }
    double sum = 0;
    for (size_t axis = 0; axis < set->dimension; axis++) {
        const double step =
            (a[axis] - b[axis]) / (set->measure.normalize ? range_of(set, axis) : 1);
        sum += step * step;
    }
    return sqrt(sum);
}

static const double *site_at(const site_set *set, size_t site) {
    return set->points + site * set->dimension;
}

static double to_existing(const site_set *set, size_t site) {
    double least = INFINITY;
    for (size_t i = 0; i < set->options.existing_count; i++) {
        least = fmin(least, site_distance(set, site_at(set, site),
                                          set->options.existing + i * set->dimension));
    }
    return least;
}

double least_among(const site_set *set, size_t count, const size_t *sites) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, to_existing(set, sites[i]));
        for (size_t j = 0; j < i; j++) {
            least = fmin(least, site_distance(set, site_at(set, sites[i]), site_at(set, sites[j])));
        }
    }
    return least;
}

static size_t largest_set(const uint32_t *conflicts, uint32_t open, size_t site) {
    if (open >> site == 0) {
        return 0;
    }
    const bool is_open = open >> site & 1;
    const size_t with = is_open ? 1 + largest_set(conflicts, open & ~conflicts[site], site + 1) : 0;
    const bool is_free = is_open && (open & conflicts[site]) >> (site + 1) == 0;
    const size_t without = is_free ? 0 : largest_set(conflicts, open, site + 1);
    return with > without ? with : without;
}

size_t most_apart(const site_set *set, double separation) {
    uint32_t conflicts[MOST_SOLVED_SITES] = {0};
    uint32_t open = 0;
    for (size_t i = 0; i < set->count; i++) {
        open |= (uint32_t)(to_existing(set, i) >= separation) << i;
        for (size_t j = 0; j < set->count; j++) {
            conflicts[i] |=
                (uint32_t)(site_distance(set, site_at(set, i), site_at(set, j)) < separation) << j;
        }
    }
    return largest_set(conflicts, open, 0);
}

/* Near the antipode, an arc has half the digits of its chord. */
static double tolerance(const site_set *set, double length) {
    return slack * length + (set->measure.geo ? 1e-7 * length + 1e-6 : 0);
}

static const char *verify_distance(const site_set *set, size_t count, double least,
                                   const disperse_report *report) {
    if (isinf(least)) {
        return isnan(report->value) ? NULL : "a distance where there is none";
    }
    if (!(fabs(report->value - least) <= tolerance(set, least))) {
        return "the value is not the smallest distance";
    }
    if (!(report->bound >= report->value && report->ratio <= report->guarantee &&
          report->guarantee < 2.001)) {
        return "the ratio is past the guarantee";
    }
    const double beyond = report->bound + tolerance(set, report->bound) + 1e-150;
    return set->count <= MOST_SOLVED_SITES && most_apart(set, beyond) >= count ? "a false bound"
                                                                               : NULL;
}

static bool is_site(const site_set *set, size_t site, const double *position) {
    return site < set->count &&
           memcmp(position, site_at(set, site), set->dimension * sizeof *position) == 0;
}

static const char *arrive(const site_set *set, disperse_place *place, double *room, double *least) {
    double position[DISPERSE_SITES_MAX_DIMENSION];
    disperse_id id = 0;
    if (disperse_place_add(place, &id, position) != DISPERSE_OK) {
        return "an arrival failed";
    }
    const size_t site = disperse_place_site(place, id);
    if (!is_site(set, site, position) || room[site] < 0) {
        return "not a free site";
    }
    const double taken = room[site];
    *least = fmin(*least, taken);
    for (size_t i = 0; i < set->count; i++) {
        if (room[i] > taken + tolerance(set, taken)) {
            return "not the farthest site";
        }
        room[i] = i == site ? -1 : fmin(room[i], site_distance(set, position, site_at(set, i)));
    }
    return NULL;
}

const char *verify_arrivals(const site_set *set, size_t count, disperse_report *report) {
    double room[MOST_VERIFIED_SITES] = {0};
    for (size_t i = 0; i < set->count; i++) {
        room[i] = to_existing(set, i);
    }
    disperse_place *place = NULL;
    const char *fault = disperse_place_create(set->domain, &set->options, &place) == DISPERSE_OK
                            ? NULL
                            : "no handle";
    double least = INFINITY;
    for (size_t i = 0; !fault && i < count; i++) {
        fault = arrive(set, place, room, &least);
    }
    if (!fault && count == set->count &&
        disperse_place_add(place, NULL, NULL) != DISPERSE_NO_ROOM) {
        fault = "a place beyond the sites";
    }
    disperse_place_report(place, report);
    disperse_place_destroy(place);
    return fault ? fault : verify_distance(set, count, least, report);
}

/* With a separation of 0 it solves for the count. */
static const char *choose(const site_set *set, size_t count, double separation,
                          disperse_report *report, double *least) {
    size_t sites[MOST_VERIFIED_SITES];
    double *positions = calloc(set->count * set->dimension, sizeof *positions);
    const disperse_status status =
        separation > 0
            ? disperse_place_fill(set->domain, separation, &set->options, set->count, positions,
                                  sites, report)
            : disperse_place_solve(set->domain, count, &set->options, positions, sites, report);
    bool is_good = positions && status == DISPERSE_OK && (separation > 0 || report->count == count);
    for (size_t i = 0; is_good && i < report->count; i++) {
        is_good = is_site(set, sites[i], positions + i * set->dimension) &&
                  (i == 0 || sites[i] > sites[i - 1]);
    }
    free(positions);
    *least = is_good ? least_among(set, report->count, sites) : 0;
    return is_good ? NULL : "not distinct sites in order";
}

const char *verify_solve(const site_set *set, size_t count, disperse_report *report) {
    double least = 0;
    const char *fault = choose(set, count, 0, report, &least);
    return fault ? fault : verify_distance(set, count, least, report);
}

const char *verify_fill(const site_set *set, double separation, disperse_report *report) {
    double least = 0;
    const char *fault = choose(set, 0, separation, report, &least);
    const double error = tolerance(set, separation);
    if (fault || least < (1 - 1e-7) * separation - error) {
        return fault ? fault : "two sites are too close";
    }
    if (report->value != (double)report->count || !(report->bound >= report->value)) {
        return "a wrong report";
    }
    return set->count <= MOST_SOLVED_SITES &&
                   (double)most_apart(set, separation + error) > report->bound
               ? "a false bound"
               : NULL;
}
