/* The graph that joins sites which are too close. It is never built whole: a site's neighbours are
 * looked up in a tree when first asked for, and remembered while there is room. */
#ifndef DISPERSE_PLACE_AMONG_CONFLICTS_H
#define DISPERSE_PLACE_AMONG_CONFLICTS_H

#include "core/context.h"
#include "domain/sites.h"

/* The owner sets the first two fields, and the rest starts as zeros. Vertices are the tree's seats.
 */
typedef struct disperse_conflicts {
    disperse_context *context;
    disperse_static_tree tree;
    double reach;     /* sites conflict when their squared distance is less */
    double *room;     /* by vertex: the squared distance to the existing points */
    uint32_t *starts; /* by vertex: its list in the pool, or 0 */
    uint32_t *pool;   /* each list follows its length */
    size_t used, capacity;
    disperse_status status; /* the first failure, after which all lists are empty */
} disperse_conflicts;

typedef struct disperse_vertices {
    const uint32_t *items;
    size_t count;
} disperse_vertices;

void disperse_conflicts_set_reach(disperse_conflicts *graph, double reach);

/* A vertex's neighbours, valid until the next call. Counts the work of going through them. */
disperse_vertices disperse_conflicts_of(disperse_conflicts *graph, size_t vertex);

/* Counts work. False once the graph has failed, or the caller has cancelled. */
bool disperse_conflicts_spend(disperse_conflicts *graph, uint64_t work);

/* At least the size of any independent set of the vertices that have `reach` of room: the number of
 * cliques that cover them. It stops at `enough`, or when the budget is spent. */
size_t disperse_conflicts_cover(disperse_conflicts *graph, size_t enough);

#endif
