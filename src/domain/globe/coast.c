/* METHOD.md has the errors and the area. */
#include "domain/globe/coast.h"

#include "domain/polygon/polygon.h"

enum {
    MOST_CUTS = 1 << 20,       /* past this, pieces are made longer */
    CUBIC_ERROR_DIVISOR = 1944 /* of a fourth derivative, for four evenly spaced points */
};

/* In degrees of longitude plus latitude: a cubic follows this much of an edge to 1.2 micrometres.
 */
static const double usual_piece = 0.25;

/* This close to a piece's end, rounding may have picked the wrong piece of a corner. */
static const double near_corner = 1e-6;

/* The points from + t chord + t (1 - t) (bow + t twist), for t from 0 to 1. */
typedef struct disperse_coast_piece {
    double from[3], chord[3], bow[3], twist[3];
} piece;

/* The points within `radius` of a segment. */
typedef struct disperse_capsule {
    double from[3], chord[3];
    double inverse, radius; /* the first is that of the chord's square, or 0 */
    uint32_t first;         /* piece */
    bool is_leaf;
} capsule;

static double span_of(const double *edge) {
    return fabs(edge[2] - edge[0]) + fabs(edge[3] - edge[1]);
}

/* Writes the part of an edge from -180 to 180, and returns whether there is one. */
static bool clip(const double *edge, double *part) {
    for (size_t end = 0; end < 4; end += 2) {
        part[end] = disperse_clamp(edge[end], -180, 180);
        const double past = edge[0] != edge[2] ? (part[end] - edge[end]) / (edge[2] - edge[0]) : 0;
        part[end + 1] = edge[end + 1] + past * (edge[3] - edge[1]);
    }
    return part[0] != part[2] || (edge[0] == edge[2] && edge[0] >= -180 && edge[0] < 180);
}

/* Keeps the edges that are boundary, measures the region, and returns the sum of their spans. */
static double take_edges(disperse_coast *coast, const disperse_domain *chart, double *edges,
                         size_t *count) {
    const double base = sin(chart->centre[1] * DISPERSE_DEGREE);
    const double gap = 4 * DISPERSE_TOUCHING * chart->resolution; /* that tracing may leave */
    double spans = 0;
    for (size_t i = 0; i < chart->outline_count; i++) {
        double *edge = edges + 4 * *count;
        if (!clip(chart->outline + 4 * i, edge)) {
            continue;
        }
        const double rise = (edge[3] - edge[1]) / 2 * DISPERSE_DEGREE;
        const double height =
            sin(edge[1] * DISPERSE_DEGREE + rise) * (rise != 0 ? sin(rise) / rise : 1) - base;
        const double run = (edge[2] - edge[0]) * DISPERSE_DEGREE;
        coast->area += (gap * DISPERSE_DEGREE + DISPERSE_ROUNDING * fabs(run)) * fabs(height) +
                       gap * DISPERSE_DEGREE * hypot(run, 2 * rise) - run * height;
        if (fabs(edge[1] + edge[3]) < 180 - gap) {
            coast->loops += *count == 0 || edge[-2] != edge[0] || edge[-1] != edge[1];
            spans += span_of(edge);
            ++*count;
        }
    }
    return spans;
}

static piece fit_piece(const double *edge, double number, double of) {
    double at[4][3];
    for (size_t i = 0; i < 4; i++) {
        const double t = (number + (double)i / 3) / of;
        disperse_sphere_position(
            (double[]){edge[0] + t * (edge[2] - edge[0]), edge[1] + t * (edge[3] - edge[1])},
            at[i]);
    }
    piece made;
    for (size_t axis = 0; axis < 3; axis++) {
        made.from[axis] = at[0][axis];
        made.chord[axis] = at[3][axis] - at[0][axis];
        const double first = 4.5 * (at[1][axis] - at[0][axis] - made.chord[axis] / 3);
        const double second = 4.5 * (at[2][axis] - at[3][axis] + made.chord[axis] / 3);
        made.bow[axis] = 2 * first - second;
        made.twist[axis] = 3 * (second - first);
    }
    return made;
}

static double sag_of(const piece *at) {
    return (disperse_norm(at->bow) + disperse_norm(at->twist)) / 4;
}

/* The squared distance to a capsule's segment. Writes how far along that its nearest point is. */
static inline double to_segment(const capsule *at, const double *position, double *along) {
    double off[3] = {position[0] - at->from[0], position[1] - at->from[1],
                     position[2] - at->from[2]};
    *along = disperse_clamp(disperse_dot(off, at->chord, 3) * at->inverse, 0, 1);
    for (size_t axis = 0; axis < 3; axis++) {
        off[axis] -= *along * at->chord[axis];
    }
    return disperse_dot(off, off, 3);
}

static void enclose(disperse_coast *coast, size_t node, size_t first, size_t end) {
    capsule *made = &coast->capsules[node];
    const piece *last = &coast->pieces[end - 1];
    for (size_t axis = 0; axis < 3; axis++) {
        made->from[axis] = coast->pieces[first].from[axis];
        made->chord[axis] = last->from[axis] - made->from[axis] + last->chord[axis];
    }
    const double squared = disperse_dot(made->chord, made->chord, 3);
    made->inverse = isnormal(squared) ? 1 / squared : 0;
    made->radius = 0;
    made->first = (uint32_t)first;
    made->is_leaf = end - first == 1;
    for (const piece *at = coast->pieces + first; at <= last; at++) {
        const double to[3] = {at->from[0] + at->chord[0], at->from[1] + at->chord[1],
                              at->from[2] + at->chord[2]};
        double along = 0;
        const double off =
            disperse_max(to_segment(made, at->from, &along), to_segment(made, to, &along));
        made->radius = disperse_max(made->radius, sqrt(off) + sag_of(at));
    }
    if (!made->is_leaf) {
        enclose(coast, 2 * node, first, (first + end) / 2);
        enclose(coast, 2 * node + 1, (first + end) / 2, end);
    }
}

/* The centroid lies along the sum of the vector areas that the pieces sweep from any one point. */
static void turn_to_centroid(disperse_coast *coast, disperse_frame *frame) {
    double sum[3] = {0};
    for (const piece *at = coast->pieces; at < coast->pieces + coast->count; at++) {
        const double *origin = coast->pieces->from;
        double swept[3];
        disperse_cross(
            (double[]){at->from[0] - origin[0], at->from[1] - origin[1], at->from[2] - origin[2]},
            at->chord, swept);
        for (size_t axis = 0; axis < 3; axis++) {
            sum[axis] += swept[axis];
        }
    }
    double centroid[2];
    disperse_sphere_point(sum, centroid);
    *frame = disperse_frame_at(centroid);
    for (piece *at = coast->pieces; at < coast->pieces + coast->count; at++) {
        double *const vectors[] = {at->from, at->chord, at->bow, at->twist};
        for (size_t i = 0; i < 4; i++) {
            disperse_frame_enter(frame, vectors[i]);
        }
        const double sag = sag_of(at);
        coast->perimeter += disperse_norm(at->chord) + 2 * sag + coast->error;
        for (size_t axis = 0; axis < 3; axis++) {
            const double middle = at->from[axis] + at->chord[axis] / 2;
            const double half = fabs(at->chord[axis]) / 2 + sag + coast->error;
            coast->low[axis] = disperse_min(coast->low[axis], middle - half);
            coast->high[axis] = disperse_max(coast->high[axis], middle + half);
        }
    }
}

bool disperse_coast_build(disperse_coast *coast, const disperse_domain *chart,
                          disperse_domain *domain, disperse_frame *frame) {
    *coast = (disperse_coast){.low = {1, 1, 1}, .high = {-1, -1, -1}};
    double *edges = disperse_arena_take(&domain->arena, chart->outline_count, 4 * sizeof *edges);
    if (!edges) {
        return false;
    }
    domain->given_outline = edges;
    const double spans = take_edges(coast, chart, edges, &domain->given_outline_count);
    const double longest = disperse_max(usual_piece, spans / MOST_CUTS);
    const size_t most = domain->given_outline_count + (size_t)(spans / longest) + 1;
    coast->pieces = disperse_arena_take(&domain->arena, most, sizeof *coast->pieces);
    coast->capsules = disperse_arena_take(&domain->arena, most, 4 * sizeof *coast->capsules);
    if (domain->arena.has_failed) {
        return false;
    }
    for (size_t i = 0; i < domain->given_outline_count; i++) {
        const double span = span_of(edges + 4 * i);
        const size_t cuts = (size_t)ceil(span / longest);
        coast->error =
            disperse_max(coast->error, pow(disperse_min(span, longest) * DISPERSE_DEGREE, 4) /
                                           CUBIC_ERROR_DIVISOR);
        for (size_t cut = 0; cut < cuts; cut++) {
            coast->pieces[coast->count++] = fit_piece(edges + 4 * i, (double)cut, (double)cuts);
        }
    }
    turn_to_centroid(coast, frame);
    if (coast->count > 0) {
        enclose(coast, 1, 0, coast->count);
    }
    return true;
}

/* One Newton step from the chord's nearest point. Where the distance is concave, an end wins. */
static disperse_foot foot_on(const piece *at, const double *position, double t) {
    disperse_foot foot;
    double off[3];
    double tangent[3];
    for (int step = 0;; step++) {
        double curvature = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            const double bend = at->bow[axis] + t * at->twist[axis];
            foot.point[axis] = at->from[axis] + t * (at->chord[axis] + (1 - t) * bend);
            off[axis] = position[axis] - foot.point[axis];
            tangent[axis] = at->chord[axis] + (1 - 2 * t) * bend + t * (1 - t) * at->twist[axis];
            curvature += tangent[axis] * tangent[axis] +
                         2 * off[axis] * (bend - (1 - 2 * t) * at->twist[axis]);
        }
        const double next =
            curvature > 0 ? disperse_clamp(t + disperse_dot(off, tangent, 3) / curvature, 0, 1)
                          : (double)(t > 0.5);
        if (step > 0 || next == t) {
            break;
        }
        t = next;
    }
    disperse_cross(foot.point, tangent, foot.inward);
    foot.depth = copysign(disperse_norm(off), disperse_dot(off, foot.inward, 3));
    foot.is_corner = t < near_corner || t > 1 - near_corner;
    return foot;
}

typedef struct search {
    const disperse_coast *coast;
    const double *position;
    disperse_wall_list *walls;
    disperse_vicinity *listed;
    disperse_foot nearest;
    double radius; /* within which pieces are of interest */
} search;

static void try_piece(search *self, size_t node, double along) {
    const disperse_foot foot =
        foot_on(&self->coast->pieces[self->coast->capsules[node].first], self->position, along);
    /* The two sides of a needle may be closer together than the pieces' error. */
    const double doubt = 2 * self->coast->error + disperse_resolution(4);
    const double gain = fabs(self->nearest.depth) - fabs(foot.depth);
    const bool is_disputed =
        fabs(gain) < doubt && (self->nearest.is_corner || foot.depth * self->nearest.depth < 0);
    if (gain > 0) {
        self->nearest = foot;
        self->radius = disperse_max(fabs(foot.depth) + doubt, self->walls ? self->walls->reach : 0);
    }
    self->nearest.is_corner |= is_disputed;
    double *normal = self->walls && !foot.is_corner && foot.depth > 0
                         ? disperse_wall_list_add(self->walls, foot.depth)
                         : NULL;
    if (normal) {
        disperse_sphere_tangent(self->position, foot.inward, normal);
    }
}

static bool is_in_reach(const search *self, const capsule *at, double squared) {
    return squared < (self->radius + at->radius) * (self->radius + at->radius);
}

static void visit(search *self, size_t node, double along) {
    disperse_vicinity *listed = self->listed;
    if (self->coast->capsules[node].is_leaf) {
        if (!listed) {
            try_piece(self, node, along);
        } else if (listed->count < DISPERSE_VICINITY_EDGES) {
            listed->edges[listed->count++] = node;
        } else {
            listed->count = DISPERSE_VICINITY_EDGES + 1;
            self->radius = 0;
        }
        return;
    }
    const capsule *halves = &self->coast->capsules[2 * node];
    double alongs[2];
    const double squares[2] = {to_segment(&halves[0], self->position, &alongs[0]),
                               to_segment(&halves[1], self->position, &alongs[1])};
    for (size_t turn = 0, half = squares[1] < squares[0]; turn < 2; turn++, half ^= 1) {
        if (is_in_reach(self, &halves[half], squares[half])) {
            visit(self, 2 * node + half, alongs[half]);
        }
    }
}

disperse_foot disperse_coast_foot(const disperse_coast *coast, const double *position,
                                  const disperse_vicinity *vicinity, disperse_wall_list *walls) {
    search self = {coast, position, walls, .nearest.depth = -(double)INFINITY, .radius = INFINITY};
    if (!vicinity) {
        visit(&self, 1, 0);
    }
    for (size_t i = 0; vicinity && i < vicinity->count; i++) {
        const capsule *at = &coast->capsules[vicinity->edges[i]];
        double along = 0;
        if (is_in_reach(&self, at, to_segment(at, position, &along))) {
            try_piece(&self, vicinity->edges[i], along);
        }
    }
    return self.nearest;
}

disperse_vicinity disperse_coast_vicinity(const disperse_coast *coast, const double *centre,
                                          double radius) {
    disperse_vicinity vicinity = {0};
    const double nearest = fabs(disperse_coast_foot(coast, centre, NULL, NULL).depth);
    search self = {coast, centre, .listed = &vicinity, .radius = nearest + 2 * radius};
    visit(&self, 1, 0);
    vicinity.count = vicinity.count <= DISPERSE_VICINITY_EDGES ? vicinity.count : 0;
    return vicinity;
}
