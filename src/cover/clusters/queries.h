/* What the queries of a disperse_clusters share. */
#ifndef DISPERSE_COVER_CLUSTERS_QUERIES_H
#define DISPERSE_COVER_CLUSTERS_QUERIES_H

#include "cover/clusters/towers.h"

/* Counts a tower's ball at this level, and writes it where there is room. */
void disperse_towers_add_found(const disperse_clusters *clusters, uint32_t slot, size_t level,
                               disperse_clusters_found *found);

static inline uint32_t next_child(const disperse_clusters *clusters, const cover_tower *tower,
                                  uint32_t child) {
    return cover_ring_next(&clusters->towers, tower->first_child, child);
}

/* Where to start on the children that reach `level`. None reaches the top, which spares a read. */
static inline uint32_t first_reaching(const cover_tower *tower, size_t level) {
    return level < tower->top ? tower->first_child : COVER_NO_SLOT;
}

/* Whether `child` is a tower that reaches `level`, and so is no part of its parent's ball there. */
static inline bool reaches(const disperse_clusters *clusters, uint32_t child, size_t level) {
    return child != COVER_NO_SLOT && cover_tower_at(clusters, child)->top >= level;
}

#endif
