/* Improving a packing under pressure: first an anneal in which the discs trade sizes, then basin
 * hopping. The container stays as it is, and the discs swell. */
#include "pack/offline/job.h"

#include "core/memory.h"
#include "relax/basin_hopping.h"

#include <string.h>

enum {
    MOST_FOR_HOPS = 256,  /* discs; more do best with one long anneal */
    MOST_TO_SCATTER = 12, /* discs; an anneal can lead so few to one poor layout from any start */
    STEPS_A_HOP = 200,
    STEPS_A_DEAL = 15,
    DEALS_A_DISC = 2,
    MOST_STEPS_TO_HARDEN = 500,
    LEAST_STEPS = 300, /* a pass that cannot afford this many gains nothing */
    WORK_A_DISC = 14   /* in one step, about */
};

/* Overlaps, as shares of a radius. An anneal starts where the discs flow, and ends where the
 * arrangement is settled. */
static const double anneal_softness = 0.25;
static const double hop_softness = 0.005;

/* Hops that gain less have only found the same packing again. */
static const double least_gain = 1e-6;

/* In radii. The first leaves a layout as it is but for its symmetry, the second melts it, and the
 * third leaves nothing of a few discs' layout. */
static const double gentle_shake = 1e-3;
static const double fresh_start_shake = 1.5;
static const double scattering_shake = 4;

/* Dust is what comes after the first share of the area, and is below the second share of the
 * smallest radius in the bulk, which is the third share of the area. */
static const double area_before_dust = 0.97;
static const double dust_radius = 0.15;
static const double bulk_area = 0.8;

typedef struct compressor {
    pack_job *job;
    disperse_relaxation system; /* of the largest discs; dust fills the gaps afterwards */
    double size;                /* of the outline that is the system's domain */
    double *radii, *former_points;
    disperse_keyed *wishes;
    double work; /* for this pass */
} compressor;

static size_t count_without_dust(const pack_job *job) {
    const double total = disperse_pack_placed_weight(job->count, job->best);
    double weight = 0;
    double bulk = job->best[0].radius;
    for (size_t i = 0; i < job->count && i < DISPERSE_PACK_GAPS_LIMIT; i++) {
        const double radius = job->best[i].radius;
        if (weight > area_before_dust * total && radius < dust_radius * bulk) {
            return i;
        }
        bulk = weight < bulk_area * total ? radius : bulk;
        weight += radius * radius;
    }
    return job->count;
}

/* For one unit of effort. A dozen discs have few arrangements, a chart of hundreds gains little
 * after a tenth of a second, and a long list is held to a third of a second. */
static double work_for(size_t discs) {
    const double count = (double)discs;
    return disperse_min(8e4 * count * (count + 3), disperse_min(1.6e7 + 2e4 * count, 6e7));
}

/* Starts from the best packing, with every disc shaken by this share of its radius. */
static void load_best(compressor *self, double shake) {
    const pack_job *job = self->job;
    disperse_bodies *bodies = &self->system.bodies;
    disperse_random *random = &self->system.context->random;
    bodies->scale = self->size / job->size;
    for (size_t i = 0; i < bodies->count; i++) {
        const pack_disc *disc = &job->best[i];
        const double reach = shake * disc->radius;
        self->radii[i] = disc->radius;
        bodies->points[2 * i] =
            bodies->scale * (disc->x + disperse_random_between(random, -reach, reach));
        bodies->points[2 * i + 1] =
            bodies->scale * (disc->y + disperse_random_between(random, -reach, reach));
    }
    disperse_relaxation_disturb(&self->system);
}

static disperse_descent pressing(const compressor *self, double softness, int steps) {
    return (disperse_descent){.pressure = disperse_pressure_for(&self->system.bodies, softness),
                              .most_steps = steps,
                              .least_gain = least_gain};
}

/* DISPERSE_NO_ROOM when small discs crowd too closely to go on. */
static disperse_status press(compressor *self, double softness, int steps) {
    const disperse_descent descent = pressing(self, softness, steps);
    disperse_strain strain;
    const disperse_status status = disperse_relax(&self->system, &descent, &strain);
    return status == DISPERSE_OK && self->system.list.scale == 0 ? DISPERSE_NO_ROOM : status;
}

/* Hands the radii out anew, so that places under a heavy load get smaller discs and loose places
 * larger ones. A disc's load is the energy's derivative by its radius, so this is a gradient step
 * on the radii, projected back onto the given ones by sorting. */
static void deal_radii(compressor *self) {
    disperse_bodies *bodies = &self->system.bodies;
    const size_t count = bodies->count;
    /* The change in radius sought for a unit of load. Among fewer than some dozens of discs the
     * sizes lie further apart, and a trade needs up to twice the push. */
    const double boldness = 0.35 * (1 + 64 / (64 + (double)count));
    for (size_t i = 0; i < count; i++) {
        const double load = disperse_relaxation_stress(&self->system, i).sum / bodies->scale;
        self->wishes[i] = (disperse_keyed){boldness * load - self->radii[i], i};
    }
    disperse_sort(self->wishes, count, self->wishes + count);
    memcpy(self->former_points, bodies->points, 2 * count * sizeof *bodies->points);
    for (size_t i = 0; i < count; i++) {
        memcpy(bodies->points + 2 * i, self->former_points + 2 * self->wishes[i].index,
               2 * sizeof *bodies->points);
    }
    disperse_relaxation_disturb(&self->system);
}

/* Lowers the pressure by degrees, over so many deals or so much work, whichever ends first. */
static disperse_status anneal(compressor *self, double deals, double work) {
    const uint64_t start = self->system.context->budget.spent;
    double done = 0;
    for (size_t deal = 1; done < 1; deal++) {
        DISPERSE_TRY(
            press(self, anneal_softness * pow(hop_softness / anneal_softness, done), STEPS_A_DEAL));
        deal_radii(self);
        const uint64_t now = self->system.context->budget.spent;
        done = disperse_max((double)deal / deals, (double)(now - start) / work);
    }
    return DISPERSE_OK;
}

static disperse_status hop(compressor *self) {
    const disperse_descent descent = pressing(self, hop_softness, STEPS_A_HOP);
    disperse_strain strain;
    size_t kept = 0;
    DISPERSE_TRY(disperse_relax(&self->system, &descent, &strain));
    /* Long enough for most discs to have two turns. */
    return disperse_hop(&self->system, &descent, 10 + 2 * self->system.bodies.count, &kept);
}

/* Eases the pressure off, removes the last overlaps by spreading the centres, and offers that. It
 * may overrun the budget, by under a third of the pass. */
static disperse_status harden(compressor *self) {
    static const double softnesses[] = {1e-3, 1e-4, 1e-5, 1e-7, 1e-9, 1e-11};
    const disperse_bodies *bodies = &self->system.bodies;
    disperse_budget *budget = &self->system.context->budget;
    const uint64_t limit = budget->limit;
    const double steps = self->work / (20 * WORK_A_DISC * (double)bodies->count);
    disperse_budget_allow(budget, INFINITY);
    for (size_t i = 0; i < sizeof softnesses / sizeof *softnesses; i++) {
        DISPERSE_TRY(press(self, softnesses[i], (int)disperse_min(steps, MOST_STEPS_TO_HARDEN)));
    }
    budget->limit = limit;
    const double scale = disperse_relaxation_free_scale(&self->system);
    if (2 * scale > bodies->scale) {
        for (size_t i = 0; i < bodies->count; i++) {
            self->job->trial[i].x = bodies->points[2 * i] / scale;
            self->job->trial[i].y = bodies->points[2 * i + 1] / scale;
        }
        disperse_pack_complete(self->job, bodies->count);
    }
    return DISPERSE_OK;
}

/* Many discs do best with one long anneal, and few with many fresh starts. */
static disperse_status explore(compressor *self, double effort) {
    disperse_budget *budget = &self->system.context->budget;
    const size_t count = self->system.bodies.count;
    const double deals = DEALS_A_DISC * (double)count;
    disperse_budget_allow(budget, self->work);
    load_best(self, gentle_shake);
    if (count > MOST_FOR_HOPS) {
        DISPERSE_TRY(anneal(self, deals * effort, self->work));
        return harden(self);
    }
    bool is_scattered = false;
    while (!disperse_budget_exhausted(budget) && !pack_is_done(self->job)) {
        DISPERSE_TRY(is_scattered ? DISPERSE_OK : anneal(self, deals, self->work / 2));
        DISPERSE_TRY(hop(self));
        DISPERSE_TRY(harden(self));
        is_scattered = !is_scattered && count <= MOST_TO_SCATTER;
        load_best(self, is_scattered ? scattering_shake : fresh_start_shake);
    }
    return DISPERSE_OK;
}

disperse_status disperse_pack_compress(pack_job *job, double effort, double done) {
    const size_t count = count_without_dust(job);
    compressor self = {.job = job,
                       .system.context = &job->context,
                       .size = job->size,
                       .work = effort * work_for(count)};
    if ((double)count * WORK_A_DISC * LEAST_STEPS > self.work) {
        return DISPERSE_OK;
    }
    disperse_context_begin(&job->context, done, self.work);
    disperse_arena arena = {.allocator = job->context.allocator};
    disperse_bodies *bodies = &self.system.bodies;
    *bodies = (disperse_bodies){.dimension = 2, .count = count, .movable = count, .wall_share = 1};
    bodies->points = disperse_arena_take(&arena, count, 2 * sizeof *bodies->points);
    bodies->sizes = self.radii = disperse_arena_take(&arena, count, sizeof *self.radii);
    self.former_points = disperse_arena_take(&arena, count, 2 * sizeof *self.former_points);
    self.wishes = disperse_arena_take(&arena, count, 2 * sizeof *self.wishes);
    const pack_outline outline = disperse_pack_scale(&job->outline, job->size);
    disperse_domain *domain = NULL;
    disperse_status status = arena.has_failed
                                 ? DISPERSE_NO_MEMORY
                                 : disperse_pack_make_domain(&outline, arena.allocator, &domain);
    bodies->domain = domain;
    status = status == DISPERSE_OK ? explore(&self, effort) : status;
    disperse_relaxation_free(&self.system);
    disperse_domain_destroy(domain);
    disperse_arena_free(&arena);
    job->cancelled = job->cancelled || status == DISPERSE_CANCELLED;
    /* Whatever else stopped the pass, the best packing stands. */
    return status == DISPERSE_NO_MEMORY ? status : DISPERSE_OK;
}
