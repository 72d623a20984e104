#include "relax/relax.h"

#include "core/invariant.h"
#include "core/memory.h"
#include "relax/energy.h"
#include "relax/steppers.h"

/* In a jammed crowd, a body's overlaps add up to about this many times a single one. */
static const double contacts_a_body = 3.5;

void disperse_relaxation_free(disperse_relaxation *system) {
    const disperse_allocator *allocator = system->context->allocator;
    disperse_neighbour_list_free(&system->list, allocator);
    disperse_release(allocator, system->awake);
    disperse_release(allocator, system->touching);
    disperse_release(allocator, system->moods);
    disperse_release(allocator, system->vectors);
}

static bool reserve(disperse_relaxation *system) {
    const disperse_allocator *allocator = system->context->allocator;
    const size_t count = system->bodies.count;
    return DISPERSE_RESERVE(allocator, system->awake, system->awake_capacity, count) &&
           DISPERSE_RESERVE(allocator, system->touching, system->touching_capacity, count) &&
           DISPERSE_RESERVE(allocator, system->moods, system->mood_capacity, count);
}

disperse_status disperse_relax(disperse_relaxation *system, const disperse_descent *descent,
                               disperse_strain *strain) {
    const disperse_bodies *bodies = &system->bodies;
    DISPERSE_ASSERT(bodies->shape == DISPERSE_BODIES_BALLS || bodies->dimension == 2);
    DISPERSE_ASSERT(bodies->anchors || (descent->pull == 0 && !bodies->limits));
    DISPERSE_ASSERT(descent->pressure == 0 || (!bodies->anchors && !bodies->locked_axes));
    *strain = (disperse_strain){
        .energy = INFINITY, .worst = 1, .typical = 1, .squeezed = bodies->movable};
    system->awake_count = 0;
    if (!reserve(system)) {
        return DISPERSE_NO_MEMORY;
    }
    double energy = 0;
    disperse_status status = descent->pressure > 0
                                 ? disperse_descend_by_lbfgs(system, descent, &energy)
                                 : disperse_descend_by_momentum(system, descent);
    if (status == DISPERSE_OK) {
        status = disperse_survey(system, descent, strain);
    }
    if (status == DISPERSE_OK && descent->pressure > 0) {
        /* The energy is quadratic in the excess of scale, and its slope is the pressure. */
        const double touching = bodies->scale - 2 * energy / descent->pressure;
        strain->energy = touching > 0 ? 1 / touching : (double)INFINITY;
    }
    return status == DISPERSE_NO_ROOM ? DISPERSE_OK : status;
}

double disperse_pressure_for(const disperse_bodies *bodies, double softness) {
    const double squares = disperse_bodies_squared_sizes(bodies);
    const double overlap = softness * bodies->scale * disperse_bodies_typical_size(bodies);
    return contacts_a_body * overlap * sqrt((double)bodies->count * squares);
}

disperse_stress disperse_relaxation_stress(const disperse_relaxation *system, size_t body) {
    DISPERSE_ASSERT(system->list.is_indexed && body < system->bodies.movable);
    double force[DISPERSE_RELAX_MAX_DIMENSION];
    const disperse_load load = disperse_body_load(&system->bodies, system->bodies.shape,
                                                  &system->list, body, system->touching, force);
    const double width = disperse_typical_width(system);
    return (disperse_stress){load.sum, load.squares / width / width};
}

double disperse_relaxation_free_scale(const disperse_relaxation *system) {
    DISPERSE_ASSERT(disperse_neighbour_list_holds(&system->list, system->bodies.scale));
    return disperse_min(disperse_neighbour_list_tightest(&system->list, &system->bodies).distance,
                        system->bodies.scale);
}
