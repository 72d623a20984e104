#include "place/offline/field.h"

#include "place/obstacles.h"

enum {
    DEEPENING = 16,           /* of each pull, beside the last that missed */
    WORK_A_QUERY = 25,        /* of a kd-tree, for each axis */
    MOST_EDGES_A_SPACING = 64 /* along an outline whose edges each push a point */
};

disperse_status disperse_field_start(disperse_field *field, disperse_layout *layout) {
    const disperse_setting *setting = &layout->setting;
    const disperse_domain *domain = setting->domain;
    const disperse_bodies bodies = {.shape = domain->dimension == 2 ? DISPERSE_BODIES_DISKS
                                                                    : DISPERSE_BODIES_BALLS,
                                    .dimension = domain->dimension,
                                    .is_on_sphere = disperse_domain_is_globe(domain),
                                    .domain = domain->is_boundless ? NULL : domain,
                                    .wall_share = 2 * setting->margin_share};
    *field = (disperse_field){.domain = domain,
                              .margin_share = setting->margin_share,
                              .system = {.context = &layout->context, .bodies = bodies}};
    field->system.list.has_crowded_obstacles = setting->options.existing_count > 0;
    return disperse_obstacles_start(&field->existing, domain, layout->context.allocator,
                                    setting->options.existing_count, setting->options.existing);
}

void disperse_field_expect(disperse_field *field, double spacing) {
    const disperse_domain *domain = field->domain;
    double perimeter = 0;
    for (size_t i = 0; i < domain->outline_count; i++) {
        perimeter += sqrt(
            disperse_squared_distance(domain->outline + 4 * i, domain->outline + 4 * i + 2, 2));
    }
    field->system.bodies.has_one_wall =
        spacing * (double)domain->outline_count > MOST_EDGES_A_SPACING * perimeter;
    field->system.bodies.wall_work =
        domain->depth_cost *
        (domain->outline_count > 0 || disperse_domain_is_globe(domain) ? 1 : domain->dimension);
}

void disperse_field_free(disperse_field *field) {
    disperse_kdtree_free(&field->existing, field->system.context->allocator);
    disperse_relaxation_free(&field->system);
}

static void spend_on_query(const disperse_field *field) {
    disperse_budget_spend(&field->system.context->budget,
                          field->domain->depth_cost + WORK_A_QUERY * field->domain->dimension);
}

double disperse_field_leeway(const disperse_field *field, const double *point, double spacing) {
    const disperse_domain *domain = field->domain;
    const double leeway = domain->shape->depth(domain, point) - field->margin_share * spacing;
    spend_on_query(field);
    return leeway > -spacing && field->existing.count > 0
               ? disperse_obstacles_distance(&field->existing, domain, point, leeway + spacing) -
                     spacing
               : leeway;
}

bool disperse_field_draw(const disperse_field *field, const double *from, double spacing,
                         double *place) {
    /* Uniform draws of this range have a root mean square length of the spacing. */
    const double range = spacing * sqrt(3 / (double)field->domain->given_dimension);
    for (size_t axis = 0; axis < field->domain->dimension; axis++) {
        place[axis] =
            from[axis] + disperse_random_between(&field->system.context->random, -range, range);
    }
    spend_on_query(field);
    const double margin = field->margin_share * spacing;
    return disperse_domain_pull_inside(field->domain, place, margin) >= margin / 2;
}

disperse_status disperse_field_measure(const disperse_field *field, size_t count, double *points,
                                       double *spacing) {
    const disperse_domain *domain = field->domain;
    const disperse_allocator *allocator = field->system.context->allocator;
    disperse_kdtree earlier = disperse_kdtree_make(domain->dimension, DISPERSE_METRIC_L2);
    bool has_memory = true;
    double least = INFINITY;
    for (size_t i = 0; has_memory && least > 0 && i < count; i++) {
        double *point = points + i * domain->dimension;
        double depth = domain->shape->depth(domain, point);
        /* In a sharp corner, a pull off one wall goes through the other unless it aims deeper. */
        double aim = 0;
        while (depth < 0 && aim < domain->diameter) {
            depth = disperse_domain_pull_inside(domain, point, aim);
            aim = DEEPENING * aim + domain->resolution;
        }
        least = depth >= 0 ? disperse_min(least, disperse_room_at_depth(depth, field->margin_share))
                           : 0;
        least = disperse_obstacles_distance(&field->existing, domain, point, least);
        least = disperse_obstacles_distance(&earlier, domain, point, least);
        has_memory = disperse_kdtree_insert(&earlier, allocator, point);
        spend_on_query(field);
    }
    disperse_kdtree_free(&earlier, allocator);
    *spacing = least;
    return has_memory ? DISPERSE_OK : DISPERSE_NO_MEMORY;
}
