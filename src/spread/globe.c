#include "spread/globe.h"

#include "domain/domain.h"
#include "relax/energy.h"

/* A search round one body. Whatever it overlaps by arcs it overlaps by chords, so the index finds
 * them all. */
typedef struct arc_search {
    const disperse_bodies *bodies;
    size_t body;
    const double *place;
    bool wants_tightest; /* and not just any */
    disperse_pair *found;
} arc_search;

bool disperse_enter_globe(disperse_spreading *problem) {
    const disperse_spread_options *options = problem->options;
    const disperse_domain_options whole = {.allocator = options->allocator, .geo = true};
    double *chords = disperse_arena_take(&problem->arena, problem->count, sizeof *chords);
    if (!chords || (!options->domain &&
                    disperse_domain_create_ball(2, (double[]){0, 0}, DISPERSE_MAX_MAGNITUDE, &whole,
                                                &problem->whole_globe) != DISPERSE_OK)) {
        return false;
    }
    problem->globe = options->domain ? options->domain : problem->whole_globe;
    problem->rounding = problem->globe->resolution;
    if (options->separation > 0) {
        problem->goal = disperse_next_up(options->separation / problem->unit);
    }
    for (size_t i = 0; i < problem->count; i++) {
        disperse_domain_import(problem->globe, problem->chart + 2 * i, problem->centres + 3 * i);
        /* Rounding to degrees must not take a point past its radius. */
        chords[i] = disperse_max(disperse_sphere_chord(problem->radii[i]) - problem->rounding, 0);
    }
    disperse_bodies *form = &problem->form;
    form->shape = DISPERSE_BODIES_BALLS;
    form->is_on_sphere = true;
    form->limits = form->limits ? chords : NULL;
    form->domain = problem->globe->is_boundless ? NULL : problem->globe;
    form->wall_work = problem->globe->depth_cost;
    return true;
}

/* From the chord alone, it would lose half its digits near a half turn. */
double disperse_arc(const double *a, const double *b) {
    const double sum[] = {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
    return 2 * atan2(sqrt(disperse_squared_distance(a, b, 3)), disperse_norm(sum));
}

void disperse_shift_on_globe(const double *from, const double *offset, double *to) {
    double point[2];
    disperse_sphere_point(from, point);
    const disperse_frame frame = disperse_frame_at(point);
    const double angle = hypot(offset[0], offset[1]);
    const double share = angle > 0 ? sin(angle) / angle : 1;
    for (size_t axis = 0; axis < DISPERSE_SPHERE_AXES; axis++) {
        to[axis] = cos(angle) * frame.axes[2][axis] +
                   share * (offset[0] * frame.axes[0][axis] + offset[1] * frame.axes[1][axis]);
    }
}

static bool note_arc(void *context, size_t other, double room_by_chord) {
    (void)room_by_chord;
    const arc_search *self = context;
    const double room =
        disperse_arc(self->place, self->bodies->points + 3 * other) /
        disperse_pair_extent(self->bodies, DISPERSE_BODIES_BALLS, self->body, other, 0);
    if (room >= self->found->distance) {
        return true;
    }
    *self->found = (disperse_pair){room, {other, self->body}};
    return self->wants_tightest;
}

size_t disperse_meet_by_arc(const disperse_body_index *index, size_t body, const double *place,
                            double scale) {
    arc_search search = {index->bodies, body, place, false, &(disperse_pair){.distance = scale}};
    return disperse_body_index_meet(index, body, place, scale, note_arc, &search);
}

bool disperse_tightest_arc(const disperse_bodies *bodies, disperse_context *context,
                           disperse_pair *tightest) {
    *tightest = (disperse_pair){INFINITY, {DISPERSE_NONE, DISPERSE_NONE}};
    disperse_body_index index = disperse_body_index_make(bodies, context);
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < bodies->count && tightest->distance > 0; i++) {
        arc_search search = {bodies, i, bodies->points + 3 * i, true, tightest};
        disperse_body_index_meet(&index, i, search.place, tightest->distance, note_arc, &search);
        is_whole = disperse_body_index_add(&index, i);
    }
    disperse_body_index_free(&index);
    return is_whole;
}
