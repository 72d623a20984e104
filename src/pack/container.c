#include "pack/container.h"

#include "core/memory.h"

/* The most inradii that a container's longest side, or the gap, may measure. */
#define MAX_THINNESS 1e5

/* An inradius spans at least this many roundings of the coordinates. */
#define MIN_RESOLUTIONS 1e3

/* The weight that always fits a square of side 1. */
#define SQUARE_CAPACITY (1 / (3 + 2 * DISPERSE_SQRT2))

pack_outline disperse_pack_rectangle(double width, double height) {
    const double shorter = disperse_min(width, height);
    return (pack_outline){.walls = {{{1, 0}, 0}, {{0, 1}, 0}, {{-1, 0}, width}, {{0, -1}, height}},
                          .wall_count = 4,
                          .size = disperse_max(width, height),
                          .height = height,
                          .right = width,
                          .area = width * height,
                          .inradius = shorter / 2,
                          .capacity = SQUARE_CAPACITY * (shorter * shorter)};
}

static const pack_outline unit_disk = {.size = 1,
                                       .height = 0.5,
                                       .left = -0.5,
                                       .right = 0.5,
                                       .bottom = -0.5,
                                       .area = DISPERSE_PI / 4,
                                       .inradius = 0.5,
                                       .capacity = SQUARE_CAPACITY / 2};

static pack_outline unit_triangle(double height, double left, double right, bool obtuse) {
    const double left_side = hypot(left, height);
    const double right_side = hypot(right, height);
    const double twice_area = height * (right - left);
    const double inradius = twice_area / (left_side + right_side + (right - left));
    /* The largest right triangle inside that shares the sharpest corner. */
    const double dot = left * right + height * height;
    const double slope = twice_area / dot;
    const double leg = disperse_min(left_side, dot / left_side);
    const double sure_radius = obtuse ? inradius : leg * slope / (1 + slope + hypot(1, slope));
    return (pack_outline){.walls = {{{height / left_side, -left / left_side}, 0},
                                    {{-height / right_side, right / right_side}, 0},
                                    {{0, -1}, height}},
                          .wall_count = 3,
                          .obtuse = obtuse,
                          .size = 1,
                          .height = height,
                          .left = left,
                          .right = right,
                          .area = twice_area / 2,
                          .inradius = inradius,
                          .capacity = sure_radius * sure_radius};
}

static double distance(pack_point a, pack_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

/* Orders the corners from the sharpest to the widest. */
static void order_corners(const double *coordinates, pack_point corners[3]) {
    for (size_t i = 0; i < 3; i++) {
        corners[i] = (pack_point){coordinates[2 * i], coordinates[2 * i + 1]};
    }
    for (size_t step = 0; step < 3; step++) {
        const size_t i = step % 2;
        const pack_point third = corners[(i + 2) % 3];
        if (distance(corners[i + 1], third) > distance(corners[i], third)) {
            const pack_point wider = corners[i];
            corners[i] = corners[i + 1];
            corners[i + 1] = wider;
        }
    }
}

static disperse_status read_triangle(const double *coordinates, double gap, bool obtuse_allowed,
                                     pack_vessel *vessel) {
    DISPERSE_TRY(disperse_check_values(coordinates, 6));
    pack_point corners[3];
    order_corners(coordinates, corners);
    const pack_point sharp = corners[0];
    const pack_point wide = corners[2];
    const double size = distance(sharp, corners[1]);
    const double top = distance(wide, corners[1]);
    if (top == 0) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const pack_point across = {(corners[1].x - wide.x) / top, (corners[1].y - wide.y) / top};
    const pack_point leg = {(wide.x - sharp.x) / size, (wide.y - sharp.y) / size};
    const double left = leg.x * across.x + leg.y * across.y;
    const double rise = leg.y * across.x - leg.x * across.y;
    if (fabs(rise) <= disperse_resolution(1)) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const double cosine = -left / hypot(left, rise);
    if (cosine > DISPERSE_PACK_RIGHT_ANGLE_TOLERANCE) {
        return DISPERSE_ACUTE_TRIANGLE;
    }
    if (cosine < -DISPERSE_PACK_RIGHT_ANGLE_TOLERANCE && !obtuse_allowed) {
        return DISPERSE_OBTUSE_TRIANGLE;
    }
    const double turn = copysign(1, rise);
    *vessel = (pack_vessel){
        .outline = unit_triangle(fabs(rise), left, left + top / size, obtuse_allowed && left > 0),
        .origin = sharp,
        .across = across,
        .up = {-turn * across.y, turn * across.x},
        .unit = 1};
    /* Widening is scaling about the incentre. */
    const double growth = gap / 2 / vessel->outline.inradius;
    const pack_point incentre = disperse_pack_corner(&vessel->outline, 0, vessel->outline.inradius);
    vessel->origin =
        gap > 0 ? pack_to_caller(vessel, -growth * incentre.x, -growth * incentre.y) : sharp;
    vessel->size = size + growth;
    return DISPERSE_OK;
}

static disperse_status read_rectangle(const double *low, const double *high, double gap,
                                      pack_vessel *vessel) {
    DISPERSE_TRY(disperse_check_values((double[]){low[0], low[1], high[0], high[1]}, 4));
    if (low[0] >= high[0] || low[1] >= high[1]) {
        return DISPERSE_EMPTY_DOMAIN;
    }
    const double width = high[0] - low[0] + gap;
    const double height = high[1] - low[1] + gap;
    const double size = disperse_max(width, height);
    const double is_wide = width > height;
    *vessel =
        (pack_vessel){.outline = disperse_pack_rectangle(disperse_min(width, height) / size, 1),
                      .size = size,
                      .origin = {low[0] - gap / 2, low[1] - gap / 2},
                      .across = {1 - is_wide, is_wide},
                      .up = {is_wide, 1 - is_wide}};
    return DISPERSE_OK;
}

static disperse_status read_disk(const double *centre, double radius, double gap,
                                 pack_vessel *vessel) {
    DISPERSE_TRY(disperse_check_values((double[]){centre[0], centre[1], radius}, 3));
    *vessel = (pack_vessel){.outline = unit_disk,
                            .size = 2 * radius + gap,
                            .origin = {centre[0], centre[1]},
                            .across = {1, 0},
                            .up = {0, 1}};
    return radius > 0 ? DISPERSE_OK : DISPERSE_EMPTY_DOMAIN;
}

static disperse_status read_shape(const disperse_pack_container *given, double gap,
                                  bool obtuse_allowed, pack_vessel *vessel) {
    switch (given->shape) {
    case DISPERSE_PACK_SQUARE:
        return read_rectangle((double[]){0, 0}, (double[]){given->side, given->side}, gap, vessel);
    case DISPERSE_PACK_RECTANGLE:
        return read_rectangle(given->low, given->high, gap, vessel);
    case DISPERSE_PACK_TRIANGLE:
        return read_triangle(given->corners, gap, obtuse_allowed, vessel);
    case DISPERSE_PACK_DISK:
        return read_disk(given->centre, given->radius, gap, vessel);
    }
    return DISPERSE_BAD_ARGUMENT;
}

static bool is_resolved(const pack_vessel *vessel, double gap) {
    const double magnitude = disperse_max(fabs(vessel->origin.x), fabs(vessel->origin.y));
    const double least =
        disperse_max(MIN_RESOLUTIONS * disperse_resolution(magnitude),
                     DISPERSE_MIN_LENGTH / (pack_is_triangle(&vessel->outline) ? 1 : 2));
    const double inradius = vessel->outline.inradius * vessel->size;
    /* A vast gap would round the walls away. */
    return vessel->outline.inradius * MAX_THINNESS >= 1 &&
           (inradius - gap / 2) * MAX_THINNESS >= gap && inradius >= least &&
           vessel->size <= 4 * DISPERSE_MAX_MAGNITUDE;
}

disperse_status disperse_pack_read_container(const disperse_pack_container *container, double gap,
                                             bool obtuse_allowed, pack_vessel *vessel) {
    pack_vessel bare = {0};
    DISPERSE_TRY(read_shape(container, 0, obtuse_allowed, &bare));
    DISPERSE_TRY(read_shape(container, gap, obtuse_allowed, vessel));
    vessel->bare = bare.outline;
    vessel->bare_size = bare.size;
    vessel->unit = 1;
    return is_resolved(&bare, 0) && is_resolved(vessel, gap) ? DISPERSE_OK
                                                             : DISPERSE_PRECISION_LIMIT;
}

void disperse_pack_set_unit(pack_vessel *vessel, double unit) {
    vessel->unit = unit;
    vessel->outline = disperse_pack_scale(&vessel->outline, vessel->size / unit);
    vessel->bare = disperse_pack_scale(&vessel->bare, vessel->bare_size / unit);
}

disperse_status disperse_pack_make_domain(const pack_outline *outline,
                                          const disperse_allocator *allocator,
                                          disperse_domain **domain) {
    const disperse_domain_options options = {.allocator = *allocator};
    const double origin[] = {0, 0};
    if (pack_is_disk(outline)) {
        return disperse_domain_create_ball(2, origin, outline->inradius, &options, domain);
    }
    if (pack_is_rectangle(outline)) {
        return disperse_domain_create_box(2, origin, (double[]){outline->right, outline->height},
                                          &options, domain);
    }
    double rows[3 * 3];
    for (size_t i = 0; i < 3; i++) {
        rows[3 * i] = -outline->walls[i].inward.x;
        rows[3 * i + 1] = -outline->walls[i].inward.y;
        rows[3 * i + 2] = outline->walls[i].offset;
    }
    return disperse_domain_create_halfspaces(2, 3, rows, &options, domain);
}

pack_outline disperse_pack_scale(const pack_outline *outline, double size) {
    const double factor = size / outline->size;
    if (pack_is_rectangle(outline)) {
        return disperse_pack_rectangle(outline->right * factor + outline->extra_width, size);
    }
    pack_outline resized = *outline;
    for (size_t i = 0; i < resized.wall_count; i++) {
        resized.walls[i].offset *= factor;
    }
    resized.size = size;
    resized.height *= factor;
    resized.bottom *= factor;
    resized.left *= factor;
    resized.right *= factor;
    resized.inradius *= factor;
    resized.area *= factor * factor;
    resized.capacity *= factor * factor;
    return resized;
}

/* The point that lies at these depths inside two walls. */
static pack_point at_depths(const pack_wall *a, double a_depth, const pack_wall *b,
                            double b_depth) {
    const double cross = a->inward.x * b->inward.y - a->inward.y * b->inward.x;
    const double from_a = a_depth - a->offset;
    /* Going along the first wall keeps the depth right even where the two are nearly parallel. */
    const double cosine = a->inward.x * b->inward.x + a->inward.y * b->inward.y;
    const double along = (b_depth - b->offset - from_a * cosine) / cross;
    return (pack_point){from_a * a->inward.x - along * a->inward.y,
                        from_a * a->inward.y + along * a->inward.x};
}

pack_point disperse_pack_corner(const pack_outline *outline, size_t index, double radius) {
    if (pack_is_disk(outline)) {
        return (pack_point){0, outline->bottom + radius};
    }
    const pack_wall *next = &outline->walls[(index + 1) % outline->wall_count];
    return at_depths(&outline->walls[index], radius, next, radius);
}

static double least_clearance(const pack_wall *wall, size_t count, const pack_disc *discs) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        least = disperse_min(least, pack_depth(wall, discs[i].x, discs[i].y) - discs[i].radius);
    }
    return least;
}

double disperse_pack_enclose(const pack_outline *outline, size_t count, pack_disc *discs) {
    double size = 0;
    if (pack_is_disk(outline)) {
        for (const pack_disc *disc = discs; disc < discs + count; disc++) {
            size = disperse_max(size, sqrt(disc->x * disc->x + disc->y * disc->y) + disc->radius);
        }
        return 2 * size;
    }
    const pack_wall *walls = outline->walls;
    const pack_point slack = at_depths(&walls[0], least_clearance(&walls[0], count, discs),
                                       &walls[1], least_clearance(&walls[1], count, discs));
    for (size_t i = 0; i < count; i++) {
        discs[i].x -= slack.x;
        discs[i].y -= slack.y;
    }
    for (size_t i = 2; i < outline->wall_count; i++) {
        const pack_wall through_origin = {walls[i].inward, 0};
        const double reach =
            -least_clearance(&through_origin, count, discs) - (i == 2 ? outline->extra_width : 0);
        size = disperse_max(size, reach * (outline->size / walls[i].offset));
    }
    return size;
}
