/* The balls of one level within a box, found from the top level down. */
#include "core/memory.h"
#include "cover/clusters/towers.h"

typedef struct viewport {
    const disperse_clusters *clusters;
    size_t level;
    const double *low, *high; /* of centres; null for all */
    double west, east;        /* for longitudes, within half a turn of 0 */
    disperse_cover_box box;   /* holds the positions of those centres */
    disperse_clusters_found *found;
} viewport;

static bool shows(const viewport *view, const double *centre) {
    const disperse_cover_space *space = &view->clusters->space;
    if (!view->low || !(space->geo || space->shape.wraps)) {
        return !view->low || disperse_cover_in_box(centre, view->low, view->high, space->dimension);
    }
    const double lon = disperse_sphere_longitude(centre[0]);
    const bool is_between = view->west <= view->east ? lon >= view->west && lon <= view->east
                                                     : lon >= view->west || lon <= view->east;
    const bool is_on_seam =
        fabs(lon) == COVER_TURN / 2 && (-lon == view->west || -lon == view->east);
    return (is_between || is_on_seam) && centre[1] >= view->low[1] && centre[1] <= view->high[1];
}

/* How far from a tower's ball at `top` the centres beneath it, at the view's level, can lie. */
static inline double reach_from(const viewport *view, size_t top) {
    const cover_level *levels = view->clusters->levels;
    return disperse_round_up(levels[top].reach) - levels[view->level].reach;
}

/* How far a position is from the box, on the axis where that is most. */
static inline double distance_outside(const viewport *view, const double *position) {
    const disperse_cover_shape *shape = &view->clusters->space.shape;
    double outside = 0;
    for (size_t axis = 0; axis < shape->dimension && axis < COVER_HASH_AXES; axis++) {
        double apart = fabs(position[axis] - view->box.middle[axis]);
        if (axis == 0 && shape->wraps) {
            apart = disperse_min(apart, fabs(COVER_TURN - apart));
        }
        outside = disperse_max(outside, apart - view->box.half[axis]);
    }
    return outside;
}

static void descend(const viewport *view, uint32_t slot) {
    const disperse_clusters *clusters = view->clusters;
    cover_tower *tower = cover_tower_at(clusters, slot);
    const double outside = distance_outside(view, tower->values);
    if (outside > reach_from(view, tower->top)) {
        return;
    }
    if (outside == 0 && tower->bottom <= view->level &&
        shows(view, cover_centre_of(clusters, tower))) {
        disperse_towers_add_found(clusters, slot, view->level, view->found);
    }
    for (uint32_t at = tower->first_child;
         cover_reaches(clusters, tower, at, view->level) &&
         outside <= reach_from(view, cover_tower_at(clusters, at)->top + 1U);
         at = cover_ring_next(&clusters->towers, tower->first_child, at)) {
        descend(view, at);
    }
}

static bool descend_from_top(void *context, size_t place, const double *position) {
    const viewport *view = context;
    const size_t top = view->clusters->level_count - 1;
    if (distance_outside(view, position) <= reach_from(view, top)) {
        descend(view, view->clusters->levels[top].towers[place]);
    }
    return true;
}

/* Fills in the box of positions for longitudes and latitudes. */
static void frame_globe(viewport *view) {
    const disperse_cover_space *space = &view->clusters->space;
    disperse_cover_box *box = &view->box;
    const bool is_whole = view->high[0] - view->low[0] >= COVER_TURN;
    view->west = is_whole ? -COVER_TURN / 2 : disperse_sphere_longitude(view->low[0]);
    view->east = is_whole ? COVER_TURN / 2 : disperse_sphere_longitude(view->high[0]);
    const double half = (view->east - view->west + (view->east < view->west) * COVER_TURN) / 2;
    const double south = disperse_clamp(view->low[1], -90, 90);
    const double north = disperse_clamp(view->high[1], -90, 90);
    if (space->geo) {
        /* No point is farther from the middle than along its parallel and then a meridian. */
        const double middle[2] = {view->west + half, (south + north) / 2};
        disperse_cover_embed(space, middle, box->middle);
        box->half[0] = box->half[1] = box->half[2] =
            (half * cos(middle[1] * DISPERSE_DEGREE) + (north - south) / 2) * DISPERSE_DEGREE;
    } else {
        double low[2];
        disperse_cover_embed(space, (const double[]){0, south}, low);
        disperse_cover_embed(space, (const double[]){view->west + half, north}, box->middle);
        box->half[0] = half;
        box->half[1] = (box->middle[1] - low[1]) / 2;
        box->middle[1] -= box->half[1];
    }
}

static disperse_status frame(viewport *view) {
    const disperse_cover_space *space = &view->clusters->space;
    disperse_cover_box *box = &view->box;
    const bool is_globe = space->geo || space->shape.wraps;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const double ends[2] = {view->low[axis], view->high[axis]};
        DISPERSE_TRY(disperse_check_values(ends, 2));
        if (ends[0] > ends[1] && !(is_globe && axis == 0)) {
            return DISPERSE_BAD_INTERVAL;
        }
        if (axis < COVER_HASH_AXES && !space->is_cosine) {
            box->middle[axis] = (ends[0] + ends[1]) / 2;
            box->half[axis] = (ends[1] - ends[0]) / 2;
        }
    }
    if (is_globe) {
        frame_globe(view);
    }
    for (size_t axis = 0; axis < COVER_HASH_AXES; axis++) {
        const double size = space->geo ? 1 : fabs(box->middle[axis]) + is_globe * COVER_TURN;
        box->half[axis] += DISPERSE_ROUNDING * (size + box->half[axis]);
    }
    return DISPERSE_OK;
}

disperse_status disperse_clusters_list(const disperse_clusters *clusters, size_t level,
                                       const double *low, const double *high,
                                       disperse_clusters_found *found) {
    if (!clusters || !found || level >= clusters->level_count || !low != !high) {
        return DISPERSE_BAD_ARGUMENT;
    }
    viewport view = {.clusters = clusters,
                     .level = level,
                     .low = low,
                     .high = high,
                     .box.half = {INFINITY, INFINITY, INFINITY},
                     .found = found};
    DISPERSE_TRY(low ? frame(&view) : DISPERSE_OK);
    const size_t top = clusters->level_count - 1;
    disperse_cover_box reached = view.box;
    for (size_t axis = 0; axis < COVER_HASH_AXES; axis++) {
        reached.half[axis] += reach_from(&view, top);
    }
    found->count = 0;
    disperse_cover_index_visit(&clusters->levels[top].tops, &reached, descend_from_top, &view);
    return view.found->count > view.found->capacity ? DISPERSE_SHORT_BUFFER : DISPERSE_OK;
}
