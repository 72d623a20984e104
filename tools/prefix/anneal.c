#include "anneal.h"

#include "core/numbers.h"

#include <string.h>

/* Where each kind of move ends in a uniform draw. The rest are exchanges with far ranks. */
static const double long_shifts = 0.1;
static const double shifts = 0.45;
static const double nearest_sites = 0.5;
static const double any_sites = 0.7;
static const double near_exchanges = 0.9;

/* A shift reaches this many radii, times the root of the heat and a share of the point's strain. */
static const double long_reach = 6;
static const double short_reach = 1.5;
static const double strain_share = 0.125;

/* The first point's shortfall weighs 1 + 48 / 8, and the excess has halved by the ninth. */
static const double early_weight = 48;
enum { EARLY_RANKS = 8, NEAR_RANKS = 6 /* a near exchange spans the rank over this */ };

/* Each tier ends at four times the rank of the last, where radii have halved. */
enum { FIRST_TIER_SIZE = 32, TIERS = 6, MOST_CELLS_A_SIDE = 128, NO_POINT = -1 };

/* The points of one range of ranks, in square cells as wide as their largest radius. */
typedef struct tier {
    int cells_a_side;
    double radius;
    int first_in_cell[MOST_CELLS_A_SIDE * MOST_CELLS_A_SIDE];
} tier;

typedef struct layout {
    sequence *sequence;
    const double *radii;
    int next_in_cell[MOST_POINTS];
    tier tiers[TIERS];
} layout;

static int tier_start(int level) {
    return level == 0 ? 0 : FIRST_TIER_SIZE << (2 * (level - 1));
}

static int cell_along(const tier *grid, double coordinate) {
    return (int)disperse_clamp(coordinate * grid->cells_a_side, 0, grid->cells_a_side - 1);
}

static int *cell_of(layout *self, int rank) {
    int level = 0;
    while (rank >= tier_start(level + 1)) {
        level++;
    }
    tier *grid = &self->tiers[level];
    const double *point = self->sequence->points[rank];
    return &grid->first_in_cell[cell_along(grid, point[1]) * grid->cells_a_side +
                                cell_along(grid, point[0])];
}

static void link_point(layout *self, int rank) {
    int *first = cell_of(self, rank);
    self->next_in_cell[rank] = *first;
    *first = rank;
}

static void move_point(layout *self, int rank, const double *point, bool stray) {
    int *link = cell_of(self, rank);
    while (*link != rank) {
        link = &self->next_in_cell[*link];
    }
    *link = self->next_in_cell[rank];
    memcpy(self->sequence->points[rank], point, 2 * sizeof *point);
    self->sequence->strays[rank] = stray;
    link_point(self, rank);
}

static void index_points(layout *self) {
    for (int level = 0; level < TIERS; level++) {
        tier *grid = &self->tiers[level];
        grid->radius = self->radii[tier_start(level)];
        grid->cells_a_side = (int)disperse_min(1 / grid->radius, MOST_CELLS_A_SIDE);
        for (int cell = 0; cell < grid->cells_a_side * grid->cells_a_side; cell++) {
            grid->first_in_cell[cell] = NO_POINT;
        }
    }
    for (int rank = 0; rank < self->sequence->count; rank++) {
        link_point(self, rank);
    }
}

/* The first points press on many others, and would otherwise take more than their share. */
static double squared_shortfall(double share, int rank) {
    return share < 1 ? (1 - share) * (1 - share) * (1 + early_weight / (rank + EARLY_RANKS)) : 0;
}

static double strain_in_cell(const layout *self, int first, int rank, const double *point) {
    double strain = 0;
    for (int other = first; other != NO_POINT; other = self->next_in_cell[other]) {
        const int later = other > rank ? other : rank;
        const double radius = self->radii[later];
        const double squared = disperse_squared_distance(point, self->sequence->points[other], 2);
        if (squared < radius * radius && other != rank) {
            strain += squared_shortfall(sqrt(squared) / radius, later);
        }
    }
    return strain;
}

/* What the point of this rank would add, were it at `point`. It stops counting at `limit`. */
static double strain_at(const layout *self, int rank, const double *point, double limit) {
    const double radius = self->radii[rank];
    double strain = squared_shortfall((0.5 - fabs(point[0] - 0.5)) / radius, rank) +
                    squared_shortfall((0.5 - fabs(point[1] - 0.5)) / radius, rank);
    for (int level = 0; strain < limit && tier_start(level) < self->sequence->count; level++) {
        const tier *grid = &self->tiers[level];
        const double reach = disperse_min(radius, grid->radius);
        const int left = cell_along(grid, point[0] - reach);
        const int right = cell_along(grid, point[0] + reach);
        const int top = cell_along(grid, point[1] + reach);
        for (int row = cell_along(grid, point[1] - reach); row <= top; row++) {
            for (int column = left; column <= right; column++) {
                const int first = grid->first_in_cell[row * grid->cells_a_side + column];
                strain += strain_in_cell(self, first, rank, point);
            }
        }
    }
    return strain;
}

static double strain_of(const layout *self, int rank) {
    return strain_at(self, rank, self->sequence->points[rank], INFINITY);
}

static void try_position(layout *self, int rank, const double *point, bool stray, double budget) {
    if (strain_at(self, rank, point, budget) < budget) {
        move_point(self, rank, point, stray);
    }
}

static void exchange(layout *self, int a, int b) {
    const sequence *points = self->sequence;
    const double held[2] = {points->points[a][0], points->points[a][1]};
    const bool held_strays = points->strays[a];
    move_point(self, a, points->points[b], points->strays[b]);
    move_point(self, b, held, held_strays);
}

static void try_exchange(layout *self, int rank, int other, double budget) {
    if (other < self->sequence->count) {
        budget += strain_of(self, other);
        exchange(self, rank, other);
        if (strain_of(self, rank) + strain_of(self, other) >= budget) {
            exchange(self, rank, other);
        }
    }
}

/* Tries one of: a shift, the nearest lattice site, any lattice site, a later point's rank. */
static void try_move(layout *self, int rank, const lattice_sites *sites, double stray_cost,
                     double temperature, disperse_random *random) {
    const double *now = self->sequence->points[rank];
    const double strain = strain_of(self, rank);
    const double budget = strain - temperature * log(1 - disperse_random_unit(random));
    const double saved = self->sequence->strays[rank] ? stray_cost : 0;
    const double choice = disperse_random_unit(random);
    if (choice < shifts) {
        const double reach = self->radii[rank] * sqrt(temperature + strain_share * strain) *
                             (choice < long_shifts ? long_reach : short_reach);
        const double x = now[0] + disperse_random_between(random, -reach, reach);
        const double y = now[1] + disperse_random_between(random, -reach, reach);
        try_position(self, rank, (double[]){x, y}, true, budget + saved - stray_cost);
    } else if (choice < any_sites) {
        const size_t site = choice < nearest_sites
                                ? disperse_kdtree_nearest(&sites->tree, now, 2, NULL)
                                : disperse_random_below(random, sites->tree.count);
        try_position(self, rank, sites->list.points[site], false, budget + saved);
    } else {
        const int span = 2 + (choice < near_exchanges ? rank / NEAR_RANKS : rank);
        try_exchange(self, rank, rank + 1 + (int)disperse_random_below(random, (size_t)span),
                     budget);
    }
}

double anneal(sequence *points, const double *radii, const lattice_sites *sites,
              const cooling *plan, disperse_random *random) {
    static layout self;
    self.sequence = points;
    self.radii = radii;
    index_points(&self);
    for (int sweep = 0; sweep < plan->sweeps; sweep++) {
        const double temperature =
            plan->hot * pow(plan->cold / plan->hot, (double)sweep / plan->sweeps);
        for (int rank = plan->pinned; rank < points->count; rank++) {
            try_move(&self, rank, sites, plan->stray_cost, temperature, random);
        }
    }
    double energy = 0;
    for (int rank = 0; rank < points->count; rank++) {
        energy += strain_of(&self, rank) + (points->strays[rank] ? plan->stray_cost : 0);
    }
    return energy;
}
