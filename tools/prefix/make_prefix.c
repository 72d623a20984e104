/* Writes src/place/drift/prefix.c: the drifting lattice's frame, and the points that come before
 * it. Usage: make_prefix [SEED [TARGET]] > prefix.c
 *
 * The bare lattice fits the boundary badly while it is coarse. Moving points off it mends that,
 * but each such stray blocks lattice points for ever after. So the prefix is annealed in stages of
 * twice the length, with a price on strays, until the lattice has enough to spare. Each stage
 * starts from the best few results of the last. */
#include "anneal.h"

#include "core/numbers.h"
#include "domain/domain.h"
#include "place/drift/lattice.h"
#include "place/drift/prefix.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    FRAMES_TRIED = 20000,
    SCREENED_POINTS = 1024, /* of the bare lattice, by which a frame is judged */
    BEAM = 64,              /* candidates kept from a stage */
    LOOK_AHEAD = 4 /* a prefix is also judged by the lattice up to this many times its length */
};

static const double look_ahead_weight = 0.03; /* of that shortfall, beside the prefix's own */
static const double coarsest_spacing = 0.02;  /* for which the lattice's distances are exact */

static const double default_target = 1.32;
static const disperse_allocator allocator = {0};

typedef struct stage {
    int count, parents, children; /* children of each parent */
    cooling cooling;
    double last_stray_cost;
} stage;

/* Later stages keep fewer candidates, pin the earliest points and start cooler. */
static const stage stages[] = {{128, BEAM, 1, {0, 4000, 2e-3, 1e-5, 2e-4}, 4e-5},
                               {128, 8, 3, {0, 12000, 1e-3, 1e-5, 2e-4}, 4e-5},
                               {256, 6, 2, {0, 12000, 3e-4, 1e-5, 2e-4}, 4e-5},
                               {512, 3, 2, {24, 8000, 2e-4, 1e-5, 2e-4}, 1e-4},
                               {1024, 2, 1, {64, 8000, 1.5e-4, 1e-5, 2e-4}, 1e-4},
                               {2048, 1, 1, {128, 6000, 1e-4, 1e-5, 2e-4}, 1e-4},
                               {DISPERSE_DRIFT_PREFIX, 1, 1, {256, 3000, 5e-5, 1e-5, 2e-4}, 3e-5}};

typedef struct candidate {
    double score; /* lower is better */
    disperse_drift_frame frame;
    sequence points;
} candidate;

typedef struct beam {
    int count;
    candidate best[BEAM]; /* by score */
} beam;

static void require(bool holds) {
    if (!holds) {
        fputs("make_prefix: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
}

static void offer(beam *kept, const candidate *entry) {
    int at = kept->count < BEAM ? kept->count++ : BEAM;
    for (; at > 0 && kept->best[at - 1].score > entry->score; at--) {
        if (at < BEAM) {
            kept->best[at] = kept->best[at - 1];
        }
    }
    if (at < BEAM) {
        kept->best[at] = *entry;
    }
}

static void index_sequence(const sequence *points, int count, disperse_kdtree *tree) {
    *tree = disperse_kdtree_make(2, DISPERSE_METRIC_L2);
    for (int i = 0; i < count; i++) {
        require(disperse_kdtree_insert(tree, &allocator, points->points[i]));
    }
}

/* Continues a sequence with lattice points, and returns their squared relative shortfalls. */
static double extend(sequence *points, disperse_drift_frame frame, int count, const double *radii) {
    disperse_kdtree obstacles;
    index_sequence(points, points->count, &obstacles);
    disperse_drift_lattice lattice = {
        .frame = frame, .allocator = &allocator, .obstacles = &obstacles};
    double strain = 0;
    double least = INFINITY;
    for (; points->count < count; points->count++) {
        double clearance = 0;
        require(disperse_drift_lattice_next(&lattice, points->points[points->count], &clearance) ==
                DISPERSE_OK);
        points->strays[points->count] = false;
        least = disperse_min(least, clearance);
        const double shortfall = disperse_max(1 - least / radii[points->count], 0);
        strain += shortfall * shortfall;
    }
    disperse_drift_lattice_free(&lattice);
    disperse_kdtree_free(&obstacles, &allocator);
    return strain;
}

/* The first point lies within 0.12 of the middle on both axes, and the spacing covers one period of
 * the refinement. */
static void screen_frames(beam *kept, const double *radii, disperse_random *random) {
    static candidate entry;
    for (int i = 0; i < FRAMES_TRIED; i++) {
        const double radius = exp2(disperse_random_between(random, 0.38, 0.62) / 2);
        const double angle = disperse_random_between(random, 0, 0.12) * DISPERSE_LN2 / 2;
        entry.frame.origin[0] = radius * cos(angle);
        entry.frame.origin[1] = radius * sin(angle);
        entry.frame.spacing = 0.2 * exp2(disperse_random_unit(random));
        entry.points.count = 0;
        entry.score = extend(&entry.points, entry.frame, SCREENED_POINTS, radii);
        entry.points.count = 0;
        offer(kept, &entry);
    }
}

static void breed(candidate *child, const stage *plan, const double *radii,
                  disperse_random *random) {
    static lattice_sites sites;
    sites.list.count = 0;
    /* A third more sites than points leaves the annealing a choice. */
    extend(&sites.list, child->frame, plan->count * 4 / 3, radii);
    index_sequence(&sites.list, sites.list.count, &sites.tree);
    extend(&child->points, child->frame, plan->count, radii);
    anneal(&child->points, radii, &sites, &plan->cooling, random);
    /* Cheaper strays and less heat squeeze out what shortfall is left. */
    const cooling polish = {0, plan->cooling.sweeps / 4, 1e-5, 1e-7, plan->last_stray_cost};
    child->score = anneal(&child->points, radii, &sites, &polish, random);
    disperse_kdtree_free(&sites.tree, &allocator);
    child->score +=
        look_ahead_weight * extend(&child->points, child->frame, LOOK_AHEAD * plan->count, radii);
    child->points.count = plan->count;
}

static void print_table(const candidate *winner, unsigned long seed, double target) {
    disperse_drift_frame frame = winner->frame;
    while (frame.spacing > coarsest_spacing) {
        frame.spacing /= 2;
    }
    printf("/* Written by tools/prefix/make_prefix %lu %g. */\n", seed, target);
    puts("#include \"place/drift/prefix.h\"\n\n/* clang-format off */");
    printf("const disperse_drift_frame disperse_drift_prefix_frame =\n    {{%.17g, %.17g}, "
           "%.17g};\n\n",
           frame.origin[0], frame.origin[1], frame.spacing);
    printf("const uint16_t disperse_drift_prefix[2 * DISPERSE_DRIFT_PREFIX] = {");
    for (int i = 0; i < 2 * DISPERSE_DRIFT_PREFIX; i++) {
        printf("%s%ld,", i % 16 == 0 ? "\n   " : "",
               lround(winner->points.points[i / 2][i % 2] * DISPERSE_DRIFT_PREFIX_UNIT));
    }
    puts("\n};");
}

int main(int argc, char **argv) {
    static double radii[MOST_POINTS];
    static beam beams[2];
    static candidate child;
    const unsigned long seed = argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    const double target = argc > 2 ? strtod(argv[2], NULL) : default_target;
    disperse_random random = {disperse_mix(seed)};
    disperse_domain *square = NULL;
    require(disperse_domain_create_box(2, (double[]){0, 0}, (double[]){1, 1}, NULL, &square) ==
            DISPERSE_OK);
    for (size_t i = 0; i < MOST_POINTS; i++) {
        radii[i] = disperse_domain_spacing_bound(square, i + 1, true) / target;
    }
    disperse_domain_destroy(square);

    beam *parents = &beams[0];
    screen_frames(parents, radii, &random);
    for (size_t step = 0; step < sizeof stages / sizeof *stages; step++) {
        const stage *plan = &stages[step];
        beam *children = &beams[(step + 1) % 2];
        children->count = 0;
        for (int i = 0; i < plan->parents * plan->children; i++) {
            child = parents->best[i % plan->parents];
            breed(&child, plan, radii, &random);
            offer(children, &child);
        }
        parents = children;
        fprintf(stderr, "%d points: score %.5f\n", plan->count, parents->best[0].score);
    }
    print_table(&parents->best[0], seed, target);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
