/* The handle: it chooses an algorithm, and gives out and takes back that one's positions. */
#include "core/invariant.h"
#include "core/report.h"
#include "domain/sites.h"
#include "place/handle.h"

#include <string.h>

enum {
    MOST_GREEDY_DIMENSIONS = 8, /* its search is exponential in the dimension */
    PROGRESS_INTERVAL = 256     /* points between two calls of the callback */
};

static const disperse_algorithm *choose(const disperse_domain *domain,
                                        const disperse_place_options *options) {
    static const disperse_algorithm *const named[] = {
        [DISPERSE_PLACE_LOG] = &disperse_log_algorithm,
        [DISPERSE_PLACE_HARMONIC] = &disperse_harmonic_algorithm,
        [DISPERSE_PLACE_GRID] = &disperse_grid_algorithm,
        [DISPERSE_PLACE_GREEDY] = &disperse_greedy_algorithm,
        [DISPERSE_PLACE_SAMPLE] = &disperse_sample_algorithm,
        [DISPERSE_PLACE_DRIFT] = &disperse_drift_algorithm,
        [DISPERSE_PLACE_COSETS] = &disperse_cosets_algorithm};
    const size_t number = (size_t)options->algorithm;
    if (disperse_sites_of(domain)) {
        return &disperse_farthest_algorithm;
    }
    if (options->algorithm != DISPERSE_PLACE_AUTO) {
        return number < sizeof named / sizeof(disperse_algorithm *) ? named[number] : NULL;
    }
    return disperse_log_algorithm.fits(domain, options)      ? &disperse_log_algorithm
           : disperse_drift_algorithm.fits(domain, options)  ? &disperse_drift_algorithm
           : domain->dimension <= MOST_GREEDY_DIMENSIONS     ? &disperse_greedy_algorithm
           : disperse_cosets_algorithm.fits(domain, options) ? &disperse_cosets_algorithm
                                                             : &disperse_sample_algorithm;
}

static void adopt_claims(disperse_place *place) {
    place->name = place->sequence->name;
    place->guarantee = place->sequence->guarantee;
    place->bound = disperse_min(place->bound, place->sequence->bound);
}

disperse_status disperse_place_start(const disperse_setting *setting, const disperse_domain *given,
                                     disperse_place **place) {
    const disperse_domain *domain = setting->domain;
    const disperse_place_options settled = setting->options;
    const disperse_algorithm *algorithm = choose(domain, &settled);
    if (!algorithm) {
        return DISPERSE_BAD_ARGUMENT;
    }
    if (algorithm->fits && !algorithm->fits(domain, &settled)) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    disperse_place *made = disperse_allocate(&settled.allocator, 1, sizeof *made);
    disperse_sequence *sequence = disperse_allocate_zeroed(&settled.allocator, 1, algorithm->size);
    if (!made || !sequence) {
        disperse_release(&settled.allocator, made);
        disperse_release(&settled.allocator, sequence);
        return DISPERSE_NO_MEMORY;
    }
    *sequence = (disperse_sequence){.algorithm = algorithm,
                                    .name = algorithm->name,
                                    .domain = domain,
                                    .allocator = settled.allocator,
                                    .boundary = setting->margin_share > 0,
                                    .margin_share = setting->margin_share,
                                    .guarantee = NAN,
                                    .bound = INFINITY,
                                    .random = {disperse_mix(settled.seed)}};
    *made = (disperse_place){
        .given = given,
        .sequence = sequence,
        .positions = {.allocator = &sequence->allocator,
                      .dimension = given ? given->given_dimension : domain->dimension},
        .progress = settled.progress,
        .smallest = INFINITY,
        .bound = INFINITY,
        .saved_spacing = NAN};
    disperse_status status = algorithm->start ? algorithm->start(sequence, &settled) : DISPERSE_OK;
    if (status == DISPERSE_OK && !disperse_sites_of(domain)) {
        status = disperse_obstacles_start(&sequence->obstacles, domain, &settled.allocator,
                                          settled.existing_count, settled.existing);
    }
    if (status == DISPERSE_OK) {
        adopt_claims(made);
        *place = made;
    } else {
        disperse_place_destroy(made);
    }
    return status;
}

disperse_status disperse_place_create_in(const disperse_setting *setting, disperse_place **place) {
    return disperse_place_start(setting, NULL, place);
}

disperse_status disperse_place_create(const disperse_domain *domain,
                                      const disperse_place_options *options,
                                      disperse_place **place) {
    if (!place) {
        return DISPERSE_BAD_ARGUMENT;
    }
    *place = NULL;
    disperse_setting setting;
    disperse_status status = disperse_setting_start(&setting, domain, options);
    if (status == DISPERSE_OK) {
        status = disperse_place_start(&setting, domain, place);
    }
    if (status == DISPERSE_OK) {
        (*place)->setting = setting;
    } else {
        disperse_setting_free(&setting);
    }
    return status;
}

void disperse_place_destroy(disperse_place *place) {
    if (!place) {
        return;
    }
    const disperse_allocator allocator = place->sequence->allocator;
    if (place->sequence->algorithm->release) {
        place->sequence->algorithm->release(place->sequence);
    }
    disperse_kdtree_free(&place->sequence->obstacles, &allocator);
    disperse_release(&allocator, place->sequence);
    disperse_slots_free(&place->slots, &allocator);
    disperse_release(&allocator, place->positions.coordinates);
    disperse_release(&allocator, place->sites);
    disperse_setting_free(&place->setting);
    disperse_release(&allocator, place);
}

/* Writes a live point as number `at` of the caller's arrays, either of which may be null. */
static void write_point(const disperse_place *place, size_t slot, size_t at, disperse_id *ids,
                        double *positions) {
    const size_t width = place->positions.dimension;
    if (ids) {
        ids[at] = disperse_slots_id(&place->slots, slot);
    }
    if (positions) {
        memcpy(positions + at * width, disperse_point_at(&place->positions, slot),
               width * sizeof *positions);
    }
}

/* A position is made only when all earlier ones are taken, so its clearance is really present. */
static disperse_status make_position(disperse_place *place) {
    disperse_sequence *sequence = place->sequence;
    const bool is_among = disperse_sites_of(sequence->domain);
    /* On the globe, own coordinates take more room than written ones. */
    DISPERSE_TRY(disperse_point_list_reserve(&place->positions, sequence->count + 2));
    if (is_among && !DISPERSE_RESERVE(&sequence->allocator, place->sites, place->site_capacity,
                                      sequence->count + 1)) {
        return DISPERSE_NO_MEMORY;
    }
    double *position = disperse_point_at(&place->positions, sequence->count);
    double clearance = 0;
    DISPERSE_TRY(sequence->algorithm->next(sequence, position, &clearance));
    if (is_among) {
        place->sites[sequence->count] = sequence->site;
    } else if (clearance < DISPERSE_PLACE_FEWEST_STEPS * sequence->domain->resolution) {
        return DISPERSE_PRECISION_LIMIT;
    }
    if (place->given && is_among) {
        const size_t width = place->positions.dimension;
        memcpy(position, disperse_sites_of(place->given)->given + sequence->site * width,
               width * sizeof *position);
    } else if (place->given) {
        disperse_domain_export(place->given, position, position);
    }
    place->positions.count = ++sequence->count;
    place->smallest = disperse_min(place->smallest, clearance);
    adopt_claims(place);
    return DISPERSE_OK;
}

disperse_status disperse_place_add(disperse_place *place, disperse_id *id, double *position) {
    if (!place) {
        return DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_ASSERT(place->slots.count == place->sequence->count);
    const size_t slot = disperse_slots_next(&place->slots);
    DISPERSE_TRY(disperse_slots_prepare_take(&place->slots, &place->sequence->allocator));
    if (slot == place->sequence->count) {
        DISPERSE_TRY(place->stopped);
        const disperse_status status = make_position(place);
        place->stopped = status == DISPERSE_NO_MEMORY ? DISPERSE_OK : status;
        DISPERSE_TRY(status);
    }
    disperse_slots_take(&place->slots);
    place->arrivals++;
    write_point(place, slot, 0, id, position);
    return DISPERSE_OK;
}

disperse_status disperse_place_add_many(disperse_place *place, size_t count, disperse_id *ids,
                                        double *positions, size_t *added) {
    disperse_status status = place ? DISPERSE_OK : DISPERSE_BAD_ARGUMENT;
    size_t done = 0;
    while (status == DISPERSE_OK && done < count) {
        if (done % PROGRESS_INTERVAL == 0 &&
            !disperse_progress_continue(&place->progress, (double)done / (double)count)) {
            status = DISPERSE_CANCELLED;
        } else {
            const size_t offset = done * place->positions.dimension;
            status = disperse_place_add(place, ids ? ids + done : NULL,
                                        positions ? positions + offset : NULL);
            done += status == DISPERSE_OK;
        }
    }
    if (added) {
        *added = done;
    }
    return status;
}

disperse_status disperse_place_remove(disperse_place *place, disperse_id id) {
    if (!place) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&place->slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    return disperse_slots_vacate(&place->slots, &place->sequence->allocator, slot)
               ? DISPERSE_OK
               : DISPERSE_NO_MEMORY;
}

disperse_status disperse_place_get(const disperse_place *place, disperse_id id, double *position) {
    if (!place || !position) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const size_t slot = disperse_slots_find(&place->slots, id);
    if (slot == DISPERSE_NONE) {
        return DISPERSE_UNKNOWN_ID;
    }
    write_point(place, slot, 0, NULL, position);
    return DISPERSE_OK;
}

size_t disperse_place_site(const disperse_place *place, disperse_id id) {
    const size_t slot =
        place && place->sites ? disperse_slots_find(&place->slots, id) : DISPERSE_NONE;
    return slot == DISPERSE_NONE ? slot : place->sites[slot];
}

size_t disperse_place_count(const disperse_place *place) {
    return place ? disperse_slots_live(&place->slots) : 0;
}

disperse_status disperse_place_list(const disperse_place *place, size_t capacity, disperse_id *ids,
                                    double *positions) {
    if (!place || capacity < disperse_place_count(place)) {
        return place ? DISPERSE_SHORT_BUFFER : DISPERSE_BAD_ARGUMENT;
    }
    size_t listed = 0;
    for (size_t slot = 0; slot < place->slots.count; slot++) {
        if (disperse_slots_is_taken(&place->slots, slot)) {
            write_point(place, slot, listed++, ids, positions);
        }
    }
    return DISPERSE_OK;
}

double disperse_place_spacing(const disperse_place *place) {
    return place->smallest;
}

disperse_status disperse_place_report(const disperse_place *place, disperse_report *report) {
    if (!place || !report) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const disperse_sequence *sequence = place->sequence;
    const double resolution = disperse_domain_least_length(sequence->domain);
    double value = NAN;
    double bound = NAN;
    if (isfinite(place->smallest)) {
        value = disperse_domain_length(sequence->domain, place->smallest);
        bound = disperse_min(place->bound,
                             disperse_domain_spacing_bound(sequence->domain, sequence->count,
                                                           sequence->margin_share));
        bound = disperse_reported_upper_bound(bound, value, resolution);
    }
    *report = disperse_report_make(place->name, place->arrivals, value, bound, NAN);
    report->guarantee =
        disperse_rounded_guarantee(place->guarantee, report->ratio, value, resolution);
    /* While restored points are the closest, the ratio can only fall, so it is the guarantee. */
    if (place->smallest == place->saved_spacing && report->ratio > report->guarantee) {
        report->guarantee = isfinite(report->ratio) ? report->ratio : (double)NAN;
    }
    return DISPERSE_OK;
}
