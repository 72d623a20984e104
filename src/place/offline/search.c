/* Many starts, each pressed until it jams, and the best kept. The attempts are the same for any
 * effort, which only decides how many are made. */
#include "place/offline/lattice.h"
#include "relax/basin_hopping.h"

enum {
    /* Tried as they are, before any is pressed. A separation gets the later ones, if they are
       cheap. */
    PLAIN_LATTICES = 12,
    MOST_PLAIN_LATTICES = 32,
    MOST_SURPLUS = 64,         /* a lattice with this many times the count is not thinned */
    ROUGH_BISECTIONS = 12,     /* of a spacing that pressing will settle */
    DEEPENING = 16,            /* of each pull inside, beside the last that missed */
    MOST_EDGES_A_SPACING = 64, /* along an outline whose edges each push a point */
    STEPS_A_PRESS = 200,
    /* Up to these counts it pays to hop, to start at random, and to press the online layout. */
    MOST_FOR_HOPS = 60,
    MOST_FOR_RANDOM_STARTS = 100,
    MOST_FOR_ONLINE_START = 1000,
    POINTS_AN_IDLE_ROUND = 128, /* the larger a layout, the less pressing it pays */
    PATIENCE = 12,              /* hops that fail in a row */
    START_PERIOD = 4, /* of so many attempts one starts at random, and one from the best */
};

/* One unit of effort is about a second from 150 points on. Too few steps leave overlaps that cost
 * more than pressing gains, so an attempt is made only when the third figure can be afforded. */
static const double work_a_point = 2e6;
static const double most_work = 3e8;
static const double least_work_a_coordinate = 5e3;

/* A separation gets this many times as much, since it is squeezed too. It also gets the third
 * figure for each point, which pays for a round or two of that. */
static const double separation_work = 1.2;

/* A layout must be better by this share to replace another. A hop that gains less than the second
 * has only found the same layout again. */
static const double least_gain = 1e-9;
static const double least_hop_gain = 1e-6;

/* Overlaps, as shares of a radius. The first press is between one that keeps an arrangement and one
 * under which it flows. Hops compare at a fraction of that, and the rest harden the result. */
static const double firm = 0.02;
static const double flowing = 0.2;
static const double firmer_for_hops = 40;
static const double softnesses[] = {5e-3, 1e-3, 1e-4, 1e-5, 1e-7, 1e-9, 1e-11};

/* In spacings: shakes that only break symmetry, that rearrange, and that forget the layout. */
static const double gentle_shake = 0.03;
static const double rough_shake = 0.3;
static const double melting_shake = 1;

/* Of a lattice that is to be pressed, in spacings. Half a row more or less decides how it fits. */
static const double most_overhang = 0.5;

typedef disperse_search search;

/* The fewest points of a better layout. */
static size_t fewest(const search *self) {
    return self->layout->points.count + !self->by_count;
}

static double unit_of_work(const search *self) {
    const double count = (double)fewest(self);
    const double work = disperse_min(work_a_point * count, most_work);
    return self->by_count ? work : separation_work * work + least_work_a_coordinate * count;
}

static bool is_optimal(const search *self) {
    return self->by_count ? self->spacing * (1 + least_gain) >= self->bound
                          : (double)self->layout->points.count >= self->bound;
}

disperse_status disperse_search_resize(search *self, size_t count) {
    const disperse_place_options *options = &self->layout->setting.options;
    disperse_bodies *bodies = &self->system.bodies;
    self->trial.count = count;
    DISPERSE_TRY(disperse_point_list_add(&self->trial, options->existing_count, options->existing));
    bodies->points = self->trial.coordinates;
    bodies->movable = count;
    bodies->count = self->trial.count;
    return DISPERSE_OK;
}

/* Pulls strays inside, and writes the trial's spacing: 0 if one stays outside. */
static disperse_status measure(const search *self, double *spacing) {
    const disperse_domain *domain = self->domain;
    disperse_kdtree earlier = disperse_kdtree_make(domain->dimension, DISPERSE_METRIC_L2);
    disperse_status status = DISPERSE_OK;
    double least = INFINITY;
    for (size_t i = 0; status == DISPERSE_OK && least > 0 && i < self->system.bodies.movable; i++) {
        double *point = disperse_point_at(&self->trial, i);
        double depth = domain->shape->depth(domain, point);
        /* In a sharp corner, a pull off one wall goes through the other unless it aims deeper. */
        double aim = 0;
        while (depth < 0 && aim < domain->diameter) {
            depth = disperse_domain_pull_inside(domain, point, aim);
            aim = DEEPENING * aim + domain->resolution;
        }
        least =
            depth >= 0 ? disperse_min(least, disperse_room_at_depth(depth, self->margin_share)) : 0;
        least = disperse_obstacles_distance(&self->existing, domain, point, least);
        least = disperse_obstacles_distance(&earlier, domain, point, least);
        status = disperse_obstacles_add(&earlier, self->context->allocator, point);
        disperse_budget_spend(&self->context->budget, self->query_work);
    }
    disperse_kdtree_free(&earlier, self->context->allocator);
    *spacing = least;
    return status;
}

disperse_status disperse_search_offer(search *self, const char *name, double gain) {
    disperse_layout *layout = self->layout;
    const size_t count = self->system.bodies.movable;
    double spacing = 0;
    DISPERSE_TRY(measure(self, &spacing));
    if (spacing >= (self->by_count ? self->spacing * (1 + gain)
                                   : disperse_least_spacing(self->domain, self->spacing))) {
        layout->points.count = 0;
        DISPERSE_TRY(disperse_point_list_add(&layout->points, count, self->trial.coordinates));
        layout->report.algorithm = name;
        self->spacing = self->by_count ? spacing : self->spacing;
    }
    return disperse_context_spend(&layout->context, 0);
}

static size_t count_in(const search *self, const disperse_lattice *lattice, double spacing,
                       size_t most) {
    return disperse_lattice_lay(self, lattice, spacing, most, 0, NULL);
}

/* Fills the trial from a lattice, at about the widest spacing that has enough points. False when
 * that is below `fits`. */
static bool lay_lattice(search *self, const disperse_lattice *lattice, double fits,
                        int bisections) {
    const size_t count = self->system.bodies.movable;
    if (count_in(self, lattice, fits, count) < count) {
        return false;
    }
    double fails = (self->by_count ? self->bound : 2 * self->spacing) * (1 + lattice->overhang);
    for (int i = 0; i < bisections; i++) {
        const double middle = (fits + fails) / 2;
        *(count_in(self, lattice, middle, count) == count ? &fits : &fails) = middle;
    }
    const size_t found = count_in(self, lattice, fits, MOST_SURPLUS * count);
    return found >= count && found < MOST_SURPLUS * count &&
           disperse_lattice_lay(self, lattice, fits, found, count, self->trial.coordinates) ==
               found;
}

static disperse_status try_plain_lattice(search *self, size_t number) {
    const disperse_lattice lattice = disperse_lattice_draw(self, number, self->spacing);
    const double spacing = self->spacing * (self->by_count ? 1 + least_gain : 1);
    const size_t count =
        self->by_count ? fewest(self) : count_in(self, &lattice, spacing, (size_t)self->bound);
    DISPERSE_TRY(disperse_search_resize(self, count));
    return count >= fewest(self) && lay_lattice(self, &lattice, spacing,
                                                self->by_count ? DISPERSE_FULL_BISECTIONS : 0)
               ? disperse_search_offer(self, "lattice", least_gain)
               : disperse_context_spend(self->context, 0);
}

/* Fills the trial with these points, shaken. Where they are too few some come twice, and where
 * there are none the centre serves. */
static void load(search *self, const disperse_point_list *points, double shake) {
    disperse_bodies *bodies = &self->system.bodies;
    disperse_random *random = &self->context->random;
    const double range = shake * self->spacing / sqrt((double)bodies->dimension);
    for (size_t i = 0; i < bodies->movable; i++) {
        const double *from = self->domain->centre;
        if (points->count > 0) {
            const size_t index =
                i < points->count ? i : disperse_random_below(random, points->count);
            from = disperse_point_at(points, index);
        }
        for (size_t axis = 0; axis < bodies->dimension; axis++) {
            disperse_point_at(&self->trial, i)[axis] =
                from[axis] + disperse_random_between(random, -range, range);
        }
    }
    bodies->scale = self->spacing;
    disperse_relaxation_disturb(&self->system);
}

/* Writes the spacing that hardening promises. */
static disperse_status press(search *self, double softness, int steps, size_t patience,
                             double *promise) {
    disperse_relaxation *system = &self->system;
    const double movable_share = (double)system->bodies.movable / (double)system->bodies.count;
    const disperse_descent descent = {.pressure = movable_share *
                                                  disperse_pressure_for(&system->bodies, softness),
                                      .most_steps = steps,
                                      .least_gain = least_hop_gain};
    disperse_budget_allow(&system->context->budget, unit_of_work(self) / 4);
    disperse_strain strain = {0};
    DISPERSE_TRY(disperse_relax(system, &descent, &strain));
    *promise = (1 + 2 * softness) / strain.energy;
    size_t kept = 0;
    return patience > 0 ? disperse_hop(system, &descent, patience, &kept) : DISPERSE_OK;
}

/* Jams the trial and eases the pressure off, for as long as it may still win. */
static disperse_status settle(search *self, double softness, size_t patience) {
    double promise = 0;
    DISPERSE_TRY(press(self, softness, STEPS_A_PRESS, 0, &promise));
    DISPERSE_TRY(press(self, patience > 0 ? softness / firmer_for_hops : softnesses[0],
                       STEPS_A_PRESS, patience, &promise));
    for (size_t i = 1; i < sizeof softnesses / sizeof *softnesses; i++) {
        DISPERSE_TRY(press(self, softnesses[i], 2 * STEPS_A_PRESS, 0, &promise));
        if (promise < self->spacing) {
            return DISPERSE_OK;
        }
    }
    return disperse_search_offer(self, "relaxed", least_gain);
}

static disperse_status attempt(search *self, size_t number) {
    disperse_random *random = &self->context->random;
    const size_t count = fewest(self);
    const size_t patience = count <= MOST_FOR_HOPS ? PATIENCE : 0;
    DISPERSE_TRY(disperse_search_resize(self, count));
    if (number % START_PERIOD == START_PERIOD - 1) {
        load(self, &self->layout->points, rough_shake);
        return settle(self, firm, patience);
    }
    disperse_lattice lattice = disperse_lattice_draw(self, number + 1, self->spacing);
    lattice.overhang = most_overhang * disperse_random_unit(random);
    const bool is_random = number % START_PERIOD == 0 && count <= MOST_FOR_RANDOM_STARTS;
    if (!is_random && lay_lattice(self, &lattice, self->spacing / 2, ROUGH_BISECTIONS)) {
        load(self, &self->trial, gentle_shake);
    } else {
        load(self, &self->online, melting_shake);
    }
    return settle(self, firm * pow(flowing / firm, disperse_random_unit(random)), patience);
}

/* Suits the walls to about the search's spacing. */
static void make_bodies(search *self) {
    const disperse_domain *domain = self->domain;
    const bool is_globe = disperse_domain_is_globe(domain);
    double perimeter = 0;
    for (size_t i = 0; i < domain->outline_count; i++) {
        const double *edge = domain->outline + 4 * i;
        perimeter += sqrt(disperse_squared_distance(edge, edge + 2, 2));
    }
    self->system.list.has_crowded_obstacles = self->existing.count > 0;
    self->system.bodies = (disperse_bodies){
        .shape = domain->dimension == 2 ? DISPERSE_BODIES_DISKS : DISPERSE_BODIES_BALLS,
        .dimension = domain->dimension,
        .is_on_sphere = is_globe,
        .domain = domain->is_boundless ? NULL : domain,
        .wall_share = 2 * self->margin_share,
        .has_one_wall =
            self->spacing * (double)domain->outline_count > MOST_EDGES_A_SPACING * perimeter,
        .wall_work =
            domain->depth_cost * (domain->outline_count > 0 || is_globe ? 1 : domain->dimension)};
}

static void set_deadline(search *self) {
    const double length = self->by_count ? (double)(fewest(self) * self->trial.dimension) : 0;
    self->deadline = (double)self->started + self->layout->effort * unit_of_work(self) -
                     least_work_a_coordinate * length;
}

/* The deadline moves on as the layout grows, but never once it has passed: it may have cut a step
 * short, which a run with more effort would have finished. */
static bool may_go_on(search *self) {
    if ((double)self->context->budget.spent >= self->deadline) {
        return false;
    }
    set_deadline(self);
    return !is_optimal(self);
}

/* Squeezes points in until some rounds in a row have added none. */
static disperse_status squeeze(search *self) {
    for (size_t idle = 0; idle <= fewest(self) / POINTS_AN_IDLE_ROUND && may_go_on(self);) {
        const size_t before = fewest(self);
        DISPERSE_TRY(disperse_search_squeeze(self));
        idle = fewest(self) > before ? 0 : idle + 1;
    }
    return DISPERSE_OK;
}

disperse_status disperse_search_improve(search *self) {
    disperse_context *context = self->context;
    const size_t count = fewest(self);
    self->started = context->budget.spent;
    disperse_context_begin(context, 1, self->layout->effort * unit_of_work(self));
    make_bodies(self);
    DISPERSE_TRY(disperse_search_resize(self, count));
    if (count == 1) {
        load(self, &(disperse_point_list){0}, 0);
        DISPERSE_TRY(disperse_search_offer(self, "centre", 0));
    }
    /* Where the width of a strip caps the spacing, this start wins, and uses the whole length. */
    if (self->by_count && count <= MOST_FOR_ONLINE_START && !is_optimal(self)) {
        load(self, &self->online, gentle_shake);
        DISPERSE_TRY(settle(self, firm, 0));
    }
    const double cheap = self->by_count ? 0 : (double)self->started + unit_of_work(self) / 8;
    for (size_t i = 0;
         i < ((double)context->budget.spent < cheap ? MOST_PLAIN_LATTICES : PLAIN_LATTICES); i++) {
        DISPERSE_TRY(try_plain_lattice(self, i));
    }
    set_deadline(self);
    for (size_t number = 0; may_go_on(self); number++) {
        DISPERSE_TRY(self->by_count ? DISPERSE_OK : squeeze(self));
        DISPERSE_TRY(may_go_on(self) ? attempt(self, number) : DISPERSE_OK);
    }
    return DISPERSE_OK;
}
