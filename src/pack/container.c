#include "pack/container.h"

/* The most inradii that a triangle's longest side may measure. */
#define MAX_THINNESS 1e5

/* An inradius spans at least this many roundings of the coordinates. */
#define MIN_RESOLUTIONS 1e3

static pack_outline unit_square(void) {
    return (pack_outline){.walls = {{{1, 0}, 0}, {{0, 1}, 0}, {{-1, 0}, 1}, {{0, -1}, 1}},
                          .wall_count = 4,
                          .size = 1,
                          .height = 1,
                          .right = 1,
                          .area = 1,
                          .inradius = 0.5,
                          .capacity = 1 / (3 + 2 * DISPERSE_SQRT2)};
}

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

static disperse_status read_triangle(const double *coordinates, bool obtuse_allowed,
                                     pack_outline *outline, pack_frame *frame) {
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
    *frame = (pack_frame){sharp, across, {-turn * across.y, turn * across.x}, size, 1};
    *outline = unit_triangle(fabs(rise), left, left + top / size, obtuse_allowed && left > 0);
    const double resolution = disperse_resolution(disperse_max(fabs(sharp.x), fabs(sharp.y)));
    const double least = disperse_max(MIN_RESOLUTIONS * resolution, DISPERSE_MIN_LENGTH);
    return outline->inradius * MAX_THINNESS < 1 || outline->inradius * size < least
               ? DISPERSE_PRECISION_LIMIT
               : DISPERSE_OK;
}

disperse_status disperse_pack_read_container(const disperse_pack_container *container,
                                             bool obtuse_allowed, pack_outline *outline,
                                             pack_frame *frame) {
    const bool square = container->shape == DISPERSE_PACK_SQUARE;
    if (!square && container->shape != DISPERSE_PACK_TRIANGLE) {
        return DISPERSE_BAD_ARGUMENT;
    }
    const disperse_status status = square ? disperse_check_values(&container->side, 1)
                                          : disperse_check_values(container->corners, 6);
    if (status != DISPERSE_OK) {
        return status;
    }
    if (!square) {
        return read_triangle(container->corners, obtuse_allowed, outline, frame);
    }
    if (container->side < DISPERSE_MIN_LENGTH) {
        return container->side > 0 ? DISPERSE_PRECISION_LIMIT : DISPERSE_EMPTY_DOMAIN;
    }
    *outline = unit_square();
    *frame = (pack_frame){{0, 0}, {1, 0}, {0, 1}, container->side, 1};
    return DISPERSE_OK;
}

pack_outline disperse_pack_resize(const pack_outline *outline, double size) {
    const double factor = size / outline->size;
    pack_outline resized = *outline;
    for (size_t i = 0; i < resized.wall_count; i++) {
        resized.walls[i].offset *= factor;
    }
    resized.size = size;
    resized.height *= factor;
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
    const pack_wall *walls = outline->walls;
    const pack_point slack = at_depths(&walls[0], least_clearance(&walls[0], count, discs),
                                       &walls[1], least_clearance(&walls[1], count, discs));
    for (size_t i = 0; i < count; i++) {
        discs[i].x -= slack.x;
        discs[i].y -= slack.y;
    }
    double size = 0;
    for (size_t i = 2; i < outline->wall_count; i++) {
        const pack_wall through_origin = {walls[i].inward, 0};
        const double reach = -least_clearance(&through_origin, count, discs);
        size = disperse_max(size, reach * (outline->size / walls[i].offset));
    }
    return size;
}
