#include "pack/offline/press.h"

#include "core/memory.h"

#include <string.h>

enum {
    HISTORY = 5,
    VECTOR_COUNT = 2 * HISTORY + 5,
    MAX_RETREATS = 12,
    MAX_PAIRS_EACH = 32,
    MAX_VISITS_EACH = 1024
};

/* A state has settled when the net force is this share of the pressure. */
#define SETTLED 2e-4

/* The last few steps and the changes they made to the gradient. */
typedef struct history {
    double *steps, *changes;
    double inverse_curvatures[HISTORY];
    double scale;
    size_t count; /* ever recorded */
} history;

bool disperse_pack_press_start(pack_press *press, const disperse_allocator *allocator,
                               const pack_outline *outline, size_t count, const pack_disc *discs) {
    const size_t length = pack_state_length(count);
    *press =
        (pack_press){.allocator = allocator, .outline = outline, .discs = discs, .count = count};
    press->sweep = disperse_allocate(allocator, 2 * count, sizeof *press->sweep);
    press->vectors = disperse_allocate(allocator, VECTOR_COUNT * length, sizeof *press->vectors);
    if (!press->sweep || !press->vectors) {
        return false;
    }
    press->listed = press->vectors + (VECTOR_COUNT - 1) * length;
    for (size_t i = 0; i < length; i++) {
        press->listed[i] = INFINITY;
    }
    for (size_t i = 0; i < count; i++) {
        press->skin += 0.6 * discs[i].radius / (double)count;
    }
    return true;
}

void disperse_pack_press_free(pack_press *press) {
    disperse_release(press->allocator, press->pairs);
    disperse_release(press->allocator, press->sweep);
    disperse_release(press->allocator, press->vectors);
}

/* Sweeps upward, which suits even a thin outline. */
static void list_pairs(pack_press *press, const double *state) {
    const size_t count = press->count;
    const pack_disc *discs = press->discs;
    disperse_keyed *sweep = press->sweep;
    for (size_t i = 0; i < count; i++) {
        sweep[i] = (disperse_keyed){state[2 * i + 1] - discs[i].radius, i};
    }
    disperse_sort(sweep, count, sweep + count);
    memcpy(press->listed, state, 2 * count * sizeof *state);
    press->pair_count = 0;
    size_t visits = 0;
    for (size_t at = 0; at < count; at++) {
        if (!DISPERSE_RESERVE(press->allocator, press->pairs, press->pair_capacity,
                              press->pair_count + count)) {
            press->status = DISPERSE_NO_MEMORY;
        } else if (press->pair_count > MAX_PAIRS_EACH * count || visits > MAX_VISITS_EACH * count) {
            press->status = DISPERSE_WORK_LIMIT;
        }
        if (press->status != DISPERSE_OK) {
            return;
        }
        const size_t i = sweep[at].index;
        const double reach = discs[i].radius + press->skin;
        for (size_t next = at + 1; next < count && sweep[next].key < state[2 * i + 1] + reach;
             next++, visits++) {
            const size_t j = sweep[next].index;
            const double limit = reach + discs[j].radius;
            press->pairs[press->pair_count] = (pack_pair){(uint32_t)i, (uint32_t)j};
            press->pair_count +=
                disperse_squared_distance(state + 2 * i, state + 2 * j, 2) < limit * limit;
        }
    }
    press->work += (double)(visits + 8 * count);
}

static void refresh_pairs(pack_press *press, const double *state) {
    const double limit = press->skin * press->skin / 4;
    for (size_t i = 0; i < press->count; i++) {
        if (disperse_squared_distance(state + 2 * i, press->listed + 2 * i, 2) > limit) {
            list_pairs(press, state);
            return;
        }
    }
}

/* Half the sum of the squared overlaps. The gradient includes the pressure. */
static double strain(pack_press *press, const double *state, double pressure, double *gradient) {
    const size_t last = 2 * press->count;
    const pack_disc *discs = press->discs;
    refresh_pairs(press, state);
    memset(gradient, 0, last * sizeof *gradient);
    gradient[last] = pressure;
    double squares = 0;
    for (size_t k = 0; k < press->outline->wall_count; k++) {
        const pack_wall wall = {press->outline->walls[k].inward, state[last]};
        for (size_t i = 0; i < press->count; i++) {
            const double overlap =
                discs[i].radius - pack_depth(&wall, state[2 * i], state[2 * i + 1]);
            if (overlap > 0) {
                squares += overlap * overlap;
                gradient[2 * i] -= overlap * wall.inward.x;
                gradient[2 * i + 1] -= overlap * wall.inward.y;
                gradient[last] -= overlap;
            }
        }
    }
    for (size_t k = 0; k < press->pair_count; k++) {
        const size_t i = press->pairs[k].first;
        const size_t j = press->pairs[k].second;
        const double x = state[2 * i] - state[2 * j];
        const double y = state[2 * i + 1] - state[2 * j + 1];
        const double reach = discs[i].radius + discs[j].radius;
        if (x * x + y * y < reach * reach) {
            const double distance = disperse_max(sqrt(x * x + y * y), DBL_EPSILON * reach);
            const double overlap = reach - distance;
            const double push = overlap / distance;
            squares += overlap * overlap;
            gradient[2 * i] -= push * x;
            gradient[2 * i + 1] -= push * y;
            gradient[2 * j] += push * x;
            gradient[2 * j + 1] += push * y;
        }
    }
    press->work += (double)(press->pair_count + 8 * press->count + 40);
    return squares / 2;
}

static void add_multiple(double *restrict sum, double factor, const double *restrict term,
                         size_t length) {
    for (size_t i = 0; i < length; i++) {
        sum[i] += factor * term[i];
    }
}

/* Nocedal's two loops, which apply the estimated inverse Hessian to the gradient. */
static void find_ascent(const history *past, const double *gradient, size_t length,
                        double *ascent) {
    const size_t oldest = past->count > HISTORY ? past->count - HISTORY : 0;
    double factors[HISTORY] = {0};
    memcpy(ascent, gradient, length * sizeof *ascent);
    for (size_t turn = past->count; turn != oldest; turn--) {
        const size_t k = (turn - 1) % HISTORY;
        factors[k] = past->inverse_curvatures[k] *
                     disperse_long_dot(past->steps + k * length, ascent, length);
        add_multiple(ascent, -factors[k], past->changes + k * length, length);
    }
    for (size_t i = 0; i < length; i++) {
        ascent[i] *= past->scale;
    }
    for (size_t turn = oldest; turn != past->count; turn++) {
        const size_t k = turn % HISTORY;
        const double undone = past->inverse_curvatures[k] *
                              disperse_long_dot(past->changes + k * length, ascent, length);
        add_multiple(ascent, factors[k] - undone, past->steps + k * length, length);
    }
}

static void record(history *past, const double *from, const double *to, const double *gradient_from,
                   const double *gradient_to, size_t length) {
    const size_t k = past->count % HISTORY;
    double *step = past->steps + k * length;
    double *change = past->changes + k * length;
    for (size_t i = 0; i < length; i++) {
        step[i] = to[i] - from[i];
        change[i] = gradient_to[i] - gradient_from[i];
    }
    const double curvature = disperse_long_dot(step, change, length);
    const double squared_change = disperse_long_dot(change, change, length);
    if (curvature > DBL_EPSILON * disperse_long_dot(step, step, length)) {
        past->inverse_curvatures[k] = 1 / curvature;
        past->scale = curvature / squared_change;
        past->count++;
    } else {
        /* The way is flat or bends down, so stride out. */
        past->count = 0;
        past->scale = disperse_min(4 * past->scale, 1 / DBL_EPSILON);
    }
}

double disperse_pack_press_relax(pack_press *press, double *state, double softness, size_t steps) {
    const size_t length = pack_state_length(press->count);
    const size_t last = length - 1;
    const double pressure = softness * press->skin * 6 * sqrt((double)press->count);
    double *gradient = press->vectors;
    double *next_gradient = gradient + length;
    double *next = next_gradient + length;
    double *ascent = next + length;
    history past = {
        .steps = ascent + length, .changes = ascent + (HISTORY + 1) * length, .scale = 0.25};
    double current = strain(press, state, pressure, gradient);
    const double settled = SETTLED * SETTLED * pressure * pressure;
    for (size_t step = 0; step < steps && disperse_long_dot(gradient, gradient, length) > settled;
         step++) {
        find_ascent(&past, gradient, length, ascent);
        const double slope = disperse_long_dot(ascent, gradient, length);
        /* A short stride keeps discs from jumping through one another. */
        const double longest = press->skin * sqrt((double)press->count);
        double stride = disperse_min(1, longest / sqrt(disperse_long_dot(ascent, ascent, length)));
        double reached = INFINITY;
        bool lower = false;
        for (size_t retreat = 0; retreat < MAX_RETREATS && !lower && slope > 0; retreat++) {
            for (size_t i = 0; i < length; i++) {
                next[i] = state[i] - stride * ascent[i];
            }
            reached = strain(press, next, pressure, next_gradient);
            lower =
                reached - current + pressure * (next[last] - state[last]) < -1e-4 * stride * slope;
            stride /= 3;
        }
        if (!lower || press->status != DISPERSE_OK) {
            break;
        }
        record(&past, state, next, gradient, next_gradient, length);
        memcpy(state, next, length * sizeof *state);
        memcpy(gradient, next_gradient, length * sizeof *gradient);
        current = reached;
    }
    return state[last] + 2 * current / pressure;
}

static double overlap_of(const pack_press *press, const double *state, pack_pair pair) {
    const size_t i = pair.first;
    const size_t j = pair.second;
    return press->discs[i].radius + press->discs[j].radius -
           sqrt(disperse_squared_distance(state + 2 * i, state + 2 * j, 2));
}

/* A disc's load, the sum of its overlaps, is the energy's derivative by its radius. So this is a
 * gradient step on the radii, projected back onto the given ones by sorting. */
void disperse_pack_press_redeal(pack_press *press, double *state, double boldness) {
    const size_t count = press->count;
    disperse_keyed *wanted = press->sweep;
    refresh_pairs(press, state);
    for (size_t i = 0; i < count; i++) {
        const double radius = press->discs[i].radius;
        wanted[i] = (disperse_keyed){-radius, i};
        for (size_t k = 0; k < press->outline->wall_count; k++) {
            const pack_wall wall = {press->outline->walls[k].inward, state[2 * count]};
            const double depth = pack_depth(&wall, state[2 * i], state[2 * i + 1]);
            wanted[i].key += boldness * disperse_max(radius - depth, 0);
        }
    }
    for (size_t k = 0; k < press->pair_count; k++) {
        const double change = boldness * disperse_max(overlap_of(press, state, press->pairs[k]), 0);
        wanted[press->pairs[k].first].key += change;
        wanted[press->pairs[k].second].key += change;
    }
    disperse_sort(wanted, count, wanted + count);
    double *former = press->vectors;
    memcpy(former, state, 2 * count * sizeof *state);
    for (size_t i = 0; i < count; i++) {
        memcpy(state + 2 * i, former + 2 * wanted[i].index, 2 * sizeof *state);
    }
    list_pairs(press, state);
}

double disperse_pack_press_spread(pack_press *press, const double *state) {
    refresh_pairs(press, state);
    double factor = 1;
    for (size_t k = 0; k < press->pair_count; k++) {
        const size_t i = press->pairs[k].first;
        const size_t j = press->pairs[k].second;
        const double distance = sqrt(disperse_squared_distance(state + 2 * i, state + 2 * j, 2));
        const double reach = press->discs[i].radius + press->discs[j].radius;
        factor = disperse_max(factor, distance > 0 ? reach / distance : (double)INFINITY);
    }
    return factor;
}
