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

static inline uint32_t tower_of(const disperse_clusters *clusters, const cover_holder *holder) {
    return holder->level < clusters->level_count
               ? clusters->levels[holder->top].towers[holder->place]
               : COVER_NO_SLOT;
}

/* Takes a tower's lowest ball that holds the position, if that is better. The tower's record is
 * far away in memory, and is read only where it can change the outcome. */
static inline void consider_tower(const disperse_clusters *clusters, size_t top, size_t place,
                                  double squared, cover_holder *best) {
    const cover_level *ends = &clusters->levels[top];
    cover_holder found = {top < best->level ? top : best->level, squared, top, place, 0};
    if (!holds(&clusters->levels[found.level], squared)) {
        return;
    }
    const size_t bottom =
        clusters->has_lost_openers ? cover_tower_at(clusters, ends->towers[place])->bottom : 0;
    while (found.level > bottom && holds(&clusters->levels[found.level - 1], squared)) {
        found.level--;
    }
    if (found.level >= bottom &&
        (found.level < best->level || squared < best->squared ||
         (squared == best->squared &&
          cover_tower_at(clusters, ends->towers[place])->number <
              cover_tower_at(clusters, tower_of(clusters, best))->number))) {
        *best = found;
    }
}

/* Of the towers that end at one level only the nearest can matter, and one that is near enough
 * rules out all that are taller, which makes this false. METHOD.md proves both. */
static inline bool consider_nearest(const disperse_clusters *clusters, size_t top, size_t place,
                                    const double *position, cover_holder *best) {
    const disperse_cover_index *tops = &clusters->levels[top].tops;
    const double squared =
        disperse_cover_measure(&tops->shape, disperse_cover_index_position(tops, place), position);
    consider_tower(clusters, top, place, squared, best);
    const double below = best->level > 0 ? clusters->levels[best->level - 1].tops.shape.radius : 0;
    return sqrt(squared) + disperse_max(sqrt(best->squared), below) >=
           sure_share * tops->shape.radius;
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
    uint32_t above[COVER_FILTER_BLOCK];
    uint32_t beside[COVER_FILTER_BLOCK];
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
    const double *left[COVER_FILTER_BLOCK]; /* those for which a taller tower may do better */
    cover_holder *bests[COVER_FILTER_BLOCK];
    for (size_t at = 0; at < count; at++) {
        left[at] = positions[at];
        bests[at] = &holders[at];
        holders[at] = (cover_holder){.level = clusters->level_count};
    }
    disperse_cover_block block;
    block.positions = left;
    for (size_t top = 0, kept = count; top < clusters->level_count && kept > 0; top++) {
        const disperse_cover_index *tops = &clusters->levels[top].tops;
        const size_t searched = block.count = kept;
        disperse_cover_index_begin(tops, &block);
        kept = 0;
        for (size_t at = 0; at < searched; at++) {
            const size_t place = disperse_cover_index_finish(tops, &block, at);
            left[kept] = left[at];
            bests[kept] = bests[at];
            if (place == DISPERSE_NONE ||
                consider_nearest(clusters, top, place, left[at], bests[at])) {
                kept++;
            }
        }
    }
    for (size_t at = 0; at < count; at++) {
        holders[at].tower = tower_of(clusters, &holders[at]);
    }
    if (count > 1) {
        fetch_ahead(clusters, count, holders);
    }
}

/* A quick no from the first few axes, leaving out the one that may wrap. Rounding never makes a
 * part of the sum more than the whole. */
static inline bool may_hold(const cover_level *level, const double *centre,
                            const double *position) {
    const disperse_cover_shape *shape = &level->tops.shape;
    double squared = 0;
    for (size_t axis = 1; axis < shape->dimension && holds(level, squared); axis++) {
        squared += (centre[axis] - position[axis]) * (centre[axis] - position[axis]);
    }
    return holds(level, squared) || shape->metric == DISPERSE_METRIC_LINF;
}

void disperse_towers_reconsider(const disperse_clusters *clusters, size_t count,
                                const uint32_t *towers, const double *position,
                                cover_holder *holder) {
    for (size_t i = 0; i < count; i++) {
        const cover_tower *tower = cover_tower_at(clusters, towers[i]);
        if (may_hold(&clusters->levels[tower->top], tower->values, position)) {
            consider_tower(clusters, tower->top, tower->place,
                           disperse_cover_measure(&clusters->space.shape, tower->values, position),
                           holder);
            holder->tower = tower_of(clusters, holder);
        }
    }
}
