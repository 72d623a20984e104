/* The matching, PLACEMENT and the enclosure bounds, each against something plainer. */
#include "spread/bound/bounds.h"
#include "spread/bound/enclosure.h"
#include "spread/families.h"
#include "spread/lattice/attempt.h"
#include "spread/lattice/bisect.h"
#include "spread/verify.h"
#include "support/check.h"

#include <string.h>

enum { MOST = 700, SIDE = 64, SITES = SIDE * SIDE };

static const disperse_spread_options options_in[] = {{.metric = DISPERSE_METRIC_L2},
                                                     {.metric = DISPERSE_METRIC_LINF}};

/* Kuhn's algorithm on the explicit graph. */
typedef struct reference {
    size_t count;
    unsigned short edges[MOST][SITES];
    size_t degree[MOST];
    size_t owner[SITES];
    bool is_blocked[SITES], is_seen[SITES];
} reference;

static bool holds(disperse_metric metric, const disperse_lattice_disk *disk, int64_t column,
                  int64_t row) {
    const bool is_hexagonal = metric == DISPERSE_METRIC_L2;
    const double site[2] = {(double)column + (is_hexagonal && row % 2 ? 0.5 : 0),
                            (double)row * (is_hexagonal ? sqrt(0.75) : 1)};
    return plain_distance(metric, site, disk->centre) <= disk->radius;
}

static bool augment(reference *graph, size_t disk) {
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < graph->degree[disk]; i++) {
            const size_t site = graph->edges[disk][i];
            const bool is_free = graph->owner[site] == DISPERSE_NONE;
            if (graph->is_seen[site] || (pass == 0 && !is_free)) {
                continue;
            }
            graph->is_seen[site] = true;
            if (is_free || augment(graph, graph->owner[site])) {
                graph->owner[site] = disk;
                return true;
            }
        }
    }
    return false;
}

static bool match_plainly(reference *graph, disperse_metric metric,
                          const disperse_lattice_disk *disks) {
    memset(graph->owner, 0xFF, sizeof graph->owner);
    for (size_t disk = 0; disk < graph->count; disk++) {
        const disperse_lattice_disk *shape = &disks[disk];
        graph->degree[disk] = 0;
        for (int row = (int)(shape->centre[1] - shape->radius);
             row < 1.2 * (shape->centre[1] + shape->radius); row++) {
            for (int column = (int)(shape->centre[0] - shape->radius) - 1;
                 column <= shape->centre[0] + shape->radius; column++) {
                if (holds(metric, shape, column, row) && !graph->is_blocked[row * SIDE + column]) {
                    graph->edges[disk][graph->degree[disk]++] =
                        (unsigned short)(row * SIDE + column);
                }
            }
        }
    }
    for (size_t disk = 0; disk < graph->count; disk++) {
        memset(graph->is_seen, 0, sizeof graph->is_seen);
        if (!augment(graph, disk)) {
            return false;
        }
    }
    return true;
}

static void check_sites(const reference *graph, const disperse_matching *matching) {
    bool is_used[SITES] = {false};
    for (size_t disk = 0; disk < graph->count; disk++) {
        const disperse_site site = matching->held[disk];
        const int64_t index = site.row * SIDE + site.column;
        assert_true(
            holds(matching->occupancy.metric, &matching->disks[disk], site.column, site.row));
        assert_false(is_used[index] || graph->is_blocked[index]);
        is_used[index] = true;
    }
}

/* The crowd must break Hall's condition. */
static void check_crowd(const reference *graph, const disperse_matching *matching) {
    bool is_counted[SITES] = {false};
    size_t site_count = 0;
    for (size_t i = 0; i < matching->crowd_count; i++) {
        const size_t disk = matching->crowd[i];
        for (size_t k = 0; k < graph->degree[disk]; k++) {
            site_count += !is_counted[graph->edges[disk][k]];
            is_counted[graph->edges[disk][k]] = true;
        }
    }
    assert_true(site_count < matching->crowd_count);
}

/* Disks that need about as many sites as they cover, some of them equal, and some blocked sites. */
static void make_contest(disperse_random *random, reference *graph, disperse_matching *matching) {
    const double side = sqrt((double)graph->count) * disperse_random_between(random, 0.85, 1.2);
    const double radius = disperse_random_between(random, 0.15, 0.45) * side;
    const double width = disperse_max(side - 1.6 * radius, 0);
    for (size_t i = 0; i < graph->count; i++) {
        disperse_lattice_disk *disk = &matching->disks[i];
        disk->centre[0] = 20 + disperse_random_between(random, 0, width);
        disk->centre[1] = 20 + disperse_random_between(random, 0, width) * 0.7;
        disk->radius = 0.6 + radius * disperse_random_between(random, 0.7, 1);
        *disk = i > 0 && disperse_random_below(random, 4) == 0 ? disk[-1] : *disk;
    }
    memset(graph->is_blocked, 0, sizeof graph->is_blocked);
    for (size_t i = disperse_random_below(random, 150); i > 0; i--) {
        const size_t site = disperse_random_below(random, SITES);
        graph->is_blocked[site] = true;
        assert_true(
            disperse_occupancy_set(&matching->occupancy, matching->problem->context.allocator,
                                   (disperse_site){(int64_t)(site % SIDE), (int64_t)(site / SIDE)},
                                   DISPERSE_SITE_BLOCKED));
    }
}

static void the_matching_agrees_with_kuhn_s(void **state) {
    (void)state;
    static reference graph;
    static const double zeros[2 * MOST];
    disperse_random random = {1};
    int outcomes[2] = {0, 0};
    int searches = 0;
    for (int trial = 0; trial < 300; trial++) {
        graph.count = 2 + disperse_random_below(&random, trial % 15 ? 120 : MOST - 1);
        disperse_spreading problem;
        disperse_matching matching;
        assert_ok(
            disperse_spreading_start(&problem, graph.count, zeros, zeros, &options_in[trial % 2]));
        assert_ok(disperse_matching_start(&matching, &problem));
        make_contest(&random, &graph, &matching);
        const bool is_possible = match_plainly(&graph, problem.metric, matching.disks);
        assert_status(disperse_matching_find(&matching, INFINITY),
                      is_possible ? DISPERSE_OK : DISPERSE_NOT_FOUND);
        outcomes[is_possible]++;
        searches += is_possible && matching.search > 0;
        if (is_possible) {
            check_sites(&graph, &matching);
            assert_ok(disperse_matching_shorten_moves(&matching));
            check_sites(&graph, &matching);
        } else {
            check_crowd(&graph, &matching);
        }
        disperse_matching_free(&matching);
        disperse_spreading_free(&problem);
    }
    assert_true(outcomes[0] > 50 && outcomes[1] > 50 && searches > 30);
}

/* Lemmas 2 and 11: with points 1 apart, every lattice up to a spacing of 1/2 or sqrt(3)/4 succeeds,
 * and keeps its spacing or sqrt(3)/2 of it. Most of these disks hold no site. */
static void placement_succeeds_where_the_lemmas_say(void **state) {
    (void)state;
    enum { ACROSS = 6, COUNT = ACROSS * ACROSS };
    disperse_random random = {2};
    for (int trial = 0; trial < 2000; trial++) {
        const disperse_spread_options *options = &options_in[trial % 2];
        const double height = options->metric == DISPERSE_METRIC_L2 ? sqrt(0.75) : 1;
        double centres[2 * COUNT];
        double radii[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            const size_t row = i / ACROSS;
            const double angle = disperse_random_between(&random, 0, 2 * DISPERSE_PI);
            const double way[2] = {cos(angle), sin(angle)};
            radii[i] = disperse_random_between(&random, 0, i % 3 ? 0.26 : 0.7);
            const double scale = radii[i] / plain_distance(options->metric, way, (double[2]){0});
            centres[2 * i] =
                (double)(i % ACROSS) + (height < 1 ? (double)row / 2 : 0) + scale * way[0];
            centres[2 * i + 1] = (double)row * height + scale * way[1];
        }
        const disperse_lattice lattice = {
            0.49999 * height, {disperse_random_unit(&random), disperse_random_unit(&random)}};
        disperse_spreading problem;
        disperse_attempt attempt;
        assert_ok(disperse_spreading_start(&problem, COUNT, centres, radii, options));
        assert_ok(disperse_attempt_start(&attempt, &problem));
        assert_ok(disperse_attempt_run(&attempt, lattice, INFINITY));
        assert_ok(disperse_attempt_offer(&attempt, lattice, attempt.matching.held));
        assert_at_least(plain_closest(options->metric, COUNT, problem.trial),
                        height * lattice.spacing * (1 - 1e-7));
        disperse_matching_free(&attempt.matching);
        disperse_spreading_free(&problem);
    }
}

static void the_tabled_optima_match_their_closed_forms(void **state) {
    (void)state;
    static const struct {
        size_t count;
        double ring;
    } rings[] = {{2, 2}, {3, 3}, {4, 4},  {5, 5},   {6, 6},  {7, 6},
                 {8, 7}, {9, 8}, {11, 9}, {13, 10}, {19, 12}};
    for (size_t i = 0; i < LENGTH(rings); i++) {
        const double side = 2 * sin(DISPERSE_PI / rings[i].ring);
        const double tabled = disperse_ball_spacing(DISPERSE_METRIC_L2, rings[i].count);
        assert_at_least(tabled, side);
        assert_at_most(tabled, side + 2e-10);
    }
}

static void a_hull_is_tight_where_the_answer_is_known(void **state) {
    (void)state;
    const double origin[2] = {5e5, 54e5};
    disperse_hull hull;
    /* Twelve points fill a 3 by 2 rectangle at a distance of 1. */
    disperse_hull_start(&hull, DISPERSE_METRIC_LINF, origin);
    for (int i = 0; i < 12; i++) {
        disperse_hull_add(&hull, (double[2]){origin[0] + i % 2, origin[1]}, 1);
    }
    assert_near(disperse_hull_spacing(&hull, INFINITY), 1 + 1e-12, 1e-12);
    /* Oler's inequality is exact for points in a row. */
    disperse_hull_start(&hull, DISPERSE_METRIC_L2, origin);
    for (int i = 0; i < 5; i++) {
        disperse_hull_add(&hull, (double[2]){origin[0] + 3 * i, origin[1]}, 0);
    }
    assert_near(disperse_hull_spacing(&hull, INFINITY), 3 + 1e-8, 1e-8);
}

static void a_failure_proves_what_the_lemmas_say_and_no_more(void **state) {
    (void)state;
    assert_near(disperse_lattice_failure_bound(DISPERSE_METRIC_LINF, 0, 3), 6, 0);
    assert_near(disperse_lattice_failure_bound(DISPERSE_METRIC_L2, 0, 3), 6.92820323028, 1e-11);
    assert_near(disperse_lattice_failure_bound(DISPERSE_METRIC_L2, 7, 3), 6, 0);
    /* Lemma 16 the other way round: an optimum of 1 + 2 sin(a) diameters lets a lattice of
     * sin(a + 30 degrees) succeed. */
    for (int degrees = 1; degrees <= 30; degrees++) {
        const double angle = degrees * DISPERSE_PI / 180;
        assert_near(
            disperse_lattice_failure_bound(DISPERSE_METRIC_L2, 5, 5 * sin(angle + DISPERSE_PI / 6)),
            5 * (1 + 2 * sin(angle)), 1e-12);
    }
}

/* With no patience at all, every attempt that needs an augmenting path is given up at first. */
static void attempts_given_up_are_seen_through_for_the_guarantee(void **state) {
    (void)state;
    enum { COUNT = 60 };
    double centres[2 * COUNT];
    double radii[COUNT];
    for (int trial = 0; trial < 4 * FAMILY_COUNT; trial++) {
        make_disks((disk_family)(trial % FAMILY_COUNT), (uint64_t)trial, COUNT, centres, radii);
        disperse_spreading problem;
        const disperse_spread_options options = {.metric = options_in[trial % 2].metric,
                                                 .epsilon = 1e-3};
        assert_ok(disperse_spreading_start(&problem, COUNT, centres, radii, &options));
        assert_ok(disperse_bound_roughly(&problem));
        assert_ok(disperse_lattice_search(&problem, 0));
        const double factor = problem.metric == DISPERSE_METRIC_LINF ? 2 : 8.0 / 3;
        assert_at_least(plain_closest(problem.metric, COUNT, problem.best) * factor * 1.001,
                        problem.bound);
        disperse_spreading_free(&problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failure_proves_what_the_lemmas_say_and_no_more),
        cmocka_unit_test(attempts_given_up_are_seen_through_for_the_guarantee),
        cmocka_unit_test(the_matching_agrees_with_kuhn_s),
        cmocka_unit_test(placement_succeeds_where_the_lemmas_say),
        cmocka_unit_test(the_tabled_optima_match_their_closed_forms),
        cmocka_unit_test(a_hull_is_tight_where_the_answer_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
