/* Choosing among given sites offline. Farthest-point sampling gives a first answer and, carried on,
 * the candidates. Annealing improves the answer, and covers by cliques bound it. Distances are
 * squared, in own coordinates, unless they are called lengths. */
#include "core/report.h"
#include "place/among/anneal.h"
#include "place/among/farthest.h"
#include "place/offline/layout.h"
#include "place/sequence.h"

#include <stdlib.h>
#include <string.h>

enum {
    CANDIDATES_A_POINT = 24, /* more would slow each move, for little gain */
    FEWEST_CANDIDATES = 4096,
    FIRST_PATIENCE = 8, /* sweeps for a trial distance; it doubles when one fails */
    BISECTIONS = 6      /* these leave the bound within about 1% of what covers can prove */
};

/* Among many sites, one this near a candidate, as a share of the first answer's distance, adds
 * nothing. */
static const double negligible = 1.0 / 128;

/* The share of a separation that the rounding of coordinates may take, however large they are. */
static const double most_forgiven = 1e-7;

/* A trial distance is this share above the best. Below the least, it is just above. */
static const double first_step = 0.08;
static const double least_step = 0.002;

/* The work of annealing at an effort of 1: about a second, but less for a few dozen candidates,
 * and a share for each candidate. */
static const double base_work = 1e9;
static const double work_a_pair = 1e4;
static const double work_a_candidate = 8e3;
static const double cover_share = 0.2; /* of that, for one cover */

/* Progress at the end of sampling, and of the stage that follows it. */
static const double sampled = 0.1;
static const double covered = 0.25;
static const double annealed = 0.75;

typedef struct chooser {
    disperse_layout *layout;
    const disperse_sites *sites;
    disperse_arena arena;
    disperse_farthest farthest;
    disperse_conflicts graph;
    disperse_annealer annealer;
    double *room;    /* by seat, to the existing points */
    uint32_t *trial; /* vertices */
    size_t count;    /* of the answer */
    double least;    /* distance in the answer */
    double stray;    /* not squared: every site is this near a candidate or existing point */
    double work;
} chooser;

/* Takes sites until there are `count`, or the next has less than `reach`. Writes that one's room to
 * `stray`, and the last one's to *least. */
static disperse_status sample(chooser *self, size_t count, double reach, double *least) {
    disperse_farthest *farthest = &self->farthest;
    const disperse_static_tree *tree = farthest->tree;
    while (farthest->count < tree->count) {
        const size_t seat = disperse_farthest_find(farthest);
        DISPERSE_TRY(disperse_context_spend(self->graph.context,
                                            (farthest->measured + 1) * tree->dimension));
        if (farthest->count == count || farthest->room[seat] < reach) {
            self->stray = sqrt(farthest->room[seat]);
            return DISPERSE_OK;
        }
        *least = farthest->room[seat];
        disperse_farthest_take(farthest, seat);
    }
    self->stray = 0;
    return DISPERSE_OK;
}

static disperse_status find_first_answer(chooser *self, size_t count, double reach) {
    disperse_layout *layout = self->layout;
    const disperse_static_tree *tree = &self->sites->tree;
    if (!disperse_farthest_algorithm.fits(&self->sites->base, &layout->setting.options)) {
        return DISPERSE_WRONG_ALGORITHM;
    }
    layout->sites = disperse_allocate(self->arena.allocator, tree->count, sizeof *layout->sites);
    self->room = disperse_arena_take(&self->arena, tree->count, sizeof *self->room);
    if (!layout->sites || !self->room) {
        return DISPERSE_NO_MEMORY;
    }
    DISPERSE_TRY(disperse_farthest_start(&self->farthest, self->sites, &layout->setting.options,
                                         &self->arena));
    memcpy(self->room, self->farthest.room, tree->count * sizeof *self->room);
    disperse_context_begin(&layout->context, sampled, work_a_candidate * (double)tree->count);
    DISPERSE_TRY(sample(self, count, reach, &self->least));
    for (; self->count < self->farthest.count; self->count++) {
        layout->sites[self->count] = tree->indices[self->farthest.taken[self->count]];
    }
    return DISPERSE_OK;
}

/* Samples on, and makes the graph. The answer is a prefix of the candidates, so `trial` starts as
 * it. */
static disperse_status find_candidates(chooser *self, double reach) {
    const disperse_static_tree *tree = &self->sites->tree;
    const size_t wanted =
        (size_t)disperse_max(FEWEST_CANDIDATES, CANDIDATES_A_POINT * (double)self->count);
    const double nearest = tree->count > FEWEST_CANDIDATES ? negligible * negligible * reach : 0;
    /* Leaving none out tightens the bound, which is worth twice as many. */
    DISPERSE_TRY(sample(self, tree->count / 2 <= wanted ? tree->count : wanted,
                        disperse_next_up(nearest), &(double){0}));
    const size_t count = self->farthest.count;
    const size_t dimension = tree->dimension;
    disperse_conflicts *graph = &self->graph;
    double *points = disperse_allocate(self->arena.allocator, count, dimension * sizeof *points);
    for (size_t i = 0; points && i < count; i++) {
        memcpy(points + i * dimension, tree->points + self->farthest.taken[i] * dimension,
               dimension * sizeof *points);
    }
    const bool is_built =
        points && disperse_static_tree_build(&graph->tree, self->arena.allocator, dimension, count,
                                             points, DISPERSE_SITES_A_LEAF);
    disperse_release(self->arena.allocator, points);
    graph->room = disperse_arena_take(&self->arena, count, sizeof *graph->room);
    graph->starts = disperse_arena_take(&self->arena, count, 4 * sizeof *graph->starts);
    if (!is_built || self->arena.has_failed) {
        return DISPERSE_NO_MEMORY;
    }
    self->trial = graph->starts + count;
    self->annealer = (disperse_annealer){graph, self->trial + count, self->trial + 2 * count, 0};
    for (size_t vertex = 0; vertex < count; vertex++) {
        graph->room[vertex] = self->room[self->farthest.taken[graph->tree.indices[vertex]]];
        self->trial[graph->tree.indices[vertex]] = (uint32_t)vertex;
    }
    self->work = disperse_min(base_work, work_a_pair * (double)count * (double)count) +
                 work_a_candidate * (double)count;
    return DISPERSE_OK;
}

static void adopt_trial(chooser *self, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t seat = self->farthest.taken[self->graph.tree.indices[self->trial[i]]];
        self->layout->sites[i] = self->sites->tree.indices[seat];
    }
    self->count = count;
    self->layout->report.algorithm = "annealed";
}

static void begin(const chooser *self, double done, double work) {
    disperse_context_begin(&self->layout->context, done, work);
    disperse_budget_allow(&self->layout->context.budget, work);
}

static bool may_go_on(const chooser *self) {
    return self->graph.status == DISPERSE_OK &&
           !disperse_budget_exhausted(&self->layout->context.budget);
}

/* At least the number of sites that can be `reach` apart. Sites go with their nearest candidates,
 * which widens a clique by twice the stray. */
static size_t most_apart(chooser *self, double reach, size_t enough) {
    const double narrowed = disperse_round_down(sqrt(reach)) - 2 * disperse_round_up(self->stray);
    if (self->stray > 0 && narrowed <= 0) {
        return self->sites->tree.count;
    }
    disperse_conflicts_set_reach(&self->graph, self->stray > 0 ? narrowed * narrowed : reach);
    disperse_budget_allow(&self->layout->context.budget, cover_share * self->work);
    return disperse_conflicts_cover(&self->graph, enough);
}

static double least_in_trial(chooser *self) {
    const disperse_static_tree *tree = &self->graph.tree;
    const size_t dimension = tree->dimension;
    disperse_kdtree earlier = disperse_kdtree_make(dimension, DISPERSE_METRIC_L2);
    double least = INFINITY;
    for (size_t i = 0; i < self->count && self->graph.status == DISPERSE_OK; i++) {
        const double *point = tree->points + self->trial[i] * dimension;
        least = disperse_min(least, self->graph.room[self->trial[i]]);
        const size_t nearest = disperse_kdtree_nearest(&earlier, point, sqrt(least), NULL);
        if (nearest != DISPERSE_NONE) {
            const double *other = tree->points + self->trial[nearest] * dimension;
            least = disperse_min(least, disperse_sites_measure(point, other, dimension));
        }
        self->graph.status = disperse_obstacles_add(&earlier, self->arena.allocator, point);
    }
    disperse_kdtree_free(&earlier, self->arena.allocator);
    return self->graph.status == DISPERSE_OK ? least : 0;
}

/* Tries for the same count at a greater distance, with a step that shrinks when that fails. The
 * budget only ends the rounds, so more effort is never worse. */
static void widen(chooser *self) {
    const size_t count = self->count;
    size_t kept = count;
    begin(self, annealed, self->layout->effort * self->work);
    double step = first_step;
    for (double patience = FIRST_PATIENCE; may_go_on(self);) {
        const double factor = step < least_step ? 1 : (1 + step) * (1 + step);
        disperse_conflicts_set_reach(&self->graph, disperse_next_up(factor * self->least));
        disperse_annealer_restart(&self->annealer, self->trial, kept);
        for (uint64_t sweeps = 0;
             self->annealer.count < count && (double)sweeps < patience && may_go_on(self);
             sweeps++) {
            disperse_annealer_sweep(&self->annealer);
        }
        kept = disperse_annealer_list(&self->annealer, count, self->trial);
        const double least = kept == count ? least_in_trial(self) : 0;
        if (least > self->least) {
            self->least = least;
            adopt_trial(self, count);
        } else {
            step /= 2;
            patience *= 2;
        }
    }
}

/* Bisects for a distance at which fewer cliques than the count cover the sites. Returns a length.
 */
static double bound_distance(chooser *self, double bound) {
    const size_t count = self->count;
    double below = sqrt(self->least);
    double above = 2 * below;
    begin(self, 1, BISECTIONS * cover_share * self->work);
    for (int step = 0; step < BISECTIONS && self->graph.status == DISPERSE_OK; step++) {
        const double middle = (below + above) / 2;
        const double length = disperse_sites_length_above(self->sites, middle);
        if (length >= bound || most_apart(self, middle * middle, count - 1) < count) {
            above = middle;
            bound = disperse_min(bound, length);
        } else {
            below = middle;
        }
    }
    return bound;
}

static disperse_status choose_by_count(chooser *self, size_t count) {
    disperse_layout *layout = self->layout;
    const disperse_domain *domain = &self->sites->base;
    DISPERSE_TRY(count > self->sites->tree.count ? DISPERSE_NO_ROOM
                                                 : find_first_answer(self, count, 0));
    layout->report.count = count;
    if (!isfinite(self->least)) {
        return DISPERSE_OK;
    }
    double bound = disperse_sites_length_above(self->sites, sqrt(self->least));
    if (count > 1) {
        bound = disperse_min(2 * bound, disperse_domain_spacing_bound(domain, count, 0));
    }
    if (count > 1 && self->least > 0) {
        self->graph.status = find_candidates(self, self->least);
        widen(self);
        bound = bound_distance(self, bound);
    }
    const double value = disperse_domain_length(domain, sqrt(self->least));
    bound = disperse_reported_upper_bound(bound, value, domain->resolution);
    layout->report = disperse_report_make(layout->report.algorithm, count, value, bound, NAN);
    layout->report.guarantee =
        disperse_rounded_guarantee(2, layout->report.ratio, value, domain->resolution);
    return self->graph.status;
}

/* Seats at 0.2 and 0.3 are 0.1 apart, though their doubles are not quite. */
static double allow_for_rounding(const disperse_sites *sites, double separation) {
    const double *box = disperse_static_tree_box(&sites->tree, 1);
    double magnitude = 0;
    for (size_t i = 0; i < 2 * sites->tree.dimension; i++) {
        magnitude = disperse_max(magnitude, fabs(box[i]));
    }
    return separation - disperse_min(disperse_resolution(magnitude), most_forgiven * separation);
}

/* Anneals until the answer has as many sites as a cover allows. Returns that bound. */
static size_t crowd_in(chooser *self, double separation, double reach) {
    begin(self, covered, cover_share * self->work);
    const size_t cliques = self->count > 0 ? most_apart(self, reach, self->count) : 0;
    const size_t bound = (size_t)disperse_min(
        disperse_layout_most(&self->layout->setting, separation), (double)cliques);
    begin(self, 1, self->layout->effort * self->work);
    disperse_conflicts_set_reach(&self->graph, reach);
    disperse_annealer_restart(&self->annealer, self->trial, self->count);
    while (self->count < bound && may_go_on(self)) {
        disperse_annealer_sweep(&self->annealer);
        if (self->graph.status == DISPERSE_OK && self->annealer.count > self->count) {
            adopt_trial(self, disperse_annealer_list(&self->annealer, SIZE_MAX, self->trial));
        }
    }
    return bound;
}

static disperse_status choose_by_separation(chooser *self, double separation) {
    separation = allow_for_rounding(self->sites, separation);
    /* Rounded down, so that no pair that keeps the separation conflicts. */
    const double distance =
        disperse_round_down(disperse_domain_distance(&self->sites->base, separation));
    const double reach = disperse_max(distance * distance, DBL_MIN);
    DISPERSE_TRY(find_first_answer(self, SIZE_MAX, reach));
    size_t bound = self->count;
    if (self->stray > 0) {
        self->graph.status = find_candidates(self, reach);
        bound = self->graph.status == DISPERSE_OK ? crowd_in(self, separation, reach)
                                                  : self->sites->tree.count;
    }
    self->layout->report = disperse_report_make(self->layout->report.algorithm, self->count,
                                                (double)self->count, (double)bound, NAN);
    return self->graph.status;
}

static int compare_indices(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

disperse_status disperse_layout_among_sites(disperse_layout *layout, size_t count,
                                            double separation) {
    const disperse_allocator *allocator = layout->context.allocator;
    chooser self = {.layout = layout,
                    .sites = (const disperse_sites *)layout->setting.domain,
                    .arena.allocator = allocator,
                    .graph.context = &layout->context,
                    .least = INFINITY};
    layout->report.algorithm = "greedy";
    const disperse_status status =
        separation > 0 ? choose_by_separation(&self, separation) : choose_by_count(&self, count);
    layout->points.count = self.count;
    if (self.count > 0) {
        qsort(layout->sites, self.count, sizeof *layout->sites, compare_indices);
    }
    disperse_static_tree_free(&self.graph.tree, allocator);
    disperse_release(allocator, self.graph.pool);
    disperse_arena_free(&self.arena);
    return status;
}
