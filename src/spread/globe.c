/* Lengths are angles, and a scale multiplies the sizes, so for plain points it is their distance.
 * Bodies are pushed by chords, which are shorter, and measured by arcs. */
#include "spread/globe.h"

#include "core/memory.h"
#include "core/report.h"
#include "domain/domain.h"
#include "relax/body_index.h"
#include "spread/separate/springs.h"

#include <string.h>

enum { FIRST_BISECTIONS = 24, LATER_BISECTIONS = 4, NUMBERS_A_POINT = 15 };

/* Points with less than a share of their room are a pile. From its sixth on, it starts as a
 * sunflower of this density, since pushing alone would not open it. */
static const double piled_share = 0.25;
static const double least_pile = 5;
static const double pile_density = 0.85;
static const double golden_angle = 2.399963229728653;

typedef struct spreading {
    const disperse_domain *domain; /* the caller's, or the whole globe */
    disperse_context context;
    disperse_bodies form; /* its points are the trial */
    const double *centres;
    double *best, *given; /* in degrees: the best placement, and the trial */
    double *starts;       /* where springs pull */
    double half_gap, goal, bound;
    disperse_pair closest; /* of `best`; a negative distance until all are inside */
    double displacement;
    size_t body;         /* being measured */
    const double *place; /* of that one */
    disperse_pair found;
} spreading;

static double angle_between(const double *a, const double *b) {
    return disperse_sphere_angle(sqrt(disperse_squared_distance(a, b, DISPERSE_SPHERE_AXES)));
}

static double size_of(const spreading *self, size_t body) {
    return disperse_body_extent(&self->form, DISPERSE_BODIES_BALLS, body, 0);
}

/* The scale that the boundary allows; negative outside. */
static double room_in_domain(const spreading *self, size_t body, const double *place) {
    const double depth = self->domain->shape->depth(self->domain, place);
    const double bare = self->form.sizes ? size_of(self, body) - self->half_gap : 0;
    return depth < 0                       ? -1
           : bare > 0 && self->form.domain ? disperse_sphere_angle(depth) / bare
                                           : (double)INFINITY;
}

/* Notes a pair with less room than that found, and what the two prove. */
static bool note_pair(void *context, size_t other, double by_chord) {
    (void)by_chord;
    spreading *self = context;
    const disperse_bodies *form = &self->form;
    const double sizes = size_of(self, self->body) + size_of(self, other);
    const double room = angle_between(self->place, form->points + 3 * other) / sizes;
    if (room < self->found.distance) {
        self->found = (disperse_pair){room, {other, self->body}};
    }
    double most = angle_between(form->anchors + 3 * self->body, form->anchors + 3 * other);
    for (size_t i = 0; i < 2; i++) {
        const double limit = form->limits ? form->limits[i ? other : self->body] : 2;
        most += disperse_sphere_angle(limit + 2 * self->domain->resolution);
    }
    self->bound =
        disperse_min(self->bound, disperse_round_up(disperse_min(most, DISPERSE_PI) / sizes));
    return true;
}

/* Finds the listed body that leaves the least room at a place, if that is less than `least`. */
static disperse_pair look(spreading *self, const disperse_body_index *index, size_t body,
                          const double *place, double least) {
    self->body = body;
    self->place = place;
    self->found = (disperse_pair){least, {DISPERSE_NONE, body}};
    disperse_body_index_meet(index, body, place, least, note_pair, self);
    return self->found;
}

/* Measures the trial, and sends home the points that have room there at the scale found. */
static bool measure(spreading *self, disperse_pair *closest, bool sends_home) {
    const disperse_bodies *form = &self->form;
    disperse_body_index index = disperse_body_index_make(form, &self->context);
    bool is_whole = true;
    *closest = (disperse_pair){INFINITY, {DISPERSE_NONE, DISPERSE_NONE}};
    for (size_t i = 0; is_whole && i < form->count && closest->distance >= 0; i++) {
        const disperse_pair own = look(self, &index, i, form->points + 3 * i, closest->distance);
        *closest = own.distance < closest->distance ? own : *closest;
        const double room = room_in_domain(self, i, form->points + 3 * i);
        if (room < disperse_min(closest->distance, self->goal)) {
            *closest = (disperse_pair){room, {i, DISPERSE_NONE}};
        }
        is_whole = disperse_body_index_add(&index, i);
    }
    const double scale = disperse_min(closest->distance, self->goal);
    for (bool goes_on = sends_home && scale >= 0; goes_on;) {
        goes_on = false;
        for (size_t i = 0; is_whole && i < form->count; i++) {
            const double *home = form->anchors + 3 * i;
            if (angle_between(home, form->points + 3 * i) > 0 &&
                room_in_domain(self, i, home) >= scale &&
                look(self, &index, i, home, scale).distance >= scale) {
                memcpy(form->points + 3 * i, home, 3 * sizeof *home);
                memcpy(self->given + 2 * i, self->centres + 2 * i, 2 * sizeof *self->given);
                goes_on = is_whole = disperse_body_index_add(&index, i);
            }
        }
    }
    disperse_body_index_free(&index);
    return is_whole && (!sends_home || measure(self, closest, false));
}

static double reached(const spreading *self) {
    return disperse_min(self->closest.distance, self->goal);
}

/* Rounds the trial to degrees. Keeps it if it comes nearer the goal, or as near and moves less. */
static disperse_status offer(spreading *self) {
    const disperse_bodies *form = &self->form;
    for (size_t i = 0; i < form->count; i++) {
        double *point = form->points + 3 * i;
        if (room_in_domain(self, i, point) < 0) {
            disperse_domain_pull_inside(self->domain, point, self->domain->resolution);
            disperse_body_confine(form, DISPERSE_BODIES_BALLS, i, point);
        }
        memcpy(self->given + 2 * i, self->centres + 2 * i, 2 * sizeof *point);
        if (angle_between(point, form->anchors + 3 * i) > 0) {
            disperse_domain_export(self->domain, point, self->given + 2 * i);
            disperse_domain_import(self->domain, self->given + 2 * i, point);
        }
    }
    disperse_pair closest;
    if (!measure(self, &closest, true)) {
        return DISPERSE_NO_MEMORY;
    }
    double squares = 0;
    for (size_t i = 0; i < 3 * form->count; i += 3) {
        squares += pow(angle_between(form->points + i, form->anchors + i), 2);
    }
    const double displacement = sqrt(squares / (double)form->count);
    const double scale = disperse_min(closest.distance, self->goal);
    if (scale > reached(self) || (scale == reached(self) && displacement < self->displacement)) {
        memcpy(self->best, self->given, 2 * form->count * sizeof *self->best);
        self->closest = closest;
        self->displacement = displacement;
    }
    return DISPERSE_OK;
}

/* Each point either leads a pile, or joins one. */
static bool unstack(spreading *self, double scale) {
    const disperse_bodies *form = &self->form;
    disperse_body_index leaders = disperse_body_index_make(form, &self->context);
    double *piles =
        memset(self->given, 0, 2 * form->count * sizeof *piles); /* count, squared sizes */
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < form->count; i++) {
        double *point = form->points + 3 * i;
        const size_t leader =
            disperse_body_index_meet(&leaders, i, point, piled_share * scale, NULL, NULL);
        double *pile = piles + 2 * (leader == DISPERSE_NONE ? i : leader);
        pile[1] += size_of(self, i) * size_of(self, i);
        is_whole = leader != DISPERSE_NONE || disperse_body_index_add(&leaders, i);
        if (++pile[0] > least_pile) {
            const double angle = scale * sqrt(pile[1] / pile_density);
            const disperse_frame frame = disperse_frame_at(self->centres + 2 * leader);
            double given[2];
            disperse_frame_point(&frame,
                                 (double[]){sin(angle) * cos(golden_angle * pile[0]),
                                            sin(angle) * sin(golden_angle * pile[0]), cos(angle)},
                                 given);
            disperse_domain_import(self->domain, given, point);
            disperse_body_confine(form, DISPERSE_BODIES_BALLS, i, point);
        }
    }
    disperse_body_index_free(&leaders);
    memcpy(self->starts, form->points, 3 * form->count * sizeof *self->starts);
    return is_whole;
}

static disperse_status ease_to(spreading *self, double scale, double work, bool from_best) {
    disperse_relaxation system = {.context = &self->context, .bodies = self->form};
    for (size_t i = 0; i < self->form.count; i++) {
        disperse_domain_import(self->domain, (from_best ? self->best : self->centres) + 2 * i,
                               self->form.points + 3 * i);
    }
    if (!from_best && !unstack(self, scale)) {
        return DISPERSE_NO_MEMORY;
    }
    system.bodies.homes = self->starts;
    system.bodies.wall_margin = -scale * self->half_gap;
    self->form.scale = self->form.sizes ? scale : disperse_sphere_chord(scale);
    const disperse_status status =
        disperse_ease(&system, self->form.scale,
                      from_best ? DISPERSE_GENTLE_PULL : DISPERSE_STIFF_PULL, work, true);
    disperse_relaxation_free(&system);
    return status == DISPERSE_OK ? offer(self) : status;
}

/* The first pass starts each try from the centres, and the later ones go on from the best. */
static disperse_status search(spreading *self, double effort) {
    const double work = disperse_spreading_allowance(self->form.count);
    disperse_context_begin(&self->context, 1, (1 + effort) * work);
    double high = disperse_min(self->goal, self->bound);
    disperse_status status = isfinite(high) ? ease_to(self, high, 2 * work, false) : DISPERSE_OK;
    for (size_t pass = 0; status == DISPERSE_OK && isfinite(high) && (double)pass < effort;
         pass++) {
        high = pass == 0 ? high : DISPERSE_SPREAD_RENEWED_HOPE * reached(self);
        if (reached(self) == self->goal) {
            status = ease_to(self, self->goal, work, true);
        }
        for (int round = pass == 0 ? FIRST_BISECTIONS : LATER_BISECTIONS;
             status == DISPERSE_OK && round > 0; round--) {
            high = disperse_min(high, disperse_min(self->bound, self->goal));
            if (reached(self) >= (1 - DISPERSE_SPREAD_NEAR_ENOUGH) * high) {
                break;
            }
            const double middle = (reached(self) + high) / 2;
            status = ease_to(self, middle, pass == 0 ? work : work / LATER_BISECTIONS, pass > 0);
            high = reached(self) < middle ? middle : high;
        }
    }
    return status;
}

/* Two points that overlap by d on their centres move by squares that sum to d^2 / 2 or more. Each
 * point either leads, or is paired with a leader, which counts its deepest overlap. */
static bool bound_displacement(spreading *self, double *bound) {
    const disperse_bodies *form = &self->form;
    disperse_body_index leaders = disperse_body_index_make(form, &self->context);
    double *deepest = memset(self->given, 0, form->count * sizeof *deepest);
    memcpy(form->points, form->anchors, 3 * form->count * sizeof *form->points);
    double squares = 0;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < form->count && isfinite(reached(self)); i++) {
        const disperse_pair pair = look(self, &leaders, i, form->anchors + 3 * i, reached(self));
        const size_t leader = pair.index[0];
        if (leader == DISPERSE_NONE) {
            is_whole = disperse_body_index_add(&leaders, i);
            continue;
        }
        const double overlap =
            (reached(self) - pair.distance) * (size_of(self, i) + size_of(self, leader));
        deepest[leader] = disperse_max(deepest[leader], overlap - 2 * self->domain->resolution);
    }
    for (size_t i = 0; i < form->count; i++) {
        squares += deepest[i] * deepest[i] / 2;
    }
    disperse_body_index_free(&leaders);
    *bound = sqrt(squares / (double)form->count * (1 - DBL_EPSILON * (double)form->count));
    return is_whole;
}

static disperse_status conclude(spreading *self, const disperse_spread_options *options,
                                disperse_status status, double *points, disperse_report *report) {
    const double unit = options->circles ? 1 : DISPERSE_EARTH_RADIUS;
    const bool is_alone = self->form.count == 1 && isinf(self->closest.distance);
    double least_move = 0;
    if (isfinite(self->goal) && !bound_displacement(self, &least_move)) {
        return DISPERSE_NO_MEMORY;
    }
    *report = disperse_report_make(report->algorithm, self->form.count,
                                   is_alone ? (double)NAN : unit * self->closest.distance,
                                   is_alone ? (double)NAN : unit * self->bound, NAN);
    if (isfinite(self->goal)) {
        report->displacement = DISPERSE_EARTH_RADIUS * self->displacement;
        report->displacement_bound = DISPERSE_EARTH_RADIUS * least_move;
    }
    for (size_t i = 0; i < self->form.count; i++) {
        points[2 * i] = remainder(self->best[2 * i], 360);
        points[2 * i + 1] = self->best[2 * i + 1];
    }
    return status == DISPERSE_OK && isfinite(self->goal) && reached(self) < self->goal
               ? DISPERSE_NOT_REACHED
               : status;
}

static void take_in(spreading *self, size_t count, const double *radii,
                    const disperse_spread_options *options) {
    double *anchors = self->best + 2 * count;
    double *limits = anchors + 3 * count;
    double *sizes = limits + count;
    self->starts = sizes + count;
    self->given = self->starts + 3 * count;
    self->form =
        (disperse_bodies){.shape = DISPERSE_BODIES_BALLS,
                          .dimension = DISPERSE_SPHERE_AXES,
                          .count = count,
                          .movable = count,
                          .points = self->given + 2 * count,
                          .sizes = options->circles ? sizes : NULL,
                          .anchors = anchors,
                          .limits = radii ? limits : NULL,
                          .is_on_sphere = true,
                          .domain = self->domain->is_boundless ? NULL : self->domain,
                          .wall_share = (options->circles != NULL) + DISPERSE_SPREAD_WALL_ALLOWANCE,
                          .wall_work = self->domain->depth_cost};
    for (size_t i = 0; i < count; i++) {
        disperse_domain_import(self->domain, self->centres + 2 * i, anchors + 3 * i);
        /* Rounding to degrees must not take a point past its radius. */
        limits[i] = radii ? disperse_max(disperse_sphere_chord(radii[i] / DISPERSE_EARTH_RADIUS) -
                                             self->domain->resolution,
                                         0)
                          : 0;
        sizes[i] =
            options->circles ? options->circles[i] / DISPERSE_EARTH_RADIUS + self->half_gap : 0;
    }
    memcpy(self->form.points, anchors, 3 * count * sizeof *anchors);
}

disperse_status disperse_spread_on_globe(size_t count, const double *centres, const double *radii,
                                         const disperse_spread_options *options, double *points,
                                         disperse_report *report) {
    disperse_domain *whole = NULL;
    disperse_status status = disperse_domain_create_ball(
        2, (double[]){0, 0}, DISPERSE_MAX_MAGNITUDE,
        &(disperse_domain_options){.allocator = options->allocator, .geo = true}, &whole);
    spreading self = {
        .domain = options->domain ? options->domain : whole,
        .context = disperse_context_make(&options->allocator, &options->progress, options->seed),
        .centres = centres,
        .best = disperse_allocate(&options->allocator, count, NUMBERS_A_POINT * sizeof *self.best),
        .half_gap = options->circles ? options->gap / 2 / DISPERSE_EARTH_RADIUS : 0,
        .goal = options->circles ? 1
                : options->separation > 0
                    ? disperse_next_up(options->separation / DISPERSE_EARTH_RADIUS)
                    : (double)INFINITY,
        .bound = INFINITY,
        .closest.distance = -(double)INFINITY};
    status = status == DISPERSE_OK && self.best ? DISPERSE_OK : DISPERSE_NO_MEMORY;
    if (status == DISPERSE_OK) {
        self.bound = options->circles ? self.bound
                                      : disperse_domain_spacing_bound(self.domain, count, 0) /
                                            DISPERSE_EARTH_RADIUS;
        take_in(&self, count, radii, options);
        status = offer(&self);
    }
    if (status == DISPERSE_OK && reached(&self) < self.goal) {
        status = reached(&self) < 0 ? DISPERSE_NO_ROOM : search(&self, options->effort);
    }
    if (status == DISPERSE_OK || status == DISPERSE_CANCELLED) {
        status = conclude(&self, options, status, points, report);
    }
    if (status != DISPERSE_NO_MEMORY) {
        memcpy(report->witness, self.closest.index, sizeof report->witness);
    }
    disperse_release(&options->allocator, self.best);
    disperse_domain_destroy(whole);
    return status;
}
