#include "domain/globe/globe.h"

#include "domain/globe/coast.h"

enum {
    PULL_STEPS = 4,    /* a step off one edge of a corner may land too near the other */
    COST_A_LEVEL = 16, /* of a depth query, for each level of the tree */
    ROUNDINGS = 8,     /* in resolutions of a unit vector: degrees, sines and turning them */
    FEWEST_STEPS = 256 /* of the resolution across a region */
};

/* More than the relative rounding in an area or a perimeter. */
static const double area_error = 1e-8;

typedef struct globe {
    disperse_domain base;
    disperse_frame frame;
    double low[2], high[2]; /* longitudes and latitudes */
    double radius;          /* of a cap, as an angle; otherwise of a cap with at least its area */
    disperse_domain *chart; /* of a polygon: unrolled, to tell inside from outside */
    disperse_coast coast;
    /* A view borrows those two. */
    bool is_view;
    double margin;  /* an angle that is taken off every depth */
    bool is_halved; /* a depth is half the chord of twice its angle */
} globe;

static const globe *globe_of(const disperse_domain *domain) {
    return (const globe *)domain;
}

static void import_point(const disperse_domain *domain, const double *given, double *point) {
    disperse_sphere_position((double[]){given[0], given[1]}, point);
    disperse_frame_enter(&globe_of(domain)->frame, point);
}

static void export_point(const disperse_domain *domain, const double *point, double *given) {
    disperse_frame_point(&globe_of(domain)->frame, point, given);
}

/* From the chord to the boundary to a view's depth, and from that to the angle. */
static double view_depth(const globe *self, double chord) {
    if (!self->is_view) {
        return chord;
    }
    const double angle = disperse_sphere_angle(chord) - self->margin;
    return self->is_halved ? sin(disperse_clamp(angle, -DISPERSE_PI / 2, DISPERSE_PI / 2))
                           : 2 * sin(disperse_max(angle, -DISPERSE_PI) / 2);
}

static double angle_at(const globe *self, double depth) {
    return self->margin +
           (self->is_halved ? disperse_sphere_angle(2 * depth) / 2 : disperse_sphere_angle(depth));
}

static disperse_foot foot_on_cap(double radius, const double *position) {
    const double aside = hypot(position[0], position[1]);
    const double x = aside > DISPERSE_MIN_LENGTH ? position[0] / aside : 1;
    const double y = aside > DISPERSE_MIN_LENGTH ? position[1] / aside : 0;
    const double sine = sin(radius);
    const double cosine = cos(radius);
    return (disperse_foot){.point = {x * sine, y * sine, cosine},
                           .inward = {-x * cosine, -y * cosine, sine},
                           .depth = 2 * sin((radius - atan2(aside, position[2])) / 2)};
}

/* At a corner, the way in is along the line through the position, unless that is all rounding. */
static disperse_foot find_foot(const globe *self, const double *position,
                               const disperse_vicinity *vicinity, disperse_wall_list *walls) {
    if (!self->chart) {
        return foot_on_cap(self->radius, position);
    }
    disperse_foot foot = disperse_coast_foot(&self->coast, position, vicinity, walls);
    if (foot.is_corner) {
        double point[2];
        export_point(&self->base, position, point);
        /* A pole is on the chart's outline, even where it is deep in the region. */
        const double highest = 90 - DISPERSE_TOUCHING * self->chart->resolution;
        point[1] = disperse_clamp(point[1], -highest, highest);
        const double sign = self->chart->shape->depth(self->chart, point) < 0 ? -1 : 1;
        foot.depth = sign * fabs(foot.depth);
        for (size_t axis = 0; fabs(foot.depth) > self->base.resolution && axis < 3; axis++) {
            foot.inward[axis] = sign * (position[axis] - foot.point[axis]);
        }
    }
    return foot;
}

static disperse_vicinity globe_vicinity(const disperse_domain *domain, const double *centre,
                                        double radius) {
    const disperse_coast *coast = &globe_of(domain)->coast;
    return coast->count > 0 ? disperse_coast_vicinity(coast, centre, radius + domain->resolution)
                            : (disperse_vicinity){0};
}

static double globe_depth_near(const disperse_domain *domain, const disperse_vicinity *vicinity,
                               const double *position) {
    return view_depth(globe_of(domain),
                      find_foot(globe_of(domain), position, vicinity, NULL).depth);
}

static double globe_depth(const disperse_domain *domain, const double *point) {
    double position[3] = {point[0], point[1], point[2]};
    disperse_sphere_normalise(position);
    return domain->is_boundless ? (double)INFINITY : globe_depth_near(domain, NULL, position);
}

/* Where a step in from the foot misses, as at a sharp corner, the chart knows a way. */
static void globe_pull_inside(const disperse_domain *domain, double *point, double margin) {
    const globe *self = globe_of(domain);
    disperse_sphere_normalise(point);
    const int steps = domain->is_boundless ? 0 : margin + self->margin > 0 ? PULL_STEPS : 1;
    for (int step = 1; step <= steps; step++) {
        disperse_foot foot = find_foot(self, point, NULL, NULL);
        if (view_depth(self, foot.depth) >= margin) {
            return;
        }
        const double angle =
            disperse_min(angle_at(self, margin) + 2 * step * domain->resolution, self->radius);
        if (foot.is_corner && foot.depth < 0 && margin + self->margin <= domain->resolution) {
            double given[2];
            export_point(domain, foot.point, given);
            self->chart->shape->pull_inside(self->chart, given, angle / DISPERSE_DEGREE);
            import_point(domain, given, point);
            continue;
        }
        disperse_sphere_tangent(foot.point, foot.inward, foot.inward);
        for (size_t axis = 0; axis < 3; axis++) {
            point[axis] = cos(angle) * foot.point[axis] + sin(angle) * foot.inward[axis];
        }
        disperse_sphere_normalise(point);
    }
}

static void globe_walls(const disperse_domain *domain, const double *point,
                        disperse_wall_list *list) {
    const globe *self = globe_of(domain);
    if (domain->is_boundless) {
        return;
    }
    list->reach = disperse_sphere_chord(angle_at(self, list->reach));
    const disperse_foot foot = find_foot(self, point, NULL, list);
    list->count = foot.depth > 0 ? list->count : 0;
    double *normal =
        list->count == 0 || foot.is_corner ? disperse_wall_list_add(list, foot.depth) : NULL;
    if (normal) {
        disperse_sphere_tangent(point, foot.inward, normal);
    }
    for (size_t i = 0; i < list->count; i++) {
        list->walls[i].depth = view_depth(self, list->walls[i].depth);
    }
}

static double cap_area(double radius) {
    const double half_chord = sin(disperse_clamp(radius, 0, DISPERSE_PI) / 2);
    return 4 * DISPERSE_PI * half_chord * half_chord;
}

/* METHOD.md has the arguments. */
static bool globe_may_hold(const disperse_domain *domain, size_t count, double spacing,
                           double depth) {
    const globe *self = globe_of(domain);
    const double inset = domain->is_boundless ? 0 : angle_at(self, depth);
    if (inset > self->radius + domain->resolution || count < 2) {
        return inset <= self->radius + domain->resolution;
    }
    const double angle = disperse_sphere_angle(spacing);
    const double excess = DISPERSE_PI / 3 / ((double)count - 2);
    const double sine = sin(DISPERSE_PI / 6 + excess);
    const double squared = 4 * sin(excess) * sin(DISPERSE_PI / 3 + excess) / (sine * sine);
    const double beyond = angle / 2 - inset + domain->resolution;
    const double room = self->chart && beyond > 0
                            ? self->coast.area + beyond * (self->coast.perimeter +
                                                           self->coast.loops * DISPERSE_PI * beyond)
                            : cap_area(self->radius + beyond);
    return (count == 2 || spacing * spacing <= disperse_round_up(squared)) &&
           (self->chart || angle <= 2 * (self->radius - inset + domain->resolution)) &&
           (double)count * cap_area(angle / 2) <= room * (1 + area_error);
}

static void globe_release(disperse_domain *domain) {
    disperse_domain_destroy(globe_of(domain)->is_view ? NULL : globe_of(domain)->chart);
}

static const disperse_shape globe_shape = {.kind = DISPERSE_DOMAIN_GLOBE,
                                           .depth = globe_depth,
                                           .pull_inside = globe_pull_inside,
                                           .walls = globe_walls,
                                           .may_hold = globe_may_hold,
                                           .vicinity = globe_vicinity,
                                           .depth_near = globe_depth_near,
                                           .import_point = import_point,
                                           .export_point = export_point,
                                           .release = globe_release};

/* Fills in the common fields, from a box round the boundary. A coordinate is greatest there, or
 * else at the end of its axis. */
static disperse_status finish(globe *self, const double *low, const double *high) {
    disperse_domain *base = &self->base;
    base->given_low = self->low;
    base->given_high = self->high;
    base->resolution = disperse_max(ROUNDINGS * disperse_resolution(1), self->coast.error);
    base->depth_cost = (size_t)(COST_A_LEVEL * log2((double)self->coast.count + 2));
    base->centre[2] = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        double end[3] = {0};
        end[axis] = -1;
        base->low[axis] = (globe_depth(base, end) >= 0 ? -1 : low[axis]) - base->resolution;
        end[axis] = 1;
        base->high[axis] = (globe_depth(base, end) >= 0 ? 1 : high[axis]) + base->resolution;
    }
    base->diameter = disperse_min(sqrt(disperse_squared_distance(base->low, base->high, 3)), 2);
    return base->diameter < FEWEST_STEPS * base->resolution ? DISPERSE_PRECISION_LIMIT
                                                            : DISPERSE_OK;
}

static disperse_status set_cap(globe *self, const double *centre, double metres) {
    DISPERSE_TRY(centre ? disperse_check_values((double[]){centre[0], centre[1], metres}, 3)
                        : DISPERSE_BAD_ARGUMENT);
    if (fabs(centre[1]) > 90) {
        return DISPERSE_BAD_LATITUDE;
    }
    if (metres <= 0) {
        return metres < 0 ? DISPERSE_NEGATIVE_RADIUS : DISPERSE_EMPTY_DOMAIN;
    }
    const double radius = disperse_min(metres / DISPERSE_EARTH_RADIUS, DISPERSE_PI);
    const double up = radius / DISPERSE_DEGREE;
    const double across =
        fabs(centre[1]) + up < 90
            ? asin(disperse_min(sin(radius) / cos(centre[1] * DISPERSE_DEGREE), 1)) /
                  DISPERSE_DEGREE
            : 360;
    const double longitude = remainder(centre[0], 360);
    const bool is_cut = fabs(longitude) + across > 180;
    self->base.is_boundless = radius == DISPERSE_PI;
    self->frame = disperse_frame_at((double[]){longitude, centre[1]});
    self->radius = radius;
    self->low[0] = is_cut ? -180 : longitude - across;
    self->high[0] = is_cut ? 180 : longitude + across;
    self->low[1] = disperse_max(centre[1] - up, -90);
    self->high[1] = disperse_min(centre[1] + up, 90);
    return finish(self, (double[]){-sin(radius), -sin(radius), cos(radius)},
                  (double[]){sin(radius), sin(radius), cos(radius)});
}

disperse_status disperse_globe_create_cap(size_t dimension, const double *centre, double metres,
                                          const disperse_domain_options *options,
                                          disperse_domain **domain) {
    DISPERSE_TRY(disperse_domain_begin(&globe_shape, sizeof(globe), dimension, options, domain));
    return disperse_domain_end(set_cap((globe *)*domain, centre, metres), domain);
}

disperse_status disperse_globe_wrap(disperse_domain **domain) {
    disperse_domain *chart = *domain;
    const disperse_domain_options options = {.allocator = chart->allocator, .geo = true};
    if (disperse_domain_begin(&globe_shape, sizeof(globe), 2, &options, domain) != DISPERSE_OK) {
        *domain = chart;
        return DISPERSE_NO_MEMORY;
    }
    globe *self = (globe *)*domain;
    disperse_domain *base = &self->base;
    self->chart = chart;
    if (!disperse_coast_build(&self->coast, chart, base, &self->frame)) {
        return DISPERSE_NO_MEMORY;
    }
    if (self->coast.count == 0 && self->coast.area < DISPERSE_PI) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        self->low[axis] = disperse_max(chart->low[axis], -180);
        self->high[axis] = disperse_min(chart->high[axis], 180);
    }
    base->is_boundless = self->coast.count == 0;
    self->radius = disperse_sphere_angle(sqrt(self->coast.area * (1 + area_error) / DISPERSE_PI));
    return finish(self, self->coast.low, self->coast.high);
}

disperse_status disperse_globe_view(const disperse_domain *whole, double metres,
                                    const disperse_allocator *allocator, disperse_domain **domain) {
    globe *self = disperse_allocate(allocator, 1, sizeof *self);
    if (!self) {
        return DISPERSE_NO_MEMORY;
    }
    *self = *globe_of(whole);
    self->base.allocator = *allocator;
    self->base.arena = (disperse_arena){0};
    self->is_view = true;
    self->margin = metres / whole->globe_radius;
    self->is_halved = metres == 0;
    *domain = &self->base;
    return disperse_domain_end(self->margin < self->radius ? DISPERSE_OK : DISPERSE_EMPTY_DOMAIN,
                               domain);
}
