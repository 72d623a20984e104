/* Finding the lowest ball that holds a position. */
#include "cover/clusters/towers.h"

#include "core/memory.h"

/* The steps from a holder towards the top that are fetched ahead. Towers above those are shared by
 * so many points that they stay in the cache. */
enum { FETCHED_STEPS = 4 };

/* Of a radius; what is left over is far more than the rounding of three distances. */
static const double sure_share = 0.999;

static inline bool holds(const cover_level *level, double squared) {
    return squared <= level->tops.shape.radius * level->tops.shape.radius;
}

/* Takes the lowest ball of a matched tower that holds the position, if that is better. The tower's
 * record is far away in memory, and is read only where it can change the outcome. */
static inline void consider(const disperse_clusters *clusters, size_t top,
                            disperse_cover_match match, cover_holder *best) {
    size_t level = top < best->level ? top : best->level;
    if (match.ball == DISPERSE_NONE || !holds(&clusters->levels[level], match.squared)) {
        return;
    }
    const uint32_t slot = clusters->levels[top].towers[match.ball];
    const cover_tower *tower = cover_tower_at(clusters, slot);
    const size_t bottom = clusters->has_lost_openers ? tower->bottom : 0;
    while (level > bottom && holds(&clusters->levels[level - 1], match.squared)) {
        level--;
    }
    if (level >= bottom && (level < best->level || match.squared < best->squared ||
                            (match.squared == best->squared &&
                             tower->number < cover_tower_at(clusters, best->tower)->number))) {
        *best = (cover_holder){level, match.squared, slot};
    }
}

/* Of the towers that end at one level only the nearest can matter, and one that is near enough
 * rules out all that are taller. METHOD.md proves both. */
static inline bool rules_out_taller(const disperse_clusters *clusters, size_t top,
                                    disperse_cover_match match, const cover_holder *best) {
    const double below = best->level > 0 ? clusters->levels[best->level - 1].tops.shape.radius : 0;
    return match.ball != DISPERSE_NONE &&
           sqrt(match.squared) + disperse_max(sqrt(best->squared), below) <
               sure_share * clusters->levels[top].tops.shape.radius;
}

static inline void fetch_tower(const disperse_clusters *clusters, uint32_t slot) {
    if (slot != COVER_NO_SLOT) {
        cover_tower *tower = cover_tower_at(clusters, slot);
        disperse_prefetch(tower);
        disperse_prefetch(tower->values);
        disperse_prefetch(
            &cover_sums_of(clusters, tower)[clusters->space.shape.dimension - 1].lost);
    }
}

/* Asks for the records that adding the block will change: the towers above each position, and the
 * ring that it joins, backwards as far as its place. Each round follows one more link for every
 * position, so that the waits overlap. */
static void fetch_ahead(const disperse_clusters *clusters, size_t count,
                        const cover_holder *holders) {
    uint32_t above[COVER_BLOCK];
    uint32_t beside[COVER_BLOCK];
    for (size_t at = 0; at < count; at++) {
        beside[at] = COVER_NO_SLOT;
        above[at] = holders[at].tower;
        fetch_tower(clusters, above[at]);
    }
    for (size_t step = 0; step < FETCHED_STEPS; step++) {
        for (size_t at = 0; at < count; at++) {
            const size_t level = holders[at].level;
            const cover_pool *ring = level == 0 ? &clusters->points : &clusters->towers;
            if (beside[at] != COVER_NO_SLOT) {
                const bool goes_on =
                    step == 1 ||
                    (level > 0 && cover_tower_at(clusters, beside[at])->top + 1U < level);
                beside[at] = goes_on ? cover_link_at(ring, beside[at])->previous : COVER_NO_SLOT;
            }
            if (above[at] != COVER_NO_SLOT) {
                const cover_tower *tower = cover_tower_at(clusters, above[at]);
                if (step == 0) {
                    beside[at] = level == 0 ? tower->first_point : tower->first_child;
                }
                above[at] = tower->link.owner;
                fetch_tower(clusters, above[at]);
            }
            if (beside[at] != COVER_NO_SLOT) {
                disperse_prefetch(cover_record(ring, beside[at]));
            }
        }
    }
}

void disperse_towers_search(const disperse_clusters *clusters, size_t count,
                            const double *const *positions, cover_holder *holders) {
    const double *left[COVER_BLOCK]; /* those for which a taller tower may do better */
    size_t whose[COVER_BLOCK] = {0};
    for (size_t at = 0; at < count; at++) {
        left[at] = positions[at];
        whose[at] = at;
        holders[at] = (cover_holder){.level = clusters->level_count, .tower = COVER_NO_SLOT};
    }
    for (size_t top = 0, kept = count; top < clusters->level_count && kept > 0; top++) {
        disperse_cover_match matches[COVER_BLOCK];
        const size_t searched = kept;
        disperse_cover_index_search(&clusters->levels[top].tops, searched, left, matches);
        kept = 0;
        for (size_t at = 0; at < searched; at++) {
            cover_holder *best = &holders[whose[at]];
            consider(clusters, top, matches[at], best);
            left[kept] = left[at];
            whose[kept] = whose[at];
            kept += !rules_out_taller(clusters, top, matches[at], best);
        }
    }
    if (count > 1) {
        fetch_ahead(clusters, count, holders);
    }
}

void disperse_towers_update(const disperse_clusters *clusters, const size_t *searched,
                            const double *position, cover_holder *holder) {
    for (size_t top = 0; top < clusters->level_count; top++) {
        const disperse_cover_index *tops = &clusters->levels[top].tops;
        if (searched[top] < tops->count) {
            disperse_cover_match match = disperse_cover_no_match(tops);
            disperse_cover_index_update(tops, searched[top], position, &match);
            consider(clusters, top, match, holder);
        }
    }
}
