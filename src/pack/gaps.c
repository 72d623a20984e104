/* The lowest free place touches two things, walls or discs, so only such places are tried. The
 * one nearest the origin may also touch a single disc, straight towards it. */
#include "pack/gaps.h"

#include "core/invariant.h"
#include "core/memory.h"

/* A disc of which nothing is known is probed with a circle of FIRST_PROBE times its radius, then
 * with ones that grow by PROBE_GROWTH. What stops a small circle stops a large one, and costs less.
 */
enum { FIRST_PROBE = 4, PROBE_GROWTH = 8 };

/* First fit gives up on a disc that has more neighbours within reach. */
enum { MOST_NEAR = 64 };

/* Where circles gather, first fit looks on only for a place below this share of the level found. */
static const double worthwhile_share = 0.95;

/* A search round one disc, for a circle that touches it. */
typedef struct probe {
    const pack_outline *outline;
    pack_disc host;
    pack_disc *near; /* every other disc that the circle could meet */
    size_t near_count;
    size_t blocker; /* the disc that stopped the last place, and is likely to stop the next */
    double radius, tolerance;
    pack_point *lowest; /* null when any free place will do */
} probe;

bool disperse_pack_gaps_reserve(pack_gaps *gaps, const disperse_allocator *allocator,
                                size_t total) {
    const size_t bytes = sizeof *gaps->near + sizeof *gaps->spans + 2 * sizeof *gaps->shadows;
    /* There can be one span more than there are discs. */
    const size_t needed = 1 + (total < DISPERSE_PACK_GAPS_LIMIT ? total : DISPERSE_PACK_GAPS_LIMIT);
    if (needed > gaps->capacity) {
        gaps->near = disperse_grow(allocator, gaps->near, &gaps->capacity, needed, bytes);
    }
    if (needed > gaps->capacity) {
        return false;
    }
    gaps->spans = (pack_span *)(gaps->near + gaps->capacity);
    gaps->shadows = (disperse_keyed *)(gaps->spans + gaps->capacity);
    return disperse_pack_disc_tree_reserve(&gaps->discs, allocator, total);
}

void disperse_pack_gaps_free(pack_gaps *gaps, const disperse_allocator *allocator) {
    disperse_pack_disc_tree_free(&gaps->discs, allocator);
    disperse_release(allocator, gaps->near);
    *gaps = (pack_gaps){.outline = gaps->outline};
}

static bool is_crowded(const pack_gaps *gaps) {
    return gaps->discs.count > DISPERSE_PACK_GAPS_LIMIT;
}

static bool is_lower(const pack_outline *outline, pack_point place, pack_point lowest) {
    const double rise = pack_level_of(outline, place) - pack_level_of(outline, lowest);
    return rise < -pack_tolerance(outline) ||
           (rise <= pack_tolerance(outline) && place.x < lowest.x);
}

/* Whether a place is free; it is recorded when it is also the lowest so far. */
static bool try_place(probe *search, pack_point place) {
    const double clearance = search->radius - search->tolerance;
    if (search->near_count > 0 &&
        pack_closer_than(&search->near[search->blocker], place.x, place.y, clearance)) {
        return false;
    }
    for (size_t i = 0; i < search->near_count; i++) {
        if (pack_closer_than(&search->near[i], place.x, place.y, clearance)) {
            search->blocker = i;
            return false;
        }
    }
    if (!pack_is_inside(search->outline, place, clearance) ||
        pack_closer_than(&search->host, place.x, place.y, clearance)) {
        return false;
    }
    if (search->lowest && is_lower(search->outline, place, *search->lowest)) {
        *search->lowest = place;
    }
    return true;
}

/* The centre of a circle that touches both discs, on the left of the way from `a` to `b`. Working
 * from the smaller keeps it accurate when their sizes are far apart. A negative radius is a rim,
 * touched from inside. */
static pack_point touching(const pack_disc *a, const pack_disc *b, double radius) {
    const bool swapped = fabs(b->radius) < fabs(a->radius);
    const pack_disc *small = swapped ? b : a;
    const pack_disc *large = swapped ? a : b;
    const double x = large->x - small->x;
    const double y = large->y - small->y;
    const double inverse = 1 / (x * x + y * y);
    const double reach = small->radius + radius;
    const double along =
        0.5 + 0.5 * (small->radius - large->radius) * (reach + large->radius + radius) * inverse;
    const double height = sqrt(disperse_max(reach * reach * inverse - along * along, 0));
    const double aside = swapped ? -height : height;
    return (pack_point){small->x + along * x - aside * y, small->y + along * y + aside * x};
}

/* In a disk: tries the place that is straight towards the middle from the host, and the two that
 * touch the rim. A host in the very middle has no such way, and any serves. */
static bool try_in_disk(probe *search) {
    const pack_disc *host = &search->host;
    const double reach = host->radius + search->radius;
    const double out = sqrt(host->x * host->x + host->y * host->y);
    const pack_point way =
        out > 0 ? (pack_point){-host->x / out, -host->y / out} : (pack_point){1, 0};
    bool found = try_place(search, (pack_point){host->x + reach * way.x, host->y + reach * way.y});
    if (out > 0 && out + reach > search->outline->inradius - search->radius) {
        const pack_disc rim = {0, 0, -search->outline->inradius};
        found |= try_place(search, touching(host, &rim, search->radius));
        found |= try_place(search, touching(&rim, host, search->radius));
    }
    return found;
}

/* Whether a free circle of this radius touches the host. Every free arc round the host has an end
 * on the left of the way to some disc, or at a wall, unless nothing is near at all. */
static bool try_round(probe *search, double radius) {
    const pack_disc *host = &search->host;
    const double reach = host->radius + radius;
    search->radius = radius;
    bool hemmed = pack_is_disk(search->outline);
    bool found = hemmed && try_in_disk(search);
    for (size_t i = 0; i < search->outline->wall_count; i++) {
        const pack_wall *wall = &search->outline->walls[i];
        const double rise = radius - pack_depth(wall, host->x, host->y);
        if (-rise < reach + search->tolerance) {
            const double aside = sqrt(disperse_max((reach - rise) * (reach + rise), 0));
            const pack_point foot = {host->x + rise * wall->inward.x,
                                     host->y + rise * wall->inward.y};
            const pack_point step = {aside * wall->inward.y, -aside * wall->inward.x};
            found |= try_place(search, (pack_point){foot.x + step.x, foot.y + step.y});
            found |= try_place(search, (pack_point){foot.x - step.x, foot.y - step.y});
            hemmed = true;
        }
    }
    for (size_t i = 0; i < search->near_count && (search->lowest || !found); i++) {
        if (pack_closer_than(&search->near[i], host->x, host->y,
                             reach + radius + search->tolerance)) {
            found |= try_place(search, touching(host, &search->near[i], radius));
            hemmed = true;
        }
    }
    return found || !hemmed;
}

/* Given a radius that is too large for the host, finds a smaller one that still is. Without this,
 * circles that come in falling order would each visit every disc. */
static double shrink_too_large(probe *search, double radius) {
    /* Each is about a third as far from 1 as the last, so a close miss takes few trials. */
    static const double shares[] = {0.25, 0.6, 0.85, 0.95, 0.985, 0.996};
    search->lowest = NULL;
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        const double smaller = shares[i] * radius;
        if (smaller > 2 * search->tolerance && !try_round(search, smaller)) {
            return smaller;
        }
    }
    return radius;
}

static void visit(pack_gaps *gaps, pack_resident *resident, double radius, pack_point *lowest) {
    const pack_disc host = resident->disc;
    probe search = {.outline = &gaps->outline,
                    .host = host,
                    .near = gaps->near,
                    .tolerance = pack_tolerance(&gaps->outline),
                    .lowest = lowest};
    const pack_disc range = {host.x, host.y, host.radius + 2 * radius + search.tolerance};
    pack_walk walk;
    for (const pack_resident *other = disperse_pack_walk_first(&walk, &gaps->discs, range); other;
         other = disperse_pack_walk_next(&walk)) {
        if (other != resident) {
            search.near[search.near_count++] = other->disc;
        }
        if (search.near_count == MOST_NEAR && is_crowded(gaps)) {
            gaps->has_given_up = true;
            resident->too_large = radius;
            return;
        }
    }
    if (!try_round(&search, radius)) {
        resident->too_large = shrink_too_large(&search, radius);
    }
}

static double least_level(const pack_outline *outline, const pack_summary *summary) {
    return outline->gathers ? pack_level_of(outline, pack_nearest_in(summary, 0, 0))
                            : summary->low.y;
}

/* Visits the discs below a link that may have room at a lesser level, the likelier side first. */
static void descend(pack_gaps *gaps, uint32_t link, double radius, pack_point *lowest) {
    const pack_outline *outline = &gaps->outline;
    pack_disc_tree *tree = &gaps->discs;
    const pack_summary summary = pack_summary_of(tree, link);
    if (radius >= (double)summary.too_large) {
        return;
    }
    const double level = least_level(outline, &summary);
    const double found = pack_level_of(outline, *lowest);
    const bool is_content = is_crowded(gaps) && isfinite(found) &&
                            (!outline->gathers || level + 2 * radius >= worthwhile_share * found);
    if (is_content || level - radius > found + pack_tolerance(outline)) {
        return;
    }
    if (link % 2 == 1) {
        pack_resident *host = &tree->residents[link / 2];
        double trial = FIRST_PROBE * host->disc.radius;
        while (2 * trial < radius && isinf(host->too_large)) {
            visit(gaps, host, trial, NULL);
            trial *= PROBE_GROWTH;
        }
        if (radius < host->too_large) {
            visit(gaps, host, radius, lowest);
        }
        return;
    }
    pack_branch *branch = &tree->branches[link / 2];
    const pack_summary left = pack_summary_of(tree, branch->links[0]);
    const pack_summary right = pack_summary_of(tree, branch->links[1]);
    const size_t first = least_level(outline, &right) < least_level(outline, &left);
    descend(gaps, branch->links[first], radius, lowest);
    descend(gaps, branch->links[1 - first], radius, lowest);
    disperse_pack_disc_tree_refit(tree, branch);
}

bool disperse_pack_gaps_find(pack_gaps *gaps, pack_disc *disc) {
    const pack_outline *outline = &gaps->outline;
    const double radius = disc->radius;
    if (radius > outline->inradius + pack_tolerance(outline)) {
        return false;
    }
    pack_point lowest = {INFINITY, INFINITY};
    if (gaps->discs.count > 0) {
        if (gaps->has_given_up && !is_crowded(gaps)) {
            disperse_pack_disc_tree_forget(&gaps->discs, (pack_disc){.radius = INFINITY});
            gaps->has_given_up = false;
        }
        descend(gaps, gaps->discs.root, radius, &lowest);
    }
    for (size_t i = 0; i == 0 || i < outline->wall_count; i++) {
        const pack_point corner =
            outline->gathers
                ? (pack_point){0, 0}
                : disperse_pack_corner(outline, i, disperse_min(radius, outline->inradius));
        pack_walk walk;
        if (!is_lower(outline, lowest, corner) &&
            pack_is_inside(outline, corner, radius - pack_tolerance(outline)) &&
            !pack_first_in_way(&walk, gaps, (pack_disc){corner.x, corner.y, radius})) {
            lowest = corner;
        }
    }
    *disc = (pack_disc){lowest.x, lowest.y, radius};
    return isfinite(lowest.y);
}

static pack_span between_walls(const pack_outline *outline, double low, double high,
                               double margin) {
    if (pack_is_disk(outline)) {
        const double rim = outline->inradius - margin;
        const double rise = disperse_max(fabs(low), fabs(high));
        const double half = sqrt(disperse_max((rim - rise) * (rim + rise), 0));
        return rise <= rim + pack_tolerance(outline) ? (pack_span){-half, half}
                                                     : (pack_span){INFINITY, -INFINITY};
    }
    pack_span span = {-INFINITY, INFINITY};
    for (size_t i = 0; i < outline->wall_count; i++) {
        const pack_wall *wall = &outline->walls[i];
        const double spare = pack_depth(wall, 0, wall->inward.y > 0 ? low : high) - margin;
        if (wall->inward.x > 0) {
            span.from = disperse_max(span.from, -spare / wall->inward.x);
        } else if (wall->inward.x < 0) {
            span.to = disperse_min(span.to, -spare / wall->inward.x);
        } else if (spare < -pack_tolerance(outline)) {
            return (pack_span){INFINITY, -INFINITY};
        }
    }
    return span;
}

size_t disperse_pack_gaps_spans(pack_gaps *gaps, double low, double high, double margin) {
    pack_span open = between_walls(&gaps->outline, low, high, margin);
    /* Each disc in the way casts a shadow on the x axis, kept in `near` as a middle and a half
     * width. */
    size_t shadow_count = 0;
    DISPERSE_ASSERT(!is_crowded(gaps));
    for (size_t i = 0; i < gaps->discs.count; i++) {
        const pack_disc *disc = &gaps->discs.residents[i].disc;
        const double reach = disc->radius + margin;
        const double rise = fabs(disperse_clamp(disc->y, low, high) - disc->y);
        if (rise < reach) {
            const double half = sqrt((reach - rise) * (reach + rise));
            gaps->near[shadow_count] = (pack_disc){.x = disc->x, .radius = half};
            gaps->shadows[shadow_count] = (disperse_keyed){disc->x - half, shadow_count};
            shadow_count++;
        }
    }
    disperse_sort(gaps->shadows, shadow_count, gaps->shadows + shadow_count);
    size_t count = 0;
    for (size_t i = 0; i < shadow_count; i++) {
        const pack_disc *shadow = &gaps->near[gaps->shadows[i].index];
        const double to = disperse_min(gaps->shadows[i].key, open.to);
        if (open.from <= to) {
            gaps->spans[count++] = (pack_span){open.from, to};
        }
        open.from = disperse_max(open.from, shadow->x + shadow->radius);
    }
    if (open.from <= open.to + pack_tolerance(&gaps->outline)) {
        gaps->spans[count++] = open;
    }
    return count;
}
