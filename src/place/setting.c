#include "place/setting.h"

#include "core/memory.h"
#include "domain/globe/globe.h"
#include "domain/sites.h"

#include <string.h>

static bool are_valid(const disperse_place_options *options) {
    return disperse_allocator_is_valid(&options->allocator) && options->epsilon >= 0 &&
           options->epsilon < 1 && (options->existing_count == 0 || options->existing) &&
           options->margin >= 0 && options->margin <= DISPERSE_MAX_MAGNITUDE &&
           !(options->half_margin && (options->no_boundary || options->margin > 0)) &&
           options->effort >= 0 && options->effort <= DISPERSE_PLACE_MAX_EFFORT;
}

static disperse_status import_existing(disperse_setting *setting) {
    disperse_place_options *options = &setting->options;
    const size_t dimension = setting->given->dimension;
    DISPERSE_TRY(
        disperse_domain_check_points(setting->given, options->existing_count, options->existing));
    if (options->existing_count > 0) {
        setting->imported = disperse_allocate(&options->allocator, options->existing_count,
                                              dimension * sizeof *setting->imported);
        if (!setting->imported) {
            return DISPERSE_NO_MEMORY;
        }
        for (size_t i = 0; i < options->existing_count; i++) {
            disperse_domain_import(setting->given,
                                   options->existing + i * setting->given->given_dimension,
                                   setting->imported + i * dimension);
        }
        options->existing = setting->imported;
    }
    return disperse_check_values(options->existing, options->existing_count * dimension);
}

disperse_status disperse_setting_start(disperse_setting *setting, const disperse_domain *domain,
                                       const disperse_place_options *options) {
    *setting = (disperse_setting){.given = domain, .domain = domain};
    if (!domain || (options && !are_valid(options))) {
        return DISPERSE_BAD_ARGUMENT;
    }
    disperse_place_options *own = &setting->options;
    *own = options ? *options : *own;
    const bool has_boundary = disperse_domain_has_boundary(domain);
    DISPERSE_TRY(import_existing(setting));
    const bool is_globe = disperse_domain_is_globe(domain);
    if (has_boundary && (own->margin > 0 || (is_globe && own->half_margin))) {
        DISPERSE_TRY((is_globe ? disperse_globe_view : disperse_domain_inset)(
            domain, own->margin, &own->allocator, &setting->inset));
        setting->domain = setting->inset;
        own->no_boundary = !own->half_margin;
    }
    own->margin = 0;
    own->half_margin &= has_boundary;
    setting->margin_share = own->no_boundary || !has_boundary ? 0 : own->half_margin ? 0.5 : 1;
    return DISPERSE_OK;
}

void disperse_setting_free(disperse_setting *setting) {
    disperse_domain_destroy(setting->inset);
    disperse_release(&setting->options.allocator, setting->imported);
}

void disperse_setting_export(const disperse_setting *setting, size_t count, const double *points,
                             const size_t *sites, double *given) {
    const disperse_domain *domain = setting->given;
    const size_t width = domain->given_dimension;
    for (size_t i = 0; i < count; i++) {
        if (sites) {
            memcpy(given + i * width, disperse_sites_of(domain)->given + sites[i] * width,
                   width * sizeof *given);
        } else {
            disperse_domain_export(domain, points + i * domain->dimension, given + i * width);
        }
    }
}
