/* The greedy dodge of a beeswarm, exactly. */
#include "spread/separate/starts.h"

/* Indexed by these, whichever axis is locked. */
enum { ACROSS, ALONG };

typedef struct symbol {
    double place[2], extent[2];
} symbol;

typedef struct swarm {
    bool is_round;
    symbol *front; /* those placed that a later one may still meet, in order along the axis */
    size_t count;
} swarm;

/* The first free place from a symbol's centre, going up for a `sign` of 1 and down for -1. One pass
 * is enough: each blocks an interval about its own place, so a later interval that begins before an
 * earlier one also ends after it. */
static double first_free(const swarm *self, const symbol *own, double sign) {
    double spot = sign * own->place[ALONG];
    for (size_t i = 0; i < self->count; i++) {
        const symbol *other = &self->front[sign > 0 ? i : self->count - 1 - i];
        const double middle = sign * other->place[ALONG];
        const double most = own->extent[ALONG] + other->extent[ALONG];
        const double width = own->extent[ACROSS] + other->extent[ACROSS];
        const double aside = own->place[ACROSS] - other->place[ACROSS];
        if (fabs(spot - middle) < most && aside < width) {
            const double reach = self->is_round ? sqrt((width - aside) * (width + aside)) : most;
            /* Near a graze, a rounding of the width moves the reach by this much more. */
            const double slack = disperse_resolution(fabs(middle) + most * (most / reach));
            spot = fabs(spot - middle) < reach ? middle + reach + slack : spot;
        }
    }
    return sign * spot;
}

/* Drops those that end before `edge`, and puts the symbol in its order. */
static void advance(swarm *self, const symbol *own, double edge) {
    size_t kept = 0;
    size_t below = 0;
    for (const symbol *other = self->front; other < self->front + self->count; other++) {
        if (other->place[ACROSS] + other->extent[ACROSS] >= edge) {
            below += other->place[ALONG] < own->place[ALONG];
            self->front[kept++] = *other;
        }
    }
    memmove(self->front + below + 1, self->front + below, (kept - below) * sizeof *own);
    self->front[below] = *own;
    self->count = kept + 1;
}

static symbol symbol_at(const disperse_bodies *form, size_t body, size_t along) {
    return (symbol){{form->anchors[2 * body + 1 - along], form->anchors[2 * body + along]},
                    {form->scale * disperse_body_extent(form, form->shape, body, 1 - along),
                     form->scale * disperse_body_extent(form, form->shape, body, along)}};
}

static disperse_status sweep(disperse_spreading *problem, swarm *self, disperse_keyed *order) {
    const size_t along = problem->form.locked_axes & 1;
    for (size_t i = 0; i < problem->count; i++) {
        order[i] = (disperse_keyed){problem->centres[2 * i + 1 - along], i};
    }
    disperse_sort(order, problem->count, order + problem->count);
    /* Each key becomes the least edge of any symbol from there on. */
    double edge = INFINITY;
    for (size_t at = problem->count; at-- > 0;) {
        const symbol own = symbol_at(&problem->form, order[at].index, along);
        order[at].key = edge = disperse_min(edge, own.place[ACROSS] - own.extent[ACROSS]);
    }
    disperse_budget *budget = &problem->context.budget;
    disperse_budget_allow(budget, disperse_spreading_easing_work(problem));
    for (size_t at = 0; at < problem->count && !disperse_budget_exhausted(budget); at++) {
        symbol own = symbol_at(&problem->form, order[at].index, along);
        const double up = first_free(self, &own, 1);
        const double down = first_free(self, &own, -1);
        own.place[ALONG] = up - own.place[ALONG] <= own.place[ALONG] - down ? up : down;
        problem->trial[2 * order[at].index + along] = own.place[ALONG];
        advance(self, &own, order[at].key);
        DISPERSE_TRY(disperse_context_spend(&problem->context, self->count));
    }
    return DISPERSE_OK;
}

disperse_status disperse_dodge_in_order(disperse_spreading *problem) {
    disperse_arena arena = {.allocator = problem->context.allocator};
    swarm self = {.is_round = problem->form.shape == DISPERSE_BODIES_DISKS,
                  .front = disperse_arena_take(&arena, problem->count, sizeof *self.front)};
    disperse_keyed *order = disperse_arena_take(&arena, problem->count, 2 * sizeof *order);
    const disperse_status status = order ? sweep(problem, &self, order) : DISPERSE_NO_MEMORY;
    disperse_arena_free(&arena);
    return status;
}
