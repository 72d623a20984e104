#include "relax/basin_hopping.h"

#include "core/heap.h"
#include "core/memory.h"
#include "relax/patch.h"

/* A body's turn comes later by this factor for each hop round it that fails. */
static const double discouragement = 0.85;

typedef struct hopper {
    disperse_relaxation *whole;
    const disperse_descent *descent;
    disperse_patch patch;
    double *urgency; /* of each body of the whole */
    disperse_heap turns;
} hopper;

static bool set_urgency(hopper *self, size_t body, double urgency) {
    self->urgency[body] = urgency;
    if (urgency <= self->descent->tolerance * self->descent->tolerance) {
        return true;
    }
    if (!disperse_heap_reserve(&self->turns, self->whole->context->allocator,
                               self->turns.count + 1)) {
        return false;
    }
    disperse_heap_push(&self->turns, -urgency, body);
    return true;
}

static disperse_status hop_around(hopper *self, size_t focus, bool *is_kept) {
    disperse_relaxation *trial = &self->patch.system;
    disperse_patch_cut(&self->patch, self->whole, focus, self->descent->pressure > 0);
    disperse_descent descent = *self->descent;
    disperse_strain before = {0};
    disperse_strain after = {0};
    descent.most_steps = 0;
    DISPERSE_TRY(disperse_relax(trial, &descent, &before));
    disperse_patch_disturb(&self->patch);
    descent.most_steps = self->descent->most_steps;
    descent.energy_to_beat = before.energy;
    DISPERSE_TRY(disperse_relax(trial, &descent, &after));
    *is_kept = after.energy < (1 - descent.least_gain) * before.energy;
    if (!*is_kept) {
        return DISPERSE_OK;
    }
    disperse_patch_paste(&self->patch, self->whole);
    for (size_t i = 0; i < trial->bodies.movable; i++) {
        if (!set_urgency(self, self->patch.members[i].index,
                         disperse_relaxation_stress(trial, i).squares)) {
            return DISPERSE_NO_MEMORY;
        }
    }
    return DISPERSE_OK;
}

static disperse_status take_turns(hopper *self, size_t patience, size_t *kept) {
    const disperse_relaxation *whole = self->whole;
    for (size_t i = 0; i < whole->awake_count; i++) {
        const size_t body = whole->awake[i];
        if (!set_urgency(self, body, disperse_relaxation_stress(whole, body).squares)) {
            return DISPERSE_NO_MEMORY;
        }
    }
    disperse_status status = DISPERSE_OK;
    size_t failures = 0;
    while (status == DISPERSE_OK && self->turns.count > 0 && failures < patience &&
           !disperse_budget_exhausted(&whole->context->budget)) {
        const disperse_keyed turn = disperse_heap_pop(&self->turns);
        if (-turn.key != self->urgency[turn.index]) {
            continue;
        }
        bool is_kept = false;
        status = hop_around(self, turn.index, &is_kept);
        *kept += is_kept;
        failures = is_kept ? 0 : failures + 1;
        if (!is_kept) {
            self->urgency[turn.index] *= discouragement;
            disperse_heap_push(&self->turns, -self->urgency[turn.index], turn.index);
        }
    }
    return status;
}

disperse_status disperse_hop(disperse_relaxation *system, const disperse_descent *descent,
                             size_t patience, size_t *kept) {
    *kept = 0;
    if (system->awake_count == 0 || system->list.scale == 0) {
        return DISPERSE_OK; /* at rest, or too crowded even to list */
    }
    const disperse_allocator *allocator = system->context->allocator;
    hopper self = {.whole = system, .descent = descent};
    self.urgency = disperse_allocate(allocator, system->bodies.movable, sizeof *self.urgency);
    const bool is_ready = disperse_patch_start(&self.patch, system, descent->pressure > 0);
    const disperse_status status =
        is_ready && self.urgency ? take_turns(&self, patience, kept) : DISPERSE_NO_MEMORY;
    disperse_patch_free(&self.patch);
    disperse_heap_free(&self.turns, allocator);
    disperse_release(allocator, self.urgency);
    return status;
}
