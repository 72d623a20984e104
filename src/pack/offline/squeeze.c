/* Improving a packing under pressure: first an anneal in which the discs trade sizes, then basin
 * hopping, which disturbs the packing, lets it settle and keeps it when it is smaller. */
#include "pack/offline/job.h"

#include "core/memory.h"
#include "core/random.h"
#include "pack/offline/press.h"

#include <string.h>

enum {
    HOPS_PER_DISC = 60,
    MOST_FOR_HOPS = 256,
    STEPS_PER_HOP = 200,
    STEPS_PER_DEAL = 15,
    LEAST_STEPS = 400, /* a packing too large to take this many is left alone */
    WORK_PER_DISC = 14 /* in one step, about */
};

/* The work for one unit of effort. Short lists gain next to nothing from more than the least. */
#define LEAST_WORK 1.6e7
#define ADDED_WORK_PER_DISC 2e4
#define MOST_WORK 6e7

/* Overlaps, as shares of a radius. */
#define ANNEAL_SOFTNESS 0.25
#define HOP_SOFTNESS 0.005

typedef struct squeezer {
    pack_job *job;
    pack_press press;
    size_t count; /* of the largest discs; the others are dust, which fills the gaps afterwards */
    disperse_random random;
    double *kept, *state; /* the state that hops start from, and the one being tried */
    double kept_score;
    double done_at_start, work_limit, hops_left;
} squeezer;

/* How many discs are not dust. Dust has little area, and is far smaller than the bulk. */
static size_t count_without_dust(const pack_job *job) {
    double total = 0;
    for (size_t i = 0; i < job->count; i++) {
        total += job->best[i].radius * job->best[i].radius;
    }
    double weight = 0;
    double bulk = job->best[0].radius;
    for (size_t i = 0; i < job->count && i < DISPERSE_PACK_BOTTOM_LEFT_LIMIT; i++) {
        const double radius = job->best[i].radius;
        if (weight > 0.97 * total && radius < 0.15 * bulk) {
            return i;
        }
        bulk = weight < 0.8 * total ? radius : bulk;
        weight += radius * radius;
    }
    return job->count;
}

static bool goes_on(squeezer *search) {
    const double spent = disperse_min(search->press.work / search->work_limit, 1);
    return search->press.status == DISPERSE_OK &&
           disperse_pack_goes_on(search->job,
                                 search->done_at_start + (1 - search->done_at_start) * spent);
}

static bool has_budget(const squeezer *search) {
    return search->press.work < search->work_limit && search->hops_left > 0;
}

static void load_best(squeezer *search) {
    const pack_job *job = search->job;
    const pack_outline outline = disperse_pack_resize(&job->outline, job->size);
    const pack_point incentre = disperse_pack_corner(&outline, 0, outline.inradius);
    for (size_t i = 0; i < search->count; i++) {
        search->state[2 * i] = job->best[i].x - incentre.x;
        search->state[2 * i + 1] = job->best[i].y - incentre.y;
    }
    search->state[2 * search->count] = outline.inradius;
}

static void copy_state(const squeezer *search, double *to, const double *from) {
    memcpy(to, from, pack_state_length(search->count) * sizeof *to);
}

/* Eases the pressure off the kept state, removes the last overlaps and offers the result. */
static void harden(squeezer *search) {
    static const double softnesses[] = {1e-3, 1e-4, 1e-5, 1e-7, 1e-9, 1e-11};
    pack_job *job = search->job;
    double *state = search->state;
    const double steps = search->work_limit / (20 * WORK_PER_DISC * (double)search->count);
    copy_state(search, state, search->kept);
    for (size_t i = 0; i < sizeof softnesses / sizeof *softnesses; i++) {
        disperse_pack_press_relax(&search->press, state, softnesses[i],
                                  (size_t)disperse_min(steps, 500));
    }
    const double factor = disperse_pack_press_spread(&search->press, state);
    if (factor < 2 && search->press.status == DISPERSE_OK) {
        for (size_t i = 0; i < search->count; i++) {
            job->trial[i].x = state[2 * i] * factor;
            job->trial[i].y = state[2 * i + 1] * factor;
        }
        disperse_pack_complete(job, search->count);
    }
}

static void shake(squeezer *search, double strength) {
    for (size_t i = 0; i < 2 * search->count; i++) {
        const double reach = strength * search->job->best[i / 2].radius;
        search->state[i] += disperse_random_between(&search->random, -reach, reach);
    }
}

/* Exchanges two discs of like but different sizes; false when there are none after the first. */
static bool exchange(squeezer *search) {
    const pack_disc *discs = search->job->best;
    const double unit = disperse_random_unit(&search->random);
    const size_t i = (size_t)(unit * unit * (double)(search->count - 1));
    size_t j = i + 1 + disperse_random_below(&search->random, 2 + i / 4);
    while (j < search->count && discs[j].radius == discs[i].radius) {
        j += 1 + disperse_random_below(&search->random, 4);
    }
    for (size_t axis = 0; j < search->count && axis < 2; axis++) {
        const double former = search->state[2 * i + axis];
        search->state[2 * i + axis] = search->state[2 * j + axis];
        search->state[2 * j + axis] = former;
    }
    return j < search->count;
}

/* Moves a disc to the roomiest of some random points. */
static void relocate(squeezer *search) {
    const pack_job *job = search->job;
    const pack_outline outline = disperse_pack_resize(
        &job->outline, search->kept[2 * search->count] / job->outline.inradius);
    const pack_point incentre = disperse_pack_corner(&outline, 0, outline.inradius);
    const size_t moved = disperse_random_below(&search->random, search->count);
    double most = -INFINITY;
    for (size_t sample = 0; sample < 24 + 4 * search->count && sample < 1000; sample++) {
        const double x = disperse_random_between(&search->random, 0, outline.right);
        const double y = disperse_random_between(&search->random, 0, outline.height);
        const double point[2] = {x - incentre.x, y - incentre.y};
        double room = INFINITY;
        for (size_t k = 0; k < outline.wall_count; k++) {
            room = disperse_min(room, pack_depth(&outline.walls[k], x, y));
        }
        size_t i = 0;
        for (; i < search->count && room > most; i++) {
            const double distance = sqrt(disperse_squared_distance(point, search->kept + 2 * i, 2));
            room = disperse_min(room, distance - job->best[i].radius);
        }
        search->press.work += (double)i;
        if (room > most) {
            most = room;
            memcpy(search->state + 2 * moved, point, sizeof point);
        }
    }
}

/* Settles the state, and returns whether it is kept. */
static bool settle(squeezer *search) {
    const double score =
        disperse_pack_press_relax(&search->press, search->state, HOP_SOFTNESS, STEPS_PER_HOP);
    const bool better = score < search->kept_score * (1 - 1e-6);
    if (better) {
        copy_state(search, search->kept, search->state);
        search->kept_score = score;
    }
    return better;
}

static bool hop(squeezer *search) {
    copy_state(search, search->state, search->kept);
    search->hops_left--;
    if (disperse_random_unit(&search->random) > 0.7 || !exchange(search)) {
        if (disperse_random_below(&search->random, 2)) {
            relocate(search);
        } else {
            shake(search, disperse_random_between(&search->random, 0.3, 1.2));
        }
    }
    return settle(search);
}

/* Lowers the pressure by degrees, over so many deals or so much work, whichever ends first. */
static void anneal(squeezer *search, double deals, double work) {
    /* Few discs differ more in size, so a trade needs a larger push. */
    const double boldness = 0.35 + 0.35 * 64 / (64 + (double)search->count);
    const double work_at_start = search->press.work;
    double done = 0;
    for (size_t deal = 1; done < 1 && goes_on(search); deal++) {
        const double softness = ANNEAL_SOFTNESS * pow(HOP_SOFTNESS / ANNEAL_SOFTNESS, done);
        disperse_pack_press_relax(&search->press, search->state, softness, STEPS_PER_DEAL);
        disperse_pack_press_redeal(&search->press, search->state, boldness);
        done = disperse_max((double)deal / deals, (search->press.work - work_at_start) / work);
    }
    copy_state(search, search->kept, search->state);
    search->kept_score = disperse_pack_press_relax(&search->press, search->kept, HOP_SOFTNESS,
                                                   (size_t)4 * STEPS_PER_DEAL);
}

/* Many discs do best with one long anneal, and few with many fresh starts. */
static void explore(squeezer *search) {
    const double count = (double)search->count;
    load_best(search);
    shake(search, 1e-3);
    if (search->count > MOST_FOR_HOPS) {
        anneal(search, 2 * count * search->job->options->effort, search->work_limit);
        harden(search);
        return;
    }
    while (has_budget(search) && goes_on(search)) {
        anneal(search, 2 * count, search->work_limit / 2);
        for (size_t stale = 0;
             stale < 10 + 2 * search->count && has_budget(search) && goes_on(search);) {
            stale = hop(search) ? 0 : stale + 1;
        }
        harden(search);
        load_best(search);
        shake(search, 1.5);
    }
}

disperse_status disperse_pack_squeeze(pack_job *job, double done) {
    const disperse_allocator *allocator = &job->options->allocator;
    const size_t count = count_without_dust(job);
    const size_t length = pack_state_length(count);
    const double work = disperse_min(LEAST_WORK + ADDED_WORK_PER_DISC * (double)count, MOST_WORK);
    squeezer search = {.job = job,
                       .count = count,
                       .done_at_start = done,
                       .work_limit = job->options->effort * work,
                       .hops_left = job->options->effort * HOPS_PER_DISC * (double)count};
    if ((double)count * WORK_PER_DISC * LEAST_STEPS > search.work_limit) {
        return DISPERSE_OK;
    }
    search.kept = disperse_allocate(allocator, 2 * length, sizeof *search.kept);
    const bool ready =
        disperse_pack_press_start(&search.press, allocator, &job->outline, count, job->best) &&
        search.kept;
    if (ready) {
        search.state = search.kept + length;
        explore(&search);
    }
    disperse_pack_press_free(&search.press);
    disperse_release(allocator, search.kept);
    return ready && search.press.status != DISPERSE_NO_MEMORY ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
