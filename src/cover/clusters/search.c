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
    cover_holder found = {
        top < best->level ? top : best->level, squared, top, place, best->last_top, 0};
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
 * rules out all that are taller. METHOD.md proves both. */
static inline void consider_level(disperse_clusters *clusters, size_t top, size_t at,
                                  cover_holder *best) {
    cover_level *ends = &clusters->levels[top];
    const size_t place = disperse_cover_index_finish(&ends->tops, &ends->block, ends->rows[at]);
    if (place == DISPERSE_NONE) {
        return;
    }
    const double squared =
        disperse_cover_measure(&ends->tops.shape, disperse_cover_index_position(&ends->tops, place),
                               ends->positions[ends->rows[at]]);
    consider_tower(clusters, top, place, squared, best);
    const double below = best->level > 0 ? clusters->levels[best->level - 1].tops.shape.radius : 0;
    if (sqrt(squared) + disperse_max(sqrt(best->squared), below) <
        sure_share * ends->tops.shape.radius) {
        best->last_top = top;
    }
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

/* Asks for the records that adding the block will change. Each round follows one more link for
 * every position, so that the waits overlap. */
static void fetch_ahead(const disperse_clusters *clusters, size_t count) {
    uint32_t above[COVER_FILTER_BLOCK];
    uint32_t beside[COVER_FILTER_BLOCK]; /* in the ring that is joined, going backwards */
    for (size_t at = 0; at < count; at++) {
        above[at] = tower_of(clusters, &clusters->holders[at]);
        fetch_tower(clusters, above[at]);
    }
    for (size_t step = 0; step < FETCHED_STEPS; step++) {
        for (size_t at = 0; at < count; at++) {
            const bool joins = clusters->holders[at].level == 0;
            const cover_pool *ring = joins ? &clusters->points : &clusters->towers;
            const cover_tower *tower =
                above[at] == COVER_NO_SLOT ? NULL : cover_tower_at(clusters, above[at]);
            if (step == 0) {
                beside[at] = !tower  ? COVER_NO_SLOT
                             : joins ? tower->first_point
                                     : tower->first_child;
            } else if (beside[at] != COVER_NO_SLOT) {
                beside[at] = ((const cover_link *)cover_record(ring, beside[at]))->previous;
            }
            if (beside[at] != COVER_NO_SLOT) {
                disperse_prefetch(cover_record(ring, beside[at]));
            }
            above[at] = tower ? tower->link.owner : COVER_NO_SLOT;
            fetch_tower(clusters, above[at]);
        }
    }
}

void disperse_towers_begin(disperse_clusters *clusters, const double *const *positions,
                           size_t count) {
    size_t active[COVER_FILTER_BLOCK];
    for (size_t at = 0; at < count; at++) {
        active[at] = at;
        clusters->holders[at] =
            (cover_holder){.level = clusters->level_count, .last_top = clusters->level_count - 1};
    }
    for (size_t top = 0, left = count; top < clusters->level_count && left > 0; top++) {
        cover_level *ends = &clusters->levels[top];
        for (size_t row = 0; row < left; row++) {
            ends->positions[row] = positions[active[row]];
            ends->rows[active[row]] = (uint8_t)row;
        }
        ends->block.positions = ends->positions;
        ends->block.count = left;
        disperse_cover_index_begin(&ends->tops, &ends->block);
        left = 0;
        for (size_t row = 0; row < ends->block.count; row++) {
            const size_t at = active[row];
            if (ends->block.searched > 0) {
                consider_level(clusters, top, at, &clusters->holders[at]);
            }
            active[left] = at;
            left += clusters->holders[at].last_top > top;
        }
    }
    if (count > 1) {
        fetch_ahead(clusters, count);
    }
}

cover_holder disperse_towers_find(disperse_clusters *clusters, size_t at) {
    cover_holder best = clusters->holders[at];
    for (size_t top = 0; top <= best.last_top; top++) {
        if (clusters->levels[top].block.searched < clusters->levels[top].tops.count) {
            consider_level(clusters, top, at, &best);
        }
    }
    best.tower = tower_of(clusters, &best);
    return best;
}
