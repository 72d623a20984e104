#include "cover/reference.h"

#include <math.h>
#include <stdlib.h>

reference *reference_create(cover_answer question) {
    disperse_clusters *clusters = NULL;
    if (disperse_clusters_create(question.dimension, question.radius, &question.options,
                                 &clusters) != DISPERSE_OK) {
        return NULL;
    }
    reference *plain = calloc(1, sizeof *plain);
    if (!plain) {
        abort();
    }
    plain->question = question;
    plain->clusters = clusters;
    return plain;
}

void reference_destroy(reference *plain) {
    disperse_clusters_destroy(plain->clusters);
    free(plain);
}

static size_t nearest_open(const reference *plain, size_t level, const double *point) {
    size_t nearest = DISPERSE_NONE;
    long double least = ldexp(plain->question.radius, (int)level);
    for (size_t at = plain->opened[level]; at-- > 0;) {
        const reference_ball *ball = &plain->balls[level][at];
        const long double distance =
            ball->count > 0 ? cover_distance(&plain->question, plain->points[ball->opener], point)
                            : (long double)INFINITY;
        if (distance <= least) {
            least = distance;
            nearest = at;
        }
    }
    return nearest;
}

disperse_status reference_add(reference *plain, const double *point) {
    const size_t added = plain->added;
    const disperse_status status =
        disperse_clusters_add(plain->clusters, point, &plain->ids[added]);
    if (status != DISPERSE_OK) {
        return status;
    }
    for (size_t axis = 0; axis < plain->question.dimension; axis++) {
        plain->points[added][axis] = point[axis];
    }
    reference_ball *below = NULL;
    for (size_t level = 0; level < plain->question.options.levels; level++) {
        size_t home = below && below->count > 1 ? below->parent : nearest_open(plain, level, point);
        if (home == DISPERSE_NONE) {
            home = plain->opened[level]++;
            plain->balls[level][home] =
                (reference_ball){.opener = added, .number = plain->opened[0] - 1};
        }
        if (below) {
            below->parent = home;
        }
        below = &plain->balls[level][home];
        below->count++;
        plain->homes[added][level] = home;
    }
    plain->present[plain->live++] = plain->added++;
    return DISPERSE_OK;
}

disperse_status reference_remove(reference *plain, size_t which) {
    const size_t point = plain->present[which];
    const disperse_status status = disperse_clusters_remove(plain->clusters, plain->ids[point]);
    if (status == DISPERSE_OK) {
        plain->present[which] = plain->present[--plain->live];
        for (size_t level = 0; level < plain->question.options.levels; level++) {
            plain->balls[level][plain->homes[point][level]].count--;
        }
    }
    return status;
}

/* The open ball of this number, or DISPERSE_NONE. */
static size_t numbered(const reference *plain, size_t level, uint64_t number) {
    for (size_t at = 0; at < plain->opened[level]; at++) {
        if (plain->balls[level][at].number == number && plain->balls[level][at].count > 0) {
            return at;
        }
    }
    return DISPERSE_NONE;
}

/* A coordinate as it counts towards a mean. Longitudes are taken round the ball's centre. */
static long double weight_of(const reference *plain, const double *point, const double *centre,
                             size_t axis) {
    const disperse_cover_options *options = &plain->question.options;
    const long double degree = acosl(-1) / 180;
    if (options->web_map) {
        return axis ? cover_map_height(point[1]) : remainderl(point[0] - centre[0], 360);
    }
    if (options->geo) {
        return axis == 2 ? sinl(point[1] * degree)
                         : cosl(point[1] * degree) * cosl((point[0] - 90.0L * axis) * degree);
    }
    long double squares = 0;
    for (size_t i = 0; options->metric == DISPERSE_METRIC_COSINE && i < plain->question.dimension;
         i++) {
        squares += (long double)point[i] * point[i];
    }
    return squares > 0 ? point[axis] / sqrtl(squares) : point[axis];
}

static const char *compare_points(const reference *plain, size_t level, size_t home,
                                  disperse_clusters_ball ball) {
    const cover_answer *question = &plain->question;
    disperse_id ids[REFERENCE_ADDITIONS];
    double centre[REFERENCE_AXES];
    double mean[REFERENCE_AXES];
    long double sums[REFERENCE_AXES] = {0};
    if (disperse_clusters_get_ball(plain->clusters, level, ball.id, NULL, centre, mean) ||
        disperse_clusters_list_points(plain->clusters, level, ball.id, ball.point_count, ids) ||
        cover_distance(question, centre, plain->points[plain->balls[level][home].opener]) >
            1e-9 * question->radius) {
        return "a ball cannot be read, or has moved";
    }
    const size_t axes = question->dimension + question->options.geo;
    for (size_t i = 0; i < plain->live; i++) {
        const size_t point = plain->present[i];
        size_t listed = 0;
        for (size_t at = 0; plain->homes[point][level] == home && at < ball.point_count; at++) {
            listed += ids[at] == plain->ids[point];
        }
        if (listed != (plain->homes[point][level] == home)) {
            return "a ball lists the wrong points";
        }
        for (size_t axis = 0; listed && axis < axes; axis++) {
            sums[axis] += weight_of(plain, plain->points[point], centre, axis);
        }
    }
    const long double total =
        question->options.geo ? hypotl(hypotl(sums[0], sums[1]), sums[2]) : ball.point_count;
    for (size_t axis = 0; axis < axes; axis++) {
        const long double got = question->options.metric == DISPERSE_METRIC_COSINE
                                    ? mean[axis]
                                    : weight_of(plain, mean, centre, axis);
        if (!(fabsl(got - sums[axis] / total) <= 1e-11 * (1 + fabsl(got)))) {
            return "a mean is wrong";
        }
    }
    return NULL;
}

static const char *compare_family(const reference *plain, size_t level, size_t home,
                                  disperse_clusters_ball ball) {
    disperse_clusters_ball children[REFERENCE_ADDITIONS];
    disperse_clusters_found found = {.capacity = REFERENCE_ADDITIONS, .balls = children};
    size_t beneath = 0;
    disperse_clusters_list_children(plain->clusters, level, ball.id, &found);
    for (size_t i = 0; i < found.count; i++) {
        const size_t child = numbered(plain, level - 1, children[i].number);
        if (child == DISPERSE_NONE || plain->balls[level - 1][child].parent != home ||
            children[i].parent != ball.id) {
            return "a child has another parent";
        }
        beneath += children[i].point_count;
    }
    if (level + 1 == plain->question.options.levels && ball.parent != 0) {
        return "the top level has a parent";
    }
    return beneath == (level > 0 ? ball.point_count : 0) ? NULL : "children are missing";
}

static bool in_box(const reference *plain, const double *point, const double *low,
                   const double *high) {
    const bool is_globe = plain->question.options.geo || plain->question.options.web_map;
    bool is_inside = true;
    for (size_t axis = 0; low && axis < plain->question.dimension; axis++) {
        is_inside &= is_globe && axis == 0
                         ? high[0] - low[0] >= 360 || fmod(point[0] - low[0] + 1080, 360) <=
                                                          fmod(high[0] - low[0] + 1080, 360)
                         : point[axis] >= low[axis] && point[axis] <= high[axis];
    }
    return is_inside;
}

const char *reference_compare_box(const reference *plain, size_t level, const double *low,
                                  const double *high) {
    disperse_clusters_ball balls[REFERENCE_ADDITIONS];
    bool is_listed[REFERENCE_ADDITIONS] = {false};
    disperse_clusters_found found = {.capacity = REFERENCE_ADDITIONS, .balls = balls};
    const char *fault = disperse_clusters_list(plain->clusters, level, low, high, &found)
                            ? "a level cannot be listed"
                            : NULL;
    for (size_t i = 0; !fault && i < found.count; i++) {
        const size_t home = numbered(plain, level, balls[i].number);
        if (home == DISPERSE_NONE || is_listed[home] ||
            plain->balls[level][home].count != balls[i].point_count) {
            return "a ball is unknown, listed twice or miscounted";
        }
        is_listed[home] = true;
        fault = low ? NULL : compare_points(plain, level, home, balls[i]);
        fault = low || fault ? fault : compare_family(plain, level, home, balls[i]);
    }
    for (size_t at = 0; !fault && at < plain->opened[level]; at++) {
        const reference_ball *ball = &plain->balls[level][at];
        if (is_listed[at] !=
            (ball->count > 0 && in_box(plain, plain->points[ball->opener], low, high))) {
            return "a box holds other balls";
        }
    }
    return fault || low || found.count == disperse_clusters_count(plain->clusters, level)
               ? fault
               : "a level is miscounted";
}

const char *reference_compare(const reference *plain) {
    const char *fault = NULL;
    for (size_t level = 0; level < plain->question.options.levels && !fault; level++) {
        fault = reference_compare_box(plain, level, NULL, NULL);
    }
    return fault;
}
