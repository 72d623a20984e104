/* The least movement: choosing the order of the labels, placing them and measuring the answer. */
#include "core/memory.h"
#include "core/report.h"
#include "core/sort.h"
#include "intervals/labels/row.h"
#include "intervals/problem.h"

/* A dial is solved again at most this often, for moves that went the long way round. */
enum { MOST_TURNINGS = 16 };

/* Orders are first sought in parts of the intervals, each try with a quarter of the next's reach.
 */
enum { NARROW_TRIES = 10 };

/* However coarse the doubles are, labels that must shrink by more than this share do not fit. */
static const double MOST_ROUNDING = 1e-4;

typedef struct arranging {
    disperse_intervals_problem *problem;
    disperse_arena arena;
    disperse_row row;
    disperse_keyed *order; /* and as many again for the sort */
    double magnitude;      /* of the places and the moves */
    double enough;         /* the least scale that counts as full size */
    int tries_left;
} arranging;

/* Each try of the search for an order has an equal share of the progress. */
static bool relay(void *context, double done) {
    const arranging *job = context;
    return disperse_progress_continue(&job->problem->options.progress,
                                      (NARROW_TRIES - job->tries_left + done) / (NARROW_TRIES + 1));
}

static double middle_of(const double *arc, double cycle) {
    return disperse_bearing_of((arc[ARC_LO] + arc[ARC_HI] + arc[ARC_TURNS] * cycle) / 2, cycle).at;
}

double disperse_intervals_middle(const double *interval,
                                 const disperse_intervals_options *options) {
    const double cycle = options ? options->cycle : 0;
    double arc[ARC_WIDTH];
    disperse_arc_reduce(interval, cycle, arc);
    return middle_of(arc, cycle);
}

/* On a dial, the ends and the target start in the first turn. */
static disperse_label label_of(const arranging *job, size_t index) {
    const disperse_intervals_options *options = &job->problem->options;
    const double cycle = options->cycle;
    const double *ends = job->problem->intervals ? &job->problem->intervals[2 * index] : NULL;
    double arc[ARC_WIDTH] = {0};
    if (ends) {
        disperse_arc_reduce(ends, cycle, arc);
    }
    const double target = options->targets ? options->targets[index] : middle_of(arc, cycle);
    disperse_label label = {.lo = {0, arc[ARC_LO]},
                            .hi = {arc[ARC_TURNS], arc[ARC_HI]},
                            .target.at = disperse_bearing_of(target, cycle).at,
                            .length = options->lengths ? options->lengths[index] : 0,
                            .index = index};
    if (!ends || (arc[ARC_TURNS] > 0 && arc[ARC_LO] == arc[ARC_HI])) {
        label.lo = (disperse_bearing){cycle > 0 ? -FREE_TURNS : 0, -(double)INFINITY};
        label.hi = (disperse_bearing){-label.lo.turns, INFINITY};
    }
    return label;
}

/* The whole turns that bring `place` nearest to `anchor`. */
static double turns_toward(double anchor, double place, double cycle) {
    return cycle > 0 && isfinite(place) ? round((anchor - place) / cycle) : 0;
}

/* The same for an arc. Whether a copy holds the anchor is decided without rounding. */
static double turns_of_arc(const disperse_label *label, double anchor, double cycle) {
    const disperse_bearing past_lo = {anchor < label->lo.at, anchor};
    const double middle = (label->lo.at + disperse_unrolled(label->hi, cycle)) / 2;
    return cycle > 0 && !disperse_is_before(label->hi, past_lo)
               ? -past_lo.turns
               : turns_toward(anchor, middle, cycle);
}

/* On a dial, takes the copies of a label's arc and of its target that are nearest to `anchor`. */
static disperse_label brought_to(disperse_label label, double anchor, double cycle) {
    label = disperse_label_turned(label, turns_of_arc(&label, anchor, cycle));
    label.target.turns = turns_toward(anchor, label.target.at, cycle);
    return label;
}

/* Sorts the labels by `anchors`, or by their targets. */
static void line_up(arranging *job, const double *anchors) {
    disperse_row *row = &job->row;
    for (size_t i = 0; i < row->count; i++) {
        job->order[i] = (disperse_keyed){anchors ? anchors[i] : label_of(job, i).target.at, i};
    }
    disperse_sort(job->order, row->count, job->order + row->count);
    for (size_t position = 0; position < row->count; position++) {
        const disperse_keyed next = job->order[position];
        row->labels[position] = brought_to(label_of(job, next.index), next.key, row->cycle);
    }
}

/* The part of a label's interval that the walls allow, within `reach` of its best place. */
static void narrow(const arranging *job, disperse_label label, double reach, double *ends) {
    const double cycle = job->row.cycle;
    const double *walls = job->row.walls;
    if (cycle == 0) {
        const double half = disperse_min(label.length, walls[1] - walls[0]) / 2;
        const double lo = disperse_clamp(walls[0] + half, label.lo.at, label.hi.at);
        label.hi.at = disperse_clamp(walls[1] - half, lo, label.hi.at);
        label.lo.at = lo;
    } else if (2 * reach >= cycle) {
        ends[0] = job->problem->intervals[2 * label.index];
        ends[1] = job->problem->intervals[2 * label.index + 1];
        return;
    }
    label = brought_to(label, label.target.at, cycle);
    const disperse_bearing best =
        disperse_earlier(disperse_later(label.target, label.lo), label.hi);
    const double at = disperse_unrolled(best, cycle);
    ends[0] =
        disperse_later(label.lo, disperse_earlier(disperse_bearing_of(at - reach, cycle), best)).at;
    ends[1] =
        disperse_earlier(label.hi, disperse_later(disperse_bearing_of(at + reach, cycle), best)).at;
}

/* Lines the labels up as bare points would stand, ever further from their targets, until they fit.
 * The last try has the whole intervals, so it finds the best gap. */
static disperse_status search_outward(arranging *job, double *ends) {
    disperse_row *row = &job->row;
    const disperse_intervals_options *options = &job->problem->options;
    double least = INFINITY;
    double most = 0;
    double widest = 0;
    for (const disperse_label *label = row->labels; label < row->labels + row->count; label++) {
        least = disperse_min(least, label->length + row->separation);
        most = disperse_max(most, label->length + row->separation);
        widest = fmax(widest, row->cycle > 0 ? row->cycle / 2 : label->hi.at - label->lo.at);
    }
    for (int left = NARROW_TRIES;; left--) {
        const double reach = left > 0 ? ldexp(widest, -2 * left) : (double)INFINITY;
        if (reach < most) {
            continue;
        }
        disperse_intervals_problem bare = *job->problem;
        bare.intervals = ends;
        bare.points = ends + 2 * row->count;
        bare.options.progress = (disperse_progress){relay, job};
        if (left > 0) {
            bare.least_gap = least;
            bare.options.effort = 1.0 / NARROW_TRIES;
        }
        for (size_t i = 0; i < row->count; i++) {
            narrow(job, label_of(job, i), reach, &ends[2 * i]);
        }
        job->tries_left = left;
        const disperse_status status = disperse_intervals_maximise(&bare);
        if (status != DISPERSE_OK && status != DISPERSE_CANCELLED) {
            return status;
        }
        if (left == 0 && !(options->lengths && disperse_has_walls(options))) {
            job->problem->certificate.gap = options->lengths
                                                ? disperse_round_up(bare.certificate.gap / least)
                                                : bare.certificate.gap;
        }
        if (left == 0 || status != DISPERSE_OK || bare.value >= least) {
            line_up(job, bare.points);
            disperse_row_fit(row);
            if (left == 0 || status != DISPERSE_OK || row->scale >= job->enough) {
                return status;
            }
        }
    }
}

/* Takes another order if it allows more than that of the targets, and brings it as near to theirs
 * as it can. */
static disperse_status reorder(arranging *job) {
    disperse_row *row = &job->row;
    const double by_targets = row->scale;
    double *ends = disperse_arena_take(&job->arena, row->count, 3 * sizeof *ends);
    const disperse_status status = ends ? search_outward(job, ends) : DISPERSE_NO_MEMORY;
    if (row->scale <= by_targets) {
        line_up(job, NULL);
        row->scale = by_targets;
    } else if (status == DISPERSE_OK) {
        disperse_row_pool(row);
        disperse_row_tidy(row);
        disperse_row_untangle(row);
        disperse_row_fit(row);
    }
    return status;
}

/* Labels that fit exactly in decimals may miss in doubles, by a rounding of each one's place. */
static double scale_that_is_enough(const disperse_row *row) {
    double total = 0;
    double farthest = row->cycle;
    for (const disperse_label *label = row->labels; label < row->labels + row->count; label++) {
        const double best = disperse_clamp(label->target.at, label->lo.at, label->hi.at);
        total += label->length + row->separation;
        farthest =
            fmax(farthest,
                 row->cycle > 0 ? 0 : fabs(disperse_clamp(best, row->walls[0], row->walls[1])));
    }
    const double rounding = disperse_resolution(farthest + total) * (double)row->count;
    return total > 0 ? 1 - fmin(rounding / total, MOST_ROUNDING) : 1;
}

static void place(disperse_row *row) {
    bool turned = true;
    for (size_t pass = 0; turned && pass <= MOST_TURNINGS; pass++) {
        disperse_row_pool(row);
        turned = false;
        for (disperse_label *label = row->labels; label < row->labels + row->count; label++) {
            const double move = disperse_gap_between(label->target, label->point, row->cycle);
            if (row->cycle > 0 && fabs(move) >= row->cycle / 2) {
                label->target.turns += turns_toward(move, 0, row->cycle);
                turned = true;
            }
        }
    }
    disperse_row_tidy(row);
}

static double share_reached(const arranging *job) {
    return job->problem->value / (job->problem->options.lengths ? 1 : job->row.separation);
}

/* Round a full dial the roundings gather in one gap, so it is the row's scale that is judged. */
static bool falls_short(const arranging *job) {
    const double share = share_reached(job);
    return share < 1 && (job->row.scale < job->enough || share < 1 - MOST_ROUNDING);
}

/* Writes the points, their value and its witnesses, and the bound that the room in all gives. */
static void measure(arranging *job) {
    const disperse_row *row = &job->row;
    disperse_intervals_problem *problem = job->problem;
    const bool has_lengths = problem->options.lengths != NULL;
    const size_t pairs = row->cycle > 0 && row->count > 1 ? row->count : row->count - 1;
    disperse_sum total = {.rounded = (double)pairs * (has_lengths ? row->separation : 1)};
    for (size_t position = 0; position < row->count; position++) {
        const disperse_label *label = &row->labels[position];
        const disperse_label next = disperse_row_at(row, (ptrdiff_t)position + 1);
        const double gap = disperse_gap_between(label->point, next.point, row->cycle);
        const double unit = has_lengths ? disperse_row_pitch(row, label, &next) : 1;
        const double value = unit > 0 ? disperse_max(gap, 0) / unit : (double)INFINITY;
        if (position < pairs && !(value >= problem->value)) {
            problem->value = value;
            problem->certificate.first = label->index;
            problem->certificate.last = next.index;
        }
        problem->points[label->index] = label->point.at;
        disperse_sum_add(&total, label->length);
        job->magnitude = fmax(job->magnitude, fabs(label->point.at) + fabs(label->target.at));
    }
    if (has_lengths && row->scale < 1) {
        problem->value = fmin(problem->value, row->scale);
    }
    if (falls_short(job)) {
        const double room = row->cycle > 0 ? row->cycle : row->walls[1] - row->walls[0];
        const double bound = disperse_round_up(room / disperse_sum_value(total));
        /* A scaled length may lose all its digits to underflow. */
        const double underflow = DBL_MIN * (double)(row->count + 1) / disperse_sum_value(total);
        problem->certificate.gap = disperse_reported_upper_bound(
            fmin(problem->certificate.gap, bound), problem->value, underflow);
    } else {
        problem->certificate.gap = NAN;
    }
}

static disperse_status arrange(arranging *job) {
    disperse_intervals_problem *problem = job->problem;
    disperse_row *row = &job->row;
    line_up(job, NULL);
    disperse_row_fit(row);
    job->enough = scale_that_is_enough(row);
    const bool may_gain = row->scale < job->enough && problem->intervals && row->count > 1;
    const disperse_status status = may_gain ? reorder(job) : DISPERSE_OK;
    if (status != DISPERSE_OK && status != DISPERSE_CANCELLED) {
        return status;
    }
    row->scale = disperse_max(row->scale, 0);
    place(row);
    measure(job);
    problem->displacement = disperse_row_displacement(row);
    const bool is_short = falls_short(job);
    row->scale = fmin(row->scale, share_reached(job));
    const double crowding = disperse_row_crowding_bound(row);
    line_up(job, NULL);
    /* Each label in a block can add a rounding to its place. */
    const double doubt = disperse_resolution(job->magnitude) * (double)(row->count + 1);
    const double bound = disperse_round_down(fmax(crowding, disperse_row_relaxed_bound(row)));
    problem->displacement_bound = disperse_max(bound - doubt, 0);
    return status == DISPERSE_OK && is_short ? DISPERSE_NOT_REACHED : status;
}

disperse_status disperse_intervals_arrange(disperse_intervals_problem *problem) {
    const disperse_intervals_options *options = &problem->options;
    const size_t count = problem->count;
    const bool has_walls = disperse_has_walls(options);
    arranging job = {.problem = problem,
                     .arena.allocator = &options->allocator,
                     .row = {.count = count,
                             .cycle = options->cycle,
                             .separation = count > 1 ? options->separation : 0,
                             .walls = {has_walls ? options->within[0] : -(double)INFINITY,
                                       has_walls ? options->within[1] : (double)INFINITY}},
                     .magnitude = 2 * options->cycle};
    job.row.labels = disperse_arena_take(&job.arena, count, sizeof *job.row.labels);
    job.row.blocks = disperse_arena_take(&job.arena, count + 1, sizeof *job.row.blocks);
    job.order = disperse_arena_take(&job.arena, count, 2 * sizeof *job.order);
    const disperse_status status = job.arena.has_failed ? DISPERSE_NO_MEMORY : arrange(&job);
    disperse_arena_free(&job.arena);
    return status;
}
