#include "spread/symbols/swarm.h"

#include "core/memory.h"

#include <string.h>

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

static disperse_status sweep(disperse_spreading *problem, swarm *self, disperse_keyed *order,
                             double *points) {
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
    /* The front holds none from before the oldest that still reaches it. */
    double passings = 0;
    for (size_t at = 0, oldest = 0; at < problem->count; at++) {
        for (; oldest < at; oldest++) {
            const symbol old = symbol_at(&problem->form, order[oldest].index, along);
            if (old.place[ACROSS] + old.extent[ACROSS] >= order[at].key) {
                break;
            }
        }
        passings += (double)(at - oldest);
    }
    if (passings > disperse_spreading_easing_work(problem)) {
        return DISPERSE_NOT_FOUND;
    }
    disperse_status status = DISPERSE_OK;
    for (size_t at = 0; at < problem->count && status == DISPERSE_OK; at++) {
        symbol own = symbol_at(&problem->form, order[at].index, along);
        const double up = first_free(self, &own, 1);
        const double down = first_free(self, &own, -1);
        own.place[ALONG] = up - own.place[ALONG] <= own.place[ALONG] - down ? up : down;
        points[2 * order[at].index + along] = own.place[ALONG];
        points[2 * order[at].index + 1 - along] = own.place[ACROSS];
        advance(self, &own, order[at].key);
        status = disperse_context_spend(&problem->context, self->count);
    }
    return status;
}

disperse_status disperse_dodge_in_order(disperse_spreading *problem, double *points) {
    const disperse_allocator *allocator = problem->context.allocator;
    swarm self = {.is_round = problem->form.shape == DISPERSE_BODIES_DISKS,
                  .front = disperse_allocate(allocator, problem->count, sizeof *self.front)};
    disperse_keyed *order = disperse_allocate(allocator, problem->count, 2 * sizeof *order);
    const disperse_status status =
        self.front && order ? sweep(problem, &self, order, points) : DISPERSE_NO_MEMORY;
    disperse_release(allocator, self.front);
    disperse_release(allocator, order);
    return status;
}
