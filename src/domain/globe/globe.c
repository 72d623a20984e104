#include "domain/globe/globe.h"

#include "core/memory.h"
#include "domain/globe/unroll.h"

enum {
    PULL_STEPS = 4,    /* a step off one edge of a corner may land too near the other */
    COST_A_LEVEL = 16, /* of a depth query, for each level of the tree */
    ROUNDINGS = 8,     /* in resolutions of a unit vector: degrees, sines and turning them */
    FEWEST_STEPS = 256 /* of the resolution across a region */
};

/* More than the relative rounding in an area or a perimeter. */
static const double area_error = 1e-8;

static const disperse_globe *globe_of(const disperse_domain *domain) {
    return (const disperse_globe *)domain;
}

static void import_point(const disperse_domain *domain, const double *given, double *point) {
    disperse_sphere_position((double[]){given[0], given[1]}, point);
    disperse_frame_enter(&globe_of(domain)->frame, point);
}

static void export_point(const disperse_domain *domain, const double *point, double *given) {
    disperse_frame_point(&globe_of(domain)->frame, point, given);
}

/* From the chord to the boundary to a view's depth, and from that to the angle. */
static double view_depth(const disperse_globe *self, double chord) {
    if (!self->is_view) {
        return chord;
    }
    const double angle = disperse_sphere_angle(chord) - self->margin;
    return self->is_halved ? sin(disperse_clamp(angle, -DISPERSE_PI / 2, DISPERSE_PI / 2))
                           : 2 * sin(disperse_max(angle, -DISPERSE_PI) / 2);
}

static double angle_at(const disperse_globe *self, double depth) {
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
static disperse_foot find_foot(const disperse_globe *self, const double *position,
                               const disperse_vicinity *vicinity, disperse_wall_list *walls) {
    if (!self->chart) {
        return foot_on_cap(self->radius, position);
    }
    disperse_foot foot = disperse_coast_foot(&self->coast, position, vicinity, walls);
    if (foot.is_corner) {
        double point[2];
        export_point(&self->base, position, point);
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
    const disperse_globe *self = globe_of(domain);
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
    const disperse_globe *self = globe_of(domain);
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
    const disperse_globe *self = globe_of(domain);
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
    disperse_globe *self = (disperse_globe *)domain;
    if (!self->is_view) {
        disperse_domain_destroy(self->chart);
        disperse_coast_free(&self->coast, &domain->allocator);
    }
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

static disperse_status hand_over(disperse_globe *self, disperse_domain **domain) {
    disperse_globe *made = disperse_allocate(&self->base.allocator, 1, sizeof *made);
    if (!made) {
        globe_release(&self->base);
        return DISPERSE_NO_MEMORY;
    }
    *made = *self;
    *domain = &made->base;
    return DISPERSE_OK;
}

/* Fills in the common fields, from a box round the boundary. A coordinate is greatest there, or
 * else at the end of its axis. */
static disperse_status finish(disperse_globe *self, const double *low, const double *high,
                              disperse_domain **domain) {
    disperse_domain *base = &self->base;
    base->shape = &globe_shape;
    base->dimension = DISPERSE_SPHERE_AXES;
    base->given_dimension = 2;
    base->globe_radius = DISPERSE_EARTH_RADIUS;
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
    if (base->diameter < FEWEST_STEPS * base->resolution) {
        globe_release(base);
        return DISPERSE_PRECISION_LIMIT;
    }
    return hand_over(self, domain);
}

disperse_status disperse_globe_create_cap(const double *centre, double metres,
                                          const disperse_allocator *allocator,
                                          disperse_domain **domain) {
    const double radius = disperse_min(metres / DISPERSE_EARTH_RADIUS, DISPERSE_PI);
    const double up = radius / DISPERSE_DEGREE;
    const double across =
        fabs(centre[1]) + up < 90
            ? asin(disperse_min(sin(radius) / cos(centre[1] * DISPERSE_DEGREE), 1)) /
                  DISPERSE_DEGREE
            : 360;
    const double longitude = remainder(centre[0], 360);
    const bool is_cut = fabs(longitude) + across > 180;
    disperse_globe self = {
        .base = {.allocator = *allocator, .is_boundless = radius == DISPERSE_PI},
        .frame = disperse_frame_at((double[]){longitude, centre[1]}),
        .low = {is_cut ? -180 : longitude - across, disperse_max(centre[1] - up, -90)},
        .high = {is_cut ? 180 : longitude + across, disperse_min(centre[1] + up, 90)},
        .radius = radius};
    return finish(&self, (double[]){-sin(radius), -sin(radius), cos(radius)},
                  (double[]){sin(radius), sin(radius), cos(radius)}, domain);
}

disperse_status disperse_globe_create_polygon(const disperse_polygon *polygon,
                                              const disperse_allocator *allocator,
                                              disperse_domain **domain) {
    disperse_globe self = {.base.allocator = *allocator};
    const disperse_status status = disperse_unroll(polygon, allocator, &self.chart);
    if (status != DISPERSE_OK || !disperse_coast_build(&self.coast, self.chart, &self.frame)) {
        globe_release(&self.base);
        return status != DISPERSE_OK ? status : DISPERSE_NO_MEMORY;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        self.low[axis] = disperse_max(self.chart->low[axis], -180);
        self.high[axis] = disperse_min(self.chart->high[axis], 180);
    }
    if (self.coast.count == 0 && self.coast.area < DISPERSE_PI) {
        globe_release(&self.base);
        return DISPERSE_EMPTY_DOMAIN;
    }
    self.base.is_boundless = self.coast.count == 0;
    self.radius = disperse_sphere_angle(sqrt(self.coast.area * (1 + area_error) / DISPERSE_PI));
    return finish(&self, self.coast.low, self.coast.high, domain);
}

disperse_status disperse_globe_view(const disperse_domain *whole, double metres,
                                    const disperse_allocator *allocator, disperse_domain **domain) {
    disperse_globe self = *globe_of(whole);
    self.base.allocator = *allocator;
    self.is_view = true;
    self.margin = metres / whole->globe_radius;
    self.is_halved = metres == 0;
    return self.margin < self.radius ? hand_over(&self, domain) : DISPERSE_EMPTY_DOMAIN;
}
