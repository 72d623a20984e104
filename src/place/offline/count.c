/* A known count: many starts, each pressed until it jams, and the best kept. The attempts are the
 * same for any effort, which only decides how many are made. */
#include "core/memory.h"
#include "core/report.h"
#include "place/offline/field.h"
#include "place/offline/line.h"
#include "relax/basin_hopping.h"

#include <string.h>

enum {
    POINTS_AN_UPDATE = 256, /* of progress, while the online sequence is made */
    PLAIN_LATTICES = 12,    /* tried as they are, before any is pressed */
    MOST_SURPLUS = 64,      /* a lattice with this many times the count is not thinned */
    ROUGH_BISECTIONS = 12,  /* of a spacing that pressing will settle */
    FULL_BISECTIONS = DBL_MANT_DIG + 4,
    STEPS_A_PRESS = 200,
    /* Up to these counts it pays to hop, to start at random, and to press the online layout. */
    MOST_FOR_HOPS = 60,
    MOST_FOR_RANDOM_STARTS = 100,
    MOST_FOR_ONLINE_START = 1000,
    PATIENCE = 12,   /* hops that fail in a row */
    START_PERIOD = 4 /* of so many attempts one starts at random, and one from the best */
};

/* One unit of effort is about a second from 150 points on. Too few steps leave overlaps that cost
 * more than pressing gains, so an attempt is made only when the third figure can be afforded. */
static const double work_a_point = 2e6;
static const double most_work = 3e8;
static const double least_work_a_coordinate = 5e3;

static const double online_share = 0.25; /* of the progress */

/* A layout must be better by this share to replace another. A hop that gains less than the second
 * has only found the same layout again. */
static const double least_gain = 1e-9;
static const double least_hop_gain = 1e-6;

/* Overlaps, as shares of a radius. The first press is between one that keeps an arrangement and one
 * under which it flows. Hops compare at a fraction of that, and the rest harden the result. */
static const double firm = 0.02;
static const double flowing = 0.2;
static const double firmer_for_hops = 40;
static const double softnesses[] = {5e-3, 1e-3, 1e-4, 1e-5, 1e-7, 1e-9, 1e-11};

/* In spacings: shakes that only break symmetry, that rearrange, and that forget the layout. */
static const double gentle_shake = 0.03;
static const double rough_shake = 0.3;
static const double melting_shake = 1;

/* Of a lattice that is to be pressed, in spacings. Half a row more or less decides how it fits. */
static const double most_overhang = 0.5;

typedef struct search {
    disperse_layout *layout;
    disperse_field field;
    size_t count, length;   /* in points, and in coordinates */
    double *online, *trial; /* the second is followed by the existing points */
    double spacing, bound;  /* of the layout's points, and of any */
    double work;            /* for one unit of effort */
} search;

/* Keeps the trial if it is better by the share `gain`. */
static disperse_status offer(search *self, const char *name, double gain) {
    double spacing = 0;
    const disperse_status status =
        disperse_field_measure(&self->field, self->count, self->trial, &spacing);
    if (status == DISPERSE_OK && spacing >= self->spacing * (1 + gain)) {
        self->spacing = spacing;
        self->layout->report.algorithm = name;
        memcpy(self->layout->points, self->trial, self->length * sizeof *self->trial);
    }
    return status == DISPERSE_OK ? disperse_context_spend(&self->layout->context, 0) : status;
}

static bool is_optimal(const search *self) {
    return self->spacing * (1 + least_gain) >= self->bound;
}

static bool has_enough(const search *self, const disperse_lattice *lattice, double spacing) {
    return disperse_field_lay(&self->field, lattice, spacing, self->count, 0, NULL) == self->count;
}

/* Sets the trial to a lattice at about the widest spacing that has enough points. False when that
 * is below `fits`. */
static bool lay_lattice(search *self, const disperse_lattice *lattice, double fits,
                        int bisections) {
    if (!has_enough(self, lattice, fits)) {
        return false;
    }
    double fails = self->bound * (1 + lattice->overhang);
    for (int i = 0; i < bisections; i++) {
        const double middle = (fits + fails) / 2;
        *(has_enough(self, lattice, middle) ? &fits : &fails) = middle;
    }
    const size_t most = MOST_SURPLUS * self->count;
    const size_t found = disperse_field_lay(&self->field, lattice, fits, most, 0, NULL);
    return found >= self->count && found < most &&
           disperse_field_lay(&self->field, lattice, fits, found, self->count, self->trial) ==
               found;
}

static void load(search *self, const double *points, double shake) {
    disperse_random *random = &self->layout->context.random;
    const double range = shake * self->spacing / sqrt((double)self->field.domain->dimension);
    for (size_t i = 0; i < self->length; i++) {
        self->trial[i] = points[i] + disperse_random_between(random, -range, range);
    }
    self->field.system.bodies.scale = self->spacing;
    disperse_relaxation_disturb(&self->field.system);
}

/* Writes the spacing that hardening promises. */
static disperse_status press(search *self, double softness, int steps, size_t patience,
                             double *promise) {
    disperse_relaxation *system = &self->field.system;
    const double movable_share = (double)self->count / (double)system->bodies.count;
    const disperse_descent descent = {.pressure = movable_share *
                                                  disperse_pressure_for(&system->bodies, softness),
                                      .most_steps = steps,
                                      .least_gain = least_hop_gain};
    disperse_budget_allow(&system->context->budget, self->work / 4);
    disperse_strain strain;
    const disperse_status status = disperse_relax(system, &descent, &strain);
    *promise = (1 + 2 * softness) / strain.energy;
    size_t kept = 0;
    return status == DISPERSE_OK && patience > 0 ? disperse_hop(system, &descent, patience, &kept)
                                                 : status;
}

/* Jams the trial and eases the pressure off, for as long as it may still win. */
static disperse_status settle(search *self, double softness, size_t patience) {
    double promise = 0;
    disperse_status status = press(self, softness, STEPS_A_PRESS, 0, &promise);
    if (status == DISPERSE_OK) {
        status = press(self, patience > 0 ? softness / firmer_for_hops : softnesses[0],
                       STEPS_A_PRESS, patience, &promise);
    }
    for (size_t i = 1; status == DISPERSE_OK && i < sizeof softnesses / sizeof *softnesses; i++) {
        status = press(self, softnesses[i], 2 * STEPS_A_PRESS, 0, &promise);
        if (promise < self->spacing) {
            return status;
        }
    }
    return status == DISPERSE_OK ? offer(self, "relaxed", least_gain) : status;
}

static disperse_status attempt(search *self, size_t number) {
    disperse_random *random = &self->layout->context.random;
    const size_t patience = self->count <= MOST_FOR_HOPS ? PATIENCE : 0;
    if (number % START_PERIOD == START_PERIOD - 1) {
        load(self, self->layout->points, rough_shake);
        return settle(self, firm, patience);
    }
    disperse_lattice lattice = disperse_field_lattice(&self->field, number + 1, self->spacing);
    lattice.overhang = most_overhang * disperse_random_unit(random);
    const bool is_random = number % START_PERIOD == 0 && self->count <= MOST_FOR_RANDOM_STARTS;
    if (!is_random && lay_lattice(self, &lattice, self->spacing / 2, ROUGH_BISECTIONS)) {
        load(self, self->trial, gentle_shake);
    } else {
        load(self, self->online, melting_shake);
    }
    return settle(self, firm * pow(flowing / firm, disperse_random_unit(random)), patience);
}

static disperse_status improve(search *self) {
    disperse_context *context = &self->layout->context;
    self->work = disperse_min(work_a_point * (double)self->count, most_work);
    const double work = self->layout->effort * self->work;
    disperse_context_begin(context, 1, work);
    disperse_field_expect(&self->field, self->spacing);
    disperse_status status = DISPERSE_OK;
    if (self->count == 1) {
        memcpy(self->trial, self->field.domain->centre, self->length * sizeof *self->trial);
        status = offer(self, "centre", 0);
    }
    /* Where the width of a strip caps the spacing, this start wins, and uses the whole length. */
    if (status == DISPERSE_OK && self->count <= MOST_FOR_ONLINE_START && !is_optimal(self)) {
        load(self, self->online, gentle_shake);
        status = settle(self, firm, 0);
    }
    for (size_t number = 0; status == DISPERSE_OK && number < PLAIN_LATTICES; number++) {
        const disperse_lattice lattice =
            disperse_field_lattice(&self->field, number, self->spacing);
        status = lay_lattice(self, &lattice, self->spacing * (1 + least_gain), FULL_BISECTIONS)
                     ? offer(self, "lattice", least_gain)
                     : disperse_context_spend(context, 0);
    }
    const double last_start = work - least_work_a_coordinate * (double)self->length;
    for (size_t number = 0;
         status == DISPERSE_OK && !is_optimal(self) && (double)context->budget.spent < last_start;
         number++) {
        status = attempt(self, number);
    }
    return status;
}

static disperse_status solve_line(search *self) {
    disperse_line line;
    if (!disperse_line_start(&line, &self->layout->setting)) {
        return DISPERSE_NO_MEMORY;
    }
    double fits = self->spacing / 2;
    double fails = self->bound;
    for (int i = 0; i < FULL_BISECTIONS; i++) {
        const double middle = (fits + fails) / 2;
        *(disperse_line_lay(&line, middle, 0, 0, NULL) >= (double)self->count ? &fits : &fails) =
            middle;
    }
    disperse_line_lay(&line, fits, 0, self->count, self->trial);
    disperse_release(self->layout->context.allocator, line.stops);
    self->bound =
        disperse_min(self->bound, disperse_round_up(fails) + 2 * self->field.domain->resolution);
    return offer(self, "exact", 0);
}

static disperse_status follow_online(disperse_layout *layout, size_t count,
                                     disperse_report *report) {
    disperse_place *place = NULL;
    disperse_status status = disperse_place_create_in(&layout->setting, &place);
    for (size_t i = 0; status == DISPERSE_OK && i < count; i++) {
        const double done = online_share * (double)i / (double)count;
        status =
            i % POINTS_AN_UPDATE > 0 || disperse_progress_continue(layout->context.progress, done)
                ? disperse_place_add(place, NULL,
                                     layout->points + i * layout->setting.domain->dimension)
                : DISPERSE_CANCELLED;
    }
    disperse_place_report(place, report);
    disperse_place_destroy(place);
    disperse_context_begin(&layout->context, online_share, 0);
    return status;
}

static disperse_status run(search *self) {
    const disperse_place_options *options = &self->layout->setting.options;
    const size_t fixed = options->existing_count * self->field.domain->dimension;
    self->online =
        disperse_allocate(&options->allocator, 2 * self->length + fixed, sizeof *self->online);
    if (!self->online) {
        return DISPERSE_NO_MEMORY;
    }
    self->trial = self->online + self->length;
    memcpy(self->online, self->layout->points, self->length * sizeof *self->online);
    if (fixed > 0) {
        memcpy(self->trial + self->length, options->existing, fixed * sizeof *self->trial);
    }
    disperse_bodies *bodies = &self->field.system.bodies;
    bodies->points = self->trial;
    bodies->movable = self->count;
    bodies->count = self->count + options->existing_count;
    return disperse_domain_is_segment(self->field.domain) ? solve_line(self) : improve(self);
}

disperse_status disperse_layout_by_count(disperse_layout *layout, size_t count) {
    const disperse_domain *domain = layout->setting.domain;
    search self = {.layout = layout, .count = count, .length = count * domain->dimension};
    disperse_setting *setting = &layout->setting;
    /* A lone point has no distance to measure, and belongs in the middle all the same. */
    const bool is_alone =
        count == 1 && setting->options.existing_count == 0 && setting->margin_share == 0;
    if (is_alone && disperse_domain_has_boundary(domain)) {
        setting->margin_share = 1;
        setting->options.no_boundary = false;
    }
    disperse_report online;
    disperse_status status =
        DISPERSE_RESERVE(layout->context.allocator, layout->points, layout->capacity, self.length)
            ? follow_online(layout, count, &online)
            : DISPERSE_NO_MEMORY;
    if (status != DISPERSE_OK) {
        return status;
    }
    layout->report.algorithm = online.algorithm;
    self.spacing = disperse_domain_distance(domain, online.value);
    self.bound = disperse_domain_distance(domain, online.bound);
    status = disperse_field_start(&self.field, layout);
    if (status == DISPERSE_OK && !isnan(self.spacing)) {
        status = run(&self);
    }
    disperse_field_free(&self.field);
    disperse_release(layout->context.allocator, self.online);
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        const double value = disperse_domain_length(domain, self.spacing);
        const double bound =
            disperse_reported_upper_bound(disperse_domain_length(domain, self.bound), value,
                                          disperse_domain_least_length(domain));
        layout->count = count;
        layout->report =
            disperse_report_make(layout->report.algorithm, count, is_alone ? (double)NAN : value,
                                 is_alone ? (double)NAN : bound, online.guarantee);
    }
    return status;
}
