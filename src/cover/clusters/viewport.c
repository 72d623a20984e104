/* The balls of one level within a box, found from the top level down. */
#include "cover/clusters/queries.h"

typedef struct viewport {
    const disperse_clusters *clusters;
    size_t level;
    const double *low, *high; /* of centres; null for all */
    double west, east;        /* for longitudes, within half a turn of 0 */
    /* A box of positions that holds those of the centres, on the first `axes` axes. */
    size_t axes;
    double middle[COVER_HASH_MAX_DIMENSION], half[COVER_HASH_MAX_DIMENSION];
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

static void descend(const viewport *view, uint32_t slot) {
    const disperse_clusters *clusters = view->clusters;
    cover_tower *tower = cover_tower_at(clusters, slot);
    double outside = 0;
    for (size_t axis = 0; axis < view->axes; axis++) {
        double apart = fabs(tower->values[axis] - view->middle[axis]);
        if (axis == 0 && clusters->space.shape.wraps) {
            apart = disperse_min(apart, fabs(COVER_TURN - apart));
        }
        outside = disperse_max(outside, apart - view->half[axis]);
    }
    if (outside > reach_from(view, tower->top)) {
        return;
    }
    if (outside == 0 && tower->bottom <= view->level &&
        shows(view, cover_centre_of(clusters, tower))) {
        disperse_towers_add_found(clusters, slot, view->level, view->found);
    }
    for (uint32_t at = first_reaching(tower, view->level);
         reaches(clusters, at, view->level) &&
         outside <= reach_from(view, cover_tower_at(clusters, at)->top + 1U);
         at = next_child(clusters, tower, at)) {
        descend(view, at);
    }
}

static void descend_from_top(void *context, size_t place) {
    const viewport *view = context;
    descend(view, view->clusters->levels[view->clusters->level_count - 1].towers[place]);
}

/* Fills in the box of positions for longitudes and latitudes. */
static void frame_globe(viewport *view) {
    const disperse_cover_space *space = &view->clusters->space;
    const bool is_whole = view->high[0] - view->low[0] >= COVER_TURN;
    view->west = is_whole ? -COVER_TURN / 2 : disperse_sphere_longitude(view->low[0]);
    view->east = is_whole ? COVER_TURN / 2 : disperse_sphere_longitude(view->high[0]);
    const double half = (view->east - view->west + (view->east < view->west) * COVER_TURN) / 2;
    const double south = disperse_clamp(view->low[1], -90, 90);
    const double north = disperse_clamp(view->high[1], -90, 90);
    if (space->geo) {
        /* No point is farther from the middle than along its parallel and then a meridian. */
        const double middle[2] = {view->west + half, (south + north) / 2};
        disperse_cover_embed(space, middle, view->middle);
        view->half[0] = view->half[1] = view->half[2] =
            (half * cos(middle[1] * DISPERSE_DEGREE) + (north - south) / 2) * DISPERSE_DEGREE;
    } else {
        double low[2];
        disperse_cover_embed(space, (const double[]){0, south}, low);
        disperse_cover_embed(space, (const double[]){view->west + half, north}, view->middle);
        view->half[0] = half;
        view->half[1] = (view->middle[1] - low[1]) / 2;
        view->middle[1] -= view->half[1];
    }
}

static disperse_status frame(viewport *view) {
    const disperse_cover_space *space = &view->clusters->space;
    const bool is_globe = space->geo || space->shape.wraps;
    for (size_t axis = 0; axis < space->dimension; axis++) {
        const double ends[2] = {view->low[axis], view->high[axis]};
        const disperse_status status = disperse_check_values(ends, 2);
        if (status != DISPERSE_OK || (ends[0] > ends[1] && !(is_globe && axis == 0))) {
            return status != DISPERSE_OK ? status : DISPERSE_BAD_INTERVAL;
        }
        if (axis < COVER_HASH_MAX_DIMENSION && !space->is_cosine) {
            view->middle[axis] = (ends[0] + ends[1]) / 2;
            view->half[axis] = (ends[1] - ends[0]) / 2;
            view->axes = axis + 1 + space->geo;
        }
    }
    if (is_globe) {
        frame_globe(view);
    }
    for (size_t axis = 0; axis < view->axes; axis++) {
        const double size = space->geo ? 1 : fabs(view->middle[axis]) + is_globe * COVER_TURN;
        view->half[axis] += DISPERSE_ROUNDING * (size + view->half[axis]);
    }
    return DISPERSE_OK;
}

disperse_status disperse_clusters_list(const disperse_clusters *clusters, size_t level,
                                       const double *low, const double *high,
                                       disperse_clusters_found *found) {
    if (!clusters || !found || level >= clusters->level_count || !low != !high) {
        return DISPERSE_BAD_ARGUMENT;
    }
    viewport view = {
        .clusters = clusters, .level = level, .low = low, .high = high, .found = found};
    const disperse_status status = low ? frame(&view) : DISPERSE_OK;
    if (status != DISPERSE_OK) {
        return status;
    }
    found->count = 0;
    const disperse_cover_index *tops = &clusters->levels[clusters->level_count - 1].tops;
    const double reach = reach_from(&view, clusters->level_count - 1);
    /* A box on a web map is looked for a turn to either side too, unless it would meet itself. */
    const bool is_narrow = view.half[0] + reach < COVER_TURN / 4;
    const int turns = tops->shape.wraps && view.axes > 0 && is_narrow;
    double from[DISPERSE_COVER_MAX_DIMENSION];
    double to[DISPERSE_COVER_MAX_DIMENSION];
    from[0] = to[0] = 0;
    for (int turn = -turns; turn <= turns; turn++) {
        for (size_t axis = 0; axis < tops->shape.dimension; axis++) {
            const bool is_bounded = axis < view.axes && (axis > 0 || turns == tops->shape.wraps);
            const double shift = axis == 0 ? turn * COVER_TURN : 0;
            from[axis] =
                is_bounded ? view.middle[axis] - view.half[axis] - reach + shift : -DBL_MAX;
            to[axis] = is_bounded ? view.middle[axis] + view.half[axis] + reach + shift : DBL_MAX;
        }
        if (turn == 0 || (to[0] >= -COVER_TURN / 2 && from[0] <= COVER_TURN / 2)) {
            disperse_cover_index_visit_box(tops, from, to, descend_from_top, &view);
        }
    }
    return view.found->count > view.found->capacity ? DISPERSE_SHORT_BUFFER : DISPERSE_OK;
}
