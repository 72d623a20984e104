/* The handle: it chooses an algorithm, and gives out and takes back that one's positions. */
#include "core/invariant.h"
#include "core/memory.h"
#include "core/numbers.h"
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
    if (disperse_sites_of(domain)) {
        return &disperse_farthest_algorithm;
    }
    switch (options->algorithm) {
    case DISPERSE_PLACE_AUTO:
        if (disperse_log_algorithm.fits(domain, options)) {
            return &disperse_log_algorithm;
        }
        if (disperse_drift_algorithm.fits(domain, options)) {
            return &disperse_drift_algorithm;
        }
        if (domain->dimension <= MOST_GREEDY_DIMENSIONS) {
            return &disperse_greedy_algorithm;
        }
        return disperse_cosets_algorithm.fits(domain, options) ? &disperse_cosets_algorithm
                                                               : &disperse_sample_algorithm;
    case DISPERSE_PLACE_COSETS:
        return &disperse_cosets_algorithm;
    case DISPERSE_PLACE_LOG:
        return &disperse_log_algorithm;
    case DISPERSE_PLACE_HARMONIC:
        return &disperse_harmonic_algorithm;
    case DISPERSE_PLACE_GRID:
        return &disperse_grid_algorithm;
    case DISPERSE_PLACE_DRIFT:
        return &disperse_drift_algorithm;
    case DISPERSE_PLACE_GREEDY:
        return &disperse_greedy_algorithm;
    case DISPERSE_PLACE_SAMPLE:
        return &disperse_sample_algorithm;
    }
    return NULL;
}

static void adopt_claims(disperse_place *place) {
    place->name = place->sequence->name;
    place->guarantee = place->sequence->guarantee;
    place->bound = disperse_min(place->bound, place->sequence->bound);
}

disperse_status disperse_place_create_in(const disperse_setting *setting, disperse_place **place) {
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
                                    .bound = INFINITY};
    *made = (disperse_place){.sequence = sequence,
                             .progress = settled.progress,
                             .smallest = INFINITY,
                             .bound = INFINITY};
    const disperse_status status = algorithm->start(sequence, &settled);
    if (status == DISPERSE_OK) {
        adopt_claims(made);
        *place = made;
    } else {
        disperse_place_destroy(made);
    }
    return status;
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
        status = disperse_place_create_in(&setting, place);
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
    disperse_release(&allocator, place->sequence);
    disperse_slots_free(&place->slots, &allocator);
    disperse_release(&allocator, place->positions);
    disperse_release(&allocator, place->sites);
    disperse_release(&allocator, place->saved);
    disperse_setting_free(&place->setting);
    disperse_release(&allocator, place);
}

static size_t written_dimension(const disperse_place *place) {
    return place->setting.given ? place->setting.given->given_dimension
                                : place->sequence->domain->dimension;
}

static void copy_position(const disperse_place *place, size_t slot, double *position) {
    const size_t dimension = place->sequence->domain->dimension;
    const double *own = place->positions + slot * dimension;
    if (slot < place->saved_count) {
        const size_t width = written_dimension(place);
        memcpy(position, place->saved + slot * width, width * sizeof *position);
    } else if (place->setting.given) {
        disperse_setting_export(&place->setting, 1, own, place->sites ? place->sites + slot : NULL,
                                position);
    } else {
        memcpy(position, own, dimension * sizeof *position);
    }
}

/* A position is made only when all earlier ones are taken, so its clearance is really present. */
static disperse_status make_position(disperse_place *place) {
    if (place->stopped != DISPERSE_OK) {
        return place->stopped;
    }
    disperse_sequence *sequence = place->sequence;
    const size_t dimension = sequence->domain->dimension;
    const size_t used = sequence->count * dimension;
    if (!DISPERSE_RESERVE(&sequence->allocator, place->positions, place->capacity,
                          used + dimension) ||
        (disperse_sites_of(sequence->domain) &&
         !DISPERSE_RESERVE(&sequence->allocator, place->sites, place->site_capacity,
                           sequence->count + 1))) {
        return DISPERSE_NO_MEMORY;
    }
    double clearance = 0;
    const disperse_status status =
        sequence->algorithm->next(sequence, place->positions + used, &clearance);
    if (status == DISPERSE_OK) {
        if (place->sites) {
            place->sites[sequence->count] = sequence->site;
        }
        sequence->count++;
        place->smallest = disperse_min(place->smallest, clearance);
        adopt_claims(place);
    } else if (status != DISPERSE_NO_MEMORY) {
        place->stopped = status;
    }
    return status;
}

disperse_status disperse_place_add(disperse_place *place, disperse_id *id, double *position) {
    if (!place) {
        return DISPERSE_BAD_ARGUMENT;
    }
    DISPERSE_ASSERT(place->slots.count == place->sequence->count);
    const size_t slot = disperse_slots_next(&place->slots);
    disperse_status status =
        disperse_slots_prepare_take(&place->slots, &place->sequence->allocator);
    if (status == DISPERSE_OK && slot == place->sequence->count) {
        status = make_position(place);
    }
    if (status != DISPERSE_OK) {
        return status;
    }
    const disperse_id taken = disperse_slots_take(&place->slots);
    place->arrivals++;
    if (id) {
        *id = taken;
    }
    if (position) {
        copy_position(place, slot, position);
    }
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
            const size_t offset = done * written_dimension(place);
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
    copy_position(place, slot, position);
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
        if (!disperse_slots_is_taken(&place->slots, slot)) {
            continue;
        }
        if (ids) {
            ids[listed] = disperse_slots_id(&place->slots, slot);
        }
        if (positions) {
            copy_position(place, slot, positions + listed * written_dimension(place));
        }
        listed++;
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
    if (place->saved_count > 0 && place->smallest == place->saved_spacing &&
        report->ratio > report->guarantee) {
        report->guarantee = isfinite(report->ratio) ? report->ratio : (double)NAN;
    }
    return DISPERSE_OK;
}
