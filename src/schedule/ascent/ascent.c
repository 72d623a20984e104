/* Gradient ascent on a smooth stand-in for the integral, with a position of its own for each stay.
 *
 * A slice's smallest distance becomes (sum of d^-p)^(-1/p) over its contacts, with p rising from
 * round to round. A contact lasts for a range of slices, so a tree over the slices gives both the
 * sums and the gradient in logarithmic time. It only ever adds: with such powers, differences of
 * running sums would lose everything. A round is kept only if the true integral rose.
 *
 * The integral alone would gladly put two stays that barely overlap on one spot, so contacts near a
 * floor push back harder than anything else. */
#include "core/report.h"
#include "schedule/ascent/contacts.h"

#include <string.h>

enum {
    MOST_ROUNDS = 24,     /* each finds the contacts anew, and is scored exactly */
    STEPS_A_ROUND = 12,   /* few enough that the contacts stay the right ones */
    FEWEST_SQUARINGS = 3, /* p runs from 2^3 to 2^6 */
    POWERS = 4,
    CONTACT_BUDGET = 1500000,       /* over all rounds: a few seconds */
    AXES_A_CONTACT = 4,             /* so many more axes cost as much as another contact */
    MOST_STAYS = CONTACT_BUDGET / 4 /* a round may take half the budget, at two contacts a stay */
};

static const double momentum = 0.85;     /* share of the last step that is kept */
static const double longest_step = 0.03; /* as a share of the distance to its contacts */
static const double damping = 0.7;       /* share of the Newton step, since neighbours move too */
static const double floor_share = 0.5;   /* of the least distance at the start */
static const double cushion = 1.25;      /* over the floor, where it starts to push */
static const double good_enough = 0.999; /* share of the bound */
static const double floor_force = 16;    /* in durations, which no other force is much above */

/* The unit is this many of the bound at the peak, and distances count as at least a share of it.
 * Then the highest power is at most 2^512, and sums that could overflow as divisors are dropped. */
static const double bounds_a_unit = 4;
static const double least_distance = 1.0 / 256;
static const double negligible_sum = 1e-250;

typedef struct ascent {
    const disperse_plan *plan;
    disperse_contacts contacts;
    int squarings;
    double unit;  /* a typical distance, which keeps powers in range */
    double floor; /* under every distance */

    double *positions, *velocities, *forces;
    double *stiffness, *nearest; /* of each stay */
    double *tree;                /* slice s is node slice_count + s; node i sums 2i and 2i + 1 */
} ascent;

/* Writes the unit vector that takes the contact's first stay away, and returns the distance. */
static double separation(const ascent *self, const disperse_contact *contact, double *away) {
    const disperse_domain *domain = self->plan->domain;
    const size_t dimension = domain->dimension;
    const double *point = self->positions + contact->stays[0] * dimension;
    const double *other = self->positions + contact->stays[1] * dimension;
    double squared = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        away[axis] = point[axis] - other[axis];
        if (disperse_domain_is_cycle(domain)) {
            away[axis] = remainder(away[axis], domain->high[0]);
        }
        squared += away[axis] * away[axis];
    }
    const double distance = sqrt(squared);
    for (size_t axis = 0; distance > 0 && axis < dimension; axis++) {
        away[axis] /= distance;
    }
    return distance;
}

/* The slope of a stay's room, taken over a span wide enough to feel both walls of a corner. */
static void room_slope(const ascent *self, const disperse_contact *contact, double *away) {
    const size_t dimension = self->plan->domain->dimension;
    const double step = contact->distance / (1 << self->squarings);
    double probe[DISPERSE_DOMAIN_MAX_DIMENSION];
    memcpy(probe, self->positions + contact->stays[0] * dimension, dimension * sizeof *probe);
    for (size_t axis = 0; axis < dimension; axis++) {
        const double middle = probe[axis];
        probe[axis] = middle + step;
        const double ahead = disperse_plan_room(self->plan, probe);
        probe[axis] = middle - step;
        away[axis] = (ahead - disperse_plan_room(self->plan, probe)) / (2 * step);
        probe[axis] = middle;
    }
}

static void measure(const ascent *self, disperse_contact *contact) {
    const disperse_plan *plan = self->plan;
    double away[DISPERSE_DOMAIN_MAX_DIMENSION];
    const double distance =
        contact->stays[0] == contact->stays[1]
            ? disperse_plan_room(plan,
                                 self->positions + contact->stays[0] * plan->domain->dimension)
            : separation(self, contact, away);
    contact->distance = disperse_max(distance, least_distance * self->unit);
    contact->strength = self->unit / contact->distance;
    for (int i = 0; i < self->squarings; i++) {
        contact->strength *= contact->strength;
    }
}

/* Leaves in each node how much the stand-in cares about a unit of strength in its slices. */
static void weigh_slices(ascent *self) {
    const disperse_timeline *timeline = &self->plan->timeline;
    const size_t slices = timeline->slice_count;
    double *tree = self->tree;
    memset(tree, 0, 2 * slices * sizeof *tree);
    for (size_t i = 0; i < self->contacts.count; i++) {
        disperse_contact *contact = &self->contacts.items[i];
        measure(self, contact);
        size_t low = slices + contact->shared.first;
        for (size_t high = slices + contact->shared.end; low < high;
             low = (low + 1) / 2, high /= 2) {
            tree[low] += (double)(low & 1) * contact->strength;
            tree[high - 1] += (double)(high & 1) * contact->strength;
        }
    }
    for (size_t node = 2; node < 2 * slices; node++) {
        tree[node] += tree[node / 2];
    }
    for (size_t slice = 0; slice < slices; slice++) {
        const double sum = tree[slices + slice];
        double root = sum;
        for (int i = 0; i < self->squarings; i++) {
            root = sqrt(root);
        }
        tree[slices + slice] = sum > negligible_sum ? timeline->lengths[slice] / (sum * root) : 0;
    }
    for (size_t node = slices - 1; node > 0; node--) {
        tree[node] = tree[2 * node] + tree[2 * node + 1];
    }
}

static void push(ascent *self, const disperse_contact *contact) {
    const size_t dimension = self->plan->domain->dimension;
    const size_t slices = self->plan->timeline.slice_count;
    double weight = 0;
    size_t low = slices + contact->shared.first;
    for (size_t high = slices + contact->shared.end; low < high; low = (low + 1) / 2, high /= 2) {
        weight += (double)(low & 1) * self->tree[low] + (double)(high & 1) * self->tree[high - 1];
    }
    const double closeness = self->unit / contact->distance;
    const double force = weight * contact->strength * closeness +
                         floor_force * self->plan->timeline.duration *
                             disperse_max(cushion * self->floor / contact->distance - 1, 0);
    const bool alone = contact->stays[0] == contact->stays[1];
    double away[DISPERSE_DOMAIN_MAX_DIMENSION];
    if (alone) {
        room_slope(self, contact, away);
    } else {
        separation(self, contact, away);
    }
    for (size_t end = 0; end < (alone ? 1U : 2U); end++) {
        const size_t stay = contact->stays[end];
        for (size_t axis = 0; axis < dimension; axis++) {
            self->forces[stay * dimension + axis] += (end == 0 ? force : -force) * away[axis];
        }
        self->stiffness[stay] += force * closeness * (1 << self->squarings);
        self->nearest[stay] = disperse_min(self->nearest[stay], contact->distance);
    }
}

/* A damped Newton step for one stay, with momentum. */
static void move(ascent *self, size_t stay) {
    const disperse_domain *domain = self->plan->domain;
    const size_t dimension = domain->dimension;
    double *position = self->positions + stay * dimension;
    double *velocity = self->velocities + stay * dimension;
    double squared = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double pull = self->forces[stay * dimension + axis] / self->stiffness[stay];
        velocity[axis] = momentum * velocity[axis] + damping * self->unit * pull;
        squared += velocity[axis] * velocity[axis];
    }
    const double brake = disperse_min(longest_step * self->nearest[stay] / sqrt(squared), 1);
    double moved[DISPERSE_DOMAIN_MAX_DIMENSION];
    for (size_t axis = 0; axis < dimension; axis++) {
        velocity[axis] *= brake;
        moved[axis] = position[axis] + velocity[axis];
    }
    if (disperse_domain_pull_inside(domain, moved, 0) >= 0) {
        memcpy(position, moved, dimension * sizeof *moved);
    }
}

static void take_step(ascent *self) {
    const size_t count = self->plan->timeline.count;
    weigh_slices(self);
    memset(self->forces, 0, count * self->plan->domain->dimension * sizeof *self->forces);
    for (size_t stay = 0; stay < count; stay++) {
        self->stiffness[stay] = 0;
        self->nearest[stay] = INFINITY;
    }
    for (size_t i = 0; i < self->contacts.count; i++) {
        push(self, &self->contacts.items[i]);
    }
    for (size_t stay = 0; stay < count; stay++) {
        if (isnormal(self->stiffness[stay])) {
            move(self, stay);
        }
    }
}

static disperse_status run_rounds(ascent *self, const disperse_progress *progress, double done,
                                  double *best, double *best_integral) {
    const disperse_plan *plan = self->plan;
    const size_t bytes = plan->timeline.count * plan->domain->dimension * sizeof *best;
    memcpy(self->positions, best, bytes);
    size_t rounds = MOST_ROUNDS;
    for (size_t round = 0;; round++) {
        disperse_score score;
        if (!disperse_plan_score(plan, NULL, self->positions, &score)) {
            return DISPERSE_NO_MEMORY;
        }
        self->floor = round == 0 ? floor_share * score.least : self->floor;
        const bool gained = score.integral > *best_integral && score.least >= self->floor;
        if (gained) {
            *best_integral = score.integral;
            memcpy(best, self->positions, bytes);
        }
        /* With less than a round for each power, a start that loses is not made up for. */
        if (round == rounds || (round == 1 && !gained && rounds < POWERS)) {
            return DISPERSE_OK;
        }
        if (!disperse_progress_continue(progress,
                                        done + (1 - done) * (double)round / (double)rounds)) {
            return DISPERSE_CANCELLED;
        }
        const size_t budget = CONTACT_BUDGET / (1 + plan->domain->dimension / AXES_A_CONTACT);
        const disperse_status status =
            disperse_contacts_find(&self->contacts, plan, self->positions, budget / 2);
        if (status != DISPERSE_OK || self->contacts.count == 0) {
            return status == DISPERSE_NO_MEMORY ? status : DISPERSE_OK;
        }
        if (round == 0) {
            const size_t affordable = budget / (self->contacts.count + plan->timeline.count);
            rounds = affordable < rounds ? affordable + 1 : rounds;
        }
        self->squarings = FEWEST_SQUARINGS + (int)((2 * round + 1) * POWERS / (2 * rounds));
        for (int step = 0; step < STEPS_A_ROUND; step++) {
            take_step(self);
        }
    }
}

disperse_status disperse_ascend(const disperse_plan *plan, const disperse_progress *progress,
                                double done, double *positions, double *integral) {
    const size_t count = plan->timeline.count;
    const size_t point_size = plan->domain->dimension * sizeof *positions;
    if (count > MOST_STAYS || *integral >= good_enough * disperse_plan_bound(plan)) {
        return DISPERSE_OK;
    }
    disperse_arena arena = {.allocator = &plan->allocator};
    const double peak_bound = plan->bounds[plan->timeline.peak];
    ascent self = {plan,
                   .unit = bounds_a_unit * disperse_domain_distance(plan->domain, peak_bound)};
    self.positions = disperse_arena_take(&arena, count, point_size);
    self.velocities = disperse_arena_take_zeroed(&arena, count, point_size);
    self.forces = disperse_arena_take(&arena, count, point_size);
    self.stiffness = disperse_arena_take(&arena, count, sizeof *self.stiffness);
    self.nearest = disperse_arena_take(&arena, count, sizeof *self.nearest);
    self.tree = disperse_arena_take(&arena, plan->timeline.slice_count, 2 * sizeof *self.tree);
    const disperse_status status = arena.has_failed
                                       ? DISPERSE_NO_MEMORY
                                       : run_rounds(&self, progress, done, positions, integral);
    disperse_release(&plan->allocator, self.contacts.items);
    disperse_arena_free(&arena);
    return status;
}
