/* The lowest free place touches two things, walls or discs, so only such places are tried. */
#include "pack/online/bottom_left.h"

#include "core/invariant.h"
#include "core/memory.h"

#include <string.h>

/* A disc not seen before is probed with a circle of FIRST_PROBE times its radius, then with ones
 * that grow by PROBE_GROWTH, until one is within half of the circle sought. */
enum { FIRST_PROBE = 4, PROBE_GROWTH = 8 };

/* A search round one disc, for a circle that touches it. */
typedef struct probe {
    const pack_outline *outline;
    pack_disc host;
    const pack_disc *near; /* every other disc that the circle could meet */
    size_t near_count;
    size_t blocker; /* the disc that stopped the last place, and is likely to stop the next */
    double radius, tolerance;
    pack_point *lowest; /* null when any free place will do */
} probe;

bool disperse_pack_bottom_left_reserve(pack_bottom_left *gaps, const disperse_allocator *allocator,
                                       size_t total) {
    const size_t bytes = sizeof *gaps->residents + sizeof *gaps->near + sizeof *gaps->spans +
                         2 * sizeof *gaps->shadows;
    /* There can be one span more than there are discs. */
    if (total < gaps->capacity) {
        return true;
    }
    gaps->residents = disperse_grow(allocator, gaps->residents, &gaps->capacity, total + 1, bytes);
    if (total >= gaps->capacity) {
        return false;
    }
    gaps->near = (pack_disc *)(gaps->residents + gaps->capacity);
    gaps->spans = (pack_span *)(gaps->near + gaps->capacity);
    gaps->shadows = (disperse_keyed *)(gaps->spans + gaps->capacity);
    return true;
}

void disperse_pack_bottom_left_free(pack_bottom_left *gaps, const disperse_allocator *allocator) {
    disperse_release(allocator, gaps->residents);
    *gaps = (pack_bottom_left){0};
}

void disperse_pack_bottom_left_clear(pack_bottom_left *gaps) {
    gaps->count = 0;
    gaps->largest = 0;
}

static double bottom(const pack_disc *disc) {
    return disc->y - disc->radius;
}

/* The first resident whose lowest point is above `level`. */
static size_t first_above(const pack_bottom_left *gaps, double level) {
    size_t low = 0;
    for (size_t high = gaps->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (bottom(&gaps->residents[middle].disc) > level) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

void disperse_pack_bottom_left_insert(pack_bottom_left *gaps, pack_disc disc, size_t owner) {
    DISPERSE_ASSERT(gaps->count < gaps->capacity);
    const size_t at = first_above(gaps, bottom(&disc));
    pack_resident *place = gaps->residents + at;
    memmove(place + 1, place, (gaps->count++ - at) * sizeof *place);
    *place = (pack_resident){disc, INFINITY, owner};
    gaps->largest = disperse_max(gaps->largest, disc.radius);
}

void disperse_pack_bottom_left_remove(pack_bottom_left *gaps, size_t owner) {
    pack_resident *residents = gaps->residents;
    size_t at = 0;
    while (residents[at].owner != owner) {
        at++;
        DISPERSE_ASSERT(at < gaps->count);
    }
    const pack_disc gone = residents[at].disc;
    memmove(residents + at, residents + at + 1, (--gaps->count - at) * sizeof *residents);
    gaps->largest = 0;
    for (size_t i = 0; i < gaps->count; i++) {
        const pack_disc *disc = &residents[i].disc;
        if (pack_closer_than(&gone, disc->x, disc->y, disc->radius + 2 * residents[i].too_large)) {
            residents[i].too_large = INFINITY;
        }
        gaps->largest = disperse_max(gaps->largest, disc->radius);
    }
}

static bool inside(const pack_outline *outline, pack_point place, double clearance) {
    bool holds = true;
    for (size_t i = 0; i < outline->wall_count; i++) {
        holds &= pack_depth(&outline->walls[i], place.x, place.y) >= clearance;
    }
    return holds;
}

static bool is_lower(pack_point place, pack_point lowest, double tolerance) {
    return place.y < lowest.y - tolerance ||
           (place.y <= lowest.y + tolerance && place.x < lowest.x);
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
    if (!inside(search->outline, place, clearance) ||
        pack_closer_than(&search->host, place.x, place.y, clearance)) {
        return false;
    }
    if (search->lowest && is_lower(place, *search->lowest, search->tolerance)) {
        *search->lowest = place;
    }
    return true;
}

/* The centre of a circle that touches both discs, on the left of the way from `a` to `b`. Working
 * from the smaller keeps it accurate when their sizes are far apart. */
static pack_point touching(const pack_disc *a, const pack_disc *b, double radius) {
    const bool swapped = b->radius < a->radius;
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

/* Whether a free circle of this radius touches the host. Every free arc round the host has an end
 * on the left of the way to some disc, or at a wall, unless nothing is near at all. */
static bool try_round(probe *search, double radius) {
    const pack_disc *host = &search->host;
    const double reach = host->radius + radius;
    bool hemmed = false;
    bool found = false;
    search->radius = radius;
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

/* Starts a search round a resident, for circles up to `radius`. */
static probe gather(pack_bottom_left *gaps, const pack_outline *outline, size_t index,
                    double radius) {
    probe search = {.outline = outline,
                    .host = gaps->residents[index].disc,
                    .near = gaps->near,
                    .tolerance = pack_tolerance(outline)};
    const pack_disc host = search.host;
    const double reach = host.radius + 2 * radius + search.tolerance;
    const size_t end = first_above(gaps, host.y + reach);
    size_t count = 0;
    for (size_t i = first_above(gaps, host.y - reach - 2 * gaps->largest); i < end; i++) {
        const pack_disc *disc = &gaps->residents[i].disc;
        if (pack_closer_than(disc, host.x, host.y, reach) && i != index) {
            gaps->near[count++] = *disc;
        }
    }
    search.near_count = count;
    return search;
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

static void visit(pack_bottom_left *gaps, const pack_outline *outline, size_t index, double radius,
                  pack_point *lowest) {
    pack_resident *resident = &gaps->residents[index];
    /* What stops a small circle stops a large one, and a small one has few discs to check. */
    double trial =
        resident->too_large < (double)INFINITY ? radius : FIRST_PROBE * resident->disc.radius;
    for (bool last = false; !last;) {
        last = 2 * trial >= radius;
        trial = last ? radius : trial;
        probe search = gather(gaps, outline, index, trial);
        search.lowest = last ? lowest : NULL;
        if (!try_round(&search, trial)) {
            resident->too_large = shrink_too_large(&search, trial);
            return;
        }
        trial *= PROBE_GROWTH;
    }
    /* True of any disc, and it marks this one as seen. */
    resident->too_large = disperse_min(resident->too_large, 4 * outline->size);
}

static bool is_free(const pack_bottom_left *gaps, pack_point place, double clearance) {
    const size_t end = first_above(gaps, place.y + clearance);
    for (size_t i = first_above(gaps, place.y - clearance - 2 * gaps->largest); i < end; i++) {
        if (pack_closer_than(&gaps->residents[i].disc, place.x, place.y, clearance)) {
            return false;
        }
    }
    return true;
}

bool disperse_pack_bottom_left_find(pack_bottom_left *gaps, const pack_outline *outline,
                                    pack_disc *disc) {
    const double tolerance = pack_tolerance(outline);
    const double radius = disc->radius;
    if (radius > outline->inradius + tolerance) {
        return false;
    }
    pack_point lowest = {INFINITY, INFINITY};
    for (size_t i = 0; i < outline->wall_count; i++) {
        const pack_point corner =
            disperse_pack_corner(outline, i, disperse_min(radius, outline->inradius));
        if (is_lower(corner, lowest, tolerance) && inside(outline, corner, radius - tolerance) &&
            is_free(gaps, corner, radius - tolerance)) {
            lowest = corner;
        }
    }
    for (size_t i = 0; i < gaps->count; i++) {
        if (bottom(&gaps->residents[i].disc) - radius > lowest.y + tolerance) {
            break;
        }
        if (radius < gaps->residents[i].too_large) {
            visit(gaps, outline, i, radius, &lowest);
        }
    }
    *disc = (pack_disc){lowest.x, lowest.y, radius};
    return isfinite(lowest.y);
}

static pack_span between_walls(const pack_outline *outline, double low, double high,
                               double margin) {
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

size_t disperse_pack_bottom_left_spans(pack_bottom_left *gaps, const pack_outline *outline,
                                       double low, double high, double margin) {
    pack_span open = between_walls(outline, low, high, margin);
    /* Each disc in the way casts a shadow on the x axis, kept in `near` as a middle and a half
     * width. */
    size_t shadow_count = 0;
    const size_t end = first_above(gaps, high + margin);
    for (size_t i = first_above(gaps, low - margin - 2 * gaps->largest); i < end; i++) {
        const pack_disc *disc = &gaps->residents[i].disc;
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
    if (open.from <= open.to + pack_tolerance(outline)) {
        gaps->spans[count++] = open;
    }
    return count;
}
